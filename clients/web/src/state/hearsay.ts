import {
  Audience,
  EventKind,
  type Message,
  MessageType,
  Outcome,
  type Scene,
  type Watch,
  type WorldEvent,
} from "throng";
import { nameAgent } from "./vehicle_words.js";
import { anonymous, type Line } from "./wording.js";

/** A line for as long as it is being said. */
export interface Utterance extends Line {
  untilTick: number;
}

const KEPT = 200;
const MOST_UTTERANCES = 4000;
export const BANNER_S = 20;
const LEAST_READING_S = 3;
const MOST_READING_S = 12;
const LETTERS_PER_S = 15;
const NO_DIRECTIONS = [MessageType.CHAT, MessageType.WAVE, MessageType.PROMPT];

/** The ways to filter the feed. Each keeps its own lines, so that small talk drowns no other. */
export const TOPICS = {
  all: () => true,
  directions: ({ type }) => !NO_DIRECTIONS.includes(type),
  chat: ({ type }) => type === MessageType.CHAT,
  people: ({ source }, byVisitor) => byVisitor || source === 0,
  mine: isMine,
} satisfies Record<string, (message: Message, byVisitor: boolean) => boolean>;

export type Topic = keyof typeof TOPICS;

/** True if the user's own avatar said it, or was spoken to. */
export function isMine({ witnesses, source, destination }: Message): boolean {
  return witnesses.includes(source) || witnesses.includes(destination);
}

export function lineOf({ number, tick, placeM, surface }: WorldEvent, message: Message): Line {
  return { number, tick: Number(tick), message, placeM, surface };
}

/** How long a message is shown for. What is shown in words stays until it has been read. */
export function utteranceS({ talk }: Scene, message: Message): number {
  const letters = message.content?.text.length ?? 0;
  if (letters > 0 || isMine(message)) {
    return Math.min(LEAST_READING_S + letters / LETTERS_PER_S, MOST_READING_S);
  }
  return (talk?.utteranceS ?? 0) * (message.type === MessageType.CHAT ? 2 : 1);
}

/** The turns of a chat between agents are all alike, so in a list its first stands for it. */
export function isLaterTurn({ type, inReplyTo }: Message, byVisitor: boolean): boolean {
  return type === MessageType.CHAT && inReplyTo > 0 && !byVisitor;
}

/** A reply ends what it replies to, unless that has words which take longer to read. */
export function endRepliedTo(
  utterances: Map<number, Utterance>,
  { source, destination }: Message,
): void {
  const before = utterances.get(destination)?.message;
  if (before?.destination === source && !before.content?.text) utterances.delete(destination);
}

/** What has been said in a world, as far as it has reached this page. */
export class Hearsay {
  /** For each topic, with the newest last. */
  readonly lines: Record<Topic, Line[]> = {
    all: [],
    directions: [],
    chat: [],
    people: [],
    mine: [],
  };
  readonly #watch: Watch;
  readonly #names = new Map<number, string>();
  readonly #utterances = new Map<number, Utterance>(); // by who says them
  #announcement: Line | undefined;

  constructor(watch: Watch) {
    this.#watch = watch;
    watch.on("event", ({ kind, agent, name }) => {
      const isNew = !this.#names.has(agent);
      if (isNew && (kind === EventKind.JOINED || kind === EventKind.LEFT))
        this.#names.set(agent, name);
    });
    // It knows those who came before the events that we have, and whose names are erased.
    const learnNames = () => {
      for (const { avatar, name, erased } of watch.roster) {
        this.#names.set(avatar, name);
        if (erased) this.#forgetTextsOf(avatar);
      }
    };
    watch.on("roster", learnNames);
    learnNames();
    watch.on("message", (message, event) => this.#add(lineOf(event, message)));
    watch.on("frame", ({ tick }) => {
      for (const { message, untilTick } of this.#utterances.values()) {
        if (untilTick <= tick) this.#utterances.delete(message.source);
      }
    });
  }

  get utterances(): ReadonlyMap<number, Utterance> {
    return this.#utterances;
  }

  /** The last one, while it is fresh. */
  get announcement(): Line | undefined {
    const { crowd, info, scene } = this.#watch;
    const ageTicks = Math.max(crowd.tick, Number(info.tick)) - (this.#announcement?.tick ?? 0);
    return ageTicks < BANNER_S * scene.tickRateHz ? this.#announcement : undefined;
  }

  dismissAnnouncement(): void {
    this.#announcement = undefined;
  }

  nameOf(agent: number): string {
    if (!this.isVisitor(agent)) return nameAgent(this.#watch.scene, this.#watch.crowd, agent);
    return this.#names.get(agent) || anonymous(this.#watch.scene, agent);
  }

  isVisitor(agent: number): boolean {
    const { crowd, scene } = this.#watch;
    const row = crowd.indexOf(agent);
    return row < 0 ? this.#names.has(agent) : scene.populations[crowd.population[row]].avatars;
  }

  #add(line: Line): void {
    const { message } = line;
    if (message.audience === Audience.EVERYBODY) this.#announcement = line;
    else if (message.source && message.outcome === Outcome.DELIVERED) this.#utter(line);
    const byVisitor = this.isVisitor(message.source);
    if (isLaterTurn(message, byVisitor) && !isMine(message)) return;
    for (const topic of Object.keys(TOPICS) as Topic[]) {
      const lines = this.lines[topic];
      if (TOPICS[topic](message, byVisitor) && lines.push(line) > KEPT) lines.shift();
    }
  }

  #forgetTextsOf(avatar: number): void {
    for (const { message } of Object.values(this.lines).flat()) {
      if (message.source === avatar && message.content) message.content.text = "";
    }
  }

  #utter(line: Line): void {
    const { crowd, scene } = this.#watch;
    const untilTick = line.tick + utteranceS(scene, line.message) * scene.tickRateHz;
    const hasRoom = this.#utterances.size < MOST_UTTERANCES || line.message.witnesses.length > 0;
    if (untilTick <= crowd.tick || !hasRoom) return;
    endRepliedTo(this.#utterances, line.message);
    this.#utterances.set(line.message.source, { ...line, untilTick });
  }
}
