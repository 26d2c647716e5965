import { type Aimed, landingFor, NOTHING } from "./bearings.js";
import { type Deed, deedsAt } from "./deeds.js";
import type { Play } from "./play.js";

/** What a participant can do in a world that runs, by a key, a finger or a hand. */
export class Actions {
  aimed: Aimed = NOTHING;
  /** Those that are at hand, the likeliest first. */
  deeds: Deed[] = [];
  readonly #play: Play;
  readonly #changed: () => void;

  constructor(play: Play, changed: () => void) {
    this.#play = play;
    this.#changed = changed;
  }

  /** In a study, a button that says "Get out!" would be an instruction of its own. */
  get offersWarning(): boolean {
    return !this.#play.course || this.#play.watch?.scene.drill !== undefined;
  }

  aim(aimed: Aimed): void {
    this.aimed = aimed;
    this.findDeeds();
  }

  findDeeds(): void {
    const before = this.deeds;
    this.deeds = deedsAt(this.#play);
    const isSame =
      this.deeds.length === before.length &&
      this.deeds.every(({ label }, i) => label === before[i].label);
    if (!isSame) this.#changed();
  }

  wave(): void {
    this.#talker?.wave();
  }

  tellToLeave(): void {
    this.#talker?.tellToLeave();
  }

  /** Answers the question with what is aimed at. */
  point(): void {
    this.#talker?.point();
  }

  refuse(): void {
    this.#talker?.voice.answer(false);
  }

  /** To what is aimed at, or as far towards it as a teleport goes. */
  teleport(): void {
    const { body, watch, isLive } = this.#play;
    const { place } = this.aimed;
    if (!body || !watch || !place || !isLive || body.isTeleporting) return;
    this.#play.attempt(body.teleport(landingFor(body, watch.scene, place)));
  }

  get #talker() {
    return this.#play.isLive ? this.#play.talker : undefined;
  }
}
