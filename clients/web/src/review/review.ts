import { type Client, EventKind, Playhead, type Scene, type WorldEvent } from "throng";
import { Cameras } from "../stage/index.js";
import { readPart, writeParts } from "../state/address.js";
import { Sight, spotOfEvent } from "../state/sight.js";
import { Store } from "../state/store.js";
import { type Finish, finishOf } from "./finish.js";
import { GROUPS, type Group, groupOf, totalOf } from "./groups.js";
import { RunShow } from "./run_show.js";
import { Span } from "./span.js";

const MOMENT_MS = 200;
const SAME_PLAN_M = 10; // between two plans' origins, which are near their middles

/** One route would be drawn in both pictures, and be wrong in one of them. */
class SharedSight extends Sight {
  override setRoute(): void {}
}

/**
 * One or two open runs, and how the user looks at them. Subscribers hear of the time a few times a
 * second, which is enough for lists and figures; the playhead has each step of it.
 */
export class Review extends Store {
  readonly client: Client;
  readonly playhead: Playhead;
  readonly shows: readonly RunShow[];
  /** Runs of one building share their sight and their cameras. */
  readonly linked: boolean;
  readonly outlooks: readonly { sight: Sight; cameras: Cameras }[];
  readonly span: Span;
  /** The run that the panels are about. */
  focus = 0;
  /** Of two runs of one building, once they are known. */
  finishes: readonly (Finish | undefined)[] = [];
  hidden: ReadonlySet<Group> = new Set();
  readonly #address = readPart("run");
  #momentTimer: number | undefined;
  #animation = 0;
  #closed = false;

  static async open(client: Client, runs: bigint[]): Promise<Review> {
    const playhead = new Playhead();
    const shows: RunShow[] = [];
    try {
      for (const run of runs)
        shows.push(new RunShow(client, await client.runs.play(run, playhead, { signals: true })));
    } catch (error) {
      for (const show of shows) show.close();
      throw error;
    }
    return new Review(client, playhead, shows);
  }

  private constructor(client: Client, playhead: Playhead, shows: RunShow[]) {
    super();
    this.client = client;
    this.playhead = playhead;
    this.shows = shows;
    // The occupants' every stop would drown what the participants did.
    if (shows[0].scene.drill)
      this.hidden = new Set(GROUPS.filter(({ kinds }) => kinds.includes(EventKind.REACHED)));
    this.span = new Span(playhead);
    this.linked = shows.length > 1 && areOneBuilding(shows[0].scene, shows[1].scene);
    const shared = this.linked && { sight: new SharedSight(), cameras: new Cameras() };
    this.outlooks = shows.map(({ scene }) => {
      const outlook = shared || { sight: new Sight(), cameras: new Cameras() };
      outlook.sight.open(scene);
      return outlook;
    });
    playhead.seek(Number(readPart("t")) || 0);
    if (readPart("playing")) {
      playhead.play();
      writeParts({ playing: undefined });
    }
    for (const { playback } of shows) playback.on("change", () => this.#noteMoment());
    if (this.linked) void this.#findFinishes();
  }

  get show(): RunShow {
    return this.shows[this.focus];
  }

  get sight(): Sight {
    return this.outlooks[this.focus].sight;
  }

  /** Those of which any of its runs has events. */
  get groups(): Group[] {
    return GROUPS.filter(({ kinds }) =>
      this.shows.some(({ playback }) => totalOf(playback.survey, kinds) > 0),
    );
  }

  get shownGroups(): Group[] {
    return this.groups.filter((group) => !this.hidden.has(group));
  }

  setFocus(focus: number): void {
    this.focus = focus;
    this.changed();
  }

  showGroup(group: Group, shown: boolean): void {
    const others = [...this.hidden].filter((other) => other !== group);
    this.hidden = new Set(shown ? others : [...others, group]);
    this.changed();
  }

  /** Goes to the time of something in the focused run, and marks its place if it has one. */
  goTo(event: Pick<WorldEvent, "placeM" | "surface"> & { tick: number | bigint }) {
    const { building, scene } = this.show;
    this.playhead.pause();
    this.playhead.seek(Number(event.tick) / scene.tickRateHz);
    const spot = spotOfEvent(building, event);
    if (spot) this.sight.pointAt(spot);
  }

  /** Goes to the next or the last marked event that is shown. Without such, any other will do. */
  async skip(direction: 1 | -1): Promise<void> {
    const { playhead, shownGroups } = this;
    const found = await Promise.all(
      this.shows.map((it) => this.#nextS(it, shownGroups, direction)),
    );
    const timesS = found.flat();
    const endS = direction > 0 ? playhead.endS : playhead.startS;
    playhead.pause();
    playhead.seek(direction > 0 ? Math.min(endS, ...timesS) : Math.max(endS, ...timesS));
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#momentTimer);
    cancelAnimationFrame(this.#animation);
    for (const show of this.shows) show.close();
  }

  async #findFinishes(): Promise<void> {
    const asked = this.shows.map(({ playback, scene }) =>
      finishOf(this.client, playback.info, scene),
    );
    this.finishes = await Promise.all(asked).catch(() => []); // the pictures tell of any trouble
    this.changed();
  }

  // The survey has announcements, and only the server has all of the others.
  async #nextS({ playback, run }: RunShow, shown: Group[], direction: 1 | -1): Promise<number[]> {
    const { survey, info } = playback;
    const marks = survey.notable.filter((event) => shown.some((it) => it === groupOf(event)));
    const sought = marks.length > 0 ? shown.filter(({ marked }) => marked) : shown;
    const kinds = sought.flatMap((group) => group.kinds);
    const from = Math.round(this.playhead.timeS * info.tickRateHz) + direction;
    const range = direction > 0 ? { firstTick: from } : { lastTick: from, newestFirst: true };
    const hasRoom = direction > 0 ? from <= info.ticks : from >= info.firstTick;
    const asks = kinds.length > 0 && hasRoom;
    const nearest = asks ? await this.client.runs.events(run, { ...range, kinds, limit: 1 }) : [];
    return [...marks, ...nearest]
      .filter(({ tick }) => (Number(tick) - from) * direction >= 0)
      .map(({ tick }) => Number(tick) / info.tickRateHz);
  }

  #noteMoment(): void {
    if (this.#closed) return;
    if (this.playhead.playing) this.#animation ||= requestAnimationFrame(this.#animate);
    this.#momentTimer ??= setTimeout(() => {
      this.#momentTimer = undefined;
      this.changed();
    }, MOMENT_MS);
    const { timeS, playing } = this.playhead;
    const t = timeS > 0 ? String(Number(timeS.toFixed(playing ? 0 : 3))) : undefined;
    // The address changes a moment before the view does, and the time is no part of the next one.
    if (readPart("run") !== this.#address) return;
    if (t !== readPart("t") || !playing) writeParts({ t });
  }

  // A viewport draws only while something moves, so the clock cannot be left to it.
  readonly #animate = (timeMs: number): void => {
    this.playhead.advance(timeMs);
    this.#animation = this.playhead.playing ? requestAnimationFrame(this.#animate) : 0;
  };
}

function areOneBuilding(a: Scene, b: Scene): boolean {
  const levelsOf = ({ levels }: Scene) => JSON.stringify(levels.map(({ name }) => name));
  const apartM = Math.hypot(
    (a.originM?.x ?? 0) - (b.originM?.x ?? 0),
    (a.originM?.y ?? 0) - (b.originM?.y ?? 0),
  );
  return levelsOf(a) === levelsOf(b) && apartM < SAME_PLAN_M;
}
