import { Viewport } from "../stage/index.js";
import { countVehicles } from "../state/counts.js";
import { asSentence, formatClock, formatPeople } from "../ui/format.js";
import { Icon, useStore } from "../ui/kit/index.js";
import { Saying } from "../ui/talk/message_line.js";
import { describeFinish } from "./finish.js";
import type { Review } from "./review.js";
import type { RunShow } from "./run_show.js";

/** The picture of one of a review's runs, with what nobody who looks at it should miss. */
export function Screen({ review, index }: { review: Review; index: number }) {
  useStore(review);
  const { shows, outlooks, linked } = review;
  const show = shows[index];
  const { alarm, announcement, label, scene, playback } = show;
  const { crowd, loading, error, missing } = playback;
  const stuck = show.stuck.size;
  const [own, other] = [review.finishes[index], review.finishes[1 - index]];
  const finish = own && other && describeFinish(own, other);
  const alerts = (
    <>
      {finish && (
        <p class={finish.wins ? "alert finish wins card" : "alert finish card"}>
          <Icon name={finish.wins ? "check" : "clock"} />
          {finish.text}
        </p>
      )}
      {alarm && (
        <p class="alert alarm card">
          <Icon name="bell" />
          Alarm
        </p>
      )}
      {stuck > 0 && (
        <p class="alert stuck card">
          <Icon name="warning" />
          {stuck.toLocaleString("en")} stuck
        </p>
      )}
    </>
  );
  return (
    <section
      class="screen"
      aria-label={`Picture of ${label.toLowerCase()}`}
      aria-busy={loading}
      onPointerDownCapture={() => review.setFocus(index)}
    >
      {shows.length > 1 && (
        <header class="screen-head">
          <span class={`run-tag run-${index}`}>{label}</span>
          <span class="name">{distinguish(show, shows[1 - index])}</span>
          <span class="hint">
            {describeMoment(show) ??
              (!missing && formatPeople(crowd.count, countVehicles(scene, crowd)))}
          </span>
        </header>
      )}
      <div class={alarm ? "stage alarmed" : "stage"}>
        <Viewport
          {...{ show, alerts }}
          {...outlooks[index]}
          label={label}
          keys={index === 0 && (linked || shows.length === 1) ? "window" : "focus"}
          bare={linked && index > 0}
        />
        <div class="notices">
          {announcement && (
            <p class="notice announcement">
              <Icon name="megaphone" />
              <span>
                <Saying scene={scene} line={announcement} />
              </span>
            </p>
          )}
          <div role="status">
            {error && (
              <p class="notice warning">{asSentence(error.message)} Try another time or run.</p>
            )}
            {!error && missing && <p class="notice">{asSentence(missing)} Go past the gap.</p>}
          </div>
          {loading && !error && (
            <p class="notice fetching">
              <span class="spinner" />
              Fetching frames…
            </p>
          )}
        </div>
      </div>
    </section>
  );
}

/** Its name, and what it was run with that the other was not. */
function distinguish({ playback: own }: RunShow, { playback: other }: RunShow): string {
  const changes = own.recorded.set
    .filter((it) => !other.recorded.set.includes(it))
    .map((it) => it.replace(/^populations\.\*\./, ""));
  const seed = own.info.seed === other.info.seed ? [] : [`seed ${own.info.seed}`];
  const { parentRun, forkTick, tickRateHz } = own.info;
  const fork =
    parentRun === other.info.run
      ? [`forked at ${formatClock(Number(forkTick) / tickRateHz, 1)}`]
      : [];
  return [own.info.name, ...fork, ...seed, ...changes].join(" · ");
}

/** Where the shared clock is outside this run. */
function describeMoment({ playback }: RunShow): string | undefined {
  const { playhead, startS, endS, tickS, growing } = playback;
  if (playhead.timeS < startS - tickS / 2) return `Starts at ${formatClock(startS)}`;
  if (playhead.timeS < endS + tickS / 2) return undefined;
  return `${growing ? "Recorded to" : "Ended at"} ${formatClock(endS, 1)}`;
}
