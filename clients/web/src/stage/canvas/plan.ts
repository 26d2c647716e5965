// The floor of a level, its walls, its obstacles and its named areas.

import type { Point, Scene } from "throng";
import { boundsOf } from "../bounds.js";
import type { Lens } from "../lens.js";
import type { Palette } from "../palette.js";
import { isOutline } from "../rings.js";
import { Labels } from "./labels.js";
import { pathOf } from "./pen.js";

/** How thick a wall is drawn. */
export function wallPx({ pxPerM }: Lens): number {
  return Math.max(1, Math.min(0.1 * pxPerM, 3));
}

export class Plan {
  readonly labels: Labels;
  // Paths hold single-precision numbers, which map coordinates would overwhelm.
  readonly #originM: Point;
  readonly #floor: Path2D;
  readonly #outline: Path2D;
  readonly #ground: Path2D | undefined; // the floor with its obstacles, if it has any
  readonly #areas: Path2D;

  constructor(scene: Scene, level: number) {
    const { walkable, ground } = scene.levels[level];
    const rings = walkable?.rings ?? [];
    const obstacles = scene.obstacles.filter((it) => it.name && it.level === level);
    const areas = scene.areas.filter((area) => area.name && area.level === level);
    const areaRings = areas.flatMap(({ shape }) => shape?.rings ?? []);
    this.#originM = boundsOf(rings).centerM;
    this.#floor = pathOf(rings, this.#originM);
    this.#outline = pathOf((ground?.rings ?? rings).filter(isOutline), this.#originM);
    this.#ground = ground && pathOf(ground.rings, this.#originM);
    this.#areas = pathOf(areaRings, this.#originM);
    this.labels = new Labels([...areas, ...obstacles]);
  }

  draw(context: CanvasRenderingContext2D, lens: Lens, palette: Palette): void {
    const { pxPerM } = lens;
    context.save();
    context.translate(lens.screenX(this.#originM.x), lens.screenY(this.#originM.y));
    context.scale(pxPerM, -pxPerM);
    context.fillStyle = palette.solid;
    context.fill(this.#outline);
    // The floor covers the inner half of the stroke, so a wall takes none of the room to walk in.
    context.strokeStyle = palette.wall;
    context.lineJoin = "miter";
    context.miterLimit = 3;
    context.lineWidth = (2 * wallPx(lens)) / pxPerM;
    if (this.#ground) {
      context.stroke(this.#ground);
      context.fillStyle = palette.tread;
      context.fill(this.#ground);
    }
    context.stroke(this.#floor);
    context.fillStyle = palette.floor;
    context.fill(this.#floor);
    context.fillStyle = palette.area;
    context.fill(this.#areas);
    context.strokeStyle = palette.areaEdge;
    context.lineWidth = 1 / pxPerM;
    context.stroke(this.#areas);
    context.restore();
  }
}
