import fc from "fast-check";
import {
  Aab,
  Face6,
  GridAab,
  Gridgid,
  GridRotation,
  Rgb,
  type Rgba,
  type Vec3,
} from "../../math/mod.ts";

/** Registers a seeded property test. `check` fails by throwing. */
export function testProperty<Args extends [unknown, ...unknown[]]>(
  name: string,
  arbitraries: { [K in keyof Args]: fc.Arbitrary<Args[K]> },
  check: (...args: Args) => void,
  numRuns = 200,
): void {
  Deno.test(name, () => {
    const property = fc.property(fc.tuple<Args>(...arbitraries), (args) => void check(...args));
    fc.assert(property, { seed: 1, numRuns });
  });
}

/** Vectors whose components all come from `component`. */
export function arbVec3(component: fc.Arbitrary<number>): fc.Arbitrary<Vec3> {
  return fc.tuple(component, component, component);
}

/** Cubes near enough to the origin to often fall in an {@linkcode arbGridAab}. */
export const arbCube = arbVec3(fc.integer({ min: -6, max: 6 }));

/** Small boxes near the origin, some of them empty. */
export const arbGridAab = fc.tuple(arbCube, arbVec3(fc.integer({ min: 0, max: 6 })))
  .map(([lower, size]) => GridAab.fromLowerSize(lower, size));

/** Any number, with the awkward ones common. */
export const arbAnyNumber = fc.oneof(
  fc.double(),
  fc.integer({ min: -4, max: 4 }),
  fc.constantFrom(NaN, Infinity, -Infinity, -0, Number.MAX_VALUE, -Number.MAX_VALUE),
);

const arbRange = fc.tuple(arbAnyNumber, arbAnyNumber)
  .filter((ends) => !ends.some(Number.isNaN))
  .map(([a, b]) => [Math.min(a, b), Math.max(a, b)] as const);

/** Any valid box, flat and infinite ones included. */
export const arbAab = fc.tuple(arbRange, arbRange, arbRange)
  .map(([x, y, z]) => new Aab(...x, ...y, ...z));

export const arbFace6 = fc.constantFrom(...Face6.ALL);

export const arbRotation = fc.constantFrom(...GridRotation.ALL);

export const arbGridgid = fc.tuple(arbRotation, arbCube)
  .map(([rotation, translation]) => new Gridgid(rotation, translation));

export const arbRgb = arbVec3(fc.float({ min: 0, noNaN: true, noDefaultInfinity: true }))
  .map((components) => new Rgb(...components));

export const arbRgba: fc.Arbitrary<Rgba> = fc
  .tuple(arbRgb, fc.float({ min: 0, max: 1, noNaN: true }))
  .map(([rgb, alpha]) => rgb.withAlpha(alpha));
