// The table of recorded runs.
import { useState } from "preact/hooks";
import { Role, type RunInfo } from "throng";
import { Lineage } from "../../debrief/review_parts.js";
import { UsedModels } from "../../models/used_models.js";
import { downloadItems } from "../../review/downloads.js";
import { editorHref, reviewHref } from "../../state/address.js";
import type { Lobby } from "../../state/lobby.js";
import { capitalize, formatClock, formatStart } from "../format.js";
import {
  Badge,
  Button,
  Confirm,
  Fetching,
  Menu,
  MenuItem,
  SearchField,
  Section,
  usePolled,
} from "../kit/index.js";
import { DatabaseDialog } from "./database.js";

const FIRST_RUNS = 10;
const MOST_RUNS = 640; // older ones are found by name

export function Runs({ lobby }: { lobby: Lobby }) {
  const [name, setName] = useState("");
  const [limit, setLimit] = useState(FIRST_RUNS);
  const [chosen, setChosen] = useState<bigint[]>([]);
  const [tending, setTending] = useState(false);
  const { value, error, refresh } = usePolled(
    lobby,
    (client) => client.runs.list({ limit, name: name.trim() }),
    [limit, name],
  );
  const runs = [...(value?.runs ?? [])].reverse();
  const older = Number(value?.total ?? 0) - runs.length;
  // A third takes the place of the one that was chosen first.
  const choose = (run: bigint, on: boolean) =>
    setChosen([...chosen.filter((other) => other !== run), ...(on ? [run] : [])].slice(-2));
  const remove = async (run: bigint) => {
    await lobby.attempt(() => lobby.client.runs.delete(run));
    choose(run, false);
    refresh();
  };
  const tools = (
    <>
      {lobby.may(Role.ADMIN) && <Button onClick={() => setTending(true)}>Database…</Button>}
      <Button
        icon="compare"
        kind={chosen.length === 2 ? "primary" : undefined}
        title="Tick two runs to see them side by side"
        disabled={chosen.length < 2}
        onClick={() => location.assign(reviewHref(...chosen))}
      >
        {chosen.length === 2 ? `Compare ${chosen.join(" and ")}` : "Compare two"}
      </Button>
      <SearchField label="Find a run" value={name} onInput={setName} />
    </>
  );
  return (
    <Section title="Past runs" tools={tools}>
      {tending && (
        <DatabaseDialog lobby={lobby} onPruned={refresh} onClose={() => setTending(false)} />
      )}
      <Fetching what="runs" {...{ value, error, refresh }} />
      {value && runs.length === 0 && (
        <p class="vacant">
          {name.trim()
            ? "No run has this in its name. Try a shorter part of it."
            : "None yet. A server with a database records every world, and lists it here."}
        </p>
      )}
      {runs.length > 0 && (
        <table class="run-table">
          <Head />
          <tbody>
            {runs.map((info) => (
              <Row
                key={info.run}
                {...{ lobby, info }}
                chosen={chosen.includes(info.run)}
                onChoose={(on) => choose(info.run, on)}
                onDelete={() => remove(info.run)}
              />
            ))}
          </tbody>
        </table>
      )}
      {older > 0 && limit < MOST_RUNS && (
        <Button onClick={() => setLimit(4 * limit)}>
          Show older runs ({older.toLocaleString("en")})
        </Button>
      )}
      {older > 0 && limit >= MOST_RUNS && <p class="hint">Find older runs by their name.</p>}
    </Section>
  );
}

function Head() {
  return (
    <thead>
      <tr>
        <th class="tick">
          <span class="unseen">Compare</span>
        </th>
        <th>Run</th>
        <th class="status roomy">Status</th>
        <th class="started roomy">Started</th>
        <th class="figure">Length</th>
        <th class="figure roomier">Entered</th>
        <th class="figure roomier" title="Those who left the world at the end of their journey">
          Exited
        </th>
        <th class="figure roomier">Seed</th>
        <th class="row-actions">
          <span class="unseen">Actions</span>
        </th>
      </tr>
    </thead>
  );
}

interface RowProps {
  lobby: Lobby;
  info: RunInfo;
  chosen: boolean;
  onChoose(on: boolean): void;
  onDelete(): void;
}

function Row({ lobby, info, chosen, onChoose, onDelete }: RowProps) {
  const { run, name, status, started, ticks, tickRateHz, entered, arrived, seed } = info;
  const [deleting, setDeleting] = useState(false);
  const running = status === "running";
  // Runs from before people were counted have none.
  const count = (people: bigint) => (entered > 0n ? people.toLocaleString("en") : "–");
  return (
    <tr class={chosen ? "chosen" : undefined}>
      <td class="tick">
        <label>
          <input
            type="checkbox"
            aria-label={`Compare run ${run}`}
            checked={chosen}
            onChange={({ currentTarget }) => onChoose(currentTarget.checked)}
          />
        </label>
      </td>
      <td>
        <div class="run-names">
          <a href={reviewHref(run)}>
            <span class="number">{String(run)}</span> <span class="name">{name}</span>
          </a>
          <Lineage info={info} />
          <UsedModels info={info} />
        </div>
      </td>
      <td class="roomy">
        <Badge name={capitalize(status)} />{" "}
        {info.ticksWithoutCommands + info.ticksWithoutPoses > 0n && <Badge name="Gaps" />}
      </td>
      <td class="roomy">{formatStart(started)}</td>
      <td class="figure">{formatClock(Number(ticks) / tickRateHz)}</td>
      <td class="figure roomier">{count(entered)}</td>
      <td class="figure roomier">{count(arrived)}</td>
      <td class="figure roomier name" title={String(seed)}>
        {String(seed)}
      </td>
      <td class="row-actions">
        <Menu quiet icon="download" label={`Download run ${run}`} disabled={!lobby.connected}>
          {downloadItems(lobby, info)}
        </Menu>
        <Menu quiet icon="more" label={`More for run ${run}`}>
          <MenuItem icon="edit" onClick={() => location.assign(editorHref({ kind: "run", run }))}>
            Edit its scenario
          </MenuItem>
          {lobby.may(Role.ADMIN) && (
            <MenuItem
              icon="trash"
              hint={running ? "once it has ended" : undefined}
              disabled={running || !lobby.connected}
              onClick={() => setDeleting(true)}
            >
              Delete…
            </MenuItem>
          )}
        </Menu>
        {deleting && (
          <Confirm
            title={`Delete run ${run}?`}
            action="Delete run"
            onConfirm={onDelete}
            onClose={() => setDeleting(false)}
          >
            The frames, events and messages of this run of <bdi>{name}</bdi> go for good.
          </Confirm>
        )}
      </td>
    </tr>
  );
}
