import type { LightScene } from "./scene.ts";
import { soilViewers } from "./viewers.ts";

/** Up to this many single cubes are followed ray by ray; more make everything in reach dirty. */
const MOST_CUBES = 12;
/** About how many chunks one piece of work visits. */
const VISITS_PER_PIECE = 4096;
/** The states of an edited chunk. */
const WAITING = 1, SPREAD = 2;

/** Edits whose effect on light has not been worked out yet, so that making them stays cheap. */
export class LightEdits {
  /** Chunks whose edits have been spread, for the solver to copy again. */
  readonly stale = new Set<number>();
  readonly #states: Uint8Array;
  readonly #chunks: number[] = [];
  /** How many of `#chunks` have been spread. No light is computed until all have. */
  #spread = 0;
  /** The edited cubes, while they are few and there has been no other kind of edit. */
  #cubes: number[] | undefined = [];

  constructor(chunkCount: number) {
    this.#states = new Uint8Array(chunkCount);
  }

  get size(): number {
    return this.#chunks.length;
  }

  /** Notes that the cube at `offset`, which lies in `chunk`, has changed. */
  addCube(offset: number, chunk: number): void {
    if (this.#cubes !== undefined && this.#cubes.push(offset) > MOST_CUBES) {
      this.#cubes = undefined;
    }
    if (this.#states[chunk] !== WAITING) this.#add(chunk);
  }

  /** Notes that any of a chunk's cubes may have changed. */
  addChunk(chunk: number): void {
    this.#cubes = undefined;
    if (this.#states[chunk] !== WAITING) this.#add(chunk);
  }

  /** Does a piece of the work of turning edits into dirt. Returns false if there was none. */
  spread(scene: LightScene): boolean {
    const chunks = this.#chunks, cubes = this.#cubes;
    if (chunks.length === 0) return false;
    scene.falls.isWatching = scene.texels.stage !== "blank";
    if (cubes?.length) {
      soilViewers(scene, cubes.pop()!);
      return true;
    }
    const { queue } = scene;
    for (
      let visits = 0;
      this.#spread < chunks.length && visits < VISITS_PER_PIECE;
      visits += 64
    ) {
      const chunk = chunks[this.#spread++];
      this.#states[chunk] = SPREAD;
      this.stale.add(chunk);
      queue.soil(chunk, Infinity);
      if (!cubes && !this.#isSurrounded(scene, chunk)) {
        visits += queue.soilAround(chunk);
      }
    }
    if (this.#spread === chunks.length) {
      for (const chunk of chunks) this.#states[chunk] = 0;
      chunks.length = this.#spread = 0;
      this.#cubes = [];
    }
    return true;
  }

  #add(chunk: number): void {
    this.#states[chunk] = WAITING;
    this.#chunks.push(chunk);
  }

  /** Whether edits on all six sides of a chunk, spread along with it, cover all that it reaches. */
  #isSurrounded({ queue }: LightScene, chunk: number): boolean {
    const position = queue.positionOf(chunk), counts = queue.chunks.upper;
    return [counts[1] * counts[2], counts[2], 1].every((stride, axis) =>
      (position[axis] === 0 || this.#states[chunk - stride] !== 0) &&
      (position[axis] === counts[axis] - 1 ||
        this.#states[chunk + stride] !== 0)
    );
  }
}
