"""Velocity libraries from the command line."""

import csv
import math

import pytest


def recording(cli, tracks=6, samples=80, speed=0.8, spikes=(), kinds=("pedestrian",)):
    rows = ["t,id,x/m,y/m,class"]
    for number, kind in enumerate(kind for kind in kinds for _ in range(tracks)):
        for i in range(samples):
            x = speed * (1 if kind == "pedestrian" else 8) * i / 10
            y = 2 * number + 0.02 * math.sin(i / 3) + (3 if (number, i) in spikes else 0)
            rows.append(f"{i / 10},{number + 1},{x:.3f},{y:.3f},{kind}")
    return cli.write("tracks.csv", "\n".join(rows) + "\n")


def test_a_library_drops_spikes_and_gives_a_crowd_its_speed(cli):
    file = recording(cli, spikes={(0, 20), (3, 50), (4, 79)}, kinds=("pedestrian", "car"))
    verdict = cli("train", "heter", file, "--name", "mine").stdout
    assert "people: 469 velocities of 6 tracks at 0.80 m/s, 5 spikes dropped" in verdict
    assert "cars: 474 velocities of 6 tracks at 6.40 m/s, 0 spikes dropped" in verdict
    cli.write("walk.yaml", "walkable: POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))\npopulations:\n"
              "  - {at: [1, 2], journey: [[17.25, 2]], model: 'heter:mine'}\n")
    assert cli.json("run", "walk.yaml")["ticks"] / 20 == pytest.approx(16 / 0.8, abs=0.6)


@pytest.mark.parametrize("shape, options, cause", [
    ({"tracks": 2, "samples": 200}, (), "need 3 tracks that average 0.2 m/s or more, and have 2"),
    ({"speed": 0}, (), "need 3 tracks that average 0.2 m/s or more, and have 0"),
    ({"samples": 11}, (), "need 200 velocities, and have 60"),
    ({"speed": 80}, (), "474 of 474 velocities are spikes"),
    ({}, ("--set", "only=cars"), "has no tracks of cars"),
])
def test_a_thin_recording_is_refused_with_what_it_lacks(cli, shape, options, cause):
    done = cli("train", "heter", recording(cli, **shape), "--name", "thin", *options, status=2)
    assert cause in done.stderr


def test_a_kind_that_is_left_out_is_named_with_what_it_lacks(cli):
    file = recording(cli, tracks=2, kinds=("pedestrian", "pedestrian", "bicycle"))
    verdict = cli("train", "heter", file, "--name", "mine").stdout
    assert "two-wheelers: left out (need 3 tracks that average 0.2 m/s or more, and" in verdict


def test_both_forms_and_zones_replay_at_another_width(cli):
    run = cli.json("run", "heter-crowd-3", "--set", "duration=8",
                   "--set", "populations.eastward.heter.paper=0")
    cli("replay", run["run"], "--verify", env={"THRONG_SIMD": "scalar"})


def test_people_in_a_queue_seldom_turn_about(cli, tmp_path):
    out = tmp_path / "queue.csv"
    cli("run", "bottleneck", "--set", "populations.*.model=heter:people", "--out", out)
    ways = {}
    for row in csv.DictReader(out.read_text().splitlines()):
        if float(row["t"]) > 5:
            ways.setdefault(row["id"], []).append(complex(float(row["x"]), float(row["y"])))
    reversals = tenths = 0
    for way in ways.values():
        steps = [to - start for start, to in zip(way[::2], way[2::2])]
        tenths += len(steps)
        reversals += sum(min(abs(a), abs(b)) > 0.004 and (b / a).real < 0
                         for a, b in zip(steps, steps[1:]))
    assert reversals / (tenths / 10) < 0.04


def test_the_corridor_and_the_highway_score_as_well_as_is_claimed(cli, data):
    rows = cli.json("reproduce", "heter", "corridor", "highway", "--runs", 2,
                    env={"THRONG_DATA": str(data)})
    assert [row["holds"] for row in rows if row["holds"] is not None] == [True] * 5
