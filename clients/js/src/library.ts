import { ThrongError } from "./errors.js";
import { choice } from "./fields.js";
import type { Ask } from "./outbox.js";
import type {
  AssetInfo,
  AssetList,
  PlanReport,
  Preview,
  ScenarioInfo,
  ScenarioList,
  ScenarioReport,
  ScenarioText,
  WallsModel,
} from "./protocol.js";
import { ErrorCode } from "./protocol.js";
import { joinPieces, sendPieces, type TransferOptions, type Uploads } from "./transfers.js";

export type ScenarioName = { bundled: string } | { saved: string };

/** The text of a scenario or its name, and changes to it as for `--set`: `set: ["seed=2"]`. */
export type ScenarioSource = ({ yaml: string } | ScenarioName) & { set?: string[] };

export interface SaveOptions {
  /** The one that was read, or last saved. Without one, the name must be new. */
  revision?: bigint;
  /** Saves over whatever is there. */
  overwrite?: boolean;
}

export interface UploadOptions extends TransferOptions {
  /** Takes the name from other bytes that have it. */
  overwrite?: boolean;
}

/** How to read a floor plan. */
export interface PlanOptions {
  /** m, cm, mm, ft, in or deg, in place of the file's own. */
  unit?: string;
  /** The only layers to read, or roles for some, such as walls, obstacles or ignore. */
  layers?: string[] | Record<string, string>;
  /** Lines that miss each other by less are joined. */
  gapM?: number;
  /** Of a wall that is one line. */
  thicknessM?: number;
  /** Of GeoJSON with several. */
  storey?: string;
  /** The longitude and latitude that become (0, 0). */
  originDeg?: [number, number];
}

export interface ImportOptions extends PlanOptions, TransferOptions {
  /** Has the server hold the file, so that the same `data` is not sent again for other options. */
  keep?: boolean;
}

/** A server's scenarios and assets. A clash with somebody else's work is `ErrorCode.CONFLICT`. */
export class Library {
  readonly #ask: Ask;
  readonly #uploads: Uploads;
  #keptPlan: WeakRef<Uint8Array> | undefined;

  /** @internal */
  constructor(ask: Ask, uploads: Uploads) {
    this.#ask = ask;
    this.#uploads = uploads;
  }

  /** The bundled scenarios, the saved ones, and whether this session can save. */
  list(): Promise<ScenarioList> {
    return this.#ask({ case: "listScenarios", value: {} }, "scenarios");
  }

  /** Its `info` and its `yaml`. */
  get(name: ScenarioName): Promise<ScenarioText> {
    return this.#ask({ case: "getScenario", value: { source: sourceOf(name) } }, "text");
  }

  /** A new scenario in which to walk among a dataset's tracks. It is not saved. */
  async among(dataset: string): Promise<string> {
    const source = { case: "amongDataset", value: dataset } as const;
    return (await this.#ask({ case: "getScenario", value: { source } }, "text")).yaml;
  }

  /** The text need not load. The answer has the revision for the next save. */
  save(name: string, yaml: string, options: SaveOptions = {}): Promise<ScenarioInfo> {
    return this.#ask({ case: "saveScenario", value: { name, yaml, ...options } }, "saved");
  }

  /** Of a saved one. The new name must be free. */
  rename(name: string, newName: string): Promise<ScenarioInfo> {
    return this.#ask({ case: "renameScenario", value: { name, newName } }, "saved");
  }

  /** With a revision, only if that is still the present one. */
  async delete(name: string, revision?: bigint): Promise<void> {
    await this.#ask({ case: "deleteScenario", value: { name, revision } }, "done");
  }

  /** Like `Client.checkScenario`, but a fault is the report's `error`, beside what did load. */
  checkDraft(source: ScenarioSource): Promise<ScenarioReport> {
    const value = { scenario: scenarioOf(source), draft: true };
    return this.#ask({ case: "checkScenario", value }, "report");
  }

  /** The scene, and the agents and their trails at a busy moment. It starts no world. */
  preview(source: ScenarioSource): Promise<Preview> {
    const value = { scenario: scenarioOf(source) };
    return this.#ask({ case: "previewScenario", value }, "preview");
  }

  /** The models for scenery, and the most bytes that one may have. */
  listAssets(): Promise<AssetList> {
    return this.#ask({ case: "listAssets", value: {} }, "assets");
  }

  /** Stores a GLB, or a glTF with its data embedded. */
  uploadAsset(name: string, data: Uint8Array, options: UploadOptions = {}): Promise<AssetInfo> {
    const request = (piece: object) =>
      ({ case: "uploadAsset", value: { name, overwrite: options.overwrite, ...piece } }) as const;
    const sendEarlier = (piece: object) => this.#ask(request(piece), "done");
    const sendLast = (piece: object) => this.#ask(request(piece), "asset");
    return this.#uploads.inTurn(() => sendPieces(data, sendEarlier, sendLast, options));
  }

  /** By its name or its hash. */
  async getAsset(asset: string, options: TransferOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
    const first = await this.#ask({ case: "getAsset", value: { asset } }, "piece");
    const { hash = "", bytes = 0 } = first.info ?? {};
    // By the hash, since the name may pass to other bytes meanwhile.
    const next = (offset: number) =>
      this.#ask({ case: "getAsset", value: { asset: hash, offset } }, "piece");
    return joinPieces(first.data, bytes, next, options);
  }

  /** Takes the name away. */
  async deleteAsset(name: string): Promise<void> {
    await this.#ask({ case: "deleteAsset", value: { name } }, "done");
  }

  /** Makes a scenario of DXF, GeoJSON or WKT. A fault of the plan is the report's `error`. */
  importPlan(fileName: string, data: Uint8Array, options: ImportOptions = {}): Promise<PlanReport> {
    return this.#uploads.inTurn(async () => {
      const isKept = this.#keptPlan?.deref() === data;
      this.#keptPlan = options.keep ? new WeakRef(data) : undefined;
      try {
        return await this.#sendPlan(fileName, data, isKept ? data.length : 0, options);
      } catch (error) {
        const isLost = error instanceof ThrongError && error.code === ErrorCode.CONFLICT;
        if (isKept && isLost) return this.#sendPlan(fileName, data, 0, options);
        throw error;
      }
    });
  }

  /** The building of a scenario or of a recorded run, as `glb`, whose origin is at `originM`. */
  exportWalls(of: ScenarioSource | { run: number | bigint }): Promise<WallsModel> {
    const source =
      "run" in of
        ? ({ case: "run", value: BigInt(of.run) } as const)
        : ({ case: "scenario", value: scenarioOf(of) } as const);
    return this.#ask({ case: "exportWalls", value: { source } }, "walls");
  }

  #sendPlan(fileName: string, whole: Uint8Array, from: number, given: ImportOptions) {
    const reading = { fileName, keep: given.keep, options: planOptionsOf(given) };
    const sendEarlier = (piece: object) =>
      this.#ask({ case: "importPlan", value: { fileName, ...piece } }, "done");
    const sendLast = (piece: object) =>
      this.#ask({ case: "importPlan", value: { ...reading, ...piece } }, "plan");
    return sendPieces(whole, sendEarlier, sendLast, given, from);
  }
}

function planOptionsOf({ unit, layers = [], gapM, thicknessM, storey, originDeg }: PlanOptions) {
  return {
    unit,
    thicknessM,
    storey,
    layers: Array.isArray(layers)
      ? layers.map((layer) => ({ layer }))
      : Object.entries(layers).map(([layer, role]) => ({ layer, role })),
    gap: choice("gapM", gapM),
    originDeg: originDeg && { x: originDeg[0], y: originDeg[1] },
  };
}

function sourceOf(name: ScenarioName) {
  return "saved" in name
    ? ({ case: "saved", value: name.saved } as const)
    : ({ case: "bundled", value: name.bundled } as const);
}

export function scenarioOf(scenario: ScenarioSource) {
  const source =
    "yaml" in scenario ? ({ case: "yaml", value: scenario.yaml } as const) : sourceOf(scenario);
  return { source, set: scenario.set };
}
