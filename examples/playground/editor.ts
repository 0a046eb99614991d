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
  #isLighting = false;
  #needsLight = false;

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

  /** Computes whatever light is queued: all of it at first, later only what edits affect. */
  async light(): Promise<void> {
    this.#needsLight = true;
    if (this.#isLighting) return;
    this.#isLighting = element("resume").hidden = true;
    const isSettled = await runTask("Lighting", async (progress) => {
      while (this.#needsLight) {
        this.#needsLight = false;
        await this.world.space.evaluateLightAsync(0, progress, { threads: THREADS });
      }
      return true;
    }, this.#closed.signal);
    this.#isLighting = false;
    if (!isSettled && !this.#closed.signal.aborted) element("resume").hidden = false;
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
    this.light();
  }
}
