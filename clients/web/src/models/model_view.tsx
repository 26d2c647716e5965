// One version of a trained model: how good it is, and how it came about.

import { useMemo, useState } from "preact/hooks";
import type { ModelCard, ModelInfo, ModelKind } from "throng";
import { jobHref, MODELS_HREF } from "../state/address.js";
import type { Lobby } from "../state/lobby.js";
import { asSentence, describeColumn, formatBytes } from "../ui/format.js";
import {
  Button,
  Chart,
  Command,
  FactList,
  Failure,
  LinkButton,
  Loading,
  Section,
  useAnswer,
  usePolled,
} from "../ui/kit/index.js";
import { Page } from "../ui/page.js";
import { CrowdSample } from "./crowd_sample.js";
import { ModelActions } from "./model_actions.js";
import { formatStored, ModelTable } from "./model_table.js";
import { RaceDialog } from "./race_dialog.js";
import { isLeftToForm } from "./settings.js";

const CHART_COLORS = 4;

export function ModelView({ lobby, model }: { lobby: Lobby; model: string }) {
  const { value, error } = useAnswer(model, lobby.connected, () => lobby.client.models.get(model));
  const all = usePolled(lobby, (client) => client.models.list());
  const [racing, setRacing] = useState(false);
  const back = <LinkButton href={MODELS_HREF}>All models</LinkButton>;
  if (!value) {
    return (
      <Page title={model}>
        {error ? (
          <Failure title="This model cannot be shown" error={error}>
            {back}
          </Failure>
        ) : (
          <Loading title="Opening the model…" />
        )}
      </Page>
    );
  }
  const { info, card } = value;
  const leave = () => location.replace(MODELS_HREF);
  const versions = all.value?.models.filter((it) => it.kind === info.kind && it.name === info.name);
  const kind = all.value?.kinds.find(({ name }) => name === info.kind);
  const actions = (
    <>
      {info.kind === "cttc" && (
        <Button kind="primary" icon="compare" onClick={() => setRacing(true)}>
          Run beside ttc
        </Button>
      )}
      {back}
      <ModelActions {...{ lobby, info }} onDeleted={leave} />
    </>
  );
  return (
    <Page title={info.model} details={<span>Trained model</span>} actions={actions}>
      <div class="home model">
        {racing && (
          <RaceDialog
            lobby={lobby}
            model={info.model}
            scenario={card.data[0]?.name}
            onClose={() => setRacing(false)}
          />
        )}
        {info.kind === "gan" && <CrowdSample lobby={lobby} model={info.model} />}
        <Section title={card.curve.rows.length > 1 ? "Learning curve" : "Result"}>
          <p class={info.poor ? "appraisal poor" : "appraisal"}>{asSentence(info.verdict)}</p>
          {card.curve.rows.length > 1 && <Curve model={info.model} curve={card.curve} />}
        </Section>
        <div class="sheets">
          <Section title="About">
            <About {...{ info, card }} />
          </Section>
          <Section title="Settings">{all.value && <Settings {...{ kind, card }} />}</Section>
          <Section title="Trained on">
            {card.data.map(({ kind, name, about, set, sha256, uses = [], credit }, index) => (
              <FactList
                key={index}
                facts={{
                  [kind]: name,
                  about,
                  changes: set.join("\n"),
                  "SHA-256": sha256,
                  uses: uses.map((it) => `${it.name} ${it.sha256}`).join("\n"),
                  credit,
                }}
              />
            ))}
          </Section>
        </div>
        <Section title="To train it again">
          <Command text={card.command} />
        </Section>
        {versions && versions.length > 1 && (
          <Section title="Versions">
            <ModelTable
              lobby={lobby}
              models={versions}
              current={info.model}
              onDeleted={(deleted) => (deleted === info.model ? leave() : all.refresh())}
            />
          </Section>
        )}
      </div>
    </Page>
  );
}

/** Its columns need not share a unit, so each has a chart. */
function Curve({ model, curve }: { model: string; curve: ModelCard["curve"] }) {
  const charts = useMemo(
    () =>
      curve.columns.slice(1).map((label, index) => {
        const rows = curve.rows.filter((row) => row[0] !== null && row[index + 1] !== null);
        const [timesS, values] = [0, index + 1].map((at) => rows.map((row) => Number(row[at])));
        return [{ label, timesS, values, color: `--chart-${index % CHART_COLORS}` }];
      }),
    [curve],
  );
  return (
    <div class="charts">
      {charts.map((series, index) => (
        <Chart
          key={index}
          {...describeColumn(series[0].label)}
          counts={curve.columns[0]}
          subject={model}
          series={series}
        />
      ))}
    </div>
  );
}

function Settings({ kind, card }: { kind: ModelKind | undefined; card: ModelCard }) {
  const given = Object.entries(card.settings).filter(
    ([name, value]) => !kind?.settings.some((it) => it.name === name && isLeftToForm(it, value)),
  );
  return (
    <>
      <FactList facts={{ seed: card.seed, ...Object.fromEntries(given) }} />
      {given.length < Object.keys(card.settings).length && (
        <p class="hint">The others are the form’s own.</p>
      )}
    </>
  );
}

function About({ info, card }: { info: ModelInfo; card: ModelCard }) {
  const facts = {
    "in a scenario":
      info.kind === "gan" ? `source: {model: ${info.model}}` : `model: ${info.model}`,
    stored: formatStored(info),
    size: formatBytes(info.bytes),
    weights: info.hash,
    release: card.release,
  };
  return (
    <>
      <FactList facts={facts} />
      {info.job > 0n && <a href={jobHref(info.job)}>The job that trained it</a>}
    </>
  );
}
