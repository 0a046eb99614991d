import { assert } from "@std/assert";
import { runSequence } from "../support/light_sequences.ts";

/** `npm run test:sequences` runs all 2,000. */
const COUNT = Number(Deno.args[0] ?? 40);
/** Sequences that have ended wrong: light through a hole, and a far lamp that was the last. */
const HARD = [67, 256, 283, 346, 369, 517];

Deno.test(`${COUNT} sequences of edits each end with the light of a fresh bake`, async () => {
  for (const seed of new Set([...HARD, ...Array(COUNT).keys()])) {
    const { name, differences } = await runSequence(seed);
    const isNear = differences.every(({ statuses, mean, p99 }) =>
      !statuses && mean <= 0.5 && p99 <= 2
    );
    assert(isNear, `Sequence ${name} differs: ${JSON.stringify(differences)}`);
  }
});
