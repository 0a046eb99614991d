import { GridAab, type Vec3 } from "../../math/mod.ts";
import { clamp, outOfRange } from "../../_internal/check.ts";
import { counted, describe } from "../../_internal/describe.ts";
import { checkCube, perAxis } from "../../_internal/vec3.ts";
import type { Placed } from "../_store/mod.ts";

const MAX_TILE_VOLUME = 2 ** 24, MAX_TILES_IN_REACH = 2 ** 21;

/** A point on the plane between two tiles is in the upper one, and this far from the lower. */
const HAIR = 2 ** -10;

/** Cuts a space into tiles. Tile (0, 0, 0) begins at the origin; those at the bounds are cut short. */
export class Tiling {
  readonly shortestEdge: number;
  readonly #bounds: GridAab;
  // Copies that are not frozen, which are quicker to read.
  readonly #size: number[];
  readonly #lower: number[];
  readonly #upper: number[];

  constructor(bounds: GridAab, tileSize: Vec3) {
    const action = "stream with this tileSize";
    const size = checkCube(tileSize, action);
    if (Math.min(...size) < 1) throw outOfRange(size, "positive integers", action);
    const [x, y, z] = bounds.size().map((length, axis) => Math.min(length, size[axis]));
    if (x * y * z > MAX_TILE_VOLUME) throw outOfRange(size, "at most 2^24 cubes", action);
    this.shortestEdge = Math.min(...size);
    this.#bounds = bounds;
    [this.#size, this.#lower, this.#upper] = [[...size], [...bounds.lower], [...bounds.upper]];
  }

  /** Throws if a radius reaches more tiles than anyone could mean. */
  checkReach(radius: number): void {
    const [x, y, z] = this.#bounds.size().map((length, axis) =>
      Math.ceil(Math.min(length, 2 * radius) / this.#size[axis]) + 1
    );
    if (x * y * z <= MAX_TILES_IN_REACH) return;
    throw new RangeError(
      `Cannot stream with radius ${radius}: it spans over ${
        counted(MAX_TILES_IN_REACH, "tile")
      } of size ${describe(this.#size)}`,
    );
  }

  /** The position along an axis of the tile that holds a coordinate. */
  positionOf(axis: number, coordinate: number): number {
    return Math.floor(coordinate / this.#size[axis]) | 0;
  }

  /** The positions of the tiles that hold the cubes of a region. */
  over({ lower, upper }: GridAab): GridAab {
    return GridAab.fromLowerUpper(
      perAxis((axis) => this.positionOf(axis, lower[axis])),
      perAxis((axis) => this.positionOf(axis, upper[axis] - 1) + 1),
    );
  }

  /** The first and last position along an axis that can be within `radius` of a coordinate. */
  span(axis: number, coordinate: number, radius: number): [number, number] {
    if (this.#bounds.isEmpty()) return [0, -1];
    const at = (offset: number): number =>
      this.positionOf(axis, clamp(coordinate + offset, this.#lower[axis], this.#upper[axis] - 1));
    return [at(-radius), at(radius)];
  }

  regionOf({ x, y, z }: Placed): GridAab {
    const corner = (add: number): Vec3 =>
      perAxis((axis) => this.#planeOf(axis, [x, y, z][axis] + add));
    return GridAab.fromLowerUpper(corner(0), corner(1));
  }

  /** The square of the distance along an axis from a coordinate to the tiles at a position. */
  gap(axis: number, position: number, coordinate: number): number {
    const below = this.#planeOf(axis, position) - coordinate;
    const gap = Math.max(0, below, coordinate - this.#planeOf(axis, position + 1) + HAIR);
    return gap * gap;
  }

  /** The square of the distance from a point to the nearest part of a tile. */
  squaredDistance({ x, y, z }: Placed, point: Vec3): number {
    return this.gap(0, x, point[0]) + this.gap(1, y, point[1]) + this.gap(2, z, point[2]);
  }

  #planeOf(axis: number, position: number): number {
    return clamp(position * this.#size[axis], this.#lower[axis], this.#upper[axis]);
  }
}
