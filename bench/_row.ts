import { duration, times } from "./_measure.ts";

/** One line of a benchmark table. Figures are text, with their units. */
export interface Row {
  /** What was measured. */
  work: string;
  ours: string;
  baseline: string;
  ratio: string;
  target: string;
  /** Whether the target was met; `undefined` for a row that has none. */
  met: boolean | undefined;
}

/** Two times in milliseconds, and how many times as fast ours should be. */
export function speedRow(
  work: string,
  ours: number,
  [baseline, name]: [number, string],
  target?: number,
): Row {
  return {
    work,
    ours: duration(ours),
    baseline: `${duration(baseline)} (${name})`,
    ratio: `${times(baseline / ours)} as fast`,
    target: target === undefined ? "" : times(target),
    met: target === undefined ? undefined : baseline / ours >= target,
  };
}

/** A figure that must stay at or below a limit. */
export function limitRow(work: string, ours: number, limit: number, show = duration): Row {
  const ratio = `${times(ours / limit)} the limit`;
  return { work, ours: show(ours), baseline: "", ratio, target: show(limit), met: ours <= limit };
}
