"""Saved scenarios and assets, through the daemon."""

import hashlib
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

import throng
from halls import query
from harness import wait_until
from models import glb, gltf
from throng.v1.request_pb2 import ERROR_CODE_FORBIDDEN, ERROR_CODE_INVALID, ERROR_CODE_LIMIT
from worlds import box, hall

HALL = hall()
LARGE = glb(random.Random(1).randbytes(1_200_000))


def refused(code, words, call, *args, **options):
    with pytest.raises(throng.Error, match=words) as raised:
        call(*args, **options)
    assert raised.value.code == code


def stored_hashes(daemon):
    return {hash for hash, in query(daemon.db, "SELECT hash FROM asset_data")}


def test_a_saved_scenario_is_listed_read_and_run_also_after_a_restart(serve, cli):
    name, text = "Süd hall's <b>", "description: |\n  Two\n  lines\n" + HALL
    daemon = serve("circle")
    with throng.connect(daemon.ws_url) as server:
        saved = server.library.save(name, text)
    assert daemon.stop() == 0
    with throng.connect(serve("circle").ws_url) as server:
        assert server.library.saved() == [saved] and saved.description == "Two lines"
        assert server.library.get(name) == (saved, text)
        assert server.check(name).agents == 20
        state = server.create_world(name, mode="lockstep").step(10000)
    assert state.hash == cli.json("run", name)["state_hash"]


def test_a_save_over_a_revision_that_is_out_of_date_loses_nothing(server):
    library = server.library
    first = library.save("hall", "not: [even yaml")
    second = library.save("hall", HALL, revision=first.revision)
    refused("conflict", "saved again", library.save, "hall", "x", revision=first.revision)
    refused("conflict", "saved again", library.save, "hall", "x", revision=2 ** 64 - 1)
    refused("conflict", "already", library.save, "hall", "x")
    refused("conflict", "saved again", library.delete, "hall", revision=first.revision)
    assert library.get("hall") == (second, HALL)

    library.delete("hall")
    refused("conflict", "deleted", library.save, "hall", "x", revision=second.revision)
    assert library.save("hall", "x").revision > second.revision
    library.save("hall", "y", overwrite=True)
    assert library.get("hall").yaml == "y"


def test_of_those_who_save_one_revision_at_once_only_one_succeeds(daemon, server):
    revision = server.library.save("hall", HALL).revision

    def save(text):
        with throng.connect(daemon.ws_url) as other:
            try:
                return other.library.save("hall", text, revision=revision) and text
            except throng.Error as error:
                assert error.code == "conflict"

    with ThreadPoolExecutor(4) as pool:
        assert [it for it in pool.map(save, "abcd") if it] == [server.library.get("hall").yaml]


def test_names_are_checked(server):
    library = server.library
    saved = library.save("a", HALL)
    library.save("b", HALL)
    for name in ("", " a", "a/b", "two\nlines", "x" * 129):
        refused("invalid", "need one line", library.save, name, HALL)
        refused("invalid", "need one line", library.rename, "a", name)
        refused("invalid", "need one line", library.upload_asset, name, glb())
    refused("invalid", "hash", library.upload_asset, "a" * 64, glb())
    refused("conflict", "bundled", library.save, "demo", HALL, overwrite=True)
    refused("conflict", "already", library.rename, "a", "b")
    assert library.rename("a", "station").revision == saved.revision
    refused("not_found", "did you mean station", library.delete, "statoin")


def test_a_daemon_without_a_database_says_how_to_get_one(serve):
    with throng.connect(serve("circle", db="none").ws_url) as server:
        assert server.library.saved() == server.library.assets() == []
        refused("invalid", "--db", server.library.save, "hall", HALL)
        refused("invalid", "--db", server.library.upload_asset, "tree", glb())
        refused("invalid", "--db", server.check, HALL + "scenery: {asset: tree}")


def test_an_asset_comes_back_as_it_went_and_is_kept_once(daemon, server):
    library = server.library
    asset = library.upload_asset("station", LARGE)
    assert (asset.hash, asset.size) == (hashlib.sha256(LARGE).hexdigest(), len(LARGE))
    assert library.get_asset("station") == library.get_asset(asset.hash) == LARGE
    library.upload_asset("station", LARGE)
    library.upload_asset("copy", LARGE)
    assert [it.name for it in library.assets()] == ["copy", "station"]
    assert stored_hashes(daemon) == {asset.hash}

    refused("conflict", "another asset", library.upload_asset, "station", gltf())
    other = library.upload_asset("station", gltf(), overwrite=True)
    library.delete_asset("copy")
    assert stored_hashes(daemon) == {other.hash}
    refused("invalid", "cut short", library.upload_asset, "broken", LARGE[:-1])
    refused("invalid", "empty", library.upload_asset, "broken", b"")
    assert library.assets() == [other]


def test_pieces_out_of_order_or_too_large_are_refused(daemon, dial):
    wire, model = dial(daemon), glb()

    def send(offset, data, name="a", size=len(model)):
        piece = {"name": name, "bytes": size, "offset": offset, "data": data}
        return wire.ask(upload_asset=piece)

    assert "offset 0" in send(8, model[8:]).error.message
    for wrong in ((9, model[9:]), (8, model[8:] + b"x"), (8, model[8:], "b")):
        assert send(0, model[:8]).HasField("done")
        assert send(*wrong).error.code == ERROR_CODE_INVALID
    assert send(0, b"", size=wire.do(list_assets={}).max_bytes + 1).error.code == ERROR_CODE_LIMIT
    send(0, model[:8])
    assert send(8, model[8:]).asset.bytes == len(model)
    assert wire.do(get_asset={"asset": "a", "offset": 5}).data == model[5:]
    assert "offset" in wire.ask(get_asset={"asset": "a", "offset": len(model) + 1}).error.message
    send(0, model[:8])  # and is left unfinished


def test_a_run_keeps_its_scenery_until_it_is_deleted(daemon, server, dial):
    library, wire = server.library, dial(daemon)
    tree = library.upload_asset("tree", glb())
    library.save("park", HALL + f"""\
wall_height: 4
obstacles: [{{name: bench, height: 0.45, shape: "{box(5, 1, 6, 2)}"}}]
scenery: [{{asset: tree, at: [3, 4], turn: 90, scale: 2, hides: level}}]
""")
    world = server.create_world("park", mode="lockstep")
    [scenery], [bench], [level] = world.scene.scenery, world.scene.obstacles, world.scene.levels
    assert (scenery.hash, scenery.at, scenery.hides) == (tree.hash, (3, 4), "level")
    assert (scenery.turn_rad, scenery.scale) == (pytest.approx(1.5708, abs=1e-4), 2)
    assert (bench.name, bench.height_m, level.wall_height_m) == ("bench", 0.45, 4)
    assert (len(level.ground), len(level.walkable)) == (1, 2)
    run = world.info().run
    live = wire.do(watch={"world": world.id}).scene
    world.end()

    refused("conflict", "park", library.delete_asset, "tree")
    library.delete("park")
    library.delete_asset("tree")
    assert wire.do(open_run={"run": run}).scene == live
    assert library.assets() == [] and library.get_asset(tree.hash) == glb()
    wait_until(lambda: not wire.ask(delete_run={"run": run}).HasField("error"))
    assert stored_hashes(daemon) == set()


@pytest.mark.parametrize("db", ["throng.db", "none"])
def test_a_viewer_gets_the_scenery_of_a_world_and_no_other_asset(cli, serve, dial, db):
    cli.write("site/models/station.glb", LARGE)
    cli.write("site/hall.yaml", HALL + "scenery: {file: models/station.glb}\n")
    private = cli.json("assets", "private", "--save", cli.write("private.glb", glb()))
    daemon = serve("site/hall.yaml", db=db)
    with throng.connect(daemon.ws_url, role="viewer") as server:
        [scenery] = server.world(1).scene.scenery
        assert scenery.name == "station.glb" and server.library.get_asset(scenery.hash) == LARGE
    viewer = dial(daemon, {"role": "ROLE_VIEWER"})
    for asset in ("private", private["hash"]):
        assert viewer.ask(get_asset={"asset": asset}).error.code == ERROR_CODE_FORBIDDEN


def test_a_scenario_from_a_client_cannot_name_a_file(cli, server):
    cli.write("tree.glb", glb())
    cli.write("post.wkt", box(5, 1, 6, 2))
    for key, value in (("scenery", {"file": "tree.glb"}), ("obstacles", [{"file": "post.wkt"}])):
        text = f"{HALL}{key}: {value}\n"
        cli("check", cli.write("hall.yaml", text))
        server.library.save("sneaky", text, overwrite=True)
        for call in (server.check, server.create_world, server.library.preview):
            refused("invalid", "cannot name a file", call, text)
            refused("invalid", "cannot name a file", call, "sneaky")
            refused("invalid", "cannot name a file", call, "circle", overrides={key: value})
        assert "cannot name a file" in cli("check", "sneaky", status=2).stderr
