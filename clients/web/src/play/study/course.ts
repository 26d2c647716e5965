// A participant's way through a study. It follows the server's turns, and takes the play from one
// world into the next.

import {
  ConnectionError,
  type Device,
  ErrorCode,
  type RatingScale,
  type Seat,
  Step,
  ThrongError,
  type Turn,
} from "throng";
import { recallInTab, rememberInTab } from "../../state/preferences.js";
import type { Play, Stage, Who } from "../play.js";

/** A new question takes no answer for so long, so that no double click answers two. */
const DEAF_MS = 500;

export const stepsOf = ({ least, most }: RatingScale) =>
  Array.from({ length: most - least + 1 }, (_, i) => least + i);

/** The connection or the world is gone, and the next of either brings another turn. */
const isPassing = (error: unknown) =>
  error instanceof ConnectionError ||
  (error instanceof ThrongError &&
    [ErrorCode.NOT_FOUND, ErrorCode.WRONG_PHASE].includes(error.code));

export class Course {
  readonly study: number;
  /** On the scale, before it is sent. */
  rating: number | undefined;
  /** Of a text that is too long for a headset's panel. */
  page = 0;
  readonly #play: Play;
  readonly #changed: () => void;
  readonly #key: string;
  #seat: Seat | undefined;
  #hasOpened = false;
  #isFollowing = false;
  #isAnswering = false;
  #isClosed = false;
  #question = "";
  #askedMs = 0;

  constructor(play: Play, study: number, changed: () => void) {
    this.study = study;
    this.#play = play;
    this.#changed = changed;
    this.#key = `study ${study}`;
  }

  get turn(): Turn | undefined {
    return this.#seat?.turn;
  }

  get step(): Step {
    return this.turn?.step ?? Step.UNSPECIFIED;
  }

  get stage(): Stage {
    if (!this.#seat) return this.#hasOpened ? "naming" : "opening";
    if (this.step === Step.OUT) return "out";
    return this.#play.body ? "playing" : "opening";
  }

  /** There is a page to read, which needs the pointer. */
  get hasPage(): boolean {
    return [Step.READING, Step.RATING, Step.FINISHED].includes(this.step);
  }

  get mayProceed(): boolean {
    const isAnswered = this.step === Step.READING || this.rating !== undefined;
    return isAnswered && !this.#isAnswering && performance.now() - this.#askedMs >= DEAF_MS;
  }

  /** As "Trial 2 of 7". */
  get title(): string {
    const { order, trials, practice } = this.turn ?? {};
    if (this.step === Step.FINISHED) return "Finished";
    return order ? `Trial ${order} of ${trials}${practice ? " · practice" : ""}` : "";
  }

  /** Goes on as whoever this tab was before a reload. */
  async open(): Promise<void> {
    const who = recallInTab<Who>(this.#key);
    if (who) await this.#play.join(who);
    this.#hasOpened = true;
    this.#changed();
  }

  async join(who: Who, device: Device): Promise<void> {
    const seat = await this.#play.client.studies.join(this.study, { ...who, device });
    if (this.#isClosed) return seat.leave();
    this.#seat = seat;
    rememberInTab(this.#key, { ...who, code: seat.turn.code });
    seat.on("turn", () => this.#notice());
    this.#notice();
  }

  choose(rating: number): void {
    this.rating = rating;
    this.#changed();
  }

  /** Ends the reading, or sends the rating. */
  proceed(): void {
    const seat = this.#seat;
    if (!seat || !this.mayProceed) return;
    this.#isAnswering = true;
    const answer = this.rating === undefined ? seat.proceed() : seat.rate(this.rating);
    const finish = () => {
      this.#isAnswering = false;
      this.#changed();
    };
    this.#play.attempt(answer.finally(finish));
  }

  close(): void {
    this.#isClosed = true;
    rememberInTab(this.#key, undefined);
    this.#seat?.leave().catch(() => {}); // it fails only where the place is lost already
  }

  #notice(): void {
    const question = `${this.step} ${this.turn?.order}`;
    if (question !== this.#question) {
      this.#question = question;
      this.#askedMs = performance.now();
      this.rating = undefined;
      this.page = 0;
    }
    if (this.step === Step.OUT) rememberInTab(this.#key, undefined);
    void this.#follow();
    this.#changed();
  }

  /** One world at a time, and then whichever has become the latest. */
  async #follow(): Promise<void> {
    const play = this.#play;
    const { turn } = this;
    if (!turn?.world || this.#isFollowing || this.#isClosed) return;
    // A server that has restarted gives the same ids again.
    if (turn.world === play.world && play.watch?.closed === false) return;
    this.#isFollowing = true;
    try {
      await play.moveTo(turn.world, turn.facing.value);
    } catch (error) {
      if (!isPassing(error)) play.fail("failed", error);
    }
    this.#isFollowing = false;
    if (turn !== this.turn) await this.#follow();
  }
}
