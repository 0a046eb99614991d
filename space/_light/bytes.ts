// Light as files hold it: four bytes a cube, with a cube that is queued marked uninitialized.
import { CHUNK } from "./queue.ts";
import type { LightScene } from "./scene.ts";

type RunVisitor = (chunk: number, start: number, end: number) => void;

/** Calls `visit` for each part of the cubes from `start` to `end` that lies within one chunk. */
export function forEachChunkRun(
  { grid: { sizeY, sizeZ }, queue }: LightScene,
  start: number,
  end: number,
  visit: RunVisitor,
): void {
  while (start < end) {
    const row = Math.floor(start / sizeZ), rowStart = row * sizeZ;
    const rowEnd = Math.min(end, rowStart + sizeZ);
    const firstChunk = queue.indexOf(
      Math.floor(row / sizeY) >> 3,
      row % sizeY >> 3,
      0,
    );
    while (start < rowEnd) {
      const along = (start - rowStart) >> 3;
      const runEnd = Math.min(rowEnd, rowStart + (along + 1) * CHUNK);
      visit(firstChunk + along, start, runEnd);
      start = runEnd;
    }
  }
}
