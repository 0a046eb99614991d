// A dense copy of the chunks around the one being traced, so that a ray's step is a fixed offset.
//
// A mask is 16 bits that tell which cubes of the 4×4×1 patch starting there are in a plane, so one
// load of four masks describes a brick at any position. Beside the masks are each cube's material
// and the address of its light. Chunks are copied in when they are needed, and the window moves
// when they lie outside it.
import {
  CELLS,
  chunkAt,
  CONTENT,
  FIRST_CUBE,
  HAZE,
  include,
  LAST_CUBE,
  OCCUPIED,
  ONLY,
  SOLID,
  VISIBLE,
} from "./chunks";
import { hasHaze } from "./materials";
import { allocate, isUntouched } from "./memory";
import { linkTree, reach } from "./ray_tree";
import { blackRecord, recordIn } from "./records";
import { anyOf, intsAt } from "./vectors";
import { drawOutline, openOutline, outlineStrides } from "./outline";

/** How many chunks each way can be traced without moving. Their groups are aligned likewise. */
const CORE = 4;
/** Bits of a slot's state: whether it is up to date, and whether its masks are all zero. */
const IS_CURRENT = 1, IS_BLANK = 2;

/** A cube's address is that of its visible mask. These lead from there to the other arrays. */
export let toSolid = 0, toHaze = 0, toMaterial = 0, toLight = 0;
export let strideX = 0, strideY = 0;
/** The first and last cube of all that the rays of the chunk in view can meet. */
const IN_VIEW = <i32> memory.data(32, 16);

/** In chunks: the window's size and corner, the first and last of the space, those to copy in. */
const SIZE = <i32> memory.data(16, 16), CORNER = <i32> memory.data(16, 16);
const LIMITS = <i32> memory.data(32, 16), WANTED = <i32> memory.data(32, 16);
/** The masks of 5×5 columns of bricks: those of a chunk, and the first of the next ones. */
const COLUMNS = <i32> memory.data(5 * 5 * 32, 16);

let masks = 0, states = 0, slotCount = 0, copyingX = 0;

export function chunksInReach(): i32 {
  return (reach + 15) >> 4;
}

export function openWindow(firstCube: v128, lastCube: v128): void {
  const one = i32x4.splat(1);
  const first = i32x4.sub(i32x4.shr_s(firstCube, 4), one);
  const last = i32x4.add(i32x4.shr_s(lastCube, 4), one);
  v128.store(LIMITS, first);
  v128.store(LIMITS, last, 16);
  v128.store(CORNER, first);
  const widest = i32x4.splat(CORE + 2 * chunksInReach());
  v128.store(SIZE, i32x4.min_s(i32x4.add(i32x4.sub(last, first), one), widest));
  // The padding keeps rows from competing for the same lines of the cache.
  strideY = 32 * load<i32>(SIZE, 8) + 16;
  strideX = strideY * (16 * load<i32>(SIZE, 4) + 1);
  toSolid = strideX * 16 * load<i32>(SIZE) + 64;
  toHaze = 2 * toSolid;
  toMaterial = 3 * toSolid;
  const isZero = isUntouched();
  masks = allocate(6 * toSolid);
  toLight = 4 * toSolid - masks;
  slotCount = load<i32>(SIZE) * load<i32>(SIZE, 4) * load<i32>(SIZE, 8);
  states = allocate(slotCount);
  memory.fill(states, <u8> (isZero ? IS_BLANK : 0), slotCount);
  openOutline(chunksInReach());
  linkTree(intsAt(strideX, strideY, 2), outlineStrides());
}

export function addressOf(cube: v128): i32 {
  const offset = i32x4.sub(cube, i32x4.shl(v128.load(CORNER), 4));
  return masks + i32x4.extract_lane(offset, 0) * strideX + i32x4.extract_lane(offset, 1) * strideY +
    i32x4.extract_lane(offset, 2) * 2;
}

function isOutside(position: v128): bool {
  const offset = i32x4.sub(position, v128.load(CORNER));
  return anyOf(i32x4.ge_u(offset, v128.load(SIZE)));
}

function stateOf(position: v128): i32 {
  const offset = i32x4.sub(position, v128.load(CORNER));
  const row = i32x4.extract_lane(offset, 0) * load<i32>(SIZE, 4) + i32x4.extract_lane(offset, 1);
  return states + row * load<i32>(SIZE, 8) + i32x4.extract_lane(offset, 2);
}

/** Notes that a chunk's blocks or records have changed. Masks reach into the next chunks. */
export function outdate(position: v128): void {
  for (let i = 0; i < 4; i++) {
    const other = i32x4.sub(position, intsAt(i & 1, i >> 1, 0));
    if (!isOutside(other)) store<u8>(stateOf(other), load<u8>(stateOf(other)) & IS_BLANK);
  }
}

/** Starts on the surroundings of a chunk. `copyWanted` must then be called until it is done. */
export function aimAt(position: v128, isAllInView: bool): void {
  const radius = i32x4.splat(chunksInReach()), one = i32x4.splat(1);
  let first = i32x4.max_s(i32x4.sub(position, radius), v128.load(LIMITS));
  let last = i32x4.min_s(i32x4.add(position, radius), v128.load(LIMITS, 16));
  if (isOutside(first) || isOutside(last)) {
    const centred = i32x4.sub(v128.and(position, i32x4.splat(-CORE)), radius);
    const furthest = i32x4.sub(i32x4.add(v128.load(LIMITS, 16), one), v128.load(SIZE));
    v128.store(CORNER, i32x4.max_s(i32x4.min_s(centred, furthest), v128.load(LIMITS)));
    for (let at = states; at < states + slotCount; at++) store<u8>(at, load<u8>(at) & IS_BLANK);
  }
  v128.store(IN_VIEW, i32x4.shl(position, 4));
  v128.store(IN_VIEW, i32x4.shl(position, 4), 16);
  if (isAllInView) include(IN_VIEW, v128.load(CONTENT), v128.load(CONTENT, 16));
  else includeChunks(first, last);
  // A stretch of ray that touches what is in view goes a few cubes past it.
  first = i32x4.max_s(first, i32x4.sub(i32x4.shr_s(v128.load(IN_VIEW), 4), one));
  last = i32x4.min_s(last, i32x4.add(i32x4.shr_s(v128.load(IN_VIEW, 16), 4), one));
  drawOutline(position, first, last);
  copyingX = i32x4.extract_lane(first, 0);
  v128.store(WANTED, first);
  v128.store(WANTED, last, 16);
}

/** Whether a cube is among those that were copied in. Beyond them, rays meet nothing. */
export function isInView(cube: v128): bool {
  const position = i32x4.shr_s(cube, 4);
  return !anyOf(
    v128.or(i32x4.lt_s(position, v128.load(WANTED)), i32x4.gt_s(position, v128.load(WANTED, 16))),
  );
}

function includeChunks(first: v128, last: v128): void {
  for (let x = i32x4.extract_lane(first, 0); x <= i32x4.extract_lane(last, 0); x++) {
    for (let y = i32x4.extract_lane(first, 1); y <= i32x4.extract_lane(last, 1); y++) {
      for (let z = i32x4.extract_lane(first, 2); z <= i32x4.extract_lane(last, 2); z++) {
        const chunk = chunkAt(intsAt(x, y, z));
        if (load<u64>(chunk, OCCUPIED) == 0) continue;
        include(IN_VIEW, v128.load(chunk, FIRST_CUBE), v128.load(chunk, LAST_CUBE));
      }
    }
  }
}

/** Copies in a few of the chunks that are wanted. Returns false once there are none left. */
export function copyWanted(): bool {
  let copies = 0;
  for (let x = copyingX; x <= load<i32>(WANTED, 16); copyingX = ++x) {
    for (let y = load<i32>(WANTED, 4); y <= load<i32>(WANTED, 20); y++) {
      for (let z = load<i32>(WANTED, 8); z <= load<i32>(WANTED, 24); z++) {
        if (load<u8>(stateOf(intsAt(x, y, z))) & IS_CURRENT) continue;
        copyChunk(chunkAt(intsAt(x, y, z)), intsAt(x, y, z));
        if (++copies == 4) return true;
      }
    }
  }
  return false;
}

function copyChunk(chunk: i32, position: v128): void {
  const corner = addressOf(i32x4.shl(position, 4)), state = stateOf(position);
  const nextX = chunkAt(i32x4.add(position, intsAt(1, 0, 0)));
  const nextY = chunkAt(i32x4.add(position, intsAt(0, 1, 0)));
  const nextXY = chunkAt(i32x4.add(position, intsAt(1, 1, 0)));
  const isBlank = (load<u64>(chunk, OCCUPIED) | load<u64>(nextX, OCCUPIED) |
    load<u64>(nextY, OCCUPIED) | load<u64>(nextXY, OCCUPIED)) == 0;
  if (!isBlank || !(load<u8>(state) & IS_BLANK)) {
    for (let plane = VISIBLE; plane <= (hasHaze ? HAZE : SOLID); plane += SOLID - VISIBLE) {
      for (let i = 0; i < 25; i++) {
        const x = i / 5, y = i % 5, owner = x < 4 ? y < 4 ? chunk : nextY : y < 4 ? nextX : nextXY;
        const column = owner + plane + 128 * (x & 3) + 32 * (y & 3);
        v128.store(COLUMNS + 32 * i, v128.load(column));
        v128.store(COLUMNS + 32 * i, v128.load(column, 16), 16);
      }
      writeMasks(corner + toSolid * ((plane - VISIBLE) / (SOLID - VISIBLE)));
    }
  }
  store<u8>(state, isBlank ? IS_CURRENT | IS_BLANK : IS_CURRENT);
  if (load<u64>(chunk, OCCUPIED)) writeMaterials(chunk, corner + toMaterial);
  for (let brick = 0; brick < 64; brick++) {
    // Solid bricks get one too: a material may turn clear before its chunk is sent again.
    const record = recordIn(chunk, brick);
    if (!record && !(load<u64>(chunk, OCCUPIED) >> brick & 1)) continue;
    const offset = 4 * ((brick >> 4) * strideX + (brick >> 2 & 3) * strideY + (brick & 3) * 2);
    writeLights(record ? record : blackRecord, 2 * (corner + offset) + toLight);
  }
}

/** The patches of a column of bricks and the next along x, moved by `shift` cubes. */
function slidAlongX(column: i32, shift: i32): v128 {
  const bits = 0x1111 * (15 >> shift), own = i16x8.splat(<i16> bits);
  const next = i16x8.shl(v128.load(column, 5 * 32), 4 - shift);
  return v128.bitselect(i16x8.shr_u(v128.load(column), shift), next, own);
}

function writeMasks(corner: i32): void {
  const alongY = strideY;
  for (let x = 0; x < 16; x++) {
    for (let half = 0; half < 32; half += 16) {
      const columns = COLUMNS + 5 * 32 * (x >> 2) + half;
      let low = slidAlongX(columns, x & 3), at = corner + x * strideX + half;
      for (let y = 1; y <= 4; y++, at += 4 * alongY) {
        const high = slidAlongX(columns + 32 * y, x & 3);
        v128.store(at, low);
        v128.store(at + alongY, v128.or(i16x8.shr_u(low, 4), i16x8.shl(high, 12)));
        v128.store(at + 2 * alongY, v128.or(i16x8.shr_u(low, 8), i16x8.shl(high, 8)));
        v128.store(at + 3 * alongY, v128.or(i16x8.shr_u(low, 12), i16x8.shl(high, 4)));
        low = high;
      }
    }
  }
}

function writeMaterials(chunk: i32, corner: i32): void {
  const cells = load<i32>(chunk, CELLS), only = i16x8.splat(<i16> load<i32>(chunk, ONLY));
  for (let row = 0; row < 256; row++) {
    const at = corner + (row >> 4) * strideX + (row & 15) * strideY;
    v128.store(at, cells ? v128.load(cells + 32 * row) : only);
    v128.store(at, cells ? v128.load(cells + 32 * row, 16) : only, 16);
  }
}

function writeLights(record: i32, corner: i32): void {
  for (let lane = 0; lane < 16; lane++) {
    const alongZ = i32x4.add(i32x4.splat(record + 16 * lane), i32x4(0, 256, 512, 768));
    v128.store(corner + 2 * ((lane & 3) * strideX + (lane >> 2) * strideY), alongZ);
  }
}
