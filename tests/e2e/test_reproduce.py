"""`throng reproduce`, on fewer seeds than it takes by itself."""

import csv
import html
import re
import shlex
import statistics

import pytest

from reports import Report


def verdicts(rows, finding):
    found = [row["holds"] for row in rows if finding in row["name"]]
    assert found, finding
    return set(found)


def test_the_papers_and_their_tests_are_listed(cli):
    assert "acmics" in [paper["name"] for paper in cli.json("reproduce")]
    assert [test["name"] for test in cli.json("reproduce", "acmics", "--list")] == [
        "street", "passageway", "chat", "school"]


def test_people_chat_walking_and_standing_and_it_winds_their_paths(cli):
    rows = cli.json("reproduce", "acmics", "street", "chat", "--runs", 5, "--full")
    for finding in ["pairs walk", "pairs stand", "more winding", "like that of real people"]:
        assert verdicts(rows, finding) == {True}
    for row in rows:
        assert row["interval"][0] < row["measured"] < row["interval"][1]
    assert [path for path in cli.folder.iterdir() if not path.name.startswith(".")] == []


def test_a_finding_that_the_runs_do_not_bear_out_fails_and_the_status_is_still_0(cli):
    rows = cli.json("reproduce", "acmics", "street", "chat", "--runs", 3,
                    "--set", "populations.*.chat=0")
    assert verdicts(rows, "pairs") == verdicts(rows, "more winding") == {False}


def test_the_school_has_every_setting_and_its_report_says_how_to_repeat_a_run(cli):
    rows = cli.json("reproduce", "acmics", "school", "--runs", 3, "--out", "school.html",
                    timeout=600)
    measured = {row["name"]: row["measured"] for row in rows}
    assert None not in measured.values() and len(measured) == len(rows)
    for count in (50, 100, 200):
        for setting in ["Nav 0", "Nav 0.5", "Nav 1", "Comm", "Sign", "Comm&Sign"]:
            assert (measured[f"school: mean time, {count} agents, {setting} (s)"]
                    < measured[f"school: five worst times, {count} agents, {setting} (s)"])
    assert verdicts(rows, "knowledge 0 is slowest") == {True}
    assert measured["school: talk shortens the longest paths: Comm less Nav 0.5 (m)"] < 0
    assert measured["school: signs shorten the mean time: Sign less Nav 0.5 (s)"] < 0

    report = Report(cli.folder / "school.html")
    assert "Comm&Sign" in report.text and report.tags.count("svg") == 7
    command = re.search("<code>throng (run .*?)</code>", (cli.folder / "school.html").read_text())
    times_s = []
    for seed in range(1, 4):
        done = cli(*shlex.split(html.unescape(command[1])), "--seed", seed, "--db", "none",
                   "--out", "-")
        times_s += {row["id"]: float(row["t"])
                    for row in csv.DictReader(done.stdout.splitlines())}.values()
    assert len(times_s) == 3 * 50
    assert statistics.mean(times_s) == pytest.approx(
        measured["school: mean time, 50 agents, Nav 0 (s)"])


def test_the_passageway_is_measured_at_each_width_and_a_report_is_written(cli):
    done = cli("reproduce", "acmics", "passageway", "--runs", 2)
    flows = re.findall(r"flow at ([\d.]+) m, with(?:out)? chat \S+ +([\d.]+)", done.stdout)
    assert len(flows) == 14 and all(1 < float(flow) < 2.5 for _, flow in flows)
    assert "running passageway" in done.stderr
    assert "Tests that were not run: 3" in Report(cli.folder / "throng-acmics.html").text


@pytest.mark.parametrize("arguments, words", [
    (["acmix"], "did you mean acmics?"),
    (["nothing"], "`throng reproduce` lists them"),
    (["acmics", "scool"], "did you mean school?"),
    (["acmics", "--runs", "1"], "--runs"),
    (["acmics", "--set", "talk.heering=2"], "did you mean hearing?"),
    (["acmics", "--out", "report.pdf"], ".html"),
])
def test_bad_input_is_refused_before_any_run(cli, arguments, words):
    done = cli("reproduce", *arguments, status=2)
    assert words in done.stderr and "running" not in done.stderr


@pytest.mark.parametrize("tests", ["heter corridor highway street", "gan"])
def test_a_comparison_says_where_to_get_the_recording_that_it_lacks(cli, tests):
    rows = cli.json("reproduce", *tests.split(), env={"THRONG_DATA": ""})
    assert len(rows) >= 3
    for row in rows:
        assert row["holds"] is None
        assert re.fullmatch(r"needs \$THRONG_DATA/\S+, from github\.com/.+", row["reference"])
