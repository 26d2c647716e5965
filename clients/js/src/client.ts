// The way in: a session with a server, and the requests about its worlds.
import type { Avatar } from "./avatar.js";
import { type AgentActions, Batches } from "./batches.js";
import type { ServerClock } from "./clock.js";
import { Database } from "./database.js";
import { Datasets } from "./datasets.js";
import { Debrief } from "./debrief.js";
import { Emitter } from "./emitter.js";
import { ConnectionError, ThrongError } from "./errors.js";
import { bigChoice } from "./fields.js";
import { type ForkOptions, forkRequest, type RewindOptions, type Source } from "./forks.js";
import { Gauge } from "./gauge.js";
import { Jobs } from "./jobs.js";
import { Library, type ScenarioSource, scenarioOf } from "./library.js";
import { type ConnectOptions, Link, type LinkOwner } from "./link.js";
import { Markers } from "./markers.js";
import { Memory } from "./memory.js";
import { Models } from "./models.js";
import { type Order, orderBody } from "./orders.js";
import { type Ask, Outbox } from "./outbox.js";
import { type JoinOptions, Presence, type Rewind } from "./presence.js";
import type {
  AgentReport,
  Erased,
  History,
  Mode,
  Ordered,
  RunInfo,
  ScenarioInfo,
  ScenarioReport,
  ServerMessage,
  State,
  StorageState,
  Timing,
  Turn,
  Welcome,
  WorldInfo,
} from "./protocol.js";
import { type RunId, Runs } from "./runs.js";
import type { SignalOptions } from "./signals.js";
import { Studies } from "./studies.js";
import { Sweeps } from "./sweeps.js";
import { Tokens } from "./tokens.js";
import { Uploads } from "./transfers.js";
import type { Watch, WatchOptions } from "./watch.js";

/** "closed" is final: after `close()`, or once the server has refused or put out the client. */
export type Status = "connecting" | "connected" | "reconnecting" | "closed";

export interface WorldOptions {
  /** `Mode.REALTIME`, the default, runs with the clock. `Mode.LOCKSTEP` moves only when stepped. */
  mode?: Mode;
  /** In place of the scenario's. */
  seed?: number | bigint;
  /** It waits at tick 0, where people can join and choose their teams. */
  paused?: boolean;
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

/**
 * Resolves once the server has welcomed us, and rejects if the first attempt fails. `url` starts
 * with ws, wss, http or https, and may be an invitation's link, which brings its token.
 */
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

/**
 * A session with a server. Requests and inputs apply in the order of the calls, awaited or not. A
 * refusal rejects with a `ThrongError`.
 *
 * It reconnects by itself, after waits that double from 0.1 s, and calls wait meanwhile. Within
 * `welcome.limits.resumeS` (or `awayS`) the session goes on: requests apply once, and no event is
 * lost. Later, watches go on but avatars close, and requests that had been sent reject.
 */
export class Client extends Emitter<ClientSignals> {
  /** After a refusal it is "closed", and the cause of that signal has a `denial` that says why. */
  status: Status = "connecting";
  /** The server's latest greeting, with its version, our role and the limits. */
  welcome: Welcome | undefined;
  /** What is wrong with the server's database, if anything. Only instructors and admins learn it. */
  storage: StorageState | undefined;
  /** The clock that stamps the frames, and the round trip. */
  readonly clock: ServerClock;
  readonly library: Library;
  readonly tokens: Tokens;
  readonly debrief: Debrief;
  readonly batches: Batches;
  readonly gauge: Gauge;
  readonly sweeps: Sweeps;
  readonly jobs: Jobs;
  readonly markers: Markers;
  readonly studies: Studies;
  readonly models: Models;
  readonly runs: Runs;
  readonly datasets: Datasets;
  readonly database: Database;
  readonly #link: Link;
  readonly #memory: Memory;
  readonly #outbox: Outbox;
  readonly #ask: Ask;
  readonly #presence: Presence;

  /** Takes what `connect()` does, but returns at once and keeps trying. */
  constructor(url: string, options: ConnectOptions = {}) {
    super();
    const [address, fragment] = url.trim().split("#");
    const token = options.token ?? new URLSearchParams(fragment).get("token") ?? undefined;
    this.#memory = new Memory(options.memory, address);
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
    this.#link = new Link(address, { ...options, token }, owner, this.#memory.resumeToken);
    this.#presence = new Presence(this.#link, this.#outbox, this.#memory, {
      rewound: (rewind) => this.emit("rewind", rewind),
      refused: (error) => this.emit("error", error),
    });
    const { ask } = this.#outbox;
    const uploads = new Uploads();
    this.#ask = ask;
    this.clock = this.#link.clock;
    this.library = new Library(ask, uploads);
    this.tokens = new Tokens(ask);
    this.debrief = new Debrief(ask);
    this.batches = new Batches(ask);
    this.gauge = new Gauge(ask);
    this.sweeps = new Sweeps(ask);
    this.jobs = new Jobs(ask);
    this.markers = new Markers(ask);
    this.studies = new Studies(this, this.#outbox);
    this.models = new Models(ask, uploads);
    this.runs = new Runs(ask, address);
    this.datasets = new Datasets(ask, address);
    this.database = new Database(ask, address);
  }

  /** Those that the session may see, with any that have lately ended. */
  async listWorlds(): Promise<WorldInfo[]> {
    return (await this.#ask({ case: "listWorlds", value: {} }, "worlds")).worlds;
  }

  /** The bundled ones. `library.list()` has the saved ones too. */
  async listScenarios(): Promise<ScenarioInfo[]> {
    return (await this.#ask({ case: "listScenarios", value: {} }, "scenarios")).scenarios;
  }

  /** The newest recorded runs, oldest first. `runs.list()` can search and turn pages. */
  async listRuns(): Promise<RunInfo[]> {
    return (await this.runs.list()).runs;
  }

  /** Its scene, area, number of agents and warnings. It rejects as `createWorld()` would. */
  async checkScenario(source: ScenarioSource): Promise<ScenarioReport> {
    return this.#ask({ case: "checkScenario", value: { scenario: scenarioOf(source) } }, "report");
  }

  /** Starts a world, which goes on until it ends, whatever becomes of this session. */
  async createWorld(source: ScenarioSource, options: WorldOptions = {}): Promise<WorldInfo> {
    const { mode, seed, paused } = options;
    const value = { scenario: scenarioOf(source), mode, seeding: bigChoice("seed", seed), paused };
    return this.#ask({ case: "createWorld", value }, "world");
  }

  /** Starts the scenario of a world or a run again, as it was loaded and by default with its seed. */
  async restart(source: Source, { mode, seed, paused }: WorldOptions = {}): Promise<WorldInfo> {
    const like =
      typeof source === "number" ? { likeWorld: source } : { likeRun: BigInt(source.run) };
    const seeding = bigChoice("seed", seed);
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
    return (await this.#presence.take(world, avatars)).taken.map(({ avatar }) => avatar);
  }

  /** Pauses a world or, with `false`, lets it run again. */
  pauseWorld(world: number, paused = true): Promise<WorldInfo> {
    return this.#ask({ case: "pauseWorld", value: { world, paused } }, "world");
  }

  /** Makes a real-time world run from 0.05 to 100 times as fast as the clock. */
  setSpeed(world: number, speed: number): Promise<WorldInfo> {
    return this.#ask({ case: "setSpeed", value: { world, speed } }, "world");
  }

  /** Steps a lockstep or paused world, after any actions. It stops early where the world ends. */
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

  /** Ends it for good, and finishes its run. */
  endWorld(world: number): Promise<WorldInfo> {
    return this.#ask({ case: "endWorld", value: { world } }, "world");
  }

  /** The world, its hash and its exact agents, which `Crowd.setAgents()` takes. */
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

  /**
   * Directs a world as its timeline can; for instructors. It resolves to the `tick` that the order
   * is part of, and to the `agent` that it named or added, or the `fire` that it lit.
   */
  async order(world: number, order: Order): Promise<Ordered> {
    return this.#ask({ case: "order", value: { world, body: orderBody(order) } }, "ordered");
  }

  /** Listeners added straight after the `await` miss nothing. A client has one watch a world. */
  watch(world: number, options: WatchOptions = {}): Promise<Watch> {
    return this.#presence.watch(world, options, this.status === "connected");
  }

  /** Adds an avatar, at a place or as near to it as there is room. Watch the world to see it move. */
  join(world: number, options: JoinOptions = {}): Promise<Avatar> {
    return this.#presence.join(world, options);
  }

  /** The avatar that this session has in a world, as after a reload, or undefined for none. */
  rejoin(world: number, avatar?: number): Promise<Avatar | undefined> {
    return this.#presence.rejoin(world, avatar);
  }

  /** Has anybody's avatar leave. It closes with the reason, and the `denial` `Denial.REMOVED`. */
  async removeParticipant(world: number, avatar: number, reason = ""): Promise<void> {
    await this.#ask({ case: "removeParticipant", value: { world, avatar, reason } }, "done");
  }

  /** Erases a participant's name, poses and typed texts for good, from one run or from all. */
  eraseParticipant(code: string, run: RunId = 0): Promise<Erased> {
    return this.#ask({ case: "eraseParticipant", value: { code, run: BigInt(run) } }, "erased");
  }

  /** Ends the session. The server removes its avatars at once. */
  close(): void {
    this.#presence.flushPoses();
    this.#link.close();
    this.#end(undefined);
  }

  async #fork(source: Source, options: RewindOptions, rewind: boolean): Promise<WorldInfo> {
    const { world } = await this.#ask(forkRequest(source, options, rewind), "forked");
    if (!world) throw new Error("Forked has no world");
    return world;
  }

  #welcomed(welcome: Welcome): void {
    const previous = this.welcome;
    const restarted = previous !== undefined && previous.serverId !== welcome.serverId;
    const carriedOn = welcome.resumed && welcome.epoch !== (previous ?? welcome).epoch;
    this.welcome = welcome;
    this.#memory.noteSession(welcome.resumeToken);
    if (restarted) {
      const cause = new ConnectionError("the server has restarted");
      this.#outbox.abandon("all", cause);
      // These first, or a listener to an avatar's end could change a watch of another world's id.
      this.#presence.endWatches(cause);
      this.#presence.endAvatars(cause);
    } else if (previous && !welcome.resumed) {
      const cause = new ConnectionError("the connection was away too long to resume the session");
      this.#outbox.abandon("unsure", cause);
      this.#presence.endAvatars(cause);
    } else if (carriedOn) {
      const cause = new ConnectionError("the server was restarted");
      this.#outbox.abandon("unsure", cause);
      this.#presence.restoreAvatars(cause);
    }
    if (this.status === "closed") return; // by a listener
    this.#presence.renew(welcome.epoch !== previous?.epoch);
    this.#outbox.connected(welcome.limits);
    this.#setStatus("connected", undefined);
    this.#noteStorage(welcome.storage);
    if (restarted) this.emit("restart");
    if (carriedOn) this.emit("resume");
  }

  #noteStorage(state: StorageState | undefined): void {
    const before = this.storage;
    this.storage = state?.trouble ? state : undefined;
    if (this.storage !== before) this.emit("storage", this.storage);
  }

  #received(body: ServerMessage["body"]): void {
    if (body.case === "response") this.#outbox.answer(body.value);
    else if (body.case === "turn") this.emit("turn", body.value);
    else if (body.case === "storage") this.#noteStorage(body.value);
    else if (body.case === "error") this.emit("error", new ThrongError(body.value));
    else this.#presence.receive(body);
  }

  #end(cause: Error | undefined): void {
    if (this.status === "closed") return;
    this.status = "closed";
    this.#outbox.close(cause ?? new ConnectionError("the client is closed"));
    this.#presence.endAvatars(cause);
    this.#presence.endWatches(cause);
    this.emit("status", "closed", cause);
  }

  #setStatus(status: Status, cause: Error | undefined): void {
    this.status = status;
    this.emit("status", status, cause);
  }
}
