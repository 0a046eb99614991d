/** The block has something to draw. */
export const DRAWN = 1;
/** It has surfaces besides its whole faces, so its cubes are listed for the caller to draw. */
export const PARTS = 0x100;
/** All six of its faces are opaque. */
export const SOLID = 0x10000;
/** A hint for one body that is likely to be large, such as a sea: its inside is skipped quickly. */
export const BULK = 0x1000000;

/** What the mesher needs to know of each block index. */
export interface FaceTable {
  /** 0 for nothing to draw, or else `DRAWN` with whichever other flags hold. */
  readonly kinds: Int32Array;
  /** Six for each index: the paint of each whole face, or 0 for none. Equal paints merge. */
  readonly paints: Int32Array;
  /** A bit for each face that is opaque, and so hides the face that touches it. */
  readonly opaque: Uint8Array;
  /** No face is drawn between two cubes with the same number here, unless that is 0. */
  readonly bodies: Int32Array;
}
