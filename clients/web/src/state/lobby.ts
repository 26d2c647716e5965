import {
  Client,
  ConnectionError,
  Encoding,
  Phase,
  Role,
  type ScenarioSource,
  type Scene,
  type WorldInfo,
  type WorldOptions,
} from "throng";
import {
  keepToken,
  parseRoute,
  participateHref,
  playHref,
  playMemory,
  type Route,
  readPart,
  socketUrl,
  studyHref,
  takeToken,
  worldHref,
} from "./address.js";
import { Store } from "./store.js";
import { Visit } from "./visit.js";

const REFRESH_MS = 2000;
const NOTICE_MS = 8000;

/** The connection, the server's worlds, and which view is open. */
export class Lobby extends Store {
  client: Client;
  /** Why the server will not have us. */
  refusal: Error | undefined;
  /** The attempts to connect that have failed in a row. */
  failures = 0;
  /** Undefined until the list has come. */
  worlds: WorldInfo[] | undefined;
  route: Route;
  /** Rises whenever the view is to start afresh. */
  viewNumber = 0;
  /** Of the world that the route names. */
  visit: Visit | undefined;
  /** A passing message. */
  notice: string | undefined;
  #noticeTimer: number | undefined;
  /** An invitation has yet to lead to its world. */
  #arriving = false;
  #refreshing = false;

  /** A client may watch a world only once, so each opening waits for the one before it. */
  #opening: Promise<unknown> = Promise.resolve();

  constructor() {
    super();
    this.client = this.#connect(takeToken());
    this.route = parseRoute(location.hash);
    setInterval(() => document.hidden || this.#refresh(), REFRESH_MS);
    addEventListener("hashchange", () => {
      const token = takeToken();
      this.route = parseRoute(location.hash);
      this.viewNumber++;
      if (token === undefined) this.#openAddressed();
      else this.useToken(token);
    });
    // Closing properly removes the avatar at once, instead of leaving it standing for a while.
    // A participant's is meant to stand, until they are back from a reload or from sleep.
    addEventListener("pagehide", () => this.route.view === "play" || this.client.close());
    addEventListener("pageshow", ({ persisted }) => {
      if (persisted && this.client.status === "closed") this.useToken(undefined);
    });
  }

  may(role: Role): boolean {
    return (this.client.welcome?.role ?? Role.UNSPECIFIED) >= role;
  }

  get connected(): boolean {
    return this.client.status === "connected";
  }

  useCode(code: string): void {
    this.useToken(undefined, code);
  }

  useToken(token: string | undefined, code?: string): void {
    this.client.close();
    this.#forgetWorlds();
    this.refusal = undefined;
    this.client = this.#connect(token, code);
    this.changed();
  }

  /** Does what the user asked for, and tells them if it failed. */
  async attempt(action: () => Promise<unknown>): Promise<void> {
    try {
      await action();
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      this.notify(error.message);
    }
    await this.#refresh();
  }

  /** Has the view start afresh, without all that it has fetched. */
  reopenView(): void {
    this.viewNumber++;
    this.changed();
  }

  /** Makes a world, and opens it. */
  start(source: ScenarioSource, options?: WorldOptions): Promise<void> {
    return this.attempt(async () => {
      const world = await this.client.createWorld(source, options);
      location.hash = worldHref(world.id);
    });
  }

  /** Begins a world again as a new one, which it opens, and ends the old one. */
  restart({ id, mode, phase, speed }: WorldInfo): Promise<void> {
    return this.attempt(async () => {
      const { client } = this;
      // A drill begins in its lobby.
      const paused = phase === Phase.PAUSED || this.visit?.watch?.scene.drill !== undefined;
      const world = await client.restart(id, { mode, paused });
      if (speed !== world.speed) await client.setSpeed(world.id, speed);
      location.hash = worldHref(world.id);
      if (phase !== Phase.ENDED) await client.endWorld(id);
    });
  }

  /** Of a world that is not the open one. */
  sceneOf(world: number): Promise<Scene> {
    const { client } = this;
    return this.inTurn(async () => {
      const glance = await client.watch(world, { view: { encoding: Encoding.NONE } });
      await glance.close();
      return glance.scene;
    });
  }

  /** Opens a watch once those before it have been answered. */
  inTurn<Result>(open: () => Promise<Result>): Promise<Result> {
    const result = this.#opening.then(open);
    this.#opening = result.catch(() => {});
    return result;
  }

  /** Gives the open view another address, as when a draft is saved, without starting it afresh. */
  rename(href: string): void {
    history.replaceState(null, "", href);
    this.route = parseRoute(href);
    this.changed();
  }

  notify(notice: string | undefined): void {
    clearTimeout(this.#noticeTimer);
    if (notice) this.#noticeTimer = setTimeout(() => this.notify(undefined), NOTICE_MS);
    this.notice = notice;
    this.changed();
  }

  /** Leads somebody who has just been let in to the world that their invitation is for. */
  #arrive(): void {
    const { grant, role } = this.client.welcome ?? {};
    const plays = role === Role.PARTICIPANT;
    const isThere = "study" in this.route && this.route.study === grant?.study;
    if (plays && grant?.study && !isThere) {
      this.viewNumber++;
      this.rename(participateHref(grant.study, readPart("study")));
    }
    if (this.may(Role.INSTRUCTOR) && grant?.study && this.route.view === "home")
      this.rename(studyHref(grant.study));
    if (!this.#arriving || (plays && !grant?.bound && !this.worlds)) return;
    this.#arriving = false;
    const open = this.worlds?.filter(({ phase }) => phase !== Phase.ENDED);
    const world = grant?.world || (plays && open?.length === 1 && open[0].id);
    // Whoever was put out of one world and is invited to another still has the old address.
    const isElsewhere = "world" in this.route && grant?.bound && this.route.world !== world;
    if (!world || (this.route.view !== "home" && !isElsewhere)) return;
    this.viewNumber++;
    this.rename(plays ? playHref(world) : worldHref(world));
  }

  #connect(token: string | undefined, code?: string): Client {
    this.#arriving = (token ?? code) !== undefined;
    this.failures = 0;
    const client = new Client(socketUrl(), {
      token: keepToken(token),
      code,
      maxRetryS: 3,
      memory: playMemory,
    });
    client.on("status", (status, cause) => {
      if (status === "closed") this.refusal = cause;
      this.failures = status === "connected" ? 0 : this.failures + 1;
      if (status === "connected") {
        keepToken(client.welcome?.token || undefined);
        this.#arrive();
        void this.#refresh();
      }
      this.changed();
    });
    client.on("restart", () => {
      this.#forgetWorlds();
      this.notify("The server has restarted, and its worlds have begun afresh.");
    });
    client.on("resume", () => this.notify("The server was restarted, and its worlds carry on."));
    client.on("storage", (trouble) => {
      if (trouble) this.changed();
      else this.notify("The database is written as usual again.");
    });
    client.on("rewind", ({ from, world }) => {
      if (this.route.view === "world" && this.route.world === from)
        location.hash = worldHref(world.id);
    });
    client.on("error", (error) => this.notify(error.message));
    return client;
  }

  #forgetWorlds(): void {
    this.visit?.close();
    this.visit = this.worlds = undefined;
  }

  async #refresh(): Promise<void> {
    if (this.#refreshing || !this.connected) return;
    this.#refreshing = true;
    try {
      this.worlds = await this.client.listWorlds();
      this.#arrive();
      this.#openAddressed();
    } catch (error) {
      if (!(error instanceof ConnectionError)) this.notify((error as Error).message);
    } finally {
      this.#refreshing = false;
      this.changed();
    }
  }

  #openAddressed(): void {
    const id = this.route.view === "world" && this.client.welcome ? this.route.world : undefined;
    if (id !== this.visit?.id || this.visit?.failure instanceof ConnectionError) {
      this.visit?.close();
      const notify = (text: string) => this.notify(text);
      this.visit = id === undefined ? id : new Visit(this.client, id, notify, this.#opening);
      this.#opening = this.visit?.opening ?? this.#opening;
    }
    this.visit?.setListed(this.worlds?.find((world) => world.id === id));
    this.changed();
  }
}
