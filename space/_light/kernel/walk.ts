// Follows all rays of all 64 cubes of a brick at once, one bit a cube, so that a step through air
// costs one load and one AND.
import { CONTACT_BYTES, CONTACT_NODE, contactsEnd, setContactsEnd } from "./contacts";
import { goFar } from "./far";
import { LANES_BY_FACES } from "./lanes";
import {
  BUNDLE_BYTES,
  DEPTH,
  END,
  FACES,
  FIRST,
  NODE_BYTES,
  NODES,
  OCTANT,
  OFFSETS,
  PACE,
  RAY,
  SKIP,
  STEPS_BEFORE,
} from "./ray_tree";
import { ALIVE, IS_DIMMED, LEVEL_BYTES, LEVELS, seeThrough, SHARES } from "./see_through";
import { intsAt, least } from "./vectors";
import { IN_VIEW, toSolid } from "./window";

/** For each octant, how far the brick's rays go along each axis before they have left all behind. */
const ROOM = <i32> memory.data(8 * 16, 16);

export function startWalk(corner: v128, lit: u64): void {
  const far = i32x4.splat(1024);
  const ahead = i32x4.sub(i32x4.max_s(v128.load(IN_VIEW, 16), corner), corner);
  const last = i32x4.add(corner, i32x4.splat(3));
  const behind = i32x4.sub(last, i32x4.min_s(v128.load(IN_VIEW), last));
  for (let octant = 0; octant < 8; octant++) {
    const isAhead = i32x4.neg(intsAt(octant >> 2, octant >> 1 & 1, octant & 1));
    const cubes = i32x4.min_u(v128.bitselect(ahead, behind, isAhead), far);
    v128.store(ROOM + 16 * octant, f32x4.add(f32x4.convert_i32x4_s(cubes), f32x4.splat(0.5)));
  }
  for (let at = 0; at < 256; at += 16) v128.store(LEVELS + at, f32x4.splat(1));
  store<u64>(LEVELS, lit, ALIVE);
  store<i32>(LEVELS, LEVELS, SHARES);
}

/** The node of a bundle by which its rays have left all behind, which may be past its end. */
function lastNeeded(bundle: i32): i32 {
  const room = v128.load(ROOM + 16 * load<i32>(bundle, OCTANT));
  const steps = f32x4.add(least(f32x4.mul(room, v128.load(bundle, PACE))), f32x4.splat(0x800000));
  const rounded = i32x4.extract_lane(steps, 0) & 0x7fffff;
  return load<i32>(bundle, FIRST) - load<i32>(bundle, STEPS_BEFORE) + rounded + 1;
}

/** Follows the rays from `bundle` to just before `last`, for the brick at `corner`. */
export function walk(corner: i32, bundle: i32, last: i32, seesFar: bool): void {
  const solids = toSolid;
  while (bundle < last) {
    const above = LEVELS + LEVEL_BYTES * load<i32>(bundle, DEPTH), level = above + LEVEL_BYTES;
    let alive = load<u64>(above, ALIVE) & load<u64>(LANES_BY_FACES + 8 * load<i32>(bundle, FACES));
    if (!alive) {
      bundle = load<i32>(bundle, SKIP);
      continue;
    }
    const dimmed = load<u64>(above, IS_DIMMED), needed = lastNeeded(bundle);
    const end = OFFSETS + 4 * min(needed, load<i32>(bundle, END));
    let at = OFFSETS + 4 * load<i32>(bundle, FIRST), out = contactsEnd;
    for (; at < end; at += 4) {
      const address = corner + load<i32>(at), hits = alive & load<u64>(address);
      if (!hits) continue;
      if (hits & (dimmed | ~load<u64>(address + solids))) break;
      store<u64>(out, hits);
      store<i32>(out, nodeAt(at), CONTACT_NODE);
      out += CONTACT_BYTES;
      alive ^= hits;
      if (!alive) break;
    }
    setContactsEnd(out);
    store<u64>(level, alive, ALIVE);
    store<u64>(level, dimmed, IS_DIMMED);
    store<i32>(level, load<i32>(above, SHARES), SHARES);
    if (alive && at < end) {
      seeThrough(corner, nodeAt(at), nodeAt(end), level);
      alive = load<u64>(level, ALIVE);
    }
    const isCut = needed < load<i32>(bundle, END);
    if (alive && !isCut && load<i32>(bundle, RAY) < 0) {
      bundle += BUNDLE_BYTES;
      continue;
    }
    if (seesFar && alive && !isCut) goFar(bundle, alive, load<i32>(level, SHARES));
    bundle = load<i32>(bundle, SKIP);
  }
}

/** From an entry of `OFFSETS` to its node. */
function nodeAt(entry: i32): i32 {
  return NODES + (entry - OFFSETS) * (NODE_BYTES / 4);
}
