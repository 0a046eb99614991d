import { describe } from "../_internal/describe.ts";
import type { Space } from "./space.ts";
import type { SpaceTransaction } from "./space_transaction.ts";
import type { UniverseTransaction } from "./universe_transaction.ts";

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
