"""Frames and views."""

import math

import numpy as np
import pytest

import packed
from worlds import ROOM, hall, shuttle


class Viewer:
    """Steps a lockstep world and watches it, over one connection."""

    def __init__(self, wire, yaml, **view):
        self.wire = wire
        self.world = wire.create(yaml)
        watching = wire.do(watch={"world": self.world, "view": view})
        self.picture = packed.Picture(watching.scene)
        self._applied = 0
        self.wait_for(0)

    def wait_for(self, tick):
        if tick not in [frame.tick for frame in self.wire.all("frame")[-1:]]:
            self.wire.until("frame", lambda frame: frame.tick == tick)
        frames = self.wire.all("frame")
        for frame in frames[self._applied:]:
            self.picture.apply(frame)
        self._applied = len(frames)
        self.frame = frames[-1]

    def step(self, ticks=1):
        """Returns the exact state, once the frame of its tick has come."""
        state = self.wire.do(step_world={"world": self.world, "ticks": ticks})
        self.wait_for(state.world.tick)
        return state

    def check_picture(self, truth, ids):
        agents = self.picture.agents()
        for row, id in enumerate(truth.id):
            if id in ids:
                assert self.picture.position(agents[id]) == pytest.approx(
                    (truth.x_m[row], truth.y_m[row]), rel=0, abs=0.51 * self.picture.step_m)


def within(agents, centre, radius_m):
    return {id for id, x, y in zip(agents.id, agents.x_m, agents.y_m)
            if math.dist((x, y), centre) <= radius_m}


def test_a_simple_client_gets_plain_frames_of_the_exact_state(daemon, dial):
    viewer = Viewer(dial(daemon), hall())
    assert viewer.step(10).agents == viewer.frame.agents
    assert len(viewer.frame.agents.facing_rad) == 20 and max(viewer.frame.agents.vx_mps) > 1


@pytest.mark.parametrize("millimeters, step_m, compact",
                         [(False, 0.01, False), (False, 0.01, True), (True, 0.001, True)])
def test_deltas_follow_a_world_to_its_end(daemon, dial, millimeters, step_m, compact):
    viewer = Viewer(dial(daemon), hall(500_000, -70_000), encoding="ENCODING_PACKED",
                    millimeters=millimeters, compact=compact)
    assert viewer.picture.step_m == pytest.approx(step_m)
    ticks = np.random.default_rng(1).choice([1, 1, 1, 7], 2000)
    for count in ticks:
        state = viewer.step(int(count))
        truth, agents = state.agents, viewer.picture.agents()
        assert sorted(agents) == truth.id
        viewer.check_picture(truth, agents)
        for row, id in enumerate(truth.id):
            turn = agents[id][packed.FACING] / 256 - truth.facing_rad[row] / math.tau
            assert abs(math.remainder(turn, 1)) < 1 / 256
            assert agents[id][packed.VX] / 100 == pytest.approx(truth.vx_mps[row], abs=0.0051)
            assert agents[id][packed.ACTIVITY] == truth.activity[row]
        if state.world.end_reason:
            break
    assert state.world.end_reason


def test_deltas_are_a_small_part_of_a_plain_frame(daemon, dial):
    viewer = Viewer(dial(daemon), shuttle(1000, size_m=80), encoding="ENCODING_PACKED")
    for _ in range(20):
        state = viewer.step()
    assert viewer.frame.ByteSize() < state.agents.ByteSize() / 8


def test_each_client_has_a_view_of_its_own(daemon, dial):
    wires = {(20, 20): dial(daemon), (60, 50): dial(daemon)}
    owner = dial(daemon)
    world = owner.create(shuttle(1000, size_m=80))
    truth = owner.do(step_world={"world": world, "ticks": 3}).agents
    for (x, y), wire in wires.items():
        wire.do(watch={"world": world, "view": {"radius_m": 10, "center_m": {"x": x, "y": y}}})
        seen = set(wire.until("frame").agents.id)
        assert set() < within(truth, (x, y), 9.999) <= seen <= within(truth, (x, y), 10.001)


@pytest.mark.parametrize("compact", [False, True])
def test_a_tiled_view_follows_an_agent(daemon, dial, compact):
    viewer = Viewer(dial(daemon), shuttle(800, size_m=150), encoding="ENCODING_PACKED",
                    radius_m=12, follow=1, compact=compact)
    for _ in range(40):
        truth = viewer.step(15).agents
        viewer.check_picture(truth, within(truth, (truth.x_m[0], truth.y_m[0]), 12))
        assert len(viewer.picture.agents()) < 400


def test_compact_frames_of_a_view_are_smaller(daemon, dial):
    def frame_bytes(compact):
        viewer = Viewer(dial(daemon), shuttle(1000, size_m=60), encoding="ENCODING_PACKED",
                        radius_m=10, follow=1, compact=compact)
        for _ in range(20):
            viewer.step()
        return sum(frame.ByteSize() for frame in viewer.wire.all("frame"))

    assert frame_bytes(True) < 0.9 * frame_bytes(False)


def test_a_watch_can_do_without_the_events_of_journeys(daemon, dial):
    owner, wires = dial(daemon), {omit: dial(daemon) for omit in (False, True)}
    world = owner.create(hall())
    for omit, wire in wires.items():
        wire.do(watch={"world": world, "omit_journeys": omit})
    owner.do(order={"world": world, "alarm": {"sounds": True}})
    owner.do(step_world={"world": world, "ticks": 2000})
    for wire in wires.values():
        wire.until("world")
    every, few = ([event for it in wire.all("events") for event in it.events]
                  for wire in wires.values())
    assert len(every) > 20 and few == [event for event in every if event.alarm] != []


def test_far_tiles_come_less_often_than_near_ones(daemon, dial):
    wire = dial(daemon)
    world = wire.create(shuttle(1000, size_m=100), mode="MODE_REALTIME")
    wire.do(watch={"world": world, "view": {
        "encoding": "ENCODING_PACKED", "near_radius_m": 5, "center_m": {"x": 50, "y": 50}}})
    sizes = [len(wire.until("frame").packed.tiles) for _ in range(24)]
    few = [size for size in sizes if size < max(sizes) / 3]
    assert min(sizes) > 0 and 0 < len(few) <= 20


def test_a_client_can_ask_for_a_lower_rate(daemon, dial):
    wire = dial(daemon)
    wire.do(watch={"world": 1, "view": {"max_rate_hz": 5}})
    periods = [wire.until("frame").tick // 4 for _ in range(5)]
    assert periods == sorted(set(periods))


def test_a_live_world_never_runs_ahead_of_the_clock(daemon, dial):
    wire = dial(daemon)
    wire.do(watch={"world": wire.create(ROOM, mode="MODE_REALTIME")})
    first, *_, last = [wire.until("frame") for _ in range(10)]
    wire.send(ping={"client_time_s": 12.5})
    pong = wire.until("pong")
    assert pong.client_time_s == 12.5 and pong.server_time_s >= last.server_time_s
    assert last.server_time_s - first.server_time_s > (last.tick - first.tick) / 20 - 0.001


def test_frames_say_which_input_they_include(daemon, dial):
    viewer = Viewer(dial(daemon), ROOM, encoding="ENCODING_PACKED")
    me = viewer.wire.do(join={"world": viewer.world, "at_m": {"x": 1, "y": 5}}).avatar
    for number, vx in [(7, 1.0), (6, -1.0)]:  # the older one is dropped
        viewer.wire.send(input={"world": viewer.world, "avatar": me, "number": number,
                                "velocity_mps": {"x": vx}})
    truth = viewer.step(10).agents
    [own] = viewer.frame.own
    assert (own.id, own.input, own.position_m.x) == (me, 7, truth.x_m[-1])
    assert own.position_m.x > 1.4


def test_nothing_comes_after_unwatch(daemon, dial):
    viewer = Viewer(dial(daemon), hall())
    viewer.wire.do(unwatch={"world": viewer.world})
    viewer.wire.seen.clear()
    viewer.wire.do(step_world={"world": viewer.world, "ticks": 1000})
    viewer.wire.do(list_worlds={})
    assert [message.WhichOneof("body") for message in viewer.wire.seen] == ["response"] * 2


def test_a_client_that_stops_reading_costs_little_and_then_skips_to_the_present(serve, dial):
    # AddressSanitizer would otherwise hold on to all that is freed.
    daemon = serve(db="none", env={"ASAN_OPTIONS": "quarantine_size_mb=0"})
    active, idle = dial(daemon), dial(daemon, receive_buffer=4096)
    world = active.create(shuttle(5000, size_m=150))

    def step(times):
        for _ in range(times):
            active.do(step_world={"world": world, "ticks": 1})
            active.seen.clear()
        return daemon.metrics()["process_resident_memory_bytes"]

    idle.do(watch={"world": world})
    before = step(20)
    unread = [idle.post(get_state={"world": world}) for _ in range(300)]
    after = step(200)
    assert after - before < 20e6  # of 90 MB in frames and answers

    assert [idle.until("response").id for _ in unread] == unread
    if idle.all("frame")[-1].tick != 220:
        idle.until("frame", lambda frame: frame.tick == 220)
    assert len(idle.all("frame")) < 50 and daemon.metrics()["throng_frames_skipped_total"] > 150
