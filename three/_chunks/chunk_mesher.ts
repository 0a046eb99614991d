// Turns the blocks of one chunk into geometry, with no light in it.
import type { BufferGeometry } from "three";
import { runNow } from "../../_internal/job.ts";
import type { Vec3 } from "../../math/mod.ts";
import { BoxMesher, type FaceTable, QUAD_LENGTH } from "../../render/_surfaces/mod.ts";
import { type Pass, QuadBuffer, UNITS_PER_CUBE as UNIT } from "../_materials/mod.ts";
import { placeOf } from "./blend_order.ts";
import type { Look } from "./look.ts";

/** What one mesh of a chunk draws. */
export interface Batch {
  readonly pass: Pass;
  readonly geometry: BufferGeometry;
  /** Whether the geometry is a block's, and has an instance at each place. */
  readonly isShared: boolean;
  /** The place of each instance, or of each blended quad. */
  readonly places: readonly number[];
}

/** Whether `count` cubes of a block with so many quads are worth a draw call of their own. */
function isWorthSharing(quads: number, count: number): boolean {
  return quads > 8 && quads * count > 256;
}

function tableOf(looks: readonly Look[]): FaceTable {
  const { length } = looks, kinds = new Int32Array(length), paints = new Int32Array(6 * length);
  const opaque = new Uint8Array(length), bodies = new Int32Array(length);
  const sea = looks.find((look) => look.body !== 0 && look.paints[0] & 1)?.body;
  looks.forEach((look, i) => {
    kinds[i] = look.kind | (look.body === sea ? BoxMesher.BULK : 0);
    opaque[i] = look.opaque;
    bodies[i] = look.body;
    paints.set(look.paints, 6 * i);
  });
  return { kinds, paints, opaque, bodies };
}

export class ChunkMesher {
  readonly #mesher = new BoxMesher("quick");
  readonly #quads = { solid: new QuadBuffer(), blended: new QuadBuffer() };
  #places: number[] = [];

  /** @param cubes A box of `size` with its padding, as positions in `looks`, which are ready. */
  mesh(cubes: Uint16Array, size: Vec3, looks: readonly Look[]): Batch[] {
    if (looks.every((look) => look.kind === 0)) return [];
    const { quads, parts } = runNow(this.#mesher.mesh(cubes, size, tableOf(looks)));
    this.#places = [];
    const batches = this.#addParts(parts, cubes, size, looks);
    this.#addFaces(quads);
    for (const pass of ["solid", "blended"] as const) {
      const geometry = this.#quads[pass].take(), places = pass === "solid" ? [] : this.#places;
      if (geometry) batches.push({ pass, geometry, isShared: false, places });
    }
    return batches;
  }

  #addFaces(quads: Int32Array): void {
    const { solid } = this.#quads;
    for (let at = 0; at < quads.length; at += QUAD_LENGTH) {
      const face = quads[at], plane = quads[at + 1], picture = quads[at + 6] >> 1;
      const u0 = quads[at + 2], v0 = quads[at + 3], u1 = quads[at + 4], v1 = quads[at + 5];
      if (quads[at + 6] & 1) {
        this.#addBlended(face, plane, u0, v0, u1, v1, picture);
      } else {
        solid.add(face, UNIT * plane, UNIT * u0, UNIT * v0, UNIT * u1, UNIT * v1, picture);
      }
    }
  }

  #addBlended(
    face: number,
    plane: number,
    u0: number,
    v0: number,
    u1: number,
    v1: number,
    picture: number,
  ): void {
    const { blended } = this.#quads, axis = face % 3, layer = face < 3 ? plane : plane - 1;
    if (axis === 1 && (u1 - u0) * (v1 - v0) > u1 - u0 + v1 - v0) {
      blended.addFan(face, UNIT * plane, UNIT * u0, UNIT * v0, UNIT * u1, UNIT * v1, picture);
      while (this.#places.length < blended.count) {
        this.#places.push(placeOf(0, layer, 0, true));
      }
      return;
    }
    for (let u = u0; u < u1; u++) {
      for (let v = v0; v < v1; v++) {
        blended.add(
          face,
          UNIT * plane,
          UNIT * u,
          UNIT * v,
          UNIT * (u + 1),
          UNIT * (v + 1),
          picture,
        );
        this.#places.push(
          axis === 0
            ? placeOf(layer, u, v)
            : axis === 1
            ? placeOf(v, layer, u)
            : placeOf(u, v, layer),
        );
      }
    }
  }

  /** Copies in the parts of simple blocks, and returns a batch for those of each complex one. */
  #addParts(parts: Int32Array, cubes: Uint16Array, size: Vec3, looks: readonly Look[]): Batch[] {
    const byLook = new Map<Look, number[]>(), batches: Batch[] = [];
    const strides = [(size[1] + 2) * (size[2] + 2), size[2] + 2, 1];
    for (let at = 0; at < parts.length; at += 5) {
      const look = looks[parts[at + 3]];
      if (!byLook.get(look)?.push(at)) byLook.set(look, [at]);
    }
    for (const [look, found] of byLook) {
      for (const pass of ["solid", "blended"] as const) {
        if (isWorthSharing(look.quadCounts[pass], found.length)) {
          const places = found.map((at) => placeOf(parts[at], parts[at + 1], parts[at + 2]));
          batches.push({ pass, geometry: look.geometry(pass), isShared: true, places });
          continue;
        }
        for (const at of found) {
          const offset = strides.reduce((sum, stride, k) => sum + stride * (parts[at + k] + 1), 0);
          const beyond = (face: number): Look =>
            looks[cubes[face < 3 ? offset - strides[face] : offset + strides[face - 3]]];
          this.#copyParts(look, pass, parts.subarray(at, at + 5), beyond);
        }
      }
    }
    return batches;
  }

  /** @param cube One record of the mesher's `parts`. */
  #copyParts(look: Look, pass: Pass, cube: Int32Array, beyond: (face: number) => Look): void {
    for (const { face, plane, rectangles: r, picture, seal } of look.parts[pass]) {
      if (seal !== undefined) {
        if ((cube[4] >> face & 1) === 0) continue;
        if (beyond(face).seals?.has(`${(face + 3) % 6} ${seal}`)) continue;
      }
      const w = UNIT * cube[face % 3] + plane;
      const u = UNIT * cube[(face + 1) % 3], v = UNIT * cube[(face + 2) % 3];
      for (let i = 0; i < r.length; i += 4) {
        this.#quads[pass].add(face, w, u + r[i], v + r[i + 1], u + r[i + 2], v + r[i + 3], picture);
        if (pass === "blended") {
          this.#places.push(placeOf(cube[0], cube[1], cube[2]));
        }
      }
    }
  }
}
