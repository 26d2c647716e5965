"""A drill: its fixed parts, and how it stands."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from throng.v1 import drill_pb2, frame_pb2, order_pb2, request_pb2, world_pb2
from throng.v1.drive_pb2 import BatchWorld

Point = tuple[float, float]

_SHADES = 16


@dataclass(frozen=True)
class Rules:
    """How a participant may move, and whether it has a map."""

    stick: bool
    teleport: bool
    walking: bool
    map: bool


@dataclass(frozen=True)
class Team:
    """Participants who share a briefing, a start and rules. A `size` of None is no limit."""

    name: str
    briefing: str
    size: int | None
    rules: Rules


@dataclass(frozen=True)
class CallPoint:
    """Where an avatar can raise the alarm."""

    name: str
    level: int
    at: Point


@dataclass(frozen=True, eq=False)
class Drill:
    """The parts of a scene that are for people who take part."""

    briefing: str
    teams: list[Team]
    rooms: list[str]  # areas, as is the next
    assembly: str | None
    call_points: list[CallPoint]


@dataclass(frozen=True)
class Fire:
    """One that burns. `World.put_out` takes its number."""

    number: int
    surface: str
    at: Point
    radius_m: float
    spread_mps: float


@dataclass(frozen=True, eq=False)
class Smoke:
    """A box of square cells on one level or flight."""

    low: Point  # its south-west corner
    cell_m: float
    density: NDArray[np.float64] = field(repr=False)  # from 0 to 1, by row from the south

    def at(self, x: float, y: float) -> float:
        """The density at a place, which is 0 outside the box."""
        row, column = (y - self.low[1]) // self.cell_m, (x - self.low[0]) // self.cell_m
        rows, columns = self.density.shape
        inside = 0 <= row < rows and 0 <= column < columns
        return float(self.density[int(row), int(column)]) if inside else 0.0


@dataclass(frozen=True)
class Member:
    """An avatar's team, whether people stop it, and whether agents are aware of it."""

    team: str | None
    solid: bool
    noticed: bool
    reported: bool


def rules_from(it: world_pb2.Rules) -> Rules:
    return Rules(it.stick, it.teleport, it.walking, it.map)


def drill_from(drill: world_pb2.Drill) -> Drill:
    return Drill(
        drill.briefing,
        [Team(it.name, it.briefing, it.size or None, rules_from(it.rules)) for it in drill.teams],
        list(drill.rooms), drill.assembly or None,
        [CallPoint(it.name, it.level, (it.at_m.x, it.at_m.y)) for it in drill.call_points])


def smoke_from(patch: drill_pb2.SmokePatch) -> Smoke:
    extra, shades = np.divmod(np.array(patch.runs, np.int64), _SHADES)
    density = np.repeat(shades / (_SHADES - 1), extra + 1).reshape(patch.rows, patch.columns)
    return Smoke((patch.low_m.x, patch.low_m.y), patch.cell_m, density)


class Situation:
    """The latest hazards and muster of a series of frames, which have them only as they change."""

    def __init__(self) -> None:
        self.hazards = drill_pb2.Hazards()
        self.muster = drill_pb2.Muster()

    def after(self, frame: frame_pb2.Frame | request_pb2.State | BatchWorld) -> "Situation":
        if not (frame.HasField("hazards") or frame.HasField("muster")):
            return self
        new = Situation()
        new.hazards.CopyFrom(frame.hazards if frame.HasField("hazards") else self.hazards)
        new.muster.CopyFrom(frame.muster if frame.HasField("muster") else self.muster)
        return self if (new.hazards, new.muster) == (self.hazards, self.muster) else new


CALM = Situation()


def situation_of(state: request_pb2.State | BatchWorld) -> Situation:
    """Most worlds have no fire and no avatar, and then a step need not pay for copies."""
    return CALM.after(state) if state.hazards.ByteSize() or state.muster.ByteSize() else CALM


def set_body(message: order_pb2.SetBody | request_pb2.Join, solid: bool | None,
             noticed: bool | None) -> None:
    """None leaves a setting as it is."""
    if solid is not None:
        message.solid = solid
    if noticed is not None:
        message.noticed = noticed
