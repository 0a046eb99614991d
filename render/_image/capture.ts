// Copies a space into a scene, reading only where the space says that it is occupied.
import { type Job, within } from "../../_internal/job.ts";
import { perAxis } from "../../_internal/vec3.ts";
import { GridAab, type Vec3 } from "../../math/mod.ts";
import type { EvaluatedBlock, Space } from "../../space/mod.ts";
import { LightSampler } from "../_light_sampler.ts";
import { isSolid, KIND_LENGTH, type Look, lookOf, putKind, soleVoxel } from "../_look.ts";
import { octantsOf } from "../_sky.ts";
import { BrickTreeBuilder } from "./brick_tree.ts";
import { BRICK, type Brick, CELL, cellOf, cubeOf, endsOf, PLAIN, type Scene } from "./scene.ts";

/** How often the copy is made before accepting one that the space changed under. */
const MAX_ATTEMPTS = 3;
/** Between pauses: blocks and numbers copied, and regions or places listed. */
const WORK_PER_PIECE = 1024;
const PLACES_PER_PIECE = 32;

function hasVisibleBlock(space: Space, region: GridAab, scratch: Uint16Array): boolean {
  const indices = space.readBlockIndices(region, scratch.subarray(0, region.volume()));
  const [x, y, z] = region.lower, [, sy, sz] = region.size();
  for (let i = 0, invisible = -1; i < indices.length; i++) {
    if (indices[i] === invisible) continue;
    const row = Math.floor(i / sz);
    if (space.getEvaluated([x + Math.floor(row / sy), y + row % sy, z + i % sz]).visible) {
      return true;
    }
    invisible = indices[i];
  }
  return false;
}

function isBuried({ indices, blocks }: LightSampler): boolean {
  return !indices.includes(0) &&
    blocks.every((block, index) => index === 0 || isSolid(block) && block.lightEmission.isZero());
}

class Capture {
  readonly #space: Space;
  readonly #box: GridAab;
  readonly #origin: Vec3;
  readonly #lower = [Infinity, Infinity, Infinity];
  readonly #upper = [-Infinity, -Infinity, -Infinity];
  readonly #bricks: Brick[] = [];
  readonly #looks: Look[] = [];
  readonly #lookNumbers = new Map<EvaluatedBlock, number>();

  /** `box` holds all that is in the space. */
  constructor(space: Space, box: GridAab) {
    this.#box = box;
    this.#space = space;
    // The tracer counts in 32-bit integers, which the widest boxes would pass.
    this.#origin = perAxis((axis) => box.size()[axis] < 2 ** 30 ? box.lower[axis] : 0);
  }

  *copy(regions: readonly GridAab[]): Job<Scene> {
    const space = this.#space, { sky, sun } = space.physics, scratch = new Uint16Array(BRICK ** 3);
    const tree = new BrickTreeBuilder(...this.#placesOf(this.#box));
    const places = yield* this.#listPlaces(regions);
    // Buried bricks are all black to a camera inside them, so one stands for the rest.
    let buried: number | undefined;
    for (const [i, place] of places.entries()) {
      const region = this.#regionAt(place), done = i / places.length;
      yield done;
      if (hasVisibleBlock(space, region, scratch)) {
        const sampler = yield* within(done, done, LightSampler.of(space, region));
        yield done;
        if (!isBuried(sampler)) tree.add(place, yield* this.#add(sampler, place, region, done));
        else tree.add(place, buried ??= yield* this.#add(sampler, place, region, done));
      }
    }
    const isEmpty = this.#bricks.length === 0;
    return {
      origin: this.#origin,
      sky: Float64Array.from(octantsOf(sky).flatMap(({ r, g, b }) => [r, g, b])),
      sun: sun && { direction: sun.direction, color: [sun.color.r, sun.color.g, sun.color.b] },
      lower: perAxis((axis) => isEmpty ? 0 : this.#lower[axis]),
      upper: perAxis((axis) => isEmpty ? 0 : this.#upper[axis]),
      looks: this.#looks,
      bricks: this.#bricks,
      tree: tree.build(),
    };
  }

  /** The places of the first and the last brick that a box reaches into. */
  #placesOf({ lower, upper }: GridAab): [Vec3, Vec3] {
    const place = (n: number, axis: number) => Math.floor((n - this.#origin[axis]) / BRICK);
    return [perAxis((k) => place(lower[k], k)), perAxis((k) => place(upper[k] - 1, k))];
  }

  #regionAt(place: Vec3): GridAab {
    const side = (axis: number, n: number) => this.#origin[axis] + BRICK * n;
    return GridAab.fromLowerUpper(
      perAxis((axis) => side(axis, place[axis])),
      perAxis((axis) => Math.min(side(axis, place[axis] + 1), this.#box.upper[axis])),
    );
  }

  *#listPlaces(regions: readonly GridAab[]): Job<Vec3[]> {
    const places: Vec3[] = [], seen = new Set<string>();
    let count = 0;
    for (const region of regions) {
      const [first, last] = this.#placesOf(region);
      for (const place of GridAab.fromLowerUpper(first, perAxis((k) => last[k] + 1)).cubes()) {
        if (seen.size < seen.add(place.join()).size) places.push(place);
        if (++count % PLACES_PER_PIECE === 0) yield 0;
      }
    }
    return places;
  }

  /** Makes a brick and returns its position. Yields `done` meanwhile. */
  *#add(sampler: LightSampler, place: Vec3, region: GridAab, done: number): Job<number> {
    const { blocks } = sampler, looks = new Int32Array(blocks.length).fill(PLAIN);
    const kinds = new Float32Array(KIND_LENGTH * blocks.length);
    for (let i = 1, work = 0; i < blocks.length; i++) {
      const block = blocks[i], voxel = soleVoxel(block);
      if (voxel) putKind(kinds, i, voxel);
      else if (!this.#lookNumbers.has(block)) {
        this.#lookNumbers.set(block, this.#looks.push(lookOf(block)) - 1);
        work += this.#looks.at(-1)!.kinds.length;
      }
      if (!voxel) looks[i] = this.#lookNumbers.get(block)!;
      if (++work > WORK_PER_PIECE) {
        work = 0;
        yield done;
      }
    }
    const corner = perAxis((axis) => BRICK * place[axis]);
    const contents = this.#survey(sampler, region, corner);
    return this.#bricks.push({ corner, looks, kinds, light: sampler.patch, ...contents }) - 1;
  }

  /** Finds where a brick's visible blocks are, and grows the scene's box to hold them. */
  #survey(
    sampler: LightSampler,
    region: GridAab,
    corner: Vec3,
  ): Pick<Brick, "cubes" | "cells" | "rows"> {
    const start = sampler.offsetOf(...region.lower), [sx, sy, sz] = region.size();
    const { indices, strides } = sampler, cubes = new Uint16Array(BRICK ** 3);
    const cells = new Uint8Array((BRICK / CELL) ** 3), rows = new Uint16Array(BRICK ** 2);
    let xs = 0, ys = 0, zs = 0;
    for (let x = 0; x < sx; x++) {
      for (let y = 0; y < sy; y++) {
        const from = start + x * strides[0] + y * strides[1], to = cubeOf(x, y, 0);
        let bits = 0;
        for (let z = 0; z < sz; z++) if ((cubes[to + z] = indices[from + z]) !== 0) bits |= 1 << z;
        if (bits === 0) continue;
        for (let z = 0; z < sz; z += CELL) if (bits >> z & 15) cells[cellOf(x, y, z)] = 1;
        rows[x * BRICK + y] = bits;
        xs |= 1 << x;
        ys |= 1 << y;
        zs |= bits;
      }
    }
    [xs, ys, zs].map(endsOf).forEach(([first, last], axis) => {
      this.#lower[axis] = Math.min(this.#lower[axis], corner[axis] + first);
      this.#upper[axis] = Math.max(this.#upper[axis], corner[axis] + last + 1);
    });
    return { cubes, cells, rows };
  }
}

function* copyOnce(space: Space): Job<Scene> {
  const regions: GridAab[] = [];
  // `occupiedBounds` would find the box without a pause.
  let box: GridAab | undefined;
  for (const region of space.occupiedRegions()) {
    box = region.union(box ?? region);
    if (regions.push(region) % PLACES_PER_PIECE === 0) yield 0;
  }
  box ??= GridAab.fromLowerSize(space.bounds.lower, [0, 0, 0]);
  return yield* new Capture(space, box).copy(regions);
}

/**
 * Copies what can be seen of a space. An edit meanwhile starts it again. If the edits never let up,
 * each brick of the last copy is true to the moment it was read.
 */
export function* captureScene(space: Space): Job<Scene> {
  let hasChanged = false;
  const listening = new AbortController();
  space.listen(() => hasChanged = true, { signal: listening.signal });
  try {
    for (let attempt = 1;; attempt++) {
      hasChanged = false;
      const copying = copyOnce(space);
      let step = copying.next();
      for (; !step.done; step = copying.next()) yield attempt === 1 ? step.value : 1;
      if (!hasChanged || attempt === MAX_ATTEMPTS) return step.value;
    }
  } finally {
    listening.abort();
  }
}
