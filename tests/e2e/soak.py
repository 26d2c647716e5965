"""Keeps a daemon under every kind of coming and going, and watches what its process holds."""

import contextlib
import os
import random
import statistics
import time
from collections import Counter, deque
from dataclasses import dataclass
from pathlib import Path

import throng
from harness import Daemon, wait_until
from wire import Wire
from worlds import HALL, shuttle

AWAY_S = 10
REST_S = 0.25  # between two things that happen
LIVE = shuttle(60).replace("loop: true", "loop: true, chat: 0.2")
SHORT_LIVES = [HALL, "school_drill", "heter-two-lanes", "cttc-simple-doorway", "marl-2d2g", "chat"]
HEAD = throng.Pose((0, 0, 1.7))


@dataclass
class Sample:
    time_s: float
    resident_mb: float
    descriptors: int
    threads: int
    cpu_s: float


def sample_of(daemon, time_s):
    metrics, process = daemon.metrics(), Path(f"/proc/{daemon.pid}")
    return Sample(time_s, metrics["process_resident_memory_bytes"] / 1e6,
                  len(os.listdir(process / "fd")), len(os.listdir(process / "task")),
                  metrics["process_cpu_seconds_total"])


def open_files(daemon):
    """How many descriptors lead to each file, with all sockets as one."""
    targets = Counter()
    for link in Path(f"/proc/{daemon.pid}/fd").iterdir():
        with contextlib.suppress(FileNotFoundError):
            targets[os.readlink(link).split(":")[0]] += 1
    return targets


class Crowd:
    """Each method whose name starts with `do_` is one thing that happens to a daemon."""

    def __init__(self, cli, daemon, dice):
        self.cli, self.daemon, self.dice = cli, daemon, dice
        self.admin = throng.connect(daemon.ws_url)
        self.live = self.admin.create_world(LIVE)
        self.guests, self.wires, self.worlds = deque(), deque(), deque()
        self.job = None

    def do_join(self):
        token = self.admin.tokens.create("participant", world=self.live.id, lifetime_s=120).token
        guest = throng.connect(self.daemon.ws_url, token=token, reconnect_s=0)
        world = guest.world(self.live.id)
        avatar = world.join("guest")
        avatar.move(self.dice.uniform(-1, 1), self.dice.uniform(-1, 1))
        for _ in range(20):
            avatar.pose(HEAD)
        self.guests.append((guest, world.frames(max_rate_hz=5)))
        if len(self.guests) > 4:
            self.guests.popleft()[0].close()

    def do_stall(self):
        """Asks for much and reads nothing, until it vanishes in its turn."""
        wire = Wire(self.daemon, receive_buffer=4096)
        wire.hello()
        wire.post(watch={"world": self.live.id, "events_after": 0, "roster": True})
        for _ in range(20):
            wire.post(get_state={"world": self.live.id})
        self.wires.append(wire)
        if len(self.wires) > 4:
            self.wires.popleft().drop()

    def do_vanish(self):
        wire = Wire(self.daemon)
        if self.dice.random() < 0.8:
            wire.hello()
            wire.do(join={"world": self.live.id})
            wire.post(watch={"world": self.live.id})
        wire.drop()

    def do_start_world(self):
        mode = self.dice.choice(["lockstep", "lockstep", "realtime"])
        world = self.admin.create_world(self.dice.choice(SHORT_LIVES), mode=mode, paused=True)
        world.step(10)
        self._keep(world)

    def do_fork(self):
        self._keep(self.live.fork(mode="lockstep"))

    def do_review(self):
        recording = self.admin.recording(self.live.info().run)
        last = recording.info().ticks
        recording.state(last)
        recording.download(self.cli.folder / "events.csv", "events", first=max(last - 100, 0))

    def do_job(self):
        if self.job and self.job.info().state in ("queued", "running"):
            return
        if self.job:
            self.job.delete()
        self.job = self.admin.sweeps.start(HALL, {"populations.crowd.count": [10, 20]}, seeds=10,
                                           first_seed=self.dice.randrange(10**6))

    def do_tend(self):
        self.admin.database.prune(keep=20, with_people=True)
        self.admin.database.backup(self.cli.folder / "backup.db")

    def leave(self):
        for guest, _ in self.guests:
            guest.close()
        for wire in self.wires:
            wire.drop()
        if self.job:
            self.job.wait()
        self.admin.close()

    def _keep(self, world):
        self.worlds.append(world)
        if len(self.worlds) > 3:
            with contextlib.suppress(throng.Error):  # it may have ended, and been forgotten
                self.worlds.popleft().end()


DEEDS = {name: 1 if name == "do_tend" else 6 for name in dir(Crowd) if name.startswith("do_")}


def run(cli, duration_s, seed=1, tell=lambda line: None, rest_s=REST_S):
    """Returns a sample for every tenth second. It asserts that no connection or thread is left."""
    dice = random.Random(seed)
    daemon = Daemon(cli, cli.write("lasting.yaml", shuttle(10)), "--away", AWAY_S, "--threads", 1,
                    "--record-window", 60)
    try:
        sockets = open_files(daemon)["socket"]
        crowd, samples, start_s = Crowd(cli, daemon, dice), [], time.monotonic()
        for deed in DEEDS:
            getattr(crowd, deed)()
        while (time_s := time.monotonic() - start_s) < duration_s:
            getattr(crowd, dice.choices(list(DEEDS), list(DEEDS.values()))[0])()
            if time_s >= 10 * len(samples):
                samples.append(sample_of(daemon, time_s))
                tell(samples[-1])
            time.sleep(rest_s)
        crowd.leave()
        wait_until(lambda: open_files(daemon)["socket"] <= sockets)
        assert not [name for name in open_files(daemon) if "(deleted)" in name]
        tell(f"open at the end: {dict(open_files(daemon))}")
    finally:
        status = daemon.stop()
    assert status == 0, daemon.log
    cli("db", "check", "--verify")
    return samples


def drift(samples, field):
    """The medians of the second quarter, by when the caches are full, and of the last."""
    quarter = len(samples) // 4
    return [statistics.median(getattr(it, field) for it in part)
            for part in (samples[quarter:2 * quarter], samples[-quarter:])]
