import { choice } from "./fields.js";
import type { Ask } from "./outbox.js";
import type { DatabaseInfo, DatabaseVerdict, Pruned } from "./protocol.js";
import { type DownloadLink, linkTo } from "./transfers.js";

/** A run goes if it passes every part. With neither of the first two, none does. */
export interface PruneOptions {
  /** Since it started. */
  olderThanDays?: number;
  /** Spares so many of the newest that have the name. */
  keep?: number;
  /** A part of its name. */
  name?: string;
  /** Keeps the runs, and takes only their frames, which can be made again. */
  framesOnly?: boolean;
  /** Also deletes runs in which somebody had an avatar. */
  withPeople?: boolean;
  /** Only tells what would go. */
  dryRun?: boolean;
}

/** The server's database as a whole. For admins. */
export class Database {
  readonly #ask: Ask;
  readonly #url: string;

  /** @internal */
  constructor(ask: Ask, url: string) {
    this.#ask = ask;
    this.#url = url;
  }

  /** Its size, the room on its disk, and the number of its runs. */
  info(): Promise<DatabaseInfo> {
    return this.#ask({ case: "getDatabase", value: {} }, "database");
  }

  /** Reads all of it, and with `verify` replays every run. The session's other requests wait. */
  check({ verify = false } = {}): Promise<DatabaseVerdict> {
    return this.#ask({ case: "checkDatabase", value: { verify } }, "databaseVerdict");
  }

  /** A link that gives a copy of it, once. */
  async backup(): Promise<DownloadLink> {
    return linkTo(await this.#ask({ case: "offerBackup", value: {} }, "download"), this.#url);
  }

  /** Deletes the runs that pass, or only their frames, and gives the room back to the disk. */
  prune({ olderThanDays, keep, ...rest }: PruneOptions = {}): Promise<Pruned> {
    const which = { age: choice("olderThanDays", olderThanDays), count: choice("keep", keep) };
    return this.#ask({ case: "pruneDatabase", value: { ...rest, ...which } }, "pruned");
  }
}
