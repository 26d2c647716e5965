"""The people behind the avatars: who they are, and their heads and hands."""

from dataclasses import dataclass, field
from typing import Literal

from throng._names import name_of, word_of
from throng._received import Received
from throng._session import Session
from throng._streams import Latest
from throng.v1 import people_pb2, pose_pb2
from throng.v1.request_pb2 import Request, Watch

Device = Literal["keyboard", "touch", "headset"]

_DEVICE = people_pb2.DESCRIPTOR.enum_types_by_name["Device"]


@dataclass(frozen=True)
class Pose:
    """A head or a hand. z is up from the floor that the avatar stands on.

    `rotation` is the quaternion (x, y, z, w) from its own axes (forward, left, up) to the plan's.
    """

    position: tuple[float, float, float]
    rotation: tuple[float, float, float, float] = (0, 0, 0, 1)
    grip: float = 0  # of a hand: from 0, open, to 1, a fist
    pointing: bool = False


@dataclass(frozen=True)
class Alignment:
    """Where the origin of the tracked room is on the plan, and which way its forward is."""

    origin: tuple[float, float, float]
    yaw_rad: float = 0


@dataclass(frozen=True)
class Participant:
    """The person behind an avatar, as a roster has them."""

    avatar: int
    name: str
    team: str | None
    device: str | None
    ready: bool
    away: bool  # its connection is lost or silent
    code: str | None  # from here on they are for instructors
    round_trip_s: float
    clamps: dict[str, int] = field(hash=False)  # impossible poses and inputs, by kind
    poses: int
    erased: bool


@dataclass(frozen=True)
class Erased:
    """The runs that have the code, and what was found in them."""

    runs: int
    names: int
    texts: int
    poses: int


def device_to_wire(device: Device | None) -> str | None:
    return None if device is None else name_of(_DEVICE, device)


def pose_to_wire(pose: Pose | None) -> pose_pb2.Pose | None:
    if pose is None:
        return None
    (x, y, z), (qx, qy, qz, qw) = pose.position, pose.rotation
    return pose_pb2.Pose(x_m=x, y_m=y, z_m=z, qx=qx, qy=qy, qz=qz, qw=qw, grip=pose.grip,
                         pointing=pose.pointing)


def alignment_to_wire(room: Alignment | None) -> pose_pb2.Alignment | None:
    if room is None:
        return None
    x, y, z = room.origin
    return pose_pb2.Alignment(x_m=x, y_m=y, z_m=z, yaw_rad=room.yaw_rad)


def participant_from(it: people_pb2.Participant) -> Participant:
    return Participant(
        avatar=it.avatar, name=it.name, team=it.team or None,
        device=word_of(_DEVICE, it.device) if it.device else None, ready=it.ready, away=it.away,
        code=it.code or None, round_trip_s=it.round_trip_s,
        clamps={kind.name: count for kind, count in it.clamps.ListFields()}, poses=it.poses,
        erased=it.erased)


def erase(session: Session, code: str, run: int) -> Erased:
    request = Request(erase_participant=people_pb2.EraseParticipant(code=code, run=run))
    erased = session.call(request).erased
    return Erased(erased.runs, erased.names, erased.texts, erased.poses)


class Rosters(Latest[list[Participant]]):
    _kind = "roster"

    def _ask(self, watch: Watch) -> None:
        watch.roster = True

    def _read(self, received: Received) -> list[Participant]:
        return list(map(participant_from, received.message.roster.participants))
