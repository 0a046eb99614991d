import { checkInstance, checkOptions, wrongType } from "../_internal/check.ts";
import { grouped } from "../_internal/describe.ts";
import { runNow } from "../_internal/job.ts";
import { GridAab, type Vec3 } from "../math/mod.ts";
import { Space } from "../space/mod.ts";
import { BoxMesh, denseParts, FlatScanner, ScanMemory } from "./_mesh/mod.ts";
import { type Sunlight, sunlightOf } from "./_sunlight/mod.ts";
import type { RegionMesh } from "./mesh_data.ts";

/** Options of {@linkcode meshRegion}. */
export interface MeshOptions {
  /**
   * The point of the space that becomes position (0, 0, 0); by default the space's own origin. Pass
   * `region.lower` when cubes lie so far out that 32-bit floats cannot tell them apart.
   */
  readonly origin?: Vec3 | undefined;
}

const ACTION = "mesh a region";
/** 6 GB of arrays. */
const MAX_QUADS = 2 ** 25;
const MAX_VOLUME = 2 ** 30;
/** The most cubes of a sun's ray that it pays to read, rather than list a space's content. */
const SHORT_RAY = 512;

/** Fresh memory costs more than meshing in it, so the last is used again until it is collected. */
let spare: WeakRef<ScanMemory> | undefined;

function tooLarge(region: GridAab, limit: number, things: string): RangeError {
  return new RangeError(
    `Cannot mesh ${region}: it has more than ${grouped(limit)} ${things}; ` +
      "mesh it in chunks, as ChunkTracker gives them",
  );
}

function sunlightIn(space: Space): Sunlight | undefined {
  const direction = space.physics.sun?.direction, content = direction && space.occupiedBounds();
  if (!content) return undefined;
  const length = Math.hypot(...direction);
  const isShort = content.size().some((n, k) => n * length <= SHORT_RAY * Math.abs(direction[k]));
  return sunlightOf(space, isShort ? [content] : undefined);
}

/**
 * Makes triangles for the surfaces of the cubes in `region`, with the space's present light in their
 * vertex colours. Cubes outside the space's bounds are air.
 *
 * A face is left out if an opaque face or the same transparent material touches it, whether that is
 * in the region or not, so the meshes of adjacent regions fit together. Faces are merged wherever
 * that changes no colour. With light off, a vertex has its block's colour plus its emission. A
 * sun adds its direct light, with shadows, at each vertex.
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
 *
 * @throws {RangeError} For more than 2^26 triangles, or 2^30 cubes in and among the blocks.
 */
export function meshRegion(space: Space, region: GridAab, options: MeshOptions = {}): RegionMesh {
  checkInstance(space, Space, "a Space", ACTION);
  checkInstance(region, GridAab, "a GridAab", ACTION);
  checkOptions(options, ACTION);
  const { origin = [0, 0, 0] } = options;
  if (origin?.length !== 3 || ![0, 1, 2].every((axis) => Number.isFinite(origin[axis]))) {
    throw wrongType(origin, "an origin of three finite numbers", ACTION);
  }
  const boxes = denseParts(space, region);
  if (boxes.reduce((sum, box) => sum + box.volume(), 0) > MAX_VOLUME) {
    throw tooLarge(region, MAX_VOLUME, "cubes in and among its blocks");
  }
  const memory = spare?.deref() ?? new ScanMemory();
  // An error may leave it in the middle of a box, so it is put back only at the end.
  spare = undefined;
  const scanner = new FlatScanner(space, memory), sun = sunlightIn(space), meshes: BoxMesh[] = [];
  let room = MAX_QUADS;
  for (const box of boxes) {
    const mesh = runNow(BoxMesh.plan(runNow(scanner.scan(box)), scanner.paints, room));
    if (mesh.quadCount <= room) runNow(mesh.light(space, sun));
    if ((room -= mesh.quadCount) < 0) throw tooLarge(region, 2 * MAX_QUADS, "triangles");
    meshes.push(mesh);
  }
  spare = new WeakRef(memory);
  return runNow(BoxMesh.write(meshes, origin));
}
