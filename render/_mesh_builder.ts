// Faces, their u and v axes and the order of their corners are those of `_light_sampler.ts`.
import type { Vec3 } from "../math/mod.ts";
import type { Paint } from "./_mesh_paint.ts";
import type { MeshData, RegionMesh } from "./mesh_data.ts";

/** A rectangle that looks along `face`, and lies at `plane` on that face's axis. */
export interface Quad {
  readonly face: number;
  readonly plane: number;
  readonly u0: number;
  readonly v0: number;
  readonly u1: number;
  readonly v1: number;
  readonly paint: Paint;
}

const MAX_FLOAT32 = 3.4028234663852886e38;

/** Two triangles from four corners: for a negative face then a positive one, with either diagonal. */
const TRIANGLES = [
  [0, 2, 3, 0, 3, 1],
  [0, 2, 1, 1, 2, 3],
  [0, 3, 2, 0, 1, 3],
  [0, 1, 2, 1, 3, 2],
];

/** Growing arrays of quads. */
class QuadList {
  count = 0;
  positions = new Float32Array(0);
  colors = new Float32Array(0);
  faces = new Uint8Array(0);

  /** Makes room for one more quad and returns its number. */
  push(face: number): number {
    if (this.count === this.faces.length) {
      const { positions, colors, faces } = this, capacity = Math.max(256, 2 * this.count);
      (this.positions = new Float32Array(12 * capacity)).set(positions);
      (this.colors = new Float32Array(16 * capacity)).set(colors);
      (this.faces = new Uint8Array(capacity)).set(faces);
    }
    this.faces[this.count] = face;
    return this.count++;
  }

  finish(): MeshData {
    const { count, faces } = this;
    const colors = this.colors.slice(0, 16 * count);
    const normals = new Float32Array(12 * count), indices = new Uint32Array(6 * count);
    const contrast = (a: number, b: number): number =>
      Math.abs(colors[a] - colors[b]) + Math.abs(colors[a + 1] - colors[b + 1]) +
      Math.abs(colors[a + 2] - colors[b + 2]);
    for (let quad = 0; quad < count; quad++) {
      const face = faces[quad], at = 16 * quad;
      for (let i = face % 3; i < 12; i += 3) normals[12 * quad + i] = face < 3 ? -1 : 1;
      // Cutting between the corners that are most alike keeps an odd corner from drawing a streak.
      const diagonal = contrast(at, at + 12) > contrast(at + 4, at + 8) ? 1 : 0;
      const corners = TRIANGLES[face < 3 ? diagonal : 2 + diagonal];
      for (let i = 0; i < 6; i++) indices[6 * quad + i] = 4 * quad + corners[i];
    }
    return { positions: this.positions.slice(0, 12 * count), normals, colors, indices };
  }
}

/** Collects lit quads into an opaque and a transparent mesh. */
export class MeshBuilder {
  readonly #opaque = new QuadList();
  readonly #transparent = new QuadList();

  /** Adds `quad`, moved by `shift`, with the 12 numbers of `light` from `lightAt` at its corners. */
  add(quad: Quad, shift: Vec3, light: Float32Array, lightAt: number): void {
    const { face, paint: { reflectance, glow, alpha, isOpaque } } = quad;
    const list = isOpaque ? this.#opaque : this.#transparent;
    const first = 4 * list.push(face);
    const { positions, colors } = list;
    const w = face % 3, u = (face + 1) % 3, v = (face + 2) % 3;
    for (let corner = 0; corner < 4; corner++) {
      const vertex = first + corner;
      positions[3 * vertex + w] = shift[w] + quad.plane;
      positions[3 * vertex + u] = shift[u] + (corner & 1 ? quad.u1 : quad.u0);
      positions[3 * vertex + v] = shift[v] + (corner & 2 ? quad.v1 : quad.v0);
      for (let k = 0; k < 3; k++) {
        const value = reflectance[k] * light[lightAt + 3 * corner + k] + glow[k];
        colors[4 * vertex + k] = Math.min(value, MAX_FLOAT32);
      }
      colors[4 * vertex + 3] = alpha;
    }
  }

  finish(): RegionMesh {
    return { opaque: this.#opaque.finish(), transparent: this.#transparent.finish() };
  }
}
