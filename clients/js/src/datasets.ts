import type { Ask } from "./outbox.js";
import type { DatasetInfo, DatasetList, RecordingReport, Tracks } from "./protocol.js";
import type { WriteOptions } from "./runs.js";
import {
  type DownloadLink,
  linkTo,
  sendPieces,
  type TransferOptions,
  Uploads,
} from "./transfers.js";

/** What a file does not say of itself, as on the command line. */
export interface ReadOptions {
  /** One of those that `list()` gives. By default it is told from the file. */
  format?: string;
  /** As "id,frame,x,y", or "id=tag,t=1,x=east,y=north". */
  columns?: string;
  /** m, cm, mm, km, ft, in, or the metres in one unit. */
  unit?: string;
  /** Frames a second, where the file counts frames. */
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
  /** Thins the tracks to so many. It is never more than 500,000. */
  maxSamples?: number;
}

/** A server's recordings of real people. A session holds one uploaded file at a time. */
export class Datasets {
  readonly #ask: Ask;
  readonly #serverUrl: string;
  readonly #uploads = new Uploads();

  /** @internal */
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
    return this.#uploads.inTurn(() => this.#send(fileName, data, options));
  }

  /** What the server makes of the upload. What it still has to be told is in `needs`. */
  read(options: ReadOptions = {}): Promise<RecordingReport> {
    return this.#ask({ case: "readRecording", value: { options } }, "recording");
  }

  /** Stores the upload, read with these options. */
  save({ name, overwrite, ...options }: StoreOptions = {}): Promise<DatasetInfo> {
    return this.#ask({ case: "saveDataset", value: { name, overwrite, options } }, "dataset");
  }

  /** Lets the server forget the upload. */
  discard(): Promise<void> {
    return this.#uploads.inTurn(() => this.#forget());
  }

  /** Uploads a file and stores it. */
  import(
    fileName: string,
    data: Blob | Uint8Array,
    { onProgress, signal, ...options }: StoreOptions & TransferOptions = {},
  ): Promise<DatasetInfo> {
    return this.#uploads.inTurn(async () => {
      await this.#send(fileName, data, { onProgress, signal });
      return this.save(options).finally(() => this.#forget());
    });
  }

  /** By its name or its hash. */
  get(name: string): Promise<RecordingReport> {
    return this.#ask({ case: "getDataset", value: { name } }, "recording");
  }

  /** Its samples as columns, track after track. */
  tracks(dataset: string, query: TrackQuery = {}): Promise<Tracks> {
    return this.#ask({ case: "readTracks", value: { dataset, ...query } }, "tracks");
  }

  /** An address that serves all of it as a file. */
  async download(name: string, options: WriteOptions = {}): Promise<DownloadLink> {
    const value = { name, ...options };
    return linkTo(await this.#ask({ case: "offerDataset", value }, "download"), this.#serverUrl);
  }

  /** Its hash stays the same. */
  rename(name: string, newName: string): Promise<DatasetInfo> {
    return this.#ask({ case: "renameDataset", value: { name, newName } }, "dataset");
  }

  /** For good. */
  async delete(name: string): Promise<void> {
    await this.#ask({ case: "deleteDataset", value: { name } }, "done");
  }

  async #forget(): Promise<void> {
    await this.#ask({ case: "uploadRecording", value: {} }, "done");
  }

  async #send(fileName: string, whole: Blob | Uint8Array, options: TransferOptions): Promise<void> {
    const bytes = whole instanceof Uint8Array ? whole.length : whole.size;
    if (bytes === 0) throw new RangeError(`${fileName}: the file is empty`);
    const send = (piece: object) =>
      this.#ask({ case: "uploadRecording", value: { fileName, ...piece } }, "done");
    await sendPieces(whole, send, send, options);
  }
}
