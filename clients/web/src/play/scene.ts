// The 3D scene that a participant is in. It has no camera and no loop: a flat screen and a headset
// each bring their own.
import { Camera, type Ray, Scene, type Vector3, type WebGLRenderer } from "three";
import { type Body, isSamePlace, type Watch } from "throng";
import { dispose } from "../space/dispose.js";
import { borrowRenderer, returnRenderer } from "../space/renderers.js";
import { Props } from "../space/scenery.js";
import { Space } from "../space/space.js";
import { WHOLE } from "../space/stack.js";
import { distance } from "../stage/bounds.js";
import { Composer, type Picture } from "../stage/picture.js";
import { pointingAt } from "../stage/targets.js";
import { Sight, type Spot } from "../state/sight.js";
import { Store } from "../state/store.js";
import { theme } from "../state/theme.js";
import { type Aimed, NOTHING } from "./bearings.js";
import type { Play } from "./play.js";
import { PlayShow } from "./show.js";
import { StartMark } from "./study/mark.js";

const AIM_SLACK_RAD = 0.03;
const FARTHEST_M = 60;
const THAT_WAY_M = 8; // how far off the place is when nothing but a direction is pointed at
const OFF_WALL_M = 0.35;
const DOOR_REACH_M = 0.4;

/** All that is made for one place. */
interface StageSet {
  show: PlayShow;
  space: Space;
  composer: Composer;
  stop(): void;
}

/** It tells its subscribers when it needs another picture. */
export class PlayScene extends Store {
  readonly object = new Scene();
  readonly renderer: WebGLRenderer = borrowRenderer();
  readonly sight = new Sight();
  picture: Picture | undefined;
  readonly #play: Play;
  readonly #props = new Props(() => this.changed());
  readonly #mark = new StartMark();
  readonly #viewer = {
    camera: new Camera(),
    heightPx: 1,
    inside: 0,
    isVaried: true,
    isFrugal: false,
  };
  readonly #stops: (() => void)[];
  #set: StageSet;

  constructor(play: Play, watch: Watch) {
    super();
    this.#play = play;
    this.#set = this.#build(watch);
    this.object.add(this.#props.object, this.#mark);
    let known = watch;
    this.#stops = [
      play.subscribe(() => {
        if (!play.watch || play.watch === known) return;
        known = play.watch;
        if (isSamePlace(known.scene, this.show.scene)) return;
        this.#strike();
        this.#set = this.#build(known);
      }),
      theme.subscribe(() => {
        this.#set.composer.restyle();
        this.changed();
      }),
    ];
  }

  /** These two are replaced when a study goes on in another place. */
  get show(): PlayShow {
    return this.#set.show;
  }

  get space(): Space {
    return this.#set.space;
  }

  /** Moves the body and the crowd on to a time. Set the body's wishes first. */
  update(timeMs: number): Picture {
    this.#play.body?.advance(timeMs);
    const picture = this.#set.composer.compose(
      this.show.sample(timeMs),
      this.sight,
      undefined,
      timeMs,
    );
    this.space.update(picture, timeMs);
    this.#mark.show(this.#play.course?.turn?.mark, this.space.stack);
    this.object.background = this.space.finish?.sky ?? null;
    this.picture = picture;
    return picture;
  }

  /** Poses the people for a camera. True if it needs another picture though nothing else changes. */
  present(camera: Camera, heightPx: number, isFrugal = false): boolean {
    const viewer = this.#viewer;
    viewer.camera = camera;
    viewer.heightPx = heightPx;
    viewer.inside = this.#play.avatar?.id ?? 0;
    viewer.isFrugal = isFrugal;
    return this.picture !== undefined && this.space.present(this.picture, viewer);
  }

  /** The floor under the participant's head. */
  headFloorM(outM: Vector3): Vector3 {
    const { body } = this.#play;
    const { x = 0, y = 0 } = this.show.scene.originM ?? {};
    return body ? outM.set(body.headM.x - x, body.floorM, y - body.headM.y) : outM;
  }

  /** Tells the play what a ray from the participant's eyes or hand meets. */
  aim(ray: Ray): void {
    const { body } = this.#play;
    this.#play.actions.aim(body ? this.#aimedBy(ray, body) : NOTHING);
  }

  dispose(): void {
    for (const stop of this.#stops) stop();
    this.#strike();
    dispose(this.#mark);
    this.#props.setShow(undefined);
    returnRenderer(this.renderer);
  }

  #build(watch: Watch): StageSet {
    const show = new PlayShow(this.#play, watch);
    this.#props.setShow(show);
    const space = new Space(show, this.#props);
    space.arrange(WHOLE);
    this.object.add(space.object);
    return {
      show,
      space,
      composer: new Composer(show),
      stop: show.subscribe(() => this.changed()),
    };
  }

  #strike(): void {
    this.#set.stop();
    this.space.dispose();
    this.picture = undefined;
  }

  #aimedBy(ray: Ray, body: Body): Aimed {
    const { scene, building } = this.show;
    const { x, y } = body.positionM;
    const level = building.levelAt(body.surface, x, y);
    // The scene's picking sees through walls.
    const isInSight = ({ placeM }: Spot, slackM: number) => {
      const awayM = distance(body.positionM, placeM);
      return body.roomM(Math.atan2(placeM.y - y, placeM.x - x), awayM) >= awayM - slackM;
    };
    // Whoever asks the way stands right in front, and an answer is for what lies beyond them.
    const contact = this.space.pick(ray, AIM_SLACK_RAD, !this.#play.voice?.question);
    const door = contact?.door ?? -1;
    const seen =
      contact &&
      contact.distanceM < FARTHEST_M &&
      isInSight(contact.spot, door < 0 ? 0 : OFF_WALL_M)
        ? contact
        : undefined;
    const bearingRad = Math.atan2(-ray.direction.z, ray.direction.x);
    const onM = Math.max(body.roomM(bearingRad, THAT_WAY_M) - OFF_WALL_M, 0);
    const thatWay = {
      level,
      placeM: { x: x + onM * Math.cos(bearingRad), y: y + onM * Math.sin(bearingRad) },
    };
    const spot = seen?.spot ?? thatWay;
    const hit = { spot, pxPerM: 1, door: seen && door >= 0 ? door : undefined };
    const directionsTo = (at: typeof hit) =>
      pointingAt(scene, at, DOOR_REACH_M).pointing?.directions;
    // An arm that is held level meets a wall, where nobody can stand, but its direction is meant.
    const directions = directionsTo(hit) ?? directionsTo({ ...hit, spot: thatWay });
    const surface = directions?.flight ?? building.nameOf(spot.level);
    return {
      person: seen?.person ?? 0,
      door: seen ? door : -1,
      spot,
      place: { ...spot.placeM, surface },
      directions,
    };
  }
}
