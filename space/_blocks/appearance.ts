import { Face6, type FaceMap, type GridRotation, Rgb, Rgba } from "../../math/mod.ts";
import { frozenFaces } from "./pictures.ts";
import type { VoxelGrid } from "./voxel_grid.ts";
import { KINDS_PER_PIECE, VOXELS_PER_PIECE, type Work } from "./work.ts";
import type { EvaluatedBlock, Voxel } from "../evaluated_block.ts";

/** What light and moving boxes need to know about a block as a whole. */
export interface Appearance
  extends Pick<EvaluatedBlock, "color" | "faceColors" | "lightEmission" | "opaque" | "visible"> {
  /** How much of the cube stops moving boxes. */
  readonly hardness: "all" | "some" | "none";
}

/** Sums over the columns of a face: premultiplied colour, coverage, then emission. */
type Sums = Float64Array;
const ALPHA = 3, EMISSION = 4, SUMS = 7;

export const MAX_FLOAT32 = 3.4028234663852886e38;

const shows = (voxel: Voxel): boolean => voxel.color.a > 0 || !voxel.lightEmission.isZero();

/** What one voxel's thickness adds to a column. */
function contribution({ color: c, lightEmission: e }: Voxel, resolution: number): number[] {
  const cover = 1 - (1 - c.a) ** (1 / resolution);
  const glow = c.a === 0 ? 1 / resolution : cover / c.a;
  return [c.r * cover, c.g * cover, c.b * cover, cover, e.r * glow, e.g * glow, e.b * glow];
}

/** Looks straight into each column of a face, nearest voxel first. `table` has `Sums` by kind. */
function* lookAt(
  face: Face6,
  { resolution, indices }: VoxelGrid,
  table: Float64Array,
  shown: Uint8Array,
): Work<[Sums, opaque: boolean]> {
  const strides = [resolution * resolution, resolution, 1];
  const [depth] = strides.splice("xyz".indexOf(face.axis()), 1);
  const [start, inward] = face.isPositive() ? [(resolution - 1) * depth, -depth] : [0, depth];
  const sums = new Float64Array(SUMS);
  let opaque = true;
  /** Returns how many voxels it passed. */
  const lookInto = (at: number): number => {
    opaque &&= table[indices[at] * SUMS + ALPHA] === 1;
    let passed = 0;
    for (let light = 1; passed < resolution && light >= 1 / 256; passed++, at += inward) {
      if (shown[indices[at]] === 0) continue;
      const row = indices[at] * SUMS;
      for (let k = 0; k < SUMS; k++) sums[k] += light * table[row + k];
      light *= 1 - table[row + ALPHA];
    }
    return passed;
  };
  for (let u = 0, passed = 0; u < resolution; u++) {
    for (let v = 0; v < resolution; v++) {
      passed += lookInto(start + u * strides[0] + v * strides[1]);
      if (passed >= VOXELS_PER_PIECE) yield passed = 0;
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

function appearanceOfVoxel(voxel: Voxel): Appearance {
  const { color, lightEmission } = voxel, hardness = voxel.collision === "hard" ? "all" : "none";
  const faceColors = frozenFaces(() => color), opaque = frozenFaces(() => color.a === 1);
  return { color, faceColors, lightEmission, opaque, visible: shows(voxel), hardness };
}

/** Sums voxels up. It costs nothing more, since it is done once for voxels that were paid for. */
export function* appearanceOf(grid: VoxelGrid): Work<Appearance> {
  const { palette, resolution } = grid, columns = resolution ** 2;
  if (resolution === 1) return appearanceOfVoxel(palette[grid.indices[0]]);
  const table = new Float64Array(palette.length * SUMS), shown = new Uint8Array(palette.length);
  let hard = 0;
  for (const [index, voxel] of palette.entries()) {
    if (index % KINDS_PER_PIECE === 0) yield 0;
    table.set(contribution(voxel, resolution), index * SUMS);
    shown[index] = +shows(voxel);
    if (voxel.collision === "hard") hard++;
  }
  const views = new Map<Face6, [Sums, boolean]>(), total = new Float64Array(SUMS);
  for (const face of Face6.ALL) views.set(face, yield* lookAt(face, grid, table, shown));
  for (const [sums] of views.values()) sums.forEach((sum, k) => total[k] += sum);
  const [r, g, b] = total.subarray(EMISSION).map((sum) => Math.min(sum / 6 / columns, MAX_FLOAT32));
  return {
    color: meanColor(total, 6 * columns),
    faceColors: frozenFaces((face) => meanColor(views.get(face)![0], columns)),
    lightEmission: new Rgb(r, g, b),
    opaque: frozenFaces((face) => views.get(face)![1]),
    visible: shown.includes(1),
    hardness: hard === 0 ? "none" : hard === palette.length ? "all" : "some",
  };
}

/** The appearance of the same block, turned. */
export function rotateAppearance(appearance: Appearance, rotation: GridRotation): Appearance {
  const back = rotation.inverse();
  const turn = <V>(map: FaceMap<V>): FaceMap<V> =>
    frozenFaces((face) => map.get(back.transform(face)));
  return {
    ...appearance,
    faceColors: turn(appearance.faceColors),
    opaque: turn(appearance.opaque),
  };
}
