"""Participants go through a study on a real daemon, and their experimenter directs it."""

import signal

import pytest

from halls import rows_in
from harness import wait_until
from studies import CELL, STUDY, Subject, changed, write_study
from throng.v1.request_pb2 import ERROR_CODE_FORBIDDEN, ERROR_CODE_INVALID, ERROR_CODE_WRONG_PHASE
from throng.v1.study_pb2 import STEP_TO_MARK

DB = ("--db", "throng.db")


@pytest.fixture
def lab(cli, serve):
    def start(text=STUDY, *args):
        cli("study", "start", write_study(cli, text), *DB)
        return serve("cell.yaml", *args)
    return start


def results(wire, *columns, attempts=False):
    rows = wire.do(get_study_results={"study": 1, "attempts": attempts}).rows
    return [tuple(getattr(row, column) for column in columns) for row in rows]


def direct(wire, code, direction, **more):
    return wire.ask(direct_study={"study": 1, "code": code, "direction": f"DIRECTION_{direction}"}
                    | more)


def test_each_participant_and_trial_has_a_row_that_its_run_bears_out(cli, lab, dial):
    daemon = lab()
    ann, bob = (Subject(dial(daemon), code) for code in ("ann", "bob"))
    assert ann.reaches("READING").text == "Hello.\n\nPick a side."
    assert ann.answer(rating=1).error.code == ERROR_CODE_WRONG_PHASE
    ann.do_trial("east", 5)
    bob.do_trial("west", 0)
    assert ann.reaches("READING").text == "Pick a side."
    ann.go_to_mark()
    ann.walk("west")
    ann.reaches("RATING")
    assert ann.answer(rating=6).error.code == ERROR_CODE_INVALID
    ann.rate(2)
    assert ann.reaches("FINISHED").text == "Goodbye."
    over_the_wire = ann.wire.do(get_study_results={"study": 1, "csv": True}).csv
    assert daemon.stop() == 0

    text = cli("study", "results", 1, *DB).stdout
    assert text == over_the_wire
    rows = rows_in(text)
    assert [[row[key] for key in ("participant", "order", "condition", "outcome", "rating")]
            for row in rows] == [["ann", "1", "empty", "east", "5"],
                                 ["ann", "2", "one", "west", "2"],
                                 ["bob", "1", "one", "west", "0"]]
    row = rows[1]
    cli("replay", row["run"], "--verify", *DB)
    markers = rows_in(cli("export", row["run"], "--out", "run.csv", "--markers", "-", *DB).stdout)
    tracks = rows_in((cli.folder / "run.csv").read_text())
    own = [it for it in tracks if it["id"] == row["avatar"]]
    assert len({it["id"] for it in tracks}) == 2
    assert float(own[0]["t"]) == 0.02 and float(own[-1]["t"]) == float(row["time_s"])
    assert float(own[-1]["x"]) <= 1.6 <= float(own[-2]["x"])
    assert float(row["path_m"]) == pytest.approx(float(own[0]["x"]) - float(own[-1]["x"]), abs=0.05)
    assert [(it["label"], float(it["time_s"])) for it in markers] == [
        ("trial 2 start", 0), ("trial 2 end", float(row["time_s"]))]


def test_a_trial_is_redone_with_its_seed_and_another_is_skipped(lab, dial):
    daemon = lab()
    ann, desk = Subject(dial(daemon), "ann"), dial(daemon)
    assert "no result" in direct(desk, "ann", "REDO").error.message
    ann.do_trial("east")
    assert direct(desk, "ann", "SKIP").study.participants[0].order == 0
    ann.reaches("FINISHED")
    direct(desk, "ann", "REDO", order=1)
    ann.do_trial("west")
    ann.reaches("FINISHED")
    assert results(desk, "order", "status", "outcome") == [(1, "done", "west"), (2, "skipped", "")]
    first, second, _ = results(desk, "status", "outcome", "seed", attempts=True)
    assert first == ("redone", "east", second[2])


def test_a_killed_daemon_resumes_with_the_trial_that_was_cut_short(cli, lab, serve, dial):
    daemon = lab()
    ann = Subject(dial(daemon), "ann")
    ann.do_trial()
    ann.go_to_mark()
    ann.reaches("RUNNING")
    wait_until(lambda: len(cli.json("study", "results", 1, *DB)) == 2)
    daemon.stop(signal.SIGKILL)

    wire = dial(serve("cell.yaml"))
    cli.write("cell.yaml", CELL.replace("tick_rate: 50", "tick_rate: 40"))
    assert "have changed" in wire.ask(get_study={"study": 1}).error.message
    cli.write("cell.yaml", CELL)
    ann = Subject(wire, "ann")
    assert ann.reaches("READING").order == 2
    ann.do_trial()
    assert results(wire, "order", "status", attempts=True) == [
        (1, "done"), (2, "interrupted"), (2, "done")]


def test_a_group_starts_together_and_tries_again_when_one_leaves(lab, dial):
    daemon = lab(changed("name: sides", "group: 2\nset: {avatars.in: west}", "[2, 2]",
                         "[[2, 1], [2, 3]]"))
    ann, bob = (Subject(dial(daemon), code) for code in ("ann", "bob"))

    def gather():
        bob.reaches("READING")
        wait_until(lambda: ann.wire.do(list_worlds={}) and ann.turn.world == bob.turn.world)
        ann.go_to_mark()
        while not ann.turn.mark.reached:
            ann.wire.receive()
        assert ann.turn.step == STEP_TO_MARK
        bob.go_to_mark()
        assert ann.reaches("RUNNING").world == bob.reaches("RUNNING").world

    gather()
    bob.answer(leave=True)
    assert ann.reaches("READING").order == 1
    bob = Subject(dial(daemon), "bob")
    gather()
    ann.walk("east")
    bob.walk("west")
    ann.rate(1)
    bob.rate(2)
    rows = results(ann.wire, "participant", "group", "attempt", "outcome", "rating", "run")
    assert [row[:5] for row in rows] == [("ann", 1, 2, "east", 1), ("bob", 1, 2, "west", 2)]
    assert rows[0][5] == rows[1][5]


def test_a_trial_that_the_experimenter_begins_ends_at_its_time_limit(lab, dial):
    daemon = lab(changed("{reach: [west, east]}", "{reach: east, after: 0.1}"))
    ann, desk = Subject(dial(daemon), "ann"), dial(daemon)
    ann.reaches("READING")
    direct(desk, "ann", "BEGIN")
    ann.reaches("RATING")
    assert results(desk, "outcome", "time_s", "path_m") == [("time_limit", 0.1, 0)]


def test_a_cue_or_a_distance_ends_a_trial_and_walkers_stay_where_it_did(lab, dial):
    daemon = lab(changed(
        "{reach: [west, east]}", "{walked: 0.5, cue: bell}", "facing: 90", "walk_back: true",
        "populations.others.count: 0", "timeline: [{name: bell, at: 3600, do: {alarm: on}}]",
        "populations.others.count: 1", "timeline: [{name: bell, at: 0.1, do: {alarm: on}}]"))
    ann = Subject(dial(daemon), "ann")
    ann.do_trial("east")
    agents = ann.wire.do(get_state={"world": ann.reaches("READING").world}).agents
    assert list(agents.x_m) == [pytest.approx(2.5, abs=0.1)]
    ann.go_to_mark()
    ann.rate(1)
    assert results(ann.wire, "outcome") == [("walked",), ("bell",)]


def test_a_connection_that_stays_lost_gives_up_the_trial_and_the_place(lab, dial):
    daemon = lab(changed("name: sides", "patience: 0.2"))
    ann, desk = Subject(dial(daemon), "ann"), dial(daemon)
    ann.go_to_mark()
    ann.reaches("RUNNING")
    ann.wire.drop()
    wait_until(lambda: results(desk, "status") == [("interrupted",)])
    Subject(dial(daemon), "ann").do_trial()
    assert results(desk, "order", "attempt", "status") == [(1, 2, "done")]


def test_a_studys_invitation_leads_nowhere_else_and_its_markers_follow_the_participant(lab, dial):
    daemon = lab(STUDY, "--token", "sesame")
    desk = dial(daemon, {"token": "sesame"})

    def invited(role):
        made = desk.do(create_token={"role": role, "only_study": 1})
        return dial(daemon, {"token": made.token})

    ann, tracker = Subject(invited("ROLE_PARTICIPANT"), "ann"), invited("ROLE_VIEWER")
    foyer = ann.reaches("READING").world
    for body in ({"join": {"world": 1}}, {"join": {"world": foyer}}, {"join_study": {"study": 2}},
                 {"get_study": {"study": 1}}, {"set_marker": {"world": 1, "label": "x"}}):
        assert ann.wire.ask(**body).error.code == ERROR_CODE_FORBIDDEN, body
    twin = invited("ROLE_PARTICIPANT").ask(join_study={"study": 1, "code": "ann"})
    assert "in the study already" in twin.error.message

    assistant = invited("ROLE_INSTRUCTOR")
    for name in ("get_study", "get_study_results", "list_markers"):
        assistant.do(**{name: {"study": 1}})
        assert assistant.ask(**{name: {"study": 2}}).error.code == ERROR_CODE_FORBIDDEN

    assert tracker.do(set_marker={"study": 1, "label": "=calibrated"}).run == 0
    ann.go_to_mark()
    ann.reaches("RUNNING")
    blink = tracker.do(set_marker={"study": 1, "label": "blink", "client_time_s": 7.5})
    assert [(blink.run,)] == results(desk, "run")
    assert (blink.code, blink.source, blink.client_time_s) == ("ann", "viewer", 7.5)
    assert blink in desk.do(list_markers={"run": blink.run}).markers
    listed = rows_in(desk.do(list_markers={"study": 1, "csv": True}).csv)
    assert listed[0]["label"] == "'=calibrated"
    for label in ("", "two\nlines", "x" * 129):
        assert desk.ask(set_marker={"world": 1, "label": label}).error.code == ERROR_CODE_INVALID


def test_erasure_takes_the_results_and_keeps_the_others_orders(lab, dial):
    daemon = lab()
    ann, desk = Subject(dial(daemon), "ann"), dial(daemon)
    ann.do_trial()
    desk.do(erase_participant={"code": "ann"})
    assert "erased" in ann.reaches("OUT").text
    row, = rows_in(desk.do(get_study_results={"study": 1, "csv": True}).csv)
    assert [row[key] for key in ("status", "outcome", "time_s", "rating")] == ["erased", "", "", ""]
    assert not desk.do(list_markers={"study": 1}).markers
    Subject(dial(daemon), "bob")
    assert desk.do(get_study={"study": 1}).participants[1].trials[0].condition == "one"


def test_a_second_daemon_leaves_a_study_alone_while_the_first_has_it(lab, serve, dial):
    first = lab()
    Subject(dial(first), "ann").do_trial()
    second = serve("cell.yaml")
    desk = dial(second)
    assert "another daemon" in desk.ask(join_study={"study": 1, "code": "bob"}).error.message
    first.stop()
    Subject(dial(second), "bob").do_trial()
    assert results(desk, "participant", "number") == [("ann", 1), ("bob", 2)]


def test_a_daemon_without_a_database_says_why_it_has_no_studies_or_markers(serve, dial):
    wire = dial(serve("circle", db="none"))
    assert "database" in wire.ask(start_study={"bundled": "exit_choice"}).error.message
    assert "not recorded" in wire.ask(set_marker={"world": 1, "label": "x"}).error.message
    assert not wire.do(list_studies={}).studies
