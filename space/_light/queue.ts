// What must be computed again is kept for chunks of 8×8×8 cubes, as "dirt": an estimate of the error
// of a chunk's light in packed units. An edit makes it infinite wherever a ray may reach the edit.
// A change of light adds to it by the inverse square of the distance. Dirt that is too little to act
// on stays, so errors cannot pile up over many edits.
import { GridAab, type Vec3 } from "../../math/mod.ts";
import type { Grid } from "./dense.ts";
import type { Change } from "./texels.ts";
import { LONGEST_RAY } from "./rays.ts";

export const CHUNK = 8;

/** Light is settled when no chunk has more dirt than this. */
export const SETTLED = 0.2;

/** The dirt of a chunk that a file left unfinished: to be traced, but not because of an edit. */
export const UNFINISHED = 2 ** 100;

/** The dirt above which a chunk is worked on, for an `epsilon` of `evaluateLight`. */
export function thresholdFor(epsilon: number): number {
  return epsilon <= 1 ? SETTLED : epsilon ** 3 / 8;
}

/** About how many chunks one call of `spreadChanges` visits. */
const VISITS_PER_PIECE = 2048;

/** The changes of a chunk's bricks, added up. */
interface ChunkChange {
  /** As seen from a distance. */
  strength: number;
  gross: number;
  largest: number;
  lit: number;
  /** Dirt for the chunk itself, whatever its sensitivity. */
  own: number;
}

/** The square of the least distance in cubes between two chunks that are so many apart. */
function gapSquared(chunks: number): number {
  const gap = Math.max(0, CHUNK * Math.abs(chunks) - 7);
  return gap * gap;
}

interface Scratch {
  /** Room for the chunks in reach of one, and their squared distances in chunks. */
  readonly chunks: Int32Array;
  readonly distances: Int32Array;
  /** By such a distance, roughly the share of a cube's view that one lit face takes up. */
  readonly shares: Float32Array;
}

let sharedScratch: Scratch | undefined;

function scratch(): Scratch {
  const span = Math.ceil(LONGEST_RAY / CHUNK);
  return sharedScratch ??= {
    chunks: new Int32Array((2 * span + 1) ** 3),
    distances: new Int32Array((2 * span + 1) ** 3),
    shares: new Float32Array(3 * span ** 2 + 1).map((_, squared) =>
      0.2 / (20 + CHUNK ** 2 * squared)
    ),
  };
}

export class LightQueue {
  /** All chunks, counted from the space's lower corner, in the same order as cubes. */
  readonly chunks: GridAab;
  readonly dirt: Float32Array;
  /** For each chunk, how far a change around it is multiplied by the time its light has settled. */
  readonly sensitivity: Float32Array;
  /** For each chunk, how many cubes gathered light when it was last traced. */
  readonly litCubes: Uint16Array;
  /** How many chunks have more dirt than `SETTLED`. */
  awake = 0;
  /** How many of those must be traced because their blocks or surroundings are new. */
  untraced = 0;
  /** Chunks whose dirt has been cleared but whose results are not all in. */
  readonly taken = new Set<number>();
  /** Chunks that were last lit with the few rays of a draft. */
  readonly drafted = new Set<number>();
  readonly #countX: number;
  readonly #countY: number;
  readonly #countZ: number;
  readonly #changes = new Map<number, ChunkChange>();
  /** How many chunks a ray can cross, and the square of its length in cubes. */
  readonly #span: number;
  readonly #reachSquared: number;

  constructor({ sizeX, sizeY, sizeZ }: Grid, reach: number) {
    const [x, y, z] = [sizeX, sizeY, sizeZ].map((size) =>
      Math.ceil(size / CHUNK)
    );
    this.chunks = GridAab.fromLowerSize([0, 0, 0], [x, y, z]);
    this.#countX = x | 0;
    this.#countY = y | 0;
    this.#countZ = z | 0;
    this.dirt = new Float32Array(x * y * z);
    this.sensitivity = new Float32Array(x * y * z).fill(2);
    this.litCubes = new Uint16Array(x * y * z);
    this.#span = Math.ceil(reach / CHUNK);
    this.#reachSquared = (reach + 1) ** 2;
  }

  /** How many chunks are known to need work. */
  get size(): number {
    return this.awake + this.taken.size + this.drafted.size +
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
    const [y0, y1, z0, depth] = [
      lower[1],
      upper[1],
      lower[2],
      upper[2] - lower[2],
    ];
    for (let x = lower[0]; x < upper[0]; x++) {
      for (let y = y0; y < y1; y++) {
        const row = this.indexOf(x, y, z0);
        for (let chunk = row; chunk < row + depth; chunk++) visit(chunk);
      }
    }
  }

  /** Notes that the light of one of a chunk's bricks, which has `lit` lit cubes, has changed. */
  change(
    chunk: number,
    { net, gross, largest }: Change,
    lit: number,
    leniency: number,
  ): void {
    let sum = this.#changes.get(chunk);
    if (!sum) {
      this.#changes.set(
        chunk,
        sum = { strength: 0, gross: 0, largest: 0, lit: 0, own: 0 },
      );
    }
    // From afar, changes of both signs mostly cancel.
    sum.strength += Math.max(Math.abs(net), gross / 4);
    sum.gross += gross;
    sum.largest = Math.max(sum.largest, largest);
    sum.lit += lit;
    // A small pocket can bounce light many times inside a chunk that as a whole does not.
    sum.own = Math.max(sum.own, (largest - 1) / 4 / leniency);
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

  /** Marks for tracing all chunks in reach of one, and returns their number. */
  soilAround(chunk: number): number {
    const count = this.#listInReach(chunk), { chunks } = scratch();
    for (let i = 0; i < count; i++) this.soil(chunks[i], Infinity);
    return count;
  }

  /** Does a piece of the work that `change` left. Returns false if there was none. */
  spreadChanges(): boolean {
    if (this.#changes.size === 0) return false;
    const { sensitivity, litCubes } = this,
      { chunks, distances, shares } = scratch();
    let visits = 0;
    for (
      const [source, { strength, gross, largest, lit, own }] of this.#changes
    ) {
      this.#changes.delete(source);
      this.soil(source, own);
      const count = this.#listInReach(source);
      // Shares ignore that cubes hide one another, so they are scaled to add up to one view at most.
      let views = 0;
      for (let i = 0; i < count; i++) {
        views += shares[distances[i]] * litCubes[chunks[i]];
      }
      const afar = strength / Math.max(1, views);
      // But a cube mostly sees those right beside it, however few they are.
      const nearby = gross / Math.max(1, lit) + (largest - 1) / 8;
      for (let i = 0; i < count; i++) {
        if (sensitivity[chunks[i]] === 0) continue;
        let amount = afar * shares[distances[i]];
        if (distances[i] <= 1) {
          amount = Math.max(amount, distances[i] === 0 ? nearby : nearby / 8);
        }
        this.soil(chunks[i], amount * sensitivity[chunks[i]]);
      }
      if ((visits += count) >= VISITS_PER_PIECE) break;
    }
    return true;
  }

  /** Lists in `scratch` the chunks that rays from a chunk can enter, and returns their number. */
  #listInReach(centre: number): number {
    const { chunks, distances } = scratch();
    const [cx, cy, cz] = this.positionOf(centre);
    const countY = this.#countY, countZ = this.#countZ;
    const span = this.#span;
    let count = 0;
    for (
      let x = Math.max(0, cx - span);
      x <= Math.min(this.#countX - 1, cx + span);
      x++
    ) {
      for (
        let y = Math.max(0, cy - span);
        y <= Math.min(countY - 1, cy + span);
        y++
      ) {
        const left = this.#reachSquared - gapSquared(x - cx) -
          gapSquared(y - cy);
        if (left < 0) continue;
        const along = Math.min(span, Math.floor((Math.sqrt(left) + 7) / CHUNK));
        const across = (x - cx) * (x - cx) + (y - cy) * (y - cy),
          row = this.indexOf(x, y, 0);
        for (
          let z = Math.max(0, cz - along);
          z <= Math.min(countZ - 1, cz + along);
          z++, count++
        ) {
          chunks[count] = row + z;
          distances[count] = across + (z - cz) * (z - cz);
        }
      }
    }
    return count;
  }
}
