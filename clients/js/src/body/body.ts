import type { Avatar } from "../avatar.js";
import type { Client } from "../client.js";
import type { Crowd } from "../crowd.js";
import { Phase, type Place, type Point, type Rules } from "../protocol.js";
import type { Watch } from "../watch.js";
import { Charts, Tracer } from "./charts.js";
import { Gaze } from "./gaze.js";
import { Neighbours } from "./neighbours.js";
import { clear, copy, point } from "./points.js";
import { Ride } from "./ride.js";
import { Sender } from "./sender.js";
import { Trail } from "./trail.js";
import { Walker } from "./walker.js";

const LONGEST_STEP_S = 0.25; // that one picture may stand for
const HEADROOM = 0.97; // of the top speed, so that the server can make up what it has lost
const CORRECTION_S = 0.12;
const FASTEST_CORRECTION_MPS = 1.5;
const WALL_EASE_MPS = 0.4;
const UNANSWERED_S = 0.6; // beyond a round trip: the body then waits for the server
const MOST_LAG_S = 0.3; // at its top speed: beyond that the body lets the server catch up
const PACE_CHANGE_S = 0.15;
const LOST_M = 1.5;

/**
 * An avatar that moves at once. It predicts what the server will do, sends the places that it
 * reaches, and eases out any difference. Set `wishMps` and `facingRad`, call `advance()` for each
 * picture, and put the camera above `headM`. Give its avatar no other movements meanwhile.
 *
 * It keeps to `avatar.rules` and to the speed cap of the moment, and stands while the world is
 * paused. While it rides, it sits in its vehicle.
 */
export class Body {
  /** The velocity that a stick or keys ask for. It counts if the rules allow a stick. */
  readonly wishMps: Point = point();
  /** Anticlockwise from east. Without one it faces the way that it moves. */
  facingRad: number | undefined;
  /** How fast the view moves other than by a tracked head, as for a vignette. In a vehicle, it goes by the acceleration. */
  speedMps = 0;
  /** The length of all corrections so far. */
  correctedM = 0;
  #avatar: Avatar;
  #watch: Watch;
  #rules: Rules;
  readonly #client: Client;
  readonly #charts: Charts;
  readonly #tracer: Tracer;
  readonly #walker: Walker;
  readonly #server: Walker; // its body, as of the last frame
  readonly #gaze: Gaze;
  readonly #sender: Sender;
  readonly #trail = new Trail();
  readonly #neighbours = new Neighbours();
  readonly #ride = new Ride();
  readonly #stepM = point();
  readonly #fromM = point();
  #stops: (() => void)[] = [];
  #judgedTick = -1;
  #teleports = 0; // that await their answers
  #hasLeapt = false; // ahead of the server, for one of them
  #runs = false; // the world, as of the last picture; a paused one answers no input
  #runsSinceS = 0.5;
  #pace = 1;
  #stepS = 0.5; // of the world's time
  #budgetS = 0.5; // what is left of it at the top speed

  /** The watch is of the avatar's world. */
  constructor(client: Client, avatar: Avatar, watch: Watch) {
    const { scene } = avatar;
    this.#client = client;
    this.#avatar = avatar;
    this.#watch = watch;
    this.#rules = avatar.rules;
    this.#charts = new Charts(scene);
    this.#tracer = new Tracer(this.#charts);
    this.#walker = new Walker(scene, this.#charts);
    this.#walker.keepsOffDoors = true;
    this.#server = new Walker(scene, this.#charts);
    this.#walker.put(avatar.positionM, avatar.surface);
    this.#gaze = new Gaze(this.#walker, this.#tracer, scene.avatarRadiusM);
    this.#sender = new Sender(client.clock, this.#trail, this.#walker);
    this.carryOn(avatar, watch);
  }

  /** Of the body as predicted, which is ahead of the avatar's. */
  get positionM(): Readonly<Point> {
    return this.#walker.atM;
  }

  get surface(): number {
    return this.#walker.surface;
  }

  /** Where the view is. It jumps only while `fade` is 1. */
  get headM(): Readonly<Point> {
    return this.#gaze.headM;
  }

  /** The height of the floor under the view. */
  get floorM(): number {
    return this.#gaze.floorM + this.#ride.riseM;
  }

  /** How far to the left its vehicle has turned since the last picture. Turn the view by as much. */
  get carriedRad(): number {
    return this.#ride.turnedRad;
  }

  /** How far a tracked head has gone from the body. */
  get strayM(): number {
    const { x, y } = this.#gaze.strayM;
    return Math.sqrt(x ** 2 + y ** 2);
  }

  /**
   * From 0 to 1, how black to make the view: the head is in a wall or over 0.8 m from its body, or
   * is being put elsewhere.
   */
  get fade(): number {
    return this.#gaze.fade;
  }

  /** The correction that is being eased out. */
  get correctionM(): number {
    const { x, y } = this.#trail.owedM;
    return Math.sqrt(x ** 2 + y ** 2) + this.#gaze.behindM;
  }

  /** A `teleport()` awaits its answer. Any other "placed" signal is the instructor's doing. */
  get isTeleporting(): boolean {
    return this.#teleports > 0;
  }

  /** It stands still, since the server has not answered for 0.6 s beyond a round trip. */
  get isStalled(): boolean {
    const { status, clock } = this.#client;
    const waitedS = this.#sender.nowS - Math.max(this.#trail.waitingSinceS, this.#runsSinceS);
    const tickS = 1 / (this.#watch.scene.tickRateHz * this.#watch.speed);
    return status !== "connected" || waitedS > UNANSWERED_S + tickS + clock.usualRoundTripS;
  }

  /** Goes on as another avatar in the same scene, as after a fork. */
  carryOn(avatar: Avatar, watch: Watch): void {
    this.close();
    this.#avatar = avatar;
    this.#watch = watch;
    this.#judgedTick = -1;
    this.#stops = [
      watch.on("frame", () => this.#reconcile()),
      avatar.on("placed", () => this.#moveToServer(!this.#hasLeapt)),
    ];
    this.#learn();
    this.#moveToServer();
  }

  /** A tracked head has moved by so much. The body goes after it, if the rules allow walking. */
  track(eastM: number, northM: number): void {
    if (!Number.isFinite(eastM + northM)) return;
    this.#gaze.strayM.x += eastM;
    this.#gaze.strayM.y += northM;
  }

  /** Brings a head that has strayed back to the body. */
  recentre(): void {
    this.#gaze.catchUp(true);
  }

  /** Moves on to a time of `requestAnimationFrame` or `performance.now()`. */
  advance(timeMs: number): void {
    const sender = this.#sender;
    const { info, speed } = this.#watch;
    sender.beforeS = sender.nowS;
    sender.nowS = timeMs / 1000;
    if (!this.#runs) this.#runsSinceS = sender.nowS;
    this.#runs = info.phase === Phase.RUNNING;
    copy(sender.beforeM, this.#walker.atM);
    const elapsedS = Math.max(0, Math.min(sender.nowS - sender.beforeS, LONGEST_STEP_S)) || 0;
    this.#gaze.stepS = elapsedS;
    this.#stepS = Math.min(elapsedS * speed, LONGEST_STEP_S);
    this.#choosePace();
    if (!this.#hasLeapt && !this.#avatar.closed) {
      const { riding, scene } = this.#avatar;
      const crowd = this.#watch.sample(timeMs);
      if (this.#ride.follow(scene, crowd, riding, elapsedS)) this.#sit();
      else if (!riding) this.#walk(crowd);
      sender.facingRad = Number.isFinite(this.facingRad) ? this.facingRad : undefined;
      const mayWalk = !riding && (this.#rules.stick || this.#rules.walking);
      sender.sendIfDue(this.#avatar, this.#watch, mayWalk);
    } else this.speedMps = 0;
    this.#gaze.advance(!this.#runs);
  }

  /** How far it is to the first wall or shut door in a direction, up to a limit. */
  roomM(directionRad: number, limitM: number): number {
    const { atM, chart } = this.#walker;
    this.#stepM.x = atM.x + limitM * Math.cos(directionRad);
    this.#stepM.y = atM.y + limitM * Math.sin(directionRad);
    this.#tracer.trace(chart, atM, this.#stepM);
    return this.#tracer.share * limitM;
  }

  /** Whether `teleport()` can be expected to work. With no `surface` it is on the body's own. */
  canTeleport(place: Place): boolean {
    const { scene, waitS, closed, riding } = this.#avatar;
    const { atM, chart } = this.#walker;
    const surface = this.#surfaceOf(place);
    if (!this.#rules.teleport || waitS > 0 || closed || riding || this.#hasLeapt) return false;
    if (this.#watch.info.phase !== Phase.RUNNING || this.isStalled || surface < 0) return false;
    if (!(Math.hypot(place.x - atM.x, place.y - atM.y) <= scene.teleportRangeM)) return false;
    const isInSight = this.#tracer.trace(chart, atM, place);
    return isInSight && this.#tracer.chart === this.#charts.chartAt(surface, place);
  }

  /** Blinks there at once, and back if the server refuses, whose reason it then rejects with. */
  async teleport(place: Place, facingRad?: number): Promise<void> {
    if (this.#watch.info.phase === Phase.PAUSED) throw new Error("the world is paused");
    const avatar = this.#avatar;
    const surface = place.surface || avatar.building.nameOf(this.surface);
    const isPredicted = this.canTeleport(place);
    if (isPredicted) {
      this.#walker.put(place, this.#surfaceOf(place));
      this.#gaze.catchUp(true);
      this.#hasLeapt = true;
    }
    this.#teleports++;
    try {
      await avatar.teleport({ x: place.x, y: place.y, surface }, facingRad);
    } finally {
      this.#teleports--;
      if (isPredicted && this.#hasLeapt) this.#moveToServer();
    }
  }

  /** Stops listening. The avatar stays where it was last sent. */
  close(): void {
    for (const stop of this.#stops) stop();
  }

  #surfaceOf({ surface }: Place): number {
    return surface ? this.#avatar.building.indexOf(surface) : this.surface;
  }

  #choosePace(): void {
    const mostLagM = MOST_LAG_S * Math.max(this.#avatar.maxSpeedMps, 0.5);
    let wanted = this.#trail.lagM > mostLagM ? 0.5 : 1;
    if (!this.#runs || this.isStalled) wanted = 0;
    const most = this.#gaze.stepS / PACE_CHANGE_S;
    this.#pace += Math.max(-most, Math.min(wanted - this.#pace, most));
  }

  #sit(): void {
    this.#walker.put(this.#ride.seatM, 0);
    this.#trail.restart(this.#ride.seatM);
    this.speedMps = this.#runs ? this.#ride.feltMps : 0;
  }

  #walk(crowd: Crowd): void {
    const walker = this.#walker;
    const { atM, carriedMps } = walker;
    const { strayM, stepS: elapsedS } = this.#gaze;
    const { wishMps } = this;
    const stepM = this.#stepM;
    const fromM = this.#fromM;
    const stepS = this.#stepS * this.#pace;
    this.#budgetS = stepS;
    this.#neighbours.stepS = this.#stepS;
    walker.easeM = 0;
    if (this.#rules.walking && (strayM.x !== 0 || strayM.y !== 0)) {
      copy(stepM, strayM);
      this.#stride(crowd);
      strayM.x -= atM.x - fromM.x;
      strayM.y -= atM.y - fromM.y;
    }
    const startX = atM.x;
    const startY = atM.y;
    const steers = this.#rules.stick && Number.isFinite(wishMps.x + wishMps.y);
    stepM.x = steers ? wishMps.x * stepS : 0;
    stepM.y = steers ? wishMps.y * stepS : 0;
    walker.easeM = WALL_EASE_MPS * stepS;
    this.#stride(crowd);
    walker.easeM = 0;
    if (carriedMps.x !== 0 || carriedMps.y !== 0) {
      stepM.x = carriedMps.x * stepS;
      stepM.y = carriedMps.y * stepS;
      this.#neighbours.holdOff(this.#avatar, walker, crowd, stepM);
      walker.step(stepM);
    }
    this.#correct();
    const goneM = Math.sqrt((atM.x - startX) ** 2 + (atM.y - startY) ** 2);
    this.speedMps = elapsedS > 0 ? goneM / elapsedS : 0;
  }

  /** Takes as much of `#stepM` as the speed cap, people and walls allow. */
  #stride(crowd: Crowd): void {
    const walker = this.#walker;
    const stepM = this.#stepM;
    const fromM = copy(this.#fromM, walker.atM);
    walker.weigh(stepM);
    const { maxSpeedMps, scene } = this.#avatar;
    const topMps = HEADROOM * Math.min(maxSpeedMps, scene.avatarMaxSpeedMps * walker.pace);
    const lengthM = Math.sqrt(stepM.x ** 2 + stepM.y ** 2);
    if (lengthM > 0) {
      const share = Math.min((topMps * this.#budgetS) / lengthM, 1);
      stepM.x *= share;
      stepM.y *= share;
      this.#neighbours.holdOff(this.#avatar, walker, crowd, stepM);
    }
    walker.step(stepM);
    const goneM = Math.sqrt((walker.atM.x - fromM.x) ** 2 + (walker.atM.y - fromM.y) ** 2);
    this.#budgetS = topMps > 0 ? Math.max(this.#budgetS - goneM / topMps, 0) : 0;
  }

  /** A correction is walked like any step, so it too keeps to the walls. */
  #correct(): void {
    const { owedM, paidM } = this.#trail;
    const { stepS } = this.#gaze;
    const lengthM = Math.sqrt(owedM.x ** 2 + owedM.y ** 2);
    if (lengthM < 1e-4) {
      clear(owedM);
      return;
    }
    const share = Math.min(
      1 - Math.exp(-stepS / CORRECTION_S),
      (FASTEST_CORRECTION_MPS * stepS) / lengthM,
    );
    const stepM = this.#stepM;
    stepM.x = owedM.x * share;
    stepM.y = owedM.y * share;
    owedM.x -= stepM.x;
    owedM.y -= stepM.y;
    paidM.x += stepM.x;
    paidM.y += stepM.y;
    this.correctedM += lengthM * share;
    this.#walker.step(stepM);
  }

  #learn(): void {
    this.#rules = this.#avatar.rules;
    this.#charts.setDoors(this.#watch.doors);
    this.#neighbours.enrol(this.#watch.muster);
  }

  #reconcile(): void {
    const { tick } = this.#watch.crowd;
    const { positionM, surface, inputApplied, maxSpeedMps, scene } = this.#avatar;
    const [walker, server] = [this.#walker, this.#server];
    this.#learn();
    if (tick === this.#judgedTick || this.#hasLeapt || this.#avatar.riding) return;
    this.#judgedTick = tick;
    // It is the floor that the tick began on which says how far it could go.
    server.weigh({ x: walker.atM.x - server.atM.x, y: walker.atM.y - server.atM.y });
    const strideM = Math.min(maxSpeedMps, scene.avatarMaxSpeedMps * server.pace) / scene.tickRateHz;
    server.put(positionM, surface);
    const verdict = this.#trail.judge(inputApplied, positionM, strideM);
    const riseM = Math.abs(server.floorM - walker.floorM);
    const leadM = Math.hypot(walker.atM.x - positionM.x, walker.atM.y - positionM.y);
    if (verdict === "agrees" && riseM < LOST_M + leadM) return;
    if (verdict === "unknown" || verdict === "lags") return;
    // No step leads back through a door that has shut behind the body, or down to another floor.
    const isInSight = this.#tracer.trace(server.chart, positionM, walker.atM);
    if (isInSight && riseM < LOST_M && this.#trail.lagM < LOST_M) return;
    this.#moveToServer();
    this.correctedM += this.#gaze.behindM;
  }

  #moveToServer(blinks = false): void {
    const { positionM, surface } = this.#avatar;
    this.#hasLeapt = false;
    this.#walker.put(positionM, surface);
    this.#server.put(positionM, surface);
    this.#trail.restart(positionM);
    this.#gaze.catchUp(blinks);
  }
}
