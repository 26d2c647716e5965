// A session's presence in worlds: its watches and its avatars, the messages that are for them, and
// what becomes of them on a new connection or after a rewind.
import { Avatar } from "./avatar.js";
import { ConnectionError, ThrongError } from "./errors.js";
import { choice, placeOf } from "./fields.js";
import type { Link } from "./link.js";
import type { Memory } from "./memory.js";
import type { Outbox } from "./outbox.js";
import {
  Denial,
  type Device,
  ErrorCode,
  type Events,
  type Frame,
  type Joined,
  Phase,
  type Place,
  type Removed,
  type ServerMessage,
  type WorldInfo,
} from "./protocol.js";
import { Watch, type WatchOptions, watchRequest } from "./watch.js";

export interface JoinOptions {
  /** What others see. */
  name?: string;
  /** By default the server chooses. With no `surface` it is on the scene's `avatarLevel`. */
  atM?: Place;
  /** By default the emptiest, if the scene has teams. */
  team?: string;
  /** Whether people stop it. By default as the scenario says; only an instructor may choose. */
  solid?: boolean;
  /** Whether agents are aware of it; likewise. */
  noticed?: boolean;
  /** A study's own code for the participant. By default the server makes one. */
  code?: string;
  /** What the person uses, for the roster and the record. */
  device?: Device;
}

export interface Rewind {
  /** The world that was rewound. Its avatars have closed, and its watch is yours to close. */
  from: number;
  /** The one to watch in its place. */
  world: WorldInfo;
  /** The session's avatars in the new world, by the ids that they had in the old. */
  avatars: ReadonlyMap<number, Avatar>;
}

/** @internal */
export interface PresenceOwner {
  rewound(rewind: Rewind): void;
  /** A rewind could not be followed. */
  refused(error: ThrongError): void;
}

/** @internal */
export class Presence {
  readonly #link: Link;
  readonly #outbox: Outbox;
  readonly #memory: Memory;
  readonly #owner: PresenceOwner;
  readonly #watches = new Map<number, Watch>();
  readonly #opening = new Set<number>(); // worlds whose watches await their answers
  readonly #avatars = new Map<string, Avatar>();
  #connections = 0;

  constructor(link: Link, outbox: Outbox, memory: Memory, owner: PresenceOwner) {
    this.#link = link;
    this.#outbox = outbox;
    this.#memory = memory;
    this.#owner = owner;
  }

  async watch(world: number, options: WatchOptions, isConnected: boolean): Promise<Watch> {
    if (this.#isWatched(world)) {
      throw new Error(`world ${world} is already watched; use that watch's setView(), or close it`);
    }
    const { view = {}, messages = {}, poses, omitJourneys, eventsAfter } = options;
    const interest = { view, messages, poses, omitJourneys };
    const last = eventsAfter === "remembered" ? this.#memory.lastEvent(world) : eventsAfter;
    const after = last === undefined ? undefined : BigInt(last);
    const askedOn = this.#connections + (isConnected ? 0 : 1);
    this.#opening.add(world);
    try {
      const request = watchRequest(world, interest, after);
      return await this.#outbox.request(request, "watching", (reply) => {
        const watch = new Watch(this.#outbox, reply, interest, after);
        watch.on("close", () => this.#watches.delete(world));
        this.#informAvatars(watch);
        this.#opening.delete(world);
        this.#watches.set(world, watch);
        this.#memory.noteEvent(world, watch.lastEvent);
        this.#link.holdBriefly();
        // The answer may be a repeat from a connection that has dropped, and its watch with it.
        if (askedOn !== this.#connections) watch.renew();
        return watch;
      });
    } catch (error) {
      this.#opening.delete(world);
      throw error;
    }
  }

  join(world: number, { atM, solid, noticed, ...who }: JoinOptions): Promise<Avatar> {
    const body = { solidity: choice("solid", solid), notice: choice("noticed", noticed) };
    const value = { ...who, world, ...placeOf(atM), ...body };
    return this.#outbox.request({ case: "join", value }, "joined", (it) => this.#adopt(world, it));
  }

  async rejoin(world: number, avatar?: number): Promise<Avatar | undefined> {
    const body = { case: "rejoin", value: { world, avatar } } as const;
    try {
      return await this.#outbox.request(body, "joined", (joined) => this.#adopt(world, joined));
    } catch (error) {
      if (error instanceof ThrongError && error.code === ErrorCode.NOT_FOUND) return undefined;
      throw error;
    }
  }

  /** The session's avatars in a world, each with the id that it had in the world's parent. */
  async take(world: number, avatars: number[] = []) {
    const body = { case: "takeAvatars", value: { world, avatars } } as const;
    const list = await this.#outbox.ask(body, "avatars");
    const taken: { former: number; avatar: Avatar }[] = [];
    for (const { former, avatar: id } of list.avatars) {
      const avatar = await this.rejoin(world, id);
      if (avatar) taken.push({ former, avatar });
    }
    return { info: list.world, taken };
  }

  /** Passes on a message that is about a world, and ignores any other. */
  receive({ case: kind, value }: ServerMessage["body"]): void {
    if (kind === "frame") this.#receiveFrame(value);
    else if (kind === "events") this.#receiveEvents(value);
    else if (kind === "poses") this.#watches.get(value.world)?.receivePoses(value);
    else if (kind === "roster") this.#watches.get(value.world)?.receiveRoster(value.participants);
    else if (kind === "removed") this.#receiveRemoval(value);
    else if (kind === "world") this.#receiveInfo(value);
  }

  /** Asks again, on a new connection, for all that ended with the last. */
  renew(isNewEpoch: boolean): void {
    this.#connections++;
    for (const watch of this.#watches.values()) watch.renew(isNewEpoch);
    for (const avatar of this.#avatars.values()) avatar.reconnected();
  }

  /** On a resumed server an avatar may have lost its last moments, its joining or its world. */
  restoreAvatars(cause: Error): void {
    for (const avatar of this.#avatars.values()) {
      avatar.abandonSpeech(cause);
      const body = { case: "rejoin", value: { world: avatar.world, avatar: avatar.id } } as const;
      this.#outbox
        .request(body, "joined", (joined) => avatar.restore(joined))
        .catch((error) => error instanceof ThrongError && avatar.end(cause));
    }
  }

  flushPoses(): void {
    for (const avatar of this.#avatars.values()) avatar.flushPoses();
  }

  endAvatars(cause: Error | undefined): void {
    for (const avatar of this.#avatars.values()) avatar.end(cause);
  }

  endWatches(cause: Error | undefined): void {
    for (const watch of this.#watches.values()) watch.end(cause);
  }

  #isWatched(world: number): boolean {
    return this.#watches.has(world) || this.#opening.has(world);
  }

  #avatar(world: number, id: number): Avatar | undefined {
    return this.#avatars.get(`${world} ${id}`);
  }

  #avatarsIn(world: number): Avatar[] {
    return [...this.#avatars.values()].filter((avatar) => avatar.world === world);
  }

  #adopt(world: number, joined: Joined): Avatar {
    const key = `${world} ${joined.avatar}`;
    const known = this.#avatars.get(key);
    if (known) return known;
    const isWatched = () => this.#isWatched(world);
    const avatar = new Avatar(this.#outbox, this.#link, world, joined, isWatched);
    avatar.on("close", () => this.#avatars.delete(key));
    this.#avatars.set(key, avatar);
    return avatar;
  }

  #receiveFrame(frame: Frame): void {
    for (const own of frame.own) this.#avatar(frame.world, own.id)?.update(own);
    for (const member of frame.muster?.members ?? []) {
      this.#avatar(frame.world, member.avatar)?.enrol(member);
    }
    this.#watches.get(frame.world)?.receiveFrame(frame);
  }

  #receiveEvents(events: Events): void {
    const watch = this.#watches.get(events.world);
    if (!watch) return;
    watch.receiveEvents(events);
    this.#memory.noteEvent(events.world, watch.lastEvent);
  }

  #receiveRemoval({ world, avatar, message }: Removed): void {
    const cause = new ThrongError({ code: ErrorCode.FORBIDDEN, denial: Denial.REMOVED, message });
    this.#avatar(world, avatar)?.end(cause);
  }

  #receiveInfo(info: WorldInfo): void {
    const watch = this.#watches.get(info.id);
    if (watch) watch.receiveInfo(info);
    else if (info.successor && this.#avatarsIn(info.id).length > 0) {
      void this.#followRewind(info.id, info.successor);
    }
  }

  /** Passes on to a world's avatars what its watch learns of them. */
  #informAvatars(watch: Watch): void {
    const { id: world } = watch.info;
    const abandonSpeech = (cause: Error) => {
      for (const avatar of this.#avatarsIn(world)) avatar.abandonSpeech(cause);
    };
    watch.on("message", (message) => {
      for (const id of message.witnesses) this.#avatar(world, id)?.receive(message);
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
      if (phase === Phase.ENDED && !suspended) this.#endAvatarsIn(world, "the world has ended");
    });
  }

  #endAvatarsIn(world: number, message: string): void {
    const cause = new ThrongError({ code: ErrorCode.WRONG_PHASE, message });
    for (const avatar of this.#avatarsIn(world)) avatar.end(cause);
  }

  // A client that was away may have missed several rewinds.
  async #followRewind(from: number, successor: number): Promise<void> {
    this.#endAvatarsIn(from, "the world was rewound");
    try {
      let { info, taken } = await this.take(successor);
      while (info?.successor) ({ info, taken } = await this.take(info.successor));
      const avatars = new Map(taken.map(({ former, avatar }) => [former, avatar]));
      if (info) this.#owner.rewound({ from, world: info, avatars });
    } catch (error) {
      if (error instanceof ThrongError) this.#owner.refused(error);
    }
  }
}
