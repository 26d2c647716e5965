// What the validation tests or a paper's experiments have found.
import { useMemo, useState } from "preact/hooks";
import { Badge, Section, Toggle } from "../ui/kit/index.js";
import type { ResultsProps } from "./kinds.js";

interface Finding {
  name: string;
  reference: string | null;
  figure: string;
  holds: boolean | null;
}

export function SuiteResults({ report: { summaryJson } }: ResultsProps) {
  const findings = useMemo<Finding[]>(() => JSON.parse(summaryJson).findings, [summaryJson]);
  const [onlyFailures, setOnlyFailures] = useState(false);
  const failures = findings.filter(({ holds }) => holds === false);
  const judged = findings.filter(({ holds }) => holds !== null).length;
  const tools = failures.length > 0 && (
    <Toggle label="Only those that fail" checked={onlyFailures} onChange={setOnlyFailures} />
  );
  return (
    <Section title="Findings" tools={tools}>
      <p>
        Criteria met: {judged - failures.length} of {judged}. The report under Files has the set-ups
        and the plots.
      </p>
      <table class="run-table job-table job-findings">
        <thead>
          <tr>
            <th>Measure</th>
            <th class="measured">Measured</th>
            <th class="share roomy">Reference</th>
            <th class="kind">Result</th>
          </tr>
        </thead>
        <tbody>
          {(onlyFailures ? failures : findings).map(({ name, reference, figure, holds }, index) => (
            <tr key={index}>
              <td>{name}</td>
              <td>{figure}</td>
              <td class="roomy">{reference}</td>
              <td>{holds !== null && <Badge name={holds ? "Holds" : "Fails"} />}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
}
