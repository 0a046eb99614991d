// Feeds `BoxMesher` from a space. Its table is kept by the space's own block indices, so cubes are
// not renumbered, and each kind of block is described once however many boxes are scanned.
import type { Job } from "../../_internal/job.ts";
import { perAxis } from "../../_internal/vec3.ts";
import { GridAab, type Vec3 } from "../../math/mod.ts";
import { AIR, type EvaluatedBlock, type Space } from "../../space/mod.ts";
import { opaqueFaces } from "../_light_sampler.ts";
import { BoxMesher, type BoxSurfaces, type FaceTable, spread } from "../_surfaces/mod.ts";
import { SMALL_VOLUME } from "./boxes.ts";

/** How a visible block is drawn. See `FaceTable`. */
export interface BlockFaces {
  readonly paints: readonly number[];
  readonly body: number;
  readonly hasParts: boolean;
}

/** What shows of a box, good until the scanner is next used. */
export interface Scan extends BoxSurfaces {
  readonly box: GridAab;
  /** The block of the entry of `parts` that starts at `at`, or else the one beyond its `face`. */
  blockOf(at: number, face?: number): EvaluatedBlock;
}

const KINDS_PER_PIECE = 64, SHORT_PALETTE = 256;

function tableFor(length: number, from?: FaceTable): FaceTable {
  const table = {
    kinds: new Int32Array(length),
    paints: new Int32Array(6 * length),
    opaque: new Uint8Array(length),
    bodies: new Int32Array(length),
  };
  if (!from) return table;
  for (const key of ["kinds", "paints", "opaque", "bodies"] as const) table[key].set(from[key]);
  return table;
}

/** The first place from `start` on whose index has no block yet, or -1. `pairs` views `cubes`. */
function findUnknown(
  cubes: Uint16Array,
  pairs: Int32Array,
  known: Uint8Array,
  start: number,
): number {
  for (let i = start >> 1; i < pairs.length; i++) {
    const pair = pairs[i];
    if (!known[cubes[2 * i]]) return 2 * i;
    if (!known[cubes[2 * i + 1]]) return 2 * i + 1;
    while (i + 4 < pairs.length) {
      const differences = pairs[i + 1] ^ pair | pairs[i + 2] ^ pair | pairs[i + 3] ^ pair |
        pairs[i + 4] ^ pair;
      if (differences !== 0) break;
      i += 4;
    }
  }
  return known[cubes[cubes.length - 1]] ? -1 : cubes.length - 1;
}

/** The memory that scanning needs. Scanners may take turns with it, but not scan at once. */
export class ScanMemory {
  readonly mesher = new BoxMesher();
  buffer = new ArrayBuffer(0);
}

/** Finds the faces that show in boxes of one space. */
export class BoxScanner {
  /** Whether it has met a textured block. */
  hasPictures = false;
  readonly #space: Space;
  readonly #describe: (block: EvaluatedBlock) => Job<BlockFaces>;
  readonly #memory: ScanMemory;
  /** By block index. The table is always longer, so that it has a blank entry to stand for air. */
  readonly #blocks: EvaluatedBlock[] = [];
  #known = new Uint8Array(32);
  #table = tableFor(32);

  constructor(
    space: Space,
    describe: (block: EvaluatedBlock) => Job<BlockFaces>,
    memory = new ScanMemory(),
  ) {
    this.#memory = memory;
    this.#space = space;
    this.#describe = describe;
  }

  /** `box` lies within the space. */
  *scan(box: GridAab): Job<Scan> {
    const { bounds } = this.#space, size = box.size(), padded = perAxis((axis) => size[axis] + 2);
    const inside = GridAab.fromLowerUpper(
      perAxis((axis) => Math.max(box.lower[axis] - 1, bounds.lower[axis])),
      perAxis((axis) => Math.min(box.upper[axis] + 1, bounds.upper[axis])),
    );
    const volume = padded[0] * padded[1] * padded[2], memory = this.#memory;
    if (2 * volume > memory.buffer.byteLength) memory.buffer = new ArrayBuffer(2 * volume);
    yield* this.#read(inside);
    let cubes: Uint16Array | Uint32Array = new Uint16Array(memory.buffer, 0, volume);
    if (inside.volume() < volume) {
      const air = this.#blocks.length;
      if (air > 0xffff) cubes = Uint32Array.from(cubes);
      const start = perAxis((axis) => inside.lower[axis] - box.lower[axis] + 1);
      spread(cubes, inside.size(), start, padded, air);
    }
    const { quads, parts } = yield* memory.mesher.mesh(cubes, size, this.#table);
    const strides = [padded[1] * padded[2], padded[2], 1];
    const blockOf = (at: number, face = -1): EvaluatedBlock => {
      const own = strides.reduce((sum, stride, axis) => sum + stride * (parts[at + axis] + 1), 0);
      const step = face < 0 ? 0 : face < 3 ? -strides[face] : strides[face - 3];
      return this.#blocks[cubes[own + step]] ?? AIR.evaluate();
    };
    return { box, quads, parts, blockOf };
  }

  /** Reads a box into the start of the buffer, and describes the blocks that are new. */
  *#read(box: GridAab): Job {
    const cubes = new Uint16Array(this.#memory.buffer, 0, box.volume());
    const pairs = new Int32Array(this.#memory.buffer, 0, cubes.length >> 1);
    const space = this.#space, [x, y, z] = box.lower, [, sizeY, sizeZ] = box.size();
    space.readBlockIndices(box, cubes);
    // In a large box, describing the whole of a short palette is quicker than a search.
    if (cubes.length > SMALL_VOLUME && space.distinctBlocks().length <= SHORT_PALETTE) {
      for (const [index, { evaluated, count }] of space.blockData().entries()) {
        if (count > 0 && !this.#known[index]) yield* this.#learn(index, evaluated);
      }
      return;
    }
    for (let at = 0, count = 1; (at = findUnknown(cubes, pairs, this.#known, at)) >= 0; count++) {
      const row = Math.floor(at / sizeZ);
      const cube: Vec3 = [x + Math.floor(row / sizeY), y + row % sizeY, z + at % sizeZ];
      yield* this.#learn(cubes[at], this.#space.getEvaluated(cube));
      if (count % KINDS_PER_PIECE === 0) yield 0;
    }
  }

  *#learn(index: number, block: EvaluatedBlock): Job {
    if (index + 1 >= this.#known.length) {
      const known = this.#known;
      (this.#known = new Uint8Array(2 * (index + 1))).set(known);
      this.#table = tableFor(this.#known.length, this.#table);
    }
    this.#known[index] = 1;
    this.#blocks[index] = block;
    if (!block.visible) return;
    this.hasPictures ||= block.pictures !== undefined;
    const { paints, body, hasParts } = yield* this.#describe(block), table = this.#table;
    const opaque = table.opaque[index] = opaqueFaces(block);
    table.kinds[index] = BoxMesher.DRAWN | (hasParts ? BoxMesher.PARTS : 0) |
      (opaque === 0b111111 ? BoxMesher.SOLID : 0);
    table.paints.set(paints, 6 * index);
    table.bodies[index] = body;
  }
}
