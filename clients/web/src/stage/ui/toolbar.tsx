import type { ColorBy, Sight, Switch } from "../../state/sight.js";
import { Field, IconButton, Popover, Segments, Select, Toggle } from "../../ui/kit/index.js";
import type { Stage } from "../stage.js";
import { useGlimpse } from "./use_glimpse.js";

const DIMENSIONS = [
  [2, "2D"],
  [3, "3D"],
] as const;

const COLORINGS: [ColorBy, string][] = [
  ["population", "Population"],
  ["speed", "Speed"],
  ["density", "Density"],
  ["state", "State"],
];

export function Toolbar({ stage }: { stage: Stage }) {
  const { sight } = stage;
  const joined = useGlimpse(stage, () => Boolean(stage.show.player));
  const follower = (whom: "me" | "person", label: string) => (
    <IconButton
      icon={whom === "me" ? "follow" : "person"}
      label={label}
      pressed={sight.followed === whom}
      onClick={() => sight.follow(sight.followed === "person" && whom !== "me" ? "nobody" : whom)}
    />
  );
  return (
    <div class="view-tools">
      <div class="card">
        <Segments
          label="View"
          options={DIMENSIONS}
          value={sight.look.dimensions}
          onChange={(dimensions) => sight.setLook({ dimensions })}
        />
        <Popover icon="layers" label="Colours and layers">
          <Layers sight={sight} />
        </Popover>
      </div>
      <div class="camera-buttons card">
        <IconButton icon="plus" label="Zoom in" shortcut="+" onClick={() => stage.zoom(1)} />
        <IconButton icon="minus" label="Zoom out" shortcut="−" onClick={() => stage.zoom(-1)} />
        <IconButton icon="fit" label="Fit the plan" shortcut="F" onClick={() => stage.fit()} />
        {joined && follower("me", "Follow me")}
        {sight.person > 0 && follower("person", "Keep them in view")}
        {(joined || sight.person > 0) && (
          <IconButton
            icon="eye"
            label={sight.person ? "See what they see" : "See what I see"}
            pressed={sight.eyes}
            onClick={() => sight.setEyes(!sight.eyes, sight.person ? "person" : "me")}
          />
        )}
      </div>
    </div>
  );
}

function Layers({ sight }: { sight: Sight }) {
  const { look } = sight;
  const toggle = (layer: Switch, label: string) => (
    <Toggle label={label} checked={look[layer]} onChange={(on) => sight.setLook({ [layer]: on })} />
  );
  return (
    <>
      <Field label="Colour by">
        <Select
          label="Colour by"
          options={
            sight.signalChannels > 0 ? [...COLORINGS, ["signal", "Signal"] as const] : COLORINGS
          }
          value={look.colorBy}
          onChange={(colorBy) => sight.setLook({ colorBy })}
        />
      </Field>
      <div>
        {toggle("trails", "Trails")}
        {toggle("densityMap", "Density map")}
        {toggle("labels", "Names of places")}
        {toggle("talk", "Talk")}
        {look.dimensions === 3 && toggle("fullWalls", "Walls at full height")}
        {look.dimensions === 3 && sight.levels.length > 1 && toggle("apart", "Levels apart")}
      </div>
    </>
  );
}
