"""Saved scenarios, assets and scenery on the command line."""

import hashlib
import struct

import pytest

from harness import heed_permissions
from models import glb, gltf
from older import make_older
from worlds import hall

HALL = hall()


def test_a_scenario_is_saved_renamed_run_and_deleted(cli):
    cli.write("a.yaml", ("description: Mine\n" + HALL).encode("utf-16"))
    first = cli.json("scenarios", "mine", "--save", "a.yaml")
    assert "--overwrite" in cli("scenarios", "mine", "--save", "a.yaml", status=2).stderr
    second = cli.json("scenarios", "mine", "--save", "a.yaml", "--overwrite")
    assert second["revision"] > first["revision"] and cli.json("scenarios")[-1] == second
    assert cli("scenarios").stdout.splitlines()[-1].split() == ["mine", "Mine"]

    cli("scenarios", "mine", "--rename", "foyer")
    assert cli("scenarios", "foyer").stdout == "description: Mine\n" + HALL
    assert cli.json("check", "foyer", "--set", "populations.crowd.count=3")["agents"] == 3
    assert cli.json("run", "foyer")["state_hash"] == cli.json("run", "a.yaml")["state_hash"]
    for command in ("run", "scenarios"):
        assert "did you mean foyer" in cli(command, "foyre", status=2).stderr
    cli("scenarios", "foyer", "--delete")
    cli("check", "foyer", status=2)
    cli("replay", 1, "--verify")


def test_a_draft_is_saved_with_a_warning_and_a_file_comes_before_a_saved_name(cli):
    cli.write("a.yaml", HALL + "dors: []\n")
    assert "does not load: draft:9:" in cli("scenarios", "draft", "--save", "a.yaml").stderr
    cli("check", "draft", status=2)
    cli("check", cli.write("draft", HALL).name)


def test_reading_makes_no_database(cli):
    cli("scenarios")
    cli("assets")
    cli("check", "nothing", status=2)
    assert "no asset" in cli("check", "circle", "--set", "scenery={asset: a}", status=2).stderr
    assert list(cli.folder.iterdir()) == []


def test_the_bundled_scenarios_need_no_sound_database(cli):
    cli.write("throng.db", "no database")
    listed = cli("scenarios")
    assert "circle" in listed.stdout and "not a throng database" in listed.stderr
    cli("check", "circle")


@pytest.mark.parametrize("arguments, words", [
    (("scenarios", "--delete"), "which scenario"),
    (("scenarios", "a", "--delete", "--rename", "b"), "only one"),
    (("scenarios", "a", "--overwrite"), "only with --save"),
    (("scenarios", "a", "--save", "absent.yaml"), "cannot read"),
    (("scenarios", "a", "--delete", "--db", "none"), "need a file"),
    (("assets", "--save", "a.glb"), "which asset"),
    (("assets", "a", "--out", "-", "--json"), "standard output"),
    (("assets", "a", "--out", "a.glb"), "no asset"),
])
def test_wrong_usage_is_explained(cli, arguments, words):
    assert words in cli(*arguments, status=2).stderr


@pytest.mark.parametrize("file, model", [
    ("a.glb", glb()), ("a.gltf", gltf()), ("a.gltf", b"\xef\xbb\xbf" + gltf())], ids=range(3))
def test_an_asset_is_saved_used_written_out_and_deleted(cli, file, model):
    saved = cli.json("assets", "tree", "--save", cli.write(file, model))
    assert (saved["hash"], saved["bytes"]) == (hashlib.sha256(model).hexdigest(), len(model))
    assert cli.json("assets") == [saved] and saved["hash"] in cli("assets").stdout
    scenery = cli.json("check", "circle", "--set", "scenery={asset: tree}")["scenery"]
    assert [it["hash"] for it in scenery] == [saved["hash"]]
    cli("assets", "tree", "--out", "out" + file)
    assert (cli.folder / ("out" + file)).read_bytes() == model
    cli("assets", "tree", "--delete")
    assert cli.json("assets") == []


def test_scenery_from_a_file_changes_nothing_in_a_run_and_is_stored_with_it(cli):
    model = cli.write("site/tree.glb", glb())
    cli.write("site/a.yaml", HALL + "scenery: [{file: tree.glb}, {file: tree.glb, at: [1, 2]}]\n")
    plain = cli.json("run", cli.write("plain.yaml", HALL), "--out", "plain.csv")
    assert cli.json("run", "site/a.yaml", "--out", "a.csv")["ticks"] == plain["ticks"]
    assert (cli.folder / "a.csv").read_text() == (cli.folder / "plain.csv").read_text()
    model.unlink()
    cli("assets", hashlib.sha256(glb()).hexdigest(), "--out", model)
    assert model.read_bytes() == glb()


@pytest.mark.parametrize("model, words", [
    (b"", "is empty"),
    (b"v 0 0 0\n", "no glTF model"),
    (b"{}", "no asset.version"),
    (b"glTF\2", "cut short"),
    (glb()[:-4], "cut short"),
    (glb()[:4] + struct.pack("<I", 1) + glb()[8:], "version 1"),
    (glb()[:12] + struct.pack("<I", 2 ** 32 - 1) + glb()[16:], "does not start with its JSON"),
    (gltf()[:-9], "damaged on its line"),
    (gltf().decode().encode("utf-16"), "UTF-16"),
    (gltf(asset={"version": "1.0"}), "need version 2"),
    (gltf(buffers=[{"uri": "tree.bin", "byteLength": 36}]), '"tree.bin", which is outside'),
    (glb(images=[{"uri": "../bark.png"}]), '"../bark.png", which is outside'),
    (gltf(buffers=[{"uri": "data:;base64,AA!A", "byteLength": 3}]), "not base64"),
    (gltf(buffers=[{"uri": "data:;base64,AAAA", "byteLength": 36}]), "3 of its 36 bytes"),
    (glb(extensionsRequired=["KHR_draco_mesh_compression"]), "without compression"),
    (glb(bufferViews=[{"buffer": 0, "byteOffset": 4, "byteLength": 36}]), "buffer view 0"),
    (glb(accessors=[{"bufferView": 1, "count": 3}]), "accessor 0"),
    (glb(nodes=[{"children": [1]}, {"children": [0]}]), "trees"),
    (glb(meshes=[]), "nothing to show"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_model_that_could_not_be_shown_is_refused(cli, model, words):
    refusal = cli("assets", "tree", "--save", cli.write("a.glb", model).name, status=2).stderr
    assert refusal.startswith("throng: a.glb: ") and words in refusal
    cli.write("a.yaml", HALL + "scenery: {file: a.glb}")
    refusal = cli("check", "a.yaml", status=2).stderr
    assert refusal.startswith("throng: a.yaml:9: scenery.file: a.glb: ") and words in refusal


@pytest.mark.parametrize("writable", [True, False])
def test_a_database_from_before_the_library_keeps_opening(cli, writable):
    cli("run", cli.write("old/a.yaml", HALL), "--db", "old/a.db")
    make_older(cli.folder / "old/a.db", 2)
    if not writable:
        (cli.folder / "old").chmod(0o555)
    cli("replay", 1, "--verify", "--db", "old/a.db", preexec_fn=heed_permissions)
    assert cli.json("assets", "--db", "old/a.db", preexec_fn=heed_permissions) == []
    (cli.folder / "old").chmod(0o755)
    cli("scenarios", "mine", "--save", "old/a.yaml", "--db", "old/a.db")
    assert cli.json("run", "mine", "--db", "old/a.db")["run"] == 2
