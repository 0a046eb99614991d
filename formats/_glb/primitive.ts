import type { GlbFile, Pieces } from "./file.ts";
import { type Finish, UNIT } from "./quads.ts";

/** Indices have 16 bits, and the highest is reserved. */
export const MAX_VERTICES = 0xffff;
const FIRST_PIECE = 24, LARGEST_PIECE = 24 << 10;

/** Numbers that are appended to ever larger arrays, and never copied. */
class Stream {
  readonly #type: Uint16ArrayConstructor | Float32ArrayConstructor;
  readonly #full: Pieces[number][] = [];
  #piece: Uint16Array | Float32Array;
  #length = 0;

  constructor(isFloat: boolean) {
    this.#type = isFloat ? Float32Array : Uint16Array;
    this.#piece = new this.#type(FIRST_PIECE);
  }

  push(value: number): void {
    if (this.#length === this.#piece.length) {
      this.#full.push(this.#piece);
      this.#piece = new this.#type(Math.min(2 * this.#length, LARGEST_PIECE));
      this.#length = 0;
    }
    this.#piece[this.#length++] = value;
  }

  /** Appends a number from 0 to 1, as a float or as a share of the largest integer. */
  pushShare(value: number): void {
    this.push(this.#type === Float32Array ? value : 0xffff * Math.min(1, value) + 0.5);
  }

  addTo(file: GlbFile, size: number, settings?: object): number {
    return file.addAccessor([...this.#full, this.#piece.subarray(0, this.#length)], size, settings);
  }
}

/** Triangles that are in the file, and what their material must be made of. */
export interface Geometry {
  readonly attributes: Readonly<Record<string, number | undefined>>;
  readonly indices: number;
  readonly finish: Finish;
  readonly page: number;
}

/**
 * Collects the triangles of one material. If it is quantised, positions are whole units and there are
 * no normals, which only lighting needs. Otherwise positions are cubes.
 */
export class Primitive {
  vertexCount = 0;
  readonly #finish: Finish;
  readonly #page: number;
  readonly #isQuantised: boolean;
  readonly #hasFloatTexels: boolean;
  readonly #positions: Stream;
  readonly #normals = new Stream(true);
  readonly #texels: Stream;
  readonly #colors = new Stream(false);
  readonly #indices = new Stream(false);
  readonly #min = [Infinity, Infinity, Infinity];
  readonly #max = [-Infinity, -Infinity, -Infinity];

  constructor(finish: Finish, page: number, isQuantised: boolean) {
    this.#finish = finish;
    this.#page = page;
    this.#isQuantised = isQuantised;
    this.#hasFloatTexels = !isQuantised || finish.atlas?.kind === "repeats";
    this.#positions = new Stream(!isQuantised);
    this.#texels = new Stream(this.#hasFloatTexels);
  }

  /** `vertex` is x, y and z in units, the two texture coordinates, and four of colour. */
  addVertex(face: number, vertex: Float64Array): void {
    for (let axis = 0; axis < 3; axis++) {
      const value = this.#isQuantised ? vertex[axis] : vertex[axis] / UNIT;
      this.#positions.push(value);
      if (value < this.#min[axis]) this.#min[axis] = value;
      if (value > this.#max[axis]) this.#max[axis] = value;
      if (!this.#isQuantised) this.#normals.push(face === axis ? -1 : face === axis + 3 ? 1 : 0);
    }
    if (this.#isQuantised) this.#positions.push(0);
    if (this.#finish.atlas) { for (let k = 3; k < 5; k++) this.#texels.pushShare(vertex[k]); }
    if (this.#finish.hasColors) { for (let k = 5; k < 9; k++) this.#colors.pushShare(vertex[k]); }
    this.vertexCount++;
  }

  addTriangle(a: number, b: number, c: number): void {
    this.#indices.push(a);
    this.#indices.push(b);
    this.#indices.push(c);
  }

  addTo(file: GlbFile): Geometry {
    const finish = this.#finish, normalized = true;
    if (this.#isQuantised) file.use("KHR_mesh_quantization", true);
    const attributes = {
      POSITION: this.#positions.addTo(file, 3, { min: this.#min, max: this.#max }),
      NORMAL: this.#isQuantised ? undefined : this.#normals.addTo(file, 3),
      TEXCOORD_0: finish.atlas &&
        this.#texels.addTo(file, 2, this.#hasFloatTexels ? {} : { normalized }),
      COLOR_0: finish.hasColors ? this.#colors.addTo(file, 4, { normalized }) : undefined,
    };
    return { attributes, indices: this.#indices.addTo(file, 1), finish, page: this.#page };
  }
}
