import { type ProgressInfo, YieldProgress, type YieldProgressOptions } from "../../progress/mod.ts";

/** A `YieldProgress` and what it has done: `log` holds "fraction label" and "yield", in order. */
export function recorder(options: YieldProgressOptions = {}) {
  const log: string[] = [];
  const fractions: number[] = [];
  const labels: string[] = [];
  const onProgress = ({ fraction, label }: ProgressInfo) => {
    log.push(`${fraction} ${label}`.trim());
    fractions.push(fraction);
    labels.push(label);
  };
  const yielder = () => void log.push("yield");
  const progress = new YieldProgress({ onProgress, yielder, ...options });
  return { progress, log, fractions, labels };
}
