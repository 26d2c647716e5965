// How much of a world a participant is sent.
import type { Avatar, Watch } from "throng";

/** Little enough that a participant among thousands stays under 1 Mbit/s. */
const SIGHT = { radiusM: 30, nearRadiusM: 10, maxAgents: 1600, manners: true };
/** Traffic has to be seen from afar, and at every tick. */
const STREET_SIGHT = { ...SIGHT, radiusM: 150, nearRadiusM: 100 };
const POSES = { radiusM: 20 };

export function watchAround(watch: Watch, { id }: Avatar): Promise<unknown> {
  const sight = watch.scene.streets ? STREET_SIGHT : SIGHT;
  return Promise.all([watch.setView({ ...sight, follow: id }), watch.setPoses(POSES)]);
}
