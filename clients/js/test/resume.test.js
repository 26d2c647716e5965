import assert from "node:assert/strict";
import { test } from "node:test";
import { EventKind, Mode, Phase } from "throng";
import { Daemon, until } from "./support/daemon.js";
import { ROOM } from "./support/scenarios.js";

const resumed = (client) => new Promise((resolve) => client.on("resume", resolve));

async function setUp(t) {
  const daemon = await Daemon.serve(t, "circle");
  const client = await daemon.connect({ maxRetryS: 0.1 });
  const { id } = await client.createWorld({ yaml: ROOM }, { mode: Mode.LOCKSTEP });
  const watch = await client.watch(id);
  const avatar = await client.join(id, { atM: { x: 1, y: 9 } });
  return { daemon, client, id, watch, avatar };
}

for (const signal of ["SIGKILL", "SIGTERM"]) {
  test(`after ${signal} and a resume, a watch and an avatar go on`, async (t) => {
    const { daemon, client, id, watch, avatar } = await setUp(t);
    const kinds = [];
    watch.on("event", ({ kind }) => kinds.push(kind));
    avatar.move({ x: 1, y: 0 });
    await client.stepWorld(id, 10);
    await daemon.settle();
    await Promise.all([resumed(client), daemon.resume(signal)]);
    await client.order(id, { alarm: true });
    await client.stepWorld(id, 10);
    await until(() => watch.crowd.tick === 20);
    assert.ok(Math.abs(avatar.positionM.x - 2) < 0.01 && !avatar.closed);
    assert.equal(watch.info.phase, Phase.RUNNING);
    assert.deepEqual(kinds, [EventKind.JOINED, EventKind.ALARM]);
  });
}

test("what a crash has cost is taken back: a teleport, and a join", async (t) => {
  const { daemon, client, id, avatar } = await setUp(t);
  await client.stepWorld(id, 10);
  await daemon.settle();
  await daemon.run("db", "backup", "earlier.db");
  await avatar.teleport({ x: 3, y: 9 });
  const late = await client.join(id);
  await daemon.stop("SIGKILL");
  await daemon.sql(".restore earlier.db");
  await daemon.resume();
  await until(() => late.closed && avatar.placing === 1);
  assert.ok(Math.abs(avatar.positionM.x - 1) < 0.01 && !avatar.closed);
});
