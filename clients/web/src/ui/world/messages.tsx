// The feed of who said what to whom.
import { useState } from "preact/hooks";
import { isMine, type Topic } from "../../state/hearsay.js";
import type { Visit } from "../../state/visit.js";
import type { Line } from "../../state/wording.js";
import { formatClock } from "../format.js";
import { Section, Segments, useStore } from "../kit/index.js";
import { MessageLine } from "../talk/message_line.js";

const SHOWN = 40;
const SCOPES = [
  [false, "Around me"],
  [true, "Everywhere"],
] as const;

export const TOPIC_NAMES: Record<Topic, string> = {
  all: "Every kind",
  directions: "Asking and telling the way",
  chat: "Chat",
  people: "By visitors and instructors",
  mine: "To and from me",
};

export function Messages({ visit }: { visit: Visit }) {
  const [topic, setTopic] = useState<Topic>("all");
  const [onlyPicked, setOnlyPicked] = useState(false);
  // The list holds still under the pointer, or nobody could read it or click on a line.
  const [held, hold] = useState<Line[]>();
  const { watch, hearsay, sight } = visit;
  useStore(visit);
  useStore(sight);
  if (!watch || !hearsay) return null;
  const person = onlyPicked ? sight.person : 0;
  const concerns = ({ message: { source, destination, witnesses } }: Line) =>
    [0, source, destination].includes(person) &&
    (visit.observing || witnesses.length > 0 || source === 0);
  const lines = held ?? hearsay.lines[topic].filter(concerns).slice(-SHOWN).reverse();
  return (
    <Section title="Messages" tools={<Scope visit={visit} />}>
      <div class="message-filter">
        <select
          aria-label="Kind of message"
          onChange={({ currentTarget }) => setTopic(currentTarget.value as Topic)}
        >
          {Object.entries(TOPIC_NAMES).map(([value, name]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </select>
        {sight.person > 0 && (
          <button
            type="button"
            aria-pressed={onlyPicked}
            onClick={() => setOnlyPicked(!onlyPicked)}
          >
            <span class="name">Only {hearsay.nameOf(sight.person)}</span>
          </button>
        )}
      </div>
      <ul
        class="messages"
        onPointerMove={({ pointerType }) =>
          pointerType === "mouse" && lines.length > 0 && hold(lines)
        }
        onPointerLeave={() => hold(undefined)}
      >
        {lines.length === 0 && <li class="row hint">{describeSilence(visit, person)}</li>}
        {lines.map((line) => (
          <li key={line.number} class={isMine(line.message) ? "mine" : undefined}>
            <button type="button" class="row" onClick={() => visit.pointAt(line)}>
              <time>{formatClock(line.tick / watch.scene.tickRateHz)}</time>
              <MessageLine scene={watch.scene} hearsay={hearsay} line={line} />
            </button>
          </li>
        ))}
      </ul>
    </Section>
  );
}

function Scope({ visit }: { visit: Visit }) {
  if (!visit.avatar || !visit.mayObserve) return null;
  return (
    <Segments
      label="Whose messages"
      options={SCOPES}
      value={visit.observing}
      onChange={(all) => visit.observe(all)}
    />
  );
}

function describeSilence({ observing, avatar }: Visit, person: number): string {
  if (person) return "What this person says and is told shows up here.";
  if (observing) return "Who says what to whom shows up here.";
  return avatar ? "What you hear and see shows up here." : "Join, to hear what is said around you.";
}
