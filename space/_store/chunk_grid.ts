import { GridAab, type Vec3 } from "../../math/mod.ts";
import { checkInstance, isInt32 } from "../../_internal/check.ts";
import { describe } from "../../_internal/describe.ts";
import { CHUNK, Chunk, CHUNK_VOLUME, chunksOver } from "./chunk.ts";
import { ChunkMap, type Placed } from "./chunk_map.ts";

/** The most cubes that one call may read or write one by one. */
export const MAX_DENSE_VOLUME = 2 ** 30;

/** Throws a `RangeError` that begins `Cannot ${action}` if `region` has too many cubes for that. */
export function checkDense(region: GridAab, action: string): void {
  if (region.volume() <= MAX_DENSE_VOLUME) return;
  throw new RangeError(
    `Cannot ${action} ${region}: volume ${region.volume()} is over the limit of 2^30 cubes ` +
      "for one call; take a part, such as one of occupiedRegions()",
  );
}

/** Cuts a region into boxes of at most `volume` cubes that follow one another, z changing fastest. */
export function* slabsOf(region: GridAab, volume: number): Generator<GridAab> {
  if (region.isEmpty()) return;
  const [x1, y1, z1] = region.upper, [, height, depth] = region.size();
  const dz = Math.min(depth, volume), dy = Math.min(height, Math.floor(volume / dz));
  const dx = Math.floor(volume / dz / dy);
  for (let x = region.lower[0]; x < x1; x += dx) {
    for (let y = region.lower[1]; y < y1; y += dy) {
      for (let z = region.lower[2]; z < z1; z += dz) {
        const upper = [Math.min(x1, x + dx), Math.min(y1, y + dy), Math.min(z1, z + dz)] as const;
        yield GridAab.fromLowerUpper([x, y, z], upper);
      }
    }
  }
}

function refuseCube(cube: unknown, action: string): never {
  const { 0: x, 1: y, 2: z, length } = Object(cube);
  const areNumbers = length === 3 && [x, y, z].every((value) => typeof value === "number");
  throw new (areNumbers ? RangeError : TypeError)(
    `Cannot ${action} ${describe(cube)}: expected three integers`,
  );
}

/** Integers beyond 32 bits are outside every space. */
function checkFarCube(cube: Vec3, action: string): false {
  return cube.every(Number.isInteger) ? false : refuseCube(cube, action);
}

/** Gets each row along z of a part of a chunk: its first cell, its first cube, and its length. */
type RowVisitor = (cell: number, x: number, y: number, z: number, length: number) => void;

let scratch: Uint16Array | undefined;

/** A palette index for each cube of a box. Chunks that hold only the empty index do not exist. */
export class ChunkGrid {
  readonly bounds: GridAab;
  readonly chunks = new ChunkMap<Chunk>();
  /** The index of what absent chunks hold; -1 while no cube is empty. */
  empty = -1;
  // Copies of the bounds, because reading a frozen array is slow.
  declare readonly lowerX: number;
  declare readonly lowerY: number;
  declare readonly lowerZ: number;
  declare readonly upperX: number;
  declare readonly upperY: number;
  declare readonly upperZ: number;
  // Along an axis on which the space is thinner than a chunk, cells are kept for its width alone.
  declare readonly originX: number;
  declare readonly originY: number;
  declare readonly originZ: number;
  declare readonly strideX: number;
  declare readonly strideY: number;
  declare readonly cellCount: number;

  constructor(bounds: GridAab) {
    this.bounds = bounds;
    const [x, y, z] = bounds.size().map((size) => Math.min(CHUNK, size) | 0);
    this.lowerX = bounds.lower[0] | 0;
    this.lowerY = bounds.lower[1] | 0;
    this.lowerZ = bounds.lower[2] | 0;
    this.upperX = bounds.upper[0] | 0;
    this.upperY = bounds.upper[1] | 0;
    this.upperZ = bounds.upper[2] | 0;
    this.originX = x < CHUNK ? this.lowerX & 15 : 0;
    this.originY = y < CHUNK ? this.lowerY & 15 : 0;
    this.originZ = z < CHUNK ? this.lowerZ & 15 : 0;
    this.strideY = z;
    this.strideX = y * z;
    this.cellCount = x * y * z;
  }

  /** Whether a user's cube is inside the bounds. Throws if it is not a cube. */
  holds(cube: Vec3, action: string): boolean {
    // Kept small enough to be inlined, which spares the caller from allocating `cube`.
    if (cube?.length !== 3) refuseCube(cube, action);
    const x = cube[0], y = cube[1], z = cube[2];
    if (!isInt32(x) || !isInt32(y) || !isInt32(z)) return checkFarCube([x, y, z], action);
    return this.contains(x | 0, y | 0, z | 0);
  }

  contains(x: number, y: number, z: number): boolean {
    return x >= this.lowerX && x < this.upperX && y >= this.lowerY && y < this.upperY &&
      z >= this.lowerZ && z < this.upperZ;
  }

  /** Whether no cube of `region` is outside. */
  encloses(region: GridAab): boolean {
    return region.isEmpty() || this.bounds.containsBox(region);
  }

  /** Throws a `RangeError` that begins `Cannot ${action}` if any cube of `region` is outside. */
  checkInside(region: GridAab, action: string): void {
    if (this.encloses(checkInstance(region, GridAab, action))) return;
    throw new RangeError(`Cannot ${action} ${region}: outside bounds ${this.bounds}`);
  }

  /** Where a cube that is inside the bounds lies in its chunk's `cells`. */
  cellOf(x: number, y: number, z: number): number {
    return Math.imul(x - this.originX & 15, this.strideX) +
        Math.imul(y - this.originY & 15, this.strideY) + (z - this.originZ & 15) | 0;
  }

  /** The index in a cube that is inside the bounds. */
  indexAt(x: number, y: number, z: number): number {
    const chunk = this.chunks.get(x >> 4, y >> 4, z >> 4);
    if (chunk === undefined) return this.empty;
    return chunk.cells === undefined ? chunk.index : chunk.cells[this.cellOf(x, y, z)];
  }

  /** Changes a cube of `chunk`, which may be absent. `vacated` is the change in its vacancies. */
  write(
    chunk: Chunk | undefined,
    x: number,
    y: number,
    z: number,
    index: number,
    vacated: number,
  ): void {
    chunk ??= this.#addEmpty(x >> 4, y >> 4, z >> 4);
    let { cells } = chunk;
    if (cells === undefined || (index > 255 && cells instanceof Uint8Array)) {
      cells = this.#widen(chunk, index);
    }
    cells[this.cellOf(x, y, z)] = index;
    chunk.content = 0;
    if (vacated !== 0) this.#countVacancies(chunk, vacated);
  }

  /** Copies the indices of a region inside the bounds into `target`, z changing fastest. */
  read(region: GridAab, target: Uint16Array): Uint16Array {
    const [x0, y0, z0] = region.lower, [, height, depth] = region.size();
    target.fill(this.empty, 0, region.volume());
    for (const chunk of this.chunks.within(chunksOver(region))) {
      const { cells, index } = chunk;
      this.forEachRow(chunk, region, (cell, x, y, z, length) => {
        const at = ((x - x0) * height + (y - y0)) * depth + (z - z0) | 0;
        if (cells === undefined) { for (let i = 0; i < length; i++) target[at + i] = index; }
        else for (let i = 0; i < length; i++) target[at + i] = cells[cell + i];
      });
    }
    return target;
  }

  /** Adds to `tally` how often each index occurs in the cubes of a chunk that are in `region`. */
  tally(chunk: Chunk, region: GridAab, tally: Float64Array): void {
    const { cells } = chunk;
    if (cells === undefined) return void (tally[chunk.index] += this.#shared(chunk, region));
    this.forEachRow(chunk, region, (cell, _x, _y, _z, length) => {
      for (let i = 0; i < length; i++) tally[cells[cell + i]]++;
    });
  }

  /** Sets the cubes of `region` in one chunk: all to one index, or each to `table[indices[…]]`. */
  paste(
    place: Placed,
    region: GridAab,
    indices: ArrayLike<number> | number,
    table: Int32Array,
  ): void {
    const chunk = this.chunks.get(place.x, place.y, place.z);
    const isWhole = this.#shared(place, region) === this.#shared(place, this.bounds);
    if (isWhole && typeof indices === "number") return this.#makeUniform(place, table[indices]);
    const cells = scratch ??= new Uint16Array(CHUNK_VOLUME);
    if (chunk?.cells) cells.set(chunk.cells);
    else cells.fill(chunk ? chunk.index : Math.max(0, this.empty));
    const [x0, y0, z0] = region.lower, [, height, depth] = region.size();
    this.forEachRow(place, region, (cell, x, y, z, length) => {
      if (typeof indices === "number") return cells.fill(table[indices], cell, cell + length);
      const at = ((x - x0) * height + (y - y0)) * depth + (z - z0) | 0;
      for (let i = 0; i < length; i++) cells[cell + i] = table[indices[at + i]];
    });
    this.#adopt(place, cells.subarray(0, this.cellCount));
  }

  /** Lets the cells of a chunk go if they are all the same. */
  compact(chunk: Chunk): void {
    const { cells } = chunk;
    if (cells === undefined || chunk.vacancies > 0) return;
    let first = -1, differences = 0;
    this.forEachRow(chunk, this.bounds, (cell, _x, _y, _z, length) => {
      if (first < 0) first = cells[cell];
      for (let i = 0; i < length && differences === 0; i++) differences = cells[cell + i] ^ first;
    });
    if (differences === 0) this.#makeUniform(chunk, first);
  }

  /**
   * The box around what is not empty in a chunk: a byte for each axis, x lowest, that has the first
   * cube in its low four bits and the last in its high four.
   */
  contentOf(chunk: Chunk): number {
    if (chunk.content !== 0) return chunk.content;
    const { cells } = chunk, { empty } = this;
    // One bit for each layer of cubes that holds something.
    let xs = 0, ys = 0, zs = 0;
    this.forEachRow(chunk, this.bounds, (cell, x, y, z, length) => {
      let first = 0, last = length - 1;
      while (first < length && cells?.[cell + first] === empty) first++;
      if (first === length) return;
      while (cells?.[cell + last] === empty) last--;
      xs |= 1 << (x & 15), ys |= 1 << (y & 15), zs |= (1 << first | 1 << last) << (z & 15);
    });
    return chunk.content = 1 << 24 | span(xs) | span(ys) << 8 | span(zs) << 16;
  }

  /** `contentOf`, as a box of cubes. */
  occupiedIn(chunk: Chunk): GridAab {
    const content = this.contentOf(chunk), { x, y, z } = chunk;
    const corner = (bits: number, add: number): Vec3 => [
      CHUNK * x + (bits & 15) + add,
      CHUNK * y + (bits >> 8 & 15) + add,
      CHUNK * z + (bits >> 16 & 15) + add,
    ];
    return GridAab.fromLowerUpper(corner(content, 0), corner(content >> 4, 1));
  }

  /** Visits the cubes of a chunk that are in `region`, which must be inside the bounds. */
  forEachRow(place: Placed, { lower, upper }: GridAab, visit: RowVisitor): void {
    const x0 = Math.max(lower[0], CHUNK * place.x) | 0,
      y0 = Math.max(lower[1], CHUNK * place.y) | 0;
    const x1 = Math.min(upper[0], CHUNK * place.x + CHUNK) | 0;
    const y1 = Math.min(upper[1], CHUNK * place.y + CHUNK) | 0;
    const z = Math.max(lower[2], CHUNK * place.z) | 0;
    const length = Math.min(upper[2], CHUNK * place.z + CHUNK) - z | 0;
    for (let x = x0; x < x1; x++) {
      for (let y = y0; y < y1; y++) visit(this.cellOf(x, y, z), x, y, z, length);
    }
  }

  /** How many cubes of a chunk are in a region. */
  #shared({ x, y, z }: Placed, { lower, upper }: GridAab): number {
    const along = (axis: number, at: number): number =>
      Math.min(upper[axis], CHUNK * at + CHUNK) - Math.max(lower[axis], CHUNK * at);
    return along(0, x) * along(1, y) * along(2, z) | 0;
  }

  #addEmpty(x: number, y: number, z: number): Chunk {
    const vacancies = this.#shared({ x, y, z }, this.bounds);
    // The empty index is gone if the cube being written was the last to hold it.
    return this.chunks.add(new Chunk(x, y, z, Math.max(0, this.empty), vacancies));
  }

  #widen(chunk: Chunk, index: number): Uint8Array | Uint16Array {
    if (chunk.cells) return chunk.cells = new Uint16Array(chunk.cells);
    const type = Math.max(index, chunk.index) > 255 ? Uint16Array : Uint8Array;
    return chunk.cells = new type(this.cellCount).fill(chunk.index);
  }

  #countVacancies(chunk: Chunk, more: number): void {
    chunk.vacancies += more;
    if (chunk.vacancies === 0) this.compact(chunk);
    else if (more > 0 && chunk.vacancies === this.#shared(chunk, this.bounds)) {
      this.chunks.delete(chunk);
    }
  }

  #makeUniform({ x, y, z }: Placed, index: number): void {
    const chunk = this.chunks.get(x, y, z);
    if (index === this.empty) return chunk && this.chunks.delete(chunk);
    if (!chunk) return void this.chunks.add(new Chunk(x, y, z, index, 0));
    chunk.cells = undefined;
    chunk.index = index;
    chunk.vacancies = chunk.content = 0;
  }

  #adopt(place: Placed, cells: Uint16Array): void {
    const { empty } = this;
    let vacancies = 0, ones = 0, zeros = 0;
    this.forEachRow(place, this.bounds, (cell, _x, _y, _z, length) => {
      let found = 0, any = 0, missing = 0;
      for (let i = cell; i < cell + length; i++) {
        const index = cells[i];
        found += +(index === empty), any |= index, missing |= ~index;
      }
      vacancies += found, ones |= any, zeros |= missing;
    });
    if ((ones & zeros) === 0) return this.#makeUniform(place, ones);
    const { x, y, z } = place, chunk = this.chunks.get(x, y, z) ?? this.#addEmpty(x, y, z);
    chunk.cells = ones > 255 ? cells.slice() : new Uint8Array(cells);
    chunk.vacancies = vacancies;
    chunk.content = 0;
  }
}

/** The positions of the lowest and the highest bit that is set, four bits each. */
function span(bits: number): number {
  return (31 - Math.clz32(bits & -bits)) | (31 - Math.clz32(bits)) << 4;
}
