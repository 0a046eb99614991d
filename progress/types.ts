/** One progress report. */
export interface ProgressInfo {
  /** How much of the whole job is done, from 0 to 1. It may be less than in the last report. */
  readonly fraction: number;
  /** The name of the current portion of the work, or `""` if it has none. */
  readonly label: string;
}

/** What a {@linkcode Yielder} is told about the task that calls it. */
export interface YieldInfo {
  /** The task's current label, or `""` if it has none. */
  readonly label: string;
  /** The task's signal. A yielder that sets a timer should clear it when this aborts. */
  readonly signal: AbortSignal | undefined;
}

/** Called at every checkpoint. Returns a promise to pause the task, or nothing to let it go on. */
export type Yielder = (info: YieldInfo) => void | Promise<void>;

/** A stretch of work that ran too long without a checkpoint. */
export interface Hiccup {
  /** Milliseconds from the end of one yield to the start of the next. */
  readonly duration: number;
  /** The label at the checkpoint before the gap; `""` for the first gap. */
  readonly from: string;
  /** The label at the checkpoint after the gap. */
  readonly to: string;
}

/** Options for the `YieldProgress` constructor. */
export interface YieldProgressOptions {
  /** Receives every report, during the call that makes it. What it throws fails that call. */
  onProgress?: (info: ProgressInfo) => void;
  /** Decides at each checkpoint whether to pause, and how. Default: `timeSliced()`. */
  yielder?: Yielder;
  /** Once aborted, every awaited call rejects with its reason and nothing more is reported. */
  signal?: AbortSignal;
  /** Told of each gap between yields over `hiccupThreshold`. The first starts at construction. */
  onHiccup?: (hiccup: Hiccup) => void;
  /** The longest gap that is not a hiccup, in milliseconds. Default: 100. */
  hiccupThreshold?: number;
  /** The clock that times hiccups, in milliseconds. Default: `performance.now`. */
  now?: () => number;
}
