import { Emitter } from "./emitter.js";

/** What a playhead needs to know of each run that follows it. */
export interface Track {
  readonly startS: number;
  readonly endS: number;
  readonly tickS: number;
  /** It is still being recorded. */
  readonly growing: boolean;
  /** The time up to which it can play on without waiting for the server. */
  readonly readyS: number;
}

export interface PlayheadSignals {
  /** Its time, its speed, its range or whether it plays has changed. */
  change: [];
}

const LONGEST_STEP_MS = 500; // a page that was hidden goes on where it was

/** The clock of one or more playbacks. It waits for whichever has yet to get its frames. */
export class Playhead extends Emitter<PlayheadSignals> {
  #timeS = 0;
  #speed = 1;
  #playing = false;
  #advancedMs: number | undefined;
  readonly #tracks = new Set<Track>();

  /** Of its runs, from `startS` to `endS`, which span them all. */
  get timeS(): number {
    return this.#timeS;
  }

  get speed(): number {
    return this.#speed;
  }

  get playing(): boolean {
    return this.#playing;
  }

  get startS(): number {
    return this.#least(({ startS }) => startS) ?? 0;
  }

  get endS(): number {
    return 0 - (this.#least(({ endS }) => -endS) ?? 0);
  }

  /** The shortest tick of its runs. */
  get tickS(): number {
    return this.#least(({ tickS }) => tickS) ?? 1;
  }

  get #growing(): boolean {
    return [...this.#tracks].some(({ growing }) => growing);
  }

  /** Goes to the nearest tick within its runs. */
  seek(timeS: number): void {
    if (Number.isNaN(timeS)) throw new RangeError("the time is not a number");
    this.#moveTo(Math.round(timeS / this.tickS) * this.tickS);
  }

  /** Pauses, and goes so many ticks on or back. */
  step(ticks: number): void {
    this.#playing = false;
    this.seek(this.#timeS + ticks * this.tickS);
  }

  /** At the end of runs that have ended, it starts again. */
  play(): void {
    if (this.#timeS >= this.endS && !this.#growing) this.#timeS = this.startS;
    this.#playing = true;
    this.#advancedMs = undefined;
    this.emit("change");
  }

  /** Stops at the nearest tick. */
  pause(): void {
    this.step(0);
  }

  /** So many seconds of the runs in each of the clock's. */
  setSpeed(speed: number): void {
    if (!(speed > 0 && Number.isFinite(speed))) {
      throw new RangeError(`the speed is ${speed}; need more than 0`);
    }
    this.#speed = speed;
    this.emit("change");
  }

  /** Moves on, if it plays, to a time of `requestAnimationFrame`. Twice is the same as once. */
  advance(timeMs: number): void {
    const stepMs = Math.min(timeMs - (this.#advancedMs ?? timeMs), LONGEST_STEP_MS);
    if (!this.#playing || stepMs < 0) return;
    this.#advancedMs = timeMs;
    const readyS = this.#least(({ readyS }) => readyS) ?? 0;
    const toS = Math.min(this.#timeS + (stepMs / 1000) * this.#speed, readyS, this.endS);
    if (toS >= this.endS && !this.#growing) this.#playing = false;
    if (toS > this.#timeS || !this.#playing) this.#moveTo(toS);
  }

  /** @internal Called again whenever the track's range has changed. */
  attach(track: Track): void {
    this.#tracks.add(track);
    this.#moveTo(this.#timeS);
  }

  /** @internal */
  detach(track: Track): void {
    this.#tracks.delete(track);
  }

  #moveTo(timeS: number): void {
    this.#timeS = Math.max(this.startS, Math.min(timeS, this.endS));
    this.emit("change");
  }

  #least(measure: (track: Track) => number): number | undefined {
    return this.#tracks.size > 0 ? Math.min(...[...this.#tracks].map(measure)) : undefined;
  }
}
