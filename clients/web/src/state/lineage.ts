import type { WorldInfo } from "throng";

/** Where the people of the `first` world are now: there, or in the last that it was rewound to. */
export function lastSuccessor(
  worlds: WorldInfo[],
  first: (world: WorldInfo) => boolean,
): WorldInfo | undefined {
  let world = worlds.find(first);
  for (let next = world; next; next = worlds.find(({ id }) => id === world?.successor))
    world = next;
  return world;
}
