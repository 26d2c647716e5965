import polylabel from "polylabel";
import type { Point } from "throng";

/** A closed line, as x, y pairs. */
export interface Ring {
  xyM: number[];
}

export function pointsOf({ xyM }: Ring, originM: Point = { x: 0, y: 0 }): Point[] {
  return Array.from({ length: xyM.length / 2 }, (_, i) => ({
    x: xyM[2 * i] - originM.x,
    y: xyM[2 * i + 1] - originM.y,
  }));
}

/** The ring through some corners, which runs the way that an outline or a hole has to. */
export function ringThrough(corners: Point[], isHole = false): Ring {
  const ringOf = (points: Point[]) => ({ xyM: points.flatMap(({ x, y }) => [x, y]) });
  const ring = ringOf(corners);
  return isOutline(ring) === isHole ? ringOf([...corners].reverse()) : ring;
}

/** Outlines run anticlockwise, and holes clockwise. */
export function isOutline({ xyM }: Ring): boolean {
  const [x0, y0] = xyM;
  let twiceArea = 0;
  for (let i = 2; i + 2 < xyM.length; i += 2) {
    twiceArea += (xyM[i] - x0) * (xyM[i + 3] - y0) - (xyM[i + 2] - x0) * (xyM[i + 1] - y0);
  }
  return twiceArea > 0;
}

/** The separate parts of a shape, each an outline and then its holes. */
export function partsOf(rings: Ring[]): Ring[][] {
  const parts: Ring[][] = [];
  for (const ring of rings) {
    if (isOutline(ring)) parts.push([ring]);
    else parts.at(-1)?.push(ring);
  }
  return parts;
}

export function contains(rings: Ring[], { x, y }: Point): boolean {
  let inside = false;
  for (let ring = 0; ring < rings.length; ring++) {
    const { xyM } = rings[ring];
    for (let i = 0, j = xyM.length - 2; i < xyM.length; j = i, i += 2) {
      if (xyM[j + 1] > y === xyM[i + 1] > y) continue;
      const share = (y - xyM[j + 1]) / (xyM[i + 1] - xyM[j + 1]);
      if (x < xyM[j] + share * (xyM[i] - xyM[j])) inside = !inside;
    }
  }
  return inside;
}

/** The place in a part that is furthest from its edges, give or take `precisionM`. */
export function poleOf(part: Ring[], precisionM: number): Point & { clearM: number } {
  const [x0, y0] = part[0].xyM;
  const polygon = part.map(({ xyM }) =>
    Array.from({ length: xyM.length / 2 }, (_, i): [number, number] => [
      xyM[2 * i] - x0,
      xyM[2 * i + 1] - y0,
    ]),
  );
  const pole = polylabel(polygon, precisionM);
  return { x: x0 + pole[0], y: y0 + pole[1], clearM: pole.distance };
}

/** The most open place in a shape. */
export function roomiestIn(rings: Ring[]): Point | undefined {
  const poles = partsOf(rings).map((part) => poleOf(part, 0.25));
  return poles.sort((a, b) => b.clearM - a.clearM)[0];
}
