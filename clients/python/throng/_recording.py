"""A handle on one of the runs in a daemon's database."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from throng._debrief import DrillReport, fetch_report
from throng._downloads import TrackFormat, download, format_of
from throng._drill import Situation
from throng._errors import Error
from throng._figures import Figure, figures_from
from throng._forks import Forkable
from throng._insight import AgentReport, History, agent_report_from, history_from
from throng._markers import Marker, list_markers
from throng._messages import Message
from throng._names import listed, name_of
from throng._people import Erased, erase, participant_from
from throng._records import Event, Run, event_from, run_from
from throng._scene import scene_from
from throng._session import Session
from throng._state import State
from throng.v1 import pose_pb2, review_pb2, world_pb2
from throng.v1.request_pb2 import Request

Table = Literal["trajectories", "events", "messages", "history", "scenario", "poses",
                "participants"]

_KIND = world_pb2.DESCRIPTOR.enum_types_by_name["EventKind"]
_TABLE = review_pb2.DESCRIPTOR.enum_types_by_name["Table"]
_FRAMES_AT_ONCE = 256


@dataclass(frozen=True)
class Verdict:
    """It is true if the replay gave what was recorded."""

    difference: str | None  # names the first tick that differs
    skipped_ticks: int  # whose commands were lost

    def __bool__(self) -> bool:
        return self.difference is None


class Recording(Forkable):
    """A run in the server's database. `first` and `last` are ticks: the range includes both, and is
    cut to those that the run has.
    """

    def __init__(self, session: Session, run: int) -> None:
        opened = session.call(Request(open_run=review_pb2.OpenRun(run=run))).recorded
        self._session = session
        self.run = run
        self.scene = scene_from(opened.scene)
        self.scenario = opened.scenario  # YAML
        self.overrides = list(opened.set)  # as KEY=VALUE
        self.participants = list(map(participant_from, opened.participants))  # when it was opened

    def __repr__(self) -> str:
        return f"Recording(run={self.run}, name={self.scene.name!r})"

    def info(self) -> Run:
        """As of the last commit, if it is still being recorded."""
        return run_from(self._survey().info)

    def history(self) -> History:
        """Its figures for each second."""
        return history_from(self._survey().history, self.scene.tick_rate_hz)

    def state(self, tick: int, *, signals: bool = False) -> State:
        """The world as it was at a tick. Positions are to 1 mm."""
        read = self._read(tick, 1, 1, signals)
        if not read.frames:
            raise Error(read.missing, "not_found")
        return next(self._states_from(read))

    def frames(self, first: int = 0, last: int | None = None, every: int = 1, *,
               signals: bool = False) -> Iterator[State]:
        """Its states in order. Those that were lost, and cannot be made again, are left out."""
        if every < 1:
            raise ValueError(f"every is {every!r}; need 1 or more")
        info = self.info()
        tick = max(first, info.first_tick)
        last = info.ticks if last is None else min(last, info.ticks)
        while tick <= last:
            read = self._read(tick, min((last - tick) // every + 1, _FRAMES_AT_ONCE), every,
                              signals)
            yield from self._states_from(read)
            tick = read.through_tick + every

    def events(self, first: int = 0, last: int | None = None, *, kinds: str | Iterable[str] = (),
               agent: int | None = None) -> Iterator[Event]:
        """With the messages. `agent` is that of an event, or the destination of its message."""
        read = review_pb2.ReadEvents(run=self.run, first_tick=first, last_tick=last, agent=agent,
                                     kinds=[name_of(_KIND, word) for word in listed(kinds)])
        while True:
            page = self._session.call(Request(read_events=read)).events
            yield from map(event_from, page.events)
            if not page.HasField("rest"):
                return
            read = page.rest

    def messages(self, first: int = 0, last: int | None = None, *,
                 agent: int | None = None) -> Iterator[Message]:
        """What was said, or only by and to one agent."""
        events = self.events(first, last, kinds="message", agent=agent)
        return (event.message for event in events if event.message)

    def markers(self) -> list[Marker]:
        """In the order in which they were set."""
        return list_markers(self._session, run=self.run)

    def poses(self, tick: int) -> dict[int, Figure]:
        """Each avatar's head and hands as they stood then. `download` has every sample."""
        read = pose_pb2.ReadPoses(run=self.run, first_tick=tick)
        frames = self._session.call(Request(read_poses=read)).poses.frames
        return figures_from(frames[0]) if frames else {}

    def inspect(self, agent: int, tick: int) -> AgentReport:
        """As `World.inspect` would have given it at that tick."""
        inspect = review_pb2.InspectRun(run=self.run, tick=tick, agent=agent)
        return agent_report_from(self._session.call(Request(inspect_run=inspect)).agent)

    def report(self, code: str | None = None) -> DrillReport:
        """How everybody fared, or one participant."""
        return fetch_report(self._session, self.run, code)

    def verify(self) -> Verdict:
        """Replays the run, and compares it with its record."""
        verify, skipped = review_pb2.VerifyRun(run=self.run), 0
        while True:
            part = self._session.call(Request(verify_run=verify)).verdict
            skipped += part.skipped_ticks
            if part.done:
                return Verdict(part.difference or None, skipped)
            verify.after_tick = part.through_tick

    def download(self, path: str | os.PathLike[str], table: Table = "trajectories", first: int = 0,
                 last: int | None = None, *, format: TrackFormat | None = None,
                 level: str = "") -> None:
        """Writes what `throng export` would. A failure leaves the file as it was.

        Trajectories are in the format that the name's ending stands for, and else CSV.
        """
        chosen = format or (format_of(path) if table == "trajectories" else "")
        offer = review_pb2.OfferDownload(run=self.run, table=name_of(_TABLE, table),
                                         first_tick=first, last_tick=last, format=chosen,
                                         level=level)
        download(self._session, Request(offer_download=offer), path, f"run {self.run}")

    def erase(self, code: str) -> Erased:
        """Erases a participant's name, poses and typed texts from this run, for good."""
        return erase(self._session, code, self.run)

    def delete(self) -> None:
        """For good. It needs the role admin, and is refused while the run is being recorded."""
        self._session.call(Request(delete_run=review_pb2.DeleteRun(run=self.run)))

    def _source(self) -> tuple[int, int]:
        return 0, self.run

    def _survey(self) -> review_pb2.RunSurvey:
        survey = review_pb2.SurveyRun(run=self.run, bins=1)
        return self._session.call(Request(survey_run=survey)).survey

    def _read(self, tick: int, count: int, every: int, signals: bool) -> review_pb2.RunFrames:
        read = review_pb2.ReadFrames(run=self.run, first_tick=tick, count=count, every_ticks=every,
                                     signals=signals)
        return self._session.call(Request(read_frames=read)).frames

    def _states_from(self, read: review_pb2.RunFrames) -> Iterator[State]:
        situation = Situation()
        for frame in read.frames:
            situation = situation.after(frame)
            yield State(frame.agents.SerializeToString(), frame.tick, self.scene, doors=frame.doors,
                        situation=situation, alarm=frame.alarm)
