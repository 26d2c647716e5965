"""The orders that direct a world: those that a scenario's timeline can give."""

from typing import Literal

from throng._drill import set_body
from throng._messages import content
from throng._names import name_of
from throng._scene import Point, vector
from throng._session import Session
from throng.v1 import world_pb2
from throng.v1.order_pb2 import (Add, Announce, Assign, LightFire, Order, Ordered, Prompt, PutOut,
                                 Remove, Send, SetAlarm, SetBody, SetDoor, SetOffCue, Start, Steer,
                                 Stop)
from throng.v1.request_pb2 import Request

_DOOR_STATE = world_pb2.DESCRIPTOR.enum_types_by_name["DoorState"]

Who = str | int  # a population's name, an agent's id, or "everybody"


def _address(order: Send | Steer | Remove, who: Who) -> None:
    if not isinstance(who, str):
        order.agent = who
    elif who != "everybody":
        order.population = who


class Orders:
    """For instructors. Each applies at once, without a step, and its events come with the next
    tick. `who` is a population's name, an agent's id or "everybody".
    """

    id: int
    _session: Session

    def open_door(self, door: str) -> None:
        """Whatever state it was in."""
        self.set_door(door, "open")

    def lock_door(self, door: str) -> None:
        """Nobody can open it then. A state reports it as "closed"."""
        self.set_door(door, "closed")

    close_door = lock_door

    def set_door(self, door: str,
                 state: Literal["open", "shut", "locked", "closed", "forward", "backward"]) -> None:
        """Anybody can open a shut door. Closed is locked, and the last two are one-way."""
        word = "closed" if state == "locked" else state
        self._give(Order(door=SetDoor(door=door, state=name_of(_DOOR_STATE, word))))

    def sound_alarm(self) -> None:
        """Sends people on their `on_alarm` journeys."""
        self._give(Order(alarm=SetAlarm(sounds=True)))

    def silence_alarm(self) -> None:
        """Stops it sounding."""
        self._give(Order(alarm=SetAlarm(sounds=False)))

    def start(self, population: str, *, relative_to: int | None = None) -> int | None:
        """Starts a source afresh, or adds a scripted agent and gives its id.

        A relative script starts from the agent `relative_to`, or else from the first avatar.
        """
        start = Start(population=population, relative_to=relative_to)
        return self._give(Order(start=start)).agent or None

    def stop(self, population: str) -> None:
        """Stops a source."""
        self._give(Order(stop=Stop(population=population)))

    def add(self, population: str, count: int = 1, *, area: str | None = None,
            near: Point | None = None, level: str | None = None) -> range:
        """Adds people in an area, round a place, or else in their population's own area.

        It gives their ids. All of them find room, or none is added.
        """
        if area is not None and near is not None:
            raise ValueError("need area or near, and not both")
        if count < 1:
            raise ValueError(f"cannot add {count} people; need 1 or more")
        place = None if near is None else world_pb2.Place(at_m=vector("place", *near),
                                                          surface=level)
        first = self._give(Order(add=Add(population=population, count=count, area=area,
                                         near=place))).agent
        return range(first, first + count)

    def remove(self, who: Who) -> None:
        """Takes people out of the world. They do not count as having arrived."""
        remove = Remove()
        _address(remove, who)
        self._give(Order(remove=remove))

    def send(self, who: Who, to: str | None = None, *, journey: str | None = None,
             stay: bool = False) -> None:
        """Sends people to an area, where they leave unless they `stay`, or on a named journey."""
        if (to is None) == (journey is None):
            raise ValueError("need either to or journey")
        send = Send(area=to, journey=journey, stay=stay)
        _address(send, who)
        self._give(Order(send=send))

    def steer(self, who: Who, *, speed_mps: float | None = None, heading_rad: float | None = None,
              turn_rad: float | None = None) -> None:
        """Changes people's speed, their direction or both. A turn is to the left."""
        if heading_rad is not None and turn_rad is not None:
            raise ValueError("need heading_rad or turn_rad, and not both")
        steer = Steer(speed_mps=speed_mps, heading_rad=heading_rad, turn_rad=turn_rad)
        _address(steer, who)
        self._give(Order(steer=steer))

    def cue(self, name: str, *, by: int | None = None) -> None:
        """Sets off an entry of the timeline, as if the agent `by` had."""
        self._give(Order(cue=SetOffCue(cue=name, agent=by)))

    def announce(self, text: str | None = None, *, area: str | None = None,
                 place: Point | None = None, level: str | None = None, door: str | None = None,
                 flight: str | None = None, locked_door: str | None = None,
                 get_out: bool = False) -> int:
        """Tells everybody at once, as `Avatar.call` tells those in earshot, and gives a ticket."""
        what = content(text, area, place, level, door, flight, locked_door)
        type = world_pb2.MESSAGE_TYPE_GET_OUT if get_out else None
        return self._give(Order(announce=Announce(type=type, content=what))).ticket

    def prompt(self, text: str, to: Who = "everybody", *, countdown_s: float | None = None) -> int:
        """Shows a text only to a team or an avatar, and gives a ticket."""
        prompt = Prompt(text=text, countdown_s=countdown_s)
        if not isinstance(to, str):
            prompt.avatar = to
        elif to != "everybody":
            prompt.team = to
        return self._give(Order(prompt=prompt)).ticket

    def light_fire(self, at: Point, level: str | None = None, *, radius_m: float | None = None,
                   spread_mps: float | None = None) -> int:
        """At a place on a level or a flight. It gives the fire's number."""
        place = world_pb2.Place(at_m=vector("place", *at), surface=level)
        fire = LightFire(at=place, radius_m=radius_m, spread_mps=spread_mps)
        return self._give(Order(fire=fire)).fire

    def put_out(self, fire: int | None = None) -> None:
        """Puts out one fire, or all."""
        self._give(Order(put_out=PutOut(fire=fire)))

    def assign(self, avatar: int, team: str | None = None) -> None:
        """Puts an avatar in a team, by default its own, and at that team's start."""
        self._give(Order(assign=Assign(avatar=avatar, team=team)))
        self._session.forget_avatar(self.id, avatar)

    def set_body(self, avatar: int | None = None, *, solid: bool | None = None,
                 noticed: bool | None = None) -> None:
        """Whether one avatar, or every one, stops at people, and whether agents are aware of it."""
        body = SetBody(avatar=avatar)
        set_body(body, solid, noticed)
        self._give(Order(set_body=body))

    def _give(self, order: Order) -> Ordered:
        order.world = self.id
        return self._session.call(Request(order=order)).ordered
