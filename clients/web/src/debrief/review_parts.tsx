// What Review has of bookmarks, rewinding and the debrief.

import { useEffect, useMemo, useState } from "preact/hooks";
import type { RunInfo } from "throng";
import type { Review } from "../review/review.js";
import type { ReviewProps } from "../review/review_view.js";
import { readPart, reviewHref, writeParts } from "../state/address.js";
import { lastSuccessor } from "../state/lineage.js";
import { formatClock } from "../ui/format.js";
import { Icon, IconButton, Menu, MenuItem, useStore } from "../ui/kit/index.js";
import { BookmarkButton } from "./bookmark_button.js";
import { HeadCountPanel } from "./head_count_panel.js";
import type { Moment } from "./moment.js";
import { MomentButton } from "./moment_button.js";
import { ReportDialog } from "./report_dialog.js";
import { RewindDialog } from "./rewind_button.js";
import { Sharing } from "./sharing.js";
import { useBookmarks } from "./use_bookmarks.js";

/** A fork beside its parent, at the time at which they part. */
function lineageHref({ run, parentRun, forkTick, tickRateHz }: RunInfo): string {
  return `${reviewHref(parentRun, run)}&t=${Number(forkTick) / tickRateHz}`;
}

export function Lineage({ info }: { info: RunInfo }) {
  if (info.parentRun === 0n) return null;
  return (
    <a class="lineage" href={lineageHref(info)} title="Show it beside its parent">
      from {String(info.parentRun)} at {formatClock(Number(info.forkTick) / info.tickRateHz)}
    </a>
  );
}

function momentOf({ client, show: { run, playback } }: Review): Moment {
  const { ticks: lastTick, tickRateHz } = playback.info;
  return { client, source: { run }, tick: BigInt(Math.floor(playback.tick)), lastTick, tickRateHz };
}

export function MomentTools({ lobby, review }: ReviewProps) {
  useStore(review);
  const { client, show } = review;
  const world = lobby.worlds?.find(({ run }) => run === show.run)?.id;
  const find = () => momentOf(review);
  const pauseThere = () => {
    review.playhead.pause();
    return find();
  };
  return (
    <div class="moment-tools">
      <BookmarkButton {...{ client, find }} source={{ run: show.run }} />
      <MomentButton
        icon="rewind"
        label="Rewind"
        shortcut="Shift+R"
        find={pauseThere}
        dialog={(moment, onClose) => <RewindDialog {...moment} {...{ world, onClose }} />}
      />
    </div>
  );
}

export function DebriefActions(props: ReviewProps) {
  const { client, show } = props.review;
  const [reading, setReading] = useState(false);
  return (
    <>
      <Share {...props} />
      <IconButton worded icon="report" label="Report" onClick={() => setReading(true)} />
      {reading && <ReportDialog client={client} run={show.run} onClose={() => setReading(false)} />}
    </>
  );
}

function Share({ lobby, review }: ReviewProps) {
  const { client, playhead, shows, outlooks } = review;
  const [{ run }] = shows;
  const sharing = useMemo(() => new Sharing(client, run, playhead, outlooks[0].sight), [review]);
  useStore(sharing);
  useEffect(() => {
    sharing.shareWith(Number(/^\d{1,9}$/.exec(readPart("share") ?? "") ?? 0));
    return () => sharing.close();
  }, [sharing]);
  useEffect(() => sharing.error && lobby.notify(sharing.error.message), [sharing.error]);
  const share = (world: number) => {
    sharing.shareWith(world);
    writeParts({ share: world ? String(world) : undefined });
  };
  const own = lastSuccessor(lobby.worlds ?? [], (it) => it.run === run);
  const others = lobby.worlds?.filter((it) => it !== own && it.avatars > 0 && !it.successor) ?? [];
  const worlds = [...(own ? [own] : []), ...others];
  if (worlds.length === 0 && !sharing.world) return null;
  return (
    <span class={sharing.world ? "share-menu sharing" : "share-menu"}>
      <Menu worded icon="screen" label={sharing.world ? "Sharing" : "Share"}>
        {worlds.map(({ id, name }) => (
          <MenuItem key={id} checked={id === sharing.world} onClick={() => share(id)}>
            With those in {name}, world {id}
          </MenuItem>
        ))}
        <MenuItem checked={!sharing.world} onClick={() => share(0)}>
          With nobody
        </MenuItem>
        <hr />
        <MenuItem icon="follow" onClick={() => sharing.setLeads(!sharing.leads)}>
          {sharing.leads ? "Let them look round freely" : "Have them follow whom I pick"}
        </MenuItem>
      </Menu>
    </span>
  );
}

/** The bookmarks of the focused run, above the timeline. */
export function Flags({ review }: { review: Review }) {
  const { client, show, span, playhead } = review;
  useStore(review);
  useStore(span);
  const flags = useBookmarks(client, { run: show.run })
    .map(({ tick, name }) => ({ name, timeS: Number(tick) / show.scene.tickRateHz }))
    .map((it) => ({ ...it, share: span.shareOf(it.timeS) }))
    .filter(({ share }) => share >= 0 && share <= 1);
  if (flags.length === 0) return null;
  const go = (timeS: number) => {
    playhead.pause();
    playhead.seek(timeS);
  };
  return (
    <div class="flags">
      {flags.map(({ name, timeS, share }, index) => (
        <button
          key={timeS}
          type="button"
          title={`${name}, at ${formatClock(timeS, 1)}`}
          style={{
            left: `${100 * share}%`,
            maxWidth: `${100 * ((flags[index + 1]?.share ?? 1) - share)}%`,
          }}
          onClick={() => go(timeS)}
        >
          <Icon name="bookmark" />
          <bdi class="name">{name}</bdi>
        </button>
      ))}
    </div>
  );
}

export function Heads({ review: { client, show, sight } }: { review: Review }) {
  const tick = Math.floor(show.playback.tick);
  return (
    <HeadCountPanel
      {...{ client, tick }}
      source={{ run: show.run }}
      onPick={(it) => sight.pick(it)}
    />
  );
}
