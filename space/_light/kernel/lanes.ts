// The sums of the brick being traced, a set for each lane.
//
// While a lane adds up what blocks its rays, it leaves a sample of those hits at even steps of the
// blocked weight. That costs one store: the sum starts at 2^23, where a float's bits count its
// units, so they tell the bin that the hit falls in.
import { WEIGHT_BITS } from "./ray_tree";

const SAMPLE_BITS = 5;
export const BIN_SHIFT = WEIGHT_BITS - SAMPLE_BITS;
export const SUM_ORIGIN = 1 << 23;

const LANE_SHIFT = 8;
/** The weighted red, green and blue of its hits, then their weight on top of `SUM_ORIGIN`. */
export const SUM = 0, SUM_OF_WEIGHTS = 12;
/** What the sky has given it, and the weight of all its rays. */
export const FROM_SKY = 16;
/** Its cube's addresses in the window's materials and lights. */
export const MATERIALS = 32, LIGHTS = 36;
/** For the current sky, as a 64-bit float: the weight that contacts have not accounted for. */
export const ABSORBED = 40;
/** What its sum of weights started from, and four times the set of faces that it gathers for. */
export const START = 48, FACE_SET = 52;
/** In each, the last hit that began there: a node, or what `far.ts` names; or 0. */
export const BINS = 64, BIN_BYTES = 4 * ((1 << SAMPLE_BITS) + 4);

export const LANES = <i32> memory.data(64 << LANE_SHIFT, 64);
/** For each set of faces, the lanes that gather for any of them. */
export const LANES_BY_FACES = <i32> memory.data(64 * 8, 8);

/** The offset of the lowest of `lanes` from `LANES`. */
export function slotOf(lanes: u64): i32 {
  return <i32> ctz(lanes) << LANE_SHIFT;
}

export function weightOf(slot: i32, weights: i32): f32 {
  return load<f32>(weights + load<i32>(slot, LANES + FACE_SET));
}

/** Adds weighted light, whose last lane is the weight that was blocked. */
export function addHit(slot: i32, light: v128, hit: i32): void {
  const bin = load<i32>(slot, LANES + SUM_OF_WEIGHTS) >> BIN_SHIFT - 2 & 0xfc;
  store<i32>(slot + bin, hit, LANES + BINS);
  v128.store(slot, f32x4.add(v128.load(slot, LANES + SUM), light), LANES + SUM);
}

/** Counts the weight of a hit that is not whole, and so is rounded in the sum. */
export function absorb(slot: i32, weight: f32): void {
  store<f64>(slot, load<f64>(slot, LANES + ABSORBED) + <f64> weight, LANES + ABSORBED);
}
