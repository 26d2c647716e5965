// What hands do in the world: wave, point the way, open doors and press call points.
import { type Object3D, Ray, Vector3 } from "three";
import type { Deed } from "../play/deeds.js";
import type { Play } from "../play/play.js";
import type { PlayScene } from "../play/scene.js";
import { CALL_POINT_HEIGHT_M } from "../space/building/drill.js";
import { FINGER_TIPS } from "./input/fingers.js";
import { BUTTON, type Hand } from "./input/hand.js";
import type { Tracker } from "./input/tracker.js";
import { WaveSense } from "./input/wave.js";

const AIM_S = 0.15; // picking is too costly for every picture
const POINT_MS = 2000; // for which others see the finger of somebody who has answered
const DWELL_S = 1; // a finger that points so long at one place has answered
const DWELL_RAD = 0.12;
const TOUCH_M = 0.16;
const PRESS_AIM_M = 0.3;

export class Handwork {
  /** The hand that was last used. Its ray shows where an answer would send somebody. */
  leading: Hand;
  readonly #play: Play;
  readonly #scene: PlayScene;
  readonly #tracker: Tracker;
  readonly #rig: Object3D;
  readonly #senses = [new WaveSense(), new WaveSense()];
  readonly #callPointsM: Vector3[];
  readonly #ray = new Ray();
  readonly #atM = new Vector3();
  readonly #dwelt = new Vector3();
  #dwellS = 0;
  #unaimedS = 0;
  #touches = false;

  constructor(play: Play, scene: PlayScene, tracker: Tracker, rig: Object3D) {
    this.#play = play;
    this.#scene = scene;
    this.#tracker = tracker;
    this.#rig = rig;
    this.leading = tracker.right;
    this.#callPointsM = (scene.show.scene.drill?.callPoints ?? []).flatMap(({ level, atM }) => {
      const floorM = atM && scene.space.stack.toScene(level, atM);
      return floorM ? floorM.setY(floorM.y + CALL_POINT_HEIGHT_M) : [];
    });
  }

  advance(): void {
    const tracker = this.#tracker;
    let touches = false;
    for (let i = 0; i < tracker.hands.length; i++) {
      const hand = tracker.hands[i];
      if (
        hand.selected ||
        (hand.pointing && !this.leading.pointing) ||
        (hand.aims && !this.leading.aims)
      )
        this.leading = hand;
      if (this.#senses[i].feel(hand, tracker.head, tracker)) this.wave();
      if (hand.presses(BUTTON.lower) && hand.side > 0) this.#run(hand, this.#play.actions.deeds[0]);
      if (hand.presses(BUTTON.lower) && hand.side < 0) this.tellToLeave();
      if (!this.#isAtCallPoint(hand)) continue;
      if (!this.#touches) this.#run(hand, this.#deed("alarm"));
      touches = true;
    }
    this.#touches = touches;
    if (this.#play.voice?.question) this.#offerAnswer();
    else this.#dwellS = 0;
  }

  /** For a trigger or a pinch. False if there was nothing to do with it. */
  select(hand: Hand): boolean {
    const play = this.#play;
    if (!play.isLive) return false;
    this.#aimBy(hand);
    if (play.voice?.question) {
      this.#answer(hand);
      return true;
    }
    const ray = this.#ray;
    const isAtCallPoint = this.#callPointsM.some((atM) => ray.distanceToPoint(atM) < PRESS_AIM_M);
    const alarm = isAtCallPoint ? this.#deed("alarm") : undefined;
    return this.#run(
      hand,
      alarm ?? (play.actions.aimed.door >= 0 ? this.#deed("door") : undefined),
    );
  }

  /** These two are for whom the head is turned to. */
  wave(): void {
    this.#aimByHead();
    this.#play.actions.wave();
  }

  tellToLeave(): void {
    this.#aimByHead();
    this.#play.actions.tellToLeave();
  }

  #offerAnswer(): void {
    const hand = this.leading;
    const { stepS } = this.#tracker;
    if (!hand.aims) return;
    this.#unaimedS += stepS;
    if (this.#unaimedS >= AIM_S) this.#aimBy(hand);
    const isSteady =
      hand.isBare && hand.pointing && hand.ray.direction.angleTo(this.#dwelt) < DWELL_RAD;
    if (!isSteady) this.#dwelt.copy(hand.ray.direction);
    const before = this.#dwellS;
    this.#dwellS = isSteady ? before + stepS : 0;
    if (before < DWELL_S && this.#dwellS >= DWELL_S) this.#answer(hand);
  }

  #answer(hand: Hand): void {
    hand.pointsUntilMs = this.#tracker.timeMs + POINT_MS;
    hand.buzz();
    this.#play.actions.point();
  }

  #isAtCallPoint(hand: Hand): boolean {
    if (!hand.tracked) return false;
    const atM = this.#atM.copy(hand.jointsM[FINGER_TIPS[1]]).applyMatrix4(this.#rig.matrixWorld);
    for (let i = 0; i < this.#callPointsM.length; i++) {
      if (atM.distanceToSquared(this.#callPointsM[i]) < TOUCH_M * TOUCH_M) return true;
    }
    return false;
  }

  #deed(id: Deed["id"]): Deed | undefined {
    return this.#play.actions.deeds.find((deed) => deed.id === id);
  }

  #run(hand: Hand, deed: Deed | undefined): boolean {
    deed?.run();
    if (deed) hand.buzz();
    return deed !== undefined;
  }

  #aimBy({ ray }: Hand): void {
    this.#unaimedS = 0;
    this.#scene.aim(this.#ray.copy(ray).applyMatrix4(this.#rig.matrixWorld));
  }

  #aimByHead(): void {
    const { position, orientation } = this.#tracker.head;
    this.#ray.origin.copy(position);
    this.#ray.direction.set(0, 0, -1).applyQuaternion(orientation);
    this.#scene.aim(this.#ray.applyMatrix4(this.#rig.matrixWorld));
  }
}
