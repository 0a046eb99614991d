import { Aab, type Vec3 } from "../../math/mod.ts";
import { checkInstance } from "../../_internal/check.ts";
import { checkPoint, perAxis } from "../../_internal/vec3.ts";
import { searchChunks } from "../_store/mod.ts";
import { MovingBox, type Stop } from "./moving_box.ts";
import type { Store } from "./store.ts";

/** A way that passes more cubes than this is searched for chunks first. */
const MOST_CUBES_UNSEARCHED = 2 ** 15;

/** Has the moving box meet the blocks from `lower` to `upper`, which are inside the bounds. */
function meetBlocks(store: Store<unknown>, moving: MovingBox, lower: Vec3, upper: Vec3): void {
  const { evaluations } = store.palette;
  moving.march(lower, 1, perAxis((axis) => upper[axis] - lower[axis]), (cell) => {
    const x = lower[0] + cell[0], y = lower[1] + cell[1], z = lower[2] + cell[2];
    const look = evaluations[store.indexAt(x, y, z)];
    if (look.hardness !== "none") moving.meetBlock([x, y, z], look);
  });
}

/** See `Space.sweep`. */
export function sweep(store: Store<unknown>, box: Aab, motion: Vec3): Stop | undefined {
  const action = "sweep a box";
  checkInstance(box, Aab, "an Aab", action);
  const moving = new MovingBox(
    checkPoint(box.lower, action),
    checkPoint(box.upper, action),
    checkPoint(motion, action),
  );
  if (motion.every((distance) => distance === 0) || store.chunks.size === 0) return;
  const sides = store.extent.sides();
  const lower = perAxis((axis) => sides[axis]), upper = perAxis((axis) => sides[axis + 3] + 1);
  if (moving.countCubes(perAxis((axis) => upper[axis] - lower[axis])) <= MOST_CUBES_UNSEARCHED) {
    meetBlocks(store, moving, lower, upper);
    return moving.hit;
  }
  searchChunks(store, {
    timeOf: (box) => moving.timeNear(box),
    visit(box): number {
      const content = store.occupiedIn(store.chunks.get(box[0] >> 4, box[1] >> 4, box[2] >> 4)!);
      meetBlocks(store, moving, content.lower, content.upper);
      return moving.hit?.t ?? 1;
    },
  });
  return moving.hit;
}
