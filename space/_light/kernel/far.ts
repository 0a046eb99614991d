// The far field. Of the lanes whose ray has run out of distance, one goes on for all that are joined
// to it within the brick. They are on the same side of any wall, so a sealed hall stays black.
import { SOLID, VISIBLE } from "./chunks";
import { addPartialHit, slotOf, weightOf } from "./lanes";
import { GATHERED, mainFace, mainSource, march } from "./march";
import { DIRECTIONS, RAY, RAY_COUNT, REACHED, weightOffset } from "./ray_tree";
import { cubeOfLane, fromNeighbours, lowest, scaled, sumOf } from "./vectors";

/** A group: its lanes, then what its last far ray brought and hit, and that ray's number. */
const GROUP_BYTES = 48, LIGHT = 16, HIT = 12, LAST_RAY = 32;
const GROUPS = <i32> memory.data(64 * GROUP_BYTES, 16);
/** A far hit is a source and a face, as in a row. They lie below the nodes in memory. */
const HITS = <i32> memory.data(8 * 16 * RAY_COUNT, 8), HITS_END = HITS + 8 * 16 * RAY_COUNT;
const CORNER = <i32> memory.data(16, 16);
const MIDDLE: u64 = 0x0000066006600000, NEAR_MIDDLE: u64 = 0x06606ff66ff60660;
/** Rays whose directions have at least this cosine share one far ray. */
const SHARING_COSINE: f32 = 0.975;

let groupsEnd = GROUPS, nextHit = HITS;

/** Splits the lit lanes of a brick into groups that are joined through air, or through glass. */
export function startFarRays(chunk: i32, brick: i32, corner: v128, lit: u64): void {
  const visible = load<u64>(chunk + 8 * brick, VISIBLE),
    solid = load<u64>(chunk + 8 * brick, SOLID);
  v128.store(CORNER, corner);
  nextHit = HITS;
  for (groupsEnd = GROUPS; lit; groupsEnd += GROUP_BYTES) {
    let group = lit & -lit;
    const medium = group & visible ? visible & ~solid : ~visible;
    for (let former: u64 = 0; former != group;) {
      former = group;
      for (let face = 0; face < 6; face++) group |= fromNeighbours(group, face) & medium;
    }
    store<u64>(groupsEnd, group);
    store<i32>(groupsEnd, -1, LAST_RAY);
    lit &= ~group;
  }
}

function isNear(ray: i32, other: i32): bool {
  if (other < 0) return false;
  const parts = f32x4.mul(v128.load(DIRECTIONS + 16 * ray), v128.load(DIRECTIONS + 16 * other));
  return sumOf(parts) >= SHARING_COSINE;
}

function castFor(group: i32, leaf: i32, lanes: u64): void {
  const ray = load<i32>(leaf, RAY);
  const middle = lanes & MIDDLE
    ? lanes & MIDDLE
    : lanes & NEAR_MIDDLE
    ? lanes & NEAR_MIDDLE
    : lanes;
  const origin = i32x4.add(v128.load(CORNER), cubeOfLane(lowest(middle)));
  const steps = i32x4.abs(v128.load(leaf, REACHED));
  march(origin, steps, v128.load(DIRECTIONS + 16 * ray), true);
  v128.store(group, v128.load(GATHERED), LIGHT);
  store<i32>(group, ray, LAST_RAY);
  store<i32>(group, 0, HIT);
  if (!mainSource || nextHit == HITS_END) return;
  store<i32>(nextHit, mainSource);
  store<i32>(nextHit, mainFace, 4);
  store<i32>(group, nextHit, HIT);
  nextHit += 8;
}

/** Follows the lanes that are alive at the end of a leaf. */
export function goFar(leaf: i32, alive: u64, shares: i32): void {
  const bundle = weightOffset(leaf);
  for (let group = GROUPS; group < groupsEnd; group += GROUP_BYTES) {
    let lanes = alive & load<u64>(group);
    if (!lanes) continue;
    if (!isNear(load<i32>(leaf, RAY), load<i32>(group, LAST_RAY))) castFor(group, leaf, lanes);
    const light = v128.load(group, LIGHT), hit = load<i32>(group, HIT);
    if (!v128.any_true(light)) continue;
    do {
      const slot = slotOf(lanes), share = weightOf(slot, bundle) * load<f32>(shares + (slot >> 6));
      addPartialHit(slot, scaled(light, share), hit);
      lanes &= lanes - 1;
    } while (lanes);
  }
}
