// One person's part in a world, from the name form to the debrief. It has no DOM, so a flat screen
// and a headset drive the same one. A rewind changes its world, its watch and its avatar, and so does
// each trial of a study.

import {
  type Avatar,
  Body,
  type Client,
  Denial,
  Device,
  Encoding,
  isSamePlace,
  type Participant,
  Phase,
  type Rewind,
  type Rules,
  ThrongError,
  type Watch,
} from "throng";
import { distance } from "../stage/bounds.js";
import { lastSuccessor } from "../state/lineage.js";
import { Store } from "../state/store.js";
import { Actions } from "./actions.js";
import { type Card, cardsOf } from "./cards.js";
import { Facing } from "./facing.js";
import { Notes } from "./notes.js";
import { Sound } from "./sound.js";
import { Course } from "./study/course.js";
import { watchAround } from "./surroundings.js";
import { Talker } from "./talker.js";

export type Stage =
  "opening" | "naming" | "lobby" | "playing" | "debrief" | "ended" | "removed" | "failed" | "out";

export type Venue = { world: number } | { study: number };

export interface Who {
  name: string;
  code: string;
}

const BEAT_MS = 200;
const SAME_SPOT_M = 1;

export class Play extends Store {
  readonly client: Client;
  readonly sound = new Sound();
  readonly notes = new Notes(() => this.changed());
  readonly actions = new Actions(this, () => this.changed());
  readonly facing = new Facing(() => this.changed());
  /** Only in a study. */
  readonly course: Course | undefined;
  world: number;
  watch: Watch | undefined;
  /** It stays after it has closed, for its id and its code. */
  avatar: Avatar | undefined;
  body: Body | undefined;
  talker: Talker | undefined;
  /** Why the stage is "failed" or "removed", or why the name is asked for again. */
  failure: Error | undefined;

  immersed = false;
  joining = false;
  /** The world has been rewound, and has not moved since. */
  rewound = false;
  readonly #screen: Device;
  readonly #stops: (() => void)[];
  #who: Who | undefined;
  #leaving: (() => void)[] = [];
  #fate: "removed" | "failed" | undefined;
  #closed = false;

  /** `screen` is the device that is in use outside a headset. */
  constructor(client: Client, venue: Venue, screen: Device) {
    super();
    this.client = client;
    this.world = "world" in venue ? venue.world : 0;
    this.course =
      "study" in venue ? new Course(this, venue.study, () => this.#refresh()) : undefined;
    this.#screen = screen;
    const timer = setInterval(() => this.#refresh(), BEAT_MS);
    this.#stops = [
      () => clearInterval(timer),
      client.on("status", () => this.#refresh()),
      client.on("rewind", (rewind) => void this.#comeAlong(rewind)),
      this.sound.subscribe(() => this.changed()),
    ];
  }

  get stage(): Stage {
    const { watch, avatar } = this;
    if (this.#fate) return this.#fate;
    if (this.course) return this.course.stage;
    if (!watch) return "opening";
    const { phase, successor, replay } = watch.info;
    if (replay && !successor) return "debrief";
    if (phase === Phase.ENDED && !successor) return "ended";
    if (!avatar || (avatar.closed && !successor)) return "naming";
    return phase === Phase.PAUSED && this.tick === 0 ? "lobby" : "playing";
  }

  get tick(): number {
    return Math.max(this.watch?.crowd.tick ?? 0, Number(this.watch?.info.tick ?? 0));
  }

  /** The world moves, and hears this page. */
  get isLive(): boolean {
    const runs = this.stage === "playing" && this.watch?.info.phase === Phase.RUNNING;
    return runs && this.client.status === "connected";
  }

  get rules(): Rules | undefined {
    return this.avatar?.rules;
  }

  get voice() {
    return this.talker?.voice;
  }

  get me(): Participant | undefined {
    return this.watch?.roster.find(({ avatar }) => avatar === this.avatar?.id);
  }

  /** All that the participant is to read now, the most urgent first. */
  get cards(): Card[] {
    return cardsOf(this);
  }

  /** Finds the world, or the last one that it was rewound to, and any avatar from before a reload. */
  async open(): Promise<void> {
    if (this.course) return this.course.open();
    try {
      const info = lastSuccessor(await this.client.listWorlds(), (it) => it.id === this.world);
      const world = info?.id ?? this.world;
      const isOpen = info && info.phase !== Phase.ENDED;
      await this.#enter(world, isOpen ? await this.client.rejoin(world) : undefined);
    } catch (error) {
      this.fail("failed", error);
    }
  }

  async join(who: Who): Promise<void> {
    const { watch, course } = this;
    if (this.joining) return;
    this.joining = true;
    this.failure = undefined;
    this.changed();
    try {
      if (course) await course.join(who, this.#device);
      else if (watch) await this.#joinWorld(who, watch);
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      this.failure = error;
    }
    this.joining = false;
    this.#refresh();
  }

  /** Carries on, after a blink, as the avatar that the server has made in another world. */
  async moveTo(world: number, facingRad: number | undefined): Promise<void> {
    const avatar = await this.client.rejoin(world);
    if (!avatar) return;
    const wasAtM = this.body && { ...this.body.positionM };
    await this.#enter(world, avatar);
    this.body?.recentre();
    if (facingRad !== undefined) this.facing.turnTo(facingRad);
    else if (!wasAtM || distance(wasAtM, avatar.positionM) > SAME_SPOT_M)
      this.facing.faceTheRoom(this);
  }

  setReady(ready: boolean): void {
    this.attempt(this.avatar?.setReady(ready));
  }

  chooseTeam(team: string): void {
    this.attempt(this.avatar?.chooseTeam(team));
  }

  setImmersed(immersed: boolean): void {
    this.immersed = immersed;
    if (this.avatar && !this.avatar.closed) this.attempt(this.avatar.setDevice(this.#device));
    this.changed();
  }

  /** Tells the participant if something that they asked for fails. */
  attempt(action: Promise<unknown> | undefined): void {
    action?.catch((error: Error) => this.avatar?.closed || this.notes.notify(error.message));
  }

  fail(fate: "removed" | "failed", error: unknown): void {
    if (!(error instanceof Error)) throw error;
    if (!this.#fate) this.failure = error;
    this.#fate ??= fate;
    this.#refresh();
  }

  /** Leaves the world. A page that is only reloaded or put to sleep does not. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    for (const stop of this.#stops) stop();
    this.#leaveWorld();
    this.body?.close();
    if (this.course) this.course.close();
    else this.avatar?.leave().catch(() => {}); // it fails only where the avatar is gone already
    this.sound.close();
  }

  get #device(): Device {
    return this.immersed ? Device.HEADSET : this.#screen;
  }

  async #joinWorld(who: Who, watch: Watch): Promise<void> {
    const avatar = await this.client.join(this.world, { ...who, device: this.#device });
    this.#who = who;
    if (this.#closed) return avatar.leave();
    this.#embody(avatar, watch);
    this.facing.faceTheRoom(this);
  }

  async #enter(world: number, avatar: Avatar | undefined): Promise<void> {
    const view = { encoding: Encoding.NONE };
    const watch = await this.client.watch(world, { view, eventsAfter: avatar && "remembered" });
    if (this.#closed) {
      await Promise.all([watch.close(), avatar?.leave()]);
      return;
    }
    this.#leaveWorld();
    if (this.watch && !isSamePlace(this.watch.scene, watch.scene)) {
      this.body?.close();
      this.body = undefined;
    }
    this.world = world;
    this.watch = watch;
    this.avatar = undefined;
    this.#leaving = [
      watch.on("frame", (crowd) => {
        // After a reload, only the server knows which way one was looking.
        const row = this.facing.turns === 0 ? crowd.indexOf(this.avatar?.id ?? 0) : -1;
        if (row >= 0) this.facing.turnTo(crowd.facingRad[row]);
        this.actions.findDeeds();
      }),
      watch.on("roster", () => this.changed()),
      watch.on("info", ({ phase }) => {
        this.rewound &&= phase === Phase.PAUSED;
        this.#refresh();
      }),
      watch.on("close", (cause) => cause && !this.course && this.fail("failed", cause)),
    ];
    this.notes.open(`${this.client.welcome?.serverId} ${world}`);
    if (avatar) this.#embody(avatar, watch);
    this.#refresh();
  }

  #embody(avatar: Avatar, watch: Watch): void {
    this.avatar = avatar;
    this.notes.setOwner(avatar.id);
    this.body?.carryOn(avatar, watch);
    this.body ??= new Body(this.client, avatar, watch);
    this.talker?.close();
    this.talker = new Talker(this, avatar, watch, this.body);
    this.talker.voice.subscribe(() => this.changed());
    this.#leaving.push(
      avatar.on("placed", () => this.body?.isTeleporting || this.facing.faceTheRoom(this)),
      avatar.on("close", (cause) => this.#lose(cause)),
    );
    this.attempt(watchAround(watch, avatar));
  }

  #lose(cause: Error | undefined): void {
    if (cause instanceof ThrongError && cause.denial === Denial.REMOVED)
      this.fail("removed", cause);
    this.failure ??= this.stage === "naming" ? cause : undefined;
    this.#refresh();
  }

  async #comeAlong({ from, world, avatars }: Rewind): Promise<void> {
    if (from !== this.world || this.#fate || this.course) return;
    const who = this.avatar && (this.#who ?? { name: this.me?.name ?? "", code: "" });
    const [first] = avatars.values();
    try {
      const own = avatars.get(this.avatar?.id ?? 0) ?? first;
      // Somebody who came after the tick that it goes back to joins afresh.
      const avatar =
        own ?? (who && (await this.client.join(world.id, { ...who, device: this.#device })));
      this.rewound = world.phase === Phase.PAUSED;
      await this.#enter(world.id, avatar);
    } catch (error) {
      this.fail("failed", error);
    }
  }

  #leaveWorld(): void {
    for (const stop of this.#leaving) stop();
    this.talker?.close();
    this.watch?.close().catch(() => {}); // a world that is gone needs no unwatching
  }

  #refresh(): void {
    if (this.#closed) return;
    this.actions.findDeeds();
    this.sound.setAlarm(this.isLive && this.watch?.alarm === true);
    this.changed();
  }
}
