// A passenger's seat. It goes with the vehicle on display, so there is nothing to predict.
import type { Crowd } from "../crowd.js";
import type { Scene } from "../protocol.js";
import { easeHeading, seatIn, vehicleAt } from "../streets.js";
import { point } from "./points.js";

const SETTLING_S = 0.4;
const UNFELT_MPS2 = 0.6;
const FELT_FOR_S = 0.4;

export class Ride {
  readonly seatM = point();
  riseM = 0;
  headingRad = 0;
  /** By how much the vehicle has turned to the left since the last picture. */
  turnedRad = 0;
  /** The walk that would be as hard on the stomach. A steady ride is easy, and braking or turning is not. */
  feltMps = 0;
  readonly #settledMps = point();
  #vehicle = 0;

  /** False if it does not ride, or its vehicle is not on display. */
  follow(scene: Scene, crowd: Crowd, id: number, stepS: number): boolean {
    const row = id ? crowd.indexOf(id) : -1;
    const vehicle = row < 0 ? undefined : vehicleAt(scene, crowd, row);
    this.turnedRad = 0;
    if (!id) this.#vehicle = this.riseM = 0;
    if (!vehicle) return false;
    const beforeRad = id === this.#vehicle ? this.headingRad : crowd.facingRad[row];
    this.#feel(crowd, row, id === this.#vehicle ? stepS : Infinity);
    this.#vehicle = id;
    this.headingRad = easeHeading(beforeRad, crowd.facingRad[row], stepS);
    this.turnedRad = this.headingRad - beforeRad;
    this.riseM = seatIn(scene, vehicle, this.headingRad, this.seatM);
    this.seatM.x += crowd.xM[row];
    this.seatM.y += crowd.yM[row];
    return true;
  }

  #feel({ vxMps, vyMps }: Crowd, row: number, stepS: number): void {
    const kept = Math.exp(-stepS / SETTLING_S);
    const x = (vxMps[row] - this.#settledMps.x) * kept;
    const y = (vyMps[row] - this.#settledMps.y) * kept;
    this.#settledMps.x = vxMps[row] - x;
    this.#settledMps.y = vyMps[row] - y;
    this.feltMps = Math.max(Math.sqrt(x ** 2 + y ** 2) / SETTLING_S - UNFELT_MPS2, 0) * FELT_FOR_S;
  }
}
