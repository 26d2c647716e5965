"""The client for asyncio. It has the classes and methods of `throng`, and the methods are awaited.

    async with await throng.aio.connect("ws://127.0.0.1:8420") as server:
        world = await server.create_world("circle", mode="lockstep")
        print((await world.step(20)).positions)

So is `world.scene()`. Streams and a recording's iterators take `async for`. A connection's calls
run in the order in which they are awaited, on a thread of its own, which also calls a job's
`progress`; waiting for a stream, a job or a turn holds up nothing. A call that is cancelled before
its turn is never sent, and one that is under way still takes effect.

The build writes `_handles` from the blocking classes; see write_aio.py.
"""

from throng.aio._handles import *  # noqa: F401, F403
from throng.aio._lane import Stream as Stream  # noqa: F401
