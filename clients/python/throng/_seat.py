"""A participant's side of a study."""

from dataclasses import dataclass
from typing import NamedTuple

from throng._avatar import Avatar
from throng._errors import Error
from throng._markers import Marker, set_marker
from throng._names import word_of
from throng._scene import Point, point_from
from throng._session import Session
from throng._world import World, find_world
from throng.v1 import study_pb2
from throng.v1.request_pb2 import Request

STEP = study_pb2.DESCRIPTOR.enum_types_by_name["Step"]


class StartMark(NamedTuple):
    """Where a participant has to stand for the next trial to begin."""

    at: Point
    surface: int  # an index into `Scene.surfaces`
    radius_m: float
    reached: bool


class RatingScale(NamedTuple):
    """A question whose answer is a whole number from `least` to `most`."""

    question: str
    least: int
    most: int
    low: str  # what the two ends mean
    high: str


@dataclass(frozen=True)
class Turn:
    """What a participant is to do now. It tells nothing of the condition."""

    step: str  # reading, to_mark, running, waiting, rating, finished or out
    order: int  # of the trial, from 1
    trials: int
    practice: bool
    text: str  # the instructions, the farewell, or why they are out
    world: int | None
    avatar: int | None
    mark: StartMark | None
    rating: RatingScale | None
    facing_rad: float | None  # the way to look, if the avatar was put somewhere new


class Seat:
    """A place in a study, from which a script takes part as a person would."""

    def __init__(self, session: Session, join: study_pb2.JoinStudy) -> None:
        turn = session.call(Request(join_study=join)).turn
        self._session = session
        self._seen: Turn | None = None
        self._world: World | None = None
        self.study = turn.study
        self.code = turn.code

    def __repr__(self) -> str:
        return f"Seat(study={self.study}, code={self.code!r})"

    def turn(self) -> Turn:
        """The latest that has come."""
        return _turn_from(self._session.turns[self.study])

    def wait(self, *, timeout_s: float | None = None) -> Turn:
        """Until the turn is another than the one that this last gave. It raises TimeoutError."""
        with self._session.changed:
            if not self._session.changed.wait_for(self._has_news, timeout_s):
                raise TimeoutError(f"{self.code} is still {self.turn().step}")
            self._seen = self.turn()
            return self._seen

    def world(self) -> World:
        """The one that they are in. Each trial has its own."""
        return self._world_of(self.turn())

    def avatar(self) -> Avatar:
        """Their body in that world."""
        turn = self.turn()
        return self._world_of(turn)._handle_on(turn.avatar or 0)

    def proceed(self) -> Turn:
        """Says that they have read the instructions."""
        return self._answer(study_pb2.AnswerStudy())

    def rate(self, rating: int) -> Turn:
        """Answers the scale of `Turn.rating`."""
        return self._answer(study_pb2.AnswerStudy(rating=rating))

    def mark(self, label: str, time_s: float | None = None) -> Marker:
        """As `World.mark`, wherever they are."""
        return set_marker(self._session, label, time_s, study=self.study, code=self.code)

    def leave(self) -> Turn:
        """Gives up a running trial too. Joining with the same code goes on from here."""
        return self._answer(study_pb2.AnswerStudy(leave=True))

    def _has_news(self) -> bool:
        if self.turn() != self._seen:
            return True
        self._session.check_open()
        return False

    def _world_of(self, turn: Turn) -> World:
        if turn.world is None:
            raise Error(f"{self.code} is in no world", "not_found")
        if self._world is None or self._world.id != turn.world:
            if self._world:
                self._session.forget_world(self._world.id)
            self._world = World(self._session, find_world(self._session, turn.world))
        return self._world

    def _answer(self, answer: study_pb2.AnswerStudy) -> Turn:
        answer.study, answer.order = self.study, self.turn().order
        return _turn_from(self._session.call(Request(answer_study=answer)).turn)


def _turn_from(it: study_pb2.Turn) -> Turn:
    mark = StartMark(point_from(it.mark.at_m), it.mark.surface, it.mark.radius_m, it.mark.reached)
    rating = RatingScale(it.rating.question, it.rating.least, it.rating.most, it.rating.low,
                         it.rating.high)
    return Turn(word_of(STEP, it.step), it.order, it.trials, it.practice, it.text, it.world or None,
                it.avatar or None, mark if it.HasField("mark") else None,
                rating if it.HasField("rating") else None,
                it.facing_rad if it.HasField("facing_rad") else None)
