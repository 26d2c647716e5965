// All that knows uPlot: a chart on the page, and the same as a picture and as a table.
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { theme } from "../../state/theme.js";
import { formatClock, formatFigure } from "../format.js";
import type { ChartProps, Series } from "./chart.js";
import { toCsv } from "./files.js";

const TIME_STEPS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 86400];
const COUNT_STEPS = Array.from(
  { length: 36 },
  (_, i) => [1, 2, 5][i % 3] * 10 ** Math.floor(i / 3),
);
const SHORT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const LEAST_SPAN_S = 10;
const PICTURE = { width: 1600, height: 900, margin: 40, heading: 130, scale: 2 };

interface Listeners {
  point(timeS: number | undefined): void;
  seek(timeS: number): void;
}

export class Plot {
  readonly #plot: uPlot;
  readonly #resizes: ResizeObserver;
  readonly #marker = Object.assign(document.createElement("div"), { className: "marker" });
  #markedS: number | undefined;

  constructor(
    holder: HTMLElement,
    series: readonly Series[],
    counts: string | undefined,
    on: Listeners,
  ) {
    const size = () => ({ width: holder.clientWidth, height: holder.clientHeight });
    const hooks: uPlot.Hooks.Arrays = {
      setCursor: [({ cursor, data }) => on.point(data[0][cursor.idx ?? -1])],
      draw: [() => this.mark(this.#markedS)],
    };
    const options = optionsFor(series, counts, 1, [counts]);
    const plot = new uPlot({ ...options, ...size(), hooks }, align(series), holder);
    plot.over.append(this.#marker);
    plot.over.addEventListener("click", ({ offsetX }) => on.seek(plot.posToVal(offsetX, "x")));
    this.#plot = plot;
    this.#resizes = new ResizeObserver(() => plot.setSize(size()));
    this.#resizes.observe(holder);
  }

  setSeries(series: readonly Series[]): void {
    if (series.length + 1 === this.#plot.series.length) this.#plot.setData(align(series));
  }

  mark(timeS: number | undefined): void {
    this.#markedS = timeS;
    this.#marker.hidden = timeS === undefined;
    if (timeS === undefined) return;
    this.#marker.style.left = `min(${this.#plot.valToPos(timeS, "x")}px, 100%)`;
  }

  destroy(): void {
    this.#resizes.disconnect();
    this.#plot.destroy();
  }
}

export function table({ series, unit, counts }: ChartProps): string {
  const [timesS, ...columns] = align(series);
  const rows = Array.from(timesS, (timeS, row) => [timeS, ...columns.map((it) => it[row])]);
  const names = series.map(({ label }) => (unit ? `${label} (${unit})` : label));
  return toCsv([[counts ?? "time (s)", ...names], ...rows]);
}

/** With its title, units and legend, so that it can stand alone. */
export async function picture({ series, title, unit, counts, subject }: ChartProps): Promise<Blob> {
  const { width, height, margin, heading, scale } = PICTURE;
  const size = { width: width - 2 * margin, height: height - heading - margin };
  const labels = [counts ?? "Time (min:s)", unit];
  const options = { ...optionsFor(series, counts, scale, labels), ...size };
  const plot = await new Promise<uPlot>((drawn) => {
    new uPlot({ ...options, hooks: { draw: [drawn] } }, align(series));
  });
  const canvas = new OffscreenCanvas(width, height);
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("this browser cannot draw the picture");
  const write = (text: string, color: string, x: number, y: number) => {
    pen.fillStyle = theme.read(color);
    pen.fillText(text, x, y, width - margin - x);
    return x + pen.measureText(text).width;
  };
  pen.fillStyle = theme.read("--panel");
  pen.fillRect(0, 0, width, height);
  pen.drawImage(plot.ctx.canvas, margin, heading, size.width, size.height);
  plot.destroy();
  pen.font = `600 ${fontOf(32)}`;
  write(`${title}: ${subject}`, "--text", margin, margin + 26);
  pen.font = fontOf(22);
  let x = margin;
  for (const { label, color, dashed } of series) {
    x = write(dashed ? "╍ " : "━ ", color, x, heading - 22);
    x = write(label, "--muted", x, heading - 22) + 28;
  }
  return canvas.convertToBlob();
}

function align(series: readonly Series[]): uPlot.AlignedData {
  const gapped = (value: number) => (Number.isNaN(value) ? null : value);
  return uPlot.join(series.map(({ timesS, values }) => [[...timesS], values.map(gapped)]));
}

function fontOf(sizePx: number): string {
  return `${sizePx}px ${theme.read("--font")}`;
}

function optionsFor(
  series: readonly Series[],
  counts: string | undefined,
  scale: number,
  labels: (string | undefined)[],
) {
  const axis = (label: string | undefined): uPlot.Axis => ({
    stroke: theme.read("--muted"),
    font: fontOf(11 * scale),
    grid: { stroke: theme.read("--grid"), width: scale },
    ticks: { show: false },
    gap: 5 * scale,
    label,
    labelFont: fontOf(12 * scale),
    labelSize: 20 * scale,
  });
  const lines = series.map(
    ({ color, dashed }): uPlot.Series => ({
      stroke: theme.read(color),
      fill: series.length === 1 ? `color-mix(in srgb, ${theme.read(color)} 12%, #0000)` : undefined,
      width: 1.5 * scale,
      dash: dashed ? [4 * scale, 3 * scale] : undefined,
      points: { show: false },
    }),
  );
  const startS = series.length > 0 ? Math.min(...series.map((it) => it.startS ?? 0)) : 0;
  return {
    legend: { show: false },
    padding: [8 * scale, 20 * scale, 0, 0], // the last label may have its middle at the edge
    cursor: { y: false, drag: { x: false, y: false } },
    scales: {
      x: {
        time: false,
        range: ({ data }) => [startS, Math.max(data[0]?.at(-1) ?? 0, startS + LEAST_SPAN_S)],
      },
      y: {
        range: (_, least, most) =>
          most > 0 || least < 0 ? uPlot.rangeNum(Math.min(least, 0), most, 0.1, true) : [0, 1],
      },
    },
    axes: [
      {
        ...axis(labels[0]),
        size: 20 * scale,
        space: 56 * scale,
        incrs: counts ? COUNT_STEPS : TIME_STEPS_S,
        values: (_, ticks) => ticks.map((at) => (counts ? SHORT.format(at) : formatClock(at))),
      },
      {
        ...axis(labels[1]),
        size: (_, texts) => scale * (12 + 7 * Math.max(4, ...(texts ?? []).map((it) => it.length))),
        space: 24 * scale,
        values: (_, values) => values.map((value) => formatFigure(value)),
      },
    ],
    series: [{}, ...lines],
  } satisfies Partial<uPlot.Options>;
}
