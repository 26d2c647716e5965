"""`gan` from the command line and from Python."""

import csv

import numpy as np
import pytest

QUICK = ("--set", "updates=60", "--set", "entry_updates=100", "--set", "entry_unroll=1")


def tracks_in(path):
    tracks = {}
    for row in csv.DictReader(path.read_text().splitlines()):
        tracks.setdefault(int(row["id"]), []).append([float(row[key]) for key in "txy"])
    return [np.array(tracks[key]) for key in sorted(tracks)]


def test_samples_cross_the_region_and_are_the_same_from_python(cli, server):
    done = cli.json("sample", "gan:eth", "--count", 200, "--seed", 4, "--out", "a.csv")
    assert (done["model"], done["tracks"]) == ("gan:eth@0", 200) and done["discarded"] < 10
    tracks = tracks_in(cli.folder / "a.csv")
    assert len(tracks) == 200
    for track in tracks:
        t, x, y = track.T
        inside = (x > 0) & (x < 10) & (y > 0) & (y < 12)
        assert inside[-2] and not inside[0] and not inside[-1]
        assert np.diff(t) == pytest.approx(0.4)
    assert cli.json("data", "info", "a.csv")["mean_speed"] == pytest.approx(1.51, abs=0.08)

    sample = server.models.sample("gan:eth", 200, seed=4)
    assert np.concatenate(sample.tracks) == pytest.approx(np.concatenate(tracks), abs=1e-3)
    assert server.create_world(sample.scenario, mode="lockstep").step(20).ids.size > 0


def test_those_who_are_not_brought_in_are_counted_as_in_a_run(cli, server):
    settings = {"populations.crowd.source.density": 200, "populations.crowd.source.shift": [0, 4]}
    world = server.create_world("gan-eth", mode="lockstep", overrides=settings)
    world.step(200)
    [info] = [it for it in server.worlds() if it.id == world.id]
    flags = [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]
    run = cli.json("run", "gan-eth", "--db", "none", "--set", "duration=10", *flags)
    assert info.discarded == run["discarded"] > 0
    assert info.turned_away == run["turned_away"] > 0


def test_a_stopped_training_ends_in_the_same_model_whose_crowd_runs_and_replays(cli):
    cli("sample", "gan:eth", "--count", 30, "--out", "seen.csv")
    train = ("train", "gan", "seen.csv", "--unit", "m", "--name", "quick", *QUICK)
    if cli.interrupt_job(*train) != 0:
        cli(*train)
    unbroken = cli.json(*train, "--db", "unbroken.db")
    assert cli.json("models", "show", "gan:quick")["hash"] == unbroken["hash"]
    assert "tracks cross the proposed region" in unbroken["verdict"]

    cli("sample", "gan:quick", "--scenario", "quick.yaml")
    run = cli.json("run", "quick.yaml", "--set", "duration=40")
    assert run["models"] == ["gan:quick@1"] and run["exited"] > 0
    cli("replay", run["run"], "--verify")


@pytest.mark.parametrize("arguments, reason", [
    (["gan:eth"], "needs --out"),
    (["gan:eth", "--count", 0, "--out", "a.csv"], "--count"),
    (["gan:none", "--out", "a.csv"], "gan:none"),
    (["marl:general", "--out", "a.csv"], "makes no trajectories"),
    (["gan:eth", "--out", "-", "--json"], "standard output"),
])
def test_a_sample_that_cannot_be_drawn_is_refused(cli, arguments, reason):
    assert reason in cli("sample", *arguments, status=2).stderr
    assert not (cli.folder / "a.csv").exists()


def test_the_bundled_model_has_the_heat_map_of_its_recording(cli, data):
    rows = cli.json("reproduce", "gan", "heat-maps", env={"THRONG_DATA": str(data)})
    assert [row["holds"] for row in rows] == [True, True]
    assert cli.json("models", "show", "gan:eth")["verdict"].startswith("241 of 360 tracks")
