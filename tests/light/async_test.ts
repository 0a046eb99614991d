import {
  assert,
  assertEquals,
  assertGreater,
  assertRejects,
  assertStrictEquals,
} from "@std/assert";
import { delay } from "@std/async";
import { FakeTime } from "@std/testing/time";
import { AIR, Rgb, Tick, timeSliced, YieldProgress } from "../../mod.ts";
import { assertFreshLight } from "../support/light.ts";
import { box, glowing, paint, terrain, yard } from "../support/scenes.ts";

/** Progress that calls `action` once, when the fraction first passes `at`. */
function once(at: number, action: () => void, signal?: AbortSignal) {
  let isDue = true;
  return new YieldProgress({
    signal,
    onProgress({ fraction }) {
      if (!isDue || fraction <= at) return;
      isDue = false;
      action();
    },
  });
}

/** Runs `body` with each new Web Worker passed to `watch`, and returns those left running. */
async function withWorkers(watch: (worker: Worker) => void, body: () => Promise<unknown>) {
  const Real = Worker;
  const running = new Set<Worker>();
  globalThis.Worker = class extends Real {
    constructor(url: string | URL, options?: WorkerOptions) {
      super(url, options);
      running.add(this);
      watch(this);
    }
    override terminate() {
      running.delete(this);
      super.terminate();
    }
  };
  try {
    await body();
  } finally {
    globalThis.Worker = Real;
  }
  return running.size;
}

/** Progress that holds the calling thread back until `isReady`, so that a worker takes part. */
function waitingFor(isReady: () => boolean, signal?: AbortSignal) {
  let calls = 0;
  return new YieldProgress({
    signal,
    yielder: () => ++calls > 1 && !isReady() ? delay(20) : undefined,
  });
}

/** Calls `action` with the number of each batch of results that a worker sends. */
function onResults(worker: Worker, action: (count: number) => void) {
  let count = 0;
  worker.addEventListener("message", ({ data }) => data.results && action(++count));
}

Deno.test("progress rises from 0 to exactly 1 under the caller's label", async () => {
  for (const threads of [1, 3]) {
    const fractions: number[] = [], labels = new Set();
    const progress = new YieldProgress({
      onProgress: ({ fraction, label }) => (fractions.push(fraction), labels.add(label)),
    });
    progress.setLabel("Lighting");
    assertGreater(await yard().evaluateLightAsync(0, progress, { threads }), 0);
    assertEquals([fractions[0], fractions.at(-1)], [0, 1]);
    assertEquals(fractions, fractions.toSorted((a, b) => a - b));
    assertGreater(new Set(fractions).size, 5);
    assertEquals([...labels], ["Lighting"]);
  }
});

Deno.test("a bake waits for its yielder, and stops at a timeout", async () => {
  using time = new FakeTime();
  const space = yard();
  let reports = 0;
  const signal = AbortSignal.timeout(35);
  const progress = new YieldProgress({
    signal,
    onProgress: () => reports++,
    yielder: timeSliced({ budget: 0, now: () => Date.now(), yielder: () => delay(10) }),
  });
  const outcome = space.evaluateLightAsync(0, progress).catch((error) => error);
  for (let turn = 1; turn <= 4; turn++) {
    await time.runMicrotasks();
    assertEquals(reports, turn);
    time.tick(10);
  }
  assertStrictEquals(await outcome, signal.reason);
  assertEquals(reports, 4);
  assertGreater(space.evaluateLight(0), 0);
  assertFreshLight(space);
});

Deno.test("a signal that is already aborted stops a bake before it changes anything", async () => {
  const space = yard();
  space.listen(() => assert(false, "Nothing may change"));
  const progress = new YieldProgress({ signal: AbortSignal.abort(new Error("Stop")) });
  await assertRejects(() => space.evaluateLightAsync(0, progress), Error, "Stop");
});

for (const threads of [1, 2]) {
  Deno.test(`${threads} thread(s): an abort and a second call end with the right light`, async () => {
    for (const at of [0.05, 0.4, 0.7]) {
      const space = terrain(32), controller = new AbortController();
      const progress = once(at, () => controller.abort(new Error("Stop")), controller.signal);
      await assertRejects(() => space.evaluateLightAsync(0, progress, { threads }), Error, "Stop");
      await space.evaluateLightAsync(0, undefined, { threads });
      assertFreshLight(space);
    }
  });

  Deno.test(`${threads} thread(s): edits during a bake end with the right light`, async () => {
    const edits = [
      (space) => space.fillUniform(box([4, 10, 4], [9, 20, 9]), AIR),
      (space) => space.set([16, 31, 16], glowing(40, 5, 5)),
      (space) => space.fillUniform(space.bounds, paint(0.5, 0.5, 0.5)),
      (space) =>
        space.physics = { ...space.physics, sky: { type: "uniform", color: new Rgb(3, 1, 1) } },
      (space) => space.fastEvaluateLight(),
      (space) => space.evaluateLight(0),
      (space) => space.step(Tick.fromSeconds(1), performance.now() + 2),
    ] satisfies ((space: ReturnType<typeof terrain>) => unknown)[];
    for (const edit of edits) {
      const space = terrain(32);
      await space.evaluateLightAsync(0, once(0.45, () => edit(space)), { threads });
      assertFreshLight(space);
    }
  });

  Deno.test(`${threads} thread(s): of two calls at once, each ends with settled light`, async () => {
    const space = terrain(32), controller = new AbortController();
    const bake = async (progress?: YieldProgress) => {
      await space.evaluateLightAsync(0, progress, { threads });
      return space.evaluateLight(0);
    };
    const quitter = bake(once(0.1, () => controller.abort(), controller.signal))
      .catch(() => "quit");
    assertEquals(await Promise.all([bake(), quitter, bake()]), [0, "quit", 0]);
    assertFreshLight(space);
  });
}

Deno.test("workers do a share of the work, follow edits, and end with the call", async () => {
  const space = terrain(48);
  let batches = 0;
  const watch = (worker: Worker) =>
    onResults(
      worker,
      () => ++batches === 3 && space.fillUniform(box([0, 10, 0], [20, 20, 9]), AIR),
    );
  const bake = () => space.evaluateLightAsync(0, waitingFor(() => batches > 0), { threads: 3 });
  assertEquals(await withWorkers(watch, bake), 0);
  assertGreater(batches, 3);
  assertFreshLight(space);
});

Deno.test("an abort ends the workers, and what they held is not lost", async () => {
  const space = terrain(48), controller = new AbortController();
  const progress = waitingFor(() => false, controller.signal);
  const watch = (worker: Worker) => onResults(worker, () => controller.abort(new Error("Stop")));
  const bake = () =>
    assertRejects(() => space.evaluateLightAsync(0, progress, { threads: 2 }), Error, "Stop");
  assertEquals(await withWorkers(watch, bake), 0);
  space.evaluateLight(0);
  assertFreshLight(space);
});

const FAILURES = {
  "crashes": (worker: Worker) => worker.postMessage({ name: "noSuchCommand", args: [] }),
  "falls silent": (worker: Worker) => worker.terminate(),
};
for (const [name, fail] of Object.entries(FAILURES)) {
  Deno.test(`if a worker ${name}, the calling thread finishes`, async () => {
    const space = terrain(48);
    let hasFailed = false;
    const watch = (worker: Worker) =>
      onResults(worker, (count) => count === 1 && (hasFailed = true, fail(worker)));
    const bake = () => space.evaluateLightAsync(0, waitingFor(() => hasFailed), { threads: 2 });
    assertEquals(await withWorkers(watch, bake), 0);
    assert(hasFailed);
    assertFreshLight(space);
  });
}

Deno.test("if no worker can start, the calling thread does it all", async () => {
  const space = yard();
  let attempts = 0;
  const refuse = (worker: Worker) => {
    attempts++;
    worker.terminate();
    throw new Error("Workers are not allowed here");
  };
  await withWorkers(refuse, () => space.evaluateLightAsync(0, undefined, { threads: 2 }));
  assertEquals(attempts, 1);
  assertFreshLight(space);
});

Deno.test("a bad number of threads is refused by value", async () => {
  for (const threads of [0, 1.5, NaN, -2]) {
    await assertRejects(
      () => yard().evaluateLightAsync(0, undefined, { threads }),
      RangeError,
      `got ${threads}`,
    );
  }
});
