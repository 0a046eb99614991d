/**
 * A point, vector or size, or a cube named by its most negative corner. On the grid all three
 * numbers are 32-bit integers.
 */
export type Vec3 = readonly [x: number, y: number, z: number];

/** A coordinate axis. The axes are right-handed, with +Y up. */
export type Axis = "x" | "y" | "z";
