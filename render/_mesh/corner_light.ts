import type { GridAab, Vec3 } from "../../math/mod.ts";
import type { LightSampler } from "../_light_sampler.ts";
import type { Sunlight } from "../_sunlight/mod.ts";

/** The sun is sampled this far inside a corner, in cubes, so that no ray starts on an edge. */
const INSET_U = 1 / 512, INSET_V = 1 / 640;

/** The light at the corners of rectangles in a box: what the space holds, and the sun. */
export class CornerLight {
  readonly #sampler: LightSampler;
  readonly #sun: Sunlight | undefined;
  readonly #lower: Vec3;
  /** The cube that was entered, in the space's coordinates, and its baked corner light. */
  readonly #cube = [0, 0, 0];
  readonly #corners = new Float32Array(12);
  readonly #point = new Float64Array(3);
  readonly #sunlight = new Float64Array(3);
  #face = 0;
  #plane = 0;

  constructor(sampler: LightSampler, box: GridAab, sun: Sunlight | undefined) {
    this.#sampler = sampler;
    this.#sun = sun;
    this.#lower = box.lower;
  }

  /** Chooses a cube, counted from the box's lower corner, and a plane from 0 to 1 through it. */
  enter(place: ArrayLike<number>, face: number, plane: number): void {
    const cube = this.#cube, sampler = this.#sampler;
    for (let axis = 0; axis < 3; axis++) cube[axis] = this.#lower[axis] + place[axis];
    const offset = sampler.offsetOf(cube[0], cube[1], cube[2]);
    sampler.faceLight(offset, face, face < 3 ? plane : 1 - plane, this.#corners);
    this.#face = face;
    this.#plane = plane;
  }

  /** Writes 12 numbers from `at`: the light of a rectangle in that plane, within 0 to 1. */
  write(u0: number, v0: number, u1: number, v1: number, out: Float32Array, at: number): void {
    const whole = this.#corners;
    for (let corner = 0; corner < 4; corner++) {
      const u = corner & 1 ? u1 : u0, v = corner & 2 ? v1 : v0;
      for (let k = 0; k < 3; k++) {
        const low = whole[k] + u * (whole[3 + k] - whole[k]);
        const high = whole[6 + k] + u * (whole[9 + k] - whole[6 + k]);
        out[at + 3 * corner + k] = low + v * (high - low);
      }
    }
    const sun = this.#sun, face = this.#face, cube = this.#cube, point = this.#point;
    if (!sun || sun.cosine(face) === 0) return;
    const axis = face % 3, axisU = (face + 1) % 3, axisV = (face + 2) % 3;
    for (let corner = 0; corner < 4; corner++) {
      point[axis] = cube[axis] + this.#plane;
      point[axisU] = cube[axisU] + (corner & 1 ? u1 - INSET_U : u0 + INSET_U);
      point[axisV] = cube[axisV] + (corner & 2 ? v1 - INSET_V : v0 + INSET_V);
      sun.hard(point[0], point[1], point[2], face, this.#sunlight);
      for (let k = 0; k < 3; k++) out[at + 3 * corner + k] += this.#sunlight[k];
    }
  }
}
