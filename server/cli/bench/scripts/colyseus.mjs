// The peer of `throng bench stream`: Colyseus's schema encoder, given the same motion and views.
//
//   node colyseus.mjs MOTION AGENTS VIEWS RADIUS_M UNMEASURED_FRAMES
//
// MOTION has, for each frame, a column of float32 for each of x, y and heading. They are sent as
// centimetres and 256ths of a turn. The time covers setting the fields, changing the views and
// encoding, but not finding who is in view. It prints {} if the package is not installed.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const [agents, viewCount, radiusM, unmeasured] = process.argv.slice(3).map(Number);
const motion = new Float32Array(new Uint8Array(readFileSync(process.argv[2])).buffer);

function findPackage() {
  try {
    return createRequire(`${process.cwd()}/`)("@colyseus/schema");
  } catch (error) {
    if (error.code !== "MODULE_NOT_FOUND") throw error;
  }
}

function frameAt(index) {
  const start = (column) => (3 * index + column) * agents;
  return [0, 1, 2].map((column) => motion.subarray(start(column), start(column + 1)));
}

function lookRound(viewer, [x, y]) {
  const before = viewer.seen;
  const awaySq = (row) => (x[row] - x[viewer.row]) ** 2 + (y[row] - y[viewer.row]) ** 2;
  viewer.seen = new Set();
  for (let row = 0; row < agents; row++) if (awaySq(row) <= radiusM ** 2) viewer.seen.add(row);
  viewer.entering = [...viewer.seen].filter((row) => !before.has(row));
  viewer.leaving = [...before].filter((row) => !viewer.seen.has(row));
}

function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function measure({ schema, t, Encoder, Decoder, StateView }) {
  const Agent = schema({ x: t.int16(), y: t.int16(), heading: t.uint8() }, "Agent");
  const World = schema({ crowd: t.map(Agent).view() }, "World");
  Encoder.BUFFER_SIZE = 8 << 20;
  const world = new World();
  const encoder = new Encoder(world);
  const crowd = Array.from({ length: agents }, () => new Agent());
  for (const [row, agent] of crowd.entries()) world.crowd.set(String(row), agent);
  const viewers = Array.from({ length: viewCount }, (_, i) => ({
    row: i * (agents / viewCount),
    view: new StateView(),
    seen: new Set(),
  }));

  function encode([x, y, heading]) {
    for (let row = 0; row < agents; row++) {
      crowd[row].x = Math.round(x[row] * 100);
      crowd[row].y = Math.round(y[row] * 100);
      crowd[row].heading = Math.round((heading[row] * 128) / Math.PI) & 255;
    }
    for (const { view, entering, leaving } of viewers) {
      for (const row of leaving) view.remove(crowd[row]);
      for (const row of entering) view.add(crowd[row]);
    }
    const cursor = { offset: 0 };
    encoder.encode(cursor);
    const shared = cursor.offset;
    const messages = viewers.map(({ view }) => encoder.encodeView(view, shared, cursor));
    encoder.discardChanges();
    return messages;
  }

  const witness = new Decoder(new World());
  const timesMs = [];
  let [bytes, seen] = [0, 0];
  for (let index = 0; index < motion.length / 3 / agents; index++) {
    const frame = frameAt(index);
    for (const viewer of viewers) lookRound(viewer, frame);
    const startMs = cpuMs();
    const messages = encode(frame);
    const tookMs = cpuMs() - startMs;
    witness.decode(messages[0]);
    if (index < unmeasured) continue;
    timesMs.push(tookMs);
    for (const message of messages) bytes += message.length;
    for (const viewer of viewers) seen += viewer.seen.size;
  }
  for (const row of viewers[0].seen) {
    if (witness.state.crowd.get(String(row))?.x !== crowd[row].x)
      throw new Error("a view is wrong");
  }
  return { ms: timesMs.sort((a, b) => a - b)[timesMs.length >> 1], bytes: bytes / seen };
}

const colyseus = findPackage();
console.log(JSON.stringify(colyseus?.t ? measure(colyseus) : {}));
