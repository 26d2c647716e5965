"""The checks of tests/release, which has built the packages into $THRONG_RELEASE/dist, unpacked the
Debian one into $THRONG_RELEASE/root, and installed the other two beside it."""

import json
import os
import re
from pathlib import Path

import pytest
import yaml

import throng
from harness import ROOT
from installed import check_prefix, check_service, output
from manual import examples
from shells import CASES, Shell

RELEASE = Path(os.environ["THRONG_RELEASE"])
PREFIX = RELEASE / "root" / "usr"
PACKAGE, = RELEASE.glob("dist/throng_*.deb")


def test_the_files_work_where_they_are(tmp_path):
    check_prefix(PREFIX, tmp_path)
    output("dpkg-deb", "--extract", PACKAGE, tmp_path / "root")
    check_service(tmp_path / "root")


def test_the_page_is_built_in(daemon):
    script = re.search(r'src="\.(/[^"]+\.js)"', daemon.get("/").read().decode())[1]
    assert daemon.get(script).status == 200


def test_the_wheel_is_what_these_tests_use():
    assert RELEASE in Path(throng.__file__).parents


def test_the_manuals_programs_run_from_the_npm_tarball(serve):
    url = serve("circle").ws_url
    programs = [it.text for it in examples("javascript", "js") if re.match("import ", it.text)]
    printed = [output("node", "--input-type=module", cwd=RELEASE / "node",
                      input=text.replace("ws://127.0.0.1:8420", url)) for text in programs]
    assert re.search(r"\d+ people, and I am at", "".join(printed))


def test_lintian_and_mandoc_find_no_fault():
    output("lintian", "--fail-on", "error,warning", PACKAGE)
    output("mandoc", "-Tlint", "-Wwarning", PREFIX / "share" / "man" / "man1" / "throng.1.gz")


@pytest.mark.parametrize("unit", ["throng.service", "throng-worker.service"])
def test_systemd_finds_the_unit_sound_and_well_shut_in(unit, tmp_path):
    text = (RELEASE / "root" / "lib" / "systemd" / "system" / unit).read_text()
    (tmp_path / unit).write_text(text.replace("ExecStart=", f"ExecStart={PREFIX}/bin/"))
    output("systemd-analyze", "verify", "--man=no", "--recursive-errors=no", tmp_path / unit)
    output("systemd-analyze", "security", "--offline=true", "--threshold=20", tmp_path / unit)


@pytest.mark.parametrize("name, folder", [("bash", "bash-completion/completions"),
                                          ("zsh", "zsh/vendor-completions"),
                                          ("fish", "fish/vendor_completions.d")])
def test_the_tab_key_works(cli, name, folder):
    with Shell(name, cli, PREFIX / "share" / folder) as shell:
        assert {typed: shell.complete(typed) for typed in CASES} == CASES


def test_the_compose_file_is_valid_and_throng_takes_its_settings(cli):
    """This needs no container engine, and starts no container."""
    secrets = {"THRONG_TOKEN": "sesame", "NATS_PASSWORD": "sesame"}
    whole = output("docker-compose", "--file", "deploy/docker/compose.yaml", "config", cwd=ROOT,
                   env=os.environ | secrets)
    recipe = (ROOT / "deploy" / "docker" / "Dockerfile").read_text()
    usual = json.loads(re.search(r"^CMD (.*)", recipe, re.M)[1])
    for name in "daemon", "worker":
        service = yaml.safe_load(whole)["services"][name]
        env = service["environment"]
        shown = cli(*service.get("command", usual), "--show-settings", env=env).stdout
        assert all(f"# {key}\n" in shown for key in env if key.startswith("THRONG_"))
