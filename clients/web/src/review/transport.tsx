// The buttons and the keys that move the playhead, and those that change what the timeline shows.

import type { Playhead } from "throng";
import { MomentTools } from "../debrief/review_parts.js";
import { formatClock } from "../ui/format.js";
import { IconButton, Popover, useShortcuts, useStore } from "../ui/kit/index.js";
import { nextSpeed, SpeedSelect } from "../ui/speeds.js";
import { totalOf } from "./groups.js";
import type { ReviewProps } from "./review_view.js";
import { usePlayhead } from "./use_playhead.js";

const ZOOM_STEP = 2;

export function Transport({ lobby, review }: ReviewProps) {
  const { playhead, span } = review;
  useStore(span);
  const skip = (direction: 1 | -1) =>
    review.skip(direction).catch((error: Error) => lobby.notify(error.message));
  useShortcuts("Events", [
    { keys: ["O"], does: "Go to the previous event", run: () => skip(-1) },
    { keys: ["P"], does: "Go to the next event", run: () => skip(1) },
    { keys: ["Z"], does: "Zoom in on the timeline", run: () => span.zoom(ZOOM_STEP) },
    { keys: ["Shift+Z"], does: "Zoom out of it", run: () => span.zoom(1 / ZOOM_STEP) },
  ]);
  return (
    <div class="transport">
      <Pace playhead={playhead} />
      <MomentTools {...{ lobby, review }} />
      <div class="event-groups">
        <Groups review={review} />
      </div>
      <div class="time-tools">
        <span class="event-filter">
          <Popover quiet icon="filter" label="Kinds of event">
            <Groups review={review} />
          </Popover>
        </span>
        <IconButton
          quiet
          icon="left"
          label="Previous event"
          shortcut="O"
          onClick={() => skip(-1)}
        />
        <IconButton quiet icon="right" label="Next event" shortcut="P" onClick={() => skip(1)} />
        <IconButton
          quiet
          icon="minus"
          label="Show more time"
          shortcut="Shift+Z"
          disabled={span.isWhole}
          onClick={() => span.zoom(1 / ZOOM_STEP)}
        />
        <IconButton
          quiet
          icon="plus"
          label="Show less time"
          shortcut="Z"
          disabled={!span.canZoomIn}
          onClick={() => span.zoom(ZOOM_STEP)}
        />
      </div>
    </div>
  );
}

export function Pace({ playhead }: { playhead: Playhead }) {
  usePlayhead(playhead);
  const { playing, speed, timeS, endS, tickS } = playhead;
  const toggle = () => (playhead.playing ? playhead.pause() : playhead.play());
  const jump = (byS: number) => playhead.seek(playhead.timeS + byS);
  const shift = (way: "slower" | "faster") => playhead.setSpeed(nextSpeed(playhead.speed, way));
  useShortcuts("The recording", [
    { keys: ["Space"], does: "Play or pause", run: toggle },
    { keys: [","], does: "One tick back", run: () => playhead.step(-1) },
    { keys: ["."], does: "One tick on", run: () => playhead.step(1) },
    { keys: ["<"], does: "One second back", run: () => jump(-Math.max(1, tickS)) },
    { keys: [">"], does: "One second on", run: () => jump(Math.max(1, tickS)) },
    { keys: ["["], does: "Slower", run: () => shift("slower") },
    { keys: ["]"], does: "Faster", run: () => shift("faster") },
    { keys: ["Home"], does: "Go to the start", run: () => playhead.seek(0) },
    { keys: ["End"], does: "Go to the end", run: () => playhead.seek(playhead.endS) },
  ]);
  return (
    <div class="pace">
      <IconButton
        quiet
        icon="stepBack"
        label="One tick back"
        shortcut=","
        onClick={() => playhead.step(-1)}
      />
      <IconButton
        icon={playing ? "pause" : "play"}
        label={playing ? "Pause" : "Play"}
        shortcut="Space"
        onClick={toggle}
      />
      <IconButton
        quiet
        icon="step"
        label="One tick on"
        shortcut="."
        onClick={() => playhead.step(1)}
      />
      <p class="clock">
        <time title={`Tick ${Math.floor(timeS / tickS + 1e-6)}`}>{formatClock(timeS, 2)}</time>
        <span> / {formatClock(endS)}</span>
      </p>
      <SpeedSelect value={speed} onChange={(wanted) => playhead.setSpeed(wanted)} />
    </div>
  );
}

/** The key to the timeline's colours, which is also its filter. */
function Groups({ review }: Pick<ReviewProps, "review">) {
  useStore(review);
  const { groups, hidden, shows } = review;
  if (groups.length === 0) return <span class="hint">No events so far.</span>;
  return (
    <>
      {groups.map((group) => {
        const totals = shows.map(({ playback }) => totalOf(playback.survey, group.kinds));
        return (
          <button
            key={group.name}
            type="button"
            class="event-group"
            title={`Events: ${totals.map((total) => total.toLocaleString("en")).join(" and ")}`}
            aria-pressed={!hidden.has(group)}
            onClick={() => review.showGroup(group, hidden.has(group))}
          >
            <span
              class={group.marked ? "swatch mark" : "swatch"}
              style={{ color: `var(${group.color})` }}
            />
            {group.name}
          </button>
        );
      })}
    </>
  );
}
