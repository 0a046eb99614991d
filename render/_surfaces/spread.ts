import type { Vec3 } from "../../math/mod.ts";

/** Moves a box of `size`, packed at the front of `cubes`, to `start` in one of size `whole`. */
export function spread(
  cubes: Uint16Array | Uint32Array,
  [sizeX, sizeY, sizeZ]: Vec3,
  start: Vec3,
  whole: Vec3,
  filler: number,
): void {
  // Rows that need no filler between them move together.
  const rows = sizeZ === whole[2] ? sizeY : 1, length = rows * sizeZ | 0;
  let end = whole[0] * whole[1] * whole[2] | 0;
  for (let x = sizeX - 1; x >= 0; x--) {
    for (let y = sizeY - rows; y >= 0; y -= rows) {
      const from = (x * sizeY + y) * sizeZ | 0;
      const to = ((x + start[0]) * whole[1] + y + start[1]) * whole[2] + start[2] | 0;
      cubes.copyWithin(to, from, from + length);
      while (end > to + length) cubes[--end] = filler;
      end = to;
    }
  }
  cubes.fill(filler, 0, end);
}
