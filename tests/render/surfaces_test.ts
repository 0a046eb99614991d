import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { runNow } from "../../_internal/job.ts";
import { AIR, Block, Rgb, Rgba, type Vec3 } from "../../mod.ts";
import { BoxMesher, pictureOf, QUAD_LENGTH, shapeOf } from "../../render/_surfaces/mod.ts";

const { DRAWN, SOLID, PARTS, BULK } = BoxMesher;
// Air, two solids, water, and a slab whose only whole face is its opaque bottom.
const table = {
  kinds: Int32Array.of(0, DRAWN | SOLID, DRAWN | SOLID, DRAWN, DRAWN | PARTS),
  paints: Int32Array.from([0, 1, 2, 3].flatMap((p) => Array(6).fill(p)).concat(0, 4, 0, 0, 0, 0)),
  opaque: Uint8Array.of(0, 63, 63, 0, 2),
  bodies: Int32Array.of(0, 0, 0, 1, 0),
};

Deno.test("BoxMesher covers each face that shows exactly once, in boxes of any size", () => {
  const meshers = fc.constantFrom(new BoxMesher("fewest"), new BoxMesher("quick"));
  const side = fc.integer({ min: 1, max: 4 }),
    long = fc.constantFrom(1, 7, 8, 31, 32, 32, 33, 64, 70);
  const runs = fc.array(fc.tuple(fc.nat(4), fc.integer({ min: 1, max: 90 })), { minLength: 1 });
  const sizes = fc.oneof(fc.tuple(side, side, long), fc.tuple(side, long, side));
  fc.assert(
    fc.property(sizes, runs, meshers, fc.boolean(), (size, runs, mesher, isBulk) => {
      table.kinds[3] = isBulk ? DRAWN | BULK : DRAWN;
      const pattern = runs.flatMap(([index, length]) => Array(length).fill(index));
      const strides = [(size[1] + 2) * (size[2] + 2), size[2] + 2, 1];
      const blocks = new Uint16Array((size[0] + 2) * strides[0]).map((_, i) =>
        pattern[i % pattern.length]
      );
      const faces = [], parts = [];
      for (let i = 0; i < blocks.length; i++) {
        const cube = strides.map((stride, k) => Math.floor(i / stride) % (size[k] + 2) - 1);
        if (cube.some((n, k) => n < 0 || n >= size[k])) {
          continue;
        }
        let open = 0;
        for (let face = 0; face < 6; face++) {
          const other = blocks[face < 3 ? i - strides[face] : i + strides[face - 3]];
          if (table.opaque[other] >> (face + 3) % 6 & 1) {
            continue;
          }
          open |= 1 << face;
          const paint = table.paints[6 * blocks[i] + face];
          if (paint && !(other === 3 && blocks[i] === 3)) {
            faces.push(`${cube} ${face} ${paint}`);
          }
        }
        if (blocks[i] === 4 && open) {
          parts.push(...cube, 4, open);
        }
      }

      const found = runNow(mesher.mesh(blocks, size, table)), covered = [];
      for (let at = 0; at < found.quads.length; at += QUAD_LENGTH) {
        const [face, plane, u0, v0, u1, v1, paint] = found.quads.subarray(at), cube = [];
        cube[face % 3] = face < 3 ? plane : plane - 1;
        for (let u = u0; u < u1; u++) {
          for (let v = v0; v < v1; v++) {
            [cube[(face + 1) % 3], cube[(face + 2) % 3]] = [u, v];
            covered.push(`${cube} ${face} ${paint}`);
          }
        }
      }
      assertEquals(covered.sort().join("|"), faces.sort().join("|"));
      assertEquals([...found.parts], parts);
    }),
    { seed: 15, numRuns: 150 },
  );
});

Deno.test("BoxMesher makes six quads of a solid box", () => {
  const blocks = new Uint16Array(5 * 5 * 72);
  for (const x of [1, 2, 3]) {
    for (const y of [1, 2, 3]) {
      blocks.fill(1, (x * 5 + y) * 72 + 1, (x * 5 + y) * 72 + 71);
    }
  }
  const { quads } = runNow(new BoxMesher().mesh(blocks, [3, 3, 70], table));
  assertEquals(quads.length, 6 * QUAD_LENGTH);
  // A quick mesher's runs end with their words of 32 cubes.
  const quick = runNow(new BoxMesher("quick").mesh(blocks, [3, 3, 70], table));
  assertEquals(quick.quads.length, (2 + 4 * 3) * QUAD_LENGTH);
});

const voxelBlock = (resolution: number, fn: (cube: Vec3) => Block) =>
  Block.builder().voxelsFn(resolution, fn).build().evaluate();
const srgb = (r: number, g: number, b: number) => Block.fromColor(Rgba.fromSrgb8([r, g, b, 255]));

Deno.test("a flat stretch of voxels is one quad, however many colours it has", () => {
  const slab = voxelBlock(4, ([x, y, z]) => y < 2 ? srgb(50 * x, 50 * y, 50 * z) : AIR);
  const shape = runNow(shapeOf(slab));
  assertEquals([shape.quadCount, shape.pixelCount], [6, 2 * 16 + 4 * 8]);
  assertEquals(shape.layers.filter((layer) => layer.isWholeFace).map((layer) => layer.face), [1]);
  const top = shape.layers.find((layer) => layer.face === 4)!;
  assertEquals(top.depth, 0.5);
  // For PY, u is z and v is x.
  assertEquals(
    [...pictureOf(top).colors.subarray(4 * (3 * 4 + 1)).slice(0, 4)],
    [150, 50, 50, 255],
  );
});

Deno.test("a checkerboard's shape is one cut-out for each plane, and is made in pieces", () => {
  const white = srgb(255, 255, 255);
  const block = voxelBlock(32, ([x, y, z]) => (x + y + z) % 2 ? white : AIR);
  assert([...shapeOf(block)].length > 10);
  const shape = runNow(shapeOf(block));
  assertEquals(shape.quadCount, 6 * 32);
  assert(shape.layers.every((layer) => layer.isCutOut));
});

Deno.test("a thin pane covers and glows less than a whole block of it", () => {
  const glass = Block.builder().color(new Rgba(1, 1, 1, 0.75)).lightEmission(new Rgb(3, 0, 0))
    .build();
  const { layers } = runNow(shapeOf(voxelBlock(2, ([x]) => x === 0 ? glass : AIR)));
  const { colors, glow } = pictureOf(layers.find((layer) => layer.face === 0)!);
  assertEquals([[...colors], [...glow!]], [[255, 255, 255, 128], [2, 0, 0]]);
});
