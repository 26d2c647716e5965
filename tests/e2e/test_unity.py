"""clients/unity under Mono. The checks themselves are in tests/clients/unity."""

import base64
import json
import os
import re
import subprocess
import sys

import pytest

from harness import ENDINGS, PATIENCE_S, ROOT, once_ready
from worlds import ROOM, box, hall

PACKAGE = ROOT / "clients" / "unity"
COLUMNS = "x y facing vx vy activity population surface radius task gesture partner".split()

STAIRS = f"""\
levels:
  - {{name: ground, walkable: "{box(0, 0, 16, 8)}"}}
  - {{name: first, elevation: 2.8, walkable: "{box(0, 0, 16, 8)}"}}
stairs:
  - {{name: main, from: ground, to: first, start: [5, 4], end: [11, 4], width: 1.6}}
populations:
  - {{name: upstairs, level: first, at: [[14, 1], [14, 7]]}}
avatars: {{in: "{box(3.9, 3.9, 4.1, 4.1)}"}}
"""

STUDY = """\
name: brief
scenario: room
instructions: Stand still.
start: {at: [2, 5], facing: 0, hold: 0.1}
end: {after: 0.5}
rating: {question: Was it easy}
conditions: [{name: only}]
"""


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True,
                          timeout=5 * PATIENCE_S, env=os.environ | {"LC_ALL": "C.UTF-8"}, **options)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout + done.stderr
    return done.stdout


def compile_with_core(target, *sources):
    run("mcs", "-warnaserror", "-debug", "-checked", f"-out:{target}",
        *PACKAGE.glob("Runtime/**/*.cs"), *sources)
    return target


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    return compile_with_core(tmp_path_factory.mktemp("unity") / "Checks.exe",
                             *PACKAGE.glob("Samples~/**/*.cs"),
                             *ROOT.glob("tests/clients/unity/*.cs"))


@pytest.fixture
def check(program):
    def call(*words, url="", **options):
        *lines, last = run("mono", "--debug", program, url, *words, **options).splitlines()
        assert last == "passed"
        return lines

    return call


def test_blocks_axes_and_interpolation(check):
    vectors = json.loads((ROOT / "tests" / "vectors" / "blocks.json").read_text())
    sound = [[block["hex"] for block in stream["blocks"]] for stream in vectors["streams"]]
    lines = iter(check("DecodeBlocks", input="".join(
        " ".join(base64.b64encode(bytes.fromhex(it)).decode() for it in blocks) + "\n"
        for blocks in sound + [stream["blocks"] for stream in vectors["malformed"]])))
    for rows in (block["rows"] for stream in vectors["streams"] for block in stream["blocks"]):
        columns = [rows.get(name, [0] * len(rows["id"])) for name in ["id", *COLUMNS]]
        assert next(lines) == ";".join(" ".join(map(str, row)) for row in zip(*columns))
    for stream in vectors["malformed"]:
        refused = [next(lines) == "malformed" for _ in stream["blocks"]]
        assert refused[-1] and not any(refused[:-1]), stream["name"]
    check("UnevenFramesGiveEvenMotion")
    check("AxesKeepForwardAndUp")


def test_it_watches_joins_and_talks(check, serve, cli):
    url = serve("circle").url
    check("TheCrowdIsWhereTheServerHasIt", hall(500_000, 5_600_000), url=url)
    check("TwoPeopleMoveTalkAndSeeEachOthersPoses", ROOM, url=url)
    check("SignalsAreThoseOfTheState", url=url)
    check("RequestsActOnceOverALostConnection", ROOM, url=url)
    check("InputsKeepThePaceOfASlowedWorld", ROOM, url=url)
    check("TheSampleSpawnsPrefabsClimbsStairsAndFollowsARewind", STAIRS, url=url)

    cli("ctl", "save_scenario", "name=room", f"yaml={ROOM}", "then", "start_study",
        f"yaml={STUDY}", "--url", url)
    check("TheSampleTakesPartInAStudy", 1, url=url)
    row, = cli.json("ctl", "get_study_results", "study=1", "--url", url)["rows"]
    assert (row["status"], row["rating"]) == ("done", 3)

    link = serve("circle", "--lan", "--host", "127.0.0.1", db="none").output.strip()
    shown = run("openssl", "x509", "-noout", "-fingerprint", "-sha256", "-in",
                cli.folder / ".local/state/throng/tls/server.pem")
    check("OnlyTheRightCertificateAndTokenGetIn", shown.strip().split("=")[1], url=link)


@ENDINGS
def test_it_goes_on_with_a_resumed_daemon(program, serve, cli, restart, how):
    daemon = serve(cli.write("room.yaml", ROOM))
    with once_ready("mono", "--debug", program, daemon.url,
                    "AnAvatarAndAWatchGoOnWithAResumedDaemon", ROOM):
        restart(daemon, how, port=daemon.port)


def test_the_example_of_the_manual_runs(daemon, tmp_path):
    code, = re.findall(r"```csharp\n(.*?)```", (ROOT / "docs" / "unity.md").read_text(), re.DOTALL)
    (tmp_path / "Example.cs").write_text(code.replace("ws://127.0.0.1:8420", daemon.ws_url))
    printed = run("mono", compile_with_core(tmp_path / "Example.exe", tmp_path / "Example.cs"))
    assert "says: Hello" in printed and " people" in printed


def test_the_kept_messages_agree_with_the_protocol(tmp_path):
    """The protocol only grows, so they may lack what is new, and must have nothing else."""
    def statements(path):
        types = re.findall(r"^    public (?:sealed )?(\w+ \w+)(.*?)^    }", path.read_text(),
                           re.DOTALL | re.MULTILINE)
        return {(name, line) for name, body in types for line in body.splitlines()
                if "///" not in line}

    run(sys.executable, PACKAGE / "Tools~" / "generate.py", tmp_path / "Messages.cs")
    kept = statements(PACKAGE / "Runtime" / "Protocol" / "Messages.cs")
    assert len(kept) > 1000 and kept - statements(tmp_path / "Messages.cs") == set()


def test_the_package_has_what_unity_needs():
    manifest = json.loads((PACKAGE / "package.json").read_text())
    assert all((PACKAGE / sample["path"]).is_dir() for sample in manifest["samples"])
    seen = [path for path in PACKAGE.rglob("*") if "~" not in str(path.relative_to(PACKAGE))]
    assert ({path.with_suffix("") for path in seen if path.suffix == ".meta"}
            == {path for path in seen if path.suffix != ".meta"})
