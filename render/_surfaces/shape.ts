// A block's surfaces lie in at most 6 × resolution planes. In each, the opaque voxel faces are
// covered with rectangles whatever their colours, and so are the translucent ones; a picture gives
// them their colours. So even a checkerboard has a bounded shape, whose cost is known before any
// picture is made.
import type { Job } from "../../_internal/job.ts";
import type { EvaluatedBlock } from "../../space/mod.ts";
import { type Cells, cellsOf, type Kind, TRANSLUCENT } from "./cells.ts";
import { IntList } from "./int_list.ts";
import { QUAD_LENGTH, Sheet } from "./sheet.ts";

/** The opaque or the translucent surfaces of a block that lie in one plane and look one way. */
export interface Layer {
  readonly face: number;
  /** How far it lies behind that face of the cube, in cubes. At 0 a neighbour can hide it. */
  readonly depth: number;
  /** Whether it is blended. If not, each of its pixels has alpha 0 or 255. */
  readonly isTranslucent: boolean;
  /** u0, v0, u1 and v1 of each rectangle, in cubes. */
  readonly rectangles: readonly number[];
  /** The rectangle round them all, which the layer's picture is stretched over. */
  readonly box: readonly [u0: number, v0: number, u1: number, v1: number];
  /** Whether the rectangles take in pixels of alpha 0, which must be cut out. */
  readonly isCutOut: boolean;
  /** Whether it is one rectangle that fills the cube's face, and so can merge with neighbours. */
  readonly isWholeFace: boolean;
  /** The size of its picture, in pixels along u and v: 1 by 1 if it is all of one colour. */
  readonly width: number;
  readonly height: number;
  /** What `pictureOf` reads. */
  readonly cells: Cells;
}

/** All the surfaces of a block, and what they cost. */
export interface Shape {
  readonly layers: readonly Layer[];
  readonly quadCount: number;
  /** The pixels of all the layers' pictures. */
  readonly pixelCount: number;
}

/** Cells looked at between pauses. */
const CELLS_PER_PIECE = 1 << 13;

/**
 * The shape of any block: plain, of voxels, or with a picture for each face.
 *
 * @param maxRectangles A layer that would need more becomes one cut-out rectangle. So does every
 * face of a textured block, and every translucent layer, where T-junctions could not be hidden.
 */
export function* shapeOf(block: EvaluatedBlock, maxRectangles = 16): Job<Shape> {
  const layers: Layer[] = [], sheet = new Sheet(), quads = new IntList();
  let work = 0;
  for (const cells of yield* cellsOf(block)) {
    const [u0, v0, u1, v1] = cells.reach;
    for (const kind of cells.kinds) {
      const layer = layerOf(cells, kind, kind === TRANSLUCENT ? 1 : maxRectangles, sheet, quads);
      if (layer) layers.push(layer);
      if ((work += (u1 - u0) * (v1 - v0)) < CELLS_PER_PIECE) continue;
      work = 0;
      yield (cells.face + cells.depth) / 6;
    }
  }
  return {
    layers,
    quadCount: layers.reduce((sum, layer) => sum + layer.rectangles.length / 4, 0),
    pixelCount: layers.reduce((sum, layer) => sum + layer.width * layer.height, 0),
  };
}

function layerOf(
  cells: Cells,
  kind: Kind,
  maxRectangles: number,
  sheet: Sheet,
  quads: IntList,
): Layer | undefined {
  const { size, face, depth, reach: [fromU, fromV, toU, toV] } = cells;
  let u0 = size, v0 = size, u1 = 0, v1 = 0, count = 0, firstLook = 0, isPlain = true;
  sheet.resize(size, size);
  for (let u = fromU; u < toU; u++) {
    for (let v = fromV; v < toV; v++) {
      if (cells.kindAt(u, v) !== kind) continue;
      sheet.add(u, v, 1);
      if (count++ === 0) firstLook = cells.lookAt(u, v);
      else isPlain &&= cells.lookAt(u, v) === firstLook;
      u0 = Math.min(u0, u);
      v0 = Math.min(v0, v);
      u1 = u + 1;
      v1 = Math.max(v1, v + 1);
    }
  }
  if (count === 0) return undefined;
  quads.length = 0;
  sheet.merge(face, 0, quads);
  // A picture's holes are cut out of the whole face, so that a wall of such blocks merges.
  const isCutOut = cells.isPicture ? count < size ** 2 : quads.length > maxRectangles * QUAD_LENGTH;
  if (cells.isPicture) [u0, v0, u1, v1] = [0, 0, size, size];
  const box = [u0 / size, v0 / size, u1 / size, v1 / size] as const;
  const rectangles: number[] = isCutOut ? [...box] : [];
  for (let at = 0; !isCutOut && at < quads.length; at += QUAD_LENGTH) {
    for (let i = 2; i < 6; i++) rectangles.push(quads.data[at + i] / size);
  }
  const isOnePixel = isPlain && !isCutOut;
  return {
    face,
    depth,
    isTranslucent: kind === TRANSLUCENT,
    rectangles,
    box,
    isCutOut,
    isWholeFace: depth === 0 && rectangles.length === 4 && (u1 - u0) * (v1 - v0) === size ** 2,
    width: isOnePixel ? 1 : u1 - u0,
    height: isOnePixel ? 1 : v1 - v0,
    cells,
  };
}
