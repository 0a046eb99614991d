import type { Face6, FaceMap, GridRotation, Rgb, Rgba, Vec3 } from "../math/mod.ts";
import type { Block } from "./block.ts";
import type { BlockDef } from "./block_def.ts";
import type { Collision, Picture } from "./evaluated_block.ts";
import type { ForeignData } from "./foreign_data.ts";
import type { Space } from "./space.ts";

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
    readonly type: "faces";
    /** Laid out as `EvaluatedBlock.pictures`. */
    readonly pictures: FaceMap<Picture>;
    readonly lightEmission: Rgb;
    readonly collision: Collision;
  }
  | {
    readonly type: "voxels";
    readonly space: Space;
    readonly offset: Vec3;
    readonly resolution: number;
    /** Emission of the block as a whole, in place of its voxels' own. Only 0.6 files have it. */
    readonly lightEmission?: Rgb;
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
  | {
    /** Marks a copy that is only for show. */
    readonly type: "quote";
    /** Whether it also gives off no light. */
    readonly suppressAmbient: boolean;
  }
  | {
    /** Enlarges one of `scale`³ equal parts, the one at `offset`, to fill the cube. */
    readonly type: "zoom";
    readonly scale: number;
    readonly offset: Vec3;
  }
  | {
    /** Pushes the block part of the way out of its cube. */
    readonly type: "move";
    readonly direction: Face6;
    /** In 256ths of a cube. */
    readonly distance: number;
    /** Added to `distance` every `period` ticks by all-is-cubes. Here the block stands still. */
    readonly velocity: number;
    readonly period: number;
  }
  | {
    /** Blends `source` with the block, voxel by voxel, by a Porter–Duff operator. */
    readonly type: "composite";
    readonly source: Block;
    readonly operator: "Over" | "In" | "Out" | "Atop";
    /** Whether the block and `source` swap roles. */
    readonly reverse: boolean;
    readonly disassemblable: boolean;
  }
  | { readonly type: "foreign"; readonly data: ForeignData };
