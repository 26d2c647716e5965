"""What all subcommands share: help, refusals and exit statuses."""

import re

import pytest

from harness import ROOT


def subcommands(cli):
    return re.findall(r"^  (\w+) ", cli("--help").stdout, re.M)


def test_every_subcommand_is_in_the_manual_and_every_option_has_help(cli):
    manual = (ROOT / "docs" / "cli.md").read_text()
    assert {"run", "runs", "replay", "export"} <= set(subcommands(cli))
    for name in subcommands(cli):
        text = cli("help", name).stdout
        assert text.startswith(f"Usage: throng {name}")
        assert text == cli(name, "--help").stdout
        assert f"`throng {name}`" in manual, f"docs/cli.md lacks {name}"
        for entry in re.findall(r"^  --.*(?:\n {4,}.*)*", text, re.M):
            assert len(entry.split()) > 2, f"{name} has no help for {entry}"


def test_the_version_is_printed(cli):
    assert re.match(r"throng \d+\.\d+\.\d+", cli("--version").stdout)


@pytest.mark.parametrize("args, hint", [
    (["rnu", "circle"], "did you mean 'run'?"),
    (["xyzzy"], "throng --help"),
    (["run", "circle", "--sede=2"], "did you mean '--seed'?"),
    (["run", "circle", "--seed"], "--seed needs a value"),
    (["run", "circle", "--seed", "-1"], "whole number"),
    (["run", "circle", "--seed", "1" * 30], "whole number"),
    (["run", "circle", "--threads", "0"], "--threads is '0'"),
    (["run", "circle", "--record-rate", "nan"], "--record-rate"),
    (["run", "circle", "--record-rate", "often"], "often"),
    (["run", "circle", "--db", ""], "--db is empty"),
    (["run"], "needs SCENARIO"),
    (["run", "circle", "extra"], "'extra'"),
    (["runs", "--db", "none"], "need a file"),
    (["replay", "1"], "--verify"),
    (["replay", "one", "--verify"], "whole number"),
    (["export", "1"], "--out"),
    (["bench", "step", "--plot", "a.png"], "bench scale"),
    (["bench", "scale", "--plot", "a.jpg"], ".png, .svg or .pdf"),
])
def test_wrong_usage_is_refused_in_one_line_and_leaves_no_file(cli, args, hint):
    done = cli(*args, status=2)
    assert done.stdout == ""
    assert done.stderr.startswith("throng: ") and done.stderr.count("\n") == 1
    assert hint in done.stderr
    assert list(cli.folder.iterdir()) == []


def test_a_result_that_cannot_be_printed_is_a_failure(cli):
    with open("/dev/full", "w") as full:
        assert cli.start("runs", "--json", stdout=full).wait() == 1


def test_help_fits_a_terminal(cli):
    for name in subcommands(cli):
        assert max(map(len, cli("help", name).stdout.splitlines())) <= 100, name


@pytest.mark.parametrize("args, hint", [
    ("data lst", "data has no verb 'lst'; did you mean list?"),
    ("db xyzzy", "choose from info, check, backup, prune"),
    ("study results", "study results needs STUDY; see `throng help study`"),
    ("models kinds gan", "models kinds needs no argument"),
    ("db --verify", "db info takes no --verify, which goes only with `db check`"),
    ("jobs 1 --threads 2", "jobs show takes no --threads"),
])
def test_a_verb_is_checked_with_its_arguments_and_options(cli, args, hint):
    assert hint in cli(*args.split(), status=2).stderr


def test_a_file_does_not_steer_the_terminal(cli):
    cli.write("odd.yaml", r"""
name: "a\x9bb"
description: "a\x9b2J\x7fb"
duration: 0.1
walkable: &all POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))
populations: [{count: 1, in: *all}]
""")
    assert "a?b is ready" in cli("check", "odd.yaml").stdout
    cli("run", "odd.yaml")
    assert "a?b" in cli("runs").stdout
    cli("scenarios", "odd", "--save", "odd.yaml")
    assert "a?2J?b" in cli("scenarios").stdout
