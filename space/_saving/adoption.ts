// Puts the program's own blocks in the place of loaded ones with the same content, and its spaces
// and definitions in the place of those that they are made of.
import type { Job } from "../../_internal/job.ts";
import type { Recipe } from "../_blocks/mod.ts";
import type { ReadContext } from "./context.ts";
import { mapKept, mapMembers, Matcher } from "./matching.ts";
import { isDefinition, isKept, type Member } from "./model.ts";
import type { Names } from "./names.ts";
import type { LoadingSpace } from "./read_space.ts";

export interface OwnBlocks {
  readonly named: Names;
  /** Further blocks that loaded ones may be. */
  readonly others?: readonly Recipe[];
  /** For a position among the loose blocks, the block that it most likely was. */
  readonly likely?: (index: number) => Recipe | undefined;
  /** The name of a member that must stay a new one. */
  readonly root?: string | number;
}

/** Replaces blocks in `spaces`, in `loose` and in the members of `context`, and members in it. */
export function* adoptOwnBlocks(
  context: ReadContext,
  spaces: readonly LoadingSpace[],
  loose: Recipe[],
  { named, others = [], likely, root }: OwnBlocks,
): Job {
  const { model, members } = context;
  const matcher = new Matcher(model, new Map(spaces.map((space) => [space.member, space])));
  const ownByKey = new Map<string, Recipe>();
  if (root !== undefined) matcher.exclude(members.get(root)!);
  for (const [, block] of named.entries()) {
    if (!ownByKey.has(model.keyOf(block))) ownByKey.set(model.keyOf(block), block);
    if (members.size > 0) matcher.offer(block, true);
    yield 0;
  }
  if (ownByKey.size === 0 && (others.length === 0 || members.size === 0)) return;
  for (const block of members.size > 0 ? others : []) matcher.offer(block, false);

  const replacements = new Map<Recipe, Recipe>();
  function* match(block: Recipe, hint?: () => Recipe | undefined): Job {
    if (replacements.has(block) || model.refsOf(block).length === 0) return;
    const twin = yield* matcher.match(block, hint);
    if (twin) replacements.set(block, twin);
  }
  for (const [index, block] of loose.entries()) {
    yield* match(block, () => likely?.(index));
  }
  for (const [name, member] of members) {
    // A definition that was saved under the name of one of the blocks is most likely that one.
    const namesake = typeof name === "string" ? named.get(name) : undefined;
    if (namesake && isDefinition(member)) {
      yield* match(member.toBlock(), () => namesake);
    }
  }
  for (const { blocks } of spaces) {
    for (const [index, block] of blocks.entries()) {
      if (model.refsOf(block).length > 0) yield* match(block);
      if (index % 64 === 0) yield 0;
    }
  }
  for (const member of members.values()) {
    if (!isDefinition(member)) continue;
    yield* match(member.toBlock());
    yield* match(member.block);
    yield 0;
  }

  const twinOf = (member: Member): Member => matcher.twins.get(member) ?? member;
  const adopt = (loaded: Recipe): Recipe => {
    const block = replacements.get(loaded) ?? mapMembers(loaded, twinOf, model);
    return ownByKey.get(model.keyOf(block)) ?? context.intern(block);
  };
  loose.forEach((block, index) => loose[index] = adopt(block));
  for (const { blocks, parts } of spaces) {
    for (let index = 0; index < blocks.length; index++) {
      blocks[index] = adopt(blocks[index]);
      if (index % 64 === 0) yield 0;
    }
    const { inventory } = parts.spawn;
    if (!inventory) continue;
    parts.spawn = Object.freeze({ ...parts.spawn, inventory: mapKept(inventory, twinOf) });
  }
  // A universe holds a member once, so of two that have the same twin the second stays or goes.
  const placed = new Set<Member>();
  for (const [name, member] of members) {
    if (isDefinition(member)) member.block = adopt(member.block);
    if (isKept(member)) member.data = mapKept(member.data, twinOf);
    if (!placed.has(twinOf(member))) members.set(name, twinOf(member));
    else if (typeof name === "number") members.delete(name);
    placed.add(twinOf(member));
    yield 0;
  }
}
