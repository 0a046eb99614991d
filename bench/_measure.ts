import { execFileSync } from "node:child_process";
import process from "node:process";

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

export function time(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The median milliseconds of each piece of work. They take turns, so that they share any noise. */
export function race(rounds: number, ...works: (() => unknown)[]): number[] {
  const times = works.map((): number[] => []);
  for (let round = -3; round < rounds; round++) {
    works.forEach((work, i) => {
      const taken = time(work);
      if (round >= 0) times[i].push(taken);
    });
  }
  return times.map(median);
}

/** Runs one of `PROBES` in a new process of this runtime. */
export function probe<T>(...args: string[]): T {
  const [command, ...before] = JSON.parse(process.env.BENCH_COMMAND!);
  const output = execFileSync(command, [...before, ...args], { encoding: "utf8", stdio: "pipe" });
  return JSON.parse(output.trim().split("\n").at(-1)!);
}

/** The most memory that this process has held, in megabytes. */
export function peakMegabytes(): number {
  return process.resourceUsage().maxRSS / 1024;
}

/** Numbers from 0 to 1 that are the same in every run. */
export function seededRandom(): () => number {
  let state = 1;
  return () => (state = state * 48271 % 2147483647) / 2147483647;
}

export function duration(milliseconds: number): string {
  const [value, unit] = milliseconds >= 1000
    ? [milliseconds / 1000, "s"]
    : milliseconds >= 0.01
    ? [milliseconds, "ms"]
    : [milliseconds * 1e6, "ns"];
  return `${Number(value.toPrecision(value < 10 ? 2 : 3))} ${unit}`;
}

export function times(ratio: number): string {
  return `${ratio.toFixed(ratio < 2 ? 2 : ratio < 10 ? 1 : 0)}×`;
}

/** The megabytes of objects, arrays and WebAssembly memory that this process cannot let go. */
export async function heldMegabytes(): Promise<number> {
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setTimeout(resolve, 50));
    (globalThis as unknown as { gc(): void }).gc();
  }
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}
