// Time here is made up: frames arrive on a schedule, and a 60 Hz display samples between them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Activity, Building, Crowd, Interpolator } from "throng";
import { seededRandom } from "./support/random.js";

const RATE_HZ = 20;
const DISPLAY_HZ = 60;

/** An agent that walks east at 1 m/s, as a frame of the given tick would have it. */
const walker = (tick, more) => ({ id: 1, xM: tick / RATE_HZ, rowTick: tick, ...more });

function crowdOf({ tick, serverS = tick / RATE_HZ, agents = [walker(tick)] }) {
  const crowd = new Crowd();
  crowd.resize(agents.length);
  Object.assign(crowd, { tick, serverTimeS: 5000 + serverS });
  for (const [row, agent] of agents.entries()) {
    for (const [column, value] of Object.entries(agent)) crowd[column][row] = value;
  }
  return crowd;
}

/** Frames for the first `count` ticks, each on time unless `change` says otherwise. */
function schedule(count, change = () => ({})) {
  return Array.from({ length: count }, (_, tick) => ({
    tick,
    atS: tick / RATE_HZ,
    ...change(tick),
  }));
}

/** Agent 1 in each picture up to `untilS`. */
function play(frames, untilS, cadence) {
  const interpolator = new Interpolator(RATE_HZ);
  const waiting = [...frames];
  const pictures = [];
  for (let n = 0; n <= untilS * DISPLAY_HZ; n++) {
    const atS = n / DISPLAY_HZ;
    while (waiting[0]?.atS <= atS) {
      const frame = waiting.shift();
      interpolator.push(crowdOf(frame), frame.atS, cadence);
    }
    const crowd = interpolator.sample(atS);
    const row = crowd.indexOf(1);
    const mps = (crowd.xM[row] - pictures.at(-1)?.xM) * DISPLAY_HZ;
    const [xM, facing, surface] = [crowd.xM[row], crowd.facingRad[row], crowd.surface[row]];
    pictures.push({ atS, shown: row >= 0, xM, facing, surface, mps });
  }
  return pictures;
}

function assertSpeeds(pictures, fromS, lowMps, highMps) {
  for (const { atS, mps } of pictures.filter(({ atS }) => atS >= fromS)) {
    assert.ok(mps >= lowMps && mps <= highMps, `${mps} m/s at ${atS} s`);
  }
}

test("steady frames give a steady walk, a tenth of a second behind", () => {
  const pictures = play(schedule(100), 4);
  assertSpeeds(pictures, 1, 0.99, 1.01);
  assert.ok(Math.abs(pictures.at(-1).xM - 3.9) < 0.02);
});

test("a walk stays even when the server slows its clock, and when it speeds up again", () => {
  const interpolator = new Interpolator(RATE_HZ);
  const speedAt = (timeS) => (timeS >= 2 && timeS < 8 ? 0.2 : 1);
  let [tick, dueS, lastM] = [0, 0, 0];
  for (let atS = 0; atS < 12; atS += 1 / DISPLAY_HZ) {
    for (; dueS <= atS; dueS += 1 / RATE_HZ / speedAt(dueS)) {
      interpolator.push(crowdOf({ tick: tick++, serverS: dueS }), dueS, { speed: speedAt(dueS) });
    }
    const xM = interpolator.sample(atS).xM[0];
    const mps = (xM - lastM) * DISPLAY_HZ;
    const isSettled = speedAt(atS - 1.5) === speedAt(atS) && atS > 1.5;
    assert.ok(mps >= 0 && mps < 1.3, `${mps} m/s at ${atS} s`);
    if (isSettled) assert.ok(Math.abs(mps / speedAt(atS) - 1) < 0.1, `${mps} m/s at ${atS} s`);
    lastM = xM;
  }
});

test("a walk goes on through a skipped frame", () => {
  const frames = schedule(100).filter(({ tick }) => tick % 10 !== 7);
  assertSpeeds(play(frames, 4), 1, 0.5, 1.6);
});

test("a walk goes on through late frames", () => {
  for (let seed = 1; seed <= 20; seed++) {
    const random = seededRandom(seed);
    const frames = schedule(100, (tick) => ({ atS: tick / RATE_HZ + random() * 0.045 }));
    assertSpeeds(play(frames, 4), 1, 0.7, 1.3);
  }
});

test("a view with a low rate is as smooth as any", () => {
  const frames = schedule(400).filter(({ tick }) => tick % 20 === 0);
  assertSpeeds(play(frames, 18), 9, 0.95, 1.05);
});

test("an overloaded server gives a slow walk, not a jerky one", () => {
  const frames = schedule(60, (tick) => ({ atS: tick / 10, serverS: tick / 10 }));
  assertSpeeds(play(frames, 5), 1, 0.48, 0.52);
});

test("an agent in a far tile walks as steadily as a near one", () => {
  const frames = schedule(100, (tick) => ({ agents: [walker(tick - (tick % 4))] }));
  assertSpeeds(play(frames, 4, { slowTiles: true }), 1.5, 0.95, 1.05);
});

test("an agent stays in sight and moving on its way into a far tile and back", () => {
  const frames = schedule(120, (tick) => {
    if (tick > 40 && tick < 44) return { agents: [] }; // the far tile has not had its turn
    return { agents: [walker(tick > 40 && tick < 82 ? tick - (tick % 4) : tick)] };
  });
  assertSpeeds(play(frames, 5.5, { slowTiles: true }), 1, 0.2, 1.5);
});

test("an agent that arrives is shown to its end, and then goes", () => {
  const frames = schedule(60, (tick) => ({
    agents: tick > 40 ? [] : [walker(tick, { activity: tick === 40 ? Activity.ARRIVED : 0 })],
  }));
  const last = play(frames, 3, { slowTiles: true }).findLast(({ shown }) => shown);
  assert.ok(last.xM > 1.97 && last.xM <= 2 && last.atS < 2.15);
});

test("a pause comes to rest exactly at the last frame, and the walk then goes on", () => {
  const frames = schedule(100, (tick) => {
    const atS = tick / RATE_HZ + (tick > 40 ? 5 : 0);
    return { atS, serverS: atS };
  });
  const pictures = play(frames, 9.5);
  assert.ok(pictures.filter(({ atS }) => atS > 2.2 && atS < 7).every(({ xM }) => xM === 2));
  assertSpeeds(pictures, 1, 0, 1.3);
  assertSpeeds(pictures, 7.2, 0.4, 1.3);
});

test("a lockstep world glides to each step at once, however long the step", () => {
  const frames = [0, 200, 201].map((tick, i) => ({ tick, atS: i * 3, serverS: i * 3 }));
  const pictures = play(frames, 7, { stepped: true });
  const at = (atS) => pictures[Math.round(atS * DISPLAY_HZ)].xM;
  assert.equal(at(2.9), 0);
  assert.ok(at(3.05) > 0 && at(3.05) < 10);
  assert.equal(at(3.4), 10);
  assert.equal(at(6.4), 10.05);
});

test("after a long silence it catches up within half a second", () => {
  const frames = schedule(300).filter(({ tick }) => tick < 40 || tick >= 240);
  const pictures = play(frames, 13);
  assert.ok(12.5 - pictures[12.5 * DISPLAY_HZ].xM < 0.6);
});

test("a step between a level and a flight is on the flight, so the height never jumps", () => {
  const building = new Building({
    levels: [{ elevationM: 0 }, { elevationM: 1 }],
    flights: [{ fromLevel: 0, toLevel: 1, startM: { x: 1.02, y: 0 }, endM: { x: 3.02, y: 0 } }],
  });
  const surfaceAt = (xM) => (xM < 1.02 ? 0 : xM > 3.02 ? 1 : 2);
  for (const every of [1, 4]) {
    const frames = schedule(100, (tick) => ({
      agents: [walker(tick, { surface: surfaceAt(tick / RATE_HZ) })],
    })).filter(({ tick }) => tick % every === 0);
    const pictures = play(frames, 5);
    for (const { surface, xM } of pictures) {
      assert.equal(building.heightM(surface, xM, 0), building.heightM(2, xM, 0));
    }
    assert.deepEqual([...new Set(pictures.map(({ surface }) => surface))], [0, 2, 1]);
  }
});

test("a facing turns the short way round", () => {
  const frames = schedule(40, (tick) => ({
    agents: [walker(tick, { facingRad: tick % 2 ? 3 : -3 })],
  }));
  assert.ok(play(frames, 2).every(({ facing }) => Math.cos(facing) < -0.98));
});

test("whatever the network does, nobody turns back or runs ahead of the server", () => {
  for (let seed = 1; seed <= 50; seed++) {
    const random = seededRandom(seed);
    let atS = 0;
    const frames = schedule(200, (tick) => {
      atS = Math.max(atS, tick / RATE_HZ + (tick > 0 && random() < 0.05 ? random() : 0));
      return { atS };
    }).filter(({ tick }) => tick === 0 || random() < 0.7);
    const pictures = play(frames, 14);
    assertSpeeds(pictures, 0.01, -1e-9, Number.POSITIVE_INFINITY);
    for (const { atS, xM } of pictures) {
      assert.ok(xM <= frames.findLast((frame) => frame.atS <= atS).tick / RATE_HZ + 1e-9);
    }
    assert.equal(pictures.at(-1).xM, frames.at(-1).tick / RATE_HZ);
  }
});

test("a crowd that comes and goes stays in order, in the same few arrays", () => {
  const interpolator = new Interpolator(RATE_HZ);
  const arrays = new Set();
  for (let tick = 0; tick < 200; tick++) {
    const ids = Array.from({ length: 50 }, (_, i) => tick + i + 1);
    const agents = ids.map((id) => walker(tick, { id, yM: id }));
    interpolator.push(crowdOf({ tick, agents }), tick / RATE_HZ);
    const crowd = interpolator.sample(tick / RATE_HZ + 0.01);
    const shown = [...crowd.id.subarray(0, crowd.count)];
    assert.deepEqual(shown.slice(-50), ids);
    assert.ok(shown.length <= 53 && shown.every((id, row) => crowd.yM[row] === id));
    if (tick > 5) arrays.add(crowd.xM);
  }
  assert.ok(arrays.size <= 2);
});
