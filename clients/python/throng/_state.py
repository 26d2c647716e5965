"""A world at one tick, as NumPy columns."""

from collections.abc import Iterable, Iterator
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from throng._drill import CALM, Fire, Member, Situation, Smoke, smoke_from
from throng._received import find_field
from throng._scene import Flight, Scene, door_state_from
from throng.v1 import frame_pb2
from throng.v1.frame_pb2 import Agents


class Activity(IntEnum):
    """What an agent's body is doing."""

    STANDING = frame_pb2.ACTIVITY_STANDING
    WALKING = frame_pb2.ACTIVITY_WALKING
    ARRIVED = frame_pb2.ACTIVITY_ARRIVED  # its journey ended in this tick; it is gone in the next


class Task(IntEnum):
    """What an agent is about."""

    NONE = frame_pb2.TASK_UNSPECIFIED  # of an avatar
    IDLE = frame_pb2.TASK_IDLE
    REACTING = frame_pb2.TASK_REACTING
    TRAVELLING = frame_pb2.TASK_TRAVELLING
    WAITING = frame_pb2.TASK_WAITING
    QUEUING = frame_pb2.TASK_QUEUING
    SEARCHING = frame_pb2.TASK_SEARCHING
    FOLLOWING = frame_pb2.TASK_FOLLOWING
    SCRIPTED = frame_pb2.TASK_SCRIPTED
    STUCK = frame_pb2.TASK_STUCK


class Gesture(IntEnum):
    """What others can see of an agent's part in a conversation."""

    NONE = frame_pb2.GESTURE_UNSPECIFIED
    APPROACHING = frame_pb2.GESTURE_APPROACHING
    WAVING = frame_pb2.GESTURE_WAVING
    SPEAKING = frame_pb2.GESTURE_SPEAKING
    POINTING = frame_pb2.GESTURE_POINTING
    LISTENING = frame_pb2.GESTURE_LISTENING


class State:
    """Each column has a row for every agent and avatar, in the order of `ids`, which rise.

    A column is decoded when it is first read.
    """

    def __init__(self, agents: bytes, tick: int, scene: Scene, *, doors: Iterable[int] = (),
                 alarm: bool = False, hash: str | None = None, ended: bool = False,
                 situation: Situation | None = None) -> None:
        self._situation = situation or CALM
        self._agents = agents
        self._doors = tuple(doors)
        self.scene = scene
        self.alarm = alarm  # whether it sounds
        self.tick = tick
        self.time = tick / scene.tick_rate_hz  # seconds
        self.hash = hash  # as `state_hash` of `throng run`; a frame has none
        self.ended = ended  # always False in a frame: there, the stream ends

    def __len__(self) -> int:
        return len(self._packed(Agents.X_M_FIELD_NUMBER)) // 8

    def __bool__(self) -> bool:
        return True  # even when empty, so that `if state := frames.get(0)` means what it says

    def __repr__(self) -> str:
        return f"State(tick={self.tick}, agents={len(self)}, ended={self.ended})"

    def row(self, agent_id: int) -> int:
        """The agent's index in every column. Raises KeyError if it is not here."""
        row = int(np.searchsorted(self.ids, agent_id))
        if row == len(self) or self.ids[row] != agent_id:
            raise KeyError(f"there is no agent {agent_id} at tick {self.tick}")
        return row

    def on(self, surface: str) -> NDArray[np.bool_]:
        """A mask of those on the level or flight of that name. Raises KeyError if there is none."""
        if surface not in self.scene.surfaces:
            raise KeyError(f"there is no level or flight {surface!r}")
        mask: NDArray[np.bool_] = self.surfaces == self.scene.surfaces.index(surface)
        return mask

    def surface_of(self, agent_id: int) -> str:
        """The name of the level or flight that an agent is on."""
        return self.scene.surfaces[int(self.surfaces[self.row(agent_id)])]

    @cached_property
    def doors(self) -> dict[str, str]:
        """By name: "open", "shut", "closed" (which is locked), "forward" or "backward"."""
        return {door.name: door_state_from(state)
                for door, state in zip(self.scene.doors, self._doors)}

    @cached_property
    def fires(self) -> list[Fire]:
        """Those that burn."""
        return [Fire(it.number, self.scene.surfaces[it.surface], (it.at_m.x, it.at_m.y),
                     it.radius_m, it.spread_mps) for it in self._situation.hazards.fires]

    @cached_property
    def smoke(self) -> dict[str, Smoke]:
        """For each level or flight that has any, by its name."""
        return {self.scene.surfaces[it.surface]: smoke_from(it)
                for it in self._situation.hazards.smoke}

    @cached_property
    def members(self) -> dict[int, Member]:
        """Every avatar, by its id."""
        return {it.avatar: Member(it.team or None, it.solid, it.noticed, it.reported)
                for it in self._situation.muster.members}

    @cached_property
    def cleared(self) -> list[str]:
        """The rooms that somebody has declared clear."""
        return list(self._situation.muster.cleared)

    @cached_property
    def ids(self) -> NDArray[np.int64]:
        """They rise, and include the avatars."""
        return self._integers(Agents.ID_FIELD_NUMBER)

    @cached_property
    def positions(self) -> NDArray[np.float64]:
        """N by 2, in metres, in the scenario's coordinates."""
        return self._floats("<f8", Agents.X_M_FIELD_NUMBER, Agents.Y_M_FIELD_NUMBER)

    @cached_property
    def velocities(self) -> NDArray[np.float64]:
        """N by 2, in m/s."""
        return self._floats("<f4", Agents.VX_MPS_FIELD_NUMBER, Agents.VY_MPS_FIELD_NUMBER)

    @cached_property
    def facings(self) -> NDArray[np.float64]:
        """Radians, anticlockwise from +x."""
        return self._floats("<f4", Agents.FACING_RAD_FIELD_NUMBER).ravel()

    @cached_property
    def radii(self) -> NDArray[np.float64]:
        """Metres."""
        return self._floats("<f4", Agents.RADIUS_M_FIELD_NUMBER).ravel()

    @cached_property
    def activities(self) -> NDArray[np.int64]:
        """Values of `Activity`."""
        return self._integers(Agents.ACTIVITY_FIELD_NUMBER)

    @cached_property
    def tasks(self) -> NDArray[np.int64]:
        """Values of `Task`."""
        return self._integers(Agents.TASK_FIELD_NUMBER)

    @cached_property
    def gestures(self) -> NDArray[np.int64]:
        """Values of `Gesture`."""
        return self._integers(Agents.GESTURE_FIELD_NUMBER)

    @cached_property
    def partners(self) -> NDArray[np.int64]:
        """The id of whom each gesture is meant for, or 0."""
        return self._integers(Agents.PARTNER_FIELD_NUMBER)

    @cached_property
    def signals(self) -> NDArray[np.float64]:
        """N by the most channels that any population has: what `cttc` agents broadcast.

        Raises ValueError if there are any, and they were not asked for.
        """
        channels = max(it.signal_channels for it in self.scene.populations)
        values = self._floats("<f4", Agents.SIGNALS_FIELD_NUMBER)
        if values.size != len(self) * channels:
            raise ValueError("this state has no signals; ask for it with signals=True")
        return values.reshape(len(self), channels)

    @cached_property
    def populations(self) -> NDArray[np.int64]:
        """Indices into `Scene.populations`."""
        return self._integers(Agents.POPULATION_FIELD_NUMBER)

    @cached_property
    def surfaces(self) -> NDArray[np.int64]:
        """Indices into `Scene.surfaces`: the levels, and then the flights."""
        return self._integers(Agents.SURFACE_FIELD_NUMBER)

    @cached_property
    def levels(self) -> NDArray[np.int64]:
        """Indices into `Scene.levels`. On a flight it is that of the nearer end."""
        levels = self.surfaces.copy()
        for flight, rows, shares in self._climbs():
            levels[rows] = np.where(shares < 0.5, flight.from_level, flight.to_level)
        return levels

    @cached_property
    def heights(self) -> NDArray[np.float64]:
        """Metres, of the floor underfoot."""
        elevations = np.array([level.elevation_m for level in self.scene.levels], np.float64)
        heights = elevations[self.levels]
        for flight, rows, shares in self._climbs():
            start_m, end_m = elevations[[flight.from_level, flight.to_level]]
            heights[rows] = start_m + shares * (end_m - start_m)
        return heights

    def _climbs(self) -> Iterator[tuple[Flight, NDArray[np.intp], NDArray[np.float64]]]:
        """Each flight that is in use, who is on it, and how far along they are, from 0 to 1."""
        level_count = len(self.scene.levels)
        for surface in np.unique(self.surfaces[self.surfaces >= level_count]):
            flight = self.scene.flights[surface - level_count]
            rows = np.flatnonzero(self.surfaces == surface)
            span = np.subtract(flight.end, flight.start)
            shares = (self.positions[rows] - flight.start) @ span / (span @ span)
            yield flight, rows, shares.clip(0, 1)

    def _packed(self, field: int) -> memoryview:
        return find_field(memoryview(self._agents), field)

    def _floats(self, dtype: str, *fields: int) -> NDArray[np.float64]:
        columns = [np.frombuffer(self._packed(field), dtype) for field in fields]
        table = np.empty((len(columns[0]), len(fields)))
        for index, column in enumerate(columns):
            table[:, index] = column
        return table

    def _integers(self, field: int) -> NDArray[np.int64]:
        """A varint has seven bits in each byte, lowest first; all but its last byte are >= 128."""
        octets = np.frombuffer(self._packed(field), np.uint8)
        if len(octets) == len(self):
            return octets.astype(np.int64)
        at = np.flatnonzero(octets < 128)
        values = octets[at].astype(np.int64)
        has_more = np.ones(len(at), bool)
        while True:  # reads all of them backwards at once
            at -= has_more
            earlier = octets[at]
            has_more &= earlier >= 128
            if not has_more.any():
                return values
            values = np.where(has_more, values << 7 | earlier & 127, values)
