import {
  ALPHA,
  type FacePicture,
  HARD,
  KIND_LENGTH,
  linearOf,
  type Look,
  pixelAt,
} from "../_look.ts";
import { tintStrength } from "../_shading.ts";
import { type Box, Branch, type Caster } from "./tree.ts";

/** What matter of this colour does to a ray. */
export function matter(r: number, g: number, b: number, alpha: number, isHard: boolean): Caster {
  if (alpha === 0) return undefined;
  if (alpha === 1) return "opaque";
  const density = -Math.log1p(-alpha), tint = tintStrength(alpha, isHard);
  const brightest = Math.max(r, g, b);
  const loss = (channel: number) => density + (brightest && tint * (1 - channel / brightest));
  return [loss(r), loss(g), loss(b)];
}

/** What a kind of voxel does to a ray. */
export function casterOfKind(kinds: Float32Array, kind: number): Caster {
  const at = KIND_LENGTH * kind;
  return matter(kinds[at], kinds[at + 1], kinds[at + 2], kinds[at + ALPHA], kinds[at + HARD] > 0);
}

function readCells(box: Box, numberAt: (x: number, y: number, z: number) => number): Int32Array {
  const numbers = new Int32Array((box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]));
  for (let x = box[0], at = 0; x < box[3]; x++) {
    for (let y = box[1]; y < box[4]; y++) {
      for (let z = box[2]; z < box[5]; z++) numbers[at++] = numberAt(x, y, z);
    }
  }
  return numbers;
}

function voxelBranch({ resolution, kinds, indices }: Look): Branch {
  return new Branch({
    resolution,
    read: (box) => readCells(box, (x, y, z) => indices[(x * resolution + y) * resolution + z]),
    casterOf: (kind) => casterOfKind(kinds, kind),
  }, [[0, 0, 0, resolution, resolution, resolution]]);
}

function pictureBranch({ width, data }: FacePicture, face: number): Branch {
  const flatAxis = face % 3, box = [0, 0, 0, width, width, width];
  box[flatAxis] = face < 3 ? 0 : width;
  box[flatAxis + 3] = box[flatAxis] + 1;
  return new Branch({
    resolution: width,
    flatAxis,
    read: (part) => readCells(part, (x, y, z) => pixelAt(face, width, x, y, z)),
    casterOf(pixel) {
      const channel = (k: number) => linearOf(data[4 * pixel + k]);
      const alpha = data[4 * pixel + 3] / 255;
      return alpha === 1 ? "opaque" : matter(channel(0), channel(1), channel(2), alpha, false);
    },
  }, [box]);
}

/** What a block does to a ray. Keep the result: a voxel block's tree grows in it. */
export function casterOf(look: Look): Caster {
  if (look.isSolid) return "opaque";
  return look.pictures?.map(pictureBranch) ?? [voxelBranch(look)];
}
