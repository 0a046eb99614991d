import { GridAab, type Vec3 } from "../math/mod.ts";
import { Space } from "../space/mod.ts";
import { MeshBuilder } from "./_mesh_builder.ts";
import { refuse } from "./_refuse.ts";
import { RegionMesher } from "./_region_mesher.ts";
import type { RegionMesh } from "./mesh_data.ts";

/** Options of {@linkcode meshRegion}. */
export interface MeshOptions {
  /**
   * The point of the space that becomes position (0, 0, 0); by default the space's own origin. Pass
   * `region.lower` when cubes lie so far out that 32-bit floats cannot tell them apart.
   */
  readonly origin?: Vec3 | undefined;
}

/**
 * Makes triangles for the surfaces of the cubes in `region`, with the space's present light in their
 * vertex colours. Cubes outside the space's bounds are air.
 *
 * A face is left out if an opaque face or the same transparent material touches it, whether that is
 * in the region or not, so the meshes of adjacent regions fit together. Faces are merged wherever
 * that changes no colour. With light off, a vertex has its block's colour plus its emission.
 *
 * @example
 * ```ts
 * import { Block, GridAab, Rgba, Space } from "@cubespace/core";
 * import { meshRegion } from "@cubespace/core/render";
 * import { assertEquals } from "@std/assert";
 *
 * const slab = Space.builder(GridAab.fromLowerSize([0, 0, 0], [8, 1, 8]))
 *   .filledWith(Block.fromColor(new Rgba(0.5, 0.25, 0, 1)))
 *   .lightPhysics({ type: "none" })
 *   .build();
 * const { opaque, transparent } = meshRegion(slab, slab.bounds);
 * assertEquals(opaque.indices.length / 3, 12);
 * assertEquals([...opaque.colors.subarray(0, 4)], [0.5, 0.25, 0, 1]);
 * assertEquals(transparent.indices.length, 0);
 * ```
 */
export function meshRegion(space: Space, region: GridAab, options: MeshOptions = {}): RegionMesh {
  const action = "mesh a region";
  if (!(space instanceof Space)) refuse(action, "a Space", space);
  if (!(region instanceof GridAab)) refuse(action, "a GridAab", region);
  if (typeof options !== "object" || !options) refuse(action, "an options object", options);
  const { origin = [0, 0, 0] } = options;
  if (origin?.length !== 3 || ![0, 1, 2].every((axis) => Number.isFinite(origin[axis]))) {
    refuse(action, "an origin of three finite numbers", origin);
  }
  const inside = region.intersection(space.bounds);
  return inside ? new RegionMesher(space, inside, origin).build() : new MeshBuilder().finish();
}
