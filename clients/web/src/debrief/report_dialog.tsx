// The reports on a run, to read, print and save. The server writes the sheets.
import { useEffect, useState } from "preact/hooks";
import type { Client, DrillReport } from "throng";
import {
  Dialog,
  Failure,
  IconButton,
  Loading,
  Select,
  saveFile,
  useAttempt,
} from "../ui/kit/index.js";

interface Props {
  client: Client;
  run: bigint;
  onClose(): void;
}

export function ReportDialog({ client, run, onClose }: Props) {
  const [code, setCode] = useState("");
  const [codes, setCodes] = useState<string[]>([]);
  const [report, setReport] = useState<DrillReport | Error>();
  const { attempt, failure } = useAttempt();
  useEffect(() => {
    let left = false;
    setReport(undefined);
    const arrive = (outcome: DrillReport | Error) => {
      if (left) return;
      setReport(outcome);
      if (outcome instanceof Error || !outcome.headCount) return;
      setCodes([...new Set(outcome.headCount.participants.map((it) => it.code))]);
    };
    client.debrief.report(run, { code, html: "sheets" }).then(arrive, arrive);
    return () => {
      left = true;
    };
  }, [client, run, code]);
  const html = report instanceof Error ? undefined : report?.html;
  usePrinted(html);
  const save = async () => {
    const page = await client.debrief.report(run, { code, html: "page" });
    saveFile(`report-${run}${code && `-${code}`}.html`, page.html, "text/html");
  };
  const tools = (
    <>
      {codes.length > 0 && (
        <Select
          label="Whose report"
          options={[["", "Everybody"], ...codes.map((it) => [it, it] as const)]}
          value={code}
          onChange={setCode}
        />
      )}
      <IconButton
        worded
        icon="download"
        label="Save"
        disabled={!html}
        onClick={() => attempt(save)}
      />
      <IconButton worded icon="report" label="Print" disabled={!html} onClick={() => print()} />
    </>
  );
  return (
    <Dialog title="Report" size="large" {...{ tools, onClose }}>
      {failure}
      {!report && <Loading title="Writing the report…" />}
      {report instanceof Error && <Failure title="There is no report" error={report} />}
      {/* The server has escaped every text. */}
      {html && <div class="report-sheets" dangerouslySetInnerHTML={{ __html: html }} />}
    </Dialog>
  );
}

/** A dialog does not flow over pages, so a copy outside it is printed in place of the whole page. */
function usePrinted(html: string | undefined): void {
  useEffect(() => {
    if (!html) return;
    const copy = Object.assign(document.createElement("div"), { className: "report-printed" });
    const closing = new AbortController();
    const { signal } = closing;
    const add = () => document.body.prepend(Object.assign(copy, { innerHTML: html }));
    addEventListener("beforeprint", add, { signal });
    addEventListener("afterprint", () => copy.remove(), { signal });
    return () => {
      closing.abort();
      copy.remove();
    };
  }, [html]);
}
