// Smooth light for pictures and meshes. The light at a corner of a face is the mean over those of
// the four cubes in front of that corner that light can reach from the face without crossing an
// opaque one. Reaching is mutual, so faces that share a corner agree on it, and nothing leaks round
// a wall or through a diagonal gap.
//
// Faces are numbered as in `Face6.ALL`. A face's axis is `face % 3`, and its u and v axes are the
// next two in the cycle x, y, z.
import type { Vec3 } from "../math/mod.ts";
import { OCCLUSION } from "./_shading.ts";

// A cube's flags. The low six bits say which of its faces are opaque.
export const SOLID = 0b111111;
/** It has a light value or, if it is solid, gives off light. */
export const LIT = 64;
export const OUTSIDE = 128;

/** Light that has not been computed is taken from the sky, but is never darker than this. */
export const DARKEST_GUESS = 0.25;

/** The light of a box of cubes, as plain data. */
export interface LightPatch {
  /** Four bytes a cube: packed light, then flags. Empty if light is off. */
  readonly texels: Uint8Array;
  /** How far a cube's offset moves for one step along x, y and z. */
  readonly strides: Vec3;
  /** As `skyOnFaces` gives it. */
  readonly sky: Float32Array;
}

/** The linear value of each light byte; made on first use. */
let unpacked: Float32Array;

/** Whether light can pass from one cube to its neighbour beyond `face`. */
function isOpen(texels: Uint8Array, from: number, to: number, face: number): boolean {
  const opposite = face < 3 ? face + 3 : face - 3;
  return ((texels[4 * from + 3] >> face | texels[4 * to + 3] >> opposite) & 1) === 0;
}

/** Adds `share` of the light at the four corners of the cube `a`, in the plane of `face`. */
function addLayer(
  patch: LightPatch,
  a: number,
  face: number,
  share: number,
  out: Float32Array,
): void {
  const { texels, strides, sky } = patch;
  const u = (face + 1) % 3, v = (face + 2) % 3;
  const isOutside = texels[4 * a + 3] === OUTSIDE;
  for (let corner = 0; corner < 4; corner++) {
    // The cubes round the corner form the ring a, b, d, c.
    const du = corner & 1 ? strides[u] : -strides[u], faceU = corner & 1 ? u + 3 : u;
    const dv = corner & 2 ? strides[v] : -strides[v], faceV = corner & 2 ? v + 3 : v;
    const b = a + du, c = a + dv, d = b + dv;
    const ab = isOpen(texels, a, b, faceU), bd = isOpen(texels, b, d, faceV);
    const ac = isOpen(texels, a, c, faceV), cd = isOpen(texels, c, d, faceU);
    const hasD = (ab && bd) || (ac && cd);
    const reached = 1 | (ab || (hasD && bd) ? 2 : 0) | (ac || (hasD && cd) ? 4 : 0) |
      (hasD ? 8 : 0);

    let red = 0, green = 0, blue = 0, count = 0, shutOff = 0;
    for (let i = 0; i < 4; i++) {
      const at = 4 * (a + (i & 1 ? du : 0) + (i & 2 ? dv : 0)), flags = texels[at + 3];
      if (flags === (SOLID | LIT)) continue; // A lamp casts no shade.
      if ((reached >> i & 1) === 0) shutOff++;
      else if (flags & LIT) {
        red += unpacked[texels[at]];
        green += unpacked[texels[at + 1]];
        blue += unpacked[texels[at + 2]];
        count++;
      }
    }
    if (count === 0 && (texels[4 * a + 3] & SOLID) !== SOLID) {
      const least = isOutside ? 0 : DARKEST_GUESS;
      red = Math.max(least, sky[3 * face]);
      green = Math.max(least, sky[3 * face + 1]);
      blue = Math.max(least, sky[3 * face + 2]);
    }
    const scale = share * OCCLUSION[shutOff] / (count || 1);
    out[3 * corner] += red * scale;
    out[3 * corner + 1] += green * scale;
    out[3 * corner + 2] += blue * scale;
  }
}

/**
 * Writes 12 numbers to `out`: the linear light at the corners (u, v) = (0, 0), (1, 0), (0, 1) and
 * (1, 1) of a face of the cube at `offset`, which is not on the patch's rim. Interpolate between
 * them for other points. With light off, all are 1.
 *
 * @param depth For a surface inside a voxel block: how far it lies behind that face, from 0 to 1.
 */
export function faceLight(
  patch: LightPatch,
  offset: number,
  face: number,
  depth: number,
  out: Float32Array,
): void {
  const { texels, strides } = patch, start = texels.length === 0 ? 1 : 0;
  for (let i = 0; i < 12; i++) out[i] = start;
  if (texels.length === 0) return;
  unpacked ??= new Float32Array(256).map((_, byte) => byte && 2 ** ((byte - 128) / 16));
  const front = face < 3 ? offset - strides[face] : offset + strides[face - 3];
  const ownShare = depth === 0 || isOpen(texels, offset, front, face) ? depth : 1;
  if (ownShare < 1) addLayer(patch, front, face, 1 - ownShare, out);
  if (ownShare > 0) addLayer(patch, offset, face, ownShare, out);
}
