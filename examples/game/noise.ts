// Chance that is the same on every visit, which is what lets the world be generated again.
import { ImprovedNoise } from "three/addons/math/ImprovedNoise.js";

/** Smooth, from about -1 to 1, with bumps about 1 apart. */
export const { noise } = new ImprovedNoise();

/** From 0 up to 1, and unrelated for any two sets of integers. */
export function chance(x: number, y: number, z = 0): number {
  let n = Math.imul(x, 0x27d4eb2d) ^ Math.imul(y, 0x165667b1) ^ Math.imul(z + 1, 0x9e3779b1);
  n = Math.imul(n ^ n >>> 15, 0x85ebca6b);
  n = Math.imul(n ^ n >>> 13, 0xc2b2ae35);
  return ((n ^ n >>> 16) >>> 0) / 2 ** 32;
}
