// What an agent is doing, knows and says, in words.
import type { ComponentChildren } from "preact";
import { type AgentReport, DoorState, type Scene, Task } from "throng";
import { SignalSwatch } from "../../stage/ui/signal_key.js";
import { kindOf } from "../../state/vehicle_words.js";
import { formatClock, formatFigure } from "../format.js";

export interface ReportProps {
  scene: Scene;
  report: AgentReport;
  nameOf(agent: number): string;
  pick(agent: number): void;
}

const STANDING_MPS = 0.1;

const TASKS: Record<Task, string> = {
  [Task.UNSPECIFIED]: "Steered by a visitor",
  [Task.IDLE]: "Has nowhere to go",
  [Task.REACTING]: "Has yet to set off",
  [Task.TRAVELLING]: "On the way",
  [Task.WAITING]: "Waiting",
  [Task.QUEUING]: "Queuing",
  [Task.SEARCHING]: "Looking for the way",
  [Task.FOLLOWING]: "Following somebody",
  [Task.SCRIPTED]: "Walking a set course",
  [Task.STUCK]: "Stuck",
};

/** For each state of a conversation, the words that go before the partner's name. */
const TALK: Partial<Record<string, string>> = {
  WANTS_TO_COMMUNICATE: "Looks about for",
  FOUND_COMM_TARGET: "Has spotted",
  IN_HEARING_RANGE_OF_TARGET: "Speaks to",
  IN_SIGHT_OF_TARGET: "Waves at",
  NOT_IN_SIGHT_OR_HEARING_RANGE: "Hurries after",
  MOVING_CLOSER: "Goes over to",
  WAITING_FOR_TRANSMISSION: "Waits to speak to",
  WAITING_FOR_TRANSMISSION_MOVING_CLOSER: "Goes over to wait for",
  ATTENTION_CAUGHT: "Attends to",
  RECEIVED_A_MESSAGE: "Listens to",
  DIRECTION_REQUESTED: "Has asked the way of",
  IN_CHAT: "Chats with",
};

export function Report(props: ReportProps) {
  const { scene, report } = props;
  const { task, speedMps, preferredSpeedMps, place } = report;
  const vehicle = scene.populations[report.population]?.vehicle;
  const state = vehicle ? (speedMps > STANDING_MPS ? "Driving" : "Standing") : TASKS[task];
  return (
    <dl class="facts">
      {vehicle && (
        <Fact name="Vehicle">
          A {kindOf(vehicle)}
          <Aside>
            · {vehicle.lengthM} × {vehicle.widthM} m
          </Aside>
        </Fact>
      )}
      <Fact name="State">
        <span class={task === Task.STUCK ? "outcome" : undefined}>{state}</span>
      </Fact>
      <Fact name="Speed">
        {speedMps.toFixed(2)} m/s
        {preferredSpeedMps > 0 && <Aside>· prefers {preferredSpeedMps.toFixed(2)}</Aside>}
      </Fact>
      <Fact name="Place">
        x {place?.atM?.x.toFixed(1)} m, y {place?.atM?.y.toFixed(1)} m
        {scene.levels.length > 1 && <Aside>on {place?.surface}</Aside>}
      </Fact>
      {!vehicle && <Mind {...props} />}
    </dl>
  );
}

function Mind(props: ReportProps) {
  const { report } = props;
  const { goal, companions } = report;
  return (
    <>
      {report.signal.length > 0 && <Signal {...props} />}
      <Fact name="Goal">{goal ? <bdi>{goal}</bdi> : <Aside>None</Aside>}</Fact>
      {report.stops.length > 1 && <Journey {...props} />}
      {report.route.length > 0 && <Route {...props} />}
      {companions.length > 0 && (
        <Fact name="Group">
          {companions.map((agent) => (
            <Somebody key={agent} {...props} agent={agent} />
          ))}
        </Fact>
      )}
      <Knowledge {...props} />
      <Conversation {...props} />
    </>
  );
}

function Signal({ report: { signal } }: ReportProps) {
  return (
    <Fact name="Signal">
      <span class="signal">
        <SignalSwatch signal={signal} />
        {signal.map((value) => value.toFixed(2).replace("-", "−")).join(", ")}
      </span>
    </Fact>
  );
}

function Journey({ report: { stops, stop } }: ReportProps) {
  return (
    <Fact name="Journey">
      <ol class="stops">
        {stops.map((name, index) => (
          <li key={index} aria-current={index === stop ? "step" : undefined}>
            <bdi>{name}</bdi>
          </li>
        ))}
      </ol>
    </Fact>
  );
}

function Route({ scene, report: { route, routeM, preferredSpeedMps } }: ReportProps) {
  const flights = new Set(scene.flights.map(({ name }) => name));
  const taken = new Set(route.map(({ surface }) => surface).filter((name) => flights.has(name)));
  return (
    <Fact name="Route">
      {formatFigure(routeM)} m
      {preferredSpeedMps > 0 && (
        <Aside>· {formatClock(routeM / preferredSpeedMps)} at its pace</Aside>
      )}
      {taken.size > 0 && <p>By {[...taken].join(", then ")}</p>}
    </Fact>
  );
}

function Knowledge(props: ReportProps) {
  const { knowledge } = props.report;
  if (!knowledge) return null;
  const { knowsBuilding, seenShare, areas, signs, leader, wrongDoors, lockedDoor } = knowledge;
  return (
    <Fact name="Knowledge">
      <p>
        {knowsBuilding
          ? "Knows the building"
          : `A stranger, who has seen ${Math.round(100 * seenShare)}% of the building`}
      </p>
      {areas.length > 0 && <p>Knows the way to {areas.join(", ")}</p>}
      {signs.length > 0 && <p>Has read {signs.join(", ")}</p>}
      {leader > 0 && (
        <p>
          Follows <Somebody {...props} agent={leader} />
        </p>
      )}
      {lockedDoor && <p>Knows that {lockedDoor} is locked</p>}
      {wrongDoors.map(({ door, state }) => (
        <p key={door} class="outcome">
          Wrongly thinks that {door} is {describeBelief(state)}
        </p>
      ))}
    </Fact>
  );
}

function describeBelief(state: DoorState): string {
  if (state === DoorState.OPEN || state === DoorState.SHUT) return "open";
  return state === DoorState.CLOSED ? "locked" : "one-way";
}

function Conversation(props: ReportProps) {
  const { conversation } = props.report;
  return (
    <Fact name="Talk">
      {conversation ? (
        <span title={conversation.state}>
          {TALK[conversation.state] ?? "Talks with"}{" "}
          {conversation.partner ? (
            <Somebody {...props} agent={conversation.partner} />
          ) : (
            "all in earshot"
          )}
        </span>
      ) : (
        <Aside>Not talking</Aside>
      )}
    </Fact>
  );
}

function Fact({ name, children }: { name: string; children: ComponentChildren }) {
  return (
    <div>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </div>
  );
}

function Aside({ children }: { children: ComponentChildren }) {
  return <span class="aside"> {children}</span>;
}

function Somebody({ agent, nameOf, pick }: ReportProps & { agent: number }) {
  return (
    <button type="button" class="link" onClick={() => pick(agent)}>
      <bdi>{nameOf(agent)}</bdi>
    </button>
  );
}
