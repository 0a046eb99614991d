import { assert, assertAlmostEquals, assertEquals, assertGreater, assertLess } from "@std/assert";
import { Block, GridAab, Rgb, Rgba, type Space, type Vec3 } from "../../mod.ts";
import { renderImage } from "../../render/mod.ts";
import {
  above,
  assertShows,
  box,
  evenlyLit,
  extent,
  GREY,
  lamp,
  pixel,
  pixels,
  RED,
  rgba,
} from "./image_support.ts";

const DIM = Block.fromColor(new Rgba(0.25, 0.25, 0.25, 1));
const SMALL = { width: 33, height: 33 };

/** Light 1, and a sun at 45° towards +X that adds 1 to an open floor. */
function sunny(sky = Rgb.ZERO): Space {
  const space = evenlyLit(GridAab.EVERYWHERE, sky);
  space.physics = {
    ...space.physics,
    sun: { direction: [1, 1, 0], color: Rgb.ONE.scale(Math.SQRT2) },
  };
  return space;
}

function floorAt(space: Space, x: number, z: number): Promise<Vec3> {
  return renderImage(space, { width: 1, height: 1, camera: above([x, 0, z], 0.01) }).then(pixel);
}

Deno.test("the sun adds to the light wherever nothing hides it, however far away", async () => {
  const space = sunny();
  space.fillUniform(box([-40, -1, -2], [80, 1, 4]), DIM);
  space.fillUniform(box([485, 500, -30], [30, 1, 60]), GREY);
  assertShows(await floorAt(space, 38, 0), new Rgb(0.5, 0.5, 0.5));
  space.fillUniform(box([470, 500, -30], [60, 1, 60]), GREY);
  assertShows(await floorAt(space, 0, 0), new Rgb(0.25, 0.25, 0.25));
});

Deno.test("a shadow is softer far from its caster, and has no noise", async () => {
  const widths = [];
  for (const height of [4, 40]) {
    const space = sunny();
    space.fillUniform(box([-4, -1, -4], [8, 1, 8]), DIM);
    space.fillUniform(box([height - 3, height, 0], [9, 1, 9]), GREY);
    const image = await renderImage(space, {
      width: 3,
      height: 120,
      camera: above([-0.5, 0, 0], 6),
    });
    const column = Array.from({ length: 120 }, (_, y) => pixel(image, 1, y)[0]);
    assert(column.slice(1).every((byte, y) => byte <= column[y]));
    widths.push(column.filter((byte) => byte < column[0] && byte > column[119]).length);
  }
  assertGreater(widths[0], 0);
  assertGreater(widths[1], 5 * widths[0]);
});

Deno.test("glass colours the sunlight that it lets through", async () => {
  const space = sunny();
  space.fillUniform(box([-1, -1, -1], [2, 1, 2]), DIM);
  space.fillUniform(box([7, 10, -4], [8, 1, 8]), Block.fromColor(new Rgba(1, 0, 0, 0.5)));
  const [red, green] = [1, 3].map((power) => 0.25 * (1 + 0.5 ** (power * Math.SQRT2)));
  assertShows(await floorAt(space, 0, 0), new Rgb(red, green, green));
});

Deno.test("glass tints what is behind it, and grey glass and fog only dim it", async () => {
  const behind = async (block: Block) => {
    const space = evenlyLit(box([0, 0, 0], [1, 2, 1]));
    space.set([0, 0, 0], lamp(new Rgb(0, 0.5, 0)));
    space.set([0, 1, 0], block);
    const camera = above([0.5, 0, 0.5], 0.5);
    return pixel(await renderImage(space, { ...SMALL, camera, bloom: 0 }));
  };
  assertShows(await behind(Block.fromColor(new Rgba(0.4, 0, 0, 0.5))), new Rgb(0.2, 0.0625, 0));
  assertShows(await behind(Block.fromColor(new Rgba(0, 0, 0, 0.5))), new Rgb(0, 0.25, 0));
  const fog = Block.builder().color(new Rgba(1, 0, 0, 0.1)).collision("none").build();
  assertShows(await behind(fog), new Rgb(0.1, 0.45, 0));
});

Deno.test("fully clear glass can be seen, and seen through, against light and dark", async () => {
  for (const level of [0, 0.9]) {
    const space = evenlyLit(box([0, 0, 0], [1, 1, 1]), Rgb.ONE.scale(level));
    space.set([0, 0, 0], Block.fromColor(new Rgba(1, 1, 1, 0.001)));
    const image = await renderImage(space, SMALL);
    const contrast = Math.abs(pixel(image, 10, 20)[0] - pixel(image, 0, 0)[0]);
    assertGreater(contrast, 8);
    assertLess(contrast, 100);
  }
});

Deno.test("a lamp keeps its hue and its colour, however bright it is", async () => {
  for (const strength of [2, 50, 1e4]) {
    const space = evenlyLit(box([0, 0, 0], [1, 1, 1]));
    space.set([0, 0, 0], lamp(new Rgb(1, 0.3, 0).scale(strength)));
    const { r, g, b } = Rgb.fromSrgb8(pixel(await renderImage(space, SMALL)));
    assertGreater(r, 0.9);
    assertAlmostEquals((g - b) / (r - b), 0.3, 0.02);
    assertLess(b, 0.05);
  }
});

Deno.test("a background colour shows exactly, and the blocks are unchanged", async () => {
  const space = evenlyLit(box([0, 0, 0], [1, 1, 1]), new Rgb(0, 0, 0.2));
  space.set([0, 0, 0], RED);
  const usual = await renderImage(space, { ...SMALL, exposure: 3 });
  assertEquals(await renderImage(space, { ...SMALL, exposure: 3, background: "sky" }), usual);
  for (const bytes of [[255, 255, 255], [1, 128, 250]] as const) {
    const background = Rgb.fromSrgb8(bytes);
    const image = await renderImage(space, { ...SMALL, exposure: 3, background });
    assertEquals([rgba(image, 0, 0), pixel(image)], [[...bytes, 255], pixel(usual)]);
  }
});

Deno.test("on a transparent background, edges and glass have their own colour and some alpha", async () => {
  const space = evenlyLit(box([0, 0, 0], [1, 1, 1]), Rgb.ONE), background = "transparent";
  space.set([0, 0, 0], RED);
  const camera = above([1, 1, 0.5], 0.3), [red] = new Rgb(0.6, 0, 0).toSrgb8();
  const image = await renderImage(space, { width: 3, height: 3, camera, background });
  assertEquals([0, 1, 2].map((x) => rgba(image, x, 1)), [
    [red, 0, 0, 255],
    [red, 0, 0, 128],
    [0, 0, 0, 0],
  ]);
  space.set([0, 0, 0], Block.fromColor(new Rgba(0.6, 0.6, 0.6, 0.25)));
  const glass = await renderImage(space, { width: 3, height: 3, camera, background });
  assertEquals(rgba(glass, 0, 1), [red, red, red, 64]);
});

Deno.test("a halo shows on a transparent background", async () => {
  const space = evenlyLit(box([0, 0, 0], [1, 1, 1]));
  space.set([0, 0, 0], lamp(new Rgb(8, 0, 0)));
  const camera = above([0.5, 1, 0.5], 5);
  const image = await renderImage(space, {
    width: 100,
    height: 100,
    camera,
    background: "transparent",
  });
  const [red, green, , alpha] = rgba(image, 62, 50);
  assert(red === 255 && green === 0 && alpha > 0 && alpha < 128);
  assertEquals(rgba(image, 99, 50)[3], 0);
});

Deno.test("the ground shows only as shadows, on any background", async () => {
  const space = sunny(new Rgb(0.5, 0.5, 0.5));
  space.fillUniform(box([0, 0, 0], [2, 10, 2]), RED);
  const options = { width: 40, height: 40, camera: above([0, 0, 1], 40), ground: true };
  const [shadow, beside, open] = [13, 22, 39];
  for (const background of ["sky", Rgb.ONE] as const) {
    const image = await renderImage(space, { ...options, background });
    const bare = await renderImage(space, { ...options, background, ground: false });
    const loss = (x: number) => pixel(bare, x, 20)[0] - pixel(image, x, 20)[0];
    assert(loss(shadow) > 60 && loss(beside) > 0 && loss(beside) < 20 && loss(open) === 0);
  }
  const cutOut = await renderImage(space, { ...options, background: "transparent" });
  assertEquals([pixel(cutOut, shadow, 20), rgba(cutOut, open, 20)[3]], [[0, 0, 0], 0]);
  assertGreater(rgba(cutOut, shadow, 20)[3], 80);

  const below = { ...SMALL, camera: { direction: [1, 1, 1] } } as const;
  const seen = pixels(await renderImage(space, { ...below, ground: true, background: Rgb.ONE }));
  assert(seen.every(([red, green]) => red > green || red === 255));
});

Deno.test("the shadow on the ground is framed with the blocks", async () => {
  const space = sunny();
  space.fillUniform(box([0, 0, 0], [2, 20, 2]), RED);
  const image = await renderImage(space, {
    width: 40,
    height: 90,
    ground: true,
    background: Rgb.ONE,
  });
  const inverted = { ...image, data: image.data.map((byte) => byte < 200 ? 255 : 0) };
  const { left, right } = extent(inverted);
  assert(left > 0 && right < 1 && right - left > 0.7);
});
