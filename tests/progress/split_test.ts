import { assert, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import type { YieldProgress } from "../../progress/mod.ts";
import { recorder } from "./_recorder.ts";

async function doHalves(progress: YieldProgress): Promise<void> {
  await progress.progress(0.5);
  await progress.finish();
}

Deno.test("finishAndCut() reports, yields and gives the rest", async () => {
  const { progress, log } = recorder();
  await doHalves(await progress.finishAndCut(0.5));
  assertEquals(log, ["0.5", "yield", "0.75", "yield", "1", "yield"]);
});

Deno.test("startAndCut() labels the first part and keeps the rest", async () => {
  const { progress, fractions, labels } = recorder();
  progress.setLabel("main");
  await doHalves(await progress.startAndCut(0.5, "A"));
  await progress.startAndCut(0.5, "B");
  await doHalves(progress);
  assertEquals(fractions, [0, 0.25, 0.5, 0.5, 0.875, 1]);
  assertEquals(labels, ["A", "A", "A", "B", "main", "main"]);
});

Deno.test("split() divides at the clamped cut", async () => {
  const { progress, fractions } = recorder();
  for (const part of [...progress.split(0.5), ...progress.split(7)]) await doHalves(part);
  assertEquals(fractions, [0.25, 0.5, 0.75, 1, 0.5, 1, 1, 1]);
});

Deno.test("splitEvenly() gives each item a part of its own to label", async () => {
  const { progress, fractions, labels } = recorder();
  const things = ["ant", "bee"];
  for (const [i, part] of [...progress.splitEvenly(things.length)].entries()) {
    part.setLabel(`${i + 1}/2: ${things[i]}`);
    await part.progress(0);
    await part.finish();
  }
  await progress.finish();
  assertEquals(fractions, [0, 0.5, 0.5, 1, 1]);
  assertEquals(labels, ["1/2: ant", "1/2: ant", "2/2: bee", "2/2: bee", ""]);
});

for (const method of ["splitEvenly", "splitEvenlyConcurrent"] as const) {
  Deno.test(`${method}() is lazy and indexed like an array`, () => {
    const { progress, fractions } = recorder();
    const parts = progress[method](2 ** 32);
    assertEquals(parts.length, 2 ** 32);
    const [first] = parts;
    first.progressWithoutYield(1);
    parts.at(-1)!.progressWithoutYield(1);
    assertEquals(fractions, [2 ** -32, method === "splitEvenly" ? 1 : 2 ** -31]);
    assertEquals([parts.at(2 ** 32), parts.at(-(2 ** 32) - 1)], [undefined, undefined]);
    assertEquals([...progress[method](0)], []);
  });

  Deno.test(`${method}() keeps the range and label it was called with`, async () => {
    const { progress, log } = recorder();
    progress.setLabel("before");
    const parts = progress[method](2);
    progress.setLabel("after");
    await progress.startAndCut(0.5, "cut");
    parts.at(0)!.progressWithoutYield(0.5);
    assertEquals(log.at(-1), "0.25 before");
  });

  Deno.test(`${method}() refuses a bad count at once`, () => {
    for (const count of [-1, 1.5, NaN, Infinity]) {
      assertThrows(() => recorder().progress[method](count), RangeError, `${count} as count`);
    }
  });
}

Deno.test("splitWeighted() divides in proportion", () => {
  const ends = (weights: Iterable<number>) => {
    const { progress, fractions } = recorder();
    for (const part of progress.splitWeighted(weights)) part.progressWithoutYield(1);
    return fractions;
  };
  assertEquals(ends([1, 0, 3]), [0.25, 0.25, 1]);
  assertEquals(ends(new Uint8Array([200, 200])), [0.5, 1]);
  assertEquals(ends([0, 0]), [0.5, 1]);
  assertEquals(ends([]), []);
  for (const weight of [-1, NaN, Infinity]) {
    assertThrows(() => ends([1, weight]), RangeError, `${weight} as weight`);
  }
});

Deno.test("any nest of splits never goes down, and ends at exactly 1", () => {
  const count = fc.integer({ min: 1, max: 7 });
  const unit = fc.double({ min: 0, max: 1, noNaN: true });
  const splitter = fc.oneof(
    unit.map((cut) => (whole: YieldProgress) => whole.split(cut)),
    count.map((n) => (whole: YieldProgress) => whole.splitEvenly(n)),
    count.map((n) => (whole: YieldProgress) => whole.splitEvenlyConcurrent(n)),
    fc.array(unit, { minLength: 1, maxLength: 5 })
      .map((weights) => (whole: YieldProgress) => whole.splitWeighted(weights)),
  );
  const property = fc.property(fc.array(splitter, { maxLength: 4 }), unit, (levels, middle) => {
    const { progress, fractions } = recorder();
    const visit = (whole: YieldProgress, depth: number) => {
      if (depth < levels.length) {
        for (const part of levels[depth](whole)) visit(part, depth + 1);
      } else {
        for (const fraction of [0, middle, 1]) whole.progressWithoutYield(fraction);
      }
    };
    visit(progress, 0);
    assertEquals([fractions[0], fractions.at(-1)], [0, 1]);
    assert(fractions.every((fraction, i) => i === 0 || fraction >= fractions[i - 1]));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
