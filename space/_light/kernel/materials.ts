// What a ray gains and loses in each kind of block, and the light from outside.
import { ALL_OPAQUE, DESCRIPTION_BITS, DESCRIPTION_WORDS, IS_VISIBLE } from "../protocol";
import { allocate, HEAP } from "./memory";
import { largest, normalOf, scaled } from "./vectors";

/** A material is eight slots: six faces, the block as a whole, and `RUN_FACTORS`. */
const MATERIAL_SHIFT = 9;
export const FACE_BYTES = 64;
/** The share of the light in front that a face sends back, and of the light inside its cube. */
export const SURFACE = 0, INTERIOR = 32;
/** What it emits, then the share of a ray that it blocks. */
export const EMISSION = 16, BLOCKED = 28;
/** What it sends back for each unit that it blocks. */
export const ALBEDO = 48;
/** As a face, this slot stands for a block's inside. Its `EMISSION` is what its own rays get. */
export const WHOLE = 6 * FACE_BYTES;
/** A bit for each plane of a chunk that the block is in, 16 bits apart. */
export const PLANE_BITS = WHOLE;
/** For each n, how many times a face's own share a run of n such cubes blocks. */
export const RUN_FACTORS = 7 * FACE_BYTES, LONGEST_RUN = 8;

/** The model rounds down at each bounce. This is its mean loss, 2^(-1/32), and leaves one answer. */
const KEPT_BY_A_BOUNCE: f32 = 0.97857206;
/** A block that stops no more of a ray than this, and is alike all round, is haze. */
const THICKEST_HAZE: f32 = 0.2;

export const SKIES = <i32> memory.data(8 * 16, 16);
export const SUN_DIRECTION = <i32> memory.data(16, 16), SUN_COLOR = <i32> memory.data(16, 16);
/** For each slot of a material, the sun's light on it, with the loss of a bounce undone. */
export const SUN_ON_FACES = <i32> memory.data(8 * 16, 16);
/** A bit for each face that looks at the sun. */
export let sunnyFaces = 0;
export let brightestSky: f32 = 0, brightestLamp: f32 = 0;
/** Whether any material is haze; and whether any is visible but not solid. */
export let hasHaze = false, hasSheer = false;
/** A ray that is dimmed below this could bring only a trace of even the brightest source. */
export let faintestRay: f32 = 0;

function findFaintestRay(): void {
  faintestRay = <f32> (1.0 / 256) / max<f32>(1, max(brightestSky, brightestLamp / 16));
}

export function materialAt(index: i32): i32 {
  return HEAP + (index << MATERIAL_SHIFT);
}

/** A cube's light, whose last lane is its share of the sun, as it falls on one face. */
export function withSun(light: v128, sunOnFace: v128): v128 {
  return f32x4.add(light, f32x4.mul(f32x4.shuffle(light, light, 3, 3, 3, 3), sunOnFace));
}

/** Must be the first to allocate. */
export function openMaterials(capacity: i32): void {
  allocate(capacity << MATERIAL_SHIFT);
  brightestLamp = 0;
  hasHaze = hasSheer = false;
}

export function setSky(from: i32): void {
  memory.copy(SKIES, from, 8 * 16);
  const direction = v128.load(from, 128), color = v128.load(from, 144);
  v128.store(SUN_DIRECTION, direction);
  v128.store(SUN_COLOR, color);
  brightestSky = largest(color);
  for (let sky = 0; sky < 8; sky++) {
    brightestSky = max(brightestSky, largest(v128.load(SKIES + 16 * sky)));
  }
  findFaintestRay();
  sunnyFaces = 0;
  for (let face = 0; face < 6; face++) {
    const cosine = largest(f32x4.mul(direction, f32x4.convert_i32x4_s(normalOf(face))));
    if (cosine > 0) sunnyFaces |= 1 << face;
    v128.store(SUN_ON_FACES + 16 * face, scaled(color, cosine / KEPT_BY_A_BOUNCE));
  }
}

export function setMaterials(first: i32, count: i32, from: i32): void {
  for (let i = 0; i < count; i++) {
    setMaterial(materialAt(first + i), from + 4 * DESCRIPTION_WORDS * i);
  }
}

function setMaterial(material: i32, description: i32): void {
  const bits = load<i32>(description, 4 * DESCRIPTION_BITS);
  const emission = f32x4.replace_lane(v128.load(description, 96), 3, 0);
  const white = f32x4(KEPT_BY_A_BOUNCE, KEPT_BY_A_BOUNCE, KEPT_BY_A_BOUNCE, 0);
  let isAlike = true;
  for (let face = 0; face < 6; face++) {
    const slot = material + face * FACE_BYTES, alpha = load<f32>(description + 16 * face, 12);
    const albedo = f32x4.mul(f32x4.pmin(v128.load(description + 16 * face), f32x4.splat(1)), white);
    // A translucent block acts twice, at its surface and then in its interior.
    const inside: f32 = bits >> face & 1 ? 0 : 1 - alpha;
    v128.store(slot, scaled(albedo, alpha), SURFACE);
    v128.store(slot, scaled(emission, <f32> (alpha > 0 ? 1 : 0) + inside), EMISSION);
    store<f32>(slot, 1 - inside * (1 - alpha), BLOCKED);
    v128.store(slot, scaled(white, inside * alpha), INTERIOR);
    v128.store(slot, albedo, ALBEDO);
    isAlike = isAlike && alpha == load<f32>(description, 12);
  }
  const alpha = load<f32>(description, 108);
  const own = alpha < 1 ? f32x4.replace_lane(emission, 3, 1 - alpha) : f32x4(0, 0, 0, 1);
  v128.store(material, own, WHOLE + EMISSION);
  v128.store(material, white, WHOLE + ALBEDO);

  const blocked = load<f32>(material, BLOCKED), emits = largest(emission) > 0;
  let factor: f32 = 0;
  for (let n = 0; n <= LONGEST_RUN; n++, factor = 1 + factor * (1 - blocked)) {
    store<f32>(material + 4 * n, factor, RUN_FACTORS);
  }
  const isVisible = (bits & IS_VISIBLE) != 0, isSolid = (bits & ALL_OPAQUE) == ALL_OPAQUE;
  const isHaze = isVisible && isAlike && !emits && blocked <= THICKEST_HAZE;
  const planes = <u64> isVisible | <u64> isSolid << 16 | <u64> isHaze << 32 | <u64> emits << 48;
  store<u64>(material, planes, PLANE_BITS);
  hasHaze = hasHaze || isHaze;
  hasSheer = hasSheer || isVisible && !isSolid;
  brightestLamp = max(brightestLamp, largest(emission));
  findFaintestRay();
}
