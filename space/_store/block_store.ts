import { GridAab, type Vec3 } from "../../math/mod.ts";
import { describe } from "../../_internal/describe.ts";
import type { Job } from "../../_internal/job.ts";
import { type Chunk, countChunks } from "./chunk.ts";
import { ChunkGrid } from "./chunk_grid.ts";
import { checkChunkCount, checkDense } from "./limits.ts";
import { type BlockTraits, MAX_PALETTE_SIZE } from "./palette.ts";
import type { Piece } from "./paste.ts";
import { type Refusals, replace, tallyRegion } from "./replace.ts";

/** Hears of each write as it is made, also of one that changes nothing. It must not write. */
export interface Watcher {
  cubeWritten(x: number, y: number, z: number, hasChanged: boolean): void;
  regionWritten(region: GridAab, hasChanged: boolean): void;
}

/** The blocks `B` of a space, with their evaluations `E`. An edit that throws changes nothing. */
export class BlockStore<B, E> extends ChunkGrid<B, E> {
  /** Goes up whenever a cube's block changes. */
  declare revision: number;
  watcher: Watcher | undefined;
  readonly #refusals: Refusals;

  /** Starts with every cube empty. */
  constructor(bounds: GridAab, traits: BlockTraits<B, E>, refusals: Refusals) {
    super(bounds, traits);
    this.revision = 0;
    this.#refusals = refusals;
    if (bounds.isEmpty()) return;
    this.palette.claim(traits.empty, bounds.volume(), traits.evaluate(traits.empty));
  }

  /** Puts a block in a cube that is inside the bounds, and returns whether that changed it. */
  put(x: number, y: number, z: number, block: B): boolean {
    return this.putIn(this.chunkOf(x, y, z), this.cellOf(x, y, z), x, y, z, block);
  }

  /** `put`, given the cube's cell, and its chunk as it is or once was. */
  putIn(
    chunk: Chunk | undefined,
    cell: number,
    x: number,
    y: number,
    z: number,
    block: B,
  ): boolean {
    // Only the usual case is here, so that it is small enough to be inlined.
    const { palette } = this, index = palette.find(block);
    if (chunk === undefined || index < 0 || index > chunk.writable || this.watcher !== undefined) {
      return this.#putAnyhow(x, y, z, block, index);
    }
    const cells = chunk.cells!, former = cells[cell], { empty } = palette;
    if (former === index) return false;
    cells[cell] = index;
    chunk.touch();
    this.revision++;
    // Last, since it has to wait for `former` to come from memory.
    palette.move(former, index);
    if (former === empty) this.#occupy(chunk);
    else if (index === empty) this.#vacate(chunk);
    return true;
  }

  /** Throws a `RangeError` if it would be absurd to `put` each cube of a region. */
  checkFill(region: GridAab): void {
    checkDense(region, "fill");
    checkChunkCount(countChunks(region), this.bounds, () => `fill ${region}`);
  }

  /** Throws if the palette cannot hold what is left once each of `cubes` has its `next` block. */
  checkRoom(cubes: readonly { cube: Vec3; next: B }[], region: GridAab): void {
    const { palette } = this;
    if (palette.size + cubes.length <= MAX_PALETTE_SIZE) return;
    const lost = new Float64Array(palette.blocks.length);
    for (const { cube } of cubes) lost[this.indexAt(cube[0], cube[1], cube[2])]++;
    if (palette.hasRoom(cubes.map(({ next }) => next), lost)) return;
    throw this.#refusals.tooManyBlocks(`set the cubes in ${region}`, region);
  }

  /** Changes cubes together. They must differ, really change, and have passed `checkRoom`. */
  putAll(cubes: readonly { cube: Vec3; next: B; evaluation: E }[]): void {
    const { palette, empty } = this;
    const formers = cubes.map(({ cube }) => this.indexAt(cube[0], cube[1], cube[2]));
    const known = cubes.map(({ next }) => palette.find(next));
    // In this order no kind that stays falls free, and every slot is free before a new kind needs it.
    for (const index of known) if (index >= 0) palette.counts[index]++;
    for (const former of formers) palette.release(former, 1);
    cubes.forEach(({ cube, next, evaluation }, i) => {
      const x = cube[0] | 0, y = cube[1] | 0, z = cube[2] | 0;
      const index = known[i] >= 0 ? known[i] : palette.claim(next, 1, evaluation);
      this.#write(x, y, z, index, formers[i] === empty);
    });
  }

  /**
   * Gives a region inside the bounds new contents: that of `pieces`, which are disjoint and lie in
   * it, and empty elsewhere. Returns false if it was all one block and stays so. The store is not
   * fit for use while the job is paused, so pause only in a space that nobody else has yet.
   */
  *replace(
    region: GridAab,
    blocks: readonly B[],
    pieces: readonly Piece[],
    action: string,
    evaluate: (block: B) => E = this.palette.traits.evaluate,
  ): Job<boolean> {
    if (region.isEmpty()) return false;
    const replacement = { region, blocks, pieces, action, evaluate };
    const hasChanged = yield* replace(this, replacement, this.#refusals);
    if (hasChanged) this.revision++;
    this.watcher?.regionWritten(region, hasChanged);
    return hasChanged;
  }

  /** Throws unless the counts, the palette and every chunk's own records agree. For tests. */
  checkConsistency(): void {
    const chunks = this.chunks.all(), { empty } = this;
    for (const chunk of chunks) {
      const { cells, index } = chunk;
      let vacancies = 0, total = 0;
      this.forEachRow(chunk, this.bounds, (cell, _x, _y, _z, length) => {
        for (let i = 0; i < length; i++) vacancies += +((cells?.[cell + i] ?? index) === empty);
        total += length;
      });
      if (chunk.vacancies === vacancies && vacancies < total) continue;
      throw new Error(`A chunk counts ${chunk.vacancies} of ${vacancies} empty cubes in ${total}`);
    }
    this.palette.checkConsistency(tallyRegion(this, this.bounds, chunks));
  }

  #putAnyhow(x: number, y: number, z: number, block: B, index: number): boolean {
    const { palette, empty } = this, former = this.indexAt(x, y, z);
    if (index === former) {
      this.watcher?.cubeWritten(x, y, z, false);
      return false;
    }
    if (index < 0) index = this.#swapForNewKind([x, y, z], former, block);
    else palette.move(former, index);
    this.#write(x, y, z, index, former === empty);
    return true;
  }

  #write(x: number, y: number, z: number, index: number, wasEmpty: boolean): void {
    const { empty } = this;
    const chunk = this.chunkOf(x, y, z) ?? this.addChunk(x >> 4, y >> 4, z >> 4, empty);
    const hadRoom = index <= chunk.writable;
    chunk.openCells(this.cellCount, index)[this.cellOf(x, y, z)] = index;
    chunk.touch();
    this.revision++;
    if (wasEmpty) this.#occupy(chunk);
    if (index === empty) this.#vacate(chunk);
    else if (!hadRoom) this.compact(chunk);
    this.watcher?.cubeWritten(x, y, z, true);
  }

  #occupy(chunk: Chunk): void {
    if (!chunk.isListed) this.extent.list(chunk);
    if (--chunk.vacancies === 0) this.compact(chunk);
  }

  #vacate(chunk: Chunk): void {
    chunk.vacancies++;
    this.compact(chunk);
  }

  #swapForNewKind(cube: Vec3, former: number, block: B): number {
    const { palette } = this, action = (): string => `set cube ${describe(cube)}`;
    if (palette.traits.keyOf(block) === undefined) throw this.#refusals.notBlock(block, action());
    const evaluation = palette.traits.evaluate(block);
    if (palette.size === MAX_PALETTE_SIZE && palette.counts[former] > 1) {
      throw this.#refusals.tooManyBlocks(action(), GridAab.singleCube(cube));
    }
    palette.release(former, 1);
    return palette.claim(block, 1, evaluation);
  }
}
