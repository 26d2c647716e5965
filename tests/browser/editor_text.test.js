// The editor's changes to a scenario's text. They need no browser, and are judged by reading the
// result as plain YAML.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { parse } from "yaml";
import { Daemon } from "../../clients/js/test/support/daemon.js";
import { anyScenario, Chance } from "./any_scenario.js";

const entry = fileURLToPath(new URL("../../clients/web/src/editor/text/index.ts", import.meta.url));
const [{ output }] = await build({
  configFile: false,
  logLevel: "error",
  build: { write: false, minify: false, lib: { entry, formats: ["es"], fileName: "text" } },
});
const edits = await import(
  `data:text/javascript;base64,${Buffer.from(`${output[0].code}\n//# sourceURL=text.js`).toString("base64")}`
);
const { Sketch, applied } = edits;

const SEEDS = 60;
const EDITS_EACH = 10;
const ODD_NAMES = [
  "a: b",
  "#1",
  "x, y",
  "null",
  "[n]",
  "'q'",
  '"',
  "*s",
  "Süd",
  "- a",
  "<b>",
  "a\\b",
];
const SECTIONS = {
  population: "populations",
  area: "areas",
  door: "doors",
  sign: "signs",
  queue: "queues",
  obstacle: "obstacles",
  stairs: "stairs",
  team: "drill",
  "call point": "drill",
};

const read = (text) => parse(text, { schema: "failsafe", merge: true });
const edited = (text, make) => applied(text, make(new Sketch(text)));
const cornersOf = ({ paths }) =>
  paths.flatMap(({ corners }) => corners.map(({ x, y }) => [x + 0, y + 0]));
const commentsIn = (text) => text.match(/# note \d+/g) ?? [];
const without = (map, keys) =>
  Object.fromEntries(Object.entries(map).filter(([key]) => !keys.includes(key)));

/** Each makes an edit, checks what it did, and says which top-level keys it may have changed. */
const TRIALS = {
  move(chance, sketch, thing, make) {
    const by = chance.point();
    const after = make(edits.shift(sketch, thing, by));
    assert.deepEqual(
      cornersOf(after.find(thing.id)),
      cornersOf(thing).map(([x, y]) => [x + by.x, y + by.y]),
    );
    const back = edits.shift(after, after.find(thing.id), { x: -by.x, y: -by.y });
    assert.equal(
      applied(after.source.text, back),
      sketch.source.text,
      "moving back restores every byte",
    );
  },
  reshape(chance, sketch, thing, make) {
    const [path] = thing.paths;
    if (!edits.canGrow(path)) return;
    const [index, at] = [chance.pick([...path.corners.keys()]), { x: 99, y: chance.length() }];
    const grown = make(edits.grow(sketch, thing, path, index, at));
    const corners = cornersOf(thing);
    corners.splice(index + 1, 0, [at.x, at.y + 0]);
    const bigger = grown.find(thing.id);
    assert.deepEqual(cornersOf(bigger), corners);
    const gone = chance.pick([...bigger.paths[0].corners.keys()]);
    const shrunk = make(edits.shrink(grown, bigger, bigger.paths[0], gone)).find(thing.id);
    assert.deepEqual(
      cornersOf(shrunk),
      corners.filter((_, i) => i !== gone),
    );
    assert.equal(!shrunk.paths[0].closing, !path.closing, "a ring stays closed");
  },
  duplicate(_, sketch, thing, make) {
    const after = make(edits.duplicate(sketch, thing, { x: 200, y: 0 }));
    const [copy] = after.all(thing.kind).slice(sketch.all(thing.kind).indexOf(thing) + 1);
    assert.deepEqual(
      cornersOf(copy),
      cornersOf(thing).map(([x, y]) => [x + 200, y]),
    );
    assert.deepEqual(cornersOf(after.find(thing.id)), cornersOf(thing));
  },
  remove(_, sketch, thing, make) {
    const after = make(edits.remove(sketch, thing), "comments may go");
    const others = sketch.all(thing.kind).filter((other) => other !== thing);
    assert.deepEqual(after.all(thing.kind).map(cornersOf), others.map(cornersOf));
    if (thing.kind === "area") assert.deepEqual(after.mentions.of("area", thing.name), []);
  },
  rename(chance, sketch, thing, make) {
    if (!thing.entry) return;
    const name = chance.pick(ODD_NAMES);
    const after = make(edits.rename(sketch, thing, name));
    assert.equal(after.find(thing.id).name, name);
    assert.deepEqual(cornersOf(after.find(thing.id)), cornersOf(thing));
    assert.equal(
      after.mentions.of(thing.kind, name).length,
      sketch.mentions.of(thing.kind, thing.name).length,
    );
  },
  field(chance, sketch, thing, make) {
    if (!thing.map) return;
    const typed = chance.pick(["1.2", "{mean: 1, sd: 0.2}", "a: b # c", "[1, 2", "x, y"]);
    const set = make(edits.setField(sketch, thing, "speed", edits.tidied(typed)));
    assert.ok(set.source.get(set.find(thing.id).map, "speed"));
    const unset = make(edits.setField(set, set.find(thing.id), "speed", undefined));
    assert.deepEqual(read(unset.source.text), read(sketch.source.text));
  },
  add(chance, sketch, _, make) {
    const level = chance.pick([...sketch.levels.keys()]);
    const [kind, add, corners] = chance.pick([
      ["floor", edits.addFloor, chance.box()],
      ["obstacle", edits.addObstacle, chance.box()],
      ["area", edits.addArea, chance.box()],
      ["area", edits.addExit, chance.box()],
      ["population", edits.addCrowd, chance.box()],
      ["population", edits.addPerson, [chance.point()]],
      ["door", edits.addDoor, chance.box().slice(2)],
      ["sign", edits.addSign, chance.box().slice(2)],
      ["queue", edits.addQueue, chance.box()],
      ["team", edits.addTeam, chance.box()],
      ["call point", edits.addCallPoint, [chance.point()]],
    ]);
    const after = make(add(sketch, level, corners));
    const isNew = (thing) =>
      thing.levels[0] === level && `${cornersOf(thing)}` === `${corners.map(({ x, y }) => [x, y])}`;
    assert.equal(after.things.length, sketch.things.length + 1);
    assert.ok(after.all(kind).some(isNew));
    return [SECTIONS[kind], "populations", "walkable", "levels"];
  },
  part(chance, sketch, _, make) {
    const names = sketch.all("area").map(({ name }) => name);
    if (names.length === 0) return;
    const [area, part] = [chance.pick(names), chance.pick(["", "room", "room", "assembly"])];
    const after = make(edits.setPart(sketch.source, area, part), "comments may go");
    const { rooms = [], assembly } = read(after.source.text).drill ?? {};
    assert.deepEqual(
      [rooms.includes(area), assembly === area],
      [part === "room", part === "assembly"],
    );
    for (const other of names.filter((it) => it !== area))
      assert.equal(rooms.includes(other), edits.partOf(sketch.source, other) === "room");
    return ["drill"];
  },
  level(_, sketch, __, make) {
    const after = make(edits.addLevel(sketch));
    assert.equal(after.levels.length, sketch.levels.length + 1);
    assert.deepEqual(after.things.slice(0, -1).map(cornersOf), sketch.things.map(cornersOf));
    return ["walkable", "levels"];
  },
};

function tryEdits(seed) {
  const chance = new Chance(seed);
  let text = anyScenario(chance);
  for (let i = 0; i < EDITS_EACH; i++) {
    const before = text;
    const sketch = new Sketch(text);
    const [name, thing] = [chance.pick(Object.keys(TRIALS)), chance.pick(sketch.things)];
    const make = (changes, commentsMayGo) => {
      const comments = commentsIn(text);
      text = applied(text, changes);
      read(text);
      if (!commentsMayGo) assert.deepEqual([...new Set(commentsIn(text))], [...new Set(comments)]);
      return new Sketch(text);
    };
    try {
      const own = thing.part
        ? ["walkable", "levels"]
        : [SECTIONS[thing.kind], ...(thing.kind === "area" ? ["populations", "drill"] : [])];
      const touched = TRIALS[name](chance, sketch, thing, make) ?? own;
      assert.deepEqual(
        Object.entries(without(read(text), touched)),
        Object.entries(without(read(before), touched)),
      );
    } catch (error) {
      if (error instanceof edits.Refusal) continue;
      assert.fail(
        `seed ${seed}, ${name} of ${thing.id}: ${error.message}\n${before}\n--- became\n${text}`,
      );
    }
  }
}

describe("the editor's changes to the text", () => {
  it("do what they say in any style, and leave all else as it was", () => {
    for (let seed = 1; seed <= SEEDS; seed++) tryEdits(seed);
  });

  it("never fail on text that is half typed", () => {
    for (let seed = 1; seed <= SEEDS; seed++) {
      const chance = new Chance(seed);
      const whole = anyScenario(chance);
      const cut = Math.floor(chance.next() * whole.length);
      const text =
        whole.slice(0, cut) +
        chance.pick(["", "[", '"', "{a", ": ", "\n- ", "*x", "(("]) +
        whole.slice(cut + 5);
      const sketch = new Sketch(text);
      edits.suggest(text, { from: cut, to: cut });
      for (const thing of sketch.things) applied(text, edits.shift(sketch, thing, { x: 1, y: 0 }));
      try {
        edits.vetted(sketch.source, edits.addExit(sketch, 0, chance.box()));
        if (sketch.things[0])
          edits.vetted(sketch.source, edits.remove(sketch, chance.pick(sketch.things)));
      } catch (error) {
        if (!(error instanceof edits.Refusal)) throw error;
      }
    }
  });

  it("hand an anchor on when what has it is deleted", () => {
    const text =
      "populations:\n  - &a {name: one, at: [[1, 1]], speed: 2}\n  - {<<: *a, name: two}\n";
    const after = edited(text, (sketch) => edits.remove(sketch, sketch.things[0]));
    assert.deepEqual(read(after), { populations: [{ name: "two", at: [["1", "1"]], speed: "2" }] });
  });

  it("delete a level with all that is on it", () => {
    const text = `levels:\n  - {name: a, walkable: &r "POLYGON ((0 0, 1 0, 1 1, 0 0))"}\n  - {name: b, walkable: *r}
stairs: [{from: a, to: b}]\nareas: {low: *r, high: {level: b, at: *r}}\npopulations: [{in: high}, {in: low, journey: [low, high]}]\n`;
    const { levels, stairs, areas, populations } = read(
      edited(text, (sketch) => edits.removeLevel(sketch, 1)),
    );
    assert.deepEqual([levels.length, stairs, Object.keys(areas)], [1, [], ["low"]]);
    assert.deepEqual(populations, [{ in: "low", journey: ["low"] }]);
  });

  it("agree with the server on its own scenarios, on --set and on the keys", async (t) => {
    const client = await (await Daemon.serve(t)).connect();
    const { scenarios } = await client.library.list();
    for (const { name } of scenarios.filter(({ validates }) => !validates)) {
      const { yaml } = await client.library.get({ bundled: name });
      if (/^streets:|model: gan:/m.test(yaml)) continue; // the editor moves neither
      const sketch = new Sketch(yaml);
      const moves = sketch.things.flatMap((thing) => edits.shift(sketch, thing, { x: 64, y: 0 }));
      const moved = applied(yaml, [...new Map(moves.map((move) => [move.from, move])).values()]);
      const [was, is] = await Promise.all(
        [yaml, moved].map((it) => client.library.checkDraft({ yaml: it })),
      );
      assert.equal(is.error?.message, undefined, `${name} still runs when all in it is moved`);
      assert.equal(Math.round(is.scene.originM.x - was.scene.originM.x), 64);
    }

    const set = [
      "populations.crowd.count=7",
      "populations.*.speed={mean: 1, sd: 0.1}",
      "avatars.max_speed=5",
      "obstacles.1=null",
      "populations.+={at: [[9, 9]]}",
    ];
    const yaml = edits.FIRST_SCENARIO;
    assert.deepEqual(
      await client.checkScenario({ yaml: set.reduce(edits.withSetting, yaml) }),
      await client.checkScenario({ yaml, set }),
    );

    const inPopulation = (key) =>
      `populations=[{${key === "script" ? "" : "count: 1, in: exit, "}${key}: {KEY: 1}}]`;
    const settings = Object.fromEntries([
      ["", "KEY=1"],
      ["populations", "populations.crowd.KEY=1"],
      ...["talk", "avatars", "drill"].map((key) => [key, `${key}.KEY=1`]),
      ...["teams", "call_points"].map((key) => [key, `drill.${key}=[{KEY: 1}]`]),
      ...["obstacles", "doors", "signs", "stairs", "scenery", "timeline"].map((key) => [
        key,
        `${key}=[{KEY: 1}]`,
      ]),
      ...[
        "source",
        "script",
        "journey",
        "goals",
        "speed",
        "walker",
        "orca",
        "social_force",
        "ttc",
        "heter",
      ].map((key) => [key, inPopulation(key)]),
      ["queues", "queues.q.KEY=1"],
      ["do", "timeline=[{at: 1, do: {KEY: 1}}]"],
    ]);
    for (const [under, setting] of Object.entries(settings)) {
      const faultOf = async (key, form = setting) =>
        (await client.library.checkDraft({ yaml, set: [form.replace("KEY", key)] })).error
          ?.message ?? "";
      // The refusal of an unknown key lists those that there are, as far as it has room.
      const listed = /choose from (.*)/.exec(await faultOf("qqqqqq"))[1].split(", ");
      const offered = Object.keys(edits.KEYS[under]);
      assert.deepEqual(
        listed.filter((key) => ![...offered, "file", "..."].includes(key)),
        [],
        under,
      );
      for (const key of offered.filter((it) => !listed.includes(it))) {
        const mayBeOfVehicles = under === "populations" && /unknown key/.test(await faultOf(key));
        const form = mayBeOfVehicles
          ? `populations=[{${key === "vehicle" ? "" : "vehicle: car, "}KEY: 1}]`
          : setting;
        assert.doesNotMatch(await faultOf(key, form), /unknown key/);
      }
    }
  });
});

describe("completion", () => {
  const at = (text) => {
    const to = text.indexOf("|");
    const from = text.slice(0, to).search(/\w*$/);
    return edits.suggest(text.replace("|", ""), { from, to }).map(({ apply }) => apply);
  };

  it("offers the keys that a map lacks, in block and in flow", () => {
    assert.ok(at("name: a\nwal|\nseed: 1").includes("walkable: "));
    assert.ok(!at("name: a\nna|").includes("name: "));
    assert.ok(at("populations:\n  - name: a\n    sp|\n    count: 1").includes("speed: "));
    assert.ok(at("populations:\n  - co|").includes("count: "));
    assert.ok(at("populations: [{source: {rate: 1, li|}}]").includes("limit: "));
    assert.ok(at("queues:\n  q:\n    se|").includes("service: "));
    assert.deepEqual([at("areas:\n  na|"), at("# wal|"), at("constructor:\n  a|")], [[], [], []]);
  });

  it("offers the names and the choices that a key takes", () => {
    const areas = "areas: {hall: x, 'a, b': x}\n";
    assert.deepEqual(at(`${areas}populations:\n  - in: h|`), ["hall", '"a, b"']);
    assert.deepEqual(at(`${areas}populations:\n  - journey: [hall, h|]`), ["hall", '"a, b"']);
    assert.deepEqual(at(`${areas}drill:\n  rooms: [h|]`), ["hall", '"a, b"']);
    assert.deepEqual(at("drill: {teams: [{name: red}]}\ntimeline: [{do: {for: r|}}]"), ["red"]);
    assert.deepEqual(at("doors: [{state: c|}]"), ["open", "shut", "locked", "forward", "backward"]);
  });
});

describe("a plan's file", () => {
  const wkt = "POLYGON ((0 0, 4 0, 4 4, 0 0))";
  const saved = `${wkt.replace(", ", ",\r\n\t")}\r\n`;

  it("is read however it was saved", () => {
    const utf16 = (text) => Buffer.from(text, "utf16le");
    const files = [
      Buffer.from(`\ufeff${saved}`),
      utf16(`\ufeff${saved}`),
      utf16(saved),
      utf16(`\ufeff${saved}`).swap16(),
      Buffer.from(`"${wkt}"\x1a`),
    ];
    for (const bytes of files) assert.deepEqual(edits.contentOf("plan.txt", bytes), { wkt });
    assert.deepEqual(edits.contentOf("a.wkt", Buffer.from(saved + saved)), {
      wkt: `GEOMETRYCOLLECTION (${wkt}, ${wkt})`,
    });
    assert.deepEqual(edits.contentOf("a.yml", Buffer.from("name: caf\xe9", "latin1")), {
      yaml: "name: café",
    });
  });

  it("is refused with the reason", () => {
    const refusals = [
      ["", /is empty/],
      ["\x89PNG\0\0x", /not text/],
      ["Dear all", /neither/],
    ];
    for (const [text, reason] of refusals)
      assert.throws(() => edits.contentOf("plan", Buffer.from(text, "latin1")), reason);
  });
});
