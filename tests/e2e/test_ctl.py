"""`throng ctl`, against the daemon and against a stand-in that takes any request."""

import asyncio
import base64
import json
import random
import signal
import socket
import subprocess
import threading

import pytest
import websockets
from google.protobuf.descriptor import FieldDescriptor as Field
from google.protobuf.json_format import MessageToDict, ParseDict

from harness import PATIENCE_S, wait_until
from throng.v1.request_pb2 import Request, Response
from throng.v1.session_pb2 import ClientMessage, ServerMessage
from worlds import HALL, ROOM, shuttle

LOCKSTEP = ("mode=lockstep", "scenario.yaml=@world.yaml")


@pytest.fixture
def ctl(cli, daemon):
    return lambda *words, **options: cli("ctl", *words, "--url", daemon.ws_url, **options)


def some_value(field, rng):
    if field.enum_type:
        return rng.choice(field.enum_type.values[1:]).number
    return {
        Field.CPPTYPE_INT32: rng.randint(-2**31, -1), Field.CPPTYPE_INT64: rng.randint(-2**63, -1),
        Field.CPPTYPE_UINT32: rng.randint(1, 2**32 - 1), Field.CPPTYPE_BOOL: True,
        Field.CPPTYPE_UINT64: rng.randint(1, 2**64 - 1), Field.CPPTYPE_FLOAT: rng.uniform(-9, 9),
        Field.CPPTYPE_DOUBLE: round(rng.uniform(-1e6, 1e6), 6),
        Field.CPPTYPE_STRING: rng.randbytes(5) if field.type == Field.TYPE_BYTES
        else rng.choice(["a=b", "{é}", "two\nlines", "^x", "1"]),
    }[field.cpp_type]


def fill(message, rng):
    """Sets every field, so of each oneof the one that comes last in a random order."""
    message.SetInParent()
    for field in rng.sample(list(message.DESCRIPTOR.fields), len(message.DESCRIPTOR.fields)):
        held = getattr(message, field.name)
        if field.label != Field.LABEL_REPEATED and field.message_type:
            fill(held, rng)
        elif field.label != Field.LABEL_REPEATED:
            setattr(message, field.name, some_value(field, rng))
        elif field.message_type:
            fill(held.add(), rng)
        else:
            held.extend([some_value(field, rng), some_value(field, rng)])


def one_of_each(kind, rng):
    for field in kind.DESCRIPTOR.oneofs_by_name["body"].fields:
        message = kind()
        fill(getattr(message, field.name), rng)
        yield field.name, getattr(message, field.name), message


def as_words(fields, prefix=""):
    for key, value in fields.items():
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, dict) and item and item is value:
                yield from as_words(item, f"{prefix}{key}.")
            else:
                yield f"{prefix}{key}={item if isinstance(item, str) else json.dumps(item)}"


def with_full_enums(fields, kind):
    """From the JSON of `ctl` to that of protobuf."""
    def convert(item, field):
        if field.enum_type:
            return field.enum_type.values[0].name.removesuffix("UNSPECIFIED") + item.upper()
        return with_full_enums(item, field.message_type) if field.message_type else item

    return {key: [convert(item, kind.fields_by_name[key]) for item in value]
            if isinstance(value, list) else convert(value, kind.fields_by_name[key])
            for key, value in fields.items()}


class StandIn:
    """Keeps the requests, and gives `responses` in turn, each in two fragments after a ping."""

    def __init__(self):
        self.requests, self.responses = [], []

    async def talk(self, socket, path=None):
        await socket.recv()
        limits = {"message_bytes": 1 << 20, "pending_requests": 64}
        await socket.send(ServerMessage(welcome={"limits": limits}).SerializeToString())
        async for data in socket:
            request = ClientMessage.FromString(data).request
            answer = ServerMessage(response=self.responses.pop(0) if self.responses
                                   else {"done": {}})
            answer.response.id, request.id = request.id, 0
            self.requests.append(request)
            data = answer.SerializeToString()
            await (await socket.ping())
            await socket.send([data[:3], data[3:]])

    async def listen(self):
        self.listener = await websockets.serve(self.talk, "127.0.0.1", 0)
        self.url = f"ws://127.0.0.1:{self.listener.sockets[0].getsockname()[1]}"


@pytest.fixture
def stand_in():
    loop, served = asyncio.new_event_loop(), StandIn()
    loop.run_until_complete(served.listen())
    thread = threading.Thread(target=loop.run_until_complete, args=[served.listener.wait_closed()])
    thread.start()
    yield served
    loop.call_soon_threadsafe(served.listener.close)
    thread.join()
    loop.close()


@pytest.mark.parametrize("form", ["words", "json"])
def test_every_field_of_every_request_arrives(cli, stand_in, form):
    requests, words = list(one_of_each(Request, random.Random(form))), []
    for name, body, _ in requests:
        fields = MessageToDict(body, preserving_proto_field_name=form == "words")
        words += ["then", name, *(as_words(fields) if form == "words" else [json.dumps(fields)])]
    cli("ctl", *words[1:], "--url", stand_in.url)
    assert stand_in.requests == [request for *_, request in requests]
    assert cli.json("ctl") == sorted(name for name, *_ in requests)


def test_every_field_of_every_response_is_printed(cli, stand_in):
    answers = [it for it in one_of_each(Response, random.Random(1)) if it[0] != "error"]
    stand_in.responses = 2 * [response for *_, response in answers]
    words = ["ctl", *(["then", "list_worlds"] * len(answers))[1:], "--url", stand_in.url]
    lines = cli(*words, "--json").stdout.splitlines()
    for line, (_, body, _) in zip(lines, answers, strict=True):
        assert ParseDict(with_full_enums(json.loads(line), body.DESCRIPTOR), type(body)()) == body
    assert "hash: " in cli(*words).stdout


def test_help_quotes_a_request_with_the_types_that_it_uses(cli):
    text = cli("ctl", "help", "create-world").stdout
    assert "message CreateWorld {" in text and "// steps on request" in text
    assert cli("ctl", "help", "list_tokens").stdout == "message ListTokens {}\n"
    assert "message OwnAvatar {" in cli("ctl", "help", "Frame").stdout


@pytest.mark.parametrize("words, hint", [
    ("list_world", "did you mean 'list_worlds'?"),
    ("help nothing", "`throng ctl` lists them"),
    ("list_worlds then", "needs a request after it"),
    ("list_worlds then step_world wrld=1", "did you mean 'world'?"),
    ("step_world 1", "is not FIELD=VALUE"),
    ("step_world world=-1", "whole number"),
    ("step_world world=4294967296", "whole number"),
    ("step_world world.id=1", "no fields of its own"),
    ('step_world {"world":[1]}', "takes no list"),
    ('step_world {"world":1', "not JSON"),
    ("set_speed speed=nan", "need a number"),
    ("pause_world paused=maybe", "true or false"),
    ("create_world mode=slow", "realtime, lockstep"),
    ("create_world scenario.bundled=a scenario.yaml=b", "only one of 'bundled' and 'yaml'"),
    ("create_world scenario.yaml=@absent.yaml", "absent.yaml"),
    ("join at_m=1,2,3", "at_m.FIELD=VALUE"),
    ("poses samples.shown_tick=1", "is a list"),
    ("upload_asset data=a.glb", "@FILE"),
    ("list_worlds --get id --follow", "only one of"),
])
def test_wrong_words_are_refused_before_anything_is_sent(cli, stand_in, words, hint):
    done = cli("ctl", *words.split(), "--url", stand_in.url, status=2)
    assert hint in done.stderr and done.stdout == "" and stand_in.requests == []


def test_lockstep_from_a_shell_ends_on_the_hash_of_run(cli, daemon):
    cli.write("world.yaml", HALL.replace("\n", "\r\n").encode("utf-16"))
    notice = cli.folder / "throng.db-serving"  # which leads it to the daemon
    wait_until(lambda: notice.exists() and daemon.url in notice.read_text())
    done = cli("ctl", "create_world", *LOCKSTEP, "then", "step_world", "world=^id", "ticks=9999",
               "--get", "hash")
    assert done.stdout == cli.json("run", "world.yaml", "--db", "none")["state_hash"] + "\n"


def test_one_session_joins_moves_and_talks_and_then_leaves(cli, ctl):
    cli.write("world.yaml", ROOM)
    lines = ctl("create_world", *LOCKSTEP, *"""then join world=^id at_m=1,5 then watch world=^id
        then input world=^id avatar=^avatar velocity_mps=1,0
        then say world=^id avatar=^avatar content.text=@@all
        then step_world world=^id ticks=20 then end_world world=^id --follow --json""".split())
    seen = [json.loads(line) for line in lines.stdout.splitlines()]
    events = [event for it in seen if "events" in it for event in it["events"]["events"]]
    assert events[-1]["message"]["content"]["text"] == "@all"
    assert [it["frame"] for it in seen if "frame" in it][-1]["agents"]["x_m"] == [
        9.5, pytest.approx(2)]
    assert "no avatar 7" in ctl("input", "world=1", "avatar=7", status=2).stderr
    refused = ctl("get_state", "world=9", "--json", status=2)
    assert json.loads(refused.stdout)["error"]["code"] == "not_found"


def test_files_go_both_ways_in_pieces(cli, ctl):
    ctl("export_walls", "scenario.bundled=circle", "--out", "small.glb")
    small = (cli.folder / "small.glb").read_bytes()
    assert small == base64.b64decode(ctl("export_walls", "scenario.bundled=circle", "--get",
                                         "glb").stdout)
    padding, size = 1 << 20, int.from_bytes(small[12:16], "little")
    large = b"".join([small[:8], (len(small) + padding).to_bytes(4, "little"),
                      (size + padding).to_bytes(4, "little"), small[16:20 + size], b" " * padding,
                      small[20 + size:]])
    cli.write("large.glb", large)
    ctl(*"upload_asset name=a data=@large.glb then get_asset asset=a --out back.glb".split())
    assert (cli.folder / "back.glb").read_bytes() == large


def test_following_outlasts_a_lost_connection_and_a_signal_ends_the_session(cli, server, relay):
    world = server.create_world(shuttle(20), mode="lockstep")
    follower = cli.start("ctl", "join", f"world={world.id}", "then", "watch", f"world={world.id}",
                         "view.encoding=none", "--follow", "--url", relay.ws_url,
                         stdout=subprocess.PIPE)
    try:
        scenes = (line for line in follower.stdout if line == "scene:\n")
        assert next(scenes) and next(scenes)  # of the join, and of the watch
        relay.losing = "answers"
        world.step(200)
        wait_until(lambda: relay.lost_bytes)
        relay.cut()
        events = (line for line in follower.stdout if line.startswith("event "))
        assert [next(events).split()[2] for _ in range(10)] == [f"{n}," for n in range(1, 11)]
        follower.send_signal(signal.SIGINT)
        follower.communicate(timeout=PATIENCE_S)
        assert follower.returncode == 0
    finally:
        follower.kill()
    wait_until(lambda: len(world.step(0).ids) == 20)


@pytest.mark.parametrize("gone, hint", [("reader", "cannot write"), ("daemon", "is lost")])
def test_following_fails_once_its_reader_or_its_daemon_is_gone(cli, daemon, gone, hint):
    with cli.start("ctl", "watch", "world=1", "--follow", "--json", "--url", daemon.url,
                   stdout=subprocess.PIPE, stderr=subprocess.PIPE) as follower:
        try:
            next(line for line in follower.stdout if line.startswith('{"frame"'))
            if gone == "reader":
                follower.stdout.close()
            else:
                daemon.stop(signal.SIGKILL)
                # It has seen the loss once it dials again.
                with socket.create_server(("127.0.0.1", daemon.port)) as listener:
                    threading.Thread(target=follower.stdout.read).start()
                    listener.settimeout(PATIENCE_S)
                    listener.accept()[0].close()
                follower.send_signal(signal.SIGINT)
            assert follower.wait(PATIENCE_S) == 1 and hint in follower.stderr.read()
        finally:
            follower.kill()


def test_tls_needs_the_certificate_and_a_token_or_a_code(cli, serve):
    daemon = serve("circle", "--lan", "--host", "127.0.0.1")
    link, trust = daemon.output.strip(), ("--trust", ".local/state/throng/tls/throng.crt")
    assert "not trusted" in cli("ctl", "list_worlds", "--url", link, status=1).stderr
    assert "token" in cli("ctl", "list_worlds", "--url", daemon.url, *trust, status=2).stderr
    code = cli("ctl", "create_token", "role=viewer", "--get", "code", *trust,
               env={"THRONG_URL": link}).stdout.strip()
    as_viewer = ("--url", daemon.url, "--code", code, *trust)
    assert "circle" in cli("ctl", "list_worlds", *as_viewer).stdout
    cli("ctl", "end_world", "world=1", *as_viewer, status=2)


def test_a_daemon_that_is_found_by_its_database_is_trusted(cli, serve):
    serve("circle", "--lan", "--host", "127.0.0.1", "--token", "sesame")
    assert "circle" in cli("ctl", "list_worlds", "--token", "sesame").stdout


def test_a_stopped_daemon_and_a_wrong_address_are_named(cli, daemon):
    daemon.stop()
    done = cli("ctl", "list_worlds", "--url", daemon.url, status=1)
    assert f"cannot connect to 127.0.0.1:{daemon.port}: Connection refused" in done.stderr
    done = cli("ctl", "list_worlds", "--url", "nonsense#token=secret", status=2)
    assert "'nonsense'" in done.stderr and "secret" not in done.stderr


def test_what_people_typed_cannot_steer_the_terminal(cli, stand_in):
    stand_in.responses = [{"worlds": {"worlds": [{"id": 1, "name": "a\x1b[2J\x9bb"}]}}]
    assert "a\\x1b[2J\\x9bb" in cli("ctl", "list_worlds", "--url", stand_in.url).stdout
