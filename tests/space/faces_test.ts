import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import {
  Aab,
  Block,
  BlockDef,
  Face6,
  GridAab,
  GridRotation,
  type Picture,
  Rgb,
  Rgba,
  Space,
  type Vec3,
} from "../../mod.ts";

function picture(size: number, pixel: (column: number, row: number) => number[]) {
  const data = new Uint8ClampedArray(4 * size * size);
  for (let i = 0; i < size * size; i++) data.set(pixel(i % size, Math.floor(i / size)), 4 * i);
  return { width: size, height: size, data };
}

const plain = (...bytes: number[]) => picture(4, () => bytes);
const textured = (faces: Parameters<ReturnType<typeof Block.builder>["faces"]>[0]) =>
  Block.builder().faces(faces);
/** No two pixels of it are alike. */
const numbered = (size: number) =>
  textured(Object.fromEntries(
    Face6.ALL.map((face, i) => [face.name, picture(size, (u, v) => [2 * u, 2 * v, 40 * i, 255])]),
  )).build();
const leaves = picture(4, (u, v) => (u + v) % 2 ? [0, 255, 0, 255] : [255, 0, 255, 0]);

/** The pixel that covers a point on a face, by the documented layout. */
function pixelAt({ width, data }: Picture, face: Face6, [x, y, z]: Vec3) {
  const [u, v] = {
    PZ: [x, 1 - y],
    NZ: [1 - x, 1 - y],
    PX: [1 - z, 1 - y],
    NX: [z, 1 - y],
    PY: [x, z],
    NY: [x, 1 - z],
  }[face.name as "PZ"];
  const at = 4 * (Math.floor(v * width) * width + Math.floor(u * width));
  return [...data.subarray(at, at + 4)];
}

Deno.test("each face takes the most specific picture", () => {
  const [all, sides, top, PX, NY] = [1, 2, 3, 4, 5].map((red) => plain(red, 0, 0, 255));
  const reds = (block: Block) => block.evaluate().pictures!.values().map(({ data }) => data[0]);
  assertEquals(reds(textured({ PX, top, sides, all }).build()), [2, 1, 2, 4, 3, 2]);
  assertEquals(reds(textured({ all, bottom: top, NY, NX: undefined }).build()), [1, 5, 1, 1, 1, 1]);
  assertEquals(Block.fromColor(Rgba.WHITE).evaluate().pictures, undefined);
});

Deno.test("pictures are copied, and textured blocks are equal by value", () => {
  const original = plain(9, 9, 9, 255), builder = textured({ all: original });
  original.data[60] = 10;
  const block = builder.build(), same = plain(9, 9, 9, 255);
  assert(block.equals(textured({ sides: same, all: { ...same, data: [...same.data] } }).build()));
  assert(!block.equals(textured({ all: same, NZ: original }).build()));
  assert(!block.equals(textured({ all: same }).collision("none").build()));
  assert(!block.equals(textured({ all: same }).lightEmission(Rgb.ONE).build()));
  assertEquals(`${builder.displayName("ash").build()}`, 'Block("ash", textured)');
});

Deno.test("bad pictures are refused by name", () => {
  const all = plain(0, 0, 0, 255);
  const cases: [unknown, ErrorConstructor, string][] = [
    [undefined, TypeError, "expected an object"],
    [{ sides: all, top: all }, TypeError, "no picture for NY"],
    [{ all, side: all }, TypeError, '"side" is none of'],
    [{ all, top: null }, TypeError, '"top"'],
    [{ all: { width: 4, height: 4 } }, TypeError, "a picture"],
    [{ all: { ...all, width: 8, height: 2 } }, RangeError, "8 × 2"],
    [{ all: picture(3, () => [0]) }, RangeError, "3 × 3"],
    [{ all: picture(256, () => []) }, RangeError, "256 × 256"],
    [{ all, PX: { ...all, data: new Uint8Array(48) } }, RangeError, '"PX": expected 64 RGBA bytes'],
    [{ all: { width: 1, height: 1, data: [0, 0.5, 0, 1] } }, RangeError, "got 0.5"],
  ];
  for (const [faces, type, message] of cases) {
    assertThrows(() => textured(faces as never), type, message);
  }
});

Deno.test("a face's colour is its mean in linear light, and alpha is coverage", () => {
  const stripes = picture(2, (u) => u ? [255, 255, 255, 255] : [0, 0, 0, 255]);
  const look = textured({ all: stripes, top: leaves, bottom: plain(255, 0, 0, 51) }).build()
    .evaluate();
  assertEquals(look.faceColors.px, new Rgba(0.5, 0.5, 0.5, 1));
  assertEquals(look.faceColors.py, new Rgba(0, 1, 0, 0.5));
  assertEquals(look.faceColors.ny, new Rgba(1, 0, 0, 0.2));
  assertAlmostEquals(look.color.a, 4.7 / 6, 1e-6);
  assertEquals(look.opaque.values(), [true, false, true, true, false, true]);
  assertEquals([look.resolution, look.visible], [4, true]);
  assertEquals(textured({ all: plain(9, 9, 9, 0) }).build().evaluate().visible, false);
});

Deno.test("every pixel follows every rotation, also through a definition", () => {
  const block = numbered(4), before = block.evaluate().pictures!;
  const pointer = new BlockDef(block).toBlock();
  for (const rotation of GridRotation.ALL) {
    const after = pointer.rotate(rotation).evaluate().pictures!;
    for (const face of Face6.ALL) {
      for (const point of [[0.1, 0.3, 0.6], [0.9, 0.6, 0.1], [0.3, 0.9, 0.9]] as const) {
        const centred = rotation.transformVector([point[0] - 0.5, point[1] - 0.5, point[2] - 0.5]);
        const turned = rotation.transform(face), moved = centred.map((c) => c + 0.5) as never;
        assertEquals(
          pixelAt(after.get(turned), turned, moved),
          pixelAt(before.get(face), face, point),
        );
      }
    }
  }
});

Deno.test("its voxels show the pictures off the edges, however many colours there are", () => {
  for (const [size, tolerance] of [[8, 0], [128, 3]]) {
    const { pictures, resolution, voxels: { palette, indices } } = numbered(size).evaluate();
    assertEquals(resolution, size);
    for (const face of Face6.ALL) {
      const cell = [2, 3, 6].with("xyz".indexOf(face.axis()), face.isPositive() ? size - 1 : 0);
      const shown = palette[indices[(cell[0] * size + cell[1]) * size + cell[2]]].color.toSrgb8();
      pixelAt(pictures!.get(face), face, cell.map((c) => (c + 0.5) / size) as never)
        .forEach((byte, channel) => assertAlmostEquals(shown[channel], byte, tolerance));
    }
  }
});

Deno.test("its voxels hide as much as half-transparent pixels do", () => {
  const glass = picture(16, (u) => [0, 0, 255, u === 0 ? 51 : 153]);
  const { palette, indices } = textured({ all: glass }).build().evaluate().voxels;
  const column = indices.subarray((8 * 16 + 8) * 16).subarray(0, 16);
  const passed = [...column].reduce((light, i) => light * (1 - palette[i].color.a) ** (1 / 16), 1);
  assertAlmostEquals(passed, 0.4, 1e-4);
});

Deno.test("a textured lamp lights a room as a plain one of its mean colour does", () => {
  const glow = new Rgb(4, 2, 1);
  const stripes = picture(2, (u) => u ? [255, 255, 255, 255] : [0, 0, 0, 255]);
  const lamps = [textured({ all: stripes }), Block.builder().color(new Rgba(0.5, 0.5, 0.5, 1))];
  const [first, second] = lamps.map((lamp) => {
    const space = Space.builder(GridAab.forBlock(4)).skyColor(Rgb.ZERO).build();
    space.fillUniform(GridAab.fromLowerSize([0, 0, 0], [4, 1, 4]), Block.fromColor(Rgba.WHITE));
    space.set([1, 1, 1], lamp.lightEmission(glow).build());
    space.evaluateLight(0);
    assert(space.getLighting([2, 1, 1]).value().r > 0.1);
    return space.readLight(space.bounds);
  });
  assertEquals(first, second);
});

Deno.test("as a voxel it is its mean colour", () => {
  const bush = textured({ all: leaves }).collision("none").build();
  const { palette } = Block.builder().voxelsFn(2, () => bush).build().evaluate().voxels;
  assertEquals(palette, [{
    color: new Rgba(0, 1, 0, 0.5),
    lightEmission: Rgb.ZERO,
    collision: "none",
  }]);
});

Deno.test("holes or not, it is a whole cube to a moving box", () => {
  const space = Space.emptyPositive(1, 1, 1),
    box = Aab.fromLowerUpper([0.3, 2, 0.3], [0.4, 3, 0.4]);
  space.set([0, 0, 0], textured({ all: leaves }).build());
  assertEquals(space.sweep(box, [0, -2, 0])?.t, 0.5);
  space.set([0, 0, 0], textured({ all: leaves }).collision("none").build());
  assertEquals(space.sweep(box, [0, -2, 0]), undefined);
});

Deno.test("a ray picks it even at a hole", () => {
  const space = Space.emptyPositive(1, 1, 1);
  space.set([0, 0, 0], textured({ all: picture(4, (u) => [0, 255, 0, u ? 0 : 255]) }).build());
  const hit = space.raycast([0.6, 3, 0.6], [0, -1, 0]);
  assertEquals([hit?.t, hit?.face.name], [2, "PY"]);
});
