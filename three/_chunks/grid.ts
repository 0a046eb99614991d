import { perAxis } from "../../_internal/vec3.ts";
import { GridAab, type Vec3 } from "../../math/mod.ts";

/** Cubes along the edge of a chunk. */
export const CHUNK = 32;

/** The part of `bounds` between two corners, which may lie past the range of a `GridAab`. */
export function clip(
  bounds: GridAab,
  lower: readonly number[],
  upper: readonly number[],
): GridAab | undefined {
  const from = perAxis((axis) => Math.max(lower[axis], bounds.lower[axis]));
  const to = perAxis((axis) => Math.min(upper[axis], bounds.upper[axis]));
  return from.every((n, axis) => n < to[axis]) ? GridAab.fromLowerUpper(from, to) : undefined;
}

/** The positions of the chunks that hold a region and `margin` cubes round it. */
export function cellsOver({ lower, upper }: GridAab, margin: number): Vec3[] {
  const [x0, y0, z0] = lower.map((n) => Math.floor((n - margin) / CHUNK));
  const [x1, y1, z1] = upper.map((n) => Math.ceil((n + margin) / CHUNK));
  const cells: Vec3[] = [];
  for (let x = x0; x < x1; x++) {
    for (let y = y0; y < y1; y++) {
      for (let z = z0; z < z1; z++) cells.push([x, y, z]);
    }
  }
  return cells;
}

/** Whether two boxes overlap or touch face to face, and not just at an edge or a corner. */
export function sharesFaces(a: GridAab, b: GridAab): boolean {
  const overlaps = perAxis((k) =>
    Math.min(a.upper[k], b.upper[k]) - Math.max(a.lower[k], b.lower[k])
  );
  return overlaps.every((n) => n >= 0) && overlaps.filter((n) => n === 0).length <= 1;
}
