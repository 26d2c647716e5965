"""A handle on one of a daemon's worlds."""

from collections.abc import Iterable
from functools import cached_property

from numpy.typing import ArrayLike

from throng._actions import Actions
from throng._avatar import Avatar
from throng._debrief import DrillReport, fetch_report
from throng._drill import set_body, situation_of
from throng._errors import Error
from throng._figures import Figure, Figures
from throng._forks import Forkable
from throng._insight import (AgentReport, History, Timing, agent_report_from, history_from,
                             timing_from)
from throng._markers import Marker, set_marker
from throng._messages import Message, Scope, Wanted, types_from
from throng._orders import Orders
from throng._people import Device, Participant, Rosters, device_to_wire
from throng._records import Event, WorldInfo, world_info_from
from throng._scene import Point, Scene, vector
from throng._session import Session
from throng._state import State
from throng._streams import Events, Frames, Messages, Stream, fetch_scene
from throng.v1 import drive_pb2, world_pb2
from throng.v1.debrief_pb2 import ShareReplay
from throng.v1.fork_pb2 import TakeAvatars
from throng.v1.frame_pb2 import ENCODING_PLAIN, View
from throng.v1.insight_pb2 import GetHistory, GetTiming, Inspect
from throng.v1.people_pb2 import Rejoin, RemoveParticipant
from throng.v1.request_pb2 import (EndWorld, GetState, Join, ListWorlds, PauseWorld, Request,
                                   SetSpeed, StepWorld)


def list_worlds(session: Session) -> list[world_pb2.WorldInfo]:
    return list(session.call(Request(list_worlds=ListWorlds())).worlds.worlds)


def find_world(session: Session, world_id: int) -> world_pb2.WorldInfo:
    for info in list_worlds(session):
        if info.id == world_id:
            return info
    raise Error(f"there is no world {world_id!r}", "not_found")


class World(Orders, Forkable):
    """A handle on a world. The attributes never change; `info` and `state` ask the server.

    Its orders, from `open_door` to `set_body`, are for instructors. Each applies at once, without a
    step, and its events come with the next tick. `who` is a population's name, an agent's id or
    "everybody".
    """

    def __init__(self, session: Session, message: world_pb2.WorldInfo) -> None:
        info = world_info_from(message)
        self._session = session
        self.id = info.id
        self.name = info.name
        self.mode = info.mode
        self.seed = info.seed
        self.tick_rate_hz = info.tick_rate_hz
        self.run = info.run
        self._avatars: dict[int, Avatar] = {}

    def __repr__(self) -> str:
        return f"World(id={self.id}, name={self.name!r}, mode={self.mode!r})"

    @cached_property
    def scene(self) -> Scene:
        """The building, the populations, and the names that orders use."""
        return fetch_scene(self._session, self.id)

    def info(self) -> WorldInfo:
        """Its phase, its tick and its counts now."""
        return world_info_from(find_world(self._session, self.id))

    def state(self, *, signals: bool = False) -> State:
        """Everybody, exactly as they are now, and the world's hash. `signals` adds those."""
        return self._call_for_state(Request(get_state=GetState(world=self.id, signals=signals)))

    def inspect(self, agent: int) -> AgentReport:
        """What an agent is about, knows and means to do. Asking changes nothing."""
        request = Request(inspect=Inspect(world=self.id, agent=agent))
        return agent_report_from(self._session.call(request).agent)

    def history(self, after_tick: int = 0) -> History:
        """Its figures for each second so far; less often in a world that has run for hours."""
        request = Request(get_history=GetHistory(world=self.id, after_tick=after_tick))
        return history_from(self._session.call(request).history, self.tick_rate_hz)

    def timing(self) -> Timing:
        """The time that the server takes for each stage of its ticks."""
        return timing_from(self._session.call(Request(get_timing=GetTiming(world=self.id))).timing)

    def step(self, ticks: int = 1, actions: Actions | None = None, *,
             signals: bool = False) -> State:
        """Steps a lockstep or paused world, after any actions. It stops early where it ends."""
        step = StepWorld(world=self.id, ticks=ticks, signals=signals)
        if actions is not None:
            step.actions.CopyFrom(actions._wire)
        return self._call_for_state(Request(step_world=step))

    def drive(self, ids: ArrayLike, velocities: ArrayLike, facings: ArrayLike | None = None, *,
              avoid: bool = False) -> None:
        """Gives `Actions` without a step, and so also to a world that runs in real time."""
        self._drive(Actions(ids, velocities, facings, avoid=avoid)._wire)

    def release(self, ids: ArrayLike | None = None) -> None:
        """Hands driven agents back to their own journeys and models; by default all of them."""
        self._drive(drive_pb2.Actions(release_all=True) if ids is None
                    else Actions(release=ids)._wire)

    def pause(self) -> WorldInfo:
        """Stops its clock. It can still be stepped."""
        return self._call_for_info(Request(pause_world=PauseWorld(world=self.id, paused=True)))

    def resume(self) -> WorldInfo:
        """Lets a paused world run again."""
        return self._call_for_info(Request(pause_world=PauseWorld(world=self.id, paused=False)))

    def set_speed(self, speed: float) -> WorldInfo:
        """Has a realtime world run 0.05 to 100 times as fast as the clock, with the same ticks."""
        return self._call_for_info(Request(set_speed=SetSpeed(world=self.id, speed=speed)))

    def end(self) -> WorldInfo:
        """Ends it for good, and finishes its run."""
        info = self._call_for_info(Request(end_world=EndWorld(world=self.id)))
        self._session.forget_world(self.id)
        return info

    def join(self, name: str = "", at: Point | None = None, level: str | None = None, *,
             team: str | None = None, solid: bool | None = None, noticed: bool | None = None,
             code: str | None = None, device: Device | None = None) -> Avatar:
        """Adds an avatar at a place, or as near it as there is room, without a step.

        `level` names the level or the flight that the place is on. Without a `team` it joins the
        emptiest, if there are any. Without a study's own `code` the server makes one.
        """
        join = Join(world=self.id, name=name, at_m=None if at is None else vector("place", *at),
                    surface=level, team=team, code=code, device=device_to_wire(device))
        set_body(join, solid, noticed)
        avatar = Avatar(self._session, name, self._session.call(Request(join=join)).joined)
        self._avatars[avatar.id] = avatar
        return avatar

    def avatars(self) -> list[Avatar]:
        """This connection's, such as the twins in a fork of those that it had in the parent."""
        return [self._handle_on(id) for id in self._take([])]

    def avatar(self, which: Avatar | int) -> Avatar:
        """One of those, by its id or by its handle in the parent.

        An instructor also gets one that nobody owns, and owns it from then on.
        """
        if isinstance(which, Avatar):
            twins = {former: id for id, former in self._take([]).items()}
            return self._handle_on(twins.get(which.id, which.id), which.name)
        if which not in self._take([]):
            self._take([which])
        return self._handle_on(which)

    def share(self, run: int | None = None, time_s: float = 0, *, playing: bool = False,
              speed: float = 1, selected: int | None = None) -> WorldInfo:
        """Shows a run, by default its own, to those in the world. Call it again for each change."""
        share = ShareReplay(world=self.id, run=run or self._own_run(), time_s=time_s,
                            playing=playing, speed=speed, selected=selected)
        return self._call_for_info(Request(share_replay=share))

    def stop_sharing(self) -> WorldInfo:
        """Takes those who were shown a run back to the world."""
        return self._call_for_info(Request(share_replay=ShareReplay(world=self.id)))

    def report(self, code: str | None = None) -> DrillReport:
        """How everybody has fared so far, or one participant."""
        return fetch_report(self._session, self._own_run(), code)

    def roster(self) -> list[Participant]:
        """The people behind the avatars."""
        with self.rosters() as rosters:
            return next(rosters, [])

    def rosters(self) -> Stream[list[Participant]]:
        """The roster as it is now, and then at each change."""
        return Rosters(self._session, self.id)

    def poses(self) -> Stream[dict[int, Figure]]:
        """The heads and hands of other connections' avatars, up to 20 times a second."""
        return Figures(self._session, self.id)

    def mark(self, label: str, time_s: float | None = None) -> Marker:
        """Puts a marker in its log. `time_s` is on your own clock, by default `time.time()`."""
        return set_marker(self._session, label, time_s, world=self.id)

    def remove_participant(self, avatar: int, reason: str = "") -> None:
        """Has anybody's avatar leave. They are shown the reason."""
        remove = RemoveParticipant(world=self.id, avatar=avatar, reason=reason)
        self._session.call(Request(remove_participant=remove))

    def frames(self, *, max_rate_hz: float | None = None, radius_m: float | None = None,
               center: Point | None = None, follow: int | None = None,
               signals: bool = False) -> Stream[State]:
        """The world's states as they come. A slow reader gets the latest and skips the rest.

        With `radius_m` they hold only the agents round `center`, or round the agent whose id is
        `follow`. A connection has one view of a world: that of its newest stream.
        """
        if (radius_m is None) != (center is None and follow is None):
            raise ValueError("radius_m goes together with center or follow")
        view = View(encoding=ENCODING_PLAIN, max_rate_hz=max_rate_hz, radius_m=radius_m,
                    center_m=None if center is None else vector("center", *center), follow=follow,
                    signals=signals)
        return Frames(self._session, self.id, view)

    def events(self, after: int | None = None, *, messages: Scope = "perceived") -> Stream[Event]:
        """Events in order, each once: those to come, or all since the one numbered `after`.

        `messages` says which of those are among them, as the `scope` of the method of that name.
        """
        return Events(self._session, self.id, after, Wanted(messages))

    def messages(self, after: int | None = None, *, scope: Scope | None = None,
                 types: str | Iterable[str] = (), agents: Iterable[int] = (),
                 conversations: Iterable[int] = ()) -> Stream[Message]:
        """Like `events`, but only the messages, and of those the ones that pass every filter.

        The scope "perceived" is announcements, and what this connection's avatars perceive. A
        participant has no other; for anybody else the default is "all".
        """
        scope = scope or ("all" if self._session.welcome.may_observe else "perceived")
        wanted = Wanted(scope, types_from(types), frozenset(map(int, agents)),
                        frozenset(conversations))
        return Messages(self._session, self.id, after, wanted)

    def _source(self) -> tuple[int, int]:
        return self.id, 0

    def _drive(self, actions: drive_pb2.Actions) -> None:
        self._session.call(Request(drive=drive_pb2.Drive(world=self.id, actions=actions)))

    def _own_run(self) -> int:
        if self.run is None:
            raise Error(f"world {self.id} is not recorded", "not_found")
        return self.run

    def _take(self, ids: list[int]) -> dict[int, int]:
        """The ids of the session's avatars, each with the one that it had in the parent."""
        taken = self._session.call(Request(take_avatars=TakeAvatars(world=self.id, avatars=ids)))
        return dict(sorted((it.avatar, it.former) for it in taken.avatars.avatars))

    def _handle_on(self, id: int, name: str = "") -> Avatar:
        if id not in self._avatars:
            joined = self._session.call(Request(rejoin=Rejoin(world=self.id, avatar=id))).joined
            self._avatars[id] = Avatar(self._session, name, joined)
        return self._avatars[id]

    def _call_for_info(self, request: Request) -> WorldInfo:
        return world_info_from(self._session.call(request).world)

    def _call_for_state(self, request: Request) -> State:
        received = self._session.exchange(request)
        state = received.message.response.state
        info = state.world
        if ended := info.phase == world_pb2.PHASE_ENDED:
            self._session.forget_world(self.id)
        self._session.check_inputs()
        return State(received.bytes_at("response", "state", "agents"), info.tick, self.scene,
                     doors=state.doors, alarm=state.alarm, hash=state.hash, ended=ended,
                     situation=situation_of(state))
