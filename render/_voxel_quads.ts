// The quads of a voxel block do not depend on where it is or on light, so they are merged once and
// kept for as long as the block's evaluation is. Those on the block's boundary depend on the block
// beyond it, and are kept for each such neighbour.
import type { EvaluatedBlock } from "../space/mod.ts";
import { FaceSheet } from "./_face_sheet.ts";
import type { Quad } from "./_mesh_builder.ts";
import { hides, isVisible, PaintTable } from "./_mesh_paint.ts";

/** Quads in a cube from 0 to 1 that share a face direction and a plane. */
export type Layer = readonly Quad[];

const shapes = new WeakMap<EvaluatedBlock, VoxelShape>();

/** The steps in `voxels.indices` along a face's own axis, its u axis and its v axis. */
function stridesOf(resolution: number, face: number): number[] {
  return [0, 1, 2].map((turn) => resolution ** (2 - (face + turn) % 3));
}

/** Whether all the voxels of `neighbour` that touch the voxel face (u, v) of `block` hide it. */
function coverTest(block: EvaluatedBlock, face: number, neighbour: EvaluatedBlock): IsHidden {
  const { resolution, voxels: { palette, indices } } = neighbour;
  const [strideW, strideU, strideV] = stridesOf(resolution, face);
  const start = face < 3 ? (resolution - 1) * strideW : 0;
  const scale = resolution / block.resolution;
  return (at, u, v) => {
    const voxel = block.voxels.palette[block.voxels.indices[at]];
    for (let i = Math.floor(u * scale); i < (u + 1) * scale; i++) {
      for (let j = Math.floor(v * scale); j < (v + 1) * scale; j++) {
        if (!hides(palette[indices[start + i * strideU + j * strideV]], voxel)) return false;
      }
    }
    return true;
  };
}

type IsHidden = (at: number, u: number, v: number) => boolean;

/** The surfaces of one voxel block. */
export class VoxelShape {
  /** The layers that lie inside the cube. None is empty. */
  readonly inner: Layer[] = [];
  readonly #block: EvaluatedBlock;
  readonly #sheet: FaceSheet;
  readonly #paints = new PaintTable();
  /** By kind of voxel: its paint number if it is opaque, -1 if it is transparent, 0 if unseen. */
  readonly #kinds: number[];
  readonly #boundaries = Array.from({ length: 6 }, () => new WeakMap<EvaluatedBlock, Layer>());

  static of(block: EvaluatedBlock): VoxelShape {
    let shape = shapes.get(block);
    if (!shape) shapes.set(block, shape = new VoxelShape(block));
    return shape;
  }

  private constructor(block: EvaluatedBlock) {
    const { resolution, voxels: { palette, indices } } = this.#block = block;
    this.#sheet = new FaceSheet(resolution, resolution, false);
    this.#kinds = palette.map((voxel) =>
      voxel.color.a === 1 ? this.#paints.numberOf(voxel, 1) : isVisible(voxel) ? -1 : 0
    );
    for (let face = 0; face < 6; face++) {
      const outward = stridesOf(resolution, face)[0] * (face < 3 ? -1 : 1);
      const isHidden: IsHidden = (at) =>
        hides(palette[indices[at + outward]], palette[indices[at]]);
      for (let depth = 1; depth < resolution; depth++) {
        const layer = this.#layer(face, depth, isHidden);
        if (layer.length > 0) this.inner.push(layer);
      }
    }
  }

  /** What shows on one face of the cube, with `neighbour` beyond it. */
  boundary(face: number, neighbour: EvaluatedBlock): Layer {
    let layer = this.#boundaries[face].get(neighbour);
    if (!layer) {
      layer = this.#layer(face, 0, coverTest(this.#block, face, neighbour));
      this.#boundaries[face].set(neighbour, layer);
    }
    return layer;
  }

  /** Merges the faces of the voxels that lie `depth` voxels behind a face of the cube. */
  #layer(face: number, depth: number, isHidden: IsHidden): Layer {
    const { resolution, voxels: { palette, indices } } = this.#block;
    const [strideW, strideU, strideV] = stridesOf(resolution, face);
    const [w, inward] = face < 3 ? [depth, strideW] : [resolution - 1 - depth, -strideW];
    for (let u = 0; u < resolution; u++) {
      for (let v = 0; v < resolution; v++) {
        const at = w * strideW + u * strideU + v * strideV;
        let paint = this.#kinds[indices[at]];
        if (paint === 0 || isHidden(at, u, v)) continue;
        if (paint < 0) {
          // Alpha is per cube of thickness, so a thin pane is clearer than a block of the same.
          let run = 1;
          while (depth + run < resolution && indices[at + run * inward] === indices[at]) run++;
          paint = this.#paints.numberOf(palette[indices[at]], run / resolution);
        }
        this.#sheet.add(u, v, paint);
      }
    }
    const quads: Quad[] = [];
    const size = 1 / resolution, plane = (face < 3 ? w : w + 1) * size;
    this.#sheet.merge((u0, v0, u1, v1, number) => {
      const paint = this.#paints.get(number);
      [u0, v0, u1, v1] = [u0 * size, v0 * size, u1 * size, v1 * size];
      quads.push({ face, plane, u0, v0, u1, v1, paint });
    });
    return quads;
  }
}
