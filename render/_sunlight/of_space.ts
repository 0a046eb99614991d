import { type Job, runNow } from "../../_internal/job.ts";
import { GridAab } from "../../math/mod.ts";
import type { EvaluatedBlock, Space } from "../../space/mod.ts";
import { isSolid, lookOf, soleVoxel } from "../_look.ts";
import { casterOf, matter } from "./casters.ts";
import { Sunlight } from "./sunlight.ts";
import { type Box, Branch, type Caster, type Grid } from "./tree.ts";

const REGIONS_PER_PIECE = 32;

/** A block's tree serves every space and sun, for as long as the block is in use. */
let casters: WeakMap<EvaluatedBlock, Caster> | undefined;

function casterOfBlock(block: EvaluatedBlock): Caster {
  if (!block.visible) return undefined;
  if (isSolid(block)) return "opaque";
  const voxel = soleVoxel(block);
  if (voxel) {
    const { r, g, b, a } = voxel.color;
    return matter(r, g, b, a, voxel.collision === "hard");
  }
  casters ??= new WeakMap();
  if (!casters.has(block)) casters.set(block, casterOf(lookOf(block)));
  return casters.get(block);
}

function boxOf({ lower, upper }: GridAab): Box {
  return [...lower, ...upper];
}

function* survey(space: Space, content?: Iterable<GridAab>): Job<Sunlight | undefined> {
  const { sun } = space.physics, regions: Box[] = [];
  if (!sun) return undefined;
  for (const region of content ?? space.occupiedRegions()) {
    if (regions.push(boxOf(region)) % REGIONS_PER_PIECE === 0) yield 0;
  }
  const grid: Grid = {
    resolution: 1,
    read: ([x0, y0, z0, x1, y1, z1]) =>
      space.readBlockIndices(GridAab.fromLowerUpper([x0, y0, z0], [x1, y1, z1])),
    casterOf: (_, x, y, z) => casterOfBlock(space.getEvaluated([x, y, z])),
  };
  return new Sunlight(sun, regions.length > 0 ? new Branch(grid, regions) : undefined);
}

/**
 * The light of a space's sun, if it has one. Chunks are read when a ray first comes to them, so
 * make another after the space's blocks or sun have changed.
 *
 * @param content Disjoint boxes of any size that hold all the space's blocks.
 */
export function sunlightOf(space: Space, content?: Iterable<GridAab>): Sunlight | undefined {
  return runNow(survey(space, content));
}

/** As `sunlightOf`, but first reads, in pieces, all that can shade `region`. */
export function* prepareSunlight(space: Space, region: GridAab): Job<Sunlight | undefined> {
  const sunlight = yield* survey(space);
  if (sunlight) yield* sunlight.prepare(boxOf(region));
  return sunlight;
}
