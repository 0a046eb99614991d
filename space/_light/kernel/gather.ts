// Sums the light that a brick's contacts bring. Each lane's sum is red, green and blue, then the
// weight of its rays that was blocked; what is left of that weight sees the sky. Weights are
// integers, so that nothing at all is left in a sealed room.
import {
  FACE_BLOCKED,
  FACE_EMISSION,
  FACE_INTERIOR,
  INBOX,
  MATERIAL_SELF,
  VISIBLE_TEXEL,
} from "./layout";
import { BIAS, packColor, storeLight, widenLight } from "./numbers";
import {
  ALL_FACES,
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
import { CONTACT_BYTES, CONTACT_NODE, SEE_THROUGH } from "./walk";
import { LANE_CELLS, materialIndexOf, materialOf } from "./window";

/** By lane: the sum for the current octant, the sum for all, and the address of its weights. */
const SUMS = memory.data(64 * 16, 16);
const TOTALS = memory.data(64 * 16, 16);
const LANE_WEIGHTS = memory.data(64 * 4);

/**
 * A stack with a level for each bundle that has dimmed the current rays: the transmittance of each
 * lane, the lanes that still carry light, and the node at which the level ends.
 */
const LEVEL_BYTES: usize = 272,
  LEVEL_ALIVE: usize = 256,
  LEVEL_END: usize = 264;
const LEVELS = memory.data(256 * <i32> LEVEL_BYTES, 16);

const SKY = memory.data(8 * 16, 16);
/** A ray dimmed below this is followed no further. */
let cutoff: f32 = 0;

/** Takes eight colours from the inbox. */
export function setSky(): usize {
  memory.copy(SKY, INBOX, 8 * 16);
  return 0;
}

export function setCutoff(transmittance: f32): usize {
  cutoff = transmittance;
  return 0;
}

function surfaceLight(face: usize, inFront: v128): v128 {
  return f32x4.add(
    f32x4.mul(v128.load(face), inFront),
    v128.load(face, FACE_EMISSION),
  );
}

/** `slot` is four times the lane. */
function add(
  slot: usize,
  bundle: usize,
  transmittance: f32,
  light: v128,
): void {
  const weight = f32x4.splat(
    load<f32>(load<u32>(slot, LANE_WEIGHTS) + bundle) * transmittance,
  );
  v128.store(
    4 * slot,
    f32x4.add(v128.load(4 * slot, SUMS), f32x4.mul(weight, light)),
    SUMS,
  );
}

function stopAt(
  node: usize,
  lanes: u64,
  brickCell: usize,
  level: usize,
  bias: v128,
): void {
  const entered = brickCell + load<i32>(node, NODE_CELL),
    back = load<i32>(node, NODE_PREVIOUS);
  const faceOffset = <usize> load<u16>(node, NODE_FACE);
  const bundle = <usize> load<u16>(node, NODE_WEIGHT);
  do {
    const slot = 4 * <usize> ctz(lanes);
    const cell = entered + load<i32>(slot, LANE_CELLS);
    const light = surfaceLight(
      materialOf(cell) + faceOffset,
      widenLight(cell + back, bias),
    );
    add(slot, bundle, load<f32>(level + slot), light);
    lanes &= lanes - 1;
  } while (lanes != 0);
}

function passThrough(
  node: usize,
  lanes: u64,
  brickCell: usize,
  level: usize,
  bias: v128,
): void {
  const entered = brickCell + load<i32>(node, NODE_CELL),
    back = load<i32>(node, NODE_PREVIOUS);
  const faceOffset = <usize> load<u16>(node, NODE_FACE);
  const bundle = <usize> load<u16>(node, NODE_WEIGHT);
  const least = cutoff;
  do {
    const slot = 4 * <usize> ctz(lanes);
    const cell = entered + load<i32>(slot, LANE_CELLS);
    const face = materialOf(cell) + faceOffset;
    const before = load<f32>(level + slot);
    const after = before - before * load<f32>(face, FACE_BLOCKED);
    store<f32>(level + slot, after);
    const inside = f32x4.mul(
      v128.load(face, FACE_INTERIOR),
      widenLight(cell, bias),
    );
    add(
      slot,
      bundle,
      before,
      f32x4.add(surfaceLight(face, widenLight(cell + back, bias)), inside),
    );
    if (after < least) {
      store<u64>(
        level,
        load<u64>(level, LEVEL_ALIVE) ^ (lanes & -lanes),
        LEVEL_ALIVE,
      );
    }
    lanes &= lanes - 1;
  } while (lanes != 0);
}

/**
 * `passThrough` for the inside of a body of water or fog, where most lanes enter the same material
 * with the same weight, so that both are looked up once. Returns the lanes that it has left.
 */
function passThroughHaze(
  node: usize,
  lanes: u64,
  brickCell: usize,
  level: usize,
  bias: v128,
): u64 {
  const entered = brickCell + load<i32>(node, NODE_CELL),
    back = load<i32>(node, NODE_PREVIOUS);
  const first = entered + load<i32>(LANE_CELLS + 4 * <usize> ctz(lanes));
  const face = materialOf(first) + load<u16>(node, NODE_FACE);
  const passed = <f32> 1 - load<f32>(face, FACE_BLOCKED);
  // Rays in anything thicker must be checked against the cutoff.
  if (passed < 0.75) return lanes;
  const material = materialIndexOf(first);
  const weight = v128.load32_splat(
    weights + 4 * bundleCount * ALL_FACES + load<u16>(node, NODE_WEIGHT),
  );
  const surface = f32x4.mul(weight, v128.load(face));
  const emission = f32x4.mul(weight, v128.load(face, FACE_EMISSION));
  const interior = f32x4.mul(weight, v128.load(face, FACE_INTERIOR));
  let left: u64 = 0;
  do {
    const slot = 4 * <usize> ctz(lanes);
    const cell = entered + load<i32>(slot, LANE_CELLS);
    if (materialIndexOf(cell) == material) {
      const before = v128.load32_splat(level + slot);
      store<f32>(level + slot, f32x4.extract_lane(before, 0) * passed);
      const light = f32x4.add(
        f32x4.add(f32x4.mul(surface, widenLight(cell + back, bias)), emission),
        f32x4.mul(interior, widenLight(cell, bias)),
      );
      v128.store(
        4 * slot,
        f32x4.add(v128.load(4 * slot, SUMS), f32x4.mul(before, light)),
        SUMS,
      );
    } else left |= lanes & -lanes;
    lanes &= lanes - 1;
  } while (lanes != 0);
  return left;
}

/** Adds up the contacts before the node `end`, and returns the first one after them. */
function sumContacts(
  contact: usize,
  end: usize,
  brickCell: usize,
  allRound: u64,
): usize {
  const bias = v128.load(BIAS);
  let level = LEVELS, levelEnd = end;
  for (let tagged: usize; (tagged = load<u32>(contact, CONTACT_NODE)) < end;) {
    while (tagged >= levelEnd) {
      level -= LEVEL_BYTES;
      levelEnd = load<u32>(level, LEVEL_END);
    }
    let lanes = load<u64>(contact) & load<u64>(level, LEVEL_ALIVE);
    contact += CONTACT_BYTES;
    if (lanes == 0) continue;
    if (!(tagged & SEE_THROUGH)) {
      stopAt(tagged, lanes, brickCell, level, bias);
      continue;
    }
    const node = tagged - SEE_THROUGH;
    if (load<u32>(node, NODE_END) != levelEnd || level == LEVELS) {
      store<u32>(level, levelEnd, LEVEL_END);
      for (let at = level; at < level + LEVEL_BYTES; at += 16) {
        v128.store(at, v128.load(at), LEVEL_BYTES);
      }
      level += LEVEL_BYTES;
      levelEnd = load<u32>(node, NODE_END);
    }
    if (popcnt(lanes & allRound) >= 8) {
      lanes = lanes & ~allRound |
        passThroughHaze(node, lanes & allRound, brickCell, level, bias);
    }
    if (lanes != 0) passThrough(node, lanes, brickCell, level, bias);
  }
  return contact;
}

function octantWeight(faces: usize, octant: usize): f32 {
  return load<f32>(OCTANT_WEIGHTS + 32 * faces + 4 * octant);
}

function addOctant(octant: usize, lit: u64, faceSets: usize): void {
  for (; lit != 0; lit &= lit - 1) {
    const lane = <usize> ctz(lit);
    let sum = v128.load(SUMS + 16 * lane);
    const weight = octantWeight(load<u8>(faceSets + lane), octant);
    const open = weight - f32x4.extract_lane(sum, 3);
    // Less than this is the rounding of translucent hits, which a very bright sky would show.
    if (open > weight * 4e-6) {
      sum = f32x4.add(
        sum,
        f32x4.mul(f32x4.splat(open), v128.load(SKY + 16 * octant)),
      );
    }
    v128.store(
      TOTALS + 16 * lane,
      f32x4.add(v128.load(TOTALS + 16 * lane), sum),
    );
    v128.store(SUMS + 16 * lane, f32x4.splat(0));
  }
}

/**
 * Lights the `lit` lanes, each for the faces in its byte of `faceSets`, in their cells and in
 * `texels`. Returns the mean share of their view that is blocked.
 */
export function gather(
  brickCell: usize,
  lit: u64,
  faceSets: usize,
  contacts: usize,
  texels: usize,
): f32 {
  // The lanes that gather for all six faces, and so share their weights.
  let allRound: u64 = 0;
  for (let lanes = lit; lanes != 0; lanes &= lanes - 1) {
    const lane = <usize> ctz(lanes);
    if (load<u8>(faceSets + lane) == ALL_FACES) allRound |= <u64> 1 << lane;
    store<u32>(
      LANE_WEIGHTS + 4 * lane,
      weights + 4 * bundleCount * load<u8>(faceSets + lane),
    );
    store<f32>(LEVELS + 4 * lane, 1);
    v128.store(TOTALS + 16 * lane, f32x4.splat(0));
  }
  store<u64>(LEVELS, lit, LEVEL_ALIVE);
  for (let octant: usize = 0; octant < octantCount; octant++) {
    contacts = sumContacts(
      contacts,
      load<u32>(OCTANT_ENDS + 4 * octant),
      brickCell,
      allRound,
    );
    addOctant(octant, lit, faceSets);
  }

  let blocked: f32 = 0;
  for (let lanes = lit; lanes != 0; lanes &= lanes - 1) {
    const lane = <usize> ctz(lanes);
    const cell = brickCell + load<i32>(LANE_CELLS + 4 * lane);
    let weight: f32 = 0;
    for (let octant: usize = 0; octant < octantCount; octant++) {
      weight += octantWeight(load<u8>(faceSets + lane), octant);
    }
    const own = v128.load(materialOf(cell), MATERIAL_SELF);
    const divisor = f32x4.splat(weight / f32x4.extract_lane(own, 3));
    const mean = f32x4.div(v128.load(TOTALS + 16 * lane), divisor);
    const color = packColor(f32x4.add(own, mean));
    storeLight(cell, color);
    store<u32>(texels + 4 * lane, color | VISIBLE_TEXEL);
    blocked += f32x4.extract_lane(mean, 3);
  }
  return blocked / <f32> popcnt(lit);
}
