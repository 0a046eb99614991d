import type { GridAab } from "../../math/mod.ts";
import { CHUNK, type Chunk } from "./chunk.ts";
import { type ChunkGrid, narrowDown } from "./chunk_grid.ts";
import type { Placed } from "./chunk_map.ts";

/** A box of cubes, each a position in a list of blocks, z changing fastest; or one for them all. */
export interface Piece {
  readonly box: GridAab;
  readonly indices: Uint8Array | Uint16Array | number;
}

/** How a paste turns positions into indices. */
export interface Renumbering {
  readonly table: Int32Array;
  readonly highest: number;
  /** The index that means empty in the cells that are written over. The palette may have moved on. */
  readonly wasEmpty: number;
}

/** Writes one piece into the chunks that it meets. The palette's counts are the caller's matter. */
export class Paste {
  readonly #grid: ChunkGrid;
  readonly #piece: Piece;
  readonly #numbers: Renumbering;
  /** New chunks by the part of them that was written, so that a wide floor has its cells once. */
  #models: Map<number, Chunk> | undefined;

  constructor(grid: ChunkGrid, piece: Piece, numbers: Renumbering) {
    this.#grid = grid;
    this.#piece = piece;
    this.#numbers = numbers;
  }

  /** Writes the part in one chunk, and returns roughly how many cubes' worth of work that was. */
  into(place: Placed): number {
    const grid = this.#grid, { box, indices } = this.#piece, { table, wasEmpty } = this.#numbers;
    const { x, y, z } = place, count = grid.countShared(place, box);
    const position = typeof indices === "number" ? indices : this.#onlyPosition(place, indices);
    const index = position < 0 ? -1 : table[position], isEmpty = index >= 0 && index === grid.empty;
    const found = grid.chunks.get(x, y, z), work = typeof indices === "number" ? 256 : count + 256;
    if (!found && isEmpty) return work;

    const chunk = found ?? grid.addChunk(x, y, z, wasEmpty);
    chunk.touch();
    if (index < 0) this.#copy(chunk, indices as Uint8Array | Uint16Array);
    else if (count < grid.capacityOf(x, y, z)) this.#fillPart(chunk, index, !found);
    else if (isEmpty) chunk.vacancies = count;
    else chunk.makeUniform(index);
    if (!isEmpty && !chunk.isListed) grid.extent.list(chunk);
    grid.compact(chunk);
    return chunk.cells ? work + grid.cellCount : work;
  }

  /** The position that all cubes of the piece in a chunk have, or -1. */
  #onlyPosition(place: Placed, indices: Uint8Array | Uint16Array): number {
    let only: number | undefined;
    this.#forEachRow(place, (_cell, at, length) => {
      only = narrowDown(only ?? indices[at], indices, at, at + length);
    });
    return only!;
  }

  #copy(chunk: Chunk, indices: Uint8Array | Uint16Array): void {
    const { empty, cellCount } = this.#grid, { table, highest, wasEmpty } = this.#numbers;
    const cells = chunk.openCells(cellCount, highest);
    this.#forEachRow(chunk, (cell, at, length) => {
      let vacated = 0;
      for (let i = 0; i < length; i++) {
        const index = table[indices[at + i]];
        vacated += +(index === empty) - +(cells[cell + i] === wasEmpty);
        cells[cell + i] = index;
      }
      chunk.vacancies += vacated;
    });
  }

  #fillPart(chunk: Chunk, index: number, isNew: boolean): void {
    const grid = this.#grid, { box, indices } = this.#piece, { wasEmpty } = this.#numbers;
    if (isNew && typeof indices === "number") {
      const shape = shapeIn(chunk, box), model = (this.#models ??= new Map()).get(shape);
      const isAlike = model && grid.capacityOf(model.x, model.y, model.z) === CHUNK ** 3 &&
        chunk.vacancies === CHUNK ** 3;
      if (isAlike) return chunk.shareCells(model);
      this.#models.set(shape, chunk);
    }
    const cells = chunk.openCells(grid.cellCount, index), vacates = +(index === grid.empty);
    grid.forEachRow(chunk, box, (cell, _x, _y, _z, length) => {
      let vacated = vacates * length;
      for (let i = cell; i < cell + length; i++) {
        vacated -= +(cells[i] === wasEmpty);
        cells[i] = index;
      }
      chunk.vacancies += vacated;
    });
  }

  /** Visits each row of the piece in a chunk: its first cell, and where it is in `indices`. */
  #forEachRow(place: Placed, visit: (cell: number, at: number, length: number) => void): void {
    const { box } = this.#piece, [x0, y0, z0] = box.lower, [, height, depth] = box.size();
    this.#grid.forEachRow(place, box, (cell, x, y, z, length) => {
      visit(cell, ((x - x0) * height + (y - y0)) * depth + (z - z0), length);
    });
  }
}

/** The part of a chunk that a box covers, as a number. */
function shapeIn({ x, y, z }: Placed, { lower, upper }: GridAab): number {
  const along = (axis: number, at: number): number =>
    Math.max(0, lower[axis] - CHUNK * at) | Math.min(15, upper[axis] - 1 - CHUNK * at) << 4;
  return along(0, x) | along(1, y) << 8 | along(2, z) << 16;
}
