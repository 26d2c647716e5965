// The ways in which a block holds integers: varints, nudges, and sequences packed in groups.

const GROUP_SIZE = 16;
const WIDEST = 32;

export function malformed(what: string): Error {
  return new Error(`malformed block: ${what}`);
}

export class NumberReader {
  #bytes: Uint8Array = new Uint8Array(0);
  #at = 0;
  // The sequence being read.
  readonly #group = new Int32Array(GROUP_SIZE);
  #inGroup = GROUP_SIZE;
  #unread = 0; // beyond #group
  #zeroGroups = 0;

  get bytesLeft(): number {
    return this.#bytes.length - this.#at;
  }

  open(bytes: Uint8Array): void {
    this.#bytes = bytes;
    this.#at = 0;
  }

  varint(): number {
    for (let value = 0, shift = 0; ; shift += 7) {
      const byte = this.#byte();
      if (shift === 28 && byte > 15) throw malformed("a varint has more than 32 bits");
      value |= (byte & 127) << shift;
      if (byte < 128) return value >>> 0;
    }
  }

  /** A zigzagged varint. */
  signed(): number {
    const zigzag = this.varint();
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  /** Reads `count` errors of two bits each, with the larger ones that follow them. */
  nudges(count: number, out: Int32Array): void {
    const start = this.#at;
    const size = (count + 3) >>> 2;
    if (size > this.bytesLeft) throw malformed("nudges are cut short");
    this.#at += size;
    for (let i = 0; i < count; i++) {
      const code = (this.#bytes[start + (i >>> 2)] << (30 - 2 * (i & 3))) >> 30;
      out[i] = code === -2 ? this.signed() : code;
    }
  }

  /** Starts a sequence, of which `next()` must then take all `count` values. */
  beginSequence(count: number): void {
    this.#inGroup = GROUP_SIZE;
    this.#unread = count;
    this.#zeroGroups = 0;
  }

  next(): number {
    if (this.#inGroup === GROUP_SIZE) this.#readGroup();
    return this.#group[this.#inGroup++];
  }

  #byte(): number {
    if (this.bytesLeft === 0) throw malformed("it is cut short");
    return this.#bytes[this.#at++];
  }

  #readGroup(): void {
    const count = Math.min(GROUP_SIZE, this.#unread);
    if (this.#zeroGroups > 0) this.#zeroGroups--;
    else {
      const width = this.#byte();
      if (width > WIDEST) this.#beginZeros(width - WIDEST);
      else this.#unpack(count, width);
    }
    this.#unread -= count;
    this.#inGroup = 0;
  }

  #beginZeros(groups: number): void {
    if (groups > Math.ceil(this.#unread / GROUP_SIZE)) throw malformed("zeros run past the end");
    this.#zeroGroups = groups - 1;
    this.#group.fill(0);
  }

  #unpack(count: number, width: number): void {
    const size = (count * width + 7) >>> 3;
    if (width === 0) throw malformed("a group has no width");
    if (size > this.bytesLeft) throw malformed("a group is cut short");
    const bytes = this.#bytes;
    const mask = -1 >>> (WIDEST - width);
    for (let i = 0, bit = 0; i < count; i++, bit += width) {
      let at = this.#at + (bit >>> 3);
      let zigzag = bytes[at] >>> (bit & 7);
      for (let have = 8 - (bit & 7); have < width; have += 8) zigzag |= bytes[++at] << have;
      zigzag &= mask;
      this.#group[i] = (zigzag >>> 1) ^ -(zigzag & 1);
    }
    this.#at += size;
  }
}
