// What an avatar or an announcement says, and its form on the wire.
import type { MessageInitShape } from "@bufbuild/protobuf";
import { placeOf } from "./fields.js";
import { type ContentSchema, type Message, MessageType, type Place } from "./protocol.js";

/** Areas, doors and flights go by their names in the scene. The type follows from what is given. */
export interface Directions {
  /** One line, which agents ignore. `welcome.limits` bounds its length and its rate. */
  text?: string;
  /** Tells the whole way there. */
  area?: string;
  /** Points at the door or the flight to take. */
  door?: string;
  flight?: string;
  /** Points at a place, and at one to go on towards from there. */
  nearTarget?: Place;
  finalTarget?: Place;
  /** Warns of one. */
  lockedDoor?: string;
}

/** A string is mere text. */
export type Words = string | Directions;

const ANSWERS = new Set([
  MessageType.PATH,
  MessageType.FINAL_AND_NEAR_TARGET,
  MessageType.EXIT_THROUGH,
  MessageType.FAILURE,
]);

/** True for a message that settles a question: it tells a way, or that its source knows none. */
export function isAnswer({ type }: Message): boolean {
  return ANSWERS.has(type);
}

export function contentOf(words: Words): MessageInitShape<typeof ContentSchema> {
  if (typeof words === "string") return { text: words };
  return {
    ...words,
    nearTarget: placeOf(words.nearTarget),
    finalTarget: placeOf(words.finalTarget),
  };
}
