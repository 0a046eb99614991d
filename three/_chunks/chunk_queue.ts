import type { Chunk } from "./chunk.ts";

/**
 * A set of chunks that is gone through in rounds, nearest first. A chunk added meanwhile waits for
 * the next round, so one that changes in every frame keeps no other waiting.
 */
export class ChunkQueue {
  readonly #members = new Set<Chunk>();
  /** Farthest first. It may still hold chunks that were deleted. */
  #round: Chunk[] = [];

  get size(): number {
    return this.#members.size;
  }

  has(chunk: Chunk): boolean {
    return this.#members.has(chunk);
  }

  add(chunk: Chunk): void {
    this.#members.add(chunk);
  }

  delete(chunk: Chunk): void {
    this.#members.delete(chunk);
    while (this.#round.length > 0 && !this.#members.has(this.#round.at(-1)!)) {
      this.#round.pop();
    }
  }

  /** Starts a new round. */
  restart(): void {
    this.#round = [];
  }

  /** The next chunk, which stays in the queue. */
  next(): Chunk | undefined {
    if (this.#round.length === 0) {
      this.#round = [...this.#members].sort((a, b) => b.distance - a.distance);
    }
    return this.#round.at(-1);
  }
}
