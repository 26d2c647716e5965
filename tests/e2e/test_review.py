"""Recorded runs are read, searched, verified and deleted through the daemon."""

import dataclasses
from collections import Counter
from random import Random

import numpy as np
import pytest

import throng
from halls import HALL, long_run, read_rows, sql
from harness import heed_permissions, wait_until
from older import make_older
from packed import Picture
from worlds import HOUSE, chatter, shuttle


def record(cli, yaml, *args, seconds=25):
    cli.write("a.yaml", yaml)
    return cli.json("run", "a.yaml", "--set", f"duration={seconds}", *args)["run"]


def ended(server, world):
    world.end()
    recording = server.recording(world.run)
    wait_until(lambda: recording.info().status != "running")
    return recording


def assert_same_state(recorded, live):
    assert (recorded.tick, recorded.doors, recorded.alarm) == (live.tick, live.doors, live.alarm)
    for column in ("ids", "populations", "surfaces", "activities", "tasks"):
        assert list(getattr(recorded, column)) == list(getattr(live, column))
    assert np.allclose(recorded.positions, live.positions, rtol=0, atol=0.00051)


def direct_a_drill(world):
    """Gives the state of every tick."""
    orders = {30: world.sound_alarm, 55: lambda: world.close_door("gate"),
              60: lambda: world.start("guests"), 215: lambda: world.open_door("gate"),
              230: lambda: world.join("Ada"), 240: lambda: world.announce("Keep calm"),
              405: world.silence_alarm}
    states = [world.state()]
    for tick in range(450):
        orders.get(tick, lambda: None)()
        states.append(world.step())
    return states


@pytest.mark.parametrize("options", [(), ("--record-rate", 3), ("--record-budget", 0.002)])
def test_any_tick_reads_as_it_was_whether_or_not_its_frame_was_kept(serve, options):
    with throng.connect(serve("circle", *options).ws_url) as server:
        world = server.create_world(HOUSE, mode="lockstep")
        states = direct_a_drill(world)
        recording = ended(server, world)
        assert recording.scenario == HOUSE and recording.scene.surfaces == world.scene.surfaces
        for tick in [450, 0, 56, 55, 216, 200, 199, *Random(1).sample(range(450), 30)]:
            assert_same_state(recording.state(tick), states[tick])
        for read, live in zip(recording.frames(5, 440, every=7), states[5:441:7], strict=True):
            assert_same_state(read, live)
        assert recording.verify()


def test_seeking_in_an_hour_reads_only_the_chunks_that_it_needs(cli, serve, dial):
    run = record(cli, shuttle(4), seconds=3600)
    chunks = sql(cli, "SELECT first_tick, last_tick, is_key FROM frames ORDER BY first_tick")
    assert len(chunks) >= 360 and chunks[-1][1] == 72000
    wire = dial(serve("circle"))
    scene = wire.do(open_run={"run": run}).scene

    def read(tick, count=1):
        return wire.do(read_frames={"run": run, "first_tick": tick, "count": count,
                                    "encoding": "ENCODING_PACKED"})

    for tick in [72000, 0, 36199, *Random(2).sample(range(72000), 25)]:
        key = max(first for first, _, is_key in chunks if is_key and first <= tick)
        needed = sum(key <= first <= tick for first, _, _ in chunks)
        batch = read(tick)
        assert 1 <= batch.chunks_read <= needed and tick - key < 200
        picture = Picture(scene)
        picture.apply(batch.frames[0])
        assert batch.frames[0].tick == tick and len(picture.agents()) == 4

    # Playing on reads each chunk once.
    tick, chunks_read = 50000, 0
    while tick < 51000:
        batch = read(tick, min(30, 51000 - tick))
        tick, chunks_read = batch.through_tick + 1, chunks_read + batch.chunks_read
    assert chunks_read == sum(50000 <= first < 51000 for first, _, _ in chunks)


def test_events_and_messages_read_as_they_came(server):
    world = server.create_world(HOUSE, mode="lockstep")
    with world.events(after=0, messages="all") as stream:
        direct_a_drill(world)
        live = list(iter(lambda: stream.get(0), None))
    recording = ended(server, world)

    def gist(event):
        said = event.message and dataclasses.replace(event.message, witnesses=())
        return dataclasses.replace(event, message=said)

    assert list(recording.events()) == [gist(event) for event in live]
    assert [event.name for event in recording.events(kinds="joined")] == ["Ada"]
    assert [message.text for message in recording.messages()] == ["Keep calm"]


def test_any_search_finds_what_a_filter_of_all_events_does(cli, serve, dial):
    run = record(cli, chatter(40, 12), seconds=60)
    wire = dial(serve("circle"))

    def search(**read):
        page = wire.do(read_events={"run": run} | read)
        found = list(page.events)
        while page.HasField("rest"):
            assert len(page.events) <= read.get("limit", 4096)
            page = wire.do(read_events=page.rest)
            found += page.events
        return found

    every = search()
    assert [event.number for event in every] == list(range(1, len(every) + 1))
    kinds = sorted({event.kind for event in every})
    assert len(kinds) > 1 and len(every) > 200
    random = Random(3)
    for _ in range(60):
        first, last = sorted(random.choices(range(1201), k=2))
        wanted = random.sample(kinds, random.randrange(len(kinds) + 1))
        agent, backwards = random.choice([0, random.randint(1, 40)]), random.random() < 0.5
        expected = [event for event in every if first <= event.tick <= last
                    and event.kind in (wanted or kinds)
                    and agent in (0, event.agent, event.message.destination)]
        assert search(first_tick=first, last_tick=last, kinds=wanted, agent=agent,
                      newest_first=backwards, limit=random.choice([1, 7, 4096])) == (
            expected[::-1] if backwards else expected)

    for bins in (1, 7, 512):
        survey = wire.do(survey_run={"run": run, "bins": bins})
        counted = Counter({(row.kind, index): count for row in survey.counts
                           for index, count in enumerate(row.counts) if count})
        assert all(len(row.counts) <= bins for row in survey.counts)
        assert counted == Counter((event.kind, (event.tick - 1) // survey.bin_ticks)
                                  for event in every)


def test_history_and_minds_are_those_of_the_live_world(server):
    world = server.create_world(HOUSE, mode="lockstep")
    world.start("guests")
    world.sound_alarm()
    reports = {world.step(130).tick: world.inspect(2) for _ in range(2)}
    live = world.history()
    recording = ended(server, world)
    for column in ("ticks", "inside", "entered", "arrived", "mean_speeds"):
        assert np.allclose(getattr(recording.history(), column), getattr(live, column), atol=1e-5)
    assert recording.info().entered == live.entered[-1] > 4
    for tick in (260, 130):
        assert repr(recording.inspect(2, tick)) == repr(reports[tick])
    with pytest.raises(throng.Error) as raised:
        recording.inspect(999, 5)
    assert raised.value.code == "not_found"


@pytest.mark.parametrize("writable", [True, False])
def test_a_database_of_the_first_version_gets_its_counts_from_its_events(cli, writable):
    run = record(cli, HOUSE, "--set", "populations.guests.source={rate: 2}",
                 "--set", "populations.guests.chat=1", "--set", "tick_rate=12.5")
    counted = cli("export", run, "--history", "-").stdout
    tallies = sql(cli, "SELECT * FROM tallies")
    assert {1, 3, 15} <= {kind for _, _, kind, _ in tallies}
    make_older(cli.folder / "throng.db", 1)
    cli.folder.chmod(0o755 if writable else 0o555)
    history = cli("export", run, "--history", "-", preexec_fn=heed_permissions).stdout
    cli.folder.chmod(0o755)
    without_speeds = [line.rpartition(",")[0] + "," for line in counted.splitlines()[1:]]
    assert history.splitlines()[1:] == without_speeds
    assert cli.json("replay", run, "--verify")["verified"]
    assert sql(cli, "SELECT * FROM tallies") == tallies


def test_a_run_grows_while_it_is_recorded_and_cannot_be_deleted_yet(server):
    world = server.create_world(shuttle(10), mode="lockstep")
    recording = server.recording(world.run)
    for _ in range(3):
        live = world.step(130)
        wait_until(lambda: recording.info().ticks == live.tick)
        assert_same_state(recording.state(live.tick), live)
        assert recording.inspect(1, live.tick).tick == live.tick
    with pytest.raises(throng.Error, match="end its world first"):
        recording.delete()
    assert recording.verify()


def test_a_crashed_run_reads_to_its_last_commit(cli, serve):
    with long_run(cli):
        pass
    with throng.connect(serve("circle").ws_url) as server:
        recording = server.recording(1)
        info = recording.info()
        assert info.status == "crashed" and len(recording.state(info.ticks)) == 200
        assert recording.history().ticks[-1] == info.ticks


def test_a_rolling_window_has_only_its_last_part(cli, server):
    recording = server.recording(record(cli, shuttle(10), "--record-window", 10))
    assert recording.info().first_tick == recording.history().ticks[0] == 200
    assert next(recording.frames()).tick == 200
    assert min(event.tick for event in recording.events()) >= 200
    with pytest.raises(throng.Error, match="it has t = 10 s to 25 s"):
        recording.state(199)


def test_stored_text_that_is_not_utf8_spoils_no_answer(cli, server):
    run = record(cli, shuttle(10), seconds=1)
    sql(cli, "UPDATE runs SET name = CAST(x'48fc747465c3' AS TEXT) WHERE id = ?", run)
    assert server.recording(run).info().name == "H?tte?"


def test_another_engines_run_gives_the_frames_that_it_kept(cli, server):
    run = record(cli, shuttle(10), "--record-rate", 1, seconds=3)
    sql(cli, "UPDATE runs SET engine_version = 9999 WHERE id = ?", run)
    recording = server.recording(run)
    assert not recording.info().replayable
    assert [state.tick for state in recording.frames()] == [0, 20, 40, 60]
    for ask in (lambda: recording.state(7), lambda: recording.inspect(1, 0), recording.verify):
        with pytest.raises(throng.Error, match="engine version"):
            ask()


def test_ticks_whose_commands_were_lost_are_left_out(cli, server, daemon, dial):
    run = record(cli, shuttle(10), "--record-rate", 0.1)
    sql(cli, "INSERT INTO gaps VALUES (?, 'commands', 101, 200)", run)
    recording = server.recording(run)
    assert [state.tick for state in recording.frames(99, 201)] == [99, 100, 200, 201]
    assert recording.verify() == throng.Verdict(None, skipped_ticks=99)
    [gap] = dial(daemon).do(survey_run={"run": run}).gaps
    assert (gap.first_tick, gap.last_tick, gap.commands) == (101, 200, True)


def test_verifying_names_the_first_difference(cli, server):
    run = record(cli, shuttle(10))
    sql(cli, "UPDATE checkpoints SET data = x'00' WHERE run = ? AND tick = 400", run)
    verdict = server.recording(run).verify()
    assert not verdict and "at tick 400: its checkpoint" in verdict.difference


def test_runs_are_listed_by_page_and_by_name(cli, server):
    runs = [record(cli, HALL, "--set", f"name={name}") for name in ("Hall A", "gate", "hall%")]
    assert [run.run for run in server.runs(name="HALL")] == [runs[0], runs[2]]
    assert [run.name for run in server.runs(name="%")] == ["hall%"]
    [page] = server.runs(limit=1, before=runs[2])
    assert (page.run, page.entered, page.arrived) == (runs[1], 20, 20)


@pytest.mark.parametrize("way", ["daemon", "command line"])
def test_deleting_a_run_leaves_nothing_of_it_and_all_of_the_others(cli, server, way):
    kept, doomed = record(cli, HALL), record(cli, chatter(30), seconds=150)
    recording = server.recording(doomed)
    if way == "daemon":
        recording.delete()
    else:
        assert cli.json("runs", "--delete", doomed) == {"deleted": doomed}
    tables = sql(cli, "SELECT t.name FROM sqlite_schema t, pragma_table_info(t.name) c "
                      "WHERE c.name = 'run' AND t.type = 'table'")
    for [table] in tables:
        assert sql(cli, f"SELECT * FROM {table} WHERE run = ?", doomed) == []
    assert server.recording(kept).verify()
    with pytest.raises(throng.Error, match=f"no run {doomed}"):
        recording.state(0)
    assert f"no run {doomed}" in cli("runs", "--delete", doomed, status=2).stderr


def test_export_takes_a_range_of_time(cli):
    run = record(cli, shuttle(10), "--out", "all.csv")
    cli("export", run, "--from", 10.35, "--to", 12, "--out", "part.csv")
    assert read_rows(cli.folder / "part.csv") == [
        row for row in read_rows(cli.folder / "all.csv") if 10.35 <= float(row["t"]) <= 12]
    for args, cause in [(("--from", 26), "it has t = 0 s to 25 s"), (("--to", "x"), "--to"),
                        (("--from", 2, "--to", 1), "no tick")]:
        assert cause in cli("export", run, *args, "--out", "none.csv", status=2).stderr
    assert not (cli.folder / "none.csv").exists()


def test_requests_out_of_range_are_refused_with_their_cause(cli, serve, dial):
    run = record(cli, shuttle(3), seconds=2)
    wire = dial(serve("circle"))
    huge = 2**64 - 1
    for request, fields, cause in [
        ("open_run", {"run": huge}, "no run"),
        ("read_frames", {"first_tick": 41}, "ticks 0 to 40"),
        ("read_frames", {"encoding": "ENCODING_NONE"}, "need plain or packed"),
        ("read_events", {"first_tick": 9, "last_tick": 8}, "ends before it"),
        ("read_events", {"kinds": [64]}, "no event kind 64"),
        ("survey_run", {"first_tick": huge}, "ticks 0 to 40"),
        ("inspect_run", {"tick": huge, "agent": 1}, "ticks 0 to 40"),
        ("offer_download", {"table": 77}, "no table 77"),
    ]:
        assert cause in wire.ask(**{request: {"run": run} | fields}).error.message
    batch = wire.do(read_frames={"run": run, "count": 2**32 - 1, "every_ticks": huge})
    assert [frame.tick for frame in batch.frames] == [0]
    assert wire.do(verify_run={"run": run, "after_tick": huge}).done
    assert not wire.do(read_events={"run": run, "last_tick": 0, "newest_first": True}).events


def test_a_server_without_a_database_says_so(serve):
    with throng.connect(serve("circle", db="none").ws_url) as server:
        with pytest.raises(throng.Error, match="no database"):
            server.recording(1)
