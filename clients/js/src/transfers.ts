// Files that travel in pieces over the connection, and those that are fetched by a link.
import type { Download } from "./protocol.js";

export interface TransferOptions {
  /** Called after each piece. */
  onProgress?: (doneBytes: number, totalBytes: number) => void;
  /** Stops the transfer before its next piece, and rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface DownloadLink {
  /** It needs no token, and serves one GET within a minute. */
  url: string;
  fileName: string;
}

interface Piece {
  /** Of the whole file. */
  bytes: number;
  offset: number;
  data: Uint8Array;
}

// Small enough that pings and other requests get their turn on a slow link.
const PIECE_BYTES = 512 * 1024;

/** Has uploads wait for each other, where the server holds only one for a session. */
export class Uploads {
  #last: Promise<unknown> = Promise.resolve();

  inTurn<Result>(send: () => Promise<Result>): Promise<Result> {
    const upload = this.#last.then(send);
    this.#last = upload.catch(() => {});
    return upload;
  }
}

/** Sends a file from an offset on, each piece once the one before has been answered. */
export async function sendPieces<Result>(
  whole: Blob | Uint8Array,
  sendEarlier: (piece: Piece) => Promise<unknown>,
  sendLast: (piece: Piece) => Promise<Result>,
  { onProgress, signal }: TransferOptions,
  from = 0,
): Promise<Result> {
  const size = whole instanceof Uint8Array ? whole.length : whole.size;
  // A size that the field cannot hold is refused by the server like any other that is too large.
  const bytes = Math.min(size, 2 ** 32 - 1);
  for (let offset = from; ; offset += PIECE_BYTES) {
    signal?.throwIfAborted();
    const end = offset + PIECE_BYTES;
    const data =
      whole instanceof Uint8Array
        ? whole.subarray(offset, end)
        : new Uint8Array(await whole.slice(offset, end).arrayBuffer());
    if (end >= size) {
      const result = await sendLast({ bytes, offset, data });
      onProgress?.(size, size);
      return result;
    }
    await sendEarlier({ bytes, offset, data });
    onProgress?.(end, size);
  }
}

/** Makes a file of its first piece and those that `next` fetches. */
export async function joinPieces(
  first: Uint8Array,
  bytes: number,
  next: (offset: number) => Promise<{ data: Uint8Array }>,
  { onProgress, signal }: TransferOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const whole = new Uint8Array(bytes);
  for (let offset = 0, data = first; ; { data } = await next(offset)) {
    signal?.throwIfAborted();
    whole.set(data, offset);
    offset += data.length;
    onProgress?.(offset, bytes);
    if (offset === bytes) return whole;
    if (data.length === 0) throw new Error(`the file ends after ${offset} of its ${bytes} bytes`);
  }
}

export function linkTo({ path, fileName }: Download, serverUrl: string): DownloadLink {
  return { url: new URL(path, serverUrl.replace(/^ws/, "http")).href, fileName };
}
