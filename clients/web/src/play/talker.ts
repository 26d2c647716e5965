// A participant's part in talk: whom a wave or a shout is for, and how what is said reaches them.
import {
  Audience,
  type Avatar,
  type Body,
  type Message,
  MessageType,
  Outcome,
  type Watch,
} from "throng";
import { Hearsay, lineOf, utteranceS } from "../state/hearsay.js";
import { Sight } from "../state/sight.js";
import { Voice } from "../state/voice.js";
import { describeMeaning, type Line } from "../state/wording.js";
import type { Play } from "./play.js";
import type { Call } from "./sound.js";

const NOTE_S = 15;
const AFTER_ZERO_S = 3;
const AHEAD_RAD = 0.6;
const MOUTH_M = 1.6;
const SAME_FLOOR_M = 2;

export class Talker {
  readonly sight = new Sight();
  readonly hearsay: Hearsay;
  readonly voice: Voice;
  readonly close: () => void;
  readonly #play: Play;
  readonly #avatar: Avatar;
  readonly #watch: Watch;
  readonly #body: Body;

  constructor(play: Play, avatar: Avatar, watch: Watch, body: Body) {
    this.#play = play;
    this.#avatar = avatar;
    this.#watch = watch;
    this.#body = body;
    this.hearsay = new Hearsay(watch);
    const { hearsay, sight } = this;
    const notify = (text: string) => play.notes.notify(text);
    this.voice = new Voice(avatar, { watch, hearsay, sight, notify, handsOff: true });
    this.close = watch.on("message", (message, event) => this.#hear(lineOf(event, message)));
  }

  /** There is no talk to draw, as in most pictures. */
  get isQuiet(): boolean {
    const { question, hail, directions } = this.voice;
    return this.hearsay.utterances.size === 0 && !question && !hail && !directions;
  }

  nameOf(agent: number): string {
    return this.#watch.roster.find(({ avatar }) => avatar === agent)?.name || "Somebody";
  }

  /** In words, for those who do not hear where a sound comes from. Empty for straight ahead. */
  whereIs(agent: number): string {
    const turnRad = this.#offsetOf(this.#watch.crowd.indexOf(agent))?.turnRad ?? 0;
    if (Math.abs(turnRad) < AHEAD_RAD) return "";
    if (Math.abs(turnRad) > 0.75 * Math.PI) return "Behind you.";
    return turnRad > 0 ? "To your left." : "To your right.";
  }

  /** At whom is aimed at, or back at who waved, or else at the nearest in front. */
  wave(): void {
    const agent =
      this.#play.actions.aimed.person || this.voice.hail?.message.source || this.#nearestAhead();
    if (agent) void this.voice.wave(agent);
    this.#play.notes.notify(agent ? "You wave" : "There is nobody in front of you to wave at");
  }

  /** To whom is aimed at, if they are in earshot, and else to all who are. */
  tellToLeave(): void {
    const { person } = this.#play.actions.aimed;
    const agent = this.voice.distanceM(person) <= this.voice.hearingM ? person : undefined;
    this.#play.attempt(this.#avatar.tellToLeave(agent));
    this.#play.notes.notify(
      agent ? "You tell them to get out" : "You call to everybody to get out",
    );
  }

  point(): void {
    const asker = this.voice.question?.message.source;
    const { directions } = this.#play.actions.aimed;
    if (!asker || this.voice.attempt?.to === asker) return;
    if (directions) void this.voice.say(asker, directions);
    else this.#play.notes.notify("Nobody can go that way. Point at a door, stairs or the floor");
  }

  #hear(line: Line): void {
    const { message, tick } = line;
    const { source, destination, audience, type, outcome, witnesses, content } = message;
    const { scene } = this.#watch;
    const { id } = this.#avatar;
    const isMeant =
      audience === Audience.EVERYBODY ||
      (witnesses.includes(id) && (audience !== Audience.ONE || destination === id));
    if (outcome !== Outcome.DELIVERED || source === id) return;
    const ticks = (seconds: number) => Math.round(seconds * scene.tickRateHz);
    // What comes late, after an outage, is still shown for long enough to be read.
    const nowTick = Math.max(tick, this.#play.tick);
    if (isMeant || (witnesses.includes(id) && type !== MessageType.WAVE))
      this.#sound(line, isMeant ? callOf(message) : "murmur");
    if (!isMeant || type === MessageType.DIRECTION_REQ) return;
    const isPrompt = type === MessageType.PROMPT;
    const meaning = isPrompt ? "" : describeMeaning(scene, line);
    const text = [content?.text, meaning].filter(Boolean).join(" ");
    const zeroTick = (isPrompt && Number(message.replyByTick)) || undefined;
    const untilTick = zeroTick
      ? Math.max(zeroTick, nowTick) + ticks(AFTER_ZERO_S)
      : nowTick + ticks(source ? utteranceS(scene, message) : NOTE_S);
    const note = source
      ? { id: `from ${source}`, kind: "message" as const, title: this.nameOf(source) }
      : isPrompt
        ? { id: `${line.number}`, kind: "prompt" as const, title: "" }
        : { id: `${line.number}`, kind: "announcement" as const, title: "Announcement" };
    this.#play.notes.add({ ...note, text, untilTick, zeroTick }, nowTick);
  }

  #sound({ placeM, surface }: Line, call: Call): void {
    const { building, scene } = this.#watch;
    const { x = 0, y = 0 } = scene.originM ?? {};
    const floorM =
      placeM && building.heightM(Math.max(building.indexOf(surface), 0), placeM.x, placeM.y);
    const atM = placeM && { x: placeM.x - x, y: (floorM ?? 0) + MOUTH_M, z: y - placeM.y };
    this.#play.sound.play(call, atM);
  }

  #nearestAhead(): number {
    const { crowd, scene } = this.#watch;
    let [nearest, nearestM] = [0, scene.talk?.sightM ?? 0];
    for (let row = 0; row < crowd.count; row++) {
      const offset = this.#offsetOf(row);
      if (!offset || offset.awayM >= nearestM || Math.abs(offset.turnRad) > AHEAD_RAD) continue;
      if (this.#body.roomM(offset.bearingRad, offset.awayM) < offset.awayM) continue;
      [nearest, nearestM] = [crowd.id[row], offset.awayM];
    }
    return nearest;
  }

  /** Of somebody else on the same floor. */
  #offsetOf(row: number) {
    const { crowd, building } = this.#watch;
    const { positionM, floorM, facingRad = 0 } = this.#body;
    if (row < 0 || crowd.id[row] === this.#avatar.id) return undefined;
    const heightM = building.heightM(crowd.surface[row], crowd.xM[row], crowd.yM[row]);
    if (Math.abs(heightM - floorM) > SAME_FLOOR_M) return undefined;
    const [x, y] = [crowd.xM[row] - positionM.x, crowd.yM[row] - positionM.y];
    const bearingRad = Math.atan2(y, x);
    const turnRad = Math.atan2(Math.sin(bearingRad - facingRad), Math.cos(bearingRad - facingRad));
    return { awayM: Math.hypot(x, y), bearingRad, turnRad };
  }
}

function callOf({ source, type }: Message): Call {
  if (!source) return "chime";
  if (type === MessageType.GET_OUT) return "shout";
  return type === MessageType.DIRECTION_REQ || type === MessageType.WAVE ? "question" : "speech";
}
