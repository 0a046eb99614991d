import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { Face6, Face7, Gridgid, GridMatrix, GridRotation } from "../../math/mod.ts";
import {
  arbCube,
  arbFace6,
  arbGridgid,
  arbRotation,
  testProperty,
} from "../support/math_arbitraries.ts";

const { IDENTITY } = GridRotation;

Deno.test("there are 48 rotations, half of them reflections, each with an inverse", () => {
  assertEquals(new Set(GridRotation.ALL.map(String)).size, 48);
  assertEquals(GridRotation.ALL.filter((rotation) => rotation.isReflection()).length, 24);
  for (const rotation of GridRotation.ALL) {
    assertStrictEquals(rotation.multiply(IDENTITY), rotation);
    assertStrictEquals(rotation.multiply(rotation.inverse()), IDENTITY);
    assertStrictEquals(rotation.iterate().at(-1), rotation.inverse());
    assertStrictEquals(GridRotation.fromBasis(rotation.toBasis()), rotation);
    assertStrictEquals(GridRotation.fromName(rotation.name), rotation);
  }
});

Deno.test("GridRotation refuses unknown names and degenerate bases", () => {
  assertThrows(() => GridRotation.fromName("RXXZ"), RangeError, '"RXXZ"');
  assertThrows(() => GridRotation.fromBasis([Face6.PX, Face6.NX, Face6.PZ]), RangeError, "repeats");
  assertThrows(() => GridRotation.fromBasis([Face6.PX]), TypeError, "[PX]");
  assertThrows(() => IDENTITY.toPositiveOctantTransform(0.5), RangeError, "0.5");
});

testProperty("rotations are associative", [arbRotation, arbRotation, arbRotation], (a, b, c) => {
  assertStrictEquals(a.multiply(b).multiply(c), a.multiply(b.multiply(c)));
});

testProperty("a face turns as its normal does", [arbRotation, arbFace6], (rotation, face) => {
  const turned = rotation.transformVector(face.normalVector());
  assertEquals(rotation.transform(face).normalVector(), turned);
});

testProperty("Gridgid composes and inverts", [arbGridgid, arbGridgid, arbCube], (a, b, cube) => {
  assertEquals(a.multiply(b).transformCube(cube), a.transformCube(b.transformCube(cube)));
  assertEquals(a.inverse().transformPoint(a.transformPoint(cube)), cube);
  assertEquals(a.multiply(a.inverse()), Gridgid.IDENTITY);
});

testProperty("a Gridgid and its matrix agree", [arbGridgid, arbGridgid, arbCube], (a, b, cube) => {
  assertEquals(a.toMatrix().transformPoint(cube), a.transformPoint(cube));
  assertEquals(a.toMatrix().transformCube(cube), a.transformCube(cube));
  assertEquals(a.toMatrix().multiply(b.toMatrix()), a.multiply(b).toMatrix());
});

Deno.test("GridMatrix scales, flattens and lists its columns in turn", () => {
  assertEquals(GridMatrix.fromScale(-2).transformCube([1, 0, -1]), [-4, -2, 0]);
  assertEquals(Gridgid.IDENTITY.toMatrix(), GridMatrix.IDENTITY);
  const matrix = GridMatrix.fromOrigin([7, 8, 9], Face6.NY, Face7.PZ, Face7.WITHIN);
  assertEquals(matrix.transformPoint([1, 0.5, 3]), [7, 7, 9.5]);
  assertEquals(matrix.toFree(), [0, -1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 7, 8, 9, 1]);
});

Deno.test("transforms refuse to leave the grid", () => {
  const far = Gridgid.fromTranslation([2 ** 31 - 1, 0, 0]);
  assertThrows(() => far.multiply(far), RangeError, "32-bit");
  assertThrows(() => far.transformCube([1, 0, 0]), RangeError, "overflows");
  assertThrows(() => far.toMatrix().transformCube([1, 0, 0]), RangeError, "overflows");
  assertThrows(() => GridMatrix.fromScale(0.5), RangeError, "0.5");
});
