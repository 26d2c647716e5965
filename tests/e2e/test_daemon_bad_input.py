"""Bad messages get an error or a closed connection, and no other client notices."""

import contextlib
import math
import random
import resource
import socket

import pytest
from google.protobuf.descriptor import FieldDescriptor

from halls import sql
from harness import PATIENCE_S, wait_until
from throng.v1 import request_pb2
from throng.v1.session_pb2 import ClientMessage
from wire import Closed
from worlds import HALL, HOUSE, ROOM


@pytest.fixture(autouse=True)
def bystander(server):
    """Starts a run before each test and ends it afterwards, as if nothing had happened."""
    def start():
        world = server.create_world(HALL, mode="lockstep")
        world.join(at=(8, 3)).move(-0.5, 0.1)
        world.step(30)
        return world

    expected = start().step(30).hash
    world = start()
    frames = server.world(1).frames()
    yield
    assert world.step(30).hash == expected
    now = server.world(1).state().tick
    assert next(state for state in frames if state.tick > now)


def assert_turned_away(wire, close_code, words):
    assert wire.close_code() == close_code
    assert words in wire.all("error")[-1].message


@pytest.mark.parametrize("data", [b"\xff", b"\x12\x7f\x08", b"\x12\xff\xff\xff\xff\x0f", bytes(3)])
def test_a_malformed_message(daemon, dial, data):
    for wire in (dial(daemon), dial(daemon, hello=None)):
        wire.send_bytes(data)
        assert_turned_away(wire, 1007, "message")


def test_a_text_message(daemon, dial):
    wire = dial(daemon)
    wire.protocol.send_text(b'{"request": "list_worlds"}')
    wire.flush()
    assert_turned_away(wire, 1003, "binary")


@pytest.mark.parametrize("pieces", [1, 40])
def test_an_oversized_message(daemon, dial, pieces):
    wire = dial(daemon)
    limit = wire.welcome.limits.message_bytes
    piece = bytes(limit // pieces + 1)
    wire.protocol.send_binary(piece, fin=pieces == 1)
    for index in range(1, pieces):
        wire.protocol.send_continuation(piece, fin=index == pieces - 1)
    wire.flush()
    assert_turned_away(wire, 1009, str(limit))


def test_a_message_in_many_pieces_is_put_together(daemon, dial):
    wire = dial(daemon)
    data = ClientMessage(request={"id": 1, "check_scenario": {"scenario": {"yaml": HALL}}})
    wire.protocol.send_binary(b"", fin=False)
    for octet in data.SerializeToString():
        wire.protocol.send_continuation(bytes([octet]), fin=False)
        wire.protocol.send_ping(b"")
    wire.protocol.send_continuation(b"", fin=True)
    wire.flush()
    assert wire.until("response").report.agents == 20


def test_a_wrong_greeting(daemon, dial):
    silent, twice, newer = dial(daemon, hello=None), dial(daemon), dial(daemon, hello=None)
    silent.post(end_world={"world": 1})
    assert_turned_away(silent, 1002, "Hello")
    twice.hello()
    assert_turned_away(twice, 1002, "Hello")
    assert newer.hello(protocol_version=2).error.code == request_pb2.ERROR_CODE_UNSUPPORTED
    assert newer.close_code()


def test_a_message_or_request_from_a_later_version_costs_only_an_error(daemon, dial):
    wire = dial(daemon)
    wire.send_bytes(b"\xfa\x07\x00")
    assert wire.until("error").code == request_pb2.ERROR_CODE_UNSUPPORTED
    assert wire.ask().error.code == request_pb2.ERROR_CODE_UNSUPPORTED
    assert wire.do(list_worlds={}).worlds


@pytest.mark.parametrize("name", [b"\xff\xfe", b"a\0b", b"\xed\xa0\x80", b"x" * 65])
def test_a_name_that_is_no_short_text(daemon, dial, name):
    wire = dial(daemon)
    message = ClientMessage(request={"id": 1, "join": {"world": 1, "name": "?" * len(name)}})
    wire.send_bytes(message.SerializeToString().replace(b"?" * len(name), name))
    assert "name" in wire.until("response").error.message


@pytest.mark.parametrize("number", [math.nan, math.inf, -1e300])
def test_numbers_that_are_no_place_or_speed(daemon, dial, number):
    wire = dial(daemon)
    world = wire.create(ROOM)
    me = wire.do(join={"world": world, "at_m": {"x": 2, "y": 2}}).avatar
    vector = {"x": 1, "y": number}
    for field, value in [("velocity_mps", vector), ("position_m", vector),
                         ("destination_m", vector), ("facing_rad", number)]:
        wire.send(input={"world": world, "avatar": me, field: value})
        assert field in wire.until("error").message
    assert "at_m" in wire.ask(join={"world": world, "at_m": vector}).error.message
    for field, value in [("center_m", vector), ("radius_m", number), ("max_rate_hz", number)]:
        assert field in wire.ask(watch={"world": world, "view": {field: value}}).error.message
    agents = wire.do(step_world={"world": world, "ticks": 5}).agents
    assert (agents.x_m[1], agents.y_m[1]) == (2, 2)


NAMES = {"surface": ["", "", "ground", "first", "main"], "door": ["gate"], "cue": ["drill"],
         "population": ["staff", "guests", "stimulus"], "area": ["street", "yard", "office"],
         "journey": ["out", "pay"], "code": ["", "S-1"], "team": [""], "device": [0, 3]}


def fill(message, rng, world):
    """Sets most fields to values that are plausible or extreme. It names no other's world."""
    values = {
        FieldDescriptor.CPPTYPE_DOUBLE: [0, 0.3, 2, 5.05, -7, 1e-320, 9e5, 1e39, math.nan],
        FieldDescriptor.CPPTYPE_FLOAT: [0, 0.3, -7, 1e38, math.inf, math.nan],
        FieldDescriptor.CPPTYPE_INT32: [0, 1, 3, -1, 2**31 - 1, -2**31],
        FieldDescriptor.CPPTYPE_INT64: [0, 1, 5, -1, 2**63 - 1, -2**63],
        FieldDescriptor.CPPTYPE_UINT32: [0, 1, 2, 3, 4],
        FieldDescriptor.CPPTYPE_UINT64: [0, 1, 5, 2**63, 2**64 - 1],
        FieldDescriptor.CPPTYPE_ENUM: [0, 1, 2, 3, 99, -1],
        FieldDescriptor.CPPTYPE_BOOL: [False, True],
        FieldDescriptor.CPPTYPE_STRING: ["", "é%s%n", "seed=-1", "a.b=[", "circle", ROOM, "[" * 99],
    }
    message.SetInParent()
    chosen = [rng.choice(list(oneof.fields)) for oneof in message.DESCRIPTOR.oneofs]
    for field in [it for it in message.DESCRIPTOR.fields if not it.containing_oneof] + chosen:
        if field.name == "world":
            message.world = rng.choice([world] * 8 + [0, 2**32 - 1])
        elif rng.random() < (0.1 if field.containing_oneof else 0.25):
            continue
        elif field.message_type and field.label == field.LABEL_REPEATED:
            fill(getattr(message, field.name).add(), rng, world)
        elif field.message_type:
            fill(getattr(message, field.name), rng, world)
        else:
            choices = values[field.cpp_type]
            names = NAMES.get(field.name)
            if names and isinstance(choices[0], type(names[0])) and rng.random() < 0.9:
                choices = names
            elif field.type == field.TYPE_BYTES:
                choices = [b"", b"glTF", rng.randbytes(40)]
            if field.label == field.LABEL_REPEATED:
                getattr(message, field.name).append(rng.choice(choices))
            else:
                setattr(message, field.name, rng.choice(choices))


@pytest.mark.parametrize("seed", range(3))
def test_random_requests_are_each_answered_and_the_run_still_verifies(cli, daemon, dial, seed):
    rng = random.Random(seed)
    wire = dial(daemon)
    world = wire.create(HOUSE)
    joined = [wire.do(join={"world": world}).avatar for _ in range(3)]
    for id in range(wire.last_id + 1, 600):
        message = ClientMessage()
        fill(message.input, rng, world)
        if id % 2:
            fill(message.poses, rng, world)
            message.poses.avatar = rng.choice(joined)
        wire.send_bytes(message.SerializeToString())
        if id % 40:
            fill(message.request if id % 3 else message.request.order, rng, world)
        else:
            message.request.step_world.world, message.request.step_world.ticks = world, 2
        message.request.id = id
        if message.request.end_world.world != world:
            wire.send_bytes(message.SerializeToString())
            assert wire.until("response").id == id
    wire.last_id = 600
    ended = wire.do(end_world={"world": world})
    assert ended.tick > 0 and ended.avatars > 0
    assert len(sql(cli, "SELECT DISTINCT kind FROM commands WHERE kind >= 7")) >= 5
    cli("replay", ended.run, "--verify", "--db", daemon.db)


def test_damaged_messages(daemon, dial):
    rng = random.Random(1)
    wire, closed = None, 0
    for id in range(1, 1500):
        # As a viewer, so that a damaged number cannot be a valid order about another's world.
        wire = wire or dial(daemon, {"role": "ROLE_VIEWER"})
        message = ClientMessage()
        fill(message, rng, 1)
        data = bytearray(message.SerializeToString())
        for _ in range(rng.randrange(1, 4)):
            at = rng.randrange(len(data) + 1)
            data[at:at + rng.randrange(3)] = rng.randbytes(rng.randrange(3))
        wire.send_bytes(data)
        try:
            wire.send(ping={"client_time_s": id})
            wire.until("pong", lambda pong: pong.client_time_s == id)
        except Closed:
            assert wire.all("error")
            wire.drop()
            wire, closed = None, closed + 1
    assert 100 < closed < 1400


@pytest.mark.parametrize("data", [
    b"\x16\x03\x01\x02\x00\x01" + bytes(range(256)),
    b"GET /" + b"a" * 100_000 + b" HTTP/1.1\r\n\r\n",
    b"GET /%00%zz HTTP/1.1\r\nHost: localhost\r\n\r\n",
    b"POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999999999\r\n\r\nabc",
    b"GET / HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n",
    b"GET / HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: other\r\n\r\n",
], ids=["tls", "long", "escapes", "body", "no-key", "upgrade"])
def test_bad_http(daemon, data):
    answer = b""
    with socket.create_connection(("127.0.0.1", daemon.port), PATIENCE_S) as client:
        with contextlib.suppress(ConnectionError):
            client.sendall(data)
            answer = client.recv(4096)
    assert not answer or answer.split()[1].startswith(b"4")


def test_more_connections_than_descriptors(serve, dial):
    def few_descriptors():
        resource.setrlimit(resource.RLIMIT_NOFILE, (100, 100))

    daemon = serve(preexec_fn=few_descriptors)
    first = dial(daemon)
    crowd = [dial(daemon, hello=None) for _ in range(120)]
    assert 20 < sum(wire.upgraded for wire in crowd) < 100
    assert first.do(step_world={"world": first.create(HALL), "ticks": 5}).world.run
    for wire in crowd:
        wire.drop()
    wait_until(lambda: dial(daemon, hello=None).upgraded)
