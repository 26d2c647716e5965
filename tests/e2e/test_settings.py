"""Where `serve` and `worker` take their settings from."""

import random
import re

import pytest

SERVICES = ["serve", "worker"]
SAMPLES = {"URL": "https://a.example", "KEY=VALUE": "duration=5", "FILE": "/a", "FILE|none": "/a",
           "plain|json": "plain", "debug|info|warning|error": "info"}
NEED_MORE = {"key": "needs --cert", "at": "needs --fork", "fork": "there is no database"}


def shown(cli, *args, **options):
    """The value and the source of each setting that is set."""
    text = cli(*args, "--show-settings", **options).stdout
    return {name: (value, source)
            for name, value, source in re.findall(r"^(?:# )?([\w-]+): (\S.*?) +# (.*)", text, re.M)}


def variable(name):
    return "THRONG_" + name.upper().replace("-", "_")


@pytest.mark.parametrize("command", SERVICES)
def test_every_option_is_a_flag_a_variable_and_a_key(cli, command):
    usage = cli("help", command).stdout
    options = dict(re.findall(r"^  --([\w-]+) ?([A-Z]\S*|[a-z]+\|\S+)?", usage, re.M))
    assert {"threads", "nats", "log-level"} <= options.keys()
    for name in options.keys() - {"help", "show-settings", "config"}:
        kind = options[name]
        value = "hub" if name == "nats" else SAMPLES.get(kind, "7" if kind else "true")
        cli.write("a.yaml", f"\n{name}: {value}\n").chmod(0o600)
        for source, args, env in [
                ("the command line", [f"--{name}={value}" if kind else f"--{name}"], {}),
                (variable(name), [], {variable(name): value}),
                ("a.yaml:2", ["--config", "a.yaml"], {})]:
            done = cli(command, *args, "--show-settings", env=env, status=None)
            if name in NEED_MORE:
                assert NEED_MORE[name] in done.stderr
            else:
                assert re.search(rf"^(# )?{name}: \S.* # {source}$", done.stdout, re.M), done.stderr


def test_a_flag_beats_a_variable_which_beats_the_file(cli):
    dice = random.Random(1)
    for _ in range(12):
        flags, env, lines, expected = [], {"THRONG_CONFIG": "a.yaml"}, [], {}
        for name in ["port", "away", "threads", "record-rate"]:
            if dice.random() < 0.5:
                lines.append(f"{name}: 1\n")
                expected[name] = ("1", f"a.yaml:{len(lines)}")
            env[variable(name)] = dice.choice(["", "2"])
            if env[variable(name)]:
                expected[name] = ("2", variable(name))
            if dice.random() < 0.5:
                flags += [f"--{name}", 3]
                expected[name] = ("3", "the command line")
        cli.write("a.yaml", "".join(lines))
        found = shown(cli, "serve", *flags, env=env)
        assert found == expected | {"config": ("a.yaml", "THRONG_CONFIG")}


def test_switches_are_turned_off_and_lists_are_replaced_whole(cli):
    cli.write("a.yaml", "lan: yes\nallow-origin: [http://a, http://b]\nscenarios: [circle]\n")
    found = shown(cli, "serve", "--config=a.yaml", "--no-lan", "bottleneck",
                  env={"THRONG_ALLOW_ORIGIN": "[http://c, http://d]"})
    assert found["lan"][0] == "false" and found["scenarios"][0] == "[bottleneck]"
    assert found["allow-origin"][0] == "[http://c, http://d]"


def test_the_daemon_obeys_a_file_whose_paths_start_beside_it(cli, serve):
    cli.write("lab/my hall.yaml", cli("scenarios", "circle").stdout)
    cli.write("lab/serve.yaml", "scenarios: [my hall.yaml, bottleneck]\ntoken: sesame\n"
                                "lan: true\nset: name=seminar\n").chmod(0o600)
    daemon = serve("--config", "lab/serve.yaml", env={"THRONG_LAN": "0"})
    assert daemon.get("/metrics").status == 401
    metrics = daemon.get("/metrics", {"Authorization": "Bearer sesame"}).read().decode()
    assert len(re.findall(r'^throng_agents\{.*name="seminar"', metrics, re.M)) == 2
    assert "warning" not in daemon.log


def test_what_is_shown_can_be_read_back_and_starts_nothing(cli):
    flags = ["--db", "a b: #ü.db", "--set", "duration=5", "--set", 'name="x, y"', "--lan"]
    cli.write("a.yaml", cli("serve", "circle", *flags, "--show-settings").stdout)
    first, second = shown(cli, "serve", "circle", *flags), shown(cli, "serve", "--config=a.yaml")
    assert len(first) == 4 and all(second[name][0] == value for name, (value, _) in first.items())
    assert [path.name for path in cli.folder.iterdir()] == ["a.yaml"]


@pytest.mark.parametrize("text, status", [
    ("token: sesame\nnats: nats://me:sesame@hub\n", 0),
    ("token: me@sesame\n", 0),
    ("token: open sesame\n", 2),
    ("token: sesame: x\n", 2),
    ("token: *sesame\n", 2),
    ("token: !sesame\n", 2),
    ("token:sesame\n", 2),
    ("token=sesame: x\n", 2),
    ("nats: http://me:sesame@hub\n", 2),
])
def test_no_secret_is_shown(cli, text, status):
    cli.write("a.yaml", text).chmod(0o644)
    done = cli("serve", "--config=a.yaml", "--show-settings", status=status)
    assert "sesame" not in done.stdout + done.stderr and "a.yaml:1" in done.stderr
    assert status or "every user of this machine may read" in done.stderr


@pytest.mark.parametrize("command, text, env, message", [
    ("serve", "\nport: many\n", {}, "a.yaml:2: port is 'many'; need a whole number"),
    ("serve", "", {"THRONG_PORT": "many"}, "THRONG_PORT is 'many'; need a whole number"),
    ("serve", "\n\npublic_url: x\n", {}, 'a.yaml:3: serve has no setting "public_url"; did you'),
    ("worker", "port: 1\n", {}, 'a.yaml:1: worker has no setting "port"'),
    ("worker", "threads: 0\n", {}, "a.yaml:1: threads is '0'"),
    ("serve", "lan: perhaps\n", {}, "a.yaml:1: lan is 'perhaps'; need true or false"),
    ("serve", "", {"THRONG_LAN": "2"}, "THRONG_LAN is '2'; need true or false"),
    ("serve", "token:\n", {}, "a.yaml:1: token is empty"),
    ("serve", "port: [1, 2]\n", {}, "a.yaml:1: port is a list; need one value"),
    ("serve", "away: 1\naway: 2\n", {}, "a.yaml:2: duplicate key"),
    ("serve", "log-level: loud\n", {}, "a.yaml:1: log-level is 'loud'"),
    ("serve", "allow-origin:\n- http://a\n- b c\n", {}, "a.yaml:3: allow-origin is 'b c'"),
    ("serve", "scenarios:\n- circle\n- nowhere\n", {}, "(scenarios is set by a.yaml:3)"),
    ("serve", "port: 0\ncert: no.pem\n", {}, "(cert is set by a.yaml:2)"),
    ("serve", None, {}, "a.yaml"),
])
def test_a_refusal_names_the_line_or_the_variable(cli, command, text, env, message):
    if text is not None:
        cli.write("a.yaml", text)
    done = cli(command, "--config", "a.yaml", env=env, status=2, timeout=60)
    assert message in done.stderr and done.stderr.count("\n") == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_windows_reads_the_same(cli, encoding):
    cli.write("a.yaml", "# für das Labor\r\ndb: büro.db\r\n".encode(encoding))
    assert shown(cli, "serve", "--config=a.yaml")["db"] == ('"büro.db"', "a.yaml:2")


def test_other_commands_do_not_read_those_variables(cli):
    env = {"THRONG_SEED": "9", "THRONG_CONFIG": "missing.yaml"}
    assert cli.json("run", "circle", "--db=none", "--set=duration=1", env=env)["seed"] == 1
