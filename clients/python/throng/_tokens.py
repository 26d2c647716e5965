"""Invitations, and the tokens behind them."""

from dataclasses import dataclass, field
from datetime import datetime, timezone
from typing import Literal

from throng._names import name_of, word_of
from throng._session import Session
from throng.v1 import access_pb2
from throng.v1.request_pb2 import Request

Role = Literal["viewer", "participant", "instructor", "admin"]

ROLE = access_pb2.DESCRIPTOR.enum_types_by_name["Role"]
_STATUS = access_pb2.DESCRIPTOR.enum_types_by_name["TokenStatus"]


@dataclass(frozen=True)
class Token:
    """What a server knows of a token. It keeps only a hash of the secret."""

    id: int
    role: str
    status: str  # valid, expired or revoked
    label: str
    team: str
    bound: bool  # to one world and its forks
    world: int | None  # the newest of those that the server has
    created: datetime
    expires: datetime
    sessions: int  # that are connected with it now
    study: int | None = None  # to whose worlds it is bound


@dataclass(frozen=True)
class Invitation:
    """A token with its secrets, which are told only this once."""

    info: Token
    token: str = field(repr=False)
    link: str = field(repr=False)
    code: str = field(repr=False)
    code_expires: datetime
    address: str  # where the code is typed
    loopback_only: bool  # no other machine can reach that address


class Tokens:
    """Those that the session could have made. For instructors and admins."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def create(self, role: Role = "participant", *, world: int | None = None,
               study: int | None = None, team: str = "", label: str = "",
               lifetime_s: float | None = None, code_lifetime_s: float | None = None) -> Invitation:
        """By default it lasts 8 hours, and its code 15 minutes."""
        create = access_pb2.CreateToken(role=name_of(ROLE, role), only_world=world, team=team,
                                        only_study=study, label=label, lifetime_s=lifetime_s,
                                        code_lifetime_s=code_lifetime_s)
        return _invitation_from(self._session.call(Request(create_token=create)).invitation)

    def reissue(self, id: int, code_lifetime_s: float | None = None) -> Invitation:
        """A further link for a token, and a new code in place of its last."""
        reissue = access_pb2.ReissueToken(id=id, code_lifetime_s=code_lifetime_s)
        return _invitation_from(self._session.call(Request(reissue_token=reissue)).invitation)

    def revoke(self, id: int) -> None:
        """Ends its sessions, and revokes the tokens that were made with it."""
        self._session.call(Request(revoke_token=access_pb2.RevokeToken(id=id)))

    def list(self) -> list[Token]:
        """The valid ones and those that ended in the last day, the newest first."""
        listed = self._session.call(Request(list_tokens=access_pb2.ListTokens())).tokens
        return [token_from(info) for info in listed.tokens]


def _moment(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, timezone.utc)


def token_from(info: access_pb2.TokenInfo) -> Token:
    return Token(info.id, word_of(ROLE, info.role), word_of(_STATUS, info.status), info.label,
                 info.team, info.bound, info.world or None, _moment(info.created_s),
                 _moment(info.expires_s), info.sessions, info.study or None)


def _invitation_from(made: access_pb2.Invitation) -> Invitation:
    return Invitation(token_from(made.info), made.token, made.link, made.code,
                      _moment(made.code_expires_s), made.address, made.loopback_only)
