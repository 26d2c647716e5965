import type { Agents } from "./protocol.js";

/** The most numbers that a signal has. */
export const MAX_CHANNELS = 4;

/** A size to grow to that leaves room, so that a growing crowd seldom allocates. */
export function roomFor(count: number): number {
  return Math.ceil(count * 1.5) + 16;
}

/**
 * Agents as columns, in the order of their ids and in the scenario's coordinates. Only the first
 * `count` rows mean anything. Its owner fills it again and again, so copy what you keep.
 */
export class Crowd {
  count = 0;
  tick = 0;
  /** When the tick was due, on the clock of `Client.clock`. */
  serverTimeS = 0;

  id = new Uint32Array(0);
  xM = new Float64Array(0);
  yM = new Float64Array(0);
  vxMps = new Float32Array(0);
  vyMps = new Float32Array(0);
  /** Anticlockwise from east. */
  facingRad = new Float32Array(0);
  radiusM = new Float32Array(0);
  /** Values of `Activity`. */
  activity = new Uint8Array(0);
  /** Indices into the scene's `populations`. */
  population = new Uint32Array(0);
  /** The level or flight that each is on: see `Building`. */
  surface = new Uint32Array(0);
  /** Values of `Task` and `Gesture`, and whom a gesture is for. Packed views need `manners`. */
  task = new Uint8Array(0);
  gesture = new Uint8Array(0);
  partner = new Uint32Array(0);
  /** The most that any population has, or 0 if signals were not asked for. */
  signalChannels = 0;
  /** What each broadcasts: a row's channels start at `row * MAX_CHANNELS`. */
  signals = new Float32Array(0);
  /** The tick that the row is from: earlier than `tick` while a far tile waits for its turn. */
  rowTick = new Float64Array(0);

  /** The row of an agent, or -1. */
  indexOf(id: number): number {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.id[middle] < id) low = middle + 1;
      else high = middle;
    }
    return low < this.count && this.id[low] === id ? low : -1;
  }

  /** A copy of what the agent in a row broadcasts. */
  signalOf(row: number): number[] {
    const first = row * MAX_CHANNELS;
    return [...this.signals.subarray(first, first + this.signalChannels)];
  }

  /** Sets the count. The rows are then undefined, and the columns may be new arrays. */
  resize(count: number, signalChannels = 0): void {
    this.count = count;
    this.signalChannels = signalChannels;
    if (signalChannels > 0 && count * MAX_CHANNELS > this.signals.length) {
      this.signals = new Float32Array(roomFor(count) * MAX_CHANNELS);
    }
    if (count <= this.id.length) return;
    const room = roomFor(count);
    this.id = new Uint32Array(room);
    this.xM = new Float64Array(room);
    this.yM = new Float64Array(room);
    this.vxMps = new Float32Array(room);
    this.vyMps = new Float32Array(room);
    this.facingRad = new Float32Array(room);
    this.radiusM = new Float32Array(room);
    this.activity = new Uint8Array(room);
    this.population = new Uint32Array(room);
    this.surface = new Uint32Array(room);
    this.task = new Uint8Array(room);
    this.gesture = new Uint8Array(room);
    this.partner = new Uint32Array(room);
    this.rowTick = new Float64Array(room);
  }

  /** Makes one of its rows that of another crowd, or another of its own. */
  copyRow(row: number, from: Crowd, fromRow: number): void {
    this.id[row] = from.id[fromRow];
    this.xM[row] = from.xM[fromRow];
    this.yM[row] = from.yM[fromRow];
    this.vxMps[row] = from.vxMps[fromRow];
    this.vyMps[row] = from.vyMps[fromRow];
    this.facingRad[row] = from.facingRad[fromRow];
    this.radiusM[row] = from.radiusM[fromRow];
    this.activity[row] = from.activity[fromRow];
    this.population[row] = from.population[fromRow];
    this.surface[row] = from.surface[fromRow];
    this.task[row] = from.task[fromRow];
    this.gesture[row] = from.gesture[fromRow];
    this.partner[row] = from.partner[fromRow];
    this.rowTick[row] = from.rowTick[fromRow];
    for (let k = 0; k < this.signalChannels; k++) {
      this.signals[row * MAX_CHANNELS + k] =
        k < from.signalChannels ? from.signals[fromRow * MAX_CHANNELS + k] : 0;
    }
  }

  /** Takes the agents of a plain frame or of a `State`. */
  setAgents(agents: Agents, tick: number): void {
    const { signals, signalChannels } = agents;
    this.resize(agents.id.length, Math.min(signalChannels, MAX_CHANNELS));
    this.tick = tick;
    this.id.set(agents.id);
    this.xM.set(agents.xM);
    this.yM.set(agents.yM);
    this.vxMps.set(agents.vxMps);
    this.vyMps.set(agents.vyMps);
    this.facingRad.set(agents.facingRad);
    this.radiusM.set(agents.radiusM);
    this.activity.set(agents.activity);
    this.population.set(agents.population);
    this.surface.set(agents.surface);
    this.task.set(agents.task);
    this.gesture.set(agents.gesture);
    this.partner.set(agents.partner);
    this.rowTick.fill(tick, 0, this.count);
    for (let k = 0; k < this.signalChannels; k++) {
      for (let row = 0; row < this.count; row++)
        this.signals[row * MAX_CHANNELS + k] = signals[row * signalChannels + k];
    }
  }
}
