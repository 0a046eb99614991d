import type { Face6, Face7, Vec3 } from "../math/mod.ts";
import type { Block } from "./block.ts";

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
