import type { Job } from "../../_internal/job.ts";
import { BRICK, type Brick, endsOf, type Scene } from "./scene.ts";
import type { Points } from "./view.ts";

const COLUMNS = 32;
/** How much of a shadow is framed, in lengths for each of height. */
const LONGEST_SHADOW = 1;

/** Lower x, y, z, then upper x, y, z of each column. All are 0 for an empty one. */
type Boxes = Float64Array;

function addCube(boxes: Boxes, { lower, upper }: Scene, x: number, y: number, z: number): void {
  const column = Math.floor((x - lower[0]) * COLUMNS / (upper[0] - lower[0])) * COLUMNS +
    Math.floor((z - lower[2]) * COLUMNS / (upper[2] - lower[2]));
  const isFirst = boxes[6 * column] === boxes[6 * column + 3];
  for (let axis = 0, at = 6 * column; axis < 3; axis++, at++) {
    const n = axis === 0 ? x : axis === 1 ? y : z;
    if (isFirst || n < boxes[at]) boxes[at] = n;
    if (isFirst || n >= boxes[at + 3]) boxes[at + 3] = n + 1;
  }
}

/** Only the two ends of a row of cubes can stick out. */
function addBrick(boxes: Boxes, scene: Scene, { corner, rows }: Brick): void {
  for (let row = 0; row < rows.length; row++) {
    if (rows[row] === 0) continue;
    const x = corner[0] + Math.floor(row / BRICK), y = corner[1] + row % BRICK;
    for (const z of endsOf(rows[row])) addCube(boxes, scene, x, y, corner[2] + z);
  }
}

/**
 * The rough shape of a scene, for framing it: the corners of the tight box round what is in each of
 * a fixed number of upright columns. An empty scene counts as one cube.
 */
export function* outlineOf(scene: Scene): Job<Points> {
  const boxes = new Float64Array(6 * COLUMNS * COLUMNS);
  if (scene.bricks.length === 0) boxes.fill(1, 3, 6);
  for (const brick of scene.bricks) {
    addBrick(boxes, scene, brick);
    yield 0;
  }
  const corners = new Float64Array(4 * boxes.length);
  let length = 0;
  for (let at = 0; at < boxes.length; at += 6) {
    for (let i = 0; i < 8 && boxes[at + 3] > boxes[at]; i++) {
      for (let axis = 0; axis < 3; axis++) {
        corners[length++] = boxes[at + axis + 3 * (i >> axis & 1)];
      }
    }
    if (at % (6 * COLUMNS) === 0) yield 0;
  }
  return corners.subarray(0, length);
}

/** The points, and their shadows on the ground. */
export function* withShadow(points: Points, { sun, lower }: Scene): Job<Points> {
  if (!sun || sun.direction[1] <= 0) return points;
  const [x, y, z] = sun.direction, rise = Math.max(y, Math.hypot(x, z) / LONGEST_SHADOW);
  const both = new Float64Array(2 * points.length);
  both.set(points);
  for (let from = 0, to = points.length; from < points.length; from += 3) {
    const height = points[from + 1] - lower[1];
    both[to++] = points[from] - height * (x / rise);
    both[to++] = lower[1];
    both[to++] = points[from + 2] - height * (z / rise);
    if (from % 3072 === 0) yield 0;
  }
  return both;
}
