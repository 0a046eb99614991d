// Finds the bricks whose light an edited cube changes directly, by following rays backwards from it.
// Most see it by a single ray, so each gets a bound on the change, which may not call for tracing.
import { chunkAt } from "./chunks";
import { deposit } from "./deposits";
import { brightestSky, EMISSION, materialAt, SUN_COLOR, withSun } from "./materials";
import {
  cubeAt,
  CUBES,
  END,
  ENTERED,
  FIRST_NODE,
  FORK_BYTES,
  FRONT,
  NODE,
  NODE_BYTES,
  NODES,
  parentOf,
  ROOT_BYTES,
  ROOTS,
  skyCount,
  STRETCH_BYTES,
  STRETCH_NODES,
  TAIL_BYTES,
  WEIGHT_BITS,
  WEIGHTS,
} from "./ray_tree";
import { AREA, EXPOSED, headerOf, recordIn } from "./records";
import { brickOf, laneOf, largest } from "./vectors";
import { addressOf, isInView, toLight, toMaterial, toSolid } from "./window";

/** The edited cube, and the chunk that was last looked up. */
const CUBE = <i32> memory.data(16, 16), POSITION = <i32> memory.data(16, 16);
let chunk = 0, brightness: f32 = 0;

function offsetOf(node: i32): v128 {
  return cubeAt(CUBES + ((node - NODES) >> 2));
}

/** The light of the cube whose rays enter the edited one at `node`, if it has any; else 0. */
function viewerBy(node: i32): i32 {
  const viewer = i32x4.sub(v128.load(CUBE), offsetOf(node));
  const position = i32x4.shr_s(viewer, 4);
  if (v128.any_true(v128.xor(position, v128.load(POSITION)))) {
    v128.store(POSITION, position);
    chunk = chunkAt(position);
  }
  const x = i32x4.extract_lane(viewer, 0), y = i32x4.extract_lane(viewer, 1);
  const z = i32x4.extract_lane(viewer, 2), record = recordIn(chunk, brickOf(x, y, z));
  const isLit = record != 0 && (load<u64>(headerOf(record), EXPOSED) >> laneOf(x, y, z) & 1) != 0;
  return isLit ? record + 16 * laneOf(x, y, z) : 0;
}

/** Whether the rays from the cube at `origin` get as far as `node`. */
function reaches(origin: i32, node: i32): bool {
  while ((node = parentOf(node))) {
    if (load<u16>(origin + load<i32>(node, ENTERED) + toSolid) & 1) return false;
  }
  return true;
}

/** The most light that a ray from `origin` can meet after the edited cube at `node`. */
function brightestBehind(origin: i32, node: i32, end: i32): f32 {
  const viewer = i32x4.sub(v128.load(CUBE), offsetOf(node));
  let most = f32x4.splat(brightness);
  while ((node += NODE_BYTES) < end && isInView(i32x4.add(viewer, offsetOf(node)))) {
    const address = origin + load<i32>(node, ENTERED);
    if (!(load<u16>(address) & 1)) continue;
    const front = v128.load(load<i32>(2 * (origin + load<i32>(node, FRONT)) + toLight));
    const emission = v128.load(materialAt(load<u16>(address + toMaterial)), EMISSION);
    most = f32x4.pmax(most, f32x4.add(emission, withSun(front, v128.load(SUN_COLOR))));
    if (load<u16>(address + toSolid) & 1) return largest(most);
  }
  return max(largest(most), brightestSky);
}

/** `end` is where the ray's nodes end, or 0 if `node` is a fork, which always calls for tracing. */
function depositBy(node: i32, end: i32, edited: i32): void {
  const viewer = viewerBy(node), origin = edited - load<i32>(node, ENTERED);
  if (!viewer || !reaches(origin, node)) return;
  let weight: f32 = 0;
  for (let face = 0; face < 6; face++) {
    weight = max(
      weight,
      load<f32>(load<i32>(node, WEIGHTS) + (4 << face)) / <f32> (1 << WEIGHT_BITS),
    );
  }
  // Deposits are a brick's mean, and this is one cube's: the root gives their mean square.
  const share = weight * sqrt(<f32> load<u16>(headerOf(viewer), AREA));
  deposit(viewer, f32x4.splat(end ? share * brightestBehind(origin, node, end) : 1e30));
}

/** `cube`, whose chunk is in view, gives or gave at most `most` light. */
export function findViewers(cube: v128, most: f32): void {
  const edited = addressOf(cube), last = ROOTS + skyCount * ROOT_BYTES;
  v128.store(CUBE, cube);
  v128.store(POSITION, i32x4.splat(i32.MIN_VALUE));
  brightness = most;
  for (let fork = load<i32>(ROOTS); fork < load<i32>(last); fork += FORK_BYTES) {
    depositBy(load<i32>(fork, NODE), 0, edited);
  }
  for (let tail = load<i32>(ROOTS, 4); tail < load<i32>(last, 4); tail += TAIL_BYTES) {
    const stretches = (load<i32>(tail, END) - load<i32>(tail, NODE)) / STRETCH_BYTES;
    const first = load<i32>(load<i32>(tail, NODE), FIRST_NODE);
    const end = first + stretches * STRETCH_NODES * NODE_BYTES;
    for (let node = first, former = 0; node < end; node += NODE_BYTES) {
      // The last stretch is padded with repeats.
      if (load<i32>(node, ENTERED) != former) depositBy(node, end, edited);
      former = load<i32>(node, ENTERED);
    }
  }
}
