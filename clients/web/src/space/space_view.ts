// The 3D view on a flat screen: a `Space`, two cameras, and the mouse and touch that move them.
import {
  PerspectiveCamera,
  Plane,
  type Ray,
  Raycaster,
  Scene,
  Vector2,
  Vector3,
  type WebGLRenderer,
} from "three";
import { type Point, seatIn, vehicleAt } from "throng";
import { PaintedLayer } from "../stage/layer.js";
import { Lens } from "../stage/lens.js";
import type { Picture } from "../stage/picture.js";
import type { Show } from "../stage/show.js";
import type { Hit, Outlook, View, ViewHost } from "../stage/view.js";
import type { Spot } from "../state/sight.js";
import { listenToDrags } from "./cameras/drags.js";
import { Eyes, type Head } from "./cameras/eyes.js";
import { Orbit } from "./cameras/orbit.js";
import { Captions } from "./captions.js";
import { release } from "./dispose.js";
import { borrowRenderer, returnRenderer } from "./renderers.js";
import { Props } from "./scenery.js";
import { Space } from "./space.js";
import { WHOLE } from "./stack.js";

const MOST_PIXEL_RATIO = 2;
const ORBIT_RAD_PER_PX = 0.006;
const PICK_PX = 6;
const STANDING_EYES_M = 1.6;
const CHEST_M = 1;
const IN_SIGHT = { radiusM: 80, pxPerM: 90 }; // what is asked of the server, through somebody's eyes
const LOST =
  "The graphics card has dropped the 3D view. It should come back by itself; until then, use 2D.";
const UP = new Vector3(0, 1, 0);

export class SpaceView implements View {
  readonly #host: ViewHost;
  readonly #renderer: WebGLRenderer = borrowRenderer();
  readonly #words: PaintedLayer;
  readonly #scene = new Scene();
  readonly #camera = new PerspectiveCamera();
  readonly #lens = new Lens();
  readonly #orbit: Orbit;
  readonly #eyes = new Eyes(); // not shared, since two runs have somebody in two places
  readonly #props: Props;
  readonly #followedM = new Vector3();
  #space: Space | undefined;
  #captions: Captions | undefined;
  /** They go after the next picture, so that the shaders which it shares with them are kept. */
  readonly #retired: Space[] = [];
  #arranged = 0; // the version of the stack that the orbit knows
  #showedAll = false;
  #inside = 0;
  #pictures = 0;

  constructor(host: ViewHost) {
    const { element, signal, cameras, wake } = host;
    const canvas = element.appendChild(this.#renderer.domElement);
    const refresh = () => {
      host.report(this.#renderer.getContext().isContextLost() ? LOST : this.#props.problem);
      wake();
    };
    this.#host = host;
    this.#words = new PaintedLayer(element, signal, wake);
    this.#orbit = cameras.of(Orbit);
    this.#props = new Props(refresh);
    this.#scene.add(this.#props.object);
    // What the lost context held must not be deleted from the one that comes back.
    canvas.addEventListener("webglcontextlost", () => release(this.#scene), { signal });
    canvas.addEventListener("webglcontextlost", refresh, { signal });
    canvas.addEventListener("webglcontextrestored", refresh, { signal });
    this.#listen(host);
  }

  resize(widthPx: number, heightPx: number): void {
    Object.assign(this.#lens, { widthPx: Math.max(widthPx, 1), heightPx: Math.max(heightPx, 1) });
    this.#orbit.resize(this.#lens.widthPx, this.#lens.heightPx);
  }

  setShow(show: Show): void {
    if (this.#space) this.#retired.push(this.#space);
    this.#space?.object.removeFromParent();
    this.#props.setShow(show);
    this.#host.report(undefined);
    this.#space = new Space(show, this.#props);
    this.#captions = new Captions(this.#space);
    this.#scene.add(this.#space.object);
    this.#arranged = 0;
    this.#inside = 0;
    this.#arrange();
  }

  draw(picture: Picture, timeMs: number): boolean {
    const space = this.#space;
    if (!space) return false;
    const { sight } = this.#host;
    const [camera, lens] = [this.#camera, this.#lens];
    const subject = sight.followed === "me" ? picture.me : picture.picked;
    const inside = sight.eyes && subject && subject.row >= 0 ? subject.id : 0;
    this.#inside = inside;
    this.#arrange();
    space.update(picture, timeMs);
    const moves = this.#moveCamera(space, picture, timeMs);
    const isVaried = sight.look.colorBy === "population";
    const changes = space.present(picture, { camera, heightPx: lens.heightPx, inside, isVaried });
    this.#render(space);
    const context = this.#words.begin(lens, [this.#pictures++]);
    const vantage = { camera, lens, inside, look: sight.look, showsAll: sight.sideBySide };
    if (context) this.#captions?.draw(context, picture, vantage);
    return moves || changes;
  }

  hitAt(atPx: Point): Hit | undefined {
    const ray = this.#rayAt(atPx);
    const pxPerRad = (this.#camera.projectionMatrix.elements[5] * this.#lens.heightPx) / 2;
    const contact = this.#space?.pick(ray, PICK_PX / pxPerRad);
    if (contact) return { ...contact, pxPerM: pxPerRad / contact.distanceM };
    const atM = this.#floorAt(atPx, this.#floorM());
    const spot = atM && this.#spotOf(atM);
    return spot && { spot, pxPerM: pxPerRad / atM.distanceTo(ray.origin), person: 0, door: -1 };
  }

  outlook(): Outlook {
    const { targetM, mode, pxPerM, headingRad } = this.#orbit;
    if (this.#inside)
      return {
        ...IN_SIGHT,
        spot: this.#spotOf(this.#eyes.placeM),
        headingRad: this.#eyes.headingRad,
      };
    // The top corners of the screen see the furthest.
    const cornerM = this.#floorAt({ x: 0, y: 0 }, this.#floorM());
    const spot = mode === "fit" || this.#host.sight.sideBySide ? undefined : this.#spotOf(targetM);
    return { spot, pxPerM, radiusM: cornerM?.distanceTo(targetM) ?? Infinity, headingRad };
  }

  zoom(factor: number): void {
    (this.#inside ? this.#eyes : this.#orbit).zoom(factor);
  }

  slide(rightPx: number, upPx: number): void {
    this.#orbit.slide(rightPx, upPx);
  }

  turn(leftRad: number, upRad: number): void {
    (this.#inside ? this.#eyes : this.#orbit).turn(leftRad, upRad);
  }

  fit(): void {
    this.#orbit.fit();
  }

  lookAt({ level, placeM }: Spot, pxPerM?: number): void {
    this.#inside = 0;
    this.#arrange();
    const atM = this.#space?.stack.toScene(level, placeM);
    if (atM && !Number.isNaN(atM.y)) this.#orbit.lookAt(atM, pxPerM);
  }

  destroy(): void {
    for (const space of [...this.#retired, this.#space]) space?.dispose();
    this.#props.setShow(undefined);
    this.#words.destroy();
    returnRenderer(this.#renderer);
  }

  #listen({ element, signal, sight, wake }: ViewHost): void {
    const turn = (xPx: number, yPx: number) => {
      // Either way, what is dragged goes with the pointer.
      const radPerPx = this.#inside ? this.#eyes.fieldRad / this.#lens.heightPx : -ORBIT_RAD_PER_PX;
      this.turn(xPx * radPerPx, yPx * radPerPx);
      wake();
    };
    const slide = (xPx: number, yPx: number) => {
      if (this.#inside) return turn(xPx, yPx);
      sight.follow("nobody");
      this.slide(-xPx, yPx);
      wake();
    };
    const zoom = (factor: number, aboutPx: Point) => {
      if (this.#inside) this.#eyes.zoom(factor);
      else this.#orbit.zoom(factor, this.#pointAt(aboutPx) ?? this.#orbit.targetM);
      wake();
    };
    listenToDrags(element, { turn, slide, zoom }, signal);
  }

  /** Brings the building and the orbit into line with the levels that the user has chosen. */
  #arrange(): void {
    const { sideBySide, level, look } = this.#host.sight;
    const space = this.#space;
    const cutaway = {
      level: sideBySide ? undefined : level,
      apart: look.apart,
      fullWalls: look.fullWalls,
    };
    space?.arrange(this.#inside ? WHOLE : cutaway);
    if (!space || this.#inside || space.stack.version === this.#arranged) return;
    const showsMore = this.#arranged > 0 && sideBySide && this.#orbit.mode === "free";
    this.#arranged = space.stack.version;
    this.#orbit.setBox(space.stack.boxM, this.#floorM(), space.stack.fittedM);
    if (showsMore && !this.#showedAll) this.#orbit.fit();
    this.#showedAll = sideBySide;
  }

  #moveCamera(space: Space, picture: Picture, timeMs: number): boolean {
    const { followed } = picture;
    const camera = this.#camera;
    const head = this.#inside ? this.#headOf(space, picture) : undefined;
    const followedM =
      followed && space.stack.toScene(followed.surface, followed.placeM, this.#followedM);
    const isSeen = followedM && !Number.isNaN(followedM.y);
    if (this.#host.sight.followed === "nobody") this.#orbit.letGo();
    const orbits = this.#orbit.advance(
      timeMs,
      isSeen ? followedM.addScaledVector(UP, CHEST_M) : undefined,
    );
    const looks = head !== undefined && this.#eyes.advance(timeMs, head);
    if (!head) this.#eyes.leave();
    (head ? this.#eyes : this.#orbit).aim(camera);
    camera.aspect = this.#lens.widthPx / this.#lens.heightPx;
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
    return orbits || looks;
  }

  /** They look at whom they talk to, and otherwise the way that they face. */
  #headOf({ figures, show }: Space, { crowd, me }: Picture): Head {
    const id = this.#inside;
    const row = crowd.indexOf(id);
    const partner = crowd.indexOf(crowd.partner[row]);
    const gazeRad =
      partner < 0
        ? crowd.facingRad[row]
        : Math.atan2(crowd.yM[partner] - crowd.yM[row], crowd.xM[partner] - crowd.xM[row]);
    const eyesM = figures.eyesOf(row, new Vector3());
    const vehicle = vehicleAt(show.scene, crowd, row);
    if (vehicle) {
      const seatM = { x: 0, y: 0 };
      const riseM = seatIn(show.scene, vehicle, gazeRad, seatM);
      figures.feetOf(row, eyesM).add({ x: seatM.x, y: STANDING_EYES_M + riseM, z: -seatM.y });
    }
    // The user goes on looking the way that they did, so that the keys go on walking the same way.
    const isSteered = id === me?.id;
    return { id, eyesM, gazeRad: isSteered ? this.#orbit.headingRad : gazeRad, isSteered };
  }

  #render({ finish }: Space): void {
    const renderer = this.#renderer;
    const { widthPx, heightPx } = this.#lens;
    const ratio = Math.min(devicePixelRatio, MOST_PIXEL_RATIO);
    const [width, height] = [Math.round(widthPx * ratio), Math.round(heightPx * ratio)];
    const canvas = renderer.domElement;
    if (canvas.width !== width || canvas.height !== height) renderer.setSize(width, height, false);
    this.#scene.background = finish?.sky ?? null;
    renderer.render(this.#scene, this.#camera);
    for (const space of this.#retired.splice(0)) space.dispose();
  }

  /** The height at which the chosen level is drawn. */
  #floorM(): number {
    return this.#space?.stack.toScene(this.#host.sight.level, { x: 0, y: 0 }).y || 0;
  }

  #spotOf(atM: Vector3): Spot | undefined {
    return this.#space && { level: this.#host.sight.level, placeM: this.#space.stack.toPlan(atM) };
  }

  #rayAt({ x, y }: Point): Ray {
    const caster = new Raycaster();
    const { widthPx, heightPx } = this.#lens;
    caster.setFromCamera(new Vector2((2 * x) / widthPx - 1, 1 - (2 * y) / heightPx), this.#camera);
    return caster.ray;
  }

  #pointAt(atPx: Point): Vector3 | undefined {
    const ray = this.#rayAt(atPx);
    const contact = this.#space?.pick(ray, 0);
    return contact && ray.at(contact.distanceM, new Vector3());
  }

  #floorAt(atPx: Point, heightM: number): Vector3 | undefined {
    return this.#rayAt(atPx).intersectPlane(new Plane(UP, -heightM), new Vector3()) ?? undefined;
  }
}
