// Edits a world through transactions, and keeps its light up to date.
import { type Block, SpaceTransaction, type Vec3 } from "../../mod.ts";
import type { World } from "./files.ts";
import { element, runTask, tell } from "./page.ts";

const THREADS = Math.min(8, Math.max(2, navigator.hardwareConcurrency));

export class Editor {
  readonly world: World;
  readonly #undos: SpaceTransaction[] = [];
  readonly #redos: SpaceTransaction[] = [];
  readonly #closed = new AbortController();
  #keeper: AsyncDisposable | undefined;
  #isBaking = false;

  constructor(world: World) {
    this.world = world;
    this.#changed();
  }

  set(cube: Vec3, block: Block): void {
    try {
      // Executing a transaction returns the one that undoes it.
      this.#undos.push(SpaceTransaction.setCube(cube, undefined, block).execute(this.world.space));
    } catch (error) {
      return tell(error);
    }
    this.#redos.length = 0;
    tell();
    this.#changed();
  }

  undo(): void {
    this.#replay(this.#undos, this.#redos);
  }

  redo(): void {
    this.#replay(this.#redos, this.#undos);
  }

  /** Bakes the light that is queued, under the progress bar, and from then on follows edits. */
  async light(): Promise<void> {
    if (this.#isBaking) return;
    const { space } = this.world, { signal } = this.#closed, keeper = this.#keeper;
    this.#keeper = undefined;
    this.#isBaking = element("resume").hidden = true;
    const updates = await runTask("Lighting", async (progress) => {
      await keeper?.[Symbol.asyncDispose]();
      return space.evaluateLightAsync(0, progress, { threads: THREADS });
    }, signal);
    this.#isBaking = false;
    if (signal.aborted) return;
    if (updates === undefined) element("resume").hidden = false;
    else this.#keeper = space.keepLit({ threads: THREADS, signal, onError: tell });
  }

  /** Has the space keep its lamps' light apart, so that they still shine at night. */
  separateLamps(): void {
    const { space } = this.world, { light } = space.physics;
    if (light.type !== "rays" || light.separateLamps) return;
    space.physics = { ...space.physics, light: { ...light, separateLamps: true } };
    this.light();
  }

  close(): void {
    this.#closed.abort();
  }

  #replay(from: SpaceTransaction[], to: SpaceTransaction[]): void {
    if (from.length === 0) return;
    to.push(from.pop()!.execute(this.world.space));
    this.#changed();
  }

  #changed(): void {
    element("undo").disabled = this.#undos.length === 0;
    element("redo").disabled = this.#redos.length === 0;
    if (!this.#keeper) this.light();
  }
}
