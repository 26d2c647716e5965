// Lines and areas drawn on the plan of a run or a dataset, and what is measured at them.

import { useEffect, useState } from "preact/hooks";
import { Phase } from "throng";
import { HOME_HREF, reviewHref } from "../state/address.js";
import type { Lobby } from "../state/lobby.js";
import { asSentence } from "../ui/format.js";
import {
  Button,
  Command,
  Failure,
  IconButton,
  LinkButton,
  Loading,
  Split,
  useAnswer,
} from "../ui/kit/index.js";
import { Page } from "../ui/page.js";
import { Board } from "./board.js";
import { Downloads } from "./downloads.js";
import { Results } from "./results.js";
import { Choices, OtherSource } from "./settings.js";
import {
  commandLine,
  mapOf,
  optionsOf,
  readSetup,
  type Setup,
  sourcesOf,
  writeSetup,
} from "./setup.js";

const CHART_ROWS = 1500;

export function MeasureView({ lobby, source }: { lobby: Lobby; source: string }) {
  const [setup, setSetup] = useState(() => readSetup(source));
  const [round, setRound] = useState(0);
  useEffect(() => writeSetup(setup), [setup]);
  const change = (changes: Partial<Setup>) => setSetup((old) => ({ ...old, ...changes }));
  const props = { lobby, setup, change };

  // The picture is asked for apart, so that it outlasts a mark that the server refuses.
  const { gauge } = lobby.client;
  const sources = sourcesOf(setup);
  const options = optionsOf(setup);
  const ofPicture = {
    ...options,
    measures: [mapOf(setup)],
    areas: [],
    lines: options.align ? options.lines?.slice(0, 1) : [],
    scale: undefined,
  };
  const picture = useAnswer([sources, ofPicture, round], lobby.connected, () =>
    gauge.measure(sources, ofPicture),
  );
  const results = useAnswer([sources, options, round], lobby.connected, () =>
    gauge.measure(sources, { ...options, maxRows: CHART_ROWS }),
  );

  const shown = picture.value;
  if (!shown) {
    return (
      <Page title="Measure">
        {picture.error ? (
          <Failure title="This cannot be measured" error={picture.error}>
            <div class="actions">
              <Button
                onClick={() => {
                  change({ with: "", level: "", population: "", walls: "", from: "", to: "" });
                  setRound(round + 1);
                }}
              >
                Try with the defaults
              </Button>
              <LinkButton kind="primary" href={HOME_HREF}>
                Go home
              </LinkButton>
            </div>
          </Failure>
        ) : (
          <Loading title="Reading the tracks…" />
        )}
      </Page>
    );
  }

  const error = results.error ?? picture.error;
  const runs = sources.flatMap((name) => /^run:(\d{1,18})$/.exec(name)?.slice(1).map(BigInt) ?? []);
  const isLive = lobby.worlds?.some(
    ({ run, phase }) => phase !== Phase.ENDED && runs.includes(run),
  );
  const notes = [...new Set([...(results.value?.notes ?? []), ...shown.notes])];
  return (
    <Page
      title={`Measure ${shown.sources.map(({ title }) => title).join(" and ")}`}
      details={
        <>
          {runs.length > 0 && <a href={reviewHref(...runs)}>Review</a>}
          {(results.busy || picture.busy) && (
            <span class="spinner" role="status" aria-label="Measuring" />
          )}
        </>
      }
      actions={
        <>
          {isLive && (
            <IconButton
              worded
              icon="restart"
              label="Measure again"
              onClick={() => setRound(round + 1)}
            />
          )}
          <OtherSource {...props} />
          <Downloads {...props} />
        </>
      }
    >
      <Split name="measure" sized="second" initialPx={420}>
        <Board {...props} picture={shown} />
        <aside class="sidebar measures" aria-label="Measures" aria-busy={results.busy}>
          <Choices {...props} sources={shown.sources} />
          {error && (
            <p class="measure-failure" role="alert">
              {asSentence(error.message)}
            </p>
          )}
          {notes.length > 0 && (
            <section aria-label="Notes">
              {notes.map((note) => (
                <p key={note} class="hint">
                  {asSentence(note)}
                </p>
              ))}
            </section>
          )}
          <Results {...props} results={results.error ? undefined : results.value} />
          <section aria-label="Command line">
            <Command text={commandLine(sources, options)} />
          </section>
        </aside>
      </Split>
    </Page>
  );
}
