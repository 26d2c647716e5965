// The server's refusals that the page acts on.
import { ErrorCode, ThrongError } from "throng";

const has = (code: ErrorCode) => (error: unknown) =>
  error instanceof ThrongError && error.code === code;

/** The name is taken, or somebody else has saved meanwhile. */
export const isConflict = has(ErrorCode.CONFLICT);

export const isNotFound = has(ErrorCode.NOT_FOUND);
