import { bigChoice, choice } from "./fields.js";
import type { Absence, Mode } from "./protocol.js";
import type { RunId } from "./runs.js";

/** A world's id, or a run in the database. */
export type Source = number | { run: RunId };

export interface ForkOptions {
  /** By default the last. */
  tick?: number | bigint;
  /** By default the parent's, or real time for a stored run. */
  mode?: Mode;
  /** By default as the parent is; a rewind and the fork of a stored run start paused. */
  paused?: boolean;
  /** What becomes of the avatars that nobody comes along with. */
  absence?: Absence;
}

export interface RewindOptions extends ForkOptions {
  /** Pauses the parent, where by default it ends. */
  keepParent?: boolean;
}

/** The fields by which a request names a source, and one of its ticks or else the last. */
export function momentOf(source: Source, tick?: number | bigint) {
  const isWhole = typeof tick !== "number" || Number.isInteger(tick);
  if (!isWhole || (tick ?? 0) < 0)
    throw new RangeError(`the tick is ${tick}; need 0, 1, 2 or so on`);
  const at = bigChoice("tick", tick);
  return typeof source === "number" ? { world: source, at } : { run: BigInt(source.run), at };
}

export function forkRequest(source: Source, options: RewindOptions, rewind: boolean) {
  const { tick, paused, mode, absence, keepParent } = options;
  const start = choice("paused", paused);
  const value = { ...momentOf(source, tick), start, mode, absence, rewind, keepParent };
  return { case: "fork", value } as const;
}
