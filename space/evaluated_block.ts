import type { FaceMap, Rgb, Rgba } from "../math/mod.ts";
import type { Collision } from "./block_parts.ts";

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
}

/** A block cannot be evaluated, because it is made of itself or is nested too deeply. */
export class EvalBlockError extends Error {
  /** Always `"EvalBlockError"`. */
  override readonly name = "EvalBlockError";
}
