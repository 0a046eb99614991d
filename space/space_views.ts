// What a space shows of itself: its palette, its cubes, and what rays and moving boxes meet.
import type { Face6, Face7, Vec3 } from "../math/mod.ts";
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

/** Options of `Space.raycast`. */
export interface SpaceRaycastOptions {
  /** How far from the origin a hit may be, in cubes, whatever the length of the direction. */
  readonly maxDistance?: number | undefined;
  /** Asked about each block that could be hit; the ray passes through it on false. */
  readonly filter?: ((block: Block, cube: Vec3) => boolean) | undefined;
}

/** What `Space.raycast` hit. */
export interface RaycastHit {
  /** The cube that holds the block. */
  readonly cube: Vec3;
  /** The face of the block or voxel that was hit, or `Face7.WITHIN` if the ray starts in it. */
  readonly face: Face7;
  /** Where it was hit. */
  readonly point: Vec3;
  /** The hit is at `origin + t * direction`. */
  readonly t: number;
  /** The block. */
  readonly block: Block;
}

/** What stopped the box in `Space.sweep`. */
export interface SweepHit {
  /** The share of the motion that is free, from 0 up to but not including 1. */
  readonly t: number;
  /** The face of the block or voxel that is in the way: `PY` for a floor. */
  readonly face: Face6;
  /** The cube that holds the block. Of several that are met at once, the one touched the most. */
  readonly cube: Vec3;
}
