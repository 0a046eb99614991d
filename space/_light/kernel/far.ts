// The far field. Of the lanes whose ray has run out of distance, one goes on for all that are joined
// to it within the brick. They are on the same side of any wall, so a sealed hall stays black.
import { SOLID, VISIBLE } from "./chunks";
import { absorb, addHit, slotOf, weightOf } from "./lanes";
import { GATHERED, mainFace, mainSource, march } from "./march";
import { DIRECTION, RAY_COUNT, REACHED, TAIL_WEIGHTS } from "./ray_tree";
import { cubeOfLane, fromNeighbours, lowest, scaled, sumOf } from "./vectors";

/** A group: its lanes, then what its last far ray brought and hit, and that ray's tail. */
const GROUP_BYTES = 48, LIGHT = 16, HIT = 12, LAST_TAIL = 32;
const GROUPS = <i32> memory.data(64 * GROUP_BYTES, 16);
/** A far hit is a source and a face, as in a row. They lie below the nodes in memory. */
const HITS = <i32> memory.data(8 * 16 * RAY_COUNT, 8), HITS_END = HITS + 8 * 16 * RAY_COUNT;
const CORNER = <i32> memory.data(16, 16);
const MIDDLE: u64 = 0x0000066006600000, NEAR_MIDDLE: u64 = 0x06606ff66ff60660;
/** Rays whose directions have at least this cosine share one far ray. */
const SHARING_COSINE: f32 = 0.985;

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
    store<i32>(groupsEnd, 0, LAST_TAIL);
    lit &= ~group;
  }
}

/** Whether a group's last far ray can stand for a tail's. */
function canShare(group: i32, tail: i32): bool {
  const last = load<i32>(group, LAST_TAIL);
  if (!last) return false;
  const cosine = sumOf(f32x4.mul(v128.load(tail, DIRECTION), v128.load(last, DIRECTION)));
  return cosine >= SHARING_COSINE;
}

function castFor(group: i32, tail: i32, lanes: u64): void {
  const middle = lanes & MIDDLE
    ? lanes & MIDDLE
    : lanes & NEAR_MIDDLE
    ? lanes & NEAR_MIDDLE
    : lanes;
  const origin = i32x4.add(v128.load(CORNER), cubeOfLane(lowest(middle)));
  const steps = i32x4.abs(v128.load(tail, REACHED));
  march(origin, steps, v128.load(tail, DIRECTION), true);
  v128.store(group, v128.load(GATHERED), LIGHT);
  store<i32>(group, tail, LAST_TAIL);
  store<i32>(group, 0, HIT);
  if (!mainSource || nextHit == HITS_END) return;
  store<i32>(nextHit, mainSource);
  store<i32>(nextHit, mainFace, 4);
  store<i32>(group, nextHit, HIT);
  nextHit += 8;
}

/** Follows the lanes that are alive at the end of a tail. */
export function goFar(tail: i32, alive: u64, shares: i32): void {
  const weights = load<i32>(tail, TAIL_WEIGHTS);
  for (let group = GROUPS; group < groupsEnd; group += GROUP_BYTES) {
    let lanes = alive & load<u64>(group);
    if (!lanes) continue;
    if (!canShare(group, tail)) castFor(group, tail, lanes);
    const light = v128.load(group, LIGHT), hit = load<i32>(group, HIT);
    if (!v128.any_true(light)) continue;
    do {
      const slot = slotOf(lanes), share = weightOf(slot, weights) * load<f32>(shares + (slot >> 6));
      absorb(slot, share * f32x4.extract_lane(light, 3));
      addHit(slot, scaled(light, share), hit);
      lanes &= lanes - 1;
    } while (lanes);
  }
}
