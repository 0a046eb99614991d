import { perAxis } from "../../_internal/vec3.ts";
import { GridAab, type Vec3 } from "../../math/mod.ts";
import { cellsOver } from "../_mesh/mod.ts";
import { CLEAN, type DirtyChunks, EDITED } from "./dirty_chunks.ts";

/** A state for every chunk of the bounds, whether it holds anything or not. All start dirty. */
export class AllChunks implements DirtyChunks {
  readonly #size: number;
  /** The positions of the chunks. */
  readonly #grid: GridAab;
  /** What each chunk waits for, with z changing fastest. */
  readonly #states: Uint8Array;
  /** How many chunks are in each state. */
  readonly #counts: number[];
  /** Where the search for each state goes on, so that every chunk gets its turn. */
  readonly #cursors = [0, 0, 0];

  constructor(bounds: GridAab, size: number) {
    this.#size = size;
    this.#grid = bounds.isEmpty() ? GridAab.ORIGIN_EMPTY : cellsOver(bounds, size);
    this.#states = new Uint8Array(this.#grid.volume()).fill(EDITED);
    this.#counts = [0, 0, this.#states.length];
  }

  count(state: number): number {
    return this.#counts[state];
  }

  take(state: number): Vec3 {
    let index = this.#states.indexOf(state, this.#cursors[state]);
    if (index < 0) index = this.#states.indexOf(state);
    this.#cursors[state] = index + 1;
    this.#setState(index, CLEAN);
    const [, sizeY, sizeZ] = this.#grid.size();
    const steps = [index / (sizeY * sizeZ), index / sizeZ % sizeY, index % sizeZ];
    return perAxis((axis) => this.#grid.lower[axis] + Math.floor(steps[axis]));
  }

  mark(region: GridAab, state: number): void {
    const { lower, upper } = cellsOver(region, this.#size);
    const [x0, y0, z0] = this.#grid.lower, [, sizeY, sizeZ] = this.#grid.size();
    for (let x = lower[0]; x < upper[0]; x++) {
      for (let y = lower[1]; y < upper[1]; y++) {
        for (let z = lower[2]; z < upper[2]; z++) {
          const index = ((x - x0) * sizeY + y - y0) * sizeZ + z - z0;
          if (this.#states[index] < state) this.#setState(index, state);
        }
      }
    }
  }

  #setState(index: number, state: number): void {
    this.#counts[this.#states[index]]--;
    this.#counts[this.#states[index] = state]++;
  }
}
