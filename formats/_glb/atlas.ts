// Small images, called tiles, are collected first and placed afterwards: tallest first, on shelves.
// Each gets a border that repeats its edge, so that filtering never reaches into the next one.
import { clamp } from "../../_internal/check.ts";
import { type Job, within } from "../../_internal/job.ts";
import type { GlbFile } from "./file.ts";
import { encodePng } from "./png.ts";
import { Records } from "./records.ts";
import { Pace } from "./steps.ts";

const PAGE_SIDE = 4096;
const NEAREST = 9728, LINEAR = 9729, LINEAR_MIPMAP_LINEAR = 9987, CLAMP_TO_EDGE = 33071;

/** `light` is blended between texels, and `pixels` are not. One that `repeats` has a single tile. */
export type AtlasKind = "light" | "pixels" | "repeats";

const SAMPLERS = {
  light: { magFilter: LINEAR, minFilter: LINEAR, wrapS: CLAMP_TO_EDGE, wrapT: CLAMP_TO_EDGE },
  pixels: { magFilter: NEAREST, minFilter: LINEAR, wrapS: CLAMP_TO_EDGE, wrapT: CLAMP_TO_EDGE },
  repeats: { magFilter: NEAREST, minFilter: LINEAR_MIPMAP_LINEAR },
};

// The fields of a tile. `NEXT` is the next one of the same height, plus 1.
const WIDTH = 0,
  HEIGHT = 1,
  STORE = 2,
  START = 3,
  NEXT = 4,
  PAGE = 5,
  X = 6,
  Y = 7,
  TILE_LENGTH = 8;
const STORE_BYTES = 1 << 20, MEMO_SIZE = 1 << 16;

/** One page, once it is in the file. */
export interface Page {
  readonly width: number;
  readonly height: number;
  /** The index of its texture of colours, and then of emission if the atlas has that. */
  readonly textures: readonly number[];
}

/** A hash of bytes, for finding equal ones. */
export function hashOf(bytes: Uint8Array, length: number): number {
  let hash = length;
  for (let i = 0; i < length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash ^ hash >>> 15;
}

/** Tiles of one kind, and the pages that they come to lie on. */
export class Atlas {
  readonly kind: AtlasKind;
  readonly pages: Page[] = [];
  /** The channels of each image of a page. A texel has the bytes of all of them in turn. */
  readonly #images: readonly number[];
  readonly #texelBytes: number;
  readonly #border: number;
  readonly #tiles = new Records(TILE_LENGTH);
  readonly #stores: Uint8Array[] = [];
  #stored = 0;
  /** By hash, the latest tile plus 1. Forgetting one costs no more than a copy. */
  #memo: Int32Array | undefined;
  /** By height, the first and the last tile. */
  readonly #chains: [number, number][] = [];
  #area = 0;
  #widest = 0;

  constructor(kind: AtlasKind, images: readonly number[]) {
    this.kind = kind;
    this.#images = images;
    this.#texelBytes = images.reduce((sum, channels) => sum + channels);
    this.#border = kind === "repeats" ? 0 : 1;
  }

  /** Copies a tile from the start of `texels`, unless it has an equal one, and returns its number. */
  add(width: number, height: number, texels: Uint8Array): number {
    const length = width * height * this.#texelBytes, tiles = this.#tiles;
    const memo = this.#memo ??= new Int32Array(this.kind === "repeats" ? 1 : MEMO_SIZE);
    const slot = hashOf(texels, length) + width & memo.length - 1;
    if (memo[slot] > 0 && this.#equals(memo[slot] - 1, width, height, texels)) {
      return memo[slot] - 1;
    }

    if (this.#stored + length > (this.#stores.at(-1)?.length ?? 0)) {
      const size = Math.min(STORE_BYTES, 2 * this.#stored);
      this.#stores.push(new Uint8Array(Math.max(length, size)));
      this.#stored = 0;
    }
    this.#stores.at(-1)!.set(texels.subarray(0, length), this.#stored);
    const tile = tiles.add(), chain = this.#chains[height] ??= [tile, tile];
    tiles.page(tile).set(
      [width, height, this.#stores.length - 1, this.#stored],
      tiles.offset(tile),
    );
    if (chain[0] !== tile) tiles.set(chain[1], NEXT, tile + 1);
    chain[1] = tile;
    memo[slot] = tile + 1;
    this.#stored += length;
    this.#area += (width + 2 * this.#border) * (height + 2 * this.#border);
    this.#widest = Math.max(this.#widest, width + 2 * this.#border);
    return tile;
  }

  /** How many texels its tiles take. */
  get area(): number {
    return this.#area;
  }

  /** Places the tiles, and adds the pages to `file`. */
  *pack(file: GlbFile): Job {
    const tiles = this.#tiles, border = this.#border, pace = new Pace();
    const side = Math.max(this.#widest, Math.sqrt(this.#area));
    const width = Math.min(PAGE_SIDE, 2 ** Math.ceil(Math.log2(side)));
    let onPage: number[] = [], x = 0, y = 0, shelf = 0, packed = 0;
    const addPage = (): Job => this.#addPage(file, onPage, width, y + shelf, packed / tiles.count);
    for (let height = this.#chains.length - 1; height > 0; height--) {
      for (
        let tile = this.#chains[height]?.[0] ?? -1;
        tile >= 0;
        tile = tiles.get(tile, NEXT) - 1
      ) {
        const across = tiles.get(tile, WIDTH) + 2 * border, down = height + 2 * border;
        if (x + across > width) [x, y, shelf] = [0, y + shelf, 0];
        if (y + down > PAGE_SIDE) {
          yield* addPage();
          packed += onPage.length;
          [onPage, x, y, shelf] = [[], 0, 0, 0];
        }
        tiles.page(tile).set(
          [this.pages.length, x + border, y + border],
          tiles.offset(tile) + PAGE,
        );
        onPage.push(tile);
        x += across;
        shelf = Math.max(shelf, down);
        if (pace.isDue(5)) yield packed / tiles.count;
      }
    }
    if (onPage.length > 0) yield* addPage();
    this.#stores.length = 0;
  }

  /** The number of the page that a tile was placed on. */
  pageOf(tile: number): number {
    return this.#tiles.get(tile, PAGE);
  }

  /** Where on its page a tile's first texel lies, along x (0) or y (1). */
  placeOf(tile: number, axis: number): number {
    return this.#tiles.get(tile, X + axis);
  }

  #equals(tile: number, width: number, height: number, texels: Uint8Array): boolean {
    const tiles = this.#tiles, start = tiles.get(tile, START);
    if (tiles.get(tile, WIDTH) !== width || tiles.get(tile, HEIGHT) !== height) return false;
    const store = this.#stores[tiles.get(tile, STORE)];
    for (let i = width * height * this.#texelBytes - 1; i >= 0; i--) {
      if (store[start + i] !== texels[i]) return false;
    }
    return true;
  }

  *#addPage(file: GlbFile, onPage: number[], width: number, height: number, done: number): Job {
    const tiles = this.#tiles, border = this.#border, textures: number[] = [], pace = new Pace();
    let first = 0;
    for (const channels of this.#images) {
      const data = new Uint8Array(width * height * channels);
      for (const tile of onPage) {
        for (let row = -border; row < tiles.get(tile, HEIGHT) + border; row++) {
          const to = (tiles.get(tile, Y) + row) * width + tiles.get(tile, X) - border;
          this.#copyRow(tile, row, first, channels, data, to * channels);
          if (pace.isDue(3 + tiles.get(tile, WIDTH))) yield done;
        }
      }
      const encoding = encodePng({ width, height, channels, data }, this.kind === "light");
      const png = yield* within(done, done + onPage.length / tiles.count, encoding);
      const source = file.add("images", { bufferView: file.addView(png), mimeType: "image/png" });
      const sampler = file.addOnce("samplers", SAMPLERS[this.kind]);
      textures.push(file.add("textures", { source, sampler }));
      first += channels;
    }
    this.pages.push({ width, height, textures });
  }

  /** Copies `channels` bytes, from the `first`, of each texel in a row of a tile or of its border. */
  #copyRow(
    tile: number,
    row: number,
    first: number,
    channels: number,
    out: Uint8Array,
    to: number,
  ): void {
    const tiles = this.#tiles, width = tiles.get(tile, WIDTH), border = this.#border;
    const store = this.#stores[tiles.get(tile, STORE)], step = this.#texelBytes;
    const start = tiles.get(tile, START) + first +
      clamp(row, 0, tiles.get(tile, HEIGHT) - 1) * width * step;
    for (let x = -border; x < width + border; x++) {
      const from = start + step * clamp(x, 0, width - 1);
      for (let k = 0; k < channels; k++) out[to++] = store[from + k];
    }
  }
}
