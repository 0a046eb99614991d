import { assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import { deadline, delay, pooledMap } from "@std/async";
import { FakeTime } from "@std/testing/time";
import { timeSliced, type Yielder, YieldProgress } from "../../progress/mod.ts";
import { now, runTimers } from "./_fake_time.ts";
import { recorder } from "./_recorder.ts";

const reason = new Error("Stopped");
const sleep: Yielder = ({ signal }) => delay(10, { signal });

async function assertCancelled(promise: Promise<unknown>): Promise<void> {
  assertStrictEquals(await assertRejects(() => promise), reason);
}

async function workForever(progress: YieldProgress): Promise<never> {
  while (true) await progress.progress(0.5);
}

Deno.test("after an abort every awaited call of every part rejects, silently", async () => {
  using time = new FakeTime();
  const signal = AbortSignal.abort(reason);
  const { progress, log } = recorder({ signal, now, onHiccup: () => log.push("hiccup") });
  time.tick(1000);
  for (
    const part of [
      progress,
      ...progress.split(0.5),
      ...progress.splitEvenly(1),
      ...progress.splitEvenlyConcurrent(1),
      ...progress.splitWeighted([1]),
    ]
  ) {
    assertStrictEquals(part.signal, signal);
    part.progressWithoutYield(0.5);
    await assertCancelled(part.progress(0.5));
    await assertCancelled(part.yieldWithoutProgress());
    await assertCancelled(part.finish());
    await assertCancelled(part.finishAndCut(0.5));
    await assertCancelled(part.startAndCut(0.5, "cut"));
    await assertCancelled(Array.fromAsync(part.track([])));
  }
  assertEquals(log, []);
});

Deno.test("an abort is seen after the yield even when the slice is not used up", async () => {
  const controller = new AbortController();
  const yielder = timeSliced({ budget: Infinity });
  const pending = new YieldProgress({ signal: controller.signal, yielder }).finish();
  controller.abort(reason);
  await assertCancelled(pending);
});

for (const option of ["onProgress", "yielder"]) {
  Deno.test(`an abort from within ${option} rejects that call`, async () => {
    const controller = new AbortController();
    const abort = () => (controller.abort(reason), new Promise<void>(() => {}));
    await assertCancelled(
      new YieldProgress({ signal: controller.signal, [option]: abort }).finish(),
    );
  });
}

Deno.test("an abort does not wait for a slow yielder, whose late failure is handled", async () => {
  using time = new FakeTime();
  const controller = new AbortController();
  const yielder = () => delay(1000).then(() => Promise.reject(new Error("Late")));
  const pending = new YieldProgress({ signal: controller.signal, yielder }).finish();
  await time.tickAsync(1);
  controller.abort(reason);
  await assertCancelled(pending);
  time.tick(1000);
  await time.runMicrotasks();
});

Deno.test("AbortSignal.timeout stops endless work and leaves no timer", async () => {
  using time = new FakeTime(0);
  const { progress, fractions } = recorder({ signal: AbortSignal.timeout(25), yielder: sleep });
  const error = await assertRejects(() => runTimers(time, workForever(progress)), DOMException);
  assertEquals([error.name, fractions.length, time.now], ["TimeoutError", 3, 25]);
});

Deno.test("work that misses a deadline can then be cancelled", async () => {
  using time = new FakeTime(0);
  const controller = new AbortController();
  const { progress, fractions } = recorder({ signal: controller.signal, yielder: sleep });
  const job = workForever(progress);
  const watchdog = deadline(job, 35).catch(() => controller.abort(reason));
  await runTimers(time, Promise.all([watchdog, assertCancelled(job)]));
  assertEquals([fractions.length, time.now], [4, 35]);
});

Deno.test("an abort stops every task of a pool, and leaves no timer", async () => {
  using time = new FakeTime(0);
  const signal = AbortSignal.timeout(25);
  const yielder = timeSliced({ budget: 0, now, yielder: sleep });
  const parts = new YieldProgress({ signal, yielder }).splitEvenlyConcurrent(9);
  const results = Array.fromAsync(pooledMap(3, parts, workForever));
  const error = await assertRejects(() => runTimers(time, results), AggregateError);
  assertEquals(error.errors, [signal.reason, signal.reason, signal.reason]);
  assertEquals(time.now, 25);
});

Deno.test("cancelling one job does not hold up another that shares its yielder", async () => {
  const controller = new AbortController();
  const yielder = timeSliced({
    budget: 0,
    yielder: ({ signal }) => signal && new Promise(() => {}),
  });
  const stuck = new YieldProgress({ yielder, signal: controller.signal }).finish();
  const other = new YieldProgress({ yielder }).finish();
  controller.abort(reason);
  await Promise.all([assertCancelled(stuck), other]);
});

Deno.test("waiting tasks share one abort listener, which goes when they do", async () => {
  using time = new FakeTime();
  const controller = new AbortController();
  const { signal } = controller;
  let listeners = 0;
  for (const [name, step] of [["addEventListener", 1], ["removeEventListener", -1]] as const) {
    const original = signal[name];
    signal[name] = (...args: unknown[]) => {
      listeners += step;
      Reflect.apply(original, signal, args);
    };
  }
  const progress = new YieldProgress({ signal, yielder: () => delay(10) });
  const finishAll = () => Promise.all([...progress.splitEvenly(20)].map((part) => part.finish()));

  const completed = finishAll();
  assertEquals(listeners, 1);
  await runTimers(time, completed);
  assertEquals(listeners, 0);

  const cancelled = finishAll();
  controller.abort(reason);
  await assertCancelled(cancelled);
  assertEquals(listeners, 0);
});
