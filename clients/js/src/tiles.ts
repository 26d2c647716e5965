// Packed frames: a decoder for each tile, and the one crowd that the tiles add up to.
import { BlockDecoder, Column } from "./block.js";
import { Crowd, MAX_CHANNELS, roomFor } from "./crowd.js";
import type { Packed, Point } from "./protocol.js";

interface Tile {
  decoder: BlockDecoder;
  tick: number;
}

// A sort key is an id and a row in one double, which holds 54 bits if the id is made signed.
const KEY_ROWS = 2 ** 22;
const KEY_ID_BIAS = 2 ** 31;

export class TileSet {
  readonly #tiles = new Map<string, Tile>();
  readonly #unsorted = new Crowd();
  #keys = new Float64Array(0);
  #stepM = 0;

  clear(): void {
    this.#tiles.clear();
  }

  /** Throws if a block is malformed. */
  apply(packed: Packed, tick: number): void {
    if (packed.clear) this.clear();
    this.#stepM = packed.positionStepM;
    for (const { x, y, block, following } of packed.tiles) {
      this.#applyBlock(`${x} ${y}`, block, tick);
      for (const [i, next] of following.entries())
        this.#applyBlock(`${x + 1 + i} ${y}`, next, tick);
    }
  }

  #applyBlock(key: string, block: Uint8Array, tick: number): void {
    if (block.length === 0) {
      this.#tiles.delete(key);
      return;
    }
    const tile = this.#tiles.get(key) ?? { decoder: new BlockDecoder(), tick };
    tile.decoder.decode(block);
    tile.tick = tick;
    this.#tiles.set(key, tile);
  }

  read(originM: Point, out: Crowd): void {
    const rows = this.#tiles.size > 1 ? this.#unsorted : out;
    let count = 0;
    let channels = 0;
    for (const { decoder } of this.#tiles.values()) {
      count += decoder.count;
      channels = Math.max(channels, decoder.signalChannels);
    }
    rows.resize(count, channels);
    let first = 0;
    for (const tile of this.#tiles.values()) {
      unpack(tile, originM, this.#stepM, rows, first);
      first += tile.decoder.count;
    }
    if (rows !== out) this.#merge(rows, out);
  }

  // Sorts by id. Of an agent that is in two tiles, the later row is kept.
  #merge(rows: Crowd, out: Crowd): void {
    if (this.#keys.length < rows.count) this.#keys = new Float64Array(roomFor(rows.count));
    const keys = this.#keys.subarray(0, rows.count);
    for (let row = 0; row < keys.length; row++) {
      keys[row] = (rows.id[row] - KEY_ID_BIAS) * KEY_ROWS + row;
    }
    keys.sort();
    out.resize(rows.count, rows.signalChannels);
    let last = -1;
    for (let i = 0; i < keys.length; i++) {
      const row = keys[i] & (KEY_ROWS - 1);
      if (last < 0 || out.id[last] !== rows.id[row]) out.copyRow(++last, rows, row);
      else if (rows.rowTick[row] > out.rowTick[last]) out.copyRow(last, rows, row);
    }
    out.count = last + 1;
  }
}

function unpack(tile: Tile, originM: Point, stepM: number, out: Crowd, first: number): void {
  const { count, id, values } = tile.decoder;
  for (let i = 0, row = first; i < count; i++, row++) {
    out.id[row] = id[i];
    out.xM[row] = originM.x + values[Column.X][i] * stepM;
    out.yM[row] = originM.y + values[Column.Y][i] * stepM;
    // As a signed byte, so that angles run from -π to π as in plain frames.
    out.facingRad[row] = ((values[Column.FACING][i] << 24) >> 24) * (Math.PI / 128);
    out.vxMps[row] = values[Column.VX][i] / 100;
    out.vyMps[row] = values[Column.VY][i] / 100;
    out.activity[row] = values[Column.ACTIVITY][i];
    out.population[row] = values[Column.POPULATION][i];
    out.surface[row] = values[Column.SURFACE][i];
    out.radiusM[row] = values[Column.RADIUS][i] / 1000;
    out.task[row] = values[Column.TASK][i];
    out.gesture[row] = values[Column.GESTURE][i];
    out.partner[row] = values[Column.PARTNER][i];
    out.rowTick[row] = tile.tick;
  }
  for (let k = 0; k < out.signalChannels; k++) {
    const column = values[Column.SIGNAL + k];
    for (let i = 0; i < count; i++) out.signals[(first + i) * MAX_CHANNELS + k] = column[i] / 1000;
  }
}
