// Getting about other than on foot: the sticks, and for bare hands a pinch that is held.

import type { Body } from "throng";
import type { Play } from "../play/play.js";
import { RUN_MPS, WALK_MPS } from "../play/stature.js";
import type { Comfort } from "./comfort.js";
import { BUTTON, type Hand } from "./input/hand.js";
import type { Tracker } from "./input/tracker.js";
import type { Stance } from "./stance.js";
import type { Teleporter } from "./teleporter.js";

const DEAD = 0.15; // of a stick's way out, as are the next two
const FLICKED = 0.7;
const CENTRED = 0.3;
const HOLD_S = 0.25; // a shorter pinch is a click

interface Parts {
  play: Play;
  tracker: Tracker;
  stance: Stance;
  comfort: Comfort;
  teleporter: Teleporter;
}

export class Locomotion {
  /** The hand whose trigger or pinch is held, and has done nothing else. */
  holder: Hand | undefined;
  readonly #parts: Parts;
  #thrower: Hand | undefined;
  #throwsByStick = false;
  #flicked = false;
  #heldS = 0;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** The hand that aims a teleport. */
  get thrower(): Hand | undefined {
    return this.#thrower;
  }

  /** -1, 0 or 1: a turn to the left, once for each flick of the stick. */
  flick(): number {
    const { left, right } = this.#parts.tracker;
    const { x, y } = (right.hasStick ? right : left).stick;
    const flicks = !this.#flicked && !this.#thrower && Math.abs(x) > Math.max(FLICKED, Math.abs(y));
    this.#flicked = flicks || ((this.#flicked || !!this.#thrower) && Math.abs(x) > CENTRED);
    return flicks ? -Math.sign(x) : 0;
  }

  /** Before the body advances. */
  steer(body: Body): void {
    const { play, tracker, stance, comfort } = this.#parts;
    const { left, right } = tracker;
    body.wishMps.x = body.wishMps.y = 0;
    if (!this.holder?.selecting || !this.holder.aims) this.holder = undefined;
    this.#heldS = this.holder ? this.#heldS + tracker.stepS : 0;
    const flick = this.flick();
    // These would part the plan from a real room that matches it.
    if (stance.anchored) {
      this.#thrower = undefined;
      return;
    }
    if (flick) stance.turn(flick * comfort.turnRad);
    const { rules } = play;
    const holder = this.#heldS >= HOLD_S ? this.holder : undefined;
    const hasBoth = left.hasStick && right.hasStick;
    const only = right.hasStick ? right : left;
    if (rules?.teleport && play.isLive)
      this.#throw(body, holder, hasBoth && !rules.stick && left.stick.y > FLICKED ? left : only);
    else this.#thrower = undefined;
    if (!rules?.stick) return;
    let ahead = hasBoth ? left.stick.y : rules.teleport ? 0 : only.stick.y;
    const aside = hasBoth ? -left.stick.x : 0;
    if (holder && !rules.teleport) ahead = 1;
    const pushed = Math.sqrt(ahead * ahead + aside * aside);
    if (pushed < DEAD) return;
    const runs = left.holds(BUTTON.stick) || right.holds(BUTTON.stick);
    const scale =
      ((runs ? RUN_MPS : WALK_MPS) * Math.min((pushed - DEAD) / (1 - DEAD), 1)) / pushed;
    const cos = Math.cos(stance.room.headingRad);
    const sin = Math.sin(stance.room.headingRad);
    body.wishMps.x = scale * (ahead * cos - aside * sin);
    body.wishMps.y = scale * (ahead * sin + aside * cos);
  }

  /** Lets go of everything, and goes nowhere. */
  stop(body: Body | undefined): void {
    this.holder = this.#thrower = undefined;
    if (body) body.wishMps.x = body.wishMps.y = 0;
  }

  #throw(body: Body, holder: Hand | undefined, pusher: Hand): void {
    const { play, teleporter } = this.#parts;
    const thrower = this.#thrower;
    if (!thrower) {
      this.#throwsByStick = pusher.stick.y > FLICKED;
      this.#thrower = this.#throwsByStick ? pusher : holder;
      return;
    }
    const { x, y } = thrower.stick;
    const isHeld = this.#throwsByStick ? x * x + y * y > CENTRED * CENTRED : thrower.selecting;
    if (isHeld && thrower.aims) return;
    this.#thrower = undefined;
    // A hand that is lost from sight has not let go.
    const isMeant = thrower.aims && (this.#throwsByStick || thrower.released);
    // Where the arc is red, the refusal says why.
    if (isMeant && teleporter.object.visible) play.attempt(body.teleport({ ...teleporter.place }));
  }
}
