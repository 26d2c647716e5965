"""Timed labels in a run's log, which line it up with other instruments."""

import time
from dataclasses import dataclass

from throng._session import Session
from throng.v1 import study_pb2
from throng.v1.request_pb2 import Request


@dataclass(frozen=True)
class Marker:
    """A label, with the time at which it was set on each clock."""

    label: str
    run: int | None  # None between the trials of a study
    tick: int
    time_s: float  # of that tick, in the world
    server_time_s: float  # on the clock of stored poses
    wall_time_s: float  # since 1970, by the server's clock
    client_time_s: float
    source: str  # "trial", or the role of the client that set it
    study: int | None
    code: str | None  # of the participant whom it concerns


def set_marker(session: Session, label: str, time_s: float | None, *, world: int = 0,
               study: int = 0, code: str | None = None) -> Marker:
    marker = study_pb2.SetMarker(world=world, study=study, code=code, label=label,
                                 client_time_s=time.time() if time_s is None else time_s)
    return _marker_from(session.call(Request(set_marker=marker)).marker)


def list_markers(session: Session, *, run: int = 0, study: int = 0) -> list[Marker]:
    query = study_pb2.ListMarkers(run=run, study=study)
    return [_marker_from(it) for it in session.call(Request(list_markers=query)).markers.markers]


def _marker_from(it: study_pb2.Marker) -> Marker:
    return Marker(it.label, it.run or None, it.tick, it.time_s, it.server_time_s, it.wall_time_s,
                  it.client_time_s, it.source, it.study or None, it.code or None)
