"""Tries every message in every role, and holds the answers to the table in the manual."""

import re

import pytest

from harness import ROOT
from throng.v1.request_pb2 import ERROR_CODE_FORBIDDEN, ERROR_CODE_UNSUPPORTED, Request
from throng.v1.session_pb2 import ClientMessage
from worlds import ROOM

ROLES = ["viewer", "participant", "instructor", "admin"]
OWNER = {"token": "sesame"}


def bodies(message):
    return {field.message_type.name: field for field in
            message.DESCRIPTOR.oneofs_by_name["body"].fields}


REQUESTS = bodies(Request)
OTHERS = {name: field for name, field in bodies(ClientMessage).items()
          if name not in ("Hello", "Request")}


def promised():
    """Each name in the manual's table, with the roles that may send it."""
    section = (ROOT / "docs" / "access.md").read_text().split("## Who may send what")[1]
    lines = [line for line in section.split("\n## ")[0].splitlines() if line.startswith("|")]
    head, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
    assert [cell.lower() for cell in head[1:]] == ROLES
    return [(name, {role for role, cell in zip(ROLES, marks) if cell == "yes"})
            for names, *marks in rows for name in re.findall(r"`(\w+)`", names)]


def invited(serve, dial, role, bound=False):
    daemon = serve("circle", "--token", OWNER["token"], db="none")
    owner = dial(daemon, OWNER)
    world = owner.create(ROOM)
    made = owner.do(create_token={"role": f"ROLE_{role.upper()}", "only_world": world * bound})
    return dial(daemon, {"token": made.token})


def is_refused_its_role(wire, name):
    if name in REQUESTS:
        error = wire.ask(**{REQUESTS[name].name: {}}).error
        assert error.code != ERROR_CODE_UNSUPPORTED, name
        return error.code == ERROR_CODE_FORBIDDEN
    before = len(wire.all("error"))
    wire.send(**{OTHERS[name].name: {}})
    wire.do(list_worlds={})
    return any(f"{name} needs the role" in error.message for error in wire.all("error")[before:])


def test_the_manual_names_every_message_once():
    assert sorted(name for name, _ in promised()) == sorted([*REQUESTS, *OTHERS])
    protocol = (ROOT / "docs" / "protocol.md").read_text()
    assert [name for name in [*REQUESTS, *OTHERS] if f"`{name}`" not in protocol] == []


@pytest.mark.parametrize("role", ROLES)
def test_each_role_may_send_what_the_manual_says_and_no_more(serve, dial, role):
    wire = invited(serve, dial, role)
    refused = {name for name in [*REQUESTS, *OTHERS] if is_refused_its_role(wire, name)}
    assert refused == {name for name, roles in promised() if role not in roles}


def test_no_request_takes_a_bound_admin_out_of_its_world(serve, dial):
    wire = invited(serve, dial, "admin", bound=True)
    allowed = set()
    for name, field in REQUESTS.items():
        elsewhere = {key: 1 for key in ("world", "run") if key in field.message_type.fields_by_name}
        if wire.ask(**{field.name: elsewhere}).error.code != ERROR_CODE_FORBIDDEN:
            allowed.add(name)
    assert allowed == {"ListWorlds", "ListScenarios", "GetScenario", "PreviewScenario", "GetAsset",
                       "CreateToken", "ReissueToken", "ListTokens", "RevokeToken"}
