import {
  assert,
  assertEquals,
  assertFalse,
  assertNotEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { GridAab, Rgb, Vol, VolLengthError } from "../../math/mod.ts";
import { arbCube, arbGridAab, testProperty } from "../support/math_arbitraries.ts";

const ROW = GridAab.fromLowerSize([0, 0, 0], [4, 1, 1]);

Deno.test("indices run with Z fastest", () => {
  const layout = GridAab.fromLowerSize([0, 0, 0], [10, 10, 10]).toVol();
  assertEquals(layout.index([0, 0, 0]), 0);
  assertEquals(layout.index([1, 2, 3]), 123);
  assertEquals(layout.index([9, 9, 9]), 999);
  assertEquals(layout.index([0, 0, -1]), undefined);
  assertEquals(layout.index([0, 0, 10]), undefined);
});

Deno.test("a dataless Vol indexes exactly past 32 bits, and refuses what it cannot", () => {
  assertEquals(GridAab.forBlock(1e5).toVol().index([99999, 99999, 99999]), 1e15 - 1);
  assertThrows(() => GridAab.forBlock(1e6).toVol(), RangeError, "more than");
  assertThrows(() => Vol.repeat(GridAab.forBlock(2000), 0), RangeError, "more than");
});

Deno.test("fractional and far-off coordinates never reach an element", () => {
  const vol = Vol.repeat(GridAab.forBlock(2), 1);
  for (const bad of [0.5, NaN, Infinity, 2 ** 32, -(2 ** 32), 2, -1]) {
    for (const cube of [[bad, 0, 0], [0, bad, 0], [0, 0, bad]] as const) {
      assertEquals([vol.index(cube), vol.get(cube)], [undefined, undefined]);
      assertThrows(() => vol.set(cube, 9), RangeError, "Cannot set cube");
    }
  }
  assertEquals(vol, Vol.repeat(vol.bounds, 1));
  assertThrows(() => vol.set([9, 0, 0], 9), RangeError, "outside bounds [0, 0, 0]..[2, 2, 2]");
});

Deno.test("a cube that is not three numbers is a TypeError", () => {
  const vol = Vol.repeat(ROW, 1);
  assertThrows(() => vol.get(1 as never), TypeError, "[x, y, z], got 1");
  assertThrows(() => vol.index([0, 0, "1"] as never), TypeError, '[0, 0, "1"]');
  assertThrows(() => vol.set([0, 0] as never, 9), TypeError, "Cannot set cube");
});

Deno.test("a wrong length throws VolLengthError", () => {
  const error = assertThrows(() => Vol.fromElements(ROW, [1]), VolLengthError, "need 4 elements");
  assertEquals([error.name, error.bounds, error.inputLength], ["VolLengthError", ROW, 1]);
  assertThrows(() => ROW.toVol().withElements(new Uint8Array(5)), VolLengthError, "got 5");
  assertThrows(() => Vol.fromElements(ROW, "four"), TypeError, "array or typed array");
});

Deno.test("plain, typed and shared arrays are kept, and halves write through", () => {
  const arrays = [[0, 0, 0, 0], new Float32Array(4), new Int32Array(new SharedArrayBuffer(16))];
  for (const elements of arrays) {
    const vol = ROW.toVol().withElements(elements);
    assertStrictEquals(vol.asLinear(), elements);
    assertStrictEquals(vol.translate([1, 0, 0]).intoElements(), elements);
    const [first, second] = vol.subdivide()!;
    const linear = second.asLinear();
    first.asLinear().fill(1);
    linear[0] = 2;
    second.subdivide()![1].translate([0, 5, 0]).set([3, 5, 0], 3);
    assertEquals([...elements], [1, 1, 2, 3]);
    assertEquals([...linear], [2, 3]);
    assertEquals(second.index([2, 0, 0]), 0);
    assertEquals(second.get([1, 0, 0]), undefined);
    assertEquals(second.map((value) => value * 10).asLinear(), [20, 30]);
  }
});

Deno.test("a half of a plain array cannot grow into its neighbour", () => {
  const vol = Vol.repeat(ROW, 0);
  assertThrows(() => vol.subdivide()![0].asLinear().push(9), TypeError);
  assertEquals(vol.asLinear(), [0, 0, 0, 0]);
});

Deno.test("subdivide declines a single cube, and obeys its filter", () => {
  assertEquals(Vol.fromElement(1).subdivide(), undefined);
  assertEquals(GridAab.ORIGIN_EMPTY.toVol().subdivide(), undefined);
  for (const vol of [ROW.toVol(), Vol.repeat(ROW, 0)]) {
    assertEquals(vol.subdivide(([a, b]) => a.volume() > 2 || b.volume() > 2), undefined);
    assertEquals(vol.subdivide(([, b]) => b.bounds.lower[0] === 2)?.length, 2);
  }
});

Deno.test("translate keeps the contents and refuses overflow", () => {
  const vol = Vol.fromElement("a");
  assertEquals(vol.bounds, GridAab.ORIGIN_CUBE);
  assertEquals(vol.translate([-(2 ** 31), 2 ** 31 - 2, 0]).get([-(2 ** 31), 2 ** 31 - 2, 0]), "a");
  assertThrows(() => vol.translate([2 ** 31 - 1, 0, 0]), RangeError, "overflows");
  assertThrows(() => vol.withoutElements().translate([0.5, 0, 0]), RangeError, "0.5");
});

Deno.test("equals and deep equality both see the elements", () => {
  assert(Vol.fromElement(new Rgb(1, 1, 1)).equals(Vol.fromElement(Rgb.ONE)));
  assertFalse(Vol.fromElement(1).equals(Vol.fromElement(2)));
  assertFalse(Vol.fromElement(1).equals(Vol.fromElement(1).translate([1, 0, 0])));
  assertNotEquals(Vol.fromElement(1), Vol.fromElement(2));
  const [, half] = Vol.fromElements(ROW, [1, 2, 3, 4]).subdivide()!;
  assertEquals(half, Vol.fromElements(half.bounds, [3, 4]));
});

testProperty("index, get and iterCubes agree", [arbGridAab, arbCube], (bounds, probe) => {
  const vol = Vol.fromFn(bounds, (cube) => cube);
  const cubes = [...vol.iterCubes()];
  assertEquals(cubes.map((cube) => vol.index(cube)), [...Array(vol.volume()).keys()]);
  assertEquals(cubes.map((cube) => vol.get(cube)), cubes);
  assertEquals(vol.get(probe), bounds.containsCube(probe) ? probe : undefined);
});

testProperty("subdivision partitions the elements in order", [arbGridAab], (bounds) => {
  const leaves = (vol: Vol<string>): (string | undefined)[] =>
    vol.subdivide()?.flatMap(leaves) ?? [...vol.iterCubes()].map((cube) => vol.get(cube));
  const vol = Vol.fromFn(bounds, String);
  assertEquals(leaves(vol), vol.asLinear());
}, 50);
