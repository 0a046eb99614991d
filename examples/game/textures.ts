// The pictures on the blocks, painted by code. An `ImageData` from a PNG would do as well.
import type { Picture } from "@cubespace/core";
import { chance } from "./noise.ts";

const SIZE = 16;

/** Red, green, blue and alpha bytes. */
type Pixel = readonly number[];
type Painter = (x: number, y: number) => Pixel;

export function paint(painter: Painter): Picture {
  const data = new Uint8Array(4 * SIZE * SIZE);
  for (let i = 0; i < SIZE * SIZE; i++) data.set(painter(i % SIZE, Math.floor(i / SIZE)), 4 * i);
  return { width: SIZE, height: SIZE, data };
}

/** A colour made lighter or darker: `shade` 0 leaves it as it is. */
function tint(hex: number, shade = 0, alpha = 255): Pixel {
  return [16, 8, 0].map((shift) => Math.min(255, (hex >> shift & 255) * (1 + shade))).concat(alpha);
}

/** From -1 to 1, in flecks of `width` by `height` pixels. */
function grain(x: number, y: number, width = 1, height = 1): number {
  const row = Math.floor(y / height);
  return 2 * chance(Math.floor((x + 5 * row) % SIZE / width), row, width + 8 * height) - 1;
}

function speckled(hex: number, amount: number): Painter {
  return (x, y) => tint(hex, amount * (grain(x, y) + grain(x, y, 2, 2)) / 2);
}

/** `top` hanging raggedly over the upper edge of `base`. */
function capped(top: Painter, base: Painter): Painter {
  return (x, y) => (y < 7 + 4 * chance(x, 7) ? top : base)(x, y);
}

/** How many pixels from the nearest edge. */
function inset(x: number, y: number): number {
  return Math.min(x, y, SIZE - 1 - x, SIZE - 1 - y);
}

export const grass = speckled(0x6fa63e, 0.13);
export const dirt = speckled(0x8a6444, 0.18);
export const sand = speckled(0xe0cd98, 0.06);
export const snow = speckled(0xeef3fa, 0.03);
export const bedrock = speckled(0x3c3a42, 0.5);
export const stone: Painter = (x, y) =>
  tint(0x8c8b8e, 0.09 * grain(x, y, 4, 2) + 0.04 * grain(x, y));
export const grassSide = capped(grass, dirt);

export const ore: Painter = (x, y) =>
  inset(x, y) > 0 && grain(x, y, 2, 2) > 0.6 ? tint(0xe0a83c, 0.2 * grain(x, y)) : stone(x, y);

export const water: Painter = (x, y) => tint(0x2f86b8, grain(x, y, 4) > 0.8 ? 0.12 : 0, 165);

export const bark: Painter = (x, y) => tint(0x6b4e32, 0.2 * grain(y, x, 8) + 0.06 * grain(x, y));

export const rings: Painter = (x, y) =>
  inset(x, y) === 0 ? bark(x, y) : tint(0xbf9a62, inset(x, y) % 2 * -0.14 + 0.04 * grain(x, y));

/** An alpha of 0 is a hole, which light and shadows go through. */
export function leaves(hex: number): Painter {
  return (x, y) => tint(hex, 0.2 * grain(x, y, 2), grain(y, x) > 0.58 ? 0 : 255);
}

export const planks: Painter = (x, y) => {
  const isGap = y % 4 === 3 || x === (y >> 2) * 7 % SIZE;
  return tint(0xbd9058, isGap ? -0.25 : 0.05 * grain(x, y, 16, 4) + 0.05 * grain(x, y, 4));
};

export const bricks: Painter = (x, y) => {
  const along = (x + (y & 4)) % SIZE;
  if (y % 4 === 3 || along % 8 === 7) return tint(0x8f6a5c, 0.05 * grain(x, y));
  return tint(0xb5533c, 0.25 * (chance(along >> 3, y >> 2) - 0.5) + 0.05 * grain(x, y));
};

export const glass: Painter = (x, y) => {
  const isGlint = x + y === 8 || x + y === 10 || x + y === 23;
  return inset(x, y) === 0 ? tint(0x7d98a4) : tint(0xd5eef5, 0, isGlint ? 70 : 20);
};

/** On a block that gives light, each pixel glows in its own colour. */
export function lantern(hex: number): Painter {
  return (x, y) =>
    inset(x, y) === 0 || x % 5 === 0 && y % 5 === 0
      ? tint(0x1c1612)
      : tint(hex, 0.09 * inset(x, y) - 0.6);
}
