"""`throng check`, `throng scenarios`, the bundled scenarios and the manual's examples."""

import csv
import json
import math
import re

import pytest

from harness import ROOT
from manual import PAGES
from props import FILES

CASES = ROOT / "tests" / "cases" / "geometry"
EXPECTED = json.loads((CASES / "expected.json").read_text())

# What each refusal must say, going by the case's `why`.
REFUSALS = {
    "exit-outside": [":9: ", 'area "exit"', "outside the walkable area", "0.5 m"],
    "exit-unreachable": ["crowd", "cannot reach", "exit"],
    "self-intersection": [":6: ", "walkable", "crosses itself at (6, 7)"],
    "start-in-obstacle": [":11: ", 'population "crowd"', "(4.2, 3.1)", "inside an obstacle"],
    "too-many-agents": ["crowd", "start", "80"],
}

PLAN = "POLYGON ((0 0, 10 0, 10 6, 0 6, 0 0),\n(4 2, 6 2, 6 4, 4 4, 4 2))\n"
HALL = """\
description: Große Halle
walkable: {file: plans/hall.wkt}
areas:
  start: POLYGON ((0.5 0.5, 3 0.5, 3 5.5,
    0.5 5.5, 0.5 0.5))
populations:
  - {name: crowd, count: 20, in: start, source: {rate: 2}, journey: [[9, 3]]}
"""


@pytest.fixture
def hall(cli):
    cli.write("study/plans/hall.wkt", PLAN)
    cli.write("study/hall.yaml", HALL)
    return "study/hall.yaml"


def test_json_sums_up_a_scenario_whose_plan_is_beside_it(cli, hall):
    summary = cli.json("check", hall)
    del summary["populations"][0]["model"]
    assert summary == {
        "name": "hall", "description": "Große Halle", "area_m2": 56, "tick_rate_hz": 20,
        "duration_s": None, "agents": 20, "areas": ["start"], "warnings": [],
        "levels": [{"name": "0", "elevation_m": 0}], "stairs": [], "doors": [], "queues": [],
        "journeys": [], "signs": [], "timeline": [], "notes": [], "obstacles": [], "scenery": [],
        "populations": [{"name": "crowd", "agents": 20, "rate_per_s": 2, "scripted": False,
                         "on_alarm": False, "chat": 0, "knows": 1, "tracks": 0}],
    }
    assert [path.name for path in cli.folder.iterdir()] == ["study"]


def test_a_building_and_its_timeline_are_described(cli):
    change = ["--set", "timeline.drill.at=null", "--set", "doors.main_door.state=forward"]
    summary = cli.json("check", "offices", *change)
    assert summary["levels"][1] == {"name": "first", "elevation_m": 3.2}
    assert summary["stairs"][0] == {"name": "west_lower", "kind": "stairs", "from": "ground",
                                    "to": "first"}
    assert summary["doors"][0] == {"name": "main_door", "level": "ground", "state": "forward"}
    assert (summary["queues"], summary["journeys"]) == (["coffee"], ["evacuate"])
    assert [cue["trigger"] for cue in summary["timeline"]] == [None, "enters"]
    done = cli("check", "offices", *change)
    assert done.stderr == ""
    for part in ["3 levels, with 4 flights", "main_door (forward)",
                 "standing; after the alarm, on the journey evacuate",
                 "smoke: when anybody enters east_exit, wait 25 s, set east_door to closed",
                 f"Note: {summary['notes'][0]}"]:
        assert part in done.stdout
    assert 'sets cue "drill" off' in summary["notes"][0]


def test_strangers_signs_and_announcements_are_described(cli):
    change = ["--set", "populations.1.asks=false", "--set", "populations.1.chat=0.1", "--set",
              "timeline.+={at: 9, do: {announce: Turn back, to: gathering, locked: west_door}}"]
    summary = cli.json("check", "school", *change)
    assert summary["signs"][0] == {"name": "hall", "level": "ground"}
    assert (summary["populations"][0]["chat"], summary["populations"][0]["knows"]) == (0.1, 0.5)
    assert summary["warnings"] == summary["notes"] == []
    printed = cli("check", "school", *change).stdout
    for part in ["they chat at 10 % of encounters; 50 % are strangers, who do not ask\n",
                 "People hear within 3 m, and see 20 m over 120 degrees",
                 "hall: on ground, it points through main_door",
                 "corner_1: on first, it points towards (32.30, 18.00)",
                 'at 9 s, announce "Turn back" and the way to gathering and that west_door is']:
        assert part in printed


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_files_as_people_save_them_give_the_same_result(cli, hall, encoding, newline):
    clean = cli.json("check", hall)
    cli.write("study/plans/hall.wkt", PLAN.lower().replace("\n", newline).encode(encoding))
    cli.write(hall, (HALL + "---\n").replace("\n", newline).encode(encoding))
    assert cli.json("check", hall) == clean


def test_a_fault_in_a_plan_names_both_files_and_lines(cli, hall):
    cli.write("study/plans/hall.wkt", PLAN.replace("6 4", "6 x"))
    done = cli("check", hall, "--json", status=2)
    assert 'study/hall.yaml:2: walkable.file: study/plans/hall.wkt:2: found "x"' in done.stderr
    assert done.stdout == ""
    done = cli("check", hall, "--set", "walkable.file=gone.wkt", status=2)
    assert "study/gone.wkt: cannot read the file" in done.stderr


def test_a_warning_goes_to_standard_error_and_refuses_nothing(cli, hall):
    done = cli("check", hall, "--json", "--set", "areas.yard=POLYGON ((20 0, 21 0, 21 1, 20 0))")
    [warning] = json.loads(done.stdout)["warnings"]
    assert 'area "yard"' in warning and warning in done.stderr


@pytest.mark.parametrize("name", EXPECTED)
def test_each_geometry_case_is_taken_or_refused_as_expected(cli, name):
    outcome = EXPECTED[name]["outcome"]
    status = {"reject": 2, "all_exit": 0, "exit_or_reject": None}[outcome]
    done = cli("check", CASES / f"{name}.yaml", status=status)
    if done.returncode != 0:
        assert done.returncode == 2 and re.search(rf"{name}\.yaml:\d+: ", done.stderr)
    for part in REFUSALS[name] if outcome == "reject" else []:
        assert part in done.stderr


@pytest.mark.parametrize("name, area_m2", [
    ("BUW", 1377.6), ("SiB2023_entrance_jupedsim", 62975.5), ("aknz_evac", 13188.6),
    ("double_bottleneck", 108.0),
])
def test_real_plans_have_their_known_areas(cli, data, name, area_m2):
    cli.write("plan.wkt", (data / "plans" / "wkt" / f"{name}.wkt").read_bytes())
    cli.write("a.yaml", "walkable: {file: plan.wkt}\npopulations: []")
    assert cli.json("check", "a.yaml")["area_m2"] == pytest.approx(area_m2, abs=0.05)


def test_a_hundred_thousand_positions_load(cli):
    positions = ",\n".join(f"      [{1 + i % 400}, {1 + i // 400}]" for i in range(100_000))
    cli.write("a.yaml", "walkable: POLYGON ((0 0, 402 0, 402 252, 0 252, 0 0))\n"
                        f"populations:\n  - at: [\n{positions}]\n")
    assert cli.json("check", "a.yaml")["agents"] == 100_000


def test_a_missing_scenario_gets_the_nearest_bundled_name(cli):
    assert "did you mean circle?" in cli("check", "cirle", status=2).stderr
    assert "did you mean demo?" in cli("scenarios", "Demo", status=2).stderr
    assert "a/b.yaml: cannot read the file" in cli("check", "a/b.yaml", status=2).stderr
    assert "Is a directory" in cli("check", ".", status=2).stderr


def test_a_file_comes_before_a_bundled_name_but_a_folder_does_not(cli):
    cli.write("circle", f"walkable: {PLAN.replace(chr(10), ' ')}\npopulations: []")
    cli.write("demo/notes.txt", "")
    assert cli.json("check", "circle")["agents"] == 0
    assert cli.json("check", "demo")["agents"] > 0


def test_every_bundled_scenario_prints_a_file_that_loads_alike(cli):
    listed = cli.json("scenarios")
    assert [row["name"] for row in listed[:12]] == [
        "bottleneck", "chat", "circle", "counterflow", "demo", "encounter", "gan-eth", "offices",
        "passageway", "school", "school_drill", "street"]
    for row in listed:
        text = cli("scenarios", row["name"]).stdout
        assert cli.json("scenarios", row["name"]) == row | {"yaml": text}
        summary = cli.json("check", cli.write("mine.yaml", text))
        assert summary == cli.json("check", row["name"])
        assert row.items() <= summary.items() and row["description"]
        assert summary["warnings"] == []


@pytest.mark.parametrize("name", ["circle", "bottleneck", "counterflow", "offices", "passageway",
                                  "school", "street", "two_exits"])
def test_everybody_arrives_in_the_finite_bundled_scenarios(cli, name):
    result = cli.json("run", name, "--db", "none")
    assert result["exited"] == result["spawned"] > 0


def test_the_encounters_stranger_comes_head_on_and_swerves_in_time(cli):
    text = cli("run", "encounter", "--db", "none", "--out", "-").stdout
    tracks = {}
    for row in csv.DictReader(text.splitlines()):
        tracks.setdefault(row["population"], {})[row["t"]] = float(row["x"]), float(row["y"])
    gaps = [(x - tracks["stand_in"][t][0], y - tracks["stand_in"][t][1])
            for t, (x, y) in tracks["stranger"].items() if t in tracks["stand_in"]]
    assert gaps[0] == pytest.approx((12, 0), abs=0.2)
    assert 0.4 < min(math.hypot(*gap) for gap in gaps) < 1.5


def test_the_demo_is_busy_from_the_start_and_stays_so(cli):
    assert 250 <= cli.json("check", "demo")["agents"] <= 400
    result = cli.json("run", "demo", "--db", "none", "--set", "duration=240")
    assert 200 <= result["remaining"] <= 400 and result["stuck"] == 0
    assert result["messages"]["CHAT"] > 50 and result["messages"]["DIRECTION_REQ"] > 10


def test_the_manuals_settings_apply(cli):
    cli.write("hall.yaml", FILES["hall.yaml"])
    examples = re.findall(r"^\| `([\w.*+]+=.*?)` \|", PAGES["scenarios"], re.M)
    assert examples
    for example in examples:
        cli("check", "hall.yaml", "--set", example)


@pytest.mark.parametrize("page, setting", [
    ("scenarios", "KEY=1"), ("scenarios", "avatars.KEY=1"), ("scenarios", "populations.1.KEY=1"),
    ("scenarios", "populations.1.source.KEY=1"), ("scenarios", "populations.1.people=[{KEY: 1}]"),
    ("scenarios", "populations.1.reaction.KEY=1"),
    ("scenarios", "populations.+={script: {KEY: 1}}"),
    ("journeys", "populations.1.journey={KEY: 1}"), ("journeys", "queues.coffee.KEY=1"),
    ("journeys", "journeys.evacuate={stops: lobby, KEY: 1}"),
    ("journeys", "timeline.1.KEY=1"), ("journeys", "timeline.1.do.KEY=1"),
    ("buildings", "levels.1.KEY=1"), ("buildings", "stairs.1.KEY=1"),
    ("buildings", "doors.1.KEY=1"), ("buildings", "obstacles.1.KEY=1"),
    ("buildings", "scenery.KEY=1"),
    ("talk", "talk.KEY=1"), ("talk", "signs=[{KEY: 1}]"),
    ("drill-scenarios", "drill.KEY=1"), ("drill-scenarios", "drill.teams=[{KEY: 1}]"),
    ("streets", "streets.KEY=1"), ("streets", "streets.roads=[{KEY: 1}]"),
])
def test_the_manual_has_every_key(cli, page, setting):
    refusal = cli("check", "offices", "--set", setting.replace("KEY", "qqqqqqqq"), status=2).stderr
    for key in refusal.strip().split("choose from ")[1].split(", "):
        assert re.search(rf"`{key}`|`[^`\n]*\b{key}: ", PAGES[page]), key


def test_the_manual_has_each_presets_speeds(cli):
    table = PAGES["scenarios"].split("### Presets")[1].split("\n#")[0]
    rows = re.findall(r"^\| (`\w+`(?:, `\w+`)?) \|(.*\d to \d.*)$", table, re.M)
    assert len(rows) == 16
    presets = [pair for names, figures in rows for pair in zip(
        re.findall(r"\w+", names), re.findall(r"(\d\.\d+) to (\d\.\d+)", figures))]
    cli.write("a.yaml", json.dumps({
        "walkable": "POLYGON ((0 0, 20 0, 20 3000, 0 3000, 0 0))", "duration": 5,
        "populations": [{"name": name, "people": name,
                         "at": [[1, 1 + 120 * i + 3 * k] for k in range(40)],
                         "journey": "POLYGON ((19 0, 20 0, 20 3000, 19 3000, 19 0))"}
                        for i, (name, _) in enumerate(presets)]}))
    text = cli("run", "a.yaml", "--db", "none", "--out", "-").stdout
    last = [row for row in csv.DictReader(text.splitlines()) if row["t"] == "5"]
    for name, (low, high) in presets:
        speeds = [float(row["vx"]) for row in last if row["population"] == name]
        slack = 0.15 * (float(high) - float(low)) + 0.01
        assert (min(speeds), max(speeds)) == pytest.approx((float(low), float(high)), abs=slack)
