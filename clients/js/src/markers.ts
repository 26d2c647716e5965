import type { Ask } from "./outbox.js";
import type { Marker } from "./protocol.js";
import type { RunId } from "./runs.js";

/**
 * A world's id, or wherever a study's participant is now. Without a code that is the session's
 * own, or else the only one who is there.
 */
export type MarkerPlace = number | { study: number; code?: string };

export type MarkerSource = { run: RunId } | { study: number };

/** Timed labels in a run's log, to line it up with an eye tracker, an EEG or a camera. */
export class Markers {
  readonly #ask: Ask;

  /** @internal */
  constructor(ask: Ask) {
    this.#ask = ask;
  }

  /** `clientTimeS` is on any clock, by default that of poses. The marker has the server's too. */
  set(place: MarkerPlace, label: string, clientTimeS = performance.now() / 1000): Promise<Marker> {
    const where = typeof place === "number" ? { world: place } : place;
    return this.#ask({ case: "setMarker", value: { ...where, label, clientTimeS } }, "marker");
  }

  /** In the order in which they were set. */
  async list(source: MarkerSource): Promise<Marker[]> {
    return (await this.#list(source, false)).markers;
  }

  /** The same, as the text of a file. */
  async csv(source: MarkerSource): Promise<string> {
    return (await this.#list(source, true)).csv;
  }

  #list(source: MarkerSource, csv: boolean) {
    const of = "run" in source ? { run: BigInt(source.run) } : source;
    return this.#ask({ case: "listMarkers", value: { ...of, csv } }, "markers");
  }
}
