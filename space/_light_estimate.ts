import type { Grid } from "./_grid.ts";
import { NO_RAYS_TEXEL, OPAQUE_TEXEL, type Texels, UNINITIALIZED_TEXEL } from "./_light_texels.ts";

/** Gives `skyTexel` to each cube by a surface that has no solid block above it, and the rest none. */
export function estimateLight(grid: Grid, texels: Texels, skyTexel: number): void {
  const { contents, sizeX, sizeY, sizeZ, palette: { evaluations } } = grid;
  const isDark = Uint8Array.from(evaluations, ({ isDark }) => Number(isDark));
  const isVisible = Uint8Array.from(evaluations, ({ block }) => Number(block.visible));
  const shows = (offset: number): boolean => isVisible[contents[offset]] === 1;
  const slab = sizeY * sizeZ;
  const isCovered = new Uint8Array(sizeZ);
  for (let x = 0; x < sizeX; x++) {
    isCovered.fill(0);
    for (let y = sizeY - 1; y >= 0; y--) {
      for (let z = 0, at = x * slab + y * sizeZ; z < sizeZ; z++, at++) {
        if (isDark[contents[at]] === 1) {
          isCovered[z] = 1;
          texels.set(at, OPAQUE_TEXEL);
          continue;
        }
        const isBySurface = shows(at) ||
          (x > 0 && shows(at - slab)) || (x < sizeX - 1 && shows(at + slab)) ||
          (y > 0 && shows(at - sizeZ)) || (y < sizeY - 1 && shows(at + sizeZ)) ||
          (z > 0 && shows(at - 1)) || (z < sizeZ - 1 && shows(at + 1));
        const guess = isCovered[z] === 1 ? UNINITIALIZED_TEXEL : skyTexel;
        texels.set(at, isBySurface ? guess : NO_RAYS_TEXEL);
      }
    }
  }
}
