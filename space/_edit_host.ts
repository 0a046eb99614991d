// What `_edits/` works on, in terms of the public classes.
import { GridAab } from "../math/mod.ts";
import { frozenCopy } from "../_internal/vec3.ts";
import type { EditHost } from "./_edits/mod.ts";
import { ActivatableRegion, type BehaviorAttachment } from "./behavior.ts";
import { listOfBehaviors } from "./behavior_set.ts";
import { AIR, type Block, evaluateBlock } from "./block.ts";
import type { BlockDef } from "./block_def.ts";
import { type Space, stateOf } from "./space.ts";
import { PreconditionError, TransactionConflictError } from "./transaction_errors.ts";

export interface Edited {
  readonly block: Block;
  readonly space: Space;
  readonly definition: BlockDef;
  readonly attachment: BehaviorAttachment;
}

// Imports are named only inside functions: this module may run before them.
export const EDIT_HOST: EditHost<Edited> = {
  contentsOf: (space) => stateOf(space),
  behaviorsOf: (space) => listOfBehaviors(space.behaviors),
  effectsAt: (space, cube) =>
    space.behaviors.query(GridAab.singleCube(cube)).flatMap(({ behavior, bounds }) =>
      behavior instanceof ActivatableRegion ? [() => behavior.effect(cube, { space, bounds })] : []
    ),
  evaluate: (block) => evaluateBlock(block),
  conflict: (kind, blocks, cube, target) =>
    new TransactionConflictError(kind, blocks, cube && frozenCopy(cube), target),
  wrongBlock: (target, cube, expected, found) =>
    new PreconditionError(target, cube && frozenCopy(cube), expected, found),
  wrongBehavior: (space, attachment) =>
    new PreconditionError(space, undefined, AIR, AIR, attachment),
};
