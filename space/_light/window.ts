// A kernel holds a copy of only a part of the space, its window: a core of chunks to light, and the
// cubes around it that rays can reach. That bounds its memory whatever the size of the space.
import { GridAab, type Vec3 } from "../../math/mod.ts";
import { perAxis } from "../../_internal/vec3.ts";
import type { Grid } from "./dense.ts";
import type { Job } from "../../_internal/job.ts";
import { BRICK, bytesOf, type Command } from "./protocol.ts";
import { CHUNK, type LightQueue } from "./queue.ts";
import type { Texels } from "./texels.ts";

const MEGABYTE = 2 ** 20;

/** Bytes of working memory. Tests lower them, to reach with small scenes what large ones go through. */
export const budget = {
  /** For the windows and traces of all threads together, as far as the least sizes allow. */
  total: 176 * MEGABYTE,
  window: 44 * MEGABYTE,
  leastTraces: 96 * MEGABYTE,
};

/** In chunks. A narrower core would spend its time on copying what lies around it. */
const NARROWEST_CORE = 6;
const CELL_BYTES = 8, MASK_BYTES = 4;

const CUBES_PER_COMMAND = 8192;
const MASKS_PER_COMMAND = 65536;

function inCubes({ lower, upper }: GridAab): GridAab {
  return GridAab.fromLowerUpper(
    perAxis((i) => lower[i] * CHUNK),
    perAxis((i) => upper[i] * CHUNK),
  );
}

/** A core, and the commands that copy it and its surroundings into a kernel. */
export class Window {
  /** In chunks. */
  readonly core: GridAab;
  readonly #grid: Grid;
  readonly #cells: GridAab;
  readonly #masks: GridAab;
  #data = new Uint8Array(0);

  constructor(grid: Grid, core: GridAab, reach: number) {
    this.core = core;
    this.#grid = grid;
    const space = GridAab.fromLowerSize([0, 0, 0], grid.bounds.size());
    this.#cells = inCubes(core).expand(reach).intersection(space)!;
    const reached = inCubes(core).expand(reach + BRICK);
    // Beyond the space all masks are empty, so the end of one row serves as the start of the next.
    const overlap = (axis: number): number =>
      axis === 0 ? 0 : Math.max(
        0,
        Math.min(
          -BRICK - reached.lower[axis],
          reached.upper[axis] - space.upper[axis],
        ),
      );
    this.#masks = GridAab.fromLowerSize(
      reached.lower,
      perAxis((i) => reached.size()[i] - overlap(i) + (i === 0 ? 2 : 0)),
    );
  }

  get bytes(): number {
    return this.#cells.volume() * CELL_BYTES +
      this.#masks.volume() * MASK_BYTES;
  }

  *open(texels: Texels, threads: number): Generator<Command> {
    const boxes = [this.#cells, this.#masks].flatMap((
      box,
    ) => [...box.lower, ...box.size()]);
    const layout = new Int32Array([...this.#grid.bounds.size(), ...boxes]);
    const traceBytes = Math.max(
      budget.leastTraces,
      Math.floor(budget.total / threads) - this.bytes,
    );
    yield { name: "openWindow", args: [traceBytes], data: bytesOf(layout) };
    for (
      let start = 0, end = this.#masks.volume();
      start < end;
      start += MASKS_PER_COMMAND
    ) {
      yield {
        name: "clearMasks",
        args: [start, Math.min(MASKS_PER_COMMAND, end - start)],
      };
    }
    yield* this.#load(this.#cells, texels);
  }

  /** Copies an edited chunk again, as far as it is in the window. */
  *reload(chunk: Vec3, texels: Texels): Generator<Command> {
    const box = inCubes(GridAab.singleCube(chunk)).intersection(this.#cells);
    if (box) yield* this.#load(box, texels);
  }

  *#load(box: GridAab, texels: Texels): Generator<Command> {
    const [x0, y0, z0] = box.lower, [x1, y1] = box.upper, depth = box.size()[2];
    const rows = Math.min(y1 - y0, Math.ceil(CUBES_PER_COMMAND / depth));
    const slabs = Math.ceil(CUBES_PER_COMMAND / (rows * depth));
    for (let x = x0; x < x1; x += slabs) {
      for (let y = y0; y < y1; y += rows) {
        const size = [
          Math.min(slabs, x1 - x),
          Math.min(rows, y1 - y),
          depth,
        ] as const;
        yield {
          name: "loadBox",
          args: [x, y, z0, ...size],
          data: this.#copy([x, y, z0], size, texels),
        };
      }
    }
  }

  #copy(lower: Vec3, size: Vec3, { words }: Texels): Uint8Array {
    const grid = this.#grid;
    const box = GridAab.fromLowerSize(
      perAxis((i) => lower[i] + grid.bounds.lower[i]),
      size,
    );
    const count = box.volume();
    // A command is copied as it is sent, so its buffer can be used again.
    if (this.#data.length !== 6 * count) this.#data = new Uint8Array(6 * count);
    const data = this.#data;
    const light = new Int32Array(data.buffer, 0, count);
    const indices = new Uint16Array(data.buffer, 4 * count);
    let at = 0;
    grid.forEachRun(box, (start, end) => {
      light.set(words.subarray(start, end), at);
      indices.set(grid.contents.subarray(start, end), at);
      at += end - start;
    });
    return data;
  }
}

/** Chooses the cores in which a space is lit. */
export class WindowPlanner {
  readonly #queue: LightQueue;
  /** The size of the largest core, in chunks; also of the tiles that large jobs go through. */
  readonly #tile: Vec3;
  #lastTile = -1;

  constructor(grid: Grid, queue: LightQueue, reach: number) {
    this.#queue = queue;
    const counts = queue.chunks.size();
    const tile = [...counts];
    const inTheMiddle = (): GridAab =>
      GridAab.fromLowerSize(
        perAxis((i) => (counts[i] - tile[i]) >> 1),
        perAxis((i) => tile[i]),
      );
    while (new Window(grid, inTheMiddle(), reach).bytes > budget.window) {
      const widest = tile.indexOf(Math.max(...tile));
      if (tile[widest] <= NARROWEST_CORE) break;
      tile[widest] = Math.floor(tile[widest] * 0.9);
    }
    this.#tile = perAxis((i) => tile[i]);
  }

  /**
   * The core to work in next, or `undefined` if no chunk has more dirt than `threshold`: one around
   * all such chunks if they fit, and else one around those of the next tile in turn.
   */
  *next(
    threshold: number,
  ): Job<{ needed: GridAab; core: GridAab } | undefined> {
    const queue = this.#queue, tile = this.#tile;
    const counts = queue.chunks.size();
    const tiles = perAxis((i) => Math.ceil(counts[i] / tile[i]));
    const total = tiles[0] * tiles[1] * tiles[2];
    const boxOfTile = (index: number): GridAab => {
      const at = [
        Math.floor(index / tiles[2] / tiles[1]),
        Math.floor(index / tiles[2]) % tiles[1],
        index % tiles[2],
      ];
      const edge = (offset: number): Vec3 =>
        perAxis((i) => Math.floor((at[i] + offset) * counts[i] / tiles[i]));
      return GridAab.fromLowerUpper(edge(0), edge(1));
    };
    let first: { index: number; box: GridAab } | undefined,
      all: GridAab | undefined;
    for (let turn = 1; turn <= total; turn++) {
      const index = (this.#lastTile + turn) % total;
      const box = this.#dirtyBoxIn(boxOfTile(index), threshold);
      yield 0;
      if (!box) continue;
      first ??= { index, box };
      all = all?.union(box) ?? box;
      if (all.size().every((size, i) => size <= tile[i])) continue;
      this.#lastTile = first.index;
      return { needed: first.box, core: first.box };
    }
    return all &&
      {
        needed: all,
        core: total === 1 ? queue.chunks : this.#withRoomToSpread(all),
      };
  }

  #withRoomToSpread(box: GridAab): GridAab {
    const counts = this.#queue.chunks.size();
    const size = perAxis((i) => Math.min(this.#tile[i], box.size()[i] + 4));
    const centred = perAxis((i) =>
      box.lower[i] - ((size[i] - box.size()[i]) >> 1)
    );
    const lower = perAxis((i) =>
      Math.max(0, Math.min(centred[i], counts[i] - size[i]))
    );
    return GridAab.fromLowerSize(lower, size);
  }

  #dirtyBoxIn(box: GridAab, threshold: number): GridAab | undefined {
    const queue = this.#queue;
    const lower = [...box.upper], upper = [...box.lower];
    queue.forEachIn(box, (chunk) => {
      if (queue.dirt[chunk] <= threshold) return;
      const position = queue.positionOf(chunk);
      for (let i = 0; i < 3; i++) {
        lower[i] = Math.min(lower[i], position[i]);
        upper[i] = Math.max(upper[i], position[i] + 1);
      }
    });
    if (lower[0] >= upper[0]) return undefined;
    return GridAab.fromLowerUpper(
      perAxis((i) => lower[i]),
      perAxis((i) => upper[i]),
    );
  }
}
