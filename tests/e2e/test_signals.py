"""The signals of `cttc`, in states, frames, recorded runs and exports."""

import contextlib
import json
import sqlite3

import numpy as np
import pytest

import packed
from halls import rows_in
from harness import BINARY, wait_until
from worlds import ROOM, box

# Agents 1 and 2 have three channels, agent 3 has one, and agent 4 none.
MIXED = f"""\
walkable: "{box(-20, -20, 20, 20)}"
focus: [[-4, -2], [4, 2]]
duration: 2
populations:
  - {{name: a, at: [[-3, 0], [3, 0.1]], goals: {{scale: [-1, 1]}}, model: "cttc:of3"}}
  - {{name: b, at: [[-2, 1]], goals: {{scale: [-1, 1]}}, model: "cttc:of1"}}
  - {{name: c, at: [[2, -1]], goals: {{scale: [-1, 1]}}, model: ttc}}
"""
COLUMNS = ["signal_1", "signal_2", "signal_3"]
FIRST_BIT = 12
STEP = 0.00051


@pytest.fixture
def world(cli, server):
    for channels in 1, 3:
        cli("train", "cttc", "cttc-simple-doorway", "--name", f"of{channels}", "--set", "runs=80",
            "--set", "tests=2", "--set", f"channels={channels}")
    return server.create_world(MIXED, mode="lockstep")


def test_those_who_ask_get_them_live(cli, daemon, server, dial, world):
    assert [it.signal_channels for it in world.scene.populations] == [3, 1, 0, 0]
    truth = world.step(10, signals=True).signals
    assert truth.shape == (4, 3) and truth[:2].all() and truth[2, 0] != 0
    assert not truth[2, 1:].any() and not truth[3].any()
    assert [world.inspect(id).signal for id in (1, 3, 4)] == [tuple(truth[0]), (truth[2, 0],), ()]
    assert (world.state(signals=True).signals == truth).all()
    with pytest.raises(ValueError, match="signals=True"):
        world.state().signals
    with world.frames(signals=True, center=(-3, 0), radius_m=2) as frames:
        assert (next(frames).signals == truth[[0, 2]]).all()
    with server.create_batch(MIXED, 1) as batch:
        assert (batch.step(10, signals=True)[0].signals == truth).all()

    def first_frame(**view):
        wire = dial(daemon)
        picture = packed.Picture(wire.do(watch={"world": world.id, "view": view}).scene)
        frame = (wire.all("frame") or [wire.until("frame")])[0]
        picture.apply(frame)
        return frame.agents.signals, picture.agents()

    assert first_frame(signals=True)[0] == list(truth.ravel()) and first_frame()[0] == []
    assert FIRST_BIT not in first_frame(encoding="ENCODING_PACKED")[1][1]
    agents = first_frame(encoding="ENCODING_PACKED", signals=True, radius_m=50)[1]
    assert FIRST_BIT + 3 not in agents[1]
    steps = [[agents[id][FIRST_BIT + k] for k in range(3)] for id in sorted(agents)]
    assert np.array(steps) / 1000 == pytest.approx(truth, abs=STEP)

    # The C client decodes these.
    printed = cli("ctl", "watch", f"world={world.id}", "view.encoding=packed", "view.signals=true",
                  "then", "step_world", f"world={world.id}", "ticks=100", "--follow", "--json",
                  "--url", daemon.ws_url).stdout
    shown = [it["frame"] for it in map(json.loads, printed.splitlines()) if "frame" in it][-1]
    assert shown["agents"]["signals"] == pytest.approx(
        world.state(signals=True).signals.ravel(), abs=STEP)


def test_a_run_keeps_them(cli, server, world):
    truth = np.array([world.step(1, signals=True).signals for _ in range(40)])
    recording = server.recording(world.run)
    wait_until(lambda: recording.info().status == "finished")
    kept = np.array([it.signals for it in recording.frames(1, signals=True)])
    assert kept == pytest.approx(truth, abs=STEP)
    with pytest.raises(ValueError, match="signals=True"):
        recording.state(5).signals
    cli("replay", world.run, "--verify")

    rows = rows_in(cli("export", world.run, "--out", "-").stdout)
    assert list(rows[0])[-3:] == COLUMNS
    written = [[float(row[name]) for name in COLUMNS] for row in rows[4:]]
    assert np.array(written) == pytest.approx(kept.reshape(-1, 3))
    with contextlib.closing(sqlite3.connect(cli.folder / "throng.db", timeout=60)) as db:
        db.enable_load_extension(True)
        db.load_extension(str(BINARY.parent / "throng_sqlite"))
        assert db.execute(f"SELECT {', '.join(COLUMNS)}, signal_4 FROM throng_frames WHERE run = ? "
                          "AND tick > 0", [world.run]).fetchall() == [(*it, None) for it in written]


def test_a_world_without_any_has_none_to_give(server):
    world = server.create_world(ROOM, mode="lockstep")
    world.join()
    assert world.step(1, signals=True).signals.shape == (len(world.state()), 0)


@pytest.mark.parametrize("focus", ["3", "[[0, 0]]", "[[0, 0], [0, 5]]", "[[0, 0], [a, 5]]"])
def test_a_focus_is_a_box(cli, focus):
    cli.write("a.yaml", f"focus: {focus}\n{ROOM}")
    assert "opposite corners" in cli("check", "a.yaml", status=2).stderr
