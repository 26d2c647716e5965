import { type Door, DoorState, type Point, type Scene } from "throng";
import { compassPoint } from "../state/compass.js";
import type { Spot } from "../state/sight.js";
import { between, endsOf } from "./bounds.js";

export function middleOf(door: Door): Point {
  return between(...endsOf(door), 0.5);
}

/** The door nearest to a spot, if any is within `reachM` of it; or else -1. */
export function doorAt({ doors }: Scene, { level, placeM }: Spot, reachM: number): number {
  let nearest = -1;
  let leastM2 = reachM * reachM;
  // It makes no objects, since a participant asks at every tick.
  for (let i = doors.length - 1; i >= 0; i--) {
    const { level: its, startM, endM } = doors[i];
    if (its !== level || !startM || !endM) continue;
    const alongX = endM.x - startM.x;
    const alongY = endM.y - startM.y;
    const x = placeM.x - startM.x;
    const y = placeM.y - startM.y;
    const share = Math.max(0, Math.min((x * alongX + y * alongY) / (alongX ** 2 + alongY ** 2), 1));
    const gapM2 = (x - share * alongX) ** 2 + (y - share * alongY) ** 2;
    if (!(gapM2 <= leastM2)) continue;
    nearest = i;
    leastM2 = gapM2;
  }
  return nearest;
}

/** A one-way state goes by the compass, since nobody can see which end of a door is its start. */
export function describeDoorState(door: Door, state: DoorState): string {
  if (state === DoorState.OPEN) return "open";
  if (state === DoorState.SHUT) return "shut";
  if (state === DoorState.CLOSED) return "locked";
  const [startM, endM] = endsOf(door);
  const turnRad = state === DoorState.FORWARD ? -Math.PI / 2 : Math.PI / 2;
  return `one way, ${compassPoint(Math.atan2(endM.y - startM.y, endM.x - startM.x) + turnRad)}`;
}
