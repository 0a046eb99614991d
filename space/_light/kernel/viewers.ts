// Finds the bricks whose light an edit changes directly, by following rays backwards from it.
import { chunkAt, materialIn } from "./chunks";
import { writeDeposit } from "./deposits";
import { GATHERED, lightAt, mainSource, march } from "./march";
import { brightestLamp, brightestSky, EMISSION } from "./materials";
import { cubeAt, CUBES, DIRECTIONS, ENTERED, NODE_BYTES, nodeCount, NODES, parentOf, RAY_COUNT } from "./ray_tree";
import { EXPOSED, headerOf, IS_LISTED, recordIn } from "./records";
import { DARK } from "./rows";
import { brickOf, intsAt, laneOf, largest, least, normalOf, scaled, sumOf } from "./vectors";
import { addressOf, toSolid } from "./window";

/** How many faces of a chunk are taken to share what its far rays bring. */
const FACES_IN_A_CHUNK: f32 = 256;
const LISTED = <i32> memory.data(4 * 8192);

/** Whether the rays from the cube at `address` get as far as `node`. */
function reaches(address: i32, node: i32): bool {
  while ((node = parentOf(node))) {
    if (load<u16>(address + load<i32>(node, ENTERED) + toSolid) & 1) return false;
  }
  return true;
}

/** Writes an infinite deposit for each brick with a ray into `cube`, whose chunk is in view. */
export function findViewers(cube: v128, out: i32): i32 {
  const address = addressOf(cube);
  let position = i32x4.splat(i32.MIN_VALUE), chunk = 0, count = 0;
  for (let n = 0; n < nodeCount && count < 8192; n++) {
    const offset = cubeAt(CUBES + 4 * n);
    const viewer = i32x4.sub(cube, offset), place = i32x4.shr_s(viewer, 4);
    if (v128.any_true(v128.xor(position, place))) chunk = chunkAt(position = place);
    const x = i32x4.extract_lane(viewer, 0), y = i32x4.extract_lane(viewer, 1);
    const z = i32x4.extract_lane(viewer, 2), record = recordIn(chunk, brickOf(x, y, z));
    if (!record) continue;
    const header = headerOf(record);
    if (!(load<u64>(header, EXPOSED) >> laneOf(x, y, z) & 1) || load<u8>(header, IS_LISTED)) {
      continue;
    }
    if (!reaches(address - load<i32>(NODES + n * NODE_BYTES, ENTERED), NODES + n * NODE_BYTES)) continue;
    store<u8>(header, 1, IS_LISTED);
    store<i32>(LISTED + 4 * count++, header);
  }
  for (let i = 0; i < count; i++) {
    store<u8>(load<i32>(LISTED + 4 * i), 0, IS_LISTED);
    out = writeDeposit(out, load<i32>(LISTED + 4 * i), Infinity);
  }
  return out;
}

/** The most light that a cube may have given before its edit, or gives now. */
function brightnessOf(cube: v128): f32 {
  const x = i32x4.extract_lane(cube, 0), y = i32x4.extract_lane(cube, 1);
  const material = materialIn(chunkAt(i32x4.shr_s(cube, 4)), x, y, i32x4.extract_lane(cube, 2));
  let most = v128.load(material, EMISSION);
  for (let face = 0; face < 6; face++) {
    // A lamp takes up about a third of the view of the cubes beside it.
    most = f32x4.pmax(most, scaled(v128.load(lightAt(i32x4.add(cube, normalOf(face)))), 3));
  }
  return largest(most);
}

/** Follows a ray from where it leaves a box, and returns the share of it that reaches the sky. */
function marchOut(corner: v128, size: v128, inside: v128, direction: v128): f32 {
  const speeds = f32x4.abs(direction), half = f32x4.splat(0.5);
  const toLast = i32x4.sub(i32x4.sub(size, inside), intsAt(1, 1, 1));
  const ahead = v128.bitselect(inside, toLast, f32x4.lt(direction, f32x4.splat(0)));
  const exits = f32x4.div(f32x4.add(f32x4.convert_i32x4_s(ahead), half), speeds);
  const reached = i32x4.trunc_sat_f32x4_s(f32x4.add(f32x4.mul(least(exits), speeds), half));
  return march(i32x4.add(corner, inside), i32x4.min_s(reached, ahead), direction, true);
}

/**
 * Casts each ray through some cube of an edited box. Where it lands, it writes a deposit: by what
 * share the box may have changed that chunk's light, by what it shows or by what it hides.
 */
export function findFarViewers(corner: v128, size: v128, out: i32): i32 {
  const sides = f32x4.convert_i32x4_s(size), isCube = largest(sides) == 1;
  const areas = f32x4.mul(
    f32x4.shuffle(sides, sides, 1, 2, 0, 3),
    f32x4.shuffle(sides, sides, 2, 0, 1, 3),
  );
  const own = isCube ? brightnessOf(corner) : brightestLamp;
  for (let ray = 0; ray < RAY_COUNT; ray++) {
    const direction = v128.load(DIRECTIONS + 16 * ray);
    const chance = i32x4.mul(i32x4.splat(ray), intsAt(0xd1b54a33, 0xabc98389, 0x8cb92ba7));
    const inside = i32x4.shr_u(i32x4.mul(i32x4.shr_u(chance, 16), size), 16);
    marchOut(corner, size, inside, direction);
    const viewer = mainSource;
    if (!viewer) continue;
    const passed = marchOut(corner, size, inside, f32x4.neg(direction));
    const behind = passed * brightestSky + largest(v128.load(GATHERED));
    const area = sumOf(f32x4.mul(areas, f32x4.abs(direction)));
    const flux = (area * max(behind, isCube ? 0 : brightestSky) + own) * 4 / <f32> RAY_COUNT;
    const level = max(DARK, f32x4.extract_lane(least(v128.load(viewer)), 0));
    out = writeDeposit(out, headerOf(viewer), flux / (FACES_IN_A_CHUNK * level));
  }
  return out;
}
