"""A recording as a population: it plays exactly, others avoid it, and runs keep it."""

import collections
import math
import random

import numpy as np
import pytest

import throng
from halls import rows_in, sql
from worlds import box

FLOOR = f"walkable: {box(-10, -10, 10, 10)}\n"


def as_csv(tracks):
    return "t,id,x_m,y_m\n" + "".join(f"{t},{name},{x},{y}\n" for name, samples in tracks.items()
                                      for t, x, y in samples)


def line(start, end, first_s, last_s, step_s=0.5):
    shares = np.linspace(0, 1, round((last_s - first_s) / step_s) + 1)
    return [(round(first_s + share * (last_s - first_s), 3),
             *(round(a + share * (b - a), 4) for a, b in zip(start, end))) for share in shares]


def scenario(cli, tracks, keys="", others="", top=FLOOR):
    cli.write("in/tracks.csv", tracks if isinstance(tracks, str) else as_csv(tracks))
    recorded = f"  - {{name: real, recording: {{file: tracks.csv, {keys}}}}}\n"
    return cli.write("in/a.yaml", f"{top}populations:\n{recorded}{others}")


def agents(text):
    found = collections.defaultdict(list)
    for row in rows_in(text):
        found[int(row["id"])].append(row)
    return found


def play(cli, path, *options):
    return agents(cli("run", path, "--db", "none", "--out", "-", *options).stdout)


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


def wandering(rng):
    tracks = {}
    for name in rng.sample(range(1000), 12):
        first = rng.randrange(40)
        tracks[str(name)] = [(round(100 + 0.4 * (first + i), 1),
                              round(rng.uniform(-.2, .2) + i / 9, 3),
                              round(rng.uniform(-.2, .2) - name / 200, 3))
                             for i in range(rng.randrange(2, 30))]
    return tracks


@pytest.mark.parametrize("seed", range(4))
def test_each_track_is_where_it_was_recorded_for_as_long_as_it_was(cli, seed):
    rng = random.Random(seed)
    tracks, rate = wandering(rng), rng.choice([7, 20, 50])
    from_s, to_s, start_s = 103.1, 118.3, rng.choice([0, 2.37])
    turn, shift = rng.uniform(-180, 180), complex(1.5, -2)
    keys = f"from: {from_s}, to: {to_s}, start: {start_s}, turn: {turn}, shift: [1.5, -2]"
    played = play(cli, scenario(cli, tracks, keys), "--set", f"tick_rate={rate}")
    expected = {name for name, it in tracks.items() if it[0][0] <= to_s and it[-1][0] >= from_s}
    assert sorted(rows[0]["track"] for rows in played.values()) == sorted(expected)
    assert sorted(played) == list(range(1, len(expected) + 1))
    for rows in played.values():
        t, x, y = np.array(tracks[rows[0]["track"]]).T
        clock = column(rows, "t") - start_s + from_s
        assert -1e-6 < clock[0] - max(t[0], from_s) < 1 / rate
        assert -1e-6 < min(t[-1], to_s) - clock[-1] < 1 / rate or len(rows) == 1
        np.testing.assert_allclose(np.diff(clock), 1 / rate, atol=1e-9)
        clock = np.minimum(clock, to_s)
        due = np.interp(clock, t, x + 1j * y) * np.exp(1j * math.radians(turn))
        assert np.abs(column(rows, "x") + 1j * column(rows, "y") - due - shift).max() < 1e-3


def test_a_swaying_head_and_a_pause_do_not_turn_the_body(cli):
    north = [(i / 25, 0.04 * math.sin(i / 25 * 2 * math.pi), min(i, 150) * 0.02)
             for i in range(250)]
    [rows] = play(cli, scenario(cli, {1: north})).values()
    assert np.abs(column(rows, "heading") - math.pi / 2).max() < 0.35
    assert np.abs(column(rows, "vx")).max() > 0.2


def test_a_loop_brings_new_agents_that_keep_their_tracks_ids(cli):
    tracks = {"=a": line((0, 0), (2, 0), 0, 2), "b": line((0, 3), (2, 3), 2, 4)}
    others = ("  - {name: still, at: [[9, 9]]}\n"
              "  - {name: again, recording: {file: tracks.csv, loop: true, shift: [0, -6]}}\n")
    played = play(cli, scenario(cli, tracks, "loop: true", others), "--set", "duration=11")
    assert played[3][0]["population"] == "still" and played[3][0]["track"] == ""
    for name in ("real", "again"):
        starts = sorted((float(rows[0]["t"]), rows[0]["track"]) for rows in played.values()
                        if rows[0]["population"] == name)
        assert starts == [(0, "'=a"), (2, "b"), (4, "'=a"), (6, "b"), (8, "'=a"), (10, "b")]


def test_a_run_waits_for_a_late_track_and_ends_with_the_last(cli):
    tracks = {1: line((0, 0), (1, 0), 0, 1), 2: line((0, 0), (1, 0), 900, 901)}
    result = cli.json("run", scenario(cli, tracks), "--db", "none")
    assert [result[name] for name in ("ticks", "spawned", "exited", "stuck")] == [18020, 2, 2, 0]


@pytest.mark.parametrize("model", ["walker", "orca", "social_force"])
def test_a_walker_makes_way_and_a_track_does_not(cli, model):
    walker = f"  - {{name: w, at: [[6, 0]], model: {model}, journey: ['{box(-9, -1, -8, 1)}']}}\n"
    played = play(cli, scenario(cli, {1: line((-6, 0.05), (6, 0.05), 0, 10)}, others=walker))
    assert set(column(played[1], "y")) == {0.05}
    gaps = [math.dist(*((float(it["x"]), float(it["y"])) for it in pair))
            for pair in zip(played[1], played[2])]
    assert 0.35 < min(gaps) < 1.5
    assert float(played[2][-1]["x"]) < -7.9


def test_kinds_are_chosen_by_name_and_get_bodies_to_match(cli, server):
    text = "t,id,x_m,y_m,class\n" + "".join(
        f"{t},{n},{t},{3 * n},{kind}\n" for t in range(3)
        for n, kind in enumerate(["pedestrian", "car", "bicycle"]))
    assert len(play(cli, scenario(cli, text, "kinds: [Car, bicycle, bus]"))) == 2
    cli("data", "import", "in/tracks.csv", "--name", "mixed")
    world = server.create_world(f"{FLOOR}populations: [{{recording: {{dataset: mixed}}}}]",
                                mode="lockstep")
    np.testing.assert_allclose(world.step(1).radii, [0.2, 0.9, 0.35], atol=1e-3)


@pytest.mark.parametrize("keys, others, said", [
    ("kinds: tram", "", "need one that the recording has: pedestrian"),
    ("from: 50", "", "clock runs from 0 s to 2 s"),
    ("from: 1, to: 1", "", "not after `from`"),
    ("shift: [90000, 0]", "", "need a `shift`"),
    ("dataset: b", "", "dataset"),
    ("unit: parsec", "", "parsec"),
    ("of_level: roof", "", "names no levels"),
    ("", "  - {name: b, recording: tracks.csv, speed: 2}\n", "cannot have speed"),
    ("", "  - {name: b, recording: gone.csv}\n", "gone.csv"),
    ("", "  - {name: b, recording: {dataset: gone}}\n", "gone"),
    ("", "timeline: [{at: 1, do: {add: real, count: 1}}]\n", "takes no orders"),
    ("", "timeline: [{at: 1, do: {steer: real, speed: 1}}]\n", "takes no orders"),
])
def test_a_mistake_is_named_with_its_line(cli, keys, others, said):
    path = scenario(cli, {1: line((0, 0), (2, 0), 0, 2)}, keys, others)
    refusal = cli("check", path, status=2).stderr
    assert said in refusal and f"a.yaml:{4 if others else 3}" in refusal


def test_a_track_through_a_wall_is_warned_of_and_played(cli):
    wall = FLOOR + f"obstacles: [{{shape: '{box(1.1, -1, 1.3, 1)}'}}]\n"
    tracks = {7: line((0, 0), (2, 0), 0, 2), 8: line((0, 5), (2, 5), 0, 2),
              9: line((8, 5), (60, 5), 1, 41)}
    path = scenario(cli, tracks, top=wall)
    warning = cli("check", path).stderr
    assert "2 of the 3 tracks" in warning and "track 7 does at (1.5, 0) at t = 1.5 s" in warning
    assert [float(rows[-1]["x"]) for rows in play(cli, path).values()] == [2, 2, 60]


def test_a_run_verifies_and_forks_without_the_file_and_keeps_the_tracks_once(cli):
    crowd = (f"  - {{name: w, count: 20, in: '{box(-9, -9, 9, -7)}', "
             f"journey: ['{box(-9, 8, 9, 9)}']}}\n")
    tracks = wandering(random.Random(1)) | {"late": line((0, 0), (9, 9), 200, 2200, 0.1)}
    path = scenario(cli, tracks, others=crowd, top=FLOOR + "duration: 25\n")
    hashes = {cli.json("run", path, "--threads", threads, env={"THRONG_SIMD": simd})["state_hash"]
              for threads, simd in [(1, "scalar"), (2, "avx2")]}
    (cli.folder / "in/tracks.csv").unlink()
    cli("replay", 1, "--verify")
    assert {cli.json("run", "--fork", 1, "--at", 240)["state_hash"]} == hashes
    assert sql(cli, "SELECT count(*) FROM asset_data") == [(1,)]
    assert sql(cli, "SELECT max(length(data)) FROM checkpoints")[0][0] < 8000
    sql(cli, "UPDATE asset_data SET data = substr(data, 1, 100)")
    assert "missing or damaged" in cli("replay", 1, "--verify", status=1).stderr


def test_a_track_walks_through_an_avatar_which_cannot_walk_into_it(cli, server):
    tracks = {"a": line((-2, 0), (2, 0), 0, 4), "b": line((5, 5), (5, 5), 0, 4)}
    cli("data", "import", cli.write("two.csv", as_csv(tracks)))
    with pytest.raises(throng.Error, match="import it as a dataset"):
        server.create_world(f"{FLOOR}populations: [{{recording: {cli.folder}/two.csv}}]")
    world = server.create_world(f"{FLOOR}populations: [{{name: r, recording: {{dataset: two}}}}]",
                                mode="lockstep")
    assert world.scene.populations[0].playback.track_of(2) == "b"
    world.join(name="still", at=(0, 0))
    world.join(name="pushy", at=(3, 5)).move(1, 0)
    with pytest.raises(throng.Error, match="is a recording"):
        world.steer(1, speed_mps=2.0)
    np.testing.assert_allclose(world.step(60).positions, [[1, 0], [5, 5], [0, 0], [4.6, 5]],
                               atol=0.01)


def test_a_scenario_is_written_round_a_file_or_a_dataset(cli, server):
    cli.write("in/a \"b\".txt", "".join(f"1 {n} {n * 10} 50 170\n" for n in range(40)))
    options = ("in/a \"b\".txt", "--unit", "cm", "--fps", 10)
    cli("data", "walk", *options, "--out", "among.yaml")
    assert cli("check", "among.yaml").stderr == ""
    played = play(cli, "among.yaml", "--set", "duration=2")
    assert (played[1][-1]["x"], played[2][0]["population"]) == ("2.000", "walkers")
    cli("data", "import", *options, "--name", "b")
    assert server.library.among("b") == cli("data", "walk", "b").stdout
    assert 1 in server.create_world(server.library.among("b"), mode="lockstep").step(1).ids
