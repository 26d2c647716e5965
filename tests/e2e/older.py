"""Databases as earlier versions of the schema had them."""

import sqlite3
from contextlib import closing

from harness import ROOT


def schema_steps():
    return [step.read_text() for step in sorted(ROOT.glob("storage/schema/*.sql"))]


def make_older(path, version):
    """Leaves a database with only the tables and columns that it would have at that version."""
    older = path.with_name("older.db")
    with closing(sqlite3.connect(older, isolation_level=None)) as db:
        db.executescript("".join(schema_steps()[:version]))
        tables = db.execute("SELECT name FROM sqlite_schema WHERE type = 'table' "
                            "AND name NOT LIKE 'sqlite%'").fetchall()
        db.execute("ATTACH ? AS newer", (str(path),))
        for table, in tables:
            columns = ", ".join(row[1] for row in db.execute(f"PRAGMA main.table_info({table})"))
            db.execute(f"INSERT INTO main.{table} SELECT {columns} FROM newer.{table}")
        [(application,)] = db.execute("PRAGMA newer.application_id")
        db.executescript(f"DETACH newer; PRAGMA application_id = {application};"
                         f"PRAGMA user_version = {version}; PRAGMA journal_mode = WAL")
    older.replace(path)
