// What `_saving/` works on, in terms of the public classes, and the options that hold blocks.
import type { Model } from "./_saving/mod.ts";
import { SpaceState } from "./_state.ts";
import { AIR, Block, createBlock, evaluateInPieces, keyOfBlock, refsOfBlock } from "./block.ts";
import { BlockDef } from "./block_def.ts";
import type { Modifier, Primitive } from "./block_parts.ts";
import { ForeignMember } from "./foreign_data.ts";
import type { LightScale } from "./saved_json.ts";
import { Space, spaceAround, stateOf } from "./space.ts";
import { defaultSpawn } from "./spawn.ts";

/** The program's own blocks, each under a name that stays the same from run to run. */
export type NamedBlocks = Readonly<Record<string, Block>>;

/** How to load a space or a universe. */
export interface LoadOptions {
  /**
   * The most cubes to accept within the bounds of all spaces together. Without it bounds may be of
   * any size, and the chunks that hold something may have 2^28 cubes. Blocks may also take three
   * quarters as many voxels to evaluate, or 2^20 if that is more.
   */
  readonly maxVolume?: number | undefined;
  /**
   * The scale of the saved light. With `"auto"`, the default, our own files say which they have,
   * and others are told apart by recomputing a sample. If that fails, all light is queued anew.
   */
  readonly lightScale?: LightScale | "auto" | undefined;
  /** Told of whatever was repaired or will not look as it should. `console.warn` by default. */
  readonly onWarning?: ((message: string) => void) | undefined;
  /**
   * A loaded block with the same content as one of these becomes that very block, and its spaces
   * and definitions take the place of the loaded ones.
   */
  readonly blocks?: NamedBlocks | undefined;
}

// Imports are named only inside functions: this module may run before them.
export const SAVED_MODEL: Model = {
  get air(): Block {
    return AIR;
  },
  isBlock: (value) => value instanceof Block,
  block: (primitive, modifiers) => createBlock(primitive as Primitive, modifiers as Modifier[]),
  keyOf: (block) => keyOfBlock(block as Block),
  refsOf: (block) => refsOfBlock(block as Block),
  evaluate: (block, meter) => evaluateInPieces(block as Block, meter),
  newDefinition: () => new BlockDef(AIR),
  newKeptMember: (kind) => new ForeignMember(kind, { json: "null", refs: [] }),
  newSpace: (bounds, physics) => spaceAround(new SpaceState(bounds, physics, defaultSpawn(bounds))),
  partsOf: (member) => member instanceof Space ? stateOf(member) : undefined,
  countPersistent: (space) => (space as Space).behaviors.persistent().length,
};
