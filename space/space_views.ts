import type { Vec3 } from "../math/mod.ts";
import type { Block } from "./block.ts";
import type { EvaluatedBlock } from "./evaluated_block.ts";
import type { PackedLight } from "./packed_light.ts";

/** One slot of a space's palette. A free slot is a placeholder: `AIR` with a count of 0. */
export interface SpaceBlockData {
  /** The block that cubes with this index hold. */
  readonly block: Block;
  /** Its look as of the space's last `step` or light evaluation. */
  readonly evaluated: EvaluatedBlock;
  /** How many cubes hold it. */
  readonly count: number;
}

/** One cube, as `Space.extract` shows it to its callback. */
export interface Extract {
  /** Where it is. */
  readonly cube: Vec3;
  /** Its position in `Space.blockData()`. */
  readonly blockIndex: number;
  /** The block it holds. */
  readonly block: Block;
  /** That block's look. */
  readonly evaluated: EvaluatedBlock;
  /** The light in it. */
  readonly light: PackedLight;
}
