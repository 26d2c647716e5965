import { bigChoice } from "./fields.js";
import { type ScenarioSource, scenarioOf } from "./library.js";
import type { Ask } from "./outbox.js";
import type { JobInfo, ModelInfo, ModelList, ModelSample } from "./protocol.js";
import { joinPieces, sendPieces, type TransferOptions, type Uploads } from "./transfers.js";

/** What a model is and how it came about, under the keys that its file has. */
export interface ModelCard {
  /** As it was trained, whatever it was imported as. */
  name: string;
  seed: number;
  settings: Record<string, number | string>;
  data: {
    kind: string;
    name: string;
    sha256: string;
    set: string[];
    about: string;
    credit: string;
    /** The files, datasets and trained models that a scenario names, if it names any. */
    uses?: { name: string; sha256: string }[];
  }[];
  /** The first column is the x axis. */
  curve: { columns: string[]; rows: (number | null)[][] };
  command: string;
  release: string;
  engine_version: number;
}

export interface TrainOptions {
  /** Those that are left out keep their defaults. `list` has each kind's. */
  settings?: Record<string, number | string>;
  seed?: number | bigint;
  /** To whoever made the data. */
  credit?: string;
}

export interface ModelImportOptions extends TransferOptions {
  /** Without one it keeps the name that it was trained under. */
  name?: string;
}

/** A server's trained models. Each is named as KIND:NAME for its latest version, or KIND:NAME@N. */
export class Models {
  readonly #ask: Ask;
  readonly #uploads: Uploads;

  /** @internal */
  constructor(ask: Ask, uploads: Uploads) {
    this.#ask = ask;
    this.#uploads = uploads;
  }

  /** With the kinds that can be trained. */
  list(): Promise<ModelList> {
    return this.#ask({ case: "listModels", value: {} }, "models");
  }

  /** What it is, and how it came about. */
  async get(model: string): Promise<{ info: ModelInfo; card: ModelCard }> {
    const report = await this.#ask({ case: "getModel", value: { model } }, "modelReport");
    if (!report.info) throw new Error("the server's report is not whole");
    return { info: report.info, card: JSON.parse(report.cardJson) };
  }

  /**
   * Queues a job. Once that is done, `model` in its summary names the new version. `data` is what
   * the kind learns from: scenarios, or recordings named as "dataset:NAME" or "run:3".
   */
  train(
    kind: string,
    name: string,
    data: ScenarioSource[] | string[],
    { settings = {}, seed, credit }: TrainOptions = {},
  ): Promise<JobInfo> {
    const value = {
      kind,
      name,
      credit,
      scenarios: data.filter((it) => typeof it !== "string").map(scenarioOf),
      recordings: data.filter((it) => typeof it === "string"),
      settings: Object.entries(settings).map((setting) => setting.join("=")),
      seeding: bigChoice("seed", seed),
    };
    return this.#ask({ case: "startTraining", value }, "job");
  }

  /** Up to 2,000 trajectories of a `gan` model, with heat maps and a scenario that it fills. */
  sample(
    model: string,
    count: number,
    { seed }: { seed?: number | bigint } = {},
  ): Promise<ModelSample> {
    const value = { model, count, seeding: bigChoice("seed", seed) };
    return this.#ask({ case: "sampleModel", value }, "modelSample");
  }

  /** Its file. */
  async export(model: string, options: TransferOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
    const first = await this.#ask({ case: "exportModel", value: { model } }, "modelPiece");
    // By its version, since a newer one may come meanwhile.
    const { model: version = "", bytes = 0 } = first.info ?? {};
    const next = (offset: number) =>
      this.#ask({ case: "exportModel", value: { model: version, offset } }, "modelPiece");
    return joinPieces(first.data, bytes, next, options);
  }

  /** Stores a file as the next version, unless the latest is that very file. */
  import(file: Uint8Array, options: ModelImportOptions = {}): Promise<ModelInfo> {
    const request = (piece: object) =>
      ({ case: "importModel", value: { name: options.name, ...piece } }) as const;
    const sendEarlier = (piece: object) => this.#ask(request(piece), "done");
    const sendLast = (piece: object) => this.#ask(request(piece), "model");
    return this.#uploads.inTurn(() => sendPieces(file, sendEarlier, sendLast, options));
  }

  /** It needs the version, and is refused while a run or a saved scenario uses that. */
  async delete(model: string): Promise<void> {
    await this.#ask({ case: "deleteModel", value: { model } }, "done");
  }
}
