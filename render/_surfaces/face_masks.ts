// Each row of cubes along z becomes words of 32 bits: one set for the cubes that are drawn, and one
// for the solid ones. The faces of a row that show are then `drawn & ~solid` of the next row, or of
// the same row shifted by one. Only where two cubes meet that are drawn but not solid is a face
// looked at by itself.
import type { Vec3 } from "../../math/mod.ts";
import { type FaceTable, PARTS } from "./face_table.ts";
import { IntList } from "./int_list.ts";

/** What is kept of each 32 cubes of a row. `ENDS` has the solid bits just before and after them. */
const DRAWN_BITS = 0, SOLID_BITS = 1, BULK_BITS = 2, ENDS = 3, WORD_LENGTH = 4;

/** The number of the lowest bit that is set. */
export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

/** Whether the 34 cubes from the pair `at` on are all the same. */
function isUniform(pairs: Int32Array, at: number): boolean {
  const pair = pairs[at];
  let difference = pair ^ (pair << 16 | pair >>> 16) | pair ^ pairs[at + 16];
  for (let i = at + 1; difference === 0 && i < at + 16; i += 5) {
    difference = pair ^ pairs[i] | pair ^ pairs[i + 1] | pair ^ pairs[i + 2] |
      pair ^ pairs[i + 3] |
      pair ^ pairs[i + 4];
  }
  return difference === 0;
}

/** Finds which faces of a padded box show. */
export class FaceMasks {
  /**
   * By face, then by layer, row and word: a bit for each face that shows. Rows go along y in layers
   * of x, and otherwise along x; bits go along y in layers of z, and otherwise along z.
   */
  readonly shown: Int32Array[] = Array.from({ length: 6 }, () => new Int32Array(0));
  /** For each `PARTS` cube that is not shut in: x, y, z, its index, and a bit for each open face. */
  readonly parts: IntList = new IntList();
  #blocks!: Uint16Array | Uint32Array;
  /** The blocks two at a time, if each row is whole pairs and whole words. */
  #pairs: Int32Array | undefined;
  #table!: FaceTable;
  #sizeX = 0;
  #sizeY = 0;
  #sizeZ = 0;
  #wordsPerRow = 0;
  #words = new Int32Array(0);

  begin(blocks: Uint16Array | Uint32Array, size: Vec3, table: FaceTable): void {
    const x = this.#sizeX = size[0] | 0,
      y = this.#sizeY = size[1] | 0,
      z = this.#sizeZ = size[2] | 0;
    this.#blocks = blocks;
    const hasPairs = blocks instanceof Uint16Array && blocks.byteOffset % 4 === 0 && z % 32 === 0;
    this.#pairs = hasPairs
      ? new Int32Array(blocks.buffer, blocks.byteOffset, blocks.length >> 1)
      : undefined;
    this.#table = table;
    this.#wordsPerRow = z + 31 >> 5;
    const words = WORD_LENGTH * (x + 2) * (y + 2) * this.#wordsPerRow;
    if (words > this.#words.length) this.#words = new Int32Array(words);
    for (let face = 0; face < 6; face++) {
      const length = face % 3 === 2 ? z * x * (y + 31 >> 5) : x * y * this.#wordsPerRow;
      if (length > this.shown[face].length) {
        this.shown[face] = new Int32Array(length);
      } else this.shown[face].fill(0, 0, length);
    }
    this.parts.length = 0;
  }

  /** Sets the bits of the rows at `x`, which counts the padding. */
  scan(x: number): void {
    const blocks = this.#blocks, { kinds } = this.#table, sizeZ = this.#sizeZ;
    const rows = this.#sizeY + 2, words = this.#words, pairs = this.#pairs;
    for (let y = 0, word = WORD_LENGTH * x * rows * this.#wordsPerRow; y < rows; y++) {
      const row = (x * rows + y) * (sizeZ + 2) + 1;
      for (let z = 0; z < sizeZ; word += WORD_LENGTH) {
        const before = kinds[blocks[row + z - 1]], end = Math.min(z + 32, sizeZ);
        let drawn = 0, solid = 0, bulk = 0;
        // Most rows are all air or all rock.
        if (pairs !== undefined && (before & PARTS) === 0 && isUniform(pairs, row + z >> 1)) {
          drawn = -(before & 1);
          solid = -(before >> 16 & 1);
          bulk = -(before >> 24);
          z = end;
        }
        for (; z < end; z += 8) {
          // The flags of a kind lie a byte apart, so eight cubes make a byte of each.
          const at = row + z;
          let bytes = 0;
          if (z + 8 <= end) {
            bytes = kinds[blocks[at]] | kinds[blocks[at + 1]] << 1 |
              kinds[blocks[at + 2]] << 2 |
              kinds[blocks[at + 3]] << 3 | kinds[blocks[at + 4]] << 4 |
              kinds[blocks[at + 5]] << 5 |
              kinds[blocks[at + 6]] << 6 | kinds[blocks[at + 7]] << 7;
          } else {
            for (let i = 0; z + i < end; i++) {
              bytes |= kinds[blocks[at + i]] << i;
            }
          }
          drawn |= (bytes & 0xff) << z;
          solid |= (bytes >> 16 & 0xff) << z;
          bulk |= bytes >>> 24 << z;
          if (bytes & 0xff00) this.#listParts(x, y, z, at, bytes >> 8 & 0xff);
        }
        words[word + DRAWN_BITS] = drawn;
        words[word + SOLID_BITS] = solid;
        words[word + BULK_BITS] = bulk;
        words[word + ENDS] = before >> 16 & 1 | kinds[blocks[row + end]] >> 16 << 31;
      }
    }
  }

  /** Finds the faces that show at `x`, which does not count the padding, once all is scanned. */
  cull(x: number): void {
    const words = this.#words, perRow = this.#wordsPerRow, sizeX = this.#sizeX, sizeY = this.#sizeY;
    const alongY = WORD_LENGTH * perRow, alongX = alongY * (sizeY + 2);
    const stepY = this.#sizeZ + 2, stepX = stepY * (sizeY + 2), [nx, ny, , px, py] = this.shown;
    for (let y = 0, word = (x + 1) * alongX + alongY; y < sizeY; y++) {
      for (let w = 0; w < perRow; w++, word += WORD_LENGTH) {
        const drawn = words[word + DRAWN_BITS];
        if (drawn === 0) continue;
        const solid = words[word + SOLID_BITS],
          bulk = words[word + BULK_BITS],
          ends = words[word + ENDS];
        const low = drawn & ~(solid << 1 | ends & 1 | bulk & bulk << 1);
        const high = drawn & ~(solid >>> 1 | ends & ~1 | bulk & bulk >>> 1);
        const beside = words[word - alongX + SOLID_BITS] &
          words[word + alongX + SOLID_BITS] &
          words[word - alongY + SOLID_BITS] & words[word + alongY + SOLID_BITS];
        if ((low | high | drawn & ~beside) === 0) continue;
        const at = (x + 1) * stepX + (y + 1) * stepY + 32 * w + 1;
        const inX = (x * sizeY + y) * perRow + w, inY = (y * sizeX + x) * perRow + w;
        nx[inX] = this.#across(word, word - alongX, at, -stepX, 3);
        px[inX] = this.#across(word, word + alongX, at, stepX, 0);
        ny[inY] = this.#across(word, word - alongY, at, -stepY, 4);
        py[inY] = this.#across(word, word + alongY, at, stepY, 1);
        if (low !== 0) {
          this.#turn(2, this.#check(low, low & (drawn << 1 | 1), at, -1, 5), x, y, w);
        }
        if (high === 0) continue;
        const last = 1 << Math.min(31, this.#sizeZ - 32 * w - 1);
        this.#turn(5, this.#check(high, high & (drawn >>> 1 | last), at, 1, 2), x, y, w);
      }
    }
  }

  /** The faces of one word that show towards the `next`, whose cubes lie `step` further on. */
  #across(word: number, next: number, at: number, step: number, touching: number): number {
    const words = this.#words;
    const hidden = words[next + SOLID_BITS] | words[word + BULK_BITS] & words[next + BULK_BITS];
    const bits = words[word + DRAWN_BITS] & ~hidden, unsure = bits & words[next + DRAWN_BITS];
    return unsure === 0 ? bits : this.#check(bits, unsure, at, step, touching);
  }

  /** Takes from `bits` those of the `unsure` faces that the cube beyond them hides. */
  #check(bits: number, unsure: number, at: number, step: number, touching: number): number {
    const blocks = this.#blocks, { opaque, bodies } = this.#table;
    for (; unsure !== 0; unsure &= unsure - 1) {
      const cube = at + lowestBit(unsure), body = bodies[blocks[cube]], other = blocks[cube + step];
      if (opaque[other] >> touching & 1 || (body !== 0 && body === bodies[other])) {
        bits ^= unsure & -unsure;
      }
    }
    return bits;
  }

  /** Files faces that look along z under their layers. */
  #turn(face: number, bits: number, x: number, y: number, w: number): void {
    const shown = this.shown[face], perRow = this.#sizeY + 31 >> 5, perLayer = this.#sizeX * perRow;
    const start = 32 * w * perLayer + x * perRow + (y >> 5);
    for (; bits !== 0; bits &= bits - 1) {
      shown[start + lowestBit(bits) * perLayer] |= 1 << y;
    }
  }

  #listParts(x: number, y: number, z: number, start: number, bits: number): void {
    const blocks = this.#blocks, { opaque } = this.#table, { parts } = this;
    const stepY = this.#sizeZ + 2, stepX = stepY * (this.#sizeY + 2);
    if (x === 0 || y === 0 || y > this.#sizeY || x > this.#sizeX) return;
    for (; bits !== 0; bits &= bits - 1) {
      const bit = lowestBit(bits), at = start + bit;
      const shut = opaque[blocks[at - stepX]] >> 3 & 1 |
        opaque[blocks[at - stepY]] >> 3 & 2 |
        opaque[blocks[at - 1]] >> 3 & 4 | opaque[blocks[at + stepX]] << 3 & 8 |
        opaque[blocks[at + stepY]] << 3 & 16 | opaque[blocks[at + 1]] << 3 & 32;
      if (shut === 63) continue;
      parts.reserve(5).set([x - 1, y - 1, z + bit, blocks[at], shut ^ 63], parts.length);
      parts.length += 5;
    }
  }
}
