"""A little of each check of tests/endure. Only that judges times and memory."""

import kills
import soak


def test_a_busy_daemon_is_killed_and_resumed(cli):
    assert len(kills.run(cli, 2)) == 2


def test_a_daemon_lets_go_of_those_who_have_come_and_gone(cli):
    assert soak.run(cli, 1)[0].descriptors > 0
