import { Denial, type ErrorCode, type Point } from "./protocol.js";

interface Refusal {
  code: ErrorCode;
  message: string;
  line?: number;
  column?: number;
  placeM?: Point;
  level?: string;
  denial?: Denial;
  retryAfterS?: number;
}

/** A refusal, with the server's code and sentence. */
export class ThrongError extends Error {
  override name = "ThrongError";
  readonly code: ErrorCode;
  /** The line and the column of the scenario that is at fault, or 0. */
  readonly line: number;
  readonly column: number;
  /** The place on the plan that is at fault, if there is one, and the name of its level. */
  readonly placeM: Point | undefined;
  readonly level: string;
  /** Why we were not let in, or why the session was ended. */
  readonly denial: Denial;
  /** With `Denial.TOO_MANY_TRIES`, how long it is until the next. */
  readonly retryAfterS: number;

  constructor(refusal: Refusal) {
    super(refusal.message);
    this.code = refusal.code;
    this.line = refusal.line ?? 0;
    this.column = refusal.column ?? 0;
    this.placeM = refusal.placeM && { x: refusal.placeM.x, y: refusal.placeM.y };
    this.level = refusal.level ?? "";
    this.denial = refusal.denial ?? Denial.UNSPECIFIED;
    this.retryAfterS = refusal.retryAfterS ?? 0;
  }
}

/** The server cannot be reached, or the session has ended. A request may or may not have applied. */
export class ConnectionError extends Error {
  override name = "ConnectionError";
}
