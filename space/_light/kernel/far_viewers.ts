// Estimates how much an edited box changes the light of chunks that see it in their far field, from
// a few cubes of each: by how large the box looks to them, if nothing is in the way.
import { chunkAt, cornerOf, LIT_BRICKS, VISIBLE } from "./chunks";
import { writeDeposit } from "./deposits";
import { marchTo } from "./march";
import { brightestLamp, brightestSky } from "./materials";
import { reach } from "./ray_tree";
import { EXPOSED, headerOf, recordIn } from "./records";
import { DARK } from "./rows";
import {
  brickOf,
  cubeOfLane,
  intsAt,
  laneOf,
  largest,
  least,
  lowest,
  normalOf,
  scaled,
  sumOf,
} from "./vectors";

const SAMPLES = 16;
/** A cube that cannot be changed by this share is not looked into. */
const NEGLIGIBLE: f32 = 3e-4;
/** Far rays are few, so a single cube changes a few bricks a lot, and not all of them a little. */
const PATCHINESS: f32 = 4;

const CORNER = <i32> memory.data(16, 16), SIZE = <i32> memory.data(16, 16);
/** The box's area as seen along each axis, times the most that it can change a ray by. */
const POWER = <i32> memory.data(16, 16);

function isVisible(cube: v128): bool {
  const x = i32x4.extract_lane(cube, 0), y = i32x4.extract_lane(cube, 1);
  const z = i32x4.extract_lane(cube, 2);
  return (load<u64>(chunkAt(i32x4.shr_s(cube, 4)) + 8 * brickOf(x, y, z), VISIBLE) >>
      laneOf(x, y, z) & 1) != 0;
}

export function startFarViewers(corner: v128, size: v128, brightness: f32): void {
  const sides = f32x4.convert_i32x4_s(size);
  const areas = f32x4.mul(
    f32x4.shuffle(sides, sides, 1, 2, 0, 3),
    f32x4.shuffle(sides, sides, 2, 0, 1, 3),
  );
  const power = largest(sides) == 1
    ? f32x4.splat(PATCHINESS * max(brightestSky, brightness))
    : f32x4.add(scaled(areas, max(brightestSky, brightestLamp / 32)), f32x4.splat(brightestLamp));
  v128.store(CORNER, corner);
  v128.store(SIZE, size);
  v128.store(POWER, scaled(power, 1 / <f32> Math.PI));
}

/** The cosine at which a cube's faces see a direction. */
function facing(cube: v128, direction: v128): f32 {
  let most: f32 = isVisible(cube) ? 0.25 : 0;
  for (let face = 0; face < 6; face++) {
    const cosine = sumOf(f32x4.mul(direction, f32x4.convert_i32x4_s(normalOf(face))));
    if (cosine > most && isVisible(i32x4.sub(cube, normalOf(face)))) most = cosine;
  }
  return most;
}

function changeAt(cube: v128, light: v128, sample: i32): f32 {
  const chance = i32x4.mul(i32x4.splat(sample), intsAt(0xd1b54a33, 0xabc98389, 0x8cb92ba7));
  const inside = i32x4.shr_u(i32x4.mul(i32x4.shr_u(chance, 16), v128.load(SIZE)), 16);
  const toCorner = i32x4.sub(v128.load(CORNER), cube);
  const way = f32x4.convert_i32x4_s(i32x4.add(toCorner, inside));
  const distance = sqrt(sumOf(f32x4.mul(way, way))), direction = scaled(way, 1 / distance);
  // Rays shorter than this are followed exactly.
  if (distance < max<f32>(1, <f32> reach - 4)) return 0;
  const power = sumOf(f32x4.mul(v128.load(POWER), f32x4.abs(direction)));
  const change = power / (distance * distance * max(DARK, f32x4.extract_lane(least(light), 0)));
  if (change < NEGLIGIBLE) return 0;
  const cosine = facing(cube, direction);
  if (cosine == 0) return 0;
  const toLast = i32x4.add(toCorner, i32x4.sub(v128.load(SIZE), intsAt(1, 1, 1)));
  const gaps = i32x4.max_s(i32x4.splat(0), i32x4.max_s(toCorner, i32x4.neg(toLast)));
  return change * cosine * marchTo(cube, direction, gaps);
}

/** Writes a deposit for a chunk, if the box may have changed it. */
export function findFarViewer(chunk: i32, out: i32): i32 {
  const bricks = load<u64>(chunk, LIT_BRICKS);
  let sum: f32 = 0,
    header = 0,
    seed = (chunk ^ load<i32>(CORNER) ^ load<i32>(CORNER, 8) << 8) * 0x2c1b3c6d;
  for (let sample = 0; bricks && sample < SAMPLES; sample++, seed += 0x9e3779b9) {
    const turn = 64 / SAMPLES * sample + (seed >>> 30);
    const brick = lowest(rotr<u64>(bricks, turn)) + turn & 63, record = recordIn(chunk, brick);
    const lanes = load<u64>(header = headerOf(record), EXPOSED), start = seed >>> 24 & 63;
    const lane = lowest(rotr<u64>(lanes, start)) + start & 63;
    const cube = i32x4.add(cornerOf(chunk, brick), cubeOfLane(lane));
    sum += changeAt(cube, v128.load(record + 16 * lane), seed >>> 16);
  }
  return sum > 0 ? writeDeposit(out, header, sum / <f32> SAMPLES) : out;
}
