// The fields of the properties panel: what each shows of the text, and how it changes that.
import { isMap } from "yaml";
import { cornersOfThing, isBox } from "../board/handles.js";
import { boxOf, sizeOf } from "../geometry.js";
import { exitsOf, journeyTo } from "../text/additions.js";
import { drillOf } from "../text/drill.js";
import { inline, quoted, setKey, words } from "../text/entries.js";
import { renameLevel } from "../text/levels.js";
import { moveCorners, numeral } from "../text/paths.js";
import { setPath, tidied } from "../text/settings.js";
import type { Kind, Sketch, Thing } from "../text/sketch.js";
import { type Change, holds } from "../text/source.js";
import { Refusal, rename, setField, shift } from "../text/things.js";
import { CHOICES } from "../text/vocabulary.js";
import { briefingField, drillFields } from "./drill_fields.js";

type Choice = readonly [value: string, text: string];
type Trained = readonly { kind: string; name: string }[];

export interface FieldDef {
  label: string;
  value: string;
  /** What holds while it is empty. */
  otherwise?: string;
  choices?: Choice[];
  change(value: string): Change[];
}

/** A dotted key, its label, what holds without it, and the values to choose from. */
type Row = [key: string, label: string, otherwise?: string, choices?: Choice[]];

const fixed = (key: string) => CHOICES[key].map((word): Choice => [word, word]);
const named = (items: { name: string }[], lead = "") =>
  items.map(({ name }): Choice => [quoted(name), lead + name]);

const YES_NO: Choice[] = [
  ["true", "yes"],
  ["false", "no"],
];

function goals(sketch: Sketch): Choice[] {
  const exits = exitsOf(sketch);
  const areas = sketch.all("area");
  return [
    ...(exits.length > 1 ? [[journeyTo(exits) ?? "", "the quickest exit"] as const] : []),
    ...named([...areas, ...sketch.source.section("journeys")]),
    ...areas.map(({ name }): Choice => [`{wander: ${quoted(name)}}`, `strolls in ${name}`]),
  ];
}

/** Each steering model, and after it the latest version of each that was trained for it. */
function models(trained: Trained): Choice[] {
  const words = CHOICES.model.flatMap((model) => [
    model,
    ...trained.filter(({ kind }) => kind === model).map(({ name }) => `${model}:${name}`),
  ]);
  return [...new Set(words)].map((word) => [word, word]);
}

const RECORDING: Row[] = [
  ["recording.dataset", "Dataset"],
  ["recording.from", "From, s", "its start"],
  ["recording.to", "To, s", "its end"],
  ["recording.start", "Begins at, s", "0"],
  ["recording.loop", "Loops", "no", YES_NO],
  ["recording.turn", "Turn, °", "0"],
  ["recording.shift", "Shift, m", "[0, 0]"],
  ["recording.kinds", "Kinds", "all"],
  ["radius", "Radius, m", "by kind"],
];

const VEHICLES: Row[] = [
  ["vehicle", "Vehicle", "car", fixed("vehicle")],
  ["count", "Count", "0"],
  ["source.rate", "Arrivals/s", "none"],
  ["speed", "Speed, m/s", "its kind’s"],
];

const ROWS: Partial<Record<Kind, (sketch: Sketch, thing: Thing, trained: Trained) => Row[]>> = {
  population(sketch, { map }, trained) {
    if (sketch.source.get(map, "recording")) return RECORDING;
    if (sketch.source.get(map, "vehicle")) return VEHICLES;
    const inArea: Row[] = [
      ["count", "Count", "0"],
      ["source.rate", "Arrivals/s", "none"],
    ];
    return [
      ...(sketch.source.get(map, "in") ? inArea : []),
      sketch.source.get(map, "goals")
        ? ["goals", "Goals", "none"]
        : ["journey", "Goes to", "stands still", goals(sketch)],
      ["speed", "Speed, m/s", sketch.source.get(map, "people") ? "the preset’s" : "1.34"],
      ["people", "People", "all alike", fixed("people")],
      ["on_alarm", "On alarm", "carries on", goals(sketch)],
      ["knows", "Knows way", "1"],
      ...(drillOf(sketch.source) ? [["stays", "Stays put", "0"] as Row] : []),
      ["model", "Model", "default", models(trained)],
    ];
  },
  obstacle: (_, { entry }) => (entry ? [["height", "Height, m", "the walls’"]] : []),
  door: () => [["state", "State", "open", fixed("state").slice(1)]],
  sign: (sketch) => [
    ["for", "Leads to", "the way out", named(sketch.all("area"))],
    ["facing", "Facing, °", "all round"],
  ],
  team: () => [
    ["size", "Size", "no limit"],
    ["map", "Map", "as the drill", YES_NO],
  ],
  queue: () => [
    ["service", "Service, s", "5"],
    ["spacing", "Spacing, m", "0.7"],
  ],
  stairs: ({ levels }) => [
    ["kind", "Kind", "stairs", fixed("kind").slice(1)],
    ["from", "From", undefined, named(levels)],
    ["to", "To", undefined, named(levels)],
    ["width", "Width, m"],
  ],
  scenery: (_, { paths }) => [
    ...(paths.length > 0 ? [] : [["at", "At", "[0, 0]"] as Row]),
    ["elevation", "Lifted, m", "0"],
    ["turn", "Turn, °", "0"],
    ["scale", "Scale", "1"],
    ["hides", "Hides", "nothing", fixed("hides")],
  ],
};

function fieldOf(
  { source }: Sketch,
  map: unknown,
  [key, label, otherwise, choices]: Row,
  thing?: (value?: string) => Change[],
): FieldDef {
  const path = key.split(".");
  const node = path.reduce((outer, step) => source.get(outer, step), source.resolve(map));
  // A journey of one stop is the same with brackets and without.
  const value = node
    ? inline(source, node).replace(choices ? /^\[([^,]*|\{[^{}]*\})\]$/ : /^$/, "$1")
    : "";
  const known = choices && [...(otherwise ? [["", otherwise] as const] : []), ...choices];
  return {
    label,
    value,
    otherwise,
    choices: known?.every(([choice]) => choice !== value) ? [[value, value], ...known] : known,
    change(typed) {
      const yaml = tidied(typed);
      if (!isMap(map)) return thing?.(yaml) ?? [];
      // A source is nothing without its rate.
      return setPath(source, map, yaml === undefined ? [path[0]] : path, yaml);
    },
  };
}

function placeFields(sketch: Sketch, thing: Thing): FieldDef[] {
  const corners = cornersOfThing(thing);
  if (corners.length === 0) return [];
  const box = boxOf(corners);
  const size = sizeOf(box);
  const length = (label: string, value: number, change: (value: number) => Change[]): FieldDef => ({
    label,
    value: numeral(value, 3),
    change(typed) {
      const number = Number(typed.replace(",", ".") || Number.NaN);
      if (!(Math.abs(number) < 1e9))
        throw new Refusal(`${label.replace(/,.*/, "")} needs a number of metres.`);
      return change(number);
    },
  });
  const stretch = (axis: "x" | "y", low: number) => (wanted: number) => {
    if (wanted <= 0) throw new Refusal("A size must be more than 0.");
    return moveCorners(sketch.source, [thing.paths[0]], (corner) => ({
      ...corner,
      [axis]: corner[axis] === low ? low : low + wanted,
    }));
  };
  const place = [
    length("X, m", box.left, (x) => shift(sketch, thing, { x: x - box.left, y: 0 })),
    length("Y, m", box.bottom, (y) => shift(sketch, thing, { x: 0, y: y - box.bottom })),
  ];
  if (corners.length !== 4 || !isBox(thing.paths[0])) return place;
  return [
    ...place,
    length("Width, m", size.x, stretch("x", box.left)),
    length("Depth, m", size.y, stretch("y", box.bottom)),
  ];
}

function levelFields(sketch: Sketch, level: number): FieldDef[] {
  const { map, name } = sketch.levels[level];
  const walls = fieldOf(sketch, map, [
    "wall_height",
    "Walls, m",
    sketch.source.word(sketch.source.root, "wall_height") ?? "3",
  ]);
  if (map === sketch.source.root) return [walls];
  const naming = {
    label: "Level",
    value: name,
    change: (to: string) => renameLevel(sketch, level, to),
  };
  return [
    naming,
    fieldOf(sketch, map, ["elevation", "Elevation, m", level > 0 ? "3 higher" : "0"]),
    walls,
  ];
}

function scenarioFields(sketch: Sketch, level: number): FieldDef[] {
  const { source } = sketch;
  const { root } = source;
  if (!isMap(root)) return [];
  const drill = drillOf(source);
  const rows: Row[] = [
    ["duration", "Ends at, s", "until done"],
    ["seed", "Seed", "1"],
  ];
  return [
    {
      label: "Name",
      value: source.word(root, "name") ?? "",
      change: (name) => setKey(source, root, "name", name ? words(name) : undefined),
    },
    ...rows.map((row) => fieldOf(sketch, root, row)),
    ...(drill
      ? [
          briefingField(sketch, drill),
          fieldOf(sketch, drill, ["map", "Map", "yes", YES_NO.slice(1)]),
        ]
      : []),
    ...levelFields(sketch, level),
  ];
}

/** Without a thing, those of the scenario and of the level in view. */
export function fieldsOf(
  sketch: Sketch,
  thing: Thing | undefined,
  level: number,
  trained: Trained = [],
): FieldDef[] {
  if (!thing) return scenarioFields(sketch, level);
  const { kind, entry, map, name } = thing;
  const field = (row: Row) =>
    fieldOf(sketch, map, row, (value) => setField(sketch, thing, row[0], value));
  const fields = (ROWS[kind]?.(sketch, thing, trained) ?? []).map(field);
  if (entry && kind !== "scenery")
    fields.unshift({ label: "Name", value: name, change: (to) => rename(sketch, thing, to) });
  // A population or a team in a named area is wherever that is.
  const hasOwnPlace =
    !/population|team/.test(kind) ||
    !thing.paths[0] ||
    holds(thing.span, thing.paths[0].corners[0].span);
  if (entry && kind !== "stairs" && hasOwnPlace && sketch.levels.length > 1)
    fields.push({
      ...field(["level", "Level"]),
      value: quoted(sketch.levels[thing.levels[0]].name),
      choices: named(sketch.levels),
    });
  return [
    ...fields,
    ...drillFields(sketch, thing),
    ...placeFields(sketch, thing),
    ...(kind === "floor" ? levelFields(sketch, level) : []),
  ];
}
