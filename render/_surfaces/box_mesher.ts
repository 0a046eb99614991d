// Each row of cubes along z becomes words of 32 bits: one set for the cubes that are drawn, and one
// for the solid ones. The faces of a row that may show are then `drawn & ~solid` of the next row, or
// of the same row shifted by one. Only those faces are looked at one by one: each is chained to its
// plane, and each plane is merged. So after one pass, the work follows the faces and not the volume.
import type { Job } from "../../_internal/job.ts";
import type { Vec3 } from "../../math/mod.ts";
import { IntList } from "./int_list.ts";
import { Sheet } from "./sheet.ts";

export { QUAD_LENGTH } from "./sheet.ts";

/** What the mesher needs to know of each block index. */
export interface FaceTable {
  /** 0 for nothing to draw, or else `BoxMesher.DRAWN`, with `SOLID` and `PARTS` where they hold. */
  readonly kinds: Int32Array;
  /** Six for each index: the paint of each whole face, or 0 for none. Equal paints merge. */
  readonly paints: Int32Array;
  /** A bit for each face that is opaque, and so hides the face that touches it. */
  readonly opaque: Uint8Array;
  /** No face is drawn between two cubes with the same number here, unless that is 0. */
  readonly bodies: Int32Array;
}

/** What shows of a box. Both arrays are good until the mesher is next used. */
export interface BoxSurfaces {
  /** For each quad: face, plane, u0, v0, u1, v1 and paint, in cubes from the box's lower corner. */
  readonly quads: Int32Array;
  /** For each `PARTS` cube that is not shut in: x, y, z, its index, and a bit for each open face. */
  readonly parts: Int32Array;
}

/** Cubes scanned between pauses, and how many of them a face is worth. */
const WORK_PER_PIECE = 1 << 16, WORK_PER_FACE = 8;

/** Finds and merges the faces of boxes of any size, one box at a time, reusing its memory. */
export class BoxMesher {
  /** The block has something to draw. */
  static readonly DRAWN = 1;
  /** It has surfaces besides its whole faces, so its cubes are listed for the caller to draw. */
  static readonly PARTS = 0x100;
  /** All six of its faces are opaque. */
  static readonly SOLID = 0x10000;

  #blocks!: Uint16Array | Uint32Array;
  #table!: FaceTable;
  #sizeX = 0;
  #sizeY = 0;
  #sizeZ = 0;
  #wordsPerRow = 0;
  #work = 0;
  #drawn = new Int32Array(0);
  #solid = new Int32Array(0);
  /** For each face found: u, v, paint, and where the next face of its plane is, or 0. */
  readonly #faces = new IntList();
  /** By plane, where its last face is in `#faces`. Plane p's chain starts at a blank face 4 * p. */
  #tails = new Int32Array(0);
  readonly #quads = new IntList();
  readonly #parts = new IntList();
  readonly #sheet = new Sheet();

  /**
   * @param blocks The box and one cube all round it, z changing fastest and x slowest. Cubes of
   * that padding hide faces and have none. Every index in it must be in `table`.
   * @param size Of the box, without its padding.
   */
  *mesh(blocks: Uint16Array | Uint32Array, size: Vec3, table: FaceTable): Job<BoxSurfaces> {
    const sizeX = size[0], slab = size[1] * size[2];
    this.#begin(blocks, size, table);
    this.#work = 0;
    for (let x = 0; x < sizeX + 2; x++) {
      this.#scanSlab(x);
      if (this.#isPauseDue(slab)) yield x / (sizeX + 2) / 4;
    }
    for (let face = 0; face < 6; face++) {
      const axis = face % 3;
      this.#beginFace(size[axis]);
      this.#sheet.resize(size[(axis + 1) % 3], size[(axis + 2) % 3]);
      for (let x = 0; x < sizeX; x++) {
        const found = this.#findFaces(face, x);
        if (this.#isPauseDue((slab >> 4) + WORK_PER_FACE * found)) yield (face + 2) / 8;
      }
      for (let layer = 0; layer < size[axis]; layer++) {
        if (this.#isPauseDue(WORK_PER_FACE * this.#mergeLayer(face, layer))) yield (face + 2.5) / 8;
      }
    }
    return { quads: this.#quads.view(), parts: this.#parts.view() };
  }

  #isPauseDue(work: number): boolean {
    if ((this.#work += work) < WORK_PER_PIECE) return false;
    this.#work = 0;
    return true;
  }

  #begin(blocks: Uint16Array | Uint32Array, size: Vec3, table: FaceTable): void {
    this.#blocks = blocks;
    this.#table = table;
    this.#sizeX = size[0];
    this.#sizeY = size[1];
    this.#sizeZ = size[2];
    this.#wordsPerRow = size[2] + 31 >> 5;
    const words = (size[0] + 2) * (size[1] + 2) * this.#wordsPerRow;
    if (words > this.#drawn.length) {
      this.#drawn = new Int32Array(words);
      this.#solid = new Int32Array(words);
    }
    this.#quads.length = this.#parts.length = 0;
  }

  /** Sets the bits of the rows at `x`, which counts the padding. */
  #scanSlab(x: number): void {
    const blocks = this.#blocks, { kinds } = this.#table, sizeZ = this.#sizeZ;
    const rows = this.#sizeY + 2, allDrawn = this.#drawn, allSolid = this.#solid;
    for (let y = 0, word = x * rows * this.#wordsPerRow; y < rows; y++) {
      const row = (x * rows + y) * (sizeZ + 2) + 1;
      for (let z = 0; z < sizeZ; word++) {
        let drawn = 0, solid = 0;
        for (let shift = 0; shift < 32 && z < sizeZ; shift += 8, z += 8) {
          // The three flags of a kind lie a byte apart, so eight cubes make a byte of each.
          const at = row + z;
          let bytes = 0;
          if (z + 8 <= sizeZ) {
            bytes = kinds[blocks[at]] | kinds[blocks[at + 1]] << 1 | kinds[blocks[at + 2]] << 2 |
              kinds[blocks[at + 3]] << 3 | kinds[blocks[at + 4]] << 4 | kinds[blocks[at + 5]] << 5 |
              kinds[blocks[at + 6]] << 6 | kinds[blocks[at + 7]] << 7;
          } else for (let i = 0; z + i < sizeZ; i++) bytes |= kinds[blocks[at + i]] << i;
          drawn |= (bytes & 0xff) << shift;
          solid |= bytes >> 16 << shift;
          if (bytes & 0xff00) this.#listParts(x, y, z, at, bytes >> 8 & 0xff);
        }
        allDrawn[word] = drawn;
        allSolid[word] = solid;
      }
    }
  }

  #listParts(x: number, y: number, z: number, start: number, bits: number): void {
    const blocks = this.#blocks, { opaque } = this.#table;
    const strideY = this.#sizeZ + 2, strideX = strideY * (this.#sizeY + 2);
    if (x === 0 || y === 0 || y > this.#sizeY || x > this.#sizeX) return;
    for (; bits !== 0; bits &= bits - 1) {
      const bit = 31 - Math.clz32(bits & -bits), at = start + bit;
      const shut = opaque[blocks[at - strideX]] >> 3 & 1 | opaque[blocks[at - strideY]] >> 3 & 2 |
        opaque[blocks[at - 1]] >> 3 & 4 | opaque[blocks[at + strideX]] << 3 & 8 |
        opaque[blocks[at + strideY]] << 3 & 16 | opaque[blocks[at + 1]] << 3 & 32;
      if (shut === 63) continue;
      this.#parts.reserve(5).set(
        [x - 1, y - 1, z + bit, blocks[at], shut ^ 63],
        this.#parts.length,
      );
      this.#parts.length += 5;
    }
  }

  #beginFace(layers: number): void {
    if (layers > this.#tails.length) this.#tails = new Int32Array(layers);
    this.#faces.length = 0;
    const faces = this.#faces.reserve(4 * layers);
    for (let layer = 0; layer < layers; layer++) faces[(this.#tails[layer] = 4 * layer) + 3] = 0;
    this.#faces.length = 4 * layers;
  }

  /** Chains each face that shows at `x` to its plane, and returns how many there are. */
  #findFaces(face: number, x: number): number {
    const blocks = this.#blocks, { paints, opaque, bodies } = this.#table, tails = this.#tails;
    const drawn = this.#drawn, solid = this.#solid, words = this.#wordsPerRow;
    const sizeY = this.#sizeY, strideY = this.#sizeZ + 2;
    const axis = face % 3, sign = face < 3 ? -1 : 1, touching = 1 << (face + 3) % 6;
    const rowStep = axis === 0 ? sign * (sizeY + 2) : axis === 1 ? sign : 0;
    const wordStep = rowStep * words, step = axis === 2 ? sign : rowStep * strideY;
    const faces = this.#faces.reserve(4 * sizeY * this.#sizeZ), start = this.#faces.length;
    let end = start;
    for (let y = 0, row = (x + 1) * (sizeY + 2) + 1; y < sizeY; y++, row++) {
      for (let w = 0, word = row * words; w < words; w++, word++) {
        // A shift leaves the bit at the word's end open, for the check below to settle.
        const beyond = solid[word + wordStep];
        let bits = drawn[word] & ~(face === 2 ? beyond << 1 : face === 5 ? beyond >>> 1 : beyond);
        for (; bits !== 0; bits &= bits - 1) {
          const z = 32 * w + 31 - Math.clz32(bits & -bits), at = row * strideY + z + 1;
          const own = blocks[at], other = blocks[at + step], paint = paints[6 * own + face];
          if (paint === 0 || (opaque[other] & touching) !== 0) continue;
          if (bodies[own] !== 0 && bodies[own] === bodies[other]) continue;
          const layer = axis === 0 ? x : axis === 1 ? y : z;
          faces[end] = axis === 0 ? y : axis === 1 ? z : x;
          faces[end + 1] = axis === 0 ? z : axis === 1 ? x : y;
          faces[end + 2] = paint;
          faces[end + 3] = 0;
          tails[layer] = faces[tails[layer] + 3] = end;
          end += 4;
        }
      }
    }
    this.#faces.length = end;
    return end - start >> 2;
  }

  /** Merges the faces of one layer of cubes, and returns how many there were. */
  #mergeLayer(face: number, layer: number): number {
    const faces = this.#faces.data, sheet = this.#sheet;
    let count = 0;
    for (let at = faces[4 * layer + 3]; at !== 0; at = faces[at + 3], count++) {
      sheet.add(faces[at], faces[at + 1], faces[at + 2]);
    }
    if (count > 0) sheet.merge(face, face < 3 ? layer : layer + 1, this.#quads);
    return count;
  }
}
