import { evaluateBlock, type Evaluation, isCurrent } from "../_blocks/evaluate.ts";
import { AIR, Block, blockFriend } from "../block.ts";

/** How many kinds of block one space can hold, so that an index fits 16 bits. */
export const MAX_PALETTE_SIZE = 65536;

const { key: keyOf, hint: hintOf, setHint } = blockFriend;

/** Numbers the kinds of block in a space, counts their uses, and reuses numbers that fall free. */
export class Palette {
  /** By index; a free slot holds `AIR`. */
  readonly blocks: Block[] = [];
  readonly evaluations: Evaluation[] = [];
  /** How many cubes use each index; 0 for a free slot. May be longer than `blocks`. */
  counts: Int32Array = new Int32Array(16);
  /** Indices that were assigned or re-evaluated, for the owner to announce and clear. */
  readonly changed = new Set<number>();
  /** Goes up whenever an index is assigned or re-evaluated. */
  revision = 0;
  /** As `blocks`, but with a value that no caller has in each free slot. */
  readonly #live: object[] = [];
  readonly #indexByKey = new Map<string, number>();
  readonly #free: number[] = [];
  /** Indices whose evaluation can go stale. */
  readonly #dependent = new Set<number>();

  /** How many kinds of block are in use. */
  get size(): number {
    return this.#indexByKey.size;
  }

  /** The index of an equal block, or -1 if there is none or `block` is not a block at all. */
  find(block: Block): number {
    const hint = hintOf(block);
    return hint < this.#live.length && this.#live[hint] === block ? hint : this.#search(block);
  }

  #search(block: Block): number {
    if (!(block instanceof Block)) return -1;
    const index = this.#indexByKey.get(keyOf(block));
    if (index === undefined) return -1;
    setHint(block, index);
    return index;
  }

  /** Gives a block that is absent an index, with a count of 0 that the caller must raise. */
  add(block: Block, evaluation: Evaluation): number {
    const index = this.#free.pop() ?? this.blocks.length;
    if (index === this.counts.length) {
      const counts = new Int32Array(index * 2);
      counts.set(this.counts);
      this.counts = counts;
    }
    this.blocks[index] = this.#live[index] = block;
    this.#indexByKey.set(keyOf(block), index);
    if (evaluation.sources.size > 0) this.#dependent.add(index);
    this.#assign(index, evaluation);
    setHint(block, index);
    return index;
  }

  /** Takes uses away from an index, and frees it when none are left. */
  release(index: number, uses: number): void {
    if ((this.counts[index] -= uses) === 0) this.#vacate(index);
  }

  /** Forgets every block. */
  clear(): void {
    this.blocks.length =
      this.#live.length =
      this.evaluations.length =
      this.#free.length =
        0;
    this.counts.fill(0);
    this.#indexByKey.clear();
    this.#dependent.clear();
    this.changed.clear();
  }

  /**
   * Evaluates again the blocks whose definitions or voxels have changed, and returns each one's
   * index and former evaluation. A block that fails keeps its look, and its error is returned.
   */
  refresh(): { replaced: Map<number, Evaluation>; errors: unknown[] } {
    const replaced = new Map<number, Evaluation>();
    const errors: unknown[] = [];
    for (const index of this.#dependent) {
      const former = this.evaluations[index];
      if (isCurrent(former)) continue;
      try {
        this.#assign(index, evaluateBlock(this.blocks[index]));
        replaced.set(index, former);
      } catch (error) {
        errors.push(error);
      }
    }
    return { replaced, errors };
  }

  /** Throws unless the counts are those of `contents` and every table agrees. For tests. */
  checkConsistency(contents: Uint16Array): void {
    const actual = new Int32Array(MAX_PALETTE_SIZE);
    for (const index of contents) actual[index]++;
    this.blocks.forEach((block, index) => {
      const isLive = this.#indexByKey.get(keyOf(block)) === index;
      if (actual[index] !== this.counts[index] || isLive !== actual[index] > 0) {
        throw new Error(`Index ${index} counts ${this.counts[index]} of ${actual[index]} uses`);
      }
    });
    const counted = this.counts.reduce((sum, count) => sum + count, 0);
    if (counted !== contents.length || this.size + this.#free.length !== this.blocks.length) {
      throw new Error(`Palette of ${this.blocks.length} slots has lost a slot or a cube`);
    }
  }

  #assign(index: number, evaluation: Evaluation): void {
    this.evaluations[index] = evaluation;
    this.changed.add(index);
    this.revision++;
  }

  #vacate(index: number): void {
    this.#indexByKey.delete(keyOf(this.blocks[index]));
    this.#dependent.delete(index);
    this.blocks[index] = AIR;
    this.#live[index] = this;
    this.evaluations[index] = evaluateBlock(AIR);
    this.#free.push(index);
  }
}
