"""Trained models and the frame of training, with the toy trainers of tests/toy."""

import hashlib
import json
import random
import shlex
import signal
import struct

import pytest

from halls import sql
from harness import wait_until

HALL = """
name: hall
duration: 2
walkable: POLYGON ((0 0, 10 0, 10 6, 0 6, 0 0))
areas:
  start: POLYGON ((0.5 0.5, 3 0.5, 3 5.5, 0.5 5.5, 0.5 0.5))
  exit: POLYGON ((9.5 0, 10 0, 10 6, 9.5 6, 9.5 0))
populations:
  - {name: crowd, count: 5, in: start, journey: [exit]}
"""
STEERED = HALL.replace("count: 5", "count: 5, model: 'orca:mine'")
TRACKS = "id,frame,x,y\n" + "".join(f"{id},{frame},{15 * frame},{100 * id}\n"
                                    for id in (1, 2) for frame in range(20))
TRAIN = ("train", "orca", "hall.yaml", "--name", "mine")


@pytest.fixture(autouse=True)
def toy(cli):
    binary = cli.binary.parent / "tests" / "throng_toy"
    if not binary.is_file():
        pytest.skip("the binary is not in its build folder")
    cli.binary = binary
    cli.write("hall.yaml", HALL)
    cli.write("steered.yaml", STEERED)


def labels(cli, *args):
    return [row["model"] for row in cli.json("models", *args)]


def exported(cli, model="orca:mine", *args):
    cli("models", "export", model, "--out", "out.model", *args)
    return (cli.folder / "out.model").read_bytes()


def sealed(body):
    return body + hashlib.sha256(body).digest()


def with_card(file, change):
    """The file with another card, and a checksum that matches."""
    format, card_size, packed_size = struct.unpack_from("<3I", file, 8)
    card = json.loads(file[20:20 + card_size])
    change(card)
    text = json.dumps(card).encode()
    sizes = struct.pack("<3I", format, len(text), packed_size)
    return sealed(file[:8] + sizes + text + file[20 + card_size:-32])


def test_a_model_says_how_it_came_about_and_its_command_makes_it_again(cli):
    model = cli.json(*TRAIN, "--seed", 7, "--set", "rounds=4", "--set", "note=It's (so)",
                     "--set", "populations.crowd.count=6", "--credit", "a lab", "--threads", 3)
    assert model["model"] == "orca:mine@1" and model["job"] == 1 and not model["poor"]
    assert model["settings"] == {"rounds": 4, "flaw": "none", "note": "It's (so)"}
    assert model["verdict"].startswith("It's (so) at ")
    assert model["data"] == [{"kind": "scenario", "name": "hall", "about": "", "credit": "a lab",
                              "sha256": hashlib.sha256(HALL.encode()).hexdigest(),
                              "set": ["populations.crowd.count=6"]}]
    assert model["curve"]["columns"] == ["tasks", "loss", "speed"]
    assert model["curve"]["rows"][0] == [4, 1, None] and model["curve"]["rows"][3][:2] == [16, 0.25]
    assert cli.json("models", "show", "orca:mine") == model
    assert model["command"] in cli("models", "orca:mine@1").stdout

    cli(*shlex.split(model["command"])[1:], "--db", "other.db", "--threads", 1)
    assert exported(cli, "orca:mine", "--db", "other.db") == exported(cli)


def test_a_card_names_the_files_datasets_and_models_that_its_scenario_used(cli):
    plan = "POLYGON ((0 0, 10 0, 10 6, 0 6, 0 0))"
    (cli.folder / "plans").mkdir()
    cli.write("plans/hall.wkt", plan)
    cli("data", "import", cli.write("tracks.csv", TRACKS), "--fps", 10, "--unit", "cm",
        "--name", "walk")
    cli.write("mixed.yaml", STEERED.replace(plan, "{file: plans/hall.wkt}")
              + "  - {name: filmed, recording: {dataset: walk}}\n")
    first = cli.json(*TRAIN)
    uses = cli.json("train", "orca", "mixed.yaml", "--name", "next")["data"][0]["uses"]
    assert {it["name"]: it["sha256"] for it in uses} == {
        "hall.wkt": hashlib.sha256(plan.encode()).hexdigest(),
        "dataset:walk": cli.json("data", "list")[0]["hash"], "orca:mine@1": first["hash"]}
    assert uses[0]["sha256"] in cli("models", "orca:next").stdout


def test_versions_never_change_and_no_number_comes_twice(cli):
    cli(*TRAIN)
    first = exported(cli)
    assert "no version was added" in cli(*TRAIN).stdout
    assert cli.json(*TRAIN, "--seed", 2)["model"] == "orca:mine@2"
    assert exported(cli, "orca:mine@1") == first != exported(cli)
    assert "orca:mine@2" in cli("models", "delete", "orca:mine", status=2).stderr
    cli("models", "delete", "orca:mine@2")
    assert exported(cli) == first
    assert "its latest is 1" in cli("models", "show", "orca:mine@2", status=2).stderr
    cli(*TRAIN, "--seed", 3)
    assert labels(cli) == ["orca:mine@1", "orca:mine@3"]


def test_a_run_keeps_the_version_that_it_used(cli):
    refusal = cli("run", "steered.yaml", status=2).stderr
    assert "steered.yaml:9" in refusal and "throng train orca" in refusal
    cli(*TRAIN)
    assert cli.json("run", "steered.yaml")["models"] == ["orca:mine@1"]
    cli(*TRAIN, "--seed", 2)
    assert cli.json("run", "steered.yaml", "--set", "populations.crowd.model=orca:mine@1")["run"]
    assert cli.json("check", "steered.yaml")["populations"][0]["model"] == "orca:mine@2"
    cli("run", "--fork", 1, "--at", 10)
    assert [run["models"] for run in cli.json("runs")] == [["orca:mine@1"]] * 3
    assert [row["runs"] for row in cli.json("models")] == [3, 0]
    cli("replay", 1, "--verify")
    assert "run 3 and 2 more" in cli("models", "delete", "orca:mine@1", status=2).stderr

    sql(cli, "UPDATE model_files SET data = substr(data, 1, 999)")
    assert "orca:mine@1 is missing or damaged" in cli("replay", 1, "--verify", status=1).stderr
    assert "damaged" in cli("run", "steered.yaml", status=2).stderr


def test_a_saved_scenario_keeps_the_last_version_of_its_model(cli, daemon, dial):
    cli(*TRAIN)
    cli(*TRAIN, "--seed", 2)
    dial(daemon).do(save_scenario={"name": "kept", "yaml": STEERED})
    cli("models", "delete", "orca:mine@2")
    assert '"kept" uses' in cli("models", "delete", "orca:mine@1", status=2).stderr
    assert labels(cli) == ["orca:mine@1"]


def test_a_damaged_file_is_refused_and_stores_nothing(cli):
    cli(*TRAIN)
    file = exported(cli)
    faults = [
        (b"", "no model file"), (HALL.encode(), "no model file"), (file[:12], "cut short"),
        (file[:-1], "damaged"), (file + b"\n", "damaged"),
        (file.replace(b"\n", b"\r\n"), "damaged"),
        (sealed(file[:8] + b"\2" + file[9:-32]), "need a newer throng"),
        (sealed(file[:-40] + bytes(8)), "its weights are not those"),
        (with_card(file, lambda card: card.update(kind="orcb")), "no kind of trained model"),
        (with_card(file, lambda card: card.update(name="../x")), "the model's name"),
        (with_card(file, lambda card: card["weights"].update(bytes=1 << 40)), '"weights"'),
        (with_card(file, lambda card: card["curve"]["rows"].append([1])), '"curve"'),
        (with_card(file, lambda card: card.pop("data")), '"data"'),
    ]
    chance = random.Random(1)
    for at in [*range(8, 20, 2), *(chance.randrange(20, len(file)) for _ in range(4))]:
        faults.append((file[:at] + bytes([file[at] ^ 16]) + file[at + 1:], "damaged"))
    for content, cause in faults:
        cli.write("bad.model", content)
        refusal = cli("models", "import", "bad.model", "--db", "new.db", status=2).stderr
        assert refusal.startswith("throng: bad.model: ") and cause in refusal
    assert not (cli.folder / "new.db").exists()

    cli.write("odd.model", with_card(file, lambda card: card.update(verdict="\x1b[2J\x9b", more=1)))
    cli("models", "import", "odd.model", "--name", "theirs", "--db", "new.db")
    shown = cli("models", "--db", "new.db").stdout
    assert "orca:theirs@1" in shown and "\x1b" not in shown and "\x9b" not in shown


@pytest.mark.parametrize("args, status, cause", [
    (["train", "orka", "hall.yaml", "--name", "a"], 2, "orca"),
    (TRAIN[:3], 2, "--name"),
    ([*TRAIN[:4], "a b"], 2, "the model's name"),
    ([*TRAIN, "--set", "round=2"], 2, "rounds"),
    ([*TRAIN, "--set", "rounds=2.5"], 2, "whole number from 1 to 100000"),
    ([*TRAIN, "--set", "flaw=big"], 2, "none, poor, weights, task"),
    ([*TRAIN, "--set", "populations.crowd.journey=[]"], 2, "hall has no goals"),
    ([*TRAIN, "--fps", "10"], 2, "learns from scenarios"),
    ([*TRAIN, "--db", "none"], 2, "need a file"),
    ([*TRAIN, "--set", "flaw=task"], 1, "the bench broke"),
    ([*TRAIN, "--set", "flaw=weights"], 1, "4 bytes of weights"),
    (["train", "pace", "absent.csv", "--name", "a"], 2, "absent.csv"),
])
def test_a_training_that_cannot_succeed_says_why_and_stores_no_model(cli, args, status, cause):
    assert cause in cli(*args, status=status).stderr
    assert (cli.folder / "throng.db").exists() == (status == 1)
    assert labels(cli) == []


def test_a_poor_model_is_stored_with_a_warning(cli):
    assert "warning: They walk" in cli(*TRAIN, "--set", "flaw=poor").stderr
    assert cli.json("models")[0]["poor"]


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_training_goes_on_to_the_same_model(cli, how):
    args = (*TRAIN, "--set", "rounds=5", "--threads", 1)
    process = cli.start(*args, env={"TOY_HOLD": "1"})
    try:
        wait_until(lambda: (cli.folder / "throng.db").exists()
                   and [job["done"] for job in cli.json("jobs")] == [2])
    finally:
        process.send_signal(how)
        assert process.wait() != 0
    assert labels(cli) == []
    assert "resuming job 1" in cli(*args).stderr
    cli(*args, "--db", "unbroken.db")
    assert exported(cli) == exported(cli, "orca:mine", "--db", "unbroken.db")


def test_a_trainer_learns_from_files_datasets_and_runs(cli):
    cli.write("far/tracks.csv", TRACKS)
    reading = ("--fps", 10, "--unit", "cm")
    model = cli.json("train", "pace", "far/tracks.csv", "--name", "a", *reading)
    assert model["verdict"] == "They walk at 1.50 m/s"
    assert model["command"] == "throng train pace tracks.csv --name a --seed 1 --unit=cm --fps=10"
    cli.write("tracks.csv", TRACKS)
    assert "no version was added" in cli(*model["command"].split()[1:]).stdout

    dataset = cli.json("data", "import", "tracks.csv", *reading)
    cli("run", "hall.yaml")
    both = cli.json("train", "pace", "dataset:tracks", "run:1", "--name", "b")
    assert [datum["name"] for datum in both["data"]] == ["dataset:tracks", "run:1"]
    assert both["data"][0]["sha256"] == model["data"][0]["sha256"] == dataset["hash"]
    assert both["curve"]["rows"][1][2] != both["curve"]["rows"][2][2] == pytest.approx(1.5)

    refusal = cli("run", "hall.yaml", "--set", "populations.crowd.model=pace:a", status=2).stderr
    assert "a model that steers" in refusal


def test_the_daemon_trains_the_model_that_the_command_line_does(cli, daemon, dial):
    wire = dial(daemon)
    kinds = wire.do(list_models={}).kinds
    assert [(kind.name, kind.takes_recordings) for kind in kinds] == [("orca", 0), ("pace", 1)]
    assert [(it.preset, it.text) for it in kinds[0].settings] == [("3", 0), ("none", 0), ("", 1)]

    training = {"kind": "orca", "name": "mine", "scenarios": [{"yaml": HALL}], "seed": 5}
    job = wire.do(start_training=training | {"settings": ["rounds=2"]}).id
    summary = wait_until(lambda: wire.do(get_job={"job": job}).summary_json)
    assert json.loads(summary)["model"] == "orca:mine@1"
    cli(*TRAIN, "--seed", 5, "--set", "rounds=2", "--db", "other.db")
    assert exported(cli) == exported(cli, "orca:mine", "--db", "other.db")

    world = wire.do(create_world={"scenario": {"yaml": STEERED}, "mode": "MODE_LOCKSTEP"})
    wire.do(end_world={"world": world.id})
    assert wire.do(list_runs={}).runs[-1].models == "orca:mine@1"
    assert "in use by run" in wire.ask(delete_model={"model": "orca:mine@1"}).error.message

    for change, cause in [({"kind": "pace"}, "only from recordings"),
                          ({"scenarios": []}, "needs 1 to 64 scenarios"),
                          ({"kind": "pace", "scenarios": [], "recordings": ["file:hall.yaml"]},
                           "cannot name a file")]:
        assert cause in wire.ask(start_training=training | change).error.message


def test_a_model_travels_over_the_wire_in_pieces(cli, daemon, dial):
    cli(*TRAIN)
    wire, file = dial(daemon), exported(cli)
    first = wire.do(export_model={"model": "orca:mine"})
    rest = wire.do(export_model={"model": first.info.model, "offset": len(first.data)})
    assert rest.data and first.data + rest.data == file

    upload = {"name": "copy", "bytes": len(file)}
    ending = upload | {"offset": len(first.data), "data": rest.data}
    assert wire.ask(import_model=ending).HasField("error")
    wire.do(import_model=upload | {"data": first.data})
    assert "checksum" in wire.ask(import_model=ending | {"data": rest.data[::-1]}).error.message
    wire.do(import_model=upload | {"data": first.data})
    assert wire.do(import_model=ending).model == "orca:copy@1"
    assert json.loads(wire.do(get_model={"model": "orca:copy"}).card_json)["name"] == "mine"
    wire.do(delete_model={"model": "orca:mine@1"})
    assert exported(cli, "orca:copy") == file and labels(cli) == ["orca:copy@1"]


def test_a_sweep_names_the_versions_that_it_ran(cli):
    cli(*TRAIN)
    cli(*TRAIN, "--seed", 2)
    key = "populations.crowd.model"
    rows = cli.json("sweep", "hall.yaml", "--vary", f"{key}=walker,orca:mine@1,orca:mine",
                    "--vary", "populations.crowd.count=3,5", "--seeds", 1, "--out", "a.csv")["rows"]
    assert [row["models"] for row in rows[::2]] == [None, "orca:mine@1", "orca:mine@2"]
    assert ",orca:mine,5,orca:mine@2," in (cli.folder / "a.csv").read_text()
    assert rows[5]["state_hash"] == cli.json("run", "steered.yaml")["state_hash"]
    refusal = cli("sweep", "hall.yaml", "--vary", f"{key}=walker,orca:yours", status=2).stderr
    assert "setting 2 of 2" in refusal

    cli("sweep", "--job", 3, "--record", 3)
    assert cli.json("replay", 2, "--verify")["state_hash"] == rows[2]["state_hash"]
    assert cli.json("runs")[1]["models"] == ["orca:mine@1"]
