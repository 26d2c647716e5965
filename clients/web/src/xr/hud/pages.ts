// What the panels say.
import { describeWay } from "../../play/bearings.js";
import type { Card } from "../../play/cards.js";
import type { Play } from "../../play/play.js";
import { formatClock, formatSpeed } from "../../ui/format.js";
import type { Comfort } from "../comfort.js";
import type { Tracker } from "../input/tracker.js";
import type { Stance } from "../stance.js";
import type { Block, Button, Words } from "./page.js";

export type Sheet = "menu" | "briefing" | "room";

export interface Desk {
  play: Play;
  tracker: Tracker;
  stance: Stance;
  comfort: Comfort;
  open(sheet: Sheet | undefined): void;
  wave(): void;
  tellToLeave(): void;
  leave(): void;
}

const TONES: Partial<Record<Card["kind"], string>> = {
  question: "#a98bff",
  prompt: "#ffb02e",
  announcement: "#5b9dff",
  status: "#aab4c5",
};
const ALARM_TONE = "#ff5f79";
const MOST_CARDS = 3;
const NUDGE_M = 0.05;
const NUDGE_RAD = Math.PI / 180;
const COMPASS = ["east", "north", "west", "south"];

export const title = (text: string): Words => ({ text, style: "title" });
export const words = (text = ""): Words => ({ text, style: "text" });
export const hint = (text: string): Words => ({ text, style: "hint" });
export const button = (label: string, run: () => void, isLit = false): Button => ({
  label,
  run,
  isLit,
});
const isBare = ({ left, right }: Tracker) => !left.hasStick && !right.hasStick;

export const blockOf = (heading: string, text: string): Block => ({
  rows: [title(heading), words(text)],
});

export function cardBlocks({ play, tracker }: Desk): Block[] {
  const how = isBare(tracker)
    ? "Point the way and hold still, or pinch."
    : "Point the way and pull the trigger.";
  return play.cards.slice(0, MOST_CARDS).map(({ kind, title: heading, text, leftS }) => {
    const left = leftS === undefined ? "" : formatClock(Math.ceil(leftS));
    const rows =
      kind === "question"
        ? [title(heading), words(text), hint(`${how} ${left} left.`)]
        : [title([heading, left].filter(Boolean).join(" · ")), words(text)];
    return { rows, tone: TONES[kind] };
  });
}

/** For a head that has left its body behind. */
export function wayBack({ play: { body }, stance }: Desk): Block[] {
  if (!body) return [];
  const { headM, headingRad } = stance.room;
  const way = describeWay(headM, headingRad, body.positionM);
  return [{ ...blockOf("Step back to the ring", `Your body is ${way}.`), tone: TONES.prompt }];
}

export function barBlocks(desk: Desk, isAstray: boolean): Block[] {
  const { play, stance, tracker, comfort } = desk;
  const menu = button("Menu", () => desk.open("menu"));
  if (isAstray && !stance.anchored)
    return [{ rows: [[button("Bring me back", () => play.body?.recentre(), true), menu]] }];
  if (!play.isLive || isAstray) return [{ rows: [[menu]] }];
  // Nothing else may be in the way of pointing at the floor.
  if (play.voice?.question)
    return [{ rows: [[button("I don’t know", () => play.actions.refuse())]] }];
  const deeds = play.actions.deeds.map((it, i) => button(it.label, it.run, i === 0 && !it.refusal));
  const usual = play.actions.offersWarning ? [button("Get out!", desk.tellToLeave), menu] : [menu];
  // Somebody who is seated and has no stick could not turn round.
  if (comfort.seated && isBare(tracker) && !stance.anchored) {
    usual.unshift(button("Turn left", () => stance.turn(comfort.turnRad)));
    usual.push(button("Turn right", () => stance.turn(-comfort.turnRad)));
  }
  // The alarm is also for those who cannot hear it.
  const alarm = play.watch?.alarm
    ? [{ rows: [hint("The alarm is sounding")], tone: ALARM_TONE }]
    : [];
  return [{ rows: [[...deeds, ...usual]] }, ...alarm];
}

export function howToMove({ play: { rules, course }, tracker, stance }: Desk): string {
  if (stance.anchored) return "Walk. The plan is fixed to your real room.";
  const ways = isBare(tracker)
    ? [
        rules?.teleport && "Hold a pinch to aim at the floor, and let go to jump there.",
        rules?.stick && !rules.teleport && "Hold a pinch to walk.",
      ]
    : [
        rules?.stick && "The left stick walks, and pressing it runs.",
        `The right stick turns${rules?.teleport ? "; push it forward and let go to jump" : ""}.`,
      ];
  return [...ways, rules?.walking && "You can really walk.", !course && "Wave to get attention."]
    .filter(Boolean)
    .join(" ");
}

function briefingOf(desk: Desk): Words[] {
  const { watch, avatar, course } = desk.play;
  const drill = watch?.scene.drill;
  const team = drill?.teams.find(({ name }) => name === avatar?.team);
  return [
    words(drill?.briefing),
    words(course?.turn?.text),
    words(team && `Your team: ${team.name}. ${team.briefing}`),
    hint(howToMove(desk)),
  ];
}

export function lobbyBlock(desk: Desk): Block {
  const { play } = desk;
  const { watch, avatar, me, client } = play;
  const roster = watch?.roster ?? [];
  const teams = watch?.scene.drill?.teams ?? [];
  const choices = teams.map(({ name, size }) => {
    const count = roster.filter(({ team }) => team === name).length;
    const label = `${name} (${size > 0 ? `${count} of ${size}` : count})`;
    return button(label, () => play.chooseTeam(name), name === avatar?.team);
  });
  const ready = button(
    me?.ready ? "Ready. Take it back" : "I am ready",
    () => play.setReady(!me?.ready),
    !me?.ready,
  );
  const waiting = `Waiting for the start. ${roster.filter((it) => it.ready).length} of ${roster.length} ready.`;
  return {
    rows: [
      title(watch?.scene.name ?? ""),
      ...briefingOf(desk),
      teams.length > 1 && !client.welcome?.team ? choices : [],
      hint(waiting),
      [ready, button("Menu", () => desk.open("menu"))],
    ],
  };
}

export const SHEETS: Record<Sheet, (desk: Desk) => Block> = {
  menu(desk) {
    const { play, comfort } = desk;
    const { sound, watch, avatar } = play;
    const time = formatClock(play.tick / (watch?.scene.tickRateHz ?? 1));
    const slowed = watch?.isOverloaded && `Slowed to ${formatSpeed(watch.speed)}`;
    const pages = [button("Briefing", () => desk.open("briefing"))];
    if (play.rules?.walking) pages.push(button("Match a real room", () => desk.open("room")));
    if (play.isLive) pages.push(button("Wave", desk.wave));
    return {
      rows: [
        title(
          ["Menu", play.course?.title ?? time, avatar?.team, avatar?.reported && "Reported", slowed]
            .filter(Boolean)
            .join(" · "),
        ),
        [
          button(comfort.seated ? "Seated" : "Standing", () => comfort.toggle("seated")),
          button(`Turns of ${comfort.turnDeg}°`, () => comfort.nextTurn()),
          button(`Vignette ${comfort.vignette ? "on" : "off"}`, () => comfort.toggle("vignette")),
          button(`Sound ${sound.muted ? "off" : "on"}`, () => sound.setMuted(!sound.muted)),
        ],
        pages,
        [button("Leave VR", desk.leave), button("Close", () => desk.open(undefined), true)],
      ],
    };
  },
  briefing: (desk) => ({
    rows: [
      title("Briefing"),
      ...briefingOf(desk),
      [button("Close", () => desk.open(undefined), true)],
    ],
  }),
  room(desk) {
    const { stance, play } = desk;
    const { body } = play;
    const close = button("Close", () => desk.open(undefined), true);
    if (!body) return { rows: [[close]] };
    const heading = title("Match a real room");
    if (!stance.anchored) {
      const { x, y } = body.positionM;
      const how = `Stand on the real place of your avatar, at ${x.toFixed(1)}, ${y.toFixed(1)} on the plan. Look straight along one of the plan’s axes, and say which.`;
      const ways = COMPASS.map((name, i) =>
        button(`I face ${name}`, () => stance.anchor(body, (i * Math.PI) / 2)),
      );
      return { rows: [heading, words(how), ways, [close]] };
    }
    return {
      rows: [
        heading,
        words("The plan is fixed to your room. Move yourself on it until the walls agree."),
        [
          button("5 cm left", () => stance.nudge(0, NUDGE_M)),
          button("5 cm ahead", () => stance.nudge(NUDGE_M, 0)),
          button("5 cm back", () => stance.nudge(-NUDGE_M, 0)),
          button("5 cm right", () => stance.nudge(0, -NUDGE_M)),
        ],
        [
          button("1° left", () => stance.turn(NUDGE_RAD)),
          button("1° right", () => stance.turn(-NUDGE_RAD)),
        ],
        [button("Let it go", () => stance.release(body)), close],
      ],
    };
  },
};
