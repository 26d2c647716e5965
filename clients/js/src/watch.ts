import type { MessageInitShape } from "@bufbuild/protobuf";
import { Building } from "./building.js";
import { Crowd } from "./crowd.js";
import { NOBODY } from "./drill.js";
import { Emitter } from "./emitter.js";
import { ThrongError } from "./errors.js";
import { choice } from "./fields.js";
import { FigureStream, type Figures } from "./figures.js";
import { Hazards } from "./hazards.js";
import { Interpolator } from "./interpolator.js";
import type { Outbox } from "./outbox.js";
import {
  type DoorState,
  Encoding,
  type Event,
  type Events,
  type Frame,
  type Message,
  type MessageFilterSchema,
  Mode,
  type Muster,
  type Participant,
  Phase,
  type PoseFrame,
  type Scene,
  type ViewSchema,
  type Watching,
  type WorldInfo,
} from "./protocol.js";
import { TileSet } from "./tiles.js";

/**
 * The fields of the protocol's View, all optional. Frames are packed and compact, in steps of 1 cm,
 * unless it has `encoding: Encoding.PLAIN`. `{ follow: me.id, nearRadiusM: 15, radiusM: 60 }` gives
 * every tick within 15 m of an avatar, every fourth out to 60 m, and nothing beyond.
 */
export type ViewOptions = Omit<MessageInitShape<typeof ViewSchema>, "$typeName">;

/** The fields of the protocol's MessageFilter. With none, what the session's avatars perceive. */
export type MessageOptions = Omit<MessageInitShape<typeof MessageFilterSchema>, "$typeName">;

export interface PoseOptions {
  /** Only the nearest 32 within it of the view's centre. By default, everybody. */
  radiusM?: number;
}

export interface WatchOptions {
  /** Which agents the frames hold, and how often they come. By default everybody, at every tick. */
  view?: ViewOptions;
  /** More than the announcements and what its avatars perceive needs `welcome.mayObserve`. */
  messages?: MessageOptions;
  /** Asks for other people's heads and hands; see `Watch.figures()`. */
  poses?: PoseOptions;
  /** Leaves out the events of agents' journeys, of which a large crowd has many. */
  omitJourneys?: boolean;
  /**
   * The number of the last event that you have; 0 for all; "remembered" for the last that this
   * session got, also before a reload. By default only new ones come.
   */
  eventsAfter?: number | bigint | "remembered";
}

/** All that a watch asks for. */
export interface Interest {
  view: ViewOptions;
  messages: MessageOptions;
  poses?: PoseOptions;
  omitJourneys?: boolean;
}

export interface WatchSignals {
  /** `crowd` has moved on. A slow client skips frames. */
  frame: [crowd: Crowd];
  /** In order and each once, also across reconnections. Numbers skip the messages left out. */
  event: [event: Event];
  /** The message of such an event, straight after it. The event has its tick and its place. */
  message: [message: Message, event: Event];
  /** The server no longer had this many events, of which at least so many were messages. */
  missed: [count: number, messages: number];
  /** The world's phase, speeds, number of stuck agents, successor or shared replay has changed. */
  info: [info: WorldInfo];
  /** Somebody has come, gone or changed. */
  roster: [roster: readonly Participant[]];
  /** Heads or hands have moved, which `figures()` shows over the next 0.15 s. */
  poses: [];
  /** Nothing more will come: with no cause after `close()`, and else with the reason. */
  close: [cause: Error | undefined];
}

export function watchRequest(world: number, interest: Interest, eventsAfter: bigint | undefined) {
  const events = choice("eventsAfter", eventsAfter);
  const { encoding = Encoding.PACKED, compact = true } = interest.view;
  const view = { ...interest.view, encoding, compact };
  const { messages, poses, omitJourneys } = interest;
  const value = { world, view, messages, poses, omitJourneys, events, roster: true };
  return { case: "watch", value } as const;
}

function newsOf({ phase, speed, actualSpeed, stuck, successor, replay }: WorldInfo): string {
  return [phase, speed, actualSpeed, stuck, successor, replay?.serverTimeS].join();
}

/** The frames and events of one world. */
export class Watch extends Emitter<WatchSignals> {
  /** All that stays the same while the world runs: levels, doors, areas, populations and so on. */
  readonly scene: Scene;
  readonly building: Building;
  /** As of the last `info` signal or change of view; `crowd` has the current tick. */
  info: WorldInfo;
  /** The latest frame. */
  readonly crowd = new Crowd();
  /** The state of each of the scene's doors, and whether the alarm sounds, in the latest frame. */
  doors: readonly DoorState[];
  alarm = false;
  /** Fires and smoke; and the avatars' teams and the cleared rooms. A change replaces each. */
  hazards = Hazards.none;
  muster: Muster = NOBODY;
  /** The people behind the avatars. Only instructors get codes, round trips and counts. */
  roster: readonly Participant[] = [];
  closed = false;
  readonly #outbox: Outbox;
  readonly #tiles = new TileSet();
  readonly #figures = new FigureStream();
  #interpolator: Interpolator | undefined; // made on first use, since scripts seldom need one
  #interest: Interest;
  #lastEvent: bigint;

  /** @internal */
  constructor(outbox: Outbox, watching: Watching, interest: Interest, eventsAfter?: bigint) {
    super();
    if (!watching.world || !watching.scene) throw new Error("Watching has no world or no scene");
    this.#outbox = outbox;
    this.#interest = interest;
    this.scene = watching.scene;
    this.building = new Building(watching.scene);
    this.doors = watching.scene.doors.map(({ state }) => state);
    this.info = watching.world;
    this.#lastEvent = eventsAfter ?? watching.eventsAfter;
  }

  /** The seconds of the world's time in one of the clock's, as its ticks are paced now. */
  get speed(): number {
    return this.info.actualSpeed || this.info.speed || 1;
  }

  /** The server cannot keep up with `info.speed`, and has slowed the world's clock. */
  get isOverloaded(): boolean {
    return this.speed < this.info.speed;
  }

  /** The number up to which events have come, been left out or been missed. */
  get lastEvent(): bigint {
    return this.#lastEvent;
  }

  /**
   * The crowd for a display. Call it for each picture; `timeMs` is on the clock of
   * `performance.now()` and `requestAnimationFrame`.
   *
   * Positions and facings are interpolated, about 0.1 s behind the latest frame at 20 Hz, and
   * further on an uneven network or in far tiles. It never guesses ahead: a paused world comes to
   * rest on its last frame, and a step of a lockstep world is a short glide.
   */
  sample(timeMs = performance.now()): Crowd {
    if (!this.#interpolator) {
      this.#interpolator = new Interpolator(this.scene.tickRateHz);
      this.#interpolate(timeMs);
    }
    return this.#interpolator.sample(timeMs / 1000);
  }

  /** The tick that the last `sample()` shows, with its fraction. */
  get shownTick(): number {
    return this.#interpolator?.shownTick ?? this.crowd.tick;
  }

  /** Other people's heads and hands for a display, if poses were asked for. */
  figures(timeMs = performance.now()): Figures {
    return this.#figures.sample(timeMs / 1000);
  }

  /** Starts the poses or, without options, stops them. */
  async setPoses(poses: PoseOptions | undefined): Promise<void> {
    await this.#ask({ ...this.#interest, poses });
    if (!this.#interest.poses) this.#figures.clear();
  }

  /** Replaces the view. If the server refuses it, the old one stays. */
  setView(view: ViewOptions): Promise<void> {
    return this.#ask({ ...this.#interest, view });
  }

  /** Replaces the filter of messages in the same way. */
  setMessages(messages: MessageOptions): Promise<void> {
    return this.#ask({ ...this.#interest, messages });
  }

  /** Stops watching. The session's avatars stay in the world. */
  async close(): Promise<void> {
    if (this.closed) return;
    const value = { world: this.info.id };
    const done = this.#outbox.request({ case: "unwatch", value }, "done", () => {});
    this.end(undefined);
    await done;
  }

  /** @internal A watch does not outlive its connection. In a new epoch its ticks may go back. */
  renew(isNewEpoch = false): void {
    if (isNewEpoch) {
      this.#interpolator = undefined;
      this.#figures.clear();
    }
    this.#tiles.clear();
    this.#ask(this.#interest).catch((error) => {
      // After any other failure there is a new connection, which renews it again.
      if (error instanceof ThrongError) this.end(error);
    });
  }

  /** @internal */
  end(cause: Error | undefined): void {
    if (this.closed) return;
    this.closed = true;
    this.emit("close", cause);
  }

  /** @internal */
  receiveFrame({ body, tick, serverTimeS, doors, alarm, hazards, muster }: Frame): void {
    if (body.case === "agents") this.crowd.setAgents(body.value, Number(tick));
    if (body.case === "packed") {
      this.#tiles.apply(body.value, Number(tick));
      this.#tiles.read(this.scene.originM ?? { x: 0, y: 0 }, this.crowd);
    }
    this.crowd.tick = Number(tick);
    this.crowd.serverTimeS = serverTimeS;
    this.doors = doors;
    this.alarm = alarm;
    if (hazards) this.hazards = new Hazards(hazards);
    if (muster) this.muster = muster;
    this.#interpolate(performance.now());
    this.emit("frame", this.crowd);
  }

  /** @internal */
  receiveEvents({ events, missed, missedMessages, through }: Events): void {
    // A watch that is asked for again repeats itself, and a gap that we have passed is no news.
    if (this.closed || through <= this.#lastEvent) return;
    const lost = Math.min(Number(missed + missedMessages), Number(through - this.#lastEvent));
    if (lost > 0) this.emit("missed", lost, Math.min(Number(missedMessages), lost));
    for (const event of events) {
      if (this.closed || event.number <= this.#lastEvent) continue;
      this.#lastEvent = event.number;
      this.emit("event", event);
      if (event.message) this.emit("message", event.message, event);
    }
    this.#lastEvent = through;
  }

  /** @internal */
  receivePoses(frame: PoseFrame): void {
    this.#figures.push(frame, performance.now() / 1000);
    this.emit("poses");
  }

  /** @internal */
  receiveRoster(roster: Participant[]): void {
    this.roster = roster;
    if (!this.closed) this.emit("roster", roster);
  }

  /** @internal */
  receiveInfo(info: WorldInfo): void {
    const changed = newsOf(info) !== newsOf(this.info);
    this.info = info;
    if (changed && !this.closed) this.emit("info", info);
  }

  async #ask(interest: Interest): Promise<void> {
    if (this.closed) return;
    // It names the last event even here: retried on a new connection, it is a new watch there.
    const request = watchRequest(this.info.id, interest, this.#lastEvent);
    const previous = this.#interest;
    this.#interest = interest;
    try {
      await this.#outbox.request(request, "watching", ({ world }) => {
        if (world) this.receiveInfo(world);
      });
    } catch (error) {
      if (error instanceof ThrongError && this.#interest === interest) this.#interest = previous;
      throw error;
    }
  }

  #interpolate(timeMs: number): void {
    this.#interpolator?.push(this.crowd, timeMs / 1000, {
      stepped: this.info.mode === Mode.LOCKSTEP || this.info.phase === Phase.PAUSED,
      speed: this.speed,
      slowTiles: Boolean(this.#interest.view.nearRadiusM),
    });
  }
}
