// Where the time of a live world's ticks goes.
import { useState } from "preact/hooks";
import type { StageTime, Timing } from "throng";
import { asSentence, formatFigure, formatSpeed } from "../format.js";
import { Dialog, IconButton, usePolled } from "../kit/index.js";
import type { WorldProps } from "./live_view.js";

const EVERY_MS = 1000;
const DEAREST = 4; // stages that fit beside the charts
const TITLE = "Tick stages";

const MEANINGS: Record<string, string> = {
  commands: "Avatars' inputs",
  spawn: "The timeline, and newcomers",
  index: "Sorting everybody by place",
  talk: "Queues, looking and talking",
  wish: "Routes, groups and scripts",
  traffic: "Vehicles",
  steer: "Finding and avoiding neighbours",
  move: "Steps, walls and doors",
  conclude: "Arrivals, levels and smoke",
  events: "Logging what happened",
  snapshot: "Copying what can be seen",
  record: "The hash, and checkpoints",
};

function useTiming({ lobby, watch: { info } }: WorldProps) {
  return usePolled(lobby, (client) => client.getTiming(info.id), [info.phase], EVERY_MS);
}

/** With the same decimals throughout a list, so that its figures line up. */
function formatMs(timeS: number, { recentS: tickS }: Timing): string {
  return (1000 * timeS).toFixed(tickS < 0.001 ? 3 : tickS < 0.1 ? 2 : 1);
}

function Budget({ timing }: { timing: Timing }) {
  const { recentS: tickS, budgetS } = timing;
  return (
    <p class={budgetS > 0 && tickS > budgetS ? "readout over" : "readout"}>
      <span>
        <b>{formatFigure(1000 * tickS)}</b>
        {budgetS > 0 && `of ${formatFigure(1000 * budgetS)}`} ms
      </span>
    </p>
  );
}

function Bars(props: { timing: Timing; stages: StageTime[]; explained?: boolean }) {
  const { timing, stages, explained } = props;
  const longestS = Math.max(...stages.map(({ recentS }) => recentS), Number.MIN_VALUE);
  return (
    <table class="stage-bars">
      <tbody>
        {stages.map(({ name, recentS }) => (
          <tr key={name} title={explained ? undefined : MEANINGS[name]}>
            <th scope="row">{name}</th>
            {explained && <td class="meaning">{MEANINGS[name]}</td>}
            <td class="bar">
              <span style={{ width: `${(100 * recentS) / longestS}%` }} />
            </td>
            <td>{formatMs(recentS, timing)}</td>
            {explained && <td>{Math.round((100 * recentS) / (timing.recentS || 1))} %</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The dearest stages, beside the charts. */
export function StageTile(props: WorldProps) {
  const [large, setLarge] = useState(false);
  const { value: timing } = useTiming(props);
  const dearest = [...(timing?.stages ?? [])].sort((a, b) => b.recentS - a.recentS);
  return (
    <figure class="chart" aria-label={TITLE}>
      <figcaption>
        <span class="name">{TITLE}</span>
        <IconButton quiet icon="enlarge" label="Show all stages" onClick={() => setLarge(true)} />
      </figcaption>
      {timing && timing.ticks > 0n ? (
        <>
          <Budget timing={timing} />
          <Bars timing={timing} stages={dearest.slice(0, DEAREST)} />
        </>
      ) : (
        <p class="readout">No tick yet</p>
      )}
      {large && <StageDialog {...props} onClose={() => setLarge(false)} />}
    </figure>
  );
}

export function StageDialog({ onClose, ...props }: WorldProps & { onClose(): void }) {
  const { value: timing, error } = useTiming(props);
  const { isOverloaded, speed, info } = props.watch;
  return (
    <Dialog title={TITLE} size="medium" onClose={onClose}>
      {isOverloaded && (
        <p class="overload">
          The server cannot keep up with {formatFigure(info.speed)}×, so this world's clock runs at{" "}
          {formatSpeed(speed)}. No tick is skipped, and the results stay the same.
        </p>
      )}
      {timing ? (
        <>
          <Budget timing={timing} />
          <Bars explained timing={timing} stages={timing.stages} />
          <p class="hint">
            Milliseconds in one tick, over the last few seconds.
            {timing.budgetS > 0 &&
              ` Of ${timing.ticks.toLocaleString("en")} ticks so far, ${timing.lateTicks.toLocaleString("en")} ran late.`}
          </p>
        </>
      ) : (
        <p class="hint">{error ? asSentence(error.message) : "Fetching the figures…"}</p>
      )}
    </Dialog>
  );
}
