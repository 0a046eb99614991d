import { assert, assertAlmostEquals, assertEquals, assertGreater } from "@std/assert";
import { Block, GridAab, Rgb, Rgba, type Space, type Vec3 } from "../../mod.ts";
import { type Camera, renderImage } from "../../render/mod.ts";
import { box, evenlyLit, extent, GREEN, GREY, pixel, pixels, RED } from "./image_support.ts";

/** A floor with a tower on it, in one corner of a much larger space. */
function model([x, y, z]: Vec3 = [0, 0, 0]): Space {
  const space = evenlyLit(box([x, y, z], [70, 40, 70]));
  space.fillUniform(box([x + 3, y + 2, z + 5], [20, 1, 12]), GREY);
  space.fillUniform(box([x + 4, y + 3, z + 6], [3, 9, 3]), RED);
  return space;
}

Deno.test("the scene is framed tightly and centred, at any shape and from any side", async () => {
  const cameras: Camera[] = [{}, { direction: [1, 0.2, 0.4] }, { direction: [0, -1, 0] }, {
    fov: 80,
  }];
  for (const [width, height] of [[96, 54], [54, 96], [64, 64], [300, 40]]) {
    for (const camera of cameras) {
      const { left, right, top, bottom } = extent(
        await renderImage(model(), { width, height, camera }),
      );
      assert(left > 0 && top > 0 && right < 1 && bottom < 1);
      assertGreater(Math.max(right - left, bottom - top), 0.85);
      assertAlmostEquals(left, 1 - right, 0.04);
      assertAlmostEquals(top, 1 - bottom, 0.04);
    }
  }
});

Deno.test("the default view looks into a room from whichever side is open", async () => {
  for (const [wallX, wallZ] of [[0, 0], [23, 0], [0, 23], [23, 23]]) {
    const space = evenlyLit(box([0, 0, 0], [24, 20, 24]));
    space.fill(space.bounds, ([x, y, z]) => {
      if (x === wallX || z === wallZ || y === 0) return GREY;
      return y === 1 ? (x + z) % 2 ? RED : GREEN : undefined;
    });
    const colors = pixels(await renderImage(space, { width: 64, height: 64 }));
    const floor = colors.filter(([red, green, blue]) => red + green > 0 && blue === 0);
    assertGreater(floor.length / colors.length, 0.1, `walls at ${wallX}, ${wallZ}`);
  }
});

Deno.test("a scene at the edge of the grid looks as it does at the origin", async () => {
  const size = { width: 48, height: 27 };
  const distant = model([2 ** 31 - 71, -(2 ** 31), 1e9]);
  assertEquals(await renderImage(distant, size), await renderImage(model(), size));
});

Deno.test("an endless space is framed by what it holds", async () => {
  const size = { width: 48, height: 27 }, small = model();
  const endless = evenlyLit(GridAab.EVERYWHERE);
  assert(pixels(await renderImage(endless, size)).flat().every((byte) => byte === 0));
  for (const cube of small.occupiedBounds()!.cubes()) {
    endless.set([cube[0] + 1e9, cube[1] - 1e9, cube[2]], small.get(cube));
  }
  assertEquals(await renderImage(endless, size), await renderImage(small, size));
});

Deno.test("blocks at opposite corners of the grid are each seen, from near and across it", async () => {
  const space = evenlyLit(GridAab.EVERYWHERE), { lower, upper } = space.bounds;
  const last: Vec3 = [upper[0] - 1, upper[1] - 1, upper[2] - 1];
  space.physics = { ...space.physics, sun: { direction: [0, -1, 0], color: Rgb.ONE } };
  space.set(lower, RED);
  space.set(last, GREEN);
  for (
    const [[x, y, z], color] of [[lower, new Rgb(0.6, 0, 0)], [last, new Rgb(0, 0.6, 0)]] as const
  ) {
    for (const position of [[x + 1, y + 5, z + 2], [1e3, 2 ** 32, 0]] as const) {
      const camera = { position, target: [x + 0.5, y + 1, z + 0.5] } as const;
      assertEquals(
        pixel(await renderImage(space, { width: 1, height: 1, camera })),
        color.toSrgb8(),
      );
    }
  }
  await renderImage(space, { width: 32, ground: true });
});

Deno.test("a target is in the middle, with the whole scene still in view", async () => {
  const space = model();
  space.set([22, 2, 16], GREEN);
  const camera = { target: [22.5, 3, 16.5] } as const;
  const image = await renderImage(space, { width: 201, height: 151, camera });
  assertEquals(pixel(image), new Rgb(0, 0.6, 0).toSrgb8());
  const { left, top } = extent(image);
  assert(left > 0 && top > 0 && Math.min(left, top) < 0.08);
});

Deno.test("a position alone looks at the scene and zooms to it, however far it is", async () => {
  for (const distance of [100, 1e9]) {
    const camera = { position: [distance, distance, -distance] } as const;
    const { left, right, top, bottom } = extent(await renderImage(model(), { width: 64, camera }));
    assert(left > 0 && top > 0 && right < 1 && bottom < 1);
    assertGreater(Math.max(right - left, bottom - top), 0.6);
  }
});

Deno.test("the picture is not mirrored, and follows up and fov", async () => {
  const space = evenlyLit(box([-4, -4, -1], [8, 8, 1]));
  space.fillUniform(box([2, -1, -1], [2, 2, 1]), RED);
  space.fillUniform(box([-1, 2, -1], [2, 2, 1]), GREEN);
  const seen = async (up: Vec3) => {
    const camera = { position: [0, 0, 4], direction: [0, 0, -5], fov: 90, up } as const;
    const image = await renderImage(space, { width: 8, height: 8, camera });
    const sides = [pixel(image, 4, 1), pixel(image, 6, 4), pixel(image, 4, 6), pixel(image, 1, 4)];
    return sides.map(([red, green]) => red > 150 ? "red" : green > 150 ? "green" : "sky");
  };
  assertEquals(await seen([0, 1, 0]), ["green", "red", "sky", "sky"]);
  assertEquals(await seen([3, 0, 1]), ["red", "sky", "sky", "green"]);
});

Deno.test("a camera can be on a surface, in glass or in rock, or face away", async () => {
  const space = evenlyLit(box([0, 0, 0], [60, 60, 60]), new Rgb(0, 0, 0.5));
  space.fillUniform(box([0, 0, 0], [60, 58, 60]), RED);
  space.set([9, 58, 9], Block.fromColor(new Rgba(0, 0.5, 0, 0.75)));
  const see = async (position: Vec3, direction: Vec3) =>
    pixel(await renderImage(space, { width: 1, height: 1, camera: { position, direction } }));
  const sky = new Rgb(0, 0, 0.5).toSrgb8();
  assertEquals(await see([5, 58, 5], [0, 1, 0]), sky);
  assertEquals(await see([9.5, 58.5, 9.5], [0, 1, 0]), new Rgb(0, 0.25, 0.5 * 0.5 ** 3).toSrgb8());
  assertEquals(await see([5.5, 5.5, 5.5], [1, 2, 3]), [0, 0, 0]);
  assertEquals(await see([24, 24, 24], [1, 2, 3]), [0, 0, 0]);
  assertEquals(await see([99, 5, 5], [1, 0, 0]), sky);
});

Deno.test("extreme lenses finish, with every pixel drawn", async () => {
  const space = evenlyLit(box([0, 0, 0], [4, 4, 4]), Rgb.ONE);
  space.fillUniform(space.bounds, Block.fromColor(new Rgba(1, 1, 1, 0.01)));
  for (const fov of [1e-300, 1e-12, 179.999999]) {
    const image = await renderImage(space, { width: 5, height: 5, camera: { fov } });
    assert(pixels(image).flat().every((byte) => byte > 200), `${fov}`);
  }
});
