// What agents of the model `cttc` broadcast, and its colour in CIE Lab, after Hildreth (2019).
import type { Scene } from "./protocol.js";

export interface SignalOptions {
  /** Asks for the agents' signals, which only a world with the model `cttc` has. */
  signals?: boolean;
}

const LIGHTNESS = 80;
const CHROMA = 128; // of a channel at 1
const SINE_120 = Math.sqrt(3) / 2;
const WHITE = { x: 0.95047, z: 1.08883 }; // D65
const LIGHT_STEPS = 4096;

/** For each step of linear light, its byte in sRGB. */
const BYTES = Uint8ClampedArray.from({ length: LIGHT_STEPS + 1 }, (_, step) => {
  const light = step / LIGHT_STEPS;
  return 255 * (light > 0.0031308 ? 1.055 * light ** (1 / 2.4) - 0.055 : 12.92 * light);
});

/** The most that any of its populations has. */
export function signalChannelsOf({ populations }: Scene): number {
  return populations.reduce((most, it) => Math.max(most, it.signalChannels), 0);
}

/**
 * The colour of the signal that starts at `first`, as 0xRRGGBB. No channels are grey. One goes from
 * red to green, and two are a and b. Three lie 120° apart and four 45°, and both darken towards
 * silence.
 */
export function signalColor(
  values: ArrayLike<number>,
  channels = values.length,
  first = 0,
): number {
  if (channels === 0) return fromLab(LIGHTNESS, 0, 0);
  const one = values[first];
  if (channels === 1) return fromLab(LIGHTNESS, -CHROMA * one, 0);
  const two = values[first + 1];
  if (channels === 2) return fromLab(LIGHTNESS, CHROMA * one, CHROMA * two);
  const three = values[first + 2];
  const four = channels > 3 ? values[first + 3] : 0;
  const power = one * one + two * two + three * three + four * four;
  const lightness = 100 * (power / Math.min(channels, 4)) ** 0.25;
  if (channels === 3)
    return fromLab(lightness, CHROMA * (three - (one + two) / 2), CHROMA * SINE_120 * (one - two));
  return fromLab(
    lightness,
    CHROMA * (one + Math.SQRT1_2 * (two - four)),
    CHROMA * (three + Math.SQRT1_2 * (two + four)),
  );
}

function fromLab(lightness: number, a: number, b: number): number {
  const middle = (lightness + 16) / 116;
  const x = WHITE.x * expand(middle + a / 500);
  const y = expand(middle);
  const z = WHITE.z * expand(middle - b / 200);
  const red = byteOf(3.2404542 * x - 1.5371385 * y - 0.4985314 * z);
  const green = byteOf(-0.969266 * x + 1.8760108 * y + 0.041556 * z);
  const blue = byteOf(0.0556434 * x - 0.2040259 * y + 1.0572252 * z);
  return (red << 16) | (green << 8) | blue;
}

function expand(root: number): number {
  return root > 6 / 29 ? root * root * root : (108 / 841) * (root - 4 / 29);
}

function byteOf(light: number): number {
  return BYTES[Math.round(Math.min(Math.max(light, 0), 1) * LIGHT_STEPS)];
}
