// Lights and vehicles, as every client has to work them out.
import type { Crowd } from "./crowd.js";
import {
  Aspect,
  type Light,
  type Point,
  type Scene,
  type Vehicle,
  VehicleKind,
} from "./protocol.js";

const FACING_STEP_RAD = Math.PI / 128; // of packed frames
const EASE_S = 0.25;

/** As shares of the length and the width, and how far the eyes are above those of one who stands. */
const SEATS: Record<VehicleKind, { ahead: number; offside: number; riseM: number }> = {
  [VehicleKind.UNSPECIFIED]: { ahead: 0, offside: 0, riseM: 0 },
  [VehicleKind.BICYCLE]: { ahead: 0.04, offside: 0, riseM: 0 },
  [VehicleKind.TRICYCLE]: { ahead: 0.19, offside: 0, riseM: 0 },
  [VehicleKind.CAR]: { ahead: -0.02, offside: 0.2, riseM: -0.4 },
  [VehicleKind.BUS]: { ahead: 0.38, offside: 0.25, riseM: 0.5 },
};

/** What a light shows at a time of its world, which is the tick over the tick rate. */
export function aspectAt(light: Light | undefined, timeS: number): Aspect {
  const cycleS = light?.untilS.at(-1);
  if (!light || !cycleS) return Aspect.UNSPECIFIED;
  const withinS = Math.max(timeS, 0) % cycleS;
  let index = 0;
  while (withinS >= light.untilS[index]) index++;
  return light.aspects[index];
}

/** The body of the agent in a row, unless that is a person. */
export function vehicleAt(scene: Scene, crowd: Crowd, row: number): Vehicle | undefined {
  return scene.populations[crowd.population[row]]?.vehicle;
}

/** Sets `outM` to the way from a place to the nearest point of a vehicle, which is zero inside. */
export function wayToVehicle(
  crowd: Crowd,
  row: number,
  vehicle: Vehicle,
  fromM: Point,
  outM: Point,
): Point {
  const cos = Math.cos(crowd.facingRad[row]);
  const sin = Math.sin(crowd.facingRad[row]);
  const x = crowd.xM[row] - fromM.x;
  const y = crowd.yM[row] - fromM.y;
  const aheadM = beyond(x * cos + y * sin, vehicle.lengthM / 2);
  const leftM = beyond(y * cos - x * sin, vehicle.widthM / 2);
  outM.x = aheadM * cos - leftM * sin;
  outM.y = aheadM * sin + leftM * cos;
  return outM;
}

/** Sets `outM` to the way from a vehicle's middle to its seat. Returns how far that raises the eyes. */
export function seatIn(scene: Scene, vehicle: Vehicle, headingRad: number, outM: Point): number {
  const seat = SEATS[vehicle.kind] ?? SEATS[VehicleKind.UNSPECIFIED];
  const aheadM = seat.ahead * vehicle.lengthM;
  const leftM = seat.offside * vehicle.widthM * (scene.streets?.keepsLeft ? -1 : 1);
  outM.x = aheadM * Math.cos(headingRad) - leftM * Math.sin(headingRad);
  outM.y = aheadM * Math.sin(headingRad) + leftM * Math.cos(headingRad);
  return seat.riseM;
}

function beyond(valueM: number, halfM: number): number {
  return valueM - Math.max(-halfM, Math.min(valueM, halfM));
}

/**
 * A vehicle's heading for the next picture. The steps of a packed facing would jerk the ends of a
 * long body, so this eases through them, and yet is never more than one behind.
 */
export function easeHeading(shownRad: number, toldRad: number, stepS: number): number {
  const behindRad =
    toldRad - shownRad - 2 * Math.PI * Math.round((toldRad - shownRad) / (2 * Math.PI));
  const leftRad = behindRad * Math.exp(-stepS / EASE_S);
  return shownRad + behindRad - Math.max(-FACING_STEP_RAD, Math.min(leftRad, FACING_STEP_RAD));
}
