// A small still picture of a scene and its crowd.

import { type Agents, Building, type Scene, type Shape } from "throng";
import { pathOf } from "../../stage/canvas/pen.js";
import { boundsOfScene, focusOf } from "../../stage/layout.js";
import { populationVariable } from "../../stage/palette.js";
import { theme } from "../../state/theme.js";

/** A `Preview` is one. */
export interface Still {
  scene?: Scene;
  agents?: Agents;
  trailsM?: number[];
  trailPoints?: number;
}

/** From metres off the scene's origin to pixels, for one of the levels that are drawn. */
interface Sheet {
  level: number;
  matrix: DOMMatrix;
}

type Pen = CanvasRenderingContext2D;

const MARGIN_PX = 14;
const MOST_LEVELS = 4;
// A building is seen from above at a slant, with its levels pulled apart.
const SLANT = { shear: 0.45, squash: 0.5, lift: 0.85 };
const DOT_PX = { least: 1.2, most: 4 };

export function drawThumbnail(canvas: HTMLCanvasElement, still: Still): void {
  const { clientWidth: width, clientHeight: height } = canvas;
  const { scene } = still;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d");
  if (!pen || !scene) return;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineJoin = pen.lineCap = "round";
  for (const sheet of sheetsOf(scene, width, height)) {
    drawLevel(pen, scene, sheet);
    drawPeople(pen, scene, still, sheet);
  }
}

function sheetsOf(scene: Scene, widthPx: number, heightPx: number): Sheet[] {
  const { levels, originM = { x: 0, y: 0 } } = scene;
  const shown = [...levels.keys()]
    .sort((a, b) => levels[a].elevationM - levels[b].elevationM)
    .slice(0, MOST_LEVELS);
  const { shear, squash, lift } = shown.length > 1 ? SLANT : { shear: 0, squash: 1, lift: 0 };
  const { centerM, widthM, heightM } =
    (shown.length === 1 && focusOf(scene)) || boundsOfScene(scene);
  const stepM = heightM * squash * lift;
  const pxPerM = Math.min(
    (widthPx - 2 * MARGIN_PX) / (widthM + shear * heightM),
    (heightPx - 2 * MARGIN_PX) / (heightM * squash + (shown.length - 1) * stepM),
  );
  return shown.map((level, index) => {
    const yPx = heightPx / 2 - (index - (shown.length - 1) / 2) * stepM * pxPerM;
    const matrix = new DOMMatrix([pxPerM, 0, shear * pxPerM, -squash * pxPerM, widthPx / 2, yPx]);
    return { level, matrix: matrix.translate(originM.x - centerM.x, originM.y - centerM.y) };
  });
}

function drawLevel(pen: Pen, scene: Scene, { level, matrix }: Sheet): void {
  const outlineOf = (shape: Shape | undefined) => {
    const path = new Path2D();
    path.addPath(pathOf(shape?.rings ?? [], scene.originM ?? { x: 0, y: 0 }), matrix);
    return path;
  };
  const floor = outlineOf(scene.levels[level].walkable);
  pen.fillStyle = theme.read("--floor");
  pen.fill(floor, "evenodd");
  pen.save();
  pen.clip(floor, "evenodd");
  pen.fillStyle = theme.read("--area");
  for (const area of scene.areas)
    if (area.level === level) pen.fill(outlineOf(area.shape), "evenodd");
  pen.restore();
  pen.strokeStyle = theme.read("--wall");
  pen.lineWidth = 0.8;
  pen.stroke(floor);
  pen.fillStyle = theme.read("--road");
  if (level === 0) pen.fill(outlineOf(scene.carriageway), "evenodd");
}

function drawPeople(pen: Pen, scene: Scene, still: Still, { level, matrix }: Sheet): void {
  const { agents, trailsM = [], trailPoints = 0 } = still;
  if (!agents) return;
  const { x = 0, y = 0 } = scene.originM ?? {};
  const building = new Building(scene);
  const paths = scene.populations.map(() => ({ dots: new Path2D(), trails: new Path2D() }));
  for (let row = 0; row < agents.id.length; row++) {
    if (building.levelAt(agents.surface[row], agents.xM[row], agents.yM[row]) !== level) continue;
    const { dots, trails } = paths[agents.population[row]];
    const at = matrix.transformPoint({ x: agents.xM[row] - x, y: agents.yM[row] - y });
    const radiusPx = Math.min(Math.max(agents.radiusM[row] * matrix.a, DOT_PX.least), DOT_PX.most);
    dots.moveTo(at.x + radiusPx, at.y);
    dots.arc(at.x, at.y, radiusPx, 0, 2 * Math.PI);
    const trail = new Path2D();
    for (let i = 2 * row * trailPoints; i < 2 * (row + 1) * trailPoints; i += 2) {
      trail.lineTo(trailsM[i], trailsM[i + 1]);
    }
    trails.addPath(trail, matrix);
  }
  for (const [population, { dots, trails }] of paths.entries()) {
    pen.fillStyle = pen.strokeStyle = theme.read(populationVariable(scene, population));
    pen.globalAlpha = 0.25;
    pen.stroke(trails);
    pen.globalAlpha = 1;
    pen.fill(dots);
  }
}
