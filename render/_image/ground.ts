// The floor under a scene holds no baked light, so the sky that the scene hides from it is guessed:
// whatever is within some height of the floor shades it about that far round.
import type { Job } from "../../_internal/job.ts";
import { addBlurred, sampleSheet, type Sheet } from "./blur.ts";
import { BRICK, type Brick, type Scene } from "./scene.ts";

/** How many cells span the scene's longest side. */
const CELLS = 128;
/** In cells: each blur's radius, the height that it takes in, and how much of the sky that hides. */
const SHADES = [[1, 2, 0.25], [2, 6, 0.2], [4, 14, 0.2], [9, 40, 0.2]];
/** In cells: as far as the widest blur reaches. */
const MARGIN = 29;

/** A floor at the height `y`. Its cells, which start at (x, z), hold the share of the sky hidden. */
export interface Ground extends Sheet {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly cellSize: number;
}

/** Lowers the cells under a brick's cubes to their height over the floor, in cells. */
function addBrick(heights: Float32Array, ground: Ground, { corner, rows }: Brick): void {
  const { cellSize, columns } = ground;
  const edge = (n: number, start: number) => Math.round((n - start) / cellSize);
  for (let x = 0; x < BRICK; x++) {
    const left = edge(corner[0] + x, ground.x);
    const right = Math.max(left + 1, edge(corner[0] + x + 1, ground.x));
    for (let y = 0, seen = 0; y < BRICK; seen |= rows[x * BRICK + y++]) {
      const height = (corner[1] + y - ground.y) / cellSize;
      for (let bits = rows[x * BRICK + y] & ~seen; bits !== 0; bits &= bits - 1) {
        const z = corner[2] + 31 - Math.clz32(bits & -bits), top = edge(z, ground.z);
        for (let row = Math.max(top, edge(z + 1, ground.z) - 1); row >= top; row--) {
          for (let at = row * columns + left; at < row * columns + right; at++) {
            if (height < heights[at]) heights[at] = height;
          }
        }
      }
    }
  }
}

/** The floor under a scene's lowest block; none for an empty scene. */
export function* groundUnder({ lower, upper, bricks }: Scene): Job<Ground | undefined> {
  if (bricks.length === 0) return undefined;
  const size = upper.map((n, axis) => n - lower[axis]), cellSize = Math.max(...size) / CELLS;
  const [columns, , rows] = size.map((length) => Math.ceil(length / cellSize) + 2 * MARGIN);
  const [x, , z] = lower.map((n) => n - MARGIN * cellSize);
  const values = new Float32Array(columns * rows), heights = values.slice().fill(Infinity);
  const ground = { x, y: lower[1], z, cellSize, columns, rows, channels: 1, values };
  for (const brick of bricks) {
    addBrick(heights, ground, brick);
    yield 0;
  }
  for (const [radius, height, weight] of SHADES) {
    yield* addBlurred(ground, heights.map((n) => n < height ? 1 : 0), radius, weight);
  }
  return ground;
}

/** The share of the sky that a point of the floor sees. */
export function skySeen(ground: Ground, x: number, z: number): number {
  const column = (x - ground.x) / ground.cellSize, row = (z - ground.z) / ground.cellSize;
  const isNear = column > 0 && column < ground.columns && row > 0 && row < ground.rows;
  return isNear ? 1 - sampleSheet(ground, column, row, 0) : 1;
}
