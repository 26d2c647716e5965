// Fires and smoke, unpacked for drawing.
import type { Fire, Hazards as HazardsMessage, Point, SmokePatch } from "./protocol.js";

const THICKEST = 15; // on the wire

/** The smoke on one level or flight: a box of square cells, row by row from the south-west. */
export interface Smoke {
  surface: number;
  lowM: Point;
  cellM: number;
  columns: number;
  rows: number;
  /** From 0, clear, to 255, thick. It suits a texture. */
  density: Uint8Array;
}

/** It never changes, so compare it by identity to learn whether there is anything new to draw. */
export class Hazards {
  static readonly none = new Hazards();
  readonly fires: readonly Fire[];
  readonly smoke: readonly Smoke[];

  constructor(message?: HazardsMessage) {
    this.fires = message?.fires ?? [];
    this.smoke = message?.smoke.map(unpack) ?? [];
  }

  /** Of the smoke at a place, from 0 to 1. */
  densityAt(surface: number, x: number, y: number): number {
    const patch = this.smoke.find((it) => it.surface === surface);
    if (!patch) return 0;
    const column = Math.floor((x - patch.lowM.x) / patch.cellM);
    const row = Math.floor((y - patch.lowM.y) / patch.cellM);
    const inside = column >= 0 && column < patch.columns && row >= 0 && row < patch.rows;
    return inside ? patch.density[row * patch.columns + column] / 255 : 0;
  }
}

function unpack({ surface, lowM, cellM, columns, rows, runs }: SmokePatch): Smoke {
  const density = new Uint8Array(columns * rows);
  let filled = 0;
  for (const run of runs) {
    const end = filled + (run >>> 4) + 1;
    density.fill(((run & THICKEST) * 255) / THICKEST, filled, end);
    filled = end;
  }
  return { surface, lowM: { x: lowM?.x ?? 0, y: lowM?.y ?? 0 }, cellM, columns, rows, density };
}
