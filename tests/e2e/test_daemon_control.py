"""Adding and removing people, a world's speed, and looking into agents and the past."""

import numpy as np
import pytest

import throng
from halls import read_rows
from harness import wait_until
from throng import Gesture, Task
from worlds import HALL, HOUSE, ROOM, SHUT_IN, box, shuttle

# A stranger who has to ask the only other person, round a corner from the exit.
ASKING = f"""\
walkable: POLYGON ((0 0, 30 0, 30 20, 27 20, 27 3, 0 3, 0 0))
areas:
  exit: {box(27, 19, 30, 20)}
populations:
  - {{name: visitor, at: [[2, 1.5]], knows: 0, journey: exit}}
  - {{name: local, at: [[8, 1.5]], journey: {{to: [8, 1.5], wait: 60}}}}
"""


@pytest.fixture
def house(server):
    return server.create_world(HOUSE, mode="lockstep")


def gaps_m(state):
    apart = np.linalg.norm(state.positions[:, None] - state.positions, axis=2)
    return (apart - state.radii[:, None] - state.radii)[np.triu_indices(len(state), 1)]


def test_people_are_added_round_a_place_and_in_sight_of_it(server):
    world = server.create_world(ROOM, mode="lockstep")
    assert world.add("bystander", 12, near=(4.8, 1)) == range(2, 14)
    state = world.state()
    assert state.ids.tolist() == list(range(1, 14)) and gaps_m(state).min() >= 0
    assert state.positions[1:, 0].max() <= 4.8  # none is behind the wall at x = 5


def test_people_are_added_in_an_area_or_their_own_and_take_their_journey(house):
    in_yard, upstairs = house.add("guests", 3), house.add("guests", 2, area="office")
    near = house.add("guests", near=(2, 2), level="first")
    state = house.step()
    assert [state.surface_of(id) for id in (*in_yard, *upstairs, *near)] == ["ground"] * 3 + [
        "first"] * 3
    assert state.positions[state.row(near[0])] == pytest.approx((2, 2), abs=0.1)
    assert set(house.step(20 * 90).ids) == {1, 2, 3, 4}


@pytest.mark.parametrize("order, code, words", [
    ({"population": "guests", "count": 900}, "limit", 'of the 900 in area "yard"'),
    ({"population": "guests", "count": 900, "near": (1, 1)}, "limit", "within sight of (1, 1)"),
    ({"population": "guests", "count": 1001}, "invalid", "need 1 to 1000"),
    ({"population": "guests", "near": (40, 1)}, "invalid", "outside the walkable area"),
    ({"population": "guests", "area": "yardd"}, "not_found", "yard"),
    ({"population": "stimulus", "near": (1, 1)}, "invalid", "follows a script"),
])
def test_a_refused_addition_changes_nothing(server, house, order, code, words):
    with pytest.raises(throng.Error) as refusal:
        house.add(**order)
    assert refusal.value.code == code and words in str(refusal.value)
    assert house.step(5).hash == server.create_world(HOUSE, mode="lockstep").step(5).hash


def test_the_removed_do_not_arrive_and_a_cleared_world_waits_for_more(cli, server):
    world = server.create_world(HALL, mode="lockstep")
    while len(world.step(5)) == 20:
        pass
    me = world.join(at=(1, 1))
    last = int(world.step(1).ids[-2])
    world.remove(last)
    with pytest.raises(throng.Error, match="is an avatar"):
        world.remove(me.id)
    with pytest.raises(throng.Error, match=f"no agent {last}"):
        world.remove(last)
    world.remove("everybody")
    assert world.state().ids.tolist() == [me.id]
    me.leave()
    assert not world.step(40).ended
    world.add("crowd", 2)
    assert world.step(1000).ended
    kinds = [event.kind for event in world.events(after=0)]
    assert kinds.count("removed") > 1 and kinds.count("removed") + kinds.count("arrived") == 22
    assert world.history().arrived[-1] == kinds.count("arrived")
    cli("replay", world.run, "--verify")


@pytest.mark.parametrize("seed", range(3))
def test_any_adding_and_removing_among_talkers_replays(cli, server, seed):
    random = np.random.default_rng(seed)
    world = server.create_world("demo", mode="lockstep", seed=seed)
    names = [it.name for it in world.scene.populations if it.has_source]
    for _ in range(30):
        state = world.step(int(random.integers(1, 30)))
        there = state.ids[state.tasks != Task.NONE]
        talkers = state.ids[(state.gestures != Gesture.NONE) & (state.tasks != Task.NONE)]
        for id in {*random.choice(there, 3), *talkers[:1]}:
            world.inspect(int(id))
            world.remove(int(id))
        world.add(random.choice(names), 2, near=state.positions[state.row(there[0])],
                  level=state.surface_of(there[0]))
        assert world.info().agents == np.count_nonzero(world.state().tasks != Task.NONE)
    world.end()
    cli("replay", world.run, "--verify")


def test_the_timeline_adds_and_removes(cli):
    (cli.folder / "a.yaml").write_text(HALL + """\
timeline:
  - {at: 1, do: [{remove: 3}, {add: crowd, count: 4}]}
  - {at: 30, do: {add: crowd, in: start}}
""")
    assert "remove agent 3, add 4 to crowd" in cli("check", "a.yaml").stdout
    result = cli.json("run", "a.yaml", "--events", "events.csv")
    assert [result[key] for key in ("spawned", "exited", "removed", "remaining")] == [25, 24, 1, 0]
    assert [row["id"] for row in read_rows(cli.folder / "events.csv")
            if row["event"] == "removed"] == ["3"]


def test_speed_changes_the_pace_and_not_the_result(server):
    world = server.create_world(shuttle(30), overrides={"duration": 200}, paused=True)
    assert world.info().speed == 1 and world.set_speed(100).speed == 100
    world.resume()
    wait_until(lambda: world.info().phase == "ended")
    twin = server.create_world(shuttle(30), overrides={"duration": 200}, mode="lockstep")
    with pytest.raises(throng.Error, match="lockstep"):
        twin.set_speed(2)
    assert twin.step(4000).hash == world.state().hash


def test_frames_are_stamped_with_the_pace(server, daemon, dial):
    world = server.create_world(shuttle(3), paused=True)
    for speed in (0, 101, float("nan")):
        with pytest.raises(throng.Error, match="need 0.05 to 100"):
            world.set_speed(speed)
    wire = dial(daemon)
    wire.do(watch={"world": world.id})
    world.set_speed(0.5)
    assert wire.until("world").speed == 0.5
    world.resume()
    frames = [wire.until("frame", lambda frame: frame.tick > 0) for _ in range(6)]
    paces = np.diff([it.server_time_s for it in frames]) / np.diff([it.tick for it in frames])
    assert paces.min() > 0.0799  # after a stall of the machine, they come a fifth early
    assert paces.min() < 0.1001 or world.timing().lost_s > 0


def test_a_report_has_the_route_down_the_stairs(house):
    assert (report := house.inspect(1)).task == Task.IDLE
    assert (report.goal, report.route, report.conversation) == (None, [], None)
    house.send("staff", journey="pay")
    house.step()
    report = house.inspect(1)
    assert (report.task, report.stops, report.goal) == (Task.TRAVELLING, ["desk", "street"], "desk")
    assert report.route[0] == report.place and report.knowledge.knows_building
    assert list(dict.fromkeys(place.surface for place in report.route)) == ["first", "main",
                                                                            "ground"]
    way = np.array([place.at for place in report.route])
    assert report.route_m == pytest.approx(np.linalg.norm(np.diff(way, axis=0), axis=1).sum())
    assert way[-1][1] == pytest.approx(1, abs=0.3)


def test_a_stranger_asks_and_then_knows(server):
    world = server.create_world(ASKING, mode="lockstep")
    before = world.inspect(1)
    assert (before.task, before.knowledge.knows_building) == (Task.SEARCHING, False)
    seen, states = [], set()
    while (report := world.inspect(1)).task != Task.TRAVELLING:
        state = world.step(2)
        assert state.tick < 2000
        seen.append(tuple(state.gestures))
        assert all(state.partners == np.where(state.gestures, (2, 1), 0))
        states.add(report.conversation and report.conversation.state)
    assert (Gesture.SPEAKING, Gesture.LISTENING) in seen
    assert (Gesture.LISTENING, Gesture.POINTING) in seen and "RECEIVED_A_MESSAGE" in states
    assert report.knowledge.areas == ["exit"] and 0 < report.knowledge.seen_share < 1
    assert report.route[-1].at[1] == pytest.approx(19, abs=0.01)


def test_a_wave_shows_for_a_moment(server):
    world = server.create_world(ROOM, mode="lockstep")
    me = world.join(at=(9.1, 5.3))
    me.wave(1)
    waving = [world.step().gestures[1] == Gesture.WAVING for _ in range(80)]
    assert sum(waving) == pytest.approx(30, abs=1) and not waving[-1]
    assert world.inspect(me.id).knowledge is None


def test_inspecting_changes_neither_the_run_nor_its_events(server):
    watched, alone = (server.create_world("demo", mode="lockstep") for _ in range(2))
    for _ in range(10):
        state = watched.step(40)
        for id in state.ids[state.tasks != Task.NONE][::5]:
            assert watched.inspect(int(id)).task == state.tasks[state.row(id)]
    assert watched.state().hash == alone.step(400).hash
    for world in (watched, alone):
        world.end()
    assert list(watched.events(after=0)) == list(alone.events(after=0))


def test_a_participant_cannot_inspect_and_nobody_the_absent(daemon, house):
    with pytest.raises(throng.Error, match="no agent 99"):
        house.inspect(99)
    with throng.connect(daemon.ws_url, role="participant") as guest:
        with pytest.raises(throng.Error, match="participant"):
            guest.world(house.id).inspect(1)


def test_the_stuck_are_marked(server):
    world = server.create_world(SHUT_IN, mode="lockstep")
    state = world.step(20 * 50)
    assert np.count_nonzero(state.tasks == Task.STUCK) == world.info().stuck > 0


def test_history_has_a_sample_for_each_second_and_the_end(server):
    world = server.create_world(HALL, mode="lockstep")
    at_two = world.step(40)
    last = world.step(1000).tick
    history = world.history()
    assert history.ticks.tolist() == [*range(0, last, 20), last]
    assert all(history.inside + history.arrived == history.entered) and history.inside[-1] == 0
    assert history.mean_speeds[2] == pytest.approx(np.hypot(*at_two.velocities.T).mean())
    assert all(history.longest_tick_times[1:] >= history.tick_times[1:] * 0.999)
    assert all(history.tick_times[1:-1] > 0)
    assert world.history(after_tick=40).ticks[0] == 60


def test_a_long_history_is_thinned_evenly(serve):
    with throng.connect(serve("--db", "none").ws_url) as server:
        world = server.create_world(shuttle(1, tick_rate=5), mode="lockstep")
        world.step(5 * 9000)
        assert world.history().times.tolist() == list(range(0, 9001, 4))
