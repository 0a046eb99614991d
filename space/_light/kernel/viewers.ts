// Finds the bricks whose light an edit changes directly, by following rays backwards from it.
import { chunkAt } from "./chunks";
import { writeDeposit } from "./deposits";
import { cubeAt, CUBES, ENTERED, fullNodeCount, NODE_BYTES, NODES, parentOf } from "./ray_tree";
import { EXPOSED, headerOf, IS_LISTED, recordIn } from "./records";
import { brickOf, laneOf } from "./vectors";
import { addressOf, toSolid } from "./window";

const LISTED = <i32> memory.data(4 * 8192);

/** Whether the rays from the cube at `address` get as far as `node`. */
function reaches(address: i32, node: i32): bool {
  while ((node = parentOf(node))) {
    if (load<u16>(address + load<i32>(node, ENTERED) + toSolid) & 1) return false;
  }
  return true;
}

/** Writes an infinite deposit for each brick with a ray into `cube`, whose chunk is in view. */
export function findViewers(cube: v128, out: i32): i32 {
  const address = addressOf(cube);
  let position = i32x4.splat(i32.MIN_VALUE), chunk = 0, count = 0;
  for (let n = 0; n < fullNodeCount && count < 8192; n++) {
    const offset = cubeAt(CUBES + 4 * n);
    const viewer = i32x4.sub(cube, offset), place = i32x4.shr_s(viewer, 4);
    if (v128.any_true(v128.xor(position, place))) chunk = chunkAt(position = place);
    const x = i32x4.extract_lane(viewer, 0), y = i32x4.extract_lane(viewer, 1);
    const z = i32x4.extract_lane(viewer, 2), record = recordIn(chunk, brickOf(x, y, z));
    if (!record) continue;
    const header = headerOf(record);
    if (!(load<u64>(header, EXPOSED) >> laneOf(x, y, z) & 1) || load<u8>(header, IS_LISTED)) {
      continue;
    }
    if (!reaches(address - load<i32>(NODES + n * NODE_BYTES, ENTERED), NODES + n * NODE_BYTES)) {
      continue;
    }
    store<u8>(header, 1, IS_LISTED);
    store<i32>(LISTED + 4 * count++, header);
  }
  for (let i = 0; i < count; i++) {
    store<u8>(load<i32>(LISTED + 4 * i), 0, IS_LISTED);
    out = writeDeposit(out, load<i32>(LISTED + 4 * i), Infinity);
  }
  return out;
}
