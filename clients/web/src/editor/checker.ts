import { setDiagnostics } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import {
  type Agents,
  ConnectionError,
  makeScene,
  type Point,
  type Remark,
  type ScenarioReport,
  type Scene,
} from "throng";
import { ringThrough } from "../stage/rings.js";
import { type Show, stillShow } from "../stage/show.js";
import type { Lobby } from "../state/lobby.js";
import { Store } from "../state/store.js";
import { asSentence } from "../ui/format.js";
import type { Draft } from "./draft.js";
import type { Sketch } from "./text/sketch.js";
import type { Span } from "./text/source.js";
import { ringsOf } from "./text/wkt.js";

/** One of the server's errors or warnings. */
export interface Problem {
  severity: "error" | "warning";
  message: string;
  /** From 1, or 0. */
  line: number;
  span?: Span;
  place?: Point;
  /** The name of the place's level, or empty. */
  level: string;
}

const TYPING_MS = 250;

/** Has the server check each version of a draft, one at a time, and keeps the picture of it. */
export class Checker extends Store {
  /** Of the last text that had a floor to show. */
  show: Show | undefined;
  /** Of the last text that was checked, if that can run. */
  report: ScenarioReport | undefined;
  problems: Problem[] = [];
  #checked: Text | undefined;
  #asking = false;
  #timer: number | undefined;

  constructor(
    readonly lobby: Lobby,
    readonly draft: Draft,
    readonly signal: AbortSignal,
  ) {
    super();
    const soon = () => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#check(), draft.typed ? TYPING_MS : 0);
    };
    signal.addEventListener("abort", draft.subscribe(soon));
    signal.addEventListener(
      "abort",
      lobby.subscribe(() => this.#checked || soon()),
    );
    soon();
  }

  /** Whether what it says is about the text as it is now. */
  get isCurrent(): boolean {
    return this.#checked === this.draft.view.state.doc;
  }

  get error(): Problem | undefined {
    return this.problems.find(({ severity }) => severity === "error");
  }

  /** Drops the picture, for a text that has nothing to do with the last one. */
  forget(): void {
    this.show = this.report = this.#checked = undefined;
    this.problems = [];
    this.changed();
  }

  async #check(): Promise<void> {
    const { draft, lobby, signal } = this;
    if (this.#asking || this.isCurrent || signal.aborted) return;
    const { doc } = draft.view.state;
    this.#asking = true;
    const answer = await lobby.client.library
      .checkDraft({ yaml: draft.text })
      .catch((error: Error) => error);
    this.#asking = false;
    if (signal.aborted) return;
    // The lobby's next change, such as its connecting again, asks once more.
    if (answer instanceof ConnectionError) this.#checked = undefined;
    else if (doc !== draft.view.state.doc) await this.#check();
    else this.#take(answer, doc);
  }

  #take(answer: ScenarioReport | Error, doc: Text): void {
    const { draft } = this;
    this.#checked = doc;
    const report = answer instanceof Error ? undefined : answer;
    const fault = answer instanceof Error ? answer : answer.error;
    this.report = fault ? undefined : report;
    this.problems = [
      ...(fault ? [problemOf("error", fault, doc)] : []),
      ...(report?.remarks ?? []).map((remark) => problemOf("warning", remark, doc)),
    ];
    // A fault that was typed leaves the last picture. One that was drawn or loaded has to be seen.
    if (!fault || !draft.typed || !this.show)
      this.#draw(report?.scene ?? outlineOf(draft.sketch), report?.starts);
    const diagnostics = this.problems.flatMap(({ span, severity, message }) =>
      span ? { ...span, severity, message } : [],
    );
    draft.view.dispatch(setDiagnostics(draft.view.state, diagnostics));
    this.changed();
  }

  #draw(scene: Scene | undefined, starts: Agents | undefined): void {
    if (!scene) return;
    const asset = (hash: string) => this.lobby.client.library.getAsset(hash);
    this.show = { ...stillShow(scene, starts), asset, pick() {} };
  }
}

function problemOf(severity: Problem["severity"], remark: Partial<Remark>, doc: Text): Problem {
  const { message = "", line = 0, column = 0, placeM: place, level = "" } = remark;
  const problem = {
    severity,
    // One that starts with a key keeps that as it is spelt.
    message: /^\S+[.:_]/.test(message) ? message : asSentence(message),
    line: Math.min(line, doc.lines),
    place,
    level,
  };
  if (line === 0) return problem;
  const { from, text } = doc.line(problem.line);
  const start = column > 0 ? [...text].slice(0, column - 1).join("").length : text.search(/\S|$/);
  // Without a column, it is about the whole line.
  const word = column > 0 ? /^[^\s,:[\]{}]+/.exec(text.slice(start)) : null;
  const length = word?.[0].length ?? text.length - start;
  return { ...problem, span: { from: from + start, to: from + start + length } };
}

/** The floors as they are written, for when the server refuses them and they are to be mended. */
function outlineOf({ levels }: Sketch): Scene | undefined {
  const floors = levels.map(({ floor }) =>
    ringsOf(floor).filter(({ corners }) => corners.length > 2),
  );
  const originM = floors.flat()[0]?.corners[0];
  const isSane = ({ x, y }: Point) => Math.abs(x) + Math.abs(y) < 1e12;
  if (!originM || !floors.flat().every(({ corners }) => corners.every(isSane))) return undefined;
  return makeScene({
    originM: { x: originM.x, y: originM.y },
    populations: [{ avatars: true }],
    levels: floors.map((paths, level) => {
      const rings = paths.map(({ corners, isHole }) => ringThrough(corners, isHole));
      return { name: levels[level].name, elevationM: 3 * level, walkable: { rings } };
    }),
  });
}
