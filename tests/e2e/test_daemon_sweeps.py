"""Sweeps over the protocol, held against the command line."""

from halls import HALL
from harness import wait_until
from throng.v1.job_pb2 import JOB_STATE_DONE

VARY = "populations.crowd.count=2,4"
SWEEP = {"scenario": {"yaml": HALL}, "vary": [VARY], "seeds": 2,
         "measure": {"lines": ["gate=6,0,6,6"], "measures": ["n-t"]}}


def test_a_sweep_is_checked_run_read_drawn_and_recorded(cli, daemon, dial):
    wire = dial(daemon)
    plan = wire.do(start_sweep=SWEEP | {"check_only": True})
    assert (plan.settings, plan.runs) == (2, 4)
    assert not wire.do(list_jobs={}).jobs

    job = wire.do(start_sweep=SWEEP).id
    wait_until(lambda: wire.do(get_job={"job": job}).job.state == JOB_STATE_DONE)
    results = wire.do(get_sweep={"job": job, "first_row": 3, "max_rows": 1})
    assert results.figures == plan.figures
    assert results.summarised == ["evacuation_s", "n-t.gate.crossings"]
    assert [it.estimates[1].mean for it in results.settings] == [2, 4]
    [row] = results.rows
    assert (row.row, row.setting, row.seed, row.status) == (3, 2, 1, "finished")

    cli.write("hall.yaml", HALL)
    table = cli("sweep", "hall.yaml", "--vary", VARY, "--seeds", 2, "--line", "gate=6,0,6,6",
                "--measure", "n-t", "--db", "none", "--out", "-").stdout
    assert wire.do(render_sweep={"job": job, "format": "csv"}).data.decode() == table
    assert wire.do(read_job_file={"job": job}).data.decode() == table
    assert wire.do(render_sweep={"job": job, "format": "png", "dpi": 72}).data[1:4] == b"PNG"

    run = wire.do(record_sweep_row={"job": job, "row": 3}).run
    assert cli.json("replay", run, "--verify")["state_hash"] == row.state_hash
    assert wire.do(list_runs={}).runs[-1].name.endswith(f" (job {job}, row 3)")

    for request, hint in [
        ({"start_sweep": {}}, "no scenario"),
        ({"start_sweep": SWEEP | {"vary": ["populations.crowd.count=2,-1"]}}, "setting 2 of 2"),
        ({"start_sweep": SWEEP | {"vary": ["walkable={file: hall.yaml}"]}}, "file"),
        ({"get_sweep": {"job": 9}}, "no job 9"),
        ({"get_sweep": {"job": job, "figures": ["tiks"]}}, "ticks"),
        ({"render_sweep": {"job": job, "format": "gif"}}, "png, svg"),
        ({"record_sweep_row": {"job": job, "row": 0}}, "no row 0"),
        ({"record_sweep_row": {"job": job, "row": 5}}, "no row 5"),
    ]:
        assert hint in wire.ask(**request).error.message
    assert len(wire.do(list_jobs={}).jobs) == 1
