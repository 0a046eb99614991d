import { Kernel } from "./kernel.ts";
import type { LightScene } from "./scene.ts";
import { Solver, type SolverStatus } from "./solver.ts";
import { Tally } from "./tally.ts";
import type { LightWorker } from "./worker.ts";
import type { SpaceState } from "../_state.ts";
import type { LightUpdatesInfo } from "../light_options.ts";

/** The solvers that have work in hand. All calls on one space share its solver. */
const busy = new WeakMap<LightScene, Solver>();

/**
 * The solver that finished last, until memory is collected. Its kernel's memory is paged in, and if
 * the same space is edited next, its window is loaded too.
 */
let spare: WeakRef<{ solver: Solver | undefined }> | undefined;

function solverFor(scene: LightScene): Solver {
  let solver = busy.get(scene);
  if (solver) return solver;
  const shelf = spare?.deref();
  solver = shelf?.solver;
  if (shelf) shelf.solver = undefined;
  if (solver?.scene !== scene) {
    solver = new Solver(scene, solver?.kernel ?? new Kernel());
  }
  busy.set(scene, solver);
  return solver;
}

function shelve(solver: Solver): void {
  solver.rest();
  busy.delete(solver.scene);
  // One shelf, since each new WeakRef would keep its target alive until the event loop next turns.
  const shelf = spare?.deref() ?? { solver };
  shelf.solver = solver;
  spare = new WeakRef(shelf);
}

/** One call's work on a space's light. The space may be edited between any two of its pieces. */
export class LightRun {
  readonly #state: SpaceState;
  readonly #threshold: number;
  readonly #isShown: boolean;
  #updateCount = 0;
  readonly #tally = new Tally();

  /** `isShown` if the call is one frame's share of the work, so that flicker would be seen. */
  constructor(state: SpaceState, threshold: number, isShown: boolean) {
    this.#state = state;
    this.#threshold = threshold;
    this.#isShown = isShown;
  }

  get info(): LightUpdatesInfo {
    return {
      updateCount: this.#updateCount,
      queueCount: this.#state.light.queueCount,
    };
  }

  get fraction(): number {
    return this.#tally.fraction(this.#state.light.scene?.queue.untraced ?? 0);
  }

  /** Works until the light is settled, `until` has come, or `mostPieces` pieces are done. */
  work(
    until: number,
    mostPieces: number,
    workers: readonly LightWorker[] = [],
  ): SolverStatus {
    const { light } = this.#state;
    const { scene } = light;
    if (!scene) return "settled";
    if (light.queueCount === 0 && !busy.has(scene)) return "settled";
    const solver = solverFor(scene);
    const updatesBefore = scene.texels.updateCount;
    solver.ledger.tally = this.#tally;
    solver.isShown = this.#isShown;
    let status: SolverStatus = "working";
    for (
      let pieces = 0;
      status === "working" && pieces < mostPieces;
      pieces++
    ) {
      if (!light.findRedefined()) {
        status = solver.advance(
          this.#threshold,
          workers,
        );
      }
      if (until < Infinity && performance.now() >= until) break;
    }
    this.#updateCount += scene.texels.updateCount - updatesBefore;
    if (status === "settled") shelve(solver);
    return status;
  }

  /** Does without the workers of any call, for when their results cannot be waited for. */
  stopWorkers(): void {
    this.#solver()?.crew.stopWorkers();
  }

  /** Lets the working memory go before the light is settled. */
  abandon(): void {
    const solver = this.#solver();
    if (solver) shelve(solver);
  }

  /** Tells listeners of the light that has changed. Throws `errors` along with theirs. */
  announce(errors?: unknown[]): void {
    this.#state.light.postComputed();
    this.#state.notifier.flush(errors);
  }

  #solver(): Solver | undefined {
    const { scene } = this.#state.light;
    return scene && busy.get(scene);
  }
}
