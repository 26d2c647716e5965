"""The trained models that are built into the program."""

import pytest

from halls import sql
from harness import ROOT

FILES = sorted((ROOT / "server" / "scenario" / "bundled_models").glob("*/*.model"))
SIGNALS = [file for file in FILES if file.parent.name == "cttc"]


def test_each_is_listed_and_passes_the_checks_of_an_import(cli):
    listed = cli.json("models", "--db", "none")
    assert {row["model"] for row in listed} == {f"{it.parent.name}:{it.stem}@0" for it in FILES}
    for file in FILES:
        stored = cli.json("models", "import", file, "--name", file.stem)
        assert stored["model"] == f"{file.parent.name}:{file.stem}@1" and not stored["poor"]


@pytest.mark.parametrize("file", SIGNALS[:1], ids=lambda file: file.stem)
def test_a_run_keeps_its_own_copy_and_a_stored_version_takes_the_name(cli, file):
    model = f"cttc:{file.stem}"
    run = ("run", "cttc-simple-doorway", "--set", "duration=2", "--set")
    first = cli.json(*run, f"populations.*.model={model}")
    assert first["models"] == [f"{model}@0"]
    cli("replay", 1, "--verify")
    assert "cannot be deleted" in cli("models", "delete", f"{model}@0", status=2).stderr

    cli("models", "export", model, "--out", "copy.model")
    assert (cli.folder / "copy.model").read_bytes() == file.read_bytes()
    cli("models", "import", "copy.model", "--name", file.stem)
    assert cli.json(*run, f"populations.*.model={model}")["models"] == [f"{model}@1"]
    assert cli.json(*run, f"populations.*.model={model}@0")["state_hash"] == first["state_hash"]

    def copies():
        return sql(cli, "SELECT count(*) FROM asset_data")[0][0]

    for number in (1, 3):
        assert copies() == 1
        cli("runs", "--delete", number)
    assert copies() == 0
