// What it takes to draw one kind of block. Faces that fill a side of the cube go to the mesher, to
// be merged with their neighbours'. All other surfaces are parts, which each cube gets a copy of, or
// an instance of if there are many.
import type { BufferGeometry } from "three";
import type { Job } from "../../_internal/job.ts";
import { opaqueFaces } from "../../render/_light_sampler.ts";
import { linearOf } from "../../render/_look.ts";
import { clarityOf, tintStrength } from "../../render/_shading.ts";
import {
  BoxMesher,
  type Layer,
  type LayerPicture,
  pictureOf,
  shapeOf,
} from "../../render/_surfaces/mod.ts";
import type { EvaluatedBlock } from "../../space/mod.ts";
import { type Atlas, type Pass, QuadBuffer, UNITS_PER_CUBE } from "../_materials/mod.ts";

/** How much of what lies behind it the clearest glass covers, so that it can be seen. */
const CLEAR_COVER = 0.2;
/** A layer that needs more is cut out of one, or a field of grass would be millions of triangles. */
const RECTANGLES_PER_LAYER = 4;
/** Pixels put into the atlas between pauses. */
const PIXELS_PER_PIECE = 4096;

/** One layer of a block, in units. */
export interface Part {
  readonly face: number;
  readonly plane: number;
  readonly rectangles: readonly number[];
  readonly picture: number;
  /** For a part on the cube's boundary. It is hidden by a part that touches it with the same seal. */
  readonly seal: string | undefined;
}

/** The mesher's paint for a picture. */
function paintOf(picture: number, isBlended: boolean): number {
  return 2 * picture + +isBlended;
}

/** Blending cannot tint what lies behind, so glass covers that by as much as it would have taken. */
function coverOf(r: number, g: number, b: number, alpha: number, isHard: boolean): number {
  if (alpha === 0 || alpha === 1) return alpha;
  const lacking = 1 - (r + g + b) / 3 / Math.max(r, g, b) || 0;
  const passing = (1 - alpha) * Math.exp(-lacking * tintStrength(alpha, isHard));
  return Math.max(1 - passing, CLEAR_COVER * clarityOf(alpha, isHard));
}

function withCover(picture: LayerPicture): LayerPicture {
  const { colors } = picture;
  for (let at = 0; at < colors.length; at += 4) {
    if (colors[at + 3] % 255 === 0) continue;
    const [r, g, b] = [0, 1, 2].map((k) => linearOf(colors[at + k]));
    colors[at + 3] = Math.round(255 * coverOf(r, g, b, colors[at + 3] / 255, false));
  }
  return picture;
}

let texturedBodies = 0;

export class Look {
  /** What the mesher's table says of the block. */
  kind = 0;
  opaque = 0;
  body = 0;
  readonly paints: number[] = [0, 0, 0, 0, 0, 0];
  /** Deepest first, which is the order to blend them in from any side. */
  readonly parts: Record<Pass, Part[]> = { solid: [], blended: [] };
  readonly quadCounts: Record<Pass, number> = { solid: 0, blended: 0 };
  /** Each seal of a part, after its face. */
  seals: Set<string> | undefined;
  /** How many chunks hold it. */
  users = 0;
  readonly block: EvaluatedBlock;
  readonly #atlas: Atlas;
  readonly #pictures: number[] = [];
  readonly #geometries: Partial<Record<Pass, BufferGeometry>> = {};
  #job: Job | undefined;

  constructor(block: EvaluatedBlock, atlas: Atlas) {
    this.block = block;
    this.#atlas = atlas;
    if (!block.visible) return;
    this.opaque = opaqueFaces(block);
    this.kind = BoxMesher.DRAWN | (this.opaque === 0b111111 ? BoxMesher.SOLID : 0);
    if (block.resolution === 1 && !block.pictures) this.#paintPlain();
    else this.#job = this.#paintLayers();
  }

  /** Does a piece of the work at least, and more until `deadline`. Returns whether it is ready. */
  prepare(deadline: number): boolean {
    while (this.#job) {
      if (this.#job.next().done) this.#job = undefined;
      else if (performance.now() >= deadline) return false;
    }
    return true;
  }

  /** All the parts of a pass, for the instances of this block to share. */
  geometry(pass: Pass): BufferGeometry {
    if (this.#geometries[pass]) return this.#geometries[pass];
    const quads = new QuadBuffer();
    for (const { face, plane, rectangles: r, picture } of this.parts[pass]) {
      for (let i = 0; i < r.length; i += 4) {
        quads.add(face, plane, r[i], r[i + 1], r[i + 2], r[i + 3], picture);
      }
    }
    return this.#geometries[pass] = quads.take()!;
  }

  dispose(): void {
    for (const picture of this.#pictures) this.#atlas.release(picture);
    for (const geometry of Object.values(this.#geometries)) geometry.dispose();
  }

  #paintPlain(): void {
    const { palette, indices } = this.block.voxels, voxel = palette[indices[0]];
    const { r, g, b, a } = voxel.color;
    const picture = this.#atlas.addColor(voxel, coverOf(r, g, b, a, voxel.collision === "hard"));
    this.#pictures.push(picture);
    this.paints.fill(paintOf(picture, a < 1));
    if (a < 1) this.body = picture;
  }

  *#paintLayers(): Job {
    const { layers } = yield* shapeOf(this.block, RECTANGLES_PER_LAYER);
    if (this.block.pictures) this.body = -++texturedBodies;
    let pixels = 0;
    for (const layer of [...layers].sort((a, b) => b.depth - a.depth)) {
      const picture = this.#atlas.addPicture(layer, withCover(pictureOf(layer)));
      this.#pictures.push(picture);
      // The mesher hides a face by the block beyond it, and a seal by the voxels that touch it.
      const canMerge = layer.isWholeFace && (this.body !== 0 || !layer.isTranslucent);
      if (canMerge && this.paints[layer.face] === 0) {
        this.paints[layer.face] = paintOf(picture, layer.isTranslucent);
      } else this.#addPart(layer, picture);
      if ((pixels += layer.width * layer.height + 64) < PIXELS_PER_PIECE) {
        continue;
      }
      pixels = 0;
      yield 1;
    }
  }

  #addPart({ face, depth, rectangles, isTranslucent, isCutOut }: Layer, picture: number): void {
    const pass = isTranslucent ? "blended" : "solid";
    const matter = isTranslucent || isCutOut ? picture : "opaque";
    const seal = depth > 0 ? undefined : `${this.body || matter} ${rectangles}`;
    if (seal) (this.seals ??= new Set()).add(`${face} ${seal}`);
    this.kind |= BoxMesher.PARTS;
    this.quadCounts[pass] += rectangles.length / 4;
    this.parts[pass].push({
      face,
      plane: UNITS_PER_CUBE * (face < 3 ? depth : 1 - depth),
      rectangles: rectangles.map((n) => UNITS_PER_CUBE * n),
      picture,
      seal,
    });
  }
}

/** The looks of the blocks that are in view. */
export class Looks {
  readonly #atlas: Atlas;
  readonly #looks = new Map<EvaluatedBlock, Look>();

  constructor(atlas: Atlas) {
    this.#atlas = atlas;
  }

  /** The look of a block, which may not be ready. Give it back with `release`. */
  hold(block: EvaluatedBlock): Look {
    let look = this.#looks.get(block);
    if (!look) this.#looks.set(block, look = new Look(block, this.#atlas));
    look.users++;
    return look;
  }

  release(looks: readonly Look[]): void {
    for (const look of looks) {
      if (--look.users > 0) continue;
      this.#looks.delete(look.block);
      look.dispose();
    }
  }
}
