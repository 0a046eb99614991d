// The kernel's copy of the blocks: chunks in a hash table, each with sets of lanes for its bricks.
import { MIXED, NO_BLOCKS } from "../protocol";
import { materialAt, PLANE_BITS } from "./materials";
import { allocate, allocateZeros } from "./memory";
import { anyOf, bit, fromNeighbours, fromNextBrick, normalOf, placeOfBrick } from "./vectors";

/** Its position, whose last lane is 0. A larger one marks a cell of 4^n chunks that has some. */
export const POSITION = 0;
/** The first and the last cube of the bricks in which something is visible. */
export const FIRST_CUBE = 16, LAST_CUBE = 32;
/** Those bricks; and the ones that rays pass almost or wholly without noticing. */
export const OCCUPIED = 48, FAINT = 56;
/** The material of each cube, z fastest; if that is 0, `ONLY` is that of all. */
export const CELLS = 64, ONLY = 68;
const SPARE_CELLS = 72;
/** The next chunk whose lit cubes are to be found, or 0 if this one is not waiting for that. */
const NEXT_WAITING = 76;
/** The bricks that have cubes which gather light. */
export const LIT_BRICKS = 80;
/** Planes: for each brick, the lanes whose blocks are visible, solid, haze, or emit. */
export const VISIBLE = 128, SOLID = 640, HAZE = 1152, EMITS = 1664;
/** For each brick, the address of its light, or 0. */
export const RECORDS = 2176;
const CHUNK_BYTES = 2432, CELL_BYTES = 8192;

/** Stands for each chunk that is absent. */
export const NOTHING = <i32> memory.data(CHUNK_BYTES, 64);
/** The first and last cube of the space, and of all that is visible in the kernel. */
const BOUNDS = <i32> memory.data(32, 16);
export const CONTENT = <i32> memory.data(32, 16);
/** No ray goes further than the cells of this level are wide. */
export const TOP_LEVEL = 12;

export let hasFaintBricks = false;
let table = 0, tableMask = 0, count = 0, waiting = NOTHING;

export function openChunks(first: v128, last: v128): void {
  v128.store(BOUNDS, first);
  v128.store(BOUNDS, last, 16);
  v128.store(CONTENT, i32x4.splat(i32.MAX_VALUE));
  v128.store(CONTENT, i32x4.splat(i32.MIN_VALUE), 16);
  table = allocateZeros(4 * 1024);
  tableMask = 4 * 1024 - 4;
  count = 0;
  hasFaintBricks = false;
  waiting = NOTHING;
}

function slotOf(position: v128): i32 {
  const mixed = i32x4.mul(position, i32x4(0xd1b54a33, 0xabc98389, 0x8cb92ba7, 0x9e3779b1));
  const pairs = i32x4.add(mixed, i32x4.shuffle(mixed, mixed, 2, 3, 0, 1));
  let at = (i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1)) >>> 10;
  for (let found: i32; (found = load<i32>(table + (at & tableMask))); at += 4) {
    if (!v128.any_true(v128.xor(v128.load(found, POSITION), position))) break;
  }
  return table + (at & tableMask);
}

export function chunkAt(position: v128): i32 {
  const found = load<i32>(slotOf(position));
  return found ? found : NOTHING;
}

function insert(position: v128, bytes: i32): i32 {
  if (16 * ++count > tableMask) {
    const former = table, formerEnd = table + tableMask;
    tableMask = 4 * tableMask + 12;
    table = allocateZeros(tableMask + 4);
    for (let slot = former; slot <= formerEnd; slot += 4) {
      if (load<i32>(slot)) {
        store<i32>(slotOf(v128.load(load<i32>(slot), POSITION)), load<i32>(slot));
      }
    }
  }
  const entry = allocateZeros(bytes);
  v128.store(entry, position, POSITION);
  store<i32>(slotOf(position), entry);
  return entry;
}

export function ensureChunk(position: v128): i32 {
  const found = chunkAt(position);
  return found != NOTHING ? found : insert(position, CHUNK_BYTES);
}

/** How many slots there are for `chunkInSlot`. Adding a chunk moves the others. */
export function slotCount(): i32 {
  return tableMask / 4 + 1;
}

export function chunkInSlot(slot: i32): i32 {
  const found = load<i32>(table + 4 * slot);
  return found && load<i32>(found, POSITION + 12) == 0 ? found : NOTHING;
}

/** The cell of a level that holds a chunk. */
export function cellAt(position: v128, level: i32): v128 {
  return i32x4.replace_lane(i32x4.shr_s(position, 2 * level), 3, level);
}

export function cornerOf(chunk: i32, brick: i32): v128 {
  return i32x4.add(i32x4.shl(v128.load(chunk, POSITION), 4), i32x4.shl(placeOfBrick(brick), 2));
}

export function materialIn(chunk: i32, x: i32, y: i32, z: i32): i32 {
  const cells = load<i32>(chunk, CELLS), cell = (x & 15) << 9 | (y & 15) << 5 | (z & 15) << 1;
  return materialAt(cells ? <i32> load<u16>(cells + cell) : load<i32>(chunk, ONLY));
}

/** The lanes of a brick that lie inside the space. */
export function lanesInside(chunk: i32, brick: i32): u64 {
  const first = cornerOf(chunk, brick), last = i32x4.add(first, i32x4(3, 3, 3, 0));
  const low = v128.load(BOUNDS), high = v128.load(BOUNDS, 16);
  if (!anyOf(v128.or(i32x4.lt_s(first, low), i32x4.gt_s(last, high)))) return u64.MAX_VALUE;
  let alongX: u64 = 0, alongY: u64 = 0, alongZ: u64 = 0;
  for (let i = 0; i < 4; i++) {
    const cube = i32x4.add(first, i32x4.splat(i));
    const isInside = i32x4.bitmask(v128.and(i32x4.ge_s(cube, low), i32x4.le_s(cube, high)));
    if (isInside & 1) alongX |= <u64> 0x1111111111111111 << i;
    if (isInside & 2) alongY |= <u64> 0x000f000f000f000f << 4 * i;
    if (isInside & 4) alongZ |= <u64> 0xffff << 16 * i;
  }
  return alongX & alongY & alongZ;
}

/** The six chunks beside the one that `lookAround` was last given. */
const AROUND = <i32> memory.data(6 * 4);

export function lookAround(chunk: i32): void {
  for (let face = 0; face < 6; face++) {
    store<i32>(AROUND + 4 * face, chunkAt(i32x4.add(v128.load(chunk, POSITION), normalOf(face))));
  }
}

/** The lanes of a brick whose neighbour at `face` is in a plane. Needs `lookAround`. */
export function beside(chunk: i32, brick: i32, plane: i32, face: i32): u64 {
  const shift = 4 - 2 * (face % 3), along = (brick >> shift & 3) + (face < 3 ? -1 : 1);
  const next = along & 4 ? load<i32>(AROUND + 4 * face) : chunk;
  const nextBrick = brick & ~(3 << shift) | (along & 3) << shift;
  return fromNeighbours(load<u64>(chunk + plane + 8 * brick), face) |
    fromNextBrick(load<u64>(next + plane + 8 * nextBrick), face);
}

/** The next chunk in or beside which blocks have changed, or `NOTHING`. */
export function takeWaiting(): i32 {
  const chunk = waiting;
  if (chunk == NOTHING) return chunk;
  waiting = load<i32>(chunk, NEXT_WAITING);
  store<i32>(chunk, 0, NEXT_WAITING);
  return chunk;
}

function makeWait(chunk: i32): void {
  if (chunk == NOTHING || load<i32>(chunk, NEXT_WAITING)) return;
  store<i32>(chunk, waiting, NEXT_WAITING);
  waiting = chunk;
}

export function loadBlocks(position: v128, only: i32, cells: i32): void {
  const chunk = ensureChunk(position);
  if (only == MIXED) {
    if (!load<i32>(chunk, SPARE_CELLS)) store<i32>(chunk, allocate(CELL_BYTES), SPARE_CELLS);
    memory.copy(load<i32>(chunk, SPARE_CELLS), cells, CELL_BYTES);
  }
  store<i32>(chunk, only == MIXED ? load<i32>(chunk, SPARE_CELLS) : 0, CELLS);
  store<i32>(chunk, max(0, only), ONLY);
  memory.fill(chunk + OCCUPIED, 0, 16);
  memory.fill(chunk + VISIBLE, 0, RECORDS - VISIBLE);
  v128.store(chunk, i32x4.splat(i32.MAX_VALUE), FIRST_CUBE);
  v128.store(chunk, i32x4.splat(i32.MIN_VALUE), LAST_CUBE);
  for (let brick = 0; brick < 64 && only != NO_BLOCKS; brick++) sortLanes(chunk, brick);

  const isOccupied = load<u64>(chunk, OCCUPIED) != 0;
  makeWait(chunk);
  for (let face = 0; face < 6; face++) {
    const next = i32x4.add(position, normalOf(face));
    makeWait(isOccupied ? ensureChunk(next) : chunkAt(next));
  }
  if (!isOccupied) return;
  include(CONTENT, v128.load(chunk, FIRST_CUBE), v128.load(chunk, LAST_CUBE));
  for (let level = 1; level <= TOP_LEVEL && chunkAt(cellAt(position, level)) == NOTHING; level++) {
    insert(cellAt(position, level), 16);
  }
}

/** Widens the box whose first and last cube are at `box`. */
export function include(box: i32, first: v128, last: v128): void {
  v128.store(box, i32x4.min_s(v128.load(box), first));
  v128.store(box, i32x4.max_s(v128.load(box, 16), last), 16);
}

/** Puts each cube of a brick into the planes of its material. */
function sortLanes(chunk: i32, brick: i32): void {
  const inside = lanesInside(chunk, brick), cells = load<i32>(chunk, CELLS);
  const corner = cells + ((brick >> 4) << 11 | (brick >> 2 & 3) << 7 | (brick & 3) << 3);
  for (let z = 0; z < 4; z++) {
    let patches = load<u64>(materialAt(load<i32>(chunk, ONLY)), PLANE_BITS) * 0xffff;
    if (cells) {
      patches = 0;
      for (let lane = 0; lane < 16; lane++) {
        const material = materialAt(load<u16>(corner + ((lane & 3) << 9 | lane >> 2 << 5) + 2 * z));
        patches |= load<u64>(material, PLANE_BITS) << lane;
      }
    }
    for (let plane = VISIBLE; plane <= EMITS; plane += 512, patches >>= 16) {
      store<u16>(chunk + plane + 8 * brick + 2 * z, <u16> (patches & inside >> 16 * z));
    }
  }
  const planes = chunk + 8 * brick;
  if (load<u64>(planes, VISIBLE) == 0) return;
  store<u64>(chunk, load<u64>(chunk, OCCUPIED) | bit(brick), OCCUPIED);
  if (load<u64>(planes, HAZE) | load<u64>(planes, EMITS) & ~load<u64>(planes, SOLID)) {
    store<u64>(chunk, load<u64>(chunk, FAINT) | bit(brick), FAINT);
    hasFaintBricks = true;
  }
  const first = cornerOf(chunk, brick);
  include(chunk + FIRST_CUBE, first, i32x4.add(first, i32x4(3, 3, 3, 0)));
}
