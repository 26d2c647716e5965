import type { MessageInitShape } from "@bufbuild/protobuf";
import type { Client } from "./client.js";
import { Emitter } from "./emitter.js";
import { ThrongError } from "./errors.js";
import type { Outbox, RequestBody } from "./outbox.js";
import { type AnswerStudySchema, type Device, Step, type Turn } from "./protocol.js";

type Answer = MessageInitShape<typeof AnswerStudySchema>["answer"];

export interface SeatOptions {
  /** What the participant is known by. By default the server makes one. */
  code?: string;
  name?: string;
  device?: Device;
}

export interface SeatSignals {
  /** There is something new to do. `Step.OUT` is the last. */
  turn: [turn: Turn];
}

/**
 * A participant's place in a study. It outlasts a lost connection, a lost session and a restart of
 * the server. Whenever the turn's world changes, `rejoin()` and `watch()` that with the client.
 */
export class Seat extends Emitter<SeatSignals> {
  /** What the participant is to do now. */
  turn: Turn;
  readonly #outbox: Outbox;
  readonly #stops: (() => void)[];

  /** @internal */
  constructor(client: Client, outbox: Outbox, turn: Turn, options: SeatOptions) {
    super();
    const { study, code } = turn;
    this.turn = turn;
    this.#outbox = outbox;
    this.#stops = [
      client.on("turn", (next) => next.study === study && this.#take(next)),
      client.on("status", (status, cause) => {
        if (status === "closed") this.#lose(cause?.message ?? "the client is closed");
        if (status !== "connected") return;
        // After any other failure, the next connection tries again.
        this.#send({ case: "joinStudy", value: { ...options, study, code } }).catch(
          (error) => error instanceof ThrongError && this.#lose(error.message),
        );
      }),
    ];
  }

  /** Resolves to the present turn or the next one that is at any of the steps. */
  until(...steps: Step[]): Promise<Turn> {
    return new Promise((resolve, reject) => {
      const look = (turn: Turn) => {
        if (steps.includes(turn.step)) resolve(turn);
        else if (turn.step === Step.OUT) reject(new Error(turn.text));
        else return;
        stop();
      };
      const stop = this.on("turn", look);
      look(this.turn);
    });
  }

  /** The instructions have been read. */
  proceed(): Promise<void> {
    return this.#answer(undefined);
  }

  /** Answers the scale of `turn.rating`. */
  rate(rating: number): Promise<void> {
    return this.#answer({ case: "rating", value: rating });
  }

  /** A trial that is running is given up, and comes again when the same code is back. */
  async leave(): Promise<void> {
    if (this.turn.step !== Step.OUT) await this.#answer({ case: "leave", value: true });
  }

  #answer(answer: Answer): Promise<void> {
    const { study, order } = this.turn;
    return this.#send({ case: "answerStudy", value: { study, order, answer } });
  }

  #send(body: RequestBody): Promise<void> {
    return this.#outbox.request(body, "turn", (turn) => this.#take(turn));
  }

  #lose(reason: string): void {
    this.#take({ ...this.turn, step: Step.OUT, world: 0, avatar: 0, text: reason });
  }

  #take(turn: Turn): void {
    if (this.turn.step === Step.OUT) return;
    this.turn = turn;
    if (turn.step === Step.OUT) for (const stop of this.#stops) stop();
    this.emit("turn", turn);
  }
}
