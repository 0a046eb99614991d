// Packs a small grid into a tree of boxes. The grid is halved down to single cells. On the way back,
// two halves of one kind that make a box together become that box, so a wall ends as a single node.

/**
 * A node is its lower x, y, z, its upper x, y, z, the length of its subtree, and its kind. Nodes
 * come after their children, so a walk from the end can skip a subtree by that length.
 */
export const NODE = 8, SUBTREE = 6, KIND = 7;
/** The kind of a node with children, and of an empty cell. */
export const NOTHING = 0;
/** The longest side of a grid. */
export const SIDE = 16;

let scratch: Uint16Array | undefined;

class Packer {
  readonly nodes: Uint16Array = scratch ??= new Uint16Array(2 * NODE * SIDE ** 3);
  length = 0;
  readonly #cells: Uint16Array;
  readonly #canMerge: readonly boolean[];

  constructor(cells: Uint16Array, canMerge: readonly boolean[]) {
    this.#cells = cells;
    this.#canMerge = canMerge;
  }

  pack(x: number, y: number, z: number, sx: number, sy: number, sz: number): void {
    const { nodes, length: start } = this, kind = this.#soleKind(x, y, z, sx, sy, sz);
    if (kind === NOTHING) return;
    if (kind > 0 && (sx * sy * sz === 1 || this.#canMerge[kind])) {
      nodes[start] = x;
      nodes[start + 1] = y;
      nodes[start + 2] = z;
      nodes[start + 3] = x + sx;
      nodes[start + 4] = y + sy;
      nodes[start + 5] = z + sz;
      nodes[start + SUBTREE] = NODE;
      nodes[start + KIND] = kind;
      this.length += NODE;
      return;
    }
    const axis = sy >= sx && sy >= sz ? 1 : sx >= sz ? 0 : 2;
    const dx = axis === 0 ? sx >> 1 : 0,
      dy = axis === 1 ? sy >> 1 : 0,
      dz = axis === 2 ? sz >> 1 : 0;
    this.pack(x + dx, y + dy, z + dz, sx - dx, sy - dy, sz - dz);
    const middle = this.length;
    this.pack(x, y, z, dx || sx, dy || sy, dz || sz);
    if (start < middle && middle < this.length) this.#join(start, middle - NODE, axis);
  }

  /** The kind of all the cells of a box, or -1 if they differ. */
  #soleKind(x: number, y: number, z: number, sx: number, sy: number, sz: number): number {
    const cells = this.#cells, kind = cells[(x * SIDE + y) * SIDE + z];
    for (let i = x; i < x + sx; i++) {
      for (let j = y; j < y + sy; j++) {
        const row = (i * SIDE + j) * SIDE + z;
        for (let k = 0; k < sz; k++) if (cells[row + k] !== kind) return -1;
      }
    }
    return kind;
  }

  /** Makes one node of the last two subtrees: from `start` to the node `high`, and the rest. */
  #join(start: number, high: number, axis: number): void {
    const { nodes } = this, low = this.length - NODE, kind = nodes[low + KIND];
    let isOneBox = this.#canMerge[kind] && nodes[high + KIND] === kind &&
      nodes[low + 3 + axis] === nodes[high + axis];
    for (let k = 0; k < 6 && isOneBox; k++) {
      isOneBox = k % 3 === axis || nodes[low + k] === nodes[high + k];
    }
    const at = isOneBox ? high : this.length;
    for (let k = 0; k < 3; k++) {
      nodes[at + k] = Math.min(nodes[low + k], nodes[high + k]);
      nodes[at + 3 + k] = Math.max(nodes[low + 3 + k], nodes[high + 3 + k]);
    }
    this.length = at + NODE;
    nodes[at + SUBTREE] = this.length - start;
    nodes[at + KIND] = isOneBox ? kind : NOTHING;
  }
}

/** The nodes for the first `size` of `cells`, which holds a kind at `(x * SIDE + y) * SIDE + z`. */
export function packBoxes(
  cells: Uint16Array,
  size: readonly number[],
  canMerge: readonly boolean[],
): Uint16Array {
  const packer = new Packer(cells, canMerge);
  packer.pack(0, 0, 0, size[0], size[1], size[2]);
  return packer.nodes.slice(0, packer.length);
}
