import { GridAab, type Vec3 } from "../math/mod.ts";
import { wrongType } from "../_internal/check.ts";
import { type Job, runNow } from "../_internal/job.ts";
import { Notifier } from "../_internal/notifier.ts";
import { type Evaluation, isCurrent } from "./_blocks/mod.ts";
import { LightField } from "./_light/mod.ts";
import {
  BlockStore,
  type BlockTraits,
  MAX_PALETTE_SIZE,
  type Piece,
  type Refusals,
} from "./_store/mod.ts";
import {
  AIR,
  Block,
  evaluateBlock,
  evaluateInPieces,
  hintOfBlock,
  keyOfBlock,
  setHintOfBlock,
} from "./block.ts";
import { EvalBlockError } from "./evaluated_block.ts";
import { SetCubeError } from "./set_cube_error.ts";
import type { SpaceChange } from "./space_change.ts";
import type { SpacePhysics } from "./space_physics.ts";
import type { Spawn } from "./spawn.ts";

const TRAITS: BlockTraits<Block, Evaluation> = {
  get empty(): Block {
    return AIR;
  },
  keyOf: (block) => block instanceof Block ? keyOfBlock(block) : undefined,
  hintOf: (block) => hintOfBlock(block),
  setHint: (block, index) => setHintOfBlock(block, index),
  evaluate: (block) => evaluateBlock(block),
  canChange: ({ sources }) => sources.size > 0,
  isCurrent,
};

const REFUSALS: Refusals = {
  notBlock: (value, action) => wrongType(value, "a Block", action),
  tooManyBlocks(action, region): Error {
    const message = `Cannot ${action}: a space holds at most ${MAX_PALETTE_SIZE} kinds of block`;
    return new SetCubeError("tooManyBlocks", message, region);
  },
};

/** Everything behind a `Space`, and the edits that keep its rooms in step. */
export class SpaceState {
  readonly store: BlockStore<Block, Evaluation>;
  readonly notifier = new Notifier<SpaceChange>();
  readonly light: LightField;
  physics: SpacePhysics;
  spawn: Spawn;

  /** Starts full of `AIR`. */
  constructor(bounds: GridAab, physics: SpacePhysics, spawn: Spawn) {
    this.store = new BlockStore(bounds, TRAITS, REFUSALS);
    this.physics = physics;
    this.spawn = spawn;
    this.light = new LightField(this.store, physics, this.notifier);
  }

  get bounds(): GridAab {
    return this.store.bounds;
  }

  /** Changes whenever a cube's block does, so that voxel blocks can tell they are stale. */
  get revision(): number {
    return this.store.revision;
  }

  /** Sets a cube that is inside the bounds, and returns whether that changed it. */
  set(x: number, y: number, z: number, block: Block): boolean {
    if (!this.store.put(x, y, z, block)) return false;
    this.light.cubeChanged(x, y, z);
    if (this.notifier.active) this.announceBlocks(GridAab.singleCube([x, y, z]));
    return true;
  }

  /** `BlockStore.putAll`, as one edit of `regions`, which cover the cubes. */
  setAll(
    cubes: readonly { cube: Vec3; next: Block; evaluation: Evaluation }[],
    regions: readonly GridAab[],
  ): void {
    this.store.putAll(cubes);
    for (const { cube } of cubes) this.light.cubeChanged(cube[0], cube[1], cube[2]);
    for (const region of regions) this.announceBlocks(region);
  }

  /** `BlockStore.replace`, all or nothing, as one edit. `beforeEvents` may give it its light. */
  replace(
    region: GridAab,
    blocks: readonly Block[],
    pieces: readonly Piece[],
    action: string,
    beforeEvents?: () => void,
  ): void {
    if (!runNow(this.store.replace(region, blocks, pieces, action))) return;
    if (region.equals(this.bounds)) runNow(this.light.reset());
    else this.light.regionChanged(region);
    beforeEvents?.();
    this.announceBlocks(region);
  }

  /** Gives a space that nobody has seen yet its blocks, and queues all light. */
  *load(
    blocks: readonly Block[],
    pieces: readonly Piece[],
    evaluate?: (block: Block) => Evaluation,
  ): Job {
    yield* this.store.replace(this.bounds, blocks, pieces, "build space", evaluate);
    this.store.palette.changed.clear();
    yield* this.light.reset();
  }

  /** Tells listeners of new palette entries, then of `region`. Throws `errors` along with theirs. */
  announceBlocks(region: GridAab | undefined, errors?: unknown[]): void {
    const { notifier, store: { palette } } = this;
    if (notifier.active) {
      for (const index of palette.changed) notifier.post({ type: "palette", index });
      if (region) notifier.post({ type: "blocks", region });
      this.light.postChanges();
    }
    palette.changed.clear();
    notifier.flush(errors);
  }

  /** Evaluates a block in pieces, so that the edit that uses it, and throws its errors, is quick. */
  *prepare(block: Block): Job {
    if (!(block instanceof Block)) return;
    try {
      yield* evaluateInPieces(block);
    } catch (error) {
      if (!(error instanceof EvalBlockError)) throw error;
    }
  }

  /** `prepare` for each block that `refreshBlocks` would evaluate again. */
  *prepareBlocks(): Job {
    const { blocks, evaluations } = this.store.palette;
    for (let index = 0; index < blocks.length; index++) {
      const isStale = !isCurrent(evaluations[index]);
      if (isStale) yield* this.prepare(blocks[index]);
      if (isStale || index % 4096 === 4095) yield 0;
    }
  }

  /** Follows changed definitions and voxel spaces. Returns how many blocks were evaluated again. */
  refreshBlocks(): number {
    const { replaced, errors } = this.store.palette.refresh();
    if (replaced.size > 0) this.light.blocksRedefined(replaced);
    if (replaced.size + errors.length > 0) this.announceBlocks(undefined, errors.slice(0, 1));
    return replaced.size;
  }

  setPhysics(physics: SpacePhysics): void {
    if (JSON.stringify(physics) === JSON.stringify(this.physics)) return;
    this.physics = physics;
    this.notifier.post({ type: "physics" });
    this.light.setPhysics(physics);
    this.notifier.flush();
  }
}
