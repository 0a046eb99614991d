// What checkpoints cost, and how long they leave a timer waiting, beside other ways to yield.
// Runs in Deno, Bun, Node and browsers.
import { YieldProgress } from "../progress/mod.ts";
import type { Row } from "./_row.ts";

/** Starts a task and gives the function it awaits after each chunk of work. */
type Checkpoints = () => (fraction: number) => unknown;

const CHUNK_MS = 0.01;
const ROUNDS = 41;
const CHUNKS_PER_ROUND = 4000, WARM_UP_CHUNKS = 50_000;

let sink = 1;

/** Arithmetic that takes time in proportion to `steps`, and never reads a clock. */
function scramble(steps: number): void {
  let x = sink;
  for (let i = 0; i < steps; i++) {
    x = Math.imul(x ^ x >>> 15, 0x2c1b3c6d) + i | 0;
  }
  sink = x;
}

// Behind a proxy so that it is never inlined, and every loop runs the same machine code.
const work = new Proxy(scramble, {});

function timeBareLoop(chunks: number, steps: number): number {
  const start = performance.now();
  for (let i = 0; i < chunks; i++) work(steps);
  return performance.now() - start;
}

async function timeTask(checkpoints: Checkpoints, chunks: number, steps: number): Promise<number> {
  const start = performance.now();
  const checkpoint = checkpoints();
  for (let i = 0; i < chunks; i++) {
    await checkpoint(i / chunks);
    work(steps);
  }
  return performance.now() - start;
}

/** The longest gap between the ticks of a 1 ms interval timer while `run` is under way. */
async function longestTimerWait(run: () => unknown): Promise<number> {
  await timeoutZero();
  let longest = 0;
  let last = performance.now();
  const tick = () => {
    const now = performance.now();
    longest = Math.max(longest, now - last);
    last = now;
  };
  const timer = setInterval(tick, 1);
  await run();
  tick();
  clearInterval(timer);
  return longest;
}

async function medianOf(rounds: number, measure: () => Promise<number>): Promise<number> {
  const values: number[] = [];
  while (values.length < rounds) values.push(await measure());
  return values.sort((a, b) => a - b)[rounds >> 1];
}

/** Rounds alternate with the bare loop, so that both meet the same noise. */
async function relativeTime(checkpoints: Checkpoints, steps: number): Promise<number> {
  await timeTask(checkpoints, WARM_UP_CHUNKS, steps);
  return medianOf(ROUNDS, async () => {
    const bare = timeBareLoop(CHUNKS_PER_ROUND, steps);
    // The task must not pay for the turn of the event loop that the bare loop has made due.
    await checkpoints()(0);
    return await timeTask(checkpoints, CHUNKS_PER_ROUND, steps) / bare;
  });
}

const timeoutZero = () => new Promise((resolve) => setTimeout(resolve, 0));

const ours: Checkpoints = () => {
  const progress = new YieldProgress({
    onProgress: ({ fraction }) => sink ^= fraction,
    signal: new AbortController().signal,
  });
  return (fraction) => progress.progress(fraction);
};

/** The usual hand-written yield: `setTimeout(0)` once a task has run for 4 ms. */
const slicedTimeout: Checkpoints = () => {
  let start = performance.now();
  return () => {
    if (performance.now() - start >= 4) {
      return timeoutZero().then(() => start = performance.now());
    }
  };
};

/** Undefined outside a page, where it does not yield, and where it is not installed. */
async function loadMainThreadScheduling(): Promise<Checkpoints | undefined> {
  if (!("document" in globalThis)) return undefined;
  try {
    // @ts-ignore: installed only by `npm ci` in bench/.
    const { yieldOrContinue } = await import("main-thread-scheduling");
    return () => () => yieldOrContinue("interactive");
  } catch {
    return undefined;
  }
}

/** Medians of rounds, ours with a callback and a signal. It needs an otherwise idle machine. */
export async function benchProgress(): Promise<Row[]> {
  const fastest = Math.min(...Array.from({ length: ROUNDS }, () => timeBareLoop(1000, 2000)));
  const steps = Math.round(2e6 * CHUNK_MS / fastest);
  const rivals: [string, Checkpoints][] = [["setTimeout(0) every 4 ms", slicedTimeout]];
  const peer = await loadMainThreadScheduling();
  if (peer) rivals.push(["main-thread-scheduling", peer]);

  const rows: Row[] = [];
  /** Adds a row with a target beside the bare loop, then one beside each rival. */
  async function compare(
    name: string,
    measure: (checkpoints: Checkpoints) => Promise<number>,
    show: (value: number) => string,
    bare: number,
    limit: number,
  ): Promise<void> {
    const value = await measure(ours);
    const row = (rival: string, baseline: number) => ({
      work: name,
      ours: show(value),
      baseline: `${rival}: ${show(baseline)}`,
      ratio: `${(value / baseline).toPrecision(4)}×`,
    });
    rows.push({ ...row("bare loop", bare), target: `≤ ${show(limit)}`, met: value <= limit });
    for (const [rival, checkpoints] of rivals) {
      rows.push({ ...row(rival, await measure(checkpoints)), target: "", met: undefined });
    }
  }

  await compare(
    "Run time, checkpoint every 10 µs",
    (checkpoints) => relativeTime(checkpoints, steps),
    (ratio) => `${(ratio * 100).toFixed(1)} %`,
    1,
    1.03,
  );

  const chunks = 20_000;
  const bareWait = await longestTimerWait(() => timeBareLoop(chunks, steps));
  for (const tasks of [1, 100]) {
    const runAll = (checkpoints: Checkpoints) =>
      Promise.all(
        Array.from({ length: tasks }, () => timeTask(checkpoints, chunks / tasks, steps)),
      );
    await compare(
      `Longest timer wait, ${tasks} task${tasks > 1 ? "s" : ""}`,
      (checkpoints) => medianOf(5, () => longestTimerWait(() => runAll(checkpoints))),
      (ms) => `${ms.toFixed(1)} ms`,
      bareWait,
      8,
    );
  }
  return rows;
}
