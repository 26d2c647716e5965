"""clients/c against the daemon. The checks themselves are in tests/clients/c_client_check.c."""

import subprocess

from harness import BINARY, ENDINGS, once_ready
from worlds import ROOM, box, shuttle

PROGRAM = BINARY.parent / "tests" / "c_client_check"


def test_many_clients_in_one_thread_decode_frames_and_outlast_lost_connections(daemon, server):
    world = server.create_world(shuttle(60, size_m=40), mode="lockstep")
    done = subprocess.run([PROGRAM, daemon.ws_url, str(world.id), "30", "12"],
                          capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("30 clients decoded")


@ENDINGS
def test_an_avatar_and_a_watch_go_on_with_a_resumed_daemon(cli, serve, dial, restart, how):
    daemon = serve(cli.write("room.yaml", ROOM))
    world = dial(daemon).create(ROOM + f"avatars: {{in: '{box(1, 4.9, 1.2, 5.1)}'}}")
    with once_ready(PROGRAM, daemon.ws_url, world):
        restart(daemon, how, port=daemon.port)
