// What is being looked at, as parts of the address. Those that are as a view starts are left out.

import type { Scene } from "throng";
import { type ColorBy, type Look, Sight, type Switch } from "./sight.js";

export type Parts = Record<string, string | undefined>;

const ALL_LEVELS = "*";
// A scene that has signals starts on them, so no address needs to name those.
const COLORINGS: ColorBy[] = ["population", "speed", "density", "state"];

function switchesOf(look: Look): Switch[] {
  return Object.entries(look).flatMap(([key, on]) => (on === !!on ? [key as Switch] : []));
}

function allPartsOf({ person, followed, eyes, sideBySide, level, look }: Sight, scene: Scene) {
  const parts: Parts = {
    agent: String(person),
    camera: followed !== "person" ? "free" : eyes ? "eyes" : "follow",
    level: sideBySide ? ALL_LEVELS : scene.levels[level].name,
    view: `${look.dimensions}d`,
    color: look.colorBy,
  };
  for (const key of switchesOf(look)) parts[key] = look[key] ? "on" : "off";
  return parts;
}

export function partsOfSight(sight: Sight, scene: Scene): Parts {
  const first = allPartsOf(Sight.on(scene), scene);
  const parts = Object.entries(allPartsOf(sight, scene));
  return Object.fromEntries(parts.map(([key, it]) => [key, it === first[key] ? undefined : it]));
}

/** A part that is missing, or means nothing in this scene, gives what a view starts with. */
export function restoreSight(sight: Sight, scene: Scene, read: (key: string) => unknown): void {
  const first = Sight.on(scene);
  const look = { ...first.look };
  if (read("view") === "3d") look.dimensions = 3;
  look.colorBy = COLORINGS.find((by) => by === read("color")) ?? look.colorBy;
  for (const key of switchesOf(look))
    look[key] = look[key] ? read(key) !== "off" : read(key) === "on";
  sight.setLook(look);

  const level = scene.levels.findIndex(({ name }) => name === read("level"));
  if (level < 0 && (first.sideBySide || read("level") === ALL_LEVELS)) sight.showAll();
  else sight.showLevel(level < 0 ? first.level : level);

  const agent = Number(read("agent"));
  sight.pick(agent === agent >>> 0 ? agent : 0);
  const follows = sight.person > 0 && read("camera") === "follow";
  if (follows || sight.followed === "person") sight.follow(follows ? "person" : "nobody");
  sight.setEyes(read("camera") === "eyes");
}
