"""Kills a busy daemon at random moments, resumes it, and measures what each kill has cost."""

import bisect
import contextlib
import random
import re
import signal
import threading
import time

import throng
from halls import sql
from harness import PATIENCE_S, Daemon, wait_until
from worlds import shuttle

TALKERS = shuttle(20, size_m=12).replace("loop: true", "loop: true, chat: 1")
HEAD = throng.Pose((0, 0, 1.7))


class Class:
    """People in a live world, in a street and in lockstep. It notes each tick that it sees."""

    def __init__(self, daemon):
        self.url = daemon.ws_url
        self.server = throng.connect(self.url, reconnect_s=PATIENCE_S)
        self.hall = self.server.create_world(TALKERS)
        self.stepped = self.server.create_world(TALKERS, mode="lockstep")
        street = self.server.create_world("heter-two-lanes", overrides={"duration": 1e6})
        self.worlds = [self.hall, self.stepped, street]
        self.avatars = [world.join(f"person {world.id}") for world in self.worlds]
        self.seen = {world.id: [] for world in self.worlds}  # (tick, a time when it was no further)
        self.failure = None
        self._stopping = threading.Event()
        self._threads = [threading.Thread(target=self._repeat, args=(act,), daemon=True)
                         for act in (self._play, self._drop_in)]
        for thread in self._threads:
            thread.start()

    def close(self):
        self._stopping.set()
        for thread in self._threads:
            thread.join()
        self.server.close()

    def lost_s(self, world, tick, killed_s):
        """At most so long before the kill, the world had gone no further than that tick."""
        seen = [it for it in self.seen[world] if it[1] < killed_s]
        index = bisect.bisect_right(seen, (tick, killed_s))
        return killed_s - seen[max(index - 1, 0)][1]

    def _repeat(self, act):
        dice = random.Random(1)
        while not self._stopping.wait(0.02):
            try:
                act(dice)
            except Exception as fault:
                if not isinstance(fault, throng.Error) or fault.code not in ("conflict", "limit"):
                    self.failure = fault
                    return

    def _play(self, dice):
        avatar = dice.choice(self.avatars)
        avatar.move(dice.uniform(-1, 1), dice.uniform(-1, 1))
        avatar.pose(HEAD)
        if dice.random() < 0.05:
            self.hall.announce(f"number {dice.randrange(1000)}")
        self.stepped.step()
        epoch, asked_s = self.server.epoch(), time.monotonic()
        infos = self.server.worlds()
        for info in infos if epoch == self.server.epoch() else ():
            if info.id in self.seen:
                self.seen[info.id].append((info.tick, asked_s))

    def _drop_in(self, dice):
        with contextlib.suppress(throng.Error), throng.connect(self.url, reconnect_s=0) as guest:
            guest.world(self.hall.id).join("guest").move(1, 0)
            self._stopping.wait(dice.uniform(0, 0.6))


def resumed_ticks(daemon):
    found = re.findall(r"World (\d+) is .* resumed at tick (\d+)", daemon.log)
    return {int(world): int(tick) for world, tick in found}


def run(cli, count, seed=1, tell=lambda line: None):
    """Returns the seconds that each kill has cost its worst world. All else is asserted."""
    dice = random.Random(seed)
    daemon = Daemon(cli, "circle", "--away", 60)
    losses = []
    with contextlib.ExitStack() as stack:
        stack.callback(lambda: daemon.stopped or daemon.stop(signal.SIGKILL))
        people = stack.enter_context(contextlib.closing(Class(daemon)))
        stack.callback(people.server.close)
        wait_until(lambda: count_stored_avatars(cli) >= len(people.avatars))
        for number in range(1, count + 1):
            wait_until(lambda: people.failure or all(people.seen.values()))
            time.sleep(dice.uniform(0, 2))
            assert not people.failure, people.failure
            killed_s = time.monotonic()
            daemon.stop(signal.SIGKILL)
            # Otherwise the next daemon is the first to see the log as the kill has left it.
            if dice.random() < 0.25:
                cli("db", "check", "--verify")
            daemon = Daemon(cli, "--resume", "--away", 60, port=daemon.port)
            ticks = resumed_ticks(daemon)
            losses.append(max(people.lost_s(it, ticks[it], killed_s) for it in people.seen))
            tell(f"kill {number}: {losses[-1]:.2f} s lost at most")
            wait_until(lambda: people.failure or people.server.epoch() >= number)
            for ticks in people.seen.values():
                ticks.clear()
        assert not people.failure, people.failure
        for world, avatar in zip(people.worlds, people.avatars):
            assert [it.id for it in world.avatars()] == [avatar.id]
        runs = [world.info().run for world in people.worlds]
    for run in runs:
        verdict = cli.json("replay", run, "--verify")
        assert verdict["skipped_ticks"] == 0
        tell(f"run {run} is verified, to tick {verdict['ticks']}")
    cli("db", "check", "--verify")
    assert {it["resumptions"] for it in cli.json("runs") if it["run"] in runs} == {count}
    return losses


def count_stored_avatars(cli):
    """The most that one session has, each in a world of its own."""
    counts = sql(cli, "SELECT count(DISTINCT world) FROM daemon_avatars GROUP BY session")
    return max(counts, default=(0,))[0]
