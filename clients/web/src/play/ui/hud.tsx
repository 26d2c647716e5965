// What a participant reads and presses while the world runs.
import type { ComponentChildren } from "preact";
import { formatClock } from "../../ui/format.js";
import type { Card } from "../cards.js";
import { DEED_KEYS, KEYS } from "../flat/keys.js";
import type { Play } from "../play.js";

export function Cards({ play }: { play: Play }) {
  return (
    <div class="cards" role="log" aria-label="Messages">
      {play.cards.map((card) => (
        <CardView key={card.id} card={card}>
          {card.kind === "question" && <Answers play={play} />}
        </CardView>
      ))}
    </div>
  );
}

function CardView({ card, children }: { card: Card; children: ComponentChildren }) {
  const { kind, title, text, leftS } = card;
  return (
    <div class={`play-card card is-${kind}`}>
      <p>
        {title && (
          <b>
            <bdi>{title}</bdi>
          </b>
        )}{" "}
        <bdi>{text}</bdi>
      </p>
      {leftS !== undefined && (
        <span role="timer" aria-live="off">
          {formatClock(Math.ceil(leftS))}
        </span>
      )}
      {children}
    </div>
  );
}

function Answers({ play }: { play: Play }) {
  return (
    <div class="answers">
      <span class="hint">
        <span class="mouse-only">Click on the way, or look there.</span>
        <span class="touch-only">Tap the way, or look there.</span>
      </span>
      <Action
        label="That way"
        letter={KEYS.point}
        kind="primary"
        run={() => play.actions.point()}
      />
      <Action label="I don’t know" letter={KEYS.refuse} run={() => play.actions.refuse()} />
    </div>
  );
}

/** The children are a hint. */
export function ActionBar({ play, children }: { play: Play; children: ComponentChildren }) {
  const { actions, rules, avatar, isLive } = play;
  const waitS = avatar?.waitS ?? 0;
  return (
    <fieldset class="play-actions" aria-label="Actions" disabled={!isLive}>
      {children}
      <div class="deeds">
        {actions.deeds.map(({ id, label, refusal, run }, index) => {
          const kind = refusal ? "danger" : index === 0 ? "primary" : undefined;
          return <Action key={id} label={label} letter={DEED_KEYS[id]} kind={kind} run={run} />;
        })}
      </div>
      <div>
        {rules?.teleport && (
          <Action
            label={waitS > 0 ? `Wait ${Math.ceil(waitS)} s` : "Teleport"}
            letter={KEYS.teleport}
            run={() => play.actions.teleport()}
          />
        )}
        <Action label="Wave" letter={KEYS.wave} run={() => play.actions.wave()} />
        {play.actions.offersWarning && (
          <Action label="Get out!" letter={KEYS.tell} run={() => play.actions.tellToLeave()} />
        )}
      </div>
    </fieldset>
  );
}

interface ActionProps {
  label: string;
  letter: string;
  kind?: string;
  run(): void;
}

// A browser makes no click of a second finger's tap, and the first is often on the stick.
function Action({ label, letter, kind, run }: ActionProps) {
  const touch = (event: TouchEvent) => {
    event.preventDefault();
    run();
  };
  return (
    <button
      type="button"
      class={kind}
      aria-label={label}
      aria-keyshortcuts={letter}
      onClick={run}
      onTouchEnd={touch}
    >
      <kbd class="mouse-only" data-key={letter} />
      <span class="name">{label}</span>
    </button>
  );
}
