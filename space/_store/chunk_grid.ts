import type { GridAab } from "../../math/mod.ts";
import { Chunk, chunksOver } from "./chunk.ts";
import { ChunkMap } from "./chunk_map.ts";
import { contentOf, Extent, occupiedIn } from "./content.ts";
import { Layout } from "./layout.ts";
import { type BlockTraits, Palette } from "./palette.ts";

/** A palette index for each cube of a box. Chunks that hold only the empty index do not exist. */
export class ChunkGrid<B = unknown, E = unknown> extends Layout {
  readonly chunks = new ChunkMap<Chunk>();
  readonly palette: Palette<B, E>;
  readonly extent = new Extent();

  constructor(bounds: GridAab, traits: BlockTraits<B, E>) {
    super(bounds);
    this.palette = new Palette(traits);
  }

  /** The index of what absent chunks hold; -1 while no cube is empty. */
  get empty(): number {
    return this.palette.empty;
  }

  /** The index in a cube that is inside the bounds. */
  indexAt(x: number, y: number, z: number): number {
    const chunk = this.chunks.get(x >> 4, y >> 4, z >> 4);
    if (chunk === undefined) return this.palette.empty;
    const { cells } = chunk;
    return cells === undefined ? chunk.index : cells[this.cellOf(x, y, z)];
  }

  /** The evaluation of a cube that is inside the bounds. */
  evaluationAt(x: number, y: number, z: number): E {
    return this.palette.evaluations[this.indexAt(x, y, z)];
  }

  /** Copies the indices of a region inside the bounds into `target`, z changing fastest. */
  read(region: GridAab, target: Uint16Array): Uint16Array {
    const [x0, y0, z0] = region.lower, [, height, depth] = region.size();
    target.fill(this.empty, 0, region.volume());
    for (const chunk of this.chunks.within(chunksOver(region))) {
      const { cells, index } = chunk;
      this.forEachRow(chunk, region, (cell, x, y, z, length) => {
        const at = ((x - x0) * height + (y - y0)) * depth + (z - z0) | 0;
        if (cells === undefined) {
          for (let i = 0; i < length; i++) target[at + i] = index;
        } else {for (let i = 0; i < length; i++) {
            target[at + i] = cells[cell + i];
          }}
      });
    }
    return target;
  }

  /** Adds to `tally` how often each index occurs in the cubes of a chunk that are in `region`. */
  tally(chunk: Chunk, region: GridAab, tally: Float64Array): void {
    const { cells } = chunk;
    if (cells === undefined) {
      return void (tally[chunk.index] += this.countShared(chunk, region));
    }
    this.forEachRow(chunk, region, (cell, _x, _y, _z, length) => {
      tallyRuns(cells, cell, cell + length, tally);
    });
  }

  /** The box around what is not empty in a chunk, packed as `contentOf` says. */
  contentOf(chunk: Chunk): number {
    return contentOf(this, chunk);
  }

  /** The box around what is not empty in a chunk. */
  occupiedIn(chunk: Chunk): GridAab {
    return occupiedIn(this, chunk);
  }

  /** Disjoint boxes that cover all that is not empty, each tight and within one chunk, in order. */
  occupiedRegions(): GridAab[] {
    return this.chunks.all().sort((a, b) => a.x - b.x || a.y - b.y || a.z - b.z)
      .map((chunk) => occupiedIn(this, chunk));
  }

  /** The box around all that is not empty. */
  occupiedBounds(): GridAab | undefined {
    return this.extent.tighten(this);
  }

  /** Adds a chunk in which all cubes are empty, as `index` says, for the caller to write to. */
  addChunk(x: number, y: number, z: number, index: number): Chunk {
    // The empty index is gone if the cubes being written were the last to hold it.
    return this.chunks.add(
      new Chunk(x, y, z, Math.max(0, index), this.capacityOf(x, y, z)),
    );
  }

  /** Deletes a chunk that has become empty, and lets the cells of one go if they are all the same. */
  compact(chunk: Chunk): void {
    const { cells, vacancies } = chunk,
      capacity = this.capacityOf(chunk.x, chunk.y, chunk.z);
    if (vacancies === capacity) return this.chunks.delete(chunk);
    if (cells === undefined || vacancies > 0) return;
    let first = -1, isUniform = true;
    const compare = (cell: number, length: number): void => {
      if (first < 0) first = cells[cell];
      for (let i = 0; i < length && isUniform; i++) {
        isUniform = cells[cell + i] === first;
      }
    };
    if (capacity === this.cellCount) compare(0, capacity);
    else {this.forEachRow(chunk, this.bounds, (cell, _x, _y, _z, length) =>
        compare(cell, length));}
    if (isUniform) chunk.makeUniform(first);
  }
}

/** Adds to `tally` how often each index occurs from `start` to `end`, and returns the highest. */
export function tallyRuns(
  indices: ArrayLike<number>,
  start: number,
  end: number,
  tally: Float64Array,
): number {
  let highest = 0;
  while (start < end) {
    const index = indices[start];
    let next = start + 1;
    while (next < end && indices[next] === index) next++;
    tally[index] += next - start;
    highest = Math.max(highest, index);
    start = next;
  }
  return highest;
}
