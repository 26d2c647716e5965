"""A body that a script walks among the agents."""

import math
import time

from throng._errors import Error
from throng._people import Alignment, Pose, alignment_to_wire, pose_to_wire
from throng._scene import Point, point_from, vector
from throng._session import Session
from throng._speech import Speaker
from throng.v1 import drill_pb2, world_pb2
from throng.v1.frame_pb2 import Input
from throng.v1.people_pb2 import Enrol
from throng.v1.pose_pb2 import Poses, PoseSample
from throng.v1.request_pb2 import Joined, Leave, Request


class Avatar(Speaker):
    """A body in a world. Walls and people stop it, and the server caps its speed.

    Each movement holds until the next one, and none waits for the server. If the server refuses
    one, the next call that moves an avatar or reads a state raises; a step that raises has still
    been made. Movements in a world that has ended are ignored. Each action, such as `open_door`,
    applies at once or raises with the reason.
    """

    def __init__(self, session: Session, name: str, joined: Joined) -> None:
        self.id = joined.avatar
        self.name = name
        self.team = joined.team or None  # that it joined; `State.members` has the present one
        self.code = joined.code  # by which exports know its participant
        self.joined_at: Point = point_from(joined.position_m)
        self._session = session
        self._world = joined.world.id
        self._movement = Input()
        self._facing_rad: float | None = None
        self._has_left = False

    def __repr__(self) -> str:
        return f"Avatar(id={self.id}, name={self.name!r})"

    def move(self, vx: float, vy: float) -> None:
        """Walks at a velocity in m/s, which the server caps."""
        self._send(Input(velocity_mps=vector("velocity", vx, vy)))

    def move_to(self, x: float, y: float) -> None:
        """Heads straight for a place, as fast as allowed."""
        self._send(Input(position_m=vector("position", x, y)))

    def walk_to(self, x: float, y: float, level: str | None = None) -> None:
        """Walks round the walls to a place on a level or a flight, by default its own."""
        self._send(Input(destination_m=vector("destination", x, y), surface=level))

    def stop(self) -> None:
        """Stands still."""
        self._send(Input())

    def face(self, angle_rad: float | None) -> None:
        """Keeps facing one way, whatever the movement. None faces the way it moves again."""
        if angle_rad is not None and not math.isfinite(angle_rad):
            raise Error(f"the facing is {angle_rad}; need a finite number", "invalid")
        self._facing_rad = angle_rad
        self._send(self._movement)

    def open_door(self, door: str | None = None) -> None:
        """By default the nearest, which must be within `Scene.reach_m`."""
        self._act(drill_pb2.Act(action=drill_pb2.ACTION_OPEN_DOOR, door=door))

    def close_door(self, door: str | None = None) -> None:
        """Shuts it, which does not lock it."""
        self._act(drill_pb2.Act(action=drill_pb2.ACTION_CLOSE_DOOR, door=door))

    def raise_alarm(self) -> None:
        """At a call point."""
        self._act(drill_pb2.Act(action=drill_pb2.ACTION_RAISE_ALARM))

    def clear_room(self) -> None:
        """Declares the room that it is in to be empty."""
        self._act(drill_pb2.Act(action=drill_pb2.ACTION_CLEAR_ROOM))

    def report(self) -> None:
        """Reports at the assembly area."""
        self._act(drill_pb2.Act(action=drill_pb2.ACTION_REPORT))

    def teleport(self, x: float, y: float, level: str | None = None) -> float:
        """Jumps to a place in sight, and gives the seconds until it can move again."""
        to = world_pb2.Place(at_m=vector("place", x, y), surface=level)
        return self._relocate(drill_pb2.Act(action=drill_pb2.ACTION_TELEPORT, to=to)).wait_s

    def ride(self, vehicle: int = 0) -> int:
        """Becomes a passenger of a vehicle, or of the nearest, and gives that one's id."""
        return self._relocate(drill_pb2.Act(action=drill_pb2.ACTION_RIDE, vehicle=vehicle)).riding

    def alight(self) -> None:
        """Gets off, at the nearest free place beside the road."""
        self._relocate(drill_pb2.Act(action=drill_pb2.ACTION_ALIGHT))

    def pose(self, head: Pose | None = None, left: Pose | None = None, right: Pose | None = None, *,
             time_s: float | None = None, shown_tick: float = 0, dropped_frames: int = 0,
             tracking_lost: bool = False, room: Alignment | None = None,
             recentred: bool = False) -> None:
        """Sends a sample of the parts that are tracked, which is stored with the run.

        `time_s` is on any steady clock, and `shown_tick` the tick on display. `dropped_frames`
        counts since the sample before, and `recentred` says that the device has moved the `room`.
        """
        self._session.check_inputs()
        sample = PoseSample(
            client_time_s=time.monotonic() if time_s is None else time_s, shown_tick=shown_tick,
            head=pose_to_wire(head), left=pose_to_wire(left), right=pose_to_wire(right),
            dropped_frames=dropped_frames, tracking_lost=tracking_lost,
            room=alignment_to_wire(room), recentred=recentred)
        self._session.send_poses(Poses(world=self._world, avatar=self.id, samples=[sample]))

    def set_ready(self, ready: bool = True) -> None:
        """Tells the instructor, through the roster."""
        self._session.call(Request(enrol=Enrol(world=self._world, avatar=self.id, ready=ready)))

    def choose_team(self, team: str) -> None:
        """Only in the lobby, which is tick 0. It is put at the team's start."""
        self._session.call(Request(enrol=Enrol(world=self._world, avatar=self.id, team=team)))

    def leave(self) -> None:
        """Takes it out of the world, which does not end by itself while an avatar is in it."""
        if not self._has_left:
            self._session.forget_avatar(self._world, self.id)
            self._session.call(Request(leave=Leave(world=self._world, avatar=self.id)))
            self._has_left = True

    def _act(self, act: drill_pb2.Act) -> drill_pb2.Acted:
        act.world, act.avatar = self._world, self.id
        return self._session.call(Request(act=act)).acted

    def _relocate(self, act: drill_pb2.Act) -> drill_pb2.Acted:
        acted = self._act(act)
        self._movement = Input()
        self._session.forget_avatar(self._world, self.id)
        return acted

    def _send(self, movement: Input) -> None:
        if self._has_left:
            raise Error(f"avatar {self.id} has left its world", "not_found")
        self._session.check_inputs()
        self._movement = movement
        held = Input(world=self._world, avatar=self.id, facing_rad=self._facing_rad)
        held.MergeFrom(movement)
        self._session.hold(held)
