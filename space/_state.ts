import { GridAab } from "../math/mod.ts";
import { describe } from "../_internal/describe.ts";
import type { Bricks } from "./_store/bricks.ts";
import { evaluateBlock } from "./_blocks/evaluate.ts";
import { Grid } from "./_store/grid.ts";
import { LightField } from "./_light/field.ts";
import { Notifier } from "./_edits/notifier.ts";
import { MAX_PALETTE_SIZE } from "./_store/palette.ts";
import { Block, checkBlock } from "./block.ts";
import { SetCubeError } from "./set_cube_error.ts";
import type { SpaceChange } from "./space_change.ts";
import type { SpacePhysics } from "./space_physics.ts";
import type { Spawn } from "./spawn.ts";

/** Everything behind a `Space`, and the edits that keep its parts in step. */
export class SpaceState extends Grid {
  readonly notifier = new Notifier<SpaceChange>();
  declare readonly light: LightField;
  physics: SpacePhysics;
  spawn: Spawn;
  /** Changes whenever a cube's block does, so that voxel blocks can tell they are stale. */
  revision = 0;
  /** Made by the first ray. Whoever writes to `contents` must tell it. */
  bricks: Bricks | undefined = undefined;

  /** The palette starts empty: the caller must fill every cube before anyone looks. */
  constructor(bounds: GridAab, physics: SpacePhysics, spawn: Spawn) {
    super(bounds);
    this.physics = physics;
    this.spawn = spawn;
    this.light = new LightField(this, physics, this.notifier);
  }

  /**
   * Puts a block in the cube at `offset`, and returns whether that changed it. If it throws, nothing
   * has changed. The caller must tell `light`, then call `touch` and `announceBlocks`.
   */
  put(offset: number, block: Block): boolean {
    const { palette, contents } = this;
    const former = contents[offset];
    let index = palette.find(block);
    if (index === former) return false;
    if (index < 0) index = this.#replaceWithNewKind(offset, block);
    else palette.release(former, 1);
    palette.counts[index]++;
    contents[offset] = index;
    this.bricks?.forget(offset);
    return true;
  }

  /** `put`, with light queued and listeners told. */
  set(offset: number, block: Block): boolean {
    const isLit = this.light.scene !== undefined;
    const former = isLit ? this.palette.evaluations[this.contents[offset]] : undefined;
    if (!this.put(offset, block)) return false;
    this.revision++;
    if (former !== undefined) this.light.cubeChanged(offset, former);
    if (this.notifier.active) this.#announceCube(offset);
    return true;
  }

  /** Notes that blocks have changed. */
  touch(): void {
    this.revision++;
  }

  /** Tells listeners of new palette entries, then of `region`. Throws `errors` along with theirs. */
  announceBlocks(region: GridAab | undefined, errors?: unknown[]): void {
    const { notifier, palette } = this;
    if (notifier.active) {
      for (const index of palette.changed) notifier.post({ type: "palette", index });
      if (region) notifier.post({ type: "blocks", region });
      if (region) this.light.postEdited(region);
    }
    palette.changed.clear();
    notifier.flush(errors);
  }

  /** Follows changed definitions and voxel spaces. Returns how many blocks were evaluated again. */
  refreshBlocks(): number {
    const { replaced, errors } = this.palette.refresh();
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

  /** The error for an edit of `region` that needs more kinds of block than a palette holds. */
  tooManyBlocks(place: string, region: GridAab): SetCubeError {
    const message = `Cannot ${place}: a space holds at most ${MAX_PALETTE_SIZE} kinds of block`;
    return new SetCubeError("tooManyBlocks", message, region);
  }

  #announceCube(offset: number): void {
    this.announceBlocks(GridAab.singleCube(this.cubeAt(offset)));
  }

  #replaceWithNewKind(offset: number, block: Block): number {
    const { palette } = this;
    const former = this.contents[offset];
    const place = (): string => `set cube ${describe(this.cubeAt(offset))}`;
    if (!(block instanceof Block)) checkBlock(block, place());
    const evaluation = evaluateBlock(block);
    if (palette.size === MAX_PALETTE_SIZE && palette.counts[former] > 1) {
      throw this.tooManyBlocks(place(), GridAab.singleCube(this.cubeAt(offset)));
    }
    palette.release(former, 1);
    return palette.add(block, evaluation);
  }
}
