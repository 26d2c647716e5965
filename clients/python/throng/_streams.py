"""Frames, events and messages as they come. A connection's streams share one watch of a world."""

import weakref
from abc import ABC, abstractmethod
from collections import deque
from typing import Any, Generic, TypeVar

from throng._drill import Situation
from throng._errors import EventsMissed
from throng._handoff import Answer
from throng._messages import Message, Wanted, filter_for
from throng._received import Received
from throng._records import Event, event_from
from throng._scene import Scene, scene_from
from throng._session import Session
from throng._state import State
from throng.v1 import world_pb2
from throng.v1.frame_pb2 import ENCODING_NONE, Frame, View
from throng.v1.request_pb2 import Request, Unwatch, Watch, Watching

EVENT_BACKLOG = 100_000

Item = TypeVar("Item")


class Stream(ABC, Generic[Item]):
    """An iterator that ends with its world, and a context manager. Closing it, or just dropping it,
    stops the flow. Any other call may be made while one is open.
    """

    _wanted = Wanted("none")

    def __init__(self, session: Session, world: int) -> None:
        """Returns once the server has begun to send. A subclass sets its own fields first."""
        self._started = False
        self._finished = False  # nothing more will arrive
        self._failure: BaseException | None = None
        with session.changed:
            known = session.listeners.get(world)
            self._feed = known if isinstance(known, Feed) else Feed(session, world)
            self._feed.add(self)
            while not self._started:
                self._check()
                session.changed.wait()

    def __iter__(self) -> "Stream[Item]":
        return self

    def __next__(self) -> Item:
        item = self.get()
        if item is None:
            raise StopIteration
        return item

    def __enter__(self) -> "Stream[Item]":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def ended(self) -> bool:
        """True once the last item has been taken."""
        with self._feed.session.changed:
            return self._finished and not self._is_ready()

    def get(self, timeout_s: float | None = None) -> Item | None:
        """The next item, or None if the stream has ended or none comes in time."""
        session = self._feed.session
        with session.changed:
            session.changed.wait_for(self._has_news, timeout_s)
            session.check_inputs()
            return self._take() if self._is_ready() else None

    def close(self) -> None:
        """Stops the flow. What has come already can still be taken."""
        with self._feed.session.changed:
            self._finished = True
            self._feed.remove(self)
            self._feed.session.notify()

    def _has_news(self) -> bool:
        """What has arrived is handed out before any failure is raised."""
        if self._is_ready() or self._finished:
            return True
        self._check()
        return False

    def _check(self) -> None:
        self._feed.session.check_open()
        if self._failure:
            raise self._failure

    @abstractmethod
    def _ask(self, watch: Watch) -> None:
        """Adds what this stream needs to the shared watch."""

    @abstractmethod
    def _start(self, watching: Watching) -> None:
        ...

    @abstractmethod
    def _receive(self, received: Received) -> None:
        ...

    @abstractmethod
    def _is_ready(self) -> bool:
        ...

    @abstractmethod
    def _take(self) -> Item:
        ...


class Latest(Stream[Item]):
    """Keeps only the latest of the server's messages of one kind, and reads it when it is taken."""

    _kind: str  # a field of ServerMessage

    def __init__(self, session: Session, world: int) -> None:
        self._latest: Received | None = None
        super().__init__(session, world)

    @abstractmethod
    def _read(self, received: Received) -> Item:
        ...

    def _start(self, watching: Watching) -> None:
        pass

    def _receive(self, received: Received) -> None:
        if received.message.WhichOneof("body") == self._kind:
            self._latest = received

    def _is_ready(self) -> bool:
        return self._latest is not None

    def _take(self) -> Item:
        assert self._latest is not None
        latest, self._latest = self._latest, None
        return self._read(latest)


class Frames(Latest[State]):
    def __init__(self, session: Session, world: int, view: View) -> None:
        self._view = view
        self._taken: Frame | None = None
        self._situation = self._situation_taken = Situation()
        super().__init__(session, world)

    def _ask(self, watch: Watch) -> None:
        watch.view.CopyFrom(self._view)

    def _start(self, watching: Watching) -> None:
        assert self._feed.scene is not None
        self._scene = self._feed.scene

    def _receive(self, received: Received) -> None:
        if not received.message.HasField("frame"):
            return
        frame, taken = received.message.frame, self._taken
        self._situation = self._situation.after(frame)
        # Each new watch, as after a reconnection, repeats the current frame.
        is_repeat = taken is not None and all(getattr(frame, part) == getattr(taken, part)
                                              for part in ("tick", "doors", "alarm", "agents"))
        self._latest = None if is_repeat and self._situation is self._situation_taken else received

    def _read(self, latest: Received) -> State:
        frame = self._taken = latest.message.frame
        self._situation_taken = self._situation
        return State(latest.bytes_at("frame", "agents"), frame.tick, self._scene, doors=frame.doors,
                     alarm=frame.alarm, situation=self._situation)


class Numbered(Stream[Item]):
    """Items made from events: in order, each once, and with every loss raised in its place."""

    def __init__(self, session: Session, world: int, after: int | None, wanted: Wanted) -> None:
        self._backlog: deque[tuple[int, Item]] = deque()  # each with the number lost before it
        self._lost = 0  # since the last of the backlog
        self._after = after
        self._through = after or 0
        self._wanted = wanted
        super().__init__(session, world)

    @abstractmethod
    def _pick(self, event: Event) -> Item | None:
        ...

    def _ask(self, watch: Watch) -> None:
        watch.omit_journeys = False
        knows_its_place = self._started or self._after is not None
        another_is_behind = watch.HasField("events_after") and watch.events_after < self._through
        if knows_its_place and not another_is_behind:
            watch.events_after = self._through

    def _start(self, watching: Watching) -> None:
        if self._after is None:
            self._through = watching.events_after

    def _receive(self, received: Received) -> None:
        batch = received.message.events
        if batch.through <= self._through:
            return
        fresh = [event_from(event) for event in batch.events if event.number > self._through]
        missed = batch.missed + (0 if self._wanted.scope == "none" else batch.missed_messages)
        # The batch may begin earlier, for another stream's sake.
        self._lost += min(missed, batch.through - self._through - len(fresh))
        self._through = batch.through
        for event in fresh:
            is_wanted = event.message is None or self._wanted.admits(event.message)
            if is_wanted and (item := self._pick(event)) is not None:
                self._keep(item)

    def _keep(self, item: Item) -> None:
        self._backlog.append((self._lost, item))
        self._lost = 0
        if len(self._backlog) > EVENT_BACKLOG:
            (lost, _), (more, oldest) = self._backlog.popleft(), self._backlog[0]
            self._backlog[0] = (lost + 1 + more, oldest)

    def _is_ready(self) -> bool:
        return bool(self._backlog or self._lost)

    def _take(self) -> Item:
        if self._backlog:
            lost, item = self._backlog.popleft()
            if not lost:
                return item
            self._backlog.appendleft((0, item))
        else:
            lost, self._lost = self._lost, 0
        raise EventsMissed(f"{lost} events are gone", lost)


class Events(Numbered[Event]):
    def _pick(self, event: Event) -> Event:
        return event


class Messages(Numbered[Message]):
    def _pick(self, event: Event) -> Message | None:
        return event.message


class Feed:
    """Keeps the server's watch of one world in line with the streams that are open on it."""

    def __init__(self, session: Session, world: int) -> None:
        self.session = session
        self.scene: Scene | None = None
        self._world = world
        # Weak, so that breaking out of a `for` loop is enough to stop the frames.
        self._streams: list[weakref.ref[Stream[Any]]] = []
        self._latest_watch: Answer | None = None

    def add(self, stream: Stream[Any]) -> None:
        self._renew([*self._live_streams(), stream])

    def remove(self, stream: Stream[Any]) -> None:
        if stream in self._live_streams() and self.session.is_open:
            self._renew([other for other in self._live_streams() if other is not stream])

    def resume(self) -> None:
        self._renew(self._live_streams())

    def receive(self, received: Received) -> None:
        streams = self._live_streams()
        has_ended = received.message.world.phase == world_pb2.PHASE_ENDED
        for stream in streams:
            if stream._started:
                stream._receive(received)
                stream._finished = has_ended
        if has_ended:
            # A watch tells of the end once, so a stream that has yet to start needs a new one.
            self._renew([])
            if late := [stream for stream in streams if not stream._started]:
                self._renew(late)
        elif len(streams) < len(self._streams):
            self._renew(streams)

    def _live_streams(self) -> list[Stream[Any]]:
        return [stream for reference in self._streams if (stream := reference()) is not None]

    def _renew(self, streams: list[Stream[Any]]) -> None:
        if streams:
            watch = Watch(world=self._world, view=View(encoding=ENCODING_NONE), omit_journeys=True,
                          messages=filter_for(stream._wanted for stream in streams))
            for stream in streams:
                stream._ask(watch)
            self._latest_watch = self.session.submit(Request(watch=watch))
            self._latest_watch.when_done(self._answered)
        else:
            self.session.submit(Request(unwatch=Unwatch(world=self._world)))
        self._keep(streams)

    def _keep(self, streams: list[Stream[Any]]) -> None:
        self._streams = [weakref.ref(stream) for stream in streams]
        if streams:
            self.session.listeners[self._world] = self
        elif self.session.listeners.get(self._world) is self:
            del self.session.listeners[self._world]

    def _answered(self, answer: Answer) -> None:
        failure = answer.exception()
        watching = Watching() if failure else answer.result().message.response.watching
        if watching.HasField("scene"):
            self.scene = scene_from(watching.scene)
        if answer is not self._latest_watch:
            return
        streams = self._live_streams()
        waiting = [stream for stream in streams if not stream._started]
        if failure:
            # A refusal leaves the earlier watch in place, so it concerns only the newcomers.
            for stream in waiting or streams:
                stream._failure = failure
            self._keep([stream for stream in streams if not stream._failure])
            return
        for stream in waiting:
            stream._start(watching)
            stream._started = True


def fetch_scene(session: Session, world: int) -> Scene:
    """The scene comes with the first watch, so the feed of any open stream has it."""
    with Events(session, world, None, Wanted("none")) as stream:
        assert stream._feed.scene is not None
        return stream._feed.scene
