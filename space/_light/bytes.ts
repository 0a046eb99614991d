// Light as files hold it: four bytes a cube, with a cube that is queued marked uninitialized.
import { CUBES_PER_PIECE, type Job } from "../../_internal/job.ts";
import { CHUNK, SETTLED, UNFINISHED } from "./queue.ts";
import type { LightScene } from "./scene.ts";
import { OPAQUE, UNINITIALIZED, VISIBLE } from "../packed_light.ts";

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
    const firstChunk = queue.indexOf(Math.floor(row / sizeY) >> 3, row % sizeY >> 3, 0);
    while (start < rowEnd) {
      const along = (start - rowStart) >> 3;
      const runEnd = Math.min(rowEnd, rowStart + (along + 1) * CHUNK);
      visit(firstChunk + along, start, runEnd);
      start = runEnd;
    }
  }
}

/** The bytes come in parts, one after another. The queue must have spread its edits and changes. */
export function* saveLight(scene: LightScene): Job<Uint8Array[]> {
  const { queue, texels, grid: { contents, palette } } = scene, { length } = contents;
  const parts: Uint8Array[] = [];
  const markQueued: RunVisitor = (chunk, start, end) => {
    const dirt = queue.dirt[chunk];
    // What a file left unfinished is still marked cube by cube.
    const isClean = dirt <= SETTLED || dirt === UNFINISHED;
    if (isClean && !queue.taken.has(chunk) && !queue.drafted.has(chunk)) return;
    const bytes = parts[parts.length - 1];
    for (let offset = start; offset < end; offset++) {
      const at = 4 * (offset % CUBES_PER_PIECE) + 3;
      // A redefined block's cubes keep their former status until they are lit again.
      const isOpaque = bytes[at] === OPAQUE && palette.evaluations[contents[offset]].isDark;
      if (!isOpaque) bytes[at] = UNINITIALIZED;
    }
  };
  for (let start = 0; start < length; start += CUBES_PER_PIECE) {
    const end = Math.min(length, start + CUBES_PER_PIECE);
    const bytes = new Uint8Array(4 * (end - start));
    texels.read(start, end, bytes, 0);
    parts.push(bytes);
    if (queue.size > 0) forEachChunkRun(scene, start, end, markQueued);
    yield end / length;
  }
  return parts;
}

/** The scene must be new, with uninitialized as its blank. */
export function* loadLight(scene: LightScene, bytes: Uint8Array): Job {
  const { queue, texels, grid } = scene;
  texels.stage = "computed";
  scene.falls.isWatching = true;
  const own = new Uint8Array(texels.words.buffer);
  const queueUnfinished: RunVisitor = (chunk, start, end) => {
    for (let offset = start; offset < end; offset++) {
      const status = own[4 * offset + 3];
      if (status === UNINITIALIZED && queue.dirt[chunk] === 0) queue.soil(chunk, UNFINISHED);
      if (status <= VISIBLE) continue;
      throw new RangeError(
        `Cannot load the light of cube [${
          grid.cubeAt(offset).join(", ")
        }]: unknown status ${status}`,
      );
    }
  };
  for (let start = 0, { length } = grid.contents; start < length; start += CUBES_PER_PIECE) {
    const end = Math.min(length, start + CUBES_PER_PIECE);
    own.set(bytes.subarray(4 * start, 4 * end), 4 * start);
    forEachChunkRun(scene, start, end, queueUnfinished);
    yield end / length;
  }
}
