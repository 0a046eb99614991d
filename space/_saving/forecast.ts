import { grouped } from "../../_internal/describe.ts";
import type { Job } from "../../_internal/job.ts";
import { DEPENDENCY_COST, KIND_COST, type Recipe, type Skin } from "../_blocks/mod.ts";
import { DEFAULT_MAX_STORED, sparseCost, VoxelForecast, voxelLimit } from "./limits.ts";
import type { Model } from "./model.ts";
import type { SpaceCopy } from "./moment.ts";
import { type Patch, volumeOf } from "./patches.ts";
import { isSparse } from "./write_space.ts";

/** The cost of evaluation is only estimated, so the warning comes a little early. */
const MARGIN = 0.9;

/** Works out whether what is being saved will load again within the default limits. */
export class Forecast {
  readonly #model: Model;
  readonly #grids = new VoxelForecast();
  readonly #seen = new Set<unknown>();
  #otherVoxels = 0;
  #blockCubes = 0;
  #lightCubes = 0;

  constructor(model: Model) {
    this.#model = model;
  }

  *addSpace({ bounds, blocks, patches, light }: SpaceCopy): Job {
    const costOf = isSparse(bounds) ? sparseCost : Number;
    const cost = (list: readonly Patch[] = []): number =>
      list.reduce((sum, patch) => sum + costOf(volumeOf(patch, bounds)), 0);
    this.#blockCubes += cost(patches);
    this.#lightCubes += cost(light?.all);
    for (const [index, block] of blocks.entries()) {
      if (block.primitive.type !== "atom" || block.modifiers.length > 0) {
        yield* this.addBlock(block);
      }
      if (index % 256 === 0) yield 0;
    }
  }

  *addBlock(block: Recipe): Job {
    const { resolution } = this.#grids.add(block);
    if (resolution === 1 || this.#seen.has(block)) return;
    const { sources, block: { voxels } } = yield* this.#model.evaluate(block);
    this.#otherVoxels += DEPENDENCY_COST * sources.size;
    if (!this.#seen.has(voxels)) this.#otherVoxels += KIND_COST * voxels.palette.length;
    this.#seen.add(block).add(voxels);
  }

  addSkin({ pictures }: Skin): void {
    for (const { data } of new Set(pictures.values())) this.#otherVoxels += data.length;
  }

  warning(): string | undefined {
    const cubes = Math.max(this.#blockCubes, this.#lightCubes);
    const voxels = this.#grids.voxels + this.#otherVoxels;
    const advice = "load it with maxVolume set to Infinity";
    if (cubes > DEFAULT_MAX_STORED) {
      return `What is saved stores ${grouped(cubes)} cubes, over the default limit: ${advice}`;
    }
    if (voxels <= MARGIN * voxelLimit()) return undefined;
    return `The saved blocks take about ${grouped(voxels)} voxels to evaluate, which may be over ` +
      `the default limit: ${advice}`;
  }
}
