// Positions and colours are the first three lanes of a vector.

export function intsAt(x: i32, y: i32, z: i32): v128 {
  return i32x4(x, y, z, 0);
}

export function largest(v: v128): f32 {
  const two = f32x4.pmax(v, f32x4.shuffle(v, v, 1, 1, 1, 1));
  return f32x4.extract_lane(f32x4.pmax(two, f32x4.shuffle(v, v, 2, 2, 2, 2)), 0);
}

/** The least of the three, in every lane. */
export function least(v: v128): v128 {
  const two = f32x4.pmin(f32x4.shuffle(v, v, 0, 0, 0, 0), f32x4.shuffle(v, v, 1, 1, 1, 1));
  return f32x4.pmin(two, f32x4.shuffle(v, v, 2, 2, 2, 2));
}

export function sumOf(v: v128): f32 {
  return f32x4.extract_lane(v, 0) + f32x4.extract_lane(v, 1) + f32x4.extract_lane(v, 2);
}

export function scaled(v: v128, factor: f32): v128 {
  return f32x4.mul(v, f32x4.splat(factor));
}

/** Whether any of the three lanes of a comparison is true. */
export function anyOf(comparison: v128): bool {
  return (i32x4.bitmask(comparison) & 7) != 0;
}

/** The cube of a lane, counted from its brick's corner. */
export function cubeOfLane(lane: i32): v128 {
  return intsAt(lane & 3, lane >> 2 & 3, lane >> 4);
}

/** The position of a brick in its chunk. */
export function placeOfBrick(brick: i32): v128 {
  return intsAt(brick >> 4, brick >> 2 & 3, brick & 3);
}

export function laneOf(x: i32, y: i32, z: i32): i32 {
  return (z & 3) << 4 | (y & 3) << 2 | x & 3;
}

export function brickOf(x: i32, y: i32, z: i32): i32 {
  return (x & 12) << 2 | y & 12 | (z & 12) >> 2;
}

export function lowest(bits: u64): i32 {
  return <i32> ctz(bits);
}

export function bit(index: i32): u64 {
  return <u64> 1 << index;
}

/** Moves each lane's bit to its neighbour away from `face`. Those that leave the brick are lost. */
export function fromNeighbours(lanes: u64, face: i32): u64 {
  if (face == 0) return lanes << 1 & 0xeeeeeeeeeeeeeeee;
  if (face == 1) return lanes << 4 & 0xfff0fff0fff0fff0;
  if (face == 2) return lanes << 16;
  if (face == 3) return lanes >> 1 & 0x7777777777777777;
  return face == 4 ? lanes >> 4 & 0x0fff0fff0fff0fff : lanes >> 16;
}

/** What `fromNeighbours` would bring in from the brick at `face`. */
export function fromNextBrick(lanes: u64, face: i32): u64 {
  if (face == 0) return lanes >> 3 & 0x1111111111111111;
  if (face == 1) return lanes >> 12 & 0x000f000f000f000f;
  if (face == 2) return lanes >> 48;
  if (face == 3) return lanes << 3 & 0x8888888888888888;
  return face == 4 ? lanes << 12 & 0xf000f000f000f000 : lanes << 48;
}

/** Faces are numbered NX, NY, NZ, PX, PY, PZ. */
export function normalOf(face: i32): v128 {
  const sign = face < 3 ? -1 : 1, axis = face % 3;
  return intsAt(axis == 0 ? sign : 0, axis == 1 ? sign : 0, axis == 2 ? sign : 0);
}

export function opposite(face: i32): i32 {
  return face < 3 ? face + 3 : face - 3;
}
