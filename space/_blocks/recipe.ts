// What this room must know of a block. `Block`, `Primitive` and `Modifier` fit these shapes.
import type { Face6, GridAab, GridRotation, Rgb, Vec3 } from "../../math/mod.ts";
import type { Skin } from "./skin.ts";
import type { Operator } from "./voxel_composite.ts";
import type { Voxel } from "../evaluated_block.ts";

/** An immutable block: a base, then changes to it. */
export interface Recipe {
  readonly primitive: Base;
  readonly modifiers: readonly Change[];
}

/** A part that is only kept. It is compared by its text and the objects that it refers to. */
export interface Kept {
  readonly json: string;
  readonly refs: readonly object[];
}

export interface Definition {
  readonly block: Recipe;
}

/** The contents of a space that holds voxels. */
export interface VoxelSource {
  readonly bounds: GridAab;
  /** Changes whenever a cube's block does. */
  readonly revision: number;
  readonly palette: { readonly blocks: readonly Recipe[] };
  indexAt(x: number, y: number, z: number): number;
}

export interface VoxelsBase {
  readonly type: "voxels";
  readonly space: object;
  readonly offset: Vec3;
  readonly resolution: number;
  readonly lightEmission?: Rgb;
}

export type Base =
  | { readonly type: "air" }
  | { readonly type: "atom" } & Voxel
  | { readonly type: "faces" } & Skin
  | VoxelsBase
  | { readonly type: "indirect"; readonly definition: Definition }
  | { readonly type: "foreign"; readonly data: Kept };

export interface Attributes {
  readonly displayName: string;
  readonly selectable: boolean;
  readonly animatedShape: boolean;
}

/** A change that needs nothing but the block's own voxels. */
export type Reshaping =
  | { readonly type: "rotate"; readonly rotation: GridRotation }
  | { readonly type: "quote"; readonly suppressAmbient: boolean }
  | { readonly type: "zoom"; readonly scale: number; readonly offset: Vec3 }
  | {
    readonly type: "move";
    readonly direction: Face6;
    readonly distance: number;
    readonly velocity: number;
    readonly period: number;
  };

export type Change =
  | Reshaping
  | { readonly type: "attributes"; readonly data?: Kept } & Attributes
  | {
    readonly type: "composite";
    readonly source: Recipe;
    readonly operator: Operator;
    readonly reverse: boolean;
    readonly disassemblable: boolean;
  }
  | { readonly type: "foreign"; readonly data: Kept };
