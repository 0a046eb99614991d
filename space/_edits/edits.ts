// What transactions hold, and the rules by which two of them merge.
import type { Vec3 } from "../../math/mod.ts";
import type { BehaviorAttachment } from "../behavior.ts";
import { type Block, checkBlock } from "../block.ts";
import type { BlockDef } from "../block_def.ts";
import type { Space } from "../space.ts";
import { TransactionConflictError } from "../transaction_errors.ts";

/** The block that one place must hold, and the one it will hold. Either may be left open. */
export interface Swap {
  readonly old: Block | undefined;
  readonly next: Block | undefined;
  readonly conserved: boolean;
  /** Absent when the place is a definition. */
  readonly cube?: Vec3;
}

export interface CubeSwap extends Swap {
  readonly cube: Vec3;
}

type CubeKey = number | string;

/** The quickest kind of key that holds a cube: a small integer, a negative number, or a string. */
export function cubeKey(cube: Vec3): CubeKey {
  const i = cube[0] + 512, j = cube[1] + 512, k = cube[2] + 512;
  if ((i | j | k) >>> 10 === 0) return i << 20 | j << 10 | k;
  const x = cube[0] + 0x10000, y = cube[1] + 0x10000, z = cube[2] + 0x10000;
  return (x | y | z) >>> 17 === 0 ? -1 - ((x * 0x20000 + y) * 0x20000 + z) : cube.join();
}

/** Throws a `TypeError` unless `value` is a block or `undefined`. */
export function checkOptionalBlock(value: Block | undefined, action: string): Block | undefined {
  return value === undefined ? value : checkBlock(value, action);
}

function checkSwaps(first: Swap | undefined, second: Swap, target?: Space | BlockDef): void {
  if (first?.old && second.old && !first.old.equals(second.old)) {
    throw new TransactionConflictError("expect", [first.old, second.old], first.cube, target);
  }
  if (!first?.next || !second.next) return;
  if (first.conserved || second.conserved || !first.next.equals(second.next)) {
    throw new TransactionConflictError("write", [first.next, second.next], first.cube, target);
  }
}

function mergeSwaps<S extends Swap>(first: S | undefined, second: S): S {
  if (!first) return second;
  const conserved = first.conserved || second.conserved;
  return { ...first, old: first.old ?? second.old, next: first.next ?? second.next, conserved };
}

/** The contents of a `SpaceTransaction`. */
export class SpaceEdits {
  readonly swaps = new Map<CubeKey, CubeSwap>();
  readonly activations = new Map<CubeKey, Vec3>();
  readonly attached: BehaviorAttachment[] = [];
  readonly detached: BehaviorAttachment[] = [];

  isEmpty(): boolean {
    return this.swaps.size + this.activations.size + this.attached.length +
        this.detached.length === 0;
  }

  /** Merges one swap in, or throws and changes nothing. */
  add(swap: CubeSwap): void {
    const key = cubeKey(swap.cube), earlier = this.swaps.get(key);
    checkSwaps(earlier, swap);
    this.swaps.set(key, mergeSwaps(earlier, swap));
  }

  /** Replaces whatever was to be written to a cube, and keeps its precondition. */
  overwrite(cube: Vec3, next: Block): void {
    const key = cubeKey(cube), earlier = this.swaps.get(key);
    this.swaps.set(key, { cube, old: earlier?.old, next, conserved: earlier?.conserved ?? false });
  }

  checkMerge(other: SpaceEdits, target?: Space): void {
    for (const [key, swap] of other.swaps) checkSwaps(this.swaps.get(key), swap, target);
  }

  /** Copies `other` in. It must have passed `checkMerge`. */
  absorb(other: SpaceEdits): this {
    for (const [key, swap] of other.swaps) {
      this.swaps.set(key, mergeSwaps(this.swaps.get(key), swap));
    }
    for (const [key, cube] of other.activations) this.activations.set(key, cube);
    for (const attachment of other.attached) this.attached.push(attachment);
    for (const attachment of other.detached) this.detached.push(attachment);
    return this;
  }
}

/** The contents of a `UniverseTransaction`. */
export class UniverseEdits {
  readonly spaces = new Map<Space, SpaceEdits>();
  readonly definitions = new Map<BlockDef, Swap>();

  /** Wraps `edits` without copying them. */
  static of(space: Space, edits: SpaceEdits): UniverseEdits {
    const result = new UniverseEdits();
    result.spaces.set(space, edits);
    return result;
  }

  /** The edits of one space, which start out empty. */
  in(space: Space): SpaceEdits {
    let edits = this.spaces.get(space);
    if (!edits) this.spaces.set(space, edits = new SpaceEdits());
    return edits;
  }

  checkMerge(other: UniverseEdits): void {
    for (const [space, edits] of other.spaces) this.spaces.get(space)?.checkMerge(edits, space);
    for (const [definition, swap] of other.definitions) {
      checkSwaps(this.definitions.get(definition), swap, definition);
    }
  }

  /** Copies `other` in. It must have passed `checkMerge`. */
  absorb(other: UniverseEdits): this {
    for (const [space, edits] of other.spaces) this.in(space).absorb(edits);
    for (const [definition, swap] of other.definitions) {
      this.definitions.set(definition, mergeSwaps(this.definitions.get(definition), swap));
    }
    return this;
  }
}
