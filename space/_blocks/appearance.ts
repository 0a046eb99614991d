import { Face6, FaceMap, Rgb, Rgba } from "../../math/mod.ts";
import { frozenFaces } from "./pictures.ts";
import type { VoxelGrid } from "./voxel_grid.ts";
import type { EvaluatedBlock } from "../evaluated_block.ts";

/** What light needs to know about a block's voxels. */
export type Appearance = Pick<
  EvaluatedBlock,
  "color" | "faceColors" | "lightEmission" | "opaque" | "visible"
>;

/** Sums over the columns of a face: premultiplied colour, coverage, then emission. */
type Sums = Float64Array;
const [ALPHA, EMISSION, SUMS] = [3, 4, 7];

export const MAX_FLOAT32 = 3.4028234663852886e38;

/** Per kind of voxel, what one voxel's thickness adds to a column, laid out like `Sums`. */
function contributions({ palette, resolution }: VoxelGrid): Float64Array {
  const table = new Float64Array(palette.length * SUMS);
  palette.forEach(({ color: c, lightEmission: e }, index) => {
    const cover = 1 - (1 - c.a) ** (1 / resolution);
    const glow = c.a === 0 ? 1 / resolution : cover / c.a;
    table.set(
      [c.r * cover, c.g * cover, c.b * cover, cover, e.r * glow, e.g * glow, e.b * glow],
      index * SUMS,
    );
  });
  return table;
}

/** Looks straight into each column of a face, nearest voxel first. */
function lookAt(face: Face6, grid: VoxelGrid, table: Float64Array): [Sums, opaque: boolean] {
  const { resolution, indices } = grid;
  const strides = [resolution * resolution, resolution, 1];
  const [depth] = strides.splice("xyz".indexOf(face.axis()), 1);
  const [start, inward] = face.isPositive() ? [(resolution - 1) * depth, -depth] : [0, depth];
  const sums = new Float64Array(SUMS);
  let opaque = true;
  for (let u = 0; u < resolution; u++) {
    for (let v = 0; v < resolution; v++) {
      let at = start + u * strides[0] + v * strides[1];
      opaque &&= table[indices[at] * SUMS + ALPHA] === 1;
      let transmittance = 1;
      for (let w = 0; w < resolution && transmittance >= 1 / 256; w++, at += inward) {
        const row = indices[at] * SUMS;
        for (let k = 0; k < SUMS; k++) sums[k] += transmittance * table[row + k];
        transmittance *= 1 - table[row + ALPHA];
      }
    }
  }
  return [sums, opaque];
}

function meanColor(sums: Sums, columns: number): Rgba {
  const cover = sums[ALPHA];
  if (cover === 0) return Rgba.TRANSPARENT;
  const channel = (k: number): number => Math.min(sums[k] / cover, MAX_FLOAT32);
  return new Rgba(channel(0), channel(1), channel(2), Math.min(1, cover / columns));
}

/** Sums voxels up into the colours, emission and opacity of the block as a whole. */
export function appearanceOf(grid: VoxelGrid): Appearance {
  const shows = grid.palette.map((voxel) => voxel.color.a > 0 || !voxel.lightEmission.isZero());
  const visible = shows.includes(true) && grid.indices.some((index) => shows[index]);
  if (grid.resolution === 1) {
    const { color, lightEmission } = grid.palette[grid.indices[0]];
    const [faceColors, opaque] = [frozenFaces(() => color), frozenFaces(() => color.a === 1)];
    return { color, faceColors, lightEmission, opaque, visible };
  }
  const table = contributions(grid);
  const columns = grid.resolution ** 2;
  const views = FaceMap.fromFn((face) => lookAt(face, grid, table));
  const total = new Float64Array(SUMS);
  for (const face of Face6.ALL) views.get(face)[0].forEach((sum, k) => total[k] += sum);
  const [r, g, b] = total.subarray(EMISSION).map((sum) => Math.min(sum / 6 / columns, MAX_FLOAT32));
  return {
    color: meanColor(total, 6 * columns),
    faceColors: frozenFaces((face) => meanColor(views.get(face)[0], columns)),
    lightEmission: new Rgb(r, g, b),
    opaque: frozenFaces((face) => views.get(face)[1]),
    visible,
  };
}
