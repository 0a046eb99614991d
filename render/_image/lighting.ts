// The light at a point of a scene: what is baked, and the sun.
import { faceLight } from "../_face_light.ts";
import { FACE_SHADE } from "../_shading.ts";
import { Branch, type Caster, casterOf, casterOfKind, Sunlight } from "../_sunlight/mod.ts";
import { findBrick } from "./brick_tree.ts";
import { BRICK, type Brick, cubeOf, PLAIN, type Scene } from "./scene.ts";

export const UP = 4;

/** The scene's sun as if it were white, so that it gives the share of each channel that arrives. */
export function whiteSunOf({ sun, bricks, looks, tree }: Scene): Sunlight | undefined {
  if (!sun) return undefined;
  const brickAt = (x: number, y: number, z: number) =>
    bricks[findBrick(tree, x >> 4, y >> 4, z >> 4)];
  const casters: Caster[] = new Array(looks.length);
  const boxes = bricks.map(({ corner: [x, y, z] }) => [x, y, z, x + BRICK, y + BRICK, z + BRICK]);
  const root = boxes.length === 0 ? undefined : new Branch({
    resolution: 1,
    read: ([x, y, z]) => brickAt(x, y, z).cubes,
    casterOf(number, x, y, z) {
      const brick = brickAt(x, y, z), look = brick.looks[number];
      if (look === PLAIN) return casterOfKind(brick.kinds, number);
      return casters[look] ??= casterOf(looks[look]);
    },
  }, boxes);
  return new Sunlight({ direction: sun.direction, color: { r: 1, g: 1, b: 1 } }, root);
}

export class Lighting {
  /** Red, green and blue at the point last asked for. */
  readonly light: Float64Array = new Float64Array(3);
  readonly #sun: Sunlight | undefined;
  readonly #sunColor: Float64Array;
  readonly #shares = new Float64Array(3);
  /** By `cubeOf`: the sun's shares in the middle of each cube of fog or water, once known. */
  readonly #sharesWithin = new Map<Brick, Float32Array>();

  #brick!: Brick;
  readonly #cube = new Int32Array(3);
  readonly #point = new Float64Array(3);
  /** Corner light, kept for as long as rays meet the same face. */
  readonly #corners = new Float32Array(12);
  #cornersKey = -1;

  constructor(scene: Scene, sun: Sunlight | undefined) {
    this.#sun = sun;
    this.#sunColor = Float64Array.from(scene.sun?.color ?? []);
  }

  /** Says which cube the next points lie in. */
  enterCube(brick: Brick, x: number, y: number, z: number): void {
    const cube = this.#cube;
    if (x !== cube[0] || y !== cube[1] || z !== cube[2]) this.#cornersKey = -1;
    this.#brick = brick;
    cube[0] = x;
    cube[1] = y;
    cube[2] = z;
  }

  /** Lights the surface that a ray meets at `t`, which looks the way of `face`. */
  onSurface(ray: Float64Array, t: number, face: number): void {
    this.#bake(ray, t, face, FACE_SHADE[face]);
    if (!this.#sun) return;
    const cube = this.#cube, point = this.#point;
    this.#sun.soft(cube[0] + point[0], cube[1] + point[1], cube[2] + point[2], face, this.#shares);
    for (let k = 0; k < 3; k++) this.light[k] += this.#sunColor[k] * this.#shares[k];
  }

  /** Lights fog or water. A ray sums many such points, so one sharp look at the sun serves a cube. */
  within(ray: Float64Array, t: number, face: number, shade: number): void {
    this.#bake(ray, t, face, shade);
    if (!this.#sun) return;
    let known = this.#sharesWithin.get(this.#brick);
    if (!known) {
      this.#sharesWithin.set(this.#brick, known = new Float32Array(3 * BRICK ** 3).fill(-1));
    }
    const cube = this.#cube, at = 3 * cubeOf(cube[0], cube[1], cube[2]);
    if (known[at] < 0) {
      this.#sun.hard(cube[0] + 0.5, cube[1] + 0.5, cube[2] + 0.5, UP, this.#shares);
      known.set(this.#shares, at);
    }
    for (let k = 0; k < 3; k++) this.light[k] += this.#sunColor[k] * known[at + k];
  }

  #bake(ray: Float64Array, t: number, face: number, shade: number): void {
    const cube = this.#cube, point = this.#point, corners = this.#corners, axis = face % 3;
    for (let k = 0; k < 3; k++) {
      const place = ray[k] + ray[k + 3] * t - cube[k];
      point[k] = place < 0 ? 0 : place > 1 ? 1 : place;
    }
    // In 128ths, the finest voxels, which also snaps a hit onto the face that it belongs to.
    const height = Math.round(128 * point[axis]), key = 6 * height + face;
    point[axis] = height / 128;
    if (key !== this.#cornersKey) {
      const { light } = this.#brick, { strides } = light;
      const offset = ((cube[0] & 15) + 1) * strides[0] + ((cube[1] & 15) + 1) * strides[1] +
        (cube[2] & 15) + 1;
      faceLight(light, offset, face, face < 3 ? point[axis] : 1 - point[axis], corners);
      this.#cornersKey = key;
    }
    const u = point[(face + 1) % 3], v = point[(face + 2) % 3];
    for (let k = 0; k < 3; k++) {
      const low = corners[k] + u * (corners[3 + k] - corners[k]);
      const high = corners[6 + k] + u * (corners[9 + k] - corners[6 + k]);
      this.light[k] = shade * (low + v * (high - low));
    }
  }
}
