// The rest of a bundle, for a brick some of whose rays meet or have met something translucent.
//
// Inside haze a ray would meet every cube. There it is dimmed by a whole run of cubes at once, and
// takes the light of one of them, picked by its share of the run, for that of all.
import { addPartialHit, LANES, OFFSET, slotOf, weightOf } from "./lanes";
import {
  BLOCKED,
  EMISSION,
  faintestRay,
  hasHaze,
  INTERIOR,
  LONGEST_RUN,
  materialAt,
  RUN_FACTORS,
  SUN_ON_FACES,
  SURFACE,
  withSun,
} from "./materials";
import { BACK, ENTERED, FACE, NODE_BYTES, WEIGHT } from "./ray_tree";
import { scaled } from "./vectors";
import { toHaze, toLight, toMaterial, toSolid } from "./window";
import { addContact } from "./contacts";

/** For each depth of bundle: each lane's transmittance, and the lanes that go on and are dimmed. */
export const LEVEL_BYTES = 288, ALIVE = 256, IS_DIMMED = 264;
/** The level that holds this one's transmittances. */
export const SHARES = 272;
export const LEVELS = <i32> memory.data(64 * LEVEL_BYTES, 16);

/** Lets `lanes` through `length` cubes like the one at `node`. Returns those that end there. */
function dim(corner: i32, node: i32, length: i32, lanes: u64, level: i32): u64 {
  const entered = corner + load<i32>(node, ENTERED), side = <i32> load<u16>(node, FACE);
  const materials = entered + toMaterial, insides = 2 * entered + toLight;
  const fronts = insides + 2 * load<i32>(node, BACK), bundle = <i32> load<u16>(node, WEIGHT);
  const sun = v128.load(SUN_ON_FACES + (side >> 2)), faintest = faintestRay;
  store<u64>(level, load<u64>(level, IS_DIMMED) | lanes, IS_DIMMED);
  let ended: u64 = 0;
  do {
    const slot = slotOf(lanes), offset = load<i32>(slot, LANES + OFFSET);
    const material = materialAt(load<u16>(materials + offset)), face = material + side;
    const front = withSun(v128.load(load<i32>(fronts + 2 * offset)), sun);
    let light = f32x4.add(f32x4.mul(v128.load(face, SURFACE), front), v128.load(face, EMISSION));
    const before = load<f32>(level + (slot >> 6)), blocked = load<f32>(face, BLOCKED);
    let share = before * load<f32>(material + 4 * length, RUN_FACTORS);
    const after = before - share * blocked;
    if (blocked < 1) {
      const inside = v128.load(load<i32>(insides + 2 * offset));
      light = f32x4.add(light, f32x4.mul(v128.load(face, INTERIOR), inside));
    }
    if (after < faintest) ended |= lanes & -lanes, share = before / blocked;
    store<f32>(level + (slot >> 6), after);
    addPartialHit(slot, scaled(light, share * weightOf(slot, bundle)), node);
    lanes &= lanes - 1;
  } while (lanes);
  return ended;
}

/** `dim` for the run of haze from the node `first` to just before `end`. */
function dimRun(corner: i32, first: i32, end: i32, lanes: u64, level: i32): u64 {
  const cube = corner + load<i32>(first, ENTERED) + load<i32>(slotOf(lanes), LANES + OFFSET);
  const factors = materialAt(load<u16>(cube + toMaterial)) + RUN_FACTORS;
  const length = (end - first) / NODE_BYTES;
  const chance = <f32> (first * 0x09e3779b >>> 16) / 65536;
  const pick = chance * load<f32>(factors + 4 * length);
  let node = first;
  for (let n = 1; n < length; n++) node += NODE_BYTES * <i32> (load<f32>(factors + 4 * n) <= pick);
  return dim(corner, node, length, lanes, level);
}

/** Follows the lanes that are alive at `level` from `node` to just before `end`. */
export function seeThrough(corner: i32, node: i32, end: i32, level: i32): void {
  const shares = load<i32>(level, SHARES);
  for (let at = 0; at < 256; at += 64) {
    v128.store(level + at, v128.load(shares + at));
    v128.store(level + at, v128.load(shares + at, 16), 16);
    v128.store(level + at, v128.load(shares + at, 32), 32);
    v128.store(level + at, v128.load(shares + at, 48), 48);
  }
  store<i32>(level, level, SHARES);
  let alive = load<u64>(level, ALIVE), running: u64 = 0, runStart = node;
  for (; node < end && alive; node += NODE_BYTES) {
    const address = corner + load<i32>(node, ENTERED);
    let hits = alive & load<u64>(address);
    if (!(hits | running)) continue;
    const inHaze = hasHaze ? hits & load<u64>(address + toHaze) : 0;
    const startsAnew = (inHaze & ~running) != 0 || node - runStart == LONGEST_RUN * NODE_BYTES;
    const leaving = startsAnew ? running : running & ~inHaze;
    if (leaving) alive &= ~dimRun(corner, runStart, node, leaving, level);
    if (startsAnew) runStart = node;
    running = inHaze & alive;
    hits &= alive & ~inHaze;
    const stopped = hits & load<u64>(address + toSolid) & ~load<u64>(level, IS_DIMMED);
    addContact(stopped, node);
    alive ^= stopped;
    if (hits != stopped) alive &= ~dim(corner, node, 1, hits ^ stopped, level);
  }
  if (running) alive &= ~dimRun(corner, runStart, node, running, level);
  store<u64>(level, alive, ALIVE);
}
