// What each run was, and its figures, beside those of the other.

import { useMemo } from "preact/hooks";
import type { Playback } from "throng";
import { formatBytes, formatClock, formatFigure, formatStart } from "../ui/format.js";
import { Button, FactList, Section, saveFile, toCsv, useAnswer } from "../ui/kit/index.js";
import { FIGURES, figuresOf } from "./figures.js";
import { stayingTicksOf } from "./finish.js";
import type { Review } from "./review.js";

export function Summary({ review: { client, shows } }: { review: Review }) {
  const surveys = shows.map(({ playback }) => playback.survey);
  const infos = shows.map(({ playback }) => playback.info);
  const { value: staying } = useAnswer(
    infos.map(({ run, ticks }) => `${run} ${ticks}`),
    client.status === "connected",
    () => Promise.all(infos.map((info) => stayingTicksOf(client, info).catch(() => []))), // the picture tells of any trouble
  );
  const columns = useMemo(
    () => surveys.map((survey, run) => figuresOf(survey, staying?.[run] ?? [])),
    [staying, ...surveys],
  );
  const rows = FIGURES.map((figure, row) => ({ ...figure, values: columns.map((it) => it[row]) }));
  const compares = shows.length > 1;
  const save = () => {
    const head = ["figure", "unit", ...shows.map(({ label }) => label)];
    const table = toCsv([head, ...rows.map(({ name, unit, values }) => [name, unit, ...values])]);
    saveFile(`run ${shows.map(({ run }) => run).join(" ")} figures.csv`, table, "text/csv");
  };
  const tools = (
    <Button kind="quiet" icon="download" aria-label="Save the figures as CSV" onClick={save}>
      CSV
    </Button>
  );
  return (
    <Section title="Figures" tools={tools}>
      <table class="run-figures">
        {compares && (
          <thead>
            <tr>
              <td />
              {shows.map(({ label }, run) => (
                <th key={run} scope="col">
                  <span class={`run-tag run-${run}`}>{label}</span>
                </th>
              ))}
              <th scope="col">Change</th>
            </tr>
          </thead>
        )}
        <tbody>
          {rows
            .filter(({ values }) => values.some((value) => value !== undefined))
            .map(({ name, unit, values }) => (
              <tr key={name}>
                <th scope="row">
                  {name} {unit && <span class="hint">({unit})</span>}
                </th>
                {values.map((value, run) => (
                  <td key={run}>{formatFigure(value)}</td>
                ))}
                {compares && <td class="change">{formatChange(values)}</td>}
              </tr>
            ))}
        </tbody>
      </table>
    </Section>
  );
}

function formatChange([first, second]: (number | undefined)[]): string {
  if (first === undefined || second === undefined) return "";
  const change = Number((second - first).toFixed(2));
  return change === 0 ? "0" : `${change > 0 ? "+" : "−"}${formatFigure(Math.abs(change))}`;
}

export function About({ review: { shows } }: { review: Review }) {
  const [first, second] = shows.map(({ playback }) => playback.recorded.scenario);
  return (
    <>
      {shows.map(({ label, playback }, run) => (
        <Section key={run} title={label}>
          <FactList class="about-run" facts={factsOf(playback)} />
          {run > 0 && (
            <p class="hint">
              Its scenario has {first === second ? "the same text as" : "another text than"} that of{" "}
              {shows[0].label.toLowerCase()}.
            </p>
          )}
        </Section>
      ))}
    </>
  );
}

function factsOf({ info, recorded, survey }: Playback): Record<string, string> {
  const { set, release, frameEveryTicks, windowTicks } = recorded;
  const rateHz = info.tickRateHz / Number(frameEveryTicks);
  const keptS = Number(windowTicks) / info.tickRateHz;
  const at = (tick: bigint) => formatClock(Number(tick) / info.tickRateHz, 1);
  const gaps = survey.gaps
    .filter(({ commands, poses }) => commands || poses)
    .map((it) => `${at(it.firstTick)} to ${at(it.lastTick)}: ${it.poses ? "poses" : "all"} lost`);
  const resumptions = survey.resumptions.map(
    ({ tick, crashed, resumed }) =>
      `At ${at(tick)}, after a ${crashed ? "crash" : "stop"}, on ${formatStart(resumed)}`,
  );
  return {
    Scenario: info.name,
    ...(set.length > 0 && { Changes: set.join("\n") }),
    Seed: String(info.seed),
    Started: formatStart(info.started),
    ...(resumptions.length > 0 && { Resumed: resumptions.join("\n") }),
    ...(gaps.length > 0 && { Gaps: gaps.join("\n") }),
    Frames: `${formatFigure(rateHz)} a second, ${formatBytes(info.frameBytes)}`,
    ...(keptS > 0 && { Keeps: `its last ${formatFigure(keptS)} s` }),
    Release: info.replayable ? release : `${release}, with another engine than this server’s`,
    ...(survey.stateHash && { "Last hash": survey.stateHash }),
  };
}
