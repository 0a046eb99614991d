// Evaluations remember what they were made from and are checked when used. Nothing points from a
// definition or voxel space back to its users, so a dropped space can always be collected.
import type { Appearance } from "./appearance.ts";
import type { Body } from "./body.ts";
import type { Attributes, Definition, VoxelSource } from "./recipe.ts";
import type { EvaluatedBlock } from "../evaluated_block.ts";

/** Something that a block is made from, and that can change. */
export type Source = VoxelSource | Definition;

/** A block part way through its changes. */
export interface Draft extends Attributes {
  readonly body: Body;
}

export interface Dependent {
  /** Everything it was made from, however indirectly, with the version each had. */
  readonly sources: ReadonlyMap<Source, unknown>;
  /** How many blocks lie inside one another below it. */
  readonly depth: number;
}

export interface Evaluation extends Dependent, Pick<Appearance, "hardness"> {
  readonly block: EvaluatedBlock;
  readonly draft: Draft;
  /** Whether it is opaque on all sides and gives off nothing, so that its cube holds no light. */
  readonly isDark: boolean;
}

export function versionOf(source: Source): unknown {
  return "revision" in source ? source.revision : source.block;
}

/** Whether nothing that this was made from has changed since. */
export function isCurrent({ sources }: Dependent): boolean {
  for (const [source, version] of sources) if (versionOf(source) !== version) return false;
  return true;
}
