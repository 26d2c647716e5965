// Rings and lines on the floor: who is singled out, where they are going, and who talks to whom.
import { Group, type IUniform, PlaneGeometry, ShaderMaterial, Vector3 } from "three";
import { Audience, type Message, type Scene, vehicleAt } from "throng";
import { distance } from "../../stage/bounds.js";
import { glyphOf } from "../../stage/glyphs.js";
import { bytesOf } from "../../stage/palette.js";
import type { Picture } from "../../stage/picture.js";
import { pointsOf } from "../../stage/rings.js";
import type { Way, Waypoint } from "../../stage/talk_picture.js";
import { Batch } from "../batch.js";
import type { Figures } from "../figures/figures.js";
import { DECAL, ORDER } from "../finish.js";
import type { Stack } from "../stack.js";
import type { Terrain } from "../terrain.js";
import { RIBBON, ribbonGeometry } from "./ribbon.js";

const PERSON_M = 0.45;
const SPOT_M = 1.1;
const END_M = 0.25;
const ARRIVED_M = 0.3;
const ABOVE_M = 0.015;
const ABOVE_STEPS_M = 0.1;
const MOST_LINKS = 300;

const LINE_VERTEX = /* glsl */ `${RIBBON}
attribute vec4 start, end, color; // the fourth floats are the width, and the least in pixels
varying vec4 vColor;

void main() {
  vColor = color;
  gl_Position = ribbon(start.xyz, end.xyz, start.w, end.w);
}
`;

const LINE_FRAGMENT = /* glsl */ `
varying vec4 vColor;

void main() {
  gl_FragColor = sRGBTransferEOTF(vColor);
  #include <colorspace_fragment>
}
`;

const RING_VERTEX = /* glsl */ `
uniform float pxPerRad;
attribute vec4 circle, color;
varying vec4 vColor;
varying vec3 vAt; // in radii, and the width of the line

void main() {
  float pixelM = distance(circle.xyz, cameraPosition) / pxPerRad, radiusM = max(circle.w, 7.0 * pixelM);
  vColor = color;
  vAt = vec3(position.xz, max(0.045, 2.0 * pixelM) / radiusM);
  gl_Position = projectionMatrix * viewMatrix * vec4(circle.xyz + position * radiusM, 1);
}
`;

const RING_FRAGMENT = /* glsl */ `
varying vec4 vColor;
varying vec3 vAt;

void main() {
  float inside = 1.0 - length(vAt.xy), blur = fwidth(inside) + 1e-6;
  float opacity = clamp(inside / blur, 0.0, 1.0) * mix(1.0, vColor.a, clamp((inside - vAt.z) / blur, 0.0, 1.0));
  gl_FragColor = sRGBTransferEOTF(vec4(vColor.rgb, opacity));
  #include <colorspace_fragment>
}
`;

export interface Setting {
  scene: Scene;
  terrain: Terrain;
  stack: Stack;
  figures: Figures;
}

export class Marks extends Group {
  readonly #setting: Setting;
  readonly #lines: Batch;
  readonly #rings: Batch;
  readonly #colors = new Map<string, number[]>();
  readonly #fromM = new Vector3();
  readonly #toM = new Vector3();

  constructor(setting: Setting, pxPerRad: IUniform<number>) {
    super();
    const formOf = (vertexShader: string, fragmentShader: string) => ({
      material: new ShaderMaterial({
        ...DECAL,
        uniforms: { pxPerRad },
        vertexShader,
        fragmentShader,
      }),
      renderOrder: ORDER.marks,
    });
    const disc = new PlaneGeometry(2, 2).rotateX(-Math.PI / 2);
    this.#setting = setting;
    this.#lines = new Batch(
      ["start", "end", "color"],
      [{ geometry: ribbonGeometry(), ...formOf(LINE_VERTEX, LINE_FRAGMENT) }],
    );
    this.#rings = new Batch(
      ["circle", "color"],
      [{ geometry: disc, ...formOf(RING_VERTEX, RING_FRAGMENT) }],
    );
    this.add(this.#lines.object, this.#rings.object);
  }

  update(picture: Picture): void {
    const { crowd, palette, me, picked, spot, stuck } = picture;
    for (const id of stuck.keys()) this.#ringRow(crowd.indexOf(id), palette.stuck);
    this.#markTalk(picture);
    if (picked) {
      const vehicle = vehicleAt(this.#setting.scene, crowd, picked.row);
      this.#ringRow(picked.row, palette.spot, vehicle && 0.6 * vehicle.lengthM);
      for (const id of picked.companions)
        this.#ringRow(crowd.indexOf(id), palette.spot, 0.7 * PERSON_M);
      this.#path(picked.route, palette.spot);
      this.#outline(picked.goal, palette.spot);
    }
    if (me) {
      const { destination: to } = me;
      this.#ring(this.#floorAt(me, this.#fromM), PERSON_M, palette.avatar);
      const isThere = to?.level === me.level && distance(to.placeM, me.placeM) < ARRIVED_M;
      if (to && !isThere)
        this.#ring(
          this.#floorAt({ ...to, surface: to.level }, this.#fromM),
          END_M,
          palette.avatar,
          0.5,
        );
    }
    if (spot)
      this.#ring(
        this.#floorAt({ ...spot, surface: spot.level }, this.#fromM),
        SPOT_M,
        palette.spot,
      );
    this.#lines.commit();
    this.#rings.commit();
  }

  #markTalk(picture: Picture): void {
    const { crowd, palette, talk, me } = picture;
    let links = 0;
    for (const { message } of talk.utterances.values()) {
      if (links++ === MOST_LINKS) break;
      this.#link(picture, message);
    }
    for (const id of talk.marked) this.#ringRow(crowd.indexOf(id), palette.tones.question);
    if (me && talk.showsEarshot)
      this.#ringRow(me.row, palette.avatar, this.#setting.scene.talk?.hearingM, 0.03);
    if (talk.way) this.#way(picture, talk.way);
    this.#outline(talk.sought, palette.tones.answer);
  }

  #link({ crowd, palette }: Picture, { source, destination, type, audience }: Message): void {
    const { figures, scene } = this.#setting;
    const [from, to] = [crowd.indexOf(source), crowd.indexOf(destination)];
    const color = palette.tones[glyphOf(type).tone];
    if (audience === Audience.EARSHOT) this.#ringRow(from, color, scene.talk?.hearingM, 0.06);
    if (from < 0 || to < 0) return;
    figures.feetOf(from, this.#fromM).y += ABOVE_M;
    figures.feetOf(to, this.#toM).y += ABOVE_M;
    this.#line(color, 0.04, 0.6);
  }

  #way({ crowd, palette }: Picture, { agent, corners, end }: Way): void {
    const row = crowd.indexOf(agent);
    if (corners.length > 0 || row < 0 || !end) this.#path(corners, palette.way);
    else {
      const start = { surface: crowd.surface[row], placeM: { x: crowd.xM[row], y: crowd.yM[row] } };
      this.#path([start, { surface: end.level, placeM: end.placeM }], palette.way);
    }
  }

  #path(corners: Waypoint[], color: string): void {
    for (let i = 1; i < corners.length; i++) {
      this.#floorAt(corners[i - 1], this.#fromM);
      this.#floorAt(corners[i], this.#toM);
      if (Math.abs(this.#fromM.y - this.#toM.y) > ABOVE_STEPS_M) {
        this.#fromM.y += ABOVE_STEPS_M;
        this.#toM.y += ABOVE_STEPS_M;
      }
      this.#line(color, 0.09);
      if (i === corners.length - 1) this.#ring(this.#toM, END_M, color, 0.5);
    }
  }

  #outline(name: string | undefined, color: string): void {
    if (!name) return;
    const area = this.#setting.scene.areas.find((it) => it.name === name);
    for (const ring of area?.shape?.rings ?? []) {
      const points = pointsOf(ring);
      for (const [i, placeM] of points.entries()) {
        const surface = area?.level ?? 0;
        this.#floorAt({ surface, placeM }, this.#fromM);
        this.#floorAt({ surface, placeM: points[(i + 1) % points.length] }, this.#toM);
        this.#line(color, 0.06);
      }
    }
  }

  #floorAt({ surface, placeM }: Waypoint, outM: Vector3): Vector3 {
    const { stack, terrain } = this.#setting;
    stack.toScene(surface, placeM, outM).y += terrain.slopes[surface] ? ABOVE_STEPS_M : ABOVE_M;
    return outM;
  }

  #ringRow(row: number, color: string, radiusM = PERSON_M, fill?: number): void {
    if (row < 0) return;
    this.#setting.figures.feetOf(row, this.#fromM).y += ABOVE_M;
    this.#ring(this.#fromM, radiusM, color, fill);
  }

  #ring(atM: Vector3, radiusM: number, color: string, fill = 0.15): void {
    if (Number.isNaN(atM.y)) return;
    const at = this.#rings.add();
    const { data } = this.#rings;
    atM.toArray(data, at);
    data[at + 3] = radiusM;
    data.set(this.#rgbOf(color), at + 4);
    data[at + 7] = fill;
  }

  /** From `#fromM` to `#toM`. */
  #line(color: string, widthM: number, opacity = 0.9): void {
    if (Number.isNaN(this.#fromM.y + this.#toM.y)) return;
    const at = this.#lines.add();
    const { data } = this.#lines;
    this.#fromM.toArray(data, at);
    this.#toM.toArray(data, at + 4);
    data[at + 3] = widthM;
    data[at + 7] = 1 + 20 * widthM;
    data.set(this.#rgbOf(color), at + 8);
    data[at + 11] = opacity;
  }

  #rgbOf(color: string): number[] {
    const rgb = this.#colors.get(color) ?? bytesOf(color).map((byte) => byte / 255);
    this.#colors.set(color, rgb);
    return rgb;
  }
}
