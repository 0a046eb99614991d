import { assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { type YieldInfo, YieldProgress } from "../../progress/mod.ts";
import { recorder } from "./_recorder.ts";

Deno.test("progress() reports during the call, then yields", async () => {
  const { progress, log } = recorder();
  const pending = progress.progress(0.5);
  assertEquals(log, ["0.5", "yield"]);
  await pending;
  await progress.finish();
  assertEquals(log, ["0.5", "yield", "1", "yield"]);
});

Deno.test("reporting and yielding are available apart", async () => {
  const { progress, log } = recorder();
  progress.progressWithoutYield(0.25);
  assertEquals(log, ["0.25"]);
  await progress.yieldWithoutProgress();
  assertEquals(log, ["0.25", "yield"]);
});

Deno.test("fractions are clamped and may go down", async () => {
  const { progress, fractions } = recorder();
  for (const fraction of [2, 0.5, -1, Infinity, -Infinity, -0]) await progress.progress(fraction);
  assertEquals(fractions, [1, 0.5, 0, 1, 0, 0]);
  assertStrictEquals(fractions[5], 0);
});

Deno.test("a bad fraction is refused and changes nothing", async () => {
  const { progress, log } = recorder();
  const message = "Cannot use NaN as fraction";
  await assertRejects(() => progress.progress(NaN), RangeError, message);
  await assertRejects(() => progress.finishAndCut(NaN), RangeError, message);
  await assertRejects(() => progress.startAndCut(NaN, "a"), RangeError, message);
  assertThrows(() => progress.progressWithoutYield(NaN), RangeError, message);
  assertThrows(() => progress.split(NaN), RangeError, message);
  await assertRejects(() => progress.progress("0.5" as never), TypeError, '"0.5"');
  await assertRejects(() => progress.progress(undefined as never), TypeError, "undefined");
  progress.progressWithoutYield(0.5);
  assertEquals(log, ["0.5"]);
});

Deno.test("bad options are refused by name", () => {
  const make = (options: unknown) => () => new YieldProgress(options as never);
  assertThrows(make(() => {}), TypeError, "options");
  assertThrows(make({ onProgress: 1 }), TypeError, "Cannot use 1 as onProgress");
  assertThrows(make({ yielder: Promise.resolve() }), TypeError, "yielder");
  assertThrows(make({ signal: new AbortController() }), TypeError, "signal");
  assertThrows(make({ hiccupThreshold: -1 }), RangeError, "Cannot use -1 as hiccupThreshold");
});

Deno.test("setLabel() replaces the label and reports nothing", () => {
  const { progress, log } = recorder();
  progress.setLabel("first");
  progress.setLabel(new URL("file:///second"));
  assertEquals(log, []);
  progress.progressWithoutYield(0);
  assertEquals(log, ["0 file:///second"]);
});

Deno.test("the builder sets the yielder, the callback and the signal", async () => {
  const { signal } = new AbortController();
  const calls: (number | YieldInfo)[] = [];
  const progress = YieldProgress.builder()
    .yieldUsing((info) => void calls.push(info))
    .progressUsing(({ fraction }) => calls.push(fraction))
    .signal(signal)
    .build();
  progress.setLabel("built");
  await progress.progress(0.5);
  assertEquals(calls, [0.5, { label: "built", signal }]);
  assertStrictEquals(progress.signal, signal);
});

Deno.test("noop() never gives the event loop a turn, and shares no state", async () => {
  const progress = YieldProgress.noop();
  let turned = false;
  const timer = setTimeout(() => turned = true, 0);
  progress.setLabel("unheard");
  for (const end = performance.now() + 15; performance.now() < end;) {
    await progress.progress(0.12345);
  }
  clearTimeout(timer);
  assertEquals(turned, false);
  assertEquals(`${YieldProgress.noop()}`, 'YieldProgress(0..1, "")');
});

Deno.test("what a callback or yielder throws rejects the call", async () => {
  const fail = () => {
    throw new SyntaxError("broken");
  };
  const yielder = () => Promise.reject(new SyntaxError("broken"));
  const { signal } = new AbortController();
  for (
    const options of [{ onProgress: fail }, { yielder: fail }, { yielder }, { yielder, signal }]
  ) {
    await assertRejects(() => new YieldProgress(options).progress(0), SyntaxError, "broken");
  }
});

Deno.test("toString() and inspection show the range and label", () => {
  const [, part] = YieldProgress.noop().split(0.5);
  part.setLabel("a\nb");
  assertEquals(`${part}`, 'YieldProgress(0.5..1, "a\\nb")');
  assertEquals(Deno.inspect(part), `${part}`);
});
