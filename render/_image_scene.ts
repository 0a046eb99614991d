// A picture takes many turns of the event loop, so it is traced from a copy of the space. The copy
// is cut into bricks, and keeps only those with a surface in them. Rays use the same bricks, and the
// cells within them, to leap over empty space.
import { Face6, GridAab, type Vec3 } from "../math/mod.ts";
import type { EvaluatedBlock, Sky, Space } from "../space/mod.ts";
import { LightSampler } from "./_light_sampler.ts";

/** The edge of a brick, and of a cell, in cubes. `cellOf` and the tracer rely on these values. */
export const BRICK = 16, CELL = 4;

/** How often the copy is made before accepting one that the space changed under. */
const MAX_ATTEMPTS = 3;

export interface Brick {
  readonly sampler: LightSampler;
  /** Where the brick's lower corner lies in the sampler. */
  readonly start: number;
  /** By `cellOf`: 1 if the cell holds a visible block. */
  readonly cells: Uint8Array;
  /** Its lower corner in the scene. */
  readonly corner: Vec3;
  /** At `x * BRICK + y`: bit z is set if that cube holds a visible block. */
  readonly rows: Uint16Array;
}

/** What a picture shows. Coordinates count from `origin`, the lower corner of the space. */
export interface Scene {
  readonly origin: Vec3;
  readonly sky: Sky;
  /** The box round the visible blocks, if there are any. */
  readonly lower: number[];
  readonly upper: number[];
  /** How many bricks span the space along each axis. */
  readonly counts: Vec3;
  /** For each brick's place, z changing fastest: its position in `bricks` plus 1, or 0 if empty. */
  readonly slots: Int32Array;
  readonly bricks: Brick[];
}

/** Which of its brick's cells a cube is in. */
export function cellOf(x: number, y: number, z: number): number {
  return (x & 12) << 2 | y & 12 | (z & 12) >> 2;
}

function isRock(block: EvaluatedBlock): boolean {
  return block.lightEmission.isZero() && Face6.ALL.every((face) => block.opaque.get(face));
}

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
  return !indices.includes(0) && blocks.every((block, index) => index === 0 || isRock(block));
}

/** Finds where a brick's visible blocks are, and grows the scene's box to hold them. */
function survey(sampler: LightSampler, region: GridAab, { origin, lower, upper }: Scene): Brick {
  const start = sampler.offsetOf(...region.lower);
  const [x0, y0, z0] = region.lower.map((n, axis) => n - origin[axis]);
  const corner: Vec3 = [x0, y0, z0], [sx, sy, sz] = region.size();
  const { indices, strides } = sampler;
  const cells = new Uint8Array((BRICK / CELL) ** 3), rows = new Uint16Array(BRICK ** 2);
  let xs = 0, ys = 0, zs = 0;
  for (let x = 0; x < sx; x++) {
    for (let y = 0; y < sy; y++) {
      const row = start + x * strides[0] + y * strides[1];
      let bits = 0;
      for (let z = 0; z < sz; z++) if (indices[row + z] !== 0) bits |= 1 << z;
      if (bits === 0) continue;
      for (let z = 0; z < sz; z += CELL) if (bits >> z & 15) cells[cellOf(x, y, z)] = 1;
      rows[x * BRICK + y] = bits;
      xs |= 1 << x;
      ys |= 1 << y;
      zs |= bits;
    }
  }
  [xs, ys, zs].forEach((bits, axis) => {
    lower[axis] = Math.min(lower[axis], corner[axis] + 31 - Math.clz32(bits & -bits));
    upper[axis] = Math.max(upper[axis], corner[axis] + 32 - Math.clz32(bits));
  });
  return { sampler, start, cells, corner, rows };
}

function* copyBricks(space: Space): Generator<number, Scene> {
  const { lower: origin, upper } = space.bounds;
  const [nx, ny, nz] = space.bounds.size().map((length) => Math.ceil(length / BRICK));
  const scene: Scene = {
    origin,
    sky: space.physics.sky,
    lower: [...space.bounds.size()],
    upper: [0, 0, 0],
    counts: [nx, ny, nz],
    slots: new Int32Array(nx * ny * nz),
    bricks: [],
  };
  const scratch = new Uint16Array(BRICK ** 3);
  // Buried bricks are all black to a camera inside them, so one stands for the rest.
  let buriedSlot: number | undefined;
  for (let slot = 0; slot < scene.slots.length; slot++) {
    const place = [Math.floor(slot / nz / ny), Math.floor(slot / nz) % ny, slot % nz];
    const [x0, y0, z0] = place.map((n, axis) => origin[axis] + n * BRICK);
    const [x1, y1, z1] = [x0, y0, z0].map((n, axis) => Math.min(n + BRICK, upper[axis]));
    const region = GridAab.fromLowerUpper([x0, y0, z0], [x1, y1, z1]);
    if (hasVisibleBlock(space, region, scratch)) {
      const sampler = new LightSampler(space, region);
      const add = () => scene.bricks.push(survey(sampler, region, scene));
      scene.slots[slot] = isBuried(sampler) ? buriedSlot ??= add() : add();
    }
    yield (slot + 1) / scene.slots.length;
  }
  return scene;
}

/**
 * Copies what can be seen of a space, yielding the fraction done. An edit meanwhile starts it again.
 * If the edits never let up, each brick of the last copy is true to the moment it was read.
 */
export function* captureScene(space: Space): Generator<number, Scene> {
  let hasChanged = false;
  const listening = new AbortController();
  space.listen(() => hasChanged = true, { signal: listening.signal });
  try {
    for (let attempt = 1;; attempt++) {
      hasChanged = false;
      const copying = copyBricks(space);
      let step = copying.next();
      for (; !step.done; step = copying.next()) yield attempt === 1 ? step.value : 1;
      if (!hasChanged || attempt === MAX_ATTEMPTS) return step.value;
    }
  } finally {
    listening.abort();
  }
}
