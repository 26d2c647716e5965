// The real daemon, in a folder of its own, for the library's tests and the page's.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { connect } from "throng";
import WebSocket from "ws";

export let binary = resolve(
  process.env.THRONG_BIN || fileURLToPath(new URL("../../../../build/throng", import.meta.url)),
);
export const PATIENCE_MS = 60_000;

/** From now on this process gets the copy of the program that has the trainers of tests/toy. */
export function useToyTrainers() {
  binary = resolve(binary, "../tests/throng_toy");
}

/** Waits for `probe` to give something truthy, and returns that. */
export async function until(probe) {
  for (const endMs = Date.now() + PATIENCE_MS; Date.now() < endMs; await sleep(20)) {
    const found = await probe();
    if (found) return found;
  }
  assert.fail(`this never came true: ${probe}`);
}

export class Daemon {
  folder = mkdtempSync(join(tmpdir(), "throng-"));
  #process;
  #clients = [];

  /** One that stops when the test `t` ends. */
  static async serve(t, ...args) {
    const daemon = new Daemon();
    t.after(() => daemon.remove());
    await daemon.start(...args);
    return daemon;
  }

  async start(...args) {
    const command = ["serve", "--port", "0", ...args, "--db", "throng.db"];
    const env = {
      ...process.env,
      XDG_STATE_HOME: this.folder, // where --lan keeps its keys
      THRONG_JOB_PRIORITY: "normal", // beside other tests, an idle job would hardly move
    };
    const child = spawn(binary, command, { cwd: this.folder, env });
    this.#process = child;
    let printed = "";
    let log = "";
    child.stderr.on("data", (data) => {
      log += data;
    });
    this.port = await new Promise((found, failed) => {
      child.on("error", (cause) => failed(new Error("build it, or set THRONG_BIN", { cause })));
      child.on("close", () => failed(new Error(`the daemon stopped: ${log}`)));
      child.stdout.on("data", (data) => {
        printed += data;
        const port = /https?:\/\/127\.0\.0\.1:(\d+)\D/.exec(printed)?.[1];
        if (port) found(Number(port));
      });
    });
    this.url = `${printed.split(":")[0]}://127.0.0.1:${this.port}`;
  }

  /** Ends it with a signal, and has another take its place on the same port. */
  async resume(signal) {
    await this.stop(signal);
    await this.start("--resume", "--port", String(this.port));
  }

  /** Returns once all that has happened is stored, since a world that is made after it is. */
  async settle() {
    const client = await this.connect();
    const { id } = await client.createWorld({ bundled: "circle" }, { paused: true });
    await until(
      async () => (await this.sql(`SELECT 1 FROM daemon_worlds WHERE world = ${id}`)).stdout,
    );
    await client.endWorld(id);
    client.close();
  }

  sql(statement) {
    return promisify(execFile)("sqlite3", ["-cmd", ".timeout 60000", "throng.db", statement], {
      cwd: this.folder,
    });
  }

  async stop(signal = "SIGTERM") {
    const child = this.#process;
    if (child?.pid && child.exitCode === null && child.signalCode === null) {
      child.kill(signal);
      await once(child, "exit");
    }
  }

  async remove() {
    for (const client of this.#clients) client.close();
    await this.stop();
    rmSync(this.folder, { recursive: true });
  }

  async connect({ url = this.url, ...options } = {}) {
    const client = await connect(url, { WebSocket, ...options });
    this.#clients.push(client);
    return client;
  }

  /** Runs another command on its database, and rejects if that fails. */
  run(...args) {
    return promisify(execFile)(binary, [...args, "--db", "throng.db"], { cwd: this.folder });
  }
}
