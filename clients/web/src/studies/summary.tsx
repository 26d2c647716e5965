// A first look at the results. It pools the trials that are done and are not for practice.
import type { TrialResult } from "throng";
import type { Lobby } from "../state/lobby.js";
import { usePolled } from "../ui/kit/index.js";

const COLORS = 16; // as many as the theme has for people
const MEANS = [
  ["timeS", "Time, s"],
  ["pathM", "Path, m"],
  ["rating", "Rating"],
] as const;

function formatMean(values: number[]): string {
  const known = values.filter(Number.isFinite);
  return known.length > 0 ? (known.reduce((a, b) => a + b) / known.length).toFixed(1) : "–";
}

export function Summary(props: { lobby: Lobby; id: number; conditions: string[] }) {
  const { lobby, id, conditions } = props;
  const { value = [] } = usePolled(lobby, (client) => client.studies.results(id), [id]);
  const done = value.filter(({ status, practice }) => status === "done" && !practice);
  const outcomes = [...new Set(done.map(({ outcome }) => outcome))].sort();
  return (
    <>
      <table class="run-table">
        <thead>
          <tr>
            <th class="who">Condition</th>
            <th>Outcomes</th>
            <th class="figure">Trials</th>
            {MEANS.map(([key, name]) => (
              <th key={key} class="figure roomy">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {conditions.map((condition) => {
            const rows = done.filter((it) => it.condition === condition);
            return (
              <tr key={condition}>
                <td class="who name">
                  <b>{condition}</b>
                </td>
                <td>
                  <Shares rows={rows} outcomes={outcomes} />
                </td>
                <td class="figure">{rows.length}</td>
                {MEANS.map(([key]) => (
                  <td key={key} class="figure roomy">
                    {formatMean(rows.map((it) => it[key]))}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
      <p class="hint">Means of the trials that are done, without those for practice.</p>
    </>
  );
}

function Shares({ rows, outcomes }: { rows: TrialResult[]; outcomes: string[] }) {
  return (
    <div class="shares">
      {outcomes.map((outcome, index) => {
        const count = rows.filter((it) => it.outcome === outcome).length;
        const style = { flexGrow: count, color: `var(--people-${index % COLORS})` };
        return (
          count > 0 && (
            <div key={outcome} style={style} title={`${outcome}: ${count} of ${rows.length}`}>
              <span class="name">
                {outcome} {count}
              </span>
            </div>
          )
        );
      })}
    </div>
  );
}
