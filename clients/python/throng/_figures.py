"""Other people's heads and hands, as a server relays and stores them."""

import math
import struct
from dataclasses import dataclass

from throng._people import Pose
from throng._received import Received
from throng._streams import Latest
from throng.v1 import pose_pb2
from throng.v1.request_pb2 import Watch

_PART = struct.Struct("<3hIB")  # x, y and z in mm, a packed rotation, and the grip
_FIGURE_BYTES = 1 + 3 * _PART.size
_POINTS, _IS_LOST = 3, 6  # bits of the first byte, which starts with those of the tracked parts


@dataclass(frozen=True)
class Figure:
    """The parts that are tracked. Their x and y are measured from the avatar's body."""

    head: Pose | None
    left: Pose | None
    right: Pose | None
    tracking_lost: bool


class Figures(Latest[dict[int, Figure]]):
    _kind = "poses"

    def _ask(self, watch: Watch) -> None:
        watch.poses.SetInParent()

    def _read(self, received: Received) -> dict[int, Figure]:
        return figures_from(received.message.poses)


def figures_from(frame: pose_pb2.PoseFrame) -> dict[int, Figure]:
    return {avatar: _figure_from(frame.figures[i * _FIGURE_BYTES:(i + 1) * _FIGURE_BYTES])
            for i, avatar in enumerate(frame.avatars)}


def _figure_from(data: bytes) -> Figure:
    bits = [bool(data[0] >> bit & 1) for bit in range(8)]
    head, left, right = (
        Pose((x / 1000, y / 1000, z / 1000), _rotation_from(turn), grip / 255, bits[_POINTS + part])
        if bits[part] else None
        for part, (x, y, z, turn, grip) in enumerate(_PART.iter_unpack(data[1:])))
    return Figure(head, left, right, bits[_IS_LOST])


def _rotation_from(packed: int) -> tuple[float, float, float, float]:
    """The largest part is left out, since the length is 1."""
    parts = [((packed >> shift & 1023) - 511) / 511 / math.sqrt(2) for shift in (0, 10, 20)]
    parts.insert(packed >> 30, math.sqrt(max(0, 1 - sum(it * it for it in parts))))
    x, y, z, w = parts
    return x, y, z, w
