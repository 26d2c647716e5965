// The user's conversation with somebody whom they have picked.
import { useEffect, useRef, useState } from "preact/hooks";
import { populationVariable } from "../../stage/palette.js";
import type { Hearsay } from "../../state/hearsay.js";
import type { Visit } from "../../state/visit.js";
import type { Voice } from "../../state/voice.js";
import { IconButton } from "../kit/index.js";
import { MessageLine } from "./message_line.js";
import { SpeechForm } from "./speech_form.js";

interface Props {
  visit: Visit;
  voice: Voice;
  hearsay: Hearsay;
  person: number;
}

const LINES = 3;

export function PersonCard({ visit, voice, hearsay, person }: Props) {
  const [area, setArea] = useState("");
  const { scene } = voice.avatar;
  const crowd = visit.watch?.crowd;
  const population = crowd?.population[crowd.indexOf(person)];
  const lines = hearsay.lines.mine.filter(({ message }) =>
    [message.source, message.destination].includes(person),
  );
  const askButton = useRef<HTMLButtonElement>(null);
  // A button leaves the keys to the plan, and brings the card within reach of the Tab key.
  useEffect(() => {
    const isTyping = document.activeElement instanceof HTMLInputElement;
    if (!isTyping) askButton.current?.focus({ preventScroll: true });
  }, []);
  const ask = (event: Event) => {
    event.preventDefault();
    void voice.ask(person, area);
  };
  return (
    <section class="talk-card card" aria-label="Conversation">
      <header>
        {population !== undefined && (
          <span class="swatch" style={{ color: `var(${populationVariable(scene, population)})` }} />
        )}
        <h2 class="name">{hearsay.nameOf(person)}</h2>
        <span class="hint name whereabouts">
          {population === undefined ? "gone from view" : describeReach(voice, person)}
          {population !== undefined &&
            !hearsay.isVisitor(person) &&
            ` · ${scene.populations[population].name}`}
        </span>
        <IconButton icon="close" label="Close" onClick={() => visit.sight.pick(0)} />
      </header>
      <ul class="transcript" aria-live="polite">
        {lines.slice(-LINES).map((line) => (
          <li key={line.number}>
            <MessageLine scene={scene} hearsay={hearsay} line={line} />
          </li>
        ))}
        {voice.attempt?.to === person && (
          <li class="hint">
            <span class="spinner" />
            {describeAttempt(voice, person)}
          </li>
        )}
      </ul>
      <form onSubmit={ask}>
        <select
          aria-label="What to ask for"
          onChange={(event) => setArea(event.currentTarget.value)}
        >
          <option value="">The way out</option>
          {scene.areas.map(
            ({ name }) =>
              name && (
                <option key={name} value={name}>
                  The way to {name}
                </option>
              ),
          )}
        </select>
        <button ref={askButton} type="submit" class="primary">
          Ask
        </button>
        <button type="button" onClick={() => voice.wave(person)}>
          Wave
        </button>
      </form>
      <SpeechForm
        visit={visit}
        scene={scene}
        label="Say something"
        action="Say"
        agent={person}
        send={(directions) => voice.say(person, directions)}
      />
    </section>
  );
}

function describeReach(voice: Voice, person: number): string {
  const awayM = voice.distanceM(person);
  if (awayM === Infinity) return "on another level";
  return awayM <= voice.hearingM ? "in earshot" : `${awayM.toFixed(0)} m away`;
}

function describeAttempt(voice: Voice, person: number): string {
  if (voice.attempt?.awaitsAnswer) return "Waiting for the answer…";
  const walks = voice.attempt?.approaches && voice.distanceM(person) > voice.hearingM;
  return walks ? "Getting within earshot…" : "Waiting for their attention…";
}
