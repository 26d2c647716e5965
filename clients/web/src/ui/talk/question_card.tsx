// Somebody asks the user the way.
import { useState } from "preact/hooks";
import { MessageType, type Scene } from "throng";
import type { Visit } from "../../state/visit.js";
import type { Voice } from "../../state/voice.js";
import { describeGoal, type Line } from "../../state/wording.js";
import { IconButton } from "../kit/index.js";
import { MessageGlyph } from "./message_line.js";
import { parseWay, WayOptions } from "./speech_form.js";

export function QuestionCard({
  visit,
  voice,
  question,
}: {
  visit: Visit;
  voice: Voice;
  question: Line;
}) {
  const [way, setWay] = useState("");
  const { scene } = voice.avatar;
  const { source, content, replyByTick } = question.message;
  const area = scene.areas.find(({ name }) => name && name === content?.area);
  const leftTicks = Math.max(Number(replyByTick) - visit.tick, 0);
  const submit = (event: Event) => {
    event.preventDefault();
    void voice.say(source, way ? parseWay(way) : { area: area?.name });
  };
  return (
    <section class="talk-card asked card" aria-label="Question">
      <header>
        <MessageGlyph type={MessageType.DIRECTION_REQ} />
        <h2 role="alert">
          <bdi>{visit.hearsay?.nameOf(source)}</bdi> asks you the way {describeGoal(area?.name)}
          {area && scene.levels.length > 1 && ` (level ${scene.levels[area.level].name})`}
        </h2>
        <span class="hint" role="timer">
          {Math.ceil(leftTicks / scene.tickRateHz)} s
        </span>
        <IconButton icon="close" label="Ignore" onClick={() => voice.ignore()} />
      </header>
      <progress
        aria-label="Time left"
        max={Number(replyByTick) - question.tick}
        value={leftTicks}
      />
      <p>
        {content?.text && (
          <>
            <q>
              <bdi>{content.text}</bdi>
            </q>{" "}
          </>
        )}
        {content?.lockedDoor && `They found door ${content.lockedDoor} locked. `}
        {voice.attempt?.to === source ? "Answering…" : <PointingHint scene={scene} />}
      </p>
      <form onSubmit={submit}>
        <select
          aria-label="Your answer"
          value={way}
          onChange={(event) => setWay(event.currentTarget.value)}
        >
          <option value="">{area ? `The whole way to ${area.name}` : "Or name a place…"}</option>
          <WayOptions scene={scene} />
        </select>
        <button type="submit" class="primary" disabled={!way && !area} title="Tell them (Y)">
          Tell them
        </button>
        <button type="button" title="I don’t know (N)" onClick={() => voice.refuse(source)}>
          I don’t know
        </button>
      </form>
    </section>
  );
}

export function PointingHint({ scene }: { scene: Scene }) {
  const things = [
    "the floor",
    scene.doors.length > 0 && "a door",
    scene.flights.length > 0 && "a flight",
  ];
  return (
    <>
      <b>Point the way:</b> <span class="mouse-only">click</span>
      <span class="touch-only">tap</span> on{" "}
      {new Intl.ListFormat("en-GB", { type: "disjunction" }).format(
        things.filter((it) => it !== false),
      )}
      .
    </>
  );
}
