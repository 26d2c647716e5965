// What can be taken hold of on the picture, and what pulling it does.
import type { Point } from "throng";
import { between, distance } from "../../stage/bounds.js";
import type { Lens } from "../../stage/index.js";
import {
  areaOf,
  boxOf,
  clearance,
  edgesOf,
  isInside,
  isUprightRectangle,
  middleOf,
} from "../geometry.js";
import { canGrow, type Mover, type Path } from "../text/paths.js";
import type { Thing } from "../text/sketch.js";

/** A corner, or the middle of the edge after it. The floor also has a grip, to move it whole. */
export interface Handle {
  role: "corner" | "edge" | "grip";
  path: Path;
  index: number;
  at: Point;
}

const SHORTEST_EDGE_PX = 44; // that has a handle of its own
const CLOSEST_CORNERS_PX = 7;

/** A floor's holes are things of their own. */
export const ownPaths = ({ kind, paths }: Thing) =>
  paths.filter(({ isHole }) => !(isHole && kind === "floor"));
export const cornersOfThing = (thing: Thing) => ownPaths(thing).flatMap(({ corners }) => corners);
export const edgesOfPath = ({ form, corners }: Path) =>
  form === "dots" ? [] : edgesOf(corners, form === "ring");
export const isBox = ({ form, corners }: Path) => form === "ring" && isUprightRectangle(corners);

/** Those that are on screen and can be told apart. Zooming in brings the others out. */
export function handlesOf(thing: Thing, lens: Lens): Handle[] {
  const handles: Handle[] = [];
  for (const path of ownPaths(thing)) {
    let last: Point | undefined;
    for (const [index, at] of path.corners.entries()) {
      if (last && distance(last, at) * lens.pxPerM < CLOSEST_CORNERS_PX) continue;
      handles.push({ role: "corner", path, index, at });
      last = at;
    }
    for (const [index, edge] of canGrow(path) ? edgesOfPath(path).entries() : [])
      if (distance(...edge) * lens.pxPerM >= SHORTEST_EDGE_PX)
        handles.push({ role: "edge", path, index, at: between(...edge) });
    if (thing.kind === "floor")
      handles.push({ role: "grip", path, index: 0, at: middleOf(boxOf(path.corners)) });
  }
  return handles.filter(({ at }) => distance(at, lens.centerM) < lens.radiusM);
}

/** The things at a place: points and lines first, then shapes from the smallest up, then floors. */
export function thingsAt(things: Thing[], at: Point, reachM: number): Thing[] {
  const rankOf = ({ kind, paths }: Thing): number[] => {
    const edges = paths.flatMap(edgesOfPath);
    const dots = paths.flatMap(({ form, corners }) => (form === "dots" ? corners : []));
    const awayM = dots.reduce(
      (nearest, dot) => Math.min(nearest, distance(dot, at)),
      clearance(edges, at),
    );
    if (paths[0]?.form !== "ring") return awayM <= reachM ? [0, awayM] : [];
    if (awayM > reachM / 2 && !isInside(edges, at)) return [];
    return [kind === "floor" ? 2 : 1, areaOf(paths[0].corners)];
  };
  return things
    .map((thing) => ({ thing, rank: rankOf(thing) }))
    .filter(({ rank }) => rank.length > 0)
    .sort((a, b) => a.rank[0] - b.rank[0] || a.rank[1] - b.rank[1])
    .map(({ thing }) => thing);
}

/** Takes a corner, or a side of a box, to a place. A box stays a box unless the corner is `free`. */
export function pull({ role, path, at }: Handle, to: Point, free: boolean): Mover {
  if (!isBox(path) || (free && role === "corner")) return (corner) => (corner === at ? to : corner);
  return ({ x, y }) => ({ x: x === at.x ? to.x : x, y: y === at.y ? to.y : y });
}
