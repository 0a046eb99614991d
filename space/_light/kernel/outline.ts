// Which bricks around the chunk in view have anything visible, kept as the window keeps cubes: one
// load describes 4×4×4 bricks at any position. With it a ray skips eight steps of air at once.
import { chunkAt, OCCUPIED } from "./chunks";
import { allocate } from "./memory";
import { dot } from "./ray_tree";
import { intsAt, placeOfBrick } from "./vectors";

let start = 0, bytes = 0, radius = 0, strideY = 0, strideZ = 0;

/** Makes room for `chunks` each way from the one in view. */
export function openOutline(chunks: i32): void {
  radius = chunks;
  strideY = 8 * (2 * radius + 2);
  strideZ = strideY * 4 * (2 * radius + 1);
  start = allocate(bytes = strideZ * 4 * (2 * radius + 1));
}

export function outlineStrides(): v128 {
  return intsAt(2, strideY, strideZ);
}

/** The address of a brick of the chunk in view. */
export function outlineAt(brick: i32): i32 {
  return start + dot(i32x4.add(placeOfBrick(brick), i32x4.splat(4 * radius)), outlineStrides());
}

function occupiedAt(x: i32, y: i32, z: i32): u64 {
  return load<u64>(chunkAt(intsAt(x, y, z)), OCCUPIED);
}

/** The bricks `shift` along z from those of `own`, which `next` follows. */
function slidAlongZ(own: u64, next: u64, shift: i32): u64 {
  const kept = <u64> 0x1111111111111111 * (15 >> shift);
  return own >> shift & kept | next << 4 - shift & ~kept;
}

/** Draws the chunks from `first` to `last` around the one at `position`. */
export function drawOutline(position: v128, first: v128, last: v128): void {
  memory.fill(start, 0, bytes);
  const corner = i32x4.sub(position, i32x4.splat(radius));
  for (let x = i32x4.extract_lane(first, 0); x <= i32x4.extract_lane(last, 0); x++) {
    for (let y = i32x4.extract_lane(first, 1); y <= i32x4.extract_lane(last, 1); y++) {
      let z = i32x4.extract_lane(first, 2),
        low = occupiedAt(x, y, z),
        high = occupiedAt(x, y + 1, z);
      for (; z <= i32x4.extract_lane(last, 2); z++) {
        const nextLow = occupiedAt(x, y, z + 1), nextHigh = occupiedAt(x, y + 1, z + 1);
        const at = start + 4 * dot(i32x4.sub(intsAt(x, y, z), corner), outlineStrides());
        for (let dz = 0; dz < 4 && low | high | nextLow | nextHigh; dz++) {
          const below = slidAlongZ(low, nextLow, dz), above = slidAlongZ(high, nextHigh, dz);
          for (let dy = 0; dy < 4; dy++) {
            const kept = <u64> 0x0001000100010001 * (0xffff >> 4 * dy);
            store<u64>(
              at + dy * strideY + dz * strideZ,
              below >> 4 * dy & kept | above << 16 - 4 * dy & ~kept,
            );
          }
        }
        low = nextLow, high = nextHigh;
      }
    }
  }
}
