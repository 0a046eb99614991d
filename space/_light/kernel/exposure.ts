// Which cubes gather light, for which faces, and how much of the sun reaches them.
import { FULL_SUN } from "../protocol";
import {
  beside,
  cornerOf,
  EMITS,
  lanesInside,
  LIT_BRICKS,
  lookAround,
  SOLID,
  VISIBLE,
} from "./chunks";
import { march } from "./march";
import { SUN_DIRECTION, sunnyFaces } from "./materials";
import { AREA, ensureRecord, EXPOSED, headerOf, recordIn, SUNNED } from "./records";
import { bit, cubeOfLane, lowest, opposite } from "./vectors";

/** For each face, the lanes of the brick last given to `findFaces` that gather for it. */
export const GATHERING = <i32> memory.data(6 * 8, 8);

/** Returns the lanes that gather for any face. Needs `lookAround`. */
export function findFaces(chunk: i32, brick: i32): u64 {
  const open = ~load<u64>(chunk + 8 * brick, SOLID);
  const candidates = open ? open & lanesInside(chunk, brick) : 0;
  let exposed: u64 = 0;
  for (let face = 0; face < 6 && candidates; face++) {
    const lanes = load<u64>(chunk + 8 * brick, VISIBLE) |
      beside(chunk, brick, VISIBLE, opposite(face)) | beside(chunk, brick, EMITS, face);
    store<u64>(GATHERING + 8 * face, lanes & candidates);
    exposed |= lanes & candidates;
  }
  return exposed;
}

/** Finds how much sun reaches the centres of `lanes`. Returns whether that changed. */
export function findSun(chunk: i32, brick: i32, lanes: u64): bool {
  const record = recordIn(chunk, brick), header = headerOf(record), corner = cornerOf(chunk, brick);
  store<u64>(header, load<u64>(header, SUNNED) | lanes, SUNNED);
  let facing: u64 = 0, hasChanged = false;
  for (let face = 0; face < 6; face++) {
    if (sunnyFaces >> face & 1) facing |= beside(chunk, brick, VISIBLE, opposite(face));
  }
  for (; lanes; lanes &= lanes - 1) {
    const lane = lowest(lanes), cube = i32x4.add(corner, cubeOfLane(lane));
    const passed = facing >> lane & 1
      ? march(cube, i32x4.splat(0), v128.load(SUN_DIRECTION), false)
      : 0;
    const sun = nearest<f32>(passed * <f32> FULL_SUN) / <f32> FULL_SUN;
    hasChanged = hasChanged || sun != load<f32>(record + 16 * lane, 12);
    store<f32>(record + 16 * lane, sun, 12);
  }
  return hasChanged;
}

/** Gives a record, and its sun, to each cube of a chunk whose light a ray can read. */
export function expose(chunk: i32, brick: i32): void {
  if (brick == 0) lookAround(chunk);
  const exposed = findFaces(chunk, brick);
  if (!exposed && !recordIn(chunk, brick)) return;
  const header = headerOf(ensureRecord(chunk, brick));
  let area: u64 = 0;
  for (let face = 0; face < 6 && exposed; face++) area += popcnt(load<u64>(GATHERING + 8 * face));
  store<u64>(header, exposed, EXPOSED);
  const others = load<u64>(chunk, LIT_BRICKS) & ~bit(brick);
  store<u64>(chunk, exposed ? others | bit(brick) : others, LIT_BRICKS);
  store<u16>(header, <u16> area, AREA);
  if (sunnyFaces) findSun(chunk, brick, exposed & ~load<u64>(header, SUNNED));
}
