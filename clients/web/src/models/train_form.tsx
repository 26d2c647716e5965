// Starts a training job. The server says which kinds there are, and what settings each has.

import { useState } from "preact/hooks";
import type { ModelKind, ScenarioList, TrainerSetting } from "throng";
import type { FormProps } from "../jobs/kinds.js";
import { HOME_HREF } from "../state/address.js";
import {
  Button,
  Dialog,
  Failure,
  Field,
  Loading,
  Select,
  Toggle,
  useAttempt,
  usePolled,
} from "../ui/kit/index.js";
import { REGION, RegionField } from "./region_field.js";
import { helpOf, isLeftToForm } from "./settings.js";

const SELDOM_MS = 60_000;

interface Props extends FormProps {
  /** What to offer first: a kind, and the name of what it learns from. */
  first?: { kind: string; data: string };
}

export function TrainForm(props: Props) {
  return (
    <Dialog title="Train a model" size="medium" onClose={props.onClose}>
      <Offer {...props} />
    </Dialog>
  );
}

function Offer(props: Props) {
  const { value, error } = usePolled(
    props.lobby,
    (client) => Promise.all([client.models.list(), client.library.list(), client.datasets.list()]),
    [],
    SELDOM_MS,
  );
  if (value?.[0].kinds.length) {
    const [{ kinds }, library, { datasets }] = value;
    return <Form {...props} {...{ kinds, library }} datasets={datasets.map(({ name }) => name)} />;
  }
  return error || value ? (
    <Failure title="Nothing can be trained here" error={error} />
  ) : (
    <Loading title="Fetching what there is to learn from…" />
  );
}

function Form(props: Props & { kinds: ModelKind[]; library: ScenarioList; datasets: string[] }) {
  const { lobby, onStarted, onClose, kinds, library, datasets, first } = props;
  const [kindName, setKindName] = useState(first?.kind);
  const [chosen, setChosen] = useState(first ? [first.data] : []);
  const { busy, attempt, failure } = useAttempt();
  const kind = kinds.find(({ name }) => name === kindName) ?? kinds[0];
  const saved = library.saved.map(({ name }) => name);
  // Those that were made for this kind come first, and the tests of other things are left out.
  const isOwn = (name: string) => Number(name.startsWith(`${kind.name}-`));
  const bundled = library.scenarios
    .filter((it) => !it.validates || isOwn(it.name))
    .map(({ name }) => name);
  const scenarios = new Set([...saved, ...bundled.sort((a, b) => isOwn(b) - isOwn(a))]);
  const names = kind.takesRecordings ? datasets : [...scenarios];

  const start = async (form: FormData) => {
    const text = (key: string) => String(form.get(key) ?? "").trim();
    const job = await lobby.client.models.train(
      kind.name,
      text("name"),
      kind.takesRecordings
        ? chosen.map((name) => `dataset:${name}`)
        : chosen.map((name) => (saved.includes(name) ? { saved: name } : { bundled: name })),
      {
        seed: BigInt(text("seed")),
        credit: text("credit"),
        settings: Object.fromEntries(
          kind.settings.map(({ name, preset }) => [name, text(`set.${name}`) || preset]),
        ),
      },
    );
    onStarted(job);
  };
  return (
    <form
      class="job-form train-form"
      onSubmit={(event) => {
        event.preventDefault();
        const form = new FormData(event.currentTarget);
        void attempt(() => start(form));
      }}
    >
      <Field label="Kind" hint={kind.help}>
        <Select
          label="Kind"
          options={kinds.map(({ name }) => [name, name] as const)}
          value={kind.name}
          onChange={(name) => {
            setKindName(name);
            const other = kinds.find((it) => it.name === name);
            if (other?.takesRecordings !== kind.takesRecordings) setChosen([]);
          }}
        />
      </Field>
      <Field label="Name" hint="A name that is taken gets a new version.">
        <input name="name" required maxLength={64} autocomplete="off" />
      </Field>
      <fieldset class="job-choices">
        <legend>{kind.takesRecordings ? "Datasets" : "Scenarios"} to train on</legend>
        {names.length === 0 && <a href={HOME_HREF}>Load a recording first</a>}
        {names.map((name) => (
          <Toggle
            key={name}
            label={name}
            checked={chosen.includes(name)}
            onChange={(on) =>
              setChosen(on ? [...chosen, name] : chosen.filter((it) => it !== name))
            }
          />
        ))}
      </fieldset>
      {kind.settings.some(({ name }) => name === REGION) && (
        <RegionField lobby={lobby} dataset={chosen[0]} />
      )}
      <details>
        <summary>Settings</summary>
        <Field label="seed">
          <input name="seed" required inputMode="numeric" pattern="\d{1,18}" defaultValue="1" />
        </Field>
        {kind.settings
          .filter(({ name }) => name !== REGION)
          .map((setting) => (
            <SettingField key={`${kind.name} ${setting.name}`} setting={setting} />
          ))}
        <Field label="credit" hint="who made the data, which the model keeps with it">
          <input name="credit" autocomplete="off" />
        </Field>
      </details>
      {failure}
      <div class="actions">
        <Button onClick={onClose}>Cancel</Button>
        <Button type="submit" kind="primary" disabled={busy || chosen.length === 0}>
          Start training
        </Button>
      </div>
    </form>
  );
}

function SettingField({ setting }: { setting: TrainerSetting }) {
  const { name, preset, words, min, max, whole, text } = setting;
  const [value, setValue] = useState(preset);
  return (
    <Field label={name} hint={helpOf(setting)}>
      {words.length > 0 ? (
        <select
          name={`set.${name}`}
          value={value}
          onChange={(e) => setValue(e.currentTarget.value)}
        >
          {words.map((word) => (
            <option key={word}>{word}</option>
          ))}
        </select>
      ) : text ? (
        <input name={`set.${name}`} autocomplete="off" />
      ) : (
        <input
          type="number"
          name={`set.${name}`}
          step={whole ? 1 : "any"}
          {...(isLeftToForm(setting)
            ? { placeholder: "The form’s own" }
            : { required: true, defaultValue: preset })}
          {...{ min, max }}
        />
      )}
    </Field>
  );
}
