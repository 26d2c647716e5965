import { type Crowd, type Scene, type Vehicle, VehicleKind, vehicleAt } from "throng";

export const kindOf = ({ kind }: Pick<Vehicle, "kind">) => VehicleKind[kind].toLowerCase();

/** "Agent 7", or "Car 7" while that is on the road. */
export function nameAgent(scene: Scene, crowd: Crowd, agent: number): string {
  const row = scene.streets ? crowd.indexOf(agent) : -1;
  const vehicle = row < 0 ? undefined : vehicleAt(scene, crowd, row);
  return `${vehicle ? kindOf(vehicle).replace(/^./, (first) => first.toUpperCase()) : "Agent"} ${agent}`;
}
