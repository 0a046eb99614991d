// The outline of a chunk says where it may hold something, as seen along an axis. It has two numbers
// for each layer across that axis that is not empty. Each has a bit for each line of the layer that is
// not empty, from bit 2 up: the first counts lines along the next axis, and has the layer from bit 20;
// the second counts them along the axis after that. A plain list is the quickest kind to reach.
import type { Chunk, ChunkGrid } from "../_store/mod.ts";

let full: number[] | undefined;

export function outlineOf(grid: ChunkGrid, chunk: Chunk, axis: number): readonly number[] {
  if (chunk.outlineRevision !== chunk.revision) {
    chunk.outlineRevision = chunk.revision;
    chunk.outlineX = chunk.outlineY = chunk.outlineZ = undefined;
  }
  if (axis === 0) return chunk.outlineX ??= makeOutline(grid, chunk, 0);
  if (axis === 1) return chunk.outlineY ??= makeOutline(grid, chunk, 1);
  return chunk.outlineZ ??= makeOutline(grid, chunk, 2);
}

function listOf(lines: number[]): number[] {
  const list: number[] = [];
  for (let layer = 0; layer < 16; layer++) {
    if (lines[2 * layer] !== 0) {
      list.push(layer << 20 | lines[2 * layer] << 2, lines[2 * layer + 1] << 2);
    }
  }
  return list.slice();
}

function makeOutline(grid: ChunkGrid, chunk: Chunk, axis: number): number[] {
  const { cells } = chunk, { empty } = grid;
  if (!cells || chunk.vacancies === 0) return full ??= listOf(new Array(32).fill(0xffff));
  const lines: number[] = new Array(32).fill(0);
  grid.forEachRow(chunk, grid.bounds, (cell, x, y, z, length) => {
    let zs = 0;
    for (let i = 0; i < length; i++) zs |= +(cells[cell + i] !== empty) << i;
    if (zs === 0) return;
    x &= 15, y &= 15, zs <<= z & 15;
    if (axis === 0) lines[2 * x] |= 1 << y, lines[2 * x + 1] |= zs;
    else if (axis === 1) lines[2 * y] |= zs, lines[2 * y + 1] |= 1 << x;
    else {
      for (let at = 0; at < 16; at++) {
        if (zs >> at & 1) lines[2 * at] |= 1 << x, lines[2 * at + 1] |= 1 << y;
      }
    }
  });
  return listOf(lines);
}
