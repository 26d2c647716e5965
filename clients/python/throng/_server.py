"""The way in: a connection to a daemon."""

import os
from collections.abc import Mapping
from urllib.parse import unquote

from throng._batch import Batch, Robot
from throng._database import Database
from throng._datasets import Datasets
from throng._dialler import PROTOCOL_VERSION, Dialler
from throng._forks import MODE, Mode
from throng._gauge import Gauge
from throng._jobs import Jobs
from throng._library import Library, source_of
from throng._models import Models
from throng._names import name_of, word_of
from throng._people import Erased, erase
from throng._recording import Recording
from throng._records import Report, Run, Scenario, WorldInfo, report_from, run_from, world_info_from
from throng._session import Session
from throng._studies import Studies
from throng._sweeps import Sweeps
from throng._tokens import ROLE, Role, Tokens, token_from
from throng._world import World, find_world, list_worlds
from throng.v1 import drive_pb2, session_pb2
from throng.v1.library_pb2 import CheckScenario
from throng.v1.request_pb2 import CreateWorld, Request, Response
from throng.v1.review_pb2 import ListRuns

DEFAULT_URL = "ws://127.0.0.1:8420"


def connect(url: str = DEFAULT_URL, token: str | None = None,
            role: Role | None = None, *, code: str | None = None,
            certificate: str | os.PathLike[str] | None = None,
            timeout_s: float = 20.0, reconnect_s: float = 3.0) -> "Server":
    """Opens a session, in the highest role that the token allows unless `role` is a lower one.

    `url` starts with ws, wss, http or https, and may be an invitation's link, which brings its
    token. `code` is an invitation's short code, in place of the token. `certificate` is a PEM file
    to trust in place of the system's authorities, such as the one that `throng serve --lan` makes.

    A connection counts as dropped after `timeout_s` without a sign of life; a request itself may
    take any time. A dropped one is tried again for `reconnect_s`: requests then act once, streams
    go on, and avatars take up their last movement. After that every call raises ConnectionLost. So
    to outlast a restart by `throng serve --resume`, allow time for that; a call that was under way
    then raises an Error whose code is "conflict".
    """
    url, _, fragment = url.strip().partition("#")
    if token is None and fragment.startswith("token="):  # as the daemon prints one that it made
        token = unquote(fragment.removeprefix("token="))
    hello = session_pb2.Hello(protocol_version=PROTOCOL_VERSION, token=token, code=code,
                              role=None if role is None else name_of(ROLE, role))
    return Server(Session(Dialler(url, hello, timeout_s, reconnect_s, certificate)))


class Server:
    """A connection to a daemon, and a context manager that closes it.

    Threads may share it, and its requests and movements apply one after another. A forked process
    needs one of its own. `role` and `team` are the session's, `grant` is its `Token` if it came
    with an invitation, and `version` is the server's. `library`, `datasets`, `measure`, `jobs`,
    `sweeps`, `models`, `studies`, `tokens` and `database` have the other requests.
    """

    def __init__(self, session: Session) -> None:
        self._session = session
        self.role = word_of(ROLE, session.welcome.role)
        self.version = session.welcome.server_version
        self.library = Library(session)
        self.database = Database(session)
        self.datasets = Datasets(session)
        self.measure = Gauge(session)
        self.jobs = Jobs(session)
        self.sweeps = Sweeps(session)
        self.models = Models(session)
        self.studies = Studies(session)
        self.tokens = Tokens(session)
        welcome = session.welcome
        self.grant = token_from(welcome.grant) if welcome.HasField("grant") else None
        self.team = welcome.team or None

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Server(version={self.version!r}, role={self.role!r})"

    def close(self) -> None:
        """Ends the session and takes its avatars out. Its worlds go on until they are ended."""
        self._session.close()

    def epoch(self) -> int:
        """How often the server has been resumed. A crash costs its worlds up to a second."""
        return self._session.welcome.epoch

    def request(self, request: Request) -> Response:
        """Sends any message of `throng.v1`, for the fields that the methods leave out."""
        return self._session.call(request)

    def create_world(self, scenario: str, mode: Mode = "realtime",
                     seed: int | None = None, overrides: Mapping[str, object] | None = None,
                     paused: bool = False) -> World:
        """Starts a world from YAML text, which can name no file, or a bundled or saved name.

        A "lockstep" world moves only when it is stepped. `overrides` are as `--set` on the command
        line, with Python or NumPy values: {"populations.crowd.count": 50}.
        """
        create = CreateWorld(scenario=source_of(self._session, scenario, overrides),
                             mode=name_of(MODE, mode), seed=seed, paused=paused)
        return World(self._session, self._session.call(Request(create_world=create)).world)

    def create_batch(self, scenario: str, count: int,
                     overrides: Mapping[str, object] | None = None, *,
                     robot: Robot | None = None) -> Batch:
        """Starts `count` worlds of a scenario, which one request steps or resets."""
        scanner = None if robot is None else drive_pb2.Robot(
            rays=robot.rays, field_rad=robot.field_rad, range_m=robot.range_m)
        return Batch(self._session, drive_pb2.CreateBatch(
            scenario=source_of(self._session, scenario, overrides), count=count, robot=scanner))

    def world(self, id: int) -> World:
        """A handle on one that is there already, whoever made it."""
        return World(self._session, find_world(self._session, id))

    def worlds(self) -> list[WorldInfo]:
        """Those that the session may see, with any that have lately ended."""
        return [world_info_from(info) for info in list_worlds(self._session)]

    def scenarios(self) -> list[Scenario]:
        """The bundled ones."""
        return self.library.bundled()

    def check(self, scenario: str, overrides: Mapping[str, object] | None = None) -> Report:
        """Raises what `create_world` would, and starts nothing."""
        check = CheckScenario(scenario=source_of(self._session, scenario, overrides))
        return report_from(self._session.call(Request(check_scenario=check)).report)

    def runs(self, *, name: str = "", limit: int = 0, before: int = 0) -> list[Run]:
        """The newest `limit` with `name` in theirs and an id below `before`, oldest first."""
        query = ListRuns(name=name, limit=limit, before_run=before)
        return [run_from(run) for run in self._session.call(Request(list_runs=query)).runs.runs]

    def erase(self, code: str) -> Erased:
        """Erases a participant's name, poses and typed texts from every run, for good."""
        return erase(self._session, code, 0)

    def recording(self, run: int) -> Recording:
        """A handle on a run in the database, such as `world.run`. It may still be growing."""
        return Recording(self._session, run)
