import { GridAab, type GridRotation, Rgb, Rgba, type Vec3 } from "../../math/mod.ts";
import type { SpaceState } from "../_state.ts";
import type { Block } from "../block.ts";
import { EvalBlockError, type Voxel, type Voxels } from "../evaluated_block.ts";

/** Voxels together with their resolution. */
export interface VoxelGrid extends Voxels {
  readonly resolution: number;
}

export const AIR_VOXEL: Voxel = Object.freeze({
  color: Rgba.TRANSPARENT,
  lightEmission: Rgb.ZERO,
  collision: "none",
});

export function singleVoxel(voxel: Voxel): VoxelGrid {
  return { resolution: 1, palette: [voxel], indices: new Uint16Array(1) };
}

/** Copies a cubic part of a space, with `toVoxel` called once for each kind of block in it. */
export function readVoxels(
  source: SpaceState,
  offset: Vec3,
  resolution: number,
  toVoxel: (block: Block) => Voxel,
): VoxelGrid {
  const { lower, upper } = source.bounds;
  const [x0, y0, z0] = offset.map((o, axis) => Math.max(0, lower[axis] - o));
  const [x1, y1, z1] = offset.map((o, axis) => Math.min(resolution, upper[axis] - o));
  const isWhole = x0 + y0 + z0 === 0 && x1 + y1 + z1 === 3 * resolution;
  const palette = isWhole ? [] : [AIR_VOXEL];
  const indices = new Uint16Array(resolution ** 3);
  const renumbered = new Int32Array(source.store.palette.blocks.length).fill(-1);
  for (let x = x0; x < x1; x++) {
    for (let y = y0; y < y1; y++) {
      for (let z = z0; z < z1; z++) {
        const index = source.store.indexAt(offset[0] + x, offset[1] + y, offset[2] + z);
        if (renumbered[index] < 0) {
          renumbered[index] = palette.push(toVoxel(source.store.palette.blocks[index])) - 1;
        }
        indices[(x * resolution + y) * resolution + z] = renumbered[index];
      }
    }
  }
  if (palette.length > 65536) {
    throw new EvalBlockError("Cannot evaluate block: it has more than 65536 kinds of voxel");
  }
  return { resolution, palette, indices };
}

/** Turns voxels about the centre of their block. */
export function rotateVoxels(grid: VoxelGrid, rotation: GridRotation): VoxelGrid {
  const { resolution } = grid;
  if (resolution === 1) return grid;
  const flatten = ([x, y, z]: Vec3): number => (x * resolution + y) * resolution + z;
  const transform = rotation.toPositiveOctantTransform(resolution);
  const origin = flatten(transform.transformCube(GridAab.ORIGIN_CUBE.lower));
  const [dx, dy, dz] = rotation.toBasis().map((face) => flatten(face.normalVector()));
  const indices = new Uint16Array(grid.indices.length);
  for (let x = 0, from = 0; x < resolution; x++) {
    for (let y = 0; y < resolution; y++) {
      const row = origin + x * dx + y * dy;
      for (let z = 0; z < resolution; z++) indices[row + z * dz] = grid.indices[from++];
    }
  }
  return { resolution, palette: grid.palette, indices };
}
