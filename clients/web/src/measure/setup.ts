// What is to be measured. All of it is in the address, and all of it has an option of the command.

import type { FigureOptions, MeasureOptions, Point, Probe } from "throng";
import { pointsOf } from "../stage/rings.js";
import { readPart, writeParts } from "../state/address.js";
import { commandLineOf } from "../state/command_line.js";

/** A line or an area: one that is drawn, with `points`, or one that a source has by this name. */
export interface Mark {
  kind: "line" | "area";
  name: string;
  /** Two of an area are opposite corners of a box. */
  points?: Point[];
}

export const MOST_MARKS = 16;

export const MAPS = [
  ["trajectories", "Ways"],
  ["density-map", "Density"],
  ["speed-map", "Speed"],
  ["occupancy-map", "Occupancy"],
] as const;

export const SCALES = [
  ["walkway", "Walkways"],
  ["stairs", "Stairs"],
  ["queue", "Queues"],
] as const;

const TEXTS = [
  "with",
  "level",
  "population",
  "walls",
  "from",
  "to",
  "align",
  "scale",
  "map",
] as const;

/** Each is empty for its default. */
type Texts = Record<(typeof TEXTS)[number], string>;

export type Setup = Texts & { source: string; marks: Mark[] };

export interface SetupProps {
  setup: Setup;
  change(changes: Partial<Setup>): void;
}

export function readSetup(source: string): Setup {
  const marksOf = (kind: Mark["kind"]) =>
    (readPart(`${kind}s`) ?? "")
      .split("|")
      .filter(Boolean)
      .map((text): Mark => {
        const [, name, numbers] = /^([^=]*)=(.*)$/.exec(text) ?? [];
        const points = numbers === undefined ? undefined : parsePoints(kind, numbers);
        return points ? { kind, name, points } : { kind, name: text.replaceAll("%7C", "|") };
      });
  const texts = Object.fromEntries(TEXTS.map((key) => [key, readPart(key) ?? ""]));
  return { ...(texts as Texts), source, marks: [...marksOf("area"), ...marksOf("line")] };
}

export function blankSetup(source: string): Setup {
  return { ...(Object.fromEntries(TEXTS.map((key) => [key, ""])) as Texts), source, marks: [] };
}

export function writeSetup(setup: Setup): void {
  const listOf = (kind: Mark["kind"]) =>
    textsOf(setup.marks, kind)
      .map((text) => text.replaceAll("|", "%7C"))
      .join("|") || undefined;
  const texts = Object.fromEntries(TEXTS.map((key) => [key, setup[key] || undefined]));
  writeParts({ ...texts, areas: listOf("area"), lines: listOf("line") });
}

/** Undefined unless they make such a mark. */
export function parsePoints(kind: Mark["kind"], text: string): Point[] | undefined {
  const numbers = text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(Number);
  const fits = kind === "line" ? numbers.length === 4 : numbers.length >= 4;
  if (!fits || numbers.length % 2 !== 0 || !numbers.every(Number.isFinite)) return undefined;
  return pointsOf({ xyM: numbers });
}

export function formatPoints(points: Point[], between = ","): string {
  return points.map(({ x, y }) => `${Number(x.toFixed(3))},${Number(y.toFixed(3))}`).join(between);
}

function textsOf(marks: Mark[], kind: Mark["kind"]): string[] {
  return marks
    .filter((mark) => mark.kind === kind)
    .map(({ name, points }) => (points ? `${name}=${formatPoints(points)}` : name));
}

export function freeName(marks: Mark[], kind: Mark["kind"]): string {
  for (let number = 1; ; number++) {
    const name = `${kind} ${number}`;
    if (marks.every((mark) => mark.name !== name)) return name;
  }
}

export function kindOf(probe: Probe): Mark["kind"] {
  return probe.lineXyM.length > 0 ? "line" : "area";
}

export function sourcesOf(setup: Setup): string[] {
  return [setup.source, setup.with].filter(Boolean);
}

export function mapOf(setup: Setup): (typeof MAPS)[number][0] {
  return MAPS.find(([name]) => name === setup.map)?.[0] ?? "density-map";
}

export function optionsOf(setup: Setup): MeasureOptions {
  const numberOf = (text: string) =>
    text && Number.isFinite(Number(text)) ? Number(text) : undefined;
  const lines = textsOf(setup.marks, "line");
  return {
    areas: textsOf(setup.marks, "area"),
    lines,
    fromS: numberOf(setup.from),
    toS: numberOf(setup.to),
    align: Boolean(setup.align && setup.with && lines.length > 0),
    level: setup.level,
    populations: setup.population ? [setup.population] : [],
    walls: setup.walls,
    scale: SCALES.find(([name]) => name === setup.scale)?.[0],
  };
}

/** The command that gives the same: statistics or, with a file's name, that figure. */
export function commandLine(sources: string[], options: FigureOptions, file?: string): string {
  const values = {
    measure: options.measures?.join(","),
    area: options.areas,
    line: options.lines,
    from: options.fromS,
    to: options.toS,
    level: options.level,
    population: options.populations,
    walls: options.walls,
    scale: options.scale,
    width: options.widthMm,
    "type-size": options.typePt,
    dpi: options.dpi,
    out: file,
  };

  const verb = file ? "plot" : sources.length > 1 ? "compare" : "measure";
  return commandLineOf([verb, ...sources, ...(options.align ? ["--align"] : [])], values);
}
