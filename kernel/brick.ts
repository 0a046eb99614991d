// Lights one brick of 4×4×4 cubes: by tracing it, which leaves its rows in the arena while there is
// room, or by summing those rows again, which is several times cheaper.
import {
  aligned,
  MATERIAL_EMITS,
  MATERIAL_TEXEL,
  NO_RAYS_TEXEL,
  reserve,
  RESULT_FULL,
  RESULT_GAIN,
  RESULT_LIT,
  RESULT_ROWS,
  RESULT_TEXELS,
} from "./layout";
import { buildRow, ROW_HEADER, rowGain, sumRow, TERM_BYTES } from "./row";
import { nodeCount } from "./tree";
import { LANE_ENDS, laneList, LANES_BY_FACES, walk } from "./walk";
import {
  cellAt,
  cellX,
  cellY,
  LANE_CELLS,
  loadBrick,
  maskAt,
  maskX,
  maskY,
  materialOf,
  sizeX,
  sizeY,
  sizeZ,
} from "./window";

/** Before a brick's rows: how many there are, and their mean gain. */
const BRICK_HEADER: usize = 8;
const GROWTH: usize = 8 << 20;

/** Room for one row that is not kept. */
let scratch: usize = 0;
let arena: usize = 0, arenaNext: usize = 0, arenaEnd: usize = 0;
let isFull = false;
/** A brick's rows are not kept if any of its cubes has more hits than this. */
let longestKept: usize = 0;

export function setLongestKept(hits: usize): usize {
  longestKept = hits;
  return 0;
}

export function layOutArena(start: usize, bytes: usize): void {
  scratch = start;
  arena = aligned(scratch + ROW_HEADER + 2 * TERM_BYTES * nodeCount + 16);
  arenaEnd = arena + bytes;
  if (!reserve(arena)) unreachable();
  dropRows();
}

export function dropRows(): usize {
  arenaNext = arena;
  isFull = false;
  return 0;
}

function hasRoom(end: usize): bool {
  if (end > arenaEnd || !reserve((end + GROWTH) & ~(GROWTH - 1))) isFull = true;
  return !isFull;
}

/** The lanes of a brick that lie inside the space. */
function lanesInside(x: i32, y: i32, z: i32): u64 {
  const alongX = ((<u64> 1 << 4 * min(4, sizeX - x)) - 1) * 0x0001000100010001;
  const alongY = ((<u64> 1 << min(4, sizeY - y)) - 1) * 0x1111111111111111;
  return alongX & alongY & (u64.MAX_VALUE >> 64 - 16 * min(4, sizeZ - z));
}

function towards(face: usize, x: i32, y: i32, z: i32): i32 {
  const stride = face % 3 == 0 ? x : face % 3 == 1 ? y : z;
  return face < 3 ? -stride : stride;
}

/** Finds the lanes that gather for each set of faces. Returns those that gather for any. */
function findFaces(mask: usize, cell: usize, candidates: u64): u64 {
  const visible = i64x2.extract_lane(loadBrick(mask), 0);
  let lit: u64 = 0;
  for (let face: usize = 0; face < 6; face++) {
    const ahead = towards(face, maskX, maskY, 4);
    let lanes = (visible | i64x2.extract_lane(loadBrick(mask - ahead), 0)) & candidates;
    const neighbour = cell + towards(face, cellX, cellY, 8);
    let facing = i64x2.extract_lane(loadBrick(mask + ahead), 0) & candidates & ~lanes;
    for (; facing != 0; facing &= facing - 1) {
      const material = materialOf(neighbour + load<i32>(LANE_CELLS + 4 * <usize> ctz(facing)));
      if (load<u32>(material, MATERIAL_EMITS)) lanes |= <u64> 1 << ctz(facing);
    }
    const bit: usize = 1 << face;
    for (let others: usize = 0; others < bit; others++) {
      store<u64>(
        LANES_BY_FACES + 8 * (bit + others),
        lanes | load<u64>(LANES_BY_FACES + 8 * others),
      );
    }
    lit |= lanes;
  }
  return lit;
}

function facesOf(lane: usize): usize {
  let faces: usize = 0;
  for (let face: usize = 0; face < 6; face++) {
    faces |= <usize> (load<u64>(LANES_BY_FACES + (8 << face)) >> lane & 1) << face;
  }
  return faces;
}

export function traceBrick(x: i32, y: i32, z: i32, result: usize): void {
  const mask = maskAt(x, y, z), cell = cellAt(x, y, z);
  const texels = result + RESULT_TEXELS;
  const inside = lanesInside(x, y, z);
  const solid = i64x2.extract_lane(loadBrick(mask), 1);
  for (let lanes = inside; lanes != 0; lanes &= lanes - 1) {
    const lane = <usize> ctz(lanes);
    const texel = solid >> lane & 1
      ? load<u32>(materialOf(cell + load<i32>(LANE_CELLS + 4 * lane)), MATERIAL_TEXEL)
      : NO_RAYS_TEXEL;
    store<u32>(texels + 4 * lane, texel);
  }
  const lit = findFaces(mask, cell, inside & ~solid);
  if (lit == 0) return;

  walk(mask, lit);
  let next = arenaNext + BRICK_HEADER;
  let gain: f32 = 0;
  let isKept = true;
  for (let lanes = lit; lanes != 0; lanes &= lanes - 1) {
    const lane = <usize> ctz(lanes);
    const hits = laneList(lane), hitsEnd = load<u32>(LANE_ENDS + 4 * lane);
    store<u32>(hitsEnd, u32.MAX_VALUE);
    const hitCount = (hitsEnd - hits) / 4;
    isKept = isKept && hitCount <= longestKept &&
      hasRoom(next + ROW_HEADER + 2 * hitCount * TERM_BYTES);
    const row = isKept ? next : scratch;
    next = buildRow(row, lane, cell + load<i32>(LANE_CELLS + 4 * lane), facesOf(lane), hits);
    gain += rowGain;
    sumRow(row, cell, texels);
  }
  store<u32>(result, <u32> popcnt(lit), RESULT_LIT);
  store<f32>(result, gain / <f32> popcnt(lit), RESULT_GAIN);
  store<u32>(result, isFull, RESULT_FULL);
  if (!isKept) return;
  store<u64>(arenaNext, load<u64>(result, RESULT_LIT));
  store<u32>(result, arenaNext, RESULT_ROWS);
  arenaNext = next;
}

export function sumBrick(x: i32, y: i32, z: i32, rows: usize, result: usize): void {
  store<u32>(result, rows, RESULT_ROWS);
  store<u64>(result, load<u64>(rows), RESULT_LIT);
  const cell = cellAt(x, y, z);
  let row = rows + BRICK_HEADER;
  for (let left = load<u32>(rows); left > 0; left--) {
    row = sumRow(row, cell, result + RESULT_TEXELS);
  }
}
