// The constants of region bytes. `docs/formats.md` describes the layout.

/** The letters "cR". */
export const MAGIC = [0x63, 0x52];
export const VERSION = 1;

/** Flags. */
export const DEFLATED = 1, HAS_LIGHT = 2, HAS_LAMPS = 4;

/** How an entry of the palette begins. `ROTATED` has a position in `GridRotation.ALL` added. */
export const AIR_ENTRY = 0, FULL_ENTRY = 1, NAMED_ENTRY = 2, ROTATED_ENTRY = 3;
