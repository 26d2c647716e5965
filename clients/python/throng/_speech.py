"""What an avatar says and hears."""

from collections.abc import Iterable

from throng._errors import Error
from throng._messages import Message, Wanted, content, type_name, types_from
from throng._scene import Point
from throng._session import Session
from throng._streams import Messages, Stream
from throng.v1.request_pb2 import Request, Say
from throng.v1.world_pb2 import Content

Whom = int | Message  # an id, or a message, which stands for its source


def _id_of(whom: Whom) -> int:
    """To the server, no destination would be everybody in earshot."""
    if agent := whom.source if isinstance(whom, Message) else int(whom):
        return agent
    raise Error("there is nobody to say it to; need an agent's id, or a message with a source",
                "invalid")


class Speaker:
    """Each way of speaking returns a ticket at once, without a step.

    A message with that ticket tells the outcome. An avatar can say one thing in a tick, which takes
    the place of anything that it has yet to get across.
    """

    id: int
    _session: Session
    _world: int

    def ask(self, whom: Whom, area: str | None = None, *, text: str | None = None) -> int:
        """Asks the way to an area, or without one the way out."""
        return self._speak(_id_of(whom), "DIRECTION_REQ", content(text, area))

    def answer(self, whom: Whom, *, area: str | None = None, place: Point | None = None,
               level: str | None = None, door: str | None = None, flight: str | None = None,
               locked_door: str | None = None, text: str | None = None) -> int:
        """Points at an area, a place, a door or a flight, whether asked or not.

        `level` names the level or the flight of `place`, by default the avatar's own.
        """
        if all(part is None for part in (area, place, door, flight, locked_door)):
            raise ValueError("need an area, a place, a door, a flight or a locked_door")
        return self._speak(_id_of(whom), None,
                           content(text, area, place, level, door, flight, locked_door))

    def refuse(self, whom: Whom, *, text: str | None = None) -> int:
        """Says that it cannot help."""
        return self._speak(_id_of(whom), "FAILURE", content(text))

    def wave(self, whom: Whom) -> int:
        """An agent that sees it stops, and waits for what it has to say."""
        return self._speak(_id_of(whom), "WAVE", content())

    def say(self, whom: Whom, text: str) -> int:
        """Chats. People read the text, and agents ignore it."""
        return self._speak(_id_of(whom), "CHAT", content(text))

    def call(self, text: str | None = None, *, area: str | None = None, place: Point | None = None,
             level: str | None = None, door: str | None = None, flight: str | None = None,
             locked_door: str | None = None) -> int:
        """Calls out to all in earshot: a text, directions as in `answer`, or both."""
        return self._speak(0, None, content(text, area, place, level, door, flight, locked_door))

    def tell_to_leave(self, whom: Whom | None = None, *, text: str | None = None) -> int:
        """Tells somebody to get out, or else calls it to all in earshot."""
        return self._speak(0 if whom is None else _id_of(whom), "GET_OUT", content(text))

    def messages(self, after: int | None = None, *,
                 types: str | Iterable[str] = ()) -> Stream[Message]:
        """What this avatar perceives or is party to, as in `World.messages`."""
        wanted = Wanted("perceived", types_from(types), witness=self.id)
        return Messages(self._session, self._world, after, wanted)

    def _speak(self, destination: int, type: str | None, what: Content) -> int:
        say = Say(world=self._world, avatar=self.id, destination=destination,
                  type=type and type_name(type), content=what)
        return self._session.call(Request(say=say)).said.ticket
