// What is wrong with a layer's light. Each brick has four figures, the first three as shares:
//
// - its dirt: how far changes of the light around it may move it. Its rows can follow those.
// - its noise: how far its rows have led it astray. Only its rays can mend that.
// - its error: what else only they can mend. That comes from edits, and from dirt while no kernel
//   has its rows. A chunk's doubt is an error that any of its bricks may have.
// - its sensitivity: how far a change is multiplied by the time that it has finished bouncing.
//
// Amounts that are too small to act on stay, so errors cannot pile up over many edits.
import { ChunkMap, type Placed } from "../_store/mod.ts";
import type { ChunkLight } from "./sites.ts";

export const DIRT = 0, ERROR = 64, NOISE = 128, SENSITIVITY = 192;

/** Dirt falls on a sample of the bricks that it should, so this share of it is doubt for all. */
const DOUBT_OF_DIRT = 1 / 10;

export const UNKNOWN_SENSITIVITY = 4;

/** The most dirt, and noise and error together, that a brick may keep. */
export interface Tolerance {
  readonly dirt: number;
  readonly error: number;
}

/** One packed unit is 0.044. */
export const SETTLED: Tolerance = { dirt: 0.012, error: 0.03 };

/** The tolerance for an `epsilon` of `evaluateLight`. */
export function toleranceFor(epsilon: number): Tolerance {
  // The figures overstate large changes, which end sooner than their first steps suggest.
  const share = 0.044 * epsilon * epsilon / 2;
  return epsilon <= 1 ? SETTLED : { dirt: share, error: share };
}

/** The chunks of a cube of 4³ that wait to be traced. Together they fit a kernel's window. */
export interface Group extends Placed {
  readonly lights: Set<ChunkLight>;
  since: number;
}

export function booksOf(light: ChunkLight): Float32Array {
  return light.books ??= new Float32Array(256);
}

export class Queue {
  /** Chunks with bricks that see a single edited cube, which are traced before others. */
  readonly urgent = new Set<ChunkLight>();
  readonly groups = new ChunkMap<Group>();
  readonly dirty = new Set<ChunkLight>();
  /** How many chunks are in groups, how many of all are stale, and how many are being visited. */
  waiting = 0;
  stale = 0;
  visits = 0;
  /** How many traces have been begun. */
  traced = 0;
  /** Goes up with each plan, and orders what has waited. */
  clock = 0;

  get size(): number {
    return this.urgent.size + this.waiting + this.dirty.size + this.visits;
  }

  has(light: ChunkLight): boolean {
    return light.isStale || light.shadowsMoved || light.visit !== undefined ||
      light.worstDirt > SETTLED.dirt || light.worstError > SETTLED.error;
  }

  setStale(light: ChunkLight, isStale: boolean): void {
    if (light.isStale === isStale) return;
    light.isStale = isStale;
    this.stale += isStale ? 1 : -1;
    if (!isStale) return;
    light.staleSince = this.clock;
    this.file(light);
  }

  moveShadows(light: ChunkLight): void {
    if (light.shadowsMoved) return;
    light.shadowsMoved = true;
    if (!light.knowsShadows) this.setStale(light, true);
    this.file(light);
  }

  /** Adds the error that an edited cube has given a brick. */
  spoil(light: ChunkLight, brick: number, amount: number): void {
    const books = booksOf(light);
    books[ERROR + brick] += amount * (books[SENSITIVITY + brick] || UNKNOWN_SENSITIVITY);
    const error = books[ERROR + brick] + books[NOISE + brick];
    light.worstError = Math.max(light.worstError, error);
    if (error > SETTLED.error) this.urgent.add(light);
  }

  /** Adds a change around a brick. `guess` stands in for a sensitivity that is not known. */
  soil(light: ChunkLight, brick: number, amount: number, guess: number): void {
    const books = booksOf(light);
    const dirt = books[DIRT + brick] += amount * (books[SENSITIVITY + brick] || guess);
    if (dirt <= light.worstDirt) return;
    const wasClean = light.worstDirt <= SETTLED.dirt;
    light.worstDirt = dirt;
    if (wasClean && dirt > SETTLED.dirt) this.file(light);
  }

  /** Turns dirt into error, for a chunk whose rows are gone. */
  giveUpOnRows(light: ChunkLight): void {
    const books = booksOf(light);
    for (let brick = 0; brick < 64; brick++) books[ERROR + brick] += books[DIRT + brick];
    books.fill(0, DIRT, ERROR);
    light.doubt = Math.max(light.doubt, light.worstDirt * DOUBT_OF_DIRT);
    this.recount(light);
  }

  addDoubt(light: ChunkLight, amount: number): void {
    if ((light.doubt += amount) <= light.worstError) return;
    light.worstError = light.doubt;
    if (light.doubt > SETTLED.error) this.file(light);
  }

  /** Follows a change of a chunk's books. */
  recount(light: ChunkLight): void {
    const { books } = light;
    let dirt = 0, error = light.doubt;
    for (let brick = 0; books && brick < 64; brick++) {
      dirt = Math.max(dirt, books[DIRT + brick]);
      error = Math.max(error, books[ERROR + brick] + books[NOISE + brick]);
    }
    light.worstDirt = dirt;
    light.worstError = error;
    if (error <= SETTLED.error) this.urgent.delete(light);
    this.file(light);
  }

  /** Puts a chunk on the lists that it belongs on, and takes it off the others. */
  file(light: ChunkLight): void {
    if (light.worstDirt <= SETTLED.dirt || light.isStale) this.dirty.delete(light);
    else if (!this.dirty.has(light)) {
      light.dirtySince = this.clock;
      this.dirty.add(light);
    }
    const x = light.site.x >> 2, y = light.site.y >> 2, z = light.site.z >> 2;
    let group = this.groups.get(x, y, z);
    if (light.isStale || light.shadowsMoved || light.worstError > SETTLED.error) {
      group ??= this.groups.add({ x, y, z, lights: new Set(), since: this.clock });
      this.waiting += group.lights.has(light) ? 0 : 1;
      group.lights.add(light);
    } else if (group?.lights.delete(light)) {
      this.waiting--;
      if (group.lights.size === 0) this.groups.delete(group);
    }
  }
}
