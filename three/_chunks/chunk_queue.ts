import type { Chunk } from "./chunk.ts";

/** A set of chunks that gives out the nearest, and sorts only when it has to. */
export class ChunkQueue {
  readonly #members = new Set<Chunk>();
  /** Farthest first. It may still hold chunks that were deleted. */
  #order: Chunk[] | undefined;

  get size(): number {
    return this.#members.size;
  }

  has(chunk: Chunk): boolean {
    return this.#members.has(chunk);
  }

  add(chunk: Chunk): void {
    if (!this.#members.has(chunk)) this.#order = undefined;
    this.#members.add(chunk);
  }

  delete(chunk: Chunk): void {
    this.#members.delete(chunk);
  }

  /** Says that the chunks' distances have changed. */
  reorder(): void {
    this.#order = undefined;
  }

  /** The nearest chunk, which stays in the queue. */
  nearest(): Chunk | undefined {
    const order = this.#order ??= [...this.#members].sort((a, b) => b.distance - a.distance);
    while (order.length > 0 && !this.#members.has(order.at(-1)!)) order.pop();
    return order.at(-1);
  }
}
