// What each kind of block is drawn with. Whole faces that can merge with their neighbours are given
// to the scanner as paints. All other layers are pieces, which are placed cube by cube.
import { grouped } from "../../_internal/describe.ts";
import type { Job } from "../../_internal/job.ts";
import { TextMap } from "../../_internal/text_map.ts";
import {
  type BlockFaces,
  boundaryOf,
  isVisible,
  keyOf,
  type Paint,
  paintOf,
  type Scan,
} from "../../render/_mesh/mod.ts";
import { clarityOf, SHEEN } from "../../render/_shading.ts";
import { Srgb } from "../../render/_srgb.ts";
import { type Layer, pictureOf, shapeOf } from "../../render/_surfaces/mod.ts";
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
  readonly number: number;
  readonly medium?: Voxel | undefined;
}

/** What covers a surface. Its `number`, from 1, is its paint for the scanner. */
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
  readonly #coats: Coat[] = [];
  readonly #flats = new TextMap<Flat>();
  readonly #pieces = new Map<EvaluatedBlock, Piece[]>();
  /** For a block and its neighbour, by face: whether anything shows between them. */
  readonly #shows = new Map<EvaluatedBlock, Map<EvaluatedBlock, boolean[]>>();
  readonly #decals = new Decals();
  readonly #srgb = new Srgb();
  readonly #pace = new Pace();
  #pixels = 0;

  /** For the scanner. Throws a `RangeError` once the blocks' pictures have too many pixels. */
  *describe(block: EvaluatedBlock): Job<BlockFaces> {
    if (block.resolution === 1) {
      const voxel = block.voxels.palette[block.voxels.indices[0]];
      const paint = isVisible(voxel) ? this.#flatOfCube(voxel).number : 0;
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
        } ` + "pixels; use fewer kinds of block, or blocks of a lower resolution",
      );
    }
    const paints: number[] = new Array(6).fill(0), pieces: Piece[] = [];
    for (const layer of layers) {
      const coat = yield* this.#coatOf(layer), isSolid = !layer.isTranslucent && !layer.isCutOut;
      const merges = layer.isWholeFace && paints[layer.face] === 0 && (isSolid || block.pictures);
      if (merges) paints[layer.face] = coat.number;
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
    const block = scan.blockOf(at);
    if (!this.#shows.has(block)) this.#shows.set(block, new Map());
    const known = this.#shows.get(block)!;
    let open = scan.parts[at + 4];
    for (let face = 0; face < 6; face++) {
      const beyond = scan.blockOf(at, face);
      if ((open >> face & 1) === 0 || !beyond.visible) continue;
      if (!known.has(beyond)) known.set(beyond, []);
      const shows = known.get(beyond)![face] ??= yield* this.#anyShows(block, face, beyond);
      if (!shows) open &= ~(1 << face);
    }
    return open;
  }

  *#anyShows(block: EvaluatedBlock, face: number, beyond: EvaluatedBlock): Job<boolean> {
    const { size, work, shownAt } = boundaryOf(block, face, beyond);
    for (let u = 0; u < size; u++) {
      for (let v = 0; v < size; v++) if (shownAt(u, v)) return true;
      if (this.#pace.isDue(2 * work * size)) yield 0;
    }
    return false;
  }

  *#coatOf(layer: Layer): Job<Coat> {
    if (layer.width * layer.height === 1 && !layer.isCutOut) {
      const pixel = pictureOf(layer);
      return this.#flat(`${pixel.colors} ${pixel.glow}`, () => paintOfPixel(pixel, 0, this.#srgb));
    }
    const decal = yield* this.#decals.of(layer, this.#coats.length + 1);
    return this.#coats[decal.number - 1] = decal;
  }

  #flatOfCube(voxel: Voxel): Flat {
    return this.#flat(keyOf(voxel), () => {
      const paint = paintOf(voxel, 1), { a } = voxel.color;
      // Clear glass gets a film, or it could not be seen.
      const film = a > 0 ? SHEEN * clarityOf(a, voxel.collision === "hard") : 0;
      const alpha = paint.alpha + film * (1 - paint.alpha);
      const glow = paint.glow.map((value) => value * paint.alpha / alpha);
      return { ...paint, glow, alpha, medium: a > 0 && a < 1 ? voxel : undefined };
    });
  }

  #flat(key: string, make: () => Omit<Flat, "number">): Flat {
    return this.#flats.get(key, () => {
      const { reflectance, glow, alpha, isOpaque, medium } = make();
      const flat = { reflectance, glow, alpha, isOpaque, medium, number: this.#coats.length + 1 };
      this.#coats.push(flat);
      return flat;
    });
  }
}
