// What lies on one face of a block, whether it is made of voxels or has pictures.
import { Face6, Rgb, Rgba } from "../../math/mod.ts";
import type { EvaluatedBlock, Voxel } from "../../space/mod.ts";
import { linearOf, pixelAt } from "../_look.ts";

/** A square of cells. */
export interface Skin {
  readonly size: number;
  voxelAt(u: number, v: number): Voxel;
}

/** The steps in `voxels.indices` along a face's own axis, its u axis and its v axis. */
export function stridesOf(resolution: number, face: number): number[] {
  return [0, 1, 2].map((turn) => resolution ** (2 - (face + turn) % 3));
}

export function skinOf(block: EvaluatedBlock, face: number): Skin {
  if (block.pictures) return pictureSkin(block, face);
  const { resolution: size, voxels: { palette, indices } } = block;
  const [strideW, strideU, strideV] = stridesOf(size, face);
  const start = face < 3 ? 0 : (size - 1) * strideW;
  return { size, voxelAt: (u, v) => palette[indices[start + u * strideU + v * strideV]] };
}

function pictureSkin({ pictures, lightEmission: lamp }: EvaluatedBlock, face: number): Skin {
  const { width: size, data } = pictures!.get(Face6.ALL[face]);
  const place = [0, 0, 0], voxels = new Map<number, Voxel>();
  const voxelAt = (u: number, v: number): Voxel => {
    place[(face + 1) % 3] = u;
    place[(face + 2) % 3] = v;
    const at = 4 * pixelAt(face, size, place[0], place[1], place[2]);
    const key = data[at] | data[at + 1] << 8 | data[at + 2] << 16 | data[at + 3] << 24;
    let voxel = voxels.get(key);
    if (!voxel) {
      const [r, g, b] = [0, 1, 2].map((k) => linearOf(data[at + k])), a = data[at + 3] / 255;
      const lightEmission = new Rgb(lamp.r * r * a, lamp.g * g * a, lamp.b * b * a);
      voxels.set(key, voxel = { color: new Rgba(r, g, b, a), lightEmission, collision: "none" });
    }
    return voxel;
  };
  return { size, voxelAt };
}
