"""Probes that go past the limits of the daemon, its sessions and its worlds."""

import contextlib
import resource
import socket

from harness import PATIENCE_S
from limits import probe
from limits_of_files import MIB, listed
from throng.v1.session_pb2 import ClientMessage
from worlds import HALL, ROOM, box, shuttle

VIEWER, PARTICIPANT = {"role": "ROLE_VIEWER"}, {"role": "ROLE_PARTICIPANT"}
FIELD = f"walkable: {box(0, 0, 60, 60)}\npopulations: [{{at: [[1, 1]]}}]"


def refusal_after(wire, limit, most=None, **request):
    """Repeats a request, which must succeed `limit` times, and be refused by the `most`th."""
    done = 0
    while done < (most or limit + 1):
        count = min(500, (most or limit + 1) - done)
        for _ in range(count):
            wire.last_id += 1
            message = ClientMessage(request={"id": wire.last_id} | request)
            wire.protocol.send_binary(message.SerializeToString())
        wire.flush()
        errors = [wire.until("response").error for _ in range(count)]
        for error in errors:
            if error.code:
                assert done >= limit, error
                return error.message
            done += 1
    raise AssertionError("it was never refused")


def last_words(wire):
    assert wire.close_code()
    return wire.all("error")[-1].message


def connect(lab, stack, source="127.0.0.1"):
    return stack.enter_context(socket.create_connection(
        ("127.0.0.1", lab.daemon.port), PATIENCE_S, source_address=(source, 0)))


def refusal_of_crowd(lab, limit, sources):
    _, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard, 4 * limit), hard))
    lab.needs(hard > 2 * limit, "more open files")
    with contextlib.ExitStack() as stack:
        for i in range(limit):
            connect(lab, stack, sources[i % len(sources)])
        answer = connect(lab, stack, sources[0]).makefile("rb").read().decode()
        assert answer.startswith("HTTP/1.1 503")
        if len(sources) == 1:
            assert lab.dial().do(list_worlds={}).worlds
        return answer


@probe("Connections", "net/admission.c:MAX_CONNECTIONS")
def connections(lab, limit):
    return refusal_of_crowd(lab, limit, ["127.0.0.2", "127.0.0.3", "127.0.0.4"])


@probe("Connections of one address without a `Hello`", "net/admission.c:MAX_STRANGERS")
def strangers(lab, limit):
    return refusal_of_crowd(lab, limit, ["127.0.0.2"])


@probe("Time for a handshake", "net/server_state.h:HANDSHAKE_S", is_long=True)
def handshake(lab, limit):
    with contextlib.ExitStack() as stack:
        mute, wire = connect(lab, stack), lab.dial(None)
        assert mute.recv(1) == b""
        return last_words(wire)


@probe("Headers of an HTTP request", "net/http/door.c:HEADER_BYTES")
def headers(lab, limit):
    assert lab.daemon.get("/healthz", {"Cookie": "x" * (limit - 1000)}).status == 200
    assert lab.daemon.get("/healthz", {"Cookie": "x" * limit}).status == 431


def long_message(what, constant, hello):
    @probe(what, constant)
    def go_past(lab, limit):
        wire = lab.dial(hello)
        assert hello is None or wire.welcome.limits.message_bytes == limit
        wire.send_bytes(bytes(limit + 1))
        return last_words(wire)


long_message("Message before `Hello`", "net/websocket/websocket.h:HELLO_MAX_BYTES", None)
long_message("Message of a viewer or participant", "host/session.h:PUBLIC_MESSAGE_MAX_BYTES",
             PARTICIPANT)
long_message("Message of an instructor or admin", "host/session.h:MESSAGE_MAX_BYTES", {})


@probe("Fields in a message", "net/websocket/wire_check.h:WIRE_MAX_FIELDS")
def fields(lab, limit):
    wire = lab.dial()
    wire.post(check_scenario={"scenario": {"set": [""] * limit}})
    return last_words(wire)


@probe("Requests at once, of a viewer or participant", "host/session.h:PUBLIC_REQUEST_BURST")
def burst(lab, limit):
    wire, lockstep = lab.dial(VIEWER), lab.dial().create(ROOM)
    refusal = refusal_after(wire, limit, 20 * limit, unwatch={"world": 1})
    for _ in range(100):
        wire.do(unwatch={"world": lockstep})
    return refusal


probe("Requests a second after those", "host/session.h:PUBLIC_REQUEST_RATE_HZ", is_long=True)(burst)


def avatars(what, constant, hello):
    probe(what, constant)(lambda lab, limit: refusal_after(
        lab.dial(hello), limit, join={"world": lab.dial().create(FIELD)}))


avatars("Avatars of a participant", "host/ownership.c:PARTICIPANT_AVATARS", PARTICIPANT)
avatars("Avatars of an instructor", "host/ownership.c:INSTRUCTOR_AVATARS",
        {"role": "ROLE_INSTRUCTOR"})
avatars("Avatars", "world/def.h:WORLD_MAX_AVATARS", {})


@probe("Worlds that have not ended", "host/host.h:HOST_MAX_WORLDS")
def worlds(lab, limit):
    return refusal_after(lab.dial(), limit - 1,
                         create_world={"scenario": {"yaml": ROOM}, "mode": "MODE_LOCKSTEP"})


@probe("Agents of those worlds together", "host/host.h:HOST_MAX_AGENTS", is_long=True)
def all_agents(lab, limit):
    half = {"scenario": {"yaml": shuttle(limit // 2, 2000)}, "mode": "MODE_LOCKSTEP"}
    wire = lab.dial()
    refusal = refusal_after(wire, 1, create_world=half)  # the first world has one agent
    assert wire.ask(fork={"world": 2}).error.message == refusal
    wire.do(end_world={"world": 2})
    wire.do(create_world=half)
    return refusal


@probe("Downloads under way", "net/http/transfers.h:MOST_TRANSFERS", is_long=True)
def downloads(lab, limit):
    lab.cli("run", lab.cli.write("long.yaml", shuttle(1000, 40)), "--set", "duration=30")
    lab.db = "throng.db"
    wire = lab.dial()
    paths = [wire.do(offer_download={"run": 1}).path for _ in range(limit + 1)]
    with contextlib.ExitStack() as stack:
        answers = [stack.enter_context(lab.daemon.get(f"/{path}")) for path in paths]
        assert [it.status for it in answers] == [200] * limit + [503]
        return answers[-1].read().decode()


@probe("Queued jobs", "host/jobs/ledger.h:JOBS_MAX_QUEUED", is_long=True)
def jobs(lab, limit):
    lab.db = "throng.db"
    endless = {"scenario": {"yaml": shuttle(50) + "duration: 80000"}, "seeds": 100}
    return refusal_after(lab.dial(), limit, limit + 2, start_sweep=endless)


@probe("Bookmarks", "host/fork/bookmarks.h:MOST_BOOKMARKS")
def bookmarks(lab, limit):
    wire = lab.dial()
    world = wire.create(ROOM)
    for tick in range(limit):
        wire.do(set_bookmark={"world": world, "name": str(tick)})
        wire.do(step_world={"world": world, "ticks": 1})
    return wire.ask(set_bookmark={"world": world, "name": "last"}).error.message


@probe("Markers", "host/study/markers.c:WORLD_MOST_MARKERS", is_long=True)
def markers(lab, limit):
    lab.db = "throng.db"
    return refusal_after(lab.dial(), limit, set_marker={"world": 1, "label": "now"})


@probe("Pose samples in a message", "host/people/rounds.c:MOST_SAMPLES")
def poses(lab, limit):
    wire = lab.dial()
    avatar = wire.do(join={"world": 1}).avatar
    wire.send(poses={"world": 1, "avatar": avatar, "samples": [{}] * (limit + 1)})
    return wire.until("error").message


@probe("Uploads that a daemon holds", "host/data/requests.c:UPLOADS_MAX_MB", unit=MIB)
def uploads(lab, limit):
    piece = {"file_name": "big.csv", "bytes": limit // 4, "data": b"x"}
    for _ in range(4):
        lab.dial().do(upload_recording=piece)
    return lab.dial().ask(upload_recording=piece | {"bytes": 2}).error.message


@probe("Ticks of one step", "host/drive/batch.h:BATCH_MOST_TICKS")
def batch_ticks(lab, limit):
    wire = lab.dial()
    batch = wire.do(create_batch={"scenario": {"yaml": ROOM}, "count": 1}).batch
    return wire.ask(step_batch={"batch": batch, "ticks": limit + 1}).error.message


def repeated(what, constant, request, **options):
    """`request(world)` succeeds as often as the limit says."""
    @probe(what, constant, **options)
    def go_past(lab, limit):
        wire = lab.dial()
        return refusal_after(wire, limit, **request(wire.create(ROOM)))


def order(**body):
    return lambda world: {"order": {"world": world} | body}


def batch(yaml=ROOM, count=1, **fields):
    return {"create_batch": {"scenario": {"yaml": yaml}, "count": count} | fields}


repeated("Valid tokens", "host/access/tokens.h:TOKENS_MOST",
         lambda world: {"create_token": {"role": "ROLE_VIEWER"}})
repeated("Texts at once, of an avatar or of a world's announcements",
         "host/talk/allowance.h:SAY_BURST", order(announce={"content": {"text": "Out!"}}))
repeated("Orders and speech between two ticks", "host/live/runner_commands.c:ORDERS_BETWEEN_TICKS",
         order(alarm={}), is_long=True)
repeated("Fires", "world/world.h:WORLD_MAX_FIRES", order(fire={"at": {"at_m": {"x": 2, "y": 2}}}))
repeated("Batches of a session", "host/drive/batch.h:SESSION_MOST_BATCHES", lambda world: batch())


def single(what, constant, request, **options):
    """`request(n)` has n of them."""
    @probe(what, constant, **options)
    def go_past(lab, limit):
        lab.db = "throng.db"
        return lab.dial().ask(**request(limit + 1)).error.message


def study(text):
    rest = "name: big\nscenario: circle\nend: {time_limit: 1}\n"
    return {"start_study": {"yaml": rest + text, "check_only": True}}


def sweep(vary, seeds=1):
    return {"start_sweep": {"scenario": {"yaml": HALL}, "vary": vary, "seeds": seeds,
                            "check_only": True}}


def values(count):
    return listed("#", count)[1:-1]


single("Lifetime of a token", "host/access/tokens.h:TOKEN_LONGEST_S",
       lambda n: {"create_token": {"role": "ROLE_VIEWER", "lifetime_s": n}})
single("Lifetime of a short code", "host/access/tokens.h:CODE_LONGEST_S",
       lambda n: {"create_token": {"role": "ROLE_VIEWER", "code_lifetime_s": n}})
single("Name of an avatar", "host/fork/visitors.h:AVATAR_NAME_BYTES",
       lambda n: {"join": {"world": 1, "name": "x" * n}})
single("Text that is said or announced", "behavior/talk/message.h:NOTE_MAX_BYTES",
       lambda n: order(announce={"content": {"text": "x" * n}})(1))
single("Types, agents or conversations in a filter", "host/talk/filter.h:FILTER_MAX_IDS",
       lambda n: {"watch": {"world": 1, "messages": {"agents": range(1, n + 1)}}})
single("Size of a velocity, facing, radius, rate or place", "host/places.h:LARGEST_NUMBER",
       lambda n: {"watch": {"world": 1, "view": {"radius_m": n}}})
single("People added by one order", "world/command.h:COMMAND_MOST_ADDED",
       lambda n: order(add={"population": "bystander", "count": n,
                            "near": {"at_m": {"x": 2, "y": 2}}})(1))
single("Worlds of a batch", "host/drive/batch.h:BATCH_MOST_WORLDS", lambda n: batch(count=n))
single("Agents of a batch", "host/drive/batch.h:BATCH_MOST_AGENTS",
       lambda n: batch(shuttle(250), n // 250 + 1))
single("Rays of a robot", "host/drive/batch.h:BATCH_MOST_RAYS", lambda n: batch(robot={"rays": n}))
single("Uploaded recording", "host/data/requests.c:UPLOAD_MAX_MB",
       lambda n: {"upload_recording": {"file_name": "big.csv", "bytes": n}}, unit=MIB)
single("Asset", "scenario/asset.h:ASSET_MAX_BYTES",
       lambda n: {"upload_asset": {"name": "big", "bytes": n}})
single("Uploaded trained model", "host/models/requests.c:MOST_IMPORT_BYTES",
       lambda n: {"import_model": {"bytes": n}})
single("Conditions", "host/study/plan.h:STUDY_MOST_CONDITIONS",
       lambda n: study(f"conditions: {listed('{name: c#}', n)}"))
single("Trials of a participant", "host/study/plan.h:STUDY_MOST_TRIALS",
       lambda n: study(f"conditions: [{{name: a}}]\nrepeats: {n}"))
single("People in a group", "host/study/plan.h:STUDY_LARGEST_GROUP",
       lambda n: study(f"conditions: [{{name: a}}]\ngroup: {n}"))
single("Keys", "host/sweep/sweep.h:SWEEP_MOST_KEYS",
       lambda n: sweep([f"key{i}=1" for i in range(n)]))
single("Settings", "host/sweep/sweep.h:SWEEP_MOST_SETTINGS",
       lambda n: sweep([f"duration={values(n)}"]))
single("Runs", "host/sweep/sweep.h:SWEEP_MOST_RUNS", lambda n: sweep([], seeds=n))
single("Sources", "analysis/gauge/gauge.h:GAUGE_MOST_SUBJECTS",
       lambda n: {"measure": {"sources": ["run:1"] * n}})
