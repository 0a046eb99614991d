import { assert, assertEquals, assertGreater, assertLess, assertThrows } from "@std/assert";
import fc from "fast-check";
import { AIR, Block, PackedLight, Rgb, Rgba, Space, type Vec3 } from "../../mod.ts";
import { assertLightNear, lightOf } from "../support/light.ts";
import { PlainLight } from "../support/plain_light.ts";
import { box, glowing, paint, sealedRoom, yard } from "../support/scenes.ts";

function assertMatchesPlainMethod(space: Space) {
  const expected = new PlainLight(space).settle();
  space.evaluateLight(0);
  assertLightNear(lightOf(space), expected);
}

Deno.test("a yard has the light that the plain method gives", () => {
  assertMatchesPlainMethod(yard([14, 8, 13]));
});

Deno.test("a pure white room with a lamp has the light that the plain method gives", () => {
  const space = sealedRoom(7, paint(1, 1, 1));
  space.set([2, 5, 3], glowing(3, 2, 1));
  assertMatchesPlainMethod(space);
});

Deno.test("a tank of two kinds of fog has the light that the plain method gives", () => {
  const space = yard([14, 8, 13]);
  space.fillUniform(box([1, 0, 3], [6, 4, 6]), paint(0.3, 0.6, 0.9, 0.05));
  space.fillUniform(box([3, 1, 4], [2, 2, 3]), glowing(0.1, 0, 0, 0.1));
  assertMatchesPlainMethod(space);
});

Deno.test("random scenes have the light that the plain method gives", () => {
  const halfOpen = Block.builder().voxelsFn(2, ([x]) => x ? paint(0.6, 0.3, 0.1) : AIR).build();
  const blocks = [...[
    AIR,
    AIR,
    AIR,
    AIR,
    paint(0.7, 0.7, 0.7),
    paint(3, 0.2, 0),
    paint(0.2, 0.5, 0.7, 0.4),
  ], ...[
    paint(1, 1, 1, 0),
    glowing(6, 3, 0),
    glowing(0, 1, 2, 0.5),
    glowing(1, 0, 0, 0),
    halfOpen,
  ]];
  const edge = fc.integer({ min: 1, max: 6 });
  const colors = fc.array(fc.integer({ min: 1, max: 8 }), { minLength: 8, maxLength: 8 });
  const picks = fc.array(fc.constantFrom(...blocks), { minLength: 216, maxLength: 216 });
  fc.assert(
    fc.property(
      fc.tuple(edge, edge, edge),
      fc.constantFrom(0, 1, 3, 30, 255),
      fc.option(colors),
      picks,
      (size, maximumDistance, sky, picks) => {
        // No sky is a power of two: white under it would lie exactly on the edge between two bytes.
        const builder = Space.builder(box([-2, 5, 2 ** 31 - 7], size))
          .skyColor(new Rgb(0.9, 0.8, 1.1))
          .lightPhysics({ type: "rays", maximumDistance });
        if (sky) {
          builder.sky({ type: "octants", colors: sky.map((v) => new Rgb(v / 3.1, 0.7, 3.1 / v)) });
        }
        const space = builder.build();
        let next = 0;
        space.fill(space.bounds, () => picks[next++]);
        assertMatchesPlainMethod(space);
      },
    ),
    { seed: 1, numRuns: 25, endOnFailure: true },
  );
});

Deno.test("each cube gets the status that its surroundings call for", () => {
  const space = Space.builder(box([0, 0, 0], [5, 5, 5])).skyColor(new Rgb(2, 1, 0.5)).build();
  space.fillUniform(box([0, 0, 0], [5, 1, 5]), paint(0, 0, 0));
  space.set([0, 0, 0], glowing(4, 0, 1));
  space.evaluateLight(0);
  assertEquals(space.getLighting([4, 0, 4]), new PackedLight([0, 0, 0], "opaque"));
  assertEquals(space.getLighting([4, 1, 4]), new PackedLight([144, 128, 112], "visible"));
  assertEquals(space.getLighting([4, 2, 4]), new PackedLight([0, 0, 0], "noRays"));
  assertEquals(space.getLighting([0, 0, 0]), new PackedLight([160, 0, 128], "visible"));
});

Deno.test("a new space starts with the status of its one block", () => {
  const statusWith = (block: Block) =>
    Space.builder(box([0, 0, 0], [2, 2, 2])).filledWith(block).build()
      .getLighting([1, 1, 1])
      .status;
  assertEquals([AIR, paint(1, 0, 0), paint(1, 0, 0, 0.5)].map(statusWith), [
    "noRays",
    "opaque",
    "uninitialized",
  ]);
});

Deno.test("cubes outside the bounds have the sky's light only beside a face", () => {
  const colors = Array.from({ length: 8 }, (_, octant) => octant & 2 ? new Rgb(4, 4, 4) : Rgb.ZERO);
  const space = Space.builder(box([0, 0, 0], [2, 2, 2])).sky({ type: "octants", colors }).build();
  const at = (cube: Vec3) => `${space.getLighting(cube)}`;
  assertEquals(at([0, 2, 0]), "PackedLight(160, 160, 160, visible)");
  assertEquals(at([0, -1, 0]), "PackedLight(0, 0, 0, visible)");
  assertEquals(at([-1, 0, 0]), "PackedLight(144, 144, 144, visible)");
  assertEquals(at([-1, 2, 0]), "PackedLight(0, 0, 0, noRays)");
  assertEquals(at([9, 0, 0]), "PackedLight(0, 0, 0, uninitialized)");
});

Deno.test("with light off, every cube reads as 1 and there is nothing to do", () => {
  const space = Space.forBlock(2).filledWith(paint(1, 0, 0)).build();
  assertEquals(space.evaluateLight(0), 0);
  assertEquals(space.getLighting([0, 0, 0]).value(), Rgb.ONE);
  assertEquals(space.getLighting([7, 7, 7]).value(), Rgb.ONE);
  assertEquals([...space.readLight(box([0, 0, 0], [1, 1, 1]))], [128, 128, 128, 3]);
});

Deno.test("the quick guess gives sky to what is uncovered, and queues the real light", () => {
  const space = Space.builder(box([0, 0, 0], [2, 12, 1])).skyColor(Rgb.ONE)
    .build();
  for (const cube of [[0, 0, 0], [1, 0, 0], [0, 10, 0]] as const) {
    space.set(cube, paint(1, 1, 1));
  }
  space.fastEvaluateLight();
  assertEquals(space.getLighting([1, 1, 0]), new PackedLight([128, 128, 128], "visible"));
  assertEquals(space.getLighting([0, 1, 0]), new PackedLight([0, 0, 0], "uninitialized"));
  assertEquals(space.getLighting([0, 5, 0]).status, "noRays");
  assertEquals(space.getLighting([0, 10, 0]).status, "opaque");
  assertGreater(space.evaluateLight(0), 0);
  assertEquals(space.getLighting([0, 1, 0]).status, "visible");
});

Deno.test("light takes the colour of what it bounces off", () => {
  const space = sealedRoom(7, paint(0.8, 0.2, 0.2));
  space.set([3, 3, 3], glowing(5, 5, 5));
  space.evaluateLight(0);
  const { r, g, b } = space.getLighting([1, 1, 1]).value();
  assert(r > 2 * g && g === b && g > 0, `${[r, g, b]}`);
});

for (
  const [name, wall] of [["grey", paint(0.5, 0.5, 0.5)], ["pure white", paint(1, 1, 1)]] as const
) {
  Deno.test(`a sealed ${name} room is dark, lit by a lamp, then dark again`, () => {
    const space = sealedRoom(5, wall, new Rgb(1e9, 1e9, 1e9));
    space.set([1, 1, 1], paint(1, 1, 1, 0.3));
    const brightest = () => {
      space.evaluateLight(0);
      return Math.max(...lightOf(space).filter((_, at) => at % 4 !== 3));
    };
    assertEquals(brightest(), 0);
    space.set([2, 2, 2], glowing(10, 10, 10));
    brightest();
    assertGreater(space.getLighting([3, 3, 1]).value().r, 0.5);
    space.set([2, 2, 2], AIR);
    assertEquals(brightest(), 0);
  });
}

Deno.test("light that is too bright to store is capped", () => {
  const space = sealedRoom(4, paint(1, 1, 1));
  space.set(
    [1, 1, 1],
    Block.builder().color(Rgba.WHITE).lightEmission(new Rgb(3e38, 0, 0))
      .build(),
  );
  space.evaluateLight(0);
  assertEquals(space.getLighting([2, 2, 2]).packed, [255, 0, 0]);
});

Deno.test("a larger epsilon does less, and leaves the rest for a later call", () => {
  const [rough, exact] = [0, 1].map(() => sealedRoom(9, paint(0.9, 0.9, 0.9)));
  for (const space of [rough, exact]) space.set([4, 4, 4], glowing(10, 10, 10));
  assertLess(rough.evaluateLight(20), exact.evaluateLight(0) / 2);
  assertGreater(rough.evaluateLight(1), 0);
  assertLightNear(lightOf(rough), lightOf(exact));
  assertEquals(rough.evaluateLight(0), 0);
});

Deno.test("evaluateLight reports its counts, and ends with an empty queue", () => {
  const reports: unknown[] = [];
  const updateCount = yard().evaluateLight(0, (info) => reports.push(info));
  assertGreater(updateCount, 0);
  assertEquals(reports.at(-1), { updateCount, queueCount: 0 });
});

Deno.test("a space with no cubes has no light to compute", () => {
  const space = Space.builder(box([0, 0, 0], [0, 4, 4])).filledWith(paint(1, 1, 1, 0.5)).build();
  space.fastEvaluateLight();
  assertEquals(space.evaluateLight(0), 0);
});

Deno.test("bad arguments to light are refused by value", () => {
  for (const epsilon of [-1, 256, NaN, "0", undefined]) {
    assertThrows(() => yard().evaluateLight(epsilon as number), RangeError, `${epsilon}`);
  }
  assertThrows(() => new PackedLight([0, 256, 0], "visible"), RangeError, "256");
  assertThrows(() => new PackedLight([0, 0, 0], "lit" as "visible"), RangeError, "lit");
  const builder = Space.builder(box([0, 0, 0], [1, 1, 1]))
    .paletteAndContents([AIR], new Uint8Array(1), Uint8Array.of(0, 0, 0, 9));
  assertThrows(() => builder.build(), RangeError, "unknown status 9");
});

Deno.test("packing the value of a byte gives that byte", () => {
  for (let byte = 0; byte < 256; byte++) {
    const light = new PackedLight([byte, 0, 255], "visible");
    assertEquals(PackedLight.fromRgb(light.value()), light);
  }
});
