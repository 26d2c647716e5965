// Strokes that the parts of a picture share.
import type { Point } from "throng";
import { distance } from "../bounds.js";
import type { Lens } from "../lens.js";
import type { Ring } from "../rings.js";

export type Context = CanvasRenderingContext2D;

/** Runs `draw` in pixels, with x along a line from its start and y to the right of it. */
export function along(
  context: Context,
  lens: Lens,
  [fromM, toM]: [Point, Point],
  draw: (lengthPx: number) => void,
): void {
  context.save();
  context.translate(lens.screenX(fromM.x), lens.screenY(fromM.y));
  context.rotate(screenAngle(fromM, toM));
  draw(distance(fromM, toM) * lens.pxPerM);
  context.restore();
}

export function screenAngle(fromM: Point, toM: Point): number {
  return Math.atan2(fromM.y - toM.y, toM.x - fromM.x);
}

/** Strokes a line through x, y pairs. */
export function strokeLine(context: Context, ...xy: number[]): void {
  context.beginPath();
  for (let i = 0; i < xy.length; i += 2) context.lineTo(xy[i], xy[i + 1]);
  context.stroke();
}

/** An arrow along the x axis, in the colour of the stroke. */
export function drawArrow(context: Context, fromX: number, toX: number, headPx: number): void {
  const neckX = toX - Math.sign(toX - fromX) * headPx;
  strokeLine(context, fromX, 0, neckX, 0);
  context.fillStyle = context.strokeStyle;
  context.beginPath();
  context.moveTo(toX, 0);
  context.lineTo(neckX, 0.6 * headPx);
  context.lineTo(neckX, -0.6 * headPx);
  context.fill();
}

export function traceCircle(context: Context, { x, y }: Point, radiusPx: number): void {
  context.beginPath();
  context.arc(x, y, radiusPx, 0, 2 * Math.PI);
}

export function traceRings(context: Context, lens: Lens, rings: Ring[]): void {
  context.beginPath();
  for (const { xyM } of rings) {
    context.moveTo(lens.screenX(xyM[0]), lens.screenY(xyM[1]));
    for (let i = 2; i < xyM.length; i += 2) {
      context.lineTo(lens.screenX(xyM[i]), lens.screenY(xyM[i + 1]));
    }
    context.closePath();
  }
}

/** In metres from an origin, since a path holds single-precision numbers. */
export function pathOf(rings: Ring[], originM: Point): Path2D {
  const path = new Path2D();
  for (const { xyM } of rings) {
    path.moveTo(xyM[0] - originM.x, xyM[1] - originM.y);
    for (let i = 2; i < xyM.length; i += 2) path.lineTo(xyM[i] - originM.x, xyM[i + 1] - originM.y);
    path.closePath();
  }
  return path;
}
