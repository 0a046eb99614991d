// With the blocks fixed, a cube's light is a constant plus a weighted sum of other cubes' light. A
// row is that sum written down: the constant, the lane and the length, then the terms.
import { FACE_BLOCKED, FACE_EMISSION, INBOX, MATERIAL_SELF, VISIBLE_TEXEL } from "./layout";
import { LIGHT_SCALE, loadShort, packColor, storeLight, toShort } from "./numbers";
import {
  bundleCount,
  NODE_CELL,
  NODE_END,
  NODE_FACE,
  NODE_PREVIOUS,
  NODE_WEIGHT,
  OCTANT_ENDS,
  OCTANT_WEIGHTS,
  octantCount,
  weights,
} from "./tree";
import { LANE_CELLS, materialOf } from "./window";

export const ROW_HEADER: usize = 16;
/** A term: the weights of red, green and blue as short floats, then the address of a cell. */
export const TERM_BYTES: usize = 10;

/**
 * A sealed, perfectly white room could stay evenly lit for ever after its lamp is gone. A channel
 * that has no source and loses nothing gets a negative constant, and is multiplied by this.
 */
const LEAK: f32 = 0.999;

const ONE_AS_BITS: u32 = 0x3f800000;

const SKY = memory.data(8 * 16, 16);
/** The translucent blocks that the current ray is behind: where each one's subtree ends, and T. */
const SHADOWS = memory.data(256 * 8, 8);
/** A ray dimmed below this is dropped. */
let cutoff: f32 = 0;
/** The share of its surroundings' light that the last row built takes in, at most 1. */
export let rowGain: f32 = 0;

/** Takes eight colours from the inbox. */
export function setSky(): usize {
  memory.copy(SKY, INBOX, 8 * 16);
  return 0;
}

export function setCutoff(transmittance: f32): usize {
  cutoff = transmittance;
  return 0;
}

function storeTerm(at: usize, cell: usize, weight: v128): void {
  v128.store64_lane(at, toShort(weight), 0);
  store<u32>(at, cell, 6);
}

/**
 * Writes at `row` the row of a cube that gathers for `faces`, from its list of hits, which ends in a
 * node past all others. Sky is what the hits leave of the rays' weight. Weights are integers until
 * the end, so that nothing at all is left in a sealed room.
 */
export function buildRow(row: usize, lane: usize, cell: usize, faces: usize, hits: usize): usize {
  const bundleWeights = weights + 4 * bundleCount * faces;
  const octantWeights = OCTANT_WEIGHTS + 32 * faces;
  let total: f32 = 0;
  for (let octant: usize = 0; octant < 8; octant++) total += load<f32>(octantWeights + 4 * octant);
  const own = v128.load(materialOf(cell), MATERIAL_SELF);
  const divisor = total / f32x4.extract_lane(own, 3);
  const scale = f32x4.splat(1 / divisor);

  let out = row + ROW_HEADER;
  let constant = f32x4.splat(0), gain = f32x4.splat(0);
  let transmittance: f32 = 1, shadowEnd: usize = usize.MAX_VALUE, shadows = SHADOWS;
  let insideCell: usize = 0, insideWeight = f32x4.splat(0);
  for (let octant: usize = 0; octant < octantCount; octant++) {
    const octantEnd = load<u32>(OCTANT_ENDS + 4 * octant);
    // Emission met so far, and in the last place the weight that has been blocked.
    let met = f32x4.splat(0);
    for (let node: usize; (node = load<u32>(hits)) < octantEnd; hits += 4) {
      while (node >= shadowEnd) {
        shadows -= 8;
        shadowEnd = load<u32>(shadows);
        transmittance = load<f32>(shadows, 4);
      }
      const entered = cell + load<i32>(node, NODE_CELL);
      const face = materialOf(entered) + load<u16>(node, NODE_FACE);
      const weight = f32x4.splat(
        load<f32>(bundleWeights + load<u16>(node, NODE_WEIGHT)) * transmittance,
      );
      met = f32x4.add(met, f32x4.mul(weight, v128.load(face, FACE_EMISSION)));
      const reflected = f32x4.mul(f32x4.mul(weight, scale), v128.load(face));
      gain = f32x4.add(gain, reflected);

      const previous = cell + load<i32>(node, NODE_PREVIOUS);
      if (previous == insideCell) {
        // The last term was the inside of the block that this ray has just left.
        storeTerm(out - TERM_BYTES, previous, f32x4.add(reflected, insideWeight));
      } else {
        storeTerm(out, previous, reflected);
        out += TERM_BYTES;
      }
      insideCell = 0;
      const end = load<u32>(node, NODE_END);
      if (load<u32>(face, FACE_BLOCKED) != ONE_AS_BITS) {
        insideCell = entered;
        insideWeight = v128.shuffle<f32>(reflected, reflected, 3, 3, 3, 3);
        storeTerm(out, entered, insideWeight);
        out += TERM_BYTES;
        const passed = <f32> 1 - load<f32>(face, FACE_BLOCKED);
        if (transmittance * passed >= cutoff) {
          store<u32>(shadows, shadowEnd);
          store<f32>(shadows, transmittance, 4);
          shadows += 8;
          shadowEnd = end;
          transmittance *= passed;
          continue;
        }
        met = f32x4.add(met, f32x4.mul(weight, f32x4.replace_lane(f32x4.splat(0), 3, passed)));
      }
      // These rays end here, but the walk stops only at solid blocks.
      while (load<u32>(hits, 4) < end) hits += 4;
    }
    const octantWeight = load<f32>(octantWeights + 4 * octant);
    const open = octantWeight - f32x4.extract_lane(met, 3);
    // Less than this is the rounding of translucent hits, which a very bright sky would show.
    if (open > octantWeight * 2e-6) {
      met = f32x4.add(met, f32x4.mul(f32x4.splat(open), v128.load(SKY + 16 * octant)));
    }
    constant = f32x4.add(constant, met);
  }
  constant = f32x4.add(own, f32x4.div(constant, f32x4.splat(divisor)));
  gain = f32x4.add(gain, v128.shuffle<f32>(gain, gain, 3, 3, 3, 3));
  const isLossless = v128.and(
    f32x4.eq(constant, f32x4.splat(0)),
    f32x4.gt(gain, f32x4.splat(LEAK)),
  );
  v128.store(row, v128.bitselect(f32x4.splat(-1), constant, isLossless));
  store<u32>(row, (out - row) << 6 | lane, 12);
  rowGain = max(
    max(f32x4.extract_lane(gain, 0), f32x4.extract_lane(gain, 1)),
    f32x4.extract_lane(gain, 2),
  );
  return out;
}

function term(at: usize): v128 {
  return f32x4.mul(loadShort(at), loadShort(load<u32>(at, 6)));
}

/** Sums a row, writes the light to its cell and to `texels`, and returns the row's end. */
export function sumRow(row: usize, brickCell: usize, texels: usize): usize {
  const lane = load<u32>(row, 12) & 63;
  const end = row + (load<u32>(row, 12) >> 6);
  let even = f32x4.splat(0), odd = f32x4.splat(0);
  let at = row + ROW_HEADER;
  for (; at + TERM_BYTES < end; at += 2 * TERM_BYTES) {
    even = f32x4.add(even, term(at));
    odd = f32x4.add(odd, term(at + TERM_BYTES));
  }
  if (at < end) even = f32x4.add(even, term(at));
  const constant = f32x4.replace_lane(v128.load(row), 3, 0);
  const bounced = f32x4.mul(f32x4.add(even, odd), f32x4.splat(LIGHT_SCALE));
  const color = packColor(v128.bitselect(
    f32x4.mul(bounced, f32x4.splat(LEAK)),
    f32x4.add(bounced, constant),
    f32x4.lt(constant, f32x4.splat(0)),
  ));
  storeLight(brickCell + load<i32>(LANE_CELLS + 4 * lane), color);
  store<u32>(texels + 4 * lane, color | VISIBLE_TEXEL);
  return end;
}
