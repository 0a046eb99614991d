// The rays, merged by their common beginnings and laid out depth first. A node is one step into a
// cube. A bundle is a run of nodes that the same rays share, so it has one weight.
import {
  aligned,
  FACE_BYTES,
  INBOX,
  MASK_BYTES,
  reserve,
  TREE,
} from "./layout";

/** A bundle: seven fields of its own, then its weight for each face. */
export const BUNDLE_BYTES: usize = 48;
export const BUNDLE_FIRST: usize = 0;
export const BUNDLE_END: usize = 4;
/** The first bundle that is not below this one. */
export const BUNDLE_SKIP: usize = 8;
export const BUNDLE_DEPTH: usize = 12;
export const BUNDLE_FACES: usize = 16;
export const BUNDLE_OCTANT: usize = 20;
const BUNDLE_WEIGHTS: usize = 24;

/** A node: the offset of the cell entered, the step back, the end of its subtree, and two lookups. */
export const NODE_BYTES: usize = 16;
export const NODE_CELL: usize = 0;
export const NODE_PREVIOUS: usize = 4;
export const NODE_END: usize = 8;
export const NODE_WEIGHT: usize = 12;
export const NODE_FACE: usize = 14;

/** A set of faces has a bit for each. */
export const ALL_FACES: usize = 63;

export let bundleCount: usize = 0;
export let nodeCount: usize = 0;
export const BUNDLES: usize = TREE;
let steps: usize = 0;
export let nodes: usize = 0;
/** For each node, its offset in the masks; apart from the rest, since the walk reads nothing else. */
export let maskOffsets: usize = 0;
/** For each of the 64 sets of faces that a cube can gather for, the weight of each bundle. */
export let weights: usize = 0;
export let treeEnd: usize = 0;

/** For each octant, the first node after its rays. */
export const OCTANT_ENDS = memory.data(8 * 4);
/** For each set of faces, the weight of each octant's rays. */
export const OCTANT_WEIGHTS = memory.data(64 * 8 * 4);

/** Takes the bundles and then the steps from the inbox. */
export function setTree(
  newBundleCount: usize,
  newNodeCount: usize,
  octants: usize,
): usize {
  bundleCount = newBundleCount;
  nodeCount = newNodeCount;
  steps = BUNDLES + bundleCount * BUNDLE_BYTES;
  nodes = aligned(steps + 4 * nodeCount);
  maskOffsets = nodes + nodeCount * NODE_BYTES;
  weights = maskOffsets + 4 * nodeCount;
  treeEnd = aligned(weights + 64 * 4 * bundleCount);
  if (!reserve(treeEnd)) unreachable();
  memory.copy(BUNDLES, INBOX, bundleCount * BUNDLE_BYTES + 4 * nodeCount);

  memory.fill(OCTANT_WEIGHTS, 0, 64 * 8 * 4);
  memory.fill(weights, 0, 4 * bundleCount);
  for (let faces: usize = 1; faces < 64; faces++) {
    const row = weights + 4 * bundleCount * faces;
    const fewer = weights + 4 * bundleCount * (faces & (faces - 1));
    for (let b: usize = 0; b < bundleCount; b++) {
      const bundle = BUNDLES + b * BUNDLE_BYTES;
      const weight = load<f32>(fewer + 4 * b) +
        <f32> load<u32>(bundle + 4 * ctz(faces), BUNDLE_WEIGHTS);
      store<f32>(row + 4 * b, weight);
      if (load<u32>(bundle, BUNDLE_DEPTH) > 0) continue;
      const octant = load<u32>(bundle, BUNDLE_OCTANT);
      store<f32>(OCTANT_WEIGHTS + 32 * faces + 4 * octant, weight);
      store<u32>(OCTANT_ENDS + 4 * octant, subtreeEnd(bundle));
    }
  }
  octantCount = octants;
  return 0;
}

/** 8, or 1 for a uniform sky, whose rays are merged across octants too. */
export let octantCount: usize = 0;

function subtreeEnd(bundle: usize): usize {
  const skip = load<u32>(bundle, BUNDLE_SKIP);
  const end = skip < bundleCount
    ? load<u32>(BUNDLES + skip * BUNDLE_BYTES)
    : nodeCount;
  return nodes + end * NODE_BYTES;
}

/** Turns each step into offsets for a window with these strides, in bytes. */
export function linkTree(cellX: i32, cellY: i32, maskX: i32, maskY: i32): void {
  for (let b: usize = 0; b < bundleCount; b++) {
    const bundle = BUNDLES + b * BUNDLE_BYTES;
    const end = subtreeEnd(bundle);
    for (
      let n = load<u32>(bundle, BUNDLE_FIRST);
      n < load<u32>(bundle, BUNDLE_END);
      n++
    ) {
      const x = <i32> load<i8>(steps + 4 * n);
      const y = <i32> load<i8>(steps + 4 * n, 1);
      const z = <i32> load<i8>(steps + 4 * n, 2);
      const move = <i32> load<u8>(steps + 4 * n, 3);
      const stride = move % 3 == 0 ? cellX : move % 3 == 1 ? cellY : 8;
      const cell = x * cellX + y * cellY + z * 8;
      const node = nodes + n * NODE_BYTES;
      store<i32>(node, cell, NODE_CELL);
      store<i32>(node, move < 3 ? stride : -stride, NODE_PREVIOUS);
      store<u32>(node, end, NODE_END);
      store<u16>(node, 4 * b, NODE_WEIGHT);
      store<u16>(node, ((move + 3) % 6) * FACE_BYTES, NODE_FACE);
      store<i32>(maskOffsets + 4 * n, x * maskX + y * maskY + z * MASK_BYTES);
    }
  }
}
