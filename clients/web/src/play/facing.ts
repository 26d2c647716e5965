import type { Body } from "throng";
import type { Play } from "./play.js";

const BEARINGS = 24;
const OPEN_M = 15;

/** The way that a participant is made to look, as at each start place. From there they turn freely. */
export class Facing {
  headingRad = 0;
  /** It rises whenever the view is to turn to `headingRad`. */
  turns = 0;
  readonly #changed: () => void;

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  turnTo(headingRad: number): void {
    this.headingRad = headingRad;
    this.turns++;
    this.#changed();
  }

  /** A passenger faces the way that the vehicle goes. */
  faceTheRoom({ watch, avatar, body }: Play): void {
    const crowd = watch?.crowd;
    const vehicle = crowd?.indexOf(avatar?.riding ?? 0) ?? -1;
    if (crowd && vehicle >= 0) this.turnTo(crowd.facingRad[vehicle]);
    else if (body) this.turnTo(openestRad(body));
  }
}

/** The direction with the most room, so that nobody starts with their nose to a wall. */
function openestRad(body: Body): number {
  const bearingsRad = Array.from({ length: BEARINGS }, (_, i) => (2 * Math.PI * i) / BEARINGS);
  const roomsM = bearingsRad.map((bearingRad) => body.roomM(bearingRad, OPEN_M));
  const openness = roomsM.map(
    (roomM, i) => 2 * roomM + roomsM[(i + 1) % BEARINGS] + roomsM[(i + BEARINGS - 1) % BEARINGS],
  );
  return bearingsRad[openness.indexOf(Math.max(...openness))];
}
