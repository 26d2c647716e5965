"""Erasing a participant leaves no byte of theirs, and all of everybody else's."""

import pytest

import throng
from halls import query
from harness import wait_until
from worlds import box

ROOM = f"name: room\nwalkable: {box(0, 0, 20, 20)}\npopulations: []\n"
NAMES = {"gone": "Zebulon Quill", "kept": "Kate Keeper"}
WORDS = {"gone": "I live at Yew Lane", "kept": "I am staying"}


def play(server, rounds=1):
    world = server.create_world(ROOM, mode="lockstep")
    people = {code: world.join(name, at=(5 + i, 5), code=code)
              for i, (code, name) in enumerate(NAMES.items())}
    for number in range(rounds):
        for code, avatar in people.items():
            avatar.call(f"{WORDS[code]} {'.' * (number * 37 % 400)}")
            avatar.pose(throng.Pose((5, 5, 1.7)))
        world.step(40)
    return world, people


def column(daemon, sql):
    return [value for value, in query(daemon.db, sql)]


def traces(daemon, code):
    """All that stands in the file for a participant."""
    poses = f"SELECT data FROM poses JOIN participants USING (run, avatar) WHERE code = '{code}'"
    chunks = wait_until(lambda: column(daemon, poses))
    keys = column(daemon, f"SELECT pose_key FROM participants WHERE code = '{code}'")
    return [NAMES[code].encode(), WORDS[code].encode(), *keys, *chunks]


def found(daemon, wanted):
    stored = b"".join(path.read_bytes() for path in daemon.db.parent.glob(daemon.db.name + "*"))
    return [trace for trace in wanted if trace in stored]


def test_a_participant_is_erased_from_a_world_that_goes_on(daemon, server):
    old, _ = play(server, 60)
    old.end()
    world, people = play(server, 60)
    gone, kept = traces(daemon, "gone"), traces(daemon, "kept")
    assert found(daemon, gone) == gone
    people["gone"].call(WORDS["gone"])  # these two are still on their way
    people["gone"].pose()

    assert server.erase("gone") == throng.Erased(runs=2, names=2, texts=121, poses=121)
    assert found(daemon, gone) == []
    assert found(daemon, kept) == kept
    assert [(it.name, it.erased) for it in world.roster()] == [("", True), (NAMES["kept"], False)]

    people["gone"].pose()
    world.step(40)
    world.end()
    told = repr(list(world.events(after=0, messages="all")))
    assert NAMES["gone"] not in told and WORDS["gone"] not in told
    assert NAMES["kept"] in told and WORDS["kept"] in told
    assert found(daemon, gone) == []
    for run in (old.run, world.run):
        recording = server.recording(run)
        assert recording.verify()
        assert [(it.code, it.name, it.poses) for it in recording.participants] == [
            ("gone", "", 0), ("kept", NAMES["kept"], 60)]


def test_the_command_erases_from_one_run_or_all(cli, daemon, server):
    first, second, deleted = (play(server, 30)[0] for _ in range(3))
    traces(daemon, "gone")
    assert "being recorded" in cli("erase", "gone", "--all", status=2).stderr
    for world in (first, second, deleted):
        world.end()
    gone = traces(daemon, "gone")
    server.recording(deleted.run).delete()

    assert "--run RUN or --all" in cli("erase", "gone", status=2).stderr
    assert "no run has a participant went" in cli("erase", "went", "--all", status=2).stderr
    assert cli("erase", "gone", "--run", first.run).stdout == (
        "Erased gone from 1 run: 1 name, 30 texts and 30 poses.\n")
    assert server.recording(second.run).participants[0].name == NAMES["gone"]
    assert cli.json("erase", "gone", "--all") == {
        "code": "gone", "runs": 2, "names": 1, "texts": 30, "poses": 30}
    assert found(daemon, gone) == []
    cli("replay", first.run, "--verify")
    assert "no database" in cli("erase", "gone", "--all", "--db", "no.db", status=2).stderr
    assert not (cli.folder / "no.db").exists()


def test_a_daemon_without_a_database_erases_from_its_memory(serve):
    with throng.connect(serve("circle", db="none").ws_url) as server:
        world, people = play(server)
        people["gone"].leave()
        world.step()
        server.erase("gone")
        world.end()
        told = repr(list(world.events(after=0, messages="all")))
        assert NAMES["gone"] not in told and NAMES["kept"] in told
        with pytest.raises(throng.Error, match="no world has had"):
            server.erase("went")
