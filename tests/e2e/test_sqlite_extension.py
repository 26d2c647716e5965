"""build/throng_sqlite.so shows what is stored as rows."""

import contextlib
import random
import sqlite3
import subprocess

import pytest

from halls import rows_in
from harness import BINARY, wait_until
from throng import Pose
from worlds import box, shuttle

EXTENSION = BINARY.parent / "throng_sqlite"


@pytest.fixture
def db(cli):
    """Gives the rows of a query."""
    with contextlib.ExitStack() as stack:
        def query(sql, *values):
            connection = stack.enter_context(
                contextlib.closing(sqlite3.connect(cli.folder / "throng.db", timeout=60)))
            connection.enable_load_extension(True)
            connection.load_extension(str(EXTENSION))
            with connection:
                return connection.execute(sql, values).fetchall()

        yield query


@pytest.fixture
def run(cli):
    cli.write("a.yaml", shuttle(5))
    return cli.json("run", "a.yaml", "--set", "duration=35")["run"]


def exported(cli, run, option, names):
    rows = rows_in(cli("export", run, option, "-").stdout)
    return [tuple(row[name] if name in ("level", "population", "code") else
                  float(row[name]) if row[name] else None for name in names) for row in rows]


def test_frames_are_the_rows_of_an_export(cli, db):
    run = cli.json("run", "rimea-02")["run"]
    names = "t id x y level population vx vy z".split()
    rows = db(f"SELECT {', '.join(names)} FROM throng_frames WHERE run = ?", run)
    assert rows == exported(cli, run, "--out", names) and len({row[4] for row in rows}) > 1


def test_any_condition_gives_what_it_would_of_a_plain_table(cli, db, run):
    cli("run", "a.yaml", "--set", "duration=12", "--record-rate", 4)
    db("CREATE TABLE plain (run INTEGER, tick INTEGER, t REAL, id INTEGER, x REAL)")
    db("INSERT INTO plain SELECT run, tick, t, id, x FROM throng_frames")
    assert db("SELECT count(*) FROM plain GROUP BY run") == [(701 * 5,), (49 * 5,)]
    rng = random.Random(1)
    values = {"run": [0, 1, 2, 1.5, "'2'", "NULL"], "id": [2, 4, -1, "'x'"],
              "tick": [-5, 0, 199, 200, 200.5, "'35'", 700, 1e300], "t": [0.35, 10, 10.01, 34.95]}

    def condition():
        name = rng.choice(list(values))
        if rng.random() < 0.2:
            return f"{name} IN ({rng.choice(values[name])}, {rng.choice(values[name])})"
        return f"{name} {rng.choice(['=', '=', '<', '<=', '>', '>='])} {rng.choice(values[name])}"

    for _ in range(80):
        where = f"{condition()} AND {condition()} {rng.choice(['AND', 'OR'])} {condition()}"
        found, expected = (sorted(db(f"SELECT run, tick, id, x FROM {table} WHERE {where}"))
                           for table in ("throng_frames", "plain"))
        assert found == expected, where
    assert db("SELECT count(*) FROM (SELECT * FROM plain WHERE tick % 97 = 0 ORDER BY x) "
              "JOIN throng_frames USING (run, tick, id, x)") == [(45,)]


def test_only_the_chunks_that_are_needed_are_read_and_damage_is_named(db, run):
    [(chunk, data)] = db("SELECT rowid, data FROM frames "
                         "WHERE 300 BETWEEN first_tick AND last_tick")
    rng = random.Random(2)
    flips = [data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1:]
             for at in rng.sample(range(8, len(data)), 8)]
    for damaged in [b"", data[:len(data) // 2], "text", *flips]:
        db("UPDATE frames SET data = ? WHERE rowid = ?", damaged, chunk)
        for where in ("tick < 190", "t BETWEEN 21 AND 30", "tick IN (5, 600)"):
            assert db(f"SELECT count(*) FROM throng_frames WHERE {where}")[0][0] > 0
        assert db("SELECT * FROM throng_frames WHERE run = 2") == []
        with pytest.raises(sqlite3.OperationalError, match="run 1: its frames of ticks .* damaged"):
            db("SELECT count(*) FROM throng_frames")


def test_it_reads_while_a_daemon_writes(cli, server, db):
    world = server.create_world(shuttle(5), mode="realtime")
    seen = set()

    def has_grown():
        [(count, last)] = db("SELECT count(*), max(tick) FROM throng_frames WHERE run = ?",
                             world.run)
        assert count == (0 if last is None else 5 * (last + 1))
        seen.add(last)
        return len(seen - {None}) >= 3

    wait_until(has_grown)


def test_poses_are_the_rows_of_an_export(cli, server, db):
    world = server.create_world(f"walkable: {box(500, 0, 540, 40)}\npopulations: []",
                                mode="lockstep")
    for code in ("A", "B"):
        me = world.join(code, at=(520, 20 + 2 * (code == "B")), code=code)
        for i in range(20):
            hand = Pose((520.2, 20.1 + 2 * (code == "B"), 1), grip=i / 20)
            me.pose(Pose((520 + i / 100, 20 + 2 * (code == "B"), 1.7)),
                    right=hand if i % 2 else None)
            world.step(1)
    world.end()
    wait_until(lambda: db("SELECT status FROM runs WHERE id = ?", world.run) != [("running",)])
    names = ("t id code sample server_time body_x head_x head_z head_qw left_x right_y "
             "right_grip").split()
    rows = db(f"SELECT {', '.join(names)} FROM throng_poses")
    assert rows == exported(cli, world.run, "--poses", names) and len(rows) == 40
    assert db("SELECT count(*) FROM throng_poses WHERE tick BETWEEN 15 AND 24") == [(10,)]


def test_the_shell_shows_datasets_and_says_what_is_no_database_of_ours(cli):
    def shell(file, sql):
        return subprocess.run(["sqlite3", "-cmd", f".load '{EXTENSION}'", file, sql], text=True,
                              cwd=cli.folder, capture_output=True)

    for name in ("one", "two"):
        cli("data", "import", cli.write(f"{name}.csv", "t,id,x,y\n0,a,1,2\n0.5,a,1.5,2\n0,b,3,3\n"))
    sql = "SELECT dataset, t, track, x, kind FROM throng_tracks WHERE dataset = 'two' AND x < 2"
    assert shell("throng.db", sql).stdout == "two|0.0|a|1.0|pedestrian\ntwo|0.5|a|1.5|pedestrian\n"
    assert shell("throng.db", "SELECT count(*) FROM throng_tracks").stdout == "6\n"
    assert "as a database of throng's" in shell("other.db", "SELECT * FROM throng_frames").stderr
