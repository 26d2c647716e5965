// Words that stay before a participant for a while.
import { recallInTab, rememberInTab } from "../state/preferences.js";

export interface Note {
  id: string;
  kind: "prompt" | "announcement" | "message";
  title: string;
  text: string;
  /** On the world's clock, so that a pause does not use them up. */
  untilTick: number;
  /** When a countdown ends. */
  zeroTick?: number;
}

interface Kept {
  world: string;
  owner: number;
  notes: Note[];
}

const KEY = "notes";
const NOTICE_MS = 4000;
const MOST = 3; // of a kind

/** The tab keeps them, since a countdown must outlast a reload and its event comes only once. */
export class Notes {
  /** The last avatar that this tab had in the world, or 0. */
  owner = 0;
  readonly #changed: () => void;
  #notes: Note[] = [];
  #notice = { text: "", untilMs: 0 };
  #world = "";

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  /** What came of the last action, while that is fresh. */
  get notice(): string {
    return performance.now() < this.#notice.untilMs ? this.#notice.text : "";
  }

  at(tick: number): Note[] {
    return this.#notes.filter(({ untilTick }) => tick < untilTick);
  }

  /** Starts on a world, which has a name that no other has. */
  open(world: string): void {
    this.#world = world;
    const kept = recallInTab<Kept>(KEY);
    [this.#notes, this.owner] = kept?.world === world ? [kept.notes, kept.owner] : [[], 0];
  }

  setOwner(avatar: number): void {
    if (avatar !== this.owner) this.#notes = [];
    this.owner = avatar;
    this.#save();
  }

  /** It replaces any with the same id. The oldest make room for it, countdowns last of all. */
  add(note: Note, tick: number): void {
    const others = this.at(tick).filter(({ id }) => id !== note.id);
    const alike = others.filter(({ kind }) => kind === note.kind);
    const dropped =
      alike.length < MOST ? undefined : (alike.find((it) => !it.zeroTick) ?? alike[0]);
    this.#notes = [...others.filter((it) => it !== dropped), note];
    this.#save();
    this.#changed();
  }

  notify(text: string): void {
    this.#notice = { text, untilMs: performance.now() + NOTICE_MS };
    this.#changed();
  }

  #save(): void {
    rememberInTab(KEY, {
      world: this.#world,
      owner: this.owner,
      notes: this.#notes,
    } satisfies Kept);
  }
}
