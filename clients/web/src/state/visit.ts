import {
  type Avatar,
  type Client,
  type Directions,
  type DoorState,
  Encoding,
  EventKind,
  type MessageOptions,
  MessageScope,
  Mode,
  Phase,
  type Place,
  type Point,
  Role,
  type ViewOptions,
  type Watch,
  type WorldInfo,
} from "throng";
import { countPopulations } from "./counts.js";
import { Director } from "./director.js";
import { Hearsay } from "./hearsay.js";
import { News } from "./news.js";
import type { Aim } from "./pointing.js";
import { Sight, type Spot, spotOfEvent } from "./sight.js";
import { Store } from "./store.js";
import { Voice } from "./voice.js";

const EARLIER_EVENTS = 2000n; // that are fetched on opening, for the notable ones among them
const REDRAW_MS = 200; // of text; the picture has its own loop
const WHOLE_WORLD: ViewOptions = { omitVelocity: true };

/** One open world: what it shows, and our avatar in it. */
export class Visit extends Store {
  readonly id: number;
  watch: Watch | undefined;
  /** Why the world cannot be shown. */
  failure: Error | undefined;
  /** Our avatar, with its part in talk. */
  voice: Voice | undefined;
  avatarName = "";
  joining = false;
  destination: Spot | undefined;
  readonly news = new News();
  readonly sight = new Sight();
  /** Once the world is open. */
  hearsay: Hearsay | undefined;
  /** Whether all messages come, or only those that our avatar perceives. */
  observing: boolean;
  /** For those whose role lets them give orders, once the world is open. */
  director: Director | undefined;
  /** Settles once the server has answered, and a visit closed meanwhile has let go of its world. */
  readonly opening: Promise<void>;
  readonly #client: Client;
  readonly #notify: (text: string) => void;
  readonly #stopListening: () => void;
  #listed: WorldInfo | undefined;
  #view: ViewOptions = {};
  #aim: Aim | undefined;
  #counts: number[] | undefined; // of the latest frame
  #closed = false;
  #timer: number | undefined;

  /** It opens the world once its `turn` has come. */
  constructor(client: Client, id: number, notify: (text: string) => void, turn: Promise<unknown>) {
    super();
    this.id = id;
    this.#client = client;
    this.#notify = notify;
    this.observing = this.mayObserve;
    // The server refuses a destination that cannot be reached.
    this.#stopListening = client.on("error", () => {
      this.destination = undefined;
    });
    this.opening = turn
      .then(() => this.#watchWithPast())
      .then(
        (watch) => this.#opened(watch),
        (error) => this.#failed(error),
      );
  }

  get avatar(): Avatar | undefined {
    return this.voice?.avatar;
  }

  get mayObserve(): boolean {
    return this.#client.welcome?.mayObserve ?? false;
  }

  get textBytes(): number | undefined {
    return this.#client.welcome?.limits?.textBytes;
  }

  /** Somebody who asks the way comes before anything else that the user meant to point out. */
  get aim(): Aim | undefined {
    const { voice } = this;
    const agent = voice?.question?.message.source;
    return agent ? { agent, take: (directions) => voice.say(agent, directions) } : this.#aim;
  }

  get #partial(): boolean {
    return Boolean(this.#view.radiusM);
  }

  get #messages(): MessageOptions {
    if (!this.observing) return { scope: MessageScope.PERCEIVED };
    return { scope: MessageScope.ALL, centerM: this.#view.centerM, radiusM: this.#view.radiusM };
  }

  get ended(): boolean {
    return this.watch?.info.phase === Phase.ENDED;
  }

  /** A drill that has yet to start. */
  get inLobby(): boolean {
    const { scene, info } = this.watch ?? {};
    const isHeld = info?.phase === Phase.PAUSED && info.mode === Mode.REALTIME;
    return scene?.drill !== undefined && isHeld && this.tick === 0;
  }

  /** With the orders that the next tick will carry out, so that a paused world shows them. */
  get doors(): readonly DoorState[] {
    return (this.director ?? this.watch)?.doors ?? [];
  }

  get alarm(): boolean {
    return (this.director ?? this.watch)?.alarm ?? false;
  }

  get tick(): number {
    return Math.max(this.watch?.crowd.tick ?? 0, Number(this.watch?.info.tick ?? 0));
  }

  /** How many there are of each population, unless the view leaves some out. */
  populationCounts(): readonly number[] | undefined {
    if (!this.watch || this.#partial) return undefined;
    this.#counts ??= countPopulations(this.watch.scene, this.watch.crowd);
    return this.#counts;
  }

  get headCount(): number {
    const counts = this.populationCounts();
    if (counts) return counts.reduce((sum, count) => sum + count, 0);
    const info = this.tallies;
    return info ? info.agents + info.avatars : 0;
  }

  /** For the counts whose changes a watch is not told of, and which the list of worlds renews. */
  get tallies(): WorldInfo | undefined {
    return this.#listed ?? this.watch?.info;
  }

  /** Of the `headCount`. */
  get vehicleCount(): number {
    const counts = this.populationCounts();
    const populations = this.watch?.scene.populations;
    if (counts)
      return counts.reduce((sum, count, i) => sum + (populations?.[i].vehicle ? count : 0), 0);
    return this.tallies?.vehicles ?? 0;
  }

  asset(hash: string): Promise<Uint8Array> {
    return this.#client.library.getAsset(hash);
  }

  setListed(info: WorldInfo | undefined): void {
    this.#listed = info;
  }

  setView(view: ViewOptions): void {
    this.#view = view;
    // A lost session renews the view by itself, and a lost world closes the watch.
    this.watch?.setView({ ...WHOLE_WORLD, ...view }).catch(() => {});
    if (this.observing) this.observe(true);
  }

  observe(all: boolean): void {
    this.observing = all && this.mayObserve;
    this.watch?.setMessages(this.#messages).catch(() => {}); // as for a view
    this.changed();
  }

  askToPoint(aim: Aim | undefined): void {
    this.#aim = aim;
    this.changed();
  }

  point(directions: Directions): void {
    const { aim } = this;
    if (aim === this.#aim && !aim?.repeats) this.askToPoint(undefined);
    aim?.take?.(directions);
  }

  /** A tap on somebody, or with 0 on nobody. */
  pick(agent: number): void {
    const { aim } = this;
    if (!aim?.pick) (this.voice ?? this.sight).pick(agent);
    else if (agent) aim.pick(agent);
  }

  /** Closes the foremost thing that is open, other than a question. */
  cancel(): void {
    if (this.#aim) this.askToPoint(undefined);
    else if (this.sight.person) this.sight.pick(0);
    else if (this.voice?.calling) this.voice.setCalling(false);
    else this.voice?.forgetDirections();
  }

  dismissAnnouncement(): void {
    this.hearsay?.dismissAnnouncement();
    this.changed();
  }

  join(name: string, atM?: Place): Promise<void> {
    return this.#embody(name, this.#client.join(this.id, { name, atM }));
  }

  async #embody(name: string, coming: Promise<Avatar | undefined>): Promise<void> {
    this.joining = true;
    this.changed();
    try {
      const avatar = await coming;
      if (!avatar) return;
      const { watch, hearsay, sight } = this;
      if (this.#closed || !watch || !hearsay) return await avatar.leave();
      avatar.on("close", (cause) => {
        if (cause && !this.ended && !watch.info.successor)
          this.#notify(`${cause.message}. Join again to go on.`);
        this.voice = this.destination = this.#aim = undefined;
        this.observe(true);
      });
      // A walk that a click began would leave the asker behind before the user has read a word.
      avatar.on("question", ({ source }) => {
        if (this.destination) this.voice?.turnTo(source);
        this.destination = undefined;
      });
      this.voice = new Voice(avatar, { watch, hearsay, sight, notify: this.#notify });
      this.voice.subscribe(() => this.changed());
      this.avatarName = name;
      this.observe(false);
    } finally {
      this.joining = false;
      this.changed();
    }
  }

  move(velocityMps: Point): void {
    this.destination = undefined;
    this.voice?.letGo();
    this.avatar?.move(velocityMps);
  }

  walkTo(spot: Spot): void {
    if (!this.avatar) return;
    this.destination = spot;
    this.voice?.letGo();
    this.avatar.walkTo({ ...spot.placeM, surface: this.avatar.building.nameOf(spot.level) });
  }

  /** Shows where an event happened, or a message was said. */
  pointAt(event: { placeM?: Point; surface: string }): void {
    const spot = this.watch && spotOfEvent(this.watch.building, event);
    if (spot) this.sight.pointAt(spot);
  }

  close(): void {
    this.#closed = true;
    this.#stopListening();
    this.#dropAvatar();
    this.watch?.close().catch(() => {}); // a world that is gone needs no unwatching
  }

  #dropAvatar(): void {
    this.avatar?.leave().catch(() => {}); // it fails only where the avatar is gone already
  }

  /** Only events tell who is stuck, so it takes all of them if anybody is. */
  async #watchWithPast(): Promise<Watch> {
    const glance = await this.#client.watch(this.id, { view: { encoding: Encoding.NONE } });
    const { info, lastEvent } = glance;
    await glance.close();
    const all = info.stuck > 0 || lastEvent < EARLIER_EVENTS;
    const eventsAfter = all ? 0 : lastEvent - EARLIER_EVENTS;
    return this.#client.watch(this.id, {
      view: WHOLE_WORLD,
      messages: this.#messages,
      eventsAfter,
    });
  }

  #opened(watch: Watch): void {
    this.watch = watch;
    if (this.#closed) {
      this.close();
      return;
    }
    this.sight.open(watch.scene);
    const hearsay = new Hearsay(watch);
    this.hearsay = hearsay;
    if ((this.#client.welcome?.role ?? Role.UNSPECIFIED) >= Role.INSTRUCTOR) {
      this.director = new Director(this.#client, watch, this.#notify);
      this.director.subscribe(() => this.changed());
    }
    watch.on("frame", () => {
      this.#counts = undefined;
      this.#changedSoon();
    });
    watch.on("event", (event) => {
      if (event.kind !== EventKind.MESSAGE) this.news.add(event, hearsay.isVisitor(event.agent));
      this.#changedSoon();
    });
    watch.on("roster", () => this.changed());
    watch.on("missed", (count, messages) => {
      this.news.missed += count - messages;
    });
    watch.on("info", () => {
      if (this.ended) this.#aim = undefined;
      this.changed();
    });
    watch.on("close", (cause) => cause && this.#failed(cause));
    this.changed();
    if (watch.info.parentWorld) {
      // An avatar may have come along. Without one there is nothing to tell.
      const own = this.#client.takeAvatars(this.id).then(([first]) => first);
      this.#embody("", own).catch(() => {});
    }
  }

  #failed(cause: Error): void {
    this.#dropAvatar();
    this.failure = cause;
    this.watch = undefined;
    this.changed();
  }

  #changedSoon(): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.changed();
    }, REDRAW_MS);
  }
}
