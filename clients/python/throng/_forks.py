"""Carrying on from a tick of a world or of a recorded run."""

from typing import TYPE_CHECKING, Literal

from throng._debrief import Debriefed, checked_tick
from throng._names import name_of
from throng.v1 import fork_pb2, world_pb2
from throng.v1.request_pb2 import CreateWorld, Request

if TYPE_CHECKING:
    from throng._world import World

Mode = Literal["realtime", "lockstep"]
Absence = Literal["hold", "stand", "leave"]

MODE = world_pb2.DESCRIPTOR.enum_types_by_name["Mode"]
_ABSENCE = fork_pb2.DESCRIPTOR.enum_types_by_name["Absence"]


class Forkable(Debriefed):
    def fork(self, tick: int | str | None = None, *, mode: Mode | None = None,
             paused: bool | None = None, absent: Absence | None = None) -> "World":
        """A new world from a tick or a bookmark, by default the last tick. This one goes on.

        It has the same mode, avatars and held inputs; `avatar()` gives handles on those. `absent`
        says what becomes of the avatars that are not this connection's.
        """
        return self._fork(fork_pb2.Fork(), tick, mode, paused, absent)

    def rewind(self, tick: int | str | None = None, *, mode: Mode | None = None,
               paused: bool | None = None, absent: Absence | None = None,
               keep_parent: bool = False) -> "World":
        """A fork to which everybody comes along. This world ends or, if it is kept, pauses.

        Other connections find the new one as `info().successor`.
        """
        fork = fork_pb2.Fork(rewind=True, keep_parent=keep_parent)
        return self._fork(fork, tick, mode, paused, absent)

    def restart(self, seed: int | None = None, *, mode: Mode | None = None,
                paused: bool = False) -> "World":
        """A new world of the scenario as it was loaded, by default with the same seed and mode."""
        world, run = self._source()
        create = CreateWorld(like_world=world, like_run=run, seed=seed, paused=paused,
                             mode=name_of(MODE, mode or str(getattr(self, "mode", "realtime"))))
        return self._open(self._session.call(Request(create_world=create)).world)

    def _fork(self, fork: fork_pb2.Fork, tick: int | str | None, mode: Mode | None,
              paused: bool | None, absent: Absence | None) -> "World":
        world, run = self._source()
        if paused is not None:
            fork.paused = paused
        fork.MergeFrom(fork_pb2.Fork(
            world=world, run=run,
            tick=self._find_bookmark(tick) if isinstance(tick, str) else checked_tick(tick),
            mode=None if mode is None else name_of(MODE, mode),
            absence=None if absent is None else name_of(_ABSENCE, absent)))
        info = self._session.call(Request(fork=fork)).forked.world
        if fork.rewind:
            self._session.forget_world(info.parent_world)
        return self._open(info)

    def _find_bookmark(self, name: str) -> int:
        ticks = {it: tick for tick, it in self.bookmarks().items()}
        if name not in ticks:
            raise ValueError(f"there is no bookmark {name!r}; there are {list(ticks)}")
        return ticks[name]

    def _open(self, info: world_pb2.WorldInfo) -> "World":
        from throng._world import World  # which is one of these itself
        return World(self._session, info)
