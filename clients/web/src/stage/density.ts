// People per square metre, on each level and flight.
//
// Each person is shared among the nodes round them that they can see, and then spreads along the
// links between nodes, which walls and closed doors cut. The floor's own area is shared and spread
// in just the same way. The one over the other is the density, so it is right beside a wall too.
import { type Crowd, DoorState, type Scene } from "throng";
import { endsOf } from "./bounds.js";
import { outlineOf } from "./flights.js";
import { Lattice, LINK_EAST, LINK_NORTH, PARTS } from "./lattice.js";
import { type Palette, RAMP_SIZE } from "./palette.js";
import type { Ring } from "./rings.js";
import { DENSITY } from "./scales.js";

const MEASURE_MS = 80; // a large floor takes too long to measure for every picture
const PASSES = 4; // each adds a variance of half a step squared

/** The density on one surface, at the nodes of a lattice. */
export class DensityField {
  readonly lattice: Lattice;
  readonly perM2: Float32Array;
  /** It changes whenever `perM2` does. */
  version = 0;
  readonly #perAreaM2: Float32Array; // one over the area that has spread to each node
  readonly #line: Float32Array;
  // Whose colour each node has: its own, or else a neighbour's, so that the map reaches the walls.
  readonly #stands: Int32Array;
  // What `#locate` has found. Results are kept in arrays, since a returned float may be allocated.
  readonly #shares = new Float64Array(4);
  readonly #placeM = new Float64Array(2);
  #colors: { bytes: Uint8Array<ArrayBuffer>; version: number; palette: Palette } | undefined;

  constructor(floor: Ring[], bars: Ring[]) {
    this.lattice = new Lattice(floor, bars);
    this.perM2 = new Float32Array(this.lattice.links.length);
    this.#line = new Float32Array(this.lattice.columns);
    this.#addFloor();
    this.#spread();
    this.#perAreaM2 = this.perM2.map((areaM2) => (areaM2 > 0 ? 1 / areaM2 : 0));
    this.#stands = standIns(this.perM2, this.lattice.columns);
    this.perM2.fill(0);
  }

  /** Vehicles do not count. */
  measure({ count, xM, yM, surface, population }: Crowd, own: number, scene?: Scene): void {
    const { perM2 } = this;
    const perAreaM2 = this.#perAreaM2;
    const traffic = scene?.streets && scene.populations;
    perM2.fill(0);
    for (let row = 0; row < count; row++) {
      if (surface[row] !== own || traffic?.[population[row]]?.vehicle) continue;
      this.#placeM[0] = xM[row];
      this.#placeM[1] = yM[row];
      this.#add(this.#locate());
    }
    this.#spread();
    for (let node = 0; node < perM2.length; node++) perM2[node] *= perAreaM2[node];
    this.version++;
  }

  /** Writes the density at somebody's place into their row of `out`. */
  read({ xM, yM }: Crowd, row: number, out: Float32Array): void {
    this.#placeM[0] = xM[row];
    this.#placeM[1] = yM[row];
    const square = this.#locate();
    const { perM2 } = this;
    const shares = this.#shares;
    const north = square + this.lattice.columns;
    out[row] =
      square < 0
        ? 0
        : perM2[square] * shares[0] +
          perM2[square + 1] * shares[1] +
          perM2[north] * shares[2] +
          perM2[north + 1] * shares[3];
  }

  /** The map as an image with a pixel for each node: sRGB and opacity, not multiplied. */
  colors(palette: Palette): Uint8Array<ArrayBuffer> {
    const { perM2, version } = this;
    const last = this.#colors;
    if (last?.version === version && last.palette === palette) return last.bytes;
    const bytes = last?.bytes ?? new Uint8Array(4 * perM2.length);
    const pixels = new Uint32Array(bytes.buffer);
    const ramp = palette.packed.densityMap;
    const scale = (RAMP_SIZE - 1) / DENSITY.most;
    for (let node = 0; node < perM2.length; node++) {
      pixels[node] = ramp[Math.min(perM2[this.#stands[node]] * scale + 0.5, RAMP_SIZE - 1) | 0];
    }
    this.#colors = { bytes, version, palette };
    return bytes;
  }

  /** The square that `#placeM` is in, and the share of each corner; or -1 if it sees none. */
  #locate(): number {
    const { westM, southM, stepM, columns, rows, sights } = this.lattice;
    const x = (this.#placeM[0] - westM) / stepM;
    const y = (this.#placeM[1] - southM) / stepM;
    if (!(x >= 0 && y >= 0 && x < columns - 1 && y < rows - 1)) return -1;
    const square = (y | 0) * columns + (x | 0);
    const east = x - (x | 0);
    const north = y - (y | 0);
    const seen = sights[PARTS * square + ((north * PARTS) | 0)] >> (4 * ((east * PARTS) | 0));
    const shares = this.#shares;
    shares[0] = (seen & 1) * (1 - east) * (1 - north);
    shares[1] = ((seen >> 1) & 1) * east * (1 - north);
    shares[2] = ((seen >> 2) & 1) * (1 - east) * north;
    shares[3] = ((seen >> 3) & 1) * east * north;
    const sum = shares[0] + shares[1] + shares[2] + shares[3];
    if (sum === 0) return -1;
    for (let corner = 0; corner < 4; corner++) shares[corner] /= sum;
    return square;
  }

  #add(square: number): void {
    if (square < 0) return;
    const north = square + this.lattice.columns;
    this.perM2[square] += this.#shares[0];
    this.perM2[square + 1] += this.#shares[1];
    this.perM2[north] += this.#shares[2];
    this.perM2[north + 1] += this.#shares[3];
  }

  /** Adds the area of each part of each square, as if it were so many people. */
  #addFloor(): void {
    const { westM, southM, stepM, columns, sights } = this.lattice;
    for (let square = 0; square < this.perM2.length; square++) {
      let [all, any] = [0xffff, 0];
      for (let i = PARTS * square; i < PARTS * (square + 1); i++) {
        all &= sights[i];
        any |= sights[i];
      }
      if (all === 0xffff) {
        this.#shares.fill((PARTS * PARTS) / 4);
        this.#add(square);
      } else if (any) {
        const [x, y] = [square % columns, Math.floor(square / columns)];
        for (let part = 0; part < PARTS * PARTS; part++) {
          this.#placeM[0] = westM + (x + ((part % PARTS) + 0.5) / PARTS) * stepM;
          this.#placeM[1] = southM + (y + (Math.floor(part / PARTS) + 0.5) / PARTS) * stepM;
          this.#add(this.#locate());
        }
      }
    }
    const partM2 = (stepM / PARTS) ** 2;
    for (let node = 0; node < this.perM2.length; node++) this.perM2[node] *= partM2;
  }

  /** A quarter of the difference flows along each link, so nothing is lost or gained. */
  #spread(): void {
    const { columns, links } = this.lattice;
    const values = this.perM2;
    const fromSouth = this.#line;
    const end = values.length - columns; // the last row is beyond the floor
    for (let pass = 0; pass < PASSES; pass++) {
      let fromWest = 0;
      for (let node = 0; node < end; node++) {
        const toEast = (links[node] & LINK_EAST) * 0.25 * (values[node] - values[node + 1]);
        values[node] += fromWest - toEast;
        fromWest = toEast;
      }
      fromSouth.fill(0);
      for (let first = 0; first < end; first += columns) {
        for (let column = 0, node = first; column < columns; column++, node++) {
          const toNorth =
            (links[node] & LINK_NORTH) * 0.125 * (values[node] - values[node + columns]);
          values[node] += fromSouth[column] - toNorth;
          fromSouth[column] = toNorth;
        }
      }
    }
  }
}

function standIns(areasM2: Float32Array, columns: number): Int32Array {
  const steps = [0, 1, -1, columns, -columns, columns + 1, columns - 1, 1 - columns, -1 - columns];
  return new Int32Array(areasM2.length).map((_, node) => {
    for (const step of steps) if (areasM2[node + step] > 0) return node + step;
    return node;
  });
}

function surfacesInUse({ count, surface }: Crowd, surfaces: number): Uint8Array {
  const inUse = new Uint8Array(surfaces);
  for (let row = 0; row < count; row++) inUse[surface[row]] = 1;
  return inUse;
}

function readEach(crowd: Crowd, fields: (DensityField | undefined)[], out: Float32Array): void {
  for (let row = 0; row < crowd.count; row++) fields[crowd.surface[row]]?.read(crowd, row, out);
}

function floorOf({ levels, flights }: Scene, surface: number): Ring[] {
  if (surface < levels.length) return levels[surface].walkable?.rings ?? [];
  const flight = flights[surface - levels.length];
  return [outlineOf(...endsOf(flight), flight.widthM)];
}

interface Kept {
  field: DensityField;
  /** The closed doors that it was made with. */
  closed: string;
  /** The `round` in which it was last brought up to date. */
  round: number;
}

/** The fields of a scene. Each is made and measured only when it is asked for. */
export class Density {
  /** It changes whenever the fields are due to be measured again. */
  round = 0;
  /** The last update came too soon to count, so another is needed. */
  isBehind = false;
  readonly #scene: Scene;
  readonly #kept: Kept[] = [];
  #crowd: Crowd | undefined;
  #doors: readonly DoorState[] = [];
  #measuredMs = -Infinity;
  #perRow = new Float32Array(0);

  constructor(scene: Scene) {
    this.#scene = scene;
  }

  update(crowd: Crowd, doors: readonly DoorState[], timeMs: number): void {
    this.#crowd = crowd;
    this.#doors = doors;
    this.isBehind = timeMs < this.#measuredMs + MEASURE_MS;
    if (this.isBehind) return;
    this.#measuredMs = timeMs;
    this.round++;
  }

  /** It is a new object after a door on that level has closed or opened. */
  of(surface: number): DensityField {
    const kept = this.#kept[surface];
    if (kept?.round === this.round) return kept.field;
    const { doors } = this.#scene;
    const bars = doors.filter(
      ({ level }, i) => level === surface && this.#doors[i] === DoorState.CLOSED,
    );
    const closed = bars.map((door) => doors.indexOf(door)).join();
    const field =
      kept?.closed === closed
        ? kept.field
        : new DensityField(
            floorOf(this.#scene, surface),
            bars.map((door) => ({ xyM: endsOf(door).flatMap(({ x, y }) => [x, y]) })),
          );
    if (this.#crowd) field.measure(this.#crowd, surface, this.#scene);
    this.#kept[surface] = { field, closed, round: this.round };
    return field;
  }

  /** The density round each row of the crowd, valid until the next call. */
  roundEach(): Float32Array {
    const crowd = this.#crowd;
    if (!crowd) return this.#perRow;
    if (this.#perRow.length < crowd.count) this.#perRow = new Float32Array(crowd.id.length);
    const { levels, flights } = this.#scene;
    const inUse = surfacesInUse(crowd, levels.length + flights.length);
    const fields = Array.from(inUse, (used, surface) => (used ? this.of(surface) : undefined));
    readEach(crowd, fields, this.#perRow);
    return this.#perRow;
  }
}
