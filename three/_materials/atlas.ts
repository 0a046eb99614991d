// All pictures of a view lie end to end in one array texture, which shaders read as plain memory
// and filter for themselves. So a picture can have any size, and can never bleed into another.
//
// At a picture's address are two texels: (width, height, whether it glows, whether it is cut out),
// and the box that it covers on a cube's face. Then come its linear colours, times alpha, and each
// halving of them down to one pixel. Then, if it glows, the same for the light that it gives off.
import {
  DataArrayTexture,
  DataUtils,
  HalfFloatType,
  type IUniform,
  type WebGLRenderer,
} from "three";
import { linearOf } from "../../render/_look.ts";
import type { Layer, LayerPicture } from "../../render/_surfaces/mod.ts";
import type { Voxel } from "../../space/mod.ts";

/** WebGL 2 guarantees 256 layers. */
const SIDE = 256, MOST_LAYERS = 256;
const HEADER = 2, LARGEST_HALF_FLOAT = 65504;
/** Kept free of pictures, so that a full atlas still has room for their mean colours. */
const RESERVE = 1 << 20;

interface Entry {
  readonly key: string;
  readonly length: number;
  users: number;
}

function hashOf(...arrays: (Uint8Array | Float32Array | undefined)[]): string {
  let a = 1, b = 2;
  for (const array of arrays) {
    const words = new Int32Array(array?.buffer ?? new ArrayBuffer(0));
    for (let i = 0; i < words.length; i++) {
      a = Math.imul(a ^ words[i], 0x9e3779b1);
      a ^= a >>> 15;
      b = Math.imul(b + words[i] | 0, 0x85ebca6b);
      b ^= b >>> 13;
    }
  }
  return `${a} ${b}`;
}

/** A picture's texels and those of each halving, which repeats the last row or column if odd. */
function withHalvings(texels: Float32Array, width: number, height: number): Float32Array[] {
  if (width * height === 1) return [texels];
  const halfWidth = width + 1 >> 1, halfHeight = height + 1 >> 1;
  const half = new Float32Array(4 * halfWidth * halfHeight);
  for (let v = 0; v < 2 * halfHeight; v++) {
    for (let u = 0; u < 2 * halfWidth; u++) {
      const from = 4 * (Math.min(v, height - 1) * width + Math.min(u, width - 1));
      const to = 4 * ((v >> 1) * halfWidth + (u >> 1));
      for (let k = 0; k < 4; k++) half[to + k] += texels[from + k] / 4;
    }
  }
  return [texels, ...withHalvings(half, halfWidth, halfHeight)];
}

let linear: Float32Array | undefined;

function levelsOf({ width, height, colors, glow }: LayerPicture): Float32Array[][] {
  linear ??= new Float32Array(256).map((_, byte) => linearOf(byte));
  const color = new Float32Array(colors.length), light = glow && new Float32Array(colors.length);
  for (let at = 0, pixel = 0; at < colors.length; at += 4, pixel++) {
    const alpha = color[at + 3] = colors[at + 3] / 255;
    for (let k = 0; k < 3; k++) {
      color[at + k] = alpha * linear[colors[at + k]];
      if (light) light[at + k] = glow[3 * pixel + k];
    }
  }
  return (light ? [color, light] : [color]).map((texels) => withHalvings(texels, width, height));
}

/** Holds each distinct picture or colour once, for as long as it has users. No address is 0. */
export class Atlas {
  readonly uniform: IUniform<DataArrayTexture> = { value: textureOf(1) };
  readonly #addresses = new Map<string, number>();
  readonly #entries = new Map<number, Entry>();
  /** The addresses that were given back, by their length. */
  readonly #free = new Map<number, number[]>();
  #end = 1;
  /** The context that has all of the texture but the layers that are marked as changed. */
  #holder: object | undefined;

  /** The address of a whole cube of one colour, which covers `alpha` of what lies behind. */
  addColor({ color: { r, g, b }, lightEmission: glow }: Voxel, alpha: number): number {
    const texels = [1, 1, +!glow.isZero(), 0, 0, 0, 1, 1, r * alpha, g * alpha, b * alpha, alpha];
    if (!glow.isZero()) texels.push(glow.r, glow.g, glow.b, 0);
    const key = texels.join();
    return this.#share(key) ?? this.#store(key, [texels], 0) ?? 1;
  }

  /** The address of a layer's picture or, if there is no room for that, of its mean colour. */
  addPicture({ box, isCutOut }: Layer, picture: LayerPicture): number {
    const { width, height, colors, glow } = picture;
    const rest = [+(glow !== undefined), +isCutOut, ...box];
    const key = `${width} ${height} ${rest} ${hashOf(colors, glow)}`;
    const shared = this.#share(key);
    if (shared !== undefined) return shared;
    const levels = levelsOf(picture);
    return this.#store(key, [[width, height, ...rest], ...levels.flat()], RESERVE) ??
      this.#store(key, [[1, 1, ...rest], ...levels.map((chain) => chain.at(-1)!)], 0) ?? 1;
  }

  /** Undoes one `addColor` or `addPicture`. */
  release(address: number): void {
    const entry = this.#entries.get(address);
    if (!entry || --entry.users > 0) return;
    this.#entries.delete(address);
    this.#addresses.delete(entry.key);
    const free = this.#free.get(entry.length);
    if (free) free.push(address);
    else this.#free.set(entry.length, [address]);
  }

  /** Call before drawing. A context that was lost, or is another renderer's, needs every layer. */
  prepare({ state }: WebGLRenderer): void {
    if (state !== this.#holder) this.uniform.value.clearLayerUpdates();
    this.#holder = state;
  }

  dispose(): void {
    this.uniform.value.dispose();
  }

  #share(key: string): number | undefined {
    const address = this.#addresses.get(key);
    if (address !== undefined) this.#entries.get(address)!.users++;
    return address;
  }

  #store(key: string, parts: ArrayLike<number>[], reserve: number): number | undefined {
    // Lengths are rounded up by at most a quarter, so that freed room is likely to fit again.
    const needed = parts.reduce((sum, part) => sum + part.length / 4, 0);
    const step = Math.max(HEADER, 1 << Math.max(0, 29 - Math.clz32(needed)));
    const length = Math.ceil(needed / step) * step;
    const address = this.#free.get(length)?.pop() ?? this.#extend(length, reserve);
    if (address === undefined) return undefined;
    const texture = this.uniform.value, data = texture.image.data!;
    let at = 4 * address;
    for (const part of parts) {
      for (let i = 0; i < part.length; i++) {
        data[at++] = DataUtils.toHalfFloat(Math.min(part[i], LARGEST_HALF_FLOAT));
      }
    }
    for (let layer = address >> 16; layer <= address + length - 1 >> 16; layer++) {
      texture.addLayerUpdate(layer);
    }
    texture.needsUpdate = true;
    this.#addresses.set(key, address);
    this.#entries.set(address, { key, length, users: 1 });
    return address;
  }

  #extend(length: number, reserve: number): number | undefined {
    if (this.#end + length + reserve > MOST_LAYERS * SIDE * SIDE) {
      return undefined;
    }
    const former = this.uniform.value, layers = Math.ceil((this.#end += length) / SIDE ** 2);
    if (layers > former.image.depth) {
      this.uniform.value = textureOf(Math.min(MOST_LAYERS, Math.ceil(1.5 * layers)));
      this.uniform.value.image.data!.set(former.image.data!);
      former.dispose();
      this.#holder = undefined;
    }
    return this.#end - length;
  }
}

function textureOf(layers: number): DataArrayTexture {
  const texture = new DataArrayTexture(
    new Uint16Array(4 * SIDE * SIDE * layers),
    SIDE,
    SIDE,
    layers,
  );
  texture.type = HalfFloatType;
  texture.needsUpdate = true;
  return texture;
}
