// What goes beside the pictures.

import { useEffect, useState } from "preact/hooks";
import { EventKind } from "throng";
import { Heads } from "../debrief/review_parts.js";
import { countPopulations } from "../state/counts.js";
import { HistoryCharts } from "../ui/history_charts.js";
import { Inspector } from "../ui/inspector/inspector.js";
import { Segments, Tabs, useStore } from "../ui/kit/index.js";
import { PopulationList } from "../ui/world/populations.js";
import { Events, Messages, useEvents } from "./feeds.js";
import type { Review } from "./review.js";
import { linesOf } from "./run_show.js";
import { About, Summary } from "./summary.js";

interface Props {
  review: Review;
}

const TABS = { Charts, Figures, People: Person, Events, Messages };
const OF_ONE_RUN: TabName[] = ["People", "Events", "Messages"];
const LINES = 8;

type TabName = keyof typeof TABS;

export function Panels({ review }: Props) {
  const { shows, outlooks } = review;
  const [chosen, choose] = useState<TabName>(shows.length > 1 ? "Figures" : "Charts");
  useStore(review);
  useStore(outlooks[0].sight);
  useStore(outlooks[1]?.sight);
  const picked = outlooks.map(({ sight }) => sight.person);
  useEffect(() => {
    // The feeds narrow down to whoever is picked, so they stay.
    if (picked.some(Boolean) && !OF_ONE_RUN.includes(chosen)) choose("People");
  }, picked);
  const Panel = TABS[chosen];
  const tabs = (Object.keys(TABS) as TabName[]).map((name) => [name, name] as const);
  return (
    <aside class="sidebar tabbed">
      <Tabs label="Panels" tabs={tabs} value={chosen} onChange={choose}>
        {shows.length > 1 && OF_ONE_RUN.includes(chosen) && (
          <div class="which-run">
            <Segments
              label="Which run"
              options={shows.map(({ label }, run) => [run, label])}
              value={review.focus}
              onChange={(run) => review.setFocus(run)}
            />
          </div>
        )}
        <Panel key={review.focus} review={review} />
      </Tabs>
    </aside>
  );
}

function Charts({ review: { shows, playhead } }: Props) {
  const runs = shows.flatMap(({ label, playback: { survey, info } }) =>
    survey.history ? [{ label, history: survey.history, tickRateHz: info.tickRateHz }] : [],
  );
  return (
    <HistoryCharts
      runs={runs}
      subject={shows.map(({ label, scene }) => `${scene.name} ${label.toLowerCase()}`).join(", ")}
      cursorS={playhead.timeS}
      onSeek={(timeS) => playhead.seek(timeS)}
    />
  );
}

function Figures(props: Props) {
  return (
    <>
      <Summary {...props} />
      <About {...props} />
    </>
  );
}

function Person({ review }: Props) {
  const { client, show, sight } = review;
  const { playback, scene, nameOf } = show;
  const { events } = useEvents(review, sight.person ? [EventKind.MESSAGE] : [], LINES);
  const counts = countPopulations(scene, playback.crowd);
  return (
    <>
      <Inspector
        {...{ scene, sight, nameOf }}
        moment={Math.floor(playback.tick)}
        inspect={(agent) => client.runs.inspect(show.run, Math.floor(playback.tick), agent)}
        crowd={playback.crowd}
        lines={linesOf(events)}
      />
      {(scene.drill || playback.recorded.participants.length > 0) && <Heads review={review} />}
      <PopulationList {...{ scene, counts }} />
    </>
  );
}
