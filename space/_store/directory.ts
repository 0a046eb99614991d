import type { GridAab } from "../../math/mod.ts";
import { CHUNK, type Chunk, CHUNK_VOLUME, chunksOver, countChunks } from "./chunk.ts";
import type { Placed } from "./chunk_map.ts";

const MOST_SLOTS = 2 ** 13;

/** For each index under 256, the cells of a chunk that holds nothing else. Nobody writes to them. */
const uniformCells: Uint8Array[] = [];

function cellsAllOf(index: number): Uint8Array | undefined {
  if (index < 0 || index > 255) return;
  return uniformCells[index] ??= new Uint8Array(CHUNK_VOLUME).fill(index);
}

/**
 * A short cut to the chunks of a space that is neither vast nor thinner than a chunk: a slot for
 * every position, so that reading a cube takes no search, and no branch on the kind of its chunk.
 */
export class Directory {
  readonly chunks: (Chunk | undefined)[];
  /** What a slot's cubes hold, even if its chunk is absent or has no cells. It may be missing. */
  readonly cells: (Uint8Array | Uint16Array | undefined)[];
  declare readonly lowerX: number;
  declare readonly lowerY: number;
  declare readonly lowerZ: number;
  declare readonly sizeX: number;
  declare readonly sizeY: number;
  declare readonly sizeZ: number;
  declare readonly strideX: number;
  declare readonly strideY: number;
  declare readonly offset: number;

  static of(bounds: GridAab): Directory | undefined {
    const fits = countChunks(bounds) <= MOST_SLOTS && Math.min(...bounds.size()) >= CHUNK;
    return fits ? new Directory(bounds) : undefined;
  }

  private constructor(bounds: GridAab) {
    const places = chunksOver(bounds), { lower } = bounds, size = bounds.size();
    this.lowerX = lower[0] | 0, this.lowerY = lower[1] | 0, this.lowerZ = lower[2] | 0;
    this.sizeX = size[0] | 0, this.sizeY = size[1] | 0, this.sizeZ = size[2] | 0;
    const [width, height, depth] = places.size(), [x, y, z] = places.lower;
    this.strideX = height * depth | 0;
    this.strideY = depth | 0;
    // Sums wrap round at 32 bits, and come out right all the same.
    this.offset = Math.imul(x, this.strideX) + Math.imul(y, depth) + z | 0;
    this.chunks = new Array(width * height * depth).fill(undefined);
    this.cells = this.chunks.map(() => cellsAllOf(0));
  }

  contains(x: number, y: number, z: number): boolean {
    // As an unsigned number, an offset below the bounds is larger than any size that could follow it.
    return x - this.lowerX >>> 0 < this.sizeX && y - this.lowerY >>> 0 < this.sizeY &&
      z - this.lowerZ >>> 0 < this.sizeZ;
  }

  /** The slot of a chunk that meets the bounds. */
  slotOf(x: number, y: number, z: number): number {
    return Math.imul(x, this.strideX) + Math.imul(y, this.strideY) + z - this.offset | 0;
  }

  /** Notes that a chunk is new, or has other cells. */
  update(chunk: Chunk): void {
    const slot = this.slotOf(chunk.x, chunk.y, chunk.z);
    this.chunks[slot] = chunk;
    this.cells[slot] = chunk.cells ?? cellsAllOf(chunk.index);
  }

  delete({ x, y, z }: Placed, empty: number): void {
    const slot = this.slotOf(x, y, z);
    this.chunks[slot] = undefined;
    this.cells[slot] = cellsAllOf(empty);
  }

  clear(empty: number): void {
    this.chunks.fill(undefined);
    this.cells.fill(cellsAllOf(empty));
  }
}
