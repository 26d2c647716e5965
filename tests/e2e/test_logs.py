"""What the daemon and the worker write to standard error."""

import datetime
import json
import os
import random
import re
import socket

import throng
from cluster import Cluster
from harness import PATIENCE_S, ROOT, wait_until
from worlds import SHUT_IN


def entries(log):
    """Every whole line has to be one."""
    found = [json.loads(line) for line in log[:log.rfind("\n") + 1].splitlines()]
    for entry in found:
        age = datetime.datetime.now(datetime.UTC) - datetime.datetime.fromisoformat(entry["time"])
        assert abs(age) < datetime.timedelta(hours=1)
        assert entry["level"] in {"debug", "info", "warning", "error"} and entry["message"]
    return found


def await_entry(process, **fields):
    def find():
        return next((it for it in entries(process.log) if fields.items() <= it.items()), None)

    return wait_until(find)


def test_every_line_of_the_daemon_is_json_with_its_fields(cli, serve):
    daemon = serve("circle", "--lan", "--host=127.0.0.1", "--log-format=json", "--log-level=debug",
                   env={"TZ": "Asia/Tokyo"})
    assert await_entry(daemon, world=1, run=1, name="circle")["level"] == "info"
    assert await_entry(daemon, url=daemon.url + "/")
    with socket.create_connection(("127.0.0.1", daemon.port), PATIENCE_S) as link:
        link.sendall(b"GET / HTTP/1.1\r\n" * 2 + b"\r\n")
        await_entry(daemon, library="libwebsockets", level="debug")
    assert daemon.stop() == 0
    assert entries(daemon.log)[-1]["message"] == "Stopped."
    assert daemon.output.split("#token=")[1].strip() not in daemon.log


def test_a_worlds_warning_names_the_world(serve):
    daemon = serve("circle", "--log-format=json", "--log-level=warning")
    with throng.connect(daemon.ws_url) as server:
        server.create_world(SHUT_IN, mode="lockstep").step(1500)
    assert "is stuck" in await_entry(daemon, world=2, level="warning")["message"]
    assert {entry["level"] for entry in entries(daemon.log)} == {"warning"}


def test_the_worker_and_its_nats_client_write_json(cli):
    cli.write("nats.conf", """
        jetstream {}
        authorization { users = [{user: me, password: sesame,
                                  permissions: {publish: {deny: "throng.workers"}}}] }""")
    with Cluster(cli) as cluster:
        nats = cluster.nats("--config", cli.folder / "nats.conf")
        worker = cluster.worker(nats.url.replace("//", "//me:sesame@"),
                                env={"THRONG_LOG_FORMAT": "json"})
        assert "takes tasks" in await_entry(worker, nats=nats.url, level="info")["message"]
        assert "Permissions" in await_entry(worker, library="nats", level="warning")["message"]
        nats.kill()
        assert "is gone" in await_entry(worker, nats=nats.url, level="warning")["message"]
        assert "sesame" not in worker.log


def test_no_text_breaks_a_line_or_steers_a_terminal(cli):
    dice = random.Random(1)
    pieces = [b"\n", b"\r", b"\x1b[2J", b'"', b"\\", b"%s%n", b"\xff", b"\xc3", b"\x7f", b"a",
              *(it.encode() for it in "\u0085\u009b\u2028ü😀")]
    for _ in range(25):
        text = b"x" + b"".join(dice.choices(pieces, k=6))
        port = os.fsdecode(text)
        plain = cli("serve", "--port", port, status=2).stderr
        assert re.fullmatch("throng: --port is 'x[^\0-\x1f\x7f-\x9f\ufffd]+\n", plain)
        entry, = entries(cli("serve", "--port", port, "--log-format=json", status=2).stderr)
        assert entry["level"] == "error"
        assert f"'{text.decode(errors='backslashreplace')}'" in entry["message"]


def test_even_a_refused_setting_is_json(cli):
    cli.write("a.yaml", "prot: 1\nlog-format: json\n")
    entry, = entries(cli("serve", "--config=a.yaml", status=2).stderr)
    assert entry["message"].startswith("a.yaml:1: ")
    assert entries(cli("worker", "--bad", env={"THRONG_LOG_FORMAT": "json"}, status=2).stderr)


def test_nothing_of_the_daemon_or_the_worker_goes_round_the_log():
    cli = ROOT / "server" / "cli"
    sources = {*ROOT.glob("server/**/*.c"), *ROOT.glob("storage/*.c")} - {*cli.rglob("*.c")}
    sources |= {*cli.glob("serve/*.c"), *cli.glob("settings/*.c"), cli / "commands" / "serve.c",
                cli / "commands" / "worker.c", cli / "cli.c"}
    writes = re.compile(r"\bstderr\b|\bperror\(")
    assert [path.name for path in sources if writes.search(path.read_text())] == ["log.c"]
