"""All that stays the same while a world runs."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from throng._drill import Drill, Rules, drill_from, rules_from
from throng._errors import Error
from throng._names import word_of
from throng._streets import Streets, Vehicle, streets_from, vehicle_from
from throng.v1 import world_pb2

_ENUMS = world_pb2.DESCRIPTOR.enum_types_by_name

Point = tuple[float, float]

# Each ring is N by 2, without its first point repeated. An outline runs anticlockwise and is
# followed by its holes, which run clockwise.
Rings = list[NDArray[np.float64]]


class Place(NamedTuple):
    """A point, and what it is on."""

    at: Point
    surface: str  # a level or a flight


@dataclass(frozen=True, eq=False)
class Level:
    """A floor. Its shapes are lists of N by 2 rings: each outline, anticlockwise, then its holes.
    """

    name: str
    elevation_m: float
    walkable: Rings = field(repr=False)  # with flights cut out, but for their first half metre
    wall_height_m: float
    ground: Rings = field(repr=False)  # the same with the obstacles left in


@dataclass(frozen=True, eq=False)
class Obstacle:
    """Something that is cut out of a level's walkable shape."""

    name: str | None
    level: int
    height_m: float  # only for the eye
    shape: Rings = field(repr=False)


@dataclass(frozen=True)
class Scenery:
    """A glTF model. It is scaled, then turned, and then its origin is put at `at`."""

    name: str
    hash: str  # for `Library.get_asset`
    level: int
    at: Point
    elevation_m: float  # above the level's floor
    turn_rad: float
    scale: float
    hides: str | None  # "level" or "building"


@dataclass(frozen=True)
class Flight:
    """A way between two levels. Its speeds are those of an ordinary walker."""

    name: str
    kind: str  # "stairs", "ramp" or "escalator"
    from_level: int  # as everywhere in a scene, an index into its `levels`
    to_level: int
    start: Point  # the ends of its middle line
    end: Point
    width_m: float
    forward_mps: float
    backward_mps: float


@dataclass(frozen=True)
class Door:
    """A line that can be shut. `State.doors` has how each stands."""

    name: str
    level: int
    start: Point  # forward is from the left of this line to its right
    end: Point
    state: str  # at tick 0


@dataclass(frozen=True, eq=False)
class Area:
    """A place that journeys and orders lead to."""

    name: str | None
    level: int
    shape: Rings = field(repr=False)


@dataclass(frozen=True, eq=False)
class Queue:
    """A line along which agents wait."""

    name: str
    level: int
    spacing_m: float
    line: NDArray[np.float64] = field(repr=False)  # N by 2, from the head


@dataclass(frozen=True)
class Playback:
    """How a population's agents go with the tracks of the recording that it plays."""

    tracks: tuple[str, ...]  # their ids in the recording, in the order in which they enter
    first_id: int
    first_repeat_id: int
    repeat_step: int

    def track_of(self, agent: int) -> str:
        """The id that one of the population's agents had in the recording."""
        if self.repeat_step and agent >= self.first_repeat_id:
            return self.tracks[(agent - self.first_repeat_id) % self.repeat_step]
        return self.tracks[agent - self.first_id]


@dataclass(frozen=True)
class Population:
    """Agents that are made and behave alike, or the avatars."""

    name: str
    model: str | None
    avatars: bool
    has_source: bool
    has_script: bool
    awaits_start: bool
    heeds_alarm: bool
    playback: Playback | None = None  # of one that plays a recording
    signal_channels: int = 0  # how many numbers each of its agents broadcasts
    vehicle: Vehicle | None = None


@dataclass(frozen=True)
class Sign:
    """It tells the way to strangers who see it."""

    name: str
    level: int
    at: Point
    facing: Point | None  # a unit vector towards those who can read it; None for all round
    area: str | None  # that its readers seek; None for the end of their journey
    door: str | None  # it names one of these three
    flight: str | None
    near_target: Place | None


@dataclass(frozen=True)
class Talk:
    """How far and how fast messages get across."""

    hearing_m: float
    sight_m: float
    field_rad: float  # the whole angle of sight
    utterance_s: float
    patience_s: float  # how long a message may take to get across
    person_wait_s: float  # how long an agent waits for an avatar's reply


@dataclass(frozen=True, eq=False)
class Scene:
    """All that stays the same while a world runs. A `level` in it is an index into `levels`."""

    name: str
    tick_rate_hz: float
    duration_s: float | None
    levels: list[Level]
    flights: list[Flight]
    doors: list[Door]
    areas: list[Area]
    queues: list[Queue]
    populations: list[Population]
    journeys: list[str]  # the names that orders can use
    cues: list[str]
    signs: list[Sign]
    talk: Talk
    avatar_radius_m: float
    avatar_max_speed_mps: float
    avatar_level: int
    obstacles: list[Obstacle]
    scenery: list[Scenery]
    drill: Drill | None
    rules: Rules  # of an avatar without a team
    reach_m: float  # to a door or a call point
    teleport_range_m: float
    streets: Streets | None = None

    @property
    def surfaces(self) -> list[str]:
        """The names of the levels, and then those of the flights."""
        return [level.name for level in self.levels] + [flight.name for flight in self.flights]


def point_from(vector: world_pb2.Vector) -> Point:
    return (vector.x, vector.y)


def vector(what: str, x: float, y: float) -> world_pb2.Vector:
    if not (math.isfinite(x) and math.isfinite(y)):
        raise Error(f"the {what} is ({x}, {y}); need finite numbers", "invalid")
    return world_pb2.Vector(x=float(x), y=float(y))


def place_from(place: world_pb2.Place) -> Place | None:
    return Place(point_from(place.at_m), place.surface) if place.HasField("at_m") else None


def door_state_from(state: int) -> str:
    return word_of(_ENUMS["DoorState"], state)


def scene_from(scene: world_pb2.Scene) -> Scene:
    return Scene(
        name=scene.name,
        tick_rate_hz=scene.tick_rate_hz,
        duration_s=scene.duration_s or None,
        levels=[_level_from(level) for level in scene.levels],
        flights=[_flight_from(flight) for flight in scene.flights],
        doors=[Door(door.name, door.level, point_from(door.start_m), point_from(door.end_m),
                    door_state_from(door.state)) for door in scene.doors],
        areas=[Area(area.name or None, area.level, _rings_from(area.shape))
               for area in scene.areas],
        queues=[Queue(queue.name, queue.level, queue.spacing_m, _points_from(queue))
                for queue in scene.queues],
        populations=[_population_from(population) for population in scene.populations],
        journeys=[journey.name for journey in scene.journeys],
        cues=[cue.name for cue in scene.cues if cue.name],
        signs=[_sign_from(sign) for sign in scene.signs],
        talk=_talk_from(scene.talk),
        avatar_radius_m=scene.avatar_radius_m,
        avatar_max_speed_mps=scene.avatar_max_speed_mps,
        avatar_level=scene.avatar_level,
        obstacles=[Obstacle(it.name or None, it.level, it.height_m, _rings_from(it.shape))
                   for it in scene.obstacles],
        scenery=[_scenery_from(it) for it in scene.scenery],
        drill=drill_from(scene.drill) if scene.HasField("drill") else None,
        rules=rules_from(scene.rules),
        reach_m=scene.reach_m,
        teleport_range_m=scene.teleport_range_m,
        streets=(streets_from(scene.streets, _rings_from(scene.carriageway))
                 if scene.HasField("streets") else None),
    )


def _level_from(level: world_pb2.Level) -> Level:
    walkable = _rings_from(level.walkable)
    return Level(level.name, level.elevation_m, walkable, level.wall_height_m,
                 _rings_from(level.ground) or walkable)


def _scenery_from(it: world_pb2.Scenery) -> Scenery:
    return Scenery(it.name, it.hash, it.level, point_from(it.at_m), it.elevation_m, it.turn_rad,
                   it.scale, word_of(_ENUMS["Hides"], it.hides) if it.hides else None)


def _flight_from(flight: world_pb2.Flight) -> Flight:
    return Flight(flight.name, word_of(_ENUMS["FlightKind"], flight.kind), flight.from_level,
                  flight.to_level, point_from(flight.start_m), point_from(flight.end_m),
                  flight.width_m, flight.forward_mps, flight.backward_mps)


def _sign_from(sign: world_pb2.Sign) -> Sign:
    says = sign.says
    return Sign(sign.name, sign.level, point_from(sign.at_m),
                point_from(sign.facing) if sign.HasField("facing") else None, says.area or None,
                says.door or None, says.flight or None, place_from(says.near_target))


def _talk_from(it: world_pb2.Talk) -> Talk:
    return Talk(it.hearing_m, it.sight_m, it.field_rad, it.utterance_s, it.patience_s,
                it.person_wait_s)


def _population_from(it: world_pb2.Population) -> Population:
    tape = it.playback
    playback = Playback(tuple(tape.tracks), tape.first_id, tape.first_repeat_id, tape.repeat_step)
    return Population(it.name, it.model or None, it.avatars, it.has_source, it.has_script,
                      it.awaits_start, it.heeds_alarm, playback if tape.tracks else None,
                      it.signal_channels,
                      vehicle_from(it.vehicle) if it.HasField("vehicle") else None)


def _points_from(line: world_pb2.Ring | world_pb2.Queue) -> NDArray[np.float64]:
    return np.array(line.xy_m, np.float64).reshape(-1, 2)


def _rings_from(shape: world_pb2.Shape) -> Rings:
    return [_points_from(ring) for ring in shape.rings]
