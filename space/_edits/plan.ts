// The first half of executing a transaction: everything that can fail, with nothing changed.
import type { Vec3 } from "../../math/mod.ts";
import { boxAround } from "./box_around.ts";
import type { SpaceEdits, UniverseEdits } from "./edits.ts";
import { type Evaluation } from "../_blocks/mod.ts";
import { stateOf } from "../space.ts";
import { checkAttachable, checkAttachment } from "../behavior_set.ts";
import { type Block, evaluateBlock } from "../block.ts";
import type { BlockDef } from "../block_def.ts";
import { outOfBounds } from "../set_cube_error.ts";
import type { Space } from "../space.ts";
import { PreconditionError } from "../transaction_errors.ts";

/** A cube whose block really changes. */
export interface CubeChange {
  readonly cube: Vec3;
  readonly former: Block;
  readonly next: Block;
  readonly evaluation: Evaluation;
}

export interface SpacePlan {
  readonly space: Space;
  readonly edits: SpaceEdits;
  readonly changes: readonly CubeChange[];
}

export interface Redefinition {
  readonly definition: BlockDef;
  readonly former: Block;
  readonly next: Block;
}

/** What a transaction will do. It holds only until something else changes. */
export interface Plan {
  readonly spaces: readonly SpacePlan[];
  readonly redefinitions: readonly Redefinition[];
}

function planSpace(space: Space, edits: SpaceEdits): SpacePlan {
  const state = stateOf(space);
  const { store } = state, { palette } = store;
  const changes: CubeChange[] = [];
  for (const { cube, old, next, conserved } of edits.swaps.values()) {
    const isInside = store.holds(cube, "set cube");
    if (!isInside && conserved) throw outOfBounds(cube, state.bounds);
    if (!isInside) continue;
    const present = store.indexAt(cube[0], cube[1], cube[2]), former = palette.blocks[present];
    if (old && !old.equals(former)) throw new PreconditionError(space, cube, old, former);
    if (!next) continue;
    const index = palette.find(next);
    if (index === present) continue;
    const evaluation = index < 0 ? evaluateBlock(next) : palette.evaluations[index];
    changes.push({ cube, former, next, evaluation });
  }
  if (changes.length > 0) store.checkRoom(changes, boxAround(changes)!);
  for (const { bounds, behavior } of edits.attached) {
    checkAttachment(bounds, behavior, "add behavior");
    checkAttachable(bounds, state.bounds);
  }
  return { space, edits, changes };
}

/** Works out what `edits` would do now, or throws the reason why they cannot be made. */
export function plan(edits: UniverseEdits): Plan {
  const redefinitions: Redefinition[] = [];
  for (const [definition, { old, next }] of edits.definitions) {
    const former = definition.block;
    if (old && !old.equals(former)) throw new PreconditionError(definition, undefined, old, former);
    if (next && !next.equals(former)) redefinitions.push({ definition, former, next });
  }
  // The definitions are tried out, so that a cycle is refused and new blocks get their final look.
  // Nobody can notice: a definition has no listeners, and no code of the user's runs here.
  try {
    for (const { definition, next } of redefinitions) definition.block = next;
    for (const { definition } of redefinitions) evaluateBlock(definition.toBlock());
    const spaces = Array.from(edits.spaces, ([space, part]) => planSpace(space, part));
    return { spaces, redefinitions };
  } finally {
    for (const { definition, former } of redefinitions) definition.block = former;
  }
}
