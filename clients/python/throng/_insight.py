"""What frames do not show: the mind of one agent, a world's figures, and what its ticks cost."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from throng._messages import type_from
from throng._scene import Place, door_state_from, point_from
from throng._state import Task
from throng.v1 import insight_pb2, world_pb2


@dataclass(frozen=True, eq=False)
class Knowledge:
    """What an agent knows of the building, rightly or wrongly."""

    knows_building: bool
    areas: list[str]  # that a stranger has learnt the way to
    signs: list[str]  # that it has read
    seen_share: float  # of the building's landmarks
    leader: int | None  # whom it follows
    wrong_doors: dict[str, str]  # the states that it takes them to be in
    locked_door: str | None  # the last that it has found or heard to be locked


@dataclass(frozen=True)
class Conversation:
    """The exchange of messages that an agent is in."""

    state: str  # such as "DIRECTION_REQUESTED"
    partner: int
    type: str  # of the message that it is about


@dataclass(frozen=True, eq=False)
class AgentReport:
    """One agent at one tick: its goal, its route, and what it knows."""

    id: int
    tick: int
    population: int  # index into `Scene.populations`
    place: Place
    speed_mps: float
    preferred_speed_mps: float
    task: Task
    stops: list[str]
    stop: int | None  # index of the one that it is at or bound for
    goal: str | None
    route: list[Place]  # from where it is
    route_m: float
    companions: list[int]
    knowledge: Knowledge | None  # an avatar has none
    conversation: Conversation | None
    signal: tuple[float, ...]  # a number for each of its population's channels


@dataclass(frozen=True, eq=False)
class History:
    """A world's figures for each second, as columns of equal length."""

    ticks: NDArray[np.int64]
    times: NDArray[np.float64]  # seconds
    inside: NDArray[np.int64]  # without the avatars
    entered: NDArray[np.int64]  # so far
    arrived: NDArray[np.int64]  # so far
    mean_speeds: NDArray[np.float64]  # m/s
    tick_times: NDArray[np.float64]  # seconds of the clock; a recorded run has none
    longest_tick_times: NDArray[np.float64]


@dataclass(frozen=True)
class Timing:
    """Where the time of a world's ticks goes. The stages are in the order of a tick."""

    recent_s: float  # of one tick, as a mean over the last few seconds
    budget_s: float | None  # that a tick may take at the world's speed; None in lockstep
    stages_s: dict[str, float]  # the parts of recent_s
    totals_s: dict[str, float]  # over all the ticks
    ticks: int
    late_ticks: int
    lost_s: float  # by which overload has put it behind the clock


def _place_from(place: world_pb2.Place) -> Place:
    return Place(point_from(place.at_m), place.surface)


def _knowledge_from(it: insight_pb2.Knowledge) -> Knowledge:
    doors = {belief.door: door_state_from(belief.state) for belief in it.wrong_doors}
    return Knowledge(it.knows_building, list(it.areas), list(it.signs), it.seen_share,
                     it.leader or None, doors, it.locked_door or None)


def agent_report_from(it: insight_pb2.AgentReport) -> AgentReport:
    talk = it.conversation
    return AgentReport(
        id=it.agent,
        tick=it.tick,
        population=it.population,
        place=_place_from(it.place),
        speed_mps=it.speed_mps,
        preferred_speed_mps=it.preferred_speed_mps,
        task=Task(it.task),
        stops=list(it.stops),
        stop=it.stop if it.stops else None,
        goal=it.goal or None,
        route=[_place_from(place) for place in it.route],
        route_m=it.route_m,
        companions=list(it.companions),
        knowledge=_knowledge_from(it.knowledge) if it.HasField("knowledge") else None,
        conversation=(Conversation(talk.state, talk.partner, type_from(talk.type))
                      if it.HasField("conversation") else None),
        signal=tuple(it.signal),
    )


def history_from(it: insight_pb2.History, tick_rate_hz: float) -> History:
    ticks = np.array(it.tick, np.int64)
    return History(
        ticks=ticks,
        times=ticks / tick_rate_hz,
        inside=np.array(it.inside, np.int64),
        entered=np.array(it.entered, np.int64),
        arrived=np.array(it.arrived, np.int64),
        mean_speeds=np.array(it.mean_speed_mps, np.float64),
        tick_times=np.array(it.tick_s, np.float64),
        longest_tick_times=np.array(it.longest_tick_s, np.float64),
    )


def timing_from(it: insight_pb2.Timing) -> Timing:
    return Timing(
        recent_s=it.recent_s,
        budget_s=it.budget_s or None,
        stages_s={stage.name: stage.recent_s for stage in it.stages},
        totals_s={stage.name: stage.total_s for stage in it.stages},
        ticks=it.ticks,
        late_ticks=it.late_ticks,
        lost_s=it.lost_s,
    )
