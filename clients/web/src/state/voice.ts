import {
  Audience,
  type Avatar,
  type Directions,
  EventKind,
  isAnswer,
  type Message,
  MessageType,
  Outcome,
  vehicleAt,
  type Watch,
  type WorldEvent,
} from "throng";
import { type Hearsay, lineOf } from "./hearsay.js";
import type { Sight } from "./sight.js";
import { Store } from "./store.js";
import { describeOutcome, type Line } from "./wording.js";

/** What the user is trying to get across. */
export interface Attempt {
  to: number;
  /** It is a question that has been heard. */
  awaitsAnswer: boolean;
  /** The avatar hurries into earshot meanwhile. */
  approaches: boolean;
}

interface Surroundings {
  watch: Watch;
  hearsay: Hearsay;
  sight: Sight;
  notify(text: string): void;
  /** Somebody else moves the avatar, so it neither turns to a speaker nor approaches anybody. */
  handsOff?: boolean;
}

const HURRY_MPS = 2.6;
const CLOSE_ENOUGH = 0.7; // of the range of hearing
const ADVICE_S = 25; // for which somebody is marked who has been told the way

/** The avatar's part in talk: what it is asked, what it says, and the ways that are told. */
export class Voice extends Store {
  /** A wave at the avatar, until more comes of it. */
  hail: Line | undefined;
  attempt: Attempt | undefined;
  /** The last way that the avatar was told, or told somebody. */
  directions: Line | undefined;
  /** Whether the user is making up a call. */
  calling = false;
  readonly avatar: Avatar;
  readonly #around: Surroundings;
  readonly #helped = new Map<number, string>(); // the area that each was looking for
  #questions: Line[] = [];
  #hurrying = false;
  #turn = 0; // the number of the input that last turned the avatar
  #stands = true;
  #lastM = { x: 0, y: 0 };

  constructor(avatar: Avatar, around: Surroundings) {
    super();
    this.avatar = avatar;
    this.#around = around;
    const { watch } = around;
    const stops = [
      watch.on("message", (message, event) => this.#hear(lineOf(event, message))),
      watch.on("event", (event) => this.#noteArrival(event)),
      watch.on("frame", ({ tick }) => this.#advance(tick)),
    ];
    for (const stop of stops) avatar.on("close", stop);
  }

  /** The question that has waited longest. */
  get question(): Line | undefined {
    return this.#questions[0];
  }

  get hearingM(): number {
    return this.avatar.scene.talk?.hearingM ?? 0;
  }

  /** Infinite for somebody who is not in view, or on another level. */
  distanceM(agent: number): number {
    const offsetM = this.#offsetTo(agent);
    return offsetM ? Math.hypot(offsetM.x, offsetM.y) : Infinity;
  }

  /** Picks the nearest person within sight, or the next after the one who is picked. */
  pickNext(): void {
    const { watch, sight, notify } = this.#around;
    const near = [...watch.crowd.id.subarray(0, watch.crowd.count)]
      .filter((_, row) => !vehicleAt(watch.scene, watch.crowd, row))
      .filter(
        (id) => id !== this.avatar.id && this.distanceM(id) <= (watch.scene.talk?.sightM ?? 0),
      )
      .sort((a, b) => this.distanceM(a) - this.distanceM(b));
    if (near.length === 0) notify("Nobody is near enough to talk to");
    else this.pick(near[(near.indexOf(sight.person) + 1) % near.length]);
  }

  pick(agent: number): void {
    this.setCalling(false);
    this.#around.sight.pick(agent);
  }

  setCalling(calling: boolean): void {
    this.calling = calling;
    if (calling) this.#around.sight.pick(0);
    this.changed();
  }

  ask(agent: number, area: string): Promise<boolean> {
    return this.#try(agent, this.avatar.ask(agent, area));
  }

  say(agent: number, directions: Directions): Promise<boolean> {
    return this.#try(agent, this.avatar.say(agent, directions));
  }

  refuse(agent: number): Promise<boolean> {
    return this.#try(agent, this.avatar.refuse(agent));
  }

  wave(agent: number): Promise<boolean> {
    return this.#try(agent, this.avatar.wave(agent), false);
  }

  async call(directions: Directions): Promise<boolean> {
    const succeeded = await this.#succeeds(this.avatar.call(directions));
    if (succeeded) this.setCalling(false);
    return succeeded;
  }

  /** Answers the question with the whole way, where it names an area, or else refuses it. */
  answer(knows: boolean): void {
    const { source, content } = this.question?.message ?? {};
    if (!source || this.attempt?.to === source) return;
    if (!knows) void this.refuse(source);
    else if (content?.area) void this.say(source, { area: content.area });
  }

  /** Leaves the question unanswered. */
  ignore(): void {
    this.#questions.shift();
    this.changed();
  }

  forgetDirections(): void {
    this.directions = undefined;
    this.changed();
  }

  /** Stops, and looks round at somebody. */
  turnTo(agent: number): void {
    if (this.#around.handsOff) return;
    const offsetM = this.#offsetTo(agent);
    this.avatar.stop(offsetM && Math.atan2(offsetM.y, offsetM.x));
    this.#turn = this.avatar.inputSent;
  }

  /** The user has chosen where to go, which ends any approach. */
  letGo(): void {
    if (this.attempt) this.attempt.approaches = false;
    this.#hurrying = false;
  }

  async #try(to: number, speech: Promise<Message>, approaches = true): Promise<boolean> {
    const attempt = { to, awaitsAnswer: false, approaches: approaches && !this.#around.handsOff };
    this.attempt = attempt;
    this.changed();
    const succeeded = await this.#succeeds(speech);
    if (this.attempt === attempt) this.attempt = undefined;
    this.changed();
    return succeeded;
  }

  /** False if the server refused it. Any outcome shows among the lines. */
  async #succeeds(speech: Promise<Message>): Promise<boolean> {
    try {
      await speech;
      return true;
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      if (!this.avatar.closed) this.#around.notify(error.message);
      return false;
    }
  }

  #hear(line: Line): void {
    const { source, destination, audience, outcome } = line.message;
    if (outcome === Outcome.UNANSWERED && destination === this.avatar.id) this.#giveUp(source);
    if (outcome !== Outcome.DELIVERED && source === this.avatar.id) this.#noteFailure(line);
    if (outcome !== Outcome.DELIVERED || audience !== Audience.ONE) return;
    if (source === this.avatar.id) this.#noteSaid(line);
    else if (destination === this.avatar.id) this.#noteHeard(line);
    else return;
    if (isAnswer(line.message) && line.message.type !== MessageType.FAILURE) this.directions = line;
    this.changed();
  }

  /** A person's card shows what became of a message to them. Without it, the user is told. */
  #noteFailure({ message }: Line): void {
    const { hearsay, sight, notify } = this.#around;
    if (message.outcome === Outcome.WITHDRAWN || sight.person === message.destination) return;
    notify(
      `Your message to ${hearsay.nameOf(message.destination)} failed: ${describeOutcome(message)}`,
    );
  }

  #noteSaid({ message }: Line): void {
    const { type, destination } = message;
    if (this.attempt && type === MessageType.DIRECTION_REQ) this.attempt.awaitsAnswer = true;
    if (!isAnswer(message)) return;
    const question = this.#takeQuestion(destination);
    if (question && type !== MessageType.FAILURE) {
      this.#helped.set(destination, question.message.content?.area ?? "");
    }
  }

  #noteHeard(line: Line): void {
    const { type, source } = line.message;
    const { hearsay, sight } = this.#around;
    if (this.#stands && this.avatar.inputApplied === this.avatar.inputSent) this.turnTo(source);
    if (type === MessageType.WAVE) this.hail = line;
    else if (this.hail?.message.source === source) this.hail = undefined;
    if (type === MessageType.DIRECTION_REQ) {
      this.#takeQuestion(source);
      this.#questions.push(line);
    } else if (type === MessageType.CHAT && hearsay.isVisitor(source)) {
      if (!sight.person && !this.calling) sight.pick(source);
    }
  }

  #takeQuestion(asker: number): Line | undefined {
    const question = this.#questions.find(({ message }) => message.source === asker);
    this.#questions = this.#questions.filter((other) => other !== question);
    return question;
  }

  #giveUp(asker: number): void {
    if (!this.#takeQuestion(asker)) return;
    this.#around.notify(
      `${this.#around.hearsay.nameOf(asker)} has given up waiting for your answer`,
    );
  }

  #noteArrival({ kind, agent, area }: WorldEvent): void {
    // No message tells of an asker that has left the world.
    if (kind === EventKind.ARRIVED || kind === EventKind.LEFT) this.#takeQuestion(agent);
    const sought = this.#helped.get(agent);
    const isThere = kind === EventKind.ARRIVED || (kind === EventKind.REACHED && area === sought);
    if (sought === undefined || !isThere) return;
    this.#helped.delete(agent);
    if (this.directions?.message.destination === agent) this.directions = undefined;
    const name = this.#around.hearsay.nameOf(agent);
    this.#around.notify(`${name}, whom you told the way, has found ${area || "it"}`);
  }

  #advance(tick: number): void {
    const { scene } = this.avatar;
    const ageS = (line: Line) => (tick - line.tick) / scene.tickRateHz;
    if (this.hail && ageS(this.hail) > (scene.talk?.patienceS ?? 0)) this.hail = undefined;
    if (this.directions?.message.source === this.avatar.id && ageS(this.directions) > ADVICE_S) {
      this.directions = undefined;
    }
    for (const { message } of this.#questions) {
      if (tick > message.replyByTick) this.#giveUp(message.source);
    }
    this.#approach();
    const { positionM, inputSent, inputApplied } = this.avatar;
    // While it is given a facing, an avatar sees nobody who waves from behind.
    if (this.#turn > 0 && inputSent === this.#turn && inputApplied === inputSent)
      this.avatar.stop();
    this.#stands = positionM.x === this.#lastM.x && positionM.y === this.#lastM.y;
    this.#lastM = { ...positionM };
  }

  #approach(): void {
    const { attempt, avatar } = this;
    const offsetM = attempt?.approaches && !attempt.awaitsAnswer && this.#offsetTo(attempt.to);
    const awayM = offsetM ? Math.hypot(offsetM.x, offsetM.y) : 0;
    if (offsetM && awayM > this.hearingM * (this.#hurrying ? CLOSE_ENOUGH : 1)) {
      const scale = Math.min(HURRY_MPS, avatar.scene.avatarMaxSpeedMps) / awayM;
      avatar.move({ x: offsetM.x * scale, y: offsetM.y * scale });
      this.#hurrying = true;
    } else if (this.#hurrying) {
      avatar.stop();
      this.#hurrying = false;
    }
  }

  #offsetTo(agent: number) {
    const { crowd, building } = this.#around.watch;
    const { positionM, surface } = this.avatar;
    const row = crowd.indexOf(agent);
    if (row < 0) return undefined;
    const [xM, yM] = [crowd.xM[row], crowd.yM[row]];
    const isApart =
      crowd.surface[row] !== surface &&
      building.levelAt(crowd.surface[row], xM, yM) !==
        building.levelAt(surface, positionM.x, positionM.y);
    return isApart ? undefined : { x: xM - positionM.x, y: yM - positionM.y };
  }
}
