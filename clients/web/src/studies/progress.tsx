// Every participant's trials, in the order in which they have them.
import { useState } from "preact/hooks";
import type { StudyParticipant, TrialProgress } from "throng";
import { reviewHref } from "../state/address.js";
import { Badge, Button, Dialog, LinkButton } from "../ui/kit/index.js";
import { type StudyProps, standingOf } from "./words.js";

const noteOf = ({ status, outcome }: TrialProgress) => (status === "done" ? outcome : status);

export function Progress(props: StudyProps) {
  const { participants, info } = props.study;
  const [chosen, setChosen] = useState<{ number: number; order: number }>();
  const hasGroups = (info?.groupSize ?? 1) > 1;
  return (
    <>
      <table class="run-table">
        <thead>
          <tr>
            <th class="who">Participant</th>
            <th class="status roomy">Now</th>
            <th>Trials and outcomes</th>
          </tr>
        </thead>
        <tbody>
          {participants.map((person) => (
            <tr key={person.number}>
              <td class="who name">
                <span class="number">{person.number}</span> <b>{person.code}</b>
                {hasGroups && ` · group ${person.group}`}
              </td>
              <td class="roomy">
                <Badge name={standingOf(person)} />
              </td>
              <td>
                <div class="trials">
                  {person.trials.map((trial, index) => (
                    <button
                      key={index}
                      type="button"
                      class={`is-${trial.status || "due"}`}
                      onClick={() => setChosen({ number: person.number, order: index + 1 })}
                    >
                      <span class="name">{trial.trial}</span> <b class="name">{noteOf(trial)}</b>
                    </button>
                  ))}
                </div>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {chosen && (
        <TrialDialog
          {...props}
          person={participants[chosen.number - 1]}
          order={chosen.order}
          onClose={() => setChosen(undefined)}
        />
      )}
    </>
  );
}

interface DialogProps extends StudyProps {
  person: StudyParticipant;
  order: number;
  onClose(): void;
}

function TrialDialog({ lobby, id, act, person: { code, trials }, order, onClose }: DialogProps) {
  const { condition, practice, status, outcome, run } = trials[order - 1];
  const direct = (direction: "redo" | "skip") => () => {
    act(() => lobby.client.studies[direction](id, code, order));
    onClose();
  };
  return (
    <Dialog title={`Trial ${order} of ${code}`} onClose={onClose}>
      <p>
        Its condition is <b>{condition}</b>
        {practice && ", for practice"}. It is {status || "yet to come"}
        {outcome && `, with the outcome ${outcome}`}.
      </p>
      <p class="hint">What you do here holds for the whole group. Every attempt is kept.</p>
      <div class="actions">
        {run > 0n && <LinkButton href={reviewHref(run)}>Review run {String(run)}</LinkButton>}
        {["", "running", "interrupted", "redone"].includes(status) && (
          <Button onClick={direct("skip")}>Skip it</Button>
        )}
        {["running", "done", "skipped"].includes(status) && (
          <Button onClick={direct("redo")}>Redo it</Button>
        )}
      </div>
    </Dialog>
  );
}
