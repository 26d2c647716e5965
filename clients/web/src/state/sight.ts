import { type AgentReport, type Building, type Point, type Scene, signalChannelsOf } from "throng";
import { Store } from "./store.js";

/** A place on a level, which is an index into the scene's. */
export interface Spot {
  level: number;
  placeM: Point;
}

/** Where an event happened, or a message was said. */
export function spotOfEvent(
  building: Building,
  { placeM, surface }: { placeM?: Point; surface: string },
): Spot | undefined {
  if (!placeM) return undefined;
  return {
    level: building.levelAt(Math.max(building.indexOf(surface), 0), placeM.x, placeM.y),
    placeM,
  };
}

export type ColorBy = "population" | "speed" | "density" | "state" | "signal";

/** How things are drawn. Each choice is independent of the others. */
export interface Look {
  dimensions: 2 | 3;
  colorBy: ColorBy;
  trails: boolean;
  densityMap: boolean;
  /** The names of areas and of participants. */
  labels: boolean;
  /** Links and bubbles between others than the user. */
  talk: boolean;
  /** In 3D: all levels are pulled apart, and not stacked at their own heights. */
  apart: boolean;
  /** In 3D: walls have their full height, and are not cut down to see over. */
  fullWalls: boolean;
}

/** The choices that are on or off. */
export type Switch = { [Key in keyof Look]: Look[Key] extends boolean ? Key : never }[keyof Look];

/** What a picture shows of a report on somebody. */
type Way = Pick<AgentReport, "agent" | "route" | "goal" | "companions">;

/** Whom the camera keeps in the middle: the user's avatar, or the person who is picked. */
export type Followed = "nobody" | "me" | "person";

const FIRST_LOOK: Look = {
  dimensions: 2,
  colorBy: "population",
  trails: false,
  densityMap: false,
  labels: true,
  talk: true,
  apart: true,
  fullWalls: false,
};

const MOST_LEVELS_AT_FIRST = 4; // more of them side by side are too small to open on

/** What the user has chosen to look at, and how. Several viewports may share one. */
export class Sight extends Store {
  look: Readonly<Look> = FIRST_LOOK;
  /** The scene's levels, from the lowest up. */
  levels: number[] = [];
  /** Whether they are all shown. If not, `level` is. */
  sideBySide = false;
  level = 0;
  /** A place that was asked for, and is marked until the user looks elsewhere. */
  spot: Spot | undefined;
  /** The id of somebody who has been picked, or 0. */
  person = 0;
  route: Way | undefined;
  followed: Followed = "nobody";
  /** In 3D, the camera is in the head of whom it follows. */
  eyes = false;
  /** The most in any scene that it was opened on. */
  signalChannels = 0;

  static on(scene: Scene): Sight {
    const sight = new Sight();
    sight.open(scene);
    return sight;
  }

  /** Starts on the levels and the colours that suit a scene. */
  open(scene: Scene): void {
    const { length } = scene.levels;
    this.adopt(scene);
    this.signalChannels = Math.max(this.signalChannels, signalChannelsOf(scene));
    if (this.signalChannels > 0) this.look = { ...this.look, colorBy: "signal" };
    this.#show(length > 1 && length <= MOST_LEVELS_AT_FIRST, scene.avatarLevel, undefined);
  }

  /** Takes a scene's levels, and keeps what is chosen as far as it has them. */
  adopt({ levels }: Scene): void {
    this.levels = [...levels.keys()].sort((a, b) => levels[a].elevationM - levels[b].elevationM);
    this.sideBySide &&= levels.length > 1;
    if (!(this.level in levels)) this.level = 0;
  }

  setLook(changes: Partial<Look>): void {
    this.look = { ...this.look, ...changes };
    this.eyes &&= this.look.dimensions === 3;
    this.changed();
  }

  shows(level: number): boolean {
    return this.sideBySide || level === this.level;
  }

  showLevel(level: number): void {
    this.#show(false, level, undefined);
  }

  showAll(): void {
    this.#show(this.levels.length > 1, this.level, undefined);
  }

  climb(levels: number): void {
    const index = this.levels.indexOf(this.level) + (this.sideBySide ? 0 : levels);
    this.showLevel(this.levels[index] ?? this.level);
  }

  pointAt(spot: Spot): void {
    this.follow("nobody");
    this.#show(false, spot.level, spot);
  }

  forgetSpot(): void {
    this.#show(this.sideBySide, this.level, undefined);
  }

  pick(person: number): void {
    if (person !== this.person) this.route = undefined;
    this.person = person;
    if (!person && this.followed === "person") this.follow("nobody");
    this.changed();
  }

  /** A route that comes late, for somebody who is no longer picked, is dropped. */
  setRoute(route: Way | undefined): void {
    if (route && route.agent !== this.person) return;
    this.route = route;
    this.changed();
  }

  follow(followed: Followed): void {
    if (followed === this.followed) return;
    this.followed = followed;
    this.eyes &&= followed !== "nobody";
    this.changed();
  }

  /** Looks through the eyes of the person who is picked or of the avatar, in 3D; or stops. */
  setEyes(eyes: boolean, whose: "person" | "me" = "person"): void {
    this.eyes = eyes && (whose === "me" || this.person > 0);
    if (this.eyes) this.followed = whose;
    this.setLook(this.eyes ? { dimensions: 3 } : {});
  }

  #show(sideBySide: boolean, level: number, spot: Spot | undefined): void {
    this.sideBySide = sideBySide;
    this.level = level;
    this.spot = spot;
    this.changed();
  }
}
