// What lies on one face of a block, whether it is made of voxels or has pictures.
import { Face6, Rgb, Rgba } from "../../math/mod.ts";
import type { EvaluatedBlock, Voxel } from "../../space/mod.ts";
import { linearOf, pixelAt } from "../_look.ts";
import { hides, isVisible } from "./paint.ts";

/** A pixel is made into a voxel when it is first looked at. */
const WORK_PER_PIXEL = 16;

/** A square of cells. */
interface Skin {
  readonly size: number;
  voxelAt(u: number, v: number): Voxel;
}

/** The steps in `voxels.indices` along a face's own axis, its u axis and its v axis. */
export function stridesOf(resolution: number, face: number): number[] {
  return [0, 1, 2].map((turn) => resolution ** (2 - (face + turn) % 3));
}

/** What shows on one face of a block, with another block beyond it. */
export interface Boundary {
  readonly size: number;
  /** How many cells are looked at to answer for one. */
  readonly work: number;
  shownAt(u: number, v: number): Voxel | undefined;
}

export function boundaryOf(block: EvaluatedBlock, face: number, beyond: EvaluatedBlock): Boundary {
  const own = skinOf(block, face), front = skinOf(beyond, (face + 3) % 6);
  const scale = front.size / own.size;
  // As with glass, there is no face between two cubes of one textured block.
  const isJoined = block.pictures !== undefined && block.pictures === beyond.pictures;
  const shownAt = (u: number, v: number): Voxel | undefined => {
    const voxel = isJoined ? undefined : own.voxelAt(u, v);
    if (!voxel || !isVisible(voxel)) return undefined;
    for (let i = Math.floor(u * scale); i < (u + 1) * scale; i++) {
      for (let j = Math.floor(v * scale); j < (v + 1) * scale; j++) {
        if (!hides(front.voxelAt(i, j), voxel)) return voxel;
      }
    }
  };
  const isSlow = !isJoined && (block.pictures || beyond.pictures);
  return { size: own.size, work: Math.ceil(scale) ** 2 * (isSlow ? WORK_PER_PIXEL : 1), shownAt };
}

function skinOf(block: EvaluatedBlock, face: number): Skin {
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
