// The first half of executing a transaction: everything that can fail, with nothing changed.
import type { GridAab, Vec3 } from "../../math/mod.ts";
import type { BehaviorEdit } from "./behavior_list.ts";
import { cubeKey, type SpaceEdits, type Swap, type UniverseEdits } from "./edits.ts";
import type { CubeChange, EditHost, Kinds, Target } from "./host.ts";
import { boxAround, regionsOf } from "./regions.ts";
import { outOfBounds } from "../set_cube_error.ts";

export interface SpacePlan<K extends Kinds> {
  readonly space: K["space"];
  readonly changes: readonly CubeChange<K["block"]>[];
  /** Cubes that are given the block they hold, if the store has a watcher to tell. */
  readonly rewritten: readonly Vec3[];
  /** Boxes that cover the changes. */
  readonly regions: readonly GridAab[];
  readonly behaviors: readonly BehaviorEdit<K["attachment"]>[];
  readonly activations: Iterable<Vec3>;
}

interface Redefinition<K extends Kinds> {
  readonly definition: K["definition"];
  readonly former: K["block"];
  readonly next: K["block"];
}

/** What a transaction will do. It holds only until something else changes. */
export interface Plan<K extends Kinds> {
  readonly spaces: readonly SpacePlan<K>[];
  readonly redefinitions: readonly Redefinition<K>[];
}

/** A write that an earlier part of the commit has made, by `undo`, needs what was there before. */
function checkPrecondition<K extends Kinds>(
  host: EditHost<K>,
  target: Target<K>,
  { old, next, cube }: Swap<K["block"]>,
  present: K["block"],
  undo: Swap<K["block"]> | undefined,
): void {
  if (!old || old.equals(present) || (next && undo?.next?.equals(old))) return;
  throw host.wrongBlock(target, cube, old, present);
}

function planSpace<K extends Kinds>(
  host: EditHost<K>,
  space: K["space"],
  edits: SpaceEdits<K>,
  undo: SpaceEdits<K> | undefined,
): SpacePlan<K> {
  const { store } = host.contentsOf(space), { palette } = store;
  const changes: CubeChange<K["block"]>[] = [], rewritten: Vec3[] = [];
  for (const swap of edits.swaps.values()) {
    const { cube, next } = swap;
    if (!store.holds(cube, "set cube")) {
      if (swap.conserved || swap.old) throw outOfBounds(cube, store.bounds);
      continue;
    }
    const present = store.indexAt(cube[0], cube[1], cube[2]), former = palette.blocks[present];
    checkPrecondition(host, space, swap, former, undo?.swaps.get(cubeKey(cube)));
    if (!next) continue;
    const index = palette.find(next);
    if (index === present && store.watcher) rewritten.push(cube);
    if (index === present) continue;
    const evaluation = index < 0 ? host.evaluate(next) : palette.evaluations[index];
    changes.push({ cube, former, next, evaluation });
  }
  const box = boxAround(changes);
  if (box) store.checkRoom(changes, box);
  return {
    space,
    changes,
    rewritten,
    regions: box ? regionsOf(changes, box, store.bounds) : [],
    behaviors: host.behaviorsOf(space).plan(edits.behaviors, (at) => host.wrongBehavior(space, at)),
    activations: edits.activations.values(),
  };
}

/**
 * Works out what `edits` would do now, or throws the reason why they cannot be made. `undo` takes
 * back the edits that they are merged with and that have been made already.
 */
export function plan<K extends Kinds>(edits: UniverseEdits<K>, undo?: UniverseEdits<K>): Plan<K> {
  const { host } = edits, redefinitions: Redefinition<K>[] = [];
  for (const [definition, swap] of edits.definitions) {
    const former = definition.block, { next } = swap;
    checkPrecondition(host, definition, swap, former, undo?.definitions.get(definition));
    if (next && !next.equals(former)) redefinitions.push({ definition, former, next });
  }
  // The definitions are tried out, so that a cycle is refused and new blocks get their final look.
  // Nobody can notice: a definition has no listeners, and no code of the user's runs here.
  try {
    for (const { definition, next } of redefinitions) definition.block = next;
    for (const { definition } of redefinitions) host.evaluate(definition.toBlock());
    const spaces = Array.from(
      edits.spaces,
      ([space, part]) => planSpace(host, space, part, undo?.spaces.get(space)),
    );
    return { spaces, redefinitions };
  } finally {
    for (const { definition, former } of redefinitions) definition.block = former;
  }
}
