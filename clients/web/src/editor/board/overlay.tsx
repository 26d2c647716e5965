// What the editor draws over the plan. It is made from the text, so it needs no answer from the server.
import type { Point } from "throng";
import { distance } from "../../stage/bounds.js";
import type { Lens } from "../../stage/index.js";
import { useStore } from "../../ui/kit/index.js";
import type { Checker } from "../checker.js";
import { boxOf, least, middleOf, sizeOf } from "../geometry.js";
import { numeral } from "../text/paths.js";
import type { Kind, Sketch, Thing } from "../text/sketch.js";
import { holds } from "../text/source.js";
import type { Board, Figure } from "./board.js";
import { handlesOf } from "./handles.js";

/** The plan itself shows nothing of these. */
const UNSEEN: Kind[] = ["population", "stop", "scenery", "team"];
const DOT_PX = 6;

function outlineOf(figures: Figure[], lens: Lens): string {
  const px = (point: Point) =>
    `${lens.screenX(point.x).toFixed(1)} ${lens.screenY(point.y).toFixed(1)}`;
  const circle = `m${-DOT_PX} 0a1 1 0 0 0 ${2 * DOT_PX} 0a1 1 0 0 0 ${-2 * DOT_PX} 0z`;
  const parts = figures.map(({ form, corners }) => {
    if (form === "dots" || corners.length < 2)
      return corners.map((dot) => `M${px(dot)}${circle}`).join("");
    // A line goes there and back, so that it has nothing to fill.
    const way = form === "ring" ? corners : [...corners, ...corners.slice(1, -1).reverse()];
    return `M${way.map(px).join("L")}z`;
  });
  return parts.join("");
}

function sizeText({ form, corners }: Figure): string {
  const [first, last] = [corners[0], corners[corners.length - 1]];
  if (form === "dots" || corners.length < 2)
    return `${numeral(first.x, 2)}, ${numeral(first.y, 2)}`;
  if (form === "line") return `${numeral(distance(corners[corners.length - 2], last), 2)} m`;
  const { x, y } = sizeOf(boxOf(corners));
  return `${numeral(x, 2)} × ${numeral(y, 2)} m`;
}

/** The areas, queues and places that a population's journey names. */
function goalsOf({ source, mentions, things }: Sketch, population: Thing): Thing[] {
  const journey = source.get(population.map, "journey");
  if (population.kind !== "population" || !journey) return [];
  const span = source.span(
    source.get(source.get(source.root, "journeys"), source.word(journey) ?? "") ?? journey,
  );
  const named = mentions.names.filter(({ node }) => holds(span, source.span(node)));
  return things.filter(({ kind, name, span: at }) =>
    kind === "stop"
      ? holds(span, at)
      : named.some((it) => it.name === name && it.kinds.some((k) => k === kind)),
  );
}

/** A line between the nearest parts of two things. */
function wayTo(goal: Thing, start: Thing, lens: Lens): string {
  const middles = ({ paths }: Thing) =>
    paths.flatMap(({ corners, isHole }) => (isHole ? [] : middleOf(boxOf(corners))));
  const ways = middles(start).flatMap((from) => middles(goal).map((to) => [from, to]));
  const corners = least(ways, ([from, to]) => distance(from, to)) ?? [];
  return outlineOf([{ form: "line", corners }], lens).replace("z", "");
}

export function Overlay({ board, checker, lens }: { board: Board; checker: Checker; lens: Lens }) {
  useStore(board);
  useStore(checker);
  const { draft, things, ghost, hovered, cursor, corner, tool } = board;
  const { selected, sketch, level } = draft;
  const { error, problems } = checker;
  const outline = (some: Thing[]) =>
    outlineOf(
      some.flatMap(({ paths }) => paths),
      lens,
    );
  const at = (point: Point) => `translate(${lens.screenX(point.x)} ${lens.screenY(point.y)})`;

  const faulty = error?.span && checker.isCurrent ? sketch.at(error.span.from, level) : undefined;
  const isHere = (thing: Thing) => things.includes(thing) && thing.paths.length > 0;
  const goals =
    selected && isHere(selected) && ghost.length === 0
      ? goalsOf(sketch, selected).filter(isHere)
      : [];
  const [measured] = ghost.filter(({ corners }) => corners.length > 0);
  const box = measured && boxOf(measured.corners);
  return (
    <svg class="sketch" aria-hidden="true">
      <path
        class="unseen-things"
        d={outline(things.filter(({ kind }) => error || UNSEEN.includes(kind)))}
      />
      {faulty && isHere(faulty) && <path class="faulty" d={outline([faulty])} />}
      {hovered && <path class="hovered" d={outline([hovered])} />}
      {selected && <path class={`selected ${selected.kind}`} d={outline([selected])} />}
      {selected && <path class="goals" d={outline(goals)} />}
      {selected && (
        <path class="ways" d={goals.map((goal) => wayTo(goal, selected, lens)).join("")} />
      )}
      {selected &&
        !tool &&
        ghost.length === 0 &&
        handlesOf(selected, lens).map((handle, i) => (
          <g key={i} class={`handle ${handle.role}`} transform={at(handle.at)}>
            <circle r={{ corner: 4.5, edge: 3, grip: 10 }[handle.role]} />
            {handle.role === "grip" && <path d="M-5 0h10M0 -5v10" />}
          </g>
        ))}
      {corner && ghost.length === 0 && <circle class="chosen" r="6" transform={at(corner.at)} />}
      <path class="ghost" d={outlineOf(ghost, lens)} />
      {board.corners.length > 0 && <circle class="chosen" r="5" transform={at(board.corners[0])} />}
      {box && (
        <text y="-12" transform={at({ x: middleOf(box).x, y: box.top })}>
          {sizeText(measured)}
        </text>
      )}
      {cursor && <path class="cursor" d="M-10 0h20M0 -10v20" transform={at(cursor)} />}
      {problems.map(
        ({ place, severity, level: name, message }) =>
          place &&
          [sketch.levels[level].name, ""].includes(name) && (
            <g key={message} class={`pin ${severity}`} transform={at(place)}>
              <path d="M0 0C-3-6-9-10-9-17a9 9 0 0 1 18 0C9-10 3-6 0 0z" />
              <path class="mark" d="M0-21.5v5M0-12.5v.01" />
            </g>
          ),
      )}
    </svg>
  );
}
