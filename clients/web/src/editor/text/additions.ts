// Writes new things into the text, and connects crowds and exits so that the scenario does something.
import type { Point } from "throng";
import { isMap } from "yaml";
import { areaOf } from "../geometry.js";
import { addToDrill } from "./drill.js";
import { addToSection, type Fields, quoted, replaceValue, setKey, words } from "./entries.js";
import { numeral, pointsText, pointText } from "./paths.js";
import type { Kind, Sketch, Thing } from "./sketch.js";
import { type Change, insertion } from "./source.js";
import { freeName, grow, Refusal } from "./things.js";
import { addPart, polygonsOf, polygonText } from "./wkt.js";

/** Adds something with these corners to a level. */
export type Addition = (sketch: Sketch, level: number, corners: Point[]) => Change[];

const PEOPLE_PER_M2 = 1; // of a new crowd: busy, and sure to fit
const MOST_NEW_PEOPLE = 500;
const STAIRS_WIDTH_M = 1.2;

// The first level goes without saying.
function levelField({ levels }: Sketch, level: number): Fields[number] {
  return ["level", level > 0 ? words(levels[level].name) : undefined];
}

function named(sketch: Sketch, kind: Kind, level: number, stem: string = kind): Fields {
  return [["name", words(freeName(sketch, kind, stem))], levelField(sketch, level)];
}

export function exitsOf(sketch: Sketch): string[] {
  return sketch
    .all("area")
    .flatMap(({ name }) => (/(^|[\W_])exits?([\W_\d]|$)/i.test(name) ? name : []));
}

export function journeyTo(exits: string[]): string | undefined {
  const names = exits.map((name) => quoted(name));
  return names.length > 1 ? `{quickest: [${names.join(", ")}]}` : names[0];
}

export const addFloor: Addition = ({ source, levels }, level, corners) => {
  const { floor, map } = levels[level];
  const last = polygonsOf(floor).at(-1);
  if (last) return addPart(source, last, polygonText(corners));
  if (source.get(source.root, "streets") && !source.get(map, "walkable"))
    throw new Refusal(
      "The pavements are the floor here. To have another, write it under walkable.",
    );
  if (!isMap(map)) return [insertion(source.text.length, `\nwalkable: ${polygonText(corners)}\n`)];
  if (source.get(map, "walkable")) throw new Refusal("Mend or delete the text of walkable first.");
  return setKey(source, map, "walkable", words(polygonText(corners)));
};

export const addObstacle: Addition = (sketch, level, corners) =>
  addToSection(sketch.source, "obstacles", [
    levelField(sketch, level),
    ["shape", words(polygonText(corners))],
  ]);

function addNamedArea(sketch: Sketch, level: number, corners: Point[], name: string): Change[] {
  const shape = words(polygonText(corners));
  const value: Fields = [levelField(sketch, level), ["at", shape]];
  return addToSection(sketch.source, "areas", level > 0 ? value : shape, { name });
}

export const addArea: Addition = (sketch, level, corners) =>
  addNamedArea(sketch, level, corners, freeName(sketch, "area", "area"));

/** Those with nowhere to go make for it, and those who choose among all exits get one more. */
export const addExit: Addition = (sketch, level, corners) => {
  const { source } = sketch;
  const name = freeName(sketch, "area", "exit");
  const exits = exitsOf(sketch);
  const before = journeyTo(exits);
  const after = journeyTo([...exits, name]) ?? "";
  const journeys = new Set([
    ...sketch
      .all("population")
      .flatMap(({ map }) => ["journey", "on_alarm"].map((key) => source.get(map, key))),
    ...source.section("journeys").map(({ value }) => value),
  ]);
  const widened = [...journeys].flatMap((journey) => {
    const text = journey && source.slice(source.span(journey));
    return journey && (text === before || text === `[${before}]`)
      ? replaceValue(source, journey, after)
      : [];
  });
  // Where others have somewhere to go, whoever stands still is meant to.
  const idle = sketch.mentions.names.some(({ trail }) => trail) ? [] : sketch.all("population");
  const sent = idle.flatMap(({ map }) =>
    map && isIdle(sketch, map) ? setKey(source, map, "journey", after) : [],
  );
  return [...sent, ...widened, ...addNamedArea(sketch, level, corners, name)];
};

export function isIdle({ source }: Sketch, population: unknown): boolean {
  return !["journey", "goals", "on_alarm", "script", "recording", "vehicle"].some((key) =>
    source.get(population, key),
  );
}

function addPopulation(sketch: Sketch, fields: Fields): Change[] {
  const journey: Fields[number] = ["journey", journeyTo(exitsOf(sketch))];
  return addToSection(sketch.source, "populations", [...fields, journey], { tall: true });
}

/** `floorShare` is how much of the shape can be stood on. */
export function addCrowd(
  sketch: Sketch,
  level: number,
  corners: Point[],
  floorShare = 1,
): Change[] {
  const count = Math.min(Math.round(areaOf(corners) * floorShare * PEOPLE_PER_M2), MOST_NEW_PEOPLE);
  return addPopulation(sketch, [
    ...named(sketch, "population", level, "crowd"),
    ["count", `${Math.max(count, 1)}`],
    ["in", words(polygonText(corners))],
  ]);
}

/** Into `selected`, if that is a population of single positions on this level. */
export function addPerson(
  sketch: Sketch,
  level: number,
  [at]: Point[],
  selected?: Thing,
): Change[] {
  const isHere = selected?.kind === "population" && selected.levels.includes(level);
  const dots = isHere && selected.paths.find(({ form, list }) => form === "dots" && list);
  if (dots) return grow(sketch, selected, dots, dots.corners.length - 1, at);
  return addPopulation(sketch, [
    ...named(sketch, "population", level, "people"),
    ["at", pointsText([at])],
  ]);
}

export const addDoor: Addition = (sketch, level, ends) =>
  addToSection(sketch.source, "doors", [
    ...named(sketch, "door", level),
    ["across", pointsText(ends)],
  ]);

export const addSign: Addition = (sketch, level, [at, to]) =>
  addToSection(sketch.source, "signs", [
    ...named(sketch, "sign", level),
    ["at", pointText(at)],
    ["to", pointText(to)],
  ]);

export const addTeam: Addition = (sketch, level, corners) =>
  addToDrill(sketch.source, "teams", [
    ...named(sketch, "team", level),
    ["in", words(polygonText(corners))],
  ]);

export const addCallPoint: Addition = (sketch, level, [at]) =>
  addToDrill(sketch.source, "call_points", [
    ...named(sketch, "call point", level, "call_point"),
    ["at", pointText(at)],
  ]);

export const addQueue: Addition = (sketch, level, line) =>
  addToSection(sketch.source, "queues", [levelField(sketch, level), ["line", pointsText(line)]], {
    name: freeName(sketch, "queue", "queue"),
  });

/** They lead to the next level in the list, or from the last to the one before. */
export const addStairs: Addition = (sketch, level, [start, end]) => {
  const { levels } = sketch;
  if (levels.length < 2) throw new Refusal("Stairs join two levels. Add a level first.");
  return addToSection(sketch.source, "stairs", [
    ...named(sketch, "stairs", 0),
    ["from", words(levels[level].name)],
    ["to", words((levels[level + 1] ?? levels[level - 1]).name)],
    ["start", pointText(start)],
    ["end", pointText(end)],
    ["width", numeral(STAIRS_WIDTH_M)],
  ]);
};

export function addScenery(sketch: Sketch, level: number, at: Point, asset: string): Change[] {
  return addToSection(sketch.source, "scenery", [
    ["asset", words(asset)],
    levelField(sketch, level),
    ["at", pointText(at)],
  ]);
}
