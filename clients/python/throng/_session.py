"""A session with a daemon, which outlives dropped connections.

A thread of its own reads the socket, so pings are answered and streams stay fresh whatever the
caller is doing. Callers write from their own threads. While requests follow closely on each other
and no stream is open, that thread rests and each caller reads its own answer, which spares a
switch of threads in every step.
"""

import atexit
import contextlib
import itertools
import os
import threading
from collections.abc import Callable, Iterator
from typing import Protocol

from throng._dialler import Dialler, decode
from throng._errors import ConnectionLost, Error, error_from
from throng._handoff import Answer, Bell, Condition
from throng._link import Dismissed, Stopping
from throng._received import Received
from throng.v1.frame_pb2 import Input
from throng.v1.pose_pb2 import Poses
from throng.v1.request_pb2 import ERROR_CODE_NOT_FOUND, Request, Response
from throng.v1.session_pb2 import ClientMessage
from throng.v1.study_pb2 import Turn

_REST_S = 0.01


class Listener(Protocol):
    """Follows one world. It is called on the reading thread, with `Session.changed` held."""

    def receive(self, received: Received) -> None:
        ...

    def resume(self) -> None:
        ...


class Session:
    def __init__(self, dialler: Dialler) -> None:
        self.dialler = dialler
        self._process = os.getpid()
        self.uploading = threading.Lock()  # a session has one upload at a time

        self.changed = Condition()  # guards all below, and the listeners' own state
        self.listeners: dict[int, Listener] = {}
        self._numbers = itertools.count(1)  # of requests and inputs alike: they need only rise
        self._unanswered: dict[int, tuple[bytes, Answer]] = {}
        self._held: dict[int, dict[int, Input]] = {}  # by world, then by avatar
        self._refusal: Error | None = None
        self._end_reason: str | None = None
        self._wakers: list[Callable[[], None]] = []
        self.turns: dict[int, Turn] = {}  # the latest of each study

        self._reading = threading.RLock()  # held by whoever reads the socket
        self._reader_needed = Bell()
        self._was_called = False  # since the reading thread last looked
        self._fault: Exception | None = None  # that a caller met, for the reading thread

        self._link, self.welcome = dialler.dial()
        self.storage = self.welcome.storage
        self._reader = threading.Thread(target=self._read, name="throng", daemon=True)
        self._reader.start()
        atexit.register(self.close)  # or the avatars would stand about until the session expired

    @property
    def is_open(self) -> bool:
        return self._end_reason is None

    def call(self, request: Request) -> Response:
        return self.exchange(request).message.response

    def exchange(self, request: Request) -> Received:
        answer = self._post_request(request)
        self._link.flush()
        self._was_called = True
        try:
            if not self.listeners and self._reading.acquire(blocking=False):
                self._read_until(answer)
        finally:
            try:  # after Ctrl-C, only the lock itself knows whether it was taken
                self._reading.release()
            except RuntimeError:
                pass
        if self._has_work_for_reader():
            self._reader_needed.set()
        return answer.result()

    def submit(self, request: Request) -> Answer:
        """Sends a request without waiting. The answer's callback runs with `changed` held."""
        answer = self._post_request(request)
        self._reader_needed.set()
        return answer

    def notify(self) -> None:
        """Tells all who wait that something has changed. `changed` must be held."""
        self.changed.notify_all()
        for wake in self._wakers:
            wake()

    @contextlib.contextmanager
    def waking(self, wake: Callable[[], None]) -> Iterator[None]:
        """For one who cannot block on `changed`. `wake` may be called on any thread."""
        with self.changed:
            self._wakers.append(wake)
        try:
            yield
        finally:
            with self.changed:
                self._wakers.remove(wake)

    def hold(self, held: Input) -> None:
        """Sends an input, which is to last until the avatar's next."""
        with self.changed:
            self.check_open()
            self._held.setdefault(held.world, {})[held.avatar] = held
            self._post_input(held)
        self._link.flush()

    def send_poses(self, poses: Poses) -> None:
        with self.changed:
            self.check_open()
            self._link.post(ClientMessage(poses=poses).SerializeToString())
        self._link.flush()

    def forget_avatar(self, world: int, avatar: int) -> None:
        with self.changed:
            self._held.get(world, {}).pop(avatar, None)

    def forget_world(self, world: int) -> None:
        with self.changed:
            self._held.pop(world, None)

    def check_open(self) -> None:
        if self._end_reason is not None:
            raise ConnectionLost(self._end_reason)
        if os.getpid() != self._process:  # which has no reading thread, and would wait for ever
            raise ConnectionLost("a forked process needs a connection of its own")

    def check_inputs(self) -> None:
        """An input has no answer, so its refusal is raised by a later call, once."""
        with self.changed:
            refusal, self._refusal = self._refusal, None
        if refusal:
            raise refusal

    def close(self) -> None:
        if os.getpid() != self._process:
            return
        self._end("the connection is closed")
        self._link.say_goodbye()
        self._reader.join(min(self.dialler.timeout_s, 2))
        self._link.interrupt()

    def _post_request(self, request: Request) -> Answer:
        with self.changed:
            self.check_open()
            request.id = next(self._numbers)
            message = ClientMessage(request=request).SerializeToString()
            limit = self.welcome.limits.message_bytes
            if len(message) > limit:  # the server would close the connection
                raise Error(f"the request is {len(message)} bytes; the server takes at most "
                            f"{limit}", "limit")
            answer = Answer()
            try:
                self._unanswered[request.id] = (message, answer)
                self._link.post(message)
            except BaseException:  # Ctrl-C may have cut the message short; resuming sends it whole
                self._link.interrupt()
                raise
            return answer

    def _post_input(self, held: Input) -> None:
        held.number = next(self._numbers)
        self._link.post(ClientMessage(input=held).SerializeToString())

    def _end(self, reason: str) -> None:
        atexit.unregister(self.close)
        with self.changed:
            self._end_reason = self._end_reason or reason
            while self._unanswered:
                _, (_, answer) = self._unanswered.popitem()
                answer.settle(ConnectionLost(self._end_reason))
            self.notify()
        self._reader_needed.set()

    def _has_work_for_reader(self) -> bool:
        return bool(self._unanswered or self.listeners or self._fault or not self.is_open)

    def _read_until(self, answer: Answer) -> None:
        """On a caller's thread. Whatever goes wrong is left to the reading thread."""
        is_midway = False
        try:
            while not (answer.done() or self._fault):
                self._link.wait()
                is_midway = True
                self._dispatch_all()
                is_midway = False
        except Exception as fault:
            if not (is_midway or isinstance(fault, OSError)):
                raise  # from a signal handler
            self._fault = fault
        except BaseException:
            if is_midway:  # Ctrl-C may have lost a part of the stream, which resuming makes good
                self._fault = ConnectionError("a call was interrupted")
            raise

    def _read(self) -> None:
        while True:
            self._rest()
            with self._reading:
                try:
                    self._read_or_resume()
                except Exception as fault:  # whatever it was, nobody may be left waiting
                    self._link.release()
                    self._end(f"lost the connection to {self.dialler.address}: {fault}")
                    return

    def _rest(self) -> None:
        self._reader_needed.clear()
        if self._has_work_for_reader():
            return
        while self._was_called:
            self._was_called = False
            if self._reader_needed.wait(_REST_S):
                return

    def _read_or_resume(self) -> None:
        fault, self._fault = self._fault, None
        try:
            if fault:
                raise fault
            self._link.wait()
            self._dispatch_all()
        except OSError as error:
            if isinstance(error, Dismissed) or self.dialler.reconnect_s <= 0:
                raise
            self._link.release()
            try:
                self._resume()
            except OSError:
                if isinstance(error, Stopping):
                    raise error from None
                raise

    def _dispatch_all(self) -> None:
        for data in self._link.take():
            received = decode(data)
            with self.changed:
                self._dispatch(received)

    def _dispatch(self, received: Received) -> None:
        message = received.message
        kind = message.WhichOneof("body")
        if kind == "response":
            self._answer(received)
        elif kind == "error" and message.error.denial:
            raise Dismissed(message.error.message)
        elif kind == "error":
            # The server ignores inputs to an ended world, and so do we once it has forgotten it.
            if message.error.code != ERROR_CODE_NOT_FOUND:
                self._refusal = self._refusal or error_from(message.error)
        elif kind == "removed":
            self.forget_avatar(message.removed.world, message.removed.avatar)
            self._refusal = Error(message.removed.message, "forbidden")
        elif kind == "storage":
            self.storage = message.storage
        elif kind == "turn":
            self.turns[message.turn.study] = message.turn
        elif kind in ("frame", "events", "world", "roster", "poses"):
            world = message.world.id if kind == "world" else getattr(message, kind).world
            if world in self.listeners and self.is_open:
                self.listeners[world].receive(received)
        self.notify()

    def _answer(self, received: Received) -> None:
        response = received.message.response
        if response.id not in self._unanswered:
            return
        _, answer = self._unanswered[response.id]
        if response.HasField("turn"):  # here, so that it keeps its order with those that are pushed
            self.turns[response.turn.study] = response.turn
        answer.settle(error_from(response.error) if response.HasField("error") else received)
        self._unanswered.pop(response.id, None)

    def _resume(self) -> None:
        with self.changed:
            were_sent = list(self._unanswered)
        link, welcome = self.dialler.redial(self.check_open)
        with self.changed:
            if not (self.is_open and welcome.resumed):
                link.say_goodbye()
                link.release()
                raise Dismissed("the server no longer has this session")
            # A server that was resumed no longer knows whether those have acted.
            unsure = [self._unanswered.pop(number)[1] for number in were_sent
                      if welcome.epoch != self.welcome.epoch and number in self._unanswered]
            self._link, self.welcome, self.storage = link, welcome, welcome.storage
            # The server stopped the avatars when the connection dropped. They set off again before
            # any step that is still to be made.
            for avatars in self._held.values():
                for held in avatars.values():
                    self._post_input(held)
            for message, _ in self._unanswered.values():
                link.post(message)
            for listener in list(self.listeners.values()):
                listener.resume()
            for answer in unsure:
                answer.settle(Error("the server was restarted while this request was under way, "
                                    "and may have carried it out", "conflict"))
            self.notify()
