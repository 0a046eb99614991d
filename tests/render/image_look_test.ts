import { assert, assertAlmostEquals, assertEquals, assertGreater, assertLess } from "@std/assert";
import fc from "fast-check";
import { AIR, Block, GridRotation, raycast, Rgb, Rgba, Space, type Vec3 } from "../../mod.ts";
import { renderImage } from "../../render/mod.ts";
import {
  above,
  assertShows,
  box,
  evenlyLit,
  GREEN,
  GREY,
  lamp,
  pixel,
  pixels,
  RED,
} from "./image_support.ts";

const SMALL = { width: 33, height: 33 };

/** A hollow grey box under a bright sky. */
function sealedRoom(): Space {
  const space = Space.builder(box([-1, -1, -1], [9, 9, 9])).skyColor(new Rgb(4, 4, 4)).build();
  space.fillUniform(box([0, 0, 0], [7, 7, 7]), GREY);
  space.fillUniform(box([1, 1, 1], [5, 5, 5]), AIR);
  return space;
}

Deno.test("a top face in light 1 shows its own sRGB bytes", async () => {
  const space = evenlyLit(box([0, 0, 0], [217, 1, 1]));
  space.fill(space.bounds, ([x]) => Block.fromColor(Rgba.fromSrgb8([x, 216 - x, 128, 255])));
  const camera = above([108.5, 1, 0.5], 1);
  const image = await renderImage(space, { width: 217, height: 1, camera });
  assertEquals(pixels(image), Array.from({ length: 217 }, (_, x): Vec3 => [x, 216 - x, 128]));
  assert(image.data.every((byte, i) => i % 4 < 3 || byte === 255));
});

Deno.test("the three visible sides of a cube differ in brightness but not in hue", async () => {
  const space = evenlyLit(box([0, 0, 0], [1, 1, 1]));
  space.set([0, 0, 0], RED);
  const image = await renderImage(space, SMALL);
  const sides = [pixel(image, 16, 6), pixel(image, 10, 20), pixel(image, 25, 20)];
  assertEquals(new Set(sides.map(([red]) => red)).size, 3);
  assert(sides.every(([red, green, blue]) => red > 160 && green === 0 && blue === 0));
});

Deno.test("an empty space shows its sky, scaled by the exposure", async () => {
  const sky = new Rgb(0.1, 0.2, 0.3);
  for (const size of [0, 4]) {
    const space = Space.builder(box([0, 0, 0], [size, size, size])).skyColor(sky).build();
    for (const exposure of [1, 2]) {
      const image = await renderImage(space, { width: 4, height: 3, exposure });
      for (const color of pixels(image)) assertShows(color, sky.scale(exposure));
    }
  }
});

Deno.test("an octant sky has each colour in its own direction, and no edges", async () => {
  const colors = Array.from({ length: 8 }, (_, i) => new Rgb(i & 4, (i & 2) * 2, (i & 1) * 4));
  const sky = { type: "octants", colors: colors.map((color) => color.scale(0.1)) } as const;
  const space = Space.builder(box([0, 0, 0], [1, 1, 1])).sky(sky).build();
  for (let i = 0; i < 8; i++) {
    const direction: Vec3 = [i & 4 ? 1 : -1, i & 2 ? 1 : -1, i & 1 ? 1 : -1];
    const color = pixel(await renderImage(space, { width: 1, height: 1, camera: { direction } }));
    assertEquals(color.map((byte) => byte > 160), direction.map((n) => n > 0));
  }
  const camera = { direction: [0, 0, -1], fov: 60 } as const;
  const image = await renderImage(space, { width: 64, height: 64, camera });
  for (let x = 1; x < 64; x++) assertAlmostEquals(pixel(image, x)[0], pixel(image, x - 1)[0], 5);
});

Deno.test("alpha is per cube of thickness, with no inner faces", async () => {
  const glass = Block.fromColor(new Rgba(0, 0, 0.5, 0.3));
  for (const thickness of [1, 2, 20]) {
    const space = evenlyLit(box([0, 0, 0], [1, 21, 1]));
    space.set([0, 0, 0], RED);
    space.fillUniform(box([0, 1, 0], [1, thickness, 1]), glass);
    const image = await renderImage(space, { ...SMALL, camera: above([0.5, 0, 0.5], 0.5) });
    const clear = 0.7 ** thickness;
    // Blue glass takes twice as much again from red.
    assertShows(pixel(image), new Rgb(0.6 * clear ** 3, 0, 0.5 * (1 - clear)));
  }

  const sheet = evenlyLit(box([0, 0, 0], [40, 3, 40]));
  sheet.fillUniform(sheet.bounds, glass);
  const camera = { position: [620, 803, 20], target: [20, 3, 20], fov: 0.5 } as const;
  for (const color of pixels(await renderImage(sheet, { ...SMALL, camera }))) {
    assertShows(color, new Rgb(0, 0, 0.5 * (1 - 0.7 ** (3 / 0.8))));
  }
});

Deno.test("emission shows in the dark, also from blocks with no opacity", async () => {
  for (const [color, glow] of [[Rgba.BLACK, 0.2], [Rgba.TRANSPARENT, 0.4]] as const) {
    const space = evenlyLit(box([0, 0, 0], [1, 2, 1]));
    space.fillUniform(space.bounds, lamp(new Rgb(0, 0.2, 0), color));
    const camera = above([0.5, 0, 0.5], 0.5);
    assertShows(
      pixel(await renderImage(space, { ...SMALL, camera, bloom: 0 })),
      new Rgb(0, glow, 0),
    );
  }
});

Deno.test("lamps have a halo of their colour, and a bright sky has none", async () => {
  const options = { width: 100, height: 100, camera: above([0.5, 1, 0.5], 5) };
  const space = evenlyLit(box([0, 0, 0], [1, 1, 1]));
  space.set([0, 0, 0], lamp(new Rgb(8, 0, 0)));
  const image = await renderImage(space, options);
  assertGreater(pixel(image, 62)[0], pixel(image, 65)[0]);
  assertGreater(pixel(image, 65)[0], 0);
  assertEquals([pixel(image, 62)[1], pixel(image, 99)[0]], [0, 0]);
  assertEquals(pixel(await renderImage(space, { ...options, bloom: 0 }), 62), [0, 0, 0]);

  const bright = evenlyLit(space.bounds, new Rgb(50, 50, 50));
  bright.set([0, 0, 0], Block.fromColor(Rgba.BLACK));
  assertEquals(pixel(await renderImage(bright, options), 58), [0, 0, 0]);
});

Deno.test("brighter light never looks darker, and does not clip at 1", async () => {
  const space = evenlyLit(box([0, 0, 0], [1, 1, 1]), new Rgb(1, 0.5, 0.1));
  let last: Vec3 = [0, 0, 0];
  for (const exposure of [0.1, 0.5, 0.7, 0.8, 1, 2, 5, 50, 1e300]) {
    const color = pixel(await renderImage(space, { width: 1, height: 1, exposure }));
    assert(color.every((byte, k) => byte >= last[k]) && color[2] > last[2], `${exposure}`);
    last = color;
  }
  assertEquals(last, [255, 255, 255]);
});

Deno.test("an edge through a pixel gives the share that it covers", async () => {
  const space = evenlyLit(box([0, 0, 0], [1, 1, 1]));
  space.set([0, 0, 0], RED);
  for (const share of [0.25, 0.5, 0.75]) {
    const camera = above([1 + (0.5 - share) / 11, 1, 0.5], 3 / 11);
    const image = await renderImage(space, { width: 3, height: 3, camera });
    assertShows(pixel(image), new Rgb(0.6 * share, 0, 0));
  }
});

Deno.test("voxel blocks look like their voxels built from whole cubes", async () => {
  const kinds = [AIR, AIR, AIR, RED, GREEN];
  const voxelAt = ([x, y, z]: Vec3) => kinds[(x * x + 3 * y + 7 * z * y) % 5];
  const [small, large] = [1, 8].map((size) => evenlyLit(box([0, 0, 0], [size, size, size])));
  const block = Block.builder().voxelsFn(8, voxelAt).build();
  small.set([0, 0, 0], block);
  large.fill(large.bounds, voxelAt);
  const view = (space: Space, k: number) =>
    renderImage(space, { ...SMALL, camera: { position: [2 * k, 3 * k, -k], fov: 30 } });
  const image = await view(small, 1);
  assertEquals(image, await view(large, 8));
  small.set([0, 0, 0], block.rotate(GridRotation.fromName("RZYx")!));
  assert((await view(small, 1)).data.some((byte, i) => byte !== image.data[i]));
});

Deno.test("each ray finds the block that a plain walk of the grid finds", async () => {
  const place = fc.integer({ min: -20, max: 19 });
  const point = fc.tuple(place, place, place);
  const nudge = ([x, y, z]: Vec3, k: number): Vec3 => [x * k + 0.31, y * k + 0.57, z * k + 0.73];
  await fc.assert(
    fc.asyncProperty(fc.array(point, { minLength: 1 }), point, async (cubes, eye) => {
      const space = evenlyLit(box([-20, -20, -20], [43, 43, 43]));
      cubes.forEach((cube, i) => {
        space.fillUniform(box(cube, [3, 1, 2]), lamp(Rgb.fromSrgb8([10 * i + 10, 0, 0])));
      });
      const position = nudge(eye, 1.5), [x, y, z] = cubes[0].map((n, k) => n + 0.4 - position[k]);
      const hit = [...raycast(position, [x, y, z], { bounds: space.bounds })]
        .find(({ cube }) => space.get(cube) !== AIR)!;
      const camera = { position, direction: [x, y, z] } as const;
      const image = await renderImage(space, { width: 1, height: 1, camera, bloom: 0 });
      assertEquals(pixel(image), space.getEvaluated(hit.cube).lightEmission.toSrgb8());
    }),
    { seed: 1, numRuns: 60 },
  );
});

Deno.test("a sealed room is black inside until it has a lamp", async () => {
  const space = sealedRoom();
  const options = { ...SMALL, camera: { position: [5.5, 5.5, 5.5], target: [1, 1, 1] } } as const;
  space.evaluateLight(0);
  assert(pixels(await renderImage(space, options)).flat().every((byte) => byte === 0));
  space.set([5, 5, 1], lamp(new Rgb(20, 20, 20)));
  space.evaluateLight(0);
  assert(pixels(await renderImage(space, options)).flat().every((byte) => byte > 20));
});

Deno.test("light that was never evaluated still shows the blocks, even at night", async () => {
  for (const sky of [Rgb.ONE, Rgb.ZERO]) {
    const space = Space.builder(box([0, 0, 0], [3, 3, 3])).skyColor(sky).build();
    space.set([1, 1, 1], RED);
    const [red, green] = pixel(await renderImage(space, SMALL));
    assertGreater(red, 80);
    assertLess(green, 5);
  }
});
