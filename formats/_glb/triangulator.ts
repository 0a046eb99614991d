// Turns quads into triangles. A quad's outline is a ring of its four corners and of the corners of
// other quads that lie on its edges. A diagonal cuts it in two, and each half is zipped up from its
// right angle outwards, so that no triangle is flat.
import type { Job } from "../../_internal/job.ts";
import type { Vec3 } from "../../math/mod.ts";
import { Corners } from "./corners.ts";
import type { GlbFile } from "./file.ts";
import { type Geometry, MAX_VERTICES, Primitive } from "./primitive.ts";
import {
  CHUNK,
  COLORS,
  FACE,
  FINISH,
  PLACE,
  PLANE,
  type Quads,
  type Run,
  TEXELS,
  TILE,
  UNIT,
} from "./quads.ts";
import { each, Pace } from "./steps.ts";

const LONGEST_EDGE = CHUNK * UNIT;
/** More pages than an atlas can have. */
const PAGES = 256;

export class Triangulator {
  readonly corners: Corners;
  readonly #quads: Quads;
  readonly #file: GlbFile;
  readonly #isQuantised: boolean;
  readonly #pace = new Pace();
  /** u and v of each point of the ring, and where in it the four corners are, then its length. */
  readonly #ring = new Int32Array(8 * LONGEST_EDGE);
  readonly #turns = new Int32Array(5);
  readonly #found = new Int32Array(LONGEST_EDGE);
  readonly #vertex = new Float64Array(9);

  /** The atlases must have been packed before any mesh is made. */
  constructor(quads: Quads, file: GlbFile, isQuantised: boolean) {
    this.corners = new Corners(quads);
    this.#quads = quads;
    this.#file = file;
    this.#isQuantised = isQuantised;
  }

  /** Adds the triangles of some runs to the file, with the cube `origin` at position (0, 0, 0). */
  *mesh(runs: readonly Run[], origin: Vec3, areChunks: boolean): Job<Geometry[]> {
    const quads = this.#quads, open = new Map<number, Primitive>(), done: Geometry[] = [];
    for (const [run, step] of each(runs)) {
      yield* step(this.corners.enter(run, areChunks));
      const shift = run.corner.map((n, axis) => UNIT * (n - origin[axis]));
      yield* step(this.#addRun(run, shift, (quad, vertices) => {
        const number = quads.get(quad, FINISH), finish = quads.finishes[number];
        const page = finish.atlas?.pageOf(quads.get(quad, TILE)) ?? 0, key = PAGES * number + page;
        let primitive = open.get(key);
        if (primitive && primitive.vertexCount + vertices <= MAX_VERTICES) return primitive;
        if (primitive) done.push(primitive.addTo(this.#file));
        open.set(key, primitive = new Primitive(finish, page, this.#isQuantised));
        return primitive;
      }));
    }
    for (const primitive of open.values()) {
      done.push(primitive.addTo(this.#file));
      if (this.#pace.isDue(1000)) yield 1;
    }
    return done;
  }

  *#addRun(
    { start, end }: Run,
    shift: readonly number[],
    primitiveFor: (quad: number, vertices: number) => Primitive,
  ): Job {
    for (let quad = start; quad < end; quad++) {
      const page = this.#quads.page(quad), at = this.#quads.offset(quad);
      const length = this.#trace(page, at), primitive = primitiveFor(quad, length);
      const first = primitive.vertexCount, isReversed = page[at + FACE] < 3;
      this.#addVertices(page, at, shift, primitive);
      // Cutting between the corners that are most alike keeps an odd corner from drawing a streak.
      const contrast = (a: number, b: number): number =>
        Math.abs(page[at + COLORS + 4 * a + 1] - page[at + COLORS + 4 * b + 1]);
      const turn = contrast(1, 2) > contrast(0, 3) ? 1 : 0;
      this.#zip(turn, first, isReversed, primitive);
      this.#zip(turn + 2, first, isReversed, primitive);
      if (this.#pace.isDue(20 * length + (first === 0 ? 500 : 0))) yield 0;
    }
  }

  /** Fills the ring, anticlockwise in u and v from (u0, v0), and returns its length. */
  #trace(page: Float32Array, at: number): number {
    const ring = this.#ring, found = this.#found, face = page[at + FACE] | 0;
    const plane = page[at + PLANE] | 0;
    const u0 = page[at + PLACE] | 0, v0 = page[at + PLACE + 1] | 0;
    const u1 = page[at + PLACE + 2] | 0, v1 = page[at + PLACE + 3] | 0;
    let length = 0;
    for (let side = 0; side < 4; side++) {
      const u = side === 1 || side === 2 ? u1 : u0, v = side < 2 ? v0 : v1, isAlongV = side & 1;
      const count = isAlongV
        ? this.corners.between((face + 2) % 3, plane, u, v0, v1, found)
        : this.corners.between((face + 1) % 3, v, plane, u0, u1, found);
      this.#turns[side] = length;
      for (let i = -1; i < count; i++, length++) {
        ring[2 * length] = u;
        ring[2 * length + 1] = v;
        if (i >= 0) ring[2 * length + isAlongV] = found[side < 2 ? i : count - 1 - i];
      }
    }
    return this.#turns[4] = length;
  }

  #addVertices(page: Float32Array, at: number, shift: readonly number[], out: Primitive): void {
    const ring = this.#ring, vertex = this.#vertex, face = page[at + FACE] | 0;
    const { atlas, hasColors } = this.#quads.finishes[page[at + FINISH]], tile = page[at + TILE];
    const sheet = atlas?.pages[atlas.pageOf(tile)];
    vertex[face % 3] = shift[face % 3] + page[at + PLANE];
    for (let i = 0; i < this.#turns[4]; i++) {
      const u = ring[2 * i], v = ring[2 * i + 1], place = at + PLACE, texels = at + TEXELS;
      const s = (u - page[place]) / (page[place + 2] - page[place]);
      const t = (v - page[place + 1]) / (page[place + 3] - page[place + 1]);
      vertex[(face + 1) % 3] = shift[(face + 1) % 3] + u;
      vertex[(face + 2) % 3] = shift[(face + 2) % 3] + v;
      if (atlas && sheet) {
        vertex[3] = (atlas.placeOf(tile, 0) + mix(page[texels], page[texels + 2], s)) / sheet.width;
        vertex[4] = (atlas.placeOf(tile, 1) + mix(page[texels + 1], page[texels + 3], t)) /
          sheet.height;
      }
      for (let k = 0, from = at + COLORS; hasColors && k < 4; k++, from++) {
        const low = mix(page[from], page[from + 4], s);
        vertex[5 + k] = mix(low, mix(page[from + 8], page[from + 12], s), t);
      }
      out.addVertex(face, vertex);
    }
  }

  /** Covers the half of the ring whose right angle is at corner `turn`. */
  #zip(turn: number, first: number, isReversed: boolean, out: Primitive): void {
    const turns = this.#turns, length = turns[4], before = (turn + 3) % 4;
    const ahead = turns[turn + 1] - turns[turn], behind = turns[before + 1] - turns[before];
    const add = (a: number, b: number, c: number): void => {
      const start = turns[turn] + length;
      out.addTriangle(
        first + (start + a) % length,
        first + (start + (isReversed ? c : b)) % length,
        first + (start + (isReversed ? b : c)) % length,
      );
    };
    add(0, 1, -1);
    for (let i = 1, j = 1; i < ahead || j < behind;) {
      if (j === behind || (i < ahead && i * behind <= j * ahead)) add(i, ++i, -j);
      else add(i, -j - 1, -j++);
    }
  }
}

function mix(a: number, b: number, share: number): number {
  return a + share * (b - a);
}
