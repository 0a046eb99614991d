// What passes between the solver and a kernel. Both import this file, so it is also AssemblyScript.
//
// A command is a list of 32-bit words that begins with one of the numbers below. Chunk positions are
// those of the store. Brick 16x + 4y + z of a chunk has its cubes from (4x, 4y, 4z), and lane
// 16z + 4y + x of a brick is its cube (x, y, z). A set of bricks or of lanes is 64 bits.

/** Where a command is put, and where its result is found. */
export const INBOX = 1 << 20, OUTBOX = 2 << 20;
/** What `step` returns until a command is done. Then it returns the bytes of its result. */
export const UNFINISHED = -1;

/** Forgets all: distance, skies (1 or 8), far field, materials, megabytes of rows, first and last cube. */
export const OPEN = 1;
export const FAR_FIELD = 1;
/** From word 4, in four floats each: the eight skies, the sun's direction and its colour. */
export const SKY = 2;
/** The first index, the count, and from word 4 a description of each. */
export const MATERIALS = 3;
/** A description is RGBA for six faces, the emission, the overall alpha, and then these bits. */
export const DESCRIPTION_WORDS = 32, DESCRIPTION_BITS = 28, ALL_OPAQUE = 63, IS_VISIBLE = 64;
/** A chunk, then the material of all its cubes, or `MIXED` and 16 bits for each, z fastest. */
export const BLOCKS = 4, MIXED = -1, NO_BLOCKS = -2;
/** A chunk, then its values; see `values.ts`. */
export const VALUES = 5;
/** Follows the rays of some bricks: a chunk, flags, the bricks. The result is a report. */
export const TRACE = 6;
/** Brings a chunk up to date from its rows: a chunk and flags. The result is a report. */
export const RELAX = 7;
/** Flags: this kernel was the last to light the chunk; its shadows have moved; and it had none. */
export const KEEPS_ROWS = 1, SHADOWS_MOVED = 2, SHADOWS_UNKNOWN = 4;
/** It has no light yet, so its first tracing may be a draft, with a few of the rays. */
export const MAY_DRAFT = 8;
/**
 * The first cube and the size of an edited box, and if that is one cube the most light that it gives
 * or gave. The result is deposits: for the bricks that have rays into that cube, or for the chunks
 * that see the box in their far field.
 */
export const FIND_VIEWERS = 8, FIND_FAR_VIEWERS = 9;

/** A report: these words, two floats for each brick, the chunk's values, and deposits to the end. */
export const REPORT_UPDATES = 0, REPORT_MEGABYTES = 1, REPORT_VALUE_WORDS = 2, REPORT_BRIGHTEST = 3;
/** The share of their surroundings' light that a brick's cubes take in. */
export const REPORT_GAINS = 4;
/** The relative error that its rows have brought in, or `UNTOUCHED`. */
export const REPORT_NOISES = 68, UNTOUCHED = -1;
/** The darkest channel of any cube, and the most by which the visit has changed one. */
export const REPORT_DARKEST = 132, REPORT_SWING = 133;
export const REPORT_VALUES = 134;

/** A deposit is a brick's position on the grid of bricks, then by what share its light may be off. */
export const DEPOSIT_WORDS = 4;

/** Values are 16-bit words: the lanes of each brick, where each brick starts, then four a cube. */
export const VALUE_STARTS = 256, VALUE_HEADER = 320;
/** A channel is a float with 11 bits of mantissa and no sign, from 2^-24 to 2^8. */
export const MANTISSA_BITS = 11, LOWEST_EXPONENT = -24;
/** The fourth word has a status above a byte of how much sun reaches the cube. */
export const FULL_SUN = 254, UNKNOWN_SUN = 255, LIT = 3 << 8;
