// What surrounds every command: its progress bar, its signals, and how it reports a failure.
import { rmSync } from "node:fs";
import process from "node:process";
import { terminalProgress, yieldNow, YieldProgress } from "../progress/mod.ts";
import { UsageError } from "./_arguments.ts";
import { openStream, print, reasonOf } from "./_print.ts";

/** 128 plus the signal's number, as shells report it. */
const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };
const SIGNALS = Object.keys(EXIT_CODES) as (keyof typeof EXIT_CODES)[];

/** How long a file is read before progress shows, so that a bad one prints nothing but its error. */
const SILENT_START_MS = 1000;

/** One run of a command. */
export class Run {
  /** Covers the whole command. */
  readonly progress: YieldProgress;
  /** Files to remove if a signal ends the process. */
  readonly temporaryFiles: Set<string> = new Set();
  readonly #bar = terminalProgress({ stream: openStream("stderr") });
  readonly #isQuiet: boolean;
  readonly #start = performance.now();
  #showsProgress = false;

  /** Runs `command`, and returns the exit code. A failure becomes one line on stderr. */
  static async execute(isQuiet: boolean, command: (run: Run) => Promise<void>): Promise<number> {
    const run = new Run(isQuiet);
    run.#handleSignals("on");
    try {
      await command(run);
      return 0;
    } catch (error) {
      run.#bar.clear();
      return report(error);
    } finally {
      run.#handleSignals("off");
    }
  }

  private constructor(isQuiet: boolean) {
    this.#isQuiet = isQuiet;
    this.progress = new YieldProgress({
      onProgress: (info) => {
        this.#showsProgress ||= performance.now() - this.#start > SILENT_START_MS;
        if (this.#showsProgress && !isQuiet) this.#bar(info);
      },
    });
  }

  /** Ends the silent start. */
  showProgress(): void {
    this.#showsProgress = true;
  }

  readonly warn = (message: string): void => {
    this.#bar.clear();
    print("stderr", `cubespace: Warning: ${message}`);
  };

  /** Says where the result is. */
  announce(path: string, details: string): void {
    const seconds = ((performance.now() - this.#start) / 1000).toFixed(1);
    if (!this.#isQuiet) print("stdout", `Wrote ${path} (${details}) in ${seconds} s`);
  }

  /**
   * Runs long work that cannot yield, while there is no temporary file. A handler could not run
   * until it ended, so signals get their default action, which ends the process at once.
   */
  async blocking<T>(work: () => T): Promise<T> {
    await yieldNow();
    this.#handleSignals("off");
    try {
      return work();
    } finally {
      this.#handleSignals("on");
    }
  }

  #handleSignals(method: "on" | "off"): void {
    for (const [signal, handler] of this.#handlers) process[method](signal, handler);
  }

  readonly #handlers = SIGNALS.map((signal) =>
    [signal, () => this.#exit(EXIT_CODES[signal])] as const
  );

  #exit(code: number): void {
    try {
      for (const path of this.temporaryFiles) rmSync(path, { force: true });
      this.#bar.clear();
      print("stderr", "cubespace: Cancelled");
    } finally {
      process.exit(code);
    }
  }
}

/** Prints an error as one line, and returns the exit code for it. */
export function report(error: unknown): number {
  const isUsage = error instanceof UsageError;
  print("stderr", `cubespace: ${reasonOf(error)}${isUsage ? " (see --help)" : ""}`);
  return isUsage ? 2 : 1;
}
