// The card above the dock, which has whatever talk matters most to the user now.
import type { ComponentChildren } from "preact";
import { MessageType } from "throng";
import type { Hearsay } from "../../state/hearsay.js";
import type { Visit } from "../../state/visit.js";
import type { Voice } from "../../state/voice.js";
import { IconButton, useStore } from "../kit/index.js";
import { MessageGlyph, MessageLine } from "./message_line.js";
import { PersonCard } from "./person_card.js";
import { PointingHint, QuestionCard } from "./question_card.js";
import { SpeechForm } from "./speech_form.js";

interface Props {
  visit: Visit;
  voice: Voice;
  hearsay: Hearsay;
}

export function TalkCards({ visit }: { visit: Visit }) {
  const { voice, hearsay, sight, watch } = visit;
  useStore(sight);
  if (!watch || !hearsay || visit.ended) return null;
  const props = voice && { visit, voice, hearsay };
  const question = voice?.question;
  return (
    <>
      {props && !visit.aim && <News {...props} />}
      {voice && question && (
        <QuestionCard key={question} visit={visit} voice={voice} question={question} />
      )}
      {/* A question leaves these in place, or the rest of a typed word would go to the plan. */}
      <div class="talk-slot" hidden={visit.aim && !question}>
        {props && sight.person > 0 && (
          <PersonCard key={sight.person} {...props} person={sight.person} />
        )}
        {props && voice.calling && <CallCard {...props} />}
      </div>
      {visit.aim && !question && (
        <Strip label="Cancel" onClose={() => visit.askToPoint(undefined)}>
          <span class="said">{visit.aim.hint ?? <PointingHint scene={watch.scene} />}</span>
        </Strip>
      )}
    </>
  );
}

function CallCard({ visit, voice }: Props) {
  return (
    <section class="talk-card card" aria-label="Call">
      <header>
        <h2>Call out</h2>
        <span class="hint whereabouts">to all within {voice.hearingM.toLocaleString("en")} m</span>
        <IconButton icon="close" label="Close" onClick={() => voice.setCalling(false)} />
      </header>
      <SpeechForm
        visit={visit}
        scene={voice.avatar.scene}
        label="Your words"
        action="Call"
        agent={voice.avatar.id}
        focused
        send={(directions) => voice.call(directions)}
      />
    </section>
  );
}

/** A wave at the user, or else the way that is drawn on the plan. */
function News({ visit, voice, hearsay }: Props) {
  const { hail, directions, avatar } = voice;
  if (hail) {
    return (
      <Strip>
        <MessageGlyph type={MessageType.WAVE} />
        <span class="said">
          <bdi class="parties">{hearsay.nameOf(hail.message.source)}</bdi> waves at you
        </span>
      </Strip>
    );
  }
  if (!directions || visit.sight.person || voice.calling) return null;
  return (
    <Strip label="Clear the way from the plan" onClose={() => voice.forgetDirections()}>
      <MessageLine scene={avatar.scene} hearsay={hearsay} line={directions} />
    </Strip>
  );
}

function Strip(props: { label?: string; onClose?(): void; children: ComponentChildren }) {
  return (
    <p class="talk-strip card" role="status">
      {props.children}
      {props.label && props.onClose && (
        <IconButton icon="close" label={props.label} onClick={props.onClose} />
      )}
    </p>
  );
}
