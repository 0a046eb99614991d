import type { LightField } from "./field.ts";
import type { Layer } from "./layer.ts";
import { OwnThread } from "./own_thread.ts";
import type { Conditions } from "./planner.ts";
import { SETTLED, type Tolerance } from "./queue.ts";
import type { LightWorker } from "./worker.ts";

export type Status = "working" | "waiting" | "settled";

/** How one call wants the work done. */
export interface Manner {
  readonly tolerance: Tolerance;
  /** The call cannot return to the event loop, so it can wait for neither workers nor a kernel. */
  readonly isBlocking: boolean;
}

const solvers = /* @__PURE__ */ new WeakMap<LightField, Solver>();

/** The threads that work on a space's light. All calls on the space share them. */
export class Solver {
  readonly workers = new Set<LightWorker>();
  /** Those of the workers that are there to spare the calling thread. */
  readonly standIns = new Set<LightWorker>();
  /** Cube updates so far. */
  updateCount = 0;
  readonly #field: LightField;
  #own: OwnThread[] = [];
  #turn = 0;

  private constructor(field: LightField) {
    this.#field = field;
  }

  static of(field: LightField): Solver {
    if (!solvers.has(field)) solvers.set(field, new Solver(field));
    return solvers.get(field)!;
  }

  /** Whether the calling thread only keeps the books. */
  get isSpared(): boolean {
    for (const worker of this.standIns) if (worker.state !== "stopped") return true;
    return false;
  }

  /** Works until the light is settled, `until` has come, or `mostPieces` pieces are done. */
  work(manner: Manner, until: number, mostPieces = Infinity): Status {
    try {
      for (let pieces = 1;; pieces++) {
        const status = this.#advance(manner);
        if (status === "settled") this.rest();
        if (status !== "working" || pieces >= mostPieces) return status;
        if (until < Infinity && performance.now() >= until) return status;
      }
    } catch (error) {
      this.rest();
      throw error;
    }
  }

  /** Lets the calling thread's kernels go. What they had not finished stays queued. */
  rest(): void {
    for (const own of this.#own) own.rest();
  }

  #advance(manner: Manner): Status {
    const field = this.#field, { layers } = field, { isBlocking } = manner;
    if (field.followEdits()) return "working";
    const usesOwn = isBlocking || !this.isSpared;
    const conditions = (layer: Layer): Conditions => this.#conditions(layer, manner, usesOwn);
    let isWaiting = false;
    for (const worker of this.workers) {
      const updates = worker.collect();
      this.updateCount += updates ?? 0;
      if (updates !== undefined) return "working";
      if (isBlocking) worker.recall();
      else if (worker.feed(layers, conditions)) return "working";
    }
    if (!usesOwn || this.#own.some((own, index) => own.shift.layer !== layers[index])) this.rest();
    for (let i = 0; usesOwn && i < layers.length; i++) {
      const layer = layers[this.#turn++ % layers.length];
      if (this.#own[layer.index]?.shift.layer !== layer) {
        this.#own[layer.index] = new OwnThread(layer);
      }
      const result = this.#own[layer.index].advance(() => conditions(layer), !isBlocking);
      if (typeof result === "number") return this.updateCount += result, "working";
      isWaiting ||= result === "waiting";
    }
    this.#own.length = Math.min(this.#own.length, layers.length);
    isWaiting ||= layers.some(({ queue }) => queue.visits > 0);
    isWaiting ||= !usesOwn && field.queueCount > 0 &&
      [...this.standIns].some((each) => each.owesNews);
    return isWaiting ? "waiting" : "settled";
  }

  #conditions(layer: Layer, { tolerance, isBlocking }: Manner, usesOwn: boolean): Conditions {
    const shifts = [
      usesOwn ? this.#own[layer.index]?.shift : undefined,
      ...Array.from(isBlocking ? [] : this.workers, (worker) => worker.shifts[layer.index]),
    ].filter((shift) => shift?.layer === layer);
    // Caution is for light that is to be settled.
    const slack = tolerance === SETTLED ? 1 : layer.caution;
    return {
      tolerance: { dirt: slack * tolerance.dirt, error: slack * tolerance.error },
      focus: this.#field.focus,
      keepers: shifts.map((shift) => shift!.mirror.id),
      claimed: shifts.map((shift) => shift!.planner.group),
    };
  }
}
