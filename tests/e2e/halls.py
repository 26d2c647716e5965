"""Scenarios and probes that the tests of runs, of storage and of exports share."""

import contextlib
import csv
import io
import sqlite3
import subprocess

from harness import PATIENCE_S, wait_until

HALL = """\
name: hall
walkable: POLYGON ((0 0, 10 0, 10 6, 0 6, 0 0))
areas:
  start: POLYGON ((0.5 0.5, 3 0.5, 3 5.5, 0.5 5.5, 0.5 0.5))
  exit: POLYGON ((9.5 0, 10 0, 10 6, 9.5 6, 9.5 0))
populations:
  - {name: crowd, count: 20, in: start, journey: [exit]}
"""

LOOP = ("--set", "populations.crowd.journey=[exit, start]", "--set", "populations.crowd.loop=true")


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def rows_in(text):
    return list(csv.DictReader(io.StringIO(text)))


def query(path, statement, *values):
    with contextlib.closing(sqlite3.connect(path, timeout=PATIENCE_S)) as db, db:
        return db.execute(statement, values).fetchall()


def sql(cli, statement, *values):
    return query(cli.folder / "throng.db", statement, *values)


@contextlib.contextmanager
def long_run(cli, *args):
    """A run that goes on until it is ended. It is run 1, and has committed some ticks."""
    cli.write("hall.yaml", HALL)
    # Big enough that it makes few ticks, so that replaying them is quick.
    with cli.start("run", "hall.yaml", *LOOP, "--set", "duration=1000000", "--threads", 1,
                   "--set", "populations.crowd.count=200", "--set", "populations.crowd.radius=0.05",
                   *args, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            wait_until(lambda: any(run["ticks"] for run in cli.json("runs")))
            yield process
        finally:
            process.kill()
