import {
  type Aab,
  GridAab,
  type Gridgid,
  type GridMatrix,
  type Vec3,
  type Vol,
} from "../math/mod.ts";
import { assertFunction, wrongType } from "../_internal/check.ts";
import { checkPoint } from "../_internal/vec3.ts";
import type { YieldProgress } from "../progress/mod.ts";
import { EDIT_HOST } from "./_edit_host.ts";
import { checkFillRegion, execute, fill, fillUniform, SpaceEdits } from "./_edits/mod.ts";
import { runAsync, runNow } from "../_internal/job.ts";
import { type LoadOptions, type NamedBlocks, SAVED_MODEL } from "./_saved.ts";
import { loadRegion, loadSpace, saveRegion, saveSpace } from "./_saving/mod.ts";
import { evaluateLight, evaluateLightAsync, keepLit } from "./_light/mod.ts";
import { extract, pick, readBlockIndices, readLight, sweep } from "./_queries/mod.ts";
import { SpaceState } from "./_state.ts";
import { BehaviorSet } from "./behavior_set.ts";
import { AIR, type Block, checkBlock } from "./block.ts";
import { checkResolution } from "./block_builder.ts";
import { type DrawTarget, drawTargetFor } from "./draw_target.ts";
import type { EvaluatedBlock } from "./evaluated_block.ts";
import type { Member } from "./foreign_data.ts";
import type {
  KeepLitOptions,
  LightKeeper,
  LightOptions,
  LightUpdatesInfo,
  ReadLightOptions,
} from "./light_options.ts";
import type { PackedLight } from "./packed_light.ts";
import type { SaveOptions, SpaceJson } from "./saved_json.ts";
import { outOfBounds } from "./set_cube_error.ts";
import { SpaceBuilder } from "./space_builder.ts";
import type { SpaceChange } from "./space_change.ts";
import { checkPhysics, SpacePhysics } from "./space_physics.ts";
import type {
  Extract,
  RaycastHit,
  SpaceBlockData,
  SpaceRaycastOptions,
  SweepHit,
} from "./space_views.ts";
import { checkSpawn, type Spawn } from "./spawn.ts";
import { type SpaceStepInfo, type StepOptions, stepSpace } from "./step.ts";
import type { Tick } from "./tick.ts";
import type { UniverseTransaction } from "./universe_transaction.ts";

// These reach a space's private parts, for the rest of this folder. The class fills them in.
/** What is behind a space. Throws a `TypeError` that begins `Cannot ${action}` for anything else. */
export let stateOf: (space: Space, action?: string) => SpaceState;
/** Makes the space that users see of a state. */
export let spaceAround: (state: SpaceState) => Space;

/**
 * A box of cubes, each holding a {@linkcode Block} and its light. It costs what it holds, whatever
 * its bounds, and has at most 65,536 kinds of block. Methods throw for a cube that is not three integers.
 *
 * @example
 * ```ts
 * import { AIR, Block, GridAab, Rgba, Space } from "@cubespace/core";
 * import { assertEquals } from "@std/assert";
 *
 * const space = Space.emptyPositive(8, 4, 8);
 * const grass = Block.fromColor(new Rgba(0.2, 0.5, 0.1, 1));
 * space.fillUniform(GridAab.fromLowerSize([0, 0, 0], [8, 1, 8]), grass);
 * await space.evaluateLightAsync(0);
 *
 * assertEquals(space.get([3, 0, 3]), grass);
 * assertEquals(space.get([3, 1, 3]), AIR);
 * assertEquals(space.getLighting([3, 1, 3]).status, "visible");
 * ```
 */
export class Space {
  /** The cubes that can hold blocks. */
  readonly bounds: GridAab;
  /** What happens in the space on each `step`. */
  readonly behaviors: BehaviorSet;
  readonly #state: SpaceState;

  static {
    spaceAround = (state) => new Space(state);
    stateOf = (space, action = "use space") => {
      if (space instanceof Space) return space.#state;
      throw wrongType(space, "a Space", action);
    };
  }

  private constructor(state: SpaceState) {
    if (!(state instanceof SpaceState)) {
      throw new TypeError("Cannot construct a Space directly: use Space.builder or Space.empty");
    }
    this.#state = state;
    this.bounds = state.bounds;
    this.behaviors = new BehaviorSet(state.bounds);
    Object.defineProperties(this, { bounds: { writable: false }, behaviors: { writable: false } });
  }

  /** Starts a space with these bounds. `GridAab.EVERYWHERE` makes an endless one. */
  static builder(bounds: GridAab): SpaceBuilder {
    return new SpaceBuilder(bounds);
  }

  /** Starts a space for a block's voxels: `resolution` cubes each way, and no light. */
  static forBlock(resolution: number): SpaceBuilder {
    const bounds = GridAab.forBlock(checkResolution(resolution, "create a space for a block"));
    return new SpaceBuilder(bounds).physics(SpacePhysics.DEFAULT_FOR_BLOCK);
  }

  /** A space full of `AIR`. */
  static empty(bounds: GridAab): Space {
    return Space.builder(bounds).build();
  }

  /** A space full of `AIR`, of this size, whose lower corner is the origin. */
  static emptyPositive(wx: number, wy: number, wz: number): Space {
    return Space.empty(GridAab.fromLowerSize([0, 0, 0], [wx, wy, wz]));
  }

  /**
   * Loads what `toJSON` gave, with new copies of the spaces and definitions that it refers to.
   *
   * @throws {FormatError} If the data is damaged, passes a limit, or is of a newer format version.
   */
  static fromJSON(value: unknown, options?: LoadOptions): Space {
    return runNow(loadSpace(value, SAVED_MODEL, options)) as Space;
  }

  /** As `fromJSON`, but reports progress, yields and can be aborted. */
  static fromJSONAsync(
    value: unknown,
    progress?: YieldProgress,
    options?: LoadOptions,
  ): Promise<Space> {
    return runAsync(loadSpace(value, SAVED_MODEL, options), progress) as Promise<Space>;
  }

  /** Gravity, sky, sun and light. Assigning another sky, sun or light queues all light again. */
  get physics(): SpacePhysics {
    return this.#state.physics;
  }

  set physics(physics: SpacePhysics) {
    this.#state.setPhysics(checkPhysics(physics));
  }

  /** Light near this point is computed first, by every method. It is not saved. */
  get focus(): Vec3 | undefined {
    return this.#state.light.focus;
  }

  set focus(point: Vec3 | undefined) {
    this.#state.light.focus = point === undefined ? point : checkPoint(point, "set focus");
  }

  /** Where a player starts. */
  get spawn(): Spawn {
    return this.#state.spawn;
  }

  set spawn(spawn: Spawn) {
    this.#state.spawn = checkSpawn(spawn);
  }

  /** The block in a cube; `AIR` outside the bounds. */
  get(cube: Vec3): Block {
    const { store } = this.#state;
    const index = store.lookUp(cube, "get cube");
    return index < 0 ? AIR : store.palette.blocks[index];
  }

  /** A cube's position in `blockData()`, which any edit may change; `undefined` outside. */
  getBlockIndex(cube: Vec3): number | undefined {
    const { store } = this.#state;
    return store.holds(cube, "get cube") ? store.indexAt(cube[0], cube[1], cube[2]) : undefined;
  }

  /** How a cube's block looked at the last `step` or light evaluation; that of `AIR` outside. */
  getEvaluated(cube: Vec3): EvaluatedBlock {
    const index = this.getBlockIndex(cube);
    return index === undefined
      ? AIR.evaluate()
      : this.#state.store.palette.evaluations[index].block;
  }

  /**
   * The light in a cube, which lags behind edits until light is evaluated. A cube one step outside
   * a face of the bounds has the sky's light; with light off, every cube has 1.
   */
  getLighting(cube: Vec3): PackedLight {
    return this.#state.light.get(cube);
  }

  /**
   * Puts a block in a cube and queues the light it affects. Returns false if it was already there.
   *
   * @throws {SetCubeError} Outside the bounds, or for a 65,537th kind of block. Nothing changes.
   */
  set(cube: Vec3, block: Block): boolean {
    const state = this.#state;
    if (!state.store.holds(cube, "set cube")) {
      throw outOfBounds([cube[0], cube[1], cube[2]], this.bounds);
    }
    return state.set(cube[0] | 0, cube[1] | 0, cube[2] | 0, block);
  }

  /**
   * Sets each cube of `region` to what `fn` returns for it; `undefined` leaves the cube alone. An
   * error stops the fill and keeps the cubes set so far.
   *
   * @throws {SetCubeError} If `region` sticks out of the bounds, before anything changes.
   */
  fill(region: GridAab, fn: (cube: Vec3) => Block | undefined): void {
    runNow(fill(this.#state, region, fn, false));
  }

  /** As `fill`, but reports progress and yields. An abort keeps the cubes set so far. */
  fillAsync(
    region: GridAab,
    fn: (cube: Vec3) => Block | undefined,
    progress?: YieldProgress,
  ): Promise<void> {
    return runAsync(fill(this.#state, region, fn, true), progress);
  }

  /**
   * Sets every cube of `region` to one block.
   *
   * @throws {SetCubeError} As `fill` does, or for a 65,537th kind of block. Nothing changes.
   */
  fillUniform(region: GridAab, block: Block): void {
    checkFillRegion(this.#state.store, region);
    fillUniform(this.#state, region, checkBlock(block, "fill region"));
  }

  /** A plane to draw shapes, images and text on, placed in the space by `transform`. */
  drawTarget(transform: GridMatrix | Gridgid): DrawTarget {
    return drawTargetFor(transform, this.bounds, (marks) => {
      execute(new SpaceEdits(EDIT_HOST).overwrite(marks).on(this));
    });
  }

  /** Copies a region out in a form of your choice. Throws a `RangeError` if it sticks out. */
  extract<T>(bounds: GridAab, fn: (cube: Extract) => T): Vol<T> {
    return extract(this.#state, bounds, fn);
  }

  /**
   * Copies the `getBlockIndex` of each cube of a region, z changing fastest and x slowest, into
   * `target` or a new array. Throws a `RangeError` if the region sticks out.
   */
  readBlockIndices(region: GridAab, target?: Uint16Array): Uint16Array {
    return readBlockIndices(this.#state, region, target);
  }

  /**
   * As `readBlockIndices`, for light. Each cube gives four bytes: those of `PackedLight.packed`,
   * then the position of its status in `PackedLight.STATUSES`.
   */
  readLight(region: GridAab, target?: Uint8Array, options?: ReadLightOptions): Uint8Array {
    return readLight(this.#state, region, target, options);
  }

  /** The smallest box that holds all that is not `AIR`; `undefined` if there is nothing. */
  occupiedBounds(): GridAab | undefined {
    return this.#state.store.occupiedBounds();
  }

  /**
   * Disjoint boxes, each within a chunk of 16³ cubes, that cover all that is not `AIR`. Going
   * through them costs what the space holds, whatever its bounds. The chunks are those that hold
   * something at the call, and each box fits what its chunk holds when its turn comes.
   */
  occupiedRegions(): Iterable<GridAab> {
    return this.#state.store.occupiedRegions();
  }

  /** Each kind of block that some cube holds, once. */
  distinctBlocks(): Block[] {
    const { blocks, counts } = this.#state.store.palette;
    return blocks.filter((_, index) => counts[index] > 0);
  }

  /** A copy of the palette, in the order of `getBlockIndex`, with placeholders for free slots. */
  blockData(): SpaceBlockData[] {
    const { blocks, evaluations, counts } = this.#state.store.palette;
    return blocks.map((block, i) => ({ block, evaluated: evaluations[i].block, count: counts[i] }));
  }

  /** Replaces all light with a quick guess, sky from straight above, and queues the real thing. */
  fastEvaluateLight(): void {
    this.#state.refreshBlocks();
    this.#state.light.estimate();
  }

  /**
   * Computes all queued light before it returns, and returns the number of cube updates.
   *
   * @param epsilon From 0 to 255: changes of at most this many packed units are not passed on. 0
   * and 1 run to completion; more is quicker and rougher.
   */
  evaluateLight(epsilon: number, onProgress?: (info: LightUpdatesInfo) => void): number {
    return evaluateLight(this.#state, epsilon, onProgress);
  }

  /**
   * As `evaluateLight`, but reports progress and yields. The space can be edited meanwhile. After
   * an abort, the light that was not finished stays queued.
   */
  evaluateLightAsync(
    epsilon: number,
    progress?: YieldProgress,
    options?: LightOptions,
  ): Promise<number> {
    return evaluateLightAsync(this.#state, epsilon, progress, options);
  }

  /**
   * Follows edits in the background, on workers that stay alive, until the result is disposed of.
   * While there is nothing to do it uses no processor time and does not hold a process open.
   *
   * @example
   * ```ts
   * import { Block, Rgba, Space } from "@cubespace/core";
   *
   * const space = Space.emptyPositive(8, 8, 8);
   * const keeper = space.keepLit();
   * space.set([4, 0, 4], Block.fromColor(Rgba.WHITE));
   * await keeper.settled();
   * console.log(space.getLighting([4, 1, 4]).status); // visible
   * await keeper[Symbol.asyncDispose]();
   * ```
   */
  keepLit(options?: KeepLitOptions): LightKeeper {
    return keepLit(this.#state, options);
  }

  /**
   * Advances time: follows changed definitions and voxels, runs behaviors unless `tick` is paused,
   * and computes light until `deadline`. What the behaviors want is returned for you to execute; of
   * two that conflict, the later is left out and reported in `info`. An error from a behavior, a
   * listener or a block is thrown once the rest of the step is done, or given to `onError`.
   *
   * @param deadline An instant on the `performance.now()` clock. `Infinity` settles the light.
   */
  step(
    tick: Tick,
    deadline: number,
    options?: StepOptions,
  ): { info: SpaceStepInfo; transaction: UniverseTransaction } {
    return stepSpace(this, tick, deadline, options);
  }

  /**
   * The first selectable block that a ray hits. It passes through blocks and voxels that neither
   * have colour nor emit, and follows the rules of `raycast` with this space's bounds.
   */
  raycast(origin: Vec3, direction: Vec3, options?: SpaceRaycastOptions): RaycastHit | undefined {
    return pick(this.#state.store, origin, direction, options);
  }

  /**
   * The first block or voxel with hard collision that stops `box` as it moves by `motion`. Moved by
   * `t * motion`, the box touches it and does not overlap it. A box slides freely along what it
   * touches; one that starts inside a block may leave it but not go deeper. The bounds stop nothing.
   */
  sweep(box: Aab, motion: Vec3): SweepHit | undefined {
    return sweep(this.#state.store, box, motion);
  }

  /**
   * Calls `listener` after each change, until the result is disposed or `signal` aborts. A listener
   * may edit the space. If it throws, the others are still told, and the error comes out of the call
   * that made the change, which stands.
   */
  listen(listener: (change: SpaceChange) => void, options?: { signal?: AbortSignal }): Disposable {
    const { notifier, store: { palette } } = this.#state;
    if (!notifier.active) palette.changed.clear();
    return notifier.listen(listener, options?.signal);
  }

  /** Calls `visitor` once for each space or definition that this space refers to directly. */
  visitRefs(visitor: (member: Member) => void): void {
    assertFunction(visitor, "visit references");
    const members = new Set<Member>(this.spawn.inventory?.refs);
    for (const block of this.distinctBlocks()) block.visitRefs((member) => members.add(member));
    for (const { behavior } of this.behaviors) {
      behavior.visitRefs?.((member) => members.add(member));
    }
    for (const member of members) visitor(member);
  }

  /**
   * The blocks of a region as compact bytes, at the cost of what it holds. Equal contents give equal
   * bytes. Throws a `RangeError` if the region sticks out.
   *
   * @param options Blocks that are among `blocks`, or are rotations of them, are written by name, and
   * others in full. With `light`, the light is saved too.
   */
  saveRegion(
    region: GridAab,
    options?: { readonly blocks?: NamedBlocks | undefined; readonly light?: boolean | undefined },
  ): Uint8Array<ArrayBuffer> {
    return saveRegion(this.#state, region, SAVED_MODEL, options);
  }

  /**
   * Replaces a region, air included, with what `saveRegion` gave, as one edit, and returns it. A block
   * that was written in full becomes the one of `blocks`, or of this space, with the same content.
   * Saved light shows at once, and is checked against its surroundings like that of any edit.
   *
   * @param options `maxVolume` is the largest region to accept. Without it, the chunks that hold
   * something may have 2^28 cubes.
   * @throws {FormatError} If the bytes are damaged, have a name that is not in `blocks`, pass the
   * limit or do not fit the bounds. Nothing changes.
   * @throws {SetCubeError} For a 65,537th kind of block. Nothing changes.
   */
  loadRegion(
    bytes: Uint8Array | ArrayBuffer,
    options?: Pick<LoadOptions, "blocks" | "maxVolume">,
  ): GridAab {
    return loadRegion(this.#state, bytes, SAVED_MODEL, options);
  }

  /**
   * The space as plain JSON data, with its light and every space and definition that it refers to.
   * Behaviors are left out, with a warning if they have `persistence()`. Like `step`, it first
   * follows any changed definitions.
   */
  toJSON(options?: SaveOptions): SpaceJson {
    return runNow(saveSpace(this, SAVED_MODEL, options));
  }

  /** As `toJSON`, but reports progress and yields. It saves one moment, even if edited meanwhile. */
  toJSONAsync(progress?: YieldProgress, options?: SaveOptions): Promise<SpaceJson> {
    return runAsync(saveSpace(this, SAVED_MODEL, options), progress);
  }

  /** For example `Space([0, 0, 0]..[4, 4, 4], 2 kinds of block)`. */
  toString(): string {
    const { size } = this.#state.store.palette;
    return `Space(${this.bounds}, ${size} ${size === 1 ? "kind" : "kinds"} of block)`;
  }

  /** Shows `toString()` in `console.log`. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
