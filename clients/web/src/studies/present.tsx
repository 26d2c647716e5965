// A card for each group that is in a world, with a live picture and what can be done about it.
import { useRef } from "preact/hooks";
import { type Scene, Step, type StudyParticipant } from "throng";
import { worldHref } from "../state/address.js";
import { asSentence } from "../ui/format.js";
import { Picture } from "../ui/home/card.js";
import { Badge, Button, usePolled } from "../ui/kit/index.js";
import { type StudyProps, standingOf } from "./words.js";

const PICTURE_MS = 250;
const MOST_PICTURED = 5000; // agents

export function Present(props: StudyProps) {
  const here = props.study.participants.filter(({ step }) => step !== Step.UNSPECIFIED);
  const groups = [...new Set(here.map(({ group }) => group))];
  if (groups.length === 0)
    return <p class="vacant">Nobody is here. Invite participants, or take part yourself.</p>;
  return (
    <ul class="tiles">
      {groups.map((group) => (
        <GroupCard key={group} {...props} members={here.filter((it) => it.group === group)} />
      ))}
    </ul>
  );
}

function GroupCard({
  lobby,
  id,
  study,
  act,
  members,
}: StudyProps & { members: StudyParticipant[] }) {
  const { studies, markers } = lobby.client;
  const [{ code, order, trials, trouble }] = members;
  const world = Math.max(...members.map((it) => it.world));
  const trial = trials[order - 1];
  const runs = trial?.status === "running";
  const missing = (study.info?.groupSize ?? 1) - members.length;
  const hasResult = trials.some(({ status }) => status === "done" || status === "skipped");
  const mark = (event: Event & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    const form = event.currentTarget;
    const label = String(new FormData(form).get("label"));
    act(() => markers.set({ study: id, code }, label).then(() => form.reset()));
  };
  return (
    <li class="tile" aria-label={members.map((it) => it.code).join(", ")}>
      <a href={world ? worldHref(world) : undefined} aria-label="Open their world">
        <LivePicture lobby={lobby} world={world} />
      </a>
      {members.map((member) => (
        <div key={member.code} class="tile-title">
          <h3 class="name">{member.code}</h3>
          <Badge name={standingOf(member)} />
        </div>
      ))}
      <p class="hint name">
        {trial ? `Trial ${order} of ${trials.length} · ${trial.trial}` : "No trial is left"}
        {trial && missing > 0 && ` · ${missing} missing`}
      </p>
      {trouble && <p role="alert">{asSentence(trouble)}</p>}
      <div class="tile-actions">
        <Button
          icon="play"
          title="Begin the next trial, wherever they stand"
          disabled={!trial || runs}
          onClick={() => act(() => studies.begin(id, code))}
        >
          Begin
        </Button>
        <Button
          icon="restart"
          title={runs ? "Stop this trial, and do it again" : "Do the last trial again"}
          disabled={!runs && !hasResult}
          onClick={() => act(() => studies.redo(id, code))}
        >
          Redo
        </Button>
        <Button
          icon="step"
          title="Leave this trial out"
          disabled={!trial}
          onClick={() => act(() => studies.skip(id, code, order))}
        >
          Skip
        </Button>
      </div>
      <form class="tile-actions" onSubmit={mark}>
        <input name="label" type="text" aria-label="Marker" placeholder="Marker" required />
        <Button type="submit" icon="bookmark">
          Set
        </Button>
      </form>
    </li>
  );
}

function LivePicture({ lobby, world }: Pick<StudyProps, "lobby"> & { world: number }) {
  const known = useRef<{ world: number; scene: Scene }>();
  const { value: still } = usePolled(
    lobby,
    async (client) => {
      if (!world) return undefined;
      if (known.current?.world !== world)
        known.current = { world, scene: await lobby.sceneOf(world) };
      const { scene } = known.current;
      const isLarge = (lobby.worlds?.find(({ id }) => id === world)?.agents ?? 0) > MOST_PICTURED;
      return { scene, agents: isLarge ? undefined : (await client.getState(world)).agents };
    },
    [world],
    PICTURE_MS,
  );
  return <Picture still={still} />;
}
