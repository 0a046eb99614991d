// A texel is one cube's light as users see it: red in the lowest byte, then green, blue and status.
import { type GridAab, Rgb, type Vec3 } from "../../math/mod.ts";
import { PackedLight } from "../packed_light.ts";
import { octantColors, type Sky } from "../space_physics.ts";

export const UNINITIALIZED_TEXEL = 0, NO_RAYS_TEXEL = 1 << 24;
export const OPAQUE_TEXEL = 2 << 24, VISIBLE_TEXEL = 3 << 24;
export const COLOR_BITS = 0xffffff;
/** The value 1, which every cube has while light is off. */
export const UNLIT_TEXEL = 0x3808080;

export function visibleTexel(color: Rgb): number {
  const [r, g, b] = PackedLight.fromRgb(color).packed;
  return r | g << 8 | b << 16 | VISIBLE_TEXEL;
}

/** Whether the status is one whose colour means something. */
export function hasColor(texel: number): boolean {
  return texel < NO_RAYS_TEXEL || texel >= VISIBLE_TEXEL;
}

export function unpackTexel(texel: number): PackedLight {
  const packed = [texel & 255, texel >> 8 & 255, texel >> 16 & 255] as const;
  return new PackedLight(packed, PackedLight.STATUSES[texel >> 24]);
}

/** The mean of the four octants on one side. */
export function skyTexel(sky: Sky, axis: number, isPositive: boolean): number {
  const side = octantColors(sky).filter((_, octant) => (octant & 4 >> axis) > 0 === isPositive);
  const mean = (channel: "r" | "g" | "b"): number =>
    side.reduce((sum, color) => sum + color[channel], 0) / 4;
  return visibleTexel(new Rgb(mean("r"), mean("g"), mean("b")));
}

/** The light of a cube outside the bounds: the sky, if it is one step outside on just one axis. */
export function outsideTexel(sky: Sky, { lower, upper }: GridAab, cube: Vec3): number {
  const axes = [0, 1, 2].filter((axis) =>
    cube[axis] === lower[axis] - 1 || cube[axis] === upper[axis]
  );
  if (axes.length === 1) return skyTexel(sky, axes[0], cube[axes[0]] === upper[axes[0]]);
  return axes.length === 0 ? UNINITIALIZED_TEXEL : NO_RAYS_TEXEL;
}
