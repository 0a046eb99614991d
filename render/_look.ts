// What rays need to know of a block, as plain data that can be sent to a worker.
import type { FaceMap } from "../math/mod.ts";
import type { EvaluatedBlock, Voxel, Voxels } from "../space/mod.ts";

/** Where each part of a kind of voxel lies in `Look.kinds`. Colour is at 0, and `HARD` is 0 or 1. */
export const ALPHA = 3, EMISSION = 4, HARD = 7, KIND_LENGTH = 8;

/** A square of sRGB red, green, blue and alpha bytes, row by row from the top. */
export interface FacePicture {
  readonly width: number;
  readonly data: ArrayLike<number>;
}

/** A block of voxels, or with pictures. */
export interface Look {
  readonly resolution: number;
  /** Whether all its faces are opaque. */
  readonly isSolid: boolean;
  /** `KIND_LENGTH` numbers for each kind of voxel. */
  readonly kinds: Float32Array;
  /** Each voxel's kind, z changing fastest. */
  readonly indices: Uint16Array;
  /** In the order of `Face6.ALL`. A block that has them is drawn from them, not from its voxels. */
  readonly pictures: readonly FacePicture[] | undefined;
}

/** Which pixel of a face's picture shows the place (x, y, z) of a block `width` wide. */
export function pixelAt(face: number, width: number, x: number, y: number, z: number): number {
  const last = width - 1;
  const column = face === 0 ? z : face === 3 ? last - z : face === 2 ? last - x : x;
  return (face === 4 ? z : face === 1 ? last - z : last - y) * width + column;
}

/** The linear value of an sRGB byte. */
export function linearOf(byte: number): number {
  return byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4;
}

function inOrder({ nx, ny, nz, px, py, pz }: FaceMap<FacePicture>): FacePicture[] {
  return [nx, ny, nz, px, py, pz];
}

export function isSolid({ opaque }: EvaluatedBlock): boolean {
  return opaque.nx && opaque.ny && opaque.nz && opaque.px && opaque.py && opaque.pz;
}

/** Writes a voxel as the kind with this number. */
export function putKind(kinds: Float32Array, number: number, voxel: Voxel): void {
  const { color, lightEmission, collision } = voxel, at = KIND_LENGTH * number;
  kinds[at] = color.r;
  kinds[at + 1] = color.g;
  kinds[at + 2] = color.b;
  kinds[at + ALPHA] = color.a;
  kinds[at + EMISSION] = lightEmission.r;
  kinds[at + EMISSION + 1] = lightEmission.g;
  kinds[at + EMISSION + 2] = lightEmission.b;
  kinds[at + HARD] = collision === "hard" ? 1 : 0;
}

/** The one voxel of a block of one colour. */
export function soleVoxel(block: EvaluatedBlock): Voxel | undefined {
  return block.resolution === 1 ? block.voxels.palette[block.voxels.indices[0]] : undefined;
}

export function lookOf(block: EvaluatedBlock): Look {
  const { resolution, pictures, color, lightEmission } = block;
  // A textured block's voxels are slow to make, and only its emission is needed.
  const { palette, indices }: Voxels = pictures
    ? { palette: [{ color, lightEmission, collision: "none" }], indices: new Uint16Array(1) }
    : block.voxels;
  const kinds = new Float32Array(KIND_LENGTH * palette.length);
  for (let i = 0; i < palette.length; i++) putKind(kinds, i, palette[i]);
  return {
    resolution,
    isSolid: isSolid(block),
    kinds,
    indices,
    pictures: pictures && inOrder(pictures),
  };
}
