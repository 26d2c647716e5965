// Who takes part, and how each is doing.
import { Device, type Participant, Role, type Team } from "throng";
import { playHref } from "../../state/address.js";
import type { Director } from "../../state/director.js";
import { Icon, type IconName, Section, useStore } from "../kit/index.js";
import type { WorldProps } from "../world/live_view.js";
import { ParticipantMenu } from "./participant_menu.js";

export interface ParticipantProps extends WorldProps {
  person: Participant;
  name: string;
}

type State = [text: string, tone?: "good" | "bad"];

const DEVICES: Record<Device, [IconName, string]> = {
  [Device.UNSPECIFIED]: ["person", "Other device"],
  [Device.KEYBOARD]: ["keyboard", "Keyboard"],
  [Device.TOUCH]: ["phone", "Touch screen"],
  [Device.HEADSET]: ["headset", "Headset"],
};

const THIN_SMOKE = 0.1;

export function Participants(props: WorldProps) {
  const { lobby, visit, watch } = props;
  const { roster, scene } = watch;
  useStore(visit.sight);
  if (!visit.mayObserve || (!scene.drill && roster.length === 0)) return null;
  const teams = scene.drill?.teams ?? [];
  return (
    <Section title="Participants" tools={<span class="hint">{summarize(props)}</span>}>
      {visit.inLobby && teams.length > 0 && (
        <ul class="teams hint" aria-label="Teams">
          {teams.map((team) => (
            <li key={team.name}>
              <span class="name">{team.name}</span>{" "}
              <b>
                {countOf(roster, team)}
                {team.size > 0 && `/${team.size}`}
              </b>
            </li>
          ))}
        </ul>
      )}
      {roster.length === 0 && (
        <p class="hint">
          {visit.ended ? "Nobody is here." : "Those who join show up here."}{" "}
          {!visit.ended && lobby.may(Role.PARTICIPANT) && (
            <a href={playHref(visit.id)}>Take part yourself</a>
          )}
        </p>
      )}
      <ul class="participants">
        {roster.map((person) => (
          <Row
            key={person.avatar}
            {...props}
            person={person}
            name={visit.hearsay?.nameOf(person.avatar) ?? ""}
          />
        ))}
      </ul>
    </Section>
  );
}

function countOf(roster: readonly Participant[], { name }: Team): number {
  return roster.filter(({ team }) => team === name).length;
}

function summarize({ visit, watch: { roster, muster, scene } }: WorldProps): string {
  if (roster.length === 0) return "";
  if (visit.inLobby)
    return `${roster.filter(({ ready, away }) => ready && !away).length} of ${roster.length} ready`;
  if (!scene.drill?.assembly) return String(roster.length);
  return `${muster.members.filter(({ reported }) => reported).length} of ${roster.length} reported`;
}

function stateOf({ visit, watch, person }: ParticipantProps): State {
  const { crowd, hazards, muster, building, scene } = watch;
  if (person.away) return ["Away", "bad"];
  if (visit.inLobby) return person.ready ? ["Ready", "good"] : ["Not ready"];
  if (muster.members.some(({ avatar, reported }) => reported && avatar === person.avatar))
    return ["Reported", "good"];
  const row = crowd.indexOf(person.avatar);
  if (row < 0) return [""];
  if (hazards.densityAt(crowd.surface[row], crowd.xM[row], crowd.yM[row]) > THIN_SMOKE)
    return ["In smoke", "bad"];
  return [scene.levels.length > 1 ? `On ${building.nameOf(crowd.surface[row])}` : ""];
}

function Row(props: ParticipantProps) {
  const { visit, person, name } = props;
  const { sight, director } = visit;
  const [icon, device] = DEVICES[person.device] ?? DEVICES[Device.UNSPECIFIED];
  const [state, tone] = stateOf(props);
  const isFollowed = sight.person === person.avatar && sight.followed === "person";
  const follow = () => {
    sight.pick(isFollowed ? 0 : person.avatar);
    if (!isFollowed) sight.follow("person");
  };
  const assigns = director && visit.inLobby && person.team !== "";
  return (
    <li aria-label={name}>
      <button type="button" class="row" title="Follow" aria-pressed={isFollowed} onClick={follow}>
        <span class="device" role="img" aria-label={device} title={device}>
          <Icon name={icon} />
        </span>
        <span class="name">{name}</span>
        {!assigns && <span class="team name hint">{person.team}</span>}
        <span class={`state name ${tone ?? ""}`}>{state}</span>
      </button>
      {assigns && <TeamChoice {...props} director={director} />}
      <ParticipantMenu {...props} />
    </li>
  );
}

function TeamChoice(props: ParticipantProps & { director: Director }) {
  const { lobby, watch, person, name, director } = props;
  return (
    <select
      aria-label={`Team of ${name}`}
      value={person.team}
      disabled={!lobby.connected}
      onChange={({ currentTarget }) =>
        director.give({ assign: person.avatar, team: currentTarget.value })
      }
    >
      {watch.scene.drill?.teams.map((team) => (
        <option
          key={team.name}
          value={team.name}
          disabled={
            team.name !== person.team && countOf(watch.roster, team) >= (team.size || Infinity)
          }
        >
          {team.name}
        </option>
      ))}
    </select>
  );
}
