import { assertEquals } from "@std/assert";
import { delay } from "@std/async";
import { FakeTime } from "@std/testing/time";
import { type Hiccup, YieldProgress, type YieldProgressOptions } from "../../progress/mod.ts";
import { now, runTimers } from "./_fake_time.ts";

function watched(options: YieldProgressOptions = {}) {
  const hiccups: Hiccup[] = [];
  const onHiccup = (hiccup: Hiccup) => hiccups.push(hiccup);
  return { hiccups, progress: new YieldProgress({ now, yielder() {}, onHiccup, ...options }) };
}

Deno.test("a gap over 100 ms is a hiccup, from construction on and across parts", async () => {
  using time = new FakeTime();
  const { progress, hiccups } = watched();
  time.tick(101);
  const part = await progress.startAndCut(0.5, "load");
  time.tick(100);
  await part.finish();
  progress.setLabel("save");
  time.tick(80);
  progress.progressWithoutYield(0.5);
  time.tick(80);
  await progress.yieldWithoutProgress();
  assertEquals(hiccups, [
    { duration: 101, from: "", to: "load" },
    { duration: 160, from: "load", to: "save" },
  ]);
});

Deno.test("time spent in the yielder is no part of a gap", async () => {
  using time = new FakeTime();
  const { progress, hiccups } = watched({ yielder: () => delay(500), hiccupThreshold: 10 });
  await runTimers(time, progress.progress(0));
  time.tick(11);
  await runTimers(time, Promise.all([progress.finish(), progress.finish()]));
  assertEquals(hiccups, [{ duration: 11, from: "", to: "" }]);
});
