"""A scene's streets. They lie on its first level."""

from bisect import bisect_right
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from throng._names import word_of
from throng.v1 import streets_pb2

_ENUMS = streets_pb2.DESCRIPTOR.enum_types_by_name


@dataclass(frozen=True)
class Vehicle:
    """The rectangle about an agent's position, along its facing."""

    kind: str  # "bicycle", "tricycle", "car" or "bus"
    length_m: float
    width_m: float


@dataclass(frozen=True)
class Light:
    """A traffic light's cycle."""

    aspects: tuple[str, ...]  # "red", "amber", "green", or "yield" for a green that gives way
    until_s: tuple[float, ...]  # from the start of the cycle, which ends with the last

    def at(self, time_s: float) -> str:
        """What it shows at a time of its world."""
        return self.aspects[bisect_right(self.until_s, time_s % self.until_s[-1])]


@dataclass(frozen=True, eq=False)
class Lane:
    """One lane of a road, in one direction."""

    road: str
    number: int  # from 1 at the kerb
    width_m: float
    speed_limit_mps: float
    kinds: tuple[str, ...]
    line: NDArray[np.float64] = field(repr=False)  # N by 2, in the direction of travel


@dataclass(frozen=True, eq=False)
class Connection:
    """A way through a junction."""

    junction: str
    from_lane: int  # an index into `lanes`
    to_lane: int
    light: Light | None
    line: NDArray[np.float64] = field(repr=False)


@dataclass(frozen=True, eq=False)
class Crossing:
    """Where people cross a road."""

    name: str
    width_m: float
    light: Light | None
    line: NDArray[np.float64] = field(repr=False)  # from kerb to kerb


@dataclass(frozen=True, eq=False)
class Streets:
    """A scene's roads, which lie on its first level."""

    lanes: list[Lane]
    connections: list[Connection]
    crossings: list[Crossing]
    keeps_left: bool
    carriageway: list[NDArray[np.float64]] = field(repr=False)  # rings, as of a level


def vehicle_from(it: streets_pb2.Vehicle) -> Vehicle:
    return Vehicle(word_of(_ENUMS["VehicleKind"], it.kind), it.length_m, it.width_m)


def streets_from(streets: streets_pb2.Streets, carriageway: list[NDArray[np.float64]]) -> Streets:
    return Streets(
        [Lane(it.road, it.number, it.width_m, it.speed_limit_mps,
              tuple(word_of(_ENUMS["VehicleKind"], kind) for kind in it.kinds), _line_from(it))
         for it in streets.lanes],
        [Connection(it.junction, it.from_lane, it.to_lane, _light_from(it.light), _line_from(it))
         for it in streets.connections],
        [Crossing(it.name, it.width_m, _light_from(it.light), _line_from(it))
         for it in streets.crossings],
        streets.keeps_left, carriageway)


def _light_from(it: streets_pb2.Light) -> Light | None:
    aspects = tuple(word_of(_ENUMS["Aspect"], aspect) for aspect in it.aspects)
    return Light(aspects, tuple(it.until_s)) if aspects else None


def _line_from(it: streets_pb2.Lane | streets_pb2.Connection | streets_pb2.Crossing,
               ) -> NDArray[np.float64]:
    return np.array(it.xy_m, dtype=np.float64).reshape(-1, 2)
