import type { Point } from "throng";
import type { Stage } from "../stage/index.js";
import { worldHref } from "../state/address.js";
import type { Lobby } from "../state/lobby.js";
import { Sight } from "../state/sight.js";
import { Board } from "./board/board.js";
import { cornersOfThing } from "./board/handles.js";
import type { Tool } from "./board/tools.js";
import { Checker, type Problem } from "./checker.js";
import type { Draft } from "./draft.js";
import type { Filing } from "./filing.js";
import { boxOf, middleOf } from "./geometry.js";
import { Intake } from "./intake.js";
import { filesNamed } from "./text/files.js";
import { addLevel } from "./text/levels.js";

/** The parts of an open editor, and what takes more than one of them. */
export class Editor {
  readonly lobby: Lobby;
  readonly draft: Draft;
  readonly checker: Checker;
  readonly board: Board;
  readonly intake = new Intake(this);
  readonly sight = new Sight();
  stage: Stage | undefined;
  #starting = false;

  constructor(
    readonly filing: Filing,
    readonly signal: AbortSignal,
  ) {
    const { lobby, draft } = filing;
    this.lobby = lobby;
    this.draft = draft;
    this.checker = new Checker(lobby, draft, signal);
    this.board = new Board({
      draft,
      scene: () => this.checker.show?.scene,
      notify: (text) => lobby.notify(text),
    });
    this.#shareLevel();
    // An undo or a paste can bring a plan that lies somewhere else altogether.
    this.checker.subscribe(() => {
      if (this.#isOffScreen(draft.sketch.all("floor").flatMap(cornersOfThing))) this.stage?.fit();
    });
    let selected: string | undefined;
    draft.subscribe(() => {
      if (draft.selected?.id !== selected) this.keepInSight();
      selected = draft.selected?.id;
    });
  }

  /** The first file that the text names, which the server cannot read from here. */
  get missingFile(): string | undefined {
    return this.checker.error && filesNamed(this.draft.sketch.source)[0]?.name;
  }

  /** With a fault in the text, it shows that instead. */
  async run(): Promise<void> {
    const { lobby, checker, filing } = this;
    if (this.#starting) return;
    if (checker.error && checker.isCurrent) {
      lobby.notify(`It cannot run yet. ${checker.error.message}`);
      return this.reveal(checker.error);
    }
    const saved = filing.isEdited ? undefined : filing.savedName;
    const { source } = this.draft.sketch;
    const set = source.get(source.root, "name") ? [] : [`name=${JSON.stringify(filing.name)}`];
    const paused = source.get(source.root, "drill") !== undefined; // which opens its lobby
    this.#starting = true;
    await lobby.attempt(async () => {
      const world = await lobby.client.createWorld(saved ? { saved } : { yaml: filing.yaml, set }, {
        paused,
      });
      if (!this.signal.aborted) location.assign(worldHref(world.id));
    });
    this.#starting = false;
  }

  /** The picture takes the focus, so that the keys can go on from there. */
  use(tool: Tool | undefined): void {
    this.sight.setLook({ dimensions: 2 });
    this.board.use(tool);
    this.stage?.element.focus();
  }

  addLevel(): void {
    if (this.board.edit(addLevel)) this.draft.showLevel(this.draft.sketch.levels.length - 1);
  }

  /** For a text that has nothing to do with the last one. */
  startAfresh(): void {
    this.checker.forget();
    this.board.use(undefined);
    this.draft.showLevel(0);
  }

  reveal({ span, place, level }: Problem): void {
    const { draft } = this;
    this.board.use(undefined);
    if (span && this.checker.isCurrent) draft.goTo(span.from);
    const index = draft.sketch.levels.findIndex(({ name }) => name === level);
    if (index >= 0) draft.showLevel(index);
    if (place) this.#bringIntoSight([place]);
  }

  /** Follows what the keys are moving, or what was selected in the text, if it is off the screen. */
  keepInSight(): void {
    const { cursor, corner } = this.board;
    const { selected } = this.draft;
    const point = cursor ?? corner?.at;
    this.#bringIntoSight(point ? [point] : selected ? cornersOfThing(selected) : []);
  }

  #isOffScreen(points: Point[]): boolean {
    const { lens } = this.board;
    if (!lens || points.length === 0) return false;
    const { left, right, top, bottom } = boxOf(points);
    return (
      lens.screenX(right) < 0 ||
      lens.screenY(bottom) < 0 ||
      lens.screenX(left) > lens.widthPx ||
      lens.screenY(top) > lens.heightPx
    );
  }

  #bringIntoSight(points: Point[]): void {
    if (!this.#isOffScreen(points)) return;
    const spot = { level: this.sight.level, placeM: middleOf(boxOf(points)) };
    this.stage?.view?.lookAt(spot, this.board.lens?.pxPerM);
    this.stage?.cameras.moved();
  }

  // The draft's level is the true one: the picture has a new level only once the server has answered.
  #shareLevel(): void {
    const { sight, draft, checker, board } = this;
    let shown = sight.level;
    const show = () => {
      const scene = checker.show?.scene;
      if (!scene) return;
      sight.adopt(scene);
      shown = draft.level in scene.levels ? draft.level : sight.level;
      if (shown !== sight.level) sight.showLevel(shown);
    };
    draft.subscribe(show);
    checker.subscribe(show);
    sight.subscribe(() => {
      const isFlat = sight.look.dimensions === 2;
      if (!isFlat) board.lens = undefined;
      if (!isFlat && board.tool) board.use(undefined);
      if (isFlat && sight.sideBySide) sight.showLevel(sight.level);
      else if (sight.level !== shown) draft.showLevel(sight.level);
    });
  }
}
