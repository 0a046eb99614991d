import { grouped } from "../../_internal/describe.ts";
import { perAxis } from "../../_internal/vec3.ts";
import type { GridAab, Vec3 } from "../../math/mod.ts";
import { AIR, type Space } from "../../space/mod.ts";
import { cellBox, cellsOver, SMALL_VOLUME } from "../_mesh/mod.ts";
import { blocksIn } from "./blocks_in.ts";
import { type DirtyChunks, EDITED, RELIT, type Shown } from "./dirty_chunks.ts";

const MAX_CHUNKS = 2 ** 22;

/**
 * Knows only the chunks that hold something, and those that did when they were last taken. So a chunk
 * that has become empty is dirty once more, and is then forgotten.
 */
export class OccupiedChunks implements DirtyChunks {
  readonly #space: Space;
  readonly #size: number;
  readonly #shown: ReadonlyMap<string, Shown>;
  /** The positions that wait, by key and oldest first. None is in both. */
  readonly #edited = new Map<string, Vec3>();
  readonly #relit = new Map<string, Vec3>();
  /** Kept between calls, since a new iterator first passes over all that was deleted. */
  readonly #turns = new Map<number, Iterator<[string, Vec3]>>();

  /** The owner keeps in `shown` the chunks that held something when they were last taken. */
  constructor(space: Space, size: number, shown: ReadonlyMap<string, Shown>) {
    this.#space = space;
    this.#size = size;
    this.#shown = shown;
    this.#addContent(space.bounds);
  }

  count(state: number): number {
    return this.#waiting(state).size;
  }

  take(state: number): Vec3 {
    const waiting = this.#waiting(state), turn = this.#turns.get(state) ?? waiting.entries();
    const [key, cell] = turn.next().value!;
    this.#turns.set(state, turn);
    waiting.delete(key);
    return cell;
  }

  mark(region: GridAab, state: number): void {
    const cells = cellsOver(region, this.#size), shown = this.#shown;
    // An iterator that stands still holds on to every table that its map has outgrown.
    this.#turns.clear();
    if (cells.volume() < shown.size) {
      for (const cell of cells.cubes()) if (shown.has(cell.join())) this.#raise(cell, state);
    } else {
      for (const { cell } of shown.values()) if (cells.containsCube(cell)) this.#raise(cell, state);
    }
  }

  follow(region: GridAab): void {
    const space = this.#space, size = this.#size, cells = cellsOver(region, size);
    if (region.volume() > SMALL_VOLUME || cells.volume() * size ** 3 > 8 * SMALL_VOLUME) {
      if (region.volume() > 1 || space.get(region.lower).equals(AIR)) return this.#refresh(cells);
    }
    for (const cell of cells.cubes()) {
      if (this.#shown.has(cell.join())) continue;
      const box = cellBox(cell, size, space.bounds);
      const isOccupied = !space.get(box.intersection(region)!.lower).equals(AIR) ||
        blocksIn(space, box).length > 0;
      if (isOccupied) this.#raise(cell, EDITED);
      else this.#edited.delete(cell.join());
    }
  }

  /** As `follow`, from the list of the space's content, for cells that are too much to read. */
  #refresh(cells: GridAab): void {
    const { bounds } = this.#space, last = perAxis((axis) => cells.upper[axis] - 1);
    for (const [key, cell] of this.#edited) {
      if (cells.containsCube(cell) && !this.#shown.has(key)) this.#edited.delete(key);
    }
    const first = cellBox(cells.lower, this.#size, bounds);
    this.#addContent(first.union(cellBox(last, this.#size, bounds)));
  }

  #addContent(within: GridAab): void {
    const space = this.#space, size = this.#size;
    const regions = [...space.occupiedRegions()].flatMap((box) => box.intersection(within) ?? []);
    const most = regions.reduce((sum, region) => sum + cellsOver(region, size).volume(), 0);
    if (most > MAX_CHUNKS) {
      throw new RangeError(
        `Cannot track chunks: the blocks of ${space} lie in up to ${grouped(most)} chunks of ` +
          `size ${size}, and the limit is ${grouped(MAX_CHUNKS)}; use a larger size`,
      );
    }
    for (const region of regions) {
      const cells = cellsOver(region, size);
      for (const cell of cells.cubes()) {
        const isOccupied = cells.volume() === 1 ||
          blocksIn(space, cellBox(cell, size, region)).length > 0;
        if (isOccupied) this.#raise(cell, EDITED);
      }
    }
  }

  #raise(cell: Vec3, state: number): void {
    const key = cell.join();
    if (state === EDITED) this.#relit.delete(key);
    if (!this.#edited.has(key)) this.#waiting(state).set(key, cell);
  }

  #waiting(state: number): Map<string, Vec3> {
    return state === RELIT ? this.#relit : this.#edited;
  }
}
