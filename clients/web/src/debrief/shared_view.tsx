// What those in a world see of the replay that the instructor shares.
import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Client, Watch } from "throng";
import type { RunShow } from "../review/run_show.js";
import { Viewport } from "../stage/index.js";
import { Sight } from "../state/sight.js";
import { formatClock, formatFigure } from "../ui/format.js";
import { Badge, Button, Failure, Icon, Loading, useStore } from "../ui/kit/index.js";
import { Follower } from "./follower.js";
import { ReportDialog } from "./report_dialog.js";
import { useBookmarks } from "./use_bookmarks.js";

interface Props {
  follower: Follower;
  /** The user's avatar, if they took part. */
  own?: number;
  /** More for the end of the bar. */
  children?: ComponentChildren;
}

/** It fills its parent, which must be positioned. Render it only while a replay is shared. */
export function SharedReplay({
  client,
  watch,
  ...props
}: Omit<Props, "follower"> & { client: Client; watch: Watch }) {
  const follower = useMemo(() => new Follower(client, watch), [client, watch]);
  useEffect(() => () => follower.close(), [follower]);
  useStore(follower);
  const { show, error } = follower;
  return (
    <section class="shared-replay" aria-label="Debrief">
      {show && <Replay key={show} {...props} {...{ follower, show }} />}
      {!show && !error && <Loading title="Opening the replay…" />}
      {!show && error && <Failure title="The replay cannot be shown" error={error} />}
    </section>
  );
}

function Replay({ follower, own = 0, show, children }: Props & { show: RunShow }) {
  const { client, selected } = follower;
  const { playback, run, scene } = show;
  const { timeS, startS, endS, playing, speed } = playback.playhead;
  const [reading, setReading] = useState(false);
  const sight = useMemo(() => Sight.on(scene), [scene]);
  useEffect(() => {
    sight.pick(selected || own);
    sight.follow(selected ? "person" : "nobody");
  }, [sight, selected, own]);
  const chapter = useBookmarks(client, { run })
    .filter(({ tick }) => tick <= playback.tick)
    .at(-1);
  return (
    <>
      <div class={show.alarm ? "stage alarmed" : "stage"}>
        <Viewport {...{ show, sight }} label="The replay" keys="focus" />
      </div>
      <div class="shared-bar">
        <Badge name="Debrief" />
        <p class="clock">
          <Icon name={playing ? "play" : "pause"} />
          <time>{formatClock(timeS, 1)}</time>
          {speed !== 1 && ` ${formatFigure(speed)}×`}
        </p>
        <progress aria-label="Time" max={Math.max(endS - startS, 1e-3)} value={timeS - startS} />
        <p class="hint name">
          {selected
            ? `Following ${show.nameOf(selected)}`
            : (chapter?.name ?? "The instructor leads")}
        </p>
        {own > 0 && (
          <Button icon="report" onClick={() => setReading(true)}>
            My report
          </Button>
        )}
        {children}
      </div>
      {reading && <ReportDialog {...{ client, run }} onClose={() => setReading(false)} />}
    </>
  );
}
