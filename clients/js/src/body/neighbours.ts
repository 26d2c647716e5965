// Keeps a predicted body off the people on display. They are shown a little late, so it does not
// collide as the server does: it slows as a gap closes, and nobody pushes it.
import type { Avatar } from "../avatar.js";
import type { Crowd } from "../crowd.js";
import type { Muster, Point } from "../protocol.js";
import { vehicleAt, wayToVehicle } from "../streets.js";
import { point } from "./points.js";
import type { Walker } from "./walker.js";

const CLOSING_S = 0.1; // in which a gap may close by 63 %
// Between avatars the server is gentler, and whoever is behind keeps a gap: see server/world/avatars/jostle.c.
const AVATARS = { closingS: 0.3, gapM: 0.15, trust: 0.8, decisive: 4 };
const MARGIN_M = 0.01; // for the rounding of packed frames
const RANGE_M = 1; // of gaps that matter
const SAME_FLOOR_M = 1;
const MOST = 32;
const ROUNDS = 3;

export class Neighbours {
  /** The time that the next step takes. */
  stepS = 0.5;
  #muster: Muster | undefined;
  #ghosts = new Set<number>();
  #count = 0;
  readonly #wayM = point();
  readonly #towardsX = new Float64Array(MOST);
  readonly #towardsY = new Float64Array(MOST);
  readonly #allowedM = new Float64Array(MOST);

  enrol(muster: Muster): void {
    if (muster === this.#muster) return;
    this.#muster = muster;
    this.#ghosts = new Set(muster.members.filter(({ solid }) => !solid).map((it) => it.avatar));
  }

  /** Turns a step aside from those in its way, and shortens it where there is no way past. */
  holdOff(avatar: Avatar, walker: Walker, crowd: Crowd, stepM: Point): void {
    if (!avatar.solid) return;
    this.#find(avatar, walker, crowd, stepM);
    for (let round = 0; round <= ROUNDS; round++) {
      for (let i = 0; i < this.#count; i++) {
        const closingM = stepM.x * this.#towardsX[i] + stepM.y * this.#towardsY[i];
        const excessM = closingM - this.#allowedM[i];
        if (excessM <= 1e-9) continue;
        const isLast = round === ROUNDS;
        stepM.x -= excessM * (isLast ? stepM.x / closingM : this.#towardsX[i]);
        stepM.y -= excessM * (isLast ? stepM.y / closingM : this.#towardsY[i]);
      }
    }
  }

  #find(avatar: Avatar, { atM, surface, floorM }: Walker, crowd: Crowd, stepM: Point): void {
    const { id, scene, building } = avatar;
    const share = 1 - Math.exp(-this.stepS / CLOSING_S);
    const lengthM = Math.sqrt(stepM.x ** 2 + stepM.y ** 2);
    this.#count = 0;
    for (let row = 0; row < crowd.count && this.#count < MOST; row++) {
      const vehicle = scene.streets && vehicleAt(scene, crowd, row);
      if (vehicle) wayToVehicle(crowd, row, vehicle, atM, this.#wayM);
      const x = vehicle ? this.#wayM.x : crowd.xM[row] - atM.x;
      const y = vehicle ? this.#wayM.y : crowd.yM[row] - atM.y;
      const apartM = scene.avatarRadiusM + (vehicle ? 0 : crowd.radiusM[row]) + MARGIN_M;
      if (x ** 2 + y ** 2 > (apartM + RANGE_M) ** 2 || (x === 0 && y === 0)) continue;
      if (crowd.id[row] === id || this.#ghosts.has(crowd.id[row])) continue;
      if (crowd.surface[row] !== surface) {
        const heightM = building.heightM(crowd.surface[row], crowd.xM[row], crowd.yM[row]);
        if (Math.abs(heightM - floorM) > SAME_FLOOR_M) continue;
      }
      const awayM = Math.sqrt(x ** 2 + y ** 2);
      this.#towardsX[this.#count] = x / awayM;
      this.#towardsY[this.#count] = y / awayM;
      let allowedM = (awayM - apartM) * share;
      if (scene.populations[crowd.population[row]].avatars) {
        const { closingS, gapM, trust, decisive } = AVATARS;
        const ownWay = (stepM.x * x + stepM.y * y) / lengthM;
        const theirWay = Math.cos(crowd.facingRad[row]) * x + Math.sin(crowd.facingRad[row]) * y;
        const deference = Math.max(0, Math.min((decisive * (ownWay + theirWay)) / awayM, 1));
        const leavingMps = (crowd.vxMps[row] * x + crowd.vyMps[row] * y) / awayM;
        const allowedMps = (awayM - apartM - gapM * deference) / closingS + trust * leavingMps;
        allowedM = Math.min(allowedM, allowedMps * this.stepS);
      }
      this.#allowedM[this.#count++] = Math.max(allowedM, 0);
    }
  }
}
