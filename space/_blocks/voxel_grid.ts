import { type GridRotation, Rgb, Rgba, type Vec3 } from "../../math/mod.ts";
import { mapKinds, type Work } from "./work.ts";
import { EvalBlockError, type Voxel, type Voxels } from "../evaluated_block.ts";

/** Voxels together with their resolution. */
export interface VoxelGrid extends Voxels {
  readonly resolution: number;
}

/** A number for the kind of the voxel at a place. */
export type KindAt = (x: number, y: number, z: number) => number;

export const AIR_VOXEL: Voxel = /* @__PURE__ */ Object.freeze({
  color: Rgba.TRANSPARENT,
  lightEmission: Rgb.ZERO,
  collision: "none",
});

export function singleVoxel(voxel: Voxel): VoxelGrid {
  return { resolution: 1, palette: [voxel], indices: new Uint16Array(1) };
}

/** Numbers the kinds of voxel in the order in which they occur. */
export function* numberKinds(
  resolution: number,
  kindAt: KindAt,
): Work<{ kinds: number[]; indices: Uint16Array }> {
  const indices = new Uint16Array(resolution ** 3), indexByKind = new Map<number, number>();
  const numberLayer = (x: number): void => {
    let lastKind = NaN, index = 0;
    for (let y = 0, at = x * resolution * resolution; y < resolution; y++) {
      for (let z = 0; z < resolution; z++) {
        const kind = kindAt(x, y, z);
        if (kind !== lastKind) {
          index = indexByKind.get(lastKind = kind) ?? indexByKind.size;
          if (index === indexByKind.size) indexByKind.set(kind, index);
        }
        indices[at++] = index;
      }
    }
  };
  for (let x = 0; x < resolution; x++) {
    yield resolution * resolution;
    numberLayer(x);
    if (indexByKind.size > 65536) {
      throw new EvalBlockError("Cannot evaluate block: it has more than 65536 kinds of voxel");
    }
  }
  return { kinds: [...indexByKind.keys()], indices };
}

/** Builds voxels. `voxelOf` is called once for each kind, so the palette holds only what is used. */
export function* buildVoxels(
  resolution: number,
  kindAt: KindAt,
  voxelOf: (kind: number) => Voxel,
): Work<VoxelGrid> {
  const { kinds, indices } = yield* numberKinds(resolution, kindAt);
  return { resolution, palette: yield* mapKinds(kinds, voxelOf), indices };
}

/** Turns voxels about the centre of their block. */
export function* rotateVoxels(grid: VoxelGrid, rotation: GridRotation): Work<VoxelGrid> {
  const { resolution, palette, indices: source } = grid;
  if (resolution === 1) return grid;
  const flatten = ([x, y, z]: Vec3): number => (x * resolution + y) * resolution + z;
  const origin = flatten(rotation.toPositiveOctantTransform(resolution).transformCube([0, 0, 0]));
  const [dx, dy, dz] = rotation.toBasis().map((face) => flatten(face.normalVector()));
  const indices = new Uint16Array(source.length);
  const turnLayer = (x: number): void => {
    for (let y = 0, from = x * resolution * resolution; y < resolution; y++) {
      const row = origin + x * dx + y * dy;
      for (let z = 0; z < resolution; z++) indices[row + z * dz] = source[from++];
    }
  };
  for (let x = 0; x < resolution; x++) {
    yield resolution * resolution;
    turnLayer(x);
  }
  return { resolution, palette, indices };
}
