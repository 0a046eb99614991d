import { type Face6, Rgb, type Vec3 } from "../../math/mod.ts";
import { appearanceOf, MAX_FLOAT32 } from "./appearance.ts";
import { AIR_VOXEL, type VoxelGrid } from "./voxel_grid.ts";
import { EvalBlockError, type Voxel } from "../evaluated_block.ts";

/** The resolution that a block of one colour takes on when it is moved. */
export const MOVED_RESOLUTION = 16;

/**
 * Builds voxels from a number for the kind of each. `voxelOf` is called once for each kind, so the
 * palette holds only what is used.
 */
export function buildVoxels(
  resolution: number,
  kindAt: (x: number, y: number, z: number) => number,
  voxelOf: (kind: number) => Voxel,
): VoxelGrid {
  const palette: Voxel[] = [];
  const indices = new Uint16Array(resolution ** 3);
  const indexByKind = new Map<number, number>();
  let [lastKind, index] = [NaN, 0];
  for (let x = 0, at = 0; x < resolution; x++) {
    for (let y = 0; y < resolution; y++) {
      for (let z = 0; z < resolution; z++) {
        const kind = kindAt(x, y, z);
        if (kind !== lastKind) {
          index = indexByKind.get(lastKind = kind) ?? palette.length;
          if (index === 65536) {
            throw new EvalBlockError("Cannot evaluate block: it has over 65536 kinds of voxel");
          }
          if (index === palette.length) indexByKind.set(kind, palette.push(voxelOf(kind)) - 1);
        }
        indices[at++] = index;
      }
    }
  }
  return { resolution, palette, indices };
}

/** Looks up the palette index of a voxel of `grid`, in the coordinates of a finer resolution. */
export function samplerOf(
  { resolution: size, indices }: VoxelGrid,
  resolution: number,
): (x: number, y: number, z: number) => number {
  const shift = Math.log2(resolution / size) | 0;
  return (x, y, z) => indices[((x >> shift) * size + (y >> shift)) * size + (z >> shift)];
}

/** A colour whose channels are held below infinity. */
export function clampedRgb(channel: (name: "r" | "g" | "b") => number): Rgb {
  const clamped = (name: "r" | "g" | "b"): number => Math.min(channel(name), MAX_FLOAT32);
  return new Rgb(clamped("r"), clamped("g"), clamped("b"));
}

function mapEmission(grid: VoxelGrid, emissionOf: (voxel: Voxel) => Rgb): VoxelGrid {
  const palette = grid.palette.map((voxel) =>
    Object.freeze({ ...voxel, lightEmission: emissionOf(voxel) })
  );
  return { ...grid, palette };
}

export function withoutEmission(grid: VoxelGrid): VoxelGrid {
  return mapEmission(grid, () => Rgb.ZERO);
}

/** Spreads emission over the voxels that show, so that the block as a whole gives off `total`. */
export function withEmission(grid: VoxelGrid, total: Rgb): VoxelGrid {
  const cover = appearanceOf(grid).color.a;
  return mapEmission(grid, ({ color }) => clampedRgb((c) => cover && total[c] * color.a / cover));
}

/** Enlarges one of `scale`³ equal parts. A part of a single voxel gives that voxel. */
export function zoomVoxels(grid: VoxelGrid, scale: number, offset: Vec3): VoxelGrid {
  const resolution = Math.max(1, grid.resolution / scale);
  const sample = samplerOf(grid, resolution * scale);
  const [dx, dy, dz] = offset.map((part) => part * resolution);
  const kindAt = (x: number, y: number, z: number): number => sample(x + dx, y + dy, z + dz);
  return buildVoxels(resolution, kindAt, (kind) => grid.palette[kind]);
}

/** Shifts voxels by `distance` 256ths of a cube, rounded down to whole voxels, leaving air. */
export function moveVoxels(grid: VoxelGrid, direction: Face6, distance: number): VoxelGrid {
  const resolution = grid.resolution === 1 ? MOVED_RESOLUTION : grid.resolution;
  const steps = Math.floor(distance * resolution / 256);
  if (steps === 0) return grid;
  const sample = samplerOf(grid, resolution);
  const [dx, dy, dz] = direction.vector(steps);
  const kindAt = (x: number, y: number, z: number): number => {
    const isInside = ((x - dx) | (y - dy) | (z - dz)) >>> 0 < resolution;
    return isInside ? sample(x - dx, y - dy, z - dz) : -1;
  };
  return buildVoxels(resolution, kindAt, (kind) => kind < 0 ? AIR_VOXEL : grid.palette[kind]);
}
