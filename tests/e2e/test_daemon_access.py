"""Who may do what: roles, tokens, other people's pages and the server's files."""

import contextlib
from pathlib import Path

import pytest

import throng
from worlds import ROOM


def test_a_refusal_names_the_role_needed_and_changes_nothing(daemon):
    with throng.connect(daemon.ws_url, role="participant") as server:
        assert server.role == "participant"
        with pytest.raises(throng.Error, match="instructor") as raised:
            server.world(1).end()
        assert raised.value.code == "forbidden" and server.world(1).info().phase == "running"


def test_resuming_does_not_raise_a_role(daemon, dial):
    viewer = dial(daemon, {"role": "ROLE_VIEWER"}).welcome
    again = dial(daemon, {"role": "ROLE_ADMIN", "resume_token": viewer.resume_token}).welcome
    assert again.resumed and again.role == viewer.role


def test_a_participant_has_few_avatars_and_an_admin_many(daemon, server, dial):
    world = server.create_world(ROOM, mode="lockstep")
    assert server.role == "admin" and len({world.join().id for _ in range(70)}) == 70
    wire = dial(daemon, {"role": "ROLE_PARTICIPANT"})
    for _ in range(wire.welcome.limits.avatars):
        wire.do(join={"world": world.id})
    assert "role" in wire.ask(join={"world": world.id}).error.message


@pytest.mark.parametrize("given", [{"args": ("--token", "sesame")},
                                   {"env": {"THRONG_TOKEN": "sesame"}}])
def test_with_a_token_only_those_who_know_it_get_in(serve, dial, given):
    daemon = serve(*given.get("args", ()), env=given.get("env"))
    for token in (None, "sesam", "sesame2"):
        with pytest.raises(throng.Error, match="token") as raised:
            throng.connect(daemon.ws_url, token)
        assert raised.value.code == "forbidden"

    admitted = dial(daemon, {"token": "sesame"})
    thief = dial(daemon, hello=None)
    assert thief.hello(resume_token=admitted.welcome.resume_token).HasField("error")
    assert thief.close_code() and admitted.do(list_worlds={}).worlds

    assert daemon.get("/healthz").status == 200 and daemon.get("/metrics").status == 401
    assert daemon.get("/metrics", {"Authorization": "Bearer sesame"}).status == 200
    assert "sesame" not in daemon.output + daemon.log


def open_ports(daemon):
    """Of TCP and UDP, in IPv4 and IPv6. As the kernel writes them, 127.0.0.1 is 0100007F."""
    own = set()
    for link in Path(f"/proc/{daemon.pid}/fd").iterdir():
        with contextlib.suppress(FileNotFoundError):  # the database's come and go
            own.add(link.readlink().name)
    tables = [it for it in Path(f"/proc/{daemon.pid}/net").iterdir()
              if it.name in ("tcp", "tcp6", "udp", "udp6")]
    rows = [line.split() for table in tables for line in table.read_text().splitlines()[1:]]
    return [row[1] for row in rows if f"socket:[{row[9]}]" in own]


@pytest.mark.parametrize("options", [
    (), ("--token", "sesame"), ("--host", "localhost"), ("--allow-origin", "http://tools.test")])
def test_unless_told_otherwise_it_listens_on_loopback_only(serve, options):
    daemon = serve("circle", *options)
    assert open_ports(daemon) == [f"0100007F:{daemon.port:04X}"]


def test_any_other_bind_gets_a_token(serve):
    daemon = serve("--host", "0.0.0.0")
    with pytest.raises(throng.Error, match="token"):
        throng.connect(daemon.ws_url)
    with throng.connect(daemon.url + "/#" + daemon.output.split("#")[1]) as server:
        assert server.role == "admin"


@pytest.mark.parametrize("origin, allowed", [
    ("http://127.0.0.1:{port}", True),
    ("http://tools.test:5173", True),
    ("http://tools.test:51730", False),
    ("http://tools.test", False),
    ("http://127.0.0.1:1", False),
    ("http://127.0.0.1:{port}.stranger.test", False),
    ("http://stranger.test", False),
    ("null", False),
    pytest.param(f"http://{'long.' * 300}test", False, id="long"),
])
def test_a_page_connects_only_from_an_origin_that_is_ours_or_allowed(serve, dial, origin, allowed):
    daemon = serve("--allow-origin", "http://tools.test:5173", db="none")
    headers = {"Origin": origin.format(port=daemon.port)}
    assert dial(daemon, hello=None, headers=headers).upgraded == allowed


@pytest.mark.parametrize("name, allowed", [
    ("localhost", True),
    ("stranger.test", False),
    ("localhost.stranger.test", False),
    ("127.0.0.1.stranger.test", False),
])
def test_a_strangers_name_for_this_machine_is_not_served(daemon, dial, name, allowed):
    host = f"{name}:{daemon.port}"
    headers = {"Host": host, "Origin": f"http://{host}"}
    assert dial(daemon, hello=None, headers=headers).upgraded == allowed
    assert daemon.get("/metrics", headers).status == (200 if allowed else 403)


def test_http_serves_none_of_the_servers_files(cli, daemon):
    secret = cli.write("notes.txt", "private")
    for path in ("/notes.txt", "/throng.db", f"/../..{secret}", f"/%2e%2e/%2e%2e{secret}"):
        assert daemon.get(path).status in (403, 404)
