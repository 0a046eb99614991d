// Where instances are painted: bricks of 16³ cubes, lined up with those that a space stores, and
// made only where a voxel lands.
import { perAxis } from "../../_internal/vec3.ts";
import type { Vec3 } from "../../math/mod.ts";
import type { Records, VoxModel } from "./model.ts";
import { movePoint } from "./motion.ts";
import { type Instance, instancesOf, type Scene } from "./scene.ts";
import type { Steps } from "./steps.ts";

const BRICK = 16;
export const BRICK_VOLUME = 4096;

export interface Brick {
  /** Its least cube. */
  readonly corner: Vec3;
  /** The colour index of each cube, z changing fastest. */
  readonly indices: Uint8Array;
}

export class Canvas {
  readonly bricks = new Map<string, Brick>();
  /** How many voxels have been painted. */
  painted = 0;
  /** 1 for each colour index that has been painted, even if it was painted over. */
  readonly used = new Uint8Array(256);
  readonly #newIndices: () => Uint8Array;
  /** Packed models that are placed again are unpacked only once more. */
  readonly #piecesOf = new Map<VoxModel, Records[] | undefined>();

  /** A canvas that only counts its bricks can give all of them one array. */
  constructor(newIndices = () => new Uint8Array(BRICK_VOLUME)) {
    this.#newIndices = newIndices;
  }

  *paint(scene: Scene): Steps {
    for (const instance of instancesOf(scene)) {
      if (instance) yield* this.#paintInstance(instance);
      else yield;
    }
  }

  *#paintInstance(instance: Instance): Steps {
    const { model } = instance, brush = new Brush(instance, (corner) => this.#indicesAt(corner));
    const known = this.#piecesOf.get(model);
    const toKeep: Records[] | undefined = !known && this.#piecesOf.has(model) ? [] : undefined;
    for (const piece of known ?? model.pieces()) {
      for (let at = 0; at < piece.length; yield) at = brush.paint(piece, at, this.used);
      if (piece.length === 0) yield;
      else toKeep?.push(piece);
      this.painted += piece.length / 4;
    }
    this.#piecesOf.set(model, known ?? toKeep);
  }

  #indicesAt(corner: Vec3): Uint8Array {
    const key = corner.join();
    let brick = this.bricks.get(key);
    if (!brick) this.bricks.set(key, brick = { corner, indices: this.#newIndices() });
    return brick.indices;
  }
}

/** Finding a brick takes far longer than painting a voxel. */
const BRICKS_PER_STEP = 8;

/** Paints one instance. It counts from the brick at its least corner, to keep numbers small. */
class Brush {
  readonly #base: Vec3;
  /** In bricks. */
  readonly #size: Vec3;
  /** Where the model's cell (0, 0, 0) lands. */
  readonly #origin: Vec3;
  /** For each of our axes, the model's axis that it follows, negative if reversed, counted from 1. */
  readonly #axes: Vec3;
  readonly #indicesAt: (corner: Vec3) => Uint8Array;
  readonly #near = new Map<number, Uint8Array>();

  constructor({ motion, box }: Instance, indicesAt: (corner: Vec3) => Uint8Array) {
    const base = this.#base = perAxis((axis) => box.lower[axis] & -BRICK);
    const centre = movePoint(motion, [0.5, 0.5, 0.5]);
    this.#size = perAxis((axis) => Math.ceil((box.upper[axis] - base[axis]) / BRICK));
    this.#origin = perAxis((axis) => Math.floor(centre[axis]) - base[axis]);
    this.#axes = motion.rotation.transformVector([1, 2, 3]);
    this.#indicesAt = indicesAt;
  }

  /** Paints the voxels from `at` on, for one step, and returns where it stopped. */
  paint(voxels: Records, at: number, used: Uint8Array): number {
    const base = this.#base, size = this.#size, origin = this.#origin, axes = this.#axes;
    const sizeY = size[1] | 0, sizeZ = size[2] | 0;
    const x0 = origin[0] | 0, fromX = Math.abs(axes[0]) - 1 | 0, signX = axes[0] < 0 ? -1 : 1;
    const y0 = origin[1] | 0, fromY = Math.abs(axes[1]) - 1 | 0, signY = axes[1] < 0 ? -1 : 1;
    const z0 = origin[2] | 0, fromZ = Math.abs(axes[2]) - 1 | 0, signZ = axes[2] < 0 ? -1 : 1;
    let indices: Uint8Array | undefined, last = -1;
    for (let found = 0; at < voxels.length && found < BRICKS_PER_STEP; at += 4) {
      if (voxels[at + 3] === 0) continue;
      const x = x0 + signX * voxels[at + fromX] | 0, y = y0 + signY * voxels[at + fromY] | 0;
      const z = z0 + signZ * voxels[at + fromZ] | 0;
      const key = ((x >> 4) * sizeY + (y >> 4)) * sizeZ + (z >> 4);
      if (key !== last) indices = this.#near.get(last = key);
      if (!indices) {
        indices = this.#indicesAt([base[0] + (x & -16), base[1] + (y & -16), base[2] + (z & -16)]);
        this.#near.set(key, indices);
        found++;
      }
      indices[(x & 15) << 8 | (y & 15) << 4 | z & 15] = voxels[at + 3];
      used[voxels[at + 3]] = 1;
    }
    return at;
  }
}
