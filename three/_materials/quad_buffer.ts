// A vertex is 12 bytes: its position in 128ths of a cube, a word that describes its quad, and the
// address of its picture. The word holds the face (3 bits), the corner (3 bits; 4 for the middle of
// a fan), and how many cubes the quad spans along u and along v, less one (5 bits each).
import {
  Box3,
  BufferAttribute,
  BufferGeometry,
  InterleavedBuffer,
  InterleavedBufferAttribute,
  Sphere,
} from "three";

/** Positions count the finest voxels. */
export const UNITS_PER_CUBE = 128;
const MIDDLE = 4;

/** A quad's two triangles. Both end on its last vertex, which gives the values that do not vary. */
const TRIANGLES = [0, 1, 3, 1, 2, 3];
let shortIndices: Uint16Array | undefined;

function fillIndices<A extends Uint16Array | Uint32Array>(indices: A): A {
  for (let i = 0; i < indices.length; i++) {
    indices[i] = 4 * (i / 6 | 0) + TRIANGLES[i % 6];
  }
  return indices;
}

function indicesFor(quads: number): Uint16Array | Uint32Array {
  // Index 65,535 is never drawn: it restarts a strip.
  if (4 * quads > 0xffff) return fillIndices(new Uint32Array(6 * quads));
  return (shortIndices ??= fillIndices(new Uint16Array(6 * 0x3fff))).slice(0, 6 * quads);
}

/** Collects quads that lie within 32 cubes of the origin, and makes a geometry of them. */
export class QuadBuffer {
  count = 0;
  #vertices = new Uint16Array(16 * 256);
  #pictures = new Uint32Array(4 * 256);
  /** The least x, y and z so far, then the greatest. */
  readonly #extent = new Int32Array(6);

  /** Adds a rectangle, given in units. */
  add(
    face: number,
    plane: number,
    u0: number,
    v0: number,
    u1: number,
    v1: number,
    at: number,
  ): void {
    const word = this.#describe(face, plane, u0, v0, u1, v1), first = this.#next(at);
    // Anticlockwise, seen from outside.
    const turn = face < 3 ? 2 : 0;
    this.#put(first, face, plane, u0, v0, word);
    this.#put(first + 1 + turn, face, plane, u1, v0, word | 1 << 3);
    this.#put(first + 2, face, plane, u1, v1, word | 3 << 3);
    this.#put(first + 3 - turn, face, plane, u0, v1, word | 2 << 3);
  }

  /**
   * Adds a rectangle of whole cubes as a fan, with a vertex at each cube along its edge. So it has
   * no T-junctions, which a blended surface cannot hide by overlapping its neighbours.
   */
  addFan(
    face: number,
    plane: number,
    u0: number,
    v0: number,
    u1: number,
    v1: number,
    at: number,
  ): void {
    const word = this.#describe(face, plane, u0, v0, u1, v1) | MIDDLE << 3;
    const step = face < 3 ? -UNITS_PER_CUBE : UNITS_PER_CUBE;
    let u = u0, v = v0;
    do {
      const first = this.#next(at);
      this.#put(first, face, plane, u, v, word);
      for (let i = 1; i <= 2; i++) {
        const du = v === v0 ? step : v === v1 ? -step : 0;
        if (du !== 0 && u + du >= u0 && u + du <= u1) u += du;
        else v += u === u1 ? step : -step;
        this.#put(first + i, face, plane, u, v, word);
      }
      this.#put(first + 3, face, plane, (u0 + u1) / 2, (v0 + v1) / 2, word);
    } while (u !== u0 || v !== v0);
  }

  /** A geometry of the quads, if there are any. The buffer is then empty. */
  take(): BufferGeometry | undefined {
    const { count } = this;
    if (count === 0) return undefined;
    this.count = 0;
    const vertices = new InterleavedBuffer(this.#vertices.slice(0, 16 * count), 4);
    const geometry = new BufferGeometry().setAttribute(
      "position",
      new InterleavedBufferAttribute(vertices, 3, 0),
    ).setAttribute("quadWord", new InterleavedBufferAttribute(vertices, 1, 3)).setAttribute(
      "picture",
      new BufferAttribute(this.#pictures.slice(0, 4 * count), 1),
    ).setIndex(new BufferAttribute(indicesFor(count), 1));
    const box = geometry.boundingBox = new Box3();
    box.min.fromArray(this.#extent);
    box.max.fromArray(this.#extent, 3);
    geometry.boundingSphere = box.getBoundingSphere(new Sphere());
    return geometry;
  }

  /** Takes a rectangle into the extent, and returns its word. */
  #describe(face: number, plane: number, u0: number, v0: number, u1: number, v1: number): number {
    if (this.count === 0) this.#extent.fill(0xffff, 0, 3).fill(0, 3);
    this.#extend(face % 3, plane, plane);
    this.#extend((face + 1) % 3, u0, u1);
    this.#extend((face + 2) % 3, v0, v1);
    return face | (u1 - u0 - 1 >> 7) << 6 | (v1 - v0 - 1 >> 7) << 11;
  }

  #extend(axis: number, low: number, high: number): void {
    const extent = this.#extent;
    if (low < extent[axis]) extent[axis] = low;
    if (high > extent[axis + 3]) extent[axis + 3] = high;
  }

  /** Starts a quad, and returns the number of its first vertex. */
  #next(picture: number): number {
    const first = 4 * this.count++;
    if (first === this.#pictures.length) {
      const vertices = new Uint16Array(8 * first), pictures = new Uint32Array(2 * first);
      vertices.set(this.#vertices);
      pictures.set(this.#pictures);
      [this.#vertices, this.#pictures] = [vertices, pictures];
    }
    for (let i = 0; i < 4; i++) this.#pictures[first + i] = picture;
    return first;
  }

  #put(vertex: number, face: number, plane: number, u: number, v: number, word: number): void {
    const vertices = this.#vertices, at = 4 * vertex, axis = face < 3 ? face : face - 3;
    vertices[at] = axis === 0 ? plane : axis === 1 ? v : u;
    vertices[at + 1] = axis === 0 ? u : axis === 1 ? plane : v;
    vertices[at + 2] = axis === 0 ? v : axis === 1 ? u : plane;
    vertices[at + 3] = word;
  }
}
