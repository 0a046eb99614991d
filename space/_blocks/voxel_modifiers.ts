import { type Face6, Rgb, type Vec3 } from "../../math/mod.ts";
import { appearanceOf, MAX_FLOAT32 } from "./appearance.ts";
import { AIR_VOXEL, buildVoxels, type KindAt, type VoxelGrid } from "./voxel_grid.ts";
import { mapKinds, type Work } from "./work.ts";
import type { Voxel } from "../evaluated_block.ts";

/** The resolution that a block of one colour takes on when it is moved. */
export const MOVED_RESOLUTION = 16;

/** Looks up the palette index of a voxel of `grid`, in the coordinates of a finer resolution. */
export function samplerOf({ resolution: size, indices }: VoxelGrid, resolution: number): KindAt {
  const shift = Math.log2(resolution / size) | 0;
  return (x, y, z) => indices[((x >> shift) * size + (y >> shift)) * size + (z >> shift)];
}

/** A colour whose channels are held below infinity. */
export function clampedRgb(channel: (name: "r" | "g" | "b") => number): Rgb {
  const clamped = (name: "r" | "g" | "b"): number => Math.min(channel(name), MAX_FLOAT32);
  return new Rgb(clamped("r"), clamped("g"), clamped("b"));
}

function* mapEmission(grid: VoxelGrid, emissionOf: (voxel: Voxel) => Rgb): Work<VoxelGrid> {
  const palette = yield* mapKinds(
    grid.palette,
    (voxel) => Object.freeze({ ...voxel, lightEmission: emissionOf(voxel) }),
  );
  return { ...grid, palette };
}

export function withoutEmission(grid: VoxelGrid): Work<VoxelGrid> {
  return mapEmission(grid, () => Rgb.ZERO);
}

/** Spreads emission over the voxels that show, so that the block as a whole gives off `total`. */
export function* withEmission(grid: VoxelGrid, total: Rgb): Work<VoxelGrid> {
  const cover = (yield* appearanceOf(grid)).color.a;
  return yield* mapEmission(
    grid,
    ({ color }) => clampedRgb((c) => cover && total[c] * color.a / cover),
  );
}

/** Enlarges one of `scale`³ equal parts. A part of a single voxel gives that voxel. */
export function zoomVoxels(grid: VoxelGrid, scale: number, offset: Vec3): Work<VoxelGrid> {
  const resolution = Math.max(1, grid.resolution / scale);
  const sample = samplerOf(grid, resolution * scale);
  const [dx, dy, dz] = offset.map((part) => part * resolution);
  const kindAt = (x: number, y: number, z: number): number => sample(x + dx, y + dy, z + dz);
  return buildVoxels(resolution, kindAt, (kind) => grid.palette[kind]);
}

/** Shifts voxels by `distance` 256ths of a cube, rounded down to whole voxels, leaving air. */
export function* moveVoxels(grid: VoxelGrid, direction: Face6, distance: number): Work<VoxelGrid> {
  const resolution = grid.resolution === 1 ? MOVED_RESOLUTION : grid.resolution;
  const steps = Math.floor(distance * resolution / 256);
  if (steps === 0) return grid;
  const sample = samplerOf(grid, resolution);
  const [dx, dy, dz] = direction.vector(steps);
  const kindAt = (x: number, y: number, z: number): number => {
    const isInside = ((x - dx) | (y - dy) | (z - dz)) >>> 0 < resolution;
    return isInside ? sample(x - dx, y - dy, z - dz) : -1;
  };
  return yield* buildVoxels(
    resolution,
    kindAt,
    (kind) => kind < 0 ? AIR_VOXEL : grid.palette[kind],
  );
}
