import { GridAab, type Vec3 } from "../../math/mod.ts";
import { perAxis } from "../../_internal/vec3.ts";
import { CHUNK, ChunkMap, chunksOver, type Placed } from "../_store/mod.ts";
import { type Blocks, PlainTexels } from "./looks.ts";
import type { Values } from "./values.ts";

/** A box within one chunk that can grow: a bit for each layer of cubes that it has, on each axis. */
export class Span {
  xs = 0;
  ys = 0;
  zs = 0;

  get isEmpty(): boolean {
    return this.xs === 0;
  }

  add(x: number, y: number, z: number): void {
    this.xs |= 1 << (x & 15), this.ys |= 1 << (y & 15), this.zs |= 1 << (z & 15);
  }

  addBox({ lower, upper }: GridAab): void {
    this.add(lower[0], lower[1], lower[2]);
    this.add(upper[0] - 1, upper[1] - 1, upper[2] - 1);
  }

  /** Empties it, and returns its cubes. */
  take({ x, y, z }: Placed): GridAab {
    const corner = [CHUNK * x, CHUNK * y, CHUNK * z], layers = [this.xs, this.ys, this.zs];
    this.xs = this.ys = this.zs = 0;
    return GridAab.fromLowerUpper(
      perAxis((axis) => corner[axis] + 31 - Math.clz32(layers[axis] & -layers[axis])),
      perAxis((axis) => corner[axis] + 32 - Math.clz32(layers[axis])),
    );
  }
}

/** One layer's light in one chunk, and what is known to be wrong with it. */
export class ChunkLight {
  readonly site: Site;
  /** What the solver works with; the latest of those that is fit to be seen; and what users see. */
  latest: Values | undefined = undefined;
  fit: Values | undefined = undefined;
  shown: Values | undefined = undefined;
  /** All of it must be traced. */
  isStale = false;
  /** Its share of the sun must be found again; and whether its values have that share at all. */
  shadowsMoved = false;
  knowsShadows = false;
  /** Four floats for each brick: see `queue.ts`. */
  books: Float32Array | undefined = undefined;
  worstDirt = 0;
  worstError = 0;
  doubt = 0;
  /** Its darkest channel when it was last visited, or as dark as counts. */
  darkest = 1 / 64;
  /** The mirror that has its rows, or 0. */
  keeper = 0;
  visit: "trace" | "relax" | undefined = undefined;
  /** On the queue's clock. */
  staleSince = 0;
  dirtySince = 0;

  constructor(site: Site) {
    this.site = site;
  }
}

/** A chunk that has blocks, or light, or an edit that light has not followed yet. */
export class Site implements Placed {
  declare readonly x: number;
  declare readonly y: number;
  declare readonly z: number;
  /** By layer. */
  readonly lights: (ChunkLight | undefined)[] = [undefined, undefined];
  /** The cubes that were edited since it was last lit: 16 bits along z for each x and y. */
  unsure: Uint16Array | undefined = undefined;
  /** The edits that have not been followed; and whether they are too many to follow one by one. */
  readonly edit = new Span();
  isBulkEdit = false;
  /** Whether it had blocks when its edits were last followed, and the sum of their emissions. */
  hadBlocks = false;
  glow = 0;

  constructor(x: number, y: number, z: number) {
    this.x = x;
    this.y = y;
    this.z = z;
  }
}

/** Stands for `unsure` when that is every cube. It is never written to. */
export const ALL_UNSURE: Uint16Array = /* @__PURE__ */ new Uint16Array(256).fill(0xffff);

export const SIDES: readonly Vec3[] = [[-1, 0, 0], [0, -1, 0], [0, 0, -1], [1, 0, 0], [0, 1, 0], [
  0,
  0,
  1,
]];

/** The sites of a space, with its blocks. */
export class Sites extends ChunkMap<Site> {
  readonly blocks: Blocks;
  readonly plain: PlainTexels;
  readonly #inside: GridAab;

  constructor(blocks: Blocks) {
    super();
    this.blocks = blocks;
    this.plain = new PlainTexels(blocks);
    this.#inside = chunksOver(blocks.bounds);
  }

  ensure(x: number, y: number, z: number): Site {
    return this.get(x, y, z) ?? this.add(new Site(x, y, z));
  }

  /** The chunks inside the bounds that share a face with one. */
  ensureBeside({ x, y, z }: Placed): Site[] {
    const sites: Site[] = [];
    for (const [dx, dy, dz] of SIDES) {
      const site = this.get(x + dx, y + dy, z + dz);
      if (site) sites.push(site);
      else if (this.#inside.containsCube([x + dx, y + dy, z + dz])) {
        sites.push(this.ensure(x + dx, y + dy, z + dz));
      }
    }
    return sites;
  }

  /** The sites up to `radius` chunks from one along each axis. */
  around({ x, y, z }: Placed, radius: number): Site[] {
    const size = 2 * radius + 1;
    return this.within(
      GridAab.fromLowerSize([x - radius, y - radius, z - radius], [size, size, size]),
    );
  }

  hasBlocks({ x, y, z }: Placed): boolean {
    return this.blocks.chunks.get(x, y, z) !== undefined;
  }

  /** Whether it is plain that no cube of a chunk gathers light: it is solid, or far from blocks. */
  isHollow({ x, y, z }: Placed): boolean {
    const { chunks } = this.blocks, chunk = chunks.get(x, y, z);
    if (chunk) return !chunk.cells && this.plain.isSolid(chunk.index);
    return SIDES.every(([dx, dy, dz]) => !chunks.get(x + dx, y + dy, z + dz));
  }
}
