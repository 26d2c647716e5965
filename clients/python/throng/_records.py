"""The server's answers as plain, frozen values."""

from dataclasses import dataclass, field
from datetime import datetime

from throng._messages import Message, message_from, type_from
from throng._names import word_of
from throng._scene import Point, Scene, door_state_from, point_from, scene_from
from throng.v1 import library_pb2, review_pb2, world_pb2

_ENUMS = world_pb2.DESCRIPTOR.enum_types_by_name


@dataclass(frozen=True)
class WorldInfo:
    """How a world stood when it was asked."""

    id: int
    name: str
    mode: str  # "realtime" or "lockstep"
    phase: str  # "running", "paused" or "ended"
    tick: int
    tick_rate_hz: float
    seed: int
    run: int | None  # its run in the database, if it is recorded
    agents: int  # without the avatars
    avatars: int
    stuck: int  # now
    stuck_events: int  # so far
    end_reason: str | None
    messages: dict[str, int] = field(hash=False)  # delivered so far, for each type that has any
    speed: float = 1  # of a realtime world, as a multiple of the clock's
    parent_world: int | None = None  # these three are of a fork
    parent_run: int | None = None
    fork_tick: int | None = None
    successor: int | None = None  # the world to which a rewind has taken its people
    shared_run: int | None = None
    discarded: int = 0  # generated trajectories that were of no use
    turned_away: int = 0  # generated people for whom there was no room
    vehicles: int = 0  # among the agents
    actual_speed: float = 1  # at which its clock runs

    @property
    def overloaded(self) -> bool:
        """The server cannot keep up with `speed`, and has slowed the world's clock."""
        return self.actual_speed < self.speed


@dataclass(frozen=True)
class Event:
    """Something that happened in a world. The fields that do not apply to its kind are None."""

    number: int  # from 1 in each world
    tick: int
    kind: str  # such as "arrived", "stuck" or "door"
    agent: int | None
    area: str | None
    place: Point | None  # of the agent or the door
    surface: str | None  # the level or flight that the place is on
    name: str | None  # of the avatar that joined or left, or the door, queue or cue
    door_state: str | None
    alarm: bool | None  # whether it now sounds
    order: int | None  # which of a cue's failed, from 1
    message: Message | None
    other: int | None = None  # whom the avatar touched
    count: int | None = None  # the agents still in a room that was declared clear
    team: str | None = None
    fire: int | None = None  # its number
    burns: bool | None = None  # whether it was lit, and not put out


@dataclass(frozen=True)
class Scenario:
    """A bundled or saved one, without its text."""

    name: str
    description: str
    revision: int | None = None  # these two are of a saved one
    modified: datetime | None = None


@dataclass(frozen=True, eq=False)
class Report:
    """What `Server.check` has found."""

    scene: Scene
    area_m2: float
    agents: int  # at the start
    warnings: list[str]


@dataclass(frozen=True)
class Run:
    """A recorded run in a list. `Server.recording` opens it."""

    run: int
    name: str
    status: str
    ticks: int
    tick_rate_hz: float
    seed: int
    started: datetime
    first_tick: int = 0  # above 0 once a rolling window has let go of the start
    entered: int = 0  # agents, those of the start included
    arrived: int = 0
    replayable: bool = False  # the server has the engine version that recorded it
    parent_run: int | None = None  # these two are of a fork
    fork_tick: int | None = None
    models: tuple[str, ...] = ()  # the trained ones that it used, as KIND:NAME@N
    resumptions: int = 0  # how often it was carried on, after its server had crashed or stopped
    ticks_without_commands: int = 0  # these two are in its gaps
    ticks_without_poses: int = 0


def world_info_from(info: world_pb2.WorldInfo) -> WorldInfo:
    return WorldInfo(
        id=info.id,
        name=info.name,
        mode=word_of(_ENUMS["Mode"], info.mode),
        phase=word_of(_ENUMS["Phase"], info.phase),
        tick=info.tick,
        tick_rate_hz=info.tick_rate_hz,
        seed=info.seed,
        run=info.run or None,
        agents=info.agents,
        avatars=info.avatars,
        vehicles=info.vehicles,
        stuck=info.stuck,
        stuck_events=info.stuck_events,
        end_reason=info.end_reason or None,
        messages={type_from(it.type): it.count for it in info.messages},
        speed=info.speed,
        actual_speed=info.actual_speed or info.speed,
        parent_world=info.parent_world or None,
        parent_run=info.parent_run or None,
        fork_tick=info.fork_tick if info.parent_world or info.parent_run else None,
        successor=info.successor or None,
        shared_run=info.replay.run or None,
        discarded=info.discarded,
        turned_away=info.turned_away,
    )


def event_from(event: world_pb2.Event) -> Event:
    return Event(
        number=event.number,
        tick=event.tick,
        kind=word_of(_ENUMS["EventKind"], event.kind),
        agent=event.agent or None,
        area=event.area or None,
        place=point_from(event.place_m) if event.HasField("place_m") else None,
        surface=event.surface or None,
        name=event.name or None,
        door_state=door_state_from(event.door_state) if event.door_state else None,
        alarm=event.alarm if event.kind == world_pb2.EVENT_KIND_ALARM else None,
        order=event.order or None,
        message=message_from(event) if event.HasField("message") else None,
        other=event.other or None,
        count=event.count if event.kind == world_pb2.EVENT_KIND_CLEARED else None,
        team=event.team or None,
        fire=event.fire or None,
        burns=event.burns if event.fire else None,
    )


def report_from(report: library_pb2.ScenarioReport) -> Report:
    return Report(scene_from(report.scene), report.area_m2, report.agents, list(report.warnings))


def time_from(text: str) -> datetime:
    return datetime.fromisoformat(text.replace("Z", "+00:00"))


def scenario_from(info: library_pb2.ScenarioInfo) -> Scenario:
    return Scenario(info.name, info.description, info.revision or None,
                    time_from(info.modified) if info.modified else None)


def run_from(run: review_pb2.RunInfo) -> Run:
    started = time_from(run.started)
    return Run(run.run, run.name, run.status, run.ticks, run.tick_rate_hz, run.seed, started,
               run.first_tick, run.entered, run.arrived, run.replayable,
               run.parent_run or None, run.fork_tick if run.parent_run else None,
               tuple(run.models.split()), run.resumptions, run.ticks_without_commands,
               run.ticks_without_poses)
