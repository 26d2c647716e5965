"""What people say: messages as they come, and the content of those to send."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from throng._names import listed, name_of, word_of
from throng._scene import Place, Point, place_from, point_from, vector
from throng.v1 import request_pb2, world_pb2

_ENUMS = world_pb2.DESCRIPTOR.enum_types_by_name
_SCOPE = request_pb2.DESCRIPTOR.enum_types_by_name["MessageScope"]

Scope = Literal["perceived", "all", "none"]

_FILTER_MAX_IDS = 64


@dataclass(frozen=True)
class Message:
    """What somebody said or failed to say, with the fields of FIPA's ACL."""

    number: int  # among the world's events
    tick: int
    type: str  # such as "CHAT" or "DIRECTION_REQ"
    outcome: str  # "delivered", "absent", "out_of_reach", "busy", "withdrawn" or "unanswered"
    audience: str  # "one", "earshot", "everybody" or, of a prompt, "chosen"
    source: int | None  # None for an announcement
    destination: int | None
    place: Place | None  # of the source
    conversation: int
    reply_with: int
    in_reply_to: int | None
    reply_by_tick: int | None
    text: str | None
    area: str | None
    door: str | None
    flight: str | None
    locked_door: str | None
    near_target: Place | None
    final_target: Place | None
    path: tuple[Place, ...]  # the way that an answer describes, or its first part
    ticket: int | None  # as the call that said it returned
    witnesses: tuple[int, ...]  # this connection's avatars that perceived it or are party to it
    text_withheld: bool


def type_from(number: int) -> str:
    return word_of(_ENUMS["MessageType"], number).upper()


def type_name(type: str) -> str:
    return name_of(_ENUMS["MessageType"], type.lower())


def message_from(event: world_pb2.Event) -> Message:
    message, content = event.message, event.message.content
    return Message(
        number=event.number,
        tick=event.tick,
        type=type_from(message.type),
        outcome=word_of(_ENUMS["Outcome"], message.outcome),
        audience=word_of(_ENUMS["Audience"], message.audience),
        source=message.source or None,
        destination=message.destination or None,
        place=(Place(point_from(event.place_m), event.surface)
               if event.HasField("place_m") else None),
        conversation=message.conversation,
        reply_with=message.reply_with,
        in_reply_to=message.in_reply_to or None,
        reply_by_tick=message.reply_by_tick or None,
        text=content.text or None,
        area=content.area or None,
        door=content.door or None,
        flight=content.flight or None,
        locked_door=content.locked_door or None,
        near_target=place_from(content.near_target),
        final_target=place_from(content.final_target),
        path=tuple(Place(point_from(point.at_m), point.surface) for point in message.path),
        ticket=message.ticket or None,
        witnesses=tuple(message.witnesses),
        text_withheld=message.text_withheld,
    )


def content(text: str | None = None, area: str | None = None, place: Point | None = None,
            level: str | None = None, door: str | None = None, flight: str | None = None,
            locked_door: str | None = None) -> world_pb2.Content:
    if level is not None and place is None:
        raise ValueError("level goes together with place")
    near = None if place is None else world_pb2.Place(at_m=vector("place", *place), surface=level)
    return world_pb2.Content(text=text, area=area, near_target=near, door=door, flight=flight,
                             locked_door=locked_door)


@dataclass(frozen=True)
class Wanted:
    """The messages that a stream wants. An empty set stands for any."""

    scope: Scope
    types: frozenset[str] = frozenset()
    agents: frozenset[int] = frozenset()
    conversations: frozenset[int] = frozenset()
    witness: int | None = None

    def __post_init__(self) -> None:
        name_of(_SCOPE, self.scope)
        for type in self.types:
            type_name(type)

    def admits(self, message: Message) -> bool:
        parties = {message.source, message.destination}
        if self.witness is None:
            is_perceived = bool(message.witnesses or message.audience == "everybody")
        else:
            is_perceived = self.witness in message.witnesses or self.witness == message.source
        return ((self.scope == "all" or self.scope == "perceived" and is_perceived)
                and (not self.types or message.type in self.types)
                and (not self.agents or bool(parties & self.agents))
                and (not self.conversations or message.conversation in self.conversations))


def types_from(types: str | Iterable[str]) -> frozenset[str]:
    return frozenset(type.upper() for type in listed(types))


def filter_for(streams: Iterable[Wanted]) -> request_pb2.MessageFilter:
    """The narrowest filter that lets through all that any of them wants."""
    wanted = [it for it in streams if it.scope != "none"]

    def union(part: str) -> list[Any]:
        sets = [getattr(it, part) for it in wanted]
        united = set().union(*sets)
        return sorted(united) if all(sets) and len(united) <= _FILTER_MAX_IDS else []

    scopes = {it.scope for it in wanted}
    scope = "all" if "all" in scopes else "perceived" if scopes else "none"
    return request_pb2.MessageFilter(
        scope=name_of(_SCOPE, scope), types=[type_name(type) for type in union("types")],
        agents=union("agents"), conversations=union("conversations"))
