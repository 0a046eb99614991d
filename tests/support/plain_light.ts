// The light model computed the plain way, as the Rust original does: a queue of cubes, each traced
// afresh at every visit. It shares no code with the library, so it checks it and is its baseline.
import { Face6, type Rgb, type Space, type Vec3 } from "../../mod.ts";

const [UNINITIALIZED, NO_RAYS, OPAQUE, VISIBLE] = [0, 1, 2, 3];
const NORMALS = Face6.ALL.map((face) => face.normalVector());
const VALUES = Float64Array.from({ length: 256 }, (_, k) => k && 2 ** ((k - 128) / 16));

function pack(value: number): number {
  return Math.max(0, Math.min(255, Math.floor(16 * Math.log2(value) + 128 + 1e-9)));
}

function makeRays(distance: number) {
  const rays = [];
  for (let n = 0; n < 11 ** 3; n++) {
    const v = [Math.floor(n / 121) - 5, Math.floor(n / 11) % 11 - 5, n % 11 - 5];
    if (!v.some((c) => Math.abs(c) === 5)) continue;
    const length = Math.fround(Math.sqrt(v[0] ** 2 + v[1] ** 2 + v[2] ** 2));
    const d = v.map((c) => Math.fround(c / length));
    const next = d.map((c) => 0.5 / Math.abs(c)), at = [0, 0, 0], steps = [];
    while (Math.min(...next) <= Math.min(distance, 127)) {
      const axis = next.lastIndexOf(Math.min(...next));
      at[axis] += Math.sign(d[axis]);
      next[axis] += 1 / Math.abs(d[axis]);
      steps.push(...at, d[axis] > 0 ? axis : axis + 3);
    }
    rays.push({
      steps: Int32Array.from(steps),
      weights: NORMALS.map((normal) =>
        Math.round(255 * Math.max(0, d[0] * normal[0] + d[1] * normal[1] + d[2] * normal[2])) / 255
      ),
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
  /** Four bytes a cube, as `Space.readLight` gives them. */
  readonly light: Uint8Array;
  #space: Space;
  #size: number[];
  #rays;
  #sky: readonly Rgb[];
  #looks;
  #blocks: Uint16Array;
  #priorities: Uint8Array;
  #queues = Array.from({ length: 256 }, (): number[] => []);
  #top = 0;
  #read: number[] = [];

  /** Starts from darkness, or from `light`. */
  constructor(space: Space, light?: Uint8Array) {
    const { sky, light: physics } = space.physics;
    this.#space = space;
    this.#size = [...space.bounds.size()];
    this.#rays = makeRays(physics.type === "rays" ? physics.maximumDistance : 0);
    this.#sky = sky.type === "uniform" ? new Array(8).fill(sky.color) : sky.colors;
    this.#looks = looksOf(space);
    this.#blocks = space.readBlockIndices(space.bounds);
    this.light = light?.slice() ?? new Uint8Array(4 * this.#blocks.length);
    this.#priorities = new Uint8Array(this.#blocks.length);
  }

  /** Sweeps all cubes until no byte changes: the model's exact answer. */
  settle(): Uint8Array {
    for (let changed = true; changed;) {
      changed = false;
      for (let i = 0; i < this.#blocks.length; i++) changed = this.#update(i) > 0 || changed;
    }
    return this.light;
  }

  /** Queues every cube and empties the queue, as the original bakes a new space. */
  bake(): void {
    for (let i = this.#blocks.length - 1; i >= 0; i--) this.#enqueue(i, 200);
    this.#drain();
  }

  /** Follows an edit of one cube of the space. */
  relight(cube: Vec3): void {
    const [x, y, z] = cube.map((c, axis) => c - this.#space.bounds.lower[axis]);
    this.#looks = looksOf(this.#space);
    this.#blocks[this.#index(x, y, z)] = this.#space.getBlockIndex(cube)!;
    for (const [dx, dy, dz] of [[0, 0, 0], ...NORMALS]) {
      const index = this.#index(x + dx, y + dy, z + dz);
      if (index >= 0) this.#enqueue(index, 250);
    }
    this.#drain();
  }

  #index(x: number, y: number, z: number): number {
    const size = this.#size;
    const isInside = x >= 0 && y >= 0 && z >= 0 && x < size[0] && y < size[1] && z < size[2];
    return isInside ? (x * size[1] + y) * size[2] + z : -1;
  }

  #enqueue(index: number, priority: number): void {
    if (this.#priorities[index] >= priority) return;
    this.#priorities[index] = priority;
    this.#queues[priority].push(index);
    this.#top = Math.max(this.#top, priority);
  }

  #drain(): void {
    while (this.#top > 0) {
      const index = this.#queues[this.#top].pop();
      if (index === undefined) this.#top--;
      else if (this.#priorities[index] === this.#top) {
        this.#priorities[index] = 0;
        const change = this.#update(index);
        if (change >= 2) { for (const read of this.#read) this.#enqueue(read, (change >> 1) + 1); }
      }
    }
  }

  /** Computes one cube, and returns by how much it changed. */
  #update(index: number): number {
    const before = this.light.slice(4 * index, 4 * index + 4);
    const after = this.#compute(index);
    this.light.set(after, 4 * index);
    const change = Math.max(...[0, 1, 2].map((k) => Math.abs(before[k] - after[k])));
    return Math.min(255, change + (before[3] === after[3] || before[3] === UNINITIALIZED ? 0 : 63));
  }

  #compute(index: number): number[] {
    const looks = this.#looks, blocks = this.#blocks, light = this.light, size = this.#size;
    const own = looks[blocks[index]];
    this.#read.length = 0;
    if (own.solid && !own.emits) return [0, 0, 0, OPAQUE];
    if (own.solid) return [pack(own.glow.r), pack(own.glow.g), pack(own.glow.b), VISIBLE];
    const z = index % size[2], y = Math.floor(index / size[2]) % size[1];
    const x = Math.floor(index / size[2] / size[1]);
    const beside = (n: Vec3, sign: number) =>
      looks[blocks[this.#index(x + sign * n[0], y + sign * n[1], z + sign * n[2])]];
    const gathers = NORMALS.map((n) =>
      own.visible || beside(n, -1)?.visible || beside(n, 1)?.emits
    );
    if (!gathers.includes(true)) return [0, 0, 0, NO_RAYS];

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
        const look = looks[blocks[entered]];
        if (look.visible) {
          const { r, g, b, a } = look.faces[steps[s + 3]], { glow } = look;
          if (a > 0) {
            red += weight * (glow.r + a * Math.min(r, 1) * VALUES[light[4 * previous]]);
            green += weight * (glow.g + a * Math.min(g, 1) * VALUES[light[4 * previous + 1]]);
            blue += weight * (glow.b + a * Math.min(b, 1) * VALUES[light[4 * previous + 2]]);
            weight *= look.opaque[steps[s + 3]] ? 0 : 1 - a;
            this.#read.push(previous);
          }
          if (a < 1) {
            red += weight * (glow.r + a * VALUES[light[4 * entered]]);
            green += weight * (glow.g + a * VALUES[light[4 * entered + 1]]);
            blue += weight * (glow.b + a * VALUES[light[4 * entered + 2]]);
            weight *= 1 - a;
            this.#read.push(entered);
          }
        }
        previous = entered;
      }
      const sky = this.#sky[octant];
      red += weight * sky.r, green += weight * sky.g, blue += weight * sky.b;
    }
    return [pack(red / total), pack(green / total), pack(blue / total), VISIBLE];
  }
}
