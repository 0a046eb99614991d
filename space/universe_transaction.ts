import { describe } from "../_internal/describe.ts";
import { checkInstance } from "../_internal/check.ts";
import { execute } from "./_edits/commit.ts";
import { checkOptionalBlock, UniverseEdits } from "./_edits/edits.ts";
import { plan } from "./_edits/plan.ts";
import type { Block } from "./block.ts";
import { BlockDef } from "./block_def.ts";
import { type CommitCheck, verifyCheck } from "./commit_check.ts";
import type { Universe } from "./universe.ts";

/** What the rest of this folder may do with a transaction, and users may not. */
export const transactionFriend = {} as {
  wrap(edits: UniverseEdits): UniverseTransaction;
  editsOf(transaction: UniverseTransaction): UniverseEdits;
};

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
  #edits = new UniverseEdits();

  static {
    transactionFriend.editsOf = (transaction) => transaction.#edits;
    transactionFriend.wrap = (edits) => {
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
    transaction.#edits.definitions.set(checkInstance(definition, BlockDef, "redefine block"), {
      old: checkOptionalBlock(old, "expect block"),
      next: checkOptionalBlock(next, "redefine block"),
      conserved: true,
    });
    return transaction;
  }

  /**
   * A new transaction that does both.
   *
   * @throws {TransactionConflictError} As `SpaceTransaction.merge` does, or if both redefine one
   * block or expect different things of it.
   */
  merge(other: UniverseTransaction): UniverseTransaction {
    checkInstance(other, UniverseTransaction, "merge transactions");
    this.#edits.checkMerge(other.#edits);
    return transactionFriend.wrap(new UniverseEdits().absorb(this.#edits).absorb(other.#edits));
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
    return transactionFriend.wrap(execute(this.#within(universe)));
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

  #within(universe: Universe | undefined): UniverseEdits {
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
