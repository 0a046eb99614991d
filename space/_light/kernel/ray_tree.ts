// The 602 rays, merged by their common beginnings and laid out depth first. A node is one step into
// a cube. A bundle is a run of nodes that the same rays share. Each ray ends in a leaf of its own.
import { FACE_BYTES } from "./materials";
import { TREE } from "./memory";
import { normalOf, opposite, sumOf } from "./vectors";

export const RAY_COUNT = 602;
const LONGEST_RAY = 127, MOST_MOVES = 224, NO_MOVE = 6;
const MOST_BUNDLES = 2 * RAY_COUNT, MOST_NODES = RAY_COUNT * MOST_MOVES;

export const BUNDLE_BYTES = 64;
/** Its nodes, the first bundle that is not below it, and how many are above it. */
export const FIRST = 0, END = 4, SKIP = 8, DEPTH = 12;
/** The faces for which it has weight, the steps before its first, and the octant of its rays. */
export const FACES = 16, STEPS_BEFORE = 20, OCTANT = 24;
/** The number of its ray, if it is a leaf; else -1. */
export const RAY = 28;
/** How many steps it takes to go one cube along each axis, and the offset that it has reached. */
export const PACE = 32, REACHED = 48;

export const NODE_BYTES = 16;
/** Offsets in the window: of the cube that is entered, and from there to the one before. */
export const ENTERED = 0, BACK = 4;
/** Offsets of its bundle among the weights and of its face in a material; then the node before. */
export const WEIGHT = 8, FACE = 10, PARENT = 12;

/** The weight of all of a cube's rays, about. Weights are whole, so a sealed room sees no sky. */
export const WEIGHT_BITS = 22;

export const DIRECTIONS = TREE;
const ORDER = DIRECTIONS + 16 * 1024, MOVES = ORDER + 4 * 1024;
export const BUNDLES = MOVES + 1024 * MOST_MOVES;
const WEIGHTS = BUNDLES + MOST_BUNDLES * BUNDLE_BYTES;
/** For each node, its offset as three bytes; then `ENTERED` again, packed for the walk. */
export const CUBES = WEIGHTS + 64 * 4 * MOST_BUNDLES, OFFSETS = CUBES + 4 * MOST_NODES;
export const NODES = OFFSETS + 4 * MOST_NODES;
/** The first bundle of the rays that end in each sky. */
export const ROOTS = <i32> memory.data(9 * 4);

export let skyCount = 0, nodeCount = 0;
/** The most cubes that a ray goes along one axis. */
export let reach = 0;
let distance = -1, bundleCount = 0;

/** The weight of each bundle, for a cube that gathers for a set of faces. */
export function weightsFor(faces: i32): i32 {
  return WEIGHTS + 4 * bundleCount * faces;
}

/** From a bundle to its place among the weights. */
export function weightOffset(bundle: i32): i32 {
  return (bundle - BUNDLES) >> 4;
}

/** Rays that end in different skies are kept apart. */
export function buildTree(maximumDistance: i32, skies: i32): void {
  if (distance == min(maximumDistance, LONGEST_RAY) && skyCount == skies) return;
  distance = min(maximumDistance, LONGEST_RAY);
  reach = max(1, distance);
  skyCount = skies;
  for (let n = 0, ray = 0; n < 11 * 11 * 11; n++) {
    const x = n / 121 - 5, y = n / 11 % 11 - 5, z = n % 11 - 5;
    if (max(abs(x), max(abs(y), abs(z))) == 5) writeRay(ray++, x, y, z);
  }
  bundleCount = nodeCount = 0;
  for (let sky = 0, count = 0; sky < skies; sky++) {
    const from = count;
    for (let ray = 0; ray < RAY_COUNT; ray++) {
      if (octantOf(ray) % skies == sky) store<i32>(ORDER + 4 * count++, ray);
    }
    store<i32>(ROOTS + 4 * sky, BUNDLES + bundleCount * BUNDLE_BYTES);
    writeBundle(from, count, 0, 0, 0, i32x4.splat(0));
  }
  store<i32>(ROOTS + 4 * skies, BUNDLES + bundleCount * BUNDLE_BYTES);
  for (let faces = 1; faces < 64; faces++) weigh(faces);
}

/** Turns each step into offsets for a window with these strides, in bytes. */
export function linkTree(strideX: i32, strideY: i32): void {
  for (let n = 0; n < nodeCount; n++) {
    const node = NODES + n * NODE_BYTES, cube = CUBES + 4 * n;
    const offset = <i32> load<i8>(cube) * strideX + <i32> load<i8>(cube, 1) * strideY +
      <i32> load<i8>(cube, 2) * 2;
    const parent = load<i32>(node, PARENT);
    store<i32>(OFFSETS + 4 * n, offset);
    store<i32>(node, offset, ENTERED);
    store<i32>(node, (parent ? load<i32>(parent, ENTERED) : 0) - offset, BACK);
  }
}

function octantOf(ray: i32): i32 {
  const signs = i32x4.bitmask(f32x4.ge(v128.load(DIRECTIONS + 16 * ray), f32x4.splat(0)));
  return (signs & 1) << 2 | signs & 2 | signs >> 2 & 1;
}

/**
 * Many rays pass exactly through edges. Rounding to 32 bits, and preferring z and then y, decides
 * which side they take in the same way as the original, so that worlds look the same.
 */
function writeRay(ray: i32, x: i32, y: i32, z: i32): void {
  const length = sqrt(<f32> (x * x + y * y + z * z));
  const dx = <f32> x / length, dy = <f32> y / length, dz = <f32> z / length;
  v128.store(DIRECTIONS + 16 * ray, f32x4(dx, dy, dz, 0));
  const gapX = 1 / abs(<f64> dx), gapY = 1 / abs(<f64> dy), gapZ = 1 / abs(<f64> dz);
  let nextX = gapX / 2, nextY = gapY / 2, nextZ = gapZ / 2, at = MOVES + ray * MOST_MOVES;
  for (; min(nextX, min(nextY, nextZ)) <= <f64> distance; at++) {
    if (nextX < nextY && nextX < nextZ) store<u8>(at, x < 0 ? 0 : 3), nextX += gapX;
    else if (nextY < nextZ) store<u8>(at, y < 0 ? 1 : 4), nextY += gapY;
    else store<u8>(at, z < 0 ? 2 : 5), nextZ += gapZ;
  }
  store<u8>(at, NO_MOVE);
}

function moveOf(position: i32, step: i32): i32 {
  return load<u8>(MOVES + load<i32>(ORDER + 4 * position) * MOST_MOVES + step);
}

/** Moves the rays that take `move` to the front of a stretch of the order, and returns their end. */
function bringForward(from: i32, to: i32, step: i32, move: i32): i32 {
  for (let at = from; at < to; at++) {
    if (moveOf(at, step) != move) continue;
    const ray = load<i32>(ORDER + 4 * at);
    store<i32>(ORDER + 4 * at, load<i32>(ORDER + 4 * from));
    store<i32>(ORDER + 4 * from++, ray);
  }
  return from;
}

/** Writes the moves that a stretch of rays make together, then each way that they part. */
function writeBundle(from: i32, to: i32, step: i32, depth: i32, parent: i32, cube: v128): void {
  const bundle = BUNDLES + bundleCount++ * BUNDLE_BYTES, ray = load<i32>(ORDER + 4 * from);
  store<i32>(bundle, nodeCount, FIRST);
  store<i32>(bundle, step, STEPS_BEFORE);
  for (let move: i32; (move = moveOf(from, step)) != NO_MOVE; step++) {
    if (bringForward(from, to, step, move) < to) break;
    cube = i32x4.add(cube, normalOf(move));
    const shorts = i16x8.narrow_i32x4_s(cube, cube), node = NODES + nodeCount * NODE_BYTES;
    v128.store32_lane(CUBES + 4 * nodeCount++, i8x16.narrow_i16x8_s(shorts, shorts), 0);
    store<u16>(node, weightOffset(bundle), WEIGHT);
    store<u16>(node, opposite(move) * FACE_BYTES, FACE);
    store<i32>(node, parent, PARENT);
    parent = node;
  }
  const speeds = f32x4.abs(v128.load(DIRECTIONS + 16 * ray));
  const total = sumOf(speeds);
  v128.store(bundle, f32x4.div(f32x4.splat(total), f32x4.pmax(speeds, f32x4.splat(1e-3))), PACE);
  v128.store(bundle, cube, REACHED);
  store<i32>(bundle, nodeCount, END);
  store<i32>(bundle, depth, DEPTH);
  store<i32>(bundle, 0, FACES);
  store<i32>(bundle, octantOf(ray), OCTANT);
  store<i32>(bundle, to - from == 1 ? ray : -1, RAY);
  for (let at = from, move = 0; at < to && to - from > 1; move++) {
    const end = move < NO_MOVE ? bringForward(at, to, step, move) : at + 1;
    if (end > at) writeBundle(at, end, step, depth + 1, parent, cube);
    at = end;
  }
  store<i32>(bundle, BUNDLES + bundleCount * BUNDLE_BYTES, SKIP);
}

/** The model's weight of a ray, in 255ths. */
function modelWeight(ray: i32, faces: i32): f32 {
  let weight: f32 = 0;
  for (let axis = 0; axis < 3; axis++) {
    const part = load<f32>(DIRECTIONS + 16 * ray + 4 * axis);
    if (faces >> (part < 0 ? axis : axis + 3) & 1) weight += floor<f32>(255 * abs(part) + 0.5);
  }
  return weight;
}

function weigh(faces: i32): void {
  let ofOneFace: f32 = 0;
  for (let ray = 0; ray < RAY_COUNT; ray++) ofOneFace += modelWeight(ray, 1);
  const scale = <f32> (1 << WEIGHT_BITS) / (ofOneFace * <f32> popcnt(faces));
  const weights = weightsFor(faces);
  for (let bundle = BUNDLES + (bundleCount - 1) * BUNDLE_BYTES; bundle >= BUNDLES;) {
    const ray = load<i32>(bundle, RAY);
    let weight = ray < 0 ? <f32> 0 : nearest<f32>(scale * modelWeight(ray, faces));
    for (let child = bundle + BUNDLE_BYTES; child < load<i32>(bundle, SKIP);) {
      weight += load<f32>(weights + weightOffset(child));
      child = load<i32>(child, SKIP);
    }
    store<f32>(weights + weightOffset(bundle), weight);
    if (weight > 0 && popcnt(faces) == 1) {
      store<i32>(bundle, load<i32>(bundle, FACES) | faces, FACES);
    }
    bundle -= BUNDLE_BYTES;
  }
}
