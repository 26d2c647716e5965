// A sweep as its form has it.

import type { ScenarioSource, SweepOptions } from "throng";
import { commandLineOf } from "../state/command_line.js";

export interface Draft {
  scenario: string;
  vary: { key: string; values: string }[];
  /** These three have one on each line. */
  set: string;
  areas: string;
  lines: string;
  measures: string;
  seeds: number;
  sampling: "grid" | "lhs" | "uniform";
  sample: number;
}

export const FIRST_DRAFT: Draft = {
  scenario: "bottleneck",
  vary: [{ key: "populations.crowd.count", values: "40:120:40" }],
  set: "",
  areas: "",
  lines: "",
  measures: "",
  seeds: 10,
  sampling: "grid",
  sample: 50,
};

function partsOf(text: string, between: RegExp = /\n/): string[] {
  return text
    .split(between)
    .map((part) => part.trim())
    .filter(Boolean);
}

export function sourceOf({ scenario, set }: Draft, isSaved: boolean): ScenarioSource {
  return { ...(isSaved ? { saved: scenario } : { bundled: scenario }), set: partsOf(set) };
}

export function optionsOf(draft: Draft) {
  const { seeds, sample, sampling } = draft;
  return {
    vary: draft.vary
      .filter(({ key, values }) => key.trim() || values.trim())
      .map(({ key, values }) => `${key.trim()}=${values.trim()}`),
    seeds,
    sample: sampling === "grid" ? undefined : sample,
    sampling: sampling === "grid" ? undefined : sampling,
    measure: {
      measures: partsOf(draft.measures, /[\s,]/),
      areas: partsOf(draft.areas),
      lines: partsOf(draft.lines),
    },
  } satisfies SweepOptions;
}

export function commandOf(draft: Draft): string {
  const { measure, ...options } = optionsOf(draft);
  const { measures, areas, lines } = measure;
  const values = {
    ...options,
    set: partsOf(draft.set),
    measure: measures,
    area: areas,
    line: lines,
  };
  return commandLineOf(["sweep", draft.scenario], values);
}
