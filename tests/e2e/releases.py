"""What is kept of each release for the later ones to be tested against, and how it is made."""

import base64
import gzip
import json
import signal

from google.protobuf import descriptor_pb2

import throng
from halls import sql
from harness import ROOT, Daemon, wait_until
from studies import Subject, write_study
from throng.v1 import session_pb2
from wire import Wire
from worlds import HALL, HOUSE, ROOM, box

FOLDER = ROOT / "tests" / "releases"

# Nobody is in it but an avatar, so that no change to a steering model changes an answer.
YARD = f"""\
name: yard
walkable: {box(0, 0, 10, 6)}
areas: {{exit: "{box(9, 0, 10, 6)}"}}
doors: [{{name: gate, across: [[8, 0], [8, 6]]}}]
populations: []
"""

REQUESTS = [
    {"create_world": {"scenario": {"yaml": YARD}, "mode": "MODE_LOCKSTEP", "seed": 7}},
    {"join": {"world": 2, "name": "Ada", "code": "P1", "at_m": {"x": 2, "y": 2}}},
    {"watch": {"world": 2, "roster": True}},
    {"input": {"world": 2, "avatar": 1, "number": 1, "velocity_mps": {"x": 1.25}}},
    {"step_world": {"world": 2, "ticks": 8}},
    {"order": {"world": 2, "door": {"door": "gate", "state": "DOOR_STATE_CLOSED"}}},
    {"order": {"world": 2, "alarm": {"sounds": True}}},
    {"say": {"world": 2, "avatar": 1, "content": {"text": "héllo"}}},
    {"step_world": {"world": 2, "ticks": 2}},
    {"rejoin": {"world": 2}},
    {"set_bookmark": {"world": 2, "name": "then"}},
    {"fork": {"world": 2, "tick": 4}},
    {"take_avatars": {"world": 3}},
    {"get_state": {"world": 99}},
    {"step_world": {"world": 1, "ticks": 1}},
    {"leave": {"world": 2, "avatar": 1}},
    {"end_world": {"world": 2}},
    {"open_run": {"run": 2}},
    {"read_frames": {"run": 2, "first_tick": 8}},
    {"read_events": {"run": 2}},
    {"list_bookmarks": {"run": 2}},
    {"save_scenario": {"name": "yard", "yaml": YARD}},
    {"get_scenario": {"saved": "yard"}},
    {"create_token": {"role": "ROLE_PARTICIPANT", "label": "class"}},
]

EXPORTS = ["--out", "--events", "--messages", "--history", "--poses", "--participants"]
QUESTIONS = [
    ["runs", "--json"], ["bookmarks", "3", "--json"], ["data", "list", "--json"],
    ["data", "convert", "dataset:walk", "--out", "-"], ["scenarios", "kept"],
    ["study", "results", "1"], ["jobs", "get", "1"],
    *(["export", run, table, "-"] for run in "34" for table in EXPORTS),
]


def serve_for_exchange(cli):
    return Daemon(cli, cli.write("room.yaml", ROOM), db="exchange.db")


def converse(daemon, messages):
    """Sends each after the answer to the one before, and returns all that came, as bytes."""
    wire = Wire(daemon)
    for data in messages:
        wire.send_bytes(data)
        kind = session_pb2.ClientMessage.FromString(data).WhichOneof("body")
        if answer := {"hello": "welcome", "request": "response", "ping": "pong"}.get(kind):
            wire.until(answer)
    came = [message.SerializeToString() for message in wire.seen]
    wire.drop()
    return came


def record_exchange(cli):
    bodies = [{"hello": {"protocol_version": 1}},
              *(it if "input" in it else {"request": {"id": number} | it}
                for number, it in enumerate(REQUESTS, 1)),
              {"ping": {"client_time_s": 1.5}}]
    sent = [session_pb2.ClientMessage(**body).SerializeToString() for body in bodies]
    daemon = serve_for_exchange(cli)
    try:
        came = converse(daemon, sent)
    finally:
        daemon.stop()
    return {side: [base64.b64encode(it).decode() for it in messages]
            for side, messages in (("client", sent), ("server", came))}


def describe_protocol():
    """A FileDescriptorSet, with each file after those that it imports."""
    files = {}

    def add(file):
        for imported in file.dependencies:
            add(imported)
        files[file.name] = descriptor_pb2.FileDescriptorProto.FromString(file.serialized_pb)

    add(session_pb2.DESCRIPTOR)
    return descriptor_pb2.FileDescriptorSet(file=files.values())


def live_through_a_class(daemon):
    with throng.connect(daemon.ws_url) as server:
        world = server.create_world(HOUSE, mode="lockstep")
        me = world.join("Ada", at=(8, 7), code="P1")
        me.move(1, 0)
        me.pose(throng.Pose((8, 7, 1.7)), left=throng.Pose((8, 7.2, 1.1)))
        world.sound_alarm()
        world.announce("Leave by the street")
        world.step(30)
        world.bookmark("alarm")
        world.lock_door("gate")
        world.step(180)
        world.fork(tick=20).step(20)
        world.end()
        server.library.save("kept", HALL)
        server.tokens.create()
        server.sweeps.start(HALL, {"populations.crowd.count": [2, 3]}, seeds=1).wait()
    wire = Wire(daemon)
    wire.hello()
    Subject(wire, "P2").do_trial()
    wire.drop()


def record_database(cli):
    """One that a daemon left as it crashed, with run 4 as a world that can go on."""
    cli.write("hall.yaml", HALL)
    cli("run", "hall.yaml", "--set", "populations.crowd.count=3", "--out", "walk.csv")
    cli("data", "import", "walk.csv")
    cli("study", "start", write_study(cli))
    daemon = Daemon(cli, "hall.yaml", "--set", "duration=0.1")
    try:
        live_through_a_class(daemon)
        wait_until(lambda: sql(cli, "SELECT 1 FROM study_attempts WHERE rating"))
    finally:
        daemon.stop(signal.SIGKILL)
    sql(cli, "DELETE FROM daemon_seats")  # a study needs its files, whose path is this machine's
    sql(cli, "UPDATE studies SET path = 'study.yaml'")
    sql(cli, "VACUUM")
    return (cli.folder / "throng.db").read_bytes()


def keep(cli):
    """Writes a folder for the present release, and returns it. None is ever written twice."""
    release = cli("--version").stdout.split()[1]
    earlier = len([it for it in FOLDER.iterdir() if it.name.partition("+")[0] == release])
    folder = FOLDER / (f"{release}+{earlier}" if earlier else release)
    kept = {"throng.db": record_database(cli),
            "protocol.pb": describe_protocol().SerializeToString()}
    answers = [{"asked": args, "printed": cli(*args).stdout} for args in QUESTIONS]
    kept["answers.json"] = json.dumps(answers).encode()
    kept["exchange.json"] = json.dumps(record_exchange(cli)).encode()
    folder.mkdir()
    for name, data in kept.items():
        (folder / f"{name}.gz").write_bytes(gzip.compress(data, mtime=0))
    return folder
