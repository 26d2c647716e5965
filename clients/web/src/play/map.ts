// A floor plan such as hangs in a corridor, with "you are here". It shows no people and no fire.

import type { Point, Scene, Shape } from "throng";
import { endsOf } from "../stage/bounds.js";
import { pathOf } from "../stage/canvas/pen.js";
import { assemblyOn, callPointsOn } from "../stage/drill.js";
import type { Palette } from "../stage/palette.js";

const ACROSS_M = 40;
/** Of the canvas, in its own pixels. */
export const SIZE = 320;
const PX_PER_M = SIZE / ACROSS_M;

export type Plan = ReturnType<typeof planOf>;

/** Paths are measured from the scene's origin, since a canvas works in single precision. */
export function planOf(scene: Scene, level: number) {
  const { originM = { x: 0, y: 0 }, drill } = scene;
  const outlineOf = (...shapes: (Shape | undefined)[]) =>
    pathOf(
      shapes.flatMap((shape) => shape?.rings ?? []),
      originM,
    );
  const lineOf = ([from, to]: Point[]) => {
    const path = new Path2D();
    path.moveTo(from.x - originM.x, from.y - originM.y);
    path.lineTo(to.x - originM.x, to.y - originM.y);
    return path;
  };
  const areas = scene.areas.filter((area) => area.level === level && area.name);
  return {
    originM,
    floor: outlineOf(scene.levels[level].walkable),
    road: outlineOf(level === 0 ? scene.carriageway : undefined),
    assembly: pathOf(assemblyOn(scene, level), originM),
    rooms: areas
      .filter(({ name }) => drill?.rooms.includes(name))
      .map(({ name, shape }) => ({ name, path: outlineOf(shape) })),
    flights: scene.flights
      .filter(({ fromLevel, toLevel }) => fromLevel === level || toLevel === level)
      .map((flight) => ({ widthM: flight.widthM, path: lineOf(endsOf(flight)) })),
    doors: scene.doors.filter((door) => door.level === level).map((door) => lineOf(endsOf(door))),
    callPoints: callPointsOn(scene, level),
  };
}

export function drawPlan(
  pen: CanvasRenderingContext2D,
  plan: Plan,
  palette: Palette,
  atM: Point,
  cleared: string[],
): void {
  const { originM } = plan;
  const fill = (color: string, path: Path2D, opacity = 1) => {
    Object.assign(pen, { fillStyle: color, globalAlpha: opacity });
    pen.fill(path, "evenodd");
    pen.globalAlpha = 1;
  };
  const stroke = (color: string, path: Path2D, widthM: number) => {
    Object.assign(pen, { strokeStyle: color, lineWidth: widthM });
    pen.stroke(path);
  };
  pen.resetTransform();
  pen.fillStyle = palette.solid;
  pen.fillRect(0, 0, SIZE, SIZE);
  pen.setTransform(PX_PER_M, 0, 0, -PX_PER_M, SIZE / 2, SIZE / 2);
  pen.translate(originM.x - atM.x, originM.y - atM.y);
  fill(palette.floor, plan.floor);
  fill(palette.road, plan.road, 0.7);
  fill(palette.way, plan.assembly, 0.45);
  for (const { name, path } of plan.rooms)
    if (cleared.includes(name)) fill(palette.spot, path, 0.2);
  pen.setLineDash([0.2, 0.25]);
  for (const { path, widthM } of plan.flights) stroke(palette.wall, path, widthM);
  pen.setLineDash([]);
  for (const path of plan.doors) stroke(palette.doorOpen, path, 0.3);
  stroke(palette.wall, plan.floor, 0.2);
  pen.fillStyle = palette.doorClosed;
  for (const { x, y } of plan.callPoints)
    pen.fillRect(x - originM.x - 0.5, y - originM.y - 0.5, 1, 1);
}

export function drawArrow(
  pen: CanvasRenderingContext2D,
  palette: Palette,
  headingRad: number,
): void {
  const arrow = new Path2D("M14 0L-9 10-4 0-9-10z");
  pen.setTransform(1, 0, 0, 1, SIZE / 2, SIZE / 2);
  pen.rotate(-headingRad);
  Object.assign(pen, { fillStyle: palette.avatar, strokeStyle: palette.floor, lineWidth: 4 });
  pen.stroke(arrow);
  pen.fill(arrow);
}
