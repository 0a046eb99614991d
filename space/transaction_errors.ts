import type { Vec3 } from "../math/mod.ts";
import { describe } from "../_internal/describe.ts";
import type { BehaviorAttachment } from "./behavior.ts";
import type { Block } from "./block.ts";
import type { BlockDef } from "./block_def.ts";
import type { Space } from "./space.ts";

function nameOfPlace(cube: Vec3 | undefined): string {
  return cube ? `cube ${describe(cube)}` : "a block definition";
}

/**
 * A transaction expected another block than the one that is there, or would undo the adding or
 * removing of a behavior a second time. Nothing has changed.
 */
export class PreconditionError extends Error {
  /** Always `"PreconditionError"`. */
  override readonly name = "PreconditionError";
  /** The space or definition that holds the wrong block. */
  readonly target: Space | BlockDef;
  /** Where in the space; `undefined` for a definition or a behavior. */
  readonly cube: Vec3 | undefined;
  /** The block that the transaction requires. */
  readonly expected: Block;
  /** The block that is there. */
  readonly found: Block;
  /** The behavior, if that is what is wrong. Both blocks are then `AIR`. */
  declare readonly attachment?: BehaviorAttachment;

  /** The message is made from the fields. */
  constructor(
    target: Space | BlockDef,
    cube: Vec3 | undefined,
    expected: Block,
    found: Block,
    attachment?: BehaviorAttachment,
  ) {
    super(
      attachment
        ? `Cannot undo the change to a behavior at ${attachment.bounds}: it has been reversed already`
        : `Cannot change ${nameOfPlace(cube)}: expected ${expected}, found ${found}`,
    );
    if (attachment) this.attachment = attachment;
    this.target = target;
    this.cube = cube;
    this.expected = expected;
    this.found = found;
  }
}

/** Two transactions cannot both happen. Neither has been altered. */
export class TransactionConflictError extends Error {
  /** Always `"TransactionConflictError"`. */
  override readonly name = "TransactionConflictError";
  /** Whether they expect different blocks in one place, or both write to it. */
  readonly kind: "expect" | "write";
  /** The cube they disagree about; `undefined` if it is a definition. */
  readonly cube: Vec3 | undefined;
  /** The space or definition; `undefined` for transactions that are not bound to one. */
  readonly target: Space | BlockDef | undefined;
  /** What the first and the second expect or write. */
  readonly blocks: readonly [Block, Block];

  /** The message is made from the fields. */
  constructor(
    kind: "expect" | "write",
    blocks: readonly [Block, Block],
    cube?: Vec3,
    target?: Space | BlockDef,
  ) {
    super(
      `Cannot merge transactions: conflict at ${nameOfPlace(cube)}, where one ${kind}s ` +
        `${blocks[0]} and the other ${kind}s ${blocks[1]}`,
    );
    this.kind = kind;
    this.cube = cube;
    this.target = target;
    this.blocks = blocks;
  }
}
