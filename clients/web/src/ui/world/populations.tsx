import type { ComponentChildren } from "preact";
import type { Scene, WorldInfo } from "throng";
import { populationVariable } from "../../stage/palette.js";
import { Section } from "../kit/index.js";
import type { WorldProps } from "./live_view.js";

export function Populations({ visit, watch: { scene } }: WorldProps) {
  const { tallies } = visit;
  return (
    <PopulationList scene={scene} counts={visit.populationCounts()}>
      {tallies && <Losses info={tallies} />}
    </PopulationList>
  );
}

/** What the sources that draw from a model have not brought in. */
function Losses({ info: { discarded, turnedAway } }: { info: WorldInfo }) {
  if (discarded + turnedAway === 0n) return null;
  return (
    <>
      <p class="hint">Turned away for lack of room: {turnedAway.toLocaleString("en")}</p>
      <p class="hint">Trajectories discarded: {discarded.toLocaleString("en")}</p>
    </>
  );
}

interface ListProps {
  scene: Scene;
  counts?: ArrayLike<number>;
  children?: ComponentChildren;
}

export function PopulationList({ scene, counts, children }: ListProps) {
  return (
    <Section title="Populations">
      <ul class="legend">
        {scene.populations.map(({ name, avatars }, index) => (
          <li key={index} title={name} class={counts?.[index] === 0 ? "absent" : undefined}>
            <span class="swatch" style={{ color: `var(${populationVariable(scene, index)})` }} />
            <span class="name">{avatars ? "visitors" : name}</span>
            {counts && <span class="count">{counts[index].toLocaleString("en")}</span>}
          </li>
        ))}
      </ul>
      {children}
    </Section>
  );
}
