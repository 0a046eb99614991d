// The kernel's copy of a part of the space: a core of cubes to be lit, and all that their rays reach.
//
// A cell is 8 bytes: its light as three short floats, then its material. A mask is 4 bytes: 16 bits
// that tell which cubes of the 4×4×1 patch starting there are visible, and 16 for those that are
// solid. Four masks in a row thus describe a 4×4×4 brick at any position, in one load. Masks go on,
// empty, past the edge of the space, so that rays need no bounds checks.
import { aligned, INBOX, MATERIAL_BITS, MATERIAL_BYTES, MATERIALS, OUTBOX } from "./layout";
import { storeLight } from "./numbers";
import { linkTree, treeEnd } from "./tree";

export const CELL_MATERIAL: usize = 6;

/** The size of the space, whose lower corner is the origin here. */
export let sizeX = 0, sizeY = 0, sizeZ = 0;
/** Strides in bytes. */
export let cellX = 0, cellY = 0, maskX = 0, maskY = 0;
let cellOrigin: usize = 0, maskOrigin: usize = 0;
let masks: usize = 0;
export let windowEnd: usize = 0;

/** For each cube of a brick, the offset of its cell. Lane 16z + 4x + y is cube (x, y, z). */
export const LANE_CELLS = memory.data(64 * 4);

export function cellAt(x: i32, y: i32, z: i32): usize {
  return cellOrigin + x * cellX + y * cellY + z * 8;
}

export function maskAt(x: i32, y: i32, z: i32): usize {
  return maskOrigin + x * maskX + y * maskY + z * 4;
}

export function materialOf(cell: usize): usize {
  return MATERIALS + <usize> load<u16>(cell, CELL_MATERIAL) * MATERIAL_BYTES;
}

/** A brick's visible lanes in the low half, and its solid lanes in the high half. */
export function loadBrick(mask: usize): v128 {
  const words = v128.load(mask);
  return v128.shuffle<u16>(words, words, 0, 2, 4, 6, 1, 3, 5, 7);
}

/** Lays a window out from the inbox: the space's size, then the box of cells and that of masks. */
export function layOutWindow(): void {
  sizeX = input(0);
  sizeY = input(1);
  sizeZ = input(2);
  cellY = 8 * input(8);
  cellX = cellY * input(7);
  cellOrigin = treeEnd - (input(3) * cellX + input(4) * cellY + input(5) * 8);
  masks = aligned(treeEnd + input(6) * cellX);
  maskY = 4 * input(14);
  maskX = maskY * input(13);
  maskOrigin = masks - (input(9) * maskX + input(10) * maskY + input(11) * 4);
  windowEnd = aligned(masks + input(12) * maskX);
  for (let lane = 0; lane < 64; lane++) {
    const offset = ((lane >> 2) & 3) * cellX + (lane & 3) * cellY + (lane >> 4) * 8;
    store<i32>(LANE_CELLS + 4 * lane, offset);
  }
  linkTree(cellX, cellY, maskX, maskY);
}

function input(index: usize): i32 {
  return load<i32>(INBOX + 4 * index);
}

export function clearMasks(start: usize, count: usize): usize {
  memory.fill(masks + 4 * start, 0, 4 * count);
  return 0;
}

/** Takes a box of cubes from the inbox: all their texels, then all their materials. */
export function loadBox(x0: i32, y0: i32, z0: i32, width: i32, height: i32, depth: i32): usize {
  let texels = INBOX;
  let materials = INBOX + 4 * width * height * depth;
  for (let x = x0; x < x0 + width; x++) {
    for (let y = y0; y < y0 + height; y++) {
      loadCells(cellAt(x, y, z0), texels, materials, depth);
      updateMasks(maskAt(x, y, z0), depth);
      texels += 4 * depth;
      materials += 2 * depth;
    }
  }
  return 0;
}

/** Also leaves each cube's mask bits in the outbox. */
function loadCells(cells: usize, texels: usize, materials: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const material = <usize> load<u16>(materials + 2 * i);
    const color = load<u32>(texels + 4 * i) & 0xffffff;
    store<u64>(cells + 8 * i, <u64> material << 48);
    if (color) storeLight(cells + 8 * i, color);
    store<u32>(OUTBOX + 4 * i, load<u32>(MATERIALS + material * MATERIAL_BYTES, MATERIAL_BITS));
  }
}

/** Flips the bit of each cube that has changed, in the 16 patches that hold it. */
function updateMasks(row: usize, count: usize): void {
  v128.store(OUTBOX + 4 * count, v128.load(row + 4 * count));
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const differences = v128.xor(v128.load(OUTBOX + at), v128.load(row + at));
    let flips = v128.and(differences, i32x4.splat(0x10001));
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
