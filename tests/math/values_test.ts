// What all the value types have in common: JSON, printing, immutability and no -0.
import { assert, assertEquals, assertFalse, assertMatch, assertThrows } from "@std/assert";
import fc from "fast-check";
import { describe } from "../../_internal/describe.ts";
import { checkCube, checkPoint } from "../../_internal/vec3.ts";
import {
  Aab,
  Face6,
  Face7,
  FaceMap,
  GridAab,
  Gridgid,
  GridMatrix,
  GridRotation,
  raycast,
  Rgb,
  Rgba,
  Vol,
} from "../../math/mod.ts";
import * as arb from "../support/math_arbitraries.ts";

interface Value {
  equals(other: unknown): boolean;
}

const finiteAab = arb.arbAab.filter((box) => [...box.lower, ...box.upper].every(Number.isFinite));
const TYPES: [{ name: string; fromJSON(json: unknown): Value }, fc.Arbitrary<Value>][] = [
  [Aab, finiteAab],
  [GridAab, arb.arbGridAab],
  [Face6, arb.arbFace6],
  [Face7, fc.constantFrom(...Face7.ALL)],
  [GridRotation, arb.arbRotation],
  [Gridgid, arb.arbGridgid],
  [GridMatrix, arb.arbGridgid.map((motion) => motion.toMatrix())],
  [Rgb, arb.arbRgb],
  [Rgba, arb.arbRgba],
];

for (const [type, values] of TYPES) {
  arb.testProperty(`${type.name} is frozen and survives JSON`, [values, values], (value, other) => {
    const text = JSON.stringify(value);
    assertEquals(type.fromJSON(JSON.parse(text)), value);
    assert(type.fromJSON(JSON.parse(text)).equals(value));
    assertEquals(value.equals(other), text === JSON.stringify(other));
    assertFalse(value.equals(undefined));
    assert([value, ...Object.values(value)].every(Object.isFrozen));
  });

  Deno.test(`${type.name}.fromJSON refuses other shapes`, () => {
    for (const bad of [null, undefined, 1, "constructor", [], ["1", "1", "1"], {}]) {
      assertThrows(() => type.fromJSON(bad), Error, "Cannot ");
    }
  });
}

Deno.test("arrays that are passed in or handed out cannot change a value", () => {
  const corner: [number, number, number] = [1, 1, 1];
  const values = [
    Aab.fromLowerUpper(corner, corner),
    GridAab.fromLowerUpper(corner, corner),
    Gridgid.fromTranslation(corner),
    GridMatrix.fromTranslation(corner),
  ];
  const before = JSON.stringify(values);
  corner[0] = 9;
  assertEquals(JSON.stringify(values), before);
  Reflect.set(Face6.PX.normalVector(), 0, 9);
  assertEquals(Face6.PX.normalVector(), [1, 0, 0]);
  GridRotation.IDENTITY.toBasis().reverse();
  assertEquals(GridRotation.IDENTITY.toBasis(), [Face6.PX, Face6.PY, Face6.PZ]);
  assert([Face6.ALL, Face7.ALL, GridRotation.ALL].every(Object.isFrozen));
});

Deno.test("no -0 comes out", () => {
  const flip = new Gridgid(GridRotation.fromName("Rxyz"), [-0, 0, 0]);
  const numbers = [
    ...Face6.ALL.flatMap((face) => [...face.vector(0), ...face.vector(-0), face.dot([0, -0, 0])]),
    ...flip.translation,
    ...flip.inverse().translation,
    ...flip.rotation.transformVector([0, 0, 0]),
    ...flip.toMatrix().toFree(),
    ...flip.toMatrix().transformPoint([0, 0, 0]),
    ...new Aab(-0.5, -0.25, -0, 0, 0, 0).roundUpToGrid().upper,
    ...[...raycast([-0, 0.5, -0], [-1, -1, 0], { bounds: GridAab.ORIGIN_CUBE.expand(1) })]
      .flatMap(({ cube, t }) => [...cube, t]),
    GridAab.ORIGIN_CUBE.toVol().index([-0, -0, -0]),
    new Rgb(-0, 0, 0).r,
  ];
  assertEquals(numbers.findIndex((number) => Object.is(number, -0)), -1);
});

Deno.test("values print the same through toString and console.log", () => {
  const cases: [unknown, string][] = [
    [GridAab.forBlock(4), "[0, 0, 0]..[4, 4, 4]"],
    [new Aab(0, 0.5, 0, 1, 0, 1), "Aab([0, 0, 0]..[0.5, 1, 1])"],
    [Face6.NX, "NX"],
    [Face7.WITHIN, "Within"],
    [Gridgid.IDENTITY, "Gridgid(RXYZ, [0, 0, 0])"],
    [GridMatrix.fromScale(2), "GridMatrix([2, 0, 0], [0, 2, 0], [0, 0, 2], [0, 0, 0])"],
    [FaceMap.splat(1), "FaceMap(NX: 1, NY: 1, NZ: 1, PX: 1, PY: 1, PZ: 1)"],
    [new Rgba(0.1, 0, 0, 1), "Rgba(0.1, 0, 0, 1)"],
    [Vol.fromElement(Rgb.ONE), "Vol([0, 0, 0]..[1, 1, 1], [Rgb(1, 1, 1)])"],
    [GridAab.ORIGIN_CUBE.toVol(), "VolLayout([0, 0, 0]..[1, 1, 1])"],
  ];
  for (const [value, text] of cases) assertEquals([`${value}`, Deno.inspect(value)], [text, text]);
});

Deno.test("describe gives one short, safe line for anything", () => {
  const cycle: unknown[] = [];
  cycle.push(cycle);
  assertEquals(describe(cycle), "[[[…]]]");
  assertEquals(describe([1n, Symbol("s"), null, () => {}]), "[1n, Symbol(s), null, a function]");
  assertEquals(describe({ x: 1, y: new Map() }), "{ x: 1, y: Map {} }");
  assertEquals(describe(Object.create(null)), "{}");
  assertEquals(describe("\x1b[2J\x9b\n"), '"\\u001b[2J\\u009b\\n"');
  assertMatch(describe(new Uint8Array(1e6)), /^\[(0, ){8}…\]$/);
  assertEquals(describe({ toString: () => JSON.parse("") }), "an unprintable object");
});

Deno.test("checkCube and checkPoint copy what they accept", () => {
  assertEquals(checkCube(Int32Array.of(1, 2, 3), "go"), [1, 2, 3]);
  assert(Object.isFrozen(checkPoint([0.5, 0, 0], "go")));
  assertThrows(() => checkCube([2 ** 31, 0, 0], "go"), RangeError, "Cannot go");
  assertThrows(() => checkPoint([0, Infinity, 0], "go"), RangeError, "finite");
  assertThrows(() => checkPoint(new Array(3), "go"), TypeError, "three numbers");
});
