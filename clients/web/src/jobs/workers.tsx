// The workers that run a server's jobs, if it has NATS.
import type { WorkerInfo } from "throng";
import type { Lobby } from "../state/lobby.js";
import { asSentence } from "../ui/format.js";
import { Badge, Section, usePolled } from "../ui/kit/index.js";

const EVERY_MS = 1000;

export function Workers({ lobby }: { lobby: Lobby }) {
  const { value } = usePolled(lobby, (client) => client.jobs.workers(), [], EVERY_MS);
  if (!value?.nats) return null;
  const { nats, trouble, workers } = value;
  return (
    <Section title="Workers" tools={<span class="hint">{nats}</span>}>
      {trouble && (
        <p class="vacant" role="alert">
          {asSentence(trouble)}
        </p>
      )}
      {!trouble && workers.length === 0 && (
        <p class="vacant">
          Jobs wait until there is one. Start it with <code>throng worker --nats {nats}</code>
        </p>
      )}
      {workers.length > 0 && (
        <table class="run-table job-table worker-table">
          <thead>
            <tr>
              <th>Worker</th>
              <th class="status">State</th>
              <th class="figure">Busy</th>
              <th class="figure roomy">Tasks done</th>
            </tr>
          </thead>
          <tbody>
            {workers.map((worker) => (
              <Row key={worker.name} worker={worker} />
            ))}
          </tbody>
        </table>
      )}
    </Section>
  );
}

function Row({ worker }: { worker: WorkerInfo }) {
  const { name, refusal, busy, threads, tasksDone } = worker;
  return (
    <tr>
      <td class="name">
        {name}
        {refusal && <p class="hint">{asSentence(refusal)}</p>}
      </td>
      <td>
        <Badge name={refusal ? "Refused" : busy > 0 ? "Running" : "Idle"} />
      </td>
      <td class="figure">
        {busy} of {threads}
      </td>
      <td class="figure roomy">{tasksDone.toLocaleString("en")}</td>
    </tr>
  );
}
