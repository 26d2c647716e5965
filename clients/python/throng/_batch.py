"""Many worlds of one scenario, which one request steps or resets."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from throng._actions import Actions, ids_from, spread
from throng._drill import situation_of
from throng._errors import ConnectionLost
from throng._received import Received, find_each, find_field
from throng._scene import Point, Scene, scene_from, vector
from throng._session import Session
from throng._state import State
from throng.v1 import drive_pb2
from throng.v1.request_pb2 import Request
from throng.v1.world_pb2 import Vector


@dataclass(frozen=True)
class Robot:
    """An avatar with a range scanner, in each world of a batch. Its body is that of `avatars`."""

    rays: int = 64
    field_rad: float = 2 * math.pi
    range_m: float = 10.0

    @property
    def angles(self) -> NDArray[np.float64]:
        """Of the rays, in radians to the left of where it faces."""
        return self.field_rad * ((np.arange(self.rays) + 0.5) / max(self.rays, 1) - 0.5)


@dataclass(frozen=True)
class Reset:
    """How one world starts afresh. Without a place `at`, the server finds its robot one."""

    seed: int
    at: Point | None = None
    level: str | None = None
    facing_rad: float = 0


@dataclass(frozen=True, eq=False)
class Robots:
    """Columns with a row for each world."""

    ids: NDArray[np.int64]
    surfaces: NDArray[np.int64]
    positions: NDArray[np.float64]
    velocities: NDArray[np.float64]
    facings: NDArray[np.float64]
    people_gaps: NDArray[np.float64]  # the least of the last step, from skin to skin
    wall_gaps: NDArray[np.float64]
    people_contacts: NDArray[np.int64]  # since the reset
    wall_contacts: NDArray[np.int64]
    ranges: NDArray[np.float64] = field(repr=False)  # worlds by rays, from the robot's centre


class BatchState:
    """A sequence of each world's `State`, unless those were left out."""

    def __init__(self, received: Received, scene: Scene) -> None:
        self._received = received
        self._message = received.message.response.batch_state
        self.scene = scene
        self.ticks: NDArray[np.int64] = np.array(self._message.tick[:], np.int64)
        self.ended: NDArray[np.bool_] = np.array(self._message.ended[:], bool)

    def __len__(self) -> int:
        return len(self.ticks)

    def __repr__(self) -> str:
        return f"BatchState(worlds={len(self)}, ended={self.ended.sum()})"

    def __getitem__(self, index: int) -> State:
        if not self._message.worlds:
            raise ValueError("the worlds' states were left out; pass states=True")
        it = self._message.worlds[index]
        agents = find_field(self._worlds[index], drive_pb2.BatchWorld.AGENTS_FIELD_NUMBER)
        return State(bytes(agents), self._message.tick[index], self.scene,
                     doors=it.doors, alarm=it.alarm, hash=it.hash,
                     ended=self._message.ended[index], situation=situation_of(it))

    @cached_property
    def _worlds(self) -> list[memoryview]:
        data = memoryview(self._received.bytes_at("response", "batch_state"))
        return list(find_each(data, drive_pb2.BatchState.WORLDS_FIELD_NUMBER))

    @cached_property
    def robots(self) -> Robots:
        """Raises ValueError if the batch has none."""
        if not self._message.HasField("robots"):
            raise ValueError("the batch has no robots; pass robot= to create_batch")
        data = memoryview(self._received.bytes_at("response", "batch_state", "robots"))
        fields = drive_pb2.Robots.DESCRIPTOR.fields_by_name

        def column(name: str, stored: str = "<f4", given: type = np.float64) -> NDArray[Any]:
            return np.frombuffer(find_field(data, fields[name].number), stored).astype(given)

        ids, surfaces, people, walls = (column(name, "<u4", np.int64) for name in (
            "id", "surface", "people_contacts", "wall_contacts"))
        return Robots(ids, surfaces, np.array([column("x_m", "<f8"), column("y_m", "<f8")]).T,
                      np.array([column("vx_mps"), column("vy_mps")]).T, column("facing_rad"),
                      column("people_gap_m"), column("wall_gap_m"), people, walls,
                      column("ranges_m").reshape(len(self), -1))


class Batch:
    """Its worlds are this connection's alone, are not recorded, and end with it."""

    def __init__(self, session: Session, create: drive_pb2.CreateBatch) -> None:
        info = session.call(Request(create_batch=create)).batch
        self._session = session
        self._is_closed = False
        self.id = info.batch
        self.count = create.count
        self.seed = info.seed  # the scenario's; world i starts with this plus i
        self.scene = scene_from(info.scene)

    def __len__(self) -> int:
        return self.count

    def __repr__(self) -> str:
        return f"Batch(id={self.id}, name={self.scene.name!r}, count={self.count})"

    def __enter__(self) -> "Batch":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def step(self, ticks: int = 1,
             actions: Mapping[int, Actions] | Sequence[Actions | None] = (), *,
             twists: ArrayLike | None = None, reset: Mapping[int, int | Reset] | None = None,
             states: bool = True, signals: bool = False) -> BatchState:
        """Resets some worlds, by their index, and steps the others that have not ended.

        `twists` has a row for each robot: m/s forward, m/s to the left and rad/s anticlockwise.
        Like the actions, they hold until the next. Without `states` the answer is much shorter.
        """
        request = Request(step_batch=drive_pb2.StepBatch(batch=self.id, ticks=ticks,
                                                         omit_worlds=not states, signals=signals))
        step = request.step_batch
        step.actions.extend(_actions_to_wire(
            actions.items() if isinstance(actions, Mapping) else enumerate(actions)))
        if twists is not None:
            step.twists.extend(spread("twists", twists, self.count, 3).ravel().tolist())
        if reset:
            step.resets.CopyFrom(_resets_to_wire(reset, self.scene))
        return BatchState(self._session.exchange(request), self.scene)

    def reset(self, seeds: ArrayLike, *, states: bool = True) -> BatchState:
        """Puts every world at tick 0: each with its own seed, or world i with one seed plus i."""
        each = ids_from(seeds, "seeds")
        if np.ndim(seeds) == 0:
            each = [each[0] + index for index in range(self.count)]
        if len(each) != self.count:
            raise ValueError(f"there are {len(each)} seeds; need {self.count}, or a single one")
        return self.step(0, reset=dict(enumerate(each)), states=states)

    def state(self) -> BatchState:
        """Of every world, without a step."""
        return self.step(0)

    def close(self) -> None:
        """Frees its worlds, as the end of a `with` block does."""
        if self._is_closed:
            return
        self._is_closed = True
        try:
            self._session.call(Request(close_batch=drive_pb2.CloseBatch(batch=self.id)))
        except ConnectionLost:
            pass  # it has gone with the session


def _actions_to_wire(actions: Iterable[tuple[int, Actions | None]]) -> list[drive_pb2.BatchActions]:
    """Those that have the same options share their columns."""
    groups: dict[tuple[bool, bool], drive_pb2.BatchActions] = defaultdict(drive_pb2.BatchActions)
    for index, some in actions:
        if some is not None:
            own = some._wire
            group = groups[own.avoid, bool(own.facing_rad)]
            group.index.append(index)
            group.count.append(len(own.id))
            group.release_count.append(len(own.release))
            group.actions.MergeFrom(own)
            group.actions.SetInParent()
    return list(groups.values())


def _resets_to_wire(reset: Mapping[int, int | Reset], scene: Scene) -> drive_pb2.Resets:
    each = [how if isinstance(how, Reset) else Reset(how) for how in reset.values()]
    resets = drive_pb2.Resets(index=list(reset), seed=[how.seed for how in each],
                              facing_rad=[how.facing_rad for how in each])
    if any(how.at is not None for how in each):
        for how in each:
            place = Vector(x=math.nan) if how.at is None else vector("place", *how.at)
            if how.level is not None and how.level not in scene.surfaces:
                raise ValueError(f"there is no level or flight {how.level!r}")
            resets.x_m.append(place.x)
            resets.y_m.append(place.y)
            resets.surface.append(scene.avatar_level if how.level is None
                                  else scene.surfaces.index(how.level))
    return resets
