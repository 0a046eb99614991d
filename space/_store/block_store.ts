import { GridAab, type Vec3 } from "../../math/mod.ts";
import { describe } from "../../_internal/describe.ts";
import { CUBES_PER_PIECE, type Job } from "../../_internal/job.ts";
import { CHUNK_VOLUME, chunksOver } from "./chunk.ts";
import { ChunkGrid, MAX_DENSE_VOLUME } from "./chunk_grid.ts";
import { type BlockTraits, MAX_PALETTE_SIZE, Palette } from "./palette.ts";

/** A box of cubes, each a position in a list of blocks, z changing fastest; or one for them all. */
export interface Piece {
  readonly box: GridAab;
  readonly indices: Uint8Array | Uint16Array | number;
}

/** The errors of the store's owner. Each `action` completes the sentence "Cannot …". */
export interface Refusals {
  notBlock(value: unknown, action: string): Error;
  tooManyBlocks(action: string, region: GridAab): Error;
}

/** The most chunks that one call may write, in a space too large to be filled. */
const MOST_CHUNKS = 2 * MAX_DENSE_VOLUME / CHUNK_VOLUME;

/** Adds to `tally` how often each index occurs from `start` to `end`. Fast on long runs. */
function tallyRuns(
  indices: ArrayLike<number>,
  start: number,
  end: number,
  tally: Float64Array,
): number {
  let largest = 0;
  while (start < end) {
    const index = indices[start];
    let next = start + 1;
    while (next < end && indices[next] === index) next++;
    tally[index] += next - start;
    largest = Math.max(largest, index);
    start = next;
  }
  return largest;
}

/** The blocks `B` of a space, with their evaluations `E`. An edit that throws changes nothing. */
export class BlockStore<B, E> extends ChunkGrid {
  readonly palette: Palette<B, E>;
  /** Goes up whenever a cube's block changes. */
  revision = 0;
  readonly #refusals: Refusals;
  #occupied: { revision: number; box: GridAab | undefined } | undefined;

  /** Starts with every cube empty. */
  constructor(bounds: GridAab, traits: BlockTraits<B, E>, refusals: Refusals) {
    super(bounds);
    this.palette = new Palette(traits);
    this.#refusals = refusals;
    if (!bounds.isEmpty()) this.#claim(traits.empty, bounds.volume());
  }

  /** The evaluation of a cube that is inside the bounds. */
  evaluationAt(x: number, y: number, z: number): E {
    return this.palette.evaluations[this.indexAt(x, y, z)];
  }

  /** Disjoint boxes that cover all that is not empty, each tight and within one chunk, in order. */
  occupiedRegions(): GridAab[] {
    return this.chunks.all().sort((a, b) => a.x - b.x || a.y - b.y || a.z - b.z)
      .map((chunk) => this.occupiedIn(chunk));
  }

  /** The box around all that is not empty. */
  occupiedBounds(): GridAab | undefined {
    if (this.#occupied?.revision === this.revision) return this.#occupied.box;
    const chunks = this.chunks.all();
    let box: GridAab | undefined;
    for (const axis of ["x", "y", "z"] as const) {
      const least = chunks.reduce((least, chunk) => Math.min(least, chunk[axis]), Infinity);
      const most = chunks.reduce((most, chunk) => Math.max(most, chunk[axis]), -Infinity);
      for (const chunk of chunks) {
        if (chunk[axis] !== least && chunk[axis] !== most) continue;
        box = this.occupiedIn(chunk).union(box ?? this.occupiedIn(chunk));
      }
    }
    this.#occupied = { revision: this.revision, box };
    return box;
  }

  /** Puts a block in a cube that is inside the bounds, and returns whether that changed it. */
  put(x: number, y: number, z: number, block: B): boolean {
    const { palette, empty } = this;
    const chunk = this.chunks.get(x >> 4, y >> 4, z >> 4);
    const former = chunk === undefined
      ? empty
      : chunk.cells === undefined
      ? chunk.index
      : chunk.cells[this.cellOf(x, y, z)];
    let index = palette.find(block);
    if (index === former) return false;
    if (index < 0) index = this.#swapForNewKind([x, y, z], former, block);
    else {
      palette.counts[index]++;
      this.#release(former, 1);
    }
    this.write(chunk, x, y, z, index, +(index === this.empty) - +(former === empty));
    this.revision++;
    return true;
  }

  /** Throws if the palette cannot hold what is left once each of `cubes` has its `next` block. */
  checkRoom(cubes: readonly { cube: Vec3; next: B }[], region: GridAab): void {
    const { palette } = this;
    if (palette.size + cubes.length <= MAX_PALETTE_SIZE) return;
    const replaced = new Float64Array(palette.blocks.length);
    for (const { cube } of cubes) replaced[this.indexAt(cube[0], cube[1], cube[2])]++;
    const blocks = cubes.map(({ next }) => next);
    this.#checkRoom(replaced, blocks, `set the cubes in ${region}`, region);
  }

  /** Changes cubes together. They must differ, really change, and have passed `checkRoom`. */
  putAll(cubes: readonly { cube: Vec3; next: B; evaluation: E }[]): void {
    const { palette, empty } = this;
    const formers = cubes.map(({ cube }) => this.indexAt(cube[0], cube[1], cube[2]));
    const known = cubes.map(({ next }) => palette.find(next));
    // In this order no kind that stays falls free, and every slot is free before a new kind needs it.
    for (const index of known) if (index >= 0) palette.counts[index]++;
    for (const former of formers) this.#release(former, 1);
    cubes.forEach(({ cube: [x, y, z], next, evaluation }, i) => {
      const index = known[i] >= 0 ? known[i] : this.#claim(next, 1, evaluation);
      const vacated = +(index === this.empty) - +(formers[i] === empty);
      this.write(this.chunks.get(x >> 4, y >> 4, z >> 4), x, y, z, index, vacated);
    });
    this.revision++;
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
    const { palette } = this, volume = region.volume();
    if (volume === 0) return false;
    const kinds = [...blocks, palette.traits.empty];
    const written = pieces.filter(({ indices }) =>
      typeof indices !== "number" || blocks[indices] === undefined ||
      !this.#isEmpty(blocks[indices])
    );
    this.#checkSize(written, action);
    const uses = yield* this.#countUses(written, blocks.length, action);
    uses[blocks.length] = volume - written.reduce((sum, { box }) => sum + box.volume(), 0);
    const used = kinds.map((_, position) => position).filter((position) => uses[position] > 0);

    const isWhole = region.equals(this.bounds);
    const replaced = isWhole ? palette.counts.slice() : this.#tallyRegion(region);
    if (used.length === 1) {
      const index = palette.find(kinds[used[0]]);
      if (index >= 0 && replaced.every((count, slot) => count === 0 || slot === index)) {
        return false;
      }
    }
    if (!isWhole) {
      this.#checkRoom(
        replaced,
        used.map((position) => kinds[position]),
        action,
        region,
      );
    }
    const evaluations: E[] = [];
    for (const position of used) {
      const index = palette.find(kinds[position]);
      evaluations.push(index < 0 ? evaluate(kinds[position]) : palette.evaluations[index]);
      yield 0.3;
    }

    const table = new Int32Array(kinds.length).fill(-1);
    if (isWhole) this.#forgetAll();
    else {
      // Raised first, so that a block that stays in the region does not fall free on the way.
      for (const position of used) {
        const index = table[position] = palette.find(kinds[position]);
        if (index >= 0) palette.counts[index] += uses[position];
      }
      replaced.forEach((count, slot) => count > 0 && this.#release(slot, count));
    }
    for (const [i, position] of used.entries()) {
      if (table[position] < 0) {
        table[position] = this.#claim(kinds[position], uses[position], evaluations[i]);
      }
      yield 0.3;
    }
    const rest = uses[blocks.length] > 0 ? this.chunks.within(chunksOver(region)) : [];
    for (const chunk of rest) this.paste(chunk, region, blocks.length, table);
    yield* this.#pasteAll(written, table);
    this.revision++;
    return true;
  }

  /** Throws unless the counts, the palette and every chunk's own records agree. For tests. */
  checkConsistency(): void {
    for (const chunk of this.chunks.all()) {
      const own = new Float64Array(this.palette.blocks.length);
      this.tally(chunk, this.bounds, own);
      const vacancies = own[this.empty] ?? 0, total = own.reduce((sum, count) => sum + count);
      if (chunk.vacancies === vacancies && vacancies < total) continue;
      throw new Error(`A chunk counts ${chunk.vacancies} of ${vacancies} empty cubes in ${total}`);
    }
    if (!this.bounds.isEmpty()) this.palette.checkConsistency(this.#tallyRegion(this.bounds));
  }

  #isEmpty(block: B): boolean {
    const { traits } = this.palette;
    return block === traits.empty || traits.keyOf(block) === traits.keyOf(traits.empty);
  }

  /** Adds uses of a block, which may be a new kind, and returns its index. */
  #claim(block: B, uses: number, evaluation?: E): number {
    const { palette } = this;
    let index = palette.find(block);
    if (index < 0) index = palette.add(block, evaluation ?? palette.traits.evaluate(block));
    if (this.empty < 0 && this.#isEmpty(block)) this.empty = index;
    palette.counts[index] += uses;
    return index;
  }

  #release(index: number, uses: number): void {
    this.palette.release(index, uses);
    if (index === this.empty && this.palette.counts[index] === 0) this.empty = -1;
  }

  #forgetAll(): void {
    this.palette.clear();
    this.chunks.clear();
    this.empty = -1;
  }

  #swapForNewKind(cube: Vec3, former: number, block: B): number {
    const { palette } = this, action = (): string => `set cube ${describe(cube)}`;
    if (palette.traits.keyOf(block) === undefined) throw this.#refusals.notBlock(block, action());
    const evaluation = palette.traits.evaluate(block);
    if (palette.size === MAX_PALETTE_SIZE && palette.counts[former] > 1) {
      throw this.#refusals.tooManyBlocks(action(), GridAab.singleCube(cube));
    }
    this.#release(former, 1);
    return this.#claim(block, 1, evaluation);
  }

  #checkSize(pieces: readonly Piece[], action: string): void {
    if (this.bounds.volume() <= MAX_DENSE_VOLUME) return;
    const chunks = pieces.reduce((sum, { box }) => sum + chunksOver(box).volume(), 0);
    if (chunks <= MOST_CHUNKS) return;
    throw new RangeError(
      `Cannot ${action}: it would take ${chunks} chunks of 16³ cubes, ` +
        `over the limit of ${MOST_CHUNKS} for one call`,
    );
  }

  #checkRoom(replaced: Float64Array, blocks: readonly B[], action: string, region: GridAab): void {
    const { palette } = this;
    if (palette.size + blocks.length <= MAX_PALETTE_SIZE) return;
    const keys = new Set(blocks.map(palette.traits.keyOf));
    palette.blocks.forEach((block, index) => {
      if (palette.counts[index] > replaced[index]) keys.add(palette.traits.keyOf(block));
    });
    if (keys.size > MAX_PALETTE_SIZE) throw this.#refusals.tooManyBlocks(action, region);
  }

  *#countUses(pieces: readonly Piece[], count: number, action: string): Job<Float64Array> {
    const uses = new Float64Array(count + 1);
    const check = (index: number): void => {
      if (index < count) return;
      throw new RangeError(`Cannot ${action}: index ${index} is past the ${count} blocks given`);
    };
    for (const { box, indices } of pieces) {
      if (typeof indices === "number") {
        check(indices);
        uses[indices] += box.volume();
        continue;
      }
      for (let start = 0; start < indices.length; start += CUBES_PER_PIECE) {
        check(tallyRuns(indices, start, Math.min(indices.length, start + CUBES_PER_PIECE), uses));
        yield pieces.length > 1 ? 0 : 0.3 * start / indices.length;
      }
    }
    return uses;
  }

  #tallyRegion(region: GridAab): Float64Array {
    const tally = new Float64Array(this.palette.blocks.length);
    for (const chunk of this.chunks.within(chunksOver(region))) this.tally(chunk, region, tally);
    const stored = tally.reduce((sum, count) => sum + count, 0);
    if (this.empty >= 0) tally[this.empty] += region.volume() - stored;
    return tally;
  }

  *#pasteAll(pieces: readonly Piece[], table: Int32Array): Job {
    const total = pieces.reduce((sum, { box }) => sum + chunksOver(box).volume(), 0);
    let done = 0;
    for (const { box, indices } of pieces) {
      for (const [x, y, z] of chunksOver(box).cubes()) {
        this.paste({ x, y, z }, box, indices, table);
        if (++done % 8 === 0) yield 0.3 + 0.7 * done / total;
      }
    }
  }
}
