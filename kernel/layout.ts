// Where everything lies in the kernel's memory. The records that cross to TypeScript are described
// in `space/_light_protocol.ts`, whose sizes these must match.

export const MATERIAL_BYTES: usize = 256;
/** A face: the reflectance of its surface and then of its interior, its emission, and what it blocks. */
export const FACE_BYTES: usize = 32;
export const FACE_EMISSION: usize = 16;
export const FACE_BLOCKED: usize = 28;
/** Within a material: its own emission and alpha, its bits for the masks, and its texel if solid. */
export const MATERIAL_SELF: usize = 192;
export const MATERIAL_BITS: usize = 208;
export const MATERIAL_TEXEL: usize = 212;
export const MATERIAL_EMITS: usize = 216;

export const REQUEST_BYTES: usize = 16;
export const RESULT_BYTES: usize = 288;
export const RESULT_ROWS: usize = 12;
export const RESULT_LIT: usize = 16;
export const RESULT_GAIN: usize = 20;
export const RESULT_FULL: usize = 24;
export const RESULT_TEXELS: usize = 32;

export const NO_RAYS_TEXEL: u32 = 1 << 24;
export const VISIBLE_TEXEL: u32 = 3 << 24;

const MEGABYTE: usize = 1 << 20;
export const INBOX: usize = MEGABYTE;
export const OUTBOX: usize = 2 * MEGABYTE;
export const MATERIALS: usize = 3 * MEGABYTE;
/** The ray tree, then the window, then the rows follow the materials, each as large as it must be. */
export const TREE: usize = MATERIALS + 65536 * MATERIAL_BYTES;

/** Makes memory reach `end`. Pages cost nothing until they are touched. */
export function reserve(end: usize): bool {
  const missing = <i32> ((end + 0xffff) >> 16) - memory.size();
  return missing <= 0 || memory.grow(missing) >= 0;
}

export function aligned(address: usize): usize {
  return (address + 63) & ~63;
}
