import type { Point } from "throng";
import type { Ring } from "./rings.js";

export interface Bounds {
  centerM: Point;
  widthM: number;
  heightM: number;
}

/** The box round some rings of x, y pairs. */
export function boundsOf(rings: Ring[]): Bounds {
  let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { xyM } of rings) {
    for (let i = 0; i < xyM.length; i += 2) {
      left = Math.min(left, xyM[i]);
      right = Math.max(right, xyM[i]);
      bottom = Math.min(bottom, xyM[i + 1]);
      top = Math.max(top, xyM[i + 1]);
    }
  }
  if (left > right) return { centerM: { x: 0, y: 0 }, widthM: 0, heightM: 0 };
  const centerM = { x: (left + right) / 2, y: (bottom + top) / 2 };
  return { centerM, widthM: right - left, heightM: top - bottom };
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function between(a: Point, b: Point, share = 0.5): Point {
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

/** The ends of a door or a flight, which the protocol's types allow to be missing. */
export function endsOf({ startM, endM }: { startM?: Point; endM?: Point }): [Point, Point] {
  if (!startM || !endM) throw new Error("the scene has a door or a flight without its ends");
  return [startM, endM];
}

/** A place as seen from `from`, looking at `to`: x is ahead and y is to the left. */
export function locate(placeM: Point, from: Point, to: Point): Point {
  const lengthM = distance(from, to);
  const ahead = { x: (to.x - from.x) / lengthM, y: (to.y - from.y) / lengthM };
  const [x, y] = [placeM.x - from.x, placeM.y - from.y];
  return { x: x * ahead.x + y * ahead.y, y: y * ahead.x - x * ahead.y };
}
