// What had happened, and what had been said, by the playhead's time.

import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { EventKind, type WorldEvent } from "throng";
import { describeEvent, toneOf } from "../state/event_words.js";
import { isLaterTurn, lineOf, TOPICS, type Topic } from "../state/hearsay.js";
import { asSentence, formatClock } from "../ui/format.js";
import { Icon, Section, Select, useStore } from "../ui/kit/index.js";
import { MessageLine } from "../ui/talk/message_line.js";
import { TOPIC_NAMES } from "../ui/world/messages.js";
import { EventWindow } from "./event_window.js";
import { totalOf } from "./groups.js";
import type { Review } from "./review.js";
import { MESSAGES_KEPT, type RunShow } from "./run_show.js";

const SHOWN = 60;

/** The focused run's events of those kinds, and only the selected agent's if there is one. */
export function useEvents(review: Review, kinds: EventKind[], limit: number) {
  const { client, show, sight } = review;
  const [feed, setFeed] = useState<EventWindow>();
  useStore(sight);
  useStore(feed);
  useEffect(() => {
    const query = { kinds, agent: sight.person, limit };
    const made = kinds.length > 0 ? new EventWindow(client.runs, show.playback, query) : undefined;
    setFeed(made);
    return () => made?.close();
  }, [show, sight.person, kinds.join()]);
  return { events: kinds.length > 0 ? feed?.past : [], error: feed?.error };
}

export function EventText({ show, event }: { show: RunShow; event: WorldEvent }) {
  const { scene } = show;
  if (event.message) {
    return <MessageLine scene={scene} hearsay={show} line={lineOf(event, event.message)} />;
  }
  return <span class="said">{describeEvent(scene, show, { event, others: 0 })}</span>;
}

export function Events({ review }: { review: Review }) {
  const kinds = review.shownGroups.flatMap((group) => group.kinds);
  const happenings = kinds.filter((kind) => kind !== EventKind.MESSAGE);
  return (
    <Section title="Events" tools={<Whose review={review} />}>
      <List review={review} {...useEvents(review, happenings, SHOWN)}>
        None by this time. Play on, or choose other kinds at the timeline.
      </List>
    </Section>
  );
}

export function Messages({ review }: { review: Review }) {
  const [topic, setTopic] = useState<Topic>("all");
  const { show } = review;
  const { events, error } = useEvents(review, [EventKind.MESSAGE], MESSAGES_KEPT);
  const passes = ({ message }: WorldEvent) => {
    if (!message) return false;
    const byVisitor = show.visitorName(message.source) !== undefined;
    return !isLaterTurn(message, byVisitor) && TOPICS[topic](message, byVisitor);
  };
  const topics = (Object.entries(TOPIC_NAMES) as [Topic, string][]).filter(([it]) => it !== "mine");
  const isSilent = totalOf(show.playback.survey, [EventKind.MESSAGE]) === 0;
  return (
    <Section title="Messages" tools={<Whose review={review} />}>
      <div class="message-filter">
        <Select label="Kind of message" options={topics} value={topic} onChange={setTopic} />
      </div>
      <List {...{ review, error }} events={events?.filter(passes).slice(-SHOWN)}>
        {isSilent
          ? "Nobody says anything in this run."
          : "None lately. Play on, or try another kind."}
      </List>
    </Section>
  );
}

function Whose({ review: { sight, show } }: { review: Review }) {
  if (!sight.person) return null;
  return (
    <button type="button" title="Show everybody’s" onClick={() => sight.pick(0)}>
      <span class="name">{show.nameOf(sight.person)}</span>
      <Icon name="close" />
    </button>
  );
}

interface ListProps {
  review: Review;
  events: WorldEvent[] | undefined;
  error: Error | undefined;
  /** What it says when there are none. */
  children: ComponentChildren;
}

function List({ review, events, error, children }: ListProps) {
  // The list holds still under the pointer, or nobody could read it or click on a line.
  const [held, hold] = useState<WorldEvent[]>();
  const { show, playhead } = review;
  const shown = (playhead.playing && held) || events;
  return (
    <ul
      class="messages"
      onPointerMove={({ pointerType }) => pointerType === "mouse" && hold(shown)}
      onPointerLeave={() => hold(undefined)}
    >
      {error && <li class="row hint">{asSentence(error.message)} Trying again…</li>}
      {!error && !shown?.length && <li class="row hint">{shown ? children : "Fetching…"}</li>}
      {[...(shown ?? [])].reverse().map((event) => (
        <li key={event.number} class={toneOf({ event, others: 0 })}>
          <button type="button" class="row" onClick={() => review.goTo(event)}>
            <time>{formatClock(Number(event.tick) / show.scene.tickRateHz, 1)}</time>
            <EventText {...{ show, event }} />
          </button>
        </li>
      ))}
    </ul>
  );
}
