// Where a participant points, lands and looks.
import type { Body, Directions, Place, Point, Scene } from "throng";
import { between, distance } from "../stage/bounds.js";
import type { Spot } from "../state/sight.js";

/** What the crosshair, a tap or a hand points at. */
export interface Aimed {
  /** An id or 0, and an index or -1. */
  person: number;
  door: number;
  /** The floor there or, short of a wall, in that direction. */
  spot: Spot | undefined;
  place: Place | undefined;
  /** What pointing there would tell somebody. */
  directions: Directions | undefined;
}

export const NOTHING: Aimed = {
  person: 0,
  door: -1,
  spot: undefined,
  place: undefined,
  directions: undefined,
};

const TELEPORT_SHARE = 0.95; // of the range, since the server's body may be a little behind

/** The place itself, or as far towards it as a teleport goes. If neither will do, the server says why. */
export function landingFor(
  body: Body,
  { levels, flights, teleportRangeM }: Scene,
  place: Place,
): Place {
  const share = (TELEPORT_SHARE * teleportRangeM) / distance(body.positionM, place);
  const placeM = between(body.positionM, place, Math.min(share, 1));
  const nearer = [...flights, ...levels].map(({ name }) => ({ ...placeM, surface: name }));
  return [place, ...nearer].find((it) => body.canTeleport(it)) ?? { ...place, ...placeM };
}

/** As "about 2.5 m to your left". */
export function describeWay(fromM: Point, headingRad: number, toM: Point): string {
  const turnRad = Math.atan2(toM.y - fromM.y, toM.x - fromM.x) - headingRad;
  const [ahead, left] = [Math.cos(turnRad), Math.sin(turnRad)];
  const along = ahead > 0 ? "ahead of you" : "behind you";
  const aside = left > 0 ? "to your left" : "to your right";
  const awayM = Math.max(Math.round(2 * distance(fromM, toM)) / 2, 0.5);
  return `about ${awayM} m ${Math.abs(ahead) > Math.abs(left) ? along : aside}`;
}
