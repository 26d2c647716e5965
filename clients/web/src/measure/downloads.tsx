// Figures for print and tables, which the server makes, and the command that makes the same.

import { useState } from "preact/hooks";
import type { FigureOptions } from "throng";
import type { Lobby } from "../state/lobby.js";
import { asSentence } from "../ui/format.js";
import {
  Button,
  blobOf,
  Command,
  Dialog,
  dataUrlOf,
  Field,
  Menu,
  MenuItem,
  Select,
  saveFile,
  useAnswer,
  useAttempt,
} from "../ui/kit/index.js";
import { commandLine, mapOf, optionsOf, type SetupProps, sourcesOf } from "./setup.js";

type Props = SetupProps & { lobby: Lobby };

/** Each with the kind of mark that it needs. */
const FIGURES = [
  ["n-t", "N-t curve", "line"],
  ["flow", "Flow", "line"],
  ["fundamental-diagram", "Fundamental diagram", "area"],
  ["voronoi-fundamental-diagram", "Voronoi fundamental diagram", "area"],
  ["density", "Density"],
  ["voronoi-density", "Voronoi density"],
  ["speed", "Speed"],
  ["voronoi-speed", "Voronoi speed"],
  ["level-of-service", "Level of service"],
  ["evacuation", "Evacuation"],
  ["trajectories", "Trajectories"],
  ["density-map", "Map of density"],
  ["speed-map", "Map of speed"],
  ["occupancy-map", "Map of occupancy"],
] as const;

const FORMATS = [
  ["pdf", "PDF"],
  ["svg", "SVG"],
  ["png", "PNG"],
] as const;
const PREVIEW_DPI = 200;

export function Downloads(props: Props) {
  const { lobby, setup } = props;
  const [drawing, setDrawing] = useState(false);
  const [error, setError] = useState<Error>();
  const saveTable = (of: "statistics" | "rows") =>
    lobby.client.gauge
      .table(sourcesOf(setup), of, optionsOf(setup))
      .then((file) => saveFile(`${setup.source} ${of}.csv`, blobOf(file)), setError);
  return (
    <>
      <Menu worded icon="download" label="Download" disabled={!lobby.connected}>
        <MenuItem icon="chart" onClick={() => setDrawing(true)}>
          Figure for print…
        </MenuItem>
        <MenuItem icon="report" onClick={() => saveTable("statistics")}>
          Statistics (CSV)
        </MenuItem>
        <MenuItem icon="report" onClick={() => saveTable("rows")}>
          Rows behind them (CSV)
        </MenuItem>
      </Menu>
      {drawing && <FigureDialog {...props} onClose={() => setDrawing(false)} />}
      {error && (
        <Dialog title="The table was not made" onClose={() => setError(undefined)}>
          <p role="alert">{asSentence(error.message)}</p>
        </Dialog>
      )}
    </>
  );
}

function FigureDialog({ lobby, setup, onClose }: Props & { onClose(): void }) {
  const offered = FIGURES.filter(
    ([, , needs]) => !needs || setup.marks.some(({ kind }) => kind === needs),
  );
  const [measure, setMeasure] = useState<string>(
    setup.marks.length > 0 ? offered[0][0] : mapOf(setup),
  );
  const [style, setStyle] = useState<FigureOptions>({ format: "pdf" });
  const { busy, attempt, failure } = useAttempt();
  const { gauge } = lobby.client;
  const sources = sourcesOf(setup);
  const options = {
    ...optionsOf(setup),
    ...style,
    measures: [measure],
    dpi: style.format === "png" ? style.dpi : undefined,
  };
  const sample: FigureOptions = { ...options, format: "png", dpi: PREVIEW_DPI };
  const preview = useAnswer(sample, lobby.connected, async () =>
    dataUrlOf(blobOf(await gauge.plot(sources, sample))),
  );
  const file = `${measure}.${style.format}`;
  const number = (key: "widthMm" | "typePt" | "dpi", label: string, usual: string) => (
    <Field label={label}>
      <input
        type="number"
        step="any"
        placeholder={usual}
        value={style[key] ?? ""}
        onChange={({ currentTarget }) =>
          setStyle({ ...style, [key]: currentTarget.valueAsNumber || undefined })
        }
      />
    </Field>
  );
  return (
    <Dialog title="Figure for print" size="large" onClose={onClose}>
      <div class="print-figure">
        <div class="proof" aria-busy={preview.busy}>
          {preview.error ? (
            <p role="alert">{asSentence(preview.error.message)}</p>
          ) : (
            preview.value && <img src={preview.value} alt="The figure as it will be" />
          )}
        </div>
        <div>
          <Field label="Measure">
            <Select
              label="Measure"
              options={offered.map(([name, title]) => [name, title] as const)}
              value={measure}
              onChange={setMeasure}
            />
          </Field>
          <Field label="Format">
            <Select
              label="Format"
              options={FORMATS}
              value={style.format}
              onChange={(format) => setStyle({ ...style, format })}
            />
          </Field>
          {number("widthMm", "Width (mm)", "87 or 176")}
          {number("typePt", "Type (pt)", "7.5")}
          {style.format === "png" && number("dpi", "Dots per inch", "300")}
          <Command text={commandLine(sources, options, file)} />
          {failure}
          <Button
            kind="primary"
            icon="download"
            disabled={busy}
            onClick={() =>
              attempt(async () => saveFile(file, blobOf(await gauge.plot(sources, options))))
            }
          >
            Save the figure
          </Button>
        </div>
      </div>
    </Dialog>
  );
}
