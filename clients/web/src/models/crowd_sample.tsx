// What a model of `gan` makes, beside the recording that it learned from, and a way into its crowd.

import { useState } from "preact/hooks";
import type { ModelSample, ShareMap } from "throng";
import { heatColor, heatStops } from "../measure/painting.js";
import { playHref, worldHref } from "../state/address.js";
import type { Lobby } from "../state/lobby.js";
import { theme } from "../state/theme.js";
import { formatFigure } from "../ui/format.js";
import {
  Button,
  Failure,
  Field,
  Loading,
  Section,
  Select,
  useAnswer,
  useAttempt,
  useStore,
} from "../ui/kit/index.js";

const [SAMPLED, DRAWN] = [1000, 150];
const DENSITIES = ["1", "2", "5", "10", "20"].map(
  (times) => [times, times === "1" ? "As recorded" : `${times} times as many`] as const,
);

export function CrowdSample({ lobby, model }: { lobby: Lobby; model: string }) {
  const { value, error } = useAnswer(model, lobby.connected, () =>
    lobby.client.models.sample(model, SAMPLED),
  );
  return (
    <Section title="Its crowd">
      {value ? (
        <>
          <Maps sample={value} />
          <Entrance lobby={lobby} yaml={value.scenario} />
        </>
      ) : error ? (
        <Failure title="It gives no trajectories" error={error} />
      ) : (
        <Loading title="Generating trajectories…" />
      )}
    </Section>
  );
}

function Maps({ sample }: { sample: ModelSample }) {
  useStore(theme);
  const { recorded, generated, discarded } = sample;
  if (!recorded || !generated) return null;
  const most = Math.max(...recorded.shares, ...generated.shares) || 1;
  return (
    <>
      <div class="crowd-maps">
        <Plan title="Recorded" map={recorded}>
          <Cells map={recorded} most={most} />
        </Plan>
        <Plan title="Generated" map={generated}>
          <Cells map={generated} most={most} />
        </Plan>
        <Plan title={`${DRAWN} of its trajectories`} map={generated}>
          <Ways sample={sample} map={generated} />
        </Plan>
      </div>
      <p class="hint crowd-scale">
        0
        <span style={{ background: `linear-gradient(to right, ${heatStops().join()})` }} />
        {formatFigure(100 * most)} % of the time, in cells of {formatFigure(recorded.cellM)} m. For{" "}
        {SAMPLED} trajectories it discarded {discarded}.
      </p>
    </>
  );
}

/** Its units are cells, from the bottom left. */
function Plan(props: { title: string; map: ShareMap; children: preact.ComponentChildren }) {
  const { columns, shares } = props.map;
  const rows = shares.length / columns;
  return (
    <figure>
      <figcaption>{props.title}</figcaption>
      <svg viewBox={`0 ${-rows} ${columns} ${rows}`} role="img" aria-label={props.title}>
        <g transform="scale(1 -1)">
          <rect class="ground" width={columns} height={rows} />
          {props.children}
        </g>
      </svg>
    </figure>
  );
}

function Cells({ map: { columns, shares }, most }: { map: ShareMap; most: number }) {
  return (
    <g shape-rendering="crispEdges">
      {shares.map(
        (share, i) =>
          share > 0 && (
            <rect
              key={i}
              x={i % columns}
              y={Math.floor(i / columns)}
              width={1}
              height={1}
              style={{ fill: heatColor(share / most) }}
            />
          ),
      )}
    </g>
  );
}

function Ways({ sample: { lengths, xM, yM }, map }: { sample: ModelSample; map: ShareMap }) {
  const place = (at: number) => [
    (xM[at] - map.leftM) / map.cellM,
    (yM[at] - map.bottomM) / map.cellM,
  ];
  let next = 0;
  return (
    <>
      {lengths.slice(0, DRAWN).map((length, i) => (
        <polyline key={i} points={Array.from({ length }, () => place(next++)).join(" ")} />
      ))}
    </>
  );
}

function Entrance({ lobby, yaml }: { lobby: Lobby; yaml: string }) {
  const [density, setDensity] = useState("1");
  const { busy, attempt, failure } = useAttempt();
  const open = (hrefOf: (world: number) => string) =>
    attempt(async () => {
      const set = [`populations.crowd.source.density=${density}`];
      location.assign(hrefOf((await lobby.client.createWorld({ yaml, set })).id));
    });
  const disabled = busy || !lobby.connected;
  return (
    <>
      <div class="crowd-entrance">
        <Field label="Density">
          <Select label="Density" options={DENSITIES} value={density} onChange={setDensity} />
        </Field>
        <Button kind="primary" icon="person" disabled={disabled} onClick={() => open(playHref)}>
          Walk into it
        </Button>
        <Button disabled={disabled} onClick={() => open(worldHref)}>
          Watch it
        </Button>
      </div>
      {failure}
    </>
  );
}
