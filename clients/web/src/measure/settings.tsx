// Who and when is measured, and beside what.
import { useState } from "preact/hooks";
import type { MeasuredSource } from "throng";
import type { Lobby } from "../state/lobby.js";
import { formatStart } from "../ui/format.js";
import {
  Field,
  Popover,
  SearchField,
  Select,
  Toggle,
  useAnswer,
  usePolled,
} from "../ui/kit/index.js";
import { type SetupProps, sourcesOf } from "./setup.js";

type Props = SetupProps & { lobby: Lobby };
type Option = readonly [string, string];

const OFFERED = 6;

export function Choices(props: Props & { sources: MeasuredSource[] }) {
  const { setup, change, sources } = props;
  const [first] = sources;
  const all = (list: "levels" | "populations") =>
    [...new Set(sources.flatMap((it) => it[list]))].map((name): Option => [name, name]);
  const time = (key: "from" | "to", label: string, usualS: number) => (
    <input
      type="number"
      step="any"
      aria-label={label}
      placeholder={String(Number(usualS.toFixed(2)))}
      value={setup[key]}
      onChange={({ currentTarget }) => change({ [key]: currentTarget.value })}
    />
  );
  return (
    <section class="choices" aria-label="What is measured">
      <div class="field">
        <span>Time (s)</span>
        <span class="span">
          {time("from", "From (s)", Math.min(...sources.map((it) => it.fromS)))} to
          {time("to", "To (s)", Math.max(...sources.map((it) => it.toS)))}
        </span>
      </div>
      {all("levels").length > 1 && (
        <Field label="Level">
          <Select
            label="Level"
            options={[
              ["", `All, with the plan of ${setup.level ? "the first" : first.level}`],
              ...all("levels"),
            ]}
            value={setup.level}
            onChange={(level) => change({ level })}
          />
        </Field>
      )}
      {(all("populations").length > 1 || setup.population) && (
        <Field label="Population">
          <Select
            label="Population"
            options={[["", "Everybody"], ...all("populations")]}
            value={setup.population}
            onChange={(population) => change({ population })}
          />
        </Field>
      )}
      {sourcesOf(setup).some((name) => name.startsWith("dataset:")) && <Walls {...props} />}
      {setup.with && setup.marks.some(({ kind }) => kind === "line") && (
        <Toggle
          label="Count time from the first crossing"
          checked={Boolean(setup.align)}
          onChange={(on) => change({ align: on ? "1" : "" })}
        />
      )}
    </section>
  );
}

/** A recording seldom has walls of its own. */
function Walls({ lobby, setup, change }: Props) {
  const { value } = useAnswer("walls", lobby.connected, () => lobby.client.library.list());
  const runs = sourcesOf(setup).filter((name) => name.startsWith("run:"));
  const scenarios = [...(value?.saved ?? []), ...(value?.scenarios ?? [])].map(({ name }) => name);
  const names = [...new Set([...runs, ...scenarios, setup.walls])].filter(Boolean);
  return (
    <Field label="Walls">
      <Select
        label="Walls"
        options={[
          ["", "The recording’s own, if any"],
          ...names.map((it): Option => [it, `Those of ${it.replace(/^run:/, "run ")}`]),
        ]}
        value={setup.walls}
        onChange={(walls) => change({ walls })}
      />
    </Field>
  );
}

export function OtherSource(props: Props) {
  // A new key closes it once another is chosen.
  return (
    <Popover
      key={props.setup.with}
      worded
      icon="compare"
      label="Compare"
      disabled={!props.lobby.connected}
    >
      <Others {...props} />
    </Popover>
  );
}

function Others({ lobby, setup, change }: Props) {
  const [name, setName] = useState("");
  const sought = name.trim().toLowerCase();
  const { value, error } = usePolled(
    lobby,
    async ({ runs, datasets }) => {
      const [ofRuns, ofDatasets] = await Promise.all([
        runs.list({ limit: OFFERED + 2, name: name.trim() }),
        datasets.list(),
      ]);
      return [
        ...ofRuns.runs.reverse().map((it) => ({
          source: `run:${it.run}`,
          name: it.name,
          hint: `run ${it.run}, ${formatStart(it.started)}`,
        })),
        ...ofDatasets.datasets
          .filter((it) => it.name.toLowerCase().includes(sought))
          .slice(0, OFFERED)
          .map((it) => ({ source: `dataset:${it.name}`, name: it.name, hint: "dataset" })),
      ];
    },
    [name],
  );
  const others = value?.filter(({ source }) => !sourcesOf(setup).includes(source));
  return (
    <div class="other-runs">
      <SearchField label="Find a run or a dataset" value={name} onInput={setName} />
      {error && <p class="hint">They cannot be listed: {error.message}.</p>}
      {others?.length === 0 && (
        <p class="hint">No other. Run a scenario, or drop a recording on Home.</p>
      )}
      <div>
        {others?.map(({ source, name, hint }) => (
          <button key={source} type="button" class="row" onClick={() => change({ with: source })}>
            <span class="name">{name}</span> <span class="hint">{hint}</span>
          </button>
        ))}
        {setup.with && <hr />}
        {setup.with && (
          <button type="button" class="row" onClick={() => change({ with: "" })}>
            Stop comparing
          </button>
        )}
      </div>
    </div>
  );
}
