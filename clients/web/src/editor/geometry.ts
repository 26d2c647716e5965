// Plane geometry, in the scenario's own coordinates.

import type { Point } from "throng";
import { between, distance } from "../stage/bounds.js";

export type Edge = [from: Point, to: Point];

export interface Box {
  left: number;
  bottom: number;
  right: number;
  top: number;
}

export const plus = (a: Point, b: Point, times = 1) => ({
  x: a.x + b.x * times,
  y: a.y + b.y * times,
});
export const minus = (a: Point, b: Point) => plus(a, b, -1);
const dot = (a: Point, b: Point) => a.x * b.x + a.y * b.y;
export const cross = (a: Point, b: Point) => a.x * b.y - a.y * b.x;

/** The item with the lowest finite cost. */
export function least<T>(items: Iterable<T>, costOf: (item: T) => number): T | undefined {
  let [best, lowest]: [T | undefined, number] = [undefined, Infinity];
  for (const item of items) {
    const cost = costOf(item);
    if (cost < lowest) [best, lowest] = [item, cost];
  }
  return best;
}

export function boxOf(points: Point[]): Box {
  const box = { left: Infinity, bottom: Infinity, right: -Infinity, top: -Infinity };
  for (const { x, y } of points) {
    [box.left, box.right] = [Math.min(box.left, x), Math.max(box.right, x)];
    [box.bottom, box.top] = [Math.min(box.bottom, y), Math.max(box.top, y)];
  }
  return box;
}

export const sizeOf = (box: Box): Point => ({ x: box.right - box.left, y: box.top - box.bottom });
export const middleOf = (box: Box) => plus({ x: box.left, y: box.bottom }, sizeOf(box), 0.5);

export function cornersOf({ left, bottom, right, top }: Box): Point[] {
  return [
    { x: left, y: bottom },
    { x: right, y: bottom },
    { x: right, y: top },
    { x: left, y: top },
  ];
}

export function edgesOf(corners: Point[], closed: boolean): Edge[] {
  const edges = corners.map((corner, i): Edge => [corner, corners[(i + 1) % corners.length]]);
  return closed ? edges : edges.slice(0, -1);
}

export function isUprightRectangle(corners: Point[]): boolean {
  const isUpright = ([a, b]: Edge) => (a.x === b.x) !== (a.y === b.y);
  return corners.length === 4 && edgesOf(corners, true).every(isUpright);
}

export function areaOf(corners: Point[]): number {
  const twice = ([a, b]: Edge) => cross(minus(a, corners[0]), minus(b, corners[0]));
  return Math.abs(edgesOf(corners, true).reduce((sum, edge) => sum + twice(edge), 0)) / 2;
}

/** How far along an edge's line a point lies: 0 at its start and 1 at its end. */
export function shareAlong([a, b]: Edge, point: Point): number {
  const along = minus(b, a);
  return dot(minus(point, a), along) / (dot(along, along) || 1);
}

export function nearestOn(edge: Edge, point: Point): Point {
  return between(edge[0], edge[1], Math.max(0, Math.min(shareAlong(edge, point), 1)));
}

export const distanceTo = (edge: Edge, point: Point) => distance(nearestOn(edge, point), point);

export function clearance(edges: Edge[], point: Point): number {
  return edges.reduce((nearest, edge) => Math.min(nearest, distanceTo(edge, point)), Infinity);
}

/** By the even-odd rule, so that holes are outside. */
export function isInside(edges: Edge[], { x, y }: Point): boolean {
  let inside = false;
  for (const [a, b] of edges)
    if (a.y > y !== b.y > y && x < a.x + ((y - a.y) / (b.y - a.y)) * (b.x - a.x)) inside = !inside;
  return inside;
}
