import type { GridAab, Gridgid, GridMatrix, Rgb, Rgba, Vec3 } from "../math/mod.ts";
import { type Mark, Plane } from "./_drawing/mod.ts";
import { Block } from "./block.ts";

/** A position or size on a {@linkcode DrawTarget}: two 32-bit integers. */
export type Pixel = readonly [x: number, y: number];

/**
 * What a pixel is drawn with: a colour, a block, or a brush. A brush lists several colours or
 * blocks, each at an offset from the pixel. Offsets follow the target's transform, so z is depth.
 * Where the marks of neighbouring pixels overlap, the later entry of the brush wins.
 */
export type Paint =
  | Rgb
  | Rgba
  | Block
  | readonly (readonly [offset: Vec3, paint: Rgb | Rgba | Block])[];

/**
 * A plane of pixels laid into a space or a transaction. Pixel (x, y) is the cube
 * `transform.transformCube([x, y, 0])`. Rows of images and text go towards +y, so flip y to stand
 * them upright. Whatever falls outside the bounds is left out.
 *
 * Each call is one transaction, and returns the target. One that would mark more than
 * 2^23 cubes throws a `RangeError`.
 *
 * @example
 * ```ts
 * import { AIR, Block, Gridgid, GridRotation, Rgba, Space } from "@cubespace/core";
 * import { assertEquals } from "@std/assert";
 *
 * const sign = Space.emptyPositive(15, 11, 1);
 * const upright = new Gridgid(GridRotation.fromName("RXyZ"), [0, 11, 0]);
 * sign.drawTarget(upright)
 *   .strokeRect([0, 0], [15, 11], Rgba.BLACK)
 *   .text("Hi", [2, 2], Rgba.WHITE);
 * assertEquals(sign.get([2, 8, 0]), Block.fromColor(Rgba.WHITE));
 * assertEquals(sign.get([1, 8, 0]), AIR);
 * ```
 */
export interface DrawTarget {
  /** Draws one pixel. */
  pixel(at: Pixel, paint: Paint): this;
  /** Draws a line one pixel wide, both ends included. */
  line(from: Pixel, to: Pixel, paint: Paint): this;
  /** Fills `size` pixels each way, starting from `corner`. A size of 0 draws nothing. */
  fillRect(corner: Pixel, size: Pixel, paint: Paint): this;
  /** Draws the outermost pixels of what `fillRect` would fill. */
  strokeRect(corner: Pixel, size: Pixel, paint: Paint): this;
  /** Fills a disc that is `2 * radius + 1` pixels across. `radius` is an integer. */
  fillCircle(center: Pixel, radius: number, paint: Paint): this;
  /** Draws the outermost pixels of what `fillCircle` would fill. */
  strokeCircle(center: Pixel, radius: number, paint: Paint): this;
  /** Draws sRGB RGBA bytes, such as an `ImageData`. Pixels with an alpha of 0 are left alone. */
  image(
    image: { readonly width: number; readonly height: number; readonly data: ArrayLike<number> },
    corner: Pixel,
  ): this;
  /**
   * Draws text in a font of 5 by 9 pixels, 6 apart. `"\n"` starts a line 10 further on, and any
   * other character that is not printable ASCII is drawn as a box.
   */
  text(text: string, corner: Pixel, paint: Paint): this;
}

/** A target that hands `write` the marks of each call that lie in `clip`. */
export function drawTargetFor(
  transform: GridMatrix | Gridgid,
  clip: GridAab | undefined,
  write: (marks: readonly Mark<Block>[]) => void,
): DrawTarget {
  const isBlock = (paint: unknown) => paint instanceof Block;
  return new Plane(transform, clip, { isBlock, fromColor: Block.fromColor, write });
}
