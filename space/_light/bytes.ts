// Light as users and files have it: a texel for each cube of a box, z changing fastest.
import type { GridAab } from "../../math/mod.ts";
import { CHUNK, CHUNK_VOLUME, chunksOver } from "../_store/mod.ts";
import { ALL, LAMPS, type Layer } from "./layer.ts";
import type { Site, Sites } from "./sites.ts";
import {
  COLOR_BITS,
  hasColor,
  NO_RAYS_TEXEL,
  OPAQUE_TEXEL,
  UNINITIALIZED_TEXEL,
  VISIBLE_TEXEL,
} from "./texels.ts";
import {
  findValue,
  forEachValue,
  NO_VALUE,
  SAME_VALUE,
  texelOf,
  type Values,
  valuesFrom,
} from "./values.ts";

/** What a cube shows between its edit and its lighting: no light that cannot be its block's. */
function afterEdit(plain: number, texel: number): number {
  return plain >= OPAQUE_TEXEL ? plain : hasColor(texel) ? texel : UNINITIALIZED_TEXEL;
}

/** The light of a cube that is inside the bounds. */
export function texelAt(sites: Sites, x: number, y: number, z: number): number {
  const plain = sites.plain.of(sites.blocks.indexAt(x, y, z));
  const site = sites.get(x >> 4, y >> 4, z >> 4), values = site?.lights[ALL]?.shown;
  const at = values ? findValue(values, x, y, z) : -1,
    texel = at < 0 ? plain : texelOf(values!, at);
  const isUnsure = site?.unsure && site.unsure[(x & 15) << 4 | y & 15] >> (z & 15) & 1;
  return isUnsure ? afterEdit(plain, texel) : texel;
}

/** The texels of a box inside the bounds, and the ways into them from a chunk. */
export class TexelBox {
  readonly #sites: Sites;
  readonly #region: GridAab;
  readonly #texels: Int32Array;
  readonly #strideX: number;
  readonly #strideY: number;

  constructor(sites: Sites, region: GridAab, texels: Int32Array) {
    const [, height, depth] = region.size();
    [this.#sites, this.#region, this.#texels] = [sites, region, texels];
    [this.#strideX, this.#strideY] = [height * depth | 0, depth | 0];
  }

  /** Fills it with what the space shows. Cubes of sites that are `isQueued` are uninitialized. */
  read(layer: number, isQueued?: (site: Site) => boolean): void {
    const texels = this.#texels.fill(NO_RAYS_TEXEL);
    for (const site of this.#sites.within(chunksOver(this.#region))) {
      const { unsure, lights } = site;
      if (this.#sites.hasBlocks(site)) {
        this.#forEachRun(site, (at, plain, length) => {
          for (let i = at; i < at + length; i++) texels[i] = plain;
        });
      }
      this.#forEachValue(site, lights[ALL]?.shown, (at, texel) => texels[at] = texel);
      if (unsure) {
        this.#forEachRun(site, (at, plain, length, cell) => {
          let bits = unsure[cell >> 4] >> (cell & 15) & (1 << length) - 1;
          for (let i = at; bits !== 0; i++, bits >>= 1) {
            if (bits & 1) texels[i] = afterEdit(plain, texels[i]);
          }
        });
      }
      if (layer === LAMPS) {
        this.#maskOpenCubes(site, ~COLOR_BITS);
        this.#forEachValue(site, lights[LAMPS]?.shown, (at, texel) => {
          if (hasColor(texels[at]) && (texels[at] & COLOR_BITS) === 0) {
            texels[at] |= texel & COLOR_BITS;
          }
        });
      }
      if (isQueued?.(site)) this.#maskOpenCubes(site, COLOR_BITS);
    }
  }

  /** Gives a chunk its part of these texels. Returns whether any of them is yet to be computed. */
  write(site: Site, layer: Layer): boolean {
    const texels = this.#texels,
      cells = (scratch ??= new Int32Array(CHUNK_VOLUME)).fill(SAME_VALUE);
    let isUnfinished = false, hasValues = false;
    this.#forEachRun(site, (at, plain, length, cell) => {
      const isSolid = plain >= OPAQUE_TEXEL, isDark = plain === OPAQUE_TEXEL;
      for (let i = 0; i < length; i++) {
        const texel = texels[at + i], isQueued = texel < NO_RAYS_TEXEL;
        const isPlain = layer.index === LAMPS
          ? isSolid || (texel & COLOR_BITS) === 0
          : texel === plain || isDark && isQueued;
        cells[cell + i] = isPlain ? NO_VALUE : texel;
        isUnfinished ||= isQueued && !isDark, hasValues ||= !isPlain;
      }
    });
    if (!hasValues && !site.lights[layer.index]) return isUnfinished;
    const light = layer.lightAt(site), values = valuesFrom(cells, light.shown);
    layer.setValues(light, values);
    light.fit = light.shown = values;
    light.keeper = 0;
    light.knowsShadows = layer.isBlank = false;
    return isUnfinished;
  }

  /** Whether the texels of a chunk's cubes are all those of open air. */
  isOpenAir(place: Pick<Site, "x" | "y" | "z">): boolean {
    let isOpen = true;
    this.#sites.blocks.forEachRow(place, this.#region, (_cell, x, y, z, length) => {
      for (let at = this.#offsetOf(x, y, z); isOpen && length-- > 0; at++) {
        isOpen = this.#texels[at] === NO_RAYS_TEXEL;
      }
    });
    return isOpen;
  }

  #offsetOf(x: number, y: number, z: number): number {
    const { lower } = this.#region;
    return (x - lower[0]) * this.#strideX + (y - lower[1]) * this.#strideY + (z - lower[2]) | 0;
  }

  #maskOpenCubes(site: Site, mask: number): void {
    const texels = this.#texels;
    this.#forEachRun(site, (at, plain, length) => {
      if (plain < OPAQUE_TEXEL) { for (let i = at; i < at + length; i++) texels[i] &= mask; }
    });
  }

  /** Visits each stretch along z of one block: its first texel, its plain texel, its first cell. */
  #forEachRun(
    site: Site,
    visit: (at: number, plain: number, length: number, cell: number) => void,
  ): void {
    const { blocks, plain } = this.#sites, chunk = blocks.chunks.get(site.x, site.y, site.z);
    const cells = chunk?.cells, only = cells ? 0 : plain.of(chunk ? chunk.index : blocks.empty);
    blocks.forEachRow(site, this.#region, (from, x, y, z, length) => {
      const at = this.#offsetOf(x, y, z), cell = (x & 15) << 8 | (y & 15) << 4 | z & 15;
      if (!cells) return visit(at, only, length, cell);
      for (let start = 0, end = 1; start < length; start = end++) {
        const index = cells[from + start];
        while (end < length && cells[from + end] === index) end++;
        visit(at + start, plain.of(index), end - start, cell + start);
      }
    });
  }

  #forEachValue(
    site: Site,
    values: Values | undefined,
    visit: (at: number, texel: number) => void,
  ): void {
    if (!values) return;
    const { lower, upper } = this.#region,
      corner = [CHUNK * site.x, CHUNK * site.y, CHUNK * site.z];
    const [x0, y0, z0] = corner.map((at, axis) => Math.max(0, lower[axis] - at));
    const [x1, y1, z1] = corner.map((at, axis) => Math.min(CHUNK, upper[axis] - at) - 1);
    const origin = this.#offsetOf(corner[0], corner[1], corner[2]);
    const strideX = this.#strideX, strideY = this.#strideY;
    forEachValue(values, x0 << 8 | y0 << 4 | z0, x1 << 8 | y1 << 4 | z1, (cell, at) => {
      const x = cell >> 8, y = cell >> 4 & 15, z = cell & 15;
      if (x < x0 || x > x1 || y < y0 || y > y1 || z < z0 || z > z1) return;
      visit(origin + Math.imul(x, strideX) + Math.imul(y, strideY) + z | 0, texelOf(values, at));
    });
  }
}

let scratch: Int32Array | undefined;

/** The same bytes as texels, or a copy of them if they are not aligned. */
export function asTexels(bytes: Uint8Array): Int32Array {
  const { buffer, byteOffset, length } = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  return new Int32Array(buffer, byteOffset, length / 4);
}

/** Throws a `RangeError` if a texel from `start` to `end` has a status that does not exist. */
export function checkStatuses(
  region: GridAab,
  texels: Int32Array,
  start: number,
  end: number,
): void {
  for (let at = start; at < Math.min(end, texels.length); at++) {
    if (texels[at] >>> 24 <= VISIBLE_TEXEL >> 24) continue;
    const [, height, depth] = region.size(), row = Math.floor(at / depth);
    const cube = [Math.floor(row / height), row % height, at % depth].map((n, axis) =>
      n + region.lower[axis]
    );
    throw new RangeError(
      `Cannot load the light of cube [${cube.join(", ")}]: unknown status ${texels[at] >>> 24}`,
    );
  }
}
