// A live world's figures over time.
import { useRef, useState } from "preact/hooks";
import type { Client, History } from "throng";
import { joinHistories } from "../../state/figures.js";
import { recall, remember } from "../../state/preferences.js";
import { asSentence } from "../format.js";
import { HistoryCharts } from "../history_charts.js";
import { Icon, usePolled, useShortcuts } from "../kit/index.js";
import type { WorldProps } from "./live_view.js";
import { StageTile } from "./stages.js";

const EVERY_MS = 1000;
const MOST_SAMPLES = 6000; // past this it takes the server's afresh, which are thinned out

export function LiveCharts(props: WorldProps) {
  const { lobby, visit, watch } = props;
  const { id, name, tickRateHz, phase } = watch.info;
  const known = useRef<{ history: History; moment: string }>();
  const catchUp = async (client: Client) => {
    const moment = `${visit.tick} ${phase}`; // the end brings a sample of its own
    if (known.current?.moment === moment) return known.current.history;
    const { history: earlier } = known.current ?? {};
    const kept = earlier && earlier.tick.length < MOST_SAMPLES ? earlier : undefined;
    const later = await client.getHistory(id, kept?.tick.at(-1));
    known.current = { history: kept ? joinHistories(kept, later) : later, moment };
    return known.current.history;
  };
  const { value: history, error } = usePolled(lobby, catchUp, [phase], EVERY_MS);
  if (!history) {
    return <p class="charts hint">{error ? asSentence(error.message) : "Fetching the figures…"}</p>;
  }
  return (
    <HistoryCharts runs={[{ label: name, history, tickRateHz }]} subject={name}>
      <StageTile {...props} />
    </HistoryCharts>
  );
}

/** The charts below the picture, which can be folded away. */
export function ChartDrawer(props: WorldProps) {
  // A drill needs the room for its picture.
  const [key, usual] = props.watch.scene.drill ? ["charts.drill", "folded"] : ["charts", "open"];
  const [open, setOpen] = useState(() => (recall(key) ?? usual) !== "folded");
  const toggle = () => {
    remember(key, open ? "folded" : "open");
    setOpen(!open);
  };
  useShortcuts("The world", [{ keys: ["H"], does: "Show or hide the charts", run: toggle }]);
  return (
    <section class="drawer" aria-label="Charts">
      <button
        type="button"
        class="quiet"
        aria-expanded={open}
        title={`${open ? "Hide" : "Show"} the charts (H)`}
        onClick={toggle}
      >
        <Icon name={open ? "down" : "chart"} />
        <span class={open ? "unseen" : undefined}>Charts</span>
      </button>
      {open && <LiveCharts {...props} />}
    </section>
  );
}
