// What transactions hold, and the rules by which two of them merge.
import type { Vec3 } from "../../math/mod.ts";
import type { BehaviorEdit } from "./behavior_list.ts";
import type { EditHost, Kinds, Target } from "./host.ts";

/** The block that one place must hold, and the one it will hold. Either may be left open. */
export interface Swap<B> {
  readonly old: B | undefined;
  readonly next: B | undefined;
  /** Whether it conflicts even with a write of the same block. Never so for a definition. */
  readonly conserved: boolean;
  /** Absent when the place is a definition. */
  readonly cube?: Vec3;
}

interface CubeSwap<B> extends Swap<B> {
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

function checkSwaps<K extends Kinds>(
  host: EditHost<K>,
  first: Swap<K["block"]> | undefined,
  second: Swap<K["block"]>,
  target?: Target<K>,
): void {
  if (first?.old && second.old && !first.old.equals(second.old)) {
    throw host.conflict("expect", [first.old, second.old], first.cube, target);
  }
  if (!first?.next || !second.next) return;
  if (first.conserved || second.conserved || !first.next.equals(second.next)) {
    throw host.conflict("write", [first.next, second.next], first.cube, target);
  }
}

function mergeSwaps<S extends Swap<unknown>>(first: S | undefined, second: S): S {
  if (!first) return second;
  const conserved = first.conserved || second.conserved;
  return { ...first, old: first.old ?? second.old, next: first.next ?? second.next, conserved };
}

/** The contents of a `SpaceTransaction`. */
export class SpaceEdits<K extends Kinds> {
  readonly swaps = new Map<CubeKey, CubeSwap<K["block"]>>();
  readonly activations = new Map<CubeKey, Vec3>();
  readonly behaviors: BehaviorEdit<K["attachment"]>[] = [];
  readonly #host: EditHost<K>;

  constructor(host: EditHost<K>) {
    this.#host = host;
  }

  isEmpty(): boolean {
    return this.swaps.size + this.activations.size + this.behaviors.length === 0;
  }

  /** Merges one swap in, or throws and changes nothing. */
  add(swap: CubeSwap<K["block"]>): void {
    const key = cubeKey(swap.cube), earlier = this.swaps.get(key);
    checkSwaps(this.#host, earlier, swap);
    this.swaps.set(key, mergeSwaps(earlier, swap));
  }

  /** Replaces whatever was to be written to some cubes, and keeps their preconditions. */
  overwrite(marks: Iterable<readonly [Vec3, K["block"]]>): this {
    for (const [cube, next] of marks) {
      const key = cubeKey(cube), earlier = this.swaps.get(key);
      this.swaps.set(key, {
        cube,
        old: earlier?.old,
        next,
        conserved: earlier?.conserved ?? false,
      });
    }
    return this;
  }

  checkMerge(other: SpaceEdits<K>, target?: K["space"]): void {
    for (const [key, swap] of other.swaps) {
      checkSwaps(this.#host, this.swaps.get(key), swap, target);
    }
  }

  /** Copies `other` in. It must have passed `checkMerge`. */
  absorb(other: SpaceEdits<K>): this {
    for (const [key, swap] of other.swaps) {
      this.swaps.set(key, mergeSwaps(this.swaps.get(key), swap));
    }
    for (const [key, cube] of other.activations) this.activations.set(key, cube);
    for (const edit of other.behaviors) this.behaviors.push(edit);
    return this;
  }

  /** These very edits, not a copy, as those of `space`. */
  on(space: K["space"]): UniverseEdits<K> {
    const result = new UniverseEdits(this.#host);
    result.spaces.set(space, this);
    return result;
  }
}

/** The contents of a `UniverseTransaction`. */
export class UniverseEdits<K extends Kinds> {
  readonly spaces = new Map<K["space"], SpaceEdits<K>>();
  readonly definitions = new Map<K["definition"], Swap<K["block"]>>();
  readonly host: EditHost<K>;

  constructor(host: EditHost<K>) {
    this.host = host;
  }

  /** The edits of one space, which start out empty. */
  in(space: K["space"]): SpaceEdits<K> {
    let edits = this.spaces.get(space);
    if (!edits) this.spaces.set(space, edits = new SpaceEdits(this.host));
    return edits;
  }

  checkMerge(other: UniverseEdits<K>): void {
    for (const [space, edits] of other.spaces) this.spaces.get(space)?.checkMerge(edits, space);
    for (const [definition, swap] of other.definitions) {
      checkSwaps(this.host, this.definitions.get(definition), swap, definition);
    }
  }

  /** Copies `other` in. It must have passed `checkMerge`. */
  absorb(other: UniverseEdits<K>): this {
    for (const [space, edits] of other.spaces) this.in(space).absorb(edits);
    for (const [definition, swap] of other.definitions) {
      this.definitions.set(definition, mergeSwaps(this.definitions.get(definition), swap));
    }
    return this;
  }
}
