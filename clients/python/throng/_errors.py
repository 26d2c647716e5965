"""What the package raises, apart from ValueError and TypeError for a wrong argument."""

from throng._names import word_of
from throng.v1 import request_pb2


class Error(Exception):
    """A refusal, with the server's sentence as `message`.

    `code` is a word to branch on: invalid, not_found, forbidden, wrong_phase, limit, conflict,
    unsupported or internal. `line` and `column`, `place` and `level` say where a scenario is at
    fault, in its text and on its plan, or are None.
    """

    def __init__(self, message: str, code: str = "internal", line: int | None = None,
                 column: int | None = None, place: tuple[float, float] | None = None,
                 level: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.code = code
        self.line = line
        self.column = column
        self.place = place
        self.level = level


class ConnectionLost(Error, ConnectionError):
    """The server cannot be reached, or the session or its token has ended. Connect again."""

    def __init__(self, message: str) -> None:
        super().__init__(message, "connection_lost")


class EventsMissed(Error):
    """`count` events are gone, because the server no longer has them or 100,000 were waiting to be
    read. The stream goes on with those after them.
    """

    def __init__(self, message: str, count: int = 0) -> None:
        super().__init__(message, "events_missed")
        self.count = count


class JobStopped(Error):
    """A job that was waited for is `state`: failed, cancelled or interrupted. It can be resumed."""

    def __init__(self, message: str, state: str = "failed") -> None:
        super().__init__(message, "job_stopped")
        self.state = state


def error_from(error: request_pb2.Error) -> Error:
    code = word_of(request_pb2.DESCRIPTOR.enum_types_by_name["ErrorCode"], error.code)
    place = (error.place_m.x, error.place_m.y) if error.HasField("place_m") else None
    return Error(error.message, code, error.line or None, error.column or None, place,
                 error.level or None)
