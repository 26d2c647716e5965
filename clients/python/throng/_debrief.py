"""Bookmarks, head counts and reports, of a world or of a recorded run."""

from dataclasses import dataclass, field

from throng._names import unless_nan, word_of
from throng._scene import Point, point_from
from throng._session import Session
from throng.v1 import debrief_pb2, fork_pb2, world_pb2
from throng.v1.request_pb2 import Request

_STANDING = debrief_pb2.DESCRIPTOR.enum_types_by_name["Standing"]
_KIND = world_pb2.DESCRIPTOR.enum_types_by_name["EventKind"]


@dataclass(frozen=True)
class Head:
    """Where one participant is."""

    avatar: int
    code: str
    team: str | None
    standing: str  # "inside", "out", "reported" or "left"
    place: Point | None
    surface: str | None
    area: str | None


@dataclass(frozen=True)
class Whereabouts:
    """The agents who are still inside, in one area or on the rest of a level or flight."""

    surface: str
    area: str | None
    count: int
    agents: tuple[int, ...]  # the first 16


@dataclass(frozen=True)
class RoomCheck:
    """Who is in a room, and whether it was declared clear."""

    inside: int
    cleared_tick: int | None
    cleared_by: int | None
    overlooked: int  # above 0, it was declared clear wrongly


@dataclass(frozen=True)
class HeadCount:
    """Who has reported, is out or is still inside. The occupants are the agents."""

    tick: int
    participants: list[Head]
    occupants: int
    occupants_inside: int
    whereabouts: list[Whereabouts]  # of those, the fullest first
    rooms: dict[str, RoomCheck]


@dataclass(frozen=True)
class Deed:
    """Something that a participant did or said. `kind` is that of its event."""

    time_s: float
    kind: str
    what: str
    text: str | None


Way = list[tuple[str, list[Point]]]  # stretches, each with its level or flight


@dataclass(frozen=True)
class PersonReport:
    """A figure is None if the thing never happened. All times but the first count from that."""

    head: Head
    alarm_s: float | None
    reaction_s: float | None
    out_s: float | None
    reported_s: float | None
    walked_m: float
    best_m: float | None
    smoke_s: float
    contacts: int
    actions: int
    messages: int
    route: Way = field(repr=False)
    best_route: Way = field(repr=False)
    deeds: list[Deed] = field(repr=False)


@dataclass(frozen=True)
class DrillReport:
    """How the participants of a run fared."""

    run: int
    duration_s: float
    alarm_s: float | None
    head_count: HeadCount | None  # only in the report on everybody
    people: list[PersonReport]
    html: str = field(repr=False)  # a document to print


class Debriefed:
    """What worlds and recordings share."""

    _session: Session

    def _source(self) -> tuple[int, int]:
        """A world and a run, of which one is 0."""
        raise NotImplementedError

    def bookmarks(self) -> dict[int, str]:
        """Their names, by tick."""
        world, run = self._source()
        return self._call_for_bookmarks(
            Request(list_bookmarks=fork_pb2.ListBookmarks(world=world, run=run)))

    def bookmark(self, name: str, tick: int | None = None) -> dict[int, str]:
        """Names a tick, by default the last. An empty name removes its bookmark."""
        world, run = self._source()
        request = fork_pb2.SetBookmark(world=world, run=run, name=name, tick=checked_tick(tick))
        return self._call_for_bookmarks(Request(set_bookmark=request))

    def head_count(self, tick: int | None = None) -> HeadCount:
        """At a tick, by default the last."""
        world, run = self._source()
        request = debrief_pb2.CountHeads(world=world, run=run, tick=checked_tick(tick))
        return _head_count_from(self._session.call(Request(count_heads=request)).head_count)

    def _call_for_bookmarks(self, request: Request) -> dict[int, str]:
        return {it.tick: it.name for it in self._session.call(request).bookmarks.bookmarks}


def checked_tick(tick: int | None) -> int | None:
    if tick is not None and tick < 0:
        raise ValueError(f"tick is {tick!r}; need 0 or more")
    return tick


def fetch_report(session: Session, run: int, code: str | None) -> DrillReport:
    request = debrief_pb2.GetReport(run=run, code=code, form=debrief_pb2.REPORT_FORM_PAGE)
    report = session.call(Request(get_report=request)).drill_report
    heads = _head_count_from(report.head_count) if report.HasField("head_count") else None
    return DrillReport(report.run, report.duration_s, unless_nan(report.alarm_s), heads,
                       list(map(_person_from, report.people)), report.html)


def _head_from(head: debrief_pb2.Head) -> Head:
    place = point_from(head.place.at_m) if head.HasField("place") else None
    return Head(head.avatar, head.code, head.team or None, word_of(_STANDING, head.standing), place,
                head.place.surface or None, head.area or None)


def _head_count_from(count: debrief_pb2.HeadCount) -> HeadCount:
    places = [Whereabouts(it.surface, it.area or None, it.count, tuple(it.agents))
              for it in count.whereabouts]
    rooms = {it.room: RoomCheck(it.inside, it.cleared_tick or None, it.cleared_by or None,
                                it.overlooked) for it in count.rooms}
    return HeadCount(count.tick, list(map(_head_from, count.participants)), count.occupants,
                     count.occupants_inside, places, rooms)


def _stretch_from(stretch: debrief_pb2.Stretch) -> tuple[str, list[Point]]:
    return stretch.surface, list(zip(stretch.xy_m[::2], stretch.xy_m[1::2]))


def _person_from(it: debrief_pb2.PersonReport) -> PersonReport:
    deeds = [Deed(deed.time_s, word_of(_KIND, deed.kind), deed.what, deed.text or None)
             for deed in it.deeds]
    alarm_s, reaction_s, out_s, reported_s, best_m = map(
        unless_nan, (it.alarm_s, it.reaction_s, it.out_s, it.reported_s, it.best_m))
    return PersonReport(_head_from(it.head), alarm_s, reaction_s, out_s, reported_s, it.walked_m,
                        best_m, it.smoke_s, it.contacts, it.actions, it.messages,
                        list(map(_stretch_from, it.route)),
                        list(map(_stretch_from, it.best_route)), deeds)
