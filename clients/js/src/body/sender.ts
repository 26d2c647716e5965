// Sends a predicted body's place once a tick, timed on the server's clock to arrive midway between
// two ticks. Jitter then seldom gives one tick two inputs and the next none, which others would see.
import type { Avatar } from "../avatar.js";
import type { ServerClock } from "../clock.js";
import { Mode, type Point } from "../protocol.js";
import type { Watch } from "../watch.js";
import { copy, point } from "./points.js";
import type { Trail } from "./trail.js";
import type { Walker } from "./walker.js";

const MOVED_M = 1e-4;
const TURNED_RAD = 0.01;
const PICTURE_WAIT_S = 0.008; // on average, from an input's time to the picture that sends it

export class Sender {
  /** The time of this picture and of the one before, on the local clock. */
  nowS = Number.NaN;
  beforeS = Number.NaN;
  /** Where the body was then. */
  readonly beforeM = point();
  facingRad: number | undefined;
  readonly #clock: ServerClock;
  readonly #trail: Trail;
  readonly #walker: Walker;
  readonly #placeM = point();
  readonly #sentM: Point = point();
  readonly #carriedMps = point();
  #sentRad: number | undefined;
  #dueS = Number.NEGATIVE_INFINITY;

  constructor(clock: ServerClock, trail: Trail, walker: Walker) {
    this.#clock = clock;
    this.#trail = trail;
    this.#walker = walker;
  }

  sendIfDue(avatar: Avatar, watch: Watch, mayWalk: boolean): void {
    if (this.nowS < this.#dueS - 1e-6) return;
    const { nowS, beforeS, beforeM, facingRad } = this;
    const { atM } = this.#walker;
    const tickS = 1 / (watch.scene.tickRateHz * watch.speed);
    // The place at the very time, so that steps are even whatever the rate of the pictures.
    const isLate = nowS - this.#dueS >= tickS || this.#trail.isEmpty || !(nowS > beforeS);
    const back = isLate ? 0 : Math.max(0, Math.min((nowS - this.#dueS) / (nowS - beforeS), 1));
    const placeM = this.#placeM;
    placeM.x = atM.x + (beforeM.x - atM.x) * back;
    placeM.y = atM.y + (beforeM.y - atM.y) * back;
    this.#schedule(watch, tickS);
    const hasMoved = Math.hypot(placeM.x - this.#sentM.x, placeM.y - this.#sentM.y) > MOVED_M;
    const hasTurned =
      facingRad !== this.#sentRad &&
      !(Math.abs(Number(facingRad) - Number(this.#sentRad)) < TURNED_RAD);
    if (hasMoved || hasTurned || this.#trail.isEmpty) this.#send(avatar, mayWalk);
  }

  #send(avatar: Avatar, mayWalk: boolean): void {
    const { tickRateHz } = avatar.scene;
    const placeM = copy(this.#sentM, this.#placeM);
    const number = avatar.inputSent + 1;
    // The server adds the movement of the escalator that the tick begins on.
    const { x, y } = this.#carriedMps;
    const targetM = { x: placeM.x - x / tickRateHz, y: placeM.y - y / tickRateHz };
    if (mayWalk) avatar.moveTo(targetM, this.facingRad);
    else avatar.stop(this.facingRad);
    this.#sentRad = this.facingRad;
    copy(this.#carriedMps, this.#walker.carriedMps);
    this.#trail.add(Math.max(number, avatar.inputSent), placeM, this.nowS);
  }

  #schedule({ crowd, info }: Watch, tickS: number): void {
    if (info.mode === Mode.LOCKSTEP) {
      this.#dueS = this.nowS + tickS;
      return;
    }
    const { offsetS, usualRoundTripS } = this.#clock;
    const phaseS = crowd.serverTimeS + tickS / 2 - offsetS - usualRoundTripS / 2 - PICTURE_WAIT_S;
    this.#dueS = phaseS + (Math.floor((this.nowS - phaseS) / tickS + 1e-3) + 1) * tickS;
  }
}
