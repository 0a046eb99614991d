import { GridAab, Rgb, Rgba, type Vec3 } from "../../math/mod.ts";
import type { MeshData } from "../../render/mod.ts";
import { AIR, Block, Space } from "../../space/mod.ts";

export const STONE = Block.fromColor(new Rgba(0.5, 0.5, 0.5, 1));
export const BRICK = Block.fromColor(new Rgba(0.75, 0.25, 0.125, 1));
export const GLASS = Block.fromColor(new Rgba(0.25, 0.5, 1, 0.5));
export const LAMP = Block.builder().color(Rgba.WHITE).lightEmission(new Rgb(8, 4, 2)).build();
export const SLAB = Block.builder().voxelsFn(4, ([, y]) => y < 2 ? STONE : AIR).build();

/** An empty space with light off. */
export function unlitSpace(size: Vec3, lower: Vec3 = [0, 0, 0]): Space {
  return Space.builder(GridAab.fromLowerSize(lower, size)).lightPhysics({ type: "none" }).build();
}

/** One triangle of a mesh. */
export interface Triangle {
  points: number[][];
  colors: number[][];
  normal: number[];
  /** Negative if it winds clockwise as seen from where its normal points. */
  area: number;
}

export function trianglesOf({ positions, normals, colors, indices }: MeshData): Triangle[] {
  return Array.from({ length: indices.length / 3 }, (_, i) => {
    const vertices = [...indices.subarray(3 * i, 3 * i + 3)];
    const read = (array: Float32Array, size: number) =>
      vertices.map((vertex) => [...array.subarray(size * vertex, size * vertex + size)]);
    const points = read(positions, 3), [normal] = read(normals, 3);
    return { points, colors: read(colors, 4), normal, area: signedArea(points, normal) };
  });
}

function signedArea([a, b, c]: number[][], normal: number[]): number {
  return normal.reduce((sum, n, axis) => {
    const u = (axis + 1) % 3, v = (axis + 2) % 3;
    return sum + n * ((b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u])) / 2;
  }, 0);
}

/** The total area; triangles that wind the wrong way count against it. */
export function areaOf(mesh: MeshData): number {
  return trianglesOf(mesh).reduce((sum, { area }) => sum + area, 0);
}

/** The colour that a GPU draws at `point` on a surface that faces along `normal`. */
export function colorAt(
  triangles: Triangle[],
  point: number[],
  normal: Vec3,
): number[] | undefined {
  const axis = normal.findIndex((n) => n !== 0);
  for (const { points, colors, area, normal: facing } of triangles) {
    if (facing[axis] !== normal[axis] || points[0][axis] !== point[axis]) continue;
    const weights = points.map((_, i) => signedArea(points.with(i, point), facing) / area);
    if (weights.some((weight) => weight < 0)) continue;
    return [0, 1, 2, 3].map((k) => weights.reduce((sum, w, i) => sum + w * colors[i][k], 0));
  }
}
