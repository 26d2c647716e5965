// All that changes from one picture of a show to the next, worked out once for 2D and for 3D.
import { type Crowd, type DoorState, Hazards, type Point, shareAlong } from "throng";
import type { Sight, Spot } from "../state/sight.js";
import { Coloring } from "./coloring.js";
import { Density } from "./density.js";
import { type Palette, readPalette } from "./palette.js";
import type { Show } from "./show.js";
import { SILENCE, type TalkPicture, type Waypoint } from "./talk_picture.js";
import { Trails } from "./trails.js";

/** Somebody who is singled out. On a flight, their level is the one that the view stays with. */
export interface Subject extends Spot {
  id: number;
  /** In the picture's crowd; -1 for an avatar that the frames do not have. */
  row: number;
  surface: number;
}

/** The user's own avatar. */
export interface Me extends Subject {
  name: string;
  destination: Spot | undefined;
}

export interface Picked extends Subject {
  /** From where they are now. It is empty until somebody calls `Sight.setRoute`. */
  route: Waypoint[];
  /** The name of the area or queue that they are bound for. */
  goal: string;
  /** The id of whom they talk to, or 0. */
  partner: number;
  /** The ids of the others of their group. */
  companions: readonly number[];
}

export interface Picture {
  crowd: Crowd;
  /** For each row of the crowd, four bytes: red, green and blue in sRGB, and 255. */
  colors: Uint8Array;
  /** A new object after each change of theme. */
  palette: Palette;
  doors: readonly DoorState[];
  alarm: boolean;
  hazards: Hazards;
  /** Its keys are the ids of the agents that are stuck. */
  stuck: ReadonlyMap<number, unknown>;
  me: Me | undefined;
  picked: Picked | undefined;
  /** One of those two, if the camera is to keep them in the middle. */
  followed: Subject | undefined;
  /** The participants who are in the crowd, other than the user. */
  named: { row: number; name: string }[];
  /** A place to draw the eye to. */
  spot: Spot | undefined;
  talk: TalkPicture;
  /** These two are there only while their layer is on. */
  trails: Trails | undefined;
  density: Density | undefined;
}

const MIDWAY = 0.08; // of a flight, each side of its middle, where a subject keeps their level
const PASSED_M = 0.4; // a corner of a route that is this near has served
const NOBODY = new Map<number, never>();

/** Makes the pictures of one show. */
export class Composer {
  /** The last picture put something off, so another is needed though nothing moves. */
  isBehind = false;
  readonly #show: Show;
  readonly #coloring: Coloring;
  readonly #density: Density;
  #palette: Palette;
  #trails: Trails | undefined;
  #last: Picture | undefined;

  constructor(show: Show) {
    this.#show = show;
    this.#coloring = new Coloring(show.scene);
    this.#density = new Density(show.scene);
    this.#palette = readPalette(show.scene);
  }

  /** Takes the colours from the style sheet again, after the theme has changed. */
  restyle(): void {
    this.#palette = readPalette(this.#show.scene);
  }

  compose(crowd: Crowd, sight: Sight, pointedAt: Spot | undefined, timeMs: number): Picture {
    const show = this.#show;
    const palette = this.#palette;
    const { look } = sight;
    const { doors } = show;
    const measures = look.densityMap || look.colorBy === "density";
    if (measures) this.#density.update(crowd, doors, timeMs);
    this.isBehind = measures && this.#density.isBehind;
    const colors = this.#coloring.paint(crowd, look.colorBy, palette, this.#density);
    this.#trails = look.trails ? (this.#trails ?? new Trails(show)) : undefined;
    this.#trails?.extend(crowd, colors);
    const me = this.#findMe(crowd);
    const picked = this.#findPicked(crowd, sight);
    const talk = show.talk?.(pointedAt) ?? SILENCE;
    this.#last = {
      crowd,
      colors,
      palette,
      doors,
      alarm: show.alarm,
      hazards: show.hazards ?? Hazards.none,
      stuck: show.stuck ?? NOBODY,
      me,
      picked,
      followed: { me, person: picked, nobody: undefined }[sight.followed],
      named: look.labels ? this.#findNamed(crowd) : [],
      spot: sight.spot,
      talk: look.talk ? talk : { ...talk, utterances: NOBODY },
      trails: this.#trails,
      density: look.densityMap ? this.#density : undefined,
    };
    return this.#last;
  }

  #findNamed(crowd: Crowd): Picture["named"] {
    const show = this.#show;
    return (show.participants ?? []).flatMap(({ avatar }) => {
      const row = avatar === show.player?.id ? -1 : crowd.indexOf(avatar);
      return row < 0 ? [] : { row, name: show.nameOf?.(avatar) ?? "" };
    });
  }

  #findMe(crowd: Crowd): Me | undefined {
    const { player } = this.#show;
    if (!player) return undefined;
    const { id, name, destination } = player;
    const row = crowd.indexOf(id);
    const placeM = row < 0 ? player.positionM : { x: crowd.xM[row], y: crowd.yM[row] };
    const surface = row < 0 ? player.surface : crowd.surface[row];
    const level = this.#levelOf(surface, placeM, this.#last?.me);
    return { id, row, placeM, surface, level, name, destination };
  }

  #findPicked(crowd: Crowd, { person: id, route: plan }: Sight): Picked | undefined {
    const row = crowd.indexOf(id);
    if (row < 0) return undefined;
    const placeM = { x: crowd.xM[row], y: crowd.yM[row] };
    const surface = crowd.surface[row];
    const level = this.#levelOf(surface, placeM, this.#last?.picked);
    // A route begins where its walker was when it was asked for.
    const corners = (plan?.route ?? []).slice(1).flatMap(({ atM, surface: name }) => {
      const index = this.#show.building.indexOf(name);
      return atM ? [{ placeM: atM, surface: index < 0 ? surface : index }] : [];
    });
    const [next, second] = corners;
    const isPassed =
      second && Math.hypot(next.placeM.x - placeM.x, next.placeM.y - placeM.y) < PASSED_M;
    const route = next ? [{ placeM, surface }, ...corners.slice(isPassed ? 1 : 0)] : [];
    const partner = crowd.partner[row];
    const { goal = "", companions = [] } = plan ?? {};
    return { id, row, placeM, surface, level, route, goal, partner, companions };
  }

  // Being jostled halfway up must not flick the view to and fro.
  #levelOf(surface: number, { x, y }: Point, before: Subject | undefined): number {
    const { building } = this.#show;
    const flight = building.flightOf(surface);
    const midway = flight && Math.abs(shareAlong(flight, x, y) - 0.5) < MIDWAY;
    const kept = midway
      ? [flight.fromLevel, flight.toLevel].find((end) => end === before?.level)
      : undefined;
    return kept ?? building.levelAt(surface, x, y);
  }
}
