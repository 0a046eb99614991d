import { Space } from "../../mod.ts";

/** How two sets of light bytes differ: in statuses, and in packed units over visible cubes. */
export function lightDifference(actual: Uint8Array, expected: Uint8Array) {
  const differences = [];
  let statuses = 0;
  for (let at = 0; at < expected.length; at += 4) {
    if (actual[at + 3] !== expected[at + 3]) statuses++;
    if (expected[at + 3] !== 3) continue;
    // Each cube counts with its worst channel.
    differences.push(
      Math.max(...[0, 1, 2].map((k) => Math.abs(actual[at + k] - expected[at + k]))),
    );
  }
  const sorted = Uint8Array.from(differences).sort();
  return {
    statuses,
    mean: sorted.reduce((sum, units) => sum + units, 0) / Math.max(1, sorted.length),
    p99: sorted[Math.floor(0.99 * (sorted.length - 1))] ?? 0,
    max: sorted.at(-1) ?? 0,
  };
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

/** Fails unless the statuses are equal, and the mean and p99 differences are within the limits. */
export function assertLightNear(actual: Uint8Array, expected: Uint8Array, mean = 0.5, p99 = 2) {
  const difference = lightDifference(actual, expected);
  const isNear = difference.statuses === 0 && difference.mean <= mean && difference.p99 <= p99;
  if (!isNear) throw new Error(`Light differs: ${JSON.stringify(difference)}`);
}

/** Fails unless a space's light is that of a fresh bake of the same blocks. */
export function assertFreshLight(space: Space) {
  const copy = unlitCopy(space);
  copy.evaluateLight(0);
  assertLightNear(lightOf(space), lightOf(copy), 0.5, 3);
}
