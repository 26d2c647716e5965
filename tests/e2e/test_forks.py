"""Going back to a tick of a world or of a stored run, and carrying on from there."""

import random
import sqlite3

import pytest

import throng
from halls import sql
from harness import wait_until
from worlds import HALL, ROOM, box, shuttle

SQUARE = f"""\
name: square
walkable: {box(0, 0, 16, 10)}
doors:
  - {{name: gate, across: [[8, 0], [8, 10]]}}
areas:
  west: {box(0, 0, 5, 10)}
  east: {box(11, 0, 16, 10)}
populations:
  - {{name: crowd, count: 14, in: west, journey: [east, west], loop: true, chat: 1}}
"""


def act(world, avatars, dice):
    """Does something at random. `avatars` is kept up to date."""
    place = (dice.uniform(1, 15), dice.uniform(1, 9))
    me = avatars[dice.randrange(len(avatars))] if avatars else None
    deeds = [
        lambda: avatars.append(world.join("Ada", at=place)),
        lambda: world.set_door("gate", dice.choice(["open", "closed", "shut"])),
        lambda: world.announce(f"Notice {dice.random()}"),
        lambda: world.add("crowd", area="east"),
        lambda: world.light_fire(place),
    ] + 2 * bool(me) * [
        lambda: me.move(dice.uniform(-1, 1), dice.uniform(-1, 1)),
        lambda: me.walk_to(8 + (place[0] - 8) / 2, 5),
        lambda: me.stop(),
        lambda: me.say(dice.randint(1, 14), f"Hello {dice.random()}"),
        lambda: me.ask(dice.randint(1, 14), "east"),
    ] + (len(avatars) > 2) * [lambda: avatars.pop(0).leave()]
    dice.choice(deeds)()


def play(world, avatars, seed, turns):
    """The hash after each turn, by tick. A turn depends on nothing but the seed and its number."""
    hashes = {}
    for turn in turns:
        dice = random.Random(seed * 1000 + turn)
        for _ in range(2):
            try:
                act(world, avatars, dice)
            except throng.Error:
                pass  # a refusal is repeated too
        try:
            world.step(13)
        except throng.Error:
            pass  # that of a walk
        state = world.state()
        hashes[state.tick] = state.hash
    return hashes


def told(recording, first):
    return [(it.number, it.tick, it.kind, it.agent, it.name,
             it.message and (it.message.ticket, it.message.text, it.message.outcome))
            for it in recording.events(first)]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_fork_given_the_same_commands_repeats_its_parent(serve, cli, seed):
    turn = random.Random(seed).randrange(8, 36)
    with throng.connect(serve("circle").ws_url) as server:
        world = server.create_world(SQUARE, mode="lockstep", seed=seed)
        hashes = play(world, [], seed, range(40))
        live = world.fork(13 * turn)
        world.end()
        ended = world.fork(13 * turn)
        for twin in live, ended:
            assert (twin.mode, twin.state().hash) == ("lockstep", hashes[13 * turn])
            assert play(twin, twin.avatars(), seed, range(turn, 40)).items() <= hashes.items()
            twin.end()
    with throng.connect(serve("circle").ws_url) as server:
        stored = server.recording(world.run).fork(13 * turn, mode="lockstep")
        ids = [it.avatar for it in stored.head_count().participants if it.place]
        assert play(stored, list(map(stored.avatar, ids)), seed, range(turn, 40)).items() \
            <= hashes.items()
        stored.end()
        events = told(server.recording(world.run), 13 * turn + 1)
        server.recording(world.run).delete()
        for twin in live, ended, stored:
            recording = server.recording(twin.run)
            assert told(recording, 0) == events
            assert recording.verify()
            assert recording.state(13 * turn).tick == recording.info().first_tick == 13 * turn
        cli("export", str(stored.run), "--out", "fork.csv")


@pytest.mark.parametrize("db", ["none", "throng.db"])
def test_a_twin_has_the_held_inputs_and_goes_its_own_way(serve, db):
    with throng.connect(serve("circle", db=db).ws_url) as server:
        world = server.create_world(ROOM, mode="lockstep", seed=1)
        me = world.join(name="me", at=(1.0, 5.0))
        me.move(0.2, 0.0)
        early = world.fork()  # before any step
        state = world.step(450)
        assert early.step(450).hash == state.hash
        twin = world.fork(tick=210)
        assert twin.step(240).hash == state.hash

        other = twin.fork(tick=10)  # from before the twin's own start
        other.avatar(me).stop()
        stopped = other.step(440)
        assert stopped.positions[list(stopped.ids).index(me.id)][0] == pytest.approx(1.1, abs=0.02)
        assert world.step(1).tick == 451
        info = other.info()
        assert (info.parent_world, info.parent_run, info.fork_tick) == (twin.id, twin.run, 10)
        with pytest.raises(throng.Error, match="only come to tick 451"):
            world.fork(452)


def test_a_world_in_real_time_forks_at_its_latest_tick_and_goes_on(server, cli):
    world = server.create_world(SQUARE)
    world.join().move(1, 0)
    with sqlite3.connect(cli.folder / "throng.db") as db:
        wait_until(lambda: world.state().tick > 1)
        state = world.state()
        twin = world.fork(state.tick, paused=True)
        assert (twin.mode, twin.state().hash) == ("realtime", state.hash)
        wait_until(lambda: world.state().tick > state.tick)
        assert db.execute("SELECT parent_run, first_tick FROM runs WHERE id = ?",
                          [twin.run]).fetchone() == (world.run, state.tick)


def test_a_text_in_flight_comes_out_in_the_fork(serve):
    def heard(server, twin):
        twin.step(200)
        twin.end()
        return [(it.ticket, it.text) for it in server.recording(twin.run).messages() if it.ticket]

    with throng.connect(serve("circle").ws_url) as server:
        world = server.create_world(ROOM, mode="lockstep")
        world.join(at=(1, 1)).say(1, "Through the wall")
        world.step(2)
        assert heard(server, world.fork(2)) == heard(server, world) == [(1, "Through the wall")]
    with throng.connect(serve("circle").ws_url) as server:
        twin = server.recording(world.run).fork(2, mode="lockstep")
        assert twin.announce("Next") == 2
        assert sorted(heard(server, twin)) == [(1, "Through the wall"), (2, "Next")]


def test_a_rewind_takes_everybody_along(daemon, server, dial):
    world = server.create_world(ROOM, mode="lockstep")
    early, late, gone = (dial(daemon, {"role": "ROLE_PARTICIPANT"}) for _ in range(3))

    def join(wire, code, x, world=world):
        return wire.do(join={"world": world.id, "code": code, "at_m": {"x": x, "y": 5}}).avatar

    first, absent = join(early, "early", 1), join(gone, "gone", 3)
    for wire, avatar in (early, first), (gone, absent):
        wire.send(input={"world": world.id, "avatar": avatar, "velocity_mps": {"y": -1}})
        wire.do(list_worlds={})
    then = world.step(20)
    world.add("bystander", near=(8, 2))
    gone.do(leave={"world": world.id, "avatar": absent})
    second = join(late, "late", 7)
    world.step(20)

    fork = world.rewind(20)
    for wire in early, late:
        assert wire.until("world", lambda info: info.successor).successor == fork.id
    taken = [[(it.former, it.avatar) for it in wire.do(take_avatars={"world": fork.id}).avatars]
             for wire in (early, late, gone)]
    assert taken == [[(first, first)], [(second, second - 1)], []]
    state = fork.step(20)
    assert state.positions[1:3].tolist() == then.positions[1:3].tolist()  # they stand
    assert state.positions[3].tolist() == pytest.approx([7, 5])
    assert world.info().end_reason == "It was rewound to 1.0 s."

    assert join(gone, "gone", 9, fork) == absent
    assert [it.code for it in fork.roster()] == ["early", "gone", "late"]
    gone.do(leave={"world": fork.id, "avatar": absent})
    again = fork.rewind(5, absent="leave", keep_parent=True)  # before its own start
    assert sorted(it.code for it in again.roster()) == ["early", "late"]
    assert again.step().ids.size == 3
    wait_until(lambda: fork.info().phase == "paused")
    assert fork.info().successor == again.id and fork.resume().successor is None


def test_somebody_who_is_away_during_a_rewind_hears_of_it_on_coming_back(daemon, server, dial):
    world = server.create_world(ROOM, mode="lockstep")
    away = dial(daemon, {"role": "ROLE_PARTICIPANT"})
    avatar = away.do(join={"world": world.id}).avatar
    world.step(10)
    away.drop()
    wait_until(lambda: world.roster()[0].away)
    fork = world.rewind(5)
    back = dial(daemon, {"resume_token": away.welcome.resume_token})
    assert back.until("world").successor == fork.id
    back.last_id = away.last_id
    assert back.do(rejoin={"world": fork.id}).avatar == avatar


def test_returning_participants_take_up_their_avatars_by_code(serve, cli):
    with throng.connect(serve("circle").ws_url) as server:
        world = server.create_world(ROOM, mode="lockstep")
        me = world.join("Ada", at=(1, 5), code="S07")
        me.move(1, 0)
        world.step(20)
        world.bookmark("halfway")
        world.step(20)
        world.bookmark("late")
        world.end()
    with throng.connect(serve("--fork", str(world.run), "--at", "halfway").ws_url) as server:
        fork = server.world(1)
        info = fork.info()
        assert (info.phase, info.tick, info.parent_run) == ("paused", 20, world.run)
        assert fork.bookmarks() == {20: "halfway"}
        back = fork.join(code="S07")
        assert back.id == me.id and back.joined_at == pytest.approx((2, 5), abs=0.05)
        assert fork.join(code="S08").id != me.id
        fork.end()
        assert server.erase("S07").runs == 2
        assert server.recording(fork.run).participants[0].name == ""
        assert all(not it.name for it in fork.fork(paused=True).roster())


@pytest.mark.parametrize("db, window_s", [("throng.db", 3600), ("throng.db", 1), ("none", 3600)])
def test_a_world_that_has_ended_is_rewound_with_all_who_were_in_it(serve, db, window_s):
    with throng.connect(serve("circle", "--record-window", window_s, db=db).ws_url) as server:
        world = server.create_world(ROOM, mode="lockstep")
        gone, _ = (world.join(code.title(), at=(x, 5), code=code)
                   for x, code in ((1, "gone"), (3, "stays")))
        then = world.step(20)
        gone.leave()
        world.join("Late", at=(7, 5), code="late")
        world.step(60)
        world.end()
        assert world.fork(20).state().hash == then.hash
        fork = world.rewind(20)
        fork.step()
        assert [it.code for it in fork.head_count().participants] == ["gone", "stays", "late"]
        assert sorted(it.name for it in fork.roster()) == ["Late", "Stays"]


def test_somebody_who_left_before_a_fork_is_erased_from_it_too(server):
    world = server.create_world(ROOM, mode="lockstep")
    gone = world.join("Ada", at=(1, 5), code="gone")
    world.step(20)
    gone.leave()
    world.step(20)
    live, ended = world.fork(), world.fork()
    ended.end()
    server.erase("gone")
    for fork in live, ended:
        again = fork.fork(10)
        assert [(it.code, it.name) for it in server.recording(again.run).participants] == [
            ("gone", "")]


def test_forking_late_in_an_hour_costs_no_more_than_forking_early(serve, cli, dial):
    with throng.connect(serve("circle", "--record-rate", "0.1").ws_url) as server:
        world = server.create_world(shuttle(4, 8, tick_rate=5), mode="lockstep")
        me = world.join()
        me.call("Only once")
        for minute in range(60):
            me.move(minute % 3 - 1, minute % 2)
            world.step(300)
        world.end()
        unrecorded = dial(serve("circle", db="none"))
    kept = unrecorded.create(shuttle(4, 8, tick_rate=5))
    unrecorded.do(step_world={"world": kept, "ticks": 18000})
    for tick in 349, 17999:
        assert unrecorded.do(fork={"world": kept, "tick": tick}).ticks_stepped == 49

    wire = dial(serve("circle"))
    early, late = (wire.do(fork={"run": world.run, "tick": tick}) for tick in (349, 17749))
    assert early.ticks_stepped == late.ticks_stepped == 49
    assert 0 < late.rows_read <= early.rows_read + 2
    assert late.database_steps <= 1.1 * early.database_steps


def test_the_command_line_forks_and_lists_parents(cli):
    cli.write("hall.yaml", HALL)
    whole = cli.json("run", "hall.yaml")
    cli("bookmarks", "1", "--add", "the <door>", "--at", "50")
    for at in "0", "the <door>", str(whole["ticks"]):
        fork = cli.json("run", "--fork", "1", "--at", at)
        assert all(fork[key] == whole[key] for key in ("ticks", "state_hash", "exited", "end"))
        cli("replay", str(fork["run"]), "--verify")
    runs = cli.json("runs")
    parents = [(it["parent_run"], it["fork_tick"]) for it in runs]
    assert parents[:3] == [(None, None), (1, 0), (1, 50)]
    assert {it["entered"] for it in runs} == {20}
    assert "(from run 1 at tick 50)" in cli("runs").stdout
    assert cli.json("bookmarks", "3") == [{"tick": 50, "name": "the <door>"}]
    assert cli.json("bookmarks", "3", "--remove", "--at", "50") == []

    cli("runs", "--delete", "1")
    sql(cli, "UPDATE runs SET engine_version = 1 WHERE id = 2")
    for arguments, cause in [
        (["--fork", "3", "--at", "10"], "from run 1, which has been deleted"),
        (["--fork", "3", "--at", "9999"], "has nothing at that time"),
        (["--fork", "3", "--at", "soon"], "neither a tick nor a bookmark"),
        (["--fork", "2"], "engine version 1"),
        (["--fork", "3", "--seed", "4"], "takes no --seed"),
        (["hall.yaml", "--at", "4"], "--at needs --fork"),
    ]:
        assert cause in cli("run", *arguments, status=2).stderr


@pytest.mark.parametrize("db", ["none", "throng.db"])
def test_bookmarks_are_checked_and_inherited(serve, db):
    with throng.connect(serve("circle", db=db).ws_url) as server:
        world = server.create_world(ROOM, mode="lockstep")
        world.step(30)
        world.bookmark("now")
        world.bookmark("wrong", 10)
        assert world.bookmark("right", 10) == {10: "right", 30: "now"}
        twin = world.fork("right")
        assert world.bookmark("", 10) == {30: "now"} and twin.bookmarks() == {10: "right"}
        for name, tick, cause in [("a\nb", 1, "control"), ("x" * 65, 1, "64"), ("x", 31, "30")]:
            with pytest.raises(throng.Error, match=cause):
                world.bookmark(name, tick)


def test_a_world_starts_again_without_its_files(serve, cli):
    cli.write("plan.wkt", box(0, 0, 10, 6))
    cli.write("hall.yaml", HALL.replace(box(0, 0, 10, 6), "{file: plan.wkt}") +
              f"obstacles:\n  - {{name: desk, height: 0.8, shape: '{box(5, 2, 6, 3)}'}}\n")
    first = cli.json("run", "hall.yaml", "--seed", "7")
    with throng.connect(serve("hall.yaml", "--seed", "7").ws_url) as server:
        (cli.folder / "plan.wkt").unlink()
        for source in server.world(1), server.recording(1):
            again = source.restart(mode="lockstep")
            assert again.step(2000).hash == first["state_hash"]
            assert [(it.name, it.height_m) for it in again.scene.obstacles] == [("desk", 0.8)]
            assert source.restart(8, mode="lockstep").step(2000).hash != first["state_hash"]


def test_poses_go_on_when_an_avatar_that_was_left_behind_is_taken_up_again(cli, server):
    world = server.create_world(ROOM, mode="lockstep")
    for _ in range(2):
        me = world.join(at=(1, 1), code="S-1")
        me.pose(throng.Pose((1, 1, 1.7)))
        wait_until(lambda: sql(cli, "SELECT 1 FROM poses WHERE run = ?", world.run))
        world.rewind(keep_parent=True).end()
    assert "wholly" not in world.end().end_reason
    assert sql(cli, "SELECT avatar, poses FROM participants WHERE run = ?", world.run) == [(2, 2)]
