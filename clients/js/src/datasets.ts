import type { Ask, TransferOptions } from "./library.js";
import type { DatasetInfo, DatasetList, RecordingReport, Tracks } from "./protocol.js";
import { type DownloadLink, linkTo, type WriteOptions } from "./runs.js";

/** What a file does not say of itself, as on the command line. */
export interface ReadOptions {
  format?: string;
  /** As "id,frame,x,y", or "id=tag,t=1,x=east,y=north". */
  columns?: string;
  /** m, cm, mm, km, ft, in, or the metres in one unit. */
  unit?: string;
  fps?: number;
  /** Nine numbers, row by row, from the file's positions to metres. */
  homography?: number[];
}

export interface StoreOptions extends ReadOptions {
  /** Without one it is the file's, less its ending. */
  name?: string;
  /** Takes the name from other tracks that have it. */
  overwrite?: boolean;
}

/** Times are after the dataset's start. */
export interface TrackQuery {
  fromS?: number;
  toS?: number;
  maxSamples?: number;
}

// Small enough that pings and other requests get their turn on a slow link.
const PIECE_BYTES = 512 * 1024;

/** A server's recordings of real people. A session holds one uploaded file at a time. */
export class Datasets {
  readonly #ask: Ask;
  readonly #serverUrl: string;
  #uploads: Promise<unknown> = Promise.resolve();

  constructor(ask: Ask, serverUrl: string) {
    this.#ask = ask;
    this.#serverUrl = serverUrl;
  }

  /** With the formats that the server reads and writes. */
  list(): Promise<DatasetList> {
    return this.#ask({ case: "listDatasets", value: {} }, "datasets");
  }

  /** Hands the server a file, to `read` with any options and then to `save`. */
  upload(fileName: string, data: Blob | Uint8Array, options: TransferOptions = {}): Promise<void> {
    return this.#inTurn(() => this.#send(fileName, data, options));
  }

  /** What the server makes of the upload. What it still has to be told is in `needs`. */
  read(options: ReadOptions = {}): Promise<RecordingReport> {
    return this.#ask({ case: "readRecording", value: { options } }, "recording");
  }

  save({ name, overwrite, ...options }: StoreOptions = {}): Promise<DatasetInfo> {
    return this.#ask({ case: "saveDataset", value: { name, overwrite, options } }, "dataset");
  }

  /** Lets the server forget the upload. */
  discard(): Promise<void> {
    return this.#inTurn(() => this.#forget());
  }

  /** Uploads a file and stores it. */
  import(
    fileName: string,
    data: Blob | Uint8Array,
    options: StoreOptions = {},
  ): Promise<DatasetInfo> {
    return this.#inTurn(async () => {
      await this.#send(fileName, data, {});
      return this.save(options).finally(() => this.#forget());
    });
  }

  /** By its name or its hash. */
  get(name: string): Promise<RecordingReport> {
    return this.#ask({ case: "getDataset", value: { name } }, "recording");
  }

  tracks(dataset: string, query: TrackQuery = {}): Promise<Tracks> {
    return this.#ask({ case: "readTracks", value: { dataset, ...query } }, "tracks");
  }

  async download(name: string, options: WriteOptions = {}): Promise<DownloadLink> {
    const value = { name, ...options };
    return linkTo(await this.#ask({ case: "offerDataset", value }, "download"), this.#serverUrl);
  }

  rename(name: string, newName: string): Promise<DatasetInfo> {
    return this.#ask({ case: "renameDataset", value: { name, newName } }, "dataset");
  }

  async delete(name: string): Promise<void> {
    await this.#ask({ case: "deleteDataset", value: { name } }, "done");
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#uploads.then(work);
    this.#uploads = result.catch(() => {});
    return result;
  }

  async #forget(): Promise<void> {
    await this.#ask({ case: "uploadRecording", value: {} }, "done");
  }

  async #send(fileName: string, whole: Blob | Uint8Array, options: TransferOptions): Promise<void> {
    const bytes = whole instanceof Uint8Array ? whole.length : whole.size;
    if (bytes === 0) throw new RangeError(`${fileName}: the file is empty`);
    for (let offset = 0; offset < bytes; offset += PIECE_BYTES) {
      options.signal?.throwIfAborted();
      const piece = whole.slice(offset, offset + PIECE_BYTES);
      const data = piece instanceof Uint8Array ? piece : new Uint8Array(await piece.arrayBuffer());
      // A size that the field cannot hold is refused by the server like any other that is too large.
      const value = { fileName, bytes: Math.min(bytes, 2 ** 32 - 1), offset, data };
      await this.#ask({ case: "uploadRecording", value }, "done");
      options.onProgress?.(offset + data.length, bytes);
    }
  }
}
