// Where the sun is at each hour, and the colours that go with it.
import { Rgb, type Sun } from "@cubespace/core";
import { Color, MathUtils, Vector3 } from "three";

/** Moving the sun relights the world in the background, so it moves in steps of this many hours. */
const SUN_STEP = 0.25;

export interface Palette {
  readonly zenith: Color;
  readonly horizon: Color;
  /** Multiplies the light of sky and sun. */
  readonly daylight: Color;
}

/** By the height of the sun, from night to day: zenith, horizon and daylight. */
const PALETTES = [
  [-0.3, 0x050a1e, 0x111c3a, 0x3a4668],
  [-0.1, 0x1a2256, 0x5e4a7c, 0x625e80],
  [0.02, 0x44569c, 0xf09a6c, 0xd4bcbc],
  [0.2, 0x4f80cc, 0xf5d0a8, 0xfff0e4],
  [0.45, 0x3a7be0, 0xbfdcf5, 0xffffff],
];

/** Towards the sun, which rises at 6 in the +X and sets at 18. */
export function sunDirection(hour: number): Vector3 {
  const angle = (hour - 6) / 12 * Math.PI;
  return new Vector3(Math.cos(angle), 0.8 * Math.sin(angle), -0.6 * Math.sin(angle));
}

/** What shines on the world: the sun by day and the moon, opposite it, by night. */
export function sunAt(hour: number): Sun {
  const direction = sunDirection((Math.floor(hour / SUN_STEP) + 0.5) * SUN_STEP);
  const height = Math.abs(direction.y), white = MathUtils.smoothstep(height, 0, 0.55);
  const isMoon = direction.y < 0;
  const color = isMoon ? new Rgb(0.8, 0.85, 0.9) : new Rgb(2 - 0.9 * white, 1, 0.35 + 0.45 * white);
  return {
    direction: (isMoon ? direction.negate() : direction).toArray(),
    color: color.scale(Math.min(1, height / 0.1)),
  };
}

export function paletteAt(hour: number): Palette {
  const height = MathUtils.clamp(sunDirection(hour).y, PALETTES[0][0], PALETTES.at(-1)![0]);
  const next = Math.max(1, PALETTES.findIndex(([from]) => from >= height));
  const [low, high] = PALETTES.slice(next - 1), share = (height - low[0]) / (high[0] - low[0]);
  const mix = (i: number) => new Color(low[i]).lerp(new Color(high[i]), share);
  return { zenith: mix(1), horizon: mix(2), daylight: mix(3) };
}
