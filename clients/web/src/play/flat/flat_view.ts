// The first-person view on a flat screen: its camera, its loop, and what the controls do.

import { MathUtils, PerspectiveCamera, Raycaster, Vector2 } from "three";
import type { Body, Point } from "throng";
import { Captions } from "../../space/captions.js";
import type { Space } from "../../space/space.js";
import { PaintedLayer } from "../../stage/layer.js";
import { Lens } from "../../stage/lens.js";
import { Store } from "../../state/store.js";
import type { Play } from "../play.js";
import type { PlayScene } from "../scene.js";
import { EYES_M, RUN_MPS, WALK_MPS } from "../stature.js";
import { Controls } from "./controls.js";
import { HeadReporter } from "./head_reporter.js";
import { DEED_KEYS, KEYS } from "./keys.js";

const RUN_FROM = 0.8; // of the stick's way out
const GATHER_S = 0.06;
const TURN_RAD_PER_S = 2;
const MOST_PITCH_RAD = 1.3;
const FIRST_PITCH_RAD = -0.08;
const FIELD_DEG = { across: 70, least: 60, most: 95 }; // the last two from top to bottom
const MOST_PIXEL_RATIO = 1.5;
const AIM_MS = 100;
const LINGER_MS = 400; // for which it goes on drawing after the last change

/** It tells its subscribers of each picture. */
export class FlatView extends Store {
  headingRad = 0;
  pitchRad = FIRST_PITCH_RAD;
  /** A touch screen's stick: x forward and y left, at most 1 long. */
  readonly stick: Point = { x: 0, y: 0 };
  readonly #play: Play;
  readonly #scene: PlayScene;
  readonly #controls: Controls;
  readonly #reporter = new HeadReporter();
  readonly #camera = new PerspectiveCamera(FIELD_DEG.least, 1, 0.05, 400);
  readonly #caster = new Raycaster();
  readonly #lens = new Lens();
  readonly #words: PaintedLayer;
  readonly #veil = Object.assign(document.createElement("div"), { className: "veil" });
  readonly #closing = new AbortController();
  readonly #stops: (() => void)[];
  #captions: { space: Space; words: Captions } | undefined;
  #request = 0;
  #drawnMs = 0;
  #aimedMs = 0;
  #wokenMs = 0;
  #turns = 0;
  #pictures = 0;
  #situation = "";

  constructor(element: HTMLElement, play: Play, scene: PlayScene) {
    super();
    const { signal } = this.#closing;
    const wake = () => this.wake();
    this.#play = play;
    this.#scene = scene;
    element.append(scene.renderer.domElement);
    scene.renderer.domElement.addEventListener("webglcontextrestored", wake, { signal });
    this.#words = new PaintedLayer(element, signal, wake);
    element.append(this.#veil);
    const owner = {
      wake,
      look: (leftRad: number, upRad: number) => this.#look(leftRad, upRad),
      tap: (atPx: Point | undefined) => this.#tap(atPx),
      press: (letter: string) => this.#press(letter),
    };
    this.#controls = new Controls(element, owner, signal);
    const sizes = new ResizeObserver(() => {
      this.#lens.widthPx = Math.max(element.clientWidth, 1);
      this.#lens.heightPx = Math.max(element.clientHeight, 1);
      this.wake();
    });
    sizes.observe(element);
    this.#stops = [
      () => sizes.disconnect(),
      scene.subscribe(wake),
      play.subscribe(() => this.#notice()),
    ];
  }

  wake(): void {
    this.#wokenMs = performance.now();
    this.#request ||= requestAnimationFrame((timeMs) => this.#draw(timeMs));
  }

  destroy(): void {
    cancelAnimationFrame(this.#request);
    this.#closing.abort();
    for (const stop of this.#stops) stop();
    this.#words.destroy();
    this.#veil.remove();
  }

  #notice(): void {
    const { stage, isLive, immersed, facing, course } = this.#play;
    const situation = [stage, isLive, immersed, facing.turns, course?.step].join();
    if (situation === this.#situation) return;
    this.#situation = situation;
    if (stage !== "playing" || course?.hasPage) this.#controls.unlock();
    this.wake();
  }

  #draw(timeMs: number): void {
    const play = this.#play;
    const scene = this.#scene;
    const camera = this.#camera;
    const { body } = play;
    this.#request = 0;
    if (!body || play.immersed || play.stage === "debrief") return;
    const isSteered = this.#steer(body, Math.min(timeMs - this.#drawnMs, 100) / 1000);
    this.#drawnMs = timeMs;
    const picture = scene.update(timeMs);
    this.#turnBy(body.carriedRad, 0);
    this.#placeCamera(body);
    const changes = scene.present(camera, this.#lens.heightPx);
    this.#render();
    const context = this.#words.begin(this.#lens, [this.#pictures++]);
    const inside = play.avatar?.id ?? 0;
    const vantage = { camera, lens: this.#lens, inside, look: scene.sight.look, showsAll: false };
    const { space } = scene;
    if (this.#captions?.space !== space) this.#captions = { space, words: new Captions(space) };
    if (context) this.#captions.words.draw(context, picture, vantage);
    this.#veil.style.opacity = String(body.fade);
    play.sound.listen(camera);
    this.#reporter.report(play, this.headingRad, this.pitchRad, EYES_M, timeMs);
    if (timeMs - this.#aimedMs >= AIM_MS) this.#aim(undefined);
    this.changed();
    const isSettling = body.fade > 0 || body.correctionM > 0 || body.speedMps > 0;
    if (changes || isSteered || isSettling || timeMs - this.#wokenMs < LINGER_MS)
      this.#request ||= requestAnimationFrame((nextMs) => this.#draw(nextMs));
  }

  /** True while a key or the stick is held. */
  #steer(body: Body, stepS: number): boolean {
    const { forward, left, turn, tilt, runs } = this.#controls;
    const { stick } = this;
    this.#turnBy(turn * TURN_RAD_PER_S * stepS, (tilt * TURN_RAD_PER_S * stepS) / 2);
    const pushed = Math.hypot(stick.x, stick.y);
    const [ahead, aside] = pushed > 0 ? [stick.x, stick.y] : [forward, left];
    const stickMps =
      pushed < RUN_FROM
        ? (WALK_MPS * pushed) / RUN_FROM
        : MathUtils.mapLinear(pushed, RUN_FROM, 1, WALK_MPS, RUN_MPS);
    const keysMps = runs ? RUN_MPS : WALK_MPS;
    const scale = (pushed > 0 ? stickMps : keysMps) / (Math.hypot(ahead, aside) || 1);
    const [cos, sin] = [Math.cos(this.headingRad), Math.sin(this.headingRad)];
    const share = 1 - Math.exp(-stepS / GATHER_S);
    const { wishMps } = body;
    wishMps.x += (scale * (ahead * cos - aside * sin) - wishMps.x) * share;
    wishMps.y += (scale * (ahead * sin + aside * cos) - wishMps.y) * share;
    if (Math.hypot(wishMps.x, wishMps.y) < 0.01) wishMps.x = wishMps.y = 0;
    if (this.#turns > 0) body.facingRad = this.headingRad;
    return ahead !== 0 || aside !== 0 || turn !== 0 || tilt !== 0;
  }

  #placeCamera(body: Body): void {
    const camera = this.#camera;
    const { turns, headingRad } = this.#play.facing;
    // A new start place is turned to once the view has got there.
    if (turns !== this.#turns && body.correctionM === 0) {
      this.#turns = turns;
      this.headingRad = headingRad;
      this.pitchRad = FIRST_PITCH_RAD;
      this.wake();
    }
    camera.aspect = this.#lens.widthPx / this.#lens.heightPx;
    const tangent = Math.tan(MathUtils.degToRad(FIELD_DEG.across / 2)) / camera.aspect;
    const fieldDeg = 2 * MathUtils.radToDeg(Math.atan(tangent));
    camera.fov = MathUtils.clamp(fieldDeg, FIELD_DEG.least, FIELD_DEG.most);
    camera.rotation.set(this.pitchRad, this.headingRad - Math.PI / 2, 0, "YXZ");
    this.#scene.headFloorM(camera.position).y += EYES_M;
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
  }

  #render(): void {
    const { renderer, object } = this.#scene;
    const ratio = Math.min(devicePixelRatio, MOST_PIXEL_RATIO);
    const width = Math.round(this.#lens.widthPx * ratio);
    const height = Math.round(this.#lens.heightPx * ratio);
    const canvas = renderer.domElement;
    if (canvas.width !== width || canvas.height !== height) renderer.setSize(width, height, false);
    renderer.render(object, this.#camera);
  }

  #look(leftRad: number, upRad: number): void {
    this.#turnBy(leftRad, upRad);
    this.wake();
  }

  #turnBy(leftRad: number, upRad: number): void {
    this.headingRad = MathUtils.euclideanModulo(this.headingRad + leftRad, 2 * Math.PI);
    this.pitchRad = MathUtils.clamp(this.pitchRad + upRad, -MOST_PITCH_RAD, MOST_PITCH_RAD);
  }

  #aim(atPx: Point | undefined): void {
    const { widthPx, heightPx } = this.#lens;
    const at = new Vector2();
    if (atPx) at.set((2 * atPx.x) / widthPx - 1, 1 - (2 * atPx.y) / heightPx);
    this.#caster.setFromCamera(at, this.#camera);
    this.#scene.aim(this.#caster.ray);
    this.#aimedMs = this.#drawnMs;
  }

  #tap(atPx: Point | undefined): boolean {
    const play = this.#play;
    if (play.stage !== "playing") return true;
    this.#aim(atPx);
    const door = play.actions.aimed.door >= 0 && play.actions.deeds.find(({ id }) => id === "door");
    if (play.voice?.question) play.actions.point();
    else if (door) door.run();
    else if (play.rules?.teleport && !play.rules.stick) play.actions.teleport();
    else return false;
    return true;
  }

  #press(letter: string): boolean {
    const play = this.#play;
    if (play.immersed || !play.isLive) return false;
    this.#aim(undefined);
    const deed = play.actions.deeds.find(({ id }) => DEED_KEYS[id] === letter);
    if (deed) deed.run();
    else if (letter === KEYS.wave) play.actions.wave();
    else if (letter === KEYS.tell) play.actions.tellToLeave();
    else if (letter === KEYS.point) play.actions.point();
    else if (letter === KEYS.refuse) play.actions.refuse();
    else if (letter === KEYS.teleport && play.rules?.teleport) play.actions.teleport();
    else return false;
    return true;
  }
}
