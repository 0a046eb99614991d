// The faces that show are found as bits (see face_masks.ts), and each row of them is cut into runs of
// one paint. So after one pass over the cubes, the work follows the faces and not the volume.
import type { Job } from "../../_internal/job.ts";
import type { Vec3 } from "../../math/mod.ts";
import { FaceMasks, lowestBit } from "./face_masks.ts";
import { BULK, DRAWN, type FaceTable, PARTS, SOLID } from "./face_table.ts";
import { IntList } from "./int_list.ts";
import { QUAD_LENGTH, Sheet } from "./sheet.ts";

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
  /** The flags of `FaceTable.kinds`. */
  static readonly DRAWN = DRAWN;
  static readonly PARTS = PARTS;
  static readonly SOLID = SOLID;
  static readonly BULK = BULK;

  readonly #masks = new FaceMasks();
  readonly #quads = new IntList();
  readonly #sheet: Sheet | undefined;
  /** By where it starts in its row: the last quad that a run was put in. */
  #lastQuads = new Int32Array(0);
  #blocks!: Uint16Array | Uint32Array;
  #paints!: Int32Array;
  /** The box's size, and the steps between its cubes, along x, y and z. */
  readonly #size = new Int32Array(3);
  readonly #steps = new Int32Array(3);
  #work = 0;

  /**
   * @param aim For `fewest` quads, each plane is covered greedily in two ways. A `quick` mesher only
   * joins a run to the same run in the row before, for a few more quads in half the time.
   */
  constructor(aim: "fewest" | "quick" = "fewest") {
    this.#sheet = aim === "fewest" ? new Sheet() : undefined;
  }

  /**
   * @param blocks The box and one cube all round it, z changing fastest and x slowest. Cubes of
   * that padding hide faces and have none. Every index in it must be in `table`.
   * @param size Of the box, without its padding.
   */
  *mesh(blocks: Uint16Array | Uint32Array, size: Vec3, table: FaceTable): Job<BoxSurfaces> {
    const masks = this.#masks, [sizeX, sizeY, sizeZ] = size, slab = sizeY * sizeZ | 0;
    masks.begin(blocks, size, table);
    this.#blocks = blocks;
    this.#paints = table.paints;
    this.#size.set(size);
    this.#steps.set([(sizeY + 2) * (sizeZ + 2), sizeZ + 2, 1]);
    this.#work = this.#quads.length = 0;
    const longest = Math.max(sizeY, sizeZ);
    if (longest > this.#lastQuads.length) {
      this.#lastQuads = new Int32Array(longest);
    }
    for (let x = 0; x < sizeX + 2; x++) {
      masks.scan(x);
      if (x >= 2) masks.cull(x - 2);
      if (this.#isPauseDue(slab)) yield x / (sizeX + 2) / 2;
    }
    for (let face = 0; face < 6; face++) {
      this.#sheet?.resize(size[(face + 1) % 3], size[(face + 2) % 3]);
      for (let layer = 0, layers = this.#size[face % 3]; layer < layers; layer++) {
        if (this.#isPauseDue(this.#mergeLayer(face, layer))) {
          yield (face + 6) / 12;
        }
      }
    }
    return { quads: this.#quads.view(), parts: masks.parts.view() };
  }

  #isPauseDue(work: number): boolean {
    if ((this.#work += work) < WORK_PER_PIECE) return false;
    this.#work = 0;
    return true;
  }

  /** Merges the faces of one layer of cubes, and returns the work that took. */
  #mergeLayer(face: number, layer: number): number {
    const axis = face % 3, rowAxis = axis === 0 ? 1 : 0, bitAxis = axis === 2 ? 1 : 2;
    const blocks = this.#blocks, paints = this.#paints, steps = this.#steps, sheet = this.#sheet;
    const perRow = this.#size[bitAxis] + 31 >> 5, words = this.#size[rowAxis] * perRow;
    const step = steps[bitAxis], rowStep = steps[rowAxis], start = layer * words;
    const shown = this.#masks.shown[face], plane = face < 3 ? layer : layer + 1;
    const corner = steps[0] + steps[1] + 1 + layer * steps[axis], first = this.#quads.length;
    const quads = this.#quads.reserve(sheet ? 0 : 32 * words * QUAD_LENGTH),
      lastQuads = this.#lastQuads;
    // Where a quad's record has its first row, and where its runs start: v0 and u0 if it is level.
    const rowField = axis === 1 ? 3 : 2, runField = 5 - rowField;
    let faces = 0, end = first;
    for (let word = 0; word < words; word++) {
      let bits = shown[start + word];
      if (bits === 0) continue;
      const row = perRow === 1 ? word : word / perRow | 0, base = 32 * (word - row * perRow);
      do {
        const from = base + lowestBit(bits);
        let at = corner + row * rowStep + from * step, to = from, bit = bits & -bits;
        const block = blocks[at], paint = paints[6 * block + face];
        do {
          bits ^= bit;
          bit <<= 1;
          to++;
          at += step;
        } while (
          (bits & bit) !== 0 && (blocks[at] === block || paints[6 * blocks[at] + face] === paint)
        );
        faces += to - from;
        if (paint === 0) continue;
        if (sheet !== undefined) {
          if (axis === 1) sheet.addRun(from, row, to - from, true, paint);
          else sheet.addRun(row, from, to - from, false, paint);
          continue;
        }
        let quad = lastQuads[from];
        const isJoined = quad >= first && quad < end &&
          quads[quad + rowField + 2] === row &&
          quads[quad + runField + 2] === to &&
          quads[quad + runField] === from &&
          quads[quad + 6] === paint;
        if (!isJoined) {
          quad = lastQuads[from] = end;
          end += QUAD_LENGTH;
          quads[quad] = face;
          quads[quad + 1] = plane;
          quads[quad + rowField] = row;
          quads[quad + runField] = from;
          quads[quad + runField + 2] = to;
          quads[quad + 6] = paint;
        }
        quads[quad + rowField + 2] = row + 1;
      } while (bits !== 0);
    }
    this.#quads.length = end;
    if (faces > 0) sheet?.merge(face, plane, this.#quads);
    return words + WORK_PER_FACE * faces;
  }
}
