"""Tracked poses: what is stored of them, and what becomes of impossible ones."""

import csv
import math
import random

import pytest

from halls import rows_in, sql
from harness import wait_until
from throng import Alignment, Pose
from throng.v1.request_pb2 import ERROR_CODE_FORBIDDEN, ERROR_CODE_LIMIT
from worlds import box

X, Y = 500_000, 5_000_000  # too large for single precision
YARD = f"name: yard\nwalkable: {box(X, Y, X + 40, Y + 40)}\npopulations: []\n"
PARTS = ("head", "left", "right")


def exported(cli, run, *options):
    return rows_in(cli("export", run, "--poses", "-", *options).stdout)


def place(row, part):
    return tuple(float(row[f"{part}_{axis}"]) for axis in "xyz")


def near_middle(east, north, up):
    return Pose((X + 20 + east, Y + 20 + north, up))


@pytest.fixture
def world(server):
    return server.create_world(YARD, mode="lockstep")


@pytest.fixture
def me(world):
    return world.join("Ada", at=(X + 20, Y + 20), code="S-01", device="headset")


def random_pose(rng):
    turn = [rng.gauss(0, 1) for _ in range(4)]
    return Pose((X + 20 + rng.uniform(-.3, .3), Y + 20 + rng.uniform(-.3, .3), rng.uniform(1, 1.6)),
                tuple(part / math.hypot(*turn) for part in turn), rng.random(), rng.random() < .5)


def test_every_sample_comes_back_as_it_was_sent(cli, server, world, me, tmp_path):
    rng, sent = random.Random(1), []
    for number in range(1500):  # more than one chunk holds
        sample = {part: random_pose(rng) for part in PARTS if rng.random() < .9}
        sample |= {"time_s": 1.7e9 + number / 8, "shown_tick": number / 4,
                   "dropped_frames": rng.randrange(3), "tracking_lost": rng.random() < .1}
        if number in (10, 700):
            sample |= {"room": Alignment((X + number / 100, Y, 0), 1), "recentred": number == 700}
        me.pose(**sample)
        sent.append(sample)
        if number % 100 == 99:
            world.step(10)
    world.end()

    rows = exported(cli, world.run)
    assert [int(row["sample"]) for row in rows] == list(range(1, 1501))
    for number, (row, sample) in enumerate(zip(rows, sent)):
        assert (row["code"], row["clamped"], float(row["t"])) == ("S-01", "0", number // 100 / 2)
        assert float(row["client_time"]) == sample["time_s"]
        for name in ("shown_tick", "dropped_frames", "tracking_lost"):
            assert float(row[name]) == sample[name]
        assert row["recentred"] == str(int(number == 700))
        assert row["room_x"] == ("" if number < 10 else f"{X + (.1 if number < 700 else 7):.4f}")
        for part in PARTS:
            if not (pose := sample.get(part)):
                assert row[f"{part}_x"] == row[f"{part}_qw"] == ""
                continue
            turn = [float(row[f"{part}_q{axis}"]) for axis in "xyzw"]
            assert [*place(row, part), *turn] == pytest.approx([*pose.position, *pose.rotation],
                                                               abs=1e-4)
            if part != "head":
                assert float(row[f"{part}_grip"]) == pytest.approx(pose.grip, abs=1e-4)
                assert row[f"{part}_pointing"] == str(int(pose.pointing))
    times = [float(row["server_time"]) for row in rows]
    assert times == sorted(times) and times[0] < times[-1]

    assert exported(cli, world.run, "--from", 1, "--to", 2) == rows[200:500]
    server.recording(world.run).download(tmp_path / "poses.csv", "poses")
    assert list(csv.DictReader((tmp_path / "poses.csv").open())) == rows
    assert cli("export", world.run, "--participants", "-").stdout == (
        f"id,code,device,poses,erased\n{me.id},S-01,headset,1500,0\n")


def test_poses_change_nothing_in_the_world(server, world, me):
    twin = server.create_world(YARD, mode="lockstep")
    twin.join(at=(X + 20, Y + 20))
    me.pose(near_middle(1, 1, 1.7))
    assert world.step(5).hash == twin.step(5).hash


def test_impossible_poses_and_speeds_are_clamped_and_counted(cli, daemon, world, me):
    head = near_middle(0, 0, 1.7)
    me.pose(near_middle(math.nan, 0, 1.7), left=Pose(head.position, (0, math.inf, 0, 1)), time_s=1)
    me.pose(near_middle(15, 0, 90), time_s=2)
    me.pose(head, right=near_middle(0, 5, 1.7), time_s=10)
    me.pose(near_middle(2, 0, 1.7), time_s=10.01)
    me.pose(near_middle(-2, 0, 1.7), time_s=10.02, recentred=True)
    me.move(1000, 0)
    me.move_to(X, Y)
    me.move(1, 0)
    [entry] = world.roster()
    assert entry.clamps == {"not_finite": 1, "head": 1, "hands": 1, "pose_speed": 1,
                            "input_speed": 2}
    counted = {name.split('kind="')[1][:-2]: value for name, value in daemon.metrics().items()
               if name.startswith(f'throng_clamps_total{{world="{world.id}"') and value}
    assert counted == entry.clamps

    world.end()
    lost, far, long_arm, fast, recentred = rows = exported(cli, world.run)
    assert [row["clamped"] for row in rows] == list("11110")
    assert lost["head_x"] == lost["left_x"] == ""
    assert place(far, "head") == near_middle(3, 0, 3).position
    assert place(long_arm, "right") == near_middle(0, 1.3, 1.7).position
    assert place(fast, "head") == near_middle(.15, 0, 1.7).position
    assert place(recentred, "head") == near_middle(-2, 0, 1.7).position


def test_floods_repeats_and_the_poses_of_others_are_not_taken(daemon, dial, world, me):
    wire = dial(daemon, {"role": "ROLE_PARTICIPANT"})
    own = {"world": world.id, "avatar": wire.do(join={"world": world.id}).avatar}
    wire.send(poses={"world": world.id, "avatar": me.id, "samples": [{}]})
    assert wire.until("error").code == ERROR_CODE_FORBIDDEN
    for first in (1, 1, 3):
        wire.send(poses=own | {"first_number": first, "samples": [{}] * 4})
    wire.send(poses=own | {"samples": [{}] * 65})
    assert wire.until("error").code == ERROR_CODE_LIMIT
    assert [entry.poses for entry in world.roster()] == [0, 6]

    for _ in range(800):
        wire.send(poses=own | {"samples": [{}] * 64})
    wire.do(list_worlds={})
    _, entry = world.roster()
    assert entry.poses + entry.clamps["flood"] == 6 + 65 + 800 * 64
    assert entry.poses < 20_000


def test_no_sample_whatever_puts_a_part_out_of_reach(cli, daemon, dial, world):
    rng = random.Random(2)
    wire = dial(daemon)
    joined = wire.do(join={"world": world.id, "at_m": {"x": X + 20, "y": Y + 20}})

    def wild(usual=0):
        odd = rng.choice([math.nan, math.inf, -math.inf, 1e38, -1e38, 1e-40, 4e12, -4e12, 9e5, 0])
        return odd if rng.random() < .1 else usual + rng.uniform(-9, 9)

    def point():
        return {"x_m": wild(X + 20), "y_m": wild(Y + 20), "z_m": wild()}

    for _ in range(20):
        wire.send(poses={"world": world.id, "avatar": joined.avatar, "samples": [
            {part: point() | {name: wild() for name in ("qx", "qy", "qz", "qw", "grip")}
             for part in PARTS}
            | {"client_time_s": wild(), "shown_tick": wild(), "room": point() | {"yaw_rad": wild()},
               "body_m": {"x": wild(X + 20), "y": wild(Y + 20)}} for _ in range(50)]})
    wire.do(end_world={"world": world.id})
    rows = exported(cli, world.run)
    assert len(rows) == 1000
    for row in rows:
        body = float(row["body_x"]), float(row["body_y"])
        assert math.dist(body, (X + 20, Y + 20)) < 3.001
        for part in (part for part in PARTS if row[f"{part}_x"]):
            assert math.dist(place(row, part)[:2], body) < (3.001 if part == "head" else 4.301)
            assert not row["head_x"] or math.dist(place(row, part), place(row, "head")) < 1.301
            turn = (float(row[f"{part}_q{axis}"]) for axis in "xyzw")
            assert math.hypot(*turn) == pytest.approx(1, abs=1e-3)


def test_a_paused_world_stores_its_poses_without_a_tick(server, world, me):
    me.pose(near_middle(0, 0, 1.7))
    wait_until(lambda: sum(it.poses for it in server.recording(world.run).participants) == 1)


def test_a_rolling_window_lets_go_of_poses_too(cli, serve, dial):
    wire = dial(serve("circle", "--record-window", 5))
    world = wire.create(YARD)
    joined = wire.do(join={"world": world})
    wire.send(poses={"world": world, "avatar": joined.avatar, "samples": [{}]})
    wait_until(lambda: exported(cli, joined.world.run))
    wire.do(step_world={"world": world, "ticks": 600})
    wire.send(poses={"world": world, "avatar": joined.avatar, "samples": [{}]})
    wire.do(end_world={"world": world})
    assert sql(cli, "SELECT first_tick, first_number FROM poses") == [(600, 2)]
