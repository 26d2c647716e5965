"""The fixtures that all end-to-end tests share."""

import contextlib
import os
import signal
from pathlib import Path

import pytest

import throng
from halls import sql
from harness import BINARY, ROOT, Cli, Daemon, wait_until
from wire import Relay, Wire


@pytest.fixture
def cli(tmp_path):
    """The binary in an empty folder: `cli("check", "a.yaml", status=2)`, `cli.json("runs")`."""
    assert BINARY.is_file(), f"{BINARY} is missing: run deploy/up --build-only, or set THRONG_BIN"
    return Cli(tmp_path)


@pytest.fixture
def serve(cli):
    """Starts daemons: `serve("circle")`. Any that the test leaves running must stop cleanly."""
    daemons = []

    def start(*args, **options):
        daemons.append(Daemon(cli, *args, **options))
        return daemons[-1]

    yield start
    endings = [(daemon.stop(), daemon.log) for daemon in daemons if not daemon.stopped]
    for status, log in endings:
        assert status == 0, f"the daemon exited with status {status}\n{log}"


@pytest.fixture
def daemon(serve):
    """A daemon with its defaults, recording to throng.db in the folder of `cli`."""
    return serve()


@pytest.fixture
def server(daemon):
    """The Python client, connected to `daemon`."""
    with throng.connect(daemon.ws_url) as connection:
        yield connection


@pytest.fixture
def dial():
    """Opens raw WebSockets: `dial(daemon)` has said Hello, `dial(daemon, hello=None)` has not."""
    with contextlib.ExitStack() as stack:
        def open_wire(daemon, hello={}, **options):
            wire = Wire(daemon, **options)
            stack.callback(wire.drop)
            if hello is not None:
                answer = wire.hello(**hello)
                assert answer.HasField("welcome"), answer
            return wire

        yield open_wire


@pytest.fixture
def relay(daemon):
    """A way to `daemon` that a test can cut."""
    with contextlib.closing(Relay(daemon)) as opened:
        yield opened


@pytest.fixture
def restart(cli, serve, dial):
    """Ends a daemon once all that has happened is committed, and gives the one that resumes it."""
    def again(daemon, how=signal.SIGKILL, *args, hello={}, **options):
        wire = dial(daemon, hello)  # once its request is stored, so is all that came before
        [(mark,)] = sql(cli, "SELECT ifnull(max(last_request), 0) + 1000 FROM daemon_sessions")
        wire.last_id = mark
        wire.do(list_worlds={})
        wait_until(lambda: sql(cli, "SELECT 1 FROM daemon_sessions WHERE last_request > ?", mark))
        daemon.stop(how)
        return serve("--resume", *args, **options)

    return again


@pytest.fixture(scope="session")
def data():
    """The folder of reference plans and recordings, which are not ours to ship."""
    folder = Path(os.environ.get("THRONG_DATA") or ROOT.parent / "shared" / "data").resolve()
    if not folder.is_dir():
        pytest.skip("the reference data is absent: set THRONG_DATA to its folder")
    return folder
