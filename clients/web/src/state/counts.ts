// How many a crowd has.
import { Activity, type Crowd, type Scene, vehicleAt } from "throng";

/** Those who have arrived are in one last frame, but no longer inside. */
export function countPopulations(scene: Scene, crowd: Crowd): number[] {
  const counts = scene.populations.map(() => 0);
  for (let row = 0; row < crowd.count; row++) {
    if (crowd.activity[row] !== Activity.ARRIVED) counts[crowd.population[row]]++;
  }
  return counts;
}

export function countVehicles(scene: Scene, crowd: Crowd): number {
  let count = 0;
  for (let row = 0; scene.streets && row < crowd.count; row++)
    if (vehicleAt(scene, crowd, row)) count++;
  return count;
}
