// Decides what is lit next. Dirty chunks are traced in order until their traces fill the memory set
// aside for them, and those are summed again while their light keeps changing. If everything fits,
// each cube is traced once. If not, the solver moves on and comes back where dirt remains.
//
// In a large body of water or fog a ray meets every cube, and light bounces a dozen times. There a
// first bake is settled with a few rays, as a draft, so the full rays go over it only a few times.
import type { Evaluation } from "../_blocks/mod.ts";
import type { Job } from "../../_internal/job.ts";
import { Crew } from "./crew.ts";
import { estimateLight, moveTowardsEstimate } from "./estimate.ts";
import type { Kernel } from "./kernel.ts";
import { Ledger } from "./ledger.ts";
import { isHazy, materialCommands, skyCommand } from "./materials.ts";
import type { Command } from "./protocol.ts";
import { SETTLED } from "./queue.ts";
import type { LightScene } from "./scene.ts";
import { UNINITIALIZED_TEXEL } from "./texels.ts";
import { reachOf, treeCommand } from "./tree.ts";
import { Window, WindowPlanner } from "./window.ts";
import type { LightWorker } from "./worker.ts";

/** How often kept traces are summed again while other chunks wait to be traced. */
const POLISHING_ROUNDS = 4, POLISHING_ROUNDS_IN_HAZE = 1;
/** More edited chunks than this are a bulk edit, in which none is more urgent than another. */
const MOST_HURRIED = 64;

/** A draft is not settled further than this, since it is itself some units off. */
const DRAFT_THRESHOLD = 0.4;
/** Dirt overestimates, most of all after a draft: these keep the mean error to about 0.3 units. */
const LENIENCY_WHEN_LARGE = 4, LENIENCY_WITH_DRAFT = 16;
/** In chunks that have lit cubes. */
const LARGE_JOB = 400;

export type SolverStatus = "working" | "waiting" | "settled";

export class Solver {
  readonly scene: LightScene;
  readonly kernel: Kernel;
  readonly ledger: Ledger;
  readonly crew: Crew;
  /** Whether the work is spread over a game's frames. */
  isShown = true;
  readonly #planner: WindowPlanner;
  #window: Window | undefined;
  /** The palette as the kernels know it. */
  #materials: readonly Evaluation[] = [];
  #paletteRevision = -1;
  /** Preparation that must end before any light is computed. */
  #chore: Job | undefined;
  /** Chunks before this one have had their turn in this pass over the window. */
  #cursor = 0;
  #polishingRounds = 0;
  #hasDrafted = false;
  /** No chunk has more dirt than this, as far as the last plan found. */
  #settledAt = Infinity;

  constructor(scene: LightScene, kernel: Kernel) {
    this.scene = scene;
    this.kernel = kernel;
    this.ledger = new Ledger(scene);
    this.crew = new Crew(kernel, scene.queue, this.ledger);
    this.#planner = new WindowPlanner(
      scene.grid,
      scene.queue,
      reachOf(scene.maximumDistance),
    );
    // A solver that was dropped part way through a draft has left chunks to be lit properly.
    this.#chore = scene.queue.drafted.size > 0
      ? this.#setDraft(false)
      : this.#configure();
  }

  /** Does a piece of work, at most one brick's worth, on chunks with more dirt than `threshold`. */
  advance(threshold: number, workers: readonly LightWorker[]): SolverStatus {
    const { queue, edits, grid, texels } = this.scene;
    if (this.#chore) {
      if (this.#chore.next().done) this.#chore = undefined;
      return "working";
    }
    if (edits.spread(this.scene)) return "working";
    if (texels.stage === "blank") {
      return this.#begin(estimateLight(this.scene, UNINITIALIZED_TEXEL));
    }
    if (
      edits.stale.size > 0 || grid.palette.revision !== this.#paletteRevision
    ) {
      return this.#begin(this.#followEdits());
    }
    for (const worker of workers) {
      if (worker.state !== "ready" || this.crew.has(worker)) continue;
      return this.#begin(this.#enlist(worker, workers.length + 1));
    }
    const status = this.crew.work();
    if (status !== "done") return status;
    if (queue.spreadChanges()) return "working";
    if (this.#settledAt > threshold) {
      return this.#begin(this.#plan(threshold, workers.length + 1));
    }
    return "settled";
  }

  /** Makes the solver safe to drop, while keeping its window in case more edits come. */
  rest(): void {
    this.crew.disband();
    this.#settledAt = Infinity;
    this.#cursor = 0;
    if (!this.ledger.isDraft) this.ledger.leniency = 1;
    // Starting again from the front reuses memory that is already paged in.
    if (this.#window && !this.#chore) this.#dropTraces();
  }

  #begin(chore: Job): SolverStatus {
    this.#chore = chore;
    this.#settledAt = Infinity;
    return "working";
  }

  *#sendAll(
    commands: Iterable<Command>,
    send?: (command: Command) => void,
  ): Job {
    for (const command of commands) {
      if (send) send(command);
      else this.crew.broadcast(command);
      yield 0;
    }
  }

  *#configure(send?: (command: Command) => void): Job {
    const tree = yield* treeCommand(this.scene, this.ledger.isDraft);
    yield* this.#sendAll([tree, skyCommand(this.scene.sky)], send);
  }

  /** Changes the rays of all kernels, between two rounds. */
  *#setDraft(isDraft: boolean): Job {
    const { ledger, scene: { queue } } = this;
    for (const chunk of queue.drafted) queue.soil(chunk, Infinity);
    queue.drafted.clear();
    ledger.isDraft = isDraft;
    ledger.leniency = LENIENCY_WITH_DRAFT;
    ledger.tally.startStage(isDraft);
    ledger.restart();
    ledger.forgetTraces();
    this.#hasDrafted = true;
    this.#window = undefined;
    yield* this.#configure();
  }

  *#enlist(worker: LightWorker, threads: number): Job {
    const send = (command: Command): void => worker.send(command);
    yield* this.#configure(send);
    yield* this.#sendAll(
      materialCommands([], this.#materials, this.scene.sky),
      send,
    );
    yield* this.#sendAll(
      this.#window?.open(this.scene.texels, threads) ?? [],
      send,
    );
    this.crew.add(worker);
  }

  /** Brings the kernels' palette and cubes up to date. Edits made meanwhile wait for the next time. */
  *#followEdits(): Job {
    const { grid: { palette }, queue, edits, sky, texels } = this.scene;
    const stale = [...edits.stale];
    edits.stale.clear();
    this.crew.discardBatches();
    if (palette.revision !== this.#paletteRevision) {
      const known = this.#materials;
      this.#paletteRevision = palette.revision;
      this.#materials = [...palette.evaluations];
      yield* this.#sendAll(materialCommands(known, this.#materials, sky));
    }
    this.ledger.restart();
    const window = this.#window;
    if (!window) return;
    for (const chunk of stale) {
      yield* this.#sendAll(window.reload(queue.positionOf(chunk), texels));
    }
    if (stale.length > MOST_HURRIED) return;
    this.crew.hurry(
      stale.filter((chunk) =>
        window.core.containsCube(queue.positionOf(chunk))
      ),
    );
  }

  #dropTraces(): void {
    this.crew.broadcast({ name: "dropTraces", args: [] });
    this.ledger.forgetTraces();
  }

  /** Starts the next round, or moves the window, or finds that there is nothing to do. */
  *#plan(threshold: number, threads: number): Job {
    const { ledger, scene: { grid, texels, maximumDistance } } = this;
    const isFirstBake = texels.stage === "guessed" && !this.#hasDrafted;
    if (isFirstBake && isHazy(grid.palette)) return yield* this.#setDraft(true);
    if (ledger.isFull || ledger.tally.lit > LARGE_JOB) {
      ledger.leniency = Math.max(ledger.leniency, LENIENCY_WHEN_LARGE);
    }
    if (ledger.isDraft) threshold = Math.max(threshold, DRAFT_THRESHOLD);
    if (this.#window && this.#startRoundIn(this.#window, threshold)) return;
    const next = yield* this.#planner.next(threshold);
    this.#cursor = this.#polishingRounds = 0;
    if (!next && ledger.isDraft) {
      yield* this.#setDraft(false);
    } else if (!next && threshold === SETTLED && this.scene.falls.hasNews) {
      yield* this.#reviseFallen();
    } else if (!next) {
      this.#settledAt = threshold;
      texels.stage = "computed";
    } else if (!this.#window?.core.containsBox(next.needed)) {
      this.#window = new Window(grid, next.core, reachOf(maximumDistance));
      this.ledger.forgetTraces();
      yield* this.#sendAll(this.#window.open(texels, threads));
    }
  }

  /** Queues the chunks whose light may have stopped falling too soon; see `_light_falls.ts`. */
  *#reviseFallen(): Job {
    const { queue, edits, falls } = this.scene;
    const moves = falls.take(queue, this.ledger.leniency, this.isShown);
    for (const chunk of moves.keys()) {
      queue.soil(chunk, Infinity);
      edits.stale.add(chunk);
    }
    if (moves.size > 0) yield* moveTowardsEstimate(this.scene, moves);
  }

  #startRoundIn({ core }: Window, threshold: number): boolean {
    const { ledger, scene: { queue } } = this;
    const kept: number[] = [], ahead: number[] = [];
    let othersWaiting = queue.awake;
    this.#cursor = Math.max(this.#cursor, this.crew.lastTraced + 1);
    queue.forEachIn(core, (chunk) => {
      const dirt = queue.dirt[chunk];
      if (dirt <= SETTLED) return;
      if (ledger.keeperOf(chunk)) {
        othersWaiting--;
        if (dirt > threshold) kept.push(chunk);
      } else if (dirt > threshold && chunk >= this.#cursor) ahead.push(chunk);
    });
    const mostRounds = this.#hasDrafted
      ? POLISHING_ROUNDS_IN_HAZE
      : POLISHING_ROUNDS;
    const mayPolish = this.#polishingRounds < mostRounds || othersWaiting === 0;
    if (kept.length > 0 && mayPolish && (ledger.isFull || ahead.length === 0)) {
      this.#polishingRounds++;
      this.crew.startRound(kept);
      return true;
    }
    if (ahead.length > 0 && ledger.isFull) this.#dropTraces();
    this.#polishingRounds = 0;
    this.crew.startRound(ahead);
    return ahead.length > 0;
  }
}
