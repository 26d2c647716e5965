import type { ServerClock } from "./clock.js";
import { momentOf, type Source } from "./forks.js";
import type { Ask } from "./outbox.js";
import type { Playhead } from "./playhead.js";
import {
  type Bookmark,
  type DrillReport,
  type HeadCount,
  ReportForm,
  type SharedReplay,
  type WorldInfo,
} from "./protocol.js";
import type { RunId } from "./runs.js";

export interface ShareOptions {
  /** Of the run; 0 by default. */
  timeS?: number;
  /** It goes on from there, at `speed` times that of the clock. */
  playing?: boolean;
  speed?: number;
  /** The agent or avatar that all are to follow. */
  selected?: number;
}

export interface ReportOptions {
  /** For the report of that participant alone. */
  code?: string;
  /** Fills `html`: with an article for each sheet, or with a whole document. */
  html?: "sheets" | "page";
}

const FORMS = { sheets: ReportForm.SHEETS, page: ReportForm.PAGE };

/** A playhead that is nearer than this to the shared one, on the clock, is left to run. */
const IN_STEP_S = 0.3;

/** Bookmarks, shared replays, head counts and reports. */
export class Debrief {
  readonly #ask: Ask;

  /** @internal */
  constructor(ask: Ask) {
    this.#ask = ask;
  }

  /** The named ticks of a world or a run. */
  async bookmarks(source: Source): Promise<Bookmark[]> {
    const { world, run } = momentOf(source);
    return (await this.#ask({ case: "listBookmarks", value: { world, run } }, "bookmarks"))
      .bookmarks;
  }

  /** Names a tick, by default the last, and resolves to all bookmarks. An empty name removes it. */
  async setBookmark(source: Source, name: string, tick?: number | bigint): Promise<Bookmark[]> {
    const value = { ...momentOf(source, tick), name };
    return (await this.#ask({ case: "setBookmark", value }, "bookmarks")).bookmarks;
  }

  /** Shows a run to a world's watchers, as `watch.info.replay`. Call it again for each change. */
  share(world: number, run: RunId, options: ShareOptions = {}): Promise<WorldInfo> {
    const value = { ...options, world, run: BigInt(run) };
    return this.#ask({ case: "shareReplay", value }, "world");
  }

  /** Takes them back to the world. */
  stopSharing(world: number): Promise<WorldInfo> {
    return this.share(world, 0);
  }

  /** Who has reported, is out or is still inside, at a tick or else the last. */
  async countHeads(source: Source, tick?: number | bigint): Promise<HeadCount> {
    return this.#ask({ case: "countHeads", value: momentOf(source, tick) }, "headCount");
  }

  /** An instructor gets everybody's, and a participant their own while the run is shared. */
  report(run: RunId, { code, html }: ReportOptions = {}): Promise<DrillReport> {
    const value = { run: BigInt(run), code, form: html && FORMS[html] };
    return this.#ask({ case: "getReport", value }, "drillReport");
  }
}

/** Brings a playhead to where a shared replay is now. Call it for each `WorldInfo.replay`. */
export function followReplay(playhead: Playhead, replay: SharedReplay, clock: ServerClock): void {
  const { playing, speed } = replay;
  const sinceS = playing ? Math.max(clock.nowS() - replay.serverTimeS, 0) : 0;
  const timeS = replay.timeS + sinceS * speed;
  if (playhead.speed !== speed) playhead.setSpeed(speed);
  // At the end, play() would start it again.
  const plays = playing && timeS < playhead.endS;
  if (!plays) playhead.pause();
  if (!playhead.playing || Math.abs(playhead.timeS - timeS) > IN_STEP_S * speed)
    playhead.seek(timeS);
  if (plays && !playhead.playing && playhead.timeS < playhead.endS) playhead.play();
}
