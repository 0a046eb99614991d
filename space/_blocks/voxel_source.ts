import type { Vec3 } from "../../math/mod.ts";
import type { Recipe, VoxelSource } from "./recipe.ts";
import { AIR_VOXEL, numberKinds, type VoxelGrid } from "./voxel_grid.ts";
import { KIND_COST, type Work } from "./work.ts";
import type { Voxel } from "../evaluated_block.ts";

const OUTSIDE = -1;

/** Copies a cubic part of a space, with `voxelOf` called once for each kind of block in it. */
export function* readVoxels(
  source: VoxelSource,
  offset: Vec3,
  resolution: number,
  voxelOf: (block: Recipe) => Work<Voxel>,
): Work<VoxelGrid> {
  const { lower, upper } = source.bounds, [dx, dy, dz] = offset;
  const [x0, y0, z0] = offset.map((start, axis) => lower[axis] - start);
  const [x1, y1, z1] = offset.map((start, axis) => upper[axis] - start);
  const { kinds, indices } = yield* numberKinds(resolution, (x, y, z) => {
    const isInside = x >= x0 && x < x1 && y >= y0 && y < y1 && z >= z0 && z < z1;
    return isInside ? source.indexAt(x + dx, y + dy, z + dz) : OUTSIDE;
  });
  yield KIND_COST * (kinds.length - 1);
  const palette: Voxel[] = [];
  for (const kind of kinds) {
    palette.push(kind === OUTSIDE ? AIR_VOXEL : yield* voxelOf(source.palette.blocks[kind]));
  }
  return { resolution, palette, indices };
}
