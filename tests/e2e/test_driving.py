"""Scripts that steer agents themselves, in one world and in batches."""

import numpy as np
import pytest

import throng
from throng import Actions, Reset, Robot
from throng.v1.request_pb2 import Request
from worlds import HALL, HOUSE, ROOM, box, shuttle

PAIR = f"""
walkable: {box(0, 0, 12, 6)}
populations: [{{name: driven, at: [[2, 3]]}}, {{name: post, at: [[6, 3.05]]}}]
"""


def test_a_driven_agent_holds_its_velocity_and_facing(server):
    world = server.create_world(PAIR, mode="lockstep")
    state = world.step(10, Actions([1], [(0, 1)], [2.0]))
    assert state.positions[0] == pytest.approx((2, 3.5)) and state.facings[0] == 2
    assert world.step(10).positions[0] == pytest.approx((2, 4))
    assert world.step(10, Actions(1, (500, 0))).velocities[0] == pytest.approx((3, 0))
    left_at = world.step(1, Actions(1, (0, 0))).positions[0]
    world.release()
    assert world.step(100).positions[0] == pytest.approx(left_at, abs=0.06)


@pytest.mark.parametrize("model", ["walker", "orca", "social_force"])
def test_one_that_avoids_goes_round_somebody_who_cannot_move(server, model):
    world = server.create_world(PAIR, mode="lockstep",
                                overrides={"populations.driven.model": model})
    world.drive(2, (0, 0))
    world.drive(1, (1.2, 0), avoid=True)
    ways = np.array([world.step(2).positions for _ in range(90)])
    assert np.ptp(ways[:, 1], axis=0).max() == 0 and ways[-1, 0, 0] > 8
    assert np.linalg.norm(ways[:, 0] - ways[:, 1], axis=1).min() > 0.3


def test_walls_hold_whatever_the_actions(server):
    world = server.create_world(ROOM, mode="lockstep",
                                overrides={"populations.bystander.at": [[4, y] for y in (1, 2, 3)]})
    random = np.random.default_rng(1)
    for _ in range(100):
        velocities = random.normal((40, -10), 30, (3, 2))
        velocities[:, 1] = -abs(velocities[:, 1])
        state = world.step(2, Actions([1, 2, 3], velocities))
        assert (state.positions > 0.19).all() and (state.positions[:, 0] < 4.81).all()


def test_a_driven_run_verifies_and_forks_and_its_agents_go_on_when_handed_back(server):
    world = server.create_world(HALL, mode="lockstep")
    random, state, hashes = np.random.default_rng(2), world.state(), {}
    for _ in range(22):  # past a checkpoint
        some = random.choice(state.ids, 12, replace=False)
        actions = Actions(some[:10], random.normal((-1, 0), 1, (10, 2)), release=some[10:],
                          avoid=state.tick % 20 == 0)
        state = world.step(10, actions)
        hashes[state.tick] = state.hash
    for tick in (21, 211):
        assert world.fork(tick).step(9).hash == hashes[tick + 9]
    world.release()
    world.step(2000)
    assert world.info().end_reason == "Everyone arrived."
    recording = server.recording(world.run)
    assert recording.verify()
    assert recording.fork(205, mode="lockstep").step(5).hash == hashes[210]


def test_a_journey_ends_when_its_agent_is_driven_there(server):
    world = server.create_world(HALL, mode="lockstep", overrides={"populations.crowd.count": 1})
    state = world.step(200, Actions(1, (3, 0)))
    assert state.ended and state.tick < 62 and state.positions[0, 0] < 9.66


def test_refused_actions_change_nothing_and_make_no_step(server):
    world, twin = (server.create_world(ROOM, mode="lockstep") for _ in range(2))
    me, _ = world.join(at=(1, 1)), twin.join(at=(1, 1))
    for ids, velocity, cause in [([1, 9], (1, 0), "no agent 9"), ([1, me.id], (1, 0), "avatar"),
                                 ([1], (np.nan, 0), "not finite")]:
        with pytest.raises(throng.Error, match=cause):
            world.step(1, Actions(ids, velocity))
    with pytest.raises(ValueError, match=r"shape \(3, 2\); need \(2, 2\)"):
        Actions([1, 2], np.zeros((3, 2)))
    with pytest.raises(ValueError, match="whole numbers"):
        Actions([1.5], (0, 0))
    assert world.step().hash == twin.step().hash


def test_the_worlds_of_a_batch_are_those_of_their_seeds(server):
    def alone(seed, ticks, actions=None):
        return server.create_world(HALL, mode="lockstep", seed=seed).step(ticks, actions).hash

    push = Actions([1, 2], (0, 1))
    with server.create_batch(HALL, 3) as batch:
        states = batch.step(10, {1: push})
        assert [it.hash for it in states] == [alone(1, 10), alone(2, 10, push), alone(3, 10)]
        states = batch.step(5, reset={2: 77})
        assert states.ticks.tolist() == [15, 15, 0] and states[2].hash == alone(77, 0)
        batch.reset(5)
        states = batch.step(10_000)
        assert states.ended.all() and states[1].hash == alone(6, 10_000)
    with pytest.raises(throng.Error, match="no batch"):
        batch.step()


def test_a_refused_step_leaves_the_whole_batch_as_it_was(server, daemon):
    batch = server.create_batch(ROOM, 2, robot=Robot())
    before = [it.hash for it in batch.step(3)]
    for wrong, cause in [({"actions": {1: Actions(9, (1, 0))}}, "world 1 .* no agent 9"),
                         ({"actions": {2: Actions()}}, "no world 2"),
                         ({"twists": (np.inf, 0, 0)}, "not finite"),
                         ({"reset": {0: 1, 1: Reset(1, (50, 50))}}, "outside"),
                         ({"ticks": 10_001}, "at most")]:
        with pytest.raises(throng.Error, match=cause):
            batch.step(**{"reset": {0: 1}} | wrong)
    assert [it.hash for it in batch.state()] == before
    with throng.connect(daemon.ws_url) as other, pytest.raises(throng.Error, match="no batch"):
        other.request(Request(step_batch={"batch": batch.id}))


def test_every_world_of_a_large_batch_takes_a_reset_and_actions_of_its_own(server):
    batch = server.create_batch(PAIR, 1500, robot=Robot(rays=0))
    speeds = np.linspace(0, 1, 1500)
    starts = {i: Reset(i, (9, 1 + speed), facing_rad=speed) for i, speed in enumerate(speeds)}
    robots = batch.step(0, reset=starts | {7: 7}, states=False).robots
    assert robots.positions[8:, 1] - 1 == pytest.approx(speeds[8:], abs=1e-5)
    assert robots.facings[8:] == pytest.approx(speeds[8:]) and robots.positions[7, 0] != 9
    actions = [Actions([2, 1][i % 2:], (0, speed), None if i % 3 else speed, release=[2] * (i % 2))
               for i, speed in enumerate(speeds)]
    states = batch.step(1, actions)
    for i in range(1, 1500, 97):
        wished = (speeds[i], 0 if i % 2 else speeds[i])
        assert states[i].velocities[:2, 1] == pytest.approx(wished, abs=1e-4)
        assert i % 3 or states[i].facings[0] == pytest.approx(speeds[i])


def test_columns_that_do_not_fit_each_other_are_refused(server):
    batch = server.create_batch(PAIR, 2, robot=Robot())
    one = {"id": [1], "vx_mps": [1], "vy_mps": [0]}
    for wrong in [{"resets": {"index": [0, 1], "seed": [1]}},
                  {"resets": {"index": [0], "seed": [1], "x_m": [1]}},
                  {"resets": {"index": [0], "seed": [1], "x_m": [1], "y_m": [1], "surface": [1]}},
                  {"actions": [{"index": [0], "count": [0]}]},
                  {"actions": [{"index": [0, 1], "count": [2**32 - 1, 2], "actions": one}]},
                  {"actions": [{"index": [0], "count": [1], "actions": one | {"vy_mps": []}}]},
                  {"actions": [{"index": [0], "count": [0], "release_count": [1], "actions": {}}]}]:
        with pytest.raises(throng.Error, match="need|no surface"):
            server.request(Request(step_batch={"batch": batch.id} | wrong))


def test_an_agent_is_driven_down_stairs_and_through_a_door_unless_that_is_locked(server):
    world = server.create_world(HOUSE, "lockstep", 1, {"populations.staff.count": 1})
    for _ in range(30):
        state = world.step(2, Actions(1, 3 * ((13, 4) - world.state().positions[0])))
    world.lock_door("gate")
    state = world.step(200, Actions(1, (-2, 0)))
    assert state.surface_of(1) == "ground" and 3.1 < state.positions[0, 0] < 3.5
    world.set_door("gate", "shut")
    assert world.step(40).positions[0, 0] < 2


def test_batches_are_bounded(server):
    for count, cause in [(0, "need 1 to"), (5000, "need 1 to"), (4000, "too many")]:
        with pytest.raises(throng.Error, match=cause):
            server.create_batch(shuttle(300, size_m=30), count)
    batches = [server.create_batch(ROOM, 1) for _ in range(16)]
    with pytest.raises(throng.Error, match="close one"):
        server.create_batch(ROOM, 1)
    batches[3].close()
    assert len(server.create_batch(ROOM, 1)) == 1


def test_a_scan_stops_at_walls_bodies_and_doors_that_are_not_open(server):
    def ahead(scenario, at, facing_rad=0, **overrides):
        batch = server.create_batch(scenario, 1, overrides, robot=Robot(rays=1, range_m=8))
        return batch.step(0, reset={0: Reset(1, at, None, facing_rad)}).robots.ranges[0, 0]

    assert ahead(ROOM, (1, 1)) == pytest.approx(4)
    assert ahead(ROOM, (1, 1), np.pi / 2) == pytest.approx(5)
    assert ahead(ROOM, (1, 4.5)) == 8
    assert ahead(ROOM, (6, 5.5)) == pytest.approx(3.3)
    for state in ("shut", "locked"):
        assert ahead(HOUSE, (1, 3.1), **{"doors.gate.state": state}) == pytest.approx(2.1)
    assert ahead(HOUSE, (1, 3.1)) > 3


def test_a_scan_agrees_with_the_state_that_it_comes_with(server):
    robot = Robot(rays=90, field_rad=4, range_m=6)
    batch = server.create_batch(shuttle(60, size_m=12), 4, robot=robot)
    states = batch.step(30, twists=(0.5, 0, 1))
    robots = states.robots
    for i, state in enumerate(states):
        at, others = robots.positions[i], state.ids != robots.ids[i]
        angles = robots.facings[i] + robot.angles
        rays = np.stack([np.cos(angles), np.sin(angles)], axis=1)
        walls = (np.where(rays > 0, 12 - at, -at) / rays).min(axis=1)
        offsets = state.positions[others] - at
        along = rays @ offsets.T
        inside = state.radii[others] ** 2 - (offsets ** 2).sum(axis=1) + along ** 2
        bodies = np.where((inside >= 0) & (along > 0), along - np.sqrt(abs(inside)), 6).min(axis=1)
        assert robots.ranges[i] == pytest.approx(np.minimum(walls, bodies).clip(max=6), abs=2e-3)
        assert robots.people_gaps[i] <= np.linalg.norm(offsets, axis=1).min() - 0.4 + 1e-4


def test_the_order_in_which_many_are_taken_over_and_released_changes_nothing(server):
    def hashes(random):
        world = server.create_world(shuttle(600, 30), mode="lockstep")
        for first in (1, 200, 100):
            ids = random.permutation(np.arange(first, first + 400))
            velocities = np.column_stack([np.cos(ids), np.sin(ids)])
            world.step(1, Actions(ids, velocities))
            world.release(ids[ids % 3 == 0])
            yield world.step(2).hash

    assert list(hashes(np.random.default_rng(1))) == list(hashes(np.random.default_rng(2)))
