// Follows all rays of all 64 cubes of a brick at once, one bit a cube. A step costs one load and
// two ANDs whatever it meets, and has no branch on what it meets, which could not be predicted.
import { aligned } from "./layout";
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
import { loadBrick } from "./window";

/** For each set of faces, the lanes that gather light for any of them. */
export const LANES_BY_FACES = memory.data(64 * 8, 8);
/** For each lane, the end of its list of hits. */
export const LANE_ENDS = memory.data(64 * 4);
/** For each depth of bundle, the lanes whose rays are still going. */
const ALIVE = memory.data(256 * 8, 8);

/** A node and the lanes that hit something there. */
const CONTACT_BYTES: usize = 12;
let contacts: usize = 0;
let laneLists: usize = 0;
let laneStride: usize = 0;

/** Places the walk's lists from `start`, and returns their end. */
export function layOutWalk(start: usize): usize {
  contacts = start;
  laneLists = aligned(contacts + (nodeCount + 1) * CONTACT_BYTES);
  // An odd number of cache lines, so that the lists do not compete for the same sets.
  laneStride = aligned(4 * nodeCount + 4) | 64;
  return laneLists + 64 * laneStride;
}

export function laneList(lane: usize): usize {
  return laneLists + lane * laneStride;
}

function findContacts(mask: usize, lanes: u64): usize {
  const offsets = maskOffsets;
  const last = BUNDLES + bundleCount * BUNDLE_BYTES;
  let out = contacts;
  store<u64>(ALIVE, lanes);
  for (let bundle = BUNDLES; bundle < last;) {
    const level = ALIVE + 8 * load<u32>(bundle, BUNDLE_DEPTH);
    let alive = load<u64>(level) & load<u64>(LANES_BY_FACES + 8 * load<u32>(bundle, BUNDLE_FACES));
    const end = offsets + 4 * load<u32>(bundle, BUNDLE_END);
    for (let at = offsets + 4 * load<u32>(bundle, BUNDLE_FIRST); at < end && alive != 0; at += 4) {
      const brick = loadBrick(mask + load<i32>(at));
      const hits = alive & i64x2.extract_lane(brick, 0);
      alive &= ~i64x2.extract_lane(brick, 1);
      store<u64>(out, hits);
      store<u32>(out, at, 8);
      out += <usize> (hits != 0) * CONTACT_BYTES;
    }
    store<u64>(level, alive, 8);
    const skip = BUNDLES + load<u32>(bundle, BUNDLE_SKIP) * BUNDLE_BYTES;
    bundle = alive != 0 ? bundle + BUNDLE_BYTES : skip;
  }
  return out;
}

/** Lists for each of `lanes`, depth first, the nodes at which its rays enter a visible block. */
export function walk(mask: usize, lanes: u64): void {
  const end = findContacts(mask, lanes);
  for (let lane: usize = 0; lane < 64; lane++) store<u32>(LANE_ENDS + 4 * lane, laneList(lane));
  const nodeOrigin = nodes - maskOffsets * (NODE_BYTES / 4);
  for (let contact = contacts; contact < end; contact += CONTACT_BYTES) {
    const node = nodeOrigin + load<u32>(contact, 8) * (NODE_BYTES / 4);
    let hits = load<u64>(contact);
    do {
      const slot = 4 * <usize> ctz(hits);
      const at = load<u32>(slot, LANE_ENDS);
      store<u32>(at, node);
      store<u32>(slot, at + 4, LANE_ENDS);
      hits &= hits - 1;
    } while (hits != 0);
  }
}
