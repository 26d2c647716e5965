// The region that a model learns: typed, or drawn on the picture of its recording.
import { useState } from "preact/hooks";
import { Board } from "../measure/board.js";
import { blankSetup, formatPoints, mapOf, parsePoints, type Setup } from "../measure/setup.js";
import type { Lobby } from "../state/lobby.js";
import { Failure, Field, Loading, useAnswer } from "../ui/kit/index.js";

export const REGION = "region"; // the setting's name

export function RegionField({ lobby, dataset }: { lobby: Lobby; dataset?: string }) {
  const [text, setText] = useState("");
  return (
    <>
      <Field
        label="Region"
        hint="It learns the tracks that both enter and leave it. Draw it, or type its corners or WKT. Without one, a box is proposed."
      >
        <input
          name={`set.${REGION}`}
          autocomplete="off"
          value={text}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
        />
      </Field>
      {dataset && <Picture key={dataset} {...{ lobby, dataset, text }} onDrawn={setText} />}
    </>
  );
}

interface PictureProps {
  lobby: Lobby;
  dataset: string;
  text: string;
  onDrawn(text: string): void;
}

function Picture({ lobby, dataset, text, onDrawn }: PictureProps) {
  const [map, setMap] = useState("trajectories");
  const points = parsePoints("area", text);
  const setup: Setup = {
    ...blankSetup(`dataset:${dataset}`),
    map,
    marks: points ? [{ kind: "area", name: REGION, points }] : [],
  };
  const change = (changes: Partial<Setup>) => {
    if (changes.map) setMap(changes.map);
    // A new area takes the place of the old one.
    if (changes.marks) onDrawn(formatPoints(changes.marks.at(-1)?.points ?? []));
  };
  const { value, error } = useAnswer(map, lobby.connected, () =>
    lobby.client.gauge.measure([setup.source], { measures: [mapOf(setup)] }),
  );
  return (
    <div class="region-picture">
      {value ? (
        <Board forArea {...{ setup, change }} picture={value} />
      ) : error ? (
        <Failure title="Its tracks cannot be shown" error={error} />
      ) : (
        <Loading title="Drawing its tracks…" />
      )}
    </div>
  );
}
