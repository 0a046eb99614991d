// One plane of a block as a square of cells, whether they come from voxels or from a picture.
import { CUBES_PER_PIECE, type Job } from "../../_internal/job.ts";
import { Face6, Rgb } from "../../math/mod.ts";
import type { EvaluatedBlock, Picture, Voxel } from "../../space/mod.ts";
import { linearOf, pixelAt } from "../_look.ts";

/** What shows in a cell, if anything does. */
export const OPAQUE = 1, TRANSLUCENT = 2;
export type Kind = typeof OPAQUE | typeof TRANSLUCENT;

export interface Cells {
  readonly face: number;
  /** In cubes, behind that face. */
  readonly depth: number;
  readonly size: number;
  /** u0, v0, u1 and v1 of the part outside which nothing shows. */
  readonly reach: readonly number[];
  readonly isPicture: boolean;
  /** The kinds that it is worth looking for. */
  readonly kinds: readonly Kind[];
  kindAt(u: number, v: number): number;
  /** A number that is the same only for cells that look the same. */
  lookAt(u: number, v: number): number;
  /** Writes a cell's sRGB colour and alpha at `at`, and returns the light that it gives off. */
  paint(u: number, v: number, colors: Uint8Array, at: number): Rgb;
}

/** The planes of a block in which something may show: face by face, from the outside in. */
export function* cellsOf(block: EvaluatedBlock): Job<Cells[]> {
  const { pictures, resolution, lightEmission } = block;
  if (pictures) {
    return Face6.ALL.map((face, i) => new PictureCells(i, pictures.get(face), lightEmission));
  }
  const table = yield* voxelTable(block), { lower, upper } = table, planes: Cells[] = [];
  for (let face = 0; face < 6; face++) {
    const axis = face % 3, from = face < 3 ? lower[axis] : resolution - upper[axis];
    const count = table.isSolid ? 1 : upper[axis] - lower[axis];
    for (let i = 0; i < count; i++) {
      planes.push(new VoxelCells(block, table, face, from + i));
    }
  }
  return planes;
}

class PictureCells implements Cells {
  readonly depth = 0;
  readonly isPicture = true;
  readonly kinds = [OPAQUE, TRANSLUCENT] as const;
  readonly face: number;
  readonly size: number;
  readonly reach: readonly number[];
  readonly #data: ArrayLike<number>;
  readonly #glow: Rgb;

  constructor(face: number, picture: Picture, glow: Rgb) {
    this.face = face;
    this.size = picture.width;
    this.reach = [0, 0, picture.width, picture.width];
    this.#data = picture.data;
    this.#glow = glow;
  }

  kindAt(u: number, v: number): number {
    const alpha = this.#data[this.#offsetOf(u, v) + 3];
    return alpha === 255 ? OPAQUE : alpha > 0 ? TRANSLUCENT : 0;
  }

  lookAt(u: number, v: number): number {
    const data = this.#data, at = this.#offsetOf(u, v);
    return data[at] | data[at + 1] << 8 | data[at + 2] << 16 | data[at + 3] << 24;
  }

  paint(u: number, v: number, colors: Uint8Array, at: number): Rgb {
    const from = this.#offsetOf(u, v);
    for (let k = 0; k < 4; k++) colors[at + k] = this.#data[from + k];
    if (this.#glow.isZero()) return this.#glow;
    const { r, g, b } = this.#glow, cover = colors[at + 3] / 255;
    const share = (k: number): number => cover * linearOf(colors[at + k]);
    return new Rgb(r * share(0), g * share(1), b * share(2));
  }

  #offsetOf(u: number, v: number): number {
    const { face, size } = this, axis = face % 3;
    return 4 * pixelAt(face, size, axis === 1 ? v : u, axis === 0 ? u : v, axis === 0 ? v : u);
  }
}

/** What is worked out once about the voxels of a block. */
interface VoxelTable {
  readonly kindOf: Uint8Array;
  readonly kinds: readonly Kind[];
  /** Whether nothing inside can be seen. */
  readonly isSolid: boolean;
  /** The box round the voxels that can be seen. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** sRGB bytes, filled in as they are needed. */
  readonly colors: (readonly number[])[];
}

function* voxelTable(
  { resolution, voxels: { palette, indices }, opaque }: EvaluatedBlock,
): Job<VoxelTable> {
  const kindOf = new Uint8Array(palette.length).map((_, i) => {
    const { color, lightEmission } = palette[i];
    return color.a === 1 ? OPAQUE : color.a > 0 || !lightEmission.isZero() ? TRANSLUCENT : 0;
  });
  const lower = [resolution, resolution, resolution], upper = [0, 0, 0];
  const takeIn = (axis: number, at: number): void => {
    lower[axis] = Math.min(lower[axis], at);
    upper[axis] = Math.max(upper[axis], at + 1);
  };
  const takeRow = (row: number): void => {
    let first = row * resolution, last = first + resolution - 1;
    while (first <= last && kindOf[indices[first]] === 0) first++;
    if (first > last) return;
    while (kindOf[indices[last]] === 0) last--;
    takeIn(0, row / resolution | 0);
    takeIn(1, row % resolution);
    takeIn(2, first % resolution);
    takeIn(2, last % resolution);
  };
  for (let row = 0; row < resolution ** 2; row++) {
    takeRow(row);
    if ((row + 1) * resolution % CUBES_PER_PIECE === 0) yield 0;
  }
  return {
    kindOf,
    kinds: ([OPAQUE, TRANSLUCENT] as const).filter((kind) => kindOf.includes(kind)),
    isSolid: Face6.ALL.every((face) => opaque.get(face)),
    lower,
    upper,
    colors: [],
  };
}

function isSameMatter(a: Voxel, b: Voxel): boolean {
  return a === b || (a.color.equals(b.color) && a.lightEmission.equals(b.lightEmission));
}

class VoxelCells implements Cells {
  readonly isPicture = false;
  readonly kinds: readonly Kind[];
  readonly face: number;
  readonly depth: number;
  readonly size: number;
  readonly reach: readonly number[];
  readonly #palette: readonly Voxel[];
  readonly #indices: Uint16Array;
  readonly #table: VoxelTable;
  readonly #start: number;
  readonly #strideU: number;
  readonly #strideV: number;
  readonly #strideIn: number;

  constructor(block: EvaluatedBlock, table: VoxelTable, face: number, inward: number) {
    const size = this.size = block.resolution;
    const stride = (turn: number): number => size ** (2 - (face + turn) % 3) | 0;
    this.kinds = table.kinds;
    this.face = face;
    this.depth = inward / size;
    this.reach = [table.lower, table.upper].flatMap((
      end,
    ) => [end[(face + 1) % 3], end[(face + 2) % 3]]);
    this.#palette = block.voxels.palette;
    this.#indices = block.voxels.indices;
    this.#table = table;
    this.#start = stride(0) * (face < 3 ? inward : size - 1 - inward);
    this.#strideU = stride(1);
    this.#strideV = stride(2);
    this.#strideIn = face < 3 ? stride(0) : -stride(0);
  }

  kindAt(u: number, v: number): number {
    const at = this.#offsetOf(u, v), { kindOf } = this.#table;
    const own = this.#indices[at], kind = kindOf[own];
    if (kind === 0 || this.depth === 0) return kind;
    const front = this.#indices[at - this.#strideIn];
    const isHidden = kindOf[front] === OPAQUE ||
      (kind === TRANSLUCENT && isSameMatter(this.#palette[own], this.#palette[front]));
    return isHidden ? 0 : kind;
  }

  lookAt(u: number, v: number): number {
    const at = this.#offsetOf(u, v);
    return this.#indices[at] + 0x10000 * this.#runAt(at);
  }

  paint(u: number, v: number, colors: Uint8Array, to: number): Rgb {
    const at = this.#offsetOf(u, v), index = this.#indices[at];
    const { color, lightEmission } = this.#palette[index];
    // Alpha and emission are per cube of thickness, so a thin pane is clearer than a whole block.
    const thickness = this.#runAt(at) / this.size;
    const cover = color.a === 1 ? 1 : -Math.expm1(thickness * Math.log1p(-color.a));
    colors.set(this.#table.colors[index] ??= color.toSrgb8(), to);
    colors[to + 3] = Math.round(255 * cover);
    if (color.a === 1 || lightEmission.isZero()) return lightEmission;
    const { r, g, b } = lightEmission, glow = color.a === 0 ? thickness : cover / color.a;
    return new Rgb(r * glow, g * glow, b * glow);
  }

  #offsetOf(u: number, v: number): number {
    return this.#start + u * this.#strideU + v * this.#strideV;
  }

  /** How many voxels of the same translucent kind lie in a row inwards from `at`. */
  #runAt(at: number): number {
    const indices = this.#indices, most = this.size * (1 - this.depth);
    if (this.#table.kindOf[indices[at]] === OPAQUE) return 1;
    let run = 1;
    while (run < most && indices[at + run * this.#strideIn] === indices[at]) {
      run++;
    }
    return run;
  }
}
