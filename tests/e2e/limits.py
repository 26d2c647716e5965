"""The manual's table of limits, and the registry of the probes that go past them."""

import math
import re
from collections import namedtuple

from harness import ROOT

UNITS = {"KiB": 1 << 10, "MiB": 1 << 20, "hours": 3600, "days": 86400}

# `go_past(lab, limit)` returns the refusal. `constant` is "FILE:NAME", in `unit`s of the limit.
Probe = namedtuple("Probe", "constant go_past unit is_long")
PROBES = {}


def stated():
    """Each row's name, with its limit in bytes, seconds, metres or things."""
    text = (ROOT / "docs" / "limits.md").read_text()
    rows = [line.split("|") for line in text.splitlines() if line.startswith("|")][2:]
    limits = {}
    for _, _, what, limit, *_ in rows:
        number, _, unit = limit.strip().partition(" ")
        assert what.strip() not in limits
        limits[what.strip()] = int(number.replace(",", "")) * UNITS.get(unit, 1)
    return limits


def coded(constant):
    file, name = constant.split(":")
    text = (ROOT / "server" / file).read_text()
    value = re.search(rf"\b{name}(?: =)? ([\d.e]+(?: (?:<<|\*) \d+)?)", text)[1]
    if "<<" in value:
        number, shift = value.split("<<")
        return int(number) << int(shift)
    return math.prod(map(float, value.split("*")))


def probe(what, constant, unit=1, is_long=False):
    def register(go_past):
        PROBES[what] = Probe(constant, go_past, unit, is_long)
        return go_past

    return register
