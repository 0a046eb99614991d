import { assertAlmostEquals, assertEquals } from "@std/assert";
import { delay, pooledMap } from "@std/async";
import { FakeTime } from "@std/testing/time";
import fc from "fast-check";
import { runTimers } from "./_fake_time.ts";
import { recorder } from "./_recorder.ts";

Deno.test("concurrent parts advance the whole in whatever order a pool ends them", async () => {
  using time = new FakeTime();
  const { progress, fractions } = recorder();
  const durations = [50, 10, 10, 10];
  const parts = progress.splitEvenlyConcurrent(durations.length);
  const finished: number[] = [];
  const results = pooledMap(2, durations.keys(), async (i) => {
    await delay(durations[i]);
    await parts.at(i)!.finish();
    finished.push(i);
    return i;
  });
  assertEquals(await runTimers(time, Array.fromAsync(results)), [0, 1, 2, 3]);
  assertEquals(finished, [1, 2, 3, 0]);
  assertEquals(fractions, [0.25, 0.5, 0.75, 1]);
});

Deno.test("concurrent splits nest, and fall back on the label of the whole", () => {
  const { progress, log } = recorder();
  progress.setLabel("whole");
  const [a, b] = progress.split(0.5)[1].splitEvenlyConcurrent(2);
  const [a1, a2] = a.splitEvenlyConcurrent(2);
  b.setLabel("b");
  a2.setLabel("a2");
  b.progressWithoutYield(0.5);
  a2.progressWithoutYield(0.5);
  for (const part of [a1, a2, b]) part.progressWithoutYield(1);
  assertEquals(log, ["0.625 b", "0.6875 a2", "0.8125 a2", "0.875 b", "1 whole"]);
});

Deno.test("concurrent reports agree with a scan of all parts", () => {
  const update = fc.tuple(fc.nat(), fc.constantFrom(0, 0.1, 0.7, 1), fc.constantFrom("", "x", "y"));
  const counts = fc.integer({ min: 1, max: 9 });
  const property = fc.property(counts, fc.array(update, { minLength: 20 }), (count, updates) => {
    const { progress, fractions, labels } = recorder();
    const parts = [...progress.splitEvenlyConcurrent(count)];
    const model = parts.map(() => ({ fraction: 0, label: "" }));
    for (const [pick, fraction, label] of updates) {
      model[pick % count] = { fraction, label };
      parts[pick % count].setLabel(label);
      parts[pick % count].progressWithoutYield(fraction);
      const sum = model.reduce((sum, part) => sum + part.fraction, 0);
      assertAlmostEquals(fractions.at(-1)!, sum / count, 1e-15);
      assertEquals(labels.at(-1), model.find((p) => p.fraction < 1 && p.label)?.label ?? "");
    }
  });
  fc.assert(property, { seed: 1 });
});

Deno.test("100,000 concurrent parts under one signal end at exactly 1", async () => {
  const { signal } = new AbortController();
  const { progress, fractions } = recorder({ signal, yielder: undefined });
  await Promise.all([...progress.splitEvenlyConcurrent(100_000)].map(async (part) => {
    await part.progress(0.1);
    await part.finish();
  }));
  assertEquals(fractions.indexOf(1), 199_999);
});
