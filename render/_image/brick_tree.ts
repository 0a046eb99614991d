// Finds a scene's bricks, however far apart they are. Each node has 4³ entries. An entry is 0 where
// all is empty, the start of another node, or at the last level a brick's position plus 1. Places
// count in bricks.
import type { Vec3 } from "../../math/mod.ts";
import type { Scene } from "./scene.ts";

type BrickTree = Scene["tree"];

function entryOf(x: number, y: number, z: number, shift: number): number {
  return (x >> shift & 3) << 4 | (y >> shift & 3) << 2 | z >> shift & 3;
}

/** The position of the brick at a place; or if there is none, ~n, where 2^n bricks round it are empty. */
export function findBrick(
  { levels, base, nodes }: BrickTree,
  x: number,
  y: number,
  z: number,
): number {
  x -= base[0], y -= base[1], z -= base[2];
  let entry = 0;
  for (let shift = 2 * levels - 2; shift >= 0; shift -= 2) {
    entry = nodes[entry + entryOf(x, y, z, shift)];
    if (entry === 0) return ~shift;
  }
  return entry - 1;
}

export class BrickTreeBuilder implements BrickTree {
  readonly levels: number;
  readonly base: Vec3;
  nodes: Int32Array = new Int32Array(64);
  #length = 64;

  /** For places from `first` to `last`, both included. */
  constructor(first: Vec3, last: Vec3) {
    const span = Math.max(1, ...last.map((n, axis) => n - first[axis]));
    this.levels = 33 - Math.clz32(span) >> 1;
    this.base = first;
  }

  add(place: Vec3, brick: number): void {
    const [x, y, z] = place.map((n, axis) => n - this.base[axis]);
    let node = 0;
    for (let shift = 2 * this.levels - 2; shift > 0; shift -= 2) {
      const at = node + entryOf(x, y, z, shift);
      node = this.nodes[at] || this.#addNode();
      this.nodes[at] = node;
    }
    this.nodes[node + entryOf(x, y, z, 0)] = brick + 1;
  }

  build(): BrickTree {
    return { levels: this.levels, base: this.base, nodes: this.nodes.slice(0, this.#length) };
  }

  #addNode(): number {
    if (this.#length === this.nodes.length) {
      const nodes = new Int32Array(2 * this.#length);
      nodes.set(this.nodes);
      this.nodes = nodes;
    }
    return (this.#length += 64) - 64;
  }
}
