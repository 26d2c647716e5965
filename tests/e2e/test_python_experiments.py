"""Sweeps, jobs, models, studies and markers, through the Python client."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import throng
import throng.aio
from halls import rows_in
from harness import PATIENCE_S, wait_until
from studies import CELL, changed
from worlds import HALL, ROOM, shuttle

COUNT, SPEED = "populations.crowd.count", "populations.crowd.speed"


def test_a_sweeps_columns_are_those_of_its_files(server):
    vary = {COUNT: np.array([1, 3]), SPEED: {"even": 1.5, "mixed": {"mean": 1.3, "sd": 0.2}}}
    options = {"seeds": 2, "first_seed": 7, "measures": "flow", "line": [(5, 0), (5, 6)]}
    plan = server.sweeps.check(HALL, vary, **options)
    assert (plan.settings, plan.runs) == (4, 8) and server.jobs.all() == []
    sweep, seen = server.sweeps.start(HALL, vary, **options), []
    assert sweep.wait(progress=seen.append) == seen[-1] == server.jobs.all()[0]

    table, summary = server.sweeps.get(sweep.id).table(), sweep.summary(plan.figures)
    assert table[COUNT].tolist() == [1] * 4 + [3] * 4 and table["seed"].tolist() == [7, 8] * 4
    for columns, text in ((table, sweep.csv()), (summary, sweep.csv("summary"))):
        rows = rows_in(text)
        assert list(columns) == list(rows[0])
        for name, column in columns.items():
            cells = [row[name] for row in rows]
            if column.dtype.kind == "f":
                cells = pytest.approx([float(it or "nan") for it in cells], 1e-5, nan_ok=True)
                assert column.tolist() == cells, name
            else:
                assert column.astype(str).tolist() == cells, name
    assert sweep.read().decode() == sweep.csv() and sweep.plot(dpi=40)[1:4] == b"PNG"
    assert sweep.record(8).info().entered == 3
    report = sweep.report()
    assert report.spec and next(iter(report.files.values())).size == len(sweep.csv())
    assert all(len(sweep.read(name, input=True)) == it.size for name, it in report.inputs.items())


def test_a_wrong_sweep_is_named_and_starts_nothing(server):
    for vary, options, fault, cause in [
            ({COUNT: [1, -1]}, {}, throng.Error, "count"), ({COUNT: []}, {}, throng.Error, "empty"),
            ({SPEED: "1:2"}, {}, throng.Error, "step"), ({COUNT: 5}, {}, ValueError, "a list"),
            ({}, {"seeds": 0}, ValueError, "1 or more"), ({}, {"seed": 1}, TypeError, "'seed'")]:
        with pytest.raises(fault, match=cause):
            server.sweeps.start(HALL, vary, **options)
    assert server.jobs.all() == []
    assert server.sweeps.check(HALL, {SPEED: "1:2"}, sample=5).runs == 50


def test_a_job_is_waited_for_cancelled_resumed_and_deleted(daemon, server):
    job = server.jobs.get(server.sweeps.start(shuttle(20), overrides={"duration": 80_000}).id)
    with pytest.raises(TimeoutError, match="job 1 is"):
        job.wait(timeout_s=0.02)

    async def cancel_while_waiting():
        async with await throng.aio.connect(daemon.ws_url) as connection:
            same = await connection.jobs.get(job.id)
            await asyncio.gather(same.wait(timeout_s=PATIENCE_S), same.cancel())

    with pytest.raises(throng.JobStopped, match="is cancelled") as stopped:
        asyncio.run(cancel_while_waiting())
    assert stopped.value.state == "cancelled" and job.resume().state in ("queued", "running")
    job.cancel()
    wait_until(lambda: job.info().ended)
    job.delete()
    with pytest.raises(throng.Error, match="no job"):
        server.jobs.get(job.id)
    assert server.jobs.workers() == throng.Workers(None, None, ())


def test_a_request_for_a_job_whose_answer_is_lost_starts_one(server, relay):
    with throng.connect(relay.ws_url) as dropped, ThreadPoolExecutor() as pool:
        assert "rimea-01" in dropped.jobs.suites()[""]
        relay.losing = "answers"
        pool.submit(lambda: wait_until(lambda: relay.lost_bytes) and relay.cut())
        job = dropped.jobs.validate("rimea-01")
        job.wait()
        assert job.report().summary["findings"] and b"<html" in job.read()
    assert relay.connections == 2 and [it.id for it in server.jobs.all()] == [job.id]


def test_a_model_is_trained_used_exported_and_imported(cli, serve):
    binary = cli.binary.parent / "tests" / "throng_toy"
    if not binary.is_file():
        pytest.skip("the binary is not in its build folder")
    cli.binary = binary
    with throng.connect(serve().ws_url) as server:
        models = server.models
        assert models.kinds()["orca"].settings["rounds"].default == "3"
        training = models.train("orca", HALL, name="mine", settings={"rounds": 2, "note": "a: b"},
                                overrides={COUNT: 2}, seed=5)
        training.wait()
        model = training.model()
        assert model in models.all() and model.verdict.startswith("a: b")
        assert len(training.report().curve["loss"].y) == 2 and models.card("orca:mine")["seed"] == 5

        world = server.create_world(HALL, "lockstep", 1, {"populations.crowd.model": "orca:mine"})
        world.step(20)
        world.end()
        assert server.recording(world.run).info().models == (model.model,) == ("orca:mine@1",)
        assert models.train("pace", recordings=world.run, name="run").wait().kind == "train"
        sweep = server.sweeps.start(HALL, {"populations.crowd.model": ["walker", "orca:mine"]})
        assert sweep.summary("evacuation_s")["models"].tolist() == ["", model.model]

        file = models.export("orca:mine")
        assert models.add(file, "copy").hash == model.hash and len(file) == model.size
        models.delete("orca:copy@1")
        for damaged in (b"", file[:-1], file[:-99] + file[-98:] + b"0"):
            with pytest.raises(throng.Error):
                models.add(damaged, "copy")
        with pytest.raises(throng.Error, match="orca:copy"):
            models.get("orca:copy")


def take_part(seat, until):
    while not until(turn := seat.wait(timeout_s=PATIENCE_S)):
        if turn.step == "reading":
            seat.proceed()
        elif turn.step == "to_mark":
            seat.avatar().move_to(*turn.mark.at)
        elif turn.step == "running":
            seat.world().frames().close()  # a trial waits for its participants to watch it
            seat.mark("off", 12.5)
            seat.avatar().move(2, 0)
        elif turn.step == "rating":
            seat.rate(turn.rating.least)
    return turn


def test_a_script_takes_part_in_a_study_leaves_and_goes_on(daemon, server):
    server.library.save("cell", CELL)
    text = changed("cell.yaml", "cell")
    assert server.studies.check(text).trials == 2 and server.studies.all() == []
    assert "exit_choice" in [it.name for it in server.studies.bundled()]
    study = server.studies.start(text)
    invitation = server.tokens.create(study=study.id)
    assert invitation.info.study == study.id
    with throng.connect(daemon.ws_url, invitation.token) as guest:
        seat = guest.studies.join(study.id, "P1")
        take_part(seat, lambda turn: turn.order == 2 and turn.step == "reading")
        assert seat.leave().step == "out" and not study.participants()[0].present
        study.skip("P1", 2)
        study.redo("P1", 1)
        seat = guest.studies.join(study.id, "P1")
        assert take_part(seat, lambda turn: turn.step == "finished").text == "Goodbye."

    done, skipped = server.studies.get(study.id).results()
    assert (done.attempt, done.outcome, done.rating) == (2, "east", 0)
    assert (skipped.status, skipped.time_s, skipped.run) == ("skipped", None, None)
    assert len(study.results(attempts=True)) == len(rows_in(study.csv("attempts"))) == 3
    own = [it for it in study.markers() if it.label == "off"]
    assert [(it.code, it.client_time_s) for it in own] == [("P1", 12.5)] * 2
    assert own[1] in server.recording(done.run).markers()
    assert len(rows_in(study.csv("markers"))) == len(study.markers())


def test_poses_come_back_live_and_from_the_recording(daemon, server):
    world = server.create_world(ROOM)
    hand = throng.Pose((1.25, 0.5, 1.1), (0.1, -0.7, 0.1, 0.7), grip=0.4, pointing=True)
    with throng.connect(daemon.ws_url) as other, world.poses() as poses:
        me = other.world(world.id).join(at=(1, 1))
        live = wait_until(lambda: me.pose(throng.Pose((1, 1, 1.7)), right=hand) or poses.get(0.05))
    tick = world.end().tick
    for figure in (live[me.id], server.recording(world.run).poses(tick)[me.id]):
        assert figure.left is None and figure.right.pointing and not figure.head.pointing
        assert figure.right.position == (0.25, -0.5, 1.1) and figure.right.grip == 0.4
        assert abs(np.dot(figure.right.rotation, hand.rotation)) == pytest.approx(1, abs=1e-3)


def test_a_file_of_tracks_is_examined_without_being_stored(cli, server):
    path = cli.write("walk.txt", "1 0 0 0 170\n1 1 30 0 170\n1 2 60 0 170\n")
    assert "fps" in server.datasets.examine(path).needs
    told = server.datasets.examine(path, unit="cm", fps=4)
    assert (told.needs, told.rows, told.duration_s) == ((), 3, 0.5) and server.datasets.all() == []
