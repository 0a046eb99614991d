import { FaceMap, GridAab, Rgb, Rgba, type Vec3 } from "../math/mod.ts";
import { assertFunction, checkInstance } from "../_internal/check.ts";
import { describe } from "../_internal/describe.ts";
import { checkCube } from "../_internal/vec3.ts";
import { copyFaces, RESOLUTIONS } from "./_blocks/mod.ts";
import type { Block } from "./block.ts";
import type { Modifier, Primitive } from "./block_parts.ts";
import type { Collision, Picture } from "./evaluated_block.ts";
import { Space, stateOf } from "./space.ts";

/** Throws a `RangeError` unless `resolution` is a power of two from 1 to 128. */
export function checkResolution(resolution: number, action: string): number {
  if (RESOLUTIONS.includes(resolution)) return resolution;
  throw new RangeError(
    `Cannot ${action}: resolution must be a power of two from 1 to 128, got ${
      describe(resolution)
    }`,
  );
}

type CreateBlock = (primitive: Primitive, modifiers: readonly Modifier[]) => Block;

/**
 * Collects the parts of a {@linkcode Block}. Get one from `Block.builder()`, and give it a colour,
 * faces or voxels; of several, the last counts.
 *
 * @example
 * ```ts
 * import { AIR, Block, Rgba } from "@cubespace/core";
 * import { assertEquals } from "@std/assert";
 *
 * const stone = Block.fromColor(new Rgba(0.5, 0.5, 0.5, 1));
 * const slab = Block.builder()
 *   .displayName("slab")
 *   .voxelsFn(2, ([, y]) => y === 0 ? stone : AIR)
 *   .build();
 * assertEquals(slab.evaluate().resolution, 2);
 * ```
 */
export class BlockBuilder {
  readonly #create: CreateBlock;
  #shape: Rgba | FaceMap<Picture> | Primitive | undefined;
  #lightEmission: Rgb | undefined;
  #collision: Collision | undefined;
  #displayName = "";
  #selectable = true;

  /** Use `Block.builder()`. */
  constructor(create: (primitive: Primitive, modifiers: readonly Modifier[]) => Block) {
    this.#create = create;
  }

  /** Makes the block one colour throughout. Alpha is the opacity of one cube of thickness. */
  color(color: Rgba): this {
    this.#shape = checkInstance(color, Rgba, "an Rgba", "set block colour");
    return this;
  }

  /**
   * Makes a textured cube. Each face takes the most specific picture: its own, then `top`, `bottom`
   * or `sides`, then `all`. A picture is square, a power of two up to 128, and is copied; sizes may
   * differ between faces. Alpha is how much a pixel covers, so 0 is a hole. Holes or not, the block
   * is picked and collided with as a whole cube.
   *
   * @throws {TypeError} If a face is left with no picture.
   * @throws {RangeError} If a picture has the wrong size, or not four bytes for each pixel.
   */
  faces(
    faces: {
      readonly [key in "all" | "sides" | "top" | "bottom" | `${"N" | "P"}${"X" | "Y" | "Z"}`]?:
        | { readonly width: number; readonly height: number; readonly data: ArrayLike<number> }
        | undefined;
    },
  ): this {
    this.#shape = copyFaces(faces);
    return this;
  }

  /** Names the block for people. Empty by default. */
  displayName(name: string): this {
    if (typeof name !== "string") {
      throw new TypeError(`Cannot name block: expected a string, got ${describe(name)}`);
    }
    this.#displayName = name;
    return this;
  }

  /** Whether `Space.raycast` can pick the block. True by default. */
  selectable(selectable: boolean): this {
    if (typeof selectable !== "boolean") {
      throw new TypeError(`Cannot set selectable: expected a boolean, got ${describe(selectable)}`);
    }
    this.#selectable = selectable;
    return this;
  }

  /** The light that a plain or textured block gives off; 1 is about as bright as the default sky. */
  lightEmission(emission: Rgb): this {
    this.#lightEmission = checkInstance(emission, Rgb, "an Rgb", "set light emission");
    return this;
  }

  /** Whether a plain or textured block stops `Space.sweep`. `"hard"` by default. */
  collision(collision: Collision): this {
    if (collision !== "hard" && collision !== "none") {
      throw new RangeError(
        `Cannot set collision: expected "hard" or "none", got ${describe(collision)}`,
      );
    }
    this.#collision = collision;
    return this;
  }

  /**
   * Takes the voxels from the `resolution`³ cubes of `space` that begin at `offset`, and follows
   * later edits to it. Voxels outside the space's bounds are air.
   */
  voxels(resolution: number, space: Space, offset: Vec3 = [0, 0, 0]): this {
    const action = "make a voxel block";
    checkResolution(resolution, action);
    stateOf(space, action);
    this.#shape = { type: "voxels", space, offset: checkCube(offset, action), resolution };
    return this;
  }

  /** Makes a new voxel space by calling `fn` for each voxel; `undefined` leaves air. */
  voxelsFn(resolution: number, fn: (voxel: Vec3) => Block | undefined): this {
    assertFunction(fn, "make a voxel block");
    const space = Space.forBlock(resolution).build();
    space.fill(GridAab.forBlock(resolution), fn);
    return this.voxels(resolution, space);
  }

  /**
   * Makes the block. The builder can be used again.
   *
   * @throws {TypeError} If there is no colour, faces or voxels, or if voxels are combined with
   * emission or collision, which each voxel has for itself.
   */
  build(): Block {
    const [displayName, selectable] = [this.#displayName, this.#selectable];
    const modifiers: Modifier[] = displayName === "" && selectable
      ? []
      : [{ type: "attributes", displayName, selectable, animatedShape: false }];
    return this.#create(this.#primitive(), modifiers);
  }

  #primitive(): Primitive {
    const shape = this.#shape;
    const lightEmission = this.#lightEmission ?? Rgb.ZERO, collision = this.#collision ?? "hard";
    if (shape instanceof Rgba) return { type: "atom", color: shape, lightEmission, collision };
    if (shape instanceof FaceMap) {
      return { type: "faces", pictures: shape, lightEmission, collision };
    }
    if (!shape) {
      throw new TypeError("Cannot build block: call color, voxels or voxelsFn first, or faces");
    }
    if (!lightEmission.isZero() || collision === "none") {
      throw new TypeError(
        "Cannot build block: set lightEmission and collision on the voxels of a voxel block",
      );
    }
    return shape;
  }
}
