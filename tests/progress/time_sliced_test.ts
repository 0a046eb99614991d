import { assertEquals, assertLessOrEqual, assertRejects, assertThrows } from "@std/assert";
import { delay } from "@std/async";
import { FakeTime } from "@std/testing/time";
import { timeSliced, YieldProgress } from "../../progress/mod.ts";
import { now, runTimers } from "./_fake_time.ts";

/** A job whose real yields take 1 ms; `stalls` holds the time worked before each. */
function slicedJob(budget?: number) {
  const stalls: number[] = [];
  let resumed = now();
  const yielder = async () => {
    stalls.push(now() - resumed);
    await delay(1);
    resumed = now();
  };
  return { stalls, progress: new YieldProgress({ yielder: timeSliced({ budget, now, yielder }) }) };
}

async function work(time: FakeTime, progress: YieldProgress, chunks: number): Promise<void> {
  for (let i = 0; i < chunks; i++) {
    await progress.progress(i / chunks);
    time.tick(1);
  }
}

Deno.test("timeSliced() yields once the budget is used, and not before", async () => {
  using time = new FakeTime();
  const cases: [number | undefined, number[]][] = [
    [undefined, [4, 4]],
    [3, [3, 3, 3]],
    [0, [0, 1, 1, 1, 1, 1, 1, 1, 1, 1]],
    [Infinity, []],
  ];
  for (const [budget, expected] of cases) {
    const { progress, stalls } = slicedJob(budget);
    await runTimers(time, work(time, progress, 10));
    assertEquals(stalls, expected, `budget ${budget}`);
  }
});

Deno.test("tasks that fit in one slice make no real yield", async () => {
  using _time = new FakeTime();
  const { progress, stalls } = slicedJob();
  await Promise.all([...progress.splitEvenlyConcurrent(50)].map((part) => part.finish()));
  assertEquals(stalls, []);
});

Deno.test("100 tasks stall the event loop no longer than one, give or take a chunk", async () => {
  using time = new FakeTime();
  const { progress, stalls } = slicedJob();
  const tasks = [...progress.splitEvenlyConcurrent(100)].map((part) => work(time, part, 3));
  await runTimers(time, Promise.all(tasks));
  assertLessOrEqual(Math.max(...stalls), 5);
  assertLessOrEqual(300 - 5, stalls.reduce((a, b) => a + b));
  assertLessOrEqual(stalls.length, 300 / 4);
});

Deno.test("tasks take turns", async () => {
  using time = new FakeTime();
  const { progress } = slicedJob();
  let order = "";
  const tasks = [..."abc"].map(async (name) => {
    for (let i = 0; i < 3; i++) {
      time.tick(4);
      await progress.yieldWithoutProgress();
      order += name;
    }
  });
  await runTimers(time, Promise.all(tasks));
  assertEquals(order.slice(0, 6), "abcabc");
});

Deno.test("a failed real yield rejects only the task that asked for it", async () => {
  let calls = 0;
  const yielder = () => calls++ === 0 ? Promise.reject(new Error("once")) : Promise.resolve();
  const progress = new YieldProgress({ yielder: timeSliced({ budget: 0, yielder }) });
  const [first, second] = [progress.finish(), progress.finish()];
  await assertRejects(() => first, Error, "once");
  await second;
});

Deno.test("a clock that jumps back does not stop the yields", async () => {
  let clock = 1e9;
  let turns = 0;
  const yielder = timeSliced({ now: () => clock, yielder: () => void turns++ });
  clock = 0;
  await new YieldProgress({ yielder }).finish();
  assertEquals(turns, 1);
});

Deno.test("the default yielder needs no fake clock to be advanced", async () => {
  using time = new FakeTime(0);
  await new YieldProgress({ yielder: timeSliced({ budget: 0 }) }).finish();
  assertEquals(time.now, 0);
});

Deno.test("timeSliced() refuses bad options", () => {
  assertThrows(() => timeSliced({ budget: NaN }), RangeError, "Cannot use NaN as budget");
  assertThrows(() => timeSliced(8 as never), TypeError, "Cannot use 8 as options");
  assertThrows(() => timeSliced({ now: 0 as never }), TypeError, "Cannot use 0 as now");
});
