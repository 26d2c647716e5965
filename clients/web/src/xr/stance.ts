// Keeps the tracked room and the predicted body together. Usually the room goes along with the
// body. One that is anchored stays where it is on the plan, and the body has to be walked.

import type { Alignment, Body } from "throng";
import type { Play } from "../play/play.js";
import { EYES_M } from "../play/stature.js";
import { recall, remember } from "../state/preferences.js";
import type { Comfort } from "./comfort.js";
import type { Head } from "./input/head.js";
import { Room } from "./room.js";

export class Stance {
  readonly room = new Room();
  /** The device has moved its origin since the last picture. */
  recentred = false;
  readonly #play: Play;
  readonly #head: Head;
  readonly #comfort: Comfort;
  readonly #key: string;
  #anchored = false;
  #begun = false;
  #turns: number;
  #seated = false;
  #resets: (XRRigidTransform | undefined)[] = [];

  /** An anchor is remembered under `name`, which stands for the plan and the kind of origin. */
  constructor(play: Play, head: Head, comfort: Comfort, name: string) {
    this.#play = play;
    this.#head = head;
    this.#comfort = comfort;
    this.#key = `room ${name}`;
    this.#turns = play.facing.turns;
    const kept = alignmentIn(recall(this.#key));
    if (kept && play.rules?.walking) this.room.align(kept);
    this.#anchored = kept !== undefined && play.rules?.walking === true;
  }

  get anchored(): boolean {
    return this.#anchored;
  }

  /** For the reference space's reset event. It counts from the next pose on. */
  noteReset(origin: XRRigidTransform | undefined): void {
    this.#resets.push(origin);
  }

  /** Takes in a new pose of the head. */
  see(body: Body): void {
    const { room } = this;
    const head = this.#head;
    this.recentred = this.#resets.length > 0;
    if (this.recentred) this.#reset();
    room.see(head);
    if (!this.#begun && !this.#anchored) {
      room.face(body.facingRad ?? this.#play.facing.headingRad);
      room.put(body.headM);
    }
    this.#begun = true;
    if (this.#comfort.seated === this.#seated) return;
    this.#seated = this.#comfort.seated;
    room.zM = this.#seated ? Math.max(EYES_M - head.position.y, 0) : 0;
  }

  /** Before the body advances. */
  lead(body: Body): void {
    const { headM, headingRad } = this.room;
    body.track(headM.x - body.headM.x, headM.y - body.headM.y);
    body.facingRad = headingRad;
  }

  /** After it has. */
  follow(body: Body): void {
    const play = this.#play;
    // A new team may not walk, and could then not move at all.
    if (this.#anchored && !play.rules?.walking) this.#anchored = false;
    if (this.#anchored && play.avatar?.riding) this.#anchored = false;
    if (this.#anchored) return;
    if (body.carriedRad !== 0) this.room.face(this.room.headingRad + body.carriedRad);
    this.room.put(body.headM);
    // A new start place is turned to in the dark. In the light it would be a jump.
    if (play.facing.turns === this.#turns || body.correctionM > 0) return;
    this.#turns = play.facing.turns;
    if (body.fade > 0.5) this.room.face(play.facing.headingRad);
  }

  /** Whatever has been walked meanwhile, as round a replay, is not walked by the body. */
  resume(body: Body): void {
    if (!this.#anchored) this.room.put(body.headM);
  }

  turn(leftRad: number): void {
    this.room.face(this.room.headingRad + leftRad);
    this.#keep();
  }

  /** Moves the participant on the plan, as they see it. */
  nudge(aheadM: number, leftM: number): void {
    const { headM, headingRad } = this.room;
    const [cos, sin] = [Math.cos(headingRad), Math.sin(headingRad)];
    this.room.put({
      x: headM.x + aheadM * cos - leftM * sin,
      y: headM.y + aheadM * sin + leftM * cos,
    });
    this.#keep();
  }

  /** The participant stands on the real place of their avatar, and faces a known way. */
  anchor(body: Body, headingRad: number): void {
    this.room.face(headingRad);
    this.room.put(body.positionM);
    this.#anchored = true;
    this.#keep();
  }

  release(body: Body): void {
    this.#anchored = false;
    remember(this.#key, "");
    body.recentre();
  }

  #reset(): void {
    const origins = this.#resets.splice(0);
    const areKnown = origins.every((origin) => origin !== undefined);
    // Before the first pose there is no last place of the head to go by.
    if (!areKnown && !this.#begun) return;
    for (const origin of areKnown ? origins : [undefined]) this.room.reset(this.#head, origin);
    this.#keep();
  }

  #keep(): void {
    const { xM, yM, yawRad } = this.room;
    if (this.#anchored) remember(this.#key, [xM, yM, yawRad].join(" "));
  }
}

function alignmentIn(text = ""): Alignment | undefined {
  const [xM, yM, yawRad] = text.split(" ").map(Number);
  return Number.isFinite(xM + yM + yawRad) ? { xM, yM, yawRad } : undefined;
}
