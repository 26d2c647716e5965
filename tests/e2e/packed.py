"""A reader of packed frames, written from the format's description and sharing no code with it."""

import io
from itertools import chain

X, Y, FACING, VX, VY, ACTIVITY, POPULATION, SURFACE, RADIUS = range(9)
SLOPE = {X: "x slope", Y: "y slope"}


def varint(block):
    value = shift = 0
    while (octet := block.read(1)[0]) >= 128:
        value |= (octet & 127) << shift
        shift += 7
    return value | octet << shift


def signed(value):
    return value >> 1 ^ -(value & 1)


def nudges(block, count):
    bits = int.from_bytes(block.read((count + 3) // 4), "little")
    codes = [bits >> 2 * i & 3 for i in range(count)]
    return [signed(varint(block)) if code == 2 else [0, 1, None, -1][code] for code in codes]


def numbers(block, count):
    values = []
    while len(values) < count:
        width, size = block.read(1)[0], min(16, count - len(values))
        if width > 32:
            values += [0] * 16 * (width - 32)
            continue
        bits = int.from_bytes(block.read((size * width + 7) // 8), "little")
        values += [bits >> i * width & (1 << width) - 1 for i in range(size)]
    return map(signed, values[:count])


class Tile:
    def apply(self, data):
        block = io.BytesIO(data)
        kind = varint(block)
        if kind == 1:
            present = varint(block)
            self.columns = [column for column in range(32) if present >> column & 1]
            self.agents = {}

        ids, row = sorted(self.agents), -1
        for _ in range(varint(block)):
            row += varint(block) + 1
            del self.agents[ids[row]]
        entering, id = {}, 0
        for _ in range(varint(block)):
            id += varint(block)
            entering[id] = {}

        nudged = [column for column in range(5) if kind >= 32 and kind >> column & 1]
        self._change(block, [self.agents[id] for id in sorted(self.agents)], nudged)
        self._enter(block, entering.values(), compact=kind >= 32)
        self.agents |= entering
        assert block.read() == b""

    def _change(self, block, agents, nudged):
        others = [column for column in self.columns if column not in nudged]
        errors = chain(*[nudges(block, len(agents)) for _ in nudged],
                       numbers(block, len(agents) * len(others)))
        for column in nudged + others:
            for agent in agents:
                change = next(errors)
                if column in SLOPE:
                    change = agent[SLOPE[column]] = agent[SLOPE[column]] + change
                agent[column] += change

    def _enter(self, block, agents, compact):
        if compact:
            values = iter(lambda: signed(varint(block)), None)
        else:
            values = numbers(block, len(agents) * (len(self.columns) + len(SLOPE)))
        for column in self.columns:
            value = 0
            for agent in agents:
                value = agent[column] = value + next(values)
            for agent in agents if column in SLOPE else ():
                agent[SLOPE[column]] = 0 if compact else next(values)


class Picture:
    """What a client knows after the frames so far."""

    def __init__(self, scene):
        self.origin = scene.origin_m
        self.tiles = {}

    def apply(self, frame):
        self.step_m = frame.packed.position_step_m
        if frame.packed.clear:
            self.tiles.clear()
        for sent in frame.packed.tiles:
            for x, block in enumerate([sent.block, *sent.following], sent.x):
                if block:
                    tile = self.tiles.setdefault((x, sent.y), Tile())
                    tile.apply(block)
                    tile.tick = frame.tick
                else:
                    del self.tiles[x, sent.y]

    def agents(self):
        tiles = sorted(self.tiles.values(), key=lambda tile: tile.tick)
        return {id: agent for tile in tiles for id, agent in tile.agents.items()}

    def position(self, agent):
        return self.origin.x + agent[X] * self.step_m, self.origin.y + agent[Y] * self.step_m
