"""`throng serve --resume`, after a crash and after a stop."""

import signal

import pytest

import throng
from halls import read_rows, sql
from harness import ENDINGS, PATIENCE_S, wait_until
from studies import Subject, write_study
from throng.v1 import request_pb2, world_pb2
from worlds import HALL, ROOM, shuttle

TEAMS = ROOM + "drill: {teams: [{name: red}, {name: blue}]}\n"


@pytest.fixture
def room(cli, serve):
    return serve(cli.write("room.yaml", ROOM))


def come_back(dial, daemon, wire, **hello):
    again = dial(daemon, {"resume_token": wire.welcome.resume_token} | hello)
    again.last_id = wire.last_id
    assert again.welcome.resumed and again.welcome.server_id == wire.welcome.server_id
    assert again.welcome.epoch == wire.welcome.epoch + 1
    return again


@ENDINGS
def test_a_world_goes_on_as_if_nothing_had_happened(cli, room, dial, restart, how):
    def begin(wire):
        world = wire.create(shuttle(10))
        avatar = wire.do(join={"world": world, "name": "Ada", "at_m": {"x": 3, "y": 3}}).avatar
        wire.send(input={"world": world, "avatar": avatar, "velocity_mps": {"x": 1}})
        wire.do(step_world={"world": world, "ticks": 230})
        wire.do(join={"world": world, "name": "Bo", "at_m": {"x": 9, "y": 9}})  # awaits a tick
        return world, avatar

    def finish(wire, world, avatar):
        wire.send(input={"world": world, "avatar": avatar, "velocity_mps": {"y": 1}})
        return wire.do(step_world={"world": world, "ticks": 200})

    wire = dial(room)
    unbroken = finish(wire, *begin(wire))
    world, avatar = begin(wire)
    wire = come_back(dial, restart(room, how), wire)
    state = finish(wire, world, avatar)
    assert state.hash == unbroken.hash and state.world.avatars == 2
    assert list(wire.do(get_history={"world": world}).tick[:3]) == [0, 20, 40]
    wire.do(end_world={"world": world})

    assert cli.json("replay", state.world.run, "--verify")["ticks"] == 430
    assert cli("export", state.world.run, "--out", "-").stdout == cli(
        "export", unbroken.world.run, "--out", "-").stdout
    [resumption] = wire.do(survey_run={"run": state.world.run}).resumptions
    assert (resumption.tick, resumption.crashed) == (230, how == signal.SIGKILL)
    assert "(resumed once)" in cli("runs").stdout


def test_a_lobby_keeps_its_people_their_teams_and_what_waits_to_be_said(cli, serve, dial, restart):
    owner = {"token": "sesame"}
    daemon = serve("circle", "--token", "sesame")
    admin = dial(daemon, owner)
    world = admin.create(TEAMS, "MODE_REALTIME", paused=True)
    admin.do(set_speed={"world": world, "speed": 2})
    made = admin.do(create_token={"role": "ROLE_PARTICIPANT", "only_world": world})
    pupil = dial(daemon, {"code": made.code})
    token = pupil.welcome.token
    avatar = pupil.do(join={"world": world, "name": "Ada", "code": "P1", "team": "blue"}).avatar
    pupil.do(enrol={"world": world, "avatar": avatar, "ready": True})
    admin.do(order={"world": world, "announce": {"content": {"text": "Welcome"}}})
    wait_until(lambda: len(sql(cli, "SELECT 1 FROM token_secrets")) == 2)

    daemon = restart(daemon, signal.SIGKILL, "--token", "sesame", hello=owner)
    secret = pupil.welcome.resume_token
    assert not dial(daemon, owner | {"resume_token": secret}).welcome.resumed
    assert not any(secret.encode() in file.read_bytes() for file in cli.folder.glob("throng.db*"))
    pupil = come_back(dial, daemon, pupil, token=token)
    joined = pupil.do(rejoin={"world": world})
    assert (joined.avatar, joined.code, joined.team) == (avatar, "P1", "blue")
    assert (joined.world.phase, joined.world.speed) == (world_pb2.PHASE_PAUSED, 2)
    assert pupil.ask(end_world={"world": world}).error.code == request_pb2.ERROR_CODE_FORBIDDEN
    pupil.do(watch={"world": world, "roster": True})
    [person] = pupil.until("roster").participants
    assert (person.name, person.ready) == ("Ada", True)

    come_back(dial, daemon, admin, **owner).do(pause_world={"world": world, "paused": False})
    pupil.until("events")
    assert [(it.name, it.message.content.text) for it in pupil.events()] == [
        ("Ada", ""), ("", "Welcome")]
    wait_until(lambda: not sql(cli, "SELECT 1 FROM waiting_texts"))


def test_events_of_a_new_epoch_follow_all_that_a_client_may_have_had(room, dial, restart):
    wire = dial(room)
    world = wire.create(HALL)
    wire.do(join={"world": world, "name": "Ada"})
    wire.do(step_world={"world": world, "ticks": 1})
    for epoch in (1, 2):
        room = restart(room)
        wire = come_back(dial, room, wire)
        wire.do(order={"world": world, "alarm": {"sounds": epoch == 1}})
        wire.do(step_world={"world": world, "ticks": 1})
    wire.do(watch={"world": world, "events_after": 0})
    batch = wire.until("events")
    assert [it.number for it in batch.events[-3:]] == [len(batch.events) - 2, 10**9 + 1,
                                                       2 * 10**9 + 1]
    assert batch.events[-3].name == "Ada" and batch.missed + batch.missed_messages == 0

    wire.do(watch={"world": world, "events_after": 10**9 + 77})  # which were never stored
    assert [it.number for it in wire.until("events").events] == [2 * 10**9 + 1]


def test_a_request_from_before_the_crash_does_not_act_again(room, dial, restart):
    wire = dial(room)
    world = wire.create(ROOM)
    wire.do(step_world={"world": world, "ticks": 5})
    wire = come_back(dial, restart(room), wire)
    wire.last_id -= 1
    assert "restarted" in wire.ask(step_world={"world": world, "ticks": 5}).error.message
    assert wire.do(get_state={"world": world}).world.tick == 5


def test_a_rewind_keeps_its_lineage_and_the_avatars_that_wait(room, dial, restart):
    wire = dial(room)
    world = wire.create(ROOM)
    avatar = wire.do(join={"world": world, "code": "P1"}).avatar
    wire.do(step_world={"world": world, "ticks": 20})
    fork = wire.do(fork={"world": world, "tick": 10, "rewind": True, "keep_parent": True}).world
    daemon = restart(room)
    wire = come_back(dial, daemon, wire)
    _, parent, child = wire.do(list_worlds={}).worlds
    assert parent.successor == child.id == fork.id
    assert (child.parent_world, child.parent_run, child.fork_tick) == (world, parent.run, 10)
    assert [it.former for it in wire.do(take_avatars={"world": fork.id}).avatars] == [avatar]
    assert dial(daemon).do(join={"world": world, "code": "P1"}).avatar == avatar
    assert wire.do(fork={"world": fork.id, "tick": 5}).world.tick == 5


def test_models_streets_and_drills_need_nothing_but_the_database(cli, room, dial, restart):
    wire = dial(room)
    names = ["cttc-simple-doorway", "marl-2d2g", "gan-eth", "heter-traffic-2", "school_drill"]

    def begin(name):
        made = wire.do(create_world={"scenario": {"bundled": name}, "mode": "MODE_LOCKSTEP"})
        wire.do(step_world={"world": made.id, "ticks": 7})
        return made.id

    def finish(worlds):
        return [wire.do(step_world={"world": it, "ticks": 5}).hash for it in worlds]

    worlds = [begin(name) for name in names]
    unbroken = finish([wire.do(fork={"world": it}).world.id for it in worlds])
    wire = come_back(dial, restart(room), wire)
    assert finish(worlds) == unbroken


@ENDINGS
def test_a_study_goes_on_with_the_trial_that_was_cut_short(cli, room, dial, restart, how):
    cli("study", "start", write_study(cli))
    subject = Subject(dial(room), "P1")
    subject.do_trial()
    subject.go_to_mark()
    subject.reaches("RUNNING")
    wait_until(lambda: len(sql(cli, "SELECT 1 FROM study_attempts")) == 2)
    subject.wire = come_back(dial, restart(room, how), subject.wire)
    subject.wire.until("turn")
    subject.do_trial()
    subject.reaches("FINISHED")
    results = subject.wire.do(get_study_results={"study": 1, "attempts": True}).rows
    assert [(it.order, it.status) for it in results] == [
        (1, "done"), (2, "interrupted"), (2, "done")]


def test_only_worlds_that_were_cut_off_go_on_and_none_is_started_twice(cli, serve, dial, restart):
    daemon = serve(cli.write("room.yaml", ROOM))
    wire = dial(daemon)
    wire.do(end_world={"world": wire.create(HALL)})
    daemon = restart(daemon, signal.SIGTERM, "room.yaml", "circle")
    assert [(it.id, it.name, it.run) for it in dial(daemon).do(list_worlds={}).worlds] == [
        (1, "room", 1), (3, "circle", 3)]


def test_without_anything_to_resume_it_starts_as_usual(cli, serve):
    assert "no world to resume" in serve("circle", "--resume").log
    assert "needs a database" in cli("serve", "--resume", "--db", "none", status=2).stderr
    assert "run 1 was not" in cli("serve", "--resume-run", 1, "--port", 0, status=2).stderr


def test_a_daemon_that_lives_is_left_alone_and_a_forgotten_one_can_be_named(serve, room, dial):
    assert "no world to resume" in serve("circle", "--resume").log
    room.stop(signal.SIGKILL)
    forgetful = serve("circle")
    assert "--resume-run 1" in forgetful.log
    forgetful.stop()
    assert [it.run for it in dial(serve("--resume-run", 1)).do(list_worlds={}).worlds] == [1]


def test_a_world_that_cannot_go_on_costs_the_others_nothing(cli, serve, dial):
    serve(cli.write("room.yaml", ROOM), "room.yaml", "room.yaml").stop(signal.SIGKILL)
    sql(cli, "UPDATE runs SET engine_version = 0 WHERE id = 1")
    cli("runs", "--delete", 2)
    daemon = serve("--resume")
    assert "world 1 cannot be resumed: run 1 was recorded by" in daemon.log
    assert [it.id for it in dial(daemon).do(list_worlds={}).worlds] == [3]


def test_an_avatar_that_nobody_is_known_to_have_leaves(cli, serve, room, dial):
    wire = dial(room)
    world = wire.create(ROOM)
    wire.do(join={"world": world})
    room.stop()
    sql(cli, "DELETE FROM daemon_avatars")  # as if the kill had come between the two commits
    assert dial(serve("--resume")).do(step_world={"world": world, "ticks": 1}).world.avatars == 0


def test_the_token_that_a_daemon_made_outlasts_it_until_one_is_given(serve, room, dial):
    room.stop()
    public = ("--public-url", room.url)
    daemon = serve("circle", *public, port=room.port)
    hello = {"token": daemon.output.strip().partition("#token=")[2]}
    for _ in range(2):
        daemon.stop(signal.SIGKILL)
        daemon = serve("--resume", *public, port=room.port)
        assert "token" not in daemon.output and dial(daemon, hello)
        assert dial(daemon, None).hello().HasField("error")
    daemon.stop()
    assert dial(serve("--resume", "--token", "new"), None).hello(**hello).HasField("error")


def test_a_token_that_was_revoked_meanwhile_loses_its_avatar(cli, serve, room, dial):
    admin = dial(room)
    made = admin.do(create_token={"role": "ROLE_PARTICIPANT"})
    dial(room, {"token": made.token}).do(join={"world": 1})
    room.stop()
    cli("invite", "--revoke", made.info.id)
    admin = dial(serve("--resume"))
    wait_until(lambda: admin.do(get_state={"world": 1}).world.avatars == 0)


@ENDINGS
def test_the_python_client_goes_on_with_its_avatar_and_its_poses(cli, room, restart, how):
    with throng.connect(room.ws_url, reconnect_s=PATIENCE_S) as server:
        world = server.create_world(ROOM, mode="lockstep")
        me = world.join("Ada", at=(1, 5))
        me.move(1, 0)
        me.pose(throng.Pose((1, 5, 1.6)))
        world.step(20)
        wait_until(lambda: sql(cli, "SELECT 1 FROM poses"))
        restart(room, how, port=room.port)
        wait_until(server.epoch)
        me.pose(throng.Pose((2, 5, 1.7)))
        state = world.step(20)
        assert state.positions[list(state.ids).index(me.id)] == pytest.approx((3, 5), abs=0.01)
        run = world.end().run
    cli("export", run, "--poses", "poses.csv")
    assert [float(row["head_z"]) for row in read_rows(cli.folder / "poses.csv")] == [1.6, 1.7]
