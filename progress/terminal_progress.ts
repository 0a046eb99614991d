import { checkCallbacks, checkNumber, checkOptions, checkType, clampFraction } from "./_check.ts";
import { performanceNow } from "./_clock.ts";
import type { ProgressInfo } from "./types.ts";

/** Options for {@linkcode terminalProgress}. */
export interface TerminalProgressOptions {
  /** Where to write. Default: `process.stderr`, or `console.log` where there is no `process`. */
  stream?: { write(text: string): unknown; isTTY?: boolean; columns?: number };
  /**
   * The least time in milliseconds between redraws of a bar (default 100), or before a plain line
   * that only a new label calls for (default 5000).
   */
  interval?: number;
  /** The clock, in milliseconds. Default: `performance.now`. */
  now?: () => number;
}

/** An `onProgress` callback that draws to a terminal. */
export interface TerminalProgress {
  /** Shows a report, if one is due. */
  (info: ProgressInfo): void;
  /** Erases an unfinished bar, if there is one, so that other text can be printed. */
  clear(): void;
}

const BAR_WIDTH = 20;
const ERASE_LINE = "\r\x1b[K";
const CONTROL_CHARACTERS = /[\p{Cc}\p{Bidi_C}\u2028\u2029]/gu;

/**
 * Makes an `onProgress` callback that shows percent, time left and label. On a terminal it redraws
 * one line with a bar, and ends that line at 100 %. Elsewhere it writes a plain line for each
 * further tenth of the work, and now and then for a new label. Control characters in labels become
 * spaces. It sets no timers, and a report below 1 after 100 % starts a new bar.
 *
 * @example
 * ```ts
 * import { terminalProgress, YieldProgress } from "@cubespace/core/progress";
 *
 * const bar = terminalProgress();
 * try {
 *   const progress = new YieldProgress({ onProgress: bar });
 *   progress.setLabel("Counting");
 *   await progress.finish();
 * } finally {
 *   bar.clear(); // An error message then starts on a clean line.
 * }
 * ```
 */
export function terminalProgress(options: TerminalProgressOptions = {}): TerminalProgress {
  checkOptions(options);
  const {
    stream = (globalThis as { process?: { stderr?: TerminalProgressOptions["stream"] } }).process
      ?.stderr ?? { write: (text: string) => console.log(text.trimEnd()) },
    interval = stream?.isTTY ? 100 : 5000,
    now = performanceNow,
  } = options;
  checkType(stream?.write, "stream", stream, "an object with write()");
  checkNumber("interval", interval);
  checkCallbacks({ now });

  let startTime = 0;
  let startFraction = 0;
  let shownTime = 0;
  let shownLabel = "";
  // The highest tenth shown: -1 before the first report, 10 when finished.
  let shownTenth = -1;
  let barIsOpen = false;

  function show({ fraction, label }: ProgressInfo): void {
    fraction = clampFraction(fraction);
    const time = now();
    const done = fraction === 1;
    const percent = done ? 100 : Math.min(Math.floor(fraction * 100 + 1e-9), 99); // 0.29 * 100 < 29
    const tenth = Math.floor(percent / 10);
    if (shownTenth === 10 && done) return;
    if (shownTenth === 10 || shownTenth < 0) {
      shownTenth = -1;
      startTime = time;
      startFraction = fraction;
    }
    const waited = time - shownTime >= interval;
    const due = stream.isTTY
      ? waited || done || !barIsOpen
      : tenth > shownTenth || waited && label !== shownLabel;
    if (!due) return;
    shownTime = time;
    shownLabel = label;
    shownTenth = Math.max(shownTenth, tenth);

    const left = Math.ceil((time - startTime) / 1000 * (1 - fraction) / (fraction - startFraction));
    const timeLeft = left > 0 && left < Infinity
      ? ` ${Math.floor(left / 60)}:${`${left % 60}`.padStart(2, "0")} left`
      : "";
    const text = `${`${percent}%`.padStart(4)}${timeLeft} ${label}`
      .replace(CONTROL_CHARACTERS, " ").trimEnd();
    if (stream.isTTY) {
      const bar = "#".repeat(percent * BAR_WIDTH / 100).padEnd(BAR_WIDTH, "-");
      const line = [...`[${bar}] ${text}`].slice(0, (stream.columns || 80) - 1).join("");
      // Wrapping is off while the line is drawn, since wide characters can still overflow it.
      stream.write(`${ERASE_LINE}\x1b[?7l${line}\x1b[?7h${done ? "\n" : ""}`);
      barIsOpen = !done;
    } else {
      stream.write(`${text}\n`);
    }
  }

  show.clear = () => {
    if (barIsOpen) stream.write(ERASE_LINE);
    barIsOpen = false;
  };
  return show;
}
