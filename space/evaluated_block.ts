import type { FaceMap, Rgb, Rgba } from "../math/mod.ts";

/** Whether moving boxes are stopped by a block or voxel. */
export type Collision = "hard" | "none";

/** A square picture for a face of a block, in the form of an `ImageData`. */
export interface Picture {
  /** Its pixels across: a power of two from 1 to 128. */
  readonly width: number;
  /** The same as `width`. */
  readonly height: number;
  /** sRGB red, green, blue and alpha, a byte each, row by row from the top left. */
  readonly data: Uint8Array | Uint8ClampedArray;
}

/** One cell of an evaluated block. Alpha and emission are per whole cube of thickness. */
export interface Voxel {
  /** Its colour and opacity. */
  readonly color: Rgba;
  /** The light it gives off. */
  readonly lightEmission: Rgb;
  /** Whether it stops moving boxes. */
  readonly collision: Collision;
}

/** The cells of an evaluated block. They are shared between its uses: do not write to them. */
export interface Voxels {
  /** The kinds of voxel. */
  readonly palette: readonly Voxel[];
  /** `resolution`³ positions in `palette`; voxel (x, y, z) is at `(x * R + y) * R + z`. */
  readonly indices: Uint16Array;
}

/** How a block looks and behaves, with its definitions, voxel spaces and modifiers resolved. */
export interface EvaluatedBlock {
  /** The colour as seen from all sides; alpha is the share of a face that is covered. */
  readonly color: Rgba;
  /** The colour as seen when looking straight at each face. */
  readonly faceColors: FaceMap<Rgba>;
  /** The light it gives off, averaged over its faces. */
  readonly lightEmission: Rgb;
  /** Its name for people; may be empty. */
  readonly displayName: string;
  /** Whether `Space.raycast` can pick it. */
  readonly selectable: boolean;
  /** Voxels along one edge: 1 for a block of one colour. */
  readonly resolution: number;
  /** Whether the outermost layer of voxels at each face is wholly opaque. */
  readonly opaque: FaceMap<boolean>;
  /** Whether any of it has alpha above 0 or gives off light. */
  readonly visible: boolean;
  /** Its cells; a single one at resolution 1. */
  readonly voxels: Voxels;
  /**
   * For a textured block, the picture on each face as seen from outside, after any rotation. Sides
   * have +Y up. `PY` and `NY` have +X to the right, and their top rows at -Z and +Z. A lamp's pixel
   * glows with its colour times `lightEmission`. They are shared: do not write to them.
   *
   * Draw these in place of `voxels`, which are made on first use and cannot give an edge two colours.
   */
  readonly pictures?: FaceMap<Picture>;
}

/** A block cannot be evaluated, because it is made of itself or is nested too deeply. */
export class EvalBlockError extends Error {
  /** Always `"EvalBlockError"`. */
  override readonly name = "EvalBlockError";
}
