"""`throng validate`: its criteria, its rows and its report."""

import html
import re
import shlex

import pytest

from reports import Report

# The whole corridor takes longer than all other tests together. The ends of its middle 300 m do not
# reach the measuring areas within a run.
SHORT_CUTS = {"rimea-04": ["--set", "areas.filled=POLYGON ((350 0, 650 0, 650 10, 350 10, 350 0))"]}
JUELICH = ["juelich-uo-050-180-180", "juelich-uo-100-180-180", "juelich-uo-180-180-120",
           "juelich-uo-180-180-070", "juelich-gate"]
NAMES = [f"rimea-{number:02}" for number in range(1, 17)] + ["imo-04", *JUELICH]
WITHOUT_CRITERION = ["rimea-09", "rimea-14"]


def test_every_test_is_listed_and_is_a_bundled_scenario(cli):
    assert [test["name"] for test in cli.json("validate", "--list")] == NAMES
    assert cli("validate", "--list", "juelich").stdout.count("\n") == len(JUELICH)
    assert set(NAMES) <= {scenario["name"] for scenario in cli.json("scenarios")}


@pytest.mark.parametrize("name", NAMES)
def test_the_criteria_hold(cli, name):
    rows = cli.json("validate", name, *SHORT_CUTS.get(name, []), timeout=600)
    assert [row for row in rows if row["holds"] is False or row["measured"] is None] == []
    assert any(row["holds"] for row in rows) == (name not in WITHOUT_CRITERION)


def test_json_is_rows_alone_and_writes_no_file(cli):
    [row] = cli.json("validate", "rimea-01")
    assert row == {"name": "rimea-01: time for 40 m (s)", "reference": "26 to 34",
                   "measured": pytest.approx(40 / 1.33, abs=0.1), "holds": True}
    assert [path for path in cli.folder.iterdir() if not path.name.startswith(".")] == []


def test_settings_are_measured_and_a_failing_criterion_still_exits_with_0(cli):
    [row] = cli.json("validate", "rimea-01", "--set", "populations.*.speed=0.8",
                     "--set", "populations.*.model=orca")
    assert (row["measured"], row["holds"]) == (pytest.approx(50, abs=0.1), False)
    done = cli("validate", "rimea-01", "--set", "duration=5")
    assert "no figure  FAILS" in done.stdout
    assert "criteria fail in rimea-01" in done.stderr


def test_the_seed_decides_the_figures(cli):
    first, again, other = (cli.json("validate", "rimea-14", "--seed", seed) for seed in (1, 1, 50))
    assert first == again != other


def test_the_report_is_one_file_with_its_plots_and_text_stays_text(cli):
    setting = "description=<script>alert(1)</script> & ü"
    done = cli("validate", "rimea-02", "rimea-06", "rimea-01", "--set", setting)
    assert "throng-validation.html" in done.stderr
    report = Report(cli.folder / "throng-validation.html")
    assert setting in report.text
    assert cli("--version").stdout.split()[1] in report.text
    assert "meet their criteria: 3 of 3" in report.text
    assert "script" not in report.tags
    assert report.tags.count("svg") == 5
    assert len(set(report.ids)) == len(report.ids)
    assert report.links and set(report.links) <= {f"#{name}" for name in report.ids}


def test_the_reports_commands_can_be_pasted_into_a_shell(cli):
    setting = "description=it's $HOME"
    cli("validate", "rimea-01", "--set", setting)
    page = (cli.folder / "throng-validation.html").read_text()
    [command] = re.findall("<code>(throng run .*?)</code>", page)
    assert shlex.split(html.unescape(command)) == ["throng", "run", "rimea-01", "--set", setting]


@pytest.mark.parametrize("arguments, words", [
    (["rimea-1"], "there is no test \"rimea-1\""),
    (["julich"], "did you mean juelich?"),
    (["--set", "populations.crowd.sped=1"], "did you mean speed?"),
    (["--set", "populations.crowd.speed=1"], "rimea-08"),
    (["--set", "duration=null"], "without a duration"),
    (["--set", "populations=[]"], "nobody to measure"),
    (["--out", "report.pdf"], ".html"),
    (["--out", "missing/report.html"], "folder does not exist"),
    (["--out", "-"], "standard output"),
])
def test_bad_input_is_refused_before_any_run_and_keeps_the_last_report(cli, arguments, words):
    last = cli.write("throng-validation.html", "the last one")
    done = cli("validate", *arguments, status=2)
    assert words in done.stderr
    assert "running" not in done.stderr
    assert list(cli.folder.iterdir()) == [last] and last.read_text() == "the last one"
