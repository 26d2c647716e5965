"""Runs the binary under test, once or as a daemon. conftest.py hands these out as fixtures."""

import contextlib
import ctypes
import json
import os
import re
import select
import signal
import subprocess
import tempfile
import time
import urllib.error
import urllib.request
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("THRONG_BIN") or ROOT / "build" / "throng").resolve()

# Only a fault waits this long. It is generous because tests share the machine, under sanitizers.
PATIENCE_S = 60

# Runs a test for each way in which a daemon can end, which it takes as `how`.
ENDINGS = pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM], ids=["crash", "stop"])


def wait_until(probe):
    """Returns the first true result of `probe`."""
    deadline = time.monotonic() + PATIENCE_S
    while not (result := probe()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return result


def heed_permissions():
    """As a `preexec_fn`, it holds root to the modes of files, like anybody else."""
    drop_capability, override_modes = 24, 1  # PR_CAPBSET_DROP and CAP_DAC_OVERRIDE
    assert os.geteuid() != 0 or ctypes.CDLL(None).prctl(drop_capability, override_modes) == 0


@contextlib.contextmanager
def once_ready(*command):
    """Enters once a program has printed "ready", and leaves once it has ended well."""
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline() == "ready\n"
            yield
            assert process.wait(2 * PATIENCE_S) == 0
        finally:
            process.kill()


class Cli:
    """Calls the binary in `folder`, which is its home too, so it touches no user's files."""

    def __init__(self, folder, binary=BINARY):
        self.folder = folder
        self.binary = binary

    def __call__(self, *args, status=0, env=None, timeout=5 * PATIENCE_S, **options):
        """Returns the CompletedProcess, after checking its exit status unless that is None."""
        options = self.options(*args, env=env) | options
        done = subprocess.run(capture_output=True, timeout=timeout, **options)
        assert status in (None, done.returncode), f"exit status {done.returncode}\n{done.stderr}"
        return done

    def json(self, *args, **options):
        return json.loads(self(*args, "--json", **options).stdout)

    def start(self, *args, env=None, **options):
        """Returns a Popen, which the caller must end."""
        return subprocess.Popen(**self.options(*args, env=env) | options)

    def interrupt_job(self, *args):
        """Starts a job, interrupts it once it has done a task, and returns the exit status."""
        process = self.start(*args)
        try:
            wait_until(lambda: (self.folder / "throng.db").exists()
                       and any(job["done"] for job in self.json("jobs")))
        finally:
            process.send_signal(signal.SIGINT)
            status = process.wait()
        return status

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def options(self, *args, env=None):
        """For subprocess."""
        inherited = {name: value for name, value in os.environ.items()
                     if not name.startswith(("XDG_", "THRONG_"))}
        # Beside other tests, a job at idle priority would hardly move.
        own = {"HOME": str(self.folder), "THRONG_JOB_PRIORITY": "normal"}
        return {
            "args": [self.binary, *map(str, args)],
            "cwd": self.folder,
            "env": inherited | own | (env or {}),
            "text": True,
            "errors": "replace",
        }


class Daemon:
    """`throng serve` on a free port. `url` is for HTTP and `ws_url` for WebSockets."""

    def __init__(self, cli, *args, db="throng.db", port=0, **options):
        self.db = cli.folder / db
        self._log = tempfile.NamedTemporaryFile(dir=cli.folder, suffix=".log", delete=False)
        with self._log:
            self.process = cli.start("serve", *args, "--port", port, "--db", db,
                                     stdout=subprocess.PIPE, stderr=self._log, **options)
        self.pid = self.process.pid
        self.stopped = False
        try:
            self.port = self._read_port()
        except BaseException:
            self.stop(signal.SIGKILL)
            raise
        secure = "s" if self.output.startswith("https") else ""
        self.url = f"http{secure}://127.0.0.1:{self.port}"
        self.ws_url = f"ws{secure}://127.0.0.1:{self.port}"

    @property
    def log(self):
        """What it has written to standard error."""
        return Path(self._log.name).read_text(errors="replace")

    def get(self, path, headers=None):
        """Returns the HTTP response, whatever its status."""
        request = urllib.request.Request(self.url + path, headers=headers or {})
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            return direct.open(request, timeout=PATIENCE_S)
        except urllib.error.HTTPError as refusal:
            return refusal

    def metrics(self):
        """Each sample's value, by its name and labels."""
        lines = self.get("/metrics").read().decode().splitlines()
        samples = (line.rpartition(" ") for line in lines if not line.startswith("#"))
        return {name: float(value) for name, _, value in samples}

    def stop(self, how=signal.SIGTERM):
        """Returns its exit status."""
        self.stopped = True
        self.process.send_signal(how)
        try:
            return self.process.wait(PATIENCE_S)
        finally:
            self.process.kill()
            self.process.stdout.close()

    def _read_port(self):
        pipe = self.process.stdout.fileno()
        self.output = ""
        while not (found := re.search(r"https?://\S+:(\d+)/.*\n", self.output)):
            ready = select.select([pipe], [], [], PATIENCE_S)[0]
            more = os.read(pipe, 4096) if ready else b""
            assert more, f"the daemon printed no URL\n{self.output}{self.log}"
            self.output += more.decode()
        return int(found[1])
