"""Holds the manual's table of limits to the code, and goes past each one."""

import functools
import os
import re

import pytest

import limits_of_daemon  # noqa: F401
import limits_of_files  # noqa: F401
from harness import wait_until
from limits import PROBES, UNITS, coded, stated
from worlds import ROOM

LIMITS = stated()


class Lab:
    """What a probe may use. The daemon starts when it is first needed, with one live world."""

    def __init__(self, cli, serve, dial):
        self.cli, self._serve, self._dial = cli, serve, dial
        self.db = "none"

    @functools.cached_property
    def daemon(self):
        return self._serve(self.cli.write("room.yaml", ROOM), db=self.db)

    def dial(self, hello={}):
        return self._dial(self.daemon, hello)

    def refusal(self, *command):
        return self.cli(*command, status=2).stderr.replace(str(self.cli.folder), "")

    @staticmethod
    def needs(condition, what):
        if not condition:
            pytest.skip(f"it needs {what}")


def test_the_table_has_the_codes_constants():
    assert LIMITS == {what: coded(it.constant) * it.unit for what, it in PROBES.items()}


@pytest.mark.parametrize("what", LIMITS)
def test_going_past_a_limit_is_refused_in_words_that_name_it(cli, serve, dial, what):
    lab, limit = Lab(cli, serve, dial), LIMITS[what]
    lab.needs(not PROBES[what].is_long or os.environ.get("THRONG_LIMITS") == "all",
              "THRONG_LIMITS=all")
    refusal = PROBES[what].go_past(lab, limit)
    if what != "Headers of an HTTP request":  # which libwebsockets refuses without a word
        numbers = map(float, re.findall(r"\d+(?:e\+\d+)?", refusal))
        assert {limit / unit for unit in (1, *UNITS.values())} & set(numbers), refusal
    if "daemon" in vars(lab):
        wait_until(lambda: lab.dial(None).upgraded)
