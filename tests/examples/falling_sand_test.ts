import { assert, assertEquals, assertNotEquals } from "@std/assert";
import { fallingSand } from "../../examples/falling_sand.ts";

Deno.test("the sand falls until it rests, none is lost, and undo retraces every frame", () => {
  const frames = [...fallingSand()];
  assertEquals(frames, frames.toReversed());
  assertEquals(new Set(frames.map((frame) => frame.match(/o/g)?.length)), new Set([37]));

  const atRest = frames[(frames.length - 1) / 2];
  assertNotEquals(atRest, frames[0]);
  const rows = atRest.split("\n");
  rows.slice(0, -1).forEach((row, y) => {
    for (const { index: x } of row.matchAll(/o/g)) {
      assert(!rows[y + 1].slice(Math.max(0, x - 1), x + 2).includes("."), atRest);
    }
  });
});
