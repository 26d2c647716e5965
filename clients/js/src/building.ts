import type { Flight, Scene } from "./protocol.js";

/**
 * The surfaces of a scene: its levels and then its flights, numbered as in `Crowd.surface`. Only
 * `indexOf` is too slow to call for each agent of each picture.
 */
export class Building {
  readonly #scene: Scene;

  constructor(scene: Scene) {
    this.#scene = scene;
  }

  /** Events and orders name a surface, where a crowd numbers it. */
  nameOf(surface: number): string {
    return (this.flightOf(surface) ?? this.#scene.levels[surface]).name;
  }

  /** The surface of that name, or -1. */
  indexOf(name: string): number {
    const { levels, flights } = this.#scene;
    return [...levels, ...flights].findIndex((surface) => surface.name === name);
  }

  /** Undefined for a level. */
  flightOf(surface: number): Flight | undefined {
    const { levels, flights } = this.#scene;
    return surface < levels.length ? undefined : flights[surface - levels.length];
  }

  /** The level itself, or the one at the nearer end of a flight. */
  levelAt(surface: number, xM: number, yM: number): number {
    const flight = this.flightOf(surface);
    if (!flight) return surface;
    return shareAlong(flight, xM, yM) < 0.5 ? flight.fromLevel : flight.toLevel;
  }

  /** Of the floor under a place. It has no step where a flight meets a level. */
  heightM(surface: number, xM: number, yM: number): number {
    const { levels } = this.#scene;
    const flight = this.flightOf(surface);
    if (!flight) return levels[surface].elevationM;
    const fromM = levels[flight.fromLevel].elevationM;
    return fromM + (levels[flight.toLevel].elevationM - fromM) * shareAlong(flight, xM, yM);
  }
}

/** How far along a flight a place is, from 0 at or before its start to 1 at or past its end. */
export function shareAlong({ startM, endM }: Flight, xM: number, yM: number): number {
  if (!startM || !endM) return 0;
  const spanX = endM.x - startM.x;
  const spanY = endM.y - startM.y;
  const share = ((xM - startM.x) * spanX + (yM - startM.y) * spanY) / (spanX ** 2 + spanY ** 2);
  return Math.max(0, Math.min(share, 1));
}
