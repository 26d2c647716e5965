"""Sweeps and training on workers, with a real NATS server and whatever may befall them."""

import os
import re
import signal
import socket
import subprocess

import pytest

from cluster import BRISK, Cluster
from halls import HALL, LOOP, sql
from harness import wait_until
from throng.v1.job_pb2 import JOB_STATE_CANCELLED, JOB_STATE_DONE

SWEEP = ("sweep", "hall.yaml", "--seeds", 4, "--set", "populations.crowd.count=3")
STRANGER = {"id": 7, "name": "old\x1b:1", "release": "0.0.9", "engine": 1, "threads": 4}


@pytest.fixture
def cluster(cli):
    cli.write("hall.yaml", HALL)
    with Cluster(cli) as opened:
        yield opened


@pytest.fixture
def nats(cluster):
    return cluster.nats("--jetstream")


def table(cli, *args):
    return cli(*args, "--db", "none", "--out", "-", env=BRISK).stdout


def stop(worker):
    """Returns how many tasks it has done."""
    worker.process.terminate()
    worker.finish()
    return int(re.search(r"tasks done: (\d+)", worker.log)[1])


def test_a_thousand_runs_give_one_table_though_a_worker_dies_and_nats_restarts(cli, cluster, nats):
    sweep = ("sweep", "hall.yaml", "--vary", "populations.crowd.count=1:10:1", "--seeds", 100,
             "--line", "gate=6,0,6,6", "--measure", "flow")
    expected = table(cli, *sweep)
    assert len(expected.splitlines()) == 1001

    doomed, *others = [cluster.worker(nats.url) for _ in range(3)]
    with nats.listen("throng.job.*") as hear:
        job = cluster.command(*sweep, "--nats", nats.url, "--out", "runs.csv")
        hear(100, b"state_hash")
        doomed.kill()
        hear(100, b"state_hash")
        nats.kill()
    for worker in others:
        worker.await_log("is gone")
    had_ended = job.process.poll() is not None
    nats.start()

    job.finish()
    assert (cli.folder / "runs.csv").read_text() == expected
    for worker in others:
        worker.await_log("is back")
    assert sum(map(stop, others)) > 0
    if had_ended:
        pytest.skip("this process was held up until the sweep was over")


def test_training_gives_the_same_model_on_workers(cli, cluster, nats):
    workers = [cluster.worker(nats.url) for _ in range(2)]
    train = ("train", "cttc", "cttc-simple-doorway", "--name", "mine", "--set", "runs=200",
             "--set", "tests=4")
    here = cli.json(*train, "--db", "here.db")
    there = cli.json(*train, "--nats", nats.url, env=BRISK)
    assert (there["hash"], there["curve"]) == (here["hash"], here["curve"])
    assert sum(map(stop, workers)) >= 200


def test_a_sweep_that_waits_for_workers_says_so_and_can_go_on_without_them(cli, cluster, nats):
    job = cluster.command(*SWEEP, "--nats", nats.url)
    hint = f"waiting for a worker; start one with `throng worker --nats {nats.url}`"
    wait_until(lambda: hint in cli("jobs", "--json", status=None).stdout)
    job.process.send_signal(signal.SIGINT)
    job.finish(status=1)
    assert cli(*SWEEP, "--out", "-", env=BRISK).stdout == table(cli, *SWEEP)
    assert sql(cli, "SELECT count(*) FROM jobs") == [(1,)]


def test_a_worker_of_another_version_is_turned_away_with_the_reason(cli, cluster, nats):
    job = cluster.command(*SWEEP, "--nats", nats.url, "--db", "none")
    reason = "worker old?:1 is turned away: it has engine 1 (throng 0.0.9) and this has engine"
    wait_until(lambda: nats.publish("throng.workers", STRANGER) or reason in job.log)

    worker = cluster.worker(nats.url)
    job.finish()
    wait_until(lambda: nats.publish("throng.call", STRANGER) or
               "turned away by the job of old?:1: it has engine 1" in worker.log)


def test_a_worker_whose_process_dies_starts_again(cli, cluster, nats):
    worker = cluster.worker(nats.url)
    [row] = wait_until(lambda: cli.json("workers", "--nats", nats.url))
    assert (row["threads"], row["refusal"]) == (1, None)
    os.kill(int(row["name"].rpartition(":")[2]), signal.SIGKILL)
    worker.await_log("the worker died (Killed), and starts again")
    assert table(cli, *SWEEP, "--nats", nats.url) == table(cli, *SWEEP)


def test_the_tasks_of_a_job_that_was_killed_are_dropped(cli, cluster, nats):
    hasty = {"THRONG_NATS_BEAT": "0.03"}
    cluster.worker(nats.url, env=hasty)
    job = cluster.command(*SWEEP, *LOOP, "--set", "duration=1000000", "--seeds", 100,
                          "--nats", nats.url, env=hasty)
    wait_until(lambda: [it for it in cli.json("workers", "--nats", nats.url) if it["busy"]])
    job.kill()
    assert table(cli, *SWEEP, "--nats", nats.url) == table(cli, *SWEEP)


def test_a_daemon_and_its_jobs_wait_for_nats(cli, cluster, nats, serve, dial):
    nats.kill()
    daemon = serve("hall.yaml", "--nats", nats.url, env=BRISK)
    wire = dial(daemon)
    worker = cluster.command("worker", "--nats", nats.url, "--threads", 2, "--wait")
    worker.await_log(f"waiting for NATS at {nats.url}")
    sweep = {"scenario": {"yaml": HALL, "set": ["populations.crowd.count=3"]}, "seeds": 4}
    job = {"job": wire.do(start_sweep=sweep).id}
    wait_until(lambda: "no NATS server answers" in wire.do(get_job=job).job.note)
    wait_until(lambda: "no NATS server answers" in wire.do(list_workers={}).trouble)
    assert daemon.metrics()["throng_nats_up"] == 0

    nats.start()
    wait_until(lambda: wire.do(get_job=job).job.state == JOB_STATE_DONE)
    assert wire.do(read_job_file=job).data.decode() == table(cli, *SWEEP)

    def threads():
        listed = wire.do(list_workers={})
        assert listed.nats == nats.url
        return [(it.threads, it.busy > 0) for it in listed.workers]

    endless = {"yaml": HALL, "set": [*LOOP[1::2], "duration=1000000"]}
    job = {"job": wire.do(start_sweep={"scenario": endless, "seeds": 1}).id}
    wait_until(lambda: threads() == [(2, True)] and daemon.metrics()["throng_worker_threads"] == 2)
    wire.do(cancel_job=job)
    wait_until(lambda: wire.do(get_job=job).job.state == JOB_STATE_CANCELLED)
    wait_until(lambda: threads() == [(2, False)])
    stop(worker)
    wait_until(lambda: threads() == [])


def test_credentials_and_tls_are_used_and_never_shown(cli, cluster):
    subprocess.run("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj "
                   "/CN=nats -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem"
                   .split(), cwd=cli.folder, check=True, capture_output=True)
    nats = cluster.nats("--jetstream", "--user=lab", "--pass=s3cret", "--tlscert=cert.pem",
                        "--tlskey=key.pem", "--tlscacert=cert.pem", "--tlsverify")
    url = f"tls://127.0.0.1:{nats.port}"
    tls = BRISK | {"NATS_CA": "cert.pem", "NATS_CERT": "cert.pem", "NATS_KEY": "key.pem"}
    assert "certificate" in cli("workers", "--nats", url, status=None).stderr
    assert "needs credentials" in cli("workers", "--nats", url, env=tls, status=2).stderr
    impostor = cluster.nats().url
    assert "does not offer TLS" in cli("workers", "--nats", impostor, env=tls, status=2).stderr

    worker = cluster.worker(url, env=tls | {"NATS_USER": "lab", "NATS_PASSWORD": "s3cret"})
    done = cli(*SWEEP, "--nats", url.replace("//", "//lab:s3cret@"), "--out", "-", env=tls)
    assert done.stdout == table(cli, *SWEEP)
    assert "s3cret" not in done.stderr + worker.log
    assert not any(b"s3cret" in file.read_bytes() for file in cli.folder.glob("throng.db*"))


def test_what_is_wrong_with_nats_is_named(cli, cluster):
    nats = cluster.nats()
    for command in ("worker",), SWEEP:
        assert "has no JetStream" in cli(*command, "--nats", nats.url, status=2).stderr
    secure = nats.url.replace("nats:", "tls:")
    assert "does not offer TLS" in cli("worker", "--nats", secure, status=2).stderr
    for url in (f"http://127.0.0.1:{nats.port}", f"{nats.url}x", f"{nats.url},{nats.url}",
                "nats://lab:s3cret@127.0.0.1:70000"):
        refusal = cli("serve", "--port", 0, "--nats", url, status=2).stderr
        assert "--nats needs a URL like" in refusal and "s3cret" not in refusal
    assert "needs --nats" in cli("worker", status=2).stderr
    nats.kill()
    assert f"no NATS server answers at {nats.url}" in cli("worker", "--nats", nats.url,
                                                          status=1).stderr


def test_a_tls_handshake_that_stalls_is_given_up(cli):
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"tls://127.0.0.1:{server.getsockname()[1]}"
        worker = cli.start("worker", "--nats", url, stderr=subprocess.PIPE)
        server.settimeout(60)
        try:
            with server.accept()[0] as stalled:
                stalled.sendall(b'INFO {"tls_required": true, "max_payload": 1024}\r\n')
                complaint = worker.communicate(timeout=60)[1]
        finally:
            worker.kill()
    assert worker.returncode == 1 and f"NATS at {url}: cannot connect" in complaint
