// One loop, which runs while a call of `moveTo` waits, starts a task for each tile that has to come
// or go. Tasks wait for the store and the generator side by side, and take turns at the processor.
import { type Job, runAsync } from "../../_internal/job.ts";
import type { YieldProgress } from "../../progress/mod.ts";
import type { Archive, Runner } from "./archive.ts";
import type { Calls } from "./calls.ts";
import { isInReach, type Reach, type Survey, survey } from "./survey.ts";
import type { Tile } from "./tile.ts";
import type { TileSet } from "./tile_set.ts";

/** How many loads, and how many saves, are under way at once. */
const AT_ONCE = 4;
/** With the loads that were left behind, which cannot be called off. */
const MOST_LOADS = 16;
/** How long a tile that failed is left alone, unless someone awaits a call. */
const RETRY_MILLISECONDS = 1000;

/** Ends work that is no longer wanted. */
const CANCELLED = {};

export class Scheduler {
  readonly #tiles: TileSet;
  readonly #archive: Archive;
  readonly #calls: Calls;
  readonly #loading = new Set<Tile>();
  readonly #saving = new Set<Tile>();
  readonly #failed: Tile[] = [];
  /** Tiles that left since the last call. A listener could otherwise bring them back for ever. */
  readonly #dropped = new Set<string>();
  #reach: Reach = { point: [0, 0, 0], radius: 0 };
  #survey: Survey = { coming: [], hasMore: false, leaving: [], left: 0 };
  /** Whether the survey is void, and whether it is merely behind the tasks. */
  #isVoid = false;
  #isBehind = false;
  #isRunning = false;
  #retryTime = Infinity;
  #lastTurn: Promise<unknown> | undefined;
  #wake: (() => void) | undefined;

  constructor(tiles: TileSet, archive: Archive, calls: Calls) {
    [this.#tiles, this.#archive, this.#calls] = [tiles, archive, calls];
  }

  moveTo(reach: Reach, progress: YieldProgress | undefined): Promise<void> {
    const isRetryDue = performance.now() >= this.#retryTime;
    if (isRetryDue) this.#retry();
    const outcome = this.#calls.add(progress, isRetryDue);
    this.#reach = reach;
    this.#isVoid = true;
    this.#dropped.clear();
    if (this.#isRunning) this.#wake?.();
    else this.#run();
    return outcome;
  }

  /** Saves every tile that has edits, at a pace of its own, and throws the first error at the end. */
  async flush(): Promise<void> {
    const waiting = this.#tiles.known.all().filter((tile) => tile.isUnsaved);
    const errors: unknown[] = [];
    const lane = async (): Promise<void> => {
      for (let tile; (tile = waiting.pop());) {
        while (tile.task && tile.isUnsaved) await tile.task;
        if (!tile.isEdited) continue;
        await this.#start(tile, this.#archive.save(tile, runAsync), (error) => errors.push(error));
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, lane));
    if (errors.length > 0) throw errors[0];
  }

  async #run(): Promise<void> {
    const calls = this.#calls;
    for (this.#isRunning = true; calls.areWaiting;) {
      await calls.pause();
      if (this.#isVoid) await this.#takeSurvey();
      if (!calls.areWaiting) break;
      if (this.#failed.length > 0 && calls.expectSuccess) this.#retry();
      const [hasLeft, hasCome] = [this.#startLeaving(), this.#startComing()];
      const { coming, hasMore, leaving, left } = this.#survey;
      if (hasLeft || hasCome || this.#isVoid) continue;
      if (this.#isBehind && !coming.length && (hasMore || !leaving.length)) this.#isVoid = true;
      else if (left === 0 && !this.#isBehind) calls.finish();
      else await new Promise<void>((resolve) => this.#wake = resolve);
    }
    this.#isRunning = false;
  }

  async #takeSurvey(): Promise<void> {
    this.#isVoid = this.#isBehind = false;
    const job = survey(this.#tiles, this.#reach, this.#dropped);
    let step = job.next();
    for (; !step.done; step = job.next()) await this.#calls.pause();
    this.#survey = step.value;
    if (!this.#isBehind || step.value.left > 0) this.#calls.report(0, step.value.left);
  }

  /** Starts to load the nearest missing tile, if there is one and room for it. */
  #startComing(): boolean {
    const wanted = [...this.#loading].filter((tile) => this.#isNear(tile)).length;
    if (wanted >= AT_ONCE || this.#loading.size >= MOST_LOADS) return false;
    const place = this.#calls.areWaiting ? this.#survey.coming.pop() : undefined;
    if (!place) return false;
    const tile = this.#tiles.at(place), isWanted = () => !tile.isLoaded && this.#isNear(tile);
    this.#isBehind = true;
    if (tile.task || !isWanted()) return true;
    tile.isLoading = true;
    this.#loading.add(tile);
    this.#start(tile, this.#archive.load(tile, this.#runner(isWanted)), (error) => {
      // What a listener throws comes out of the edit, which stands.
      if (tile.isLoaded) this.#calls.fail(error, true);
      else if (isWanted() && this.#calls.areWaiting) this.#fail(tile, error);
    });
    return true;
  }

  /** Drops a tile that is out of reach, or starts to save it first. */
  #startLeaving(): boolean {
    const tile = this.#saving.size < AT_ONCE ? this.#survey.leaving.pop() : undefined;
    if (!tile) return false;
    this.#isBehind = true;
    const isGone = this.#tiles.known.get(tile.x, tile.y, tile.z) !== tile;
    if (isGone || tile.task || tile.hasFailed || this.#isNear(tile)) return true;
    if (tile.isEdited) {
      this.#saving.add(tile);
      const saving = this.#archive.save(tile, this.#runner(() => !this.#isNear(tile)));
      this.#start(tile, saving, (error) => this.#fail(tile, error));
      return true;
    }
    this.#dropped.add(tile.key);
    try {
      this.#tiles.drop(tile);
    } catch (error) {
      // With 65,536 kinds of block there may be no room for AIR.
      if (this.#tiles.known.get(tile.x, tile.y, tile.z) === tile) this.#fail(tile, error);
      else this.#calls.fail(error, true);
    }
    this.#countDone();
    return true;
  }

  #start(tile: Tile, work: Promise<void>, onError: (error: unknown) => void): Promise<unknown> {
    return tile.task = work.catch((error) => error !== CANCELLED && onError(error)).then(() => {
      tile.task = undefined;
      tile.isLoading = false;
      if (this.#saving.delete(tile)) this.#survey.leaving.push(tile);
      if (this.#loading.delete(tile) && tile.isLoaded) this.#countDone();
      this.#isBehind = true;
      this.#wake?.();
    });
  }

  /** Runs jobs one after another, for as long as they are wanted and some call waits. */
  #runner(isWanted: () => boolean): Runner {
    const calls = this.#calls;
    const run = async <T>(job: Job<T>, before: unknown): Promise<T> => {
      await before;
      for (;;) {
        await calls.pause();
        if (!calls.areWaiting || !isWanted()) throw CANCELLED;
        const step = job.next();
        if (step.done) return step.value;
      }
    };
    return (job) => {
      const result = run(job, this.#lastTurn);
      this.#lastTurn = result.then(() => {}, () => {});
      return result;
    };
  }

  #isNear(tile: Tile): boolean {
    return isInReach(tile, this.#tiles.tiling, this.#reach);
  }

  /** Only a survey can tell that none is left. */
  #countDone(): void {
    this.#calls.report(1, this.#survey.left = Math.max(1, this.#survey.left - 1));
  }

  #fail(tile: Tile, error: unknown): void {
    const isFirst = this.#failed.push(tile) === 1;
    tile.hasFailed = true;
    if (isFirst) this.#retryTime = performance.now() + RETRY_MILLISECONDS;
    this.#calls.fail(error, isFirst);
  }

  #retry(): void {
    for (const tile of this.#failed.splice(0)) tile.hasFailed = false;
    this.#retryTime = Infinity;
    this.#isVoid = true;
  }
}
