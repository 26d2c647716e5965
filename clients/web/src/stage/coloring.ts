// The colour of each person, and what the colours mean.
import { Activity, type Crowd, MAX_CHANNELS, type Scene, signalColor, Task } from "throng";
import type { ColorBy } from "../state/sight.js";
import type { Density } from "./density.js";
import { type Palette, RAMP_SIZE } from "./palette.js";
import { DENSITY, SPEED, STATES, type StateName } from "./scales.js";

const indexOf = (name: StateName) => STATES.findIndex((state) => state.name === name);
const [WALKING, WAITING, TALKING] = [indexOf("walking"), indexOf("waiting"), indexOf("talking")];

/** For each task, an index into `STATES`. */
const STATE_OF_TASK = new Uint8Array(256).fill(WALKING);
for (const [index, { tasks }] of STATES.entries()) {
  for (const task of tasks) STATE_OF_TASK[task] = index;
}

/** An index into `STATES`. Frames without manners tell only who walks and who stands. */
function stateOf({ task, gesture, activity }: Crowd, row: number): number {
  if (gesture[row] && task[row] !== Task.STUCK) return TALKING;
  if (task[row]) return STATE_OF_TASK[task[row]];
  return activity[row] === Activity.WALKING ? WALKING : WAITING;
}

export class Coloring {
  readonly #avatars: number;
  readonly #channels: number[]; // of each population
  #colors = new Uint32Array(0);
  #bytes = new Uint8Array(0);

  constructor({ populations }: Scene) {
    this.#avatars = populations.findIndex(({ avatars }) => avatars);
    this.#channels = populations.map(({ signalChannels }) => signalChannels);
  }

  /** Four bytes for each row, valid until the next call. Avatars always keep their own colour. */
  paint(crowd: Crowd, by: ColorBy, { packed }: Palette, density: Density): Uint8Array {
    if (this.#colors.length < crowd.count) {
      this.#colors = new Uint32Array(crowd.id.length);
      this.#bytes = new Uint8Array(this.#colors.buffer);
    }
    const colors = this.#colors;
    if (by === "population") paintPopulations(crowd, packed.populations, colors);
    else {
      if (by === "speed") paintSpeeds(crowd, packed.speed, colors);
      if (by === "density") paintDensities(crowd, density.roundEach(), packed.density, colors);
      if (by === "state") paintStates(crowd, packed.states, colors);
      if (by === "signal") paintSignals(crowd, this.#channels, this.#bytes);
      paintOne(crowd, this.#avatars, packed.populations, colors);
    }
    return this.#bytes;
  }
}

function paintPopulations({ count, population }: Crowd, table: Uint32Array, out: Uint32Array) {
  for (let row = 0; row < count; row++) out[row] = table[population[row]];
}

function paintOne({ count, population }: Crowd, one: number, table: Uint32Array, out: Uint32Array) {
  for (let row = 0; row < count; row++) if (population[row] === one) out[row] = table[one];
}

function paintStates(crowd: Crowd, table: Uint32Array, out: Uint32Array) {
  for (let row = 0; row < crowd.count; row++) out[row] = table[stateOf(crowd, row)];
}

function paintSignals(crowd: Crowd, channels: number[], out: Uint8Array) {
  const { count, population, signals, signalChannels } = crowd;
  for (let row = 0; row < count; row++) {
    const own = Math.min(channels[population[row]], signalChannels);
    const color = signalColor(signals, own, row * MAX_CHANNELS);
    out[4 * row] = color >> 16;
    out[4 * row + 1] = color >> 8;
    out[4 * row + 2] = color;
    out[4 * row + 3] = 255;
  }
}

function paintSpeeds({ count, vxMps, vyMps }: Crowd, ramp: Uint32Array, out: Uint32Array) {
  const scale = (RAMP_SIZE - 1) / SPEED.most;
  for (let row = 0; row < count; row++) {
    const speedMps = Math.sqrt(vxMps[row] * vxMps[row] + vyMps[row] * vyMps[row]);
    out[row] = ramp[Math.min(speedMps * scale + 0.5, RAMP_SIZE - 1) | 0];
  }
}

function paintDensities(
  { count }: Crowd,
  perM2: Float32Array,
  ramp: Uint32Array,
  out: Uint32Array,
) {
  const scale = (RAMP_SIZE - 1) / DENSITY.most;
  for (let row = 0; row < count; row++) {
    out[row] = ramp[Math.min(perM2[row] * scale + 0.5, RAMP_SIZE - 1) | 0];
  }
}
