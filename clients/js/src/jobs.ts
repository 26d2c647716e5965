import { bigChoice } from "./fields.js";
import type { Ask } from "./outbox.js";
import {
  type JobInfo,
  type JobList,
  type JobReport,
  JobState,
  type WorkerList,
} from "./protocol.js";
import { joinPieces, type TransferOptions } from "./transfers.js";

/** A `JobInfo.id`. */
export type JobId = number | bigint;

export interface JobQuery {
  /** Only those with a lower id. */
  before?: JobId;
  limit?: number;
}

export interface ValidationOptions {
  /** A paper whose experiments to repeat, in place of the validation tests. */
  reproduction?: string;
  /** By default all. */
  tests?: string[];
  /** As for `--set`. */
  settings?: string[];
  /** Of each variant of a reproduction. */
  runs?: number;
  /** A reproduction trains its bundled models again. */
  full?: boolean;
  seed?: number | bigint;
}

export interface JobWatchOptions {
  /** Between two looks; 500 by default. */
  everyMs?: number;
  /** Ends the watching, and not the job. */
  signal?: AbortSignal;
}

/** It is queued or running. */
export function isJobOpen({ state }: JobInfo): boolean {
  return state === JobState.QUEUED || state === JobState.RUNNING;
}

/** A server's long work. It goes on whether or not anybody is connected. */
export class Jobs {
  readonly #ask: Ask;

  /** @internal */
  constructor(ask: Ask) {
    this.#ask = ask;
  }

  /** Newest first, with the suites that `validate` can run. */
  list({ before = 0, limit }: JobQuery = {}): Promise<JobList> {
    return this.#ask({ case: "listJobs", value: { before: BigInt(before), limit } }, "jobs");
  }

  /** Queues what `throng validate` or `throng reproduce` runs. */
  validate({ seed, ...options }: ValidationOptions = {}): Promise<JobInfo> {
    const seeding = bigChoice("seed", seed);
    return this.#ask({ case: "startValidation", value: { ...options, seeding } }, "job");
  }

  /**
   * All that is kept of it: its state, spec and curve and, once it is done, a summary and files.
   */
  get(job: JobId): Promise<JobReport> {
    return this.#ask({ case: "getJob", value: { job: BigInt(job) } }, "jobReport");
  }

  /** A newer report, for which only what has changed is fetched. */
  async refresh(old: JobReport): Promise<JobReport> {
    const job = old.job?.id ?? 0n;
    const value = { job, pointsAfter: old.points, brief: true };
    const news = await this.#ask({ case: "getJob", value }, "jobReport");
    // A resumption sets the curve back to its checkpoint.
    if (news.job?.starts !== old.job?.starts) return this.get(job);
    const curve = news.curve.length > 0 ? [...old.curve] : old.curve;
    for (const added of news.curve) {
      const at = curve.findIndex(({ name }) => name === added.name);
      if (at < 0) curve.push(added);
      else curve[at] = { ...added, x: curve[at].x.concat(added.x), y: curve[at].y.concat(added.y) };
    }
    return { ...news, specJson: old.specJson, inputs: old.inputs, curve };
  }

  /** For `for await`. It gives whole reports, the last once the job has ended in whatever way. */
  async *watch(job: JobId, { everyMs = 500, signal }: JobWatchOptions = {}) {
    for (let report = await this.get(job); ; report = await this.refresh(report)) {
      signal?.throwIfAborted();
      yield report;
      if (!report.job || !isJobOpen(report.job)) return;
      await new Promise((resolve) => setTimeout(resolve, everyMs));
    }
  }

  /** The report of the job once it is done. It rejects if the job ends in another way. */
  async wait(job: JobId, options: JobWatchOptions = {}): Promise<JobReport> {
    let last: JobReport | undefined;
    for await (const report of this.watch(job, options)) last = report;
    const { state = JobState.FAILED, note = "" } = last?.job ?? {};
    if (last && state === JobState.DONE) return last;
    const how =
      state === JobState.FAILED ? `failed: ${note}` : `was ${JobState[state].toLowerCase()}`;
    throw new Error(`job ${job} ${how}`);
  }

  /** It keeps what it has done. One that is running takes a moment to stop. */
  cancel(job: JobId): Promise<JobInfo> {
    return this.#ask({ case: "cancelJob", value: { job: BigInt(job) } }, "job");
  }

  /** Queues one that failed, was cancelled or was interrupted, to go on where it stopped. */
  resume(job: JobId): Promise<JobInfo> {
    return this.#ask({ case: "resumeJob", value: { job: BigInt(job) } }, "job");
  }

  /** With its files, for good. */
  async delete(job: JobId): Promise<void> {
    await this.#ask({ case: "deleteJob", value: { job: BigInt(job) } }, "done");
  }

  /** Those that run the tasks, if the server has NATS. */
  workers(): Promise<WorkerList> {
    return this.#ask({ case: "listWorkers", value: {} }, "workers");
  }

  /** A result, by default the main one, or one of the inputs. */
  async file(
    job: JobId,
    name = "",
    { input, ...options }: TransferOptions & { input?: boolean } = {},
  ): Promise<Uint8Array<ArrayBuffer>> {
    const read = (offset: number) => {
      const value = { job: BigInt(job), name, input, offset: BigInt(offset) };
      return this.#ask({ case: "readJobFile", value }, "jobPiece");
    };
    const { file, data } = await read(0);
    return joinPieces(data, Number(file?.bytes ?? 0), read, options);
  }
}
