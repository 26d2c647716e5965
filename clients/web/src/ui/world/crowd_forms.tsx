// Adds people to a world, and takes them out.
import { useState } from "preact/hooks";
import type { Scene } from "throng";
import { type Director, describeWho } from "../../state/director.js";
import { aimToAdd, aimToRemove } from "../../state/pointing.js";
import type { Visit } from "../../state/visit.js";
import { Button, Confirm, Field, Select } from "../kit/index.js";

export interface OrderProps {
  visit: Visit;
  scene: Scene;
  director: Director;
}

const MOST_ADDED = 1000; // by one order

export function populationsOf({ populations }: Scene, withVehicles = false): string[] {
  return populations
    .filter((it) => !it.avatars && !it.playback && (withVehicles || !it.vehicle))
    .map(({ name }) => name);
}

const asOptions = (names: string[]) => names.map((name) => [name, name] as const);

export function AddForm({ visit, scene, director }: OrderProps) {
  const populations = populationsOf(scene);
  const [population, setPopulation] = useState(populations[0]);
  // An area's name, or null for wherever the user points, or undefined for the population's own.
  const [place, setPlace] = useState<string | null | undefined>(null);
  const places = [
    [null, "Where I point"],
    [undefined, "Its own area"],
    ...asOptions(scene.areas.map(({ name }) => name).filter(Boolean)),
  ] as const;
  const submit = (event: Event & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    const count = Number(new FormData(event.currentTarget).get("count"));
    if (place === null) visit.askToPoint(aimToAdd(director, scene, population, count));
    else void director.add(population, count, { in: place });
  };
  if (populations.length === 0) {
    return <p class="hint">New people take after a population. Give the scenario one.</p>;
  }
  return (
    <form class="fields" onSubmit={submit}>
      <Field label="Like">
        <Select
          label="Population to add to"
          options={asOptions(populations)}
          value={population}
          onChange={setPopulation}
        />
      </Field>
      <Field label="How many">
        <input name="count" type="number" min={1} max={MOST_ADDED} defaultValue={10} required />
      </Field>
      <Field label="Place">
        <Select label="Place to add them" options={places} value={place} onChange={setPlace} />
      </Field>
      <div class="actions">
        <Button type="submit" kind="primary">
          {place === null ? "Add by pointing" : "Add"}
        </Button>
      </div>
    </form>
  );
}

export function RemoveForm({ visit, scene, director }: OrderProps) {
  const [who, setWho] = useState<string | null>(null); // null for whomever the user points at
  const [asking, setAsking] = useState(false);
  const options = [
    [null, "Those I point at"],
    ...asOptions(["everybody", ...populationsOf(scene, true)]),
  ] as const;
  const begin = () => (who === null ? visit.askToPoint(aimToRemove(director)) : setAsking(true));
  return (
    <div class="fields">
      <Field label="Take out">
        <Select label="People to remove" options={options} value={who} onChange={setWho} />
      </Field>
      <div class="actions">
        <Button kind="danger" onClick={begin}>
          {who === null ? "Remove by pointing" : "Remove…"}
        </Button>
      </div>
      {asking && who !== null && (
        <Confirm
          title={`Remove ${describeWho(who)}?`}
          action="Remove them"
          onConfirm={() => director.remove(who)}
          onClose={() => setAsking(false)}
        >
          They do not count as having arrived. A world ends once nobody is left to come or go.
        </Confirm>
      )}
    </div>
  );
}
