import { describe } from "../_internal/describe.ts";
import { checkInstance } from "../_internal/check.ts";
import { EDIT_HOST, type Edited } from "./_edit_host.ts";
import { execute, plan, UniverseEdits } from "./_edits/mod.ts";
import { type Block, checkOptionalBlock } from "./block.ts";
import { BlockDef } from "./block_def.ts";
import type { Space } from "./space.ts";
import type { SpaceTransaction } from "./space_transaction.ts";
import type { Universe } from "./universe.ts";

/** What a transaction's `check` gives and its `commit` takes. */
export interface CommitCheck {
  /** The transaction that passed. */
  readonly transaction: SpaceTransaction | UniverseTransaction;
  /** The space that a `SpaceTransaction` was checked against. */
  readonly space?: Space;
}

/** Throws a `TypeError` unless `check` was made for this transaction and space. */
export function verifyCheck(check: CommitCheck, transaction: object, space?: Space): void {
  if (check?.transaction === transaction && check.space === space) return;
  throw new TypeError(
    `Cannot commit transaction: expected the result of its own check${
      space ? " on this space" : ""
    }, got ${describe(check)}`,
  );
}

// These reach a transaction's private parts, for the rest of this folder. The class fills them in.
export let transactionAround: (edits: UniverseEdits<Edited>) => UniverseTransaction;
export let editsOfTransaction: (transaction: UniverseTransaction) => UniverseEdits<Edited>;

/**
 * Changes to several spaces and block definitions that happen all together or not at all. It is
 * immutable. Get one from `SpaceTransaction.bind` or `redefine`; `new UniverseTransaction()` is empty.
 *
 * @example
 * ```ts
 * import { AIR, Block, Rgba, Space, SpaceTransaction } from "@cubespace/core";
 * import { assertEquals } from "@std/assert";
 *
 * const gold = Block.fromColor(new Rgba(1, 0.7, 0, 1));
 * const [mine, vault] = [Space.emptyPositive(1, 1, 1), Space.emptyPositive(1, 1, 1)];
 * mine.set([0, 0, 0], gold);
 *
 * const take = SpaceTransaction.setCube([0, 0, 0], gold, AIR).bind(mine);
 * const store = SpaceTransaction.setCube([0, 0, 0], AIR, gold).bind(vault);
 * take.merge(store).execute();
 * assertEquals([mine.get([0, 0, 0]), vault.get([0, 0, 0])], [AIR, gold]);
 * ```
 */
export class UniverseTransaction {
  #edits = new UniverseEdits(EDIT_HOST);

  static {
    editsOfTransaction = (transaction) => transaction.#edits;
    transactionAround = (edits) => {
      const transaction = new UniverseTransaction();
      transaction.#edits = edits;
      return transaction;
    };
  }

  /**
   * A transaction in which `definition` must be `old`, and will be `next`. Either may be
   * `undefined`, for any block and for no change. One that would make a cycle fails.
   */
  static redefine(definition: BlockDef, old?: Block, next?: Block): UniverseTransaction {
    const transaction = new UniverseTransaction();
    checkInstance(definition, BlockDef, "a BlockDef", "redefine block");
    transaction.#edits.definitions.set(definition, {
      old: checkOptionalBlock(old, "expect block"),
      next: checkOptionalBlock(next, "redefine block"),
      conserved: false,
    });
    return transaction;
  }

  /**
   * A new transaction that does both.
   *
   * @throws {TransactionConflictError} As `SpaceTransaction.merge` does, or if they expect or
   * write different blocks for one definition.
   */
  merge(other: UniverseTransaction): UniverseTransaction {
    checkInstance(other, UniverseTransaction, "a UniverseTransaction", "merge transactions");
    this.#edits.checkMerge(other.#edits);
    return transactionAround(new UniverseEdits(EDIT_HOST).absorb(this.#edits).absorb(other.#edits));
  }

  /** Whether it neither requires nor does anything. */
  isEmpty(): boolean {
    const { spaces, definitions } = this.#edits;
    return definitions.size === 0 && [...spaces.values()].every((edits) => edits.isEmpty());
  }

  /** Throws what `execute` would throw now, and changes nothing. */
  check(universe?: Universe): CommitCheck {
    plan(this.#within(universe));
    return Object.freeze({ transaction: this });
  }

  /** As `execute`, given the result of `check`. The preconditions are tested again. */
  commit(check: CommitCheck): UniverseTransaction {
    verifyCheck(check, this);
    return this.execute();
  }

  /**
   * Makes every change or none, and returns the transaction that undoes it. Listeners hear only
   * once every space has changed. It throws as `SpaceTransaction.execute` does.
   *
   * @param universe If given, a space or definition that is not a member of it is a `RangeError`.
   */
  execute(universe?: Universe): UniverseTransaction {
    return transactionAround(execute(this.#within(universe)));
  }

  /** For example `UniverseTransaction(spaces: 2, definitions: 0)`. */
  toString(): string {
    const { spaces, definitions } = this.#edits;
    return `UniverseTransaction(spaces: ${spaces.size}, definitions: ${definitions.size})`;
  }

  /** Shows `toString()` in `console.log`. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  #within(universe: Universe | undefined): UniverseEdits<Edited> {
    const edits = this.#edits;
    if (universe === undefined) return edits;
    if (typeof universe?.nameOf !== "function") {
      throw new TypeError(`Cannot run transaction: expected a Universe, got ${describe(universe)}`);
    }
    for (const member of [...edits.spaces.keys(), ...edits.definitions.keys()]) {
      if (universe.nameOf(member) !== undefined) continue;
      throw new RangeError(`Cannot change ${member}: it is not a member of ${universe}`);
    }
    return edits;
  }
}
