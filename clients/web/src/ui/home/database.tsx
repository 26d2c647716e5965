// An admin's care of the server's database: its size, a check, a backup, and pruning.

import { useState } from "preact/hooks";
import type { DatabaseVerdict, Pruned, PruneOptions } from "throng";
import type { Lobby } from "../../state/lobby.js";
import { asSentence, formatBytes, formatCount } from "../format.js";
import {
  Button,
  Dialog,
  Fetching,
  Field,
  Select,
  saveLink,
  Toggle,
  usePolled,
} from "../kit/index.js";

interface Props {
  lobby: Lobby;
  onPruned(): void;
  onClose(): void;
}

const countRuns = (count: number | bigint) => formatCount(count, "run");

/** Runs one piece of work at a time, and keeps what came of the last. */
function useWork<Result>() {
  const [state, setState] = useState<{ busy?: boolean; result?: Result; error?: Error }>({});
  const run = (work: () => Promise<Result>) => {
    setState({ busy: true });
    work().then(
      (result) => setState({ result }),
      (error: Error) => setState({ error }),
    );
  };
  const failure = state.error && <p class="danger">{asSentence(state.error.message)}</p>;
  return { ...state, run, failure, clear: () => setState({}) };
}

export function DatabaseDialog({ lobby, onPruned, onClose }: Props) {
  const { value: info, error, refresh } = usePolled(lobby, (client) => client.database.info(), []);
  const pruned = () => {
    refresh();
    onPruned();
  };
  return (
    <Dialog title="The database" size="medium" onClose={onClose}>
      <Fetching what="the database" value={info} {...{ error, refresh }} />
      {info && (
        <div class="database">
          <p>
            It has {formatBytes(info.bytes)}, of which {formatBytes(info.frameBytes)} are frames, in{" "}
            {countRuns(info.runs)}
            {info.runsWithGaps > 0n && ` (${info.runsWithGaps} with gaps)`}. Its disk has{" "}
            {formatBytes(info.freeBytes)} free.
          </p>
          <Safeguards lobby={lobby} />
          <Pruning lobby={lobby} onPruned={pruned} />
        </div>
      )}
    </Dialog>
  );
}

function Safeguards({ lobby: { client } }: { lobby: Lobby }) {
  const check = useWork<DatabaseVerdict>();
  const backup = useWork<void>();
  const { result } = check;
  return (
    <section>
      <h3>Keep it safe</h3>
      <p class="hint">Worlds go on meanwhile. A backup has participants’ data, so guard it well.</p>
      <div class="actions">
        <Button
          icon="download"
          disabled={backup.busy}
          onClick={() => backup.run(async () => saveLink(await client.database.backup()))}
        >
          Download a backup
        </Button>
        <Button disabled={check.busy} onClick={() => check.run(() => client.database.check())}>
          {check.busy ? "Checking…" : "Check it"}
        </Button>
      </div>
      <div role="status">
        {backup.failure}
        {check.failure}
        {result?.faults.length === 0 && <p>It is sound, with {countRuns(result.runs)}.</p>}
        {result?.faults.map((fault, index) => (
          <p key={index} class="danger">
            {asSentence(fault)}
          </p>
        ))}
      </div>
    </section>
  );
}

const TARGETS = [
  [true, "Only their frames, which can be made again"],
  [false, "The whole runs"],
] as const;

/** Nothing is deleted before the server has said what would go. */
function Pruning({ lobby: { client }, onPruned }: Omit<Props, "onClose">) {
  const [options, setOptions] = useState<PruneOptions>({ olderThanDays: 30, framesOnly: true });
  const plan = useWork<Pruned>();
  const deed = useWork<Pruned>();
  const change = (part: PruneOptions) => {
    setOptions({ ...options, ...part });
    plan.clear();
    deed.clear();
  };
  const preview = () => {
    deed.clear();
    plan.run(() => client.database.prune({ ...options, dryRun: true }));
  };
  const prune = () => {
    plan.clear();
    deed.run(() => client.database.prune(options).finally(onPruned));
  };
  const what = ({ runs }: Pruned) =>
    `${options.framesOnly ? "the frames of " : ""}${countRuns(runs.length)}`;
  return (
    <section>
      <h3>Make room</h3>
      <Field label="Least age (days)">
        <input
          type="number"
          min={0}
          defaultValue={options.olderThanDays}
          onInput={({ currentTarget }) => change({ olderThanDays: currentTarget.valueAsNumber })}
        />
      </Field>
      <Field label="Delete">
        <Select
          label="What to delete"
          options={TARGETS}
          value={options.framesOnly === true}
          onChange={(framesOnly) => change({ framesOnly, withPeople: false })}
        />
      </Field>
      {!options.framesOnly && (
        <Toggle
          label="Also runs in which somebody had an avatar"
          checked={options.withPeople === true}
          onChange={(withPeople) => change({ withPeople })}
        />
      )}
      <div role="status">
        {plan.failure}
        {deed.failure}
        {plan.result && (
          <p>
            This deletes {what(plan.result)} for good, with {formatBytes(plan.result.frameBytes)} of
            frames.
            {plan.result.sparedRuns > 0n && ` It spares ${countRuns(plan.result.sparedRuns)}.`}
          </p>
        )}
        {deed.result && (
          <p>
            Deleted {what(deed.result)}. The file has shrunk by{" "}
            {formatBytes(deed.result.freedBytes)}.
          </p>
        )}
      </div>
      <div class="actions">
        {plan.result?.runs.length ? (
          <Button kind="primary" icon="trash" onClick={prune}>
            Delete {what(plan.result)}
          </Button>
        ) : (
          <Button
            disabled={plan.busy || deed.busy || !(Number(options.olderThanDays) >= 0)}
            onClick={preview}
          >
            {deed.busy ? "Deleting…" : "See what would go"}
          </Button>
        )}
      </div>
    </section>
  );
}
