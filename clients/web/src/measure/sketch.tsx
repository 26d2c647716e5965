// Drawing a new line or area: by a drag, by taps, or with the arrows and Enter.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Point } from "throng";
import { distance } from "../stage/bounds.js";
import type { Lens } from "../stage/lens.js";
import { Button } from "../ui/kit/index.js";
import { outlineOf, placeOf, stepOf } from "./marks.js";
import { formatPoints } from "./setup.js";

export const TOOLS = [
  {
    key: "L",
    icon: "line",
    label: "Line",
    kind: "line",
    advice: "Drag across the way, or mark its two ends.",
  },
  {
    key: "B",
    icon: "box",
    label: "Box",
    kind: "area",
    advice: "Drag over the area, or mark two opposite corners.",
  },
  {
    key: "P",
    icon: "polygon",
    label: "Polygon",
    kind: "area",
    advice: "Mark each corner, and then the first again.",
  },
] as const;

export type Tool = (typeof TOOLS)[number];

interface Props {
  tool: Tool;
  lens: Lens;
  snap(at: Point): Point;
  zoom(factor: number, aboutPx: Point): void;
  /** Without points if it was given up. */
  onEnd(points?: Point[]): void;
}

const SAME_PX = 6;

export function Sketch({ tool, lens, snap, zoom, onEnd }: Props) {
  const [points, setPoints] = useState<Point[]>([]);
  const [cursor, setCursor] = useState(() => ({ ...lens.centerM }));
  const sheet = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => sheet.current?.focus(), []);
  const isPolygon = tool.icon === "polygon";
  const isAt = (a: Point | undefined, b: Point) =>
    a !== undefined && distance(a, b) * lens.pxPerM < SAME_PX;

  const put = (at: Point) => {
    const isRepeated = isAt(points.at(-1), at);
    if (isPolygon && points.length >= 3 && (isRepeated || isAt(points[0], at))) onEnd(points);
    else if (isRepeated) return;
    else if (isPolygon || points.length === 0) setPoints([...points, at]);
    else onEnd([...points, at]);
  };
  type OnSheet<Event> = Event & { currentTarget: HTMLElement };
  const follow = (event: OnSheet<PointerEvent>) => {
    const at = placeOf(lens, event, event.currentTarget);
    setCursor(at);
    return snap(at);
  };
  const press = (event: KeyboardEvent) => {
    const step = stepOf(event);
    const stepM = 10 ** Math.ceil(Math.log10(1.5 / lens.pxPerM));
    if (step) setCursor((at) => ({ x: at.x + step.x * stepM, y: at.y + step.y * stepM }));
    else if (event.key === "Enter" || event.key === " ") put(snap(cursor));
    else if (event.key === "Backspace") setPoints(points.slice(0, -1));
    else if (event.key === "Escape")
      onEnd(); // and a dialog round it stays open
    else return;
    event.preventDefault();
  };

  const at = snap(cursor);
  const { x, y } = lens.screenOf(at);
  const kind = isPolygon && points.length < 2 ? "line" : tool.kind;
  return (
    <>
      <div
        ref={sheet}
        class="surface walkable"
        role="application"
        aria-label={`Draw a ${tool.label.toLowerCase()} with the arrows and Enter`}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it is drawn on with the keys
        tabIndex={0}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          if (!isPolygon && points.length === 0) put(follow(event));
        }}
        onPointerMove={follow}
        onPointerUp={(event) => put(follow(event))}
        onWheel={(event) =>
          zoom(2 ** (-event.deltaY / 400), lens.screenOf(placeOf(lens, event, event.currentTarget)))
        }
        onKeyDown={press}
      >
        <svg class="marks" aria-hidden="true">
          <g class={`mark ${kind}`}>
            {points.length > 0 && <path d={outlineOf(lens, kind, [...points, at])} />}
            <path d={`M${x - 7} ${y}h14M${x} ${y - 7}v14`} />
            <text x={x + 10} y={y + 18}>
              {formatPoints([at]).replace(",", ", ")}
            </text>
          </g>
        </svg>
      </div>
      <div class="notice sketch-advice">
        {tool.advice}
        {isPolygon && points.length >= 3 && <Button onClick={() => onEnd(points)}>Finish</Button>}
        <Button onClick={() => onEnd()}>Cancel</Button>
      </div>
    </>
  );
}
