import assert from "node:assert/strict";
import { it } from "node:test";
import { VehicleKind } from "throng";
import { Ride } from "../dist/src/body/ride.js";

const SCENE = { populations: [{ vehicle: { kind: VehicleKind.CAR, lengthM: 4.6, widthM: 1.8 } }] };

/** What a passenger feels after two seconds of a velocity that changes with the time. */
function feltMps(velocityAt) {
  const ride = new Ride();
  for (let frame = 0; frame < 144; frame++) {
    const [vx, vy] = velocityAt(frame / 72);
    const columns = { xM: [0], yM: [0], vxMps: [vx], vyMps: [vy], facingRad: [0], population: [0] };
    ride.follow(SCENE, { ...columns, indexOf: () => 0 }, 1, 1 / 72);
  }
  return ride.feltMps;
}

it("a passenger feels braking and bends, and not speed", () => {
  assert.equal(
    feltMps(() => [14, 0]),
    0,
  );
  assert.ok(feltMps((timeS) => [14 - 2.5 * timeS, 0]) > 0.5);
  assert.ok(feltMps((timeS) => [5 * Math.cos(timeS / 2), 5 * Math.sin(timeS / 2)]) > 0.5);
});
