// The plan, which can be moved about and drawn on.
import { useEffect, useLayoutEffect, useMemo, useReducer, useRef, useState } from "preact/hooks";
import { MeasureForm, type Measurements, type Point } from "throng";
import { distance } from "../stage/bounds.js";
import { Camera } from "../stage/camera.js";
import { listenToGestures } from "../stage/gestures.js";
import { pointsOf } from "../stage/rings.js";
import { Scale } from "../stage/ui/scale_bar.js";
import { theme } from "../state/theme.js";
import { formatFigure } from "../ui/format.js";
import { IconButton, Menu, MenuItem, Segments, useShortcuts, useStore } from "../ui/kit/index.js";
import { Marks } from "./marks.js";
import { boundsOfPicture, heatMost, heatStops, paint } from "./painting.js";
import { freeName, kindOf, MAPS, type Mark, MOST_MARKS, mapOf, type SetupProps } from "./setup.js";
import { Sketch, TOOLS, type Tool } from "./sketch.js";

interface Props extends SetupProps {
  picture: Measurements;
  /** It is in a dialog, which shortcuts do not reach, and is only for drawing an area. */
  forArea?: boolean;
}

const PAN_PX = 24;
const SNAP_PX = 7;

export function Board(props: Props) {
  const { setup, change, picture, forArea } = props;
  const camera = useMemo(() => new Camera(), []);
  const [drawn, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const [tool, setTool] = useState<Tool>();
  const [wanted, setShown] = useState(0);
  const shown = Math.min(wanted, picture.sources.length - 1);
  const source = picture.sources[shown];
  const surface = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const bounds = useMemo(() => boundsOfPicture(picture), [picture]);
  const corners = useMemo(
    () => source.floor?.rings.flatMap((ring) => pointsOf(ring)) ?? [],
    [source],
  );
  useStore(theme);

  const pan = (xPx: number, yPx: number) => redraw(camera.pan(xPx, yPx));
  const zoom = (factor: number, aboutPx = camera.screenOf(camera.centerM)) =>
    redraw(camera.zoom(factor, aboutPx));
  const fit = () => {
    camera.fit();
    redraw(camera.setPlan(bounds));
  };
  useLayoutEffect(() => redraw(camera.setPlan(bounds)), [bounds]);
  useEffect(() => {
    const element = surface.current;
    if (!element) return;
    const left = new AbortController();
    listenToGestures(element, { pan, zoom }, left.signal);
    const resizes = new ResizeObserver(() =>
      redraw(camera.resize(element.clientWidth, element.clientHeight)),
    );
    resizes.observe(element);
    return () => {
      left.abort();
      resizes.disconnect();
    };
  }, []);
  useLayoutEffect(() => {
    const pen = canvas.current?.getContext("2d");
    if (!pen) return;
    pen.canvas.width = camera.widthPx * devicePixelRatio;
    pen.canvas.height = camera.heightPx * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    paint(pen, camera, picture, shown);
  }, [drawn, picture, shown, theme.dark]);

  /** To a corner of the walls, or else to a round number that is finer than a few pixels. */
  const snap = (at: Point): Point => {
    const stepM = camera.pxPerM > 150 ? 0.01 : camera.pxPerM > 5 ? 0.1 : 1;
    const round = (value: number) => Math.round(value / stepM) * stepM;
    const near = corners.filter((corner) => distance(corner, at) * camera.pxPerM < SNAP_PX);
    return (
      near.sort((a, b) => distance(a, at) - distance(b, at))[0] ?? {
        x: round(at.x),
        y: round(at.y),
      }
    );
  };
  const isFull = setup.marks.length >= MOST_MARKS;
  const add = (mark: Mark) => change({ marks: [...setup.marks, mark] });
  const pick = (it: Tool) => setTool(it === tool || isFull ? undefined : it);
  useShortcuts("Measuring", [
    ...TOOLS.map((it) => ({ keys: [it.key], does: it.label, run: () => pick(it) })),
    { keys: ["Enter"], does: "Put a point at the cross, while drawing" },
    { keys: ["Esc"], does: "Stop drawing", run: () => setTool(undefined) },
    { keys: ["Delete"], does: "Remove the line or area that has the focus" },
    { keys: ["Left", "Right", "Up", "Down"], does: "Move it, or the cross, or the plan" },
    { keys: ["+", "="], does: "Zoom in", run: () => zoom(1.5) },
    { keys: ["-"], does: "Zoom out", run: () => zoom(1 / 1.5) },
    { keys: ["0"], does: "Show the whole plan", run: fit },
  ]);
  const panByKey = (event: KeyboardEvent) => {
    const by = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[
      event.key
    ];
    if (by) pan(by[0] * PAN_PX, by[1] * PAN_PX);
  };

  const named = forArea ? [] : picture.sources.flatMap((it) => it.named);
  const tools = TOOLS.filter(({ kind }) => !forArea || kind === "area");
  const shortcut = (key: string) => (forArea ? undefined : key);
  return (
    <div class="viewport measure-board">
      <div
        ref={surface}
        class="surface"
        role="application"
        aria-label="Plan"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrows move it
        tabIndex={0}
        onKeyDown={panByKey}
      >
        <canvas ref={canvas} />
      </div>
      <Marks {...{ setup, change, snap, named }} lens={camera} level={source.level} />
      {tool && (
        <Sketch
          key={tool.key}
          {...{ tool, snap, zoom }}
          lens={camera}
          onEnd={(points) => {
            if (points) add({ kind: tool.kind, name: freeName(setup.marks, tool.kind), points });
            setTool(undefined);
          }}
        />
      )}
      <div class="overlay">
        <div class="card measure-tools">
          {tools.map((it) => (
            <IconButton
              key={it.key}
              quiet
              worded
              icon={it.icon}
              label={it.label}
              shortcut={shortcut(it.key)}
              pressed={it === tool}
              disabled={isFull}
              onClick={() => pick(it)}
            />
          ))}
          {named.length > 0 && (
            <Menu quiet worded icon="pin" label="Named" disabled={isFull}>
              {[...new Map(named.map((it) => [`${kindOf(it)} ${it.name}`, it]))]
                .filter(
                  ([, it]) =>
                    !setup.marks.some(({ kind, name }) => kind === kindOf(it) && name === it.name),
                )
                .map(([key, it]) => (
                  <MenuItem
                    key={key}
                    icon={kindOf(it) === "line" ? "line" : "box"}
                    hint={source.levels.length > 1 ? it.level : undefined}
                    onClick={() => add({ kind: kindOf(it), name: it.name })}
                  >
                    {it.name}
                  </MenuItem>
                ))}
            </Menu>
          )}
        </div>
        {picture.sources.length > 1 && (
          <div class="card measure-tools">
            <Segments
              label="Source on the plan"
              options={picture.sources.map(({ title }, i) => [i, title] as const)}
              value={shown}
              onChange={setShown}
            />
          </div>
        )}
      </div>
      <div class="view-tools">
        <div class="card camera-buttons">
          <IconButton
            icon="plus"
            label="Zoom in"
            shortcut={shortcut("+")}
            onClick={() => zoom(1.5)}
          />
          <IconButton
            icon="minus"
            label="Zoom out"
            shortcut={shortcut("-")}
            onClick={() => zoom(1 / 1.5)}
          />
          <IconButton
            icon="fit"
            label="Show the whole plan"
            shortcut={shortcut("0")}
            onClick={fit}
          />
        </div>
      </div>
      <div class="measure-foot">
        <Scale pxPerM={camera.pxPerM} />
        <MapKey {...props} />
      </div>
    </div>
  );
}

function MapKey({ setup, change, picture }: Props) {
  const [{ form, columns }] = picture.measurements;
  return (
    <div class="card map-key">
      {form === MeasureForm.MAP && (
        <p>
          0 <span style={{ background: `linear-gradient(to right, ${heatStops().join()})` }} />
          {formatFigure(heatMost(picture))} {/\((.*)\)/.exec(columns[2].label)?.[1]}
        </p>
      )}
      <Segments
        label="Map"
        options={MAPS}
        value={mapOf(setup)}
        onChange={(map) => change({ map })}
      />
    </div>
  );
}
