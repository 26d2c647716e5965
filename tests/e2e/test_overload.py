"""Where a tick's time goes, and what a world does when it has too little.

No assertion depends on the machine's speed. A world is overloaded by asking for 20,000 ticks a
second, and a stall is made by stopping the daemon.
"""

import json
import os
import re
import signal
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import throng
from harness import wait_until
from worlds import shuttle

HEAVY = shuttle(3000, size_m=80, tick_rate=200)


def metric(daemon, name, world):
    return daemon.metrics()[f'throng_{name}{{world="{world.id}",name="shuttle"}}']


def gives_way(daemon, world):
    """One of its threads is nicer than the daemon."""
    usual = os.getpriority(os.PRIO_PROCESS, daemon.pid)
    for task in Path(f"/proc/{daemon.pid}/task").iterdir():
        with suppress(OSError):  # it has just ended
            if ((task / "comm").read_text() == f"world {world.id}\n"
                    and os.getpriority(os.PRIO_PROCESS, int(task.name)) > usual):
                return True
    return False


def test_the_stages_add_up_to_the_tick_and_read_alike_everywhere(cli, daemon, server):
    world = server.create_world(HEAVY, mode="lockstep")
    assert world.timing().ticks == 0
    readings = []
    for _ in range(40):
        time.sleep(0.001)  # of ticks that follow one another closely, only some are timed
        world.step(1)
        totals_s = world.timing().totals_s
        readings.append((metric(daemon, "tick_seconds_sum", world), sum(totals_s.values()),
                         totals_s["steer"], totals_s["traffic"]))
    # Medians, since any one tick may wait for a core.
    tick_s, stages_s, steer_s, traffic_s = np.diff(readings, axis=0).T
    assert np.median(stages_s / tick_s) == pytest.approx(1, abs=0.1)
    assert np.median(steer_s - traffic_s) > 0

    timing, metrics = world.timing(), daemon.metrics()
    assert timing.budget_s is None and timing.ticks == 40
    assert timing.recent_s == pytest.approx(sum(timing.stages_s.values()))
    assert all(timing.totals_s[stage] > 0 for stage in ("index", "steer", "snapshot", "record"))
    for stage, total_s in timing.totals_s.items():
        labels = f'world="{world.id}",name="shuttle",stage="{stage}"'
        exported_s = metrics[f"throng_stage_seconds_total{{{labels}}}"]
        assert exported_s == pytest.approx(total_s, abs=1e-8)

    asked = cli.json("ctl", "--url", daemon.ws_url, "get_timing", f"world={world.id}")
    assert [stage["name"] for stage in asked["stages"]] == list(timing.stages_s)

    run = ("run", cli.write("heavy.yaml", HEAVY), "--set", "duration=0.2", "--db", "none")
    timed, untimed = cli.json(*run, "--timing"), cli.json(*run)
    assert list(timed["stages_s"]) == list(timing.stages_s) and "stages_s" not in untimed
    assert timed["state_hash"] == untimed["state_hash"] == world.state().hash
    assert "\nsteer " in cli(*run, "--timing").stdout


def test_an_overloaded_world_says_so_and_keeps_its_results(cli, daemon, server, dial):
    light = server.create_world(shuttle(3, tick_rate=2))
    heavy = server.create_world(HEAVY, paused=True)
    heavy.set_speed(100)
    wire = dial(daemon)
    wire.do(watch={"world": heavy.id, "view": {"encoding": "ENCODING_NONE"}})
    heavy.resume()
    assert wire.until("world", lambda info: info.actual_speed < info.speed).speed == 100
    assert heavy.info().overloaded and metric(daemon, "overloaded", heavy) == 1
    assert 0 < metric(daemon, "speed_ratio", heavy) < 100
    assert metric(daemon, "lost_seconds_total", heavy) > 0
    timing = heavy.timing()
    assert timing.recent_s > timing.budget_s and timing.late_ticks > 0

    tick = light.info().tick
    wait_until(lambda: light.info().tick > tick and not light.info().overloaded)
    assert metric(daemon, "speed_ratio", light) == 1
    if os.nice(0) < 19:
        wait_until(lambda: gives_way(daemon, heavy))
    assert not gives_way(daemon, light)

    assert not heavy.pause().overloaded and metric(daemon, "overloaded", heavy) == 0
    wait_until(lambda: not gives_way(daemon, heavy))
    state = heavy.state()
    twin = server.create_world(HEAVY, mode="lockstep")
    assert twin.step(state.tick).hash == state.hash


@pytest.mark.skipif(os.nice(0) == 19, reason="no thread can be nicer than this")
def test_a_world_that_gives_way_is_still_named_in_the_log(serve):
    daemon = serve("circle", "--log-format=json", "--log-level=warning", db="none")
    with throng.connect(daemon.ws_url) as server:
        server.create_world(shuttle(3, tick_rate=2))
        heavy = server.create_world(HEAVY + "timeline: [{name: slip, do: {remove: {agent: 9999}}}]")
        heavy.set_speed(100)
        wait_until(lambda: gives_way(daemon, heavy))
        heavy.cue("slip")
        line = wait_until(lambda: re.search(r".*slip.*\n", daemon.log))[0]
    assert json.loads(line)["world"] == heavy.id


def test_no_burst_of_ticks_follows_a_stall(daemon, server, dial):
    world = server.create_world(shuttle(3))
    wire = dial(daemon)
    wire.do(watch={"world": world.id})
    frames = [wire.until("frame", lambda frame: frame.tick > 0)]
    daemon.process.send_signal(signal.SIGSTOP)
    time.sleep(0.25)
    daemon.process.send_signal(signal.SIGCONT)
    resumed_s = time.monotonic()  # which is the daemon's clock too
    while len(frames) < 8 or frames[-6].server_time_s < resumed_s:
        frames.append(wire.until("frame"))
        assert frames[-1].server_time_s <= time.monotonic()
    periods = np.diff([it.server_time_s for it in frames]) / np.diff([it.tick for it in frames])
    assert periods.min() > 0.0399 and periods.max() > 0.06
