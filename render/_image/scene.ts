// A picture takes many turns of the event loop, so it is traced from a copy of the space. The copy
// is cut into bricks, and keeps only those with a surface in them. Rays use the same bricks, and the
// cells within them, to leap over empty space. It is all plain data, so workers can be sent it.
import type { Vec3 } from "../../math/mod.ts";
import type { LightPatch } from "../_face_light.ts";
import type { Look } from "../_look.ts";

/** The edge of a brick, and of a cell, in cubes. The functions here rely on these values. */
export const BRICK = 16, CELL = 4;

/** In place of a look, for a block of one colour. */
export const PLAIN = -1;

export interface Brick {
  /** Its lower corner in the scene. */
  readonly corner: Vec3;
  /** By `cubeOf`: the brick's own number for the block, or 0 for nothing visible. */
  readonly cubes: Uint16Array;
  /** By that number: a position in the scene's `looks`, or `PLAIN`. */
  readonly looks: Int32Array;
  /** By that number, as in `Look.kinds`: the plain blocks, of which there can be very many. */
  readonly kinds: Float32Array;
  /** By `cellOf`: 1 if the cell holds a visible block. */
  readonly cells: Uint8Array;
  /** At `x * BRICK + y`: bit z is set if that cube holds a visible block. */
  readonly rows: Uint16Array;
  /** The light of its cubes, and of one more all round. */
  readonly light: LightPatch;
}

/** What a picture shows. Coordinates count from `origin`, which keeps distant spaces precise. */
export interface Scene {
  readonly origin: Vec3;
  /** Red, green and blue of each octant. */
  readonly sky: Float64Array;
  readonly sun: { readonly direction: Vec3; readonly color: Vec3 } | undefined;
  /** The box round the visible blocks, if there are any. */
  readonly lower: Vec3;
  readonly upper: Vec3;
  readonly looks: Look[];
  readonly bricks: Brick[];
  /** Where the bricks are: see brick_tree.ts. */
  readonly tree: { readonly levels: number; readonly base: Vec3; readonly nodes: Int32Array };
}

/** Where in its brick a cube is. */
export function cubeOf(x: number, y: number, z: number): number {
  return (x & 15) << 8 | (y & 15) << 4 | z & 15;
}

/** Which of its brick's cells a cube is in. */
export function cellOf(x: number, y: number, z: number): number {
  return (x & 12) << 2 | y & 12 | (z & 12) >> 2;
}

/** The lowest and highest set bit of a row that is not empty. */
export function endsOf(bits: number): [number, number] {
  return [31 - Math.clz32(bits & -bits), 31 - Math.clz32(bits)];
}
