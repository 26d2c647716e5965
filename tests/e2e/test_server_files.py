"""No request reaches a file of the server's: the kernel is asked whether any canary was opened."""

import contextlib
import ctypes
import os
import re
import sqlite3

import pytest

from harness import ROOT
from models import document, glb
from props import FILES
from throng.v1.request_pb2 import Request
from worlds import HALL, box

SECRET = "canary-0f3a"
CANARIES = {
    "plan.wkt": box(0, 0, 10, 6),
    "post.wkt": box(5, 1, 6, 2),
    "hall.yaml": f"description: {SECRET}\n{HALL}",
    "walk.csv": f"id,t,x_m,y_m,class\n1,0,1,1,{SECRET}\n1,1,2,1,{SECRET}\n",
    "matrix.txt": "1 0 0\n0 1 0\n0 0 1\n",
    "tree.glb": glb(),
    "town.net.xml": "<net/>",
}

# Each way for a scenario to name a file, as a key and its value. @ is the canaries' folder.
NAMING = [
    ("walkable", "{file: @plan.wkt}"),
    ("areas.exit", "{file: @post.wkt}"),
    ("obstacles", "[{shape: {file: @post.wkt}}]"),
    ("populations.crowd.in", "{file: @plan.wkt}"),
    ("avatars", "{in: {file: @plan.wkt}}"),
    ("scenery", "[{file: @tree.glb}]"),
    ("streets", "{network: {file: @town.net.xml}}"),
    ("populations", "[{recording: {file: @walk.csv}}]"),
    ("populations", "[{recording: {dataset: walk, homography: @matrix.txt}}]"),
]

# So that a request gets as far as the field that is being tried.
SOUND = {"world": 1, "run": 1, "scenario": {"yaml": HALL}, "sources": ["dataset:walk"],
         "check_only": True, "kind": "gan", "count": 1}


class Canaries:
    """Files in a folder beside the daemon, and an inotify watch on all that is done to them."""

    def __init__(self, cli):
        self.folder = cli.folder / "private"
        for name, content in CANARIES.items():
            cli.write(f"private/{name}", content)
        libc = ctypes.CDLL(None)
        self.watch = libc.inotify_init1(os.O_NONBLOCK | os.O_CLOEXEC)
        every_event = 0xFFF
        assert libc.inotify_add_watch(self.watch, bytes(self.folder), every_event) >= 0

    def were_touched(self):
        with contextlib.suppress(BlockingIOError):
            return bool(os.read(self.watch, 1 << 20))
        return False


@pytest.fixture
def canaries(cli):
    made = Canaries(cli)
    yield made
    os.close(made.watch)


@pytest.fixture
def ask(cli, serve, dial, canaries):
    """Sends a request as an admin, and gives the refusal or ""."""
    cli("data", "import", cli.write("walk.csv", FILES["junction.csv"]))
    cli("run", cli.write("hall.yaml", HALL))
    wire = dial(serve("hall.yaml"))

    def send(**request):
        response = wire.ask(**request)
        assert not canaries.were_touched(), request
        assert SECRET.encode() not in response.SerializeToString(), request
        return response.error.message

    return send


def fields_within(descriptor, path=()):
    for field in descriptor.fields:
        yield (*path, field)
        if field.message_type:
            yield from fields_within(field.message_type, (*path, field))


def request_with(path, value):
    for depth, field in reversed(list(enumerate(path))):
        value = {field.name: [value] if field.label == field.LABEL_REPEATED else value}
        if depth > 0:
            value = {it.name: SOUND[it.name] for it in field.containing_type.fields
                     if it.name in SOUND and
                     not (it.containing_oneof and it.containing_oneof == field.containing_oneof)
                     } | value
    return value


def test_no_text_of_any_request_is_taken_for_a_path(ask, canaries):
    texts = [path for path in fields_within(Request.DESCRIPTOR)
             if path[-1].type == path[-1].TYPE_STRING]
    assert len(texts) > 100
    for path in texts:
        for name in ("hall.yaml", "plan.wkt", "walk.csv"):
            for start in ("", f"{canaries.folder.parent}/", "file:"):
                there = ask(**request_with(path, f"{start}private/{name}"))
                # Only its last letter differs, since an answer may quote just the start.
                absent = ask(**request_with(path, f"{start}privatx/{name}"))
                assert there.replace("private", "privatx") == absent, "it tells what exists"


def test_no_scenario_of_any_request_names_a_file(cli, ask, canaries):
    scenarios = [path for path in fields_within(Request.DESCRIPTOR)
                 if path[-1].message_type and path[-1].message_type.name == "Scenario"]
    assert len(scenarios) >= 7
    assert not ask(save_scenario={"name": "hall", "yaml": HALL})
    advice = set()
    for key, value in NAMING:
        value = value.replace("@", f"{canaries.folder}/")
        setting = f"{key}={value}"
        if "dataset" not in value:
            cli("check", "hall.yaml", "--set", setting, status=None)
            assert canaries.were_touched(), f"the command line does not read {setting} either"
        refusals = [ask(**request_with(path, {"yaml": HALL, "set": [setting]}))
                    for path in scenarios if path[0].name != "start_training"]
        refusals += [
            ask(start_training={"kind": "cttc", "name": "spy",
                                "scenarios": [{"yaml": HALL, "set": [setting]}]}),
            ask(start_sweep={"scenario": {"yaml": HALL}, "vary": [setting]}),
            ask(start_study={"yaml": "name: spy\nscenario: hall\nend: {time_limit: 1}\n"
                                     f"conditions: [{{name: a, set: {{{key}: {value}}}}}]"})]
        for refusal in refusals:
            assert "cannot name a file" in refusal, setting
        advice.add(refusals[0].partition("cannot name a file")[2])

    # Each reader of files has advice of its own, so one that is missing above is noticed.
    sources = "".join(it.read_text() for it in (ROOT / "server" / "scenario").rglob("*.c"))
    assert len(advice) == len(re.findall(r"loader_find_file\(field", sources))


def test_a_study_names_no_file(ask, canaries):
    for name in ("private/hall.yaml", canaries.folder / "hall.yaml"):
        assert "is named" in ask(start_study={"yaml": f"name: spy\nscenario: {name}\n"
                                              "end: {time_limit: 1}\nconditions: [{name: a}]"})


def test_an_upload_is_read_for_itself_whatever_it_is_called_or_points_to(cli, ask, canaries):
    def piece(data, **fields):
        return {"bytes": len(data), "data": data} | fields

    with contextlib.closing(sqlite3.connect(cli.folder / "tracks.sqlite")) as db:
        db.executescript("CREATE TABLE trajectory_data (frame, id, pos_x, pos_y);"
                         "INSERT INTO trajectory_data VALUES (0, 1, 0, 0), (1, 1, 0.1, 0);")
    tracks = (cli.folder / "tracks.sqlite").read_bytes()
    assert not ask(upload_recording=piece(tracks, file_name=str(canaries.folder / "walk.csv")))
    assert not ask(read_recording={"options": {"fps": 10}})

    plan = piece(box(0, 0, 9, 9).encode(), file_name=str(canaries.folder / "plan.wkt"))
    assert not ask(import_plan=plan)

    buffers = [document()["buffers"][0] | {"uri": str(canaries.folder / "tree.glb")}]
    assert ask(upload_asset=piece(glb(buffers=buffers), name="tree"))
