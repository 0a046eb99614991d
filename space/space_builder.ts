import { GridAab, type Rgb } from "../math/mod.ts";
import { checkInstance } from "../_internal/check.ts";
import { describe } from "../_internal/describe.ts";
import type { YieldProgress } from "../progress/mod.ts";
import { type Job, runAsync, runNow, within } from "../_internal/job.ts";
import { MAX_PALETTE_SIZE } from "./_store/mod.ts";
import { SpaceState } from "./_state.ts";
import { AIR, type Block, checkBlock } from "./block.ts";
import { type Space, spaceAround } from "./space.ts";
import {
  checkPhysics,
  type LightPhysics,
  type Sky,
  SpacePhysics,
  type Sun,
} from "./space_physics.ts";
import { checkSpawn, defaultSpawn, type Spawn } from "./spawn.ts";

interface Contents {
  readonly blocks: readonly Block[];
  readonly indices?: Uint8Array | Uint16Array;
  readonly light?: Uint8Array | undefined;
}

/**
 * Collects the settings of a new {@linkcode Space}. Get one from `Space.builder` or `Space.forBlock`.
 *
 * @example
 * ```ts
 * import { GridAab, Rgb, Space } from "@cubespace/core";
 * import { assertEquals } from "@std/assert";
 *
 * const night = Space.builder(GridAab.fromLowerSize([-8, 0, -8], [16, 8, 16]))
 *   .skyColor(new Rgb(0.02, 0.02, 0.05))
 *   .build();
 * assertEquals(night.bounds.volume(), 2048);
 * ```
 */
export class SpaceBuilder {
  readonly #bounds: GridAab;
  #physics: SpacePhysics = SpacePhysics.DEFAULT;
  #spawn: Spawn | undefined;
  #contents: Contents = { blocks: [AIR] };

  /** Use `Space.builder(bounds)`. */
  constructor(bounds: GridAab) {
    this.#bounds = checkInstance(bounds, GridAab, "a GridAab", "create space");
  }

  /** Starts every cube as `block` in place of `AIR`. */
  filledWith(block: Block): this {
    this.#contents = { blocks: [checkBlock(block, "fill space")] };
    return this;
  }

  /**
   * Starts each cube as `blocks[indices[i]]`, with z changing fastest and x slowest: the quickest
   * way to make a large space. `light` is in the form that `Space.readLight` gives; without it, all
   * light is queued. The arrays are copied when the space is built.
   */
  paletteAndContents(
    blocks: readonly Block[],
    indices: Uint8Array | Uint16Array,
    light?: Uint8Array,
  ): this {
    const action = "Cannot set contents";
    if (!Array.isArray(blocks) || blocks.length > MAX_PALETTE_SIZE) {
      throw new RangeError(
        `${action}: expected at most ${MAX_PALETTE_SIZE} blocks, got ${describe(blocks)}`,
      );
    }
    if (!(indices instanceof Uint8Array || indices instanceof Uint16Array)) {
      throw new TypeError(
        `${action}: expected a Uint8Array or Uint16Array, got ${describe(indices)}`,
      );
    }
    const volume = this.#bounds.volume();
    if (indices.length !== volume) {
      throw new RangeError(`${action}: ${volume} cubes cannot take ${indices.length} indices`);
    }
    if (light !== undefined && !(light instanceof Uint8Array && light.length === 4 * volume)) {
      throw new RangeError(`${action}: expected ${4 * volume} light bytes, got ${describe(light)}`);
    }
    const checked = Array.from(blocks, (block) => checkBlock(block, "set contents"));
    this.#contents = { blocks: checked, indices, light };
    return this;
  }

  /** Sets gravity, sky and light at once. */
  physics(physics: SpacePhysics): this {
    this.#physics = checkPhysics(physics);
    return this;
  }

  /** Sets the sky, which may differ by direction. */
  sky(sky: Sky): this {
    return this.physics({ ...this.#physics, sky });
  }

  /** Sets a sky of one colour. */
  skyColor(color: Rgb): this {
    return this.sky({ type: "uniform", color });
  }

  /** Sets the sun, or with `undefined` takes it away. */
  sun(sun: Sun | undefined): this {
    return this.physics({ ...this.#physics, sun });
  }

  /** Sets how light is computed, or turns it off. */
  lightPhysics(light: LightPhysics): this {
    return this.physics({ ...this.#physics, light });
  }

  /** Sets where a player starts. By default that is beside the +Z side, looking in. */
  spawn(spawn: Spawn): this {
    this.#spawn = checkSpawn(spawn);
    return this;
  }

  /** Makes the space. The builder can be used again. */
  build(): Space {
    return runNow(this.#build(this.#newState(), this.#contents));
  }

  /** As `build`, but reports progress, yields and can be aborted while it copies the contents. */
  buildAsync(progress?: YieldProgress): Promise<Space> {
    return runAsync(this.#buildInPieces(this.#newState(), this.#contents), progress);
  }

  #newState(): SpaceState {
    return new SpaceState(this.#bounds, this.#physics, this.#spawn ?? defaultSpawn(this.#bounds));
  }

  *#buildInPieces(state: SpaceState, contents: Contents): Job<Space> {
    for (const [index, block] of contents.blocks.entries()) {
      yield* state.prepare(block);
      if (block.primitive.type !== "atom" || index % 64 === 63) yield 0;
    }
    return yield* this.#build(state, contents);
  }

  *#build(state: SpaceState, { blocks, indices, light }: Contents): Job<Space> {
    const bounds = this.#bounds;
    yield* within(0, light ? 0.5 : 1, state.load(blocks, [{ box: bounds, indices: indices ?? 0 }]));
    if (light) {
      state.light.clear();
      yield* within(0.5, 1, state.light.writeInPieces(bounds, light));
    }
    return spaceAround(state);
  }
}
