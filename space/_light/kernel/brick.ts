// Lights one brick of 4×4×4 cubes: by tracing it, which leaves its trace in the arena while there is
// room, or by summing a trace again with the light as it is now.
import { gather } from "./gather";
import {
  aligned,
  MASK_BYTES,
  MATERIAL_ALBEDO,
  MATERIAL_EMITS,
  MATERIAL_TEXEL,
  NO_RAYS_TEXEL,
  reserve,
  RESULT_FULL,
  RESULT_GAIN,
  RESULT_LIT,
  RESULT_TEXELS,
  RESULT_TRACE,
} from "./layout";
import {
  ALL_FACES,
  bundleCount,
  NODE_CELL,
  NODE_WEIGHT,
  weights,
} from "./tree";
import {
  CONTACT_BYTES,
  CONTACT_NODE,
  LANES_BY_FACES,
  mostContactBytes,
  SEE_THROUGH,
  walk,
} from "./walk";
import {
  cellAt,
  cellX,
  cellY,
  LANE_CELLS,
  maskAt,
  maskX,
  maskY,
  materialOf,
  sizeX,
  sizeY,
  sizeZ,
  solidMasks,
} from "./window";

/** A trace: the lit lanes, their albedo, the faces that each lane gathers for, the contacts. */
const TRACE_ALBEDO: usize = 8, TRACE_FACES: usize = 16;
const TRACE_CONTACTS: usize = 80;
/** The albedo is estimated from one contact in this many. */
const SAMPLE_STRIDE: usize = 13;
const GROWTH: usize = 8 << 20;
/** More than the traces of a space need for each of its cubes, unless it is full of fog. */
const LIKELY_BYTES_PER_CUBE: u64 = 1024;

/** There is always room for one more trace at `arenaNext`. */
let arena: usize = 0, arenaNext: usize = 0, arenaEnd: usize = 0;

function reserveAfter(end: usize): bool {
  return reserve(
    (end + TRACE_CONTACTS + mostContactBytes() + GROWTH) & ~(GROWTH - 1),
  );
}

export function layOutArena(start: usize, bytes: usize): void {
  arena = arenaNext = aligned(start);
  arenaEnd = arena + bytes;
  // All at once if it can be had, since each growth may set off the host's garbage collector. A
  // small space fits the initial memory: with many kernels alive, Bun copies one to grow it.
  const likely = <usize> min<u64>(
    bytes,
    LIKELY_BYTES_PER_CUBE * sizeX * sizeY * sizeZ,
  );
  if (!reserveAfter(arena + likely) && !reserveAfter(arena)) unreachable();
}

export function dropTraces(): usize {
  arenaNext = arena;
  return 0;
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
  const visible = load<u64>(mask);
  let lit: u64 = 0;
  for (let face: usize = 0; face < 6; face++) {
    const ahead = towards(face, maskX, maskY, MASK_BYTES);
    let lanes = (visible | load<u64>(mask - ahead)) & candidates;
    const neighbour = cell + towards(face, cellX, cellY, 8);
    let facing = load<u64>(mask + ahead) & candidates & ~lanes;
    for (; facing != 0; facing &= facing - 1) {
      const material = materialOf(
        neighbour + load<i32>(LANE_CELLS + 4 * <usize> ctz(facing)),
      );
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
    faces |= <usize> (load<u64>(LANES_BY_FACES + (8 << face)) >> lane & 1) <<
      face;
  }
  return faces;
}

/** Estimates the mean albedo of what a brick's rays hit. */
function estimateAlbedo(trace: usize, end: usize, cell: usize): void {
  const allFaces = weights + 4 * bundleCount * ALL_FACES;
  let albedo: f32 = 0, total: f32 = 0;
  for (
    let at = trace + TRACE_CONTACTS;
    at < end - CONTACT_BYTES;
    at += SAMPLE_STRIDE * CONTACT_BYTES
  ) {
    const lanes = load<u64>(at),
      node = load<u32>(at, CONTACT_NODE) & ~SEE_THROUGH;
    const entered = cell + load<i32>(node, NODE_CELL) +
      load<i32>(LANE_CELLS + 4 * <usize> ctz(lanes));
    const weight = load<f32>(allFaces + load<u16>(node, NODE_WEIGHT)) *
      <f32> popcnt(lanes);
    albedo += weight * load<f32>(materialOf(entered), MATERIAL_ALBEDO);
    total += weight;
  }
  store<f32>(trace, albedo / max<f32>(total, 1), TRACE_ALBEDO);
}

export function traceBrick(x: i32, y: i32, z: i32, result: usize): void {
  const mask = maskAt(x, y, z), cell = cellAt(x, y, z);
  const texels = result + RESULT_TEXELS;
  const inside = lanesInside(x, y, z);
  const solid = load<u64>(mask + solidMasks);
  for (let lanes = inside; lanes != 0; lanes &= lanes - 1) {
    const lane = <usize> ctz(lanes);
    const texel = solid >> lane & 1
      ? load<u32>(
        materialOf(cell + load<i32>(LANE_CELLS + 4 * lane)),
        MATERIAL_TEXEL,
      )
      : NO_RAYS_TEXEL;
    store<u32>(texels + 4 * lane, texel);
  }
  const lit = findFaces(mask, cell, inside & ~solid);
  if (lit == 0) return;

  const trace = arenaNext;
  store<u64>(trace, lit);
  for (let lanes = lit; lanes != 0; lanes &= lanes - 1) {
    store<u8>(
      trace + <usize> ctz(lanes),
      facesOf(<usize> ctz(lanes)),
      TRACE_FACES,
    );
  }
  const end = walk(mask, lit, trace + TRACE_CONTACTS);
  estimateAlbedo(trace, end, cell);
  sumBrick(x, y, z, trace, result);
  if (end <= arenaEnd && reserveAfter(end)) {
    arenaNext = end;
  } else {
    store<u32>(result, 0, RESULT_TRACE);
    store<u32>(result, 1, RESULT_FULL);
  }
}

export function sumBrick(
  x: i32,
  y: i32,
  z: i32,
  trace: usize,
  result: usize,
): void {
  const lit = load<u64>(trace), texels = result + RESULT_TEXELS;
  const blocked = gather(
    cellAt(x, y, z),
    lit,
    trace + TRACE_FACES,
    trace + TRACE_CONTACTS,
    texels,
  );
  store<u32>(result, trace, RESULT_TRACE);
  store<u32>(result, <u32> popcnt(lit), RESULT_LIT);
  store<f32>(result, blocked * load<f32>(trace, TRACE_ALBEDO), RESULT_GAIN);
}
