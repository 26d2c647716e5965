// Starts the validation tests, or a paper's experiments.
import { useEffect, useState } from "preact/hooks";
import type { SuiteInfo } from "throng";
import { Button, Dialog, Field, Select, Toggle, useAttempt } from "../ui/kit/index.js";
import type { FormProps } from "./kinds.js";

export const ValidationForm = (props: FormProps) => <SuiteForm {...props} />;
export const ReproductionForm = (props: FormProps) => <SuiteForm ofPaper {...props} />;

function SuiteForm({
  lobby,
  ofPaper = false,
  onStarted,
  onClose,
}: FormProps & { ofPaper?: boolean }) {
  const { jobs } = lobby.client;
  const [suites, setSuites] = useState<SuiteInfo[]>([]);
  const [suite, setSuite] = useState<SuiteInfo>();
  const [tests, setTests] = useState<string[]>([]);
  const [full, setFull] = useState(false);
  const { busy, attempt, failure } = useAttempt();
  const choose = (chosen: SuiteInfo | undefined) => {
    setSuite(chosen);
    setTests(chosen?.tests ?? []);
  };
  const fetchSuites = async () => {
    const all = (await jobs.list({ limit: 1 })).suites;
    const fitting = all.filter(({ reproduction }) => Boolean(reproduction) === ofPaper);
    setSuites(fitting);
    choose(fitting[0]);
  };
  useEffect(() => void attempt(fetchSuites), []);
  const submit = (event: SubmitEvent & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    const text = (name: string) => String(fields.get(name) ?? "").trim();
    const options = {
      reproduction: suite?.reproduction,
      tests,
      settings: text("settings")
        .split(/\s*\n\s*/)
        .filter(Boolean),
      runs: Number(text("runs")),
      full,
      seed: text("seed") ? BigInt(text("seed")) : undefined,
    };
    void attempt(async () => onStarted(await jobs.validate(options)));
  };
  const all = suite?.tests ?? [];
  return (
    <Dialog title={ofPaper ? "Reproduce a paper" : "Validate"} size="medium" onClose={onClose}>
      <form class="job-form" onSubmit={submit}>
        {ofPaper && (
          <Field label="Paper">
            <Select
              label="Paper"
              options={suites.map((it) => [it, it.title] as const)}
              value={suite}
              onChange={choose}
            />
          </Field>
        )}
        <Toggle
          label="All tests"
          checked={tests.length === all.length}
          onChange={(on) => setTests(on ? all : [])}
        />
        <fieldset class="job-choices" aria-label="Tests">
          {all.map((test) => (
            <Toggle
              key={test}
              label={test}
              checked={tests.includes(test)}
              onChange={(on) =>
                setTests(all.filter((it) => (it === test ? on : tests.includes(it))))
              }
            />
          ))}
        </fieldset>
        <Field label="Settings" hint="One on a line, as for --set. They apply to every test.">
          <textarea name="settings" rows={2} placeholder="tick_rate=40" spellcheck={false} />
        </Field>
        <Field label="First seed">
          <input name="seed" inputMode="numeric" pattern="\d{1,18}" placeholder="Each test’s own" />
        </Field>
        {ofPaper && (
          <Field label="Runs" hint="Of each variant. Fewer are quicker, and widen the intervals.">
            <input name="runs" type="number" min={2} max={200} placeholder="Each test’s own" />
          </Field>
        )}
        {ofPaper && <Toggle label="Train its models again" checked={full} onChange={setFull} />}
        {failure}
        <div class="actions">
          <Button onClick={onClose}>Cancel</Button>
          <Button kind="primary" type="submit" disabled={busy || tests.length === 0}>
            Start
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
