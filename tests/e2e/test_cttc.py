"""Training `cttc`, its bundled models, and the quickest parts of its reproduction."""

import re

import pytest

from reports import Report

SCENES = ["circle", "intersection", "simple-doorway", "doorway", "crowd", "hallway", "asymmetric",
          "escape"]
TRAIN = ("train", "cttc", "cttc-simple-doorway", "--name", "mine")
ROOM = """
walkable: POLYGON ((0 0, 6 0, 6 4, 0 4, 0 0))
populations:
  - {name: crowd, at: [[1, 1], [1, 3]], journey: [[3, 2], [5, 2]]}
"""


def sets(**settings):
    return [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]


def shares(verdict):
    return [float(figure) for figure in re.findall(r"\d+\.\d\d", verdict)]


def test_the_default_beats_ttc_and_is_the_same_on_any_threads_and_after_a_stop(cli):
    args = (*TRAIN, *sets(runs=1200, candidates=20, tests=20))
    whole = cli.json(*args, "--threads", 3, "--db", "whole.db")
    model, constant, _ = shares(whole["verdict"])
    assert model < 0.3 and constant < 1 and not whole["poor"]
    assert whole["curve"]["columns"] == ["runs", "best", "median", "unused"]
    assert [row[0] for row in whole["curve"]["rows"] if row[3]] == list(range(200, 1201, 200))

    cli.interrupt_job(*args, "--threads", 1)
    assert cli.json(*args, "--threads", 2)["hash"] == whole["hash"]


def test_the_swarm_never_loses_its_best_and_tells_its_own_seed_from_others(cli):
    model = cli.json(*TRAIN, *sets(search="swarm", runs=400, tests=4))
    best = [row[1] for row in model["curve"]["rows"]]
    assert best == sorted(best, reverse=True) and best[-1] < 0.25
    assert f"({best[-1]:.2f} on its own seed)" in model["verdict"]


def test_any_scenarios_and_variant_train_and_the_model_replays(cli):
    cli.write("room.yaml", ROOM)
    cli("train", "cttc", "room.yaml", "cttc-asymmetric", "--name", "both",
        *sets(runs=24, candidates=8, tests=2, loss="sum", channels=4, squash="sin", range="unit",
              listen="all", features=7, step=10))
    run = cli.json("run", "room.yaml", "--set", "populations.crowd.model=cttc:both",
                   "--set", "duration=5", "--out", "out.csv")
    assert "nan" not in (cli.folder / "out.csv").read_text()
    cli("replay", run["run"], "--verify")


def test_a_training_that_finds_nothing_says_so(cli):
    # The agent has arrived before it sets off, so there is no time to save.
    cli.write("room.yaml", ROOM)
    done = cli("train", "cttc", "room.yaml", "--name", "a", *sets(runs=8, candidates=4, tests=2),
               "--set", "populations.crowd={at: [[1, 1]], goals: {at: [[1.4, 1]], within: 1}}")
    assert "warning: Training found nothing better than ttc" in done.stderr


@pytest.mark.parametrize("settings, words", [
    (["populations.crowd.journey=null"], "nobody has a goal"),
    (["populations.crowd.loop=true"], "has no end"),
    (["populations.crowd.reaction=9", "duration=2"], "nobody sets off"),
    (["channels=0", "reflex=no"], "nothing to learn"),
    (["channels=5"], "from 0 to 4"),
    (["listen=nobody"], "nearest, loudest"),
])
def test_what_cannot_be_trained_on_is_refused_with_the_reason(cli, settings, words):
    cli.write("room.yaml", ROOM)
    options = [word for setting in settings for word in ("--set", setting)]
    assert words in cli("train", "cttc", "room.yaml", "--name", "a", *options, status=2).stderr


@pytest.mark.parametrize("scene", SCENES)
def test_each_scenes_bundled_model_ends_it_sooner_than_ttc(cli, scene):
    run = ("run", f"cttc-{scene}", "--db", "none", "--threads", 1, "--set", "duration=100")
    trained = cli.json(*run, "--set", f"populations.*.model=cttc:{scene}")
    assert trained["ticks"] < cli.json(*run)["ticks"]


def test_a_scene_is_reproduced_beside_its_baselines(cli):
    rows = cli.json("reproduce", "cttc", "scene-simple-doorway", "--runs", 40, "--out", "r.html")
    measured = {row["name"].split(": ", 1)[1]: row for row in rows}
    assert measured["its own model"]["holds"] and 4 < measured["ttc's overhead (s)"]["measured"] < 7
    assert sum(name.startswith("no signals") for name in measured) == 3
    assert Report(cli.folder / "r.html").tags.count("svg") == 2


# These rest on the very bits of a run, so a change to those means training them again.
def test_the_swarms_models_still_do_on_their_own_seed_what_they_did(cli):
    rows = cli.json("reproduce", "cttc", "one-seed", "--runs", 2)
    own = [row for row in rows if "its own seed" in row["name"]]
    assert len(own) == 3 and all(row["holds"] for row in own)
