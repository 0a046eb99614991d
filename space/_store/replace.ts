import type { GridAab } from "../../math/mod.ts";
import { CUBES_PER_PIECE, type Job } from "../../_internal/job.ts";
import { type Chunk, chunksOver, countChunks } from "./chunk.ts";
import { type ChunkGrid, tallyRuns } from "./chunk_grid.ts";
import { checkChunkCount } from "./limits.ts";
import { MAX_PALETTE_SIZE } from "./palette.ts";
import { Paste, type Piece, type Renumbering } from "./paste.ts";

/** The errors of the store's owner. Each `action` completes the sentence "Cannot …". */
export interface Refusals {
  notBlock(value: unknown, action: string): Error;
  tooManyBlocks(action: string, region: GridAab): Error;
}

/** New contents for a region: that of `pieces`, which are disjoint and lie in it, and else empty. */
export interface Replacement<B, E> {
  readonly region: GridAab;
  readonly blocks: readonly B[];
  readonly pieces: readonly Piece[];
  readonly action: string;
  readonly evaluate: (block: B) => E;
}

/** The shares of the job at which counting ends and pasting begins, and the cost of a piece. */
const COUNTED = 0.3, WORK_PER_PIECE = 256;

/** See `BlockStore.replace`. All that can fail comes before the first change. */
export function* replace<B, E>(
  grid: ChunkGrid<B, E>,
  replacement: Replacement<B, E>,
  refusals: Refusals,
): Job<boolean> {
  const { region, blocks, action, evaluate } = replacement, { palette } = grid;
  // The position after the last block stands for what no piece covers.
  const kinds = [...blocks, palette.traits.empty], rest = blocks.length;
  const { uses, written, chunkCount } = yield* countUses(grid, replacement);
  const used: number[] = [];
  for (let position = 0; position <= rest; position++) if (uses[position] > 0) used.push(position);

  const isWhole = region.equals(grid.bounds);
  const met = isWhole ? [] : grid.chunks.within(chunksOver(region));
  const lost = isWhole ? palette.counts : tallyRegion(grid, region, met);
  if (used.length === 1) {
    const only = palette.find(kinds[used[0]]);
    if (only >= 0 && lost.every((count, index) => count === 0 || index === only)) return false;
  }
  if ((isWhole ? 0 : palette.size) + used.length > MAX_PALETTE_SIZE) {
    const arriving = used.map((position) => kinds[position]);
    if (!palette.hasRoom(arriving, lost)) throw refusals.tooManyBlocks(action, region);
  }
  const evaluations: E[] = [];
  for (const position of used) {
    const index = palette.find(kinds[position]);
    evaluations.push(index < 0 ? evaluate(kinds[position]) : palette.evaluations[index]);
    yield COUNTED;
  }

  const table = new Int32Array(kinds.length).fill(-1), formerEmpty = palette.empty;
  if (isWhole) palette.clear();
  else {
    // Raised first, so that a block that stays in the region does not fall free on the way.
    for (const position of used) {
      const index = table[position] = palette.find(kinds[position]);
      if (index >= 0) palette.counts[index] += uses[position];
    }
    for (let index = 0; index < lost.length; index++) {
      if (lost[index] > 0) palette.release(index, lost[index]);
    }
  }
  let highest = 0;
  for (const [i, position] of used.entries()) {
    if (table[position] < 0) {
      table[position] = palette.claim(kinds[position], uses[position], evaluations[i]);
    }
    highest = Math.max(highest, table[position]);
    yield COUNTED;
  }
  if (isWhole) grid.clear();
  if (uses[rest] > 2 ** 52) recountEmpty(grid);

  let wasEmpty = isWhole ? Math.max(0, palette.empty) : formerEmpty;
  if (uses[rest] > 0) {
    const clearing = new Paste(grid, { box: region, indices: rest }, { table, highest, wasEmpty });
    for (const chunk of met) clearing.into(chunk);
    wasEmpty = palette.empty;
  }
  yield* pasteAll(grid, written, chunkCount, { table, highest, wasEmpty });
  return true;
}

/** How often each index occurs in a region, which meets the chunks `met`. */
export function tallyRegion(grid: ChunkGrid, region: GridAab, met: Chunk[]): Float64Array {
  const tally = new Float64Array(grid.palette.blocks.length);
  let absent = region.volume();
  for (const chunk of met) {
    grid.tally(chunk, region, tally);
    absent -= grid.countShared(chunk, region);
  }
  if (absent > 0) tally[grid.empty] += absent;
  return tally;
}

/** Counts the cubes at each position. Pieces that are all empty need no writing, however large. */
function* countUses<B, E>(
  grid: ChunkGrid<B, E>,
  { region, blocks, pieces, action }: Replacement<B, E>,
): Job<{ uses: Float64Array; written: Piece[]; chunkCount: number }> {
  const uses = new Float64Array(blocks.length + 1), written: Piece[] = [];
  const check = (position: number): void => {
    if (position < blocks.length) return;
    throw new RangeError(
      `Cannot ${action}: index ${position} is past the ${blocks.length} blocks given`,
    );
  };
  let chunkCount = 0, covered = 0, work = 0;
  for (const [i, piece] of pieces.entries()) {
    const { box, indices } = piece, volume = box.volume();
    const length = typeof indices === "number" ? 0 : indices.length;
    if (typeof indices === "number") {
      check(indices);
      if (grid.palette.isEmptyBlock(blocks[indices])) continue;
      uses[indices] += volume;
    }
    checkChunkCount(chunkCount += countChunks(box), grid.bounds, () => action);
    covered += volume;
    if (volume > 0) written.push(piece);
    for (let start = 0, end; start === 0 || start < length; start += CUBES_PER_PIECE) {
      end = Math.min(length, start + CUBES_PER_PIECE);
      if (typeof indices !== "number") check(tallyRuns(indices, start, end, uses));
      if ((work += end - start + WORK_PER_PIECE) < CUBES_PER_PIECE) continue;
      work = 0;
      yield COUNTED * (i + start / (length + 1)) / pieces.length;
    }
  }
  uses[blocks.length] = region.volume() - covered;
  return { uses, written, chunkCount };
}

/** Sums this large are rounded, so the count is found afresh, lest errors pile up. */
function recountEmpty({ palette: { counts, empty }, bounds }: ChunkGrid): void {
  counts[empty] = 0;
  counts[empty] = bounds.volume() - counts.reduce((sum, count) => sum + count);
}

function* pasteAll(grid: ChunkGrid, pieces: Piece[], total: number, numbers: Renumbering): Job {
  const place = { x: 0, y: 0, z: 0 };
  let done = 0, work = 0;
  for (const piece of pieces) {
    const paste = new Paste(grid, piece, numbers), { lower, upper } = piece.box;
    if (typeof piece.indices === "number") grid.chunks.reserve(countChunks(piece.box));
    const lastX = upper[0] - 1 >> 4, lastY = upper[1] - 1 >> 4, lastZ = upper[2] - 1 >> 4;
    for (place.x = lower[0] >> 4; place.x <= lastX; place.x++) {
      for (place.y = lower[1] >> 4; place.y <= lastY; place.y++) {
        for (place.z = lower[2] >> 4; place.z <= lastZ; place.z++, done++) {
          if ((work += paste.into(place)) < CUBES_PER_PIECE / 2) continue;
          work = 0;
          yield COUNTED + (1 - COUNTED) * done / total;
        }
      }
    }
  }
}
