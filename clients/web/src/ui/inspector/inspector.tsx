// The person who is picked, in a live world or a recorded run.

import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { ConnectionError, type Crowd, type Scene } from "throng";
import { populationVariable } from "../../stage/palette.js";
import { isNotFound } from "../../state/errors.js";
import type { Sight } from "../../state/sight.js";
import type { Line } from "../../state/wording.js";
import { asSentence, formatClock } from "../format.js";
import { Icon, IconButton, Section, useShortcuts, useStore } from "../kit/index.js";
import { MessageLine } from "../talk/message_line.js";
import { Report } from "./report.js";
import { type Inspect, useReport } from "./use_report.js";

interface Props {
  scene: Scene;
  sight: Sight;
  /** The report is asked for again whenever this changes. */
  moment: unknown;
  inspect: Inspect;
  /** Those whom the keys and the arrows go through. */
  crowd?: Crowd;
  /** Messages, the newest last. The last few that concern the person are shown. */
  lines?: readonly Line[];
  nameOf?(agent: number): string;
  /** More that can be done with the person, while they are there. */
  children?: ComponentChildren;
}

const LINES = 4;
const LAST_ID = 2 ** 32 - 1;

export function Inspector(props: Props) {
  const { sight, crowd } = props;
  useStore(sight);
  const find = (agent: number) => {
    sight.pick(agent);
    sight.follow("person");
  };
  const next = (step: 1 | -1) => crowd?.count && find(neighborOf(crowd, sight.person, step));
  useShortcuts("The selected agent", [
    { keys: ["J"], does: "Select the previous agent", run: () => next(-1) },
    { keys: ["K"], does: "Select the next agent", run: () => next(1) },
    { keys: ["G"], does: "Follow it", run: () => toggleFollowing(sight) },
    { keys: ["V"], does: "Look through its eyes", run: () => sight.setEyes(!sight.eyes) },
  ]);
  const tools = crowd && (
    <div class="steppers">
      <IconButton quiet icon="left" label="Previous agent" shortcut="J" onClick={() => next(-1)} />
      <IconButton quiet icon="right" label="Next agent" shortcut="K" onClick={() => next(1)} />
    </div>
  );
  return (
    <Section title="Inspector" tools={tools}>
      {sight.person ? <Person key={sight.person} {...props} /> : <Finder find={find} />}
    </Section>
  );
}

function toggleFollowing(sight: Sight): void {
  if (sight.person) sight.follow(sight.followed === "person" ? "nobody" : "person");
}

/** The id after or before another, going round at the ends. The other may have left. */
function neighborOf({ id, count }: Crowd, agent: number, step: 1 | -1): number {
  const ids = id.subarray(0, count);
  if (step > 0) return ids.find((other) => other > agent) ?? ids[0];
  return ids.filter((other) => other < agent).at(-1) ?? ids[count - 1];
}

function Finder({ find }: { find(agent: number): void }) {
  const submit = (event: Event & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    find(Number(new FormData(event.currentTarget).get("agent")));
  };
  return (
    <form class="finder" onSubmit={submit}>
      <span class="hint">Pick somebody in view, or by</span>
      <input
        name="agent"
        type="number"
        min={1}
        max={LAST_ID}
        required
        aria-label="Number to inspect"
        placeholder="number"
      />
    </form>
  );
}

function Person(props: Props) {
  const { scene, sight, moment, inspect, lines = [], children } = props;
  const { nameOf = (agent: number) => `Agent ${agent}` } = props;
  const { person } = sight;
  const { report, error } = useReport(person, moment, inspect);
  const heading = useRef<HTMLElement>(null);
  useEffect(() => heading.current?.scrollIntoView({ block: "nearest" }), []);
  useEffect(() => sight.setRoute(report), [report]);
  const own = lines.filter(({ message }) => [message.source, message.destination].includes(person));
  return (
    <div class="inspector">
      <div class="person">
        {report && (
          <span
            class="swatch"
            style={{ color: `var(${populationVariable(scene, report.population)})` }}
          />
        )}
        <b ref={heading} class="name">
          {nameOf(person)}
        </b>
        <span class="hint name">
          {report && groupOf(scene.populations[report.population], person)}
        </span>
        <IconButton
          quiet
          icon="close"
          label="Deselect"
          shortcut="Esc"
          onClick={() => sight.pick(0)}
        />
      </div>
      {!isNotFound(error) && (
        <div class="person-actions">
          <CameraButtons sight={sight} />
          {children}
        </div>
      )}
      {error && <p class="hint">{describeFailure(error)}</p>}
      {!error && !report && <p class="hint">Asking the server…</p>}
      {report && (
        <Report {...{ scene, report, nameOf }} pick={(agent: number) => sight.pick(agent)} />
      )}
      <ul class="transcript">
        {own.slice(-LINES).map((line) => (
          <li key={line.number}>
            <time>{formatClock(line.tick / scene.tickRateHz)}</time>
            <MessageLine scene={scene} hearsay={{ nameOf }} line={line} />
          </li>
        ))}
      </ul>
    </div>
  );
}

function CameraButtons({ sight }: { sight: Sight }) {
  return (
    <>
      <button
        type="button"
        title="Keep it in the middle (G)"
        aria-pressed={sight.followed === "person"}
        onClick={() => toggleFollowing(sight)}
      >
        <Icon name="follow" />
        Follow
      </button>
      <button
        type="button"
        title="Look through its eyes (V)"
        aria-pressed={sight.eyes}
        onClick={() => sight.setEyes(!sight.eyes)}
      >
        <Icon name="eye" />
        Eyes
      </button>
    </>
  );
}

function describeFailure(error: Error): string {
  if (isNotFound(error)) return "Not in the world at this time. Pick somebody else.";
  if (error instanceof ConnectionError) return "Waiting for the connection…";
  return asSentence(error.message);
}

/** A recorded person also goes by the id that the recording has for it. */
function groupOf({ name, playback }: Scene["populations"][number], agent: number): string {
  if (!playback) return name;
  const { tracks, firstId, firstRepeatId, repeatStep } = playback;
  const isRepeat = repeatStep > 0 && agent >= firstRepeatId;
  return `${name}, track ${tracks[isRepeat ? (agent - firstRepeatId) % repeatStep : agent - firstId]}`;
}
