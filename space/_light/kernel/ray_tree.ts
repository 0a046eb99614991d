// The 602 rays, merged by their common beginnings. A node is one step into a cube. The nodes that
// several rays share are the trunk; the rest of each ray is its tail, in stretches of eight nodes.
import { FACE_BYTES } from "./materials";
import { TREE } from "./memory";
import { bit, brickOf, normalOf, opposite, sumOf } from "./vectors";

export const RAY_COUNT = 602;
const LONGEST_RAY = 127, MOST_MOVES = 224, NO_MOVE = 6;
export const MOST_FORKS = 1536, STRETCH_NODES = 8;
const MOST_TAILS = RAY_COUNT + 72, MOST_STRETCHES = MOST_TAILS * MOST_MOVES / STRETCH_NODES;
const MOST_NODES = MOST_FORKS + MOST_TAILS * MOST_MOVES;

export const NODE_BYTES = 16;
/** Offsets in the window: of the cube that is entered, and of the one before. */
export const ENTERED = 0, FRONT = 4;
/** Its rays' weight for each set of faces; and the offset in a material of the face it enters by. */
export const WEIGHTS = 8, FACE = 12;

/** A fork is a node of the trunk: that node, the fork before, and the faces it has weight for. */
export const FORK_BYTES = 16, NODE = 0, BEFORE = 4, FACES = 8;
/** A tail has the same, with its first stretch in place of a node, then the end of its stretches. */
export const TAIL_BYTES = 64, END = 12;
/** Its ray's direction and last cube, and its weights. */
export const DIRECTION = 16, REACHED = 32, TAIL_WEIGHTS = 48;

/** A stretch: of 4×4×4 bricks, those that a brick's cubes pass through; the offset of the first. */
export const STRETCH_BYTES = 32, BRICKS = 0, OUTLINE = 8, FIRST_BRICK = 12;
/** Its first node, and how many of the eight are real. The others repeat the last. */
export const FIRST_NODE = 16, LENGTH = 20;

/** The weight of all of a cube's rays, about. Weights are whole, so a sealed room sees no sky. */
export const WEIGHT_BITS = 22;

const DIRECTIONS = TREE;
const ORDER = DIRECTIONS + 16 * 1024, MOVES = ORDER + 4 * 1024;
/** Fork 0 stands for the start. */
export const FORKS = MOVES + 1024 * MOST_MOVES, TAILS = FORKS + MOST_FORKS * FORK_BYTES;
const ROWS = TAILS + 1024 * TAIL_BYTES, STRETCHES = ROWS + 2 * MOST_TAILS * 256;
/** For each node, its offset as three bytes, and the node before it. */
export const CUBES = STRETCHES + MOST_STRETCHES * STRETCH_BYTES, PARENTS = CUBES + 4 * MOST_NODES;
export const NODES = PARENTS + 4 * MOST_NODES;
/**
 * For the rays that end in each sky: their first fork, their first tail, and their weights. The
 * roots of a draft, which has few of the rays, follow those of all.
 */
export const ROOT_BYTES = 16, ROOTS = <i32> memory.data(17 * ROOT_BYTES);

export let skyCount = 0;
let nodeCount = 0;
const IN_DRAFT = <i32> memory.data(RAY_COUNT);
/** The most cubes that a ray goes along one axis. */
export let reach = 0;
let distance = -1, nextFork = 0, nextTail = 0, nextStretch = 0, nextRow = 0;
/** A ray's weight, for each number of faces, to one of the model's. */
const SCALES = <i32> memory.data(7 * 4);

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
  nextFork = FORKS + FORK_BYTES, nextTail = TAILS, nextStretch = STRETCHES, nextRow = ROWS;
  nodeCount = 0;
  writeRoots(ROOTS, false);
  writeRoots(ROOTS + skies * ROOT_BYTES, true);
}

function isIn(ray: i32, isDraft: bool): bool {
  return !isDraft || load<u8>(IN_DRAFT + ray) != 0;
}

function writeRoots(root: i32, isDraft: bool): void {
  let ofOneFace: f32 = 0;
  for (let ray = 0; ray < RAY_COUNT; ray++) {
    if (isIn(ray, isDraft)) ofOneFace += modelWeight(ray, 0);
  }
  for (let count = 1; count <= 6; count++) {
    store<f32>(SCALES + 4 * count, <f32> (1 << WEIGHT_BITS) / (ofOneFace * <f32> count));
  }
  for (let sky = 0; sky <= skyCount; sky++, root += ROOT_BYTES) {
    let count = 0;
    store<i32>(root, nextFork);
    store<i32>(root, nextTail, 4);
    for (let ray = 0; ray < RAY_COUNT; ray++) {
      if (octantOf(ray) % skyCount == sky && isIn(ray, isDraft)) {
        store<i32>(ORDER + 4 * count++, ray);
      }
    }
    if (count > 0) store<i32>(root, writeBundle(0, count, 0, FORKS, i32x4.splat(0)), 8);
  }
}

export function cubeAt(packed: i32): v128 {
  return i32x4.replace_lane(i32x4.extend_low_i16x8_s(v128.load8x8_s(packed)), 3, 0);
}

export function parentOf(node: i32): i32 {
  return load<i32>(PARENTS + ((node - NODES) >> 2));
}

/** Turns each step into offsets for a window and an outline with these strides, in bytes. */
export function linkTree(strides: v128, outlineStrides: v128): void {
  for (let n = 0; n < nodeCount; n++) {
    const node = NODES + n * NODE_BYTES, parent = parentOf(node);
    store<i32>(node, dot(cubeAt(CUBES + 4 * n), strides), ENTERED);
    store<i32>(node, parent ? load<i32>(parent, ENTERED) : 0, FRONT);
  }
  for (let stretch = STRETCHES; stretch < nextStretch; stretch += STRETCH_BYTES) {
    store<i32>(stretch, dot(cubeAt(stretch + FIRST_BRICK), outlineStrides), OUTLINE);
  }
}

export function dot(a: v128, b: v128): i32 {
  const parts = i32x4.mul(a, b);
  return i32x4.extract_lane(parts, 0) + i32x4.extract_lane(parts, 1) + i32x4.extract_lane(parts, 2);
}

function storeCube(packed: i32, cube: v128): void {
  const shorts = i16x8.narrow_i32x4_s(cube, cube);
  v128.store32_lane(packed, i8x16.narrow_i16x8_s(shorts, shorts), 0);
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
  // On each side of the cube, these 12 are spread about as all are: 5² + 4² + 1², and 5² + 2² + 2².
  const squared = x * x + y * y + z * z;
  store<u8>(IN_DRAFT + ray, squared == 42 || squared == 33);
  const length = sqrt(<f32> squared);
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

/** Moves the rays that take `move` to the front of a part of the order, and returns their end. */
function bringForward(from: i32, to: i32, step: i32, move: i32): i32 {
  for (let at = from; at < to; at++) {
    if (moveOf(at, step) != move) continue;
    const ray = load<i32>(ORDER + 4 * at);
    store<i32>(ORDER + 4 * at, load<i32>(ORDER + 4 * from));
    store<i32>(ORDER + 4 * from++, ray);
  }
  return from;
}

function writeNode(parent: i32, cube: v128, move: i32, weights: i32): i32 {
  const node = NODES + nodeCount * NODE_BYTES;
  storeCube(CUBES + 4 * nodeCount, cube);
  store<i32>(PARENTS + 4 * nodeCount++, parent);
  store<i32>(node, weights, WEIGHTS);
  store<i32>(node, opposite(move) * FACE_BYTES, FACE);
  return node;
}

/** Writes the moves that some rays make together, then each way they part. Returns their weights. */
function writeBundle(from: i32, to: i32, step: i32, fork: i32, cube: v128): i32 {
  const weights = nextRow, firstFork = nextFork;
  nextRow += 256;
  if (to - from == 1) return writeTail(from, step, fork, cube, weights), weights;
  for (let move: i32; (move = moveOf(from, step)) != NO_MOVE; step++) {
    if (bringForward(from, to, step, move) < to) break;
    cube = i32x4.add(cube, normalOf(move));
    store<i32>(nextFork, writeNode(load<i32>(fork, NODE), cube, move, weights), NODE);
    store<i32>(nextFork, fork, BEFORE);
    fork = nextFork;
    nextFork += FORK_BYTES;
  }
  const forksEnd = nextFork;
  memory.fill(weights, 0, 256);
  for (let move = 0; from < to; move++) {
    const end = move < NO_MOVE ? bringForward(from, to, step, move) : from + 1;
    if (end == from) continue;
    const part = writeBundle(from, end, step, fork, cube);
    for (let at = 0; at < 256; at += 16) {
      v128.store(weights + at, f32x4.add(v128.load(weights + at), v128.load(part + at)));
    }
    from = end;
  }
  for (let own = firstFork; own < forksEnd; own += FORK_BYTES) {
    store<i32>(own, facesOf(weights), FACES);
  }
  return weights;
}

function writeTail(position: i32, step: i32, fork: i32, cube: v128, weights: i32): void {
  const tail = nextTail, ray = load<i32>(ORDER + 4 * position);
  nextTail += TAIL_BYTES;
  store<i32>(tail, nextStretch, NODE);
  for (let node = load<i32>(fork, NODE); moveOf(position, step) != NO_MOVE;) {
    const first = nodeCount;
    let length = 0, parent = node, move = 0;
    for (let i = 0; i < STRETCH_NODES; i++) {
      if (moveOf(position, step) != NO_MOVE) {
        cube = i32x4.add(cube, normalOf(move = moveOf(position, step++)));
        parent = node, length++;
      }
      node = writeNode(parent, cube, move, weights);
    }
    writeStretch(first, length, cube);
  }
  weigh(ray, weights);
  store<i32>(tail, fork, BEFORE);
  store<i32>(tail, facesOf(weights), FACES);
  store<i32>(tail, nextStretch, END);
  v128.store(tail, v128.load(DIRECTIONS + 16 * ray), DIRECTION);
  v128.store(tail, cube, REACHED);
  store<i32>(tail, weights, TAIL_WEIGHTS);
}

function writeStretch(first: i32, length: i32, last: v128): void {
  const firstBrick = i32x4.shr_s(i32x4.min_s(cubeAt(CUBES + 4 * first), last), 2);
  let bricks: u64 = 0;
  for (let n = first; n < first + length; n++) {
    const cube = i32x4.sub(cubeAt(CUBES + 4 * n), i32x4.shl(firstBrick, 2));
    const x = i32x4.extract_lane(cube, 0), y = i32x4.extract_lane(cube, 1);
    const z = i32x4.extract_lane(cube, 2);
    let own = bit(brickOf(x, y, z));
    if (x & 3) own |= own << 16;
    if (y & 3) own |= own << 4;
    bricks |= z & 3 ? own | own << 1 : own;
  }
  store<u64>(nextStretch, bricks, BRICKS);
  storeCube(nextStretch + FIRST_BRICK, firstBrick);
  store<i32>(nextStretch, NODES + first * NODE_BYTES, FIRST_NODE);
  store<i32>(nextStretch, length, LENGTH);
  nextStretch += STRETCH_BYTES;
}

/** The model's weight of a ray for one face, in 255ths. */
function modelWeight(ray: i32, face: i32): f32 {
  const cosine = sumOf(
    f32x4.mul(v128.load(DIRECTIONS + 16 * ray), f32x4.convert_i32x4_s(normalOf(face))),
  );
  return floor<f32>(255 * max<f32>(0, cosine) + 0.5);
}

function weigh(ray: i32, weights: i32): void {
  store<f32>(weights, 0);
  for (let face = 0; face < 6; face++) {
    const weight = modelWeight(ray, face), count = 4 << face;
    for (let at = weights; at < weights + count; at += 4) {
      store<f32>(at + count, load<f32>(at) + weight);
    }
  }
  for (let faces = 1; faces < 64; faces++) {
    const scale = load<f32>(SCALES + 4 * popcnt(faces));
    store<f32>(weights + 4 * faces, nearest<f32>(scale * load<f32>(weights + 4 * faces)));
  }
}

function facesOf(weights: i32): i32 {
  let faces = 0;
  for (let face = 0; face < 6; face++) if (load<f32>(weights + (4 << face)) > 0) faces |= 1 << face;
  return faces;
}
