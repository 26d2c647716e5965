import assert from "node:assert/strict";
import { test } from "node:test";
import { DoorState } from "throng";
import { Charts } from "../dist/src/body/charts.js";
import { Walker } from "../dist/src/body/walker.js";
import { Daemon, until } from "./support/daemon.js";
import { distance, Pilot } from "./support/pilot.js";
import { randomPlan } from "./support/plans.js";

const PLANS = Number(process.env.THRONG_RANDOM_PLANS ?? 3);

/** Two rooms with a door at x = 10. */
const ROOMS = `
name: rooms
walkable: POLYGON ((0 0, 9.9 0, 9.9 4, 10.1 4, 10.1 0, 20 0, 20 10, 10.1 10, 10.1 6, 9.9 6, 9.9 10, 0 10, 0 0))
doors:
  - {name: middle, across: [[10, 4], [10, 6]]}
populations: []
`;

async function enter(t, x, y, more = "", options = {}) {
  const client = await (await Daemon.serve(t)).connect();
  return Pilot.enter(client, ROOMS + more, { atM: { x, y }, ...options });
}

function assertNear(found, wanted, tolerance) {
  assert.ok(Math.abs(found - wanted) <= tolerance, `${found} is not ${wanted} ± ${tolerance}`);
}

test("a body walks by a slowed clock, and so stays with the server's", async (t) => {
  const pilot = await enter(t, 2, 5);
  const { watch, body } = pilot;
  watch.receiveInfo({ ...watch.info, actualSpeed: 0.25 });
  assert.ok(watch.isOverloaded);
  pilot.wish(2, 0);
  for (let tick = 0; tick < 40; tick++) {
    pilot.draw(0.2);
    await pilot.step();
  }
  assertNear(body.positionM.x, 6, 0.15);
  assert.ok(pilot.apartM < 0.21 && body.correctedM < 0.01, `${pilot.apartM}, ${body.correctedM}`);
  assert.ok(pilot.longestJumpM < 0.01 && !body.isStalled);
});

/** Up the flight, and then at random. */
function wanderer({ at, random }) {
  let goalM = at(12, 2);
  let [ticks, speedMps] = [-1000, 2];
  return (fromM, tickRateHz) => {
    if (distance(fromM, goalM) < 0.3 || ticks++ > 2 * tickRateHz) {
      goalM = at(24 * random() - 3, 18 * random() - 3);
      [ticks, speedMps] = [0, 0.5 + 3.5 * random()];
    }
    const scale = speedMps / distance(fromM, goalM);
    return { x: (goalM.x - fromM.x) * scale, y: (goalM.y - fromM.y) * scale };
  };
}

test("on random plans, a predicted step ends where the server's does", async (t) => {
  const client = await (await Daemon.serve(t)).connect();
  let [worstM, deflected] = [0, 0];
  for (let seed = 1; seed <= PLANS; seed++) {
    const plan = randomPlan(seed);
    const pilot = await Pilot.enter(client, plan.yaml, { atM: plan.at(6, 2) });
    const { avatar, watch } = pilot;
    const { tickRateHz, avatarMaxSpeedMps } = watch.scene;
    const walker = new Walker(watch.scene, new Charts(watch.scene));
    const wander = wanderer(plan);
    const surfaces = new Set();
    for (let tick = 0; tick < 300; tick++) {
      const wishMps = wander(avatar.positionM, tickRateHz);
      const fromM = { ...avatar.positionM };
      walker.put(fromM, avatar.surface);
      walker.weigh(wishMps);
      const share = Math.min(
        (avatarMaxSpeedMps * walker.pace) / Math.hypot(wishMps.x, wishMps.y),
        1,
      );
      const [x, y] = ["x", "y"].map(
        (it) => (wishMps[it] * share + walker.carriedMps[it]) / tickRateHz,
      );
      walker.step({ x, y });
      avatar.move(wishMps);
      await pilot.step();
      const errorM = distance(walker.atM, avatar.positionM);
      // The server nudges a body by a centimetre or so as it passes from chart to chart.
      assert.ok(errorM < 0.025, `seed ${seed}, tick ${tick}: ${errorM} m off`);
      worstM = Math.max(worstM, errorM);
      deflected += distance(walker.atM, { x: fromM.x + x, y: fromM.y + y }) > 0.01;
      surfaces.add(walker.surface);
    }
    assert.equal(surfaces.size, 3, `seed ${seed}`);
    await client.endWorld(pilot.id);
  }
  assert.ok(deflected > 10 * PLANS);
  t.diagnostic(`at most ${worstM.toFixed(4)} m off, with ${deflected} steps into walls and doors`);
});

test("on random plans, the server follows a predicted body and hardly corrects it", async (t) => {
  const client = await (await Daemon.serve(t)).connect();
  let worstM = 0;
  for (let seed = 1; seed <= PLANS; seed++) {
    const plan = randomPlan(100 + seed);
    const pilot = await Pilot.enter(client, plan.yaml, { atM: plan.at(6, 2) });
    const { body, avatar } = pilot;
    const { tickRateHz } = avatar.scene;
    const wander = wanderer(plan);
    let highestM = 0;
    for (let tick = 0; tick < 300; tick++) {
      Object.assign(body.wishMps, wander(body.positionM, tickRateHz));
      await pilot.run(1 / tickRateHz);
      assert.ok(body.correctionM < 0.05, `seed ${seed}, tick ${tick}: ${body.correctionM} m`);
      worstM = Math.max(worstM, body.correctionM);
      highestM = Math.max(highestM, body.floorM);
    }
    pilot.wish(0, 0);
    await pilot.run(body.surface === 2 ? 9 : 0.7); // an escalator has to be ridden to its end
    assert.ok(pilot.apartM < 0.011, `seed ${seed}: they end ${pilot.apartM} m apart`);
    assert.ok(pilot.longestJumpM < 3 / 60 + 0.01, `seed ${seed}: ${pilot.longestJumpM} m at once`);
    assert.ok(body.correctedM < 0.25, `seed ${seed}: ${body.correctedM} m of corrections`);
    assert.equal(highestM, 2.5);
    await client.endWorld(pilot.id);
  }
  t.diagnostic(`the largest correction was ${worstM.toFixed(4)} m`);
});

test("a body moves at once, keeps to the cap, and waits for a server that is silent", async (t) => {
  const pilot = await enter(t, 1, 2);
  const { body } = pilot;
  pilot.wish(1.2, 0);
  pilot.picture();
  assertNear(body.headM.x, 1.02, 1e-6);
  pilot.wish(100, 0);
  await pilot.run(1);
  assertNear(body.speedMps, 2.95, 0.05);
  pilot.draw(2);
  assert.deepEqual([body.isStalled, body.speedMps], [true, 0]);
  pilot.wish(Number.NaN, 0);
  await pilot.run(1.5);
  assert.deepEqual([body.isStalled, body.correctedM], [false, 0]);
  assert.ok(pilot.apartM < 0.001);
});

test("a body is held off people, unless one of the two is not solid", async (t) => {
  const pilot = await enter(t, 1, 8);
  const { client, id, body, avatar } = pilot;
  await client.join(id, { atM: { x: 3, y: 8 } });
  const ghost = await client.join(id, { atM: { x: 5, y: 8 }, solid: false });
  pilot.wish(1.4, 0);
  await pilot.run(2);
  assertNear(body.positionM.x, 2.5, 0.1);
  await client.order(id, { body: avatar.id, solid: false });
  await pilot.run(1);
  await client.order(id, { body: avatar.id, solid: true });
  await pilot.run(2);
  assert.ok(body.positionM.x > ghost.positionM.x + 1);
  assert.equal(body.correctedM, 0);
});

test("a door that shuts unseen brings the body back, and the view glides after it", async (t) => {
  const pilot = await enter(t, 9.6, 5);
  const { client, id, body } = pilot;
  pilot.wish(1.4, 0);
  pilot.draw(0.5);
  await client.order(id, { door: "middle", state: DoorState.CLOSED });
  assert.ok(body.positionM.x > 10.2);
  await pilot.run(1.5);
  assertNear(body.headM.x, 9.8, 0.005);
  assert.ok(pilot.longestJumpM < 0.04 && body.fade === 0);
});

test("a head that goes through a wall fades the view, and leaves its body behind", async (t) => {
  const pilot = await enter(t, 9, 2);
  const { body, avatar } = pilot;
  await pilot.run(0.5, () => body.track(1 / 60, 0));
  assert.ok(body.fade === 0 && body.strayM < 1e-6);
  await pilot.run(1, () => body.track(1 / 60, 0));
  assert.equal(body.fade, 1);
  assertNear(body.headM.x, 10.5, 1e-6);
  assertNear(body.strayM, 0.8, 0.002);
  assertNear(avatar.positionM.x, 9.7, 0.002);
  await pilot.run(1.5, () => body.track(-1 / 60, 0));
  assert.equal(body.fade, 0);
  assertNear(body.positionM.x, 9, 0.002);

  await pilot.run(1.5, () => body.track(1 / 60, 0));
  body.recentre();
  await pilot.run(0.5);
  assert.ok(body.fade === 0 && distance(body.headM, body.positionM) < 1e-6);
});

test("teleports and start places are reached in the dark, and a refusal leads back", async (t) => {
  const pilot = await enter(t, 6, 2, "drill: {teams: [{name: far, at: [[16, 8]]}]}");
  const { client, id, body, avatar } = pilot;
  assert.deepEqual(
    [body.canTeleport({ x: 11, y: 2 }), body.canTeleport({ x: 9, y: 2 })],
    [false, true],
  );
  await assert.rejects(body.teleport({ x: 11, y: 2 }));
  const done = body.teleport({ x: 9, y: 2 });
  pilot.draw(0.1);
  assert.equal(body.headM.x, 9);
  await done;
  pilot.wish(0, 1);
  await pilot.run(0.5);
  assert.ok(distance(body.headM, { x: 9, y: 2 }) < 0.001, "it has to wait");
  pilot.wish(0, 0);

  await client.order(id, { assign: avatar.id });
  await pilot.run(1.5);
  assert.ok(distance(body.headM, { x: 16, y: 8 }) < 0.001 && pilot.apartM < 0.001);

  await body.teleport({ x: 12, y: 5 });
  await pilot.run(3);
  await client.order(id, { door: "middle", state: DoorState.CLOSED });
  pilot.watch.doors = [DoorState.OPEN];
  await assert.rejects(body.teleport({ x: 8, y: 5 }));
  await pilot.run(0.5);
  assert.ok(distance(body.headM, { x: 12, y: 5 }) < 0.001);
  assert.ok(pilot.longestJumpM < 0.001);
});

test("only the ways of moving that the rules allow have any effect", async (t) => {
  const pilot = await enter(t, 5, 2, "drill: {moves: [walking]}");
  const { body } = pilot;
  pilot.wish(0, 1);
  await pilot.run(1, () => body.track(1 / 60, 0));
  assert.ok(distance(body.positionM, { x: 6, y: 2 }) < 1e-6);
  assert.equal(body.canTeleport({ x: 7, y: 2 }), false);
});

test("a body carries on into a rewind without a jump", async (t) => {
  const pilot = await enter(t, 1, 2);
  const { client, id, body } = pilot;
  pilot.wish(1.4, 0);
  await pilot.run(4);
  const rewound = new Promise((resolve) => client.on("rewind", resolve));
  await client.rewind(id, { tick: 20 });
  const { world, avatars } = await rewound;
  Object.assign(pilot, { id: world.id, avatar: avatars.get(pilot.avatar.id) });
  pilot.watch = await client.watch(world.id);
  body.carryOn(pilot.avatar, pilot.watch);
  await until(() => pilot.watch.crowd.tick === 20);
  pilot.wish(0, 0);
  pilot.draw(1);
  assertNear(body.headM.x, 2.3, 0.1);
  assert.ok(pilot.longestJumpM < 0.025 && pilot.apartM < 0.001);
});
