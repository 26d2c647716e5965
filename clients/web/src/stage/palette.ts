// Colours live in style/theme.css, so that the canvas and the legend agree in both themes.
import type { Scene } from "throng";
import { DENSITY, type Scale, SPEED, STATES } from "./scales.js";

export const RAMP_SIZE = 256;
/** The density map is at its most opaque from this density on, and fades out below it. */
const MAP_FADE = { perM2: 0.6, opacity: 0.85 };

const POPULATION_COLORS = 18;

/** The name of the CSS variable that holds a population's colour. */
export function populationVariable(scene: Scene, index: number): string {
  return scene.populations[index].avatars ? "--avatar" : `--people-${index % POPULATION_COLORS}`;
}

export type Palette = ReturnType<typeof readPalette>;

export function readPalette(scene: Scene) {
  const style = getComputedStyle(document.documentElement);
  const read = (name: string) => style.getPropertyValue(name).trim();
  const populations = scene.populations.map((_, index) => read(populationVariable(scene, index)));
  const rampOf = ({ variables }: Scale) => blend(variables.map((name) => bytesOf(read(name))));
  const density = rampOf(DENSITY);
  return {
    font: style.fontFamily,
    ground: read("--ground"),
    floor: read("--floor"),
    solid: read("--solid"),
    wall: read("--wall"),
    area: read("--area"),
    areaEdge: read("--area-edge"),
    label: read("--area-label"),
    text: read("--text"),
    road: read("--road"),
    roadPaint: read("--road-paint"),
    lamps: { red: read("--lamp-red"), amber: read("--lamp-amber"), green: read("--lamp-green") },
    flight: read("--flight"),
    escalator: read("--escalator"),
    tread: read("--tread"),
    doorOpen: read("--door-open"),
    doorShut: read("--door-shut"),
    doorClosed: read("--door-closed"),
    doorOneWay: read("--door-one-way"),
    smoke: read("--smoke"),
    fire: read("--fire"),
    stuck: read("--stuck"),
    sign: read("--sign"),
    way: read("--way"),
    tones: {
      chat: read("--talk-chat"),
      question: read("--talk-question"),
      answer: read("--talk-answer"),
      locked: read("--danger"),
    },
    spot: read("--accent"),
    head: read("--head"),
    avatar: read("--avatar"),
    onAvatar: read("--on-avatar"),
    populations,
    /** Each of these colours is the four bytes of a pixel. A ramp has `RAMP_SIZE` of them. */
    packed: {
      populations: pack(populations.map(bytesOf)),
      states: pack(STATES.map(({ name }) => bytesOf(read(`--state-${name}`)))),
      speed: pack(rampOf(SPEED)),
      density: pack(density),
      densityMap: pack(density.map(fade)),
    },
  };
}

/** Red, green, blue and opacity, each up to 255, of a colour in any of CSS's hexadecimal forms. */
export function bytesOf(color: string): number[] {
  const digits = color.length <= 5 ? color.slice(1).replace(/./g, "$&$&") : color.slice(1);
  return [0, 2, 4, 6].map((at) => Number.parseInt(digits.slice(at, at + 2) || "ff", 16));
}

function pack(colors: number[][]): Uint32Array {
  return new Uint32Array(Uint8ClampedArray.from(colors.flat()).buffer);
}

function blend(stops: number[][]): number[][] {
  return Array.from({ length: RAMP_SIZE }, (_, i) => {
    const place = (i / (RAMP_SIZE - 1)) * (stops.length - 1);
    const [from, to] = [stops[Math.floor(place)], stops[Math.ceil(place)]];
    return from.map((byte, channel) => byte + (to[channel] - byte) * (place % 1));
  });
}

function fade([red, green, blue]: number[], index: number): number[] {
  const perM2 = (index / (RAMP_SIZE - 1)) * DENSITY.most;
  return [red, green, blue, 255 * MAP_FADE.opacity * Math.min(perM2 / MAP_FADE.perM2, 1)];
}
