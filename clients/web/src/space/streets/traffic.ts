// All that moves or changes on a scene's streets. It stands on the floor of the first level.
import { Box3, Group, Matrix4, Ray, Vector3 } from "three";
import { type Crowd, type Point, type Scene, type Streets, VehicleKind, vehicleAt } from "throng";
import type { Picture } from "../../stage/picture.js";
import type { Stack } from "../stack.js";
import { Signals } from "./signals.js";
import { Vehicles } from "./vehicles.js";

const heightM = (kind: VehicleKind) => (kind === VehicleKind.BUS ? 3 : 1.6);

export class Traffic extends Group {
  readonly #scene: Scene;
  readonly #signals: Signals;
  readonly #vehicles: Vehicles;
  readonly #originM: Point;
  #crowd: Crowd | undefined;

  constructor(scene: Scene, streets: Streets, originM: Point) {
    super();
    this.#scene = scene;
    this.#originM = originM;
    this.#signals = new Signals(streets, originM);
    this.#vehicles = new Vehicles(scene, originM);
    this.add(this.#signals, this.#vehicles);
  }

  update({ crowd, colors }: Picture, stack: Stack, isVaried: boolean, stepS: number): void {
    this.visible = stack.shows(0);
    this.position.y = this.#scene.levels[0].elevationM + stack.liftsM[0];
    this.#signals.advance(crowd.tick / this.#scene.tickRateHz);
    this.#vehicles.place(crowd, colors, isVaried, stepS);
    this.#crowd = crowd;
  }

  /** The first vehicle of the last picture that a ray meets from outside. */
  pick(ray: Ray): { id: number; distanceM: number } | undefined {
    const crowd = this.#crowd;
    const [local, frame, box, hitM] = [new Ray(), new Matrix4(), new Box3(), new Vector3()];
    let best: { id: number; distanceM: number } | undefined;
    for (let row = 0; crowd && this.visible && row < crowd.count; row++) {
      const vehicle = vehicleAt(this.#scene, crowd, row);
      if (!vehicle) continue;
      frame
        .makeRotationY(crowd.facingRad[row])
        .setPosition(
          crowd.xM[row] - this.#originM.x,
          this.position.y,
          this.#originM.y - crowd.yM[row],
        );
      local.copy(ray).applyMatrix4(frame.invert());
      box.min.set(-vehicle.lengthM / 2, 0, -vehicle.widthM / 2);
      box.max.set(vehicle.lengthM / 2, heightM(vehicle.kind), vehicle.widthM / 2);
      const flatM = hitM.copy(local.origin).setY(0);
      const isInside = local.origin.y < 2 * box.max.y && box.containsPoint(flatM);
      if (isInside || !local.intersectBox(box, hitM)) continue;
      const distanceM = hitM.distanceTo(local.origin);
      if (!best || distanceM < best.distanceM) best = { id: crowd.id[row], distanceM };
    }
    return best;
  }
}
