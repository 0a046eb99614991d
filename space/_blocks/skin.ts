// A textured block is six thin pictures round a cube. Light needs only their means, so its voxels
// are made when somebody asks for them.
import { Face6, type FaceMap, Rgb, Rgba } from "../../math/mod.ts";
import { type Job, within } from "../../_internal/job.ts";
import { type Appearance, MAX_FLOAT32 } from "./appearance.ts";
import { axesOf, frozenFaces, pixelsOf } from "./pictures.ts";
import type { VoxelGrid } from "./voxel_grid.ts";
import { KIND_COST, type Work } from "./work.ts";
import type { Collision, Picture, Voxel } from "../evaluated_block.ts";

/** All that a textured block is made of. */
export interface Skin {
  readonly pictures: FaceMap<Picture>;
  readonly lightEmission: Rgb;
  readonly collision: Collision;
}

/** Means over a picture: linear colour times alpha, then alpha; and its least alpha. */
interface Summary {
  readonly means: readonly number[];
  readonly leastAlpha: number;
}

const summaries = /* @__PURE__ */ new WeakMap<Picture, Summary>();
let linear: Float64Array | undefined;

function linearTable(): Float64Array {
  return linear ??= Float64Array.from({ length: 256 }, (_, v) => Rgb.fromSrgb8([v, 0, 0]).r);
}

function summarize(picture: Picture): Summary {
  const known = summaries.get(picture);
  if (known) return known;
  const { data } = picture, table = linearTable();
  let r = 0, g = 0, b = 0, cover = 0, least = 255;
  for (let at = 0; at < data.length; at += 4) {
    const alpha = data[at + 3];
    r += alpha * table[data[at]];
    g += alpha * table[data[at + 1]];
    b += alpha * table[data[at + 2]];
    cover += alpha;
    if (alpha < least) least = alpha;
  }
  const means = [r, g, b, cover].map((sum) => sum / (255 * data.length / 4));
  const summary = { means, leastAlpha: least / 255 };
  summaries.set(picture, summary);
  return summary;
}

function meanColor(pictures: readonly Picture[]): Rgba {
  const [r, g, b, cover] = [0, 1, 2, 3].map((channel) =>
    pictures.reduce((sum, picture) => sum + summarize(picture).means[channel], 0)
  );
  if (cover === 0) return Rgba.TRANSPARENT;
  return new Rgba(r / cover, g / cover, b / cover, cover / pictures.length);
}

export function* appearanceOfSkin({ pictures, lightEmission, collision }: Skin): Work<Appearance> {
  for (const picture of pictures.values()) {
    yield 0;
    summarize(picture);
  }
  const color = meanColor(pictures.values());
  return {
    color,
    faceColors: frozenFaces((face) => meanColor([pictures.get(face)])),
    lightEmission,
    opaque: frozenFaces((face) => summarize(pictures.get(face)).leastAlpha === 1),
    visible: color.a > 0 || !lightEmission.isZero(),
    hardness: collision === "hard" ? "all" : "none",
  };
}

/** The side of the largest picture; at least 2, since resolution 1 means one colour all over. */
export function resolutionOfSkin({ pictures }: Skin): number {
  return Math.max(2, ...pictures.values().map(({ width }) => width));
}

/** Numbers the kinds of voxel that a skin's pixels make. Kind 0 fills the inside. */
class PixelKinds {
  readonly palette: Voxel[];
  readonly #kinds = new Map<number, number>();
  readonly #skin: Skin;
  readonly #mean: Rgba;
  readonly #mask: number;
  readonly #resolution: number;
  readonly #leastAlpha: number;

  /** `mask` has the bits of a byte that tell kinds apart. */
  constructor(skin: Skin, resolution: number, mask: number) {
    const pictures = skin.pictures.values(), mean = meanColor(pictures);
    [this.#skin, this.#mean, this.#mask] = [skin, mean, mask * 0x01010101];
    this.#resolution = resolution;
    // As clear as the clearest pixel: stone is solid, water is full and leaves are hollow.
    const alpha = Math.min(...pictures.map((picture) => summarize(picture).leastAlpha));
    this.#leastAlpha = alpha;
    this.palette = [this.#voxel(alpha > 0 ? mean.toRgb().withAlpha(alpha) : Rgba.TRANSPARENT)];
  }

  /** The kind of each pixel. */
  *of(picture: Picture): Work<Int32Array> {
    const { data, width } = picture, { palette } = this, table = linearTable();
    const pixels = pixelsOf(picture), kinds = new Int32Array(pixels.length);
    for (let index = 0, billed = palette.length; index < pixels.length; index++) {
      if (index % width === 0) {
        yield KIND_COST * (palette.length - billed);
        billed = palette.length;
      }
      const at = 4 * index, alpha = data[at + 3], key = pixels[index] & this.#mask;
      if (alpha === 0) continue;
      if (!this.#kinds.has(key)) {
        const [r, g, b] = [table[data[at]], table[data[at + 1]], table[data[at + 2]]];
        this.#kinds.set(key, palette.push(this.#voxel(new Rgba(r, g, b, alpha / 255))) - 1);
      }
      kinds[index] = this.#kinds.get(key)!;
    }
    return kinds;
  }

  /** Brighter pixels give off more, so that the picture shows and the sum is about the block's own. */
  #voxel(color: Rgba): Voxel {
    const { lightEmission: total, collision } = this.#skin, mean = this.#mean;
    const ratio = (c: "r" | "g" | "b" | "a"): number => mean[c] > 0 ? color[c] / mean[c] : 1;
    const share = (c: "r" | "g" | "b"): number =>
      Math.min(MAX_FLOAT32, total[c] * ratio(c) * ratio("a"));
    const lightEmission = total.isZero() ? total : new Rgb(share("r"), share("g"), share("b"));
    // A voxel's alpha is for a whole cube of thickness. It and the one opposite must hide what the
    // pixel does, with the inside's help.
    const clear = 1 - this.#leastAlpha;
    const passed = clear && clear * Math.min(1, (1 - color.a) / clear) ** (this.#resolution / 2);
    return Object.freeze({ color: color.toRgb().withAlpha(1 - passed), lightEmission, collision });
  }
}

/**
 * The nearest that voxels come to a skin. On an edge the more opaque pixel wins, and otherwise the
 * side's. Where there are more colours than a block can hold, similar ones are merged.
 */
export function* paintVoxels(skin: Skin, resolution: number): Work<VoxelGrid> {
  const maps = new Map<Picture, Int32Array>();
  let kinds: PixelKinds, mask = 0xff;
  yield resolution ** 3;
  do {
    kinds = new PixelKinds(skin, resolution, mask);
    for (const picture of new Set(skin.pictures.values())) {
      maps.set(picture, yield* kinds.of(picture));
    }
    mask = mask << 2 & 0xff;
  } while (kinds.palette.length > 65535);

  const { palette } = kinds, indices = new Uint16Array(resolution ** 3);
  const strideOf = (face: Face6): number => face.dot([resolution * resolution, resolution, 1]);
  for (const face of [Face6.NY, Face6.PY, Face6.NX, Face6.PX, Face6.NZ, Face6.PZ]) {
    const picture = skin.pictures.get(face), map = maps.get(picture)!;
    const [across, along] = axesOf(face).map(strideOf), scale = picture.width / resolution;
    const start = (resolution - 1) *
      (Math.max(strideOf(face), 0) - Math.min(across, 0) - Math.min(along, 0));
    for (let row = 0; row < resolution; row++) {
      yield 0;
      const first = Math.floor(row * scale) * picture.width;
      for (let column = 0; column < resolution; column++) {
        const at = start + row * along + column * across;
        const kind = map[first + Math.floor(column * scale)];
        if (palette[kind].color.a >= palette[indices[at]].color.a) indices[at] = kind;
      }
    }
  }
  return { resolution, palette, indices };
}

/** `paintVoxels`, for a caller that keeps no bill. */
export function* voxelsOfSkin(skin: Skin, resolution: number): Job<VoxelGrid> {
  return yield* within(0, 0, paintVoxels(skin, resolution));
}
