import type { GridRotation, Rgb, Rgba, Vec3 } from "../math/mod.ts";
import type { BlockDef } from "./block_def.ts";
import type { ForeignData } from "./foreign_data.ts";
import type { Space } from "./space.ts";

/** Whether moving boxes are stopped by a block or voxel. */
export type Collision = "hard" | "none";

/** What a block is before its modifiers apply. Later releases may add kinds. */
export type Primitive =
  | { readonly type: "air" }
  | {
    readonly type: "atom";
    readonly color: Rgba;
    readonly lightEmission: Rgb;
    readonly collision: Collision;
  }
  | {
    readonly type: "voxels";
    readonly space: Space;
    readonly offset: Vec3;
    readonly resolution: number;
  }
  | { readonly type: "indirect"; readonly definition: BlockDef }
  | { readonly type: "foreign"; readonly data: ForeignData };

/** A change to a block; modifiers apply first to last. Later releases may add kinds. */
export type Modifier =
  | {
    /** Replaces all of the attributes that came before it. */
    readonly type: "attributes";
    readonly displayName: string;
    readonly selectable: boolean;
    /** Expected to change shape, so it is lit as a visible block even while it is empty. */
    readonly animatedShape: boolean;
    /** Further attributes of a loaded block. */
    readonly data?: ForeignData;
  }
  | { readonly type: "rotate"; readonly rotation: GridRotation }
  | { readonly type: "foreign"; readonly data: ForeignData };
