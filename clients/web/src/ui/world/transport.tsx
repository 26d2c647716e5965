// Starting, pausing, pacing, rewinding and ending the open world, for everyone.

import { useState } from "preact/hooks";
import { Mode, Phase, type WorldInfo } from "throng";
import { BookmarkButton } from "../../debrief/bookmark_button.js";
import { DebriefButton, debriefHref } from "../../debrief/debrief_button.js";
import { RewindButton } from "../../debrief/rewind_button.js";
import { reviewHref } from "../../state/address.js";
import type { Lobby } from "../../state/lobby.js";
import { StartButton } from "../drill/start_button.js";
import { Button, Confirm, Dialog, IconButton, useShortcuts } from "../kit/index.js";
import { nextSpeed, SpeedSelect } from "../speeds.js";
import type { WorldProps } from "./live_view.js";

interface Props {
  lobby: Lobby;
  info: WorldInfo;
}

export function Transport(props: WorldProps) {
  const { lobby, visit, watch } = props;
  const { info, scene } = watch;
  const { client } = lobby;
  const isDrill = scene.drill !== undefined;
  const hasAudience = isDrill || watch.roster.length > 0;
  const [asking, ask] = useState<"restart" | "end">();
  const disabled = !lobby.connected;
  const restart = () => lobby.restart(info);
  const close = () => ask(undefined);
  const underWay = !visit.inLobby && !visit.ended;
  return (
    <>
      {visit.inLobby && <StartButton {...props} />}
      {underWay && <Pace {...{ lobby, info, isDrill }} />}
      {underWay && info.run > 0n && <BookmarkButton client={client} source={info.id} />}
      {!visit.inLobby && <RewindButton {...{ client, info }} />}
      {!visit.inLobby && hasAudience && <DebriefButton {...{ client, info }} />}
      {/* A drill begins again by a rewind, which takes the class along. */}
      {!isDrill && (
        <IconButton
          worded
          icon="restart"
          label="Restart"
          disabled={disabled}
          onClick={() => (visit.ended ? restart() : ask("restart"))}
        />
      )}
      {!visit.ended && (
        <IconButton worded icon="stop" label="End" disabled={disabled} onClick={() => ask("end")} />
      )}
      {asking === "restart" && (
        <Confirm
          title={`Restart ${info.name}?`}
          action="Restart world"
          onConfirm={restart}
          onClose={close}
        >
          This world ends for everyone, and a new one begins with the same scenario and seed.
        </Confirm>
      )}
      {asking === "end" && (
        <Ending {...{ lobby, info }} debriefs={isDrill && underWay} onClose={close} />
      )}
    </>
  );
}

function Pace({ lobby, info, isDrill }: Props & { isDrill: boolean }) {
  const { client } = lobby;
  const { id, speed, tickRateHz } = info;
  const lockstep = info.mode === Mode.LOCKSTEP;
  const held = lockstep || info.phase === Phase.PAUSED;
  const disabled = !lobby.connected;
  // An order that waited for the connection to mend would come as a surprise.
  const attempt = (action: () => Promise<unknown>) => disabled || lobby.attempt(action);
  const togglePause = () => attempt(() => client.pauseWorld(id, !held));
  const step = (ticks: number) =>
    attempt(async () => {
      if (!held) await client.pauseWorld(id);
      await client.stepWorld(id, ticks);
    });
  const setSpeed = (wanted: number) => attempt(() => client.setSpeed(id, wanted));
  const clockKeys = [
    { keys: ["Space"], does: "Pause or resume", run: togglePause },
    { keys: ["["], does: "Slower", run: () => setSpeed(nextSpeed(speed, "slower")) },
    { keys: ["]"], does: "Faster", run: () => setSpeed(nextSpeed(speed, "faster")) },
  ];
  useShortcuts("The world", [
    ...(lockstep ? [] : clockKeys),
    { keys: ["."], does: "Step one tick", run: () => step(1) },
    { keys: [">"], does: "Step one second", run: () => step(Math.ceil(tickRateHz)) },
  ]);
  return (
    <>
      {!lockstep && (
        <IconButton
          worded
          icon={held ? "play" : "pause"}
          label={held ? "Resume" : "Pause"}
          shortcut="Space"
          disabled={disabled}
          onClick={togglePause}
        />
      )}
      {(lockstep || !isDrill) && (
        <IconButton
          worded
          icon="step"
          label="Step"
          shortcut="."
          disabled={disabled}
          onClick={() => step(1)}
        />
      )}
      {!lockstep && <SpeedSelect value={speed} disabled={disabled} onChange={setSpeed} />}
    </>
  );
}

function Ending({
  lobby,
  info,
  debriefs,
  onClose,
}: Props & { debriefs: boolean; onClose(): void }) {
  const recorded = info.run > 0n;
  const end = (next?: string) => {
    onClose();
    return lobby.attempt(async () => {
      await lobby.client.endWorld(info.id);
      if (next) location.assign(next);
    });
  };
  return (
    <Dialog title={`End ${info.name}?`} onClose={onClose}>
      <p>It ends for everyone. Only a rewind can take it up again.</p>
      <div class="actions">
        <Button onClick={onClose}>Cancel</Button>
        <Button kind={recorded ? undefined : "primary"} onClick={() => end()}>
          End world
        </Button>
        {recorded && (
          <Button
            kind="primary"
            onClick={() => end(debriefs ? debriefHref(info) : reviewHref(info.run))}
          >
            {debriefs ? "End and debrief" : "End and review"}
          </Button>
        )}
      </div>
    </Dialog>
  );
}
