"""Tokens and codes are shown once, to whoever makes them, and are found nowhere else."""

import contextlib
import hashlib
import signal

from halls import query
from harness import wait_until
from worlds import ROOM

OWNER, WRONG = "owners-own-secret", "a-mistyped-secret"


def stored_hashes(daemon):
    return {hash for hash, in query(daemon.db, "SELECT hash FROM token_secrets")}


def test_no_secret_is_stored_logged_or_repeated(cli, serve, dial):
    daemon = serve(cli.write("room.yaml", ROOM), "--log-level", "debug",
                   env={"THRONG_TOKEN": OWNER})
    owner = dial(daemon, {"token": OWNER})
    made = owner.do(create_token={"role": "ROLE_PARTICIPANT", "label": "class"})
    guest = dial(daemon, {"code": made.code})
    again = owner.do(reissue_token={"id": made.info.id})
    invited = cli.json("invite", "viewer")
    link = owner.do(offer_download={"run": 1}).path
    tokens = {made.token, again.token, guest.welcome.token, invited["token"]}
    codes = {made.code, again.code, invited["code"]}
    secrets = {OWNER, WRONG, owner.welcome.resume_token, guest.welcome.resume_token,
               link.rpartition("/")[2], *tokens, *codes, *(it.replace(" ", "") for it in codes)}
    owner.seen.clear()
    guest.seen.clear()

    # Each is used, and then is refused in every way that it can be.
    guest.do(join={"world": 1})
    wait_until(lambda: len(stored_hashes(daemon)) == len(tokens))
    assert stored_hashes(daemon) == {hashlib.blake2b(it.encode(), digest_size=32).hexdigest()
                                     for it in tokens}
    owner.do(revoke_token={"id": made.info.id})
    assert guest.close_code()
    wires, said = [owner, guest], []
    for hello in ({"token": WRONG}, {"token": made.token}, {"code": again.code}, {"code": WRONG},
                  {"token": OWNER, "protocol_version": 2}, {"token": OWNER + " " * 5000},
                  {"resume_token": owner.welcome.resume_token}):
        wires.append(dial(daemon, hello=None))
        assert wires[-1].hello(**hello).HasField("error")
    for token in (WRONG, made.token, OWNER):
        for path in ("/metrics", f"/nowhere?token={token}", f"/download/{token}"):
            answer = daemon.get(path, {"Authorization": f"Bearer {token}"})
            said.append(bytes(answer.headers) + answer.read())
    with contextlib.suppress(OSError):  # libwebsockets complains of this itself
        daemon.get(f"/{link}", {"Authorization": f"Bearer {OWNER}", "Cookie": OWNER * 3000})
    for token in (WRONG, made.token):
        done = cli("ctl", "list-worlds", "--url", f"{daemon.url}/#token={token}", status=None)
        assert "token" in done.stderr
        said.append((done.stdout + done.stderr).encode())
    owner.do(list_tokens={})
    said += [cli("invite", "--list", "--json").stdout.encode(), daemon.output.encode()]
    said += [message.SerializeToString() for wire in wires for message in wire.seen]

    daemon.stop(signal.SIGKILL)  # which leaves the write-ahead log as it is
    files = {path.name: path.read_bytes() for path in cli.folder.rglob("*") if path.is_file()}
    assert b"class" in files["throng.db-wal"]
    for where, text in [*files.items(), *enumerate(said)]:
        for secret in secrets:
            assert secret.encode() not in text, where
        for token in tokens:
            assert bytes.fromhex(token) not in text, where
