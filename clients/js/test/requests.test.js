import assert from "node:assert/strict";
import { test } from "node:test";
import { ConnectionError, connect, ErrorCode, Mode, Phase, Role, ThrongError } from "throng";
import WebSocket from "ws";
import { Daemon, until } from "./support/daemon.js";
import { Relay } from "./support/relay.js";
import { ROOM } from "./support/scenarios.js";

const lockstep = { mode: Mode.LOCKSTEP };
const near = (a, b, tolerance) => assert.ok(Math.abs(a - b) <= tolerance, `${a} is not near ${b}`);

test("a world is created, paused, stepped, ended and then listed as a run", async (t) => {
  const client = await (await Daemon.serve(t)).connect();
  const world = await client.createWorld({ yaml: ROOM, set: ["name=hall"] }, { seed: 7 });
  assert.deepEqual([world.name, world.seed, world.phase], ["hall", 7n, Phase.RUNNING]);
  const { tick } = await client.pauseWorld(world.id);
  const stepped = await client.stepWorld(world.id, 5);
  assert.equal(stepped.world.tick, tick + 5n);
  assert.equal((await client.getState(world.id)).hash, stepped.hash);
  assert.ok((await client.listWorlds()).some(({ id }) => id === world.id));
  assert.equal((await client.endWorld(world.id)).phase, Phase.ENDED);
  await until(async () => (await client.listRuns()).some(({ run }) => run === world.run));
});

test("an agent is driven alike in a world and in a batch", async (t) => {
  const client = await (await Daemon.serve(t)).connect();
  const source = { bundled: "circle", set: ["seed=1"] };
  const actions = { id: [1], vxMps: [0], vyMps: [0.5] };
  const world = await client.createWorld(source, lockstep);
  const state = await client.stepWorld(world.id, 4, actions);
  near(state.agents.vyMps[0], 0.5, 1e-3);
  await assert.rejects(client.drive(world.id, { ...actions, id: [9999] }), /no agent 9999/);
  const { batch } = await client.batches.create(source, 2);
  const first = { index: [0], count: [1], actions };
  const { worlds } = await client.batches.step(batch, { ticks: 4, actions: [first] });
  assert.equal(worlds[0].hash, state.hash);
  await client.batches.close(batch);
});

test("scenarios are listed and checked", async (t) => {
  const client = await (await Daemon.serve(t)).connect();
  assert.ok((await client.listScenarios()).some(({ name }) => name === "demo"));
  assert.equal((await client.checkScenario({ yaml: ROOM })).areaM2, 600);
  assert.equal((await client.checkScenario({ bundled: "circle" })).scene.name, "circle");
});

test("a refusal has the server's code, sentence and line", async (t) => {
  const daemon = await Daemon.serve(t);
  const client = await daemon.connect();
  await assert.rejects(client.createWorld({ yaml: ROOM.replace("walkable", "walkabel") }), {
    name: "ThrongError",
    code: ErrorCode.INVALID,
    message: /walkabel/,
    line: 3,
  });
  await assert.rejects(client.watch(99), { code: ErrorCode.NOT_FOUND });
  await assert.rejects(client.watch(99), { code: ErrorCode.NOT_FOUND });
  const viewer = await daemon.connect({ role: Role.VIEWER });
  await assert.rejects(viewer.createWorld({ yaml: ROOM }), { code: ErrorCode.FORBIDDEN });
});

test("a request too large for the server is refused, and the session goes on", async (t) => {
  const client = await (await Daemon.serve(t)).connect();
  const { welcome } = client;
  const yaml = "#".repeat(welcome.limits.messageBytes);
  await assert.rejects(client.checkScenario({ yaml }), { code: ErrorCode.LIMIT });
  await client.listWorlds();
  assert.equal(client.welcome, welcome);
});

test("inputs keep their places among more requests than the server takes at once", async (t) => {
  const client = await (await Daemon.serve(t)).connect();
  const { id } = await client.createWorld({ yaml: ROOM }, lockstep);
  const me = await client.join(id, { atM: { x: 15, y: 10 } });
  const steps = Array.from({ length: 3 * client.welcome.limits.pendingRequests }, (_, i) => {
    me.move({ x: i % 2 ? -1 : 1, y: 0 });
    return client.stepWorld(id);
  });
  for (const [i, { agents }] of (await Promise.all(steps)).entries()) {
    near(agents.xM[agents.id.indexOf(me.id)], i % 2 ? 15 : 15.05, 0.001);
  }
});

test("an avatar moves by velocity, position and destination, turns, and leaves", async (t) => {
  const client = await (await Daemon.serve(t)).connect();
  const { id } = await client.createWorld({ yaml: ROOM }, lockstep);
  const watch = await client.watch(id);
  const me = await client.join(id, { name: "Ada", atM: { x: 5, y: 5 } });
  async function assertEndsAt(ticks, x, y, toleranceM) {
    const { world } = await client.stepWorld(id, ticks);
    await until(() => watch.crowd.tick === Number(world.tick));
    assert.equal(me.inputApplied, me.inputSent);
    near(Math.hypot(me.positionM.x - x, me.positionM.y - y), 0, toleranceM);
  }
  me.move({ x: 1, y: 0 });
  await assertEndsAt(20, 6, 5, 0.001);
  me.moveTo({ x: 6, y: 7 });
  await assertEndsAt(40, 6, 7, 0.001);
  me.stop(2);
  await assertEndsAt(20, 6, 7, 0.001);
  near(watch.crowd.facingRad[watch.crowd.indexOf(me.id)], 2, 0.02);
  me.walkTo({ x: 12, y: 12 });
  await assertEndsAt(200, 12, 12, 0.3);
  assert.throws(() => me.move({ x: Number.NaN, y: 0 }), RangeError);
  await me.leave();
  assert.ok(me.closed && !(await client.stepWorld(id)).agents.id.includes(me.id));
});

test("closing removes the avatars at once, and rejects what is unanswered", async (t) => {
  const daemon = await Daemon.serve(t);
  const [client, observer] = [await daemon.connect(), await daemon.connect()];
  const { id } = await client.createWorld({ yaml: ROOM });
  const watch = await observer.watch(id);
  const me = await client.join(id);
  await until(() => watch.crowd.indexOf(me.id) >= 0);
  const unanswered = client.listWorlds();
  client.close();
  await assert.rejects(unanswered, ConnectionError);
  await assert.rejects(client.listWorlds(), ConnectionError);
  const closedAt = watch.crowd.tick;
  await until(() => watch.crowd.indexOf(me.id) < 0);
  assert.ok((watch.crowd.tick - closedAt) / 20 < client.welcome.limits.resumeS / 2);
});

test("an avatar closes when its world ends", async (t) => {
  const client = await (await Daemon.serve(t)).connect();
  const { id } = await client.createWorld({ yaml: ROOM });
  const watch = await client.watch(id);
  const me = await client.join(id);
  const closed = new Promise((resolve) => me.on("close", resolve));
  await client.endWorld(id);
  assert.ok((await closed) instanceof ThrongError);
  assert.equal(watch.info.phase, Phase.ENDED);
});

test("the clock agrees with the stamps on frames", async (t) => {
  const client = await (await Daemon.serve(t)).connect();
  const watch = await client.watch((await client.createWorld({ yaml: ROOM })).id);
  await until(() => Math.abs(client.clock.nowS() - watch.crowd.serverTimeS) < 0.2);
  assert.ok(client.clock.roundTripS > 0);
});

test("a wrong token is refused, and the right one is not", async (t) => {
  const token = "a-token-that-is-long-enough";
  const daemon = await Daemon.serve(t, "--token", token);
  await assert.rejects(daemon.connect({ token: "wrong" }), { code: ErrorCode.FORBIDDEN });
  assert.equal((await daemon.connect({ token })).welcome.role, Role.ADMIN);
  const linked = await connect(`${daemon.url}/#token=${token}`);
  linked.close();
  assert.equal(linked.welcome.role, Role.ADMIN);
});

test("connecting to no server says where it tried", async (t) => {
  const relay = await Relay.to(t, {});
  relay.open = false;
  await assert.rejects(connect(relay.url, { WebSocket }), {
    name: "ConnectionError",
    message: /^cannot connect to ws:\/\/127\.0\.0\.1:/,
  });
});
