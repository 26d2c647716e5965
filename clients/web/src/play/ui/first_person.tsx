// The view, and all that lies over it.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Role, type Watch } from "throng";
import { HOME_HREF, studyHref, worldHref } from "../../state/address.js";
import type { Lobby } from "../../state/lobby.js";
import { formatClock, formatSpeed } from "../../ui/format.js";
import {
  Confirm,
  Dialog,
  Failure,
  Icon,
  IconButton,
  Menu,
  MenuItem,
  useShortcuts,
} from "../../ui/kit/index.js";
import { ShortcutSheet } from "../../ui/shortcut_sheet.js";
import { FlatView } from "../flat/flat_view.js";
import { KEYS, SHORTCUTS } from "../flat/keys.js";
import type { Play } from "../play.js";
import { PlayScene } from "../scene.js";
import { Briefing, HowToMove } from "./briefing.js";
import { ActionBar, Cards } from "./hud.js";
import { MiniMap } from "./mini_map.js";
import { Stick } from "./stick.js";
import { TurnPanel } from "./turn_panel.js";
import { VrSlot } from "./vr_slot.js";
import { WaitingRoom } from "./waiting_room.js";

interface Props {
  lobby: Lobby;
  play: Play;
  watch: Watch;
}

interface Parts {
  scene: PlayScene;
  view: FlatView;
}

const HINT_M = 2; // how to move is shown until one has come so far

export function FirstPerson({ onScene, ...props }: Props & { onScene(scene?: PlayScene): void }) {
  const { play, watch } = props;
  const surface = useRef<HTMLDivElement>(null);
  const [parts, setParts] = useState<Parts | Error>();
  // The scene carries on into a fork, which has another watch.
  useLayoutEffect(() => {
    if (!surface.current) return undefined;
    try {
      const scene = new PlayScene(play, watch);
      const view = new FlatView(surface.current, play, scene);
      setParts({ scene, view });
      onScene(scene);
      return () => {
        onScene(undefined);
        view.destroy();
        scene.dispose();
      };
    } catch (error) {
      setParts(error as Error);
      return undefined;
    }
  }, [play]);
  if (parts instanceof Error) {
    return (
      <Failure title="This browser cannot show the view" error={parts}>
        <p>Open the same link in another browser, or on another device.</p>
      </Failure>
    );
  }
  const isCovered = play.stage !== "playing" && play.stage !== "lobby";
  return (
    <div class="first-person" inert={isCovered}>
      <div
        ref={surface}
        class="eyes"
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes keys
        tabIndex={0}
        aria-label="What you see. The arrow keys walk and turn, and the question mark lists all keys."
      />
      {parts && !isCovered && <Overlay {...props} {...parts} />}
    </div>
  );
}

function Overlay({ lobby, play, watch, scene, view }: Props & Parts) {
  const [open, setOpen] = useState<"briefing" | "keys" | "leave">();
  const [showsMap, setShowsMap] = useState(true);
  const { rules, avatar, body, sound, stage, course } = play;
  const startM = useRef<{ x: number; y: number }>();
  const hasMoved = useRef(false);
  const isPlaying = stage === "playing";
  if (body && isPlaying) {
    const { x, y } = body.positionM;
    startM.current ??= { x, y };
    hasMoved.current ||= Math.hypot(x - startM.current.x, y - startM.current.y) > HINT_M;
  }
  const toggleMap = () => setShowsMap(!showsMap);
  const close = () => setOpen(undefined);
  const runs: Record<string, () => void> = { [KEYS.map]: toggleMap };
  useShortcuts("Taking part", [
    ...SHORTCUTS.map((it) => ({ ...it, run: runs[it.keys[0]] })),
    { keys: ["?"], does: "Show these keys", run: () => setOpen("keys") },
  ]);
  const leave = () => {
    if (lobby.may(Role.INSTRUCTOR))
      location.assign(course ? studyHref(course.study) : worldHref(play.world));
    else if (course) handOver();
    else location.assign(HOME_HREF);
  };
  // A session keeps its code, so the next person at this browser needs a new one.
  const handOver = () => {
    play.close();
    lobby.useToken(undefined);
  };
  const hasPage = course?.hasPage === true;
  const vr = <VrSlot play={play} scene={scene} />;
  return (
    <div class="hud">
      <header>
        <p class="standing card">
          {course ? course.title : <time>{formatClock(play.tick / watch.scene.tickRateHz)}</time>}
          {avatar?.team && <span class="name">{avatar.team}</span>}
          {avatar?.reported && <span class="safe">Reported</span>}
          {watch.isOverloaded && (
            <span
              class="slowed"
              role="status"
              title="The server is overloaded, so time runs slower"
            >
              Slowed to {formatSpeed(watch.speed)}
            </span>
          )}
          <span class="ringing" role="status">
            {watch.alarm && (
              <>
                <Icon name="bell" /> Alarm
              </>
            )}
          </span>
        </p>
        <div class="hud-tools">
          {isPlaying && !hasPage && vr}
          {rules?.map && (
            <IconButton
              icon="pin"
              label="Map"
              shortcut={KEYS.map}
              pressed={showsMap}
              onClick={toggleMap}
            />
          )}
          <IconButton
            icon={sound.muted ? "muted" : "sound"}
            label="Mute"
            pressed={sound.muted}
            onClick={() => sound.setMuted(!sound.muted)}
          />
          <Menu icon="more" label="More">
            <MenuItem icon="talk" onClick={() => setOpen("briefing")}>
              Briefing
            </MenuItem>
            <MenuItem icon="keyboard" hint="?" onClick={() => setOpen("keys")}>
              Keys
            </MenuItem>
            {document.fullscreenEnabled && (
              <MenuItem icon="enlarge" onClick={() => play.attempt(toggleFullScreen())}>
                Full screen
              </MenuItem>
            )}
            <hr />
            <MenuItem icon="close" onClick={() => setOpen("leave")}>
              Leave
            </MenuItem>
          </Menu>
        </div>
      </header>
      <Cards play={play} />
      {course && hasPage && (
        <TurnPanel course={course} onNext={handOver}>
          {vr}
        </TurnPanel>
      )}
      {isPlaying && !hasPage && (
        <>
          <div class={play.actions.aimed.person ? "crosshair on" : "crosshair"} />
          {rules?.map && showsMap && <MiniMap play={play} view={view} />}
          {rules?.stick && <Stick view={view} />}
          <ActionBar play={play}>
            {rules && !hasMoved.current && <HowToMove rules={rules} />}
          </ActionBar>
        </>
      )}
      {!isPlaying && (
        <WaitingRoom play={play} watch={watch}>
          {vr}
        </WaitingRoom>
      )}
      {open === "keys" && <ShortcutSheet onClose={close} />}
      {open === "briefing" && (
        <Dialog title="Briefing" onClose={close}>
          <Briefing play={play} watch={watch} />
          {avatar?.code && (
            <p class="hint">
              Your code is <code>{avatar.code}</code>. Give it to have your data erased.
            </p>
          )}
        </Dialog>
      )}
      {open === "leave" && (
        <Confirm title="Leave?" action="Leave" onConfirm={leave} onClose={close}>
          {course
            ? `To go on from this trial later, join with your code: ${course.turn?.code}`
            : "Your avatar leaves the world. If you join again, you start afresh."}
        </Confirm>
      )}
    </div>
  );
}

function toggleFullScreen(): Promise<void> {
  if (document.fullscreenElement) return document.exitFullscreen();
  return document.documentElement.requestFullscreen();
}
