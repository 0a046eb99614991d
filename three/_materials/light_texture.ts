// The light in and just round one chunk's surfaces, as a 3D texture with z along its width. A
// texel's first word holds three bytes of packed light and the cube's flags. Where lamps reach, and
// the space keeps their light apart, a second word holds that. A cube whose light is not computed
// is not `LIT`, and its bytes are 0 or a guess.
import { Data3DTexture, RedIntegerFormat, RGIntegerFormat, UnsignedIntType } from "three";
import { clamp } from "../../_internal/check.ts";
import { perAxis } from "../../_internal/vec3.ts";
import { GridAab } from "../../math/mod.ts";
import { LIT, OUTSIDE, SOLID } from "../../render/_face_light.ts";
import { flagsOf } from "../../render/_light_sampler.ts";
import { type EvaluatedBlock, PackedLight, type Space } from "../../space/mod.ts";

/** The blocks of a box: a number for each cube, z changing fastest, and the block of each number. */
export interface LightSource {
  readonly cubes: Uint16Array;
  readonly blocks: readonly EvaluatedBlock[];
}

const flagsByBlock = /* @__PURE__ */ new WeakMap<EvaluatedBlock, number>();

function cachedFlagsOf(block: EvaluatedBlock): number {
  let flags = flagsByBlock.get(block);
  if (flags === undefined) flagsByBlock.set(block, flags = flagsOf(block));
  return flags;
}

let scratch = /* @__PURE__ */ new Int32Array(0);

/** Room for the light of `volume` cubes from both sources, good until the next call. */
function roomFor(volume: number): Int32Array[] {
  if (scratch.length < 2 * volume) scratch = new Int32Array(2 * volume);
  return [scratch.subarray(0, volume), scratch.subarray(volume, 2 * volume)];
}

function bytesOf(words: Int32Array): Uint8Array {
  return new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
}

function hasLight(words: Int32Array): boolean {
  for (let i = 0; i < words.length; i++) if (words[i] & 0xffffff) return true;
  return false;
}

export class LightTexture {
  texture: Data3DTexture;
  readonly #lower: readonly number[];
  readonly #size: readonly number[];
  #words: Int32Array;
  #stride = 1;

  /** All cubes start as outside the space. `lower` may be one past the range of a `GridAab`. */
  constructor(lower: readonly number[], size: readonly number[]) {
    this.#lower = lower;
    this.#size = size;
    this.#words = new Int32Array(size[0] * size[1] * size[2]).fill(OUTSIDE << 24);
    this.texture = this.#makeTexture();
  }

  /** Copies in the light of `box`, which lies within both the space and this texture. */
  refresh(space: Space, box: GridAab, { cubes, blocks }: LightSource): void {
    const [all, lamps] = roomFor(box.volume()), { light } = space.physics;
    space.readLight(box, bytesOf(all));
    if (light.type === "rays" && light.separateLamps) {
      space.readLight(box, bytesOf(lamps), { source: "lamps" });
      if (this.#stride === 1 && hasLight(lamps)) this.#addLamps();
    }
    const flagsByNumber = Uint8Array.from(blocks, cachedFlagsOf);
    const visible = PackedLight.STATUSES.indexOf("visible");
    const guessed = PackedLight.STATUSES.indexOf("uninitialized");
    const words = this.#words, stride = this.#stride, [, sizeY, sizeZ] = this.#size;
    const [x0, y0, z0] = box.lower.map((n, axis) => n - this.#lower[axis]);
    const [width, height, length] = box.size();
    for (let x = x0, from = 0; x < x0 + width; x++) {
      for (let y = y0; y < y0 + height; y++) {
        let to = stride * ((x * sizeY + y) * sizeZ + z0);
        for (const end = from + length; from < end; from++, to += stride) {
          const value = all[from] & 0xffffff, status = all[from] >>> 24;
          const flags = flagsByNumber[cubes[from]];
          const hasValue = status === visible || (status === guessed && value !== 0);
          const keepsGuess = !hasValue && words[to] >>> 24 === flags;
          if (keepsGuess) continue;
          words[to] = (hasValue ? value : 0) |
            (hasValue && flags !== SOLID ? flags | LIT : flags) << 24;
          if (stride === 2) words[to + 1] = lamps[from] & 0xffffff;
        }
      }
    }
    this.texture.needsUpdate = true;
  }

  /**
   * Lets the cubes that an edit has uncovered borrow their neighbours' light until they have their
   * own. Otherwise they would take the sky's, and flash in a cave.
   */
  guessAround(edit: GridAab): void {
    const words = this.#words, stride = this.#stride, size = this.#size;
    const steps = [stride * size[1] * size[2], stride * size[2], stride];
    const [from, to] = [edit.lower, edit.upper].map((corner, side) =>
      perAxis((k) => clamp(corner[k] - this.#lower[k] + 2 * side - 1, 0, size[k]))
    );
    const isOpen = (at: number): boolean => (words[at] >>> 24 & SOLID) !== SOLID;
    const hasSome = (at: number): boolean => (words[at] & (LIT << 24 | 0xffffff)) !== 0;
    const cubes = [...GridAab.fromLowerUpper(from, to).cubes()];
    // Light passes both ways along each axis.
    for (const cube of [...cubes, ...cubes.reverse()]) {
      const at = cube[0] * steps[0] + cube[1] * steps[1] + cube[2] * steps[2];
      if (hasSome(at) || !isOpen(at) || words[at] >>> 24 === OUTSIDE) continue;
      const lender = steps.flatMap((
        step,
        k,
      ) => [cube[k] > 0 ? at - step : at, cube[k] < size[k] - 1 ? at + step : at]).find((next) =>
        isOpen(next) && hasSome(next)
      );
      if (lender === undefined) continue;
      words[at] |= words[lender] & 0xffffff || 1;
      if (stride === 2) words[at + 1] = words[lender + 1];
    }
  }

  dispose(): void {
    this.texture.dispose();
  }

  #addLamps(): void {
    const former = this.#words, words = this.#words = new Int32Array(2 * former.length);
    for (let i = 0; i < former.length; i++) words[2 * i] = former[i];
    this.#stride = 2;
    this.texture.dispose();
    this.texture = this.#makeTexture();
  }

  #makeTexture(): Data3DTexture {
    const [x, y, z] = this.#size;
    const texture = new Data3DTexture(new Uint32Array(this.#words.buffer), z, y, x);
    texture.format = this.#stride === 1 ? RedIntegerFormat : RGIntegerFormat;
    texture.type = UnsignedIntType;
    texture.needsUpdate = true;
    return texture;
  }
}
