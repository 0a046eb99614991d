// The light model computed the plain way: every ray of every cube is followed afresh at each sweep,
// and a far field is simply rays with no limit. It shares no code with the library, so it checks it.
import { Face6, type Rgb, type Space } from "../../mod.ts";

const [NO_RAYS, OPAQUE, VISIBLE] = [1, 2, 3];
const NORMALS = Face6.ALL.map((face) => face.normalVector());
/** The mean loss of rounding down, and the least value that is not black. */
const KEPT = 2 ** (-1 / 32), FLOOR = 2 ** (-127 / 16), CAP = 250;

function pack(value: number): number {
  return Math.max(0, Math.min(255, Math.floor(16 * Math.log2(value) + 128 + 1e-9)));
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** Each step as x, y and z from the start, then the face that it enters by. */
function stepsAlong(d: readonly number[], distance: number): Int32Array {
  const next = d.map((c) => 0.5 / Math.abs(c)), at = [0, 0, 0], steps = [];
  while (Math.min(...next) <= distance) {
    const axis = next.lastIndexOf(Math.min(...next));
    at[axis] += Math.sign(d[axis]);
    next[axis] += 1 / Math.abs(d[axis]);
    steps.push(...at, d[axis] > 0 ? axis : axis + 3);
  }
  return Int32Array.from(steps);
}

function makeRays(distance: number) {
  const rays = [];
  for (let n = 0; n < 11 ** 3; n++) {
    const v = [Math.floor(n / 121) - 5, Math.floor(n / 11) % 11 - 5, n % 11 - 5];
    if (!v.some((c) => Math.abs(c) === 5)) continue;
    const length = Math.fround(Math.sqrt(dot(v, v))), d = v.map((c) => Math.fround(c / length));
    rays.push({
      steps: stepsAlong(d, distance),
      weights: NORMALS.map((normal) => Math.round(255 * Math.max(0, dot(d, normal))) / 255),
      octant: 4 * Number(d[0] >= 0) + 2 * Number(d[1] >= 0) + Number(d[2] >= 0),
    });
  }
  return rays;
}

function looksOf(space: Space) {
  return space.blockData().map(({ evaluated }) => ({
    visible: evaluated.visible,
    alpha: evaluated.color.a,
    glow: evaluated.lightEmission,
    emits: !evaluated.lightEmission.isZero(),
    solid: evaluated.opaque.values().every(Boolean),
    opaque: evaluated.opaque.values(),
    faces: evaluated.faceColors.values(),
  }));
}

export class PlainLight {
  #size: number[];
  #rays;
  #sky: readonly Rgb[];
  #looks;
  #blocks: Uint16Array;
  /** For each cube: red, green and blue; its status; and the share of the sun at its centre. */
  #values: Float64Array;
  #statuses: Uint8Array;
  #sunShares: Float64Array;
  #sunSteps: Int32Array | undefined;
  /** For each face, the sun's red, green and blue on it. */
  #sunOnFaces = NORMALS.map(() => [0, 0, 0]);

  /** Starts from darkness. */
  constructor(space: Space) {
    const { sky, light, sun } = space.physics;
    if (light.type !== "rays") throw new Error("The plain method needs rays");
    this.#size = [...space.bounds.size()];
    const across = Math.hypot(...this.#size);
    this.#rays = makeRays(light.farField ? across : Math.min(light.maximumDistance, 127));
    this.#sky = sky.type === "uniform" ? new Array(8).fill(sky.color) : sky.colors;
    this.#looks = looksOf(space);
    this.#blocks = space.readBlockIndices(space.bounds);
    this.#values = new Float64Array(3 * this.#blocks.length);
    this.#statuses = new Uint8Array(this.#blocks.length);
    this.#sunShares = new Float64Array(sun ? this.#blocks.length : 0).fill(NaN);
    if (!sun) return;
    const d = sun.direction.map((c) => c / Math.hypot(...sun.direction)), { r, g, b } = sun.color;
    this.#sunSteps = stepsAlong(d, across);
    this.#sunOnFaces = NORMALS.map((n) => [r, g, b].map((c) => c * Math.max(0, dot(n, d))));
  }

  /** Sweeps all cubes until nothing changes, and returns the bytes that `Space.readLight` would. */
  settle(): Uint8Array {
    for (let change = Infinity; change > 1e-4;) {
      change = 0;
      for (let i = 0; i < this.#blocks.length; i++) change = Math.max(change, this.#update(i));
    }
    return Uint8Array.from(
      { length: 4 * this.#blocks.length },
      (_, at) =>
        at % 4 === 3 ? this.#statuses[at >> 2] : pack(this.#values[3 * (at >> 2) + at % 4]),
    );
  }

  /** What the rays of the cube with this index bring, given the light so far. */
  gather(index: number): [status: number, red: number, green: number, blue: number] {
    const looks = this.#looks, blocks = this.#blocks, values = this.#values;
    const own = looks[blocks[index]], [x, y, z] = this.#cubeAt(index);
    if (own.solid) return [own.emits ? VISIBLE : OPAQUE, own.glow.r, own.glow.g, own.glow.b];
    const beside = (n: readonly number[], sign: number) =>
      looks[blocks[this.#index(x + sign * n[0], y + sign * n[1], z + sign * n[2])]];
    const gathers = NORMALS.map((n) =>
      own.visible || beside(n, -1)?.visible || beside(n, 1)?.emits
    );
    if (!gathers.includes(true)) return [NO_RAYS, 0, 0, 0];

    let red = 0, green = 0, blue = 0, total = 0;
    for (const { steps, weights, octant } of this.#rays) {
      let weight = 0;
      for (let face = 0; face < 6; face++) if (gathers[face]) weight += weights[face];
      if (weight === 0) continue;
      total += weight;
      if (own.alpha < 1) {
        red += weight * own.glow.r, green += weight * own.glow.g, blue += weight * own.glow.b;
        weight *= 1 - own.alpha;
      }
      for (let s = 0, previous = index; s < steps.length && weight > 0; s += 4) {
        const entered = this.#index(x + steps[s], y + steps[s + 1], z + steps[s + 2]);
        if (entered < 0) break;
        const look = looks[blocks[entered]], face = steps[s + 3];
        if (look.visible) {
          const { r, g, b, a } = look.faces[face], { glow } = look;
          if (a > 0) {
            const sun = this.#sunOnFaces[face], share = this.#sunAt(previous), at = 3 * previous;
            red += weight * (glow.r + a * Math.min(r, 1) * (KEPT * values[at] + share * sun[0]));
            green += weight *
              (glow.g + a * Math.min(g, 1) * (KEPT * values[at + 1] + share * sun[1]));
            blue += weight *
              (glow.b + a * Math.min(b, 1) * (KEPT * values[at + 2] + share * sun[2]));
            weight *= look.opaque[face] ? 0 : 1 - a;
          }
          if (a < 1) {
            red += weight * (glow.r + a * KEPT * values[3 * entered]);
            green += weight * (glow.g + a * KEPT * values[3 * entered + 1]);
            blue += weight * (glow.b + a * KEPT * values[3 * entered + 2]);
            weight *= 1 - a;
          }
        }
        previous = entered;
      }
      const sky = this.#sky[octant];
      red += weight * sky.r, green += weight * sky.g, blue += weight * sky.b;
    }
    return [VISIBLE, red / total, green / total, blue / total];
  }

  #cubeAt(index: number): number[] {
    const [, height, depth] = this.#size;
    return [Math.floor(index / depth / height), Math.floor(index / depth) % height, index % depth];
  }

  #index(x: number, y: number, z: number): number {
    const size = this.#size;
    const isInside = x >= 0 && y >= 0 && z >= 0 && x < size[0] && y < size[1] && z < size[2];
    return isInside ? (x * size[1] + y) * size[2] + z : -1;
  }

  #sunAt(index: number): number {
    const steps = this.#sunSteps;
    if (!steps) return 0;
    if (!Number.isNaN(this.#sunShares[index])) return this.#sunShares[index];
    const [x, y, z] = this.#cubeAt(index);
    let share = 1;
    for (let s = 0; s < steps.length; s += 4) {
      const entered = this.#index(x + steps[s], y + steps[s + 1], z + steps[s + 2]);
      if (entered < 0) break;
      share *= (1 - this.#looks[this.#blocks[entered]].faces[steps[s + 3]].a) ** 2;
    }
    return this.#sunShares[index] = share;
  }

  /** Computes one cube, and returns by what share it changed. */
  #update(index: number): number {
    const [status, ...color] = this.gather(index);
    this.#statuses[index] = status;
    return Math.max(...color.map((sum, channel) => {
      const former = this.#values[3 * index + channel],
        value = sum < FLOOR ? 0 : Math.min(CAP, sum);
      this.#values[3 * index + channel] = value;
      return Math.abs(value - former) / Math.max(value, FLOOR);
    }));
  }
}
