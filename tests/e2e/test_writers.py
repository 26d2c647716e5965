"""Runs and recordings leave in each format, the same by every way, and whole or not at all."""

import csv
import io
import resource
import signal

import pytest

import throng
from halls import query, rows_in
from worlds import box, shuttle

ENDINGS = {"csv": ".csv", "petrack": ".txt", "jupedsim": ".sqlite"}
FIGURES = ("rows", "tracks", "duration_s", "mean_speed")


def figures(cli, *args):
    info = cli.json("data", "info", *args)
    return [info[name] for name in FIGURES]


@pytest.mark.parametrize("name", ENDINGS)
def test_a_run_its_export_and_its_download_are_the_same_file(cli, server, name):
    cli.write("a.yaml", shuttle(5))
    ran, exported, named, got = (cli.folder / (it + ENDINGS[name]) for it in "abcd")
    run = cli.json("run", "a.yaml", "--set", "duration=4", "--out", ran)["run"]
    cli("export", run, "--out", exported)
    cli("export", run, "--format", name, "--out", named.with_suffix(".dat"))
    server.recording(run).download(got)
    piped = cli("export", run, "--format", name, "--out", "-", text=False, errors=None).stdout
    assert {it.read_bytes() for it in (ran, exported, named.with_suffix(".dat"), got)} == {piped}
    assert cli.json("data", "info", ran)["format"] == name
    assert figures(cli, ran) == pytest.approx(figures(cli, f"run:{run}"))


def test_jupedsims_file_has_the_floor_of_one_level(cli, server):
    floor = "POLYGON ((0 0, 9.3 0, 9.3 6, 0 6, 0 0), (4 2, 4 3, 5 3, 5 2, 4 2))"
    cli.write("a.yaml", f"""duration: 1
levels:
  - {{name: low, walkable: '{box(0, 0, 5, 5)}'}}
  - {{name: high, elevation: 3, walkable: '{floor}'}}
populations: [{{at: [[1, 1]]}}, {{level: high, at: [[2, 2]]}}]""")
    assert "--level: low, high" in cli("run", "a.yaml", "--out", "a.sqlite", status=2).stderr
    assert len(cli.json("runs")) == 1 and not (cli.folder / "a.sqlite").exists()
    run = cli.json("run", "a.yaml", "--out", "a.sqlite", "--level", "high")["run"]
    path = cli.folder / "a.sqlite"
    assert dict(query(path, "SELECT * FROM metadata")) == {
        "version": "2", "fps": "20", "xmin": "0", "xmax": "9.3", "ymin": "0", "ymax": "6"}
    assert query(path, "SELECT DISTINCT id, pos_x, pos_y FROM trajectory_data") == [(2, 2, 2)]
    [(wkt, frames)] = query(path, "SELECT wkt, count(*) FROM frame_data, geometry "
                                  "WHERE hash = geometry_hash")
    cli.write("b.yaml", f"walkable: {wkt}\npopulations: []")
    assert (cli.json("check", "b.yaml")["area_m2"], frames) == (pytest.approx(54.8), 21)
    heights = cli("export", run, "--out", "-", "--format", "petrack").stdout.splitlines()[3:5]
    assert heights == ["1\t0\t1.000\t1.000\t0.000", "2\t0\t2.000\t2.000\t3.000"]
    with pytest.raises(throng.Error, match="low, high"):
        server.recording(run).download(cli.folder / "b.sqlite")


def test_what_cannot_be_written_is_refused_before_the_run(cli):
    for options, said in [(["--out", "a.xlsx"], "ends in .csv, .txt or .sqlite"),
                          (["--out", "a.csv", "--format", "xml"], "need csv, petrack or jupedsim"),
                          (["--out", "a.csv", "--level", "roof"], "no level \"roof\""),
                          (["--format", "csv"], "needs --out"),
                          (["--out", "throng.db", "--format", "jupedsim"], "it is the database")]:
        assert said in cli("run", "circle", *options, status=2).stderr


@pytest.mark.parametrize("ending", ENDINGS.values())
def test_a_file_that_does_not_fit_leaves_the_old_one(cli, ending):
    def limit_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (30000, 30000))

    cli.write("a.yaml", shuttle(20))
    old = cli.write(f"out/a{ending}", "precious")
    failure = cli("run", "a.yaml", "--set", "duration=10", "--db", "none", "--out", old, status=1,
                  preexec_fn=limit_files)
    assert "cannot write" in failure.stderr
    assert list(old.parent.iterdir()) == [old] and old.read_text() == "precious"


def test_a_height_too_great_to_count_in_small_units_keeps_its_sign(cli):
    cli.write("a.csv", "id,t_s,x_m,y_m,z_m\n1,0,0,0,9e14\n1,1,1,0,-9e14\n")
    rows = csv.DictReader(io.StringIO(cli("data", "convert", "a.csv", "--out", "-").stdout))
    up, down = (float(row["z"]) for row in rows)
    assert up == -down >= 1e12


def test_names_are_no_formulas_and_read_back_as_they_were(cli):
    names = ["=1+1", "+a", "-b", "@c", " =d", "'=e", "'f", "-1", 'g,"h";i']
    cli.write("a.yaml", f"duration: 1\nwalkable: {box(0, 0, 20, 5)}\npopulations:\n" + "".join(
        f"""  - {{name: '{name.replace("'", "''")}', at: [[{i + 1}, 1]]}}\n"""
        for i, name in enumerate(names)))
    cli("run", "a.yaml", "--out", "a.csv")
    again = cli("data", "convert", "a.csv", "--out", "-").stdout
    for text in ((cli.folder / "a.csv").read_text(), again):
        cells = [row["population"] for row in rows_in(text)][:len(names)]
        assert cells == [f"'{name}" for name in names[:6]] + names[6:]


@pytest.mark.parametrize("file", ["eth/seq_eth/obsmat.txt", "simulators/vadere/postvis.traj",
                                  "ngsim/i80_first_minute_2hz.csv",
                                  "mixed/sind/three_vehicles_track.csv",
                                  "simulators/jupedsim/trajectories.sqlite"])
def test_real_recordings_read_back_the_same(cli, data, file):
    expected = figures(cli, data / file)
    if "vadere" in file:  # its rows are footsteps, so each track has one sample more
        expected[0] += expected[1]
    for ending in ENDINGS.values():
        cli("data", "convert", data / file, "--out", f"a{ending}")
        assert figures(cli, f"a{ending}") == pytest.approx(expected, rel=1e-5), ending
