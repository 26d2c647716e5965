import { Audience, MessageType, type Scene } from "throng";
import { glyphOf } from "../../stage/glyphs.js";
import type { Hearsay } from "../../state/hearsay.js";
import { describeMeaning, describeOutcome, type Line } from "../../state/wording.js";
import { formatClock } from "../format.js";
import { PathIcon } from "../kit/index.js";

export function MessageGlyph({ type }: { type: MessageType }) {
  const { path, tone } = glyphOf(type);
  return (
    <span class={`glyph ${tone}`} title={MessageType[type]}>
      <PathIcon path={path} />
    </span>
  );
}

/** A person's own words, and then what the message means to an agent. */
export function Saying({ scene, line }: { scene: Scene; line: Line }) {
  const text = line.message.content?.text;
  return (
    <>
      {text && (
        <q>
          <bdi>{text}</bdi>
        </q>
      )}{" "}
      {describeMeaning(scene, line)}
    </>
  );
}

export function MessageLine({
  scene,
  hearsay,
  line,
}: {
  scene: Scene;
  hearsay: Pick<Hearsay, "nameOf">;
  line: Line;
}) {
  const { type, source, destination, audience, witnesses, replyByTick } = line.message;
  const isPrompt = audience === Audience.CHOSEN;
  const countdownS = (Number(replyByTick) - line.tick) / scene.tickRateHz;
  const nameOf = (agent: number, you: string) => (
    <bdi>{witnesses.includes(agent) ? you : hearsay.nameOf(agent)}</bdi>
  );
  const outcome = describeOutcome(line.message);
  return (
    <>
      <MessageGlyph type={type} />
      <span class="said">
        <span class="parties">
          {source ? nameOf(source, "You") : isPrompt ? "Prompt" : "Announcement"}
          {audience === Audience.EARSHOT && " to all in earshot"}
          {destination > 0 && <> to {nameOf(destination, "you")}</>}:
        </span>{" "}
        <Saying scene={scene} line={line} />
        {isPrompt && countdownS > 0 && ` Counts down from ${formatClock(countdownS)}.`}
        {outcome && <span class="outcome"> ({outcome})</span>}
      </span>
    </>
  );
}
