// The tools that put things on the plan. A new one is a row in this table.
import type { Point } from "throng";
import { between, distance } from "../../stage/bounds.js";
import {
  boxOf,
  clearance,
  cornersOf,
  type Edge,
  edgesOf,
  isInside,
  least,
  middleOf,
  plus,
  sizeOf,
} from "../geometry.js";
import * as add from "../text/additions.js";
import type { Path } from "../text/paths.js";
import type { Kind, Sketch, Thing } from "../text/sketch.js";
import type { Change } from "../text/source.js";
import { Refusal } from "../text/things.js";
import { findJambs, type Snapper } from "./snap.js";

/** Where a tool is being used. */
export interface Site {
  sketch: Sketch;
  level: number;
  selected: Thing | undefined;
  /** The edges of the floor as the server last had it, with its parts united. */
  walls: Edge[];
  snapper: Snapper;
  pxPerM: number;
}

export interface Tool {
  name: string;
  key: string;
  icon: string;
  kind: Kind;
  form: Path["form"];
  hint: string;
  /** The corners that a click gives, or none if there is no place for it there. */
  around(at: Point, site: Site): Point[] | undefined;
  add(corners: Point[], site: Site): Change[];
}

const BODY_CLEARANCE_M = 0.3;
const SAMPLES_ACROSS = 16;
const SIGN_ARROW_M = 2;

/** A square that is so large, or else large enough to see. */
const square =
  (sideM: number, leastPx: number) =>
  (at: Point, { snapper, pxPerM }: Site) => {
    const stepM = snapper.stepM / 2;
    const halfM = Math.max(sideM / 2, Math.round(leastPx / pxPerM / 2 / stepM) * stepM);
    const middle = snapper.point(at);
    return cornersOf(boxOf([-halfM, halfM].map((by) => plus(middle, { x: by, y: by }))));
  };

const line =
  (lengthM: number) =>
  (at: Point, { snapper }: Site) =>
    [0, lengthM].map((x) => plus(snapper.point(at), { x, y: 0 }));

const plainly =
  (addition: add.Addition) =>
  (corners: Point[], { sketch, level }: Site) =>
    addition(sketch, level, corners);

/** How much of a shape has room for a body, going by a grid of samples. */
function floorShare(corners: Point[], walls: Edge[]): number {
  const [box, edges] = [boxOf(corners), edgesOf(corners, true)];
  const size = sizeOf(box);
  const samples = Array.from({ length: SAMPLES_ACROSS ** 2 }, (_, i) => ({
    x: box.left + (size.x * ((i % SAMPLES_ACROSS) + 0.5)) / SAMPLES_ACROSS,
    y: box.bottom + (size.y * (Math.floor(i / SAMPLES_ACROSS) + 0.5)) / SAMPLES_ACROSS,
  })).filter((point) => isInside(edges, point));
  const free = samples.filter(
    (point) => isInside(walls, point) && clearance(walls, point) > BODY_CLEARANCE_M,
  );
  return free.length / (samples.length || 1);
}

/** It points over free floor, and towards an exit if there is one. */
function arrowAt(near: Point, { sketch, walls, snapper }: Site): Point[] {
  const at = snapper.point(near);
  const [name] = add.exitsOf(sketch);
  const exit = sketch.all("area").find((area) => area.name === name)?.paths[0];
  const goal = exit ? middleOf(boxOf(exit.corners)) : at;
  const tips = edgesOf(cornersOf({ left: -1, bottom: -1, right: 1, top: 1 }), true).map((side) =>
    plus(at, between(...side), SIGN_ARROW_M),
  );
  const isFree = (tip: Point) =>
    [0.1, 0.4, 0.7, 1.1].every((share) => isInside(walls, between(at, tip, share)));
  return [at, least(tips.filter(isFree), (tip) => distance(tip, goal)) ?? tips[0]];
}

export const CROWD: Tool = {
  name: "Crowd",
  key: "C",
  icon: "M7.5 5.5a2 2 0 0 1-4 0 2 2 0 0 1 4 0M1.5 13a4 3.5 0 0 1 8 0M10.3 3.6a2 2 0 0 1 0 3.8M11.5 9.7a4 3.5 0 0 1 3 3.3",
  kind: "population",
  form: "ring",
  hint: "Click or drag on the floor where the crowd starts.",
  around: square(5, 80),
  add(corners, { sketch, level, walls }) {
    const share = floorShare(corners, walls);
    if (share === 0) throw new Refusal("Nobody can stand there. Place the crowd on free floor.");
    return add.addCrowd(sketch, level, corners, share);
  },
};

export const EXIT: Tool = {
  name: "Exit",
  key: "E",
  icon: "M7 2.5H3v11h4M6.5 8H14M11.2 5.2L14 8l-2.8 2.8",
  kind: "area",
  form: "ring",
  hint: "Click or drag where people leave.",
  around: square(2, 24),
  add(corners, { sketch, level, walls }) {
    const edges = edgesOf(corners, true);
    const meetsFloor =
      floorShare(corners, walls) > 0 || walls.some(([end]) => isInside(edges, end));
    if (!meetsFloor)
      throw new Refusal("Nobody can get there. Place the exit on the floor, or at its edge.");
    return add.addExit(sketch, level, corners);
  },
};

const FLOOR: Tool = {
  name: "Floor",
  key: "R",
  icon: "M2.5 2.5h6v5h5v6h-11z",
  kind: "floor",
  form: "ring",
  hint: "Drag out more floor. It joins whatever it touches.",
  around: square(4, 60),
  add: plainly(add.addFloor),
};

export const TOOLS: Tool[] = [
  CROWD,
  EXIT,
  {
    name: "Obstacle",
    key: "O",
    icon: "M3 3h10v10H3zM3 8l5-5M3 13L13 3M8 13l5-5",
    kind: "obstacle",
    form: "ring",
    hint: "Click or drag out an obstacle. A wall is a thin one.",
    around: square(1, 20),
    add: plainly(add.addObstacle),
  },
  {
    name: "Area",
    key: "A",
    icon: "M2.5 5V2.5H5M11 2.5h2.5V5M13.5 11v2.5H11M5 13.5H2.5V11M7.5 2.5h1M7.5 13.5h1M2.5 7.5v1M13.5 7.5v1",
    kind: "area",
    form: "ring",
    hint: "Click or drag out an area for journeys to lead to.",
    around: square(3, 50),
    add: plainly(add.addArea),
  },
  {
    name: "Door",
    key: "D",
    icon: "M2 13.5h12M4.5 13.5v-11h7v11M9.3 8.3v.01",
    kind: "door",
    form: "line",
    hint: "Click in an opening, or drag from one wall to the other.",
    around: (at, { walls, snapper }) => findJambs(walls, at, snapper.reachM),
    add: plainly(add.addDoor),
  },
  {
    name: "Sign",
    key: "S",
    icon: "M2.5 3.5h8.5L13.5 6 11 8.5H2.5zM6.5 8.5V14",
    kind: "sign",
    form: "line",
    hint: "Drag from where the sign hangs to where it points.",
    around: arrowAt,
    add: plainly(add.addSign),
  },
  {
    name: "Person",
    key: "P",
    icon: "M10.5 5a2.5 2.5 0 0 1-5 0 2.5 2.5 0 0 1 5 0M3 13.5a5 4 0 0 1 10 0",
    kind: "population",
    form: "dots",
    hint: "Click where each person starts.",
    around: (at, { snapper }) => [snapper.onGrid(at)],
    add: (corners, { sketch, level, selected }) => add.addPerson(sketch, level, corners, selected),
  },
  {
    name: "Queue",
    key: "Q",
    icon: "M2.5 3.5v9M7.5 8a1.2 1.2 0 0 1-2.4 0 1.2 1.2 0 0 1 2.4 0M10.5 8v.01M13.5 8v.01",
    kind: "queue",
    form: "line",
    hint: "Drag from the head of the queue to its tail.",
    around: line(4),
    add: plainly(add.addQueue),
  },
  FLOOR,
  {
    name: "Stairs",
    key: "T",
    icon: "M2 13.5h3.5V10H9V6.5h3.5V3H14",
    kind: "stairs",
    form: "line",
    hint: "Drag from the end on this level to the end on the next.",
    around: line(5),
    add: plainly(add.addStairs),
  },
  {
    name: "Team",
    key: "M",
    icon: "M4 14V2.5M4 3h8.5L10.5 6l2 3H4",
    kind: "team",
    form: "ring",
    hint: "Click or drag where a team of participants starts.",
    around: square(3, 50),
    add(corners, { sketch, level, walls }) {
      if (floorShare(corners, walls) === 0)
        throw new Refusal("Nobody can stand there. Place the team on free floor.");
      return add.addTeam(sketch, level, corners);
    },
  },
  {
    name: "Call point",
    key: "B",
    icon: "M3 3h10v10H3zM9.8 8a1.8 1.8 0 0 1-3.6 0 1.8 1.8 0 0 1 3.6 0",
    kind: "call point",
    form: "dots",
    hint: "Click on the floor wherever participants can raise the alarm.",
    around: (at, { snapper }) => [snapper.onGrid(at)],
    add(corners, { sketch, level, walls }) {
      if (!isInside(walls, corners[0]))
        throw new Refusal("Nobody can reach that. Place the call point on the floor, by the wall.");
      return add.addCallPoint(sketch, level, corners);
    },
  },
];
