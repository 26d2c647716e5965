import { Avatar } from "./avatar.js";
import { type AgentActions, Batches } from "./batches.js";
import type { ServerClock } from "./clock.js";
import { Database } from "./database.js";
import { Datasets } from "./datasets.js";
import { Debrief } from "./debrief.js";
import { Emitter } from "./emitter.js";
import { ConnectionError, ThrongError } from "./errors.js";
import { type ForkOptions, forkRequest, type RewindOptions, type Source } from "./forks.js";
import { Gauge } from "./gauge.js";
import { Jobs } from "./jobs.js";
import { Library, type ScenarioSource, scenarioOf } from "./library.js";
import { type ConnectOptions, Link, type LinkOwner } from "./link.js";
import { Markers } from "./markers.js";
import { Memory } from "./memory.js";
import { Models } from "./models.js";
import { choice, type Order, orderBody } from "./orders.js";
import { Outbox, type Reply, type ReplyOf, type RequestBody } from "./outbox.js";
import {
  type AgentReport,
  Denial,
  type Device,
  type Erased,
  ErrorCode,
  type Events,
  type Frame,
  type History,
  type Joined,
  type Mode,
  type Ordered,
  Phase,
  type Place,
  type Removed,
  type RunInfo,
  type ScenarioInfo,
  type ScenarioReport,
  type ServerMessage,
  type State,
  type StorageState,
  type Timing,
  type Turn,
  type Welcome,
  type WorldInfo,
} from "./protocol.js";
import { type RunId, Runs } from "./runs.js";
import type { SignalOptions } from "./signals.js";
import { Studies } from "./studies.js";
import { Sweeps } from "./sweeps.js";
import { Tokens } from "./tokens.js";
import { Uploads } from "./transfers.js";
import {
  type MessageOptions,
  type PoseOptions,
  type ViewOptions,
  Watch,
  watchRequest,
} from "./watch.js";

export type Status = "connecting" | "connected" | "reconnecting" | "closed";

export interface WorldOptions {
  mode?: Mode;
  seed?: number | bigint;
  paused?: boolean;
}

export interface WatchOptions {
  view?: ViewOptions;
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

export interface JoinOptions {
  name?: string;
  /** By default the server chooses. With no `surface` it is on the scene's `avatarLevel`. */
  atM?: Place;
  /** By default the emptiest, if the scene has teams. */
  team?: string;
  /** By default as the scenario says. Only an instructor may choose. */
  solid?: boolean;
  noticed?: boolean;
  /** A study's own code for the participant. By default the server makes one. */
  code?: string;
  device?: Device;
}

export interface Rewind {
  /** The world that was rewound. Its avatars have closed, and its watch is yours to close. */
  from: number;
  world: WorldInfo;
  /** The session's avatars in the new world, by the ids that they had in the old. */
  avatars: ReadonlyMap<number, Avatar>;
}

export interface ClientSignals {
  /** The status has changed, or another attempt to connect has failed. */
  status: [status: Status, cause: Error | undefined];
  /** The server is a new one, whose worlds have other ids. Watches and avatars have closed. */
  restart: [];
  /**
   * The server was resumed, with this session. Watches and avatars go on, from up to a second before
   * a crash. Requests that were under way have been rejected, and may or may not have acted.
   */
  resume: [];
  /** The server's database is in trouble or, without a state, no longer. For instructors. */
  storage: [state: StorageState | undefined];
  /** A world that the session watches, or has an avatar in, was rewound. */
  rewind: [rewind: Rewind];
  /** @internal For a `Seat`, which also has the turns that come as answers. */
  turn: [turn: Turn];
  /** The server refused a message that was no request, such as an input. */
  error: [error: ThrongError];
}

/** Resolves once the server has welcomed us, and rejects if the first attempt fails. */
export function connect(url: string, options: ConnectOptions = {}): Promise<Client> {
  return new Promise((resolve, reject) => {
    const client = new Client(url, options);
    const stopListening = client.on("status", (status, cause) => {
      stopListening();
      if (status === "connected") return resolve(client);
      client.close();
      reject(cause);
    });
  });
}

/** A session with a server. It keeps trying to connect, and requests wait until it has. */
export class Client extends Emitter<ClientSignals> {
  status: Status = "connecting";
  /** The server's latest greeting, with its version, our role and the limits. */
  welcome: Welcome | undefined;
  /** What is wrong with the server's database, if anything. Only instructors and admins learn it. */
  storage: StorageState | undefined;
  readonly clock: ServerClock;
  readonly #uploads = new Uploads();
  readonly library = new Library((body, kind) => this.#ask(body, kind), this.#uploads);
  readonly tokens = new Tokens((body, kind) => this.#ask(body, kind));
  readonly debrief = new Debrief((body, kind) => this.#ask(body, kind));
  readonly batches = new Batches((body, kind) => this.#ask(body, kind));
  readonly gauge = new Gauge((body, kind) => this.#ask(body, kind));
  readonly sweeps = new Sweeps((body, kind) => this.#ask(body, kind));
  readonly jobs = new Jobs((body, kind) => this.#ask(body, kind));
  readonly markers = new Markers((body, kind) => this.#ask(body, kind));
  readonly studies: Studies;
  readonly models = new Models((body, kind) => this.#ask(body, kind), this.#uploads);
  readonly runs: Runs;
  readonly datasets: Datasets;
  readonly database: Database;
  readonly #link: Link;
  readonly #memory: Memory;
  readonly #outbox: Outbox;
  readonly #watches = new Map<number, Watch | "opening">();
  readonly #avatars = new Map<string, Avatar>();
  #connections = 0;

  constructor(url: string, options: ConnectOptions = {}) {
    super();
    this.#memory = new Memory(options.memory, url);
    this.#outbox = new Outbox((message) => this.#link.send(message), this.#memory.lastRequestId);
    const owner: LinkOwner = {
      welcomed: (welcome) => this.#welcomed(welcome),
      received: (body) => this.#received(body),
      dropped: (cause) => {
        this.#outbox.disconnected();
        this.#setStatus(this.welcome ? "reconnecting" : "connecting", cause);
      },
      refused: (cause) => this.#end(cause),
    };
    this.#link = new Link(url, options, owner, this.#memory.resumeToken);
    this.clock = this.#link.clock;
    this.studies = new Studies(this, this.#outbox);
    this.runs = new Runs((body, kind) => this.#ask(body, kind), url);
    this.database = new Database((body, kind) => this.#ask(body, kind), url);
    this.datasets = new Datasets((body, kind) => this.#ask(body, kind), url);
  }

  async listWorlds(): Promise<WorldInfo[]> {
    return (await this.#ask({ case: "listWorlds", value: {} }, "worlds")).worlds;
  }

  async listScenarios(): Promise<ScenarioInfo[]> {
    return (await this.#ask({ case: "listScenarios", value: {} }, "scenarios")).scenarios;
  }

  async listRuns(): Promise<RunInfo[]> {
    return (await this.runs.list()).runs;
  }

  async checkScenario(source: ScenarioSource): Promise<ScenarioReport> {
    return this.#ask({ case: "checkScenario", value: { scenario: scenarioOf(source) } }, "report");
  }

  async createWorld(source: ScenarioSource, options: WorldOptions = {}): Promise<WorldInfo> {
    const { mode, seed, paused } = options;
    const seeding =
      seed === undefined ? undefined : ({ case: "seed", value: BigInt(seed) } as const);
    const value = { scenario: scenarioOf(source), mode, seeding, paused };
    return this.#ask({ case: "createWorld", value }, "world");
  }

  /** Starts the scenario of a world or a run again, as it was loaded and by default with its seed. */
  async restart(source: Source, { mode, seed, paused }: WorldOptions = {}): Promise<WorldInfo> {
    const like =
      typeof source === "number" ? { likeWorld: source } : { likeRun: BigInt(source.run) };
    const seeding = choice("seed", seed === undefined ? undefined : BigInt(seed));
    return this.#ask({ case: "createWorld", value: { ...like, mode, seeding, paused } }, "world");
  }

  /** A new world from a tick of another, which goes on. `takeAvatars()` has the twins of yours. */
  fork(source: Source, options: ForkOptions = {}): Promise<WorldInfo> {
    return this.#fork(source, options, false);
  }

  /** A fork to which everybody comes along. Each client that is concerned signals `rewind`. */
  rewind(source: Source, options: RewindOptions = {}): Promise<WorldInfo> {
    return this.#fork(source, options, true);
  }

  /** The session's avatars in a world. An instructor may name more, which nobody owns. */
  async takeAvatars(world: number, avatars: number[] = []): Promise<Avatar[]> {
    return (await this.#take(world, avatars)).taken.map(({ avatar }) => avatar);
  }

  pauseWorld(world: number, paused = true): Promise<WorldInfo> {
    return this.#ask({ case: "pauseWorld", value: { world, paused } }, "world");
  }

  /** Makes a real-time world run so many times as fast as the clock. */
  setSpeed(world: number, speed: number): Promise<WorldInfo> {
    return this.#ask({ case: "setSpeed", value: { world, speed } }, "world");
  }

  /** Steps a lockstep or paused world, after any actions. */
  stepWorld(
    world: number,
    ticks = 1,
    actions?: AgentActions,
    { signals }: SignalOptions = {},
  ): Promise<State> {
    return this.#ask({ case: "stepWorld", value: { world, ticks, actions, signals } }, "state");
  }

  /** Drives or releases agents without a step, and so also in a world that runs in real time. */
  async drive(world: number, actions: AgentActions): Promise<void> {
    await this.#ask({ case: "drive", value: { world, actions } }, "done");
  }

  endWorld(world: number): Promise<WorldInfo> {
    return this.#ask({ case: "endWorld", value: { world } }, "world");
  }

  getState(world: number, { signals }: SignalOptions = {}): Promise<State> {
    return this.#ask({ case: "getState", value: { world, signals } }, "state");
  }

  /** An agent's goal, route, knowledge and conversation. */
  inspect(world: number, agent: number): Promise<AgentReport> {
    return this.#ask({ case: "inspect", value: { world, agent } }, "agent");
  }

  /** Head counts and tick times, for each second of the world's time after a tick. */
  getHistory(world: number, afterTick: number | bigint = 0): Promise<History> {
    const value = { world, afterTick: BigInt(afterTick) };
    return this.#ask({ case: "getHistory", value }, "history");
  }

  /** The time that the server takes for each stage of a world's ticks. */
  getTiming(world: number): Promise<Timing> {
    return this.#ask({ case: "getTiming", value: { world } }, "timing");
  }

  /** Directs a world as its timeline can. The order is part of the next tick. */
  async order(world: number, order: Order): Promise<Ordered> {
    return this.#ask({ case: "order", value: { world, body: orderBody(order) } }, "ordered");
  }

  /** Listeners added straight after the `await` miss nothing. A client has one watch a world. */
  async watch(world: number, options: WatchOptions = {}): Promise<Watch> {
    if (this.#watches.has(world)) {
      throw new Error(`world ${world} is already watched; use that watch's setView(), or close it`);
    }
    const { view = {}, messages = {}, poses, omitJourneys, eventsAfter } = options;
    const interest = { view, messages, poses, omitJourneys };
    const last = eventsAfter === "remembered" ? this.#memory.lastEvent(world) : eventsAfter;
    const after = last === undefined ? undefined : BigInt(last);
    const askedOn = this.#connections + (this.status === "connected" ? 0 : 1);
    this.#watches.set(world, "opening");
    try {
      const request = watchRequest(world, interest, after);
      return await this.#outbox.request(request, "watching", (reply) => {
        const watch = new Watch(this.#outbox, reply, interest, after);
        watch.on("close", () => this.#watches.delete(world));
        this.#informAvatars(watch);
        this.#watches.set(world, watch);
        this.#memory.noteEvent(world, watch.lastEvent);
        this.#link.holdBriefly();
        // The answer may be a repeat from a connection that has dropped, and its watch with it.
        if (askedOn !== this.#connections) watch.renew();
        return watch;
      });
    } catch (error) {
      this.#watches.delete(world);
      throw error;
    }
  }

  join(world: number, { atM, solid, noticed, ...who }: JoinOptions = {}): Promise<Avatar> {
    const place = { atM: atM && { x: atM.x, y: atM.y }, surface: atM?.surface };
    const body = { solidity: choice("solid", solid), notice: choice("noticed", noticed) };
    const value = { ...who, world, ...place, ...body };
    return this.#outbox.request({ case: "join", value }, "joined", (it) => this.#adopt(world, it));
  }

  /** The avatar that this session has in a world, as after a reload, or undefined for none. */
  async rejoin(world: number, avatar?: number): Promise<Avatar | undefined> {
    const body = { case: "rejoin", value: { world, avatar } } as const;
    try {
      return await this.#outbox.request(body, "joined", (joined) => this.#adopt(world, joined));
    } catch (error) {
      if (error instanceof ThrongError && error.code === ErrorCode.NOT_FOUND) return undefined;
      throw error;
    }
  }

  /** Has anybody's avatar leave. They are shown the reason. */
  async removeParticipant(world: number, avatar: number, reason = ""): Promise<void> {
    await this.#ask({ case: "removeParticipant", value: { world, avatar, reason } }, "done");
  }

  /** Erases a participant's name, poses and typed texts for good, from one run or from all. */
  eraseParticipant(code: string, run: RunId = 0): Promise<Erased> {
    return this.#ask({ case: "eraseParticipant", value: { code, run: BigInt(run) } }, "erased");
  }

  /** Ends the session. The server removes its avatars at once. */
  close(): void {
    for (const avatar of this.#avatars.values()) avatar.flushPoses();
    this.#link.close();
    this.#end(undefined);
  }

  #ask<Kind extends Reply["case"]>(body: RequestBody, kind: Kind): Promise<ReplyOf<Kind>> {
    return this.#outbox.request(body, kind, (value) => value);
  }

  #adopt(world: number, joined: Joined): Avatar {
    const key = avatarKey(world, joined.avatar);
    const known = this.#avatars.get(key);
    if (known) return known;
    const isWatched = () => this.#watches.has(world);
    const avatar = new Avatar(this.#outbox, this.#link, world, joined, isWatched);
    avatar.on("close", () => this.#avatars.delete(key));
    this.#avatars.set(key, avatar);
    return avatar;
  }

  async #fork(source: Source, options: RewindOptions, rewind: boolean): Promise<WorldInfo> {
    const { world } = await this.#ask(forkRequest(source, options, rewind), "forked");
    if (!world) throw new Error("Forked has no world");
    return world;
  }

  async #take(world: number, avatars: number[] = []) {
    const list = await this.#ask({ case: "takeAvatars", value: { world, avatars } }, "avatars");
    const taken: { former: number; avatar: Avatar }[] = [];
    for (const { former, avatar: id } of list.avatars) {
      const avatar = await this.rejoin(world, id);
      if (avatar) taken.push({ former, avatar });
    }
    return { info: list.world, taken };
  }

  // A client that was away may have missed several rewinds.
  async #followRewind(from: number, successor: number): Promise<void> {
    const cause = new ThrongError({
      code: ErrorCode.WRONG_PHASE,
      message: "the world was rewound",
    });
    for (const avatar of this.#avatars.values()) if (avatar.world === from) avatar.end(cause);
    try {
      let { info, taken } = await this.#take(successor);
      while (info?.successor) ({ info, taken } = await this.#take(info.successor));
      const avatars = new Map(taken.map(({ former, avatar }) => [former, avatar]));
      if (info) this.emit("rewind", { from, world: info, avatars });
    } catch (error) {
      if (error instanceof ThrongError) this.emit("error", error);
    }
  }

  #receiveInfo(info: WorldInfo): void {
    const watch = this.#watchOf(info.id);
    const hasAvatar = [...this.#avatars.values()].some(({ world }) => world === info.id);
    if (watch) watch.receiveInfo(info);
    else if (hasAvatar && info.successor) void this.#followRewind(info.id, info.successor);
  }

  #welcomed(welcome: Welcome): void {
    const previous = this.welcome;
    const restarted = previous !== undefined && previous.serverId !== welcome.serverId;
    const carriedOn = welcome.resumed && welcome.epoch !== (previous ?? welcome).epoch;
    this.welcome = welcome;
    this.#connections++;
    this.#memory.noteSession(welcome.resumeToken);
    if (restarted) {
      const cause = new ConnectionError("the server has restarted");
      this.#outbox.abandon("all", cause);
      // These first, or a listener to an avatar's end could change a watch of another world's id.
      for (const watch of this.#watches.values()) if (watch !== "opening") watch.end(cause);
      this.#endAll(cause);
    } else if (previous && !welcome.resumed) {
      const cause = new ConnectionError("the connection was away too long to resume the session");
      this.#outbox.abandon("unsure", cause);
      for (const avatar of this.#avatars.values()) avatar.end(cause);
    } else if (carriedOn) this.#carryOn();
    if (this.status === "closed") return; // by a listener
    for (const watch of this.#watches.values())
      if (watch !== "opening") watch.renew(welcome.epoch !== previous?.epoch);
    for (const avatar of this.#avatars.values()) avatar.reconnected();
    this.#outbox.connected(welcome.limits);
    this.#setStatus("connected", undefined);
    this.#noteStorage(welcome.storage);
    if (restarted) this.emit("restart");
    if (carriedOn) this.emit("resume");
  }

  // An avatar may have lost its last moments, or its joining, or its world.
  #carryOn(): void {
    const cause = new ConnectionError("the server was restarted");
    this.#outbox.abandon("unsure", cause);
    for (const avatar of this.#avatars.values()) {
      avatar.abandonSpeech(cause);
      const body = { case: "rejoin", value: { world: avatar.world, avatar: avatar.id } } as const;
      this.#outbox
        .request(body, "joined", (joined) => avatar.restore(joined))
        .catch((error) => error instanceof ThrongError && avatar.end(cause));
    }
  }

  #noteStorage(state: StorageState | undefined): void {
    const before = this.storage;
    this.storage = state?.trouble ? state : undefined;
    if (this.storage !== before) this.emit("storage", this.storage);
  }

  #received({ case: kind, value }: ServerMessage["body"]): void {
    if (kind === "response") this.#outbox.answer(value);
    else if (kind === "frame") this.#receiveFrame(value);
    else if (kind === "events") this.#receiveEvents(value);
    else if (kind === "poses") this.#watchOf(value.world)?.receivePoses(value);
    else if (kind === "roster") this.#watchOf(value.world)?.receiveRoster(value.participants);
    else if (kind === "removed") this.#receiveRemoval(value);
    else if (kind === "turn") this.emit("turn", value);
    else if (kind === "storage") this.#noteStorage(value);
    else if (kind === "world") this.#receiveInfo(value);
    else if (kind === "error") this.emit("error", new ThrongError(value));
  }

  #receiveEvents(events: Events): void {
    const watch = this.#watchOf(events.world);
    if (!watch) return;
    watch.receiveEvents(events);
    this.#memory.noteEvent(events.world, watch.lastEvent);
  }

  #receiveRemoval({ world, avatar, message }: Removed): void {
    const cause = new ThrongError({ code: ErrorCode.FORBIDDEN, denial: Denial.REMOVED, message });
    this.#avatars.get(avatarKey(world, avatar))?.end(cause);
  }

  #receiveFrame(frame: Frame): void {
    for (const own of frame.own) this.#avatars.get(avatarKey(frame.world, own.id))?.update(own);
    for (const member of frame.muster?.members ?? []) {
      this.#avatars.get(avatarKey(frame.world, member.avatar))?.enrol(member);
    }
    this.#watchOf(frame.world)?.receiveFrame(frame);
  }

  #watchOf(world: number): Watch | undefined {
    const watch = this.#watches.get(world);
    return watch === "opening" ? undefined : watch;
  }

  #end(cause: Error | undefined): void {
    if (this.status === "closed") return;
    this.status = "closed";
    this.#outbox.close(cause ?? new ConnectionError("the client is closed"));
    this.#endAll(cause);
    this.emit("status", "closed", cause);
  }

  /** Passes on to a world's avatars what its watch learns of them. */
  #informAvatars(watch: Watch): void {
    const { id: world } = watch.info;
    const avatars = () => [...this.#avatars.values()].filter((avatar) => avatar.world === world);
    const abandonSpeech = (cause: Error) => {
      for (const avatar of avatars()) avatar.abandonSpeech(cause);
    };
    watch.on("message", (message) => {
      for (const id of message.witnesses) this.#avatars.get(avatarKey(world, id))?.receive(message);
    });
    watch.on("missed", () =>
      abandonSpeech(new ConnectionError("the outcome may have been missed")),
    );
    watch.on("close", (cause) =>
      abandonSpeech(cause ?? new Error("the world is no longer watched")),
    );
    let followed = watch.info.successor;
    watch.on("info", ({ phase, successor, suspended }) => {
      if (successor && successor !== followed) void this.#followRewind(world, successor);
      followed = successor;
      if (phase !== Phase.ENDED || suspended) return;
      const cause = new ThrongError({
        code: ErrorCode.WRONG_PHASE,
        message: "the world has ended",
      });
      for (const avatar of avatars()) avatar.end(cause);
    });
  }

  #endAll(cause: Error | undefined): void {
    for (const avatar of this.#avatars.values()) avatar.end(cause);
    for (const watch of this.#watches.values()) if (watch !== "opening") watch.end(cause);
  }

  #setStatus(status: Status, cause: Error | undefined): void {
    this.status = status;
    this.emit("status", status, cause);
  }
}

function avatarKey(world: number, id: number): string {
  return `${world} ${id}`;
}
