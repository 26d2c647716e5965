import { bigChoice } from "./fields.js";
import { type MeasureOptions, measureOf } from "./gauge.js";
import type { JobId } from "./jobs.js";
import { type ScenarioSource, scenarioOf } from "./library.js";
import type { Ask } from "./outbox.js";
import type { JobInfo, MeasuredFile, SweepPlan, SweepResults } from "./protocol.js";

/** As the options of `throng sweep`. */
export interface SweepOptions {
  /** Each key's values: a list, or text as on the command line, such as "50:200:50". */
  vary?: Record<string, string | readonly (string | number)[]> | readonly string[];
  /** The runs of each setting, whose seeds count up from `firstSeed`, by default the scenario's. */
  seeds?: number;
  firstSeed?: number | bigint;
  /** So many settings at random, in place of the whole grid. */
  sample?: number;
  /** A Latin hypercube, which is the default, or independent draws. */
  sampling?: "lhs" | "uniform";
  sampleSeed?: number | bigint;
  /** What to measure in each run. */
  measure?: MeasureOptions;
}

export interface SummaryOptions {
  /** Their names. Without them, it takes the main ones. */
  figures?: string[];
  /** Also counts the runs that jammed or ran out of time in the means. */
  includeUnfinished?: boolean;
}

export type SweepFormat = "png" | "svg" | "pdf" | "csv" | "summary" | "json";

/** Sweeps, which are jobs. Their results can be read while they run. */
export class Sweeps {
  readonly #ask: Ask;

  /** @internal */
  constructor(ask: Ask) {
    this.#ask = ask;
  }

  /** Checks every setting, and starts nothing. */
  check(scenario: ScenarioSource, options: SweepOptions = {}): Promise<SweepPlan> {
    const value = { ...requestOf(scenario, options), checkOnly: true };
    return this.#ask({ case: "startSweep", value }, "sweepPlan");
  }

  /** Checks every setting, and queues the job. */
  start(scenario: ScenarioSource, options: SweepOptions = {}): Promise<JobInfo> {
    return this.#ask({ case: "startSweep", value: requestOf(scenario, options) }, "job");
  }

  /** Each setting's estimates, and a page of the rows, which count from 1. */
  results(
    job: JobId,
    options: SummaryOptions & { firstRow?: number; maxRows?: number } = {},
  ): Promise<SweepResults> {
    return this.#ask({ case: "getSweep", value: { job: BigInt(job), ...options } }, "sweepResults");
  }

  /** A plot, the runs as CSV, their summary as CSV, or both as JSON. */
  render(
    job: JobId,
    format: SweepFormat,
    options: SummaryOptions & { widthMm?: number; dpi?: number } = {},
  ): Promise<MeasuredFile> {
    return this.#ask(
      { case: "renderSweep", value: { job: BigInt(job), format, ...options } },
      "measuredFile",
    );
  }

  /** Runs a row again as a recorded run, and gives that run's number. */
  async record(job: JobId, row: number): Promise<bigint> {
    return (
      await this.#ask({ case: "recordSweepRow", value: { job: BigInt(job), row } }, "sweepRun")
    ).run;
  }
}

function requestOf(scenario: ScenarioSource, options: SweepOptions) {
  const { vary = [], firstSeed, sampleSeed = 0, measure, ...rest } = options;
  const textOf = ([key, values]: [string, unknown]) => `${key}=${[values].flat().join(",")}`;
  return {
    ...rest,
    scenario: scenarioOf(scenario),
    vary: Array.isArray(vary) ? vary : Object.entries(vary).map(textOf),
    seeding: bigChoice("firstSeed", firstSeed),
    sampleSeed: BigInt(sampleSeed),
    measure: measure && measureOf([], measure),
  };
}
