// The outline of a chunk says where it may hold something, as seen along each axis. Entry `axis` has
// a bit for each layer across that axis that is not empty. For each layer, two more entries have a
// bit for each of its lines that is not empty: along the next axis, and along the one after.
import type { Chunk, ChunkGrid } from "../_store/mod.ts";

const LENGTH = 3 + 3 * 16 * 2;

let full: Uint16Array | undefined;

/** Where the two entries of a layer are. */
export function linesOf(axis: number, layer: number): number {
  return 3 + 32 * axis + 2 * layer;
}

export function outlineOf(grid: ChunkGrid, chunk: Chunk): Uint16Array {
  if (chunk.outlineRevision === chunk.revision) return chunk.outline!;
  chunk.outlineRevision = chunk.revision;
  return chunk.outline = makeOutline(grid, chunk);
}

function makeOutline(grid: ChunkGrid, chunk: Chunk): Uint16Array {
  const { cells } = chunk, { empty } = grid;
  if (!cells || chunk.vacancies === 0) return full ??= new Uint16Array(LENGTH).fill(0xffff);
  const outline = new Uint16Array(LENGTH);
  grid.forEachRow(chunk, grid.bounds, (cell, x, y, z, length) => {
    let zs = 0;
    for (let i = 0; i < length; i++) zs |= +(cells[cell + i] !== empty) << i;
    if (zs === 0) return;
    x &= 15, y &= 15, zs <<= z & 15;
    outline[0] |= 1 << x, outline[1] |= 1 << y, outline[2] |= zs;
    outline[linesOf(0, x)] |= 1 << y, outline[linesOf(0, x) + 1] |= zs;
    outline[linesOf(1, y)] |= zs, outline[linesOf(1, y) + 1] |= 1 << x;
  });
  for (let z = 0; z < 16; z++) {
    for (let i = 0; i < 16; i++) {
      outline[linesOf(2, z)] |= (outline[linesOf(0, i) + 1] >> z & 1) << i;
      outline[linesOf(2, z) + 1] |= (outline[linesOf(1, i)] >> z & 1) << i;
    }
  }
  return outline;
}
