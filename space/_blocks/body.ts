import { Rgb } from "../../math/mod.ts";
import { runNow } from "../../_internal/job.ts";
import { type Appearance, appearanceOf, rotateAppearance } from "./appearance.ts";
import { rotatePictures } from "./pictures.ts";
import type { Reshaping } from "./recipe.ts";
import { changeKey } from "./recipe_key.ts";
import { appearanceOfSkin, paintVoxels, resolutionOfSkin, type Skin } from "./skin.ts";
import { rotateVoxels, type VoxelGrid } from "./voxel_grid.ts";
import { moveVoxels, withoutEmission, zoomVoxels } from "./voxel_modifiers.ts";
import type { Work } from "./work.ts";
import type { Voxel, Voxels } from "../evaluated_block.ts";

/**
 * The matter of a block: voxels, or the pictures of a textured one. It keeps what has been worked
 * out from it, so that no use, turn or zoom of a definition repeats another's work.
 */
export class Body {
  readonly skin: Skin | undefined;
  readonly resolution: number;
  /** As users see them. Those of a textured block are made on first use. */
  readonly voxels: Voxels;
  #grid: VoxelGrid | undefined;
  #appearance: Appearance | undefined;
  #reshaped: Map<string, Body> | undefined;

  constructor(matter: VoxelGrid | Skin) {
    if ("pictures" in matter) {
      const grid = (): VoxelGrid => runNow(this.grid());
      this.skin = matter;
      this.resolution = resolutionOfSkin(matter);
      this.voxels = Object.freeze({
        get palette(): readonly Voxel[] {
          return Object.freeze(grid().palette);
        },
        get indices(): Uint16Array {
          return grid().indices;
        },
      });
    } else {
      this.#grid = matter;
      this.resolution = matter.resolution;
      this.voxels = Object.freeze({
        palette: Object.freeze(matter.palette),
        indices: matter.indices,
      });
    }
  }

  *grid(): Work<VoxelGrid> {
    return this.#grid ??= yield* paintVoxels(this.skin!, this.resolution);
  }

  *appearance(): Work<Appearance> {
    return this.#appearance ??= this.skin
      ? yield* appearanceOfSkin(this.skin)
      : yield* appearanceOf(this.#grid!);
  }

  *reshaped(change: Reshaping): Work<Body> {
    const key = changeKey(change), known = this.#reshaped?.get(key);
    if (known) return known;
    const matter = yield* this.#reshape(change);
    const body = matter === (this.skin ?? this.#grid) ? this : new Body(matter);
    if (change.type === "rotate" && this.#appearance) {
      body.#appearance ??= rotateAppearance(this.#appearance, change.rotation);
    }
    (this.#reshaped ??= new Map()).set(key, body);
    return body;
  }

  /** Pictures can be turned and put out. Whatever cuts through the cube takes their voxels. */
  *#reshape(change: Reshaping): Work<VoxelGrid | Skin> {
    const { skin } = this;
    switch (change.type) {
      case "rotate":
        if (!skin) return yield* rotateVoxels(this.#grid!, change.rotation);
        return { ...skin, pictures: yield* rotatePictures(skin.pictures, change.rotation) };
      case "quote":
        if (!change.suppressAmbient) return skin ?? this.#grid!;
        return skin ? { ...skin, lightEmission: Rgb.ZERO } : yield* withoutEmission(this.#grid!);
      case "zoom":
        return yield* zoomVoxels(yield* this.grid(), change.scale, change.offset);
      case "move":
        return yield* moveVoxels(yield* this.grid(), change.direction, change.distance);
    }
  }
}
