// What lies under the marks: the floor, and on it the ways or a heat map.

import {
  MeasureForm,
  type Measurement,
  type Measurements,
  type Point,
  type Shape,
  statisticOf,
} from "throng";
import { type Bounds, boundsOf } from "../stage/bounds.js";
import type { Lens } from "../stage/lens.js";
import { pointsOf } from "../stage/rings.js";
import { theme } from "../state/theme.js";

/** As in the figures for print. */
const HEAT = [
  "#fcfdbf",
  "#feca8d",
  "#fd9668",
  "#f1605d",
  "#cd4071",
  "#9e2f7f",
  "#721f81",
  "#440f76",
  "#180f3d",
];

const SHADES = 48;
const LEAST_SIDE_M = 2;

/** On a dark floor, more is brighter. */
export function heatStops(): string[] {
  return theme.dark ? [...HEAT].reverse().slice(1) : HEAT;
}

/** `share` is from 0 to 1. */
export function heatColor(share: number): string {
  const stops = heatStops();
  const along = share * (stops.length - 1);
  const stop = Math.min(Math.floor(along), stops.length - 2);
  return `color-mix(in srgb, ${stops[stop]}, ${stops[stop + 1]} ${(100 * (along - stop)).toFixed(1)}%)`;
}

export function sourceColor(index: number): string {
  return `--chart-${index}`;
}

export function boundsOfPicture({ sources, measurements }: Measurements): Bounds {
  const rows = measurements.map(({ columns: [xs, ys] }) => ({
    xyM: xs.values.flatMap((x, i) => (Number.isNaN(x) ? [] : [x, ys.values[i]])),
  }));
  const { centerM, widthM, heightM } = boundsOf([
    ...rows,
    ...sources.flatMap((it) => it.floor?.rings ?? []),
  ]);
  return {
    centerM,
    widthM: Math.max(widthM, LEAST_SIDE_M),
    heightM: Math.max(heightM, LEAST_SIDE_M),
  };
}

/** The top of the colour scale, which all sources share. */
export function heatMost({ measurements }: Measurements): number {
  const most = Math.max(...measurements.map((it) => statisticOf(it, "max") || 0)) || 1;
  const step = 10 ** Math.floor(Math.log10(most)) / 2;
  return Math.ceil(most / step) * step;
}

export function paint(
  pen: CanvasRenderingContext2D,
  lens: Lens,
  picture: Measurements,
  index: number,
): void {
  const { floor } = picture.sources[index];
  const measurement = picture.measurements[index];
  const outline = floor && new Path2D(pathOf(lens, floor));
  if (outline) {
    pen.fillStyle = theme.read("--floor");
    pen.fill(outline, "evenodd");
  }
  if (measurement.form === MeasureForm.PATHS) paintWays(pen, lens, measurement);
  else paintHeat(pen, lens, measurement, heatMost(picture));
  if (!outline) return;
  const outside = new Path2D(outline);
  outside.rect(0, 0, lens.widthPx, lens.heightPx);
  pen.globalAlpha = 0.85;
  pen.fillStyle = theme.read("--ground");
  pen.fill(outside, "evenodd");
  pen.globalAlpha = 1;
  pen.strokeStyle = theme.read("--wall");
  pen.lineWidth = 1.5;
  pen.stroke(outline);
}

/** As SVG writes it. */
export function lineThrough(lens: Lens, points: Point[]): string {
  return points
    .map(
      ({ x, y }, i) =>
        `${i ? "L" : "M"}${lens.screenX(x).toFixed(1)} ${lens.screenY(y).toFixed(1)}`,
    )
    .join("");
}

export function pathOf(lens: Lens, { rings }: Shape): string {
  return rings.map((ring) => `${lineThrough(lens, pointsOf(ring))}Z`).join("");
}

function paintWays(
  pen: CanvasRenderingContext2D,
  lens: Lens,
  { columns: [xs, ys], source }: Measurement,
): void {
  pen.strokeStyle = theme.read(sourceColor(source));
  pen.lineWidth = 1;
  pen.globalAlpha = 0.4;
  pen.beginPath();
  for (const [i, x] of xs.values.entries()) {
    if (Number.isNaN(x)) {
      pen.stroke();
      pen.beginPath();
    } else pen.lineTo(lens.screenX(x), lens.screenY(ys.values[i]));
  }
  pen.globalAlpha = 1;
}

function paintHeat(
  pen: CanvasRenderingContext2D,
  lens: Lens,
  map: Measurement,
  most: number,
): void {
  const [xs, ys, { values }] = map.columns;
  const halfM = statisticOf(map, "cell") / 2;
  const paths = Array.from({ length: SHADES }, () => new Path2D());
  values.forEach((value, i) => {
    // On whole pixels, so that no seam shows between cells.
    const [left, right] = [-halfM, halfM].map((by) => Math.round(lens.screenX(xs.values[i] + by)));
    const [top, bottom] = [halfM, -halfM].map((by) => Math.round(lens.screenY(ys.values[i] + by)));
    paths[Math.min(Math.floor((value / most) * SHADES), SHADES - 1)].rect(
      left,
      top,
      right - left,
      bottom - top,
    );
  });
  paths.forEach((path, shade) => {
    pen.fillStyle = heatColor((shade + 0.5) / SHADES);
    pen.fill(path);
  });
}
