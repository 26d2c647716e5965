// One version of a trained model: how good it is, and how it came about.
import { useMemo, useState } from "preact/hooks";
import type { ModelCard, ModelInfo } from "throng";
import { Command } from "../measure/downloads.js";
import { jobHref, MODELS_HREF } from "../state/address.js";
import type { Lobby } from "../state/lobby.js";
import { asSentence, describeColumn, formatFigure } from "../ui/format.js";
import {
  Button,
  Chart,
  Failure,
  LinkButton,
  Loading,
  Section,
  usePolled,
} from "../ui/kit/index.js";
import { Page } from "../ui/page.js";
import { CrowdSample } from "./crowd_sample.js";
import { ModelActions } from "./model_actions.js";
import { formatStored, ModelTable } from "./model_table.js";
import { RaceDialog } from "./race_dialog.js";

const SELDOM_MS = 3_600_000; // a version never changes
const CHART_COLORS = 4;

export function ModelView({ lobby, model }: { lobby: Lobby; model: string }) {
  const { value, error } = usePolled(lobby, (client) => client.models.get(model), [], SELDOM_MS);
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
          <Section title="Settings">
            <Facts facts={{ seed: card.seed, ...card.settings }} />
          </Section>
          <Section title="Trained on">
            {card.data.map(({ kind, name, about, set, sha256, uses = [], credit }, index) => (
              <Facts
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

function About({ info, card }: { info: ModelInfo; card: ModelCard }) {
  const facts = {
    "in a scenario":
      info.kind === "gan" ? `source: {model: ${info.model}}` : `model: ${info.model}`,
    stored: formatStored(info),
    size: `${formatFigure(info.bytes / 1000)} KB`,
    weights: info.hash,
    release: card.release,
  };
  return (
    <>
      <Facts facts={facts} />
      {info.job > 0n && <a href={jobHref(info.job)}>The job that trained it</a>}
    </>
  );
}

function Facts({ facts }: { facts: Record<string, string | number> }) {
  return (
    <dl class="facts">
      {Object.entries(facts)
        .filter(([, text]) => text !== "")
        .map(([name, text]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{text}</dd>
          </div>
        ))}
    </dl>
  );
}
