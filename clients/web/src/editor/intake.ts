// Files that are picked or dropped: scenarios, plans and scenery.
import type { PlanOptions, PlanReport } from "throng";
import { editorHref } from "../state/address.js";
import { isConflict } from "../state/errors.js";
import { offerFile, PLAN_FILES } from "../state/handover.js";
import { Store } from "../state/store.js";
import { pickFile } from "../ui/kit/index.js";
import { CROWD } from "./board/tools.js";
import type { Editor } from "./editor.js";
import { optionsIn, PlanImport } from "./plans/plan_import.js";
import { addScenery } from "./text/additions.js";
import {
  contentOf,
  filesNamed,
  isScenery,
  MOST_FILE_BYTES,
  scenarioOnNetwork,
  scenarioRound,
  supplyFile,
} from "./text/files.js";
import { replaceFloor } from "./text/levels.js";
import { Refusal } from "./text/things.js";

const MODELS = ".glb,.gltf";
const MOST_NAMESAKES = 50;

export class Intake extends Store {
  /** Of the upload that is under way. */
  progress: { name: string; share: number } | undefined;
  /** The drawing that is being looked at before it is used. */
  plan: PlanImport | undefined;

  constructor(readonly editor: Editor) {
    super();
  }

  async pickPlan(): Promise<void> {
    const file = await pickFile(PLAN_FILES);
    if (file) await this.take([file]);
  }

  async pickScenery(): Promise<void> {
    const file = await pickFile(MODELS);
    if (file) await this.editor.lobby.attempt(() => this.#attach(file));
  }

  /** In the middle of the picture. */
  placeScenery(asset: string): void {
    const { lobby, board, draft, sight } = this.editor;
    const at = board.snapper().onGrid(board.lens?.centerM ?? { x: 0, y: 0 });
    const isPlaced = board.edit((sketch) => addScenery(sketch, draft.level, at, asset), "scenery");
    if (isPlaced && sight.look.dimensions === 2)
      lobby.notify(`Attached ${asset}. Switch to 3D to see it.`);
  }

  /** A plan for the level in view, with all else left as it is. */
  async pickFloor(): Promise<void> {
    const { lobby, board, draft } = this.editor;
    const file = await pickFile(PLAN_FILES);
    if (!file) return;
    await lobby.attempt(async () => {
      const content = await read(file);
      if ("yaml" in content || "xml" in content)
        throw new Refusal(`${file.name} is a whole scenario. Open it with Load a plan.`);
      const wkt =
        "wkt" in content ? content.wkt : (await this.#review(file, content.drawing))?.walkableWkt;
      if (wkt) board.edit((sketch) => replaceFloor(sketch, draft.level, wkt));
    });
  }

  /** Scenarios come first, since the other files may be the ones that they name. */
  take(files: File[]): Promise<void> {
    const rank = ({ name }: File) => (/\.ya?ml$/i.test(name) ? 0 : 1);
    return this.editor.lobby.attempt(async () => {
      for (const file of [...files].sort((a, b) => rank(a) - rank(b))) {
        const start = new Uint8Array(await file.slice(0, 4).arrayBuffer());
        if (isScenery(file.name, start)) await this.#attach(file);
        else if (!(await this.#load(file))) return;
      }
    });
  }

  #mentionOf(file: File) {
    return filesNamed(this.editor.draft.sketch.source).find(({ name }) => name === file.name);
  }

  /** Shows what the server makes of a drawing. Gives that once it is accepted, and else nothing. */
  async #review(file: File, data: Uint8Array, options: PlanOptions = {}) {
    this.plan?.close();
    const plan = new PlanImport(this.editor.lobby.client.library, file.name, data, options);
    this.plan = plan;
    this.changed();
    const report: PlanReport | undefined = await plan.outcome;
    if (this.plan === plan) this.plan = undefined;
    this.changed();
    return report;
  }

  /** Returns false if it has left for another view. */
  async #load(file: File): Promise<boolean> {
    const { lobby, board, filing } = this.editor;
    const content = await read(file);
    const mention = this.#mentionOf(file);
    if (mention && "xml" in content)
      return board.edit(({ source }) => supplyFile(source, file.name, content));
    if (mention && !("yaml" in content || "xml" in content)) {
      const wkt =
        "wkt" in content
          ? content.wkt
          : (await this.#review(file, content.drawing, optionsIn(mention.map.toJSON())))
              ?.walkableWkt;
      return !wkt || board.edit(({ source }) => supplyFile(source, file.name, { wkt }));
    }
    // Another plan is another scenario, which Save must not write over this one.
    if (filing.source.kind !== "new") {
      offerFile(file);
      location.assign(editorHref({ kind: "new" }));
      return false;
    }
    const yaml =
      "wkt" in content
        ? scenarioRound(file.name, content.wkt)
        : "xml" in content
          ? scenarioOnNetwork(file.name, content.xml)
          : ("yaml" in content ? content : await this.#review(file, content.drawing))?.yaml;
    if (yaml === undefined) return true;
    if (filing.isEdited) lobby.notify(`Loaded ${file.name}. Undo brings back what was here.`);
    filing.load(yaml);
    this.editor.startAfresh();
    if ("wkt" in content) board.use(CROWD);
    return true;
  }

  async #attach(file: File): Promise<void> {
    const { lobby, board } = this.editor;
    const { maxBytes } = await lobby.client.library.listAssets();
    if (file.size > maxBytes) throw tooLarge(file, maxBytes);
    const asset = await this.#upload(file).finally(() => this.#report(undefined));
    if (this.#mentionOf(file)) board.edit(({ source }) => supplyFile(source, file.name, { asset }));
    else this.placeScenery(asset);
  }

  /** Under a name of its own, since other scenarios may use the one that is taken. */
  async #upload(file: File): Promise<string> {
    const { library } = this.editor.lobby.client;
    const data = new Uint8Array(await file.arrayBuffer());
    const stem = [...file.name.replace(/\.[^.]*$/, "")].slice(0, 30).join("").trim() || "scenery";
    const onProgress = (done: number, total: number) =>
      this.#report({ name: file.name, share: done / total });
    onProgress(0, 1);
    for (let number = 1; ; number++) {
      const name = number > 1 ? `${stem}_${number}` : stem;
      try {
        return (await library.uploadAsset(name, data, { onProgress, signal: this.editor.signal }))
          .name;
      } catch (error) {
        if (!isConflict(error) || number === MOST_NAMESAKES) throw error;
      }
    }
  }

  #report(progress: Intake["progress"]): void {
    this.progress = progress;
    this.changed();
  }
}

function tooLarge({ name }: File, mostBytes: number): Refusal {
  return new Refusal(`${name} is larger than the ${mostBytes >> 20} MB that the server takes.`);
}

async function read(file: File) {
  if (file.size > MOST_FILE_BYTES) throw tooLarge(file, MOST_FILE_BYTES);
  return contentOf(file.name, new Uint8Array(await file.arrayBuffer()));
}
