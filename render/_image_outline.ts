import { BRICK, type Brick, type Scene } from "./_image_scene.ts";
import type { Points } from "./_image_view.ts";

const COLUMNS = 32;

/** Lower x, y, z, then upper x, y, z of each column. An upper x of 0 marks an empty one. */
type Boxes = Int32Array;

function addCube(boxes: Boxes, { lower, upper }: Scene, x: number, y: number, z: number): void {
  const column = Math.floor((x - lower[0]) * COLUMNS / (upper[0] - lower[0])) * COLUMNS +
    Math.floor((z - lower[2]) * COLUMNS / (upper[2] - lower[2]));
  const isFirst = boxes[6 * column + 3] === 0;
  for (let axis = 0, at = 6 * column; axis < 3; axis++, at++) {
    const n = axis === 0 ? x : axis === 1 ? y : z;
    if (isFirst || n < boxes[at]) boxes[at] = n;
    if (n >= boxes[at + 3]) boxes[at + 3] = n + 1;
  }
}

/** Only the two ends of a row of cubes can stick out. */
function addBrick(boxes: Boxes, scene: Scene, { corner, rows }: Brick): void {
  for (let row = 0; row < rows.length; row++) {
    const bits = rows[row];
    if (bits === 0) continue;
    const x = corner[0] + Math.floor(row / BRICK), y = corner[1] + row % BRICK;
    addCube(boxes, scene, x, y, corner[2] + 31 - Math.clz32(bits & -bits));
    addCube(boxes, scene, x, y, corner[2] + 31 - Math.clz32(bits));
  }
}

/**
 * The rough shape of a scene, for framing it: the corners of the tight box round what is in each of
 * a fixed number of upright columns. An empty scene counts as one cube. Yields the fraction done.
 */
export function* outlineOf(scene: Scene): Generator<number, Points> {
  const boxes = new Int32Array(6 * COLUMNS * COLUMNS), { bricks } = scene;
  if (bricks.length === 0) boxes.fill(1, 3, 6);
  for (let i = 0; i < bricks.length; i++) {
    addBrick(boxes, scene, bricks[i]);
    yield i / bricks.length;
  }
  const corners = new Float64Array(4 * boxes.length);
  let length = 0;
  for (let at = 0; at < boxes.length; at += 6) {
    for (let i = 0; i < 8 && boxes[at + 3] > 0; i++) {
      for (let axis = 0; axis < 3; axis++) {
        corners[length++] = boxes[at + axis + 3 * (i >> axis & 1)];
      }
    }
    if (at % (6 * COLUMNS) === 0) yield 1;
  }
  return corners.subarray(0, length);
}
