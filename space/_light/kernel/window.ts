// The kernel's copy of a part of the space: a core of cubes to be lit, and all that their rays reach.
//
// A cell is 8 bytes: its light as three short floats, then its material. A mask is 16 bits that tell
// which cubes of the 4×4×1 patch starting there are visible, so one load of four masks describes a
// 4×4×4 brick at any position. A second array tells which are solid. Masks go on, empty, past the
// edge of the space, so that rays need no bounds checks.
import {
  aligned,
  INBOX,
  MASK_BYTES,
  MATERIAL_BITS,
  MATERIAL_BYTES,
  MATERIALS,
  OUTBOX,
} from "./layout";
import { storeLight } from "./numbers";
import { linkTree, treeEnd } from "./tree";

const CELL_MATERIAL: usize = 6;
/** While a row is loaded, 16 bits for each of its cubes. */
const VISIBLE_BITS = OUTBOX, SOLID_BITS = OUTBOX + (1 << 19);

/** The size of the space, whose lower corner is the origin here. */
export let sizeX = 0, sizeY = 0, sizeZ = 0;
/** Strides in bytes. */
export let cellX = 0, cellY = 0, maskX = 0, maskY = 0;
let cellOrigin: usize = 0, maskOrigin: usize = 0;
let masks: usize = 0;
/** Whether this is the kernel's first window. */
let isFresh = false;
/** The offset from a mask of visible cubes to that of solid ones. */
export let solidMasks: usize = 0;
export let windowEnd: usize = 0;

/** For each cube of a brick, the offset of its cell. Lane 16z + 4x + y is cube (x, y, z). */
export const LANE_CELLS = memory.data(64 * 4);

export function cellAt(x: i32, y: i32, z: i32): usize {
  return cellOrigin + x * cellX + y * cellY + z * 8;
}

export function maskAt(x: i32, y: i32, z: i32): usize {
  return maskOrigin + x * maskX + y * maskY + z * MASK_BYTES;
}

export function materialIndexOf(cell: usize): usize {
  return load<u16>(cell, CELL_MATERIAL);
}

export function materialOf(cell: usize): usize {
  return MATERIALS + materialIndexOf(cell) * MATERIAL_BYTES;
}

/** Lays a window out from the inbox: the space's size, then the box of cells and that of masks. */
export function layOutWindow(): void {
  isFresh = masks == 0;
  sizeX = input(0);
  sizeY = input(1);
  sizeZ = input(2);
  cellY = 8 * input(8);
  cellX = cellY * input(7);
  cellOrigin = treeEnd - (input(3) * cellX + input(4) * cellY + input(5) * 8);
  masks = aligned(treeEnd + input(6) * cellX);
  maskY = MASK_BYTES * input(14);
  maskX = maskY * input(13);
  maskOrigin = masks -
    (input(9) * maskX + input(10) * maskY + input(11) * MASK_BYTES);
  solidMasks = input(12) * maskX;
  windowEnd = aligned(masks + 2 * solidMasks);
  for (let lane = 0; lane < 64; lane++) {
    const offset = ((lane >> 2) & 3) * cellX + (lane & 3) * cellY +
      (lane >> 4) * 8;
    store<i32>(LANE_CELLS + 4 * lane, offset);
  }
  linkTree(cellX, cellY, maskX, maskY);
}

function input(index: usize): i32 {
  return load<i32>(INBOX + 4 * index);
}

export function clearMasks(start: usize, count: usize): usize {
  // Fresh pages are zero already, and are slow to touch.
  if (!isFresh) memory.fill(masks + 4 * start, 0, 4 * count);
  return 0;
}

/** Takes a box of cubes from the inbox: all their texels, then all their materials. */
export function loadBox(
  x0: i32,
  y0: i32,
  z0: i32,
  width: i32,
  height: i32,
  depth: i32,
): usize {
  let texels = INBOX;
  let materials = INBOX + 4 * width * height * depth;
  for (let x = x0; x < x0 + width; x++) {
    for (let y = y0; y < y0 + height; y++) {
      loadCells(cellAt(x, y, z0), texels, materials, depth);
      updateMasks(maskAt(x, y, z0), VISIBLE_BITS, depth);
      updateMasks(maskAt(x, y, z0) + solidMasks, SOLID_BITS, depth);
      texels += 4 * depth;
      materials += 2 * depth;
    }
  }
  return 0;
}

function loadCells(
  cells: usize,
  texels: usize,
  materials: usize,
  count: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    const material = <usize> load<u16>(materials + 2 * i);
    const color = load<u32>(texels + 4 * i) & 0xffffff;
    store<u64>(cells + 8 * i, <u64> material << 48);
    if (color) storeLight(cells + 8 * i, color);
    const bits = load<u32>(
      MATERIALS + material * MATERIAL_BYTES,
      MATERIAL_BITS,
    );
    store<u16>(VISIBLE_BITS + 2 * i, bits);
    store<u16>(SOLID_BITS + 2 * i, bits >> 16);
  }
}

/** Flips the bit of each cube that has changed, in the 16 patches that hold it. */
function updateMasks(row: usize, bits: usize, count: usize): void {
  // The last vector runs past the row, where it must find no change.
  v128.store(bits + 2 * count, v128.load(row + 2 * count));
  for (let at: usize = 0; at < 2 * count; at += 16) {
    let flips = v128.and(
      v128.xor(v128.load(bits + at), v128.load(row + at)),
      i16x8.splat(1),
    );
    if (!v128.any_true(flips)) continue;
    for (let x = 0; x < 4; x++) {
      for (let y = 0; y < 4; y++) {
        const patch = row + at - x * maskX - y * maskY;
        v128.store(patch, v128.xor(v128.load(patch), flips));
        flips = i32x4.shl(flips, 1);
      }
    }
  }
}
