// Going back to a moment: with everybody, or as a world beside this one.
import { useState } from "preact/hooks";
import { Absence, type Client, type WorldInfo } from "throng";
import { worldHref } from "../state/address.js";
import { formatClock } from "../ui/format.js";
import { Button, Dialog, Icon, Toggle, useAttempt } from "../ui/kit/index.js";
import { type Moment, presentOf } from "./moment.js";
import { MomentButton } from "./moment_button.js";
import { useBookmarks } from "./use_bookmarks.js";

const FIRST_OFFER_S = 10; // before the present

export function RewindButton({ client, info }: { client: Client; info: WorldInfo }) {
  const find = async () => {
    const now = await presentOf(client, info.id);
    const tick = Math.max(Number(now.tick) - Math.round(FIRST_OFFER_S * now.tickRateHz), 0);
    return { ...now, tick: BigInt(tick) };
  };
  return (
    <MomentButton
      icon="rewind"
      label="Rewind"
      shortcut="Shift+R"
      find={find}
      dialog={(moment, onClose) => <RewindDialog {...moment} world={info.id} onClose={onClose} />}
    />
  );
}

interface DialogProps extends Moment {
  /** The source's, if the server still has it. */
  world: number | undefined;
  onClose(): void;
}

export function RewindDialog(props: DialogProps) {
  const { client, source, lastTick, tickRateHz, world, onClose } = props;
  const [tick, setTick] = useState(Number(props.tick));
  const [keepsAbsent, setKeepsAbsent] = useState(true);
  const bookmarks = useBookmarks(client, source);
  const { busy, attempt, failure } = useAttempt();
  const clock = (at: number | bigint) => formatClock(Number(at) / tickRateHz, 1);
  const go = (how: "fork" | "rewind") =>
    attempt(async () => {
      const absence = keepsAbsent ? Absence.STAND : Absence.LEAVE;
      const { id } = await client[how](source, { tick, absence, paused: true });
      location.hash = worldHref(id);
    });
  const places = [
    ...(bookmarks[0]?.tick === 0n ? [] : [{ tick: 0n, name: "The start" }]),
    ...bookmarks,
  ];
  return (
    <Dialog title={`Go back to ${clock(tick)}`} onClose={onClose}>
      <div class="rewind">
        <input
          type="range"
          aria-label="Time"
          aria-valuetext={clock(tick)}
          min={0}
          max={Number(lastTick)}
          value={tick}
          onInput={({ currentTarget }) => setTick(currentTarget.valueAsNumber)}
        />
        <p class="hint rewind-ends">
          <span>0:00</span>
          <span>Tick {tick.toLocaleString("en")}</span>
          <span>{clock(lastTick)}</span>
        </p>
        <div class="bookmark-list">
          {places.map((it) => (
            <button
              key={it.tick}
              type="button"
              class="quiet"
              aria-pressed={Number(it.tick) === tick}
              onClick={() => setTick(Number(it.tick))}
            >
              <Icon name="bookmark" />
              <time>{clock(it.tick)}</time> <bdi class="name">{it.name}</bdi>
            </button>
          ))}
        </div>
        <Toggle
          label="Keep the avatars of those who are not here"
          checked={keepsAbsent}
          onChange={setKeepsAbsent}
        />
        <p class="hint">
          {world
            ? "A rewind takes everybody along, and ends this world. A fork leaves them here, and lets it go on."
            : "Participants take up their avatars by joining with their codes."}{" "}
          The new world starts paused.
        </p>
        {failure}
        <div class="actions">
          {world && (
            <Button disabled={busy} onClick={() => go("fork")}>
              Fork
            </Button>
          )}
          <Button kind="primary" disabled={busy} onClick={() => go("rewind")}>
            Rewind to here
          </Button>
        </div>
      </div>
    </Dialog>
  );
}
