// Follows all rays of all 64 cubes of a brick at once, one bit a cube, so that a step through air
// costs one load and one AND. What comes out depends on the blocks alone, and so can be kept.
import {
  BUNDLE_BYTES,
  BUNDLE_DEPTH,
  BUNDLE_END,
  BUNDLE_FACES,
  BUNDLE_FIRST,
  BUNDLE_SKIP,
  bundleCount,
  BUNDLES,
  maskOffsets,
  NODE_BYTES,
  nodeCount,
  nodes,
} from "./tree";
import { solidMasks } from "./window";

/** A contact: the lanes that enter a visible block at a node, then that node's address. */
export const CONTACT_BYTES: usize = 12;
export const CONTACT_NODE: usize = 8;
/** Added to the address if the blocks are not solid, so that the rays go on. */
export const SEE_THROUGH: usize = 1;

/** For each set of faces, the lanes that gather light for any of them. */
export const LANES_BY_FACES = memory.data(64 * 8, 8);
/** For each depth of bundle, the lanes whose rays are still going. */
const ALIVE = memory.data(256 * 8, 8);

export function mostContactBytes(): usize {
  return (2 * nodeCount + 1) * CONTACT_BYTES;
}

/** Writes the contacts of `lanes` at `out`, depth first, then one past all nodes. Returns the end. */
export function walk(mask: usize, lanes: u64, out: usize): usize {
  const offsets = maskOffsets, toSolid = solidMasks;
  const nodeOrigin = nodes - offsets * (NODE_BYTES / 4);
  const last = BUNDLES + bundleCount * BUNDLE_BYTES;
  store<u64>(ALIVE, lanes);
  for (let bundle = BUNDLES; bundle < last;) {
    const level = ALIVE + 8 * load<u32>(bundle, BUNDLE_DEPTH);
    let alive = load<u64>(level) &
      load<u64>(LANES_BY_FACES + 8 * load<u32>(bundle, BUNDLE_FACES));
    const end = alive != 0 ? offsets + 4 * load<u32>(bundle, BUNDLE_END) : 0;
    for (
      let at = offsets + 4 * load<u32>(bundle, BUNDLE_FIRST);
      at < end;
      at += 4
    ) {
      const address = mask + load<i32>(at);
      const hits = alive & load<u64>(address);
      if (hits == 0) continue;
      const stopped = hits & load<u64>(address + toSolid);
      const node = nodeOrigin + at * (NODE_BYTES / 4);
      // Both are written and kept only if needed, since a branch here could not be predicted.
      store<u64>(out, stopped);
      store<u32>(out, node, CONTACT_NODE);
      out += <usize> (stopped != 0) * CONTACT_BYTES;
      store<u64>(out, hits ^ stopped);
      store<u32>(out, node + SEE_THROUGH, CONTACT_NODE);
      out += <usize> (hits != stopped) * CONTACT_BYTES;
      alive ^= stopped;
      if (alive == 0) break;
    }
    store<u64>(level, alive, 8);
    const skip = BUNDLES + load<u32>(bundle, BUNDLE_SKIP) * BUNDLE_BYTES;
    bundle = alive != 0 ? bundle + BUNDLE_BYTES : skip;
  }
  store<u32>(out, u32.MAX_VALUE, CONTACT_NODE);
  return out + CONTACT_BYTES;
}
