// The figures that sum up a run, nearly all from its survey.
import { EventKind, type History, type RunSurvey } from "throng";
import { ratesOf, timesOf } from "../state/figures.js";
import { totalOf } from "./groups.js";

export interface Figure {
  name: string;
  unit: "" | "s" | "/s" | "m/s";
  /** Undefined where the run has no such thing. */
  of(
    history: History & { left: bigint[] },
    timesS: number[],
    survey: RunSurvey,
  ): number | undefined;
}

/** The first sample by which a share of all who ever entered had arrived. */
const arrivedBy =
  (share: number): Figure["of"] =>
  ({ arrived, entered }, timesS) => {
    const wanted = Math.max(share * Number(entered.at(-1)), 1);
    return timesS[arrived.findIndex((count) => count >= wanted)];
  };

const eventsOf =
  (kind: EventKind): Figure["of"] =>
  (_, __, survey) =>
    totalOf(survey, [kind]);

/** Of all the time that people spent inside. */
function meanSpeedMps({ inside, meanSpeedMps }: History): number | undefined {
  const known = [...inside.keys()].filter((sample) => !Number.isNaN(meanSpeedMps[sample]));
  const people = known.reduce((sum, sample) => sum + inside[sample], 0);
  const total = known.reduce((sum, sample) => sum + inside[sample] * meanSpeedMps[sample], 0);
  return people > 0 ? total / people : undefined;
}

export const FIGURES: readonly Figure[] = [
  { name: "Length", unit: "s", of: (_, timesS) => timesS.at(-1) },
  { name: "Entered", unit: "", of: ({ entered }) => Number(entered.at(-1)) },
  { name: "Arrived", unit: "", of: ({ arrived }) => Number(arrived.at(-1)) },
  { name: "Most inside", unit: "", of: ({ inside }) => Math.max(...inside) },
  { name: "Half arrived by", unit: "s", of: arrivedBy(0.5) },
  { name: "90% arrived by", unit: "s", of: arrivedBy(0.9) },
  { name: "All arrived by", unit: "s", of: arrivedBy(1) },
  {
    name: "Peak flow out",
    unit: "/s",
    of: (it, timesS) => Math.max(...ratesOf(it.left, timesS)),
  },
  { name: "Mean speed", unit: "m/s", of: meanSpeedMps },
  { name: "Times stuck", unit: "", of: eventsOf(EventKind.STUCK) },
  { name: "Messages", unit: "", of: eventsOf(EventKind.MESSAGE) },
];

/** One for each of `FIGURES`. `stayingTicks` are the arrivals that its history does not count. */
export function figuresOf(survey: RunSurvey, stayingTicks: number[]): (number | undefined)[] {
  const { history, info } = survey;
  if (!history || !info) return [];
  const timesS = timesOf(history, info.tickRateHz);
  const ticks = [...stayingTicks].sort((a, b) => a - b);
  let staying = 0;
  const arrived = history.arrived.map((left, sample) => {
    while (ticks[staying] <= history.tick[sample]) staying++;
    return left + BigInt(staying);
  });
  return FIGURES.map((figure) =>
    figure.of({ ...history, arrived, left: history.arrived }, timesS, survey),
  );
}
