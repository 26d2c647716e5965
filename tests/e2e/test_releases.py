"""This release reads the databases of earlier ones, and answers their clients. It may add."""

import base64
import csv
import gzip
import json

import pytest
from google.protobuf import descriptor_pb2, descriptor_pool, json_format, message_factory

from halls import sql
from harness import heed_permissions
from releases import FOLDER, converse, describe_protocol, serve_for_exchange

pytestmark = pytest.mark.parametrize("release", sorted(it.name for it in FOLDER.iterdir()))

# These tell of the moment, the machine, the engine or the release, or are sentences for people.
PASSING = {"server_time_s", "server_version", "server_id", "resume_token", "limits", "hash",
           "state_hash", "started", "modified", "release", "frame_bytes", "engine_version",
           "created_s", "expires_s", "code_expires_s", "token", "link", "address", "end_reason",
           "ticks_stepped", "rows_read", "database_steps", "invitation.code", "error.message"}


def kept(release, name):
    return gzip.decompress((FOLDER / release / f"{name}.gz").read_bytes())


def assert_has(now, then, path=(), passing=()):
    """All that was there then is there now."""
    if path and (path[-1] in passing or ".".join(path[-2:]) in passing):
        assert now is not None, path
    elif isinstance(then, dict):
        for key in then:
            assert_has(now.get(key), then[key], (*path, key), passing)
    elif isinstance(then, list):
        assert len(now) == len(then), path
        for pair in zip(now, then):
            assert_has(*pair, path, passing)
    else:
        assert now == (pytest.approx(then, abs=1e-4) if isinstance(then, float) else then), path


def parsed(text):
    if text.startswith(("[", "{")):
        return json.loads(text)
    return text if text.startswith("name:") else list(csv.DictReader(text.splitlines()))


@pytest.mark.parametrize("engine", ["its own", "another"])
def test_its_database_gives_what_it_gave(cli, release, engine):
    cli.write("throng.db", kept(release, "throng.db"))
    if engine == "another":
        sql(cli, "UPDATE runs SET engine_version = 0")
    for answer in json.loads(kept(release, "answers.json")):
        assert_has(parsed(cli(*answer["asked"]).stdout), parsed(answer["printed"]),
                   (" ".join(answer["asked"]),), {"engine_version"})
    cli("db", "check", "--verify")


def test_its_database_is_read_from_an_archive_that_cannot_be_upgraded(cli, release):
    archive = cli.write("archive/old.db", kept(release, "throng.db"))
    archive.parent.chmod(0o555)
    for answer in json.loads(kept(release, "answers.json")):
        done = cli(*answer["asked"], env={"THRONG_DB": str(archive)}, preexec_fn=heed_permissions)
        assert_has(parsed(done.stdout), parsed(answer["printed"]), (" ".join(answer["asked"]),),
                   {"engine_version"})


def test_its_daemon_is_resumed_unless_the_engine_has_changed(cli, serve, release):
    cli.write("throng.db", kept(release, "throng.db"))
    cli("run", "circle", "--set", "duration=1")
    is_same = len({run["engine_version"] for run in cli.json("runs")}) == 1
    said = "run 4 in throng.db, resumed at tick 40" if is_same else "only that version can replay"
    assert said in serve("circle", "--resume").log


def numbered(files):
    """What each number of each message and enum means."""
    meanings = {}

    def add(scope, messages, enums):
        for enum in enums:
            meanings.update({(scope, enum.name, it.number): it.name for it in enum.value})
        for message in messages:
            meanings.update({(scope, message.name, it.number):
                             (it.name, it.type, it.type_name, it.label) for it in message.field})
            add(f"{scope}.{message.name}", message.nested_type, message.enum_type)

    for file in files.file:
        add(file.package, file.message_type, file.enum_type)
    return meanings


def test_every_number_of_its_protocol_means_what_it_meant(release):
    then = numbered(descriptor_pb2.FileDescriptorSet.FromString(kept(release, "protocol.pb")))
    assert set(then.items()) <= set(numbered(describe_protocol()).items())


def test_its_client_gets_the_answers_that_it_got(cli, release):
    pool = descriptor_pool.DescriptorPool()
    for file in descriptor_pb2.FileDescriptorSet.FromString(kept(release, "protocol.pb")).file:
        pool.AddSerializedFile(file.SerializeToString())
    kind = message_factory.MessageFactory(pool).GetPrototype(
        pool.FindMessageTypeByName("throng.v1.ServerMessage"))

    def understood(messages):
        """Frames may be skipped, and events come in any batches."""
        read = [json_format.MessageToDict(kind.FromString(it), preserving_proto_field_name=True)
                for it in messages]
        return {"answers": [it for it in read if it.keys() & {"welcome", "response", "pong"}],
                "events": [one for it in read for one in it.get("events", {}).get("events", [])],
                "frame": [it["frame"] for it in read if "frame" in it][-1]}

    sent, came = ([base64.b64decode(it) for it in messages]
                  for messages in json.loads(kept(release, "exchange.json")).values())
    daemon = serve_for_exchange(cli)
    try:
        assert_has(understood(converse(daemon, sent)), understood(came), passing=PASSING)
    finally:
        assert daemon.stop() == 0
