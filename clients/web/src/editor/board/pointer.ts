// Mouse, pen and fingers on the picture. The viewport sees every press, but not the moves of a
// drag that edits. So a second finger can still turn that drag into a pinch.
import type { Point } from "throng";
import { distance } from "../../stage/bounds.js";
import type { Lens } from "../../stage/index.js";
import { boxOf, least, sizeOf } from "../geometry.js";
import type { Thing } from "../text/sketch.js";
import type { Board } from "./board.js";
import { carrying, type Drag, drawing, pulling } from "./drags.js";
import { cornersOfThing, handlesOf, thingsAt } from "./handles.js";

interface Press {
  id: number;
  px: Point;
  /** Without one, a drag pans. */
  drag?: Drag;
  /** What the drag selects when it starts. */
  thing?: Thing;
  tap(): void;
  hasMoved?: boolean;
}

const REACH_PX = { mouse: 8, touch: 20 };
const SLOP_PX = { mouse: 4, touch: 8 };
const VAST_SHARE = 0.6; // of the screen; dragging something larger pans, unless it is selected

const kindOf = ({ pointerType }: PointerEvent) => (pointerType === "touch" ? "touch" : "mouse");

function isVast(thing: Thing, { pxPerM, widthPx, heightPx }: Lens): boolean {
  const { x, y } = sizeOf(boxOf(cornersOfThing(thing)));
  return x * y * pxPerM ** 2 > VAST_SHARE * widthPx * heightPx;
}

/** `element` lies round the viewport's `surface`. */
export function listenToPointer(element: HTMLElement, board: Board, signal: AbortSignal): void {
  const { draft } = board;
  let press: Press | undefined;

  function locate(event: PointerEvent) {
    const { lens } = board;
    if (!lens || !(event.target instanceof Element) || !event.target.closest(".surface"))
      return undefined;
    const { left, top } = element.getBoundingClientRect();
    const px = { x: event.clientX - left, y: event.clientY - top };
    return { lens, px, at: lens.placeAt(px), reachM: REACH_PX[kindOf(event)] / lens.pxPerM };
  }

  function under({ lens, at, reachM }: NonNullable<ReturnType<typeof locate>>) {
    const { selected } = draft;
    const handles = selected
      ? handlesOf(selected, lens).filter((it) => distance(it.at, at) <= reachM)
      : [];
    const things = thingsAt(board.things, at, reachM);
    // The corners of a small shape would leave no middle to carry it by.
    const size = selected?.paths[0]?.form === "ring" && sizeOf(boxOf(cornersOfThing(selected)));
    const isSmall = size && Math.max(size.x, size.y) < 2 * reachM;
    return { things, handle: isSmall ? undefined : least(handles, (it) => distance(it.at, at)) };
  }

  function down(event: PointerEvent): void {
    const here = locate(event);
    const isFirst = event.isPrimary && event.button === 0;
    cancel();
    if (!here || !isFirst) return;
    const { at, px, lens, reachM } = here;
    const { tool } = board;
    const { selected } = draft;
    const id = event.pointerId;
    board.cursor = undefined;
    if (tool) {
      const drag = board.isTracing ? undefined : drawing(board, tool, at);
      press = { id, px, drag, tap: () => board.click(at, reachM, event.altKey) };
      return;
    }
    const { things, handle } = under(here);
    if (selected && handle) {
      press = {
        id,
        px,
        drag: pulling(board, selected, handle, at),
        tap: () => board.chooseCorner(handle.at),
      };
      return;
    }
    const movable = things.filter(({ kind }) => kind !== "floor");
    const [top] = movable;
    const isLoose = top && kindOf(event) === "mouse" && !isVast(top, lens);
    const place = selected ? movable.indexOf(selected) : -1;
    // The selected thing is what a finger means. A mouse means the top one, of which it may be a twin.
    const isMeant = place >= 0 && (!isLoose || draft.sketch.twinsOf(top).includes(movable[place]));
    const thing = isMeant ? selected : isLoose ? top : undefined;
    // Another tap goes on to what lies beneath. On bare floor, it first lets go of what is selected.
    const next = top ? movable[(place + 1) % movable.length] : selected ? undefined : things[0];
    const tap = () => {
      draft.select(next);
      board.chooseCorner(undefined);
    };
    press = { id, px, thing, drag: thing && carrying(board, thing, at), tap };
  }

  function move(event: PointerEvent): void {
    const here = locate(event);
    if (!here) return;
    if (press?.id === event.pointerId) {
      const starts = !press.hasMoved && distance(here.px, press.px) > SLOP_PX[kindOf(event)];
      const { thing, drag } = press;
      press.hasMoved ||= starts;
      if (!drag) return;
      event.stopPropagation();
      if (starts && thing) draft.select(thing);
      if (press.hasMoved) board.preview(drag(here.at, event).ghost);
    } else if (event.buttons === 0) {
      event.stopPropagation(); // the viewport would offer to pick people
      const { things, handle } = under(here);
      const hovered = things.find(({ kind }) => kind !== "floor");
      element.dataset.over = handle ? "handle" : hovered ? "thing" : "";
      board.cursor = undefined;
      if (board.tool) board.aim(here.at, event.altKey);
      else if (hovered !== board.hovered) board.preview([], hovered);
    }
  }

  function up(event: PointerEvent): void {
    const [here, ended] = [locate(event), press];
    if (!here || ended?.id !== event.pointerId) return;
    press = undefined;
    if (ended.hasMoved) ended.drag?.(here.at, event).commit();
    else ended.tap();
  }

  function cancel(): void {
    if (press?.drag) board.preview([]);
    press = undefined;
  }

  function giveUp(event: KeyboardEvent): void {
    if (event.key !== "Escape" || !press?.drag) return;
    event.stopPropagation();
    // The rest of the drag does nothing, where without a drag it would pan.
    press = { ...press, hasMoved: true, drag: () => ({ ghost: [], commit() {} }) };
    board.preview([]);
  }

  const options = { signal, capture: true };
  element.addEventListener("pointerdown", down, options);
  element.addEventListener("pointermove", move, options);
  element.addEventListener("pointerup", up, options);
  element.addEventListener("pointercancel", cancel, options);
  element.addEventListener("pointerleave", () => board.isTracing || board.preview([]), { signal });
  addEventListener("keydown", giveUp, options);
  // A drag knows where its thing was written when it began, which an undo meanwhile would change.
  let { text } = draft;
  const stop = draft.subscribe(() => {
    if (draft.text !== text) cancel();
    text = draft.text;
  });
  signal.addEventListener("abort", stop);
}
