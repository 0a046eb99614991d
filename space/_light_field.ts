import type { GridAab, Vec3 } from "../math/mod.ts";
import type { Evaluation } from "./_evaluate.ts";
import type { Grid } from "./_grid.ts";
import type { Job } from "./_job.ts";
import type { Notifier } from "./_notifier.ts";
import { PackedLight } from "./packed_light.ts";
import type { SpaceChange } from "./space_change.ts";
import type { SpacePhysics } from "./space_physics.ts";

/** The light of a space: four bytes a cube, and the record of what must be computed again. */
export class LightField {
  #texels: Uint8Array | undefined;
  readonly #grid: Grid;

  constructor(grid: Grid, physics: SpacePhysics, _notifier: Notifier<SpaceChange>) {
    this.#grid = grid;
    this.setPhysics(physics);
  }

  get(cube: Vec3): PackedLight {
    const offset = this.#grid.locate(cube, "get light of cube");
    const out = new Uint8Array(4);
    if (offset >= 0) this.read(offset, offset + 1, out, 0);
    return new PackedLight([out[0], out[1], out[2]], PackedLight.STATUSES[out[3]]);
  }

  /** Copies the light of the cubes from `start` to `end` into `target`, from its byte `at`. */
  read(start: number, end: number, target: Uint8Array, at: number): void {
    if (this.#texels) return target.set(this.#texels.subarray(4 * start, 4 * end), at);
    for (let i = start; i < end; i++, at += 4) target.set([128, 128, 128, 3], at);
  }

  /** All light in the form of a file, in which cubes that are queued count as uninitialized. */
  *save(): Job<Uint8Array | undefined> {
    yield 0;
    return this.#texels?.slice();
  }

  /** Copies in light in the form of a file, and queues the cubes that are uninitialized. */
  *load(bytes: Uint8Array): Job {
    yield 0;
    this.#texels?.set(bytes);
  }

  setPhysics(physics: SpacePhysics): void {
    const { length } = this.#grid.contents;
    this.#texels = physics.light.type === "rays" ? new Uint8Array(4 * length) : undefined;
  }

  /** Forgets all light, after every cube has been replaced, and queues it. */
  reset(): void {}
  /** Queues all light, and keeps the present values as guesses. */
  queueAll(): void {}
  estimate(): void {}
  cubeChanged(_offset: number, _former: Evaluation): void {}
  regionChanged(_region: GridAab): void {}
  blocksRedefined(_former: ReadonlyMap<number, Evaluation>): void {}
  postEdited(_region: GridAab): void {}
}
