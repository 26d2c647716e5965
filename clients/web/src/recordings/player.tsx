// Tracks in the viewport, with a clock to play them by and a panel beside them.
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Playhead } from "throng";
import { Pace } from "../review/transport.js";
import { usePlayhead } from "../review/use_playhead.js";
import { Viewport } from "../stage/index.js";
import { Sight } from "../state/sight.js";
import { formatClock } from "../ui/format.js";
import { Split, Toggle } from "../ui/kit/index.js";
import { Paths } from "./paths.js";
import type { TrackShow } from "./track_show.js";

interface Props {
  show?: TrackShow;
  /** What stands in for the picture while there is no show. */
  instead?: ComponentChildren;
  children: ComponentChildren;
}

export function Player({ show, instead, children }: Props) {
  const [drawsPaths, setDrawsPaths] = useState(true);
  return (
    <div class="review">
      <Split name="recording" sized="second" initialPx={360}>
        <div class="stage">{show ? <Screen key={show} {...{ show, drawsPaths }} /> : instead}</div>
        <div class="recording-panel">{children}</div>
      </Split>
      {show && (
        <section class="timeline" aria-label="Timeline">
          <div class="transport">
            <Pace playhead={show.playhead} />
            <Slider playhead={show.playhead} />
            <Toggle label="Whole tracks" checked={drawsPaths} onChange={setDrawsPaths} />
          </div>
        </section>
      )}
    </div>
  );
}

function Screen({ show, drawsPaths }: { show: TrackShow; drawsPaths: boolean }) {
  const sight = useMemo(() => Sight.on(show.scene), [show]);
  useLayoutEffect(() => () => show.playhead.pause(), [show]);
  return (
    <Viewport
      {...{ show, sight }}
      label="Recorded tracks"
      keys="window"
      overlay={(sheets) => drawsPaths && <Paths {...{ show, sheets }} />}
    />
  );
}

function Slider({ playhead }: { playhead: Playhead }) {
  usePlayhead(playhead);
  return (
    <input
      type="range"
      class="time-slider"
      aria-label="Time"
      aria-valuetext={formatClock(playhead.timeS, 1)}
      max={playhead.endS}
      step={playhead.tickS}
      value={playhead.timeS}
      onInput={({ currentTarget }) => playhead.seek(currentTarget.valueAsNumber)}
    />
  );
}
