"""The manual's shell commands, scenarios and queries work, in the order of each page.

With THRONG_MANUAL=whole, benchmarks and training run to their ends, which takes hours.
"""

import contextlib
import json
import os
import re
import shutil
import sqlite3

import pytest

import props
from harness import Cli
from manual import PAGES, examples, pages_with
from terminal import Terminal, commands

HERE = {"sh", "console", "yaml", "sql"}
ELSEWHERE = {"python", "js", "c", "csharp"}  # in the tests of each client
NOT_CODE = {"", "text"}


@pytest.fixture(scope="session")
def three_runs(tmp_path_factory):
    cli = Cli(tmp_path_factory.mktemp("runs"))
    props.record_three_runs(cli)
    return cli.folder / "throng.db"


@pytest.fixture
def terminal(cli):
    with contextlib.closing(Terminal(cli, os.environ.get("THRONG_MANUAL") == "whole")) as opened:
        yield opened


def follow_transcript(terminal, text):
    """A line of three dots stands for any more output."""
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.M):
        printed = terminal.type(command, status=None)
        pattern = "(?:.*\n)*".join(map(re.escape, re.split(r"^\.\.\.\n", shown, flags=re.M)))
        assert re.fullmatch(pattern, printed), f"$ {command}\n{printed}"


def run_scenario(cli, text):
    db = "throng.db" if (cli.folder / "throng.db").exists() else "none"  # it may name a dataset
    done = cli("run", cli.write("example.yaml", text), "--db", db, "--set", "duration=200",
               "--json")
    result = json.loads(done.stdout)
    assert result["exited"] > 0 or "wait: forever" in text, text
    assert result["stuck"] == 0 and "warning" not in done.stderr, text


@pytest.mark.parametrize("page", pages_with(*HERE))
def test_a_reader_can_follow_the_page(cli, terminal, request, page):
    found = examples(page, *HERE)
    typed = "".join(example.text for example in found)
    props.lay_out(cli, typed)
    if re.search(r"(export|replay|report|bookmarks|--fork|run =|run:) ?3\b", typed):
        shutil.copy(request.getfixturevalue("three_runs"), cli.folder)

    for example in found:
        if example.language == "sh":
            for command in commands(example.text):
                terminal.type(command)
        elif example.language == "console":
            follow_transcript(terminal, example.text)
        elif example.language == "sql":
            with contextlib.closing(sqlite3.connect(cli.folder / "throng.db")) as db:
                assert db.execute(example.text).fetchall(), example.text
        elif example.file:
            assert PAGES[page].count(example.file) > 1, f"nothing uses {example.file}"
            cli.write(example.file, example.text)
        else:
            run_scenario(cli, example.text)


def test_every_example_is_in_a_language_that_some_test_runs():
    for page in PAGES:
        assert {it.language for it in examples(page)} <= HERE | ELSEWHERE | NOT_CODE, page
