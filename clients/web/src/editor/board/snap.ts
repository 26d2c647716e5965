// Draws points to the walls and to a grid, and finds the jambs for a door.
import type { Point } from "throng";
import { between, distance } from "../../stage/bounds.js";
import {
  clearance,
  cross,
  distanceTo,
  type Edge,
  isInside,
  least,
  minus,
  nearestOn,
  plus,
  shareAlong,
} from "../geometry.js";

const FINEST_GRID_PX = 9;
const WIDEST_DOOR_M = 8;
const NARROWEST_DOOR_M = 0.3;
const THICKEST_WALL_M = 0.8; // a longer opening is a passage, and its door goes where it is dropped
const JAMB_CANDIDATES = 48;

/** The finest of 1 cm, 2 cm, 5 cm, 10 cm and so on whose lines can be told apart. */
export function gridStepM(pxPerM: number): number {
  const finestM = Math.max(FINEST_GRID_PX / pxPerM, 0.01);
  const power = 10 ** Math.floor(Math.log10(finestM));
  return power * ([1, 2, 5].find((times) => power * times >= finestM) ?? 10);
}

export class Snapper {
  constructor(
    readonly walls: Edge[],
    readonly stepM: number,
    readonly reachM: number,
  ) {}

  onGrid({ x, y }: Point): Point {
    return {
      x: Math.round(x / this.stepM) * this.stepM,
      y: Math.round(y / this.stepM) * this.stepM,
    };
  }

  /** A corner of the walls that is within reach, or else a place on a wall that is. */
  #onWall(point: Point): { at: Point; cost: number } | undefined {
    const near = this.walls.filter((wall) => distanceTo(wall, point) <= this.reachM);
    const corner = least(near.flat(), (end) => distance(end, point));
    if (corner && distance(corner, point) <= this.reachM)
      return { at: corner, cost: distance(corner, point) - this.reachM };
    const wall = least(near, (edge) => distanceTo(edge, point));
    return wall && { at: nearestOn(wall, this.onGrid(point)), cost: distanceTo(wall, point) };
  }

  point(point: Point): Point {
    return this.#onWall(point)?.at ?? this.onGrid(point);
  }

  /** Mends a shift so that one of some corners lands on a wall, or else the first on the grid. */
  shift(corners: Point[], by: Point): Point {
    const landings = corners.flatMap((corner) => {
      const landing = this.#onWall(plus(corner, by));
      return landing ? { by: minus(landing.at, corner), cost: landing.cost } : [];
    });
    const onWall = least(landings, ({ cost }) => cost);
    if (onWall) return onWall.by;
    // An axis along which it has hardly been moved stays as it was, on the grid or not.
    const { x, y } = minus(this.onGrid(plus(corners[0], by)), corners[0]);
    const isSlight = (lengthM: number) => Math.abs(lengthM) < this.stepM / 2;
    return { x: isSlight(by.x) ? 0 : x, y: isSlight(by.y) ? 0 : y };
  }
}

/** The line across the narrowest opening that is near a point. */
export function findJambs(walls: Edge[], point: Point, reachM: number): Edge | undefined {
  const near = walls
    .map((wall) => ({ wall, awayM: distanceTo(wall, point) }))
    .filter(({ awayM }) => awayM < WIDEST_DOOR_M)
    .sort((a, b) => a.awayM - b.awayM)
    .slice(0, JAMB_CANDIDATES)
    .map(({ wall }) => wall);
  const chords = near
    .flatMap((a, i) => near.slice(i + 1).map((b) => chordBetween(a, b, point)))
    .filter((chord) => {
      const widthM = distance(...chord);
      const isNear = distanceTo(chord, point) <= Math.max(reachM, THICKEST_WALL_M);
      return isNear && widthM >= NARROWEST_DOOR_M && widthM <= WIDEST_DOOR_M;
    });
  // In an opening, no wall is nearer to the middle than the jambs are.
  const isOpening = (chord: Edge) =>
    clearance(near, between(...chord)) > 0.49 * distance(...chord) &&
    isInside(walls, between(...chord));
  // The middle of a wall's thickness is better than either of its faces.
  const isCorner = (end: Point) => near.flat().some((corner) => distance(corner, end) < 0.001);
  const costOf = (chord: Edge) =>
    distance(...chord) +
    2 * distanceTo(chord, point) +
    (chord.some(isCorner) ? THICKEST_WALL_M : 0);
  return least(chords.filter(isOpening), costOf);
}

function chordBetween(a: Edge, b: Edge, point: Point): Edge {
  const lengthM = distance(...a);
  const isParallel =
    Math.abs(cross(minus(a[1], a[0]), minus(b[1], b[0]))) < 0.02 * lengthM * distance(...b);
  const shares = b.map((end) => shareAlong(a, end));
  const [low, high] = [Math.max(Math.min(...shares), 0), Math.min(Math.max(...shares), 1)];
  if (isParallel && low < high) {
    const isWall = (high - low) * lengthM <= THICKEST_WALL_M;
    const share = isWall ? (low + high) / 2 : Math.max(low, Math.min(shareAlong(a, point), high));
    const jamb = between(a[0], a[1], share);
    return [jamb, nearestOn(b, jamb)];
  }
  const chords = [
    ...a.map((end): Edge => [end, nearestOn(b, end)]),
    ...b.map((end): Edge => [nearestOn(a, end), end]),
  ];
  return least(chords, (chord) => distance(...chord)) ?? a;
}
