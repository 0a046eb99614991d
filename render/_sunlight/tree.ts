import { NODE, NOTHING, packBoxes, SIDE } from "./boxes.ts";

/** Lower x, y, z, then upper x, y, z. */
export type Box = readonly number[];

/** Translucent matter: for red, green and blue, minus the logarithm of what one cube lets pass. */
export type Filter = readonly [number, number, number];

/** What a cell does to a ray: nothing, stops it, dims it, or holds smaller things that do. */
export type Caster = undefined | "opaque" | Filter | readonly Branch[];

/** Cells that can be read a box at a time: a space's cubes, a block's voxels, a picture's pixels. */
export interface Grid {
  /** How many cells span one cube. */
  readonly resolution: number;
  /** For a picture, the axis along which its cells have no thickness. */
  readonly flatAxis?: number;
  /** For each cell of a box, z changing fastest, a number that is the same for equal cells. */
  read(box: Box): ArrayLike<number>;
  /** What the cell with that number, at that place, does. */
  casterOf(number: number, x: number, y: number, z: number): Caster;
}

export function isFilter(caster: Filter | readonly Branch[]): caster is Filter {
  return typeof caster[0] === "number";
}

/** A part of a grid. It is split, or read, when a ray first comes to it. */
export class Branch {
  readonly grid: Grid;
  readonly box: Float64Array;
  /** Once it is open, it has either two halves, or `nodes` whose kinds index `casters`. */
  halves: readonly [Branch, Branch] | undefined = undefined;
  nodes: Uint16Array | undefined = undefined;
  readonly casters: Caster[] = [undefined, "opaque"];
  #regions: readonly Box[] | undefined;

  /** `regions` are disjoint, and cover all that is in this part. There is at least one. */
  constructor(grid: Grid, regions: readonly Box[]) {
    const box = this.box = Float64Array.from(regions[0]);
    for (const region of regions) {
      for (let k = 0; k < 3; k++) {
        if (region[k] < box[k]) box[k] = region[k];
        if (region[k + 3] > box[k + 3]) box[k + 3] = region[k + 3];
      }
    }
    this.grid = grid;
    this.#regions = regions;
  }

  /** False for a picture that looks away from rays of these signs: it has only a front. */
  faces(signs: readonly number[]): boolean {
    const { flatAxis } = this.grid;
    return flatAxis === undefined || this.box[flatAxis] > 0 === signs[flatAxis] > 0;
  }

  /** Gives it halves or nodes, if it has neither. Returns whether that was needed. */
  open(): boolean {
    const regions = this.#regions, { box, grid } = this;
    if (!regions) return false;
    const size = [box[3] - box[0], box[4] - box[1], box[5] - box[2]].map((n) => Math.round(n));
    const axis = size.indexOf(Math.max(...size));
    if (regions.length === 1 && size[axis] <= SIDE) this.#read(regions[0], size);
    else {
      const [low, high] = regions.length === 1
        ? cut(regions[0], axis)
        : divide(regions, axis, box[axis] + box[axis + 3]);
      this.halves = [new Branch(grid, low), new Branch(grid, high)];
    }
    this.#regions = undefined;
    return true;
  }

  #read(box: Box, size: readonly number[]): void {
    const { grid, casters } = this, numbers = grid.read(box), [sx, sy, sz] = size;
    const cells = new Uint16Array(SIDE ** 3), kinds = new Map<number, number>();
    const canMerge = [false, true];
    let previous = -1, kind = NOTHING;
    for (let x = 0, from = 0; x < sx; x++) {
      for (let y = 0; y < sy; y++) {
        for (let z = 0; z < sz; z++, from++) {
          if (numbers[from] !== previous) kind = kinds.get(previous = numbers[from]) ?? -1;
          if (kind < 0) {
            const caster = grid.casterOf(previous, box[0] + x, box[1] + y, box[2] + z);
            if (typeof caster === "object") canMerge.push(isFilter(caster));
            kind = !caster ? NOTHING : caster === "opaque" ? 1 : casters.push(caster) - 1;
            kinds.set(previous, kind);
          }
          cells[(x * SIDE + y) * SIDE + z] = kind;
        }
      }
    }
    const nodes = this.nodes = packBoxes(cells, size, canMerge);
    if (grid.flatAxis === undefined) return;
    for (let at = 3 + grid.flatAxis; at < nodes.length; at += NODE) nodes[at] = 0;
  }
}

/** Cuts a box near its middle, on a multiple of `SIDE`, where a space's chunks meet. */
function cut(box: Box, axis: number): [Box[], Box[]] {
  const plane = SIDE * Math.round((box[axis] + box[axis + 3]) / 2 / SIDE);
  const moved = (side: number): Box[] => [box.map((n, k) => k === side ? plane : n)];
  return [moved(axis + 3), moved(axis)];
}

/** Divides regions by which side of a plane their middles are on. */
function divide(regions: readonly Box[], axis: number, twicePlane: number): [Box[], Box[]] {
  const low: Box[] = [], high: Box[] = [];
  for (const box of regions) (box[axis] + box[axis + 3] < twicePlane ? low : high).push(box);
  if (low.length > 0 && high.length > 0) return [low, high];
  return [regions.slice(0, regions.length >> 1), regions.slice(regions.length >> 1)];
}
