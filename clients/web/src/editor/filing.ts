import type { Client, SaveOptions } from "throng";
import { type EditorSource, editorHref } from "../state/address.js";
import type { Lobby } from "../state/lobby.js";
import { Store } from "../state/store.js";
import { Draft } from "./draft.js";
import { type Base, forgetEdits, type Keepsake, keepEdits, recallEdits } from "./keepsake.js";
import { FIRST_SCENARIO, withPlainLines } from "./text/files.js";
import { withSetting } from "./text/settings.js";
import { Source } from "./text/source.js";

const KEEP_MS = 300;

/** Where a draft came from and where it goes: the server, a file, and meanwhile the browser. */
export class Filing extends Store {
  readonly draft: Draft;
  /** Whether the browser has no room for the unsaved edits. */
  isAtRisk = false;
  #base: Base;
  #kept: string;
  #timer: number | undefined;

  /** Edits that were left at this address come before what the server has. */
  static async open(lobby: Lobby, source: EditorSource, signal: AbortSignal): Promise<Filing> {
    const kept = recallEdits(editorHref(source));
    const base = kept?.base ?? (await fetchBase(lobby.client, source));
    signal.throwIfAborted();
    return new Filing(lobby, source, kept ?? { base, text: base.text }, signal);
  }

  private constructor(
    readonly lobby: Lobby,
    public source: EditorSource,
    { text, base, history }: Keepsake,
    signal: AbortSignal,
  ) {
    super();
    this.draft = new Draft(text, history);
    this.#base = base;
    this.#kept = text;
    this.draft.subscribe(() => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#keep(), KEEP_MS);
    });
    const leave = (event: Event) => this.#keep() || event.preventDefault();
    addEventListener("beforeunload", leave, { signal });
    document.addEventListener("visibilitychange", () => this.#keep(), { signal });
    signal.addEventListener("abort", () => {
      this.#keep();
      this.draft.destroy();
    });
    // It makes them this tab's own, if another left them.
    if (this.isEdited) this.#keep("anyway");
  }

  get isEdited(): boolean {
    return this.draft.text !== this.#base.text;
  }

  /** The name that the server has it under, if it has. */
  get savedName(): string | undefined {
    return this.source.kind === "saved" ? this.source.name : undefined;
  }

  get name(): string {
    const { source } = this.draft.sketch;
    return this.savedName ?? source.word(source.root, "name") ?? "untitled";
  }

  /** The text with the line endings that it came with. */
  get yaml(): string {
    return this.#base.crlf ? this.draft.text.replaceAll("\n", "\r\n") : this.draft.text;
  }

  /** Takes a file's text in the place of its own. */
  load(text: string): void {
    this.#base = { ...this.#base, crlf: hasCrlf(text) };
    this.draft.replace(withPlainLines(text));
  }

  /** Goes back to what the server has now, as a step that can be undone. */
  async revert(): Promise<void> {
    const base = await fetchBase(this.lobby.client, this.source);
    this.draft.replace(base.text);
    this.#refile(this.source, base);
  }

  /** It is refused with `ErrorCode.CONFLICT` if that would lose what somebody else has saved. */
  async save(name: string, { overwrite }: Pick<SaveOptions, "overwrite"> = {}): Promise<void> {
    const { text } = this.draft;
    const revision = name === this.savedName ? BigInt(this.#base.revision) : undefined;
    const saved = await this.lobby.client.library.save(name, this.yaml, { revision, overwrite });
    this.#refile(
      { kind: "saved", name: saved.name },
      { ...this.#base, text, revision: `${saved.revision}` },
    );
  }

  async rename(name: string): Promise<void> {
    const renamed = await this.lobby.client.library.rename(this.name, name);
    this.#refile({ kind: "saved", name: renamed.name }, this.#base);
  }

  async delete(): Promise<void> {
    await this.lobby.client.library.delete(this.name, BigInt(this.#base.revision));
    this.#refile(this.source, { ...this.#base, text: this.draft.text });
  }

  #refile(source: EditorSource, base: Base): void {
    const { route } = this.lobby;
    const [from, to] = [editorHref(this.source), editorHref(source)];
    forgetEdits(from);
    this.source = source;
    this.#base = base;
    this.#keep("anyway");
    // The user may have gone elsewhere while the server was asked.
    if (route.view === "editor" && editorHref(route.source) === from) this.lobby.rename(to);
    this.changed();
  }

  #keep(when?: "anyway"): boolean {
    const { text } = this.draft;
    const href = editorHref(this.source);
    clearTimeout(this.#timer);
    if (text === this.#kept && !when) return !this.isAtRisk;
    this.#kept = text;
    if (!this.isEdited) forgetEdits(href);
    this.isAtRisk =
      this.isEdited && !keepEdits(href, { text, base: this.#base, history: this.draft.history });
    this.changed();
    return !this.isAtRisk;
  }
}

const hasCrlf = (text: string) => 2 * text.split("\r\n").length > text.split("\n").length + 1;

async function fetchBase(client: Client, source: EditorSource): Promise<Base> {
  const baseOf = (text: string, revision = 0n) => ({
    text: withPlainLines(text),
    crlf: hasCrlf(text),
    revision: `${revision}`,
  });
  if (source.kind === "new") return baseOf(FIRST_SCENARIO);
  if (source.kind === "run") {
    const { scenario, set, survey } = await client.runs.open(source.run);
    const base = baseOf(scenario);
    const text = set.reduce(withSetting, base.text);
    const written = new Source(text);
    const seed = `${survey?.info?.seed ?? 1}`;
    const hasSeed = (written.word(written.root, "seed") ?? "1") === seed;
    return { ...base, text: hasSeed ? text : withSetting(text, `seed=${seed}`) };
  }
  const { name } = source;
  if (source.kind === "among") return baseOf(await client.library.among(name));
  const { yaml, info } = await client.library.get(
    source.kind === "saved" ? { saved: name } : { bundled: name },
  );
  return baseOf(yaml, info?.revision);
}
