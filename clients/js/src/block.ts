// Decodes the blocks of packed frames. proto/codec/block.h lays out the format.
import { MAX_CHANNELS, roomFor } from "./crowd.js";
import { malformed, NumberReader } from "./numbers.js";

export enum Column {
  X,
  Y,
  FACING,
  VX,
  VY,
  ACTIVITY,
  POPULATION,
  SURFACE,
  RADIUS,
  TASK,
  GESTURE,
  PARTNER,
  /** The first of a column for each channel. */
  SIGNAL,
}

const KNOWN_COLUMNS = Column.SIGNAL + MAX_CHANNELS;
const SLOPED_COLUMNS = Column.Y + 1;
const COMPACT = 32; // the kind of a compact delta, plus a bit for each column of nudges
const MAX_COLUMNS = 32;
const MAX_AGENTS = 2 ** 22;

class Rows {
  count = 0;
  id = new Uint32Array(0);
  values = columnsOf(KNOWN_COLUMNS, 0);
  slopes = columnsOf(SLOPED_COLUMNS, 0);

  resize(count: number): void {
    this.count = count;
    if (count <= this.id.length) return;
    this.id = new Uint32Array(roomFor(count));
    this.values = columnsOf(KNOWN_COLUMNS, this.id.length);
    this.slopes = columnsOf(SLOPED_COLUMNS, this.id.length);
  }
}

function columnsOf(columns: number, rows: number): Int32Array[] {
  return Array.from({ length: columns }, () => new Int32Array(rows));
}

/** A list that keeps its memory from block to block. */
class List {
  count = 0;
  items = new Uint32Array(0);

  resize(count: number): Uint32Array {
    this.count = count;
    if (count > this.items.length) this.items = new Uint32Array(roomFor(count));
    return this.items;
  }
}

// Working memory of one call, shared because a view has hundreds of decoders.
const reader = new NumberReader();
const leavingRows = new List();
const enteringIds = new List();
const enteringRows = new List();
const stayingFrom = new List();
const stayingTo = new List();
let errors = new Int32Array(0);

export class BlockDecoder {
  /** Bit i is set if column i is present. The values of the others are 0. */
  columns = 0;
  #keyed = false;
  #rows = new Rows();
  #spare = new Rows();

  /** The agents as of the last block: the first `count` of `id` and of each of `values`. */
  get count(): number {
    return this.#rows.count;
  }

  get id(): Uint32Array {
    return this.#rows.id;
  }

  get values(): readonly Int32Array[] {
    return this.#rows.values;
  }

  /** How many of the signals' columns are present. */
  get signalChannels(): number {
    return countBits((this.columns >>> Column.SIGNAL) % 2 ** MAX_CHANNELS);
  }

  /** Applies one block. It throws if that is malformed, and then needs a key block. */
  decode(block: Uint8Array): void {
    const keyed = this.#keyed;
    const old = this.#rows;
    const next = this.#spare;
    this.#keyed = false;
    reader.open(block);
    const kind = reader.varint();
    const compact = (kind & ~((COMPACT - 1) & this.columns)) === COMPACT;
    if (kind > 1 && !compact) throw malformed(`its kind is ${kind}`);
    if (kind !== 1 && !keyed) throw malformed("a delta has no key block before it");
    if (kind === 1) {
      this.columns = reader.varint();
      old.count = 0;
    }
    readLeaving(old.count);
    readEnteringIds();
    mergeIds(old, next);
    readStaying(this.columns, compact ? kind - COMPACT : 0, old, next);
    readEntering(this.columns, compact, next);
    if (reader.bytesLeft > 0) throw malformed("bytes follow its end");
    this.#rows = next;
    this.#spare = old;
    this.#keyed = true;
  }
}

function readLeaving(rowCount: number): void {
  const count = reader.varint();
  if (count > rowCount) throw malformed("more agents leave than there are");
  const rows = leavingRows.resize(count);
  for (let i = 0, row = 0; i < count; i++, row++) {
    row += reader.varint();
    if (row >= rowCount) throw malformed("a row that is not there leaves");
    rows[i] = row;
  }
}

function readEnteringIds(): void {
  const count = reader.varint();
  // Each takes a byte at least, so a short block cannot ask for much memory.
  if (count > Math.min(reader.bytesLeft, MAX_AGENTS)) throw malformed("too many agents enter");
  const ids = enteringIds.resize(count);
  for (let i = 0, id = 0; i < count; i++) {
    const step = reader.varint();
    id += step;
    if (step === 0 || id >= 2 ** 32) throw malformed("the ids do not rise");
    ids[i] = id;
  }
}

/** Lays out the next rows, and notes where each agent goes. */
function mergeIds(old: Rows, next: Rows): void {
  const staying = old.count - leavingRows.count;
  if (staying + enteringIds.count > MAX_AGENTS) throw malformed("it has too many agents");
  next.resize(staying + enteringIds.count);
  const from = stayingFrom.resize(staying);
  const to = stayingTo.resize(staying);
  const enteringTo = enteringRows.resize(enteringIds.count);
  for (let row = 0, oldRow = 0, left = 0, entered = 0; row < next.count; row++) {
    for (; left < leavingRows.count && leavingRows.items[left] === oldRow; left++) oldRow++;
    const oldId = oldRow < old.count ? old.id[oldRow] : Number.POSITIVE_INFINITY;
    const newId =
      entered < enteringIds.count ? enteringIds.items[entered] : Number.POSITIVE_INFINITY;
    if (oldId === newId) throw malformed(`agent ${oldId} both stays and enters`);
    next.id[row] = Math.min(oldId, newId);
    if (newId < oldId) enteringTo[entered++] = row;
    else {
      from[row - entered] = oldRow++;
      to[row - entered] = row;
    }
  }
}

function readStaying(columns: number, nudged: number, old: Rows, next: Rows): void {
  const { count } = stayingFrom;
  if (errors.length < count) errors = new Int32Array(roomFor(count));
  for (let column = 0; column < KNOWN_COLUMNS; column++) {
    if (!has(columns, column)) next.values[column].fill(0, 0, next.count);
    if (!has(nudged, column)) continue;
    reader.nudges(count, errors);
    correct(column, old, next);
  }
  reader.beginSequence(count * countBits(columns & ~nudged));
  for (let column = 0; column < MAX_COLUMNS; column++) {
    if (!has(columns & ~nudged, column)) continue;
    for (let i = 0; i < count; i++) errors[i] = reader.next();
    // A later server may send columns that come after the known ones.
    if (column < KNOWN_COLUMNS) correct(column, old, next);
  }
}

/** Moves a column on by `errors`, for those who stay. */
function correct(column: Column, old: Rows, next: Rows): void {
  const { count, items: from } = stayingFrom;
  const to = stayingTo.items;
  const before = old.values[column];
  const after = next.values[column];
  if (column < SLOPED_COLUMNS) {
    const slopesBefore = old.slopes[column];
    const slopesAfter = next.slopes[column];
    for (let i = 0; i < count; i++) {
      const slope = (slopesBefore[from[i]] + errors[i]) | 0;
      slopesAfter[to[i]] = slope;
      after[to[i]] = before[from[i]] + slope;
    }
  } else {
    const mask = maskOf(column);
    for (let i = 0; i < count; i++) after[to[i]] = (before[from[i]] + errors[i]) & mask;
  }
}

function readEntering(columns: number, compact: boolean, next: Rows): void {
  const { count, items: rows } = enteringRows;
  if (count === 0) return;
  const slopes = countBits(columns & ((1 << SLOPED_COLUMNS) - 1));
  reader.beginSequence(count * (countBits(columns) + slopes));
  for (let column = 0; column < MAX_COLUMNS; column++) {
    if (!has(columns, column)) continue;
    const mask = maskOf(column);
    for (let i = 0, value = 0; i < count; i++) {
      value = (value + (compact ? reader.signed() : reader.next())) & mask;
      if (column < KNOWN_COLUMNS) next.values[column][rows[i]] = value;
    }
    if (column >= SLOPED_COLUMNS) continue;
    for (let i = 0; i < count; i++) next.slopes[column][rows[i]] = compact ? 0 : reader.next();
  }
}

function has(columns: number, column: number): boolean {
  return ((columns >>> column) & 1) === 1;
}

function countBits(columns: number): number {
  let count = 0;
  for (let column = 0; column < MAX_COLUMNS; column++) count += (columns >>> column) & 1;
  return count;
}

function maskOf(column: Column): number {
  return column === Column.FACING ? 255 : -1;
}
