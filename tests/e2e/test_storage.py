"""The database, through `runs`, `replay` and `export`."""

import json
import resource
import subprocess

import pytest

from halls import HALL, LOOP, long_run, read_rows, sql
from harness import PATIENCE_S, heed_permissions
from older import make_older, schema_steps
from worlds import shuttle


@pytest.fixture
def recorded(cli):
    """Run 1, of 500 ticks, which also wrote run.csv."""
    cli.write("hall.yaml", HALL)
    return cli.json("run", "hall.yaml", *LOOP, "--set", "duration=25", "--out", "run.csv")


def test_runs_lists_what_was_recorded(cli, recorded):
    [listed] = cli.json("runs")
    for key in ("run", "name", "status", "ticks", "seed", "state_hash", "duration_s"):
        assert listed[key] == recorded[key]
    assert "hall" in cli("runs").stdout
    [(text, overrides)] = sql(cli, "SELECT scenario, overrides FROM definitions")
    assert text == HALL and json.loads(overrides)[-1] == "duration=25"
    assert sql(cli, "PRAGMA journal_mode") == [("wal",)]
    assert sql(cli, "PRAGMA auto_vacuum") == [(2,)]


def test_a_run_needs_nothing_but_the_database(cli, recorded):
    (cli.folder / "hall.yaml").unlink()
    moved = cli.write("elsewhere/a?b#c %41.db", (cli.folder / "throng.db").read_bytes())
    checked = cli.json("replay", 1, "--verify", env={"THRONG_DB": str(moved)})
    assert checked["state_hash"] == recorded["state_hash"]
    assert (checked["frames"], checked["checkpoints"]) == (501, 2)


def test_reading_creates_no_database(cli):
    assert cli.json("runs") == []
    assert "no database" in cli("replay", 1, "--verify", status=2).stderr
    assert "no database" in cli("export", 1, "--out", "a.csv", status=2).stderr
    assert list(cli.folder.iterdir()) == []


def test_a_run_that_is_not_there_is_refused(cli, recorded):
    assert "no run 2" in cli("replay", 2, "--verify", status=2).stderr
    assert "no run 2" in cli("export", 2, "--out", "a.csv", status=2).stderr
    assert "is the database" in cli("export", 1, "--out", "throng.db", status=2).stderr


@pytest.mark.parametrize("statement, cause", [
    ("INSERT INTO commands (run, tick, number, kind, agent, x, y) VALUES (1, 57, 1, 1, 21, 0, 0)",
     "at tick 57:"),
    ("INSERT INTO commands (run, tick, number, kind, agent, x, y) VALUES (1, 9, 1, 99, 1, 0, 0)",
     "at tick 9: a command is refused"),
    ("UPDATE runs SET seed = 2", "at tick 0:"),
    ("UPDATE runs SET state_hash = '0123456789abcdef'", "at tick 500:"),
    ("UPDATE runs SET ticks = 400", "at tick 400:"),
    ("UPDATE runs SET ticks = 600", "at tick 501:"),
    ("UPDATE runs SET ticks = -1", "its ticks or their rate are damaged"),
    ("UPDATE runs SET first_tick = 7", "checkpoint is missing"),
    ("UPDATE runs SET first_tick = 400, ticks = 300", "at tick 400:"),
    ("UPDATE hashes SET data = zeroblob(length(data)) WHERE first_tick = 1", "at tick 1:"),
    ("DELETE FROM hashes", "no hash"),
    ("UPDATE definitions SET definition = substr(definition, 1, 99)", "definition"),
    ("UPDATE definitions SET definition = scene", "definition"),
    ("UPDATE events SET agent = 99 WHERE number = 3", "other events"),
    ("DELETE FROM events WHERE number = 3", "other events"),
    ("UPDATE checkpoints SET data = x'00' WHERE tick = 400", "at tick 400: its checkpoint"),
    ("UPDATE frames SET data = substr(data, 2) WHERE first_tick = 200", "damaged"),
    ("UPDATE frames SET first_tick = 201 WHERE first_tick = 200", "another frame"),
])
def test_verifying_finds_what_was_changed(cli, recorded, statement, cause):
    sql(cli, statement)
    assert cause in cli("replay", 1, "--verify", status=1).stderr


def test_a_run_whose_row_is_damaged_can_still_be_deleted(cli, recorded):
    sql(cli, "UPDATE runs SET tick_rate_hz = 0")
    assert "damaged" in cli("export", 1, "--out", "a.csv", status=1).stderr
    cli("runs", "--delete", 1)
    assert cli.json("runs") == [] and sql(cli, "SELECT count(*) FROM frames") == [(0,)]


def test_a_killed_run_is_crashed_and_still_verifies_and_exports(cli):
    with long_run(cli):
        [alive] = cli.json("runs")
        assert alive["status"] == "running"
    [killed] = cli.json("runs")
    assert killed["status"] == "crashed" and killed["ticks"] >= alive["ticks"]
    assert sql(cli, "PRAGMA integrity_check") == [("ok",)]
    assert cli.json("replay", 1, "--verify")["frames"] == killed["ticks"] + 1
    written = cli.json("export", 1, "--out", "/dev/null")
    assert (written["rows"], written["replayed_ticks"]) == (200 * (killed["ticks"] + 1), 0)
    cli("run", "hall.yaml")
    assert sql(cli, "SELECT status FROM runs") == [("crashed",), ("finished",)]


def test_a_large_crowd_is_checked_in_every_tick_with_fewer_whole_hashes(cli):
    cli.write("large.yaml", shuttle(5000, size_m=150, tick_rate=5))
    run = cli.json("run", "large.yaml", "--set", "duration=20.6")
    checked = cli.json("replay", 1, "--verify")
    assert (checked["frames"], checked["checkpoints"]) == (104, 1)
    assert cli.json("runs")[0]["state_hash"] == checked["state_hash"] == run["state_hash"]
    assert sql(cli, "SELECT first_tick FROM frames WHERE is_key") == [(0,), (50,), (100,)]

    # As after a crash between two whole hashes.
    sql(cli, "UPDATE runs SET status = 'crashed', ticks = 3, state_hash = ''")
    early = cli.json("run", "large.yaml", "--set", "duration=0.6", "--db", "none")
    assert cli.json("replay", 1, "--verify")["state_hash"] == early["state_hash"]
    sql(cli, "UPDATE runs SET state_hash = '0123456789abcdef'")
    assert "at tick 3:" in cli("replay", 1, "--verify", status=1).stderr
    sql(cli, "UPDATE hashes SET data = zeroblob(length(data)) WHERE first_tick = 1")
    assert "at tick 1:" in cli("replay", 1, "--verify", status=1).stderr


def test_a_second_process_leaves_a_running_run_alone(cli):
    with long_run(cli):
        (cli.folder / "link.db").symlink_to("throng.db")
        cli("run", "hall.yaml", "--db", "link.db")
        assert [run["status"] for run in cli.json("runs")] == ["running", "finished"]
        cli("replay", 2, "--verify")


def test_many_processes_may_create_and_fill_one_file(cli):
    cli.write("hall.yaml", HALL)
    processes = [cli.start("run", "hall.yaml", "--seed", seed, "--json", stdout=subprocess.PIPE)
                 for seed in range(8)]
    results = [json.loads(process.communicate(timeout=PATIENCE_S)[0]) for process in processes]
    assert sorted(result["run"] for result in results) == list(range(1, 9))
    for result in results:
        assert cli.json("replay", result["run"], "--verify")["state_hash"] == result["state_hash"]


@pytest.mark.parametrize("option, value", [("--record-rate", 3), ("--record-budget", 0.002)])
def test_export_makes_missing_frames_again(cli, recorded, option, value):
    cli("run", "hall.yaml", *LOOP, "--set", "duration=25", option, value)
    assert cli.json("export", 2, "--out", "again.csv")["replayed_ticks"] > 300
    assert (cli.folder / "again.csv").read_bytes() == (cli.folder / "run.csv").read_bytes()


@pytest.mark.parametrize("condition", ["true", "first_tick = 0", "first_tick = 200"])
def test_frames_that_were_deleted_are_made_again(cli, recorded, condition):
    sql(cli, f"DELETE FROM frames WHERE {condition}")
    assert cli("export", 1, "--out", "-").stdout == (cli.folder / "run.csv").read_text()
    cli("replay", 1, "--verify")


def test_a_rolling_window_exports_from_its_oldest_checkpoint(cli, recorded):
    cli("run", "hall.yaml", *LOOP, "--set", "duration=25", "--record-window", 10)
    assert cli.json("replay", 2, "--verify")["first_tick"] == 200
    assert "starts at t = 10 s" in cli("export", 2, "--out", "late.csv").stderr
    late = [row for row in read_rows(cli.folder / "run.csv") if float(row["t"]) >= 10]
    assert read_rows(cli.folder / "late.csv") == late


def test_a_run_of_another_engine_exports_what_it_has_and_does_not_verify(cli, recorded):
    cli("run", "hall.yaml", "--set", "duration=2", "--record-rate", 1)
    sql(cli, "UPDATE runs SET engine_version = 9999")
    sql(cli, "UPDATE definitions SET definition = x'00'")
    assert "engine version 9999" in cli("replay", 1, "--verify", status=2).stderr
    assert cli("export", 1, "--out", "-").stdout == (cli.folder / "run.csv").read_text()
    assert "38 of the ticks from 1 to 39" in cli("export", 2, "--out", "thin.csv").stderr
    assert {row["t"] for row in read_rows(cli.folder / "thin.csv")} == {"0", "1", "2"}


@pytest.mark.parametrize("kind, cause", [
    ("text", "not a throng database"), ("foreign", "another program"), ("newer", "newer release")])
def test_a_file_that_is_not_ours_to_change_is_refused_untouched(cli, kind, cause):
    if kind == "text":
        cli.write("throng.db", HALL)
    elif kind == "foreign":
        sql(cli, "CREATE TABLE runs (id)")
    else:
        cli("run", "circle")
        sql(cli, "PRAGMA user_version = 9999")
    before = {path: path.read_bytes() for path in cli.folder.iterdir()}
    for args in (["run", "circle"], ["runs"], ["replay", 1, "--verify"]):
        assert cause in cli(*args, status=2).stderr
    assert {path: path.read_bytes() for path in cli.folder.iterdir()} == before


@pytest.mark.parametrize("db, status, cause", [
    ("absent/a.db", 1, "its folder does not exist"), (".", 2, "it is a folder")])
def test_a_database_that_cannot_be_written_is_one_sentence(cli, db, status, cause):
    done = cli("run", "circle", "--db", db, "--out", "run.csv", status=status)
    assert done.stderr == f"throng: cannot write the database {db}: {cause}\n"
    assert list(cli.folder.iterdir()) == []


def test_a_read_only_archive_can_be_read_and_not_written(cli, recorded):
    archive = cli.write("archive/old.db", (cli.folder / "throng.db").read_bytes())
    archive.parent.chmod(0o555)
    cli("replay", 1, "--verify", "--db", archive, preexec_fn=heed_permissions)
    refused = cli("run", "circle", "--db", archive, status=1, preexec_fn=heed_permissions)
    assert "read-only" in refused.stderr


def test_a_database_that_fills_up_ends_the_run_and_keeps_the_rest(cli, recorded):
    done = cli("run", "hall.yaml", *LOOP, "--set", "duration=1000000", status=1,
               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (400000, 400000)))
    assert done.stderr.splitlines()[-1].startswith("throng: cannot write the database throng.db: ")
    assert sql(cli, "PRAGMA integrity_check") == [("ok",)]
    for run in (1, 2):
        cli("replay", run, "--verify")


@pytest.mark.parametrize("version", range(1, len(schema_steps())))
def test_a_run_in_any_older_schema_exports_and_verifies(cli, version):
    hall = cli.write("hall.yaml", HALL)
    cli("run", hall, "--out", "then.csv")
    make_older(cli.folder / "throng.db", version)
    for mode in (0o555, 0o755):  # as it is, and then upgraded
        cli.folder.chmod(mode)
        exported = cli("export", 1, "--out", "-", preexec_fn=heed_permissions).stdout
        assert exported == (cli.folder / "then.csv").read_text()
    assert cli.json("replay", 1, "--verify")["verified"] and cli.json("run", hall)["run"] == 2
