import type { Vec3 } from "../../math/mod.ts";
import type { MeshData } from "../mesh_data.ts";
import type { Paint } from "./paint.ts";

/** What one quad takes in the four arrays of a `MeshData`. */
export const BYTES_PER_QUAD = 184;

const MAX_FLOAT32 = 3.4028234663852886e38;

/** Two triangles from four corners: for a negative face then a positive one, with either diagonal. */
const TRIANGLES = [[0, 2, 3, 0, 3, 1], [0, 2, 1, 1, 2, 3], [0, 3, 2, 0, 1, 3], [0, 1, 2, 1, 3, 2]];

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

  /** Adds the quad that starts at `quads[at]`, times `scale` and moved by `shift`, with no light. */
  add(quads: Int32Array, at: number, scale: number, shift: Vec3, paint: Paint): void {
    const { colors } = this.mesh, { reflectance, glow, alpha } = paint;
    const r = limit(reflectance[0] + glow[0]), g = limit(reflectance[1] + glow[1]);
    const b = limit(reflectance[2] + glow[2]);
    for (let to = 16 * this.#count, end = to + 16; to < end; to += 4) {
      colors[to] = r;
      colors[to + 1] = g;
      colors[to + 2] = b;
      colors[to + 3] = alpha;
    }
    this.#addShape(quads, at, scale, shift, false);
  }

  /** As `add`, with the 12 numbers of `light` from `lightAt` at its corners. */
  addLit(
    quads: Int32Array,
    at: number,
    scale: number,
    shift: Vec3,
    { reflectance, glow, alpha }: Paint,
    light: Float32Array,
    lightAt: number,
  ): void {
    const { colors } = this.mesh, first = 16 * this.#count;
    for (let to = first; to < first + 16; to += 4) {
      for (let k = 0; k < 3; k++) {
        colors[to + k] = limit(reflectance[k] * light[lightAt++] + glow[k]);
      }
      colors[to + 3] = alpha;
    }
    // Cutting between the corners that are most alike keeps an odd corner from drawing a streak.
    const isTurned = contrast(colors, first, first + 12) > contrast(colors, first + 4, first + 8);
    this.#addShape(quads, at, scale, shift, isTurned);
  }

  #addShape(quads: Int32Array, at: number, scale: number, shift: Vec3, isTurned: boolean): void {
    const { positions, normals, indices } = this.mesh, quad = this.#count++, face = quads[at];
    const w = face < 3 ? face : face - 3, u = w === 2 ? 0 : w + 1, v = w === 0 ? 2 : w - 1;
    const toW = 12 * quad + w, toU = 12 * quad + u, toV = 12 * quad + v;
    positions[toW] =
      positions[toW + 3] =
      positions[toW + 6] =
      positions[toW + 9] =
        shift[w] + scale * quads[at + 1];
    positions[toU] = positions[toU + 6] = shift[u] + scale * quads[at + 2];
    positions[toV] = positions[toV + 3] = shift[v] + scale * quads[at + 3];
    positions[toU + 3] = positions[toU + 9] = shift[u] + scale * quads[at + 4];
    positions[toV + 6] = positions[toV + 9] = shift[v] + scale * quads[at + 5];
    normals[toW] =
      normals[toW + 3] =
      normals[toW + 6] =
      normals[toW + 9] =
        face < 3 ? -1 : 1;
    const corners = TRIANGLES[(face < 3 ? 0 : 2) + (isTurned ? 1 : 0)];
    for (let i = 0; i < 6; i++) indices[6 * quad + i] = 4 * quad + corners[i];
  }
}

function limit(value: number): number {
  return value < MAX_FLOAT32 ? value : MAX_FLOAT32;
}

function contrast(colors: Float32Array, a: number, b: number): number {
  return Math.abs(colors[a] - colors[b]) + Math.abs(colors[a + 1] - colors[b + 1]) +
    Math.abs(colors[a + 2] - colors[b + 2]);
}
