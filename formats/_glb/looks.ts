// What each kind of block is drawn with. Whole faces that can merge with their neighbours are given
// to the scanner as paints. All other layers are pieces, which are placed cube by cube.
import { grouped } from "../../_internal/describe.ts";
import type { Job } from "../../_internal/job.ts";
import {
  type BlockFaces,
  isVisible,
  keyOf,
  type Paint,
  paintOf,
  type Scan,
  VoxelShape,
} from "../../render/_mesh/mod.ts";
import { clarityOf, SHEEN } from "../../render/_shading.ts";
import { Srgb } from "../../render/_srgb.ts";
import { type Layer, shapeOf } from "../../render/_surfaces/mod.ts";
import type { EvaluatedBlock, Voxel } from "../../space/mod.ts";
import { type Decal, Decals, paintOfPixel } from "./decal.ts";
import { ACTION } from "./settings.ts";
import { Pace } from "./steps.ts";

/**
 * A layer that needs more than a few rectangles is one, with the gaps cut out of its picture. Cut
 * edges are less clean, so a block that has few quads in all is allowed more.
 */
const RECTANGLES_IF_SIMPLE = 16, RECTANGLES_IF_COMPLEX = 3, MOST_QUADS_IF_SIMPLE = 192;
/** Eight pages of an atlas. */
const MAX_PIXELS = 2 ** 27;

/** One colour. It has a `medium` if it is the surface of whole cubes that can be seen into. */
export interface Flat extends Paint {
  readonly medium?: Voxel | undefined;
}

/** What covers a surface. */
export type Coat = Flat | Decal;

export function isDecal(coat: Coat): coat is Decal {
  return "mean" in coat;
}

/** A layer of a block that does not merge. */
export interface Piece {
  readonly layer: Layer;
  readonly coat: Coat;
}

/** The coats and pieces of the blocks that a scanner has met. */
export class Looks {
  /** By paint number, which starts at 1. */
  readonly #coats: Coat[] = [];
  readonly #numbers = new Map<Coat, number>();
  readonly #flats = new Map<string, Flat>();
  readonly #pieces = new Map<EvaluatedBlock, Piece[]>();
  readonly #decals = new Decals();
  readonly #srgb = new Srgb();
  readonly #pace = new Pace();
  #pixels = 0;

  /** For the scanner. Throws a `RangeError` once the blocks' pictures have too many pixels. */
  *describe(block: EvaluatedBlock): Job<BlockFaces> {
    if (block.resolution === 1) {
      const voxel = block.voxels.palette[block.voxels.indices[0]];
      const paint = isVisible(voxel) ? this.#numberOf(this.#flatOfCube(voxel)) : 0;
      return { paints: new Array(6).fill(paint), body: paint, hasParts: false };
    }
    let shape = yield* shapeOf(block, RECTANGLES_IF_SIMPLE);
    if (shape.quadCount > Math.max(MOST_QUADS_IF_SIMPLE, shape.layers.length)) {
      shape = yield* shapeOf(block, RECTANGLES_IF_COMPLEX);
    }
    const { layers, pixelCount } = shape;
    if ((this.#pixels += pixelCount) > MAX_PIXELS) {
      throw new RangeError(
        `Cannot ${ACTION}: the pictures of its voxel blocks have more than ${
          grouped(MAX_PIXELS)
        } ` +
          "pixels; use fewer kinds of block, or blocks of a lower resolution",
      );
    }
    const paints: number[] = new Array(6).fill(0), pieces: Piece[] = [];
    for (const layer of layers) {
      const coat = this.#coatOf(layer), isSolid = !layer.isTranslucent && !layer.isCutOut;
      const merges = layer.isWholeFace && paints[layer.face] === 0 && (isSolid || block.pictures);
      if (merges) paints[layer.face] = this.#numberOf(coat);
      else pieces.push({ layer, coat });
      if (this.#pace.isDue(100 + 4 * layer.width * layer.height)) yield 0;
    }
    this.#pieces.set(block, pieces);
    // No face lies between two cubes of one textured block. Paints are the bodies above 0.
    return { paints, body: block.pictures ? -this.#pieces.size : 0, hasParts: pieces.length > 0 };
  }

  coat(paint: number): Coat {
    return this.#coats[paint - 1];
  }

  piecesOf(block: EvaluatedBlock): readonly Piece[] {
    return this.#pieces.get(block)!;
  }

  /** A bit for each face of the part at `at` on which a neighbour leaves something to be seen. */
  *openFaces(scan: Scan, at: number): Job<number> {
    let open = scan.parts[at + 4];
    for (let face = 0; face < 6; face++) {
      const neighbour = scan.blockOf(at, face);
      if ((open >> face & 1) === 0 || !neighbour.visible) continue;
      const { quads } = yield* VoxelShape.of(scan.blockOf(at)).boundary(face, neighbour);
      if (quads.length === 0) open &= ~(1 << face);
    }
    return open;
  }

  #numberOf(coat: Coat): number {
    if (!this.#numbers.has(coat)) this.#numbers.set(coat, this.#coats.push(coat));
    return this.#numbers.get(coat)!;
  }

  #coatOf(layer: Layer): Coat {
    const decal = this.#decals.of(layer);
    if (layer.width * layer.height > 1 || layer.isCutOut) return decal;
    const key = `${decal.colors} ${decal.glow}`;
    if (!this.#flats.has(key)) this.#flats.set(key, paintOfPixel(decal, 0, this.#srgb));
    return this.#flats.get(key)!;
  }

  #flatOfCube(voxel: Voxel): Flat {
    const key = keyOf(voxel), { a } = voxel.color;
    if (!this.#flats.has(key)) {
      const paint = paintOf(voxel, 1);
      // Clear glass gets a film, or it could not be seen.
      const film = a > 0 ? SHEEN * clarityOf(a, voxel.collision === "hard") : 0;
      const alpha = paint.alpha + film * (1 - paint.alpha);
      const glow = paint.glow.map((value) => value * paint.alpha / alpha);
      this.#flats.set(key, { ...paint, glow, alpha, medium: a > 0 && a < 1 ? voxel : undefined });
    }
    return this.#flats.get(key)!;
  }
}
