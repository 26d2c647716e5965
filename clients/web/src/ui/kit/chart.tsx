// Figures over time. uPlot is fetched when the first chart is shown.
import { useEffect, useRef, useState } from "preact/hooks";
import { theme } from "../../state/theme.js";
import { formatClock, formatFigure } from "../format.js";
import { Button } from "./buttons.js";
import { Dialog } from "./dialog.js";
import { saveFile } from "./files.js";
import { IconButton } from "./icon.js";
import { Menu, MenuItem } from "./menu.js";
import type { Plot } from "./plot.js";
import { useStore } from "./use_store.js";

export interface Series {
  label: string;
  /** A variable of theme.css, such as "--chart-0". */
  color: string;
  /** Rising. Each series may have its own. */
  timesS: readonly number[];
  /** NaN leaves a gap. */
  values: readonly number[];
  dashed?: boolean;
  /** Where the time axis starts, if not at 0. */
  startS?: number;
}

export interface ChartProps {
  title: string;
  unit: string;
  /** It is drawn again when this is another array, so keep it while nothing changes. */
  series: readonly Series[];
  /** What it is a chart of, for the saved picture and the names of files. */
  subject: string;
  /** What the times count, such as "rounds", if they are not seconds. */
  counts?: string;
  /** Marks a time, and reads the values there instead of the last ones. */
  cursorS?: number;
  /** Its last values mean no more than any others, so it reads out only where it is pointed at. */
  isOver?: boolean;
  /** The user has clicked on a time. */
  onSeek?(timeS: number): void;
}

const loadPlot = () => import("./plot.js");

export function Chart(props: ChartProps) {
  const { title, subject } = props;
  const [large, setLarge] = useState(false);
  const name = `${subject} ${title}`.toLowerCase();
  const savePng = async () => saveFile(`${name}.png`, await (await loadPlot()).picture(props));
  const saveCsv = async () => saveFile(`${name}.csv`, (await loadPlot()).table(props), "text/csv");
  const saveButtons = (
    <>
      <Button icon="download" onClick={savePng}>
        PNG
      </Button>
      <Button icon="download" onClick={saveCsv}>
        CSV
      </Button>
    </>
  );
  return (
    <figure class="chart" aria-label={title}>
      <figcaption>
        <span class="name">{title}</span>
        <Menu quiet icon="download" label={`Save ${title}`}>
          <MenuItem onClick={savePng}>Picture (PNG)</MenuItem>
          <MenuItem onClick={saveCsv}>Table (CSV)</MenuItem>
        </Menu>
        <IconButton
          quiet
          icon="enlarge"
          label={`Enlarge ${title}`}
          onClick={() => setLarge(true)}
        />
      </figcaption>
      <Drawing {...props} />
      {large && (
        <Dialog title={title} size="large" tools={saveButtons} onClose={() => setLarge(false)}>
          <Drawing {...props} />
        </Dialog>
      )}
    </figure>
  );
}

function Drawing({ series, unit, counts, cursorS, isOver, onSeek }: ChartProps) {
  const holder = useRef<HTMLDivElement>(null);
  const [module, setModule] = useState<Awaited<ReturnType<typeof loadPlot>> | Error>();
  const [plot, setPlot] = useState<Plot>();
  const [pointedS, setPointedS] = useState<number>();
  const seek = useRef(onSeek);
  seek.current = onSeek;
  useStore(theme);
  useEffect(() => void loadPlot().then(setModule, setModule), []);
  useEffect(() => {
    if (!module || module instanceof Error || !holder.current) return;
    const created = new module.Plot(holder.current, series, counts, {
      point: setPointedS,
      seek: (timeS) => seek.current?.(timeS),
    });
    setPlot(created);
    return () => created.destroy();
  }, [module, theme.dark, series.map((it) => `${it.color} ${it.dashed} ${it.startS}`).join()]);
  useEffect(() => plot?.setSeries(series), [plot, series]);
  useEffect(() => plot?.mark(cursorS), [plot, cursorS]);
  const readS = pointedS ?? cursorS;
  return (
    <>
      <p class={series.length > 2 ? "readout long" : "readout"}>
        {series.map((one) => (
          <span key={one.label}>
            <span
              class={one.dashed ? "swatch dashed" : "swatch"}
              style={{ color: `var(${one.color})` }}
            />
            {series.length > 1 && <span class="name">{one.label}</span>}
            {(readS !== undefined || !isOver) && (
              <b>{formatFigure(valueAt(one, readS ?? Infinity))}</b>
            )}
          </span>
        ))}
        <span>{unit}</span>
        {pointedS !== undefined && (
          <time>{counts ? `${formatFigure(pointedS)} ${counts}` : formatClock(pointedS)}</time>
        )}
      </p>
      <div ref={holder} class={onSeek ? "plot seeks" : "plot"}>
        {module instanceof Error && <p class="hint">The chart did not load. Reload the page.</p>}
      </div>
    </>
  );
}

/** The last value up to a time. */
function valueAt({ timesS, values }: Series, timeS: number): number | undefined {
  const after = timesS.findIndex((sampleS) => sampleS > timeS);
  return values[(after < 0 ? timesS.length : after) - 1];
}
