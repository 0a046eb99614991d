// The light that falls on rectangles, by the rules in `render/_shading.ts`.
import { clamp } from "../../_internal/check.ts";
import type { Job } from "../../_internal/job.ts";
import { perAxis } from "../../_internal/vec3.ts";
import { GridAab, type Vec3 } from "../../math/mod.ts";
import { LightSampler } from "../../render/_light_sampler.ts";
import { cellBox } from "../../render/_mesh/mod.ts";
import { FACE_SHADE } from "../../render/_shading.ts";
import type { Sunlight } from "../../render/_sunlight/mod.ts";
import type { Space } from "../../space/mod.ts";
import type { Grid } from "./grid.ts";
import { CHUNK, type Rectangle, UNIT } from "./quads.ts";
import type { Pace } from "./steps.ts";

/** Light is copied in cells of this many cubes each way, and only where there are faces. */
const CELL = 16;
/** The sun is sampled this far inside an edge, in cubes, so that no ray starts on one. */
const INSET_U = 1 / 512, INSET_V = 1 / 640;
const UP = 4;
/** Undersides are seldom seen. */
const SEEN_FACES = [0, 2, 3, 4, 5];

/** Which of a chunk's eight cells a cube is in. */
function cellOf(cube: ArrayLike<number>): number {
  return cube[0] >> 4 << 2 | cube[1] >> 4 << 1 | cube[2] >> 4;
}

/** Where the light of a run of quads comes from. */
export interface Lighting {
  /**
   * Lays `grid` over a rectangle and fills it with light, `density` intervals to a cube if shadows
   * can fall there. Fog has no surface to the sun, so it is lit as if it looked up.
   */
  fill(grid: Grid, rectangle: Rectangle, density: number, isFog: boolean): Job;
}

/** The same light everywhere, but for the way that a face looks. */
export class EvenLighting implements Lighting {
  readonly #lightOf: (face: number, channel: number) => number;

  constructor(lightOf: (face: number, channel: number) => number) {
    this.#lightOf = lightOf;
  }

  // deno-lint-ignore require-yield
  *fill(grid: Grid, rectangle: Rectangle): Job {
    grid.reset(rectangle, 1 / CHUNK);
    for (let at = 0; at < 16; at++) {
      if (at % 4 < 3) grid.data[at] = this.#lightOf(rectangle.face, at % 4);
    }
  }
}

/** The light that a space holds, and its sun, for one chunk at a time. */
export class SpaceLighting implements Lighting {
  readonly sun: Sunlight | undefined;
  /** The share of the baked light that each face takes. */
  readonly shades: readonly number[];
  /** A rectangle over no more cube faces than this gets one sharp ray to the sun at each corner. */
  coarseUpTo = 0;
  readonly #space: Space;
  readonly #pace: Pace;
  #corner: Vec3 = [0, 0, 0];
  #box = GridAab.ORIGIN_EMPTY;
  #samplers: LightSampler[] = [];
  /** The corner light of each cube face of the rectangle. */
  readonly #faces = new Float32Array(12 * CHUNK * CHUNK);
  readonly #face = new Float32Array(12);
  readonly #cube = new Int32Array(3);
  readonly #point = new Float64Array(3);
  readonly #sunlight = new Float64Array(3);

  constructor(space: Space, sun: Sunlight | undefined, isShaded: boolean, pace: Pace) {
    this.#space = space;
    this.sun = sun;
    this.shades = isShaded ? FACE_SHADE : FACE_SHADE.map(() => 1);
    this.#pace = pace;
  }

  /** Says where positions count from, and which of the chunk's cubes have surfaces. */
  enter(corner: Vec3, box: GridAab): void {
    this.#corner = corner;
    this.#box = box;
    this.#samplers = [];
  }

  *fill(grid: Grid, rectangle: Rectangle, density: number, isFog: boolean): Job {
    const { face, u0, v0, u1, v1 } = rectangle, plane = rectangle.plane / UNIT, cube = this.#cube;
    const firstU = Math.floor(u0 / UNIT), firstV = Math.floor(v0 / UNIT);
    const across = Math.ceil(u1 / UNIT) - firstU, down = Math.ceil(v1 / UNIT) - firstV;
    const layer = cube[face % 3] = face < 3 ? Math.floor(plane) : Math.ceil(plane) - 1;
    for (let at = 0; at < across * down; at++) {
      cube[(face + 1) % 3] = firstU + at % across;
      cube[(face + 2) % 3] = firstV + Math.floor(at / across);
      const sampler = this.#samplers[cellOf(cube)] ?? (yield* this.#copyAround(cube));
      this.#readFace(sampler, cube, face, face < 3 ? plane - layer : layer + 1 - plane);
      this.#faces.set(this.#face, 12 * at);
      if (this.#pace.isDue(15)) yield 0;
    }
    const sun = this.sun && this.sun.cosine(isFog ? UP : face) > 0 ? this.sun : undefined;
    const isCoarse = isFog || across * down <= this.coarseUpTo;
    grid.reset(rectangle, sun && !isCoarse ? density : 1);
    const sharpFace = isFog ? UP : isCoarse ? face : undefined;
    const { data, width, height } = grid, faces = this.#faces, shade = this.shades[face];
    for (let j = 0, to = 0; j < height; j++) {
      const v = grid.vOf(j) / UNIT, row = Math.min(Math.floor(v) - firstV, down - 1);
      for (let i = 0; i < width; i++, to += 4) {
        const u = grid.uOf(i) / UNIT, column = Math.min(Math.floor(u) - firstU, across - 1);
        const s = u - firstU - column, t = v - firstV - row;
        for (let k = 0, at = 12 * (row * across + column); k < 3; k++, at++) {
          const low = faces[at] + s * (faces[at + 3] - faces[at]);
          data[to + k] = shade *
            (low + t * (faces[at + 6] + s * (faces[at + 9] - faces[at + 6]) - low));
        }
        const work = sun ? this.#addSun(sun, rectangle, u, v, sharpFace, data, to) : 0;
        if (this.#pace.isDue(2 + work)) yield 0;
      }
    }
  }

  /** The baked light within a cube of the chunk, and whether the sun reaches it. */
  *atCube(cube: Vec3): Job<{ light: number[]; isSunlit: boolean }> {
    const { sun } = this, corner = this.#corner, out = this.#sunlight, light = [0, 0, 0];
    const sampler = this.#samplers[cellOf(cube)] ?? (yield* this.#copyAround(cube));
    for (const face of SEEN_FACES) {
      this.#readFace(sampler, cube, face, 0.5);
      for (let i = 0; i < 12; i++) light[i % 3] += this.#face[i] / (4 * SEEN_FACES.length);
    }
    if (!sun) return { light, isSunlit: false };
    // From the middle of the side that looks most towards it, since the block would shade itself.
    const side = [0, 1, 2, 3, 4, 5].reduce((a, b) => sun.cosine(b) > sun.cosine(a) ? b : a);
    const [x, y, z] = perAxis((k) =>
      corner[k] + cube[k] + (side === k ? 0 : side === k + 3 ? 1 : 0.5)
    );
    sun.hard(x, y, z, side, out);
    const { r, g, b } = this.#space.physics.sun?.color ?? { r: 0, g: 0, b: 0 };
    return { light, isSunlit: out[0] + out[1] + out[2] > (r + g + b) * sun.cosine(side) / 2 };
  }

  /** Puts a face's corner light in `#face`. */
  #readFace(sampler: LightSampler, cube: ArrayLike<number>, face: number, depth: number): void {
    const corner = this.#corner;
    const offset = sampler.offsetOf(corner[0] + cube[0], corner[1] + cube[1], corner[2] + cube[2]);
    sampler.faceLight(offset, face, depth, this.#face);
  }

  *#copyAround(cube: ArrayLike<number>): Job<LightSampler> {
    const cell = perAxis((axis) => Math.floor((this.#corner[axis] + cube[axis]) / CELL));
    const sampler = yield* LightSampler.of(this.#space, cellBox(cell, CELL, this.#box));
    yield 0;
    return this.#samplers[cellOf(cube)] = sampler;
  }

  /**
   * Adds the sun at (u, v), in cubes, to `data` at `to`, and returns the work that this took. With a
   * `sharpFace`, it is one ray, for a surface that looks that way.
   */
  #addSun(
    sun: Sunlight,
    { face, plane, u0, v0, u1, v1 }: Rectangle,
    u: number,
    v: number,
    sharpFace: number | undefined,
    data: Float32Array,
    to: number,
  ): number {
    const point = this.#point, corner = this.#corner, out = this.#sunlight, before = sun.steps;
    point[face % 3] = plane / UNIT;
    point[(face + 1) % 3] = clamp(u, u0 / UNIT + INSET_U, u1 / UNIT - INSET_U);
    point[(face + 2) % 3] = clamp(v, v0 / UNIT + INSET_V, v1 / UNIT - INSET_V);
    const x = corner[0] + point[0], y = corner[1] + point[1], z = corner[2] + point[2];
    if (sharpFace !== undefined) sun.hard(x, y, z, sharpFace, out);
    else sun.soft(x, y, z, face, out);
    for (let k = 0; k < 3; k++) data[to + k] += out[k];
    return 10 + sun.steps - before;
  }
}
