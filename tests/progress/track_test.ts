import { assertEquals, assertRejects } from "@std/assert";
import { recorder } from "./_recorder.ts";

async function* letters(): AsyncIterable<string> {
  yield* "ab";
}

async function logOf(items: Iterable<string> | AsyncIterable<string>, total?: number) {
  const { progress, log } = recorder();
  for await (const item of progress.track(items, { total })) log.push(item);
  return log.join(" ");
}

Deno.test("track() reports each item after it is handled", async () => {
  const expected = "0 yield a 0.5 yield b 1 yield";
  assertEquals(await logOf(["a", "b"]), expected);
  assertEquals(await logOf(new Set("ab")), expected);
  assertEquals(await logOf(letters(), 2), expected);
});

Deno.test("track() ends at 1 when the total is unknown, wrong or 0", async () => {
  assertEquals(await logOf(letters()), "0 yield a yield b yield 1 yield");
  assertEquals(await logOf(letters(), 4), "0 yield a 0.25 yield b 0.5 yield 1 yield");
  assertEquals(await logOf(letters(), 1), "0 yield a 1 yield b yield 1 yield");
  assertEquals(await logOf([]), "0 yield 1 yield");
});

Deno.test("track() refuses bad input before it reports", async () => {
  await assertRejects(() => logOf([], -1), RangeError, "Cannot use -1 as total");
  await assertRejects(() => logOf(5 as never), TypeError, "Cannot use 5 as items");
  await assertRejects(() => logOf(null as never), TypeError, "Cannot use null as items");
});

for (const exit of ["break", "abort"]) {
  Deno.test(`track() closes its source on ${exit}`, async () => {
    const controller = new AbortController();
    const { progress, log } = recorder({ signal: controller.signal });
    function* source() {
      try {
        yield* [1, 2];
      } finally {
        log.push("closed");
      }
    }
    try {
      for await (const _ of progress.track(source(), { total: 2 })) {
        if (exit === "break") break;
        controller.abort("stopped");
      }
    } catch (reason) {
      log.push(`${reason}`);
    }
    assertEquals(log, ["0", "yield", "closed", ...exit === "abort" ? ["stopped"] : []]);
  });
}
