"""What an installed throng must do, wherever its files are."""

import contextlib
import os
import re
import shlex
import signal
import socket
import sqlite3
import subprocess

from harness import PATIENCE_S, Cli


def output(*args, **options):
    done = subprocess.run(list(map(str, args)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def check_prefix(prefix, folder):
    """The program, the SQLite extension and the C client work from there."""
    cli = Cli(folder, prefix / "bin" / "throng")
    ticks = cli.json("run", "circle", "--set", "duration=1", "--db", "own.db")["ticks"]
    with contextlib.closing(sqlite3.connect(folder / "own.db")) as db:
        db.enable_load_extension(True)
        db.load_extension(str(prefix / "lib" / "throng" / "throng_sqlite"))
        assert db.execute("SELECT max(tick) FROM throng_frames").fetchone() == (ticks,)

    description, = prefix.glob("lib/**/throng-client.pc")
    cli.write("a.c", "#include <throng/client.h>\n"
                     "int main(void) { return !throng_options_default().url; }\n")
    flags = output("pkg-config", "--cflags", "--libs", "throng-client",
                   env=os.environ | {"PKG_CONFIG_PATH": str(description.parent)})
    output("cc", "a.c", *shlex.split(flags), cwd=folder)
    output(folder / "a.out")

    notices = (prefix / "share" / "doc" / "throng" / "copyright").read_text()
    assert "The throng authors" in notices and "heter:cars" in notices


class Service:
    """Does what systemd would with a unit that lies below `root`, but for its user and sandbox."""

    def __init__(self, root, **variables):
        unit = (root / "lib" / "systemd" / "system" / "throng.service").read_text()
        unit = re.sub(r"(?<=[ =])/(?=etc|var)", f"{root}/", unit)
        self._values = dict(re.findall(r"^(\w+)=(.*)", unit, re.M))
        self._state = root / "var" / "lib" / self._values["StateDirectory"]
        self._state.mkdir(parents=True, exist_ok=True)
        self.cli = Cli(self._values["WorkingDirectory"], root / "usr" / "bin" / "throng")
        self.env = dict(it.split("=") for it in shlex.split(self._values["Environment"]))
        self.env |= {"THRONG_PORT": "0", "THRONG_DB": "throng.db"} | variables

    @contextlib.contextmanager
    def running(self, ending=signal.SIGTERM):
        """Gives what is in its journal once it has said that it is ready."""
        journal = self._state.parent / "journal"
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager, journal.open("w") as log:
            manager.bind("")  # to an abstract name that the system picks
            manager.settimeout(PATIENCE_S)
            stream = os.fstat(log.fileno())
            env = {"NOTIFY_SOCKET": "@" + manager.getsockname()[1:].decode(),
                   "JOURNAL_STREAM": f"{stream.st_dev}:{stream.st_ino}"}
            process = self.cli.start(*shlex.split(self._values["ExecStart"])[1:],
                                     env=self.env | env, stdout=log, stderr=log)
            try:
                assert manager.recv(64) == b"READY=1"
                yield journal.read_text()
            finally:
                process.send_signal(ending)
                status = process.wait(PATIENCE_S)
                print(journal.read_text())
        assert status == (0 if ending == signal.SIGTERM else -ending)


def check_service(root):
    """It keeps to its own folder, logs no token, and carries its world on after a crash."""
    service = Service(root, THRONG_LAN="true", THRONG_HOST="127.0.0.1")
    with service.running(signal.SIGKILL) as journal:
        assert all(re.match("<[46]>", line) for line in journal.splitlines())
        assert "Serving at https://127.0.0.1:" in journal and "token=" not in journal
        assert "#token=" in service.cli.json("invite", "admin")["link"]
    with service.running() as journal:
        assert "resumed" in journal and "token=" not in journal
    assert (root / "var" / "lib" / "throng" / "tls" / "throng.crt").exists()
