import type { MessageInitShape } from "@bufbuild/protobuf";
import { Building } from "./building.js";
import { rulesOf } from "./drill.js";
import { Emitter } from "./emitter.js";
import { choice } from "./fields.js";
import { encode } from "./link.js";
import type { Outbox } from "./outbox.js";
import { type PoseLink, type PoseSample, PoseStream } from "./poses.js";
import {
  Action,
  type ActSchema,
  type Device,
  type EnrolSchema,
  type InputSchema,
  type Joined,
  type Member,
  type Message,
  MessageType,
  Outcome,
  type OwnAvatar,
  type Place,
  type Point,
  type Rules,
  type Scene,
} from "./protocol.js";
import { Tickets } from "./tickets.js";
import { contentOf, type Directions, type Words } from "./words.js";

type Movement = MessageInitShape<typeof InputSchema>["movement"];
type Deed = Omit<MessageInitShape<typeof ActSchema>, "$typeName">;
type Enrolment = Omit<MessageInitShape<typeof EnrolSchema>, "$typeName">;

export interface AvatarSignals {
  /** It heard or saw a message, or is party to it. These come while the world is watched. */
  message: [message: Message];
  /** Somebody has asked it the way, and waits until `replyByTick`. */
  question: [question: Message];
  /** It has teleported, got on or off a vehicle, or was put at its team's start. `positionM` is the new place. */
  placed: [];
  /** It is gone: with no cause after `leave()`, and else with the reason. */
  close: [cause: Error | undefined];
}

/**
 * A body in a world. Each movement holds until the next, also across a reconnection. Without a
 * `facingRad` (anticlockwise from east) the avatar faces the way it moves. Each action, such as
 * `openDoor()`, rejects with a reason that is fit to show.
 *
 * Each way of speaking resolves to its message, whose `outcome` is `DELIVERED`, `ABSENT`,
 * `OUT_OF_REACH`, `BUSY` or, if new words came first, `WITHDRAWN`. That comes among the events and
 * takes the world's time, so the world must be watched, and a lockstep one stepped before you
 * await. It rejects if the avatar or the watch closes first.
 */
export class Avatar extends Emitter<AvatarSignals> {
  /** Its id among the agents. */
  readonly id: number;
  readonly world: number;
  /** What its participant is known by in exports. */
  readonly code: string;
  readonly scene: Scene;
  readonly building: Building;
  /** Exactly where it is, as of the last frame. It changes only while the world is watched. */
  readonly positionM: Point;
  /** The level or flight that `positionM` is on. */
  surface: number;
  /** The number of the last input sent, and of the last one that `positionM` includes. */
  inputSent = 0;
  inputApplied = 0;
  /** Empty for none. These too change only while the world is watched. */
  team: string;
  /** Whether people stop it. */
  solid = true;
  /** It has reported at the assembly area. */
  reported = false;
  /** The fastest that it can go now: less in smoke, and 0 for `waitS` after a teleport. */
  maxSpeedMps: number;
  waitS = 0;
  /** The density of the smoke where it is, from 0 to 1. */
  smoke = 0;
  /** 1 at first, and one more for each `placed` signal. */
  placing = 1;
  /** The id of the vehicle that carries it, or 0. */
  riding = 0;
  /** It has gone, and ignores further movements. */
  closed = false;
  readonly #outbox: Outbox;
  readonly #tickets: Tickets;
  readonly #poses: PoseStream;
  readonly #isWatched: () => boolean;

  /** @internal */
  constructor(
    outbox: Outbox,
    link: PoseLink,
    world: number,
    joined: Joined,
    isWatched: () => boolean,
  ) {
    super();
    if (!joined.scene) throw new Error("Joined has no scene");
    this.#outbox = outbox;
    this.#tickets = new Tickets(joined.avatar);
    this.#isWatched = isWatched;
    this.id = joined.avatar;
    this.world = world;
    this.scene = joined.scene;
    this.building = new Building(joined.scene);
    this.surface = joined.surface;
    this.positionM = { x: joined.positionM?.x ?? 0, y: joined.positionM?.y ?? 0 };
    this.team = joined.team;
    this.code = joined.code;
    this.placing = joined.placing || 1;
    this.inputSent = this.inputApplied = Number(joined.lastInput);
    this.#poses = new PoseStream(link, world, this.id, Number(joined.lastPose));
    this.maxSpeedMps = joined.scene.avatarMaxSpeedMps;
  }

  /** How it may move, and whether it has a map. */
  get rules(): Rules {
    return rulesOf(this.scene, this.team);
  }

  /** Moves at a velocity, which the server caps at `scene.avatarMaxSpeedMps`. */
  move(velocityMps: Point, facingRad?: number): void {
    this.#input({ case: "velocityMps", value: checked(velocityMps) }, facingRad);
  }

  /** Goes straight to a place as fast as allowed: for a tracked or predicted body. */
  moveTo(positionM: Point, facingRad?: number): void {
    this.#input({ case: "positionM", value: checked(positionM) }, facingRad);
  }

  /** Walks to a place, round the walls and by the stairs. With no `surface` it is on its own. */
  walkTo(destinationM: Place, facingRad?: number): void {
    const { surface } = destinationM;
    this.#input({ case: "destinationM", value: checked(destinationM) }, facingRad, surface);
  }

  /** Stands still, and turns if given a facing. */
  stop(facingRad?: number): void {
    this.#input({ case: undefined }, facingRad);
  }

  /** Sends a sample of head and hands, which it copies. Call it for each picture. */
  pose(sample: PoseSample): void {
    if (!this.closed) this.#poses.add(sample);
  }

  /** Tells the instructor, through the roster. */
  setReady(ready = true): Promise<void> {
    return this.#enrol({ readiness: choice("ready", ready) });
  }

  /** Only in the lobby, which is tick 0. It is put at the team's start. */
  chooseTeam(team: string): Promise<void> {
    return this.#enrol({ team });
  }

  /** Changes what the roster says that the person uses. */
  setDevice(device: Device): Promise<void> {
    return this.#enrol({ device });
  }

  /** Without a name it is the nearest, which must be within `scene.reachM`. */
  openDoor(door?: string): Promise<void> {
    return this.#act({ action: Action.OPEN_DOOR, door });
  }

  /** Shuts it, which does not lock it. */
  closeDoor(door?: string): Promise<void> {
    return this.#act({ action: Action.CLOSE_DOOR, door });
  }

  /** At a call point. */
  raiseAlarm(): Promise<void> {
    return this.#act({ action: Action.RAISE_ALARM });
  }

  /** Declares the room that it is in to be empty. */
  clearRoom(): Promise<void> {
    return this.#act({ action: Action.CLEAR_ROOM });
  }

  /** Reports at the assembly area. */
  report(): Promise<void> {
    return this.#act({ action: Action.REPORT });
  }

  /** Jumps to a place in sight. With no `surface` it is on its own. */
  async teleport(place: Place, facingRad?: number): Promise<void> {
    const to = { atM: checked(place), surface: place.surface };
    return this.#act({ action: Action.TELEPORT, to, facing: choice("facingRad", facingRad) });
  }

  /** Becomes a passenger of a vehicle, however far away, or of the nearest. */
  ride(vehicle = 0): Promise<void> {
    return this.#act({ action: Action.RIDE, vehicle });
  }

  /** Gets off, at the nearest free place beside the road. */
  alight(): Promise<void> {
    return this.#act({ action: Action.ALIGHT });
  }

  /** Tells somebody to get out or, with no `agent`, calls it to all in earshot. */
  tellToLeave(agent?: number, words: Words = ""): Promise<Message> {
    if (agent === undefined) return this.#speak(0, words, MessageType.GET_OUT);
    return this.#tell(agent, words, MessageType.GET_OUT);
  }

  /**
   * Asks the way to an area, or the way out. It resolves to the answer, with its `path`, if one
   * comes. Otherwise it is the question, whose outcome may also be `UNANSWERED`.
   */
  ask(agent: number, area?: string): Promise<Message> {
    return this.#tell(agent, { area }, MessageType.DIRECTION_REQ);
  }

  /** Tells somebody the way, whether they asked or not. */
  async answer(agent: number, directions: Directions): Promise<Message> {
    const { area, door, flight, nearTarget } = directions;
    if (area || door || flight || nearTarget) return this.#tell(agent, directions);
    throw new TypeError("the answer has none of area, door, flight and nearTarget");
  }

  /** Says that it does not know the way. */
  refuse(agent: number, words: Words = ""): Promise<Message> {
    return this.#tell(agent, words, MessageType.FAILURE);
  }

  /** An agent that sees it stops, and waits for what it has to say. */
  wave(agent: number): Promise<Message> {
    return this.#tell(agent, "", MessageType.WAVE);
  }

  /** Says anything to one agent or avatar. The message's type follows from the words. */
  say(agent: number, words: Words): Promise<Message> {
    return this.#tell(agent, words);
  }

  /** Says it to all in earshot. */
  call(words: Words): Promise<Message> {
    return this.#speak(0, words);
  }

  /** Takes it out of the world. It closes at once. */
  async leave(): Promise<void> {
    if (this.closed) return;
    this.#poses.flush();
    const value = { world: this.world, avatar: this.id };
    const left = this.#outbox.request({ case: "leave", value }, "done", () => {});
    this.end(undefined);
    await left;
  }

  /** @internal */
  update(own: OwnAvatar): void {
    this.inputApplied = Number(own.input);
    // A frame from before a teleport may follow the answer to it.
    if (own.placing !== 0 && own.placing < this.placing) return;
    if (own.placing !== 0) this.maxSpeedMps = own.maxSpeedMps;
    this.smoke = own.smoke;
    this.#place(own);
  }

  /** @internal */
  enrol({ team, solid, reported }: Member): void {
    this.team = team;
    this.solid = solid;
    this.reported = reported;
  }

  /** @internal */
  receive(message: Message): void {
    const { type, destination, outcome } = message;
    this.#tickets.note(message);
    this.emit("message", message);
    const asks = type === MessageType.DIRECTION_REQ && outcome === Outcome.DELIVERED;
    if (asks && destination === this.id) this.emit("question", message);
  }

  /** @internal */
  flushPoses(): void {
    this.#poses.flush();
  }

  /** @internal */
  reconnected(): void {
    this.#poses.resend();
  }

  /** @internal As a server has it that was resumed, and may not know of its last teleport. */
  restore({ placing, positionM, surface }: Joined): void {
    if (placing >= this.placing) return;
    this.placing = placing - 1;
    this.#place({ placing, positionM, surface, waitS: 0, riding: 0 });
  }

  /** @internal Outcomes that are awaited will never come. */
  abandonSpeech(cause: Error): void {
    this.#tickets.abandon(cause);
  }

  /** @internal */
  end(cause: Error | undefined): void {
    if (this.closed) return;
    this.closed = true;
    this.#poses.close();
    this.#outbox.forgetInputs(this);
    this.abandonSpeech(cause ?? new Error("the avatar has left"));
    this.emit("close", cause);
  }

  #place(now: Pick<OwnAvatar, "positionM" | "surface" | "placing" | "waitS" | "riding">): void {
    this.riding = now.riding;
    this.surface = now.surface;
    this.positionM.x = now.positionM?.x ?? 0;
    this.positionM.y = now.positionM?.y ?? 0;
    this.waitS = now.waitS;
    if (now.placing <= this.placing) return;
    this.placing = now.placing;
    if (now.waitS > 0) this.maxSpeedMps = 0;
    // Or a reconnection would send the movement from before again.
    this.#outbox.forgetInputs(this);
    this.emit("placed");
  }

  async #enrol(change: Enrolment): Promise<void> {
    if (this.closed) throw new Error("the avatar has left");
    const value = { ...change, world: this.world, avatar: this.id };
    return this.#outbox.request({ case: "enrol", value }, "done", () => {});
  }

  async #act(deed: Deed): Promise<void> {
    if (this.closed) throw new Error("the avatar has left");
    const value = { ...deed, world: this.world, avatar: this.id };
    return this.#outbox.request({ case: "act", value }, "acted", (acted) => {
      if (acted.placing > this.placing) this.#place(acted);
    });
  }

  // To the server nobody means all in earshot, so a slip must not come out as that.
  async #tell(agent: number, words: Words, type?: MessageType): Promise<Message> {
    if (Number.isInteger(agent) && agent > 0) return this.#speak(agent, words, type);
    throw new RangeError(`the receiver is ${agent}; need an agent's id`);
  }

  async #speak(destination: number, words: Words, type?: MessageType): Promise<Message> {
    const value = {
      world: this.world,
      avatar: this.id,
      destination,
      type,
      content: contentOf(words),
    };
    this.#checkCanHear();
    return this.#outbox.request({ case: "say", value }, "said", async ({ ticket }) => {
      this.#checkCanHear();
      return this.#tickets.outcomeOf(ticket);
    });
  }

  #checkCanHear(): void {
    if (this.closed) throw new Error("the avatar has left");
    if (this.#isWatched()) return;
    throw new Error(`world ${this.world} is not watched; watch it, to hear how messages come out`);
  }

  #input(movement: Movement, facingRad: number | undefined, surface?: string): void {
    if (facingRad !== undefined && !Number.isFinite(facingRad)) {
      throw new RangeError(`the facing is ${facingRad}; need a finite number of radians`);
    }
    // After a restart its ids may be somebody else's.
    if (this.closed) return;
    const facing = choice("facingRad", facingRad);
    const placing = this.#isWatched() ? this.placing : 0;
    this.#outbox.input(this, () => {
      const number = BigInt(++this.inputSent);
      const value = { world: this.world, avatar: this.id, number, movement, facing, surface };
      return encode({ case: "input", value: { ...value, placing } });
    });
  }
}

/** A copy, since an input may be sent again after its caller has reused the point. */
function checked({ x, y }: Point): Point {
  if (Number.isFinite(x) && Number.isFinite(y)) return { x, y };
  throw new RangeError(`the point is (${x}, ${y}); need { x, y } with finite numbers`);
}
