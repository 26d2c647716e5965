import {
  Audience,
  type Building,
  type Client,
  EventKind,
  Outcome,
  type Playback,
  type Scene,
  Task,
  type WorldEvent,
} from "throng";
import type { Show } from "../stage/index.js";
import { SILENCE, type TalkPicture } from "../stage/talk_picture.js";
import { BANNER_S, endRepliedTo, lineOf, type Utterance, utteranceS } from "../state/hearsay.js";
import { nameAgent } from "../state/vehicle_words.js";
import { anonymous, type Line } from "../state/wording.js";
import { EventWindow } from "./event_window.js";

export const MESSAGES_KEPT = 600;

export function linesOf(events: readonly WorldEvent[] = []): Line[] {
  return events.flatMap((event) => (event.message ? [lineOf(event, event.message)] : []));
}

/** A recorded run, as something to draw. */
export class RunShow implements Show {
  readonly playback: Playback;
  readonly scene: Scene;
  readonly building: Building;
  readonly messages: EventWindow;
  readonly #client: Client;
  readonly #stuck = new Map<number, true>();
  #stuckTick = -1;
  #talk: TalkPicture | undefined;
  #talkTick = -1;

  constructor(client: Client, playback: Playback) {
    this.#client = client;
    this.playback = playback;
    this.scene = playback.scene;
    this.building = playback.building;
    const query = { kinds: [EventKind.MESSAGE], limit: MESSAGES_KEPT };
    this.messages = new EventWindow(client.runs, playback, query);
    this.messages.subscribe(() => {
      this.#talk = undefined;
    });
  }

  get run(): bigint {
    return this.playback.info.run;
  }

  get label(): string {
    return `Run ${this.run}`;
  }

  get doors() {
    return this.playback.doors;
  }

  get alarm() {
    return this.playback.alarm;
  }

  get participants() {
    return this.playback.recorded.participants;
  }

  get stuck() {
    const { count, id, task, tick } = this.playback.crowd;
    if (Math.floor(tick) === this.#stuckTick) return this.#stuck;
    this.#stuckTick = count > 0 ? Math.floor(tick) : -1;
    this.#stuck.clear();
    for (let row = 0; row < count; row++) {
      if (task[row] === Task.STUCK) this.#stuck.set(id[row], true);
    }
    return this.#stuck;
  }

  /** The last one, while it was fresh. */
  get announcement(): Line | undefined {
    const { survey, tick } = this.playback;
    const freshTicks = BANNER_S * this.scene.tickRateHz;
    return linesOf(survey.notable)
      .filter((line) => line.message.audience === Audience.EVERYBODY && line.tick <= tick)
      .filter((line) => tick - line.tick < freshTicks)
      .at(-1);
  }

  get hazards() {
    return this.playback.hazards;
  }

  figures() {
    return this.playback.figures();
  }

  sample(timeMs: number) {
    return this.playback.sample(timeMs);
  }

  subscribe(listener: () => void) {
    const stops = [this.playback.on("change", listener), this.messages.subscribe(listener)];
    return () => {
      for (const stop of stops) stop();
    };
  }

  talk(): TalkPicture {
    const tick = Math.floor(this.playback.crowd.tick);
    if (this.#talk && this.#talkTick === tick) return this.#talk;
    const utterances = new Map<number, Utterance>();
    for (const line of linesOf(this.messages.past)) {
      const { source, outcome } = line.message;
      const untilTick = line.tick + utteranceS(this.scene, line.message) * this.scene.tickRateHz;
      if (!source || outcome !== Outcome.DELIVERED) continue;
      endRepliedTo(utterances, line.message);
      if (untilTick > tick) utterances.set(source, { ...line, untilTick });
    }
    this.#talkTick = tick;
    this.#talk = { ...SILENCE, utterances };
    return this.#talk;
  }

  /** Undefined for an agent. */
  visitorName(agent: number): string | undefined {
    const isTheirs = (it: WorldEvent) =>
      it.agent === agent && (it.kind === EventKind.JOINED || it.kind === EventKind.LEFT);
    const person =
      this.participants.find(({ avatar }) => avatar === agent) ??
      this.playback.survey.notable.find(isTheirs);
    return person && (person.name || anonymous(this.scene, agent));
  }

  readonly nameOf = (agent: number): string =>
    this.visitorName(agent) ?? nameAgent(this.scene, this.playback.crowd, agent);

  asset(hash: string) {
    return this.#client.library.getAsset(hash);
  }

  close(): void {
    this.messages.close();
    this.playback.close();
  }
}
