// The quads of a voxel block do not depend on where it is or on light, so they are merged once and
// kept for as long as the block's evaluation is. Those on the block's boundary depend on the block
// beyond it, and are kept for each such neighbour. A textured block has only those: its pixels.
import type { Job } from "../../_internal/job.ts";
import type { EvaluatedBlock, Voxel } from "../../space/mod.ts";
import { IntList, QUAD_LENGTH, Sheet } from "../_surfaces/mod.ts";
import { hides, isVisible, PaintTable } from "./paint.ts";
import { boundaryOf, stridesOf } from "./skin.ts";

/** Quads of a block that share a face direction and a plane. */
export interface Layer {
  /** As `BoxSurfaces.quads`, in cells of which `size` span the cube. */
  readonly quads: Int32Array;
  readonly size: number;
  readonly opaqueCount: number;
}

/** Cells looked at between pauses, and how many of them a new paint is worth. */
const WORK_PER_PIECE = 1 << 13, WORK_PER_PAINT = 32;

let shapes: WeakMap<EvaluatedBlock, VoxelShape> | undefined;

/** The surfaces of one voxel block or textured block, made as they are first asked for. */
export class VoxelShape {
  readonly paints = new PaintTable();
  readonly #block: EvaluatedBlock;
  /** For each voxel, its paint numbers by how many of it lie in a row. */
  readonly #numbers = new Map<Voxel, number[]>();
  readonly #inner: Layer[] = [];
  readonly #boundaries = Array.from({ length: 6 }, () => new WeakMap<EvaluatedBlock, Layer>());
  #work = 0;

  static of(block: EvaluatedBlock): VoxelShape {
    let shape = (shapes ??= new WeakMap()).get(block);
    if (!shape) shapes.set(block, shape = new VoxelShape(block));
    return shape;
  }

  private constructor(block: EvaluatedBlock) {
    this.#block = block;
  }

  /** The layers inside the cube that are not empty. It stops once they pass `maxQuads`. */
  *inner(maxQuads: number): Job<Layer[]> {
    const layers: Layer[] = [], depths = this.#block.pictures ? 0 : this.#block.resolution - 1;
    for (let i = 0, count = 0; i < 6 * depths && count <= maxQuads; i++) {
      const layer = this.#inner[i] ??= yield* this.#inside(Math.floor(i / depths), i % depths + 1);
      if (layer.quads.length > 0) layers.push(layer);
      count += layer.quads.length / QUAD_LENGTH;
    }
    return layers;
  }

  /** What shows on one face of the cube, with `neighbour` beyond it. */
  *boundary(face: number, neighbour: EvaluatedBlock): Job<Layer> {
    let layer = this.#boundaries[face].get(neighbour);
    if (layer) return layer;
    const { size, work, shownAt } = boundaryOf(this.#block, face, neighbour);
    layer = yield* this.#layer(face, 0, size, (u, v) => (this.#work += work, shownAt(u, v)));
    this.#boundaries[face].set(neighbour, layer);
    return layer;
  }

  #inside(face: number, depth: number): Job<Layer> {
    const { resolution, voxels: { palette, indices } } = this.#block;
    const [strideW, strideU, strideV] = stridesOf(resolution, face);
    const start = strideW * (face < 3 ? depth : resolution - 1 - depth);
    const outward = face < 3 ? -strideW : strideW;
    return this.#layer(face, depth, resolution, (u, v) => {
      const at = start + u * strideU + v * strideV,
        own = indices[at],
        front = indices[at + outward];
      const isShown = own !== front && isVisible(palette[own]) &&
        !hides(palette[front], palette[own]);
      return isShown ? palette[own] : undefined;
    });
  }

  /** Merges the faces that show `depth` cells behind a face of the cube. */
  *#layer(
    face: number,
    depth: number,
    size: number,
    shownAt: (u: number, v: number) => Voxel | undefined,
  ): Job<Layer> {
    const sheet = new Sheet(), list = new IntList();
    sheet.resize(size, size);
    for (let u = 0; u < size; u++) {
      for (let v = 0; v < size; v++) {
        const voxel = shownAt(u, v);
        if (!voxel) continue;
        const run = voxel.color.a === 1 ? 0 : this.#runAt(face, depth, u, v);
        sheet.add(u, v, this.#paintNumber(voxel, run));
      }
      if ((this.#work += size) < WORK_PER_PIECE) continue;
      this.#work = 0;
      yield 0;
    }
    sheet.merge(face, face < 3 ? depth : size - depth, list);
    const quads = list.view().slice();
    let opaqueCount = 0;
    for (let at = 6; at < quads.length; at += QUAD_LENGTH) {
      if (this.paints.get(quads[at]).isOpaque) opaqueCount++;
    }
    return { quads, size, opaqueCount };
  }

  /** How many voxels of one kind lie in a row inwards from a cell; 0 for a picture. */
  #runAt(face: number, depth: number, u: number, v: number): number {
    if (this.#block.pictures) return 0;
    const { resolution: size, voxels: { indices } } = this.#block;
    const axis = face % 3, strideW = axis === 0 ? size * size : axis === 1 ? size : 1;
    const at = strideW * (face < 3 ? depth : size - 1 - depth) +
      (axis === 0 ? u * size + v : axis === 1 ? u + v * size * size : (u * size + v) * size);
    const inward = face < 3 ? strideW : -strideW;
    let run = 1;
    while (depth + run < size && indices[at + run * inward] === indices[at]) run++;
    this.#work += run >> 3;
    return run;
  }

  /** Alpha is per cube of thickness, so a thin pane is clearer than a block of the same. */
  #paintNumber(voxel: Voxel, run: number): number {
    let numbers = this.#numbers.get(voxel);
    if (!numbers) this.#numbers.set(voxel, numbers = []);
    if (numbers[run] === undefined) {
      numbers[run] = this.paints.numberOf(voxel, run === 0 ? 1 : run / this.#block.resolution);
      this.#work += WORK_PER_PAINT;
    }
    return numbers[run];
  }
}
