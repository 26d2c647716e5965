import type { MessageInitShape } from "@bufbuild/protobuf";
import { bigChoice } from "./fields.js";
import type { Ask } from "./outbox.js";
import { Playback } from "./playback.js";
import type { Playhead } from "./playhead.js";
import {
  type AgentReport,
  Encoding,
  type Event,
  type EventKind,
  type ReadEventsSchema,
  type RecordedRun,
  type RunEvents,
  type RunFrames,
  type RunList,
  type RunPoses,
  type RunSurvey,
  Table,
} from "./protocol.js";
import type { SignalOptions } from "./signals.js";
import { type DownloadLink, linkTo } from "./transfers.js";

export type RunId = number | bigint;

export interface RunQuery {
  /** The newest so many. */
  limit?: number;
  /** Only those before this run, for the next page. */
  beforeRun?: RunId;
  /** A part of the name. */
  name?: string;
}

/** Both ends are in it, and it is cut to the ticks that the run has. */
export interface TickRange {
  firstTick?: number;
  lastTick?: number;
}

export interface FrameQuery extends SignalOptions {
  firstTick: number;
  count?: number;
  everyTicks?: number;
  /** Packed unless it says otherwise. */
  encoding?: Encoding;
}

export interface EventQuery extends TickRange {
  /** By default all. */
  kinds?: EventKind[];
  /** Of the event, or the destination of its message. */
  agent?: number;
  newestFirst?: boolean;
  /** Without one, all that there are. */
  limit?: number;
  signal?: AbortSignal;
}

export interface VerifyOptions {
  /** Called after each part, about once a second. */
  onProgress?: (throughTick: number) => void;
  signal?: AbortSignal;
}

export interface Verdict {
  /** A sentence that names the first tick that differs from the record, or empty for none. */
  difference: string;
  throughTick: number;
  /** Those that could not be checked, because their commands were lost. */
  skippedTicks: number;
}

export type TableName =
  "trajectories" | "events" | "messages" | "history" | "scenario" | "poses" | "participants";

export type TrackFormatName = "csv" | "petrack" | "jupedsim";

/** For trajectories. */
export interface WriteOptions {
  /** "csv" by default. */
  format?: TrackFormatName;
  /** The only one to write. JuPedSim's format needs one where there are several. */
  level?: string;
}

const EVENTS_AT_ONCE = 4096;

const TABLES: Record<TableName, Table> = {
  trajectories: Table.TRAJECTORIES,
  events: Table.EVENTS,
  messages: Table.MESSAGES,
  history: Table.HISTORY,
  scenario: Table.SCENARIO,
  poses: Table.POSES,
  participants: Table.PARTICIPANTS,
};

/** The runs in a server's database. */
export class Runs {
  readonly #ask: Ask;
  readonly #serverUrl: string;

  /** @internal */
  constructor(ask: Ask, serverUrl: string) {
    this.#ask = ask;
    this.#serverUrl = serverUrl;
  }

  /** The newest that pass, oldest first, and how many there are with that name. */
  list({ limit, beforeRun = 0, name }: RunQuery = {}): Promise<RunList> {
    const value = { limit, beforeRun: BigInt(beforeRun), name };
    return this.#ask({ case: "listRuns", value }, "runs");
  }

  /** Its scene, the text of its scenario, and a survey of the whole. */
  open(run: RunId): Promise<RecordedRun> {
    return this.#ask({ case: "openRun", value: { run: BigInt(run) } }, "recorded");
  }

  /** Opens it for playing. Runs that are given one playhead keep time together. */
  async play(run: RunId, playhead?: Playhead, { signals }: SignalOptions = {}): Promise<Playback> {
    return new Playback(this, await this.open(run), playhead, signals);
  }

  /**
   * Its `info`, `history` and `gaps`, and a range's events: `counts` in bins, and `notable` ones.
   */
  survey(run: RunId, options: TickRange & { bins?: number } = {}): Promise<RunSurvey> {
    const value = { ...rangeOf(run, options), bins: options.bins };
    return this.#ask({ case: "surveyRun", value }, "survey");
  }

  /** One batch, which may end early. A `Playback` reads and decodes them for you. */
  frames(run: RunId, query: FrameQuery): Promise<RunFrames> {
    const { firstTick, count, everyTicks = 1, encoding = Encoding.PACKED, signals } = query;
    const ticks = { firstTick: BigInt(firstTick), everyTicks: BigInt(everyTicks) };
    const value = { run: BigInt(run), ...ticks, count, encoding, signals };
    return this.#ask({ case: "readFrames", value }, "frames");
  }

  /** Heads and hands as they stood at some ticks. `Playback.figures()` reads them for you. */
  poses(run: RunId, query: Omit<FrameQuery, "encoding" | "signals">): Promise<RunPoses> {
    const { firstTick, count, everyTicks = 1 } = query;
    const ticks = { firstTick: BigInt(firstTick), everyTicks: BigInt(everyTicks) };
    return this.#ask({ case: "readPoses", value: { run: BigInt(run), ...ticks, count } }, "poses");
  }

  /** Events and messages, in the order of their numbers or against it. */
  async events(run: RunId, query: EventQuery = {}): Promise<Event[]> {
    const { kinds, agent, newestFirst, limit = Number.POSITIVE_INFINITY, signal } = query;
    const found: Event[] = [];
    let value: MessageInitShape<typeof ReadEventsSchema> = {
      ...rangeOf(run, query),
      kinds,
      agent,
      newestFirst,
    };
    while (found.length < limit) {
      signal?.throwIfAborted();
      value.limit = Math.min(limit - found.length, EVENTS_AT_ONCE);
      const page: RunEvents = await this.#ask({ case: "readEvents", value }, "events");
      found.push(...page.events);
      if (!page.rest) break;
      value = page.rest;
    }
    return found;
  }

  /** An agent's goal, route, knowledge and conversation as they were at a tick. */
  inspect(run: RunId, tick: number, agent: number): Promise<AgentReport> {
    const value = { run: BigInt(run), tick: BigInt(tick), agent };
    return this.#ask({ case: "inspectRun", value }, "agent");
  }

  /** Replays the run, and compares it with its record. */
  async verify(run: RunId, { onProgress, signal }: VerifyOptions = {}): Promise<Verdict> {
    let skippedTicks = 0;
    for (let afterTick = 0n; ; ) {
      signal?.throwIfAborted();
      const value = { run: BigInt(run), afterTick };
      const part = await this.#ask({ case: "verifyRun", value }, "verdict");
      const throughTick = Number(part.throughTick);
      skippedTicks += Number(part.skippedTicks);
      onProgress?.(throughTick);
      if (part.done) return { difference: part.difference, throughTick, skippedTicks };
      afterTick = part.throughTick;
    }
  }

  /** For good. It needs the role admin, and is refused while the run is being recorded. */
  async delete(run: RunId): Promise<void> {
    await this.#ask({ case: "deleteRun", value: { run: BigInt(run) } }, "done");
  }

  /** An address for the bytes that `throng export` would write. */
  async download(
    run: RunId,
    table: TableName,
    range: TickRange = {},
    options: WriteOptions = {},
  ): Promise<DownloadLink> {
    const value = { ...rangeOf(run, range), table: TABLES[table], ...options };
    return linkTo(await this.#ask({ case: "offerDownload", value }, "download"), this.#serverUrl);
  }
}

function rangeOf(run: RunId, { firstTick = 0, lastTick }: TickRange) {
  return { run: BigInt(run), firstTick: BigInt(firstTick), end: bigChoice("lastTick", lastTick) };
}
