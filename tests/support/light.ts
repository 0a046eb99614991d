import { Space } from "../../mod.ts";

/** How two sets of light bytes differ: in statuses, and in packed units over visible channels. */
export function lightDifference(actual: Uint8Array, expected: Uint8Array) {
  const counts = new Float64Array(256);
  let statuses = 0, total = 0, sum = 0;
  for (let at = 0; at < expected.length; at += 4) {
    if (actual[at + 3] !== expected[at + 3]) statuses++;
    for (let k = at; k < at + 3 && expected[at + 3] === 3; k++) {
      // Bytes under 32 are all but black.
      const units = Math.abs(Math.max(32, actual[k]) - Math.max(32, expected[k]));
      counts[units]++, total++, sum += units;
    }
  }
  let below = 0;
  const p99 = counts.findIndex((count) => (below += count) >= 0.99 * total);
  return { statuses, mean: sum / Math.max(1, total), p99, max: counts.findLastIndex(Boolean) };
}

export function lightOf(space: Space): Uint8Array {
  return space.readLight(space.bounds);
}

/** A new space with the same blocks and physics, and all of its light queued. */
export function unlitCopy(space: Space): Space {
  const blocks = space.blockData().map(({ block }) => block);
  return Space.builder(space.bounds).physics(space.physics)
    .paletteAndContents(blocks, space.readBlockIndices(space.bounds)).build();
}

/** Fails unless the statuses are equal, and the difference is at most 0.5 in the mean and 2 at p99. */
export function assertLightNear(actual: Uint8Array, expected: Uint8Array) {
  const difference = lightDifference(actual, expected);
  const isNear = difference.statuses === 0 && difference.mean <= 0.5 && difference.p99 <= 2;
  if (!isNear) throw new Error(`Light differs: ${JSON.stringify(difference)}`);
}

/** Fails unless a space's light is that of a fresh bake of the same blocks. */
export function assertFreshLight(space: Space) {
  const copy = unlitCopy(space);
  copy.evaluateLight(0);
  assertLightNear(lightOf(space), lightOf(copy));
}
