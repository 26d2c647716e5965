"""Training `marl` from the command line."""

TRAIN = ("train", "marl", "marl-2d2g", "--name", "quick", "--set", "decisions=60000",
         "--set", "largest=2", "--set", "tests=2", "--set", "rows=4096")


def test_a_stopped_training_ends_in_the_same_model_which_runs_and_replays(cli):
    if cli.interrupt_job(*TRAIN, "--threads", 2) != 0:
        cli(*TRAIN)
    cli(*TRAIN, "--db", "unbroken.db", "--threads", 1, env={"THRONG_SIMD": "scalar"})
    cli("models", "export", "marl:quick", "--out", "resumed.model")
    cli("models", "export", "marl:quick", "--out", "unbroken.model", "--db", "unbroken.db")
    assert (cli.folder / "resumed.model").read_bytes() == (
        cli.folder / "unbroken.model").read_bytes()

    run = cli.json("run", "marl-2d2g", "--set", "populations.eastward.model=marl:quick")
    assert sorted(run["models"]) == ["marl:general@0", "marl:quick@1"]
    assert run["exited"] >= 4
    cli("replay", run["run"], "--verify")
