// A show as a 3D scene, with x east, y up and z south, in metres from the scene's origin. It knows
// nothing of canvases or input, so any camera can be put into it: a desktop's, or a headset's.
import { type Camera, Group, type Mesh, type Ray, Raycaster, Vector3 } from "three";
import { Gesture, Hides, type Figures as Poses } from "throng";
import { spotOf } from "../stage/directions.js";
import type { Picture } from "../stage/picture.js";
import type { Show } from "../stage/show.js";
import type { Hit } from "../stage/view.js";
import { type Footprint, footprintOf } from "./building/footprint.js";
import { Sky } from "./building/overhead.js";
import { Storey } from "./building/storey.js";
import { WorldClock } from "./clock.js";
import { dispose } from "./dispose.js";
import { Figures } from "./figures/figures.js";
import { type Finish, finishOf, Lights } from "./finish.js";
import { Flames } from "./hazards/flames.js";
import { Haze } from "./hazards/haze.js";
import { Palls } from "./hazards/palls.js";
import { DensityMaps } from "./layers/density_maps.js";
import { Marks } from "./layers/marks.js";
import { TrailRibbons } from "./layers/trail_ribbons.js";
import type { Props } from "./scenery.js";
import { type Cutaway, Stack } from "./stack.js";
import { Traffic } from "./streets/traffic.js";
import { Terrain } from "./terrain.js";

/** Who looks at the scene. */
export interface Viewer {
  /** With its matrices up to date. */
  camera: Camera;
  heightPx: number;
  /** The agent whose head the camera is in, or 0. */
  inside: number;
  /** Colours stand for populations, so people may wear any shade of theirs. */
  isVaried: boolean;
  /** It has the small graphics card of a headset, so fewer people are drawn in detail. */
  isFrugal?: boolean;
}

/** What a ray meets first. */
export interface Contact extends Omit<Hit, "pxPerM"> {
  distanceM: number;
}

const ALARM_HZ = 0.5;
const FLICKER_PERIOD_S = 200 * Math.PI; // which keeps the shaders' clock precise
const RECOVER_MS = 1000; // how soon the haze comes to a new material, such as that of scenery
const WALL_SLACK_M = 0.3; // by which a door or a person may be behind the wall that they touch

export class Space {
  readonly object = new Group();
  readonly show: Show;
  readonly stack: Stack;
  readonly figures: Figures;
  readonly haze: Haze;
  finish: Finish | undefined;
  readonly #terrain: Terrain;
  readonly #props: Props;
  readonly #clock = new WorldClock();
  readonly #lights = new Lights();
  readonly #footprints: Footprint[] = [];
  readonly #storeys: (Storey | undefined)[] = []; // each is built when it is first shown
  readonly #pxPerRad = { value: 1 };
  readonly #density: DensityMaps;
  readonly #trails: TrailRibbons;
  readonly #marks: Marks;
  readonly #timeS = { value: 0 };
  readonly #flames = new Flames(this.#timeS);
  readonly #palls: Palls;
  readonly #traffic: Traffic | undefined;
  readonly #sky = new Sky();
  readonly #hasOutdoors: boolean;
  readonly #eyeM = new Vector3();
  readonly #bearingsRad = new Map<number, number>();
  #poses: Poses | undefined;
  #timeMs = 0;
  #coveredMs = -Infinity;
  #isChanging = false;
  #alarm = 0; // how bright it is, from 0 to 1

  /** `props` has the show's scenery, and is not a child of `object`. */
  constructor(show: Show, props: Props) {
    const { scene } = show;
    const terrain = new Terrain(scene);
    this.show = show;
    this.stack = new Stack(scene, terrain);
    this.figures = new Figures(terrain, this.#clock);
    this.#terrain = terrain;
    this.#props = props;
    this.#density = new DensityMaps(terrain, (level) => this.#footprintOf(level).clear);
    this.#trails = new TrailRibbons(scene, terrain, this.#pxPerRad);
    this.#marks = new Marks(
      { scene, terrain, stack: this.stack, figures: this.figures },
      this.#pxPerRad,
    );
    this.object.add(this.#lights, this.figures.object, this.#density, this.#trails, this.#marks);
    this.haze = new Haze(scene, terrain);
    this.#palls = new Palls(terrain, (level) => this.#footprintOf(level).floor, this.#timeS);
    this.#hasOutdoors = scene.streets !== undefined || scene.areas.some(({ outdoors }) => outdoors);
    this.#traffic = scene.streets && new Traffic(scene, scene.streets, terrain.originM);
    if (this.#traffic) this.object.add(this.#traffic);
    this.object.add(this.#flames.object, this.#palls, this.#sky);
  }

  arrange(cutaway: Cutaway): void {
    // A model of the whole building cannot be pulled apart.
    this.stack.arrange(
      cutaway.apart && this.#props.hides(Hides.BUILDING) ? { ...cutaway, apart: false } : cutaway,
    );
  }

  /** Brings all that no camera decides up to a picture. It comes after `arrange`. */
  update(picture: Picture, timeMs: number): void {
    const { crowd, palette } = picture;
    const { stack } = this;
    const finish = this.finish?.palette === palette ? this.finish : finishOf(palette);
    this.finish = finish;
    this.#isChanging = this.#clock.advance(crowd.tick / this.show.scene.tickRateHz, timeMs);
    const alarm = picture.alarm
      ? 0.7 + 0.3 * Math.cos(2 * Math.PI * ALARM_HZ * this.#clock.nowS)
      : 0;
    this.#alarm = alarm;
    this.#updateStoreys(picture, finish, alarm);
    this.figures.place(crowd, stack.liftsM);
    this.#density.update(picture, stack);
    this.#trails.update(picture.trails, stack);
    this.#marks.update(picture);
    this.#findBearings(picture);
    this.#timeMs = timeMs;
    this.#timeS.value = this.#clock.nowS % FLICKER_PERIOD_S;
    this.#flames.update(picture.hazards, stack);
    this.#palls.update(picture.hazards, stack, palette);
    this.#poses = this.show.figures?.(timeMs);
  }

  /** Poses the people for a viewer. Returns true if it needs another picture though nothing else changes. */
  present(picture: Picture, viewer: Viewer): boolean {
    const { crowd, colors } = picture;
    const { camera, heightPx, inside, isVaried, isFrugal } = viewer;
    this.#surround(picture, viewer);
    this.#traffic?.update(picture, this.stack, isVaried, this.#clock.pageStepS);
    this.#pxPerRad.value = (camera.projectionMatrix.elements[5] * heightPx) / 2;
    // From inside, the tops of the walls are out of sight.
    if (this.finish) this.#lights.tint(this.finish.alarm, inside ? 0.4 * this.#alarm : 0);
    const casting = {
      colors,
      isVaried,
      isFrugal,
      bearingsRad: this.#bearingsRad,
      poses: this.#poses,
      unseen: inside,
      scene: this.show.scene,
    };
    return this.figures.pose(crowd, casting, camera, heightPx) || this.#isChanging;
  }

  /** Of the last picture. Somebody who is missed by less than `slackRad` counts as met. */
  pick(ray: Ray, slackRad: number, meetsPeople = true): Contact | undefined {
    const storeys = this.#storeys.filter((storey): storey is Storey => storey?.visible === true);
    const caster = new Raycaster(ray.origin, ray.direction);
    const contacts: Contact[] = [];
    for (const storey of storeys) {
      const { level } = storey.plan;
      const [hit] = caster.intersectObjects<Mesh>([storey.floorMesh, storey.flightMesh], false);
      const door = storey.doors.pick(ray);
      if (hit) contacts.push(this.#contactAt(ray, hit.distance, level));
      if (door) contacts.push({ ...this.#contactAt(ray, door.distanceM, level), door: door.door });
    }
    // The user's own avatar must not be in the way of a click on the floor behind it.
    const person = meetsPeople && this.figures.pick(ray, slackRad, this.show.player?.id ?? 0);
    if (person) {
      const { id, surface, distanceM, feetM } = person;
      const placeM = this.stack.toPlan(feetM);
      const level = this.show.building.levelAt(surface, placeM.x, placeM.y);
      contacts.push({ spot: { level, placeM }, distanceM, person: id, door: -1 });
    }
    const vehicle = meetsPeople && !this.show.player && this.#traffic?.pick(ray);
    if (vehicle)
      contacts.push({
        ...this.#contactAt(ray, vehicle.distanceM, 0),
        person: vehicle.id,
        door: -1,
      });
    const depthOf = ({ distanceM, door }: Contact) =>
      distanceM + (door === undefined ? WALL_SLACK_M : 0);
    return contacts.sort((a, b) => depthOf(a) - depthOf(b))[0];
  }

  dispose(): void {
    dispose(this.object);
  }

  /** Somebody inside has ceilings or the sky above them, and smoke all round. */
  #surround({ hazards }: Picture, { camera, inside }: Viewer): void {
    const isInside = inside > 0;
    for (let level = 0; level < this.#storeys.length; level++) {
      const storey = this.#storeys[level];
      storey?.showCeiling(isInside);
      if (storey) storey.screen.visible = isInside && hazards.smoke.length > 0;
    }
    this.#palls.visible = !isInside;
    // A drill's shaders are made ready for smoke at once, so that its coming does not stall the view.
    const maySmoke = this.show.scene.drill !== undefined || hazards.smoke.length > 0;
    this.#sky.visible = isInside && this.#hasOutdoors;
    if (this.finish) this.#sky.paint(this.finish);
    if (isInside && maySmoke && this.#timeMs - this.#coveredMs >= RECOVER_MS) {
      this.#coveredMs = this.#timeMs;
      this.haze.cover(this.object);
      this.haze.cover(this.#props.object);
    }
    this.#eyeM.setFromMatrixPosition(camera.matrixWorld);
    this.haze.update(hazards, isInside ? this.#eyeM : undefined, this.#timeS.value);
  }

  #contactAt(ray: Ray, distanceM: number, level: number): Contact {
    const atM = ray.at(distanceM, ray.origin.clone());
    return { spot: { level, placeM: this.stack.toPlan(atM) }, distanceM, person: 0 };
  }

  #footprintOf(level: number): Footprint {
    this.#footprints[level] ??= footprintOf(this.show.scene, this.#terrain, level);
    return this.#footprints[level];
  }

  #updateStoreys({ doors }: Picture, finish: Finish, alarm: number): void {
    const { stack } = this;
    const { scene } = this.show;
    const isReplaced = this.#props.hides(Hides.BUILDING);
    let top = -1;
    for (let level = 0; level < scene.levels.length; level++) {
      let storey = this.#storeys[level];
      if (storey) storey.visible = stack.shows(level);
      if (!stack.shows(level)) continue;
      const cutM = stack.cutsM[level];
      if (storey?.plan.finish !== finish || storey.plan.cutM !== cutM) {
        if (storey) dispose(storey);
        storey = new Storey({
          scene,
          terrain: this.#terrain,
          level,
          footprint: this.#footprintOf(level),
          finish,
          cutM,
        });
        this.#storeys[level] = storey;
        this.object.add(storey);
        this.#coveredMs = -Infinity;
      }
      storey.position.y = stack.liftsM[level];
      storey.fabric.visible = !isReplaced && !this.#props.hides(Hides.LEVEL, level);
      storey.flights.visible = !isReplaced;
      storey.section.color.lerpColors(finish.section, finish.alarm, 0.55 * alarm);
      storey.steps.advance(this.#clock.nowS);
      if (storey.doors.advance(doors, this.#clock.pageStepS)) this.#isChanging = true;
      if (top < 0 || scene.levels[level].elevationM > scene.levels[top].elevationM) top = level;
    }
    this.#props.arrange(stack, top);
  }

  /** Those who tell the way point at its first corner, or else at what they name. */
  #findBearings({ crowd, talk }: Picture): void {
    const { scene, building } = this.show;
    if (this.#bearingsRad.size > 0) this.#bearingsRad.clear();
    if (talk.utterances.size === 0) return;
    for (const { message } of talk.utterances.values()) {
      const row = crowd.indexOf(message.source);
      if (row < 0 || crowd.gesture[row] !== Gesture.POINTING) continue;
      const [x, y] = [crowd.xM[row], crowd.yM[row]];
      const corner = message.path.find(({ atM }) => atM && Math.hypot(atM.x - x, atM.y - y) > 1);
      const toM =
        corner?.atM ??
        spotOf(scene, message.content, building.levelAt(crowd.surface[row], x, y))?.placeM;
      if (toM) this.#bearingsRad.set(message.source, Math.atan2(toM.y - y, toM.x - x));
    }
  }
}
