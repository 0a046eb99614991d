import { type GridAab, Rgb, type Vec3 } from "../../math/mod.ts";
import { NO_RAYS_TEXEL, UNINITIALIZED_TEXEL, visibleTexel } from "./texels.ts";
import { octantColors, type Sky } from "../space_physics.ts";

/** The mean of the four octants on one side. */
export function skyTexel(sky: Sky, axis: number, isPositive: boolean): number {
  const side = octantColors(sky).filter((_, octant) =>
    (octant & 4 >> axis) > 0 === isPositive
  );
  const mean = (channel: "r" | "g" | "b"): number =>
    side.reduce((sum, color) => sum + color[channel], 0) / 4;
  return visibleTexel(new Rgb(mean("r"), mean("g"), mean("b")));
}

/** The light of a cube outside the bounds: the sky, if it is one step outside on just one axis. */
export function outsideTexel(
  sky: Sky,
  { lower, upper }: GridAab,
  cube: Vec3,
): number {
  const axes = [0, 1, 2].filter((axis) =>
    cube[axis] === lower[axis] - 1 || cube[axis] === upper[axis]
  );
  if (axes.length === 1) {
    return skyTexel(sky, axes[0], cube[axes[0]] === upper[axes[0]]);
  }
  return axes.length === 0 ? UNINITIALIZED_TEXEL : NO_RAYS_TEXEL;
}
