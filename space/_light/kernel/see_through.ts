// Rays that meet or have met something translucent, each of which has a transmittance of its own.
//
// Inside haze a ray would meet every cube. There it is dimmed by a whole run of cubes at once, and
// takes the light of one of them, picked by its share of the run, for that of all.
import { addContact } from "./contacts";
import { absorb, addHit, LANES, LIGHTS, MATERIALS, slotOf, weightOf } from "./lanes";
import {
  BLOCKED,
  EMISSION,
  faintestRay,
  hasHaze,
  INTERIOR,
  materialAt,
  RUN_FACTORS,
  SUN_ON_FACES,
  sunnyFaces,
  SURFACE,
  withSun,
} from "./materials";
import { ENTERED, FACE, FRONT, NODE_BYTES, STRETCH_NODES, WEIGHTS } from "./ray_tree";
import { scaled } from "./vectors";
import { toHaze, toSolid } from "./window";

/** A state: the lanes that go on, those that are dimmed, and where their transmittances are. */
export const STATE_BYTES = 32, ALIVE = 0, DIMMED = 16, SHARES = 24;

/** For each node of a stretch, the lanes that are in haze there. */
const HAZES = <i32> memory.data(8 * STRETCH_NODES, 8);

/** Gives a state a copy of its transmittances, which it can change. */
export function takeShares(state: i32, room: i32): void {
  const shares = load<i32>(state, SHARES);
  for (let at = 0; at < 256; at += 64) {
    v128.store(room + at, v128.load(shares + at));
    v128.store(room + at, v128.load(shares + at, 16), 16);
    v128.store(room + at, v128.load(shares + at, 32), 32);
    v128.store(room + at, v128.load(shares + at, 48), 48);
  }
  store<i32>(state, room, SHARES);
}

/** Lets `lanes` through the cubes at `node`. Returns those that end there. */
function dim(node: i32, lanes: u64, shares: i32): u64 {
  const entered = load<i32>(node, ENTERED), front = 2 * load<i32>(node, FRONT);
  const side = load<i32>(node, FACE), weights = load<i32>(node, WEIGHTS);
  const sun = v128.load(SUN_ON_FACES + (side >> 2)), faintest = faintestRay;
  let ended: u64 = 0;
  do {
    const slot = slotOf(lanes), lights = load<i32>(slot, LANES + LIGHTS);
    const material = materialAt(load<u16>(load<i32>(slot, LANES + MATERIALS) + entered));
    const face = material + side, blocked = load<f32>(face, BLOCKED);
    // A solid cube has no light of its own to read, and no share in it either.
    const inside = v128.load(load<i32>(lights + select(2 * entered, front, blocked < 1)));
    const surface = f32x4.mul(
      v128.load(face, SURFACE),
      withSun(v128.load(load<i32>(lights + front)), sun),
    );
    const light = f32x4.add(
      f32x4.add(surface, v128.load(face, EMISSION)),
      f32x4.mul(v128.load(face, INTERIOR), inside),
    );
    const before = load<f32>(shares + (slot >> 6));
    const after = before - before * blocked, isLast = after < faintest;
    // The last cube takes all that is left of a ray.
    const weight = weightOf(slot, weights) * before;
    ended |= select<u64>(lanes & -lanes, 0, isLast);
    store<f32>(shares + (slot >> 6), after);
    absorb(slot, isLast ? weight : weight * blocked);
    addHit(slot, scaled(light, isLast ? weight / blocked : weight), node);
    lanes &= lanes - 1;
  } while (lanes);
  return ended;
}

/** `dim` for haze, which emits nothing and ends no ray, and for `length` cubes like the one at `node`. */
function dimByHaze(node: i32, length: i32, lanes: u64, shares: i32): void {
  const entered = load<i32>(node, ENTERED), front = 2 * load<i32>(node, FRONT);
  const side = load<i32>(node, FACE), weights = load<i32>(node, WEIGHTS), hasSun = sunnyFaces != 0;
  do {
    const slot = slotOf(lanes), lights = load<i32>(slot, LANES + LIGHTS);
    const material = materialAt(load<u16>(load<i32>(slot, LANES + MATERIALS) + entered));
    const face = material + side, before = load<f32>(shares + (slot >> 6));
    const share = before * load<f32>(material + 4 * length, RUN_FACTORS);
    const blocked = share * load<f32>(face, BLOCKED), weight = weightOf(slot, weights);
    store<f32>(shares + (slot >> 6), before - blocked);
    let falling = v128.load(load<i32>(lights + front));
    if (hasSun) falling = withSun(falling, v128.load(SUN_ON_FACES + (side >> 2)));
    const light = f32x4.add(
      f32x4.add(f32x4.mul(v128.load(face, SURFACE), falling), v128.load(face, EMISSION)),
      f32x4.mul(v128.load(face, INTERIOR), v128.load(load<i32>(lights + 2 * entered))),
    );
    absorb(slot, blocked * weight);
    addHit(slot, scaled(light, share * weight), node);
  } while ((lanes &= lanes - 1));
}

/** Lets `lanes` through the run of haze that begins at the node `first`. */
function dimRun(first: i32, length: i32, lanes: u64, shares: i32): void {
  const cube = load<i32>(slotOf(lanes), LANES + MATERIALS) + load<i32>(first, ENTERED);
  const factors = materialAt(load<u16>(cube)) + RUN_FACTORS;
  const chance = <f32> (first * 0x09e3779b >>> 16) / 65536;
  const pick = chance * load<f32>(factors + 4 * length);
  let node = first;
  for (let n = 1; n < length; n++) node += NODE_BYTES * <i32> (load<f32>(factors + 4 * n) <= pick);
  dimByHaze(node, length, lanes, shares);
}

/** The lanes that are in haze at `length` nodes from the one numbered `step`. */
function allInHaze(step: i32, length: i32): u64 {
  let lanes = load<u64>(HAZES + 8 * step);
  for (let n = step + 1; n < step + length; n++) lanes &= load<u64>(HAZES + 8 * n);
  return lanes;
}

/** Follows the lanes that are alive in `state` through `count` nodes. It must have its own shares. */
export function seeThrough(corner: i32, node: i32, count: i32, state: i32): void {
  const shares = load<i32>(state, SHARES);
  let alive = load<u64>(state, ALIVE), dimmed = load<u64>(state, DIMMED), anyHaze: u64 = 0;
  for (let step = 0; hasHaze && count > 1 && step < STRETCH_NODES; step++) {
    const haze = load<u64>(corner + toHaze + load<i32>(node + step * NODE_BYTES, ENTERED));
    store<u64>(HAZES + 8 * step, step < count ? haze : 0);
    anyHaze |= haze & alive;
  }
  // The lanes that a run of eight, of four and of two has taken past the current node.
  let eight: u64 = 0, four: u64 = 0, two: u64 = 0;
  for (let step = 0; step < count && alive & ~eight; step++, node += NODE_BYTES) {
    if (anyHaze && step % 2 == 0) {
      if (step == 0 && (eight = alive & allInHaze(0, 8))) dimRun(node, 8, eight, shares);
      if (step % 4 == 0 && (four = alive & ~eight & allInHaze(step, 4))) {
        dimRun(node, 4, four, shares);
      }
      if ((two = alive & ~(eight | four) & allInHaze(step, 2))) dimRun(node, 2, two, shares);
      dimmed |= eight | four | two;
    }
    const address = corner + load<i32>(node, ENTERED);
    const hits = alive & load<u64>(address) & ~(eight | four | two);
    if (!hits) continue;
    const stopped = hits & load<u64>(address + toSolid) & ~dimmed;
    addContact(stopped, node);
    alive ^= stopped;
    dimmed |= hits ^ stopped;
    const inHaze = hasHaze ? hits & load<u64>(address + toHaze) : 0,
      others = hits & ~stopped & ~inHaze;
    if (inHaze) dimByHaze(node, 1, inHaze, shares);
    if (others) alive &= ~dim(node, others, shares);
  }
  store<u64>(state, alive, ALIVE);
  store<u64>(state, dimmed, DIMMED);
}
