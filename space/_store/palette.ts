/** How many kinds of block one space can hold, so that an index fits 16 bits. */
export const MAX_PALETTE_SIZE = 65536;

/** What the store must know of a block `B` and its evaluation `E`. */
export interface BlockTraits<B, E> {
  /** What cubes hold where nothing is stored. */
  readonly empty: B;
  /** The string that equal blocks share; `undefined` for what is not a block at all. */
  keyOf(block: B): string | undefined;
  /** The index that a block was last found at: a guess that spares a hash lookup. */
  hintOf(block: B): number;
  setHint(block: B, index: number): void;
  evaluate(block: B): E;
  /** Whether it was made from anything that can change, and whether none of that has. */
  canChange(evaluation: E): boolean;
  isCurrent(evaluation: E): boolean;
}

/** Numbers the kinds of block in a space, counts their uses, and reuses numbers that fall free. */
export class Palette<B, E> {
  /** By index; a free slot holds the empty block. */
  readonly blocks: B[] = [];
  readonly evaluations: E[] = [];
  /** How many cubes use each index; 0 for a free slot. May be longer than `blocks`. */
  counts: Float64Array = new Float64Array(4);
  /** Indices that were assigned or re-evaluated, for the owner to announce and clear. */
  readonly changed = new Set<number>();
  /** Goes up whenever an index is assigned or re-evaluated. */
  revision = 0;
  /** The index of the empty block; -1 while no cube holds it. */
  declare empty: number;
  readonly traits: BlockTraits<B, E>;
  /** A copy, since `traits` may have a getter, which makes V8 slow to look anything up in it. */
  readonly #hintOf: BlockTraits<B, E>["hintOf"];
  /** As `blocks`, but with a value that no caller has in each free slot. */
  readonly #live: unknown[] = [];
  readonly #indexByKey = new Map<string | undefined, number>();
  readonly #free: number[] = [];
  /** Indices whose evaluation can go stale. */
  readonly #dependent = new Set<number>();

  constructor(traits: BlockTraits<B, E>) {
    this.traits = traits;
    this.#hintOf = traits.hintOf;
    this.empty = -1;
  }

  /** How many kinds of block are in use. */
  get size(): number {
    return this.#indexByKey.size;
  }

  /** The index of an equal block, or -1 if there is none or `block` is not a block at all. */
  find(block: B): number {
    const hint = this.#hintOf(block);
    return hint < this.#live.length && this.#live[hint] === block ? hint : this.#search(block);
  }

  #search(block: B): number {
    const index = this.#indexByKey.get(this.traits.keyOf(block));
    if (index === undefined) return -1;
    this.traits.setHint(block, index);
    return index;
  }

  /** Whether a block equals the empty one. */
  isEmptyBlock(block: B): boolean {
    const { traits } = this;
    return block === traits.empty || traits.keyOf(block) === traits.keyOf(traits.empty);
  }

  /** Adds uses of a block, which may be a new kind that there is room for, and returns its index. */
  claim(block: B, uses: number, evaluation: E): number {
    let index = this.find(block);
    if (index < 0) index = this.#add(block, evaluation);
    this.counts[index] += uses;
    return index;
  }

  /** Whether there is room for `blocks` once each index has lost its number of uses in `lost`. */
  hasRoom(blocks: readonly B[], lost: Float64Array): boolean {
    const { counts } = this, added = new Set<string | undefined>();
    for (const block of blocks) {
      const index = this.find(block);
      if (index < 0 || counts[index] <= lost[index]) added.add(this.traits.keyOf(block));
    }
    let size = added.size;
    for (let index = 0; index < lost.length; index++) size += +(counts[index] > lost[index]);
    return size <= MAX_PALETTE_SIZE;
  }

  #add(block: B, evaluation: E): number {
    const index = this.#free.pop() ?? this.blocks.length;
    if (index === this.counts.length) {
      const counts = new Float64Array(index * 2);
      counts.set(this.counts);
      this.counts = counts;
    }
    this.blocks[index] = this.#live[index] = block;
    this.#indexByKey.set(this.traits.keyOf(block), index);
    if (this.traits.canChange(evaluation)) this.#dependent.add(index);
    this.#assign(index, evaluation);
    this.traits.setHint(block, index);
    if (this.isEmptyBlock(block)) this.empty = index;
    return index;
  }

  /** Takes uses away from an index, and frees it when none are left. */
  release(index: number, uses: number): void {
    if ((this.counts[index] -= uses) === 0) this.#vacate(index);
  }

  /** Moves one use from an index to another. */
  move(from: number, to: number): void {
    const { counts } = this;
    counts[to]++;
    if (--counts[from] === 0) this.#vacate(from);
  }

  /** Forgets every block. */
  clear(): void {
    for (const list of [this.blocks, this.#live, this.evaluations, this.#free]) list.length = 0;
    this.counts.fill(0);
    this.empty = -1;
    this.#indexByKey.clear();
    this.#dependent.clear();
    this.changed.clear();
  }

  /**
   * Evaluates again the blocks whose definitions or voxels have changed, and returns each one's
   * index and former evaluation. A block that fails keeps its look, and its error is returned.
   */
  refresh(): { replaced: Map<number, E>; errors: unknown[] } {
    const replaced = new Map<number, E>();
    const errors: unknown[] = [];
    for (const index of this.#dependent) {
      const former = this.evaluations[index];
      if (this.traits.isCurrent(former)) continue;
      try {
        this.#assign(index, this.traits.evaluate(this.blocks[index]));
        replaced.set(index, former);
      } catch (error) {
        errors.push(error);
      }
    }
    return { replaced, errors };
  }

  /** Throws unless the counts are `actual` and every table agrees. For tests. */
  checkConsistency(actual: Float64Array): void {
    this.blocks.forEach((block, index) => {
      const isLive = this.#indexByKey.get(this.traits.keyOf(block)) === index;
      const isExact = actual[index] <= Number.MAX_SAFE_INTEGER;
      if ((isExact && actual[index] !== this.counts[index]) || isLive !== actual[index] > 0) {
        throw new Error(`Index ${index} counts ${this.counts[index]} of ${actual[index]} uses`);
      }
    });
    if (this.size + this.#free.length !== this.blocks.length) {
      throw new Error(`Palette of ${this.blocks.length} slots has lost a slot`);
    }
  }

  #assign(index: number, evaluation: E): void {
    this.evaluations[index] = evaluation;
    this.changed.add(index);
    this.revision++;
  }

  #vacate(index: number): void {
    const { traits } = this;
    this.#indexByKey.delete(traits.keyOf(this.blocks[index]));
    this.#dependent.delete(index);
    this.blocks[index] = traits.empty;
    this.#live[index] = this;
    this.evaluations[index] = traits.evaluate(traits.empty);
    this.#free.push(index);
    if (index === this.empty) this.empty = -1;
  }
}
