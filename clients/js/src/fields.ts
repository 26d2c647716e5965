// Values in the shapes that the protocol's messages have for them.
import type { Place } from "./protocol.js";

/** One case of a `oneof`, if it has a value. */
export function choice<Case extends string, Value>(name: Case, value: Value | undefined) {
  return value === undefined ? undefined : { case: name, value };
}

/** The same, for a field of 64 bits. */
export function bigChoice<Case extends string>(name: Case, value: number | bigint | undefined) {
  return choice(name, value === undefined ? undefined : BigInt(value));
}

export function placeOf(place: Place | undefined) {
  return place && { atM: { x: place.x, y: place.y }, surface: place.surface };
}
