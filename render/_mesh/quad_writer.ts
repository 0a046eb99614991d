import type { Vec3 } from "../../math/mod.ts";
import type { MeshData } from "../mesh_data.ts";
import type { Paint } from "./paint.ts";

/** What one quad takes in the four arrays of a `MeshData`. */
export const BYTES_PER_QUAD = 184;

const MAX_FLOAT32 = 3.4028234663852886e38;

/** Two triangles from four corners: for a negative face then a positive one, with either diagonal. */
const TRIANGLES = [
  [0, 2, 3, 0, 3, 1],
  [0, 2, 1, 1, 2, 3],
  [0, 3, 2, 0, 1, 3],
  [0, 1, 2, 1, 3, 2],
];

/** Fills the arrays of a mesh whose number of quads is known. */
export class QuadWriter {
  readonly mesh: MeshData;
  #count = 0;

  constructor(quads: number) {
    this.mesh = {
      positions: new Float32Array(12 * quads),
      normals: new Float32Array(12 * quads),
      colors: new Float32Array(16 * quads),
      indices: new Uint32Array(6 * quads),
    };
  }

  /**
   * Adds the quad that starts at `quads[at]`, times `scale` and moved by `shift`, with the 12 numbers
   * of `light` from `lightAt` at its corners.
   */
  add(
    quads: Int32Array,
    at: number,
    scale: number,
    shift: Vec3,
    { reflectance, glow, alpha }: Paint,
    light: Float32Array,
    lightAt: number,
  ): void {
    const { positions, normals, colors, indices } = this.mesh, quad = this.#count++;
    const face = quads[at], w = face % 3, u = (face + 1) % 3, v = (face + 2) % 3;
    for (let corner = 0, vertex = 4 * quad; corner < 4; corner++, vertex++) {
      positions[3 * vertex + w] = shift[w] + scale * quads[at + 1];
      positions[3 * vertex + u] = shift[u] + scale * quads[at + (corner & 1 ? 4 : 2)];
      positions[3 * vertex + v] = shift[v] + scale * quads[at + (corner & 2 ? 5 : 3)];
      normals[3 * vertex + w] = face < 3 ? -1 : 1;
      for (let k = 0; k < 3; k++) {
        const value = reflectance[k] * light[lightAt + 3 * corner + k] + glow[k];
        colors[4 * vertex + k] = value < MAX_FLOAT32 ? value : MAX_FLOAT32;
      }
      colors[4 * vertex + 3] = alpha;
    }
    // Cutting between the corners that are most alike keeps an odd corner from drawing a streak.
    const first = 16 * quad;
    const diagonal = contrast(colors, first, first + 12) > contrast(colors, first + 4, first + 8);
    const corners = TRIANGLES[(face < 3 ? 0 : 2) + (diagonal ? 1 : 0)];
    for (let i = 0; i < 6; i++) indices[6 * quad + i] = 4 * quad + corners[i];
  }
}

function contrast(colors: Float32Array, a: number, b: number): number {
  return Math.abs(colors[a] - colors[b]) + Math.abs(colors[a + 1] - colors[b + 1]) +
    Math.abs(colors[a + 2] - colors[b + 2]);
}
