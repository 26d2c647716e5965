"""Creating, listing, pausing, stepping and ending worlds."""

from itertools import islice

import numpy as np
import pytest

import throng
from throng.v1.request_pb2 import Request
from worlds import HALL, ROOM, shuttle


def refusal(call, *args, **options):
    with pytest.raises(throng.Error) as raised:
        call(*args, **options)
    return raised.value


def test_it_serves_the_demonstration_by_default(server):
    [demo] = server.worlds()
    assert (demo.name, demo.mode, demo.phase) == ("demo", "realtime", "running")
    first, second = islice(server.world(demo.id).frames(), 2)
    assert second.tick > first.tick


def test_it_serves_the_scenarios_named(cli, serve):
    daemon = serve("circle", cli.write("room.yaml", ROOM))
    with throng.connect(daemon.ws_url) as server:
        assert [info.name for info in server.worlds()] == ["circle", "room"]


def test_worlds_run_side_by_side_without_touching(server):
    live = server.create_world(shuttle(20))
    ones = [server.create_world(HALL, mode="lockstep", seed=1) for _ in range(2)]
    other = server.create_world(HALL, mode="lockstep", seed=2)

    for _ in range(30):
        ones[0].step()
        other.step()
    assert ones[1].state().tick == 0
    assert ones[1].step(30).hash == ones[0].state().hash != other.state().hash
    assert next(state for state in live.frames() if state.tick > 0)

    listed = {info.id: info for info in server.worlds()}
    assert [listed[world.id].seed for world in (*ones, other)] == [1, 1, 2]
    assert len({listed[world.id].run for world in (live, *ones, other)}) == 4


@pytest.mark.parametrize("ticks", [1, 7, 100_000])
def test_lockstep_ends_on_the_hash_of_throng_run(cli, server, ticks):
    offline = cli.json("run", cli.write("hall.yaml", HALL), "--seed", 5, "--db", "none",
                       "--set", "populations.crowd.count=12")
    world = server.create_world(HALL, mode="lockstep", seed=5,
                                overrides={"populations.crowd.count": 12})
    while not (state := world.step(ticks)).ended:
        pass
    assert (state.tick, state.hash) == (offline["ticks"], offline["state_hash"])


def test_a_live_world_ends_on_that_hash_too(cli, server):
    offline = cli.json("run", "circle", "--db", "none", "--set", "duration=0.5")
    world = server.create_world("circle", overrides={"duration": 0.5})
    assert list(world.frames())[-1].tick == offline["ticks"]
    assert world.state().hash == offline["state_hash"]


def test_a_paused_world_moves_only_when_stepped(server):
    clock = server.create_world(ROOM)
    world = server.create_world(shuttle(20))
    paused = world.pause()
    assert paused.phase == "paused"

    start = clock.state().tick
    next(state for state in clock.frames() if state.tick >= start + 5)
    assert world.state().tick == paused.tick
    assert world.step(3).tick == paused.tick + 3

    assert world.resume().phase == "running"
    assert next(state for state in world.frames() if state.tick > paused.tick + 3)


def test_a_world_can_start_paused(server):
    world = server.create_world(HALL, paused=True)
    assert (world.info().phase, world.state().tick) == ("paused", 0)


def test_a_running_live_world_cannot_be_stepped(server):
    assert refusal(server.create_world(ROOM).step).code == "wrong_phase"


def test_an_ended_world_keeps_its_state_and_refuses_changes(server):
    world = server.create_world(shuttle(20), mode="lockstep")
    last = world.step(10)
    ended = world.end()
    assert (ended.phase, ended.tick) == ("ended", 10) and ended.end_reason

    state = world.state()
    assert state.ended and state.hash == last.hash
    np.testing.assert_array_equal(state.positions, last.positions)
    for change in (world.step, world.pause, world.join):
        assert refusal(change).code == "wrong_phase"


def test_one_client_can_end_another_clients_long_step(daemon, dial):
    stepper, other = dial(daemon), dial(daemon)
    world = stepper.create(shuttle(20))
    stepper.post(step_world={"world": world, "ticks": 2**32 - 1})
    other.do(watch={"world": world})
    other.until("frame", lambda frame: frame.tick > 0)
    ended = other.do(end_world={"world": world})
    assert stepper.until("response").state.world.tick == ended.tick


def test_runs_are_listed_as_on_the_command_line(cli, daemon, server):
    world = server.create_world(HALL, mode="lockstep", seed=3)
    ticks = world.step(100_000).tick
    [run] = [run for run in server.runs() if run.run == world.run]
    [row] = [row for row in cli.json("runs", "--db", daemon.db) if row["run"] == world.run]
    assert (run.name, run.seed, run.ticks, run.status) == ("hall", 3, ticks, row["status"])
    assert row["ticks"] == ticks and run.started.tzinfo


def test_every_bundled_scenario_is_listed_and_starts(cli, server):
    names = [scenario.name for scenario in server.scenarios()]
    assert names == [row["name"] for row in cli.json("scenarios")]
    assert {"demo", "circle", "bottleneck", "counterflow"} <= set(names)
    for name in names:
        assert server.create_world(name, mode="lockstep").step().tick == 1


def test_a_check_starts_nothing(server):
    report = server.check(HALL)
    assert (report.area_m2, report.agents, report.scene.name) == (60, 20, "hall")
    assert len(server.worlds()) == 1


def test_a_wrong_scenario_is_refused_with_its_line_and_cause(server):
    for call in (server.check, server.create_world):
        error = refusal(call, HALL.replace("duration", "duraton"))
        assert (error.code, error.line) == ("invalid", 2)
        assert "duraton" in str(error) and "duration" in str(error)
    assert "nowhere" in refusal(server.create_world, "nowhere").message
    assert len(server.worlds()) == 1


def test_a_daemon_without_a_database_refuses_every_request_for_what_one_holds(serve, dial):
    wire = dial(serve("circle", db="none"), {})
    requests = [{body.name: {name: 1}} for body in Request.DESCRIPTOR.fields if body.message_type
                for name in ("run", "like_run", "job", "study")
                if name in body.message_type.fields_by_name]
    requests += [{"measure": {"sources": ["run:1"], "walls": walls}} for walls in ("", "run:1")]
    assert len(requests) > 30
    assert [it for it in requests if not wire.ask(**it).error.code] == []
    for body in Request.DESCRIPTOR.fields:
        if body.message_type:
            wire.ask(**{body.name: {}})  # which is answered, one way or the other
