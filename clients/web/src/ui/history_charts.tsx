// The charts of a live world or of recorded runs.
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { History } from "throng";
import { ratesOf, timesOf } from "../state/figures.js";
import { Chart, type ChartProps, type Series } from "./kit/index.js";

export interface ChartedRun {
  /** Tells it from the other, where there are two. */
  label: string;
  history: History;
  tickRateHz: number;
}

interface Props extends Pick<ChartProps, "subject" | "cursorS" | "onSeek"> {
  runs: ChartedRun[];
  /** What goes after the charts. */
  children?: ComponentChildren;
}

interface Measure {
  title: string;
  unit: string;
  /** The main one comes first. */
  lines(history: History, timesS: number[]): Record<string, number[]>;
}

const inMs = (timesS: number[]) => timesS.map((timeS) => 1000 * timeS);

const MEASURES: Measure[] = [
  { title: "People inside", unit: "people", lines: ({ inside }) => ({ inside }) },
  {
    title: "Flow",
    unit: "people/s",
    lines: ({ arrived, entered }, timesS) => ({
      out: ratesOf(arrived, timesS),
      in: ratesOf(entered, timesS),
    }),
  },
  { title: "Mean speed", unit: "m/s", lines: ({ meanSpeedMps }) => ({ speed: meanSpeedMps }) },
  {
    title: "Tick time",
    unit: "ms",
    lines: ({ tickS, longestTickS }) => ({ mean: inMs(tickS), max: inMs(longestTickS) }),
  },
];

export function HistoryCharts({ runs, children, ...shared }: Props) {
  const histories = runs.map(({ history }) => history);
  const charts = useMemo(
    () => MEASURES.map((measure) => ({ ...measure, series: seriesOf(measure, runs) })),
    [runs.length, ...histories],
  );
  return (
    <div class="charts">
      {charts.map(
        ({ title, unit, series }) =>
          series.length > 0 && <Chart key={title} {...{ title, unit, series }} {...shared} />,
      )}
      {children}
    </div>
  );
}

/** The lines of one run differ in colour. Of several, each run has a colour and dashes the rest. */
function seriesOf({ lines }: Measure, runs: ChartedRun[]): Series[] {
  return runs.flatMap(({ label, history, tickRateHz }, run) => {
    const timesS = timesOf(history, tickRateHz);
    const columns = Object.entries(lines(history, timesS)).filter(([, it]) =>
      it.some(Number.isFinite),
    );
    return columns.map(([name, exact], line) => {
      const values = exact.map((value) => Math.round(value * 1000) / 1000); // the rest is noise
      if (runs.length === 1) return { label: name, color: `--chart-${line}`, timesS, values };
      const both = columns.length > 1 ? `${label} ${name}` : label;
      return { label: both, color: `--chart-${run}`, dashed: line > 0, timesS, values };
    });
  });
}
