import { type GridRotation, Rgb, Rgba, type Vec3 } from "../../math/mod.ts";
import { mapKinds, VOXELS_PER_PIECE, type Work } from "./work.ts";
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

/** Visits each row of voxels along z. */
function* eachRow(resolution: number, visit: (x: number, y: number) => void): Work<void> {
  const size = Math.min(VOXELS_PER_PIECE, resolution ** 3);
  for (let x = 0; x < resolution; x++) {
    for (let y = 0; y < resolution; y++) {
      if ((x * resolution + y) * resolution % size === 0) yield size;
      visit(x, y);
    }
  }
}

/** Numbers the kinds of voxel in the order in which they occur. */
export function* numberKinds(
  resolution: number,
  kindAt: KindAt,
): Work<{ kinds: number[]; indices: Uint16Array }> {
  const indices = new Uint16Array(resolution ** 3), indexByKind = new Map<number, number>();
  const numberRow = (x: number, y: number): void => {
    for (
      let z = 0, at = (x * resolution + y) * resolution, last = NaN, index = 0;
      z < resolution;
      z++
    ) {
      const kind = kindAt(x, y, z);
      if (kind !== last) {
        index = indexByKind.get(last = kind) ?? indexByKind.size;
        if (index === indexByKind.size) indexByKind.set(kind, index);
      }
      indices[at++] = index;
    }
  };
  yield* eachRow(resolution, (x, y) => {
    numberRow(x, y);
    if (indexByKind.size > 65536) {
      throw new EvalBlockError("Cannot evaluate block: it has more than 65536 kinds of voxel");
    }
  });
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
  yield* eachRow(resolution, (x, y) => {
    const from = (x * resolution + y) * resolution, to = origin + x * dx + y * dy;
    for (let z = 0; z < resolution; z++) indices[to + z * dz] = source[from + z];
  });
  return { resolution, palette, indices };
}
