// The shape of the land: hills, lakes and caves, as functions of place.
import { noise } from "./noise.ts";

/** The world is endless sideways, and this many cubes high. */
export const HEIGHT = 96;
/** The highest cube of water. */
export const SEA = 24;

/** Which part of the noise lies at the origin: a lake under a mountain. */
const START = { x: -92, z: -140 };

/** The highest cube of ground in a column. */
export function groundAt(x: number, z: number): number {
  const wave = (size: number, seed: number) =>
    noise((x + START.x) / size + 7.3 * seed, seed, (z + START.z) / size);
  const hills = 17 * wave(110, 1.5) + 7 * wave(41, 2.5) + 1.5 * wave(13, 3.5);
  const ranges = Math.max(0, wave(170, 4.5) + hills / 50 - 0.05);
  const ridges = 1 - Math.abs(wave(50, 5.5)) - 0.4 * Math.abs(wave(19, 6.5));
  return Math.floor(SEA + 3 + hills + 56 * Math.tanh(2 * ranges ** 1.5) * ridges);
}

/** Tunnels run where two kinds of noise are both near 0, and open into halls deep down. */
export function isCave(x: number, y: number, z: number, ground: number): boolean {
  if (y < 2 || ground < SEA + 3 && y > ground - 5) return false;
  if (y < 16 && noise(x / 26, y / 11 + 40.5, z / 26) > 0.38 + ((y - 8) / 14) ** 2) return true;
  const first = noise(x / 38, y / 22 + 10.5, z / 38) ** 2;
  return first < 0.006 && first + noise(x / 38 + 20.5, y / 22, z / 38 + 0.5) ** 2 < 0.006;
}
