import type { Vec3 } from "../math/mod.ts";

/**
 * Where a picture is taken from, in the space's coordinates. Whatever is left out is chosen to
 * frame the visible blocks. `position`, `target` and `direction` cannot all be given.
 *
 * @example
 * ```ts
 * import type { Camera } from "@cubespace/core/render";
 *
 * const fromAbove: Camera = { direction: [0, -1, 0] };
 * const indoors: Camera = { position: [4, 2.6, 9], target: [4, 2, 0], fov: 60 };
 * ```
 */
export interface Camera {
  /** The eye. By default, as near as it can be with everything in view. */
  readonly position?: Vec3 | undefined;
  /** The point in the middle of the picture. By default, the middle of the scene. */
  readonly target?: Vec3 | undefined;
  /**
   * The way the camera looks, of any length. By default, down from the +X, +Z corner, or from
   * another if that shows clearly more, as the open side of a room does.
   */
  readonly direction?: Vec3 | undefined;
  /** What points up in the picture. By default +Y, or -Z when looking straight down. */
  readonly up?: Vec3 | undefined;
  /**
   * The angle from the top of the picture to the bottom, in degrees, above 0 and below 180. By
   * default the shorter side spans 28; with a `position`, enough to show everything, up to 70.
   */
  readonly fov?: number | undefined;
}
