"""The manual page and the completions, which follow the tables of commands and options."""

import gzip
import re

import pytest

from harness import BINARY, ROOT
from shells import CASES, Shell


def offers(cli, *words):
    kind, *lines = cli("--complete", *words).stdout.splitlines()
    return kind, [line.split("\t")[0] for line in lines]


def test_the_manual_page_and_the_completions_have_every_command_and_option(cli):
    page = gzip.decompress((BINARY.parent / "deploy" / "throng.1.gz").read_bytes()).decode("ascii")
    sections = dict(re.findall(r'^\.SS "throng (\w+)(.*?)(?=^\.S[SH])', page, re.M | re.S))
    commands = re.findall(r"^  (\w+) ", cli("--help").stdout, re.M)
    assert list(sections) == commands and offers(cli, "")[1] == [*commands, "help"]
    for command in commands:
        options = re.findall(r"^  (--[\w-]+)", cli("help", command).stdout, re.M)
        assert offers(cli, command, "-") == ("words", options)
        tags = re.findall(r"^\\fB(--[\w-]+)", sections[command].replace("\\-", "-"), re.M)
        assert [*tags, "--help"] == options
    assert "THRONG_PUBLIC_URL" in sections["serve"] and "THRONG_SEED" not in sections["run"]


@pytest.mark.parametrize("words, expected", [
    (["help", "wor"], ("words", ["worker", "workers"])),
    (["run", "--seed", "1", "bottlen"], ("files", ["bottleneck"])),
    (["run", "circle", ""], ("words", [])),
    (["run", "--out", ""], ("files", [])),
    (["run", "--db", ""], ("files", ["none"])),
    (["serve", "--no-l"], ("words", ["--no-lan"])),
    (["serve", "--log-level=w"], ("words", ["--log-level=warning"])),
    (["data", "i"], ("words", ["info", "import"])),
    (["data", "info", ""], ("files", [])),
    (["train", "ma"], ("words", ["marl"])),
    (["ctl", "list_wo"], ("words", ["list_workers", "list_worlds"])),
    (["bench", "ste"], ("words", ["step"])),
    (["nonsense", ""], ("words", [])),
])
def test_what_is_offered_fits_the_place(cli, words, expected):
    assert offers(cli, *words) == expected


def test_the_tab_key_works_in_bash(cli):
    with Shell("bash", cli, ROOT / "deploy" / "completions") as shell:
        assert {typed: shell.complete(typed) for typed in CASES} == CASES
