"""Studies with people, from the experimenter's side."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from throng._library import is_bundled_name
from throng._markers import Marker, list_markers, set_marker
from throng._names import unless_nan, word_of
from throng._people import Device, device_to_wire
from throng._records import time_from
from throng._seat import STEP, Seat
from throng._session import Session
from throng.v1 import study_pb2
from throng.v1.request_pb2 import Request


@dataclass(frozen=True)
class StudyInfo:
    """A study in a list."""

    id: int | None  # None of one that is bundled, or was only checked
    name: str
    description: str
    created: datetime | None
    trials: int  # of each participant, with practice and repeats
    group_size: int
    participants: int


@dataclass(frozen=True)
class TrialProgress:
    """One of a participant's trials. What has not happened yet is None."""

    trial: str
    condition: str
    practice: bool
    status: str | None  # of its last attempt
    outcome: str | None
    run: int | None


@dataclass(frozen=True)
class StudyParticipant:
    """Somebody who has come to a study, and how far they have got."""

    code: str
    number: int  # from 1, in the order of their first coming
    group: int
    present: bool
    erased: bool
    step: str | None  # as in `Turn`, while they are present
    world: int | None
    order: int | None  # of their present or next trial
    trials: tuple[TrialProgress, ...]
    trouble: str | None  # why their world cannot be made


@dataclass(frozen=True)
class TrialResult:
    """One participant's attempt at one trial."""

    participant: str  # their code
    number: int
    group: int
    order: int
    trial: str
    condition: str
    repeat: int
    practice: bool
    attempt: int
    status: str  # running, done, skipped, interrupted, redone or erased
    run: int | None
    avatar: int | None
    seed: int
    outcome: str | None  # the area or the cue that ended it, "walked" or "time_limit"
    time_s: float | None
    path_m: float | None
    rating: int | None
    away_s: float | None


class Study:
    """A direction concerns the participant's whole group. `order` counts their trials from 1."""

    def __init__(self, session: Session, study: study_pb2.Study) -> None:
        self._session = session
        self.id = study.info.id
        self.name = study.info.name
        self.conditions = list(study.conditions)

    def __repr__(self) -> str:
        return f"Study(id={self.id}, name={self.name!r})"

    def info(self) -> StudyInfo:
        """How it stands now."""
        return _info_from(_fetch(self._session, self.id).info)

    def participants(self) -> list[StudyParticipant]:
        """Who has come, and how far each has got."""
        return [_participant_from(it) for it in _fetch(self._session, self.id).participants]

    def redo(self, code: str, order: int = 0) -> None:
        """By default the trial that runs, or else the last."""
        self._direct(study_pb2.DIRECTION_REDO, code, order)

    def skip(self, code: str, order: int = 0) -> None:
        """By default the present or the next trial."""
        self._direct(study_pb2.DIRECTION_SKIP, code, order)

    def begin(self, code: str) -> None:
        """Starts their next trial, with whoever is there and wherever they stand."""
        self._direct(study_pb2.DIRECTION_BEGIN, code, 0)

    def results(self, *, attempts: bool = False) -> list[TrialResult]:
        """A row for each participant and trial, or for every attempt."""
        return [_result_from(it) for it in self._results(attempts, False).rows]

    def mark(self, label: str, time_s: float | None = None, *, code: str | None = None) -> Marker:
        """As `World.mark`, wherever that participant is now, or the only one who is there."""
        return set_marker(self._session, label, time_s, study=self.id, code=code)

    def markers(self) -> list[Marker]:
        """Those of all its trials, and those between them."""
        return list_markers(self._session, study=self.id)

    def csv(self, of: Literal["results", "attempts", "markers"] = "results") -> str:
        """A table as the text of a file."""
        if of in ("results", "attempts"):
            return str(self._results(of == "attempts", True).csv)
        if of != "markers":
            raise ValueError(f"the table is {of!r}; need results, attempts or markers")
        query = study_pb2.ListMarkers(study=self.id, csv=True)
        return str(self._session.call(Request(list_markers=query)).markers.csv)

    def _direct(self, direction: study_pb2.Direction, code: str, order: int) -> None:
        direct = study_pb2.DirectStudy(study=self.id, code=code, direction=direction, order=order)
        self._session.call(Request(direct_study=direct))

    def _results(self, attempts: bool, csv: bool) -> study_pb2.StudyResults:
        get = study_pb2.GetStudyResults(study=self.id, attempts=attempts, csv=csv)
        return self._session.call(Request(get_study_results=get)).study_results


class Studies:
    """A study is given as YAML text, or as the name of a bundled one."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def all(self) -> list[StudyInfo]:
        """The newest first."""
        return [_info_from(it) for it in self._list().studies]

    def bundled(self) -> list[StudyInfo]:
        """Those that `start` takes by their names."""
        return [_info_from(it) for it in self._list().bundled]

    def check(self, study: str) -> StudyInfo:
        """Raises what `start` would, and keeps nothing."""
        return _info_from(self._start(study, True).info)

    def start(self, study: str) -> Study:
        """Checks it whole, and opens it to participants."""
        return Study(self._session, self._start(study, False))

    def get(self, id: int) -> Study:
        """A handle on one that was started earlier."""
        return Study(self._session, _fetch(self._session, id))

    def join(self, id: int, code: str | None = None, *, name: str = "",
             device: Device | None = None) -> Seat:
        """Takes a place in a study, or goes on from where that code left off."""
        return Seat(self._session, study_pb2.JoinStudy(study=id, code=code, name=name,
                                                       device=device_to_wire(device)))

    def _list(self) -> study_pb2.StudyList:
        return self._session.call(Request(list_studies=study_pb2.ListStudies())).studies

    def _start(self, study: str, check_only: bool) -> study_pb2.Study:
        is_name = is_bundled_name("study", study, "a bundled name")
        start = (study_pb2.StartStudy(bundled=study) if is_name
                 else study_pb2.StartStudy(yaml=study))
        start.check_only = check_only
        return self._session.call(Request(start_study=start)).study


def _fetch(session: Session, id: int) -> study_pb2.Study:
    return session.call(Request(get_study=study_pb2.GetStudy(study=id))).study


def _info_from(it: study_pb2.StudyInfo) -> StudyInfo:
    return StudyInfo(it.id or None, it.name, it.description,
                     time_from(it.created) if it.created else None, it.trials, it.group_size,
                     it.participants)


def _participant_from(it: study_pb2.StudyParticipant) -> StudyParticipant:
    trials = tuple(TrialProgress(one.trial, one.condition, one.practice, one.status or None,
                                 one.outcome or None, one.run or None) for one in it.trials)
    return StudyParticipant(it.code, it.number, it.group, it.present, it.erased,
                            word_of(STEP, it.step) if it.step else None, it.world or None,
                            it.order or None, trials, it.trouble or None)


def _result_from(it: study_pb2.TrialResult) -> TrialResult:
    time_s, path_m, rating, away_s = map(unless_nan, (it.time_s, it.path_m, it.rating, it.away_s))
    return TrialResult(it.participant, it.number, it.group, it.order, it.trial, it.condition,
                       it.repeat, it.practice, it.attempt, it.status, it.run or None,
                       it.avatar or None, it.seed, it.outcome or None, time_s, path_m,
                       None if rating is None else int(rating), away_s)
