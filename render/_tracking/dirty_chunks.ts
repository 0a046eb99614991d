import type { GridAab, Vec3 } from "../../math/mod.ts";

// What a chunk waits for. Edits go first, so that a click shows at once even while light pours in.
export const CLEAN = 0, RELIT = 1, EDITED = 2;

/** A chunk whose last mesh depends on some block. */
export interface Shown {
  /** Its position counted in chunks. */
  readonly cell: Vec3;
  readonly region: GridAab;
  /** The block indices that were in and around it, but for that of `AIR`. */
  readonly blocks: readonly number[];
}

/** The chunks that wait for a mesh. */
export interface DirtyChunks {
  /** How many are in a state other than `CLEAN`. */
  count(state: number): number;
  /** Cleans one of those in `state`, each in its turn, and returns its position. */
  take(state: number): Vec3;
  /** Raises to `state` the chunks that reach into `region`, which lies in the space. */
  mark(region: GridAab, state: number): void;
  /** Told that blocks within `region` have changed. */
  follow?(region: GridAab): void;
}
