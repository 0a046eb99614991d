import { assertAlmostEquals, assertEquals } from "@std/assert";
import { runNow } from "../../_internal/job.ts";
import fc from "fast-check";
import { AIR, Block, Face6, PackedLight, Rgb, Space, type Vec3 } from "../../mod.ts";
import { LightSampler } from "../../render/_light_sampler.ts";
import { box, GREY, lamp } from "./image_support.ts";

const UP = Face6.ALL.indexOf(Face6.PY);
const BLOCKS = [AIR, GREY, lamp(new Rgb(8, 8, 8))];

/**
 * A floor at y = 0, with one row of the layer above it for each z. `#` is a wall, `*` a lamp, `.`
 * air with no light, and a digit is air with that much light.
 */
function plan(...rows: string[]): Space {
  const bounds = box([0, 0, 0], [rows[0].length, 2, rows.length]);
  const signs = [...bounds.cubes()].map(([x, y, z]) => y === 0 ? "#" : rows[z][x]);
  const light = signs.flatMap((sign) => {
    const byte = PackedLight.fromRgb(Rgb.ONE.scale(sign === "*" ? 8 : Number(sign) || 0)).packed[0];
    const status = sign === "#" ? "opaque" : sign === "." ? "noRays" : "visible";
    return [byte, byte, byte, PackedLight.STATUSES.indexOf(status)];
  });
  const indices = Uint8Array.from(signs, (sign) => "#*".indexOf(sign) + 1);
  return Space.builder(bounds).skyColor(new Rgb(0.125, 0.125, 0.125))
    .paletteAndContents(BLOCKS, indices, Uint8Array.from(light)).build();
}

/** The red light on top of a cube, at the corners (x, z) = (0, 0), (0, 1), (1, 0) and (1, 1). */
function cornersOf(space: Space, cube: Vec3, depth = 0): number[] {
  const sampler = runNow(LightSampler.of(space, box(cube, [1, 1, 1]))), out = new Float32Array(12);
  sampler.faceLight(sampler.offsetOf(...cube), UP, depth, out);
  return [out[0], out[3], out[6], out[9]];
}

Deno.test("a corner has the mean of the lit cubes round it", () => {
  assertEquals(cornersOf(plan("12", "48"), [0, 0, 0]), [1, 2.5, 1.5, 3.75]);
  assertEquals(cornersOf(plan("1.", ".2"), [0, 0, 0]), [1, 1, 1, 1.5]);
});

Deno.test("light does not leak through a diagonal gap, or out of a lamp's own cube", () => {
  assertEquals(cornersOf(plan("0#", "#8"), [0, 0, 0]), [0, 0, 0, 0]);
  assertEquals(cornersOf(plan("1*", "*8"), [0, 0, 0]).map(Math.ceil), [1, 1, 1, 1]);
});

Deno.test("corners beside walls are a little darker", () => {
  const [open, , byWall, inCorner] = cornersOf(plan("111", "11#", "1##"), [1, 0, 1]);
  assertEquals(open, 1);
  assertAlmostEquals(byWall, 0.86, 1e-6);
  assertAlmostEquals(inCorner, 0.62, 1e-6);
});

Deno.test("a face on the bounds has the sky's light", () => {
  assertEquals(cornersOf(plan("#"), [0, 1, 0]), [0.125, 0.125, 0.125, 0.125]);
});

Deno.test("a surface inside a cube blends the light of that cube and the next", () => {
  assertEquals(cornersOf(plan("1"), [0, 1, 0], 0.75)[0], 0.75 * 1 + 0.25 * 0.125);
});

Deno.test("light does not cross the opaque side of a voxel block", () => {
  const space = plan("08", "08", "08");
  const panel = Block.builder().voxelsFn(2, ([x]) => x === 0 ? GREY : AIR).build();
  const indices = Uint8Array.of(1, 1, 1, 0, 0, 0, 1, 1, 1, 2, 2, 2);
  const divided = Space.builder(space.bounds)
    .paletteAndContents([AIR, GREY, panel], indices, space.readLight(space.bounds)).build();
  assertEquals(cornersOf(divided, [0, 0, 1]), [0, 0, 0, 0]);
});

Deno.test("neighbouring faces agree along the edge they share", () => {
  const row = fc.string({ unit: fc.constantFrom(..."#*.1248"), minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(row, row, row, (first, middle, last) => {
      const space = plan(first, `${middle[0]}18${middle[3]}`, last);
      assertEquals(cornersOf(space, [1, 0, 1]).slice(2), cornersOf(space, [2, 0, 1]).slice(0, 2));
    }),
    { seed: 1 },
  );
});
