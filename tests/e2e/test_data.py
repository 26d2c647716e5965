"""Recordings and datasets, on the command line and over the wire."""

import json
import random
import sqlite3
from contextlib import closing

import numpy as np
import pytest

import throng
from halls import sql
from worlds import hall

ROWS = [f"{step / 10:.1f},{id},{1000 + id + step / 8:.3f},{-1.5 * id:.3f}"
        for step in range(12) for id in (1, 2, 3)]
CLEAN = "t,id,x,y\n" + "\n".join(ROWS) + "\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
AS_SAVED = [
    GERMAN,
    ("\ufeffsep=;\r\n" + GERMAN.replace("\n", ";;\r\n")),
    ("Messung Süd, 17.05.2024\n;;;\n" + GERMAN.replace(";10", ";1.0")).encode("cp1252"),
    CLEAN.replace(",", "\t").encode("utf-16"),
    CLEAN.replace("\n", "\r").upper(),
    CLEAN.replace("\n", "\n\n").replace(",", " , ").rstrip(),
    "".join('"' + line.replace(";", '","') + '"\n' for line in GERMAN.splitlines()),
    "Time (s),Track ID,x [m],y [m]\n" + "\n".join(random.Random(1).sample(ROWS, len(ROWS))),
    CLEAN + CLEAN,
]


def test_every_reference_recording_gives_its_figures(cli, data):
    for name, facts in json.loads((data / "facts.json").read_text())["files"].items():
        options = (["--unit", "cm", "--fps", "16"] if "corridor" in name
                   else ["--unit", "0.03948382"] if "sdd" in name else [])
        info = cli.json("data", "info", data / name, *options)
        for key in {"rows", "tracks", "unit", "gaps", "fps"} & facts.keys():
            assert info[key] == pytest.approx(facts[key]), (name, key)
        assert info["duration_s"] == pytest.approx(facts["duration_s"], abs=0.0051), name
        assert info["mean_speed"] == pytest.approx(facts["mean_speed_mps"], abs=0.00051), name
        assert info["bbox_m"] == pytest.approx(facts["bbox_m"], abs=0.00051), name
        for title, each in facts.get("classes", {}).items():
            found = info["classes"][title]
            assert found["tracks"] == each["tracks"]
            assert found["mean_speed"] == pytest.approx(each["mean_speed_mps"], abs=0.00051)


def test_a_file_as_people_save_it_is_the_same_dataset_as_a_clean_one(cli):
    cli.write("a.csv", CLEAN)
    done = cli("data", "import", "a.csv", "--json")
    clean = json.loads(done.stdout)
    assert "metres" in done.stderr and "--unit" in done.stderr
    assert [clean[key] for key in ("name", "rows", "tracks")] == ["a", 36, 3]
    assert (clean["duration_s"], clean["mean_speed"]) == pytest.approx((1.1, 1.25))
    for content in AS_SAVED:
        cli.write("a.csv", content)
        saved = cli.json("data", "import", "a.csv")
        assert (saved["hash"], saved["rows"]) == (clean["hash"], 36), content


@pytest.mark.parametrize("content, hints", [
    (CLEAN[:-12], ["a.txt:37:", "cut short"]),
    (CLEAN[:-3], ["a.txt:37:", "middle of a number"]),
    (CLEAN.replace("1001.000", "1oo1"), ["a.txt:2:", '"1oo1"']),
    (CLEAN.replace("0.1,2,", "#DIV/0!,2,"), ["a.txt:6:", "#DIV/0!"]),
    (CLEAN.replace("0.1,2,", "0.1,two,"), ["a.txt:6:", '"two"']),
    (CLEAN.replace("1002.125", "1002,125"), ["a.txt:6:", "5 fields"]),
    (CLEAN + "0.0,1,5,5\n", ["a.txt:38:", "line 2"]),
    (CLEAN.replace("t,id", "frame,id").replace(".", ""), ["--fps"]),
    (CLEAN.replace("x,y", "x (px),y (px)"), ["--homography"]),
    (CLEAN.replace("x,y", "a,b"), ["a.txt:1:", "--columns"]),
    ("1 0 5 5 170\n1 1 6 5 170\n", ["--unit", "--fps"]),
    (b"PK\3\4", ["workbook"]),
])
def test_a_refusal_names_its_cause_and_imports_nothing(cli, content, hints):
    cli.write("a.txt", content)
    refusal = cli("data", "import", "a.txt", status=2).stderr
    assert all(hint in refusal for hint in hints), refusal
    assert not (cli.folder / "throng.db").exists()


def test_impossible_speeds_are_warned_of(cli):
    cli.write("a.csv", CLEAN)
    assert cli("data", "info", "a.csv", "--unit", "m").stderr == ""
    assert "impossible" in cli("data", "info", "a.csv", "--unit", "km").stderr
    cli.write("a.csv", CLEAN.replace(",2,1002.125", ",2,1007.125"))
    assert "2 steps are at an impossible speed" in cli("data", "info", "a.csv").stderr


def test_jupedsims_first_version_is_read_and_a_cut_file_is_not(cli, server):
    path = cli.folder / "v1.sqlite"
    with closing(sqlite3.connect(path)) as db:
        db.executescript("""
            CREATE TABLE trajectory_data (frame, id, pos_x, pos_y, ori_x, ori_y);
            CREATE TABLE metadata (key, value);
            CREATE TABLE geometry (wkt);
            INSERT INTO trajectory_data VALUES (0, 4, 1, 1, 0, 1), (1, 4, 1, 1.1, 0, 1);
            INSERT INTO metadata VALUES ('version', '1'), ('fps', '10.0');""")
    info = cli.json("data", "info", path)
    assert (info["format"], info["mean_speed"]) == ("jupedsim", pytest.approx(1))
    assert server.datasets.add(path).hash == cli.json("data", "import", path)["hash"]
    cli.write("cut.sqlite", path.read_bytes()[:-100])
    assert "cut short" in cli("data", "info", "cut.sqlite", status=2).stderr


def test_a_run_its_export_and_each_conversion_have_the_same_figures(cli):
    cli.write("hall.yaml", hall())
    cli("run", "hall.yaml", "--out", "run.csv")
    keys = ("rows", "tracks", "duration_s", "mean_speed")
    wanted = pytest.approx([cli.json("data", "info", "run:1")[key] for key in keys])
    assert cli("data", "info", "run.csv").stderr == ""
    for format in cli.json("data", "formats")["writes"]:
        name = {"csv": "b.csv", "petrack": "b.txt", "jupedsim": "b.sqlite"}[format]
        cli("data", "convert", "run.csv", "--out", name)
        info = cli.json("data", "info", name)
        assert info["format"] == format and [info[key] for key in keys] == wanted
    assert "being read" in cli("data", "convert", "b.csv", "b.csv", status=2).stderr


def test_datasets_are_listed_renamed_replaced_and_deleted(cli):
    cli.write("a.csv", CLEAN)
    first = cli.json("data", "import", "a.csv", "--unit", "ft")
    assert (first["source"], first["options"]) == ("a.csv", "--unit ft")
    assert "--overwrite" in cli("data", "import", "a.csv", status=2).stderr
    cli("data", "import", "a.csv", "--name", "b")
    cli("data", "rename", "a", "b", status=2)
    cli("data", "rename", "a", "feet")
    assert [row["name"] for row in cli.json("data", "list")] == ["b", "feet"]
    assert cli.json("data", "info", first["hash"]) == cli.json("data", "info", "dataset:feet")
    assert "did you mean feet" in cli("data", "info", "fete", status=2).stderr
    cli("data", "import", "a.csv", "--name", "feet", "--overwrite")
    cli("data", "delete", "b")
    assert cli.json("data", "info", "feet")["mean_speed"] == pytest.approx(1.25)
    assert sql(cli, "SELECT count(*) FROM dataset_data") == [(1,)]


def test_python_uploads_in_pieces_and_reads_back(cli, server):
    rows = [f"{id} {frame} {frame * 5} {id * 100} 170" for id in range(40) for frame in range(900)]
    path = cli.write("big.txt", "\n".join(rows) + "\n")
    assert path.stat().st_size > 512 * 1024
    with pytest.raises(throng.Error, match="--fps"):
        server.datasets.add(path, unit="cm")
    added = server.datasets.add(path, homography=np.diag([0.01, 0.01, 1]), fps=25)
    assert (added.name, added.rows, added.format) == ("big", 36000, "petrack")
    assert server.datasets.all() == [added]
    samples = server.datasets.samples("big", from_s=2, to_s=4)
    assert len(samples.ids) == 40 * 53
    assert samples.positions == pytest.approx(np.c_[1.25 * samples.times_s, samples.ids], abs=1e-4)
    assert 500 < len(server.datasets.samples("big", max_samples=1000).ids) <= 1000
    server.datasets.save_as(server.datasets.rename("big", "wide").name, cli.folder / "wide.csv")
    assert cli.json("data", "info", "wide.csv")["rows"] == 36000
    server.datasets.delete("wide")
    with pytest.raises(throng.Error, match="no dataset"):
        server.datasets.get("wide")


@pytest.mark.parametrize("table, cause", [
    ("CREATE TABLE trajectory_data (frame, id, pos_x, pos_y AS (frame + 1))", "computed"),
    ("CREATE VIRTUAL TABLE trajectory_data USING rtree (frame, id, pos_x, pos_y, z)", "need a"),
    ("CREATE VIEW trajectory_data AS SELECT 1 frame, 1 id, 1 pos_x, 1 pos_y", "need a"),
])
def test_a_strangers_database_has_nothing_computed(cli, table, cause):
    with closing(sqlite3.connect(cli.folder / "tracks.sqlite")) as db:
        db.executescript(table)
    assert cause in cli("data", "info", "tracks.sqlite", status=2).stderr
