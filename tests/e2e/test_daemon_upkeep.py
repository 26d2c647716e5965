"""A database in trouble, and `throng db` and its requests."""

import contextlib
import resource
import signal
import sqlite3

import pytest

import throng
from halls import sql
from harness import wait_until
from throng.v1 import database_pb2
from worlds import HALL, ROOM, shuttle


@contextlib.contextmanager
def locked(daemon):
    with contextlib.closing(sqlite3.connect(daemon.db, timeout=60, isolation_level=None)) as db:
        db.execute("BEGIN EXCLUSIVE")
        yield


@contextlib.contextmanager
def unwritable(daemon):
    """No file may be written beyond its start, which to SQLite is much like a full disk."""
    usual = resource.prlimit(daemon.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(daemon.pid, resource.RLIMIT_FSIZE, (2048, usual[1]))
    yield
    resource.prlimit(daemon.pid, resource.RLIMIT_FSIZE, usual)


@pytest.mark.parametrize("trouble, kind", [(locked, "locked"), (unwritable, "failing")])
def test_in_trouble_worlds_go_on_and_operators_are_told(cli, serve, dial, trouble, kind):
    daemon = serve(cli.write("shuttle.yaml", shuttle(5)))
    instructor = dial(daemon, {"role": "ROLE_INSTRUCTOR"})
    viewer = dial(daemon, {"role": "ROLE_VIEWER"})
    gauge = f'throng_storage_trouble{{kind="{kind}"}}'
    named = database_pb2.StorageTrouble.Value(f"STORAGE_TROUBLE_{kind.upper()}")
    with trouble(daemon):
        state = instructor.until("storage", lambda state: state.trouble == named)
        assert state.message in daemon.log and dial(daemon).welcome.storage.trouble == named
        assert daemon.metrics()[gauge] == 1
        assert daemon.get("/healthz").read().startswith(b"degraded: ")
        assert (daemon.get("/healthz").status, daemon.get("/healthz/storage").status) == (200, 503)
        viewer.do(watch={"world": 1})
        instructor.do(join={"world": 1, "name": "Ada"})
        tick = viewer.until("frame").tick
        viewer.until("frame", lambda frame: frame.tick > tick + 2)
    instructor.until("storage", lambda state: not state.trouble)
    assert "as usual again" in daemon.log and daemon.get("/healthz/storage").read() == b"ok\n"
    assert not viewer.all("storage")
    assert daemon.stop() == 0
    assert sql(cli, "SELECT name FROM avatar_names") == [("Ada",)]
    assert cli.json("replay", 1, "--verify")["skipped_ticks"] == 0


def test_gaps_are_shown_wherever_a_run_is(cli, serve, dial):
    cli("run", cli.write("shuttle.yaml", shuttle(5)), "--set", "duration=12")
    sql(cli, "INSERT INTO gaps VALUES (1, 'commands', 191, 200), (1, 'poses', 5, 7)")
    assert "(GAP: commands of 10 ticks lost)  (GAP: poses of 3 ticks lost)" in cli("runs").stdout
    assert cli.json("runs")[0]["gap_ticks"] == {"frames": 0, "commands": 10, "poses": 3}
    assert cli.json("db")["runs_with_gaps"] == 1
    warnings = cli("export", 1, "--events", "events.csv", "--poses", "poses.csv").stderr
    assert "the events in it were lost" in warnings and "the poses in it were lost" in warnings
    warnings = cli("replay", 1, "--verify").stderr
    assert "9 ticks were not verified" in warnings and "poses of 3 ticks" in warnings
    survey = dial(serve("circle")).do(survey_run={"run": 1})
    assert [(it.commands, it.poses) for it in survey.gaps] == [(True, False), (False, True)]
    assert (survey.info.ticks_without_commands, survey.info.ticks_without_poses) == (10, 3)


def flipped(table, column="data"):
    return (f"UPDATE {table} SET {column} = CAST(substr({column}, 1, 20) || 'rot' || "
            f"substr({column}, 24) AS BLOB)")


@pytest.mark.parametrize("statement, fault", [
    (flipped("frames"), "frame"), (flipped("checkpoints"), "its checkpoint is damaged at tick 200"),
    (flipped("definitions", "definition"), "its definition is damaged"),
    ("DELETE FROM hashes", "its hashes are missing at tick 0"),
    ("DELETE FROM runs", "of the table frames lack their row in runs")])
def test_a_check_finds_damaged_values(cli, statement, fault):
    cli("run", cli.write("shuttle.yaml", shuttle(5)), "--set", "duration=11")
    assert cli.json("db", "check") == {"sound": True, "faults": [], "runs": 1, "verified_runs": 0}
    sql(cli, statement)
    assert fault in cli("db", "check", status=1).stdout


def test_a_check_finds_damaged_pages_and_a_replay_finds_the_rest(cli):
    cli("run", cli.write("hall.yaml", HALL))
    sql(cli, "UPDATE events SET agent = agent + 1")
    cli("db", "check")
    assert "other events" in cli("db", "check", "--verify", status=1).stdout
    [(page, size)] = sql(cli, "SELECT rootpage, page_size FROM sqlite_schema, pragma_page_size "
                         "WHERE name = 'events'")
    with open(cli.folder / "throng.db", "r+b") as file:
        file.seek((page - 1) * size)
        file.write(b"\xff" * 64)
    assert not cli.json("db", "check", status=1)["sound"]


def test_a_backup_of_a_live_daemon_is_whole_and_can_be_resumed(cli, serve):
    daemon = serve(cli.write("shuttle.yaml", shuttle(5)))
    wait_until(lambda: cli.json("runs")[0]["ticks"])
    cli("db", "backup", "near.db")
    with throng.connect(daemon.ws_url) as server:
        server.database.backup(cli.folder / "far.db")
        assert server.database.check(verify=True) == [] and server.database.info().runs == 1
    assert not list(cli.folder.glob("*copy*"))
    for copy in ("near.db", "far.db"):
        assert cli.json("db", "check", "--verify", "--db", copy)["verified_runs"] == 1
    assert "resumed at tick" in serve("--resume", db="far.db").log
    assert "in use" in cli("db", "backup", "far.db", status=2).stderr
    cli("db", "backup", "throng.db", status=2)


def test_pruning_takes_what_it_is_asked_to_and_spares_people(cli, serve):
    hall = cli.write("hall.yaml", HALL)
    for _ in range(3):
        cli("run", hall, "--set", "populations.crowd.count=40", "--out", "then.csv")
    sql(cli, "UPDATE runs SET started = '2001-01-01T00:00:00Z' WHERE id < 3")
    sql(cli, "INSERT INTO participants (run, avatar, code, device) VALUES (2, 41, 'P1', '')")

    def prune(*args):
        return cli.json("db", "prune", *args)["runs"]

    assert prune() == prune("--keep", 0, "--name", "other") == []
    assert prune("--keep", 1, "--with-people", "--dry-run") == [1, 2]
    assert "which runs" in cli("db", "prune", "--frames", status=2).stderr
    assert "Spared 1" in cli("db", "prune", "--older-than", 30).stdout
    size = (cli.folder / "throng.db").stat().st_size
    assert prune("--keep", 0, "--frames") == [2, 3]
    assert (cli.folder / "throng.db").stat().st_size < size and cli.json("db")["frame_bytes"] == 0
    assert cli("export", 3, "--out", "-").stdout == (cli.folder / "then.csv").read_text()

    with throng.connect(serve(cli.write("room.yaml", ROOM)).ws_url) as server:
        assert server.database.prune(keep=0, with_people=True).runs == (2, 3)
        assert [run.status for run in server.runs()] == ["running"]
        with pytest.raises(throng.Error, match="need 0 or more"):
            server.database.prune(older_than_days=float("nan"))
    cli("db", "check")


def test_a_newer_database_that_a_crash_has_left_is_refused_untouched(cli, serve):
    daemon = serve("circle")
    with contextlib.closing(sqlite3.connect(daemon.db, timeout=60)) as db:
        db.execute("PRAGMA user_version = 9999")
    daemon.stop(signal.SIGKILL)

    def files():
        return {path.name: path.read_bytes() for path in cli.folder.iterdir()
                if not path.name.endswith(("-shm", "-reserve"))}

    before = files()
    assert before["throng.db-wal"]
    for args in (["serve", "--resume", "--port", 0], ["db"], ["db", "check"],
                 ["db", "backup", "copy.db"], ["db", "prune", "--keep", 0]):
        assert "newer release" in cli(*args, status=2).stderr
    assert files() == before
