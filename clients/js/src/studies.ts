import type { Client } from "./client.js";
import type { Ask, Outbox } from "./outbox.js";
import { Direction, type Study, type StudyList, type TrialResult } from "./protocol.js";
import { Seat, type SeatOptions } from "./seat.js";

export type StudySource = { yaml: string } | { bundled: string };

export interface ResultOptions {
  /** Every attempt, and not only the last at each trial. */
  attempts?: boolean;
}

/** Studies with people. `join()` is for participants, and all else for their experimenter. */
export class Studies {
  readonly #client: Client;
  readonly #outbox: Outbox;
  readonly #ask: Ask;

  /** @internal */
  constructor(client: Client, outbox: Outbox) {
    this.#client = client;
    this.#outbox = outbox;
    this.#ask = outbox.ask;
  }

  /** Takes a place, or goes on from where the code left off. */
  join(study: number, options: SeatOptions = {}): Promise<Seat> {
    const body = { case: "joinStudy", value: { ...options, study } } as const;
    const sit = (turn: Seat["turn"]) => new Seat(this.#client, this.#outbox, turn, options);
    return this.#outbox.request(body, "turn", sit);
  }

  /** Those that were started, and the bundled ones. */
  list(): Promise<StudyList> {
    return this.#ask({ case: "listStudies", value: {} }, "studies");
  }

  /** Rejects with the line that is at fault, and keeps nothing. */
  check(source: StudySource): Promise<Study> {
    return this.#ask({ case: "startStudy", value: { ...source, checkOnly: true } }, "study");
  }

  /** Checks it whole, and opens it to participants. */
  start(source: StudySource): Promise<Study> {
    return this.#ask({ case: "startStudy", value: source }, "study");
  }

  /** Who has come, and how far each has got. */
  get(study: number): Promise<Study> {
    return this.#ask({ case: "getStudy", value: { study } }, "study");
  }

  /** Has a participant's group do a trial again: by default the one that runs, or else the last. */
  redo(study: number, code: string, order?: number): Promise<Study> {
    return this.#direct(study, code, Direction.REDO, order);
  }

  /** By default the present or next trial. */
  skip(study: number, code: string, order?: number): Promise<Study> {
    return this.#direct(study, code, Direction.SKIP, order);
  }

  /** Begins a group's next trial with whoever is there, wherever they stand. */
  begin(study: number, code: string): Promise<Study> {
    return this.#direct(study, code, Direction.BEGIN);
  }

  /** One row for each participant and trial. */
  async results(study: number, options: ResultOptions = {}): Promise<TrialResult[]> {
    const value = { ...options, study };
    return (await this.#ask({ case: "getStudyResults", value }, "studyResults")).rows;
  }

  /** The same, as the text of a file. */
  async csv(study: number, options: ResultOptions = {}): Promise<string> {
    const value = { ...options, study, csv: true };
    return (await this.#ask({ case: "getStudyResults", value }, "studyResults")).csv;
  }

  #direct(study: number, code: string, direction: Direction, order?: number): Promise<Study> {
    return this.#ask({ case: "directStudy", value: { study, code, direction, order } }, "study");
  }
}
