// What must be computed again is kept for chunks of 8×8×8 cubes, as "dirt": an estimate of the error
// of a chunk's light in packed units. An edit makes it infinite wherever a ray could reach the edit.
// A change of light adds to it by the inverse square of the distance. Dirt that is too little to act
// on stays, so errors cannot pile up over many edits.
import { GridAab, type Vec3 } from "../math/mod.ts";
import type { Grid } from "./_grid.ts";
import type { Change } from "./_light_texels.ts";

export const CHUNK = 8;

/** Light is settled when no chunk has more dirt than this. */
export const SETTLED = 0.1;

/** The dirt of a chunk that a file left unfinished: to be traced, but not because of an edit. */
export const UNFINISHED = 2 ** 100;

/** The dirt above which a chunk is worked on, for an `epsilon` of `evaluateLight`. */
export function thresholdFor(epsilon: number): number {
  return epsilon <= 1 ? SETTLED : epsilon ** 3 / 8;
}

/** About how many chunks one call of a `spread…` method visits. */
const VISITS_PER_PIECE = 16384;

/** How many lit cubes a brick has when one flat surface runs through it. */
const LIT_IN_A_SURFACE = 16;

/** The changes of a chunk's bricks, added up. */
interface ChunkChange {
  /** As seen from a distance. */
  strength: number;
  gross: number;
  largest: number;
  lit: number;
}

/** The states of an edited chunk. */
const WAITING = 1, SPREAD = 2;

export class LightQueue {
  /** All chunks, counted from the space's lower corner, in the same order as cubes. */
  readonly chunks: GridAab;
  readonly dirt: Float32Array;
  /** For each chunk, how far a change around it is multiplied by the time its light has settled. */
  readonly sensitivity: Float32Array;
  /** How many chunks have more dirt than `SETTLED`. */
  awake = 0;
  /** How many of those must be traced because their blocks or surroundings are new. */
  untraced = 0;
  /** Chunks whose dirt has been cleared but whose results are not all in. */
  readonly taken = new Set<number>();
  /** Chunks that were last lit with the few rays of a draft. */
  readonly drafted = new Set<number>();
  /** Edited chunks whose surroundings have been made dirty, for the solver to copy again. */
  readonly stale = new Set<number>();
  readonly #countY: number;
  readonly #countZ: number;
  readonly #isEdited: Uint8Array;
  readonly #edited: number[] = [];
  /** How many of `#edited` have been spread. No light is computed until all have. */
  #spread = 0;
  readonly #changes = new Map<number, ChunkChange>();
  /** How many chunks a ray can cross, and the square of its length in cubes. */
  readonly #span: number;
  readonly #reachSquared: number;

  constructor({ sizeX, sizeY, sizeZ }: Grid, reach: number) {
    const [x, y, z] = [sizeX, sizeY, sizeZ].map((size) => Math.ceil(size / CHUNK));
    this.chunks = GridAab.fromLowerSize([0, 0, 0], [x, y, z]);
    this.#countY = y | 0;
    this.#countZ = z | 0;
    this.dirt = new Float32Array(x * y * z);
    this.sensitivity = new Float32Array(x * y * z).fill(2);
    this.#isEdited = new Uint8Array(x * y * z);
    this.#span = Math.ceil(reach / CHUNK);
    this.#reachSquared = (reach + 1) ** 2;
  }

  /** How many chunks are known to need work. */
  get size(): number {
    return this.awake + this.taken.size + this.drafted.size + this.#edited.length +
      this.#changes.size;
  }

  indexOf(x: number, y: number, z: number): number {
    return (Math.imul(Math.imul(x, this.#countY) + y, this.#countZ) + z) | 0;
  }

  positionOf(chunk: number): Vec3 {
    const row = (chunk / this.#countZ) | 0;
    return [(row / this.#countY) | 0, row % this.#countY, chunk % this.#countZ];
  }

  /** Calls `visit` for each chunk of a box, in order. */
  forEachIn({ lower, upper }: GridAab, visit: (chunk: number) => void): void {
    const [y0, y1, z0, depth] = [lower[1], upper[1], lower[2], upper[2] - lower[2]];
    for (let x = lower[0]; x < upper[0]; x++) {
      for (let y = y0; y < y1; y++) {
        const row = this.indexOf(x, y, z0);
        for (let chunk = row; chunk < row + depth; chunk++) visit(chunk);
      }
    }
  }

  /** Notes that blocks in a chunk have changed. Cheap, since `spreadEdits` does the work later. */
  edit(chunk: number): void {
    if (this.#isEdited[chunk] === WAITING) return;
    this.#isEdited[chunk] = WAITING;
    this.#edited.push(chunk);
  }

  /** Notes that the light of one of a chunk's bricks, which has `lit` lit cubes, has changed. */
  change(chunk: number, { net, gross, largest }: Change, lit: number): void {
    let sum = this.#changes.get(chunk);
    if (!sum) this.#changes.set(chunk, sum = { strength: 0, gross: 0, largest: 0, lit: 0 });
    // From afar, changes of both signs mostly cancel, and crowded cubes hide one another.
    const crowding = Math.max(1, lit / LIT_IN_A_SURFACE);
    sum.strength += Math.max(Math.abs(net), gross / 4) / (crowding * Math.sqrt(crowding));
    sum.gross += gross;
    sum.largest = Math.max(sum.largest, largest);
    sum.lit += lit;
  }

  soil(chunk: number, amount: number): void {
    const { dirt } = this;
    const former = dirt[chunk];
    dirt[chunk] += amount;
    if (former <= SETTLED && dirt[chunk] > SETTLED) this.awake++;
    if (former < UNFINISHED && amount >= UNFINISHED) this.untraced++;
  }

  soilAll(): void {
    this.awake = this.untraced = this.dirt.fill(Infinity).length;
  }

  clean(chunk: number): void {
    if (this.dirt[chunk] > SETTLED) this.awake--;
    if (this.dirt[chunk] >= UNFINISHED) this.untraced--;
    this.dirt[chunk] = 0;
  }

  /** Does a piece of the work that `edit` left. Returns false if there was none. */
  spreadEdits(): boolean {
    const edited = this.#edited;
    if (edited.length === 0) return false;
    const wake = (chunk: number): void => this.soil(chunk, Infinity);
    for (let visits = 0; this.#spread < edited.length && visits < VISITS_PER_PIECE;) {
      const chunk = edited[this.#spread++];
      this.#isEdited[chunk] = SPREAD;
      this.stale.add(chunk);
      const isMoot = this.#isSurrounded(chunk);
      if (isMoot) wake(chunk);
      visits += isMoot ? 64 : this.#forEachInReach(chunk, wake);
    }
    if (this.#spread === edited.length) {
      for (const chunk of edited) this.#isEdited[chunk] = 0;
      edited.length = this.#spread = 0;
    }
    return true;
  }

  /** Does a piece of the work that `change` left. Returns false if there was none. */
  spreadChanges(): boolean {
    if (this.#changes.size === 0) return false;
    const { sensitivity } = this;
    let visits = 0, strength = 0, nearby = 0;
    const soil = (chunk: number, distanceSquared: number): void => {
      // Roughly the share of a cube's view that one lit face takes up at this distance.
      let amount = strength * 0.2 / (20 + CHUNK * CHUNK * distanceSquared);
      // But a cube mostly sees those right beside it, however few they are.
      if (distanceSquared <= 1) {
        amount = Math.max(amount, distanceSquared === 0 ? nearby : nearby / 8);
      }
      this.soil(chunk, amount * sensitivity[chunk]);
    };
    for (const [chunk, sum] of this.#changes) {
      this.#changes.delete(chunk);
      strength = sum.strength;
      nearby = sum.gross / Math.max(1, sum.lit) + (sum.largest - 1) / 4;
      if ((visits += this.#forEachInReach(chunk, soil)) >= VISITS_PER_PIECE) break;
    }
    return true;
  }

  /** Whether edits on all six sides of a chunk, spread along with it, cover all that it reaches. */
  #isSurrounded(chunk: number): boolean {
    const position = this.positionOf(chunk);
    return [this.#countY * this.#countZ, this.#countZ, 1].every((stride, axis) =>
      (position[axis] === 0 || this.#isEdited[chunk - stride] !== 0) &&
      (position[axis] === this.chunks.upper[axis] - 1 || this.#isEdited[chunk + stride] !== 0)
    );
  }

  /** Visits the chunks that rays from a chunk can enter, and returns how many there are. */
  #forEachInReach(centre: number, visit: (chunk: number, distanceSquared: number) => void): number {
    const [cx, cy, cz] = this.positionOf(centre);
    const [countX, countY, countZ] = this.chunks.upper;
    const span = this.#span;
    const gapSquared = (chunks: number): number => chunks && (CHUNK * Math.abs(chunks) - 7) ** 2;
    let count = 0;
    for (let x = Math.max(0, cx - span); x <= Math.min(countX - 1, cx + span); x++) {
      for (let y = Math.max(0, cy - span); y <= Math.min(countY - 1, cy + span); y++) {
        const left = this.#reachSquared - gapSquared(x - cx) - gapSquared(y - cy);
        if (left < 0) continue;
        const along = Math.min(span, Math.floor((Math.sqrt(left) + 7) / CHUNK));
        const across = (x - cx) ** 2 + (y - cy) ** 2, row = this.indexOf(x, y, 0);
        for (let z = Math.max(0, cz - along); z <= Math.min(countZ - 1, cz + along); z++, count++) {
          visit(row + z, across + (z - cz) * (z - cz));
        }
      }
    }
    return count;
  }
}
