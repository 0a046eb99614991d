// A tree of boxes over the chunks, for a ray or a moving box that has a long way to go through
// nothing. It is made when first needed, and again if chunks have come or gone since.
import { CHUNK } from "./chunk.ts";
import type { ChunkGrid } from "./chunk_grid.ts";
import { ChunkMap, type Placed } from "./chunk_map.ts";

/** A chunk, or a group of nodes. Its position counts in groups of its own size. */
interface Node extends Placed {
  /** The lower corner of the cubes under it, then the upper. */
  readonly box: number[];
  readonly children: Node[];
}

/** Something that moves through space. */
interface ChunkSearch {
  /** When it first could meet anything in a box: `Infinity` for never. */
  timeOf(box: readonly number[]): number;
  /** Takes a chunk, and returns the latest time that is still of interest. */
  visit(box: readonly number[], time: number): number;
}

const trees = /* @__PURE__ */ new WeakMap<ChunkGrid, { revision: number; roots: Node[] }>();

function group(nodes: Node[]): Node[] {
  const groups = new ChunkMap<Node>();
  for (const node of nodes) {
    const x = node.x >> 2, y = node.y >> 2, z = node.z >> 2;
    const { box, children } = groups.get(x, y, z) ??
      groups.add({ x, y, z, box: [...node.box], children: [] });
    children.push(node.children.length === 1 ? node.children[0] : node);
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(box[axis], node.box[axis]);
      box[axis + 3] = Math.max(box[axis + 3], node.box[axis + 3]);
    }
  }
  return groups.all();
}

function rootsOf(grid: ChunkGrid): Node[] {
  const { revision } = grid.chunks, tree = trees.get(grid);
  if (tree?.revision === revision) return tree.roots;
  let roots = grid.chunks.all().map(({ x, y, z }): Node => {
    const box = [x, y, z, x + 1, y + 1, z + 1].map((position) => CHUNK * position);
    return { x, y, z, box, children: [] };
  });
  // Positions end up as -1 or 0, so this ends.
  while (roots.length > 8) roots = group(roots);
  trees.set(grid, { revision, roots });
  // The extent may be all that made the way look long.
  grid.extent.tighten();
  return roots;
}

/** Visits each chunk that could be met in time, roughly from first to last. */
export function searchChunks(grid: ChunkGrid, search: ChunkSearch): void {
  let limit = Number.MAX_VALUE;
  const descend = (nodes: Node[]): void => {
    const met = nodes.map((node) => ({ node, time: search.timeOf(node.box) }))
      .filter(({ time }) => time <= limit).sort((a, b) => a.time - b.time);
    for (const { node, time } of met) {
      if (time > limit) return;
      if (node.children.length > 0) descend(node.children);
      else limit = search.visit(node.box, time);
    }
  };
  descend(rootsOf(grid));
}
