// The form for a new sweep.
import { useState } from "preact/hooks";
import type { SweepPlan } from "throng";
import type { FormProps } from "../jobs/kinds.js";
import { asSentence } from "../ui/format.js";
import {
  Button,
  Command,
  Dialog,
  Field,
  Fold,
  IconButton,
  Select,
  useAnswer,
  useAttempt,
} from "../ui/kit/index.js";
import { commandOf, type Draft, FIRST_DRAFT, optionsOf, sourceOf } from "./draft.js";

interface Props {
  draft: Draft;
  change(changes: Partial<Draft>): void;
}

const SAMPLINGS = [
  ["grid", "Every combination"],
  ["lhs", "A Latin hypercube sample"],
  ["uniform", "A uniform sample"],
] as const;

const USUAL_KEYS = ["count", "speed", "radius", "model"];

/** The next sweep is most often the last one, changed a little. */
let lastDraft = FIRST_DRAFT;

export function SweepForm({ lobby, onStarted, onClose }: FormProps) {
  const [draft, setDraft] = useState(lastDraft);
  const [plan, setPlan] = useState<SweepPlan>();
  const { busy, attempt, failure } = useAttempt();
  const { library, sweeps } = lobby.client;
  const list = useAnswer(null, lobby.connected, () => library.list()).value;
  const names = [...(list?.saved ?? []), ...(list?.scenarios ?? [])].map(({ name }) => name);
  const source = sourceOf(draft, list?.saved.some(({ name }) => name === draft.scenario) ?? false);
  const scene = useAnswer(
    draft.scenario,
    lobby.connected && list !== undefined,
    async () => (await library.preview({ ...source, set: [] })).scene,
  ).value;
  const keys = ["*", ...(scene?.populations ?? []).map(({ name }) => name)].flatMap((name) =>
    USUAL_KEYS.map((key) => `populations.${name}.${key}`),
  );
  const change = (changes: Partial<Draft>) => {
    lastDraft = { ...draft, ...changes };
    setDraft(lastDraft);
    setPlan(undefined);
  };
  const check = () => attempt(async () => setPlan(await sweeps.check(source, optionsOf(draft))));
  const start = (event: Event) => {
    event.preventDefault();
    void attempt(async () => onStarted(await sweeps.start(source, optionsOf(draft))));
  };
  const props = { draft, change };
  return (
    <Dialog title="Sweep" size="medium" onClose={onClose}>
      <form class="sweep-form" onSubmit={start}>
        <Field label="Scenario">
          <Select
            label="Scenario"
            options={names.map((name) => [name, name] as const)}
            value={draft.scenario}
            onChange={(scenario) => change({ scenario })}
          />
        </Field>
        <Keys {...props} keys={[...keys, "duration"]} />
        <Field label="Settings">
          <Select
            label="Settings"
            options={SAMPLINGS}
            value={draft.sampling}
            onChange={(sampling) => change({ sampling })}
          />
        </Field>
        {draft.sampling !== "grid" && <Count {...props} name="sample" label="Sample size" />}
        <Count {...props} name="seeds" label="Seeds" />
        <Fold title="Fixed changes and measures">
          <Text {...props} name="set" label="Set" hint="KEY=VALUE, one on each line" />
          <Text {...props} name="lines" label="Lines" hint="X,Y,X,Y or a door, one on each line" />
          <Text {...props} name="areas" label="Areas" hint="X,Y,X,Y or a name, one on each line" />
          <Text {...props} name="measures" label="Measures" hint="As in flow, density, speed" />
        </Fold>
        <Command text={commandOf(draft)} />
        {failure}
        {plan && <Plan plan={plan} />}
        <div class="actions">
          <Button disabled={busy || !lobby.connected} onClick={check}>
            Check
          </Button>
          <Button type="submit" kind="primary" icon="play" disabled={busy || !lobby.connected}>
            Start the sweep
          </Button>
        </div>
      </form>
    </Dialog>
  );
}

function Keys({ draft: { vary }, change, keys }: Props & { keys: string[] }) {
  const input = (index: number, part: "key" | "values", label: string) => (
    <input
      aria-label={`${label} ${index + 1}`}
      placeholder={label}
      list={part === "key" ? "sweep-keys" : undefined}
      spellcheck={false}
      value={vary[index][part]}
      onInput={({ currentTarget: { value } }) =>
        change({ vary: vary.map((it, i) => (i === index ? { ...it, [part]: value } : it)) })
      }
    />
  );
  return (
    <fieldset class="sweep-keys">
      <legend>Vary</legend>
      {vary.map((_, index) => (
        <div key={index}>
          {input(index, "key", "Key")}
          {input(index, "values", "Values")}
          <IconButton
            quiet
            icon="trash"
            label={`Remove key ${index + 1}`}
            onClick={() => change({ vary: vary.filter((_, i) => i !== index) })}
          />
        </div>
      ))}
      <datalist id="sweep-keys">
        {keys.map((key) => (
          <option key={key} value={key} />
        ))}
      </datalist>
      <p class="hint">A list is 50,100 and a range is 0.8:1.6:0.2. A sample also takes 0.8:1.6.</p>
      <Button icon="plus" onClick={() => change({ vary: [...vary, { key: "", values: "" }] })}>
        Add a key
      </Button>
    </fieldset>
  );
}

function Count({
  draft,
  change,
  name,
  label,
}: Props & { name: "seeds" | "sample"; label: string }) {
  return (
    <Field label={label}>
      <input
        type="number"
        required
        min={1}
        max={100_000}
        value={draft[name] || ""}
        onInput={({ currentTarget: { valueAsNumber } }) =>
          change({ [name]: Math.max(Math.floor(valueAsNumber) || 0, 0) })
        }
      />
    </Field>
  );
}

function Text(
  props: Props & { name: "set" | "lines" | "areas" | "measures"; label: string; hint: string },
) {
  return (
    <Field label={props.label} hint={props.hint}>
      <textarea
        rows={2}
        spellcheck={false}
        value={props.draft[props.name]}
        onInput={({ currentTarget }) => props.change({ [props.name]: currentTarget.value })}
      />
    </Field>
  );
}

function Plan({ plan }: { plan: SweepPlan }) {
  return (
    <div role="status">
      <p>
        It is ready. Settings: {plan.settings.toLocaleString("en")}, runs:{" "}
        {plan.runs.toLocaleString("en")}.
      </p>
      {plan.warnings.map((warning) => (
        <p key={warning} class="hint">
          {asSentence(warning)}
        </p>
      ))}
    </div>
  );
}
