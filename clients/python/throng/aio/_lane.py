"""How asyncio reaches a blocking connection."""

import asyncio
import contextlib
import time
from collections.abc import AsyncIterator, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from typing import Any, Generic, TypeVar

from throng import _streams
from throng._waiting import pauses

Item = TypeVar("Item")

_ITEMS_AT_ONCE = 64


class Lane:
    """The thread on which one connection's calls run, in the order in which they were awaited.

    One is enough, since the server deals with a session's requests one after another. A call that
    is cancelled before its turn is never sent, and one that is under way still takes effect.
    """

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, "throng-aio")  # which ends once this is dropped

    async def run(self, call: Callable[[], Item]) -> Item:
        return await asyncio.wrap_future(self._thread.submit(call))

    async def overtake(self, call: Callable[[], Item]) -> Item:
        """For what must not wait behind a slow call, such as closing the connection."""
        return await asyncio.to_thread(call)

    async def wait(self, look: Callable[[], Item], timeout_s: float | None) -> Item:
        """Looks until that raises no TimeoutError, and lets other calls by meanwhile."""
        waits_s = pauses(timeout_s)
        while True:
            try:
                return await self.run(look)
            except TimeoutError:
                if (pause_s := next(waits_s, None)) is None:
                    raise
            await asyncio.sleep(pause_s)

    async def iterate(self, start: Callable[[], Iterator[Item]]) -> AsyncIterator[Item]:
        items = await self.run(start)
        while some := await self.run(lambda: list(islice(items, _ITEMS_AT_ONCE))):
            for item in some:
                yield item


class Handle:
    """The asyncio form of a blocking handle."""

    _blocking: Any

    def __repr__(self) -> str:
        return f"aio.{self._blocking!r}"


def blocking(argument: object) -> Any:
    return argument._blocking if isinstance(argument, Handle) else argument


class Stream(Generic[Item]):
    """As `throng.Stream`, for `async for` and `async with`. Waiting on it takes no thread."""

    def __init__(self, stream: _streams.Stream[Item]) -> None:
        self._stream = stream

    def __aiter__(self) -> "Stream[Item]":
        return self

    async def __anext__(self) -> Item:
        item = await self.get()
        if item is None:
            raise StopAsyncIteration
        return item

    async def __aenter__(self) -> "Stream[Item]":
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.close()

    @property
    def ended(self) -> bool:
        """True once the last item has been taken."""
        return self._stream.ended

    async def get(self, timeout_s: float | None = None) -> Item | None:
        """The next item, or None if the stream has ended or none comes in time."""
        await asyncio.sleep(0)  # or a stream that always has more would starve the other tasks
        deadline = None if timeout_s is None else time.monotonic() + timeout_s
        news, loop = asyncio.Event(), asyncio.get_running_loop()

        def wake() -> None:
            with contextlib.suppress(RuntimeError):  # the loop has been closed
                loop.call_soon_threadsafe(news.set)

        with self._stream._feed.session.waking(wake):
            while (item := self._stream.get(0)) is None and not self.ended:
                left_s = None if deadline is None else deadline - time.monotonic()
                try:
                    await asyncio.wait_for(news.wait(), left_s)
                except asyncio.TimeoutError:
                    break
                news.clear()
        return item

    async def close(self) -> None:
        """Stops the flow."""
        self._stream.close()
