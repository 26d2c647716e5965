import { Building } from "./building.js";
import { Crowd } from "./crowd.js";
import { NOBODY } from "./drill.js";
import { Emitter } from "./emitter.js";
import type { Figures } from "./figures.js";
import { Hazards } from "./hazards.js";
import { Playhead, type Track } from "./playhead.js";
import { PoseReels } from "./pose_reels.js";
import type {
  DoorState,
  Frame,
  Muster,
  RecordedRun,
  RunInfo,
  RunSurvey,
  Scene,
} from "./protocol.js";
import { isOnFrame, Projector, Reels } from "./reels.js";
import type { Runs } from "./runs.js";

export interface PlaybackSignals {
  /** The crowd, or whether it is `loading`, `missing` or in `error`, has changed. */
  change: [];
  /** More of a run that is being recorded has come, or it has ended. */
  survey: [survey: RunSurvey];
}

const NO_FIGURES: Figures = new Map();
const FRAMES_PER_S = 30; // of the clock, which are enough at any speed
const AHEAD_S = 2; // of the clock
const PLAYING_FRAMES = 64; // in one request
const PAUSED_FRAMES = 8;
const POLL_MS = 1500;
const SLACK_TICKS = 1e-6; // 0.35 s at 20 Hz is tick 7, however it rounds

/**
 * A recorded run at the time of a playhead. It fetches only the frames round that time. It follows
 * a run that is still being recorded, so `close()` it when you are done.
 */
export class Playback extends Emitter<PlaybackSignals> implements Track {
  /** As `runs.open()` gives it, with the scenario's text and the participants. */
  readonly recorded: RecordedRun;
  readonly scene: Scene;
  readonly building: Building;
  readonly playhead: Playhead;
  survey: RunSurvey;
  info: RunInfo;
  /** While it plays, the tick has a fraction and the positions are between two frames. */
  readonly crowd = new Crowd();
  /** These four are as in a `Watch`, at the playhead's time. */
  doors: readonly DoorState[];
  alarm = false;
  hazards = Hazards.none;
  muster: Muster = NOBODY;
  /** The crowd is not yet that of the playhead's time. */
  loading = true;
  /** Why there is no frame at this time, or empty. */
  missing = "";
  /** Why the last request failed. It is tried again by itself. */
  error: Error | undefined;
  readonly #runs: Runs;
  readonly #signals: boolean;
  readonly #reels = new Reels();
  readonly #poses = new PoseReels(
    (firstTick, everyTicks, count) =>
      this.#runs.poses(this.info.run, { firstTick, everyTicks, count }),
    () => this.emit("change"),
  );
  readonly #projector: Projector;
  readonly #stopFollowing: () => void;
  #fetching = false;
  #closed = false;
  #unpacked: Frame["hazards"];
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** @internal */
  constructor(runs: Runs, recorded: RecordedRun, playhead = new Playhead(), signals = false) {
    super();
    const { scene, survey } = recorded;
    if (!scene || !survey?.info) throw new Error("RecordedRun has no scene or no survey");
    this.#runs = runs;
    this.#signals = signals;
    this.recorded = recorded;
    this.scene = scene;
    this.building = new Building(scene);
    this.doors = scene.doors.map(({ state }) => state);
    this.survey = survey;
    this.info = survey.info;
    this.playhead = playhead;
    this.#projector = new Projector(scene.originM ?? { x: 0, y: 0 });
    this.#stopFollowing = playhead.on("change", () => this.#update());
    playhead.attach(this);
    this.#pollLater();
  }

  get tickS(): number {
    return 1 / this.scene.tickRateHz;
  }

  get startS(): number {
    return this.#firstTick * this.tickS;
  }

  get endS(): number {
    return this.#lastTick * this.tickS;
  }

  /** It is still being recorded. */
  get growing(): boolean {
    return this.info.status === "running";
  }

  get readyS(): number {
    const reach = this.#reels.reach(this.tick, this.#everyTicks);
    return reach >= this.#lastTick ? Number.POSITIVE_INFINITY : reach * this.tickS;
  }

  /** The playhead's time, within this run. */
  get tick(): number {
    const exact = this.playhead.timeS * this.scene.tickRateHz;
    const whole = Math.floor(exact + SLACK_TICKS);
    const tick = this.playhead.playing ? Math.max(exact, whole) : whole;
    return Math.max(this.#firstTick, Math.min(tick, this.#lastTick));
  }

  // A tick between the stored frames has to be replayed, which only its own engine can do.
  get #finestTicks(): number {
    return this.info.replayable ? 1 : Number(this.recorded.frameEveryTicks);
  }

  get #firstTick(): number {
    const aligned = Math.ceil(Number(this.info.firstTick) / this.#finestTicks) * this.#finestTicks;
    return Math.max(Math.min(aligned, this.#lastTick), Number(this.info.firstTick));
  }

  get #lastTick(): number {
    const last = Number(this.info.ticks);
    return Math.max(last - (last % this.#finestTicks), Number(this.info.firstTick));
  }

  /** Between the frames that it wants now. */
  get #everyTicks(): number {
    const { playing, speed } = this.playhead;
    if (!playing) return this.#finestTicks;
    const stored = Number(this.recorded.frameEveryTicks);
    const ticksPerS = speed * this.scene.tickRateHz;
    // People would glide through walls between frames that are seconds apart.
    const unit = stored > this.scene.tickRateHz ? this.#finestTicks : stored;
    return unit * Math.max(1, Math.floor(ticksPerS / FRAMES_PER_S / unit));
  }

  /** The crowd for a display. Call it for each picture, with the time of `requestAnimationFrame`. */
  sample(timeMs = performance.now()): Crowd {
    this.playhead.advance(timeMs);
    return this.crowd;
  }

  /** Heads and hands at the playhead's time, as in a watch. A `change` tells when more have come. */
  figures(): Figures {
    const { survey, participants } = this.recorded;
    const mayHaveAny =
      survey?.info?.status === "running" || participants.some((it) => it.poses > 0);
    if (this.#closed || !mayHaveAny) return NO_FIGURES;
    return this.#poses.at(this.tick, this.#everyTicks, this.#lastTick);
  }

  /** Pauses the playhead at a tick, and resolves once the crowd is there. */
  seek(tick: number): Promise<Crowd> {
    this.playhead.pause();
    this.playhead.seek(tick * this.tickS);
    return new Promise((resolve, reject) => {
      const settle = () => {
        if (!this.loading) resolve(this.crowd);
        else if (this.error) reject(this.error);
        else return;
        stop();
      };
      const stop = this.on("change", settle);
      settle();
    });
  }

  /** Leaves the playhead, and asks the server for nothing more. */
  close(): void {
    this.#closed = true;
    this.error ??= new Error("the playback is closed");
    clearTimeout(this.#timer);
    this.#stopFollowing();
    this.playhead.detach(this);
    this.emit("change");
  }

  #update(): void {
    const { tick } = this;
    const reel = this.#reels.at(tick);
    this.loading = !reel || (reel.everyTicks > this.#everyTicks && !isOnFrame(reel, tick));
    if (reel) {
      const frame = this.#projector.project(reel, tick, this.crowd);
      this.missing = frame ? "" : reel.missing;
      this.doors = frame?.doors ?? this.doors;
      this.alarm = frame?.alarm ?? false;
      this.muster = frame?.muster ?? NOBODY;
      if (frame?.hazards !== this.#unpacked) this.hazards = new Hazards(frame?.hazards);
      this.#unpacked = frame?.hazards;
    }
    this.#fetchIfNeeded(tick);
    this.emit("change");
  }

  // One request at a time, so that a drag along the timeline skips what it has passed.
  #fetchIfNeeded(tick: number): void {
    if (this.#fetching || this.error) return;
    const { playing, speed } = this.playhead;
    const stride = this.#everyTicks;
    const from = playing && !this.loading ? this.#reels.reach(tick, stride) : tick;
    const wantedTick = Math.min(tick + AHEAD_S * speed * this.scene.tickRateHz, this.#lastTick);
    if (!this.loading && !(playing && from < wantedTick)) return;
    // At the run's two ends the step is shorter, to keep all others on the stored frames.
    const aligned = from - (from % stride);
    const firstTick = Math.max(Math.round(aligned), this.#firstTick);
    const everyTicks = Math.max(
      Math.min(Math.round(aligned) + stride, this.#lastTick) - firstTick,
      1,
    );
    const count = everyTicks < stride ? 2 : playing ? PLAYING_FRAMES : PAUSED_FRAMES;
    void this.#fetch(firstTick, everyTicks, count);
  }

  async #fetch(firstTick: number, everyTicks: number, count: number): Promise<void> {
    this.#fetching = true;
    try {
      const query = { firstTick, everyTicks, count, signals: this.#signals };
      const batch = await this.#runs.frames(this.info.run, query);
      this.#reels.add(batch, firstTick, everyTicks, this.tick);
    } catch (error) {
      // A rolling window may have moved on since the last survey, which is no fault.
      if (this.growing) await this.#resurvey();
      if (firstTick >= this.#firstTick) this.error = error as Error;
      this.#pollLater();
    }
    this.#fetching = false;
    if (!this.#closed) this.#update();
  }

  #pollLater(): void {
    clearTimeout(this.#timer);
    if (this.#closed || !(this.growing || this.error)) return;
    this.#timer = setTimeout(() => this.#resurvey().then(() => this.#pollLater()), POLL_MS);
  }

  async #resurvey(): Promise<void> {
    const outcome = await this.#runs.survey(this.info.run).catch((error: Error) => error);
    if (this.#closed) return;
    this.error = outcome instanceof Error ? outcome : undefined;
    const { ticks, status } = this.info;
    const info = outcome instanceof Error ? undefined : outcome.info;
    if (!(outcome instanceof Error) && info && (info.ticks !== ticks || info.status !== status)) {
      this.survey = outcome;
      this.info = info;
      this.emit("survey", outcome);
    }
    this.playhead.attach(this);
  }
}
