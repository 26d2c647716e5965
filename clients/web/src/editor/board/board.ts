import type { Point, Scene } from "throng";
import { between, distance } from "../../stage/bounds.js";
import type { Lens } from "../../stage/index.js";
import { pointsOf } from "../../stage/rings.js";
import { Store } from "../../state/store.js";
import type { Draft } from "../draft.js";
import { areaOf, edgesOf } from "../geometry.js";
import { exitsOf } from "../text/additions.js";
import { canGrow, canShrink, type Path } from "../text/paths.js";
import type { Kind, Sketch, Thing } from "../text/sketch.js";
import type { Change } from "../text/source.js";
import { duplicate, grow, Refusal, remove, shrink, vetted } from "../text/things.js";
import { edgesOfPath, type Handle, ownPaths } from "./handles.js";
import { gridStepM, Snapper } from "./snap.js";
import { CROWD, EXIT, type Site, type Tool } from "./tools.js";

/** Something that is not in the text yet. */
export interface Figure {
  form: Path["form"];
  corners: Point[];
}

interface Surroundings {
  draft: Draft;
  scene(): Scene | undefined;
  notify(text: string): void;
}

const SNAP_PX = 8;
const FINEST_STEP_M = 0.01;
const SMALLEST_M = 0.05;

/** The state of drawing on the picture, and what mouse, fingers and keys can all do to it. */
export class Board extends Store {
  readonly draft: Draft;
  /** Undefined while there is no 2D picture. */
  lens: Lens | undefined;
  /** Without one, things are selected and moved. */
  tool: Tool | undefined;
  /** Whether shapes are drawn corner by corner, and not as boxes. */
  byCorners = false;
  snaps = true;
  /** Those of the shape that is being drawn corner by corner. */
  corners: Point[] = [];
  /** What letting go, or a click, would give. */
  ghost: Figure[] = [];
  hovered: Thing | undefined;
  /** Where the keyboard would place something. */
  cursor: Point | undefined;
  readonly #around: Surroundings;
  #corner: { thing: string; number: number } | undefined;

  constructor(around: Surroundings) {
    super();
    this.#around = around;
    this.draft = around.draft;
    this.draft.subscribe(() => {
      if (this.#corner?.thing !== this.draft.selected?.id) this.#corner = undefined;
      this.preview([]);
    });
  }

  /** Those on the level in view. */
  get things(): Thing[] {
    const { sketch, level } = this.draft;
    return sketch.things.filter(({ levels }) => levels.includes(level));
  }

  /** All the corners of the selected thing, whether or not they have room on screen. */
  get allCorners(): Handle[] {
    const { selected } = this.draft;
    return (selected ? ownPaths(selected) : []).flatMap((path) =>
      path.corners.map((at, index): Handle => ({ role: "corner", path, index, at })),
    );
  }

  /** The one that the arrow keys move, and Delete deletes. */
  get corner(): Handle | undefined {
    return this.#corner && this.allCorners[this.#corner.number];
  }

  get stepM(): number {
    return this.snaps ? gridStepM(this.lens?.pxPerM ?? 1) : FINEST_STEP_M;
  }

  chooseCorner(at: Point | undefined): void {
    const number = this.allCorners.findIndex((corner) => corner.at === at);
    const thing = this.draft.selected?.id;
    this.#corner = thing && number >= 0 ? { thing, number } : undefined;
    this.changed();
  }

  use(tool: Tool | undefined): void {
    this.tool = tool;
    this.corners = [];
    if (!tool) this.cursor = undefined;
    this.preview([]);
  }

  set(options: Partial<Pick<Board, "snaps" | "byCorners">>): void {
    Object.assign(this, options);
    this.use(this.tool);
  }

  preview(ghost: Figure[], hovered?: Thing): void {
    this.ghost = ghost;
    this.hovered = hovered;
    this.changed();
  }

  /** It draws points to all walls but those of a thing that is `moving`. */
  snapper(isOff = false, moving?: Thing): Snapper {
    if (isOff || !this.snaps) return new Snapper([], FINEST_STEP_M, 0);
    const own = new Set(moving?.paths.map(({ corners }) => corners));
    const paths = this.things.flatMap((thing) =>
      /floor|obstacle/.test(thing.kind) ? ownPaths(thing) : [],
    );
    const walls = paths.flatMap((path) => (own.has(path.corners) ? [] : edgesOfPath(path)));
    return new Snapper(walls, this.stepM, SNAP_PX / (this.lens?.pxPerM ?? 1));
  }

  site(unsnapped = false): Site {
    const { sketch, level, selected } = this.draft;
    const rings = this.#around.scene()?.levels[level]?.walkable?.rings ?? [];
    const walls = rings.flatMap((ring) => edgesOf(pointsOf(ring), true));
    return {
      sketch,
      level,
      selected,
      walls,
      snapper: this.snapper(unsnapped),
      pxPerM: this.lens?.pxPerM ?? 1,
    };
  }

  /** Makes an edit, or tells the user why not. */
  edit(make: (sketch: Sketch) => Change[], adds?: Kind): boolean {
    try {
      const { sketch } = this.draft;
      this.draft.edit(vetted(sketch.source, make(sketch)), adds);
      return true;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#around.notify(error.message);
      return false;
    } finally {
      this.preview([]);
    }
  }

  /** Shows what a click of the tool would do. */
  aim(at: Point, unsnapped = false): void {
    const { tool } = this;
    if (!tool) return;
    const site = this.site(unsnapped);
    if (this.isTracing)
      this.preview([{ form: "line", corners: [...this.corners, site.snapper.point(at)] }]);
    else this.preview([{ form: tool.form, corners: tool.around(at, site) ?? [] }]);
  }

  get isTracing(): boolean {
    return this.byCorners && this.tool?.form === "ring";
  }

  /** A click of the tool. On the first or the last corner of a traced shape, it ends that. */
  click(at: Point, reachM: number, unsnapped = false): void {
    const { tool, corners } = this;
    const site = this.site(unsnapped);
    if (!this.isTracing) {
      const placed = tool?.around(at, site);
      if (placed) this.place(placed);
      else
        this.#around.notify("There is no opening there. Drag the door from one wall to the other.");
      return;
    }
    const corner = site.snapper.point(at);
    const isAt = (end?: Point) =>
      end && Math.min(distance(end, at), distance(end, corner)) <= reachM;
    if (!isAt(corners[0]) && !isAt(corners.at(-1))) corners.push(corner);
    else if (corners.length > 2) this.place(corners);
    this.preview([{ form: "line", corners: this.corners }]);
  }

  place(corners: Point[]): void {
    const { tool, draft } = this;
    if (!tool) return;
    this.corners = [];
    const add = () => {
      const sizeM = {
        ring: Math.sqrt(areaOf(corners)),
        line: distance(corners[0], corners.at(-1) ?? corners[0]),
        dots: 1,
      };
      if (sizeM[tool.form] < SMALLEST_M)
        throw new Refusal("That is too thin. Zoom in, or hold Alt to draw off the grid.");
      return tool.add(corners, this.site());
    };
    if (!this.edit(add, tool.kind) || tool.form === "dots") return;
    this.use(tool === CROWD && exitsOf(draft.sketch).length === 0 ? EXIT : undefined);
  }

  /** The chosen corner, or else the selected thing. */
  delete(): void {
    const { corner } = this;
    if (!corner) this.deleteThing();
    else if (!canShrink(corner.path)) this.#around.notify("It needs all the corners that it has.");
    else this.#editSelected((sketch, thing) => shrink(sketch, thing, corner.path, corner.index));
    this.chooseCorner(undefined);
  }

  deleteThing(): void {
    if (this.#editSelected(remove)) this.draft.select(undefined);
  }

  duplicate(): void {
    const stepM = 2 * gridStepM(this.lens?.pxPerM ?? 1);
    this.#editSelected(
      (sketch, thing) => duplicate(sketch, thing, { x: stepM, y: -stepM }),
      this.draft.selected?.kind,
    );
  }

  /** Adds a corner after the chosen one, and chooses that. */
  addCorner(): void {
    const { corner } = this;
    if (!corner || !this.#corner || !canGrow(corner.path)) return;
    const { path, index, at } = corner;
    const next = edgesOfPath(path)[index]?.[1] ?? { x: at.x + 2, y: at.y };
    this.#corner.number++;
    this.#editSelected((sketch, thing) => grow(sketch, thing, path, index, between(at, next)));
  }

  #editSelected(make: (sketch: Sketch, thing: Thing) => Change[], adds?: Kind): boolean {
    const { selected } = this.draft;
    return selected !== undefined && this.edit((sketch) => make(sketch, selected), adds);
  }
}
