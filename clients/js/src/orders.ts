// Orders, in the words of a scenario's timeline, and their messages.
import type { MessageInitShape } from "@bufbuild/protobuf";
import { choice, placeOf } from "./fields.js";
import { type DoorState, MessageType, type OrderSchema, type Place } from "./protocol.js";
import { contentOf, type Words } from "./words.js";

/** A population's name, an agent's id, or "everybody". */
export type Who = string | number;

type Direction = { headingRad?: number; turnRad?: never } | { headingRad?: never; turnRad: number };

/** Doors, areas, populations, journeys and cues go by their names in the scene. */
export type Order =
  /** Anybody can open one that is `SHUT`. `CLOSED` is locked; `FORWARD` and `BACKWARD` are one-way. */
  | { door: string; state: DoorState }
  /** Sounds or silences it. */
  | { alarm: boolean }
  /** Starts a population's source or script. A relative script starts from that agent. */
  | { start: string; relativeTo?: number }
  /** Stops a source. */
  | { stop: string }
  /** To an area, where they leave the world unless they `stay`. */
  | { send: Who; to: string; stay?: boolean }
  | { send: Who; journey: string }
  /** Sets a speed, and a heading or a turn to the left. */
  | ({ steer: Who; speedMps?: number } & Direction)
  /** Sets off an entry of the timeline; with `agent`, as if that one had. */
  | { cue: string; agent?: number }
  /** Everybody hears it. With `getOut` it sends them out. */
  | { announce: Words; getOut?: boolean }
  /** Adds to a population: in an area, round a place, or else in its own area. */
  | { add: string; count?: number; in?: string; near?: Place }
  /** Takes them out of the world. They do not count as having arrived. */
  | { remove: Who }
  /** Lights one. The answer has its number as `fire`. */
  | { fire: Place; radiusM?: number; spreadMps?: number }
  | { putOut: number | "all" }
  /** Shows a text to a team, an avatar's id, or "everybody". */
  | { prompt: string; for: Who; countdownS?: number }
  /** Puts an avatar in a team, by default its own, and at that team's start. */
  | { assign: number; team?: string }
  /** Whether people stop an avatar, and whether agents are aware of it. */
  | { body: number | "everybody"; solid?: boolean; noticed?: boolean };

export function orderBody(order: Order): MessageInitShape<typeof OrderSchema>["body"] {
  if ("door" in order) return { case: "door", value: order };
  if ("alarm" in order) return { case: "alarm", value: { sounds: order.alarm } };
  if ("start" in order) {
    return { case: "start", value: { population: order.start, relativeTo: order.relativeTo } };
  }
  if ("stop" in order) return { case: "stop", value: { population: order.stop } };
  if ("send" in order) {
    const who = whoOf(order.send);
    if ("journey" in order) {
      return { case: "send", value: { who, where: choice("journey", order.journey) } };
    }
    return { case: "send", value: { who, where: choice("area", order.to), stay: order.stay } };
  }
  if ("steer" in order) {
    const { steer, speedMps, headingRad, turnRad } = order;
    if (headingRad !== undefined && turnRad !== undefined) {
      throw new TypeError("the order has both headingRad and turnRad; need one at most");
    }
    const pace = choice("speedMps", speedMps);
    const direction = choice("headingRad", headingRad) ?? choice("turnRad", turnRad);
    return { case: "steer", value: { who: whoOf(steer), pace, direction } };
  }
  if ("cue" in order) return { case: "cue", value: order };
  if ("announce" in order) {
    const type = order.getOut ? MessageType.GET_OUT : undefined;
    return { case: "announce", value: { type, content: contentOf(order.announce) } };
  }
  if ("add" in order) {
    const { add, count, near } = order;
    if (near && order.in !== undefined) {
      throw new TypeError("the order has both in and near; need one at most");
    }
    const where = choice("area", order.in) ?? choice("near", placeOf(near));
    return { case: "add", value: { population: add, count, where } };
  }
  if ("remove" in order) return { case: "remove", value: { who: whoOf(order.remove) } };
  if ("fire" in order) {
    const { fire, radiusM, spreadMps } = order;
    return { case: "fire", value: { at: placeOf(fire), radiusM, spreadMps } };
  }
  if ("putOut" in order) return { case: "putOut", value: { fire: oneOrAll(order.putOut, "all") } };
  if ("prompt" in order) {
    const chosen = whoOf(order.for);
    const who =
      chosen?.case === "agent" ? choice("avatar", chosen.value) : choice("team", chosen?.value);
    return { case: "prompt", value: { who, text: order.prompt, countdownS: order.countdownS } };
  }
  if ("assign" in order)
    return { case: "assign", value: { avatar: order.assign, team: order.team } };
  if ("body" in order) {
    const avatar = oneOrAll(order.body, "everybody");
    const solidity = choice("solid", order.solid);
    return {
      case: "setBody",
      value: { avatar, solidity, notice: choice("noticed", order.noticed) },
    };
  }
  throw new TypeError(
    "the order has none of door, alarm, start, stop, send, steer, cue, announce, add, remove, " +
      "fire, putOut, prompt, assign and body",
  );
}

// To the server zero means all, so a slip must not come out as that.
function oneOrAll(which: number | string, all: string): number {
  if (which === all) return 0;
  if (typeof which === "number" && which > 0) return which;
  throw new TypeError(`the order is for "${which}"; need a number from 1 or "${all}"`);
}

// To the server nobody means everybody, so a slip must not come out as that.
function whoOf(who: Who) {
  if (who === "everybody") return undefined;
  if (typeof who === "number" && who > 0) return choice("agent", who);
  if (typeof who === "string" && who !== "") return choice("population", who);
  throw new TypeError(`the order is for "${who}"; need a population, an agent or "everybody"`);
}
