// Where everything lies in the kernel's memory. The records that cross to TypeScript are described
// in `space/_light_protocol.ts`, whose sizes these must match.

/** A material: six faces, then the block as a whole. */
export const MATERIAL_BYTES: usize = 320;
/** A face: what its surface reflects, what it emits, the share it blocks, what its inside scatters. */
export const FACE_BYTES: usize = 48;
export const FACE_EMISSION: usize = 16;
export const FACE_BLOCKED: usize = 28;
export const FACE_INTERIOR: usize = 32;
/** What rays that start in the block get from it, and the share of them that gets out. */
export const MATERIAL_SELF: usize = 288;
/** 16 bits for whether it is visible, and 16 for whether it is solid. */
export const MATERIAL_BITS: usize = 304;
/** Its light, if it is solid. */
export const MATERIAL_TEXEL: usize = 308;
export const MATERIAL_EMITS: usize = 312;
/** How much of what it blocks it gives back, in its brightest channel. */
export const MATERIAL_ALBEDO: usize = 316;

export const REQUEST_BYTES: usize = 16;
export const RESULT_BYTES: usize = 288;
export const RESULT_TRACE: usize = 12;
export const RESULT_LIT: usize = 16;
export const RESULT_GAIN: usize = 20;
export const RESULT_FULL: usize = 24;
export const RESULT_TEXELS: usize = 32;

export const MASK_BYTES = 2;

export const NO_RAYS_TEXEL: u32 = 1 << 24;
export const VISIBLE_TEXEL: u32 = 3 << 24;

const MEGABYTE: usize = 1 << 20;
export const INBOX: usize = MEGABYTE;
export const OUTBOX: usize = 2 * MEGABYTE;
export const MATERIALS: usize = 3 * MEGABYTE;
/** The ray tree, then the window, then the traces follow the materials, each as large as it must be. */
export const TREE: usize = MATERIALS + 65536 * MATERIAL_BYTES;

/** Makes memory reach `end`. Pages cost nothing until they are touched. */
export function reserve(end: usize): bool {
  const missing = <i32> ((end + 0xffff) >> 16) - memory.size();
  return missing <= 0 || memory.grow(missing) >= 0;
}

export function aligned(address: usize): usize {
  return (address + 63) & ~63;
}
