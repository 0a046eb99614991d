// A quick guess at the light: sky for each cube by a surface that has no solid block above it.
import type { GridAab } from "../../math/mod.ts";
import { CHUNK, CHUNK_VOLUME, partIn } from "../_store/mod.ts";
import { SIDES, type Site, type Sites } from "./sites.ts";
import { NO_RAYS_TEXEL, OPAQUE_TEXEL, UNINITIALIZED_TEXEL } from "./texels.ts";
import { NO_VALUE, type Values, valuesFrom } from "./values.ts";

/** The box around the cubes of a chunk that are in or beside what it and its neighbours hold. */
function nearBlocks(site: Site, { blocks }: Sites): GridAab | undefined {
  const own = partIn(site, blocks.bounds);
  let box: GridAab | undefined;
  for (const [dx, dy, dz] of [[0, 0, 0], ...SIDES]) {
    const chunk = blocks.chunks.get(site.x + dx, site.y + dy, site.z + dz);
    const part = chunk && blocks.occupiedIn(chunk).expand(1).intersection(own);
    if (part && !part.isEmpty()) box = box?.union(part) ?? part;
    if (box?.equals(own)) break;
  }
  return box;
}

/** Gives each site its guess, with `sky` as the texel of a cube under the open sky. */
export function* guessLight(sites: Sites, sky: number): Generator<[Site, Values | undefined]> {
  const { blocks, plain } = sites;
  const indices = new Uint16Array((CHUNK + 2) ** 3), shows = new Uint8Array(indices.length);
  const texels = new Int32Array(CHUNK_VOLUME), isCovered = new Uint8Array(CHUNK * CHUNK);
  let above: Site | undefined;
  for (const site of sites.all().sort((a, b) => a.x - b.x || a.z - b.z || b.y - a.y)) {
    if (above?.x !== site.x || above.z !== site.z) isCovered.fill(0);
    above = site;
    const own = nearBlocks(site, sites);
    if (!own) continue;
    const box = own.expand(1).intersection(blocks.bounds)!, [, height, depth] = box.size();
    const [x0, y0, z0] = box.lower, [x1, y1, z1] = box.upper;
    blocks.read(box, indices);
    for (let at = 0, end = box.volume(); at < end; at++) {
      shows[at] = +(plain.of(indices[at]) !== NO_RAYS_TEXEL);
    }
    texels.fill(NO_VALUE);
    let count = 0;
    for (let x = own.lower[0]; x < own.upper[0]; x++) {
      // A step off the edge of the space becomes a look at the cube itself.
      const left = x > x0 ? height * depth : 0, right = x < x1 - 1 ? height * depth : 0;
      for (let y = own.upper[1] - 1; y >= own.lower[1]; y--) {
        const down = y > y0 ? depth : 0, up = y < y1 - 1 ? depth : 0;
        for (let z = own.lower[2], end = own.upper[2]; z < end; z++) {
          const at = ((x - x0) * height + y - y0) * depth + z - z0, column = (x & 15) << 4 | z & 15;
          const texel = shows[at] ? plain.of(indices[at]) : NO_RAYS_TEXEL;
          if (texel === OPAQUE_TEXEL) isCovered[column] = 1;
          const around = shows[at] | shows[at - left] | shows[at + right] | shows[at - down] |
            shows[at + up] | shows[z > z0 ? at - 1 : at] | shows[z < z1 - 1 ? at + 1 : at];
          if (texel >= OPAQUE_TEXEL || !around) continue;
          count++;
          texels[(x & 15) << 8 | (y & 15) << 4 | z & 15] = isCovered[column]
            ? UNINITIALIZED_TEXEL
            : sky;
        }
      }
    }
    yield [site, count > 0 ? valuesFrom(texels) : undefined];
  }
}
