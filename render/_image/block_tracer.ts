// Takes a ray through the block in one cube: its single colour, its voxels, or its face's picture.
import { ALPHA, EMISSION, KIND_LENGTH, type Look, pixelAt } from "../_look.ts";
import { cellAt } from "./ray.ts";
import { type Shader, WITHIN } from "./shader.ts";
import { TEXEL, Textures, TINT } from "./textures.ts";

/** Walks the voxels of the cube (x, y, z) from `t`. Returns whether the ray ends in them. */
export function crossVoxels(
  shader: Shader,
  { resolution, kinds, indices }: Look,
  x: number,
  y: number,
  z: number,
  face: number,
  t: number,
): boolean {
  const { ray } = shader, last = resolution - 1;
  const ox = (ray[0] - x) * resolution, dx = ray[3] * resolution;
  const oy = (ray[1] - y) * resolution, dy = ray[4] * resolution;
  const oz = (ray[2] - z) * resolution, dz = ray[5] * resolution;
  let i = cellAt(ox + dx * t, dx, 0, last), tx = ((dx < 0 ? i : i + 1) - ox) / dx;
  let j = cellAt(oy + dy * t, dy, 0, last), ty = ((dy < 0 ? j : j + 1) - oy) / dy;
  let k = cellAt(oz + dz * t, dz, 0, last), tz = ((dz < 0 ? k : k + 1) - oz) / dz;
  const gapX = Math.abs(1 / dx), gapY = Math.abs(1 / dy), gapZ = Math.abs(1 / dz);
  for (let empty = -1; ((i | j | k) & ~last) === 0; shader.work++) {
    const at = KIND_LENGTH * indices[(i * resolution + j) * resolution + k];
    const end = Math.max(t, Math.min(tx, ty, tz));
    if (at !== empty) {
      const glow = kinds[at + EMISSION] + kinds[at + EMISSION + 1] + kinds[at + EMISSION + 2];
      if (kinds[at + ALPHA] === 0 && glow === 0) empty = at;
      else if (shader.cross(kinds, at, resolution, face, t, end)) return true;
    }
    t = end;
    if (tx <= ty && tx <= tz) {
      i += dx < 0 ? -1 : 1;
      face = dx < 0 ? 3 : 0;
      tx += gapX;
    } else if (ty <= tz) {
      j += dy < 0 ? -1 : 1;
      face = dy < 0 ? 4 : 1;
      ty += gapY;
    } else {
      k += dz < 0 ? -1 : 1;
      face = dz < 0 ? 5 : 2;
      tz += gapZ;
    }
  }
  return false;
}

export class PictureTracer {
  readonly #textures = new Textures();
  readonly #kind = new Float32Array(KIND_LENGTH);

  /**
   * Meets the picture on a face of the cube (x, y, z) at `t`. Returns whether the ray ends there.
   *
   * @param footprint How wide a pixel of the image is at that distance, in cubes.
   */
  cross(
    shader: Shader,
    { pictures, kinds, isSolid }: Look,
    x: number,
    y: number,
    z: number,
    face: number,
    t: number,
    footprint: number,
  ): boolean {
    if (face === WITHIN) return isSolid;
    const { ray } = shader, picture = pictures![face], kind = this.#kind, textures = this.#textures;
    const spanned = footprint * picture.width / Math.sqrt(Math.abs(ray[3 + face % 3]));
    const level = 31 - Math.clz32(Math.min(picture.width, spanned) | 1);
    const width = picture.width >> level, last = width - 1, { made } = textures;
    const texels = textures.get(picture, level);
    const at = TEXEL * pixelAt(
      face,
      width,
      cellAt((ray[0] + ray[3] * t - x) * width, 0, 0, last),
      cellAt((ray[1] + ray[4] * t - y) * width, 0, 0, last),
      cellAt((ray[2] + ray[5] * t - z) * width, 0, 0, last),
    );
    shader.work += textures.made - made;
    const alpha = texels[at + ALPHA];
    if (alpha === 0) return false;
    for (let k = 0; k <= ALPHA; k++) kind[k] = texels[at + k];
    for (let k = 0; k < 3; k++) kind[EMISSION + k] = alpha * kind[k] * kinds[EMISSION + k];
    return shader.crossSkin(kind, 0, face, t, texels[at + TINT]);
  }
}
