// Glass, water and fog. A picture follows each ray through them, but a file has only their surface
// and one alpha. So the surface stands for the depth that rays find behind it, and gets the colour
// that blends to the picture's over a background of middling brightness.
import { clamp } from "../../_internal/check.ts";
import type { Job } from "../../_internal/job.ts";
import type { Vec3 } from "../../math/mod.ts";
import { clarityOf, SHEEN, SHEEN_COLOR, tintStrength } from "../../render/_shading.ts";
import type { Space, Voxel } from "../../space/mod.ts";
import type { Display } from "./display.ts";
import type { Grid } from "./grid.ts";
import { UNIT } from "./quads.ts";
import type { Pace } from "./steps.ts";

/** The rays that measure depth: for each step inwards, their steps along u and v. */
const RAYS = [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]];
const DEEPEST = 48;
/** Depth is not looked for once less than this would show through. */
const FAINTEST = 0.02;
/** The colour that is taken to be behind, under the same light. */
const BACKGROUND = 0.3;
/** A canvas blends its sRGB values, which follow about this power, and not linear ones. */
const GAMMA = 2.2;

/** Shades the surfaces of translucent cubes. */
export class Media {
  readonly #space: Space;
  readonly #display: Display;
  readonly #pace: Pace;
  readonly #color = new Float64Array(3);
  readonly #behind = new Float64Array(3);
  readonly #clear = new Float64Array(3);

  constructor(space: Space, display: Display, pace: Pace) {
    this.#space = space;
    this.#display = display;
    this.#pace = pace;
  }

  /** Turns the light in `grid`, whose positions count from `corner`, into colour and alpha. */
  *shade(grid: Grid, corner: Vec3, voxel: Voxel): Job {
    const { u0, v0, u1 } = grid.rectangle, across = (u1 - u0) / UNIT + 1;
    const depths = yield* this.#cornerDepths(grid, corner, voxel);
    for (let j = 0, to = 0; j < grid.height; j++) {
      for (let i = 0; i < grid.width; i++, to += 4) {
        const u = (grid.uOf(i) - u0) / UNIT, v = (grid.vOf(j) - v0) / UNIT, s = u % 1, t = v % 1;
        const at = (i: number, j: number): number => depths[j * across + i];
        const row = (j: number): number => (1 - s) * at(Math.floor(u), j) + s * at(Math.ceil(u), j);
        const depth = (1 - t) * row(Math.floor(v)) + t * row(Math.ceil(v));
        this.#shadePoint(voxel, depth, grid.data, to);
      }
      if (this.#pace.isDue(15 * grid.width)) yield 0;
    }
  }

  /** At each cube corner of the rectangle, the mean depth behind the faces that meet there. */
  *#cornerDepths({ rectangle }: Grid, corner: Vec3, voxel: Voxel): Job<Float32Array> {
    const { face, plane, u0, v0, u1, v1 } = rectangle, space = this.#space, axis = face % 3;
    const across = (u1 - u0) / UNIT + 1, down = (v1 - v0) / UNIT + 1, inward = face < 3 ? 1 : -1;
    const deepest = Math.min(DEEPEST, Math.ceil(Math.log(FAINTEST) / Math.log1p(-voxel.color.a)));
    const sums = new Float32Array(across * down), counts = new Uint8Array(across * down);
    const cube: [number, number, number] = [0, 0, 0];
    const indexAt = (i: number, j: number, depth: number): number | undefined => {
      cube[axis] = corner[axis] + plane / UNIT - (face < 3 ? 0 : 1) + inward * depth;
      cube[(face + 1) % 3] = corner[(face + 1) % 3] + u0 / UNIT + i;
      cube[(face + 2) % 3] = corner[(face + 2) % 3] + v0 / UNIT + j;
      return space.bounds.containsCube(cube) ? space.getBlockIndex(cube) : undefined;
    };
    // The harmonic mean, so that the edge of a pane is about as clear as the pane.
    const depthAt = (i: number, j: number, index: number | undefined): number =>
      RAYS.length / RAYS.reduce((sum, [di, dj]) => {
        let n = 1;
        while (n < deepest && indexAt(i + di * n, j + dj * n, n) === index) n++;
        work += n;
        return sum + 1 / (n * (di + dj === 0 ? 1 : Math.SQRT2));
      }, 0);
    let work = 0;
    const own = indexAt(0, 0, 0);
    for (let j = -1; j < down; j++) {
      for (let i = -1; i < across; i++) {
        const isInside = i >= 0 && j >= 0 && i < across - 1 && j < down - 1;
        const index = isInside ? indexAt(i, j, 0) : own;
        const depth = indexAt(i, j, 0) === index ? depthAt(i, j, index) : 0;
        for (let k = 0; k < 4 && depth > 0; k++) {
          const column = i + (k & 1), row = j + (k >> 1);
          if (column < 0 || row < 0 || column >= across || row >= down) continue;
          sums[row * across + column] += depth;
          counts[row * across + column]++;
        }
        if (this.#pace.isDue(5 + 3 * work)) yield 0;
        work = 0;
      }
    }
    return sums.map((sum, i) => sum / (counts[i] || 1));
  }

  #shadePoint(voxel: Voxel, depth: number, data: Float32Array, at: number): void {
    const { r, g, b, a } = voxel.color, { lightEmission: e } = voxel, own = [r, g, b];
    const isHard = voxel.collision === "hard", sheen = SHEEN * clarityOf(a, isHard);
    const cover = -Math.expm1(depth * Math.log1p(-a)), tint = depth * tintStrength(a, isHard);
    const color = this.#color, clear = this.#clear, brightest = Math.max(r, g, b) || 1;
    for (let k = 0; k < 3; k++) {
      clear[k] = (1 - sheen) * (1 - cover) * Math.exp(-tint * (1 - own[k] / brightest));
    }
    const glow = [e.r, e.g, e.b].map((value) => value * (1 - sheen) * cover / a);
    const peak = Math.max(...glow),
      passed = Math.min((clear[0] + clear[1] + clear[2]) / 3, 1 / (1 + peak));
    const alpha = data[at + 3] = Math.max(1 - passed, 1 / 255);
    const behind = this.#behind;
    for (let k = 0; k < 3; k++) {
      const reflected = sheen * SHEEN_COLOR * (1 + own[k]) / 2 + (1 - sheen) * cover * own[k];
      behind[k] = BACKGROUND * data[at + k];
      color[k] = reflected * data[at + k] + glow[k] + clear[k] * behind[k];
    }
    this.#display.tone(color, peak);
    this.#display.tone(behind, 0);
    for (let k = 0; k < 3; k++) {
      const shown = (color[k] ** (1 / GAMMA) - (1 - alpha) * behind[k] ** (1 / GAMMA)) / alpha;
      data[at + k] = clamp(shown, 0, 1) ** GAMMA;
    }
  }
}
