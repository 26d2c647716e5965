import type { Client, DatasetList, ReadOptions, RecordingReport } from "throng";
import { isNotFound } from "../state/errors.js";
import { Store } from "../state/store.js";
import { TrackShow } from "./track_show.js";

/** A file on its way to being a dataset. It is sent once, and read again with each option. */
export class Intake extends Store {
  readonly file: File;
  /** Of the upload, from 0 to 1. */
  sent = 0;
  busy = true;
  options: ReadOptions = {};
  formats: DatasetList["reads"] = [];
  /** The last that was read, which outlasts an error so that its form does. */
  report: RecordingReport | undefined;
  show: TrackShow | undefined;
  error: Error | undefined;
  readonly #client: Client;
  readonly #left = new AbortController();

  constructor(client: Client, file: File) {
    super();
    this.#client = client;
    this.file = file;
    void this.#read();
  }

  get isReady(): boolean {
    return !this.busy && !this.error && this.report?.needs.length === 0;
  }

  set(changes: ReadOptions): void {
    this.options = { ...this.options, ...changes };
    if (!this.busy) void this.#read();
    this.changed();
  }

  save(name: string, overwrite: boolean) {
    return this.#withUpload(() => this.#client.datasets.save({ ...this.options, name, overwrite }));
  }

  close(): void {
    this.#left.abort();
    this.#client.datasets.discard().catch(() => {}); // a session that is gone holds nothing
  }

  /** Options that change meanwhile get one more reading, however many they are. */
  async #read(): Promise<void> {
    this.busy = true;
    for (let read: ReadOptions | undefined; read !== this.options; ) {
      read = this.options;
      try {
        const report = await this.#withUpload(() => this.#client.datasets.read(read));
        const { figures, sketch } = report;
        [this.report, this.error] = [report, undefined];
        this.show =
          figures?.tracks && sketch ? new TrackShow(this.file.name, figures, sketch) : undefined;
        this.show?.playhead.seek(this.show.busiestS);
      } catch (error) {
        if (this.#left.signal.aborted) return;
        if (!(error instanceof Error)) throw error;
        [this.error, this.show] = [error, undefined];
      }
    }
    this.busy = false;
    this.changed();
  }

  /** The server lacks the file at first, and again after it has lost the session. */
  async #withUpload<Result>(ask: () => Promise<Result>): Promise<Result> {
    if (this.sent === 1) {
      try {
        return await ask();
      } catch (error) {
        if (!isNotFound(error)) throw error;
      }
    }
    const { datasets } = this.#client;
    this.formats = (await datasets.list()).reads;
    const onProgress = (done: number, total: number) => {
      this.sent = done / total;
      this.changed();
    };
    await datasets.upload(this.file.name, this.file, { onProgress, signal: this.#left.signal });
    return ask();
  }
}
