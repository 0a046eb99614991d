import { checkNumber, checkOptions, checkType, clampFraction } from "./_check.ts";
import { Job, type Report } from "./_job.ts";
import { lazyParts } from "./_lazy_parts.ts";
import { type PartTotals, recordPart } from "./_part_totals.ts";
import type { ProgressInfo, Yielder, YieldProgressOptions } from "./types.ts";

/** Collects options one at a time; see {@linkcode YieldProgress.builder}. */
export interface YieldProgressBuilder {
  /** Sets the yielder, in place of `timeSliced()`. */
  yieldUsing(yielder: Yielder): YieldProgressBuilder;
  /** Sets the function that receives reports. */
  progressUsing(onProgress: (info: ProgressInfo) => void): YieldProgressBuilder;
  /** Sets the signal that cancels the work. */
  signal(signal: AbortSignal | undefined): YieldProgressBuilder;
  /** Makes a new, independent `YieldProgress` at each call. */
  build(): YieldProgress;
}

/** The parts of an even split. Each is made when asked for, afresh each time. */
export interface ProgressParts extends Iterable<YieldProgress> {
  /** The number of parts. */
  readonly length: number;
  /** The part at `index`, counted from the end if negative; `undefined` if there is none. */
  at(index: number): YieldProgress | undefined;
}

/**
 * Lets a long task report its progress, yield to the event loop and be cancelled, all in one
 * awaited call: a checkpoint. A task counts from 0 to 1 and hands parts of that range to its
 * subtasks, which also count from 0 to 1. Parts inherit the label and the signal.
 *
 * Fractions are clamped to 0..1, and NaN is a `RangeError`. Methods that return a promise reject
 * rather than throw: with the signal's reason once it is aborted, or with what a callback threw.
 *
 * @example
 * ```ts
 * import { YieldProgress } from "@cubespace/core/progress";
 * import { assertEquals } from "@std/assert";
 *
 * const reports: string[] = [];
 * const progress = new YieldProgress({
 *   onProgress: ({ fraction, label }) => reports.push(`${label} ${fraction}`),
 * });
 * const reading = await progress.startAndCut(0.5, "Reading");
 * await reading.progress(0.5);
 * progress.setLabel("Writing");
 * await progress.finish();
 * assertEquals(reports, ["Reading 0", "Reading 0.25", "Writing 1"]);
 * ```
 */
export class YieldProgress {
  /** The signal that cancels this work, to pass on to `fetch` and the like. */
  readonly signal: AbortSignal | undefined;
  #job: Job;
  #report: Report;
  #start = 0;
  #end = 1;
  #label = "";

  /** Starts a job that covers 0..1. With no options it yields about every 4 ms, silently. */
  constructor(options: YieldProgressOptions = {}) {
    // A part is handed its parent's job in place of options.
    this.#job = options instanceof Job ? options : new Job(options);
    this.#report = this.#job.report;
    this.signal = this.#job.signal;
  }

  /** Starts a chain of calls that sets the constructor's main options and ends in `build()`. */
  static builder(): YieldProgressBuilder {
    const options: YieldProgressOptions = {};
    const set = (option: YieldProgressOptions) => (Object.assign(options, option), builder);
    const builder: YieldProgressBuilder = {
      yieldUsing: (yielder) => set({ yielder }),
      progressUsing: (onProgress) => set({ onProgress }),
      signal: (signal) => set({ signal }),
      build: () => new YieldProgress(options),
    };
    return builder;
  }

  /** Makes one that neither reports nor yields. To yield silently, use `new YieldProgress()`. */
  static noop(): YieldProgress {
    return new YieldProgress({ yielder() {} });
  }

  /** Names the work in later reports and later parts, replacing any label. Reports nothing. */
  setLabel(label: string | { toString(): string }): void {
    this.#label = String(label);
  }

  /** Reports `fraction` at once, then calls the yielder. It may be less than the last one. */
  progress(fraction: number): Promise<void> {
    // Not `async`: this runs in inner loops, where a further promise is a large share of the cost.
    try {
      this.progressWithoutYield(fraction);
      return this.#job.pause(this.#label);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /**
   * Reports `fraction` from synchronous code. A display may not update until something yields.
   * After an abort it reports nothing, and does not throw.
   */
  progressWithoutYield(fraction: number): void {
    this.#report(this.#pointAt(fraction), this.#label);
  }

  /** Calls the yielder and checks for cancellation, reporting nothing. */
  async yieldWithoutProgress(): Promise<void> {
    await this.#job.pause(this.#label);
  }

  /** The same as `progress(1)`. The last part of any nest of splits reports exactly 1. */
  finish(): Promise<void> {
    return this.progress(1);
  }

  /** Reports `fraction` and yields, then returns the part from there to the end. */
  async finishAndCut(fraction: number): Promise<YieldProgress> {
    const rest = this.#part(fraction, 1);
    await this.progress(fraction);
    return rest;
  }

  /**
   * Cuts the first `cut` of the range off as a part named `label`, reports its start, yields and
   * returns it. This object keeps its own label and from then on covers only the rest.
   */
  async startAndCut(cut: number, label: string | { toString(): string }): Promise<YieldProgress> {
    const part = this.#part(0, cut);
    part.setLabel(label);
    this.#start = part.#end;
    await part.progress(0);
    return part;
  }

  /** Divides the range at `cut` into two parts, to be used one after the other. */
  split(cut: number): [YieldProgress, YieldProgress] {
    return [this.#part(0, cut), this.#part(cut, 1)];
  }

  /**
   * Divides the range into `count` equal parts, to be used one after another. Parts are made on
   * demand, so `count` may be any safe integer from 0 up; any other number is a `RangeError`.
   */
  splitEvenly(count: number): ProgressParts {
    const whole = this.#part(0, 1); // A copy: later labels and cuts must not reach the parts.
    return lazyParts(count, (index) => whole.#part(index / count, (index + 1) / count));
  }

  /**
   * Like {@linkcode YieldProgress.splitEvenly}, for parts that run at the same time. Each report
   * gives the mean of all parts, with the label of the first unfinished part that has reported
   * one, or else this object's label. A report takes O(log count) time.
   *
   * @example
   * ```ts
   * import { YieldProgress } from "@cubespace/core/progress";
   * import { assertEquals } from "@std/assert";
   *
   * const fractions: number[] = [];
   * const progress = new YieldProgress({ onProgress: (info) => fractions.push(info.fraction) });
   * const [a, b] = progress.splitEvenlyConcurrent(2);
   * await Promise.all([b.progress(0.5), a.finish(), b.finish()]);
   * assertEquals(fractions, [0.25, 0.75, 1]);
   * ```
   */
  splitEvenlyConcurrent(count: number): ProgressParts {
    const whole = this.#part(0, 1);
    const totals: PartTotals = {};
    return lazyParts(count, (index) => {
      const part = whole.#part(0, 1);
      part.#start = 0;
      part.#end = 1;
      part.#report = (fraction, label) => {
        recordPart(totals, count, index, fraction, label);
        whole.#report(whole.#pointAt(totals.sum! / count), totals.label || whole.#label);
      };
      return part;
    });
  }

  /**
   * Divides the range in proportion to `weights`, into parts to be used one after another. If all
   * weights are 0 the parts are equal. A negative, infinite or NaN weight is a `RangeError`.
   */
  splitWeighted(weights: Iterable<number>): YieldProgress[] {
    let total = 0;
    const ends = [...weights].map((weight) => {
      checkNumber("weight", weight, weight >= 0 && total + weight < Infinity, "finite, 0 or more");
      return total += weight;
    });
    if (!total) return [...this.splitEvenly(ends.length)];
    return ends.map((end, index) => this.#part((ends[index - 1] ?? 0) / total, end / total));
  }

  /**
   * Passes `items` through, reporting 0 first, then the share done after each item, and 1 at the
   * end. `total` defaults to their `length` or `size`; with none of the three, the checkpoints in
   * between only yield. Leaving the loop early closes `items` and reports nothing more.
   */
  async *track<T>(
    items: Iterable<T> | AsyncIterable<T>,
    options: { total?: number } = {},
  ): AsyncIterable<T> {
    checkOptions(options);
    const source = Object(items);
    checkType(source[Symbol.iterator] ?? source[Symbol.asyncIterator], "items", items, "iterable");
    const { total = [source.length, source.size].find(Number.isInteger) ?? 0 } = options;
    checkNumber("total", total);
    let done = 0;
    await this.progress(0);
    for await (const item of items) {
      this.signal?.throwIfAborted(); // It may have aborted while an async source was waiting.
      yield item;
      await (++done <= total ? this.progress(done / total) : this.yieldWithoutProgress());
    }
    if (!done || done !== total) await this.finish();
  }

  /** The range and label, such as `YieldProgress(0.5..1, "Writing")`. */
  toString(): string {
    return `YieldProgress(${this.#start}..${this.#end}, ${JSON.stringify(this.#label)})`;
  }

  /** Shows the same text as `toString()` in `console.log` on Deno, Node and Bun. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  /** Maps 0..1 onto this range, giving both ends exactly. */
  #pointAt(fraction: number): number {
    fraction = clampFraction(fraction);
    return fraction < 1 ? this.#start + fraction * (this.#end - this.#start) : this.#end;
  }

  #part(from: number, to: number): YieldProgress {
    const part = new YieldProgress(this.#job);
    part.#report = this.#report;
    part.#start = this.#pointAt(from);
    part.#end = this.#pointAt(to);
    part.#label = this.#label;
    return part;
  }
}
