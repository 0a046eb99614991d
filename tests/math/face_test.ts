import { assert, assertEquals, assertFalse, assertThrows } from "@std/assert";
import { Face6, Face7, FaceMap, GridAab, Gridgid, Rgb, type Vec3 } from "../../math/mod.ts";

const { NX, NY, NZ, PX, PY, PZ } = Face6;

Deno.test("faces are numbered 1 to 6, the same in both types", () => {
  assertEquals(Face6.ALL.map((face) => face.discriminant), [1, 2, 3, 4, 5, 6]);
  assertEquals(Face6.ALL.map((face) => face.axis()).join(""), "xyzxyz");
  for (const face of Face6.ALL) {
    assertEquals(Face6.fromDiscriminant(face.discriminant), face);
    assertEquals(Face7.fromDiscriminant(face.discriminant), face.toFace7());
    assertEquals(Face6.fromFace7(face.toFace7()), face);
  }
  for (const bad of [0, 7, -1, 1.5, NaN, "1" as never]) {
    assertEquals(Face6.fromDiscriminant(bad), undefined);
  }
});

Deno.test("Face6.fromSnappedVector breaks ties, reads signed zero and refuses NaN", () => {
  const cases: [Vec3, Face6 | undefined][] = [
    [[-3, 2, 1], NX],
    [[1, 1, 1], PZ],
    [[1, -1, 0], NY],
    [[1, 0, -1], NZ],
    [[0, 0, 0], PZ],
    [[0, 0, -0], NZ],
    [[-0, -0, 0], PZ],
    [[Infinity, -Infinity, 0], NY],
    [[NaN, 9, 0], undefined],
    [[9, 0, NaN], undefined],
  ];
  for (const [vector, face] of cases) assertEquals(Face6.fromSnappedVector(vector), face);
});

Deno.test("Face6 has a sign, a vector and a dot product", () => {
  assertEquals([PX.isPositive(), NX.isPositive()], [true, false]);
  assertEquals([PX.isNegative(), NX.isNegative()], [false, true]);
  assertEquals([PY.vector(3), NY.vector(3)], [[0, 3, 0], [0, -3, 0]]);
  assertEquals(PY.vector(Infinity), [0, Infinity, 0]);
  assertEquals(Face6.ALL.map((face) => face.dot([1, 2, 5])), [-1, -2, -5, 1, 2, 5]);
  assertEquals(PX.dot([1, NaN, Infinity]), 1);
});

Deno.test("Face6.fromNormalVector accepts only unit normals", () => {
  for (const face of Face6.ALL) assertEquals(Face6.fromNormalVector(face.normalVector()), face);
  for (const vector of [[1, 2, 3], [0, 0, 0], [2, 0, 0]] as const) {
    assertEquals(Face6.fromNormalVector(vector), undefined);
  }
});

Deno.test("Face6.adjacent steps one cube and stays on the grid", () => {
  assertEquals(NZ.adjacent([1, 2, 3]), [1, 2, 2]);
  assertThrows(() => PX.adjacent([2 ** 31 - 1, 0, 0]), RangeError, "overflows");
  assertThrows(() => PX.adjacent([0.5, 0, 0]), RangeError, "[0.5, 0, 0]");
});

Deno.test("Face6 gives the turns about itself", () => {
  assertEquals(PY.clockwise().transform(PX), PZ);
  assertEquals(PY.counterclockwise().transform(PZ), PX);
  assertEquals(PY.r180().transform(PX), NX);
  for (const face of Face6.ALL) {
    const turns = [face.clockwise(), face.r180(), face.counterclockwise()];
    assertEquals(face.clockwise().iterate().slice(1), turns);
    assertEquals(face.rotationFromNz().transform(NZ), face);
    assertFalse(face.rotationFromNz().isReflection());
  }
});

Deno.test("clockwise about n takes each side v to v × n", () => {
  assertEquals(PX.clockwise().transform(PY), NZ);
  assertEquals(NX.clockwise().transform(PY), PZ);
  for (const n of Face6.ALL) {
    assertEquals(n.clockwise().transform(n), n);
    for (const v of Face6.ALL.filter((face) => face.axis() !== n.axis())) {
      assertEquals(n.clockwise().transform(v).toFace7(), v.cross(n));
      assertEquals(n.counterclockwise().transform(v).toFace7(), n.cross(v));
    }
  }
});

Deno.test("Face6.faceTransform puts the square on that face", () => {
  assertEquals(NZ.faceTransform(8), Gridgid.IDENTITY);
  for (const face of Face6.ALL) {
    const square = GridAab.fromLowerSize([0, 0, 0], [8, 8, 0]).transform(face.faceTransform(8));
    assert(GridAab.forBlock(8).containsBox(square));
    assertEquals([square.lower, square.upper].map((corner) => face.dot(corner)), [
      face.isPositive() ? 8 : 0,
      face.isPositive() ? 8 : 0,
    ]);
  }
});

Deno.test("Face7.WITHIN acts as the zero vector", () => {
  const within = Face7.WITHIN;
  assertEquals(Face6.fromFace7(within), undefined);
  assertEquals(
    [within.axis(), within.isPositive(), within.isNegative()],
    [undefined, false, false],
  );
  assertEquals([within.vector(5), within.dot([1, 2, 3])], [[0, 0, 0], 0]);
  assertEquals([within.opposite(), within.cross(Face7.PX)], [within, within]);
  assertEquals(Face7.fromNormalVector([0, 0, 0]), within);
  for (const face of Face6.ALL) assertEquals(face.toFace7().opposite(), face.opposite().toFace7());
});

Deno.test("FaceMap holds one value a face, in the order of Face6.ALL", () => {
  const names = FaceMap.fromFn<string>((face) => face.name);
  names.set(PY, "up");
  assertEquals(names.values(), ["NX", "NY", "NZ", "PX", "up", "PZ"]);
  assertEquals([...names][4], [PY, "up"]);
  assertEquals(names.map((name, face) => name + face.discriminant).get(PY), "up5");
  assertThrows(() => names.get(Face7.WITHIN as never), TypeError, "Within");
});

Deno.test("FaceMap compares by value, and refuses changes once frozen", () => {
  const map = FaceMap.splat(new Rgb(1, 1, 1));
  assert(map.equals(FaceMap.splat(Rgb.ONE)));
  map.set(PZ, Rgb.ZERO);
  assertFalse(map.equals(FaceMap.splat(Rgb.ONE)));
  Object.freeze(map);
  assertThrows(() => map.set(PZ, Rgb.ONE), TypeError, "read-only");
  assertEquals(map.get(PZ), Rgb.ZERO);
});
