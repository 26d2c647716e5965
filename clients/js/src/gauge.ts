import { choice } from "./fields.js";
import type { Ask } from "./outbox.js";
import type { MeasuredFile, Measurement, Measurements, Point } from "./protocol.js";

/** A run's number, or "run:3" or "dataset:NAME". */
export type MeasureSource = string | number | bigint;

/** Points, or text as on the command line: coordinates, WKT, or the name of an area or a door. */
export type MeasurePlace = string | readonly Point[];

/** As the options of `throng measure`. */
export interface MeasureOptions {
  /** Their names. By default, those that the areas and lines allow. */
  measures?: readonly string[];
  /** Two points are opposite corners of a box. */
  areas?: readonly MeasurePlace[];
  lines?: readonly MeasurePlace[];
  /** Only these, or a dataset's groups. */
  populations?: readonly string[];
  /** The level or flight to measure on; by default the first. */
  level?: string;
  /** For datasets: WKT, a bundled or saved scenario's name, or "run:3". */
  walls?: string;
  /** The span of time to measure. */
  fromS?: number;
  toS?: number;
  /** Counts each source's time from its first crossing of the first line. */
  align?: boolean;
  /** Speeds are taken over so long before and after; 0.3 by default. */
  windowS?: number;
  /** Of the flow over time; 5 by default. */
  intervalS?: number;
  /** The greatest radius of a Voronoi cell; 1 by default, and Infinity for none. */
  cutoffM?: number;
  /** The side of a map's cells. */
  cellM?: number;
  /** Of the levels of service. */
  scale?: "walkway" | "stairs" | "queue";
  /** Thins each measurement's columns, but not its statistics. */
  maxRows?: number;
}

export interface FigureOptions extends MeasureOptions {
  /** "png" by default. */
  format?: "png" | "svg" | "pdf";
  widthMm?: number;
  heightMm?: number;
  /** The size of the lettering. */
  typePt?: number;
  dpi?: number;
  title?: string;
}

type Sources = MeasureSource | readonly MeasureSource[];

/** Measures of runs and datasets. Sources after the first are compared with it. */
export class Gauge {
  readonly #ask: Ask;

  /** @internal */
  constructor(ask: Ask) {
    this.#ask = ask;
  }

  /** Each measure at each place, for each source. `statisticOf()` reads one figure. */
  measure(sources: Sources, options: MeasureOptions = {}): Promise<Measurements> {
    return this.#ask({ case: "measure", value: measureOf(sources, options) }, "measurements");
  }

  /** A figure for print, as `throng plot` draws it. */
  plot(sources: Sources, options: FigureOptions = {}): Promise<MeasuredFile> {
    const { format = "png", widthMm, heightMm, typePt, dpi, title, ...rest } = options;
    const measure = measureOf(sources, rest);
    const value = { measure, format, widthMm, heightMm, typePt, dpi, title };
    return this.#ask({ case: "renderMeasures", value }, "measuredFile");
  }

  /** A CSV file of the statistics, or of the rows behind them. */
  table(
    sources: Sources,
    of: "statistics" | "rows",
    options: MeasureOptions = {},
  ): Promise<MeasuredFile> {
    const value = { measure: measureOf(sources, options), format: of === "rows" ? "csv" : of };
    return this.#ask({ case: "renderMeasures", value }, "measuredFile");
  }
}

/** NaN if it has none of that name. */
export function statisticOf({ statistics }: Measurement, name: string): number {
  return statistics.find((it) => it.name === name)?.value ?? Number.NaN;
}

export function measureOf(sources: Sources, options: MeasureOptions) {
  const { measures = [], areas = [], lines = [], populations = [], fromS, toS, ...rest } = options;
  const textOf = (place: MeasurePlace) =>
    typeof place === "string" ? place : place.map(({ x, y }) => `${x},${y}`).join(",");
  return {
    ...rest,
    sources: [sources].flat().map((it) => (typeof it === "string" ? it : `run:${it}`)),
    measures: [...measures],
    areas: areas.map(textOf),
    lines: lines.map(textOf),
    populations: [...populations],
    start: choice("fromS", fromS),
    end: choice("toS", toS),
  };
}
