// The lines and areas on the plan. Those that were drawn can be dragged, whole or by a corner.
import { useRef, useState } from "preact/hooks";
import type { Point, Probe } from "throng";
import type { Lens } from "../stage/lens.js";
import { pointsOf } from "../stage/rings.js";
import { lineThrough, pathOf } from "./painting.js";
import { kindOf, type Mark, type SetupProps } from "./setup.js";

interface Props extends SetupProps {
  lens: Lens;
  named: Probe[];
  level: string;
  snap(at: Point): Point;
}

const STEP_M = 0.1;

export function placeOf(lens: Lens, event: PointerEvent | WheelEvent, frame: Element): Point {
  const { left, top } = frame.getBoundingClientRect();
  return lens.placeAt({ x: event.clientX - left, y: event.clientY - top });
}

/** The way that an arrow key points, ten times as far with Shift. */
export function stepOf({ key, shiftKey }: KeyboardEvent): Point | undefined {
  const by = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[key];
  const times = shiftKey ? 10 : 1;
  return by && { x: by[0] * times, y: by[1] * times };
}

export function outlineOf(lens: Lens, kind: Mark["kind"], points: Point[]): string {
  if (kind === "line") return lineThrough(lens, points);
  const [a, b] = points;
  const box = () => [a, { x: b.x, y: a.y }, b, { x: a.x, y: b.y }];
  return `${lineThrough(lens, points.length === 2 ? box() : points)}Z`;
}

export function Marks(props: Props) {
  // Lines lie on top, since an area would hide them from the pointer.
  const marks = [...props.setup.marks].sort((a, b) => a.kind.localeCompare(b.kind));
  return (
    <svg class="marks" aria-label="Lines and areas">
      {marks.map((mark) =>
        mark.points ? (
          <Drawn key={`${mark.kind} ${mark.name}`} {...props} mark={mark} points={mark.points} />
        ) : (
          <Named key={`${mark.kind} ${mark.name}`} {...props} mark={mark} />
        ),
      )}
    </svg>
  );
}

function Label({ lens, points, name }: { lens: Lens; points: Point[]; name: string }) {
  const top = points.reduce((best, it) => (it.y > best.y ? it : best));
  const left = Math.min(...points.map(({ x }) => x));
  return (
    <text x={lens.screenX(left) + 2} y={lens.screenY(top.y) - 9}>
      {name}
    </text>
  );
}

function Named({ lens, named, level, mark }: Props & { mark: Mark }) {
  const probe = named.find((it) => it.name === mark.name && kindOf(it) === mark.kind);
  if (!probe) return null;
  const points = pointsOf(probe.area?.rings[0] ?? { xyM: probe.lineXyM });
  return (
    <g class={`mark ${mark.kind} ${level && probe.level !== level ? "elsewhere" : ""}`}>
      <path d={probe.area ? pathOf(lens, probe.area) : lineThrough(lens, points)} />
      <Label {...{ lens, points }} name={mark.name} />
    </g>
  );
}

function Drawn({
  lens,
  snap,
  setup,
  change,
  mark,
  points,
}: Props & { mark: Mark; points: Point[] }) {
  const [dragged, setDragged] = useState<Point[]>();
  const grip = useRef<Point>();
  const replace = (by: Mark[]) =>
    change({ marks: setup.marks.flatMap((it) => (it === mark ? by : [it])) });
  const shifted = (corner: number | undefined, x: number, y: number) =>
    points.map((it, i) =>
      corner === undefined || corner === i ? { x: it.x + x, y: it.y + y } : it,
    );

  /** For the whole, or for one corner. */
  const handle = (corner?: number) => {
    type Press = PointerEvent & { currentTarget: SVGElement };
    const at = (event: Press) =>
      placeOf(lens, event, event.currentTarget.ownerSVGElement ?? event.currentTarget);
    return {
      role: "button" as const,
      tabindex: 0,
      "aria-label":
        corner === undefined ? `Move ${mark.name}` : `Move point ${corner + 1} of ${mark.name}`,
      onPointerDown(event: Press) {
        event.currentTarget.setPointerCapture(event.pointerId);
        grip.current = at(event);
      },
      onPointerMove(event: Press) {
        if (!grip.current) return;
        const [from, now] = [points[corner ?? 0], at(event)];
        const to = snap({ x: from.x + now.x - grip.current.x, y: from.y + now.y - grip.current.y });
        setDragged(shifted(corner, to.x - from.x, to.y - from.y));
      },
      onLostPointerCapture() {
        if (dragged) replace([{ ...mark, points: dragged }]);
        grip.current = undefined;
        setDragged(undefined);
      },
      onKeyDown(event: KeyboardEvent) {
        const step = stepOf(event);
        if (step) replace([{ ...mark, points: shifted(corner, step.x * STEP_M, step.y * STEP_M) }]);
        else if (event.key === "Delete" || event.key === "Backspace") replace([]);
        else return;
        event.preventDefault();
      },
    };
  };

  const shown = dragged ?? points;
  const outline = outlineOf(lens, mark.kind, shown);
  return (
    <g class={`mark ${mark.kind}`}>
      <path d={outline} />
      <path class="grip" d={outline} {...handle()} />
      {shown.map(({ x, y }, corner) => (
        <circle
          key={corner}
          cx={lens.screenX(x)}
          cy={lens.screenY(y)}
          r="4.5"
          {...handle(corner)}
        />
      ))}
      <Label lens={lens} points={shown} name={mark.name} />
    </g>
  );
}
