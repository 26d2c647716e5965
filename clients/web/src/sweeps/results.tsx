// A sweep's plot, tables and downloads, which fill in as it runs.

import { useState } from "preact/hooks";
import { JobState, type SweepFormat } from "throng";
import type { ResultsProps } from "../jobs/kinds.js";
import { reviewHref } from "../state/address.js";
import { asSentence } from "../ui/format.js";
import {
  blobOf,
  dataUrlOf,
  Failure,
  Loading,
  Menu,
  MenuItem,
  Segments,
  Select,
  saveFile,
  Toggle,
  useAnswer,
  useAttempt,
} from "../ui/kit/index.js";
import { PAGE_ROWS, Pager, RunTable, SummaryTable } from "./tables.js";

const DOWNLOADS = [
  ["csv", "runs.csv", "Runs (CSV)"],
  ["summary", "summary.csv", "Summary (CSV)"],
  ["json", "results.json", "Both (JSON)"],
  ["pdf", "plot.pdf", "Plot (PDF)"],
  ["svg", "plot.svg", "Plot (SVG)"],
  ["png", "plot.png", "Plot (PNG)"],
] as const;

const TABLES = [
  ["summary", "Summary"],
  ["runs", "Runs"],
] as const;

const REDRAW_EVERY_S = 3;
const PREVIEW_DPI = 220;

export function SweepResults({ lobby, report }: ResultsProps) {
  const [figure, setFigure] = useState<string>();
  const [includeUnfinished, setIncludeUnfinished] = useState(false);
  const [{ table, first }, setPage] = useState({ table: "summary", first: 0 });
  const { busy, attempt, failure } = useAttempt();
  const { sweeps } = lobby.client;
  const { id = 0n, state = JobState.QUEUED, elapsedS = 0 } = report.job ?? {};
  const view = { figures: figure ? [figure] : [], includeUnfinished };
  const moment = [`${id}`, state, Math.floor(elapsedS / REDRAW_EVERY_S), view];
  const firstRow = table === "runs" ? first + 1 : 1;
  const { value: results, error } = useAnswer([moment, firstRow], lobby.connected, () =>
    sweeps.results(id, { ...view, firstRow, maxRows: PAGE_ROWS }),
  );
  const shown = { ...view, figures: results?.summarised.slice(0, 1) };
  const plot = useAnswer([moment, shown], lobby.connected && results !== undefined, async () =>
    dataUrlOf(blobOf(await sweeps.render(id, "png", { ...shown, dpi: PREVIEW_DPI }))),
  );
  if (error) return <Failure title="The results cannot be read" error={error} />;
  if (!results) return <Loading title="Fetching the results…" />;

  const save = (format: SweepFormat, name: string) =>
    attempt(async () =>
      saveFile(`sweep ${id} ${name}`, blobOf(await sweeps.render(id, format, shown))),
    );
  const open = (row: number) =>
    attempt(async () => location.assign(reviewHref(await sweeps.record(id, row))));
  return (
    <section class="sweep-results" aria-label="Results">
      <div class="sweep-tools">
        <Select
          label="Figure"
          options={results.figures.map(({ name, label }) => [name, label] as const)}
          value={figure ?? results.summarised[0]}
          onChange={setFigure}
        />
        {results.settings.some(({ unfinished }) => unfinished > 0) && (
          <Toggle
            label="Count unfinished runs"
            checked={includeUnfinished}
            onChange={setIncludeUnfinished}
          />
        )}
        <Menu worded icon="download" label="Download" disabled={!lobby.connected}>
          {DOWNLOADS.map(([format, name, text]) => (
            <MenuItem
              key={format}
              icon={name.startsWith("plot") ? "chart" : "report"}
              onClick={() => save(format, name)}
            >
              {text}
            </MenuItem>
          ))}
        </Menu>
      </div>
      <div class="proof">
        {plot.error ? (
          <p role="alert">{asSentence(plot.error.message)}</p>
        ) : (
          plot.value && <img src={plot.value} alt={`${shown.figures} at each setting`} />
        )}
      </div>
      <div class="sweep-tools">
        <Segments<string>
          label="Table"
          options={TABLES}
          value={table}
          onChange={(table) => setPage({ table, first: 0 })}
        />
        <Pager
          first={first}
          total={table === "runs" ? results.runs : results.settings.length}
          onTurn={(first) => setPage({ table, first })}
        />
      </div>
      {failure}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div class="sweep-scroll" tabIndex={0}>
        {table === "runs" ? (
          <RunTable results={results} busy={busy} onOpen={open} />
        ) : (
          <SummaryTable results={results} first={first} />
        )}
      </div>
    </section>
  );
}
