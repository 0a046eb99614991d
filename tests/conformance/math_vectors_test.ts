import { assertAlmostEquals, assertEquals, assertLessOrEqual } from "@std/assert";
import { Aab, Face6, GridAab, GridRotation, raycast, Rgba, Vol } from "../../math/mod.ts";
import { corpusJson } from "./_corpus.ts";

const vectors = corpusJson("math_vectors.json");
const asJson = (value: unknown) => JSON.parse(JSON.stringify(value ?? null));
const floatBits = (value: number) => new Int32Array(Float32Array.of(value).buffer)[0];

Deno.test("faces match the original's table", () => {
  const table = Face6.ALL.map((face) => ({
    name: face.name,
    normal: face.normalVector(),
    opposite: face.opposite(),
    cross: Face6.ALL.map((other) => face.cross(other)),
    clockwise: face.clockwise(),
    counterclockwise: face.counterclockwise(),
    r180: face.r180(),
    rotation_from_nz: face.rotationFromNz(),
    face_transform_1: face.faceTransform(1),
    face_transform_10: face.faceTransform(10),
  }));
  // The original has the two turns about X the wrong way round, against its own definition.
  const corrected = vectors.face6.map((row: Record<string, string>) =>
    row.name.endsWith("X")
      ? { ...row, clockwise: row.counterclockwise, counterclockwise: row.clockwise }
      : row
  );
  assertEquals(asJson(table), corrected);
});

Deno.test("rotations match the original's table", () => {
  const table = GridRotation.ALL.map((rotation) => ({
    name: rotation.name,
    basis: rotation.toBasis(),
    inverse: rotation.inverse(),
    is_reflection: rotation.isReflection(),
    to_positive_octant_transform_8: rotation.toPositiveOctantTransform(8),
    transform_vector_1_2_3: rotation.transformVector([1, 2, 3]),
  }));
  assertEquals(asJson(table), vectors.rotations);
});

Deno.test("products of rotations match the original's table", () => {
  const all = GridRotation.ALL;
  assertEquals(
    all.map((a) => all.map((b) => all.indexOf(a.multiply(b)))),
    vectors.rotation_product,
  );
});

Deno.test("JSON forms are the original's", () => {
  const forms = {
    Aab: new Aab(-0.5, 1.25, 2, 3, 4, 5.5),
    Cube: Face6.PX.adjacent([0, -2, 3]),
    Face6: Face6.ALL,
    GridAab: GridAab.fromLowerUpper([-1, 2, 3], [4, 5, 6]),
    GridRotation: GridRotation.ALL,
  };
  const json = vectors.json_forms;
  assertEquals(asJson(forms), json);
  assertEquals(Aab.fromJSON(json.Aab), forms.Aab);
  assertEquals(GridAab.fromJSON(json.GridAab), forms.GridAab);
  assertEquals(json.Face6.map(Face6.fromJSON), forms.Face6);
  assertEquals(json.GridRotation.map(GridRotation.fromJSON), forms.GridRotation);
});

Deno.test("subdivision matches the original's table, with and without data", () => {
  for (const { bounds, halves } of vectors.subdivide) {
    const box = GridAab.fromJSON(bounds);
    for (const vol of [box.toVol(), Vol.fromElements(box, new Uint8Array(box.volume()))]) {
      assertEquals(asJson(vol.subdivide()?.map((half) => half.bounds)), halves, `${box}`);
    }
  }
});

Deno.test("sRGB encoding matches the original's table", () => {
  for (const { linear_rgba, srgb8 } of vectors.linear_to_srgb8) {
    assertEquals(Rgba.fromJSON(linear_rgba).toSrgb8(), srgb8);
  }
});

// The original's 32-bit power function is not always correctly rounded.
Deno.test("sRGB decoding matches the original's table to the last place of a 32-bit float", () => {
  for (let byte = 0; byte < 256; byte++) {
    const { r } = Rgba.fromSrgb8([byte, 0, 0, 255]);
    const steps = Math.abs(floatBits(r) - floatBits(vectors.srgb8_to_linear[byte]));
    assertLessOrEqual(steps, 1, `byte ${byte}`);
  }
});

Deno.test("rays match the original's table", () => {
  for (const { origin, direction, steps } of vectors.raycasts) {
    const label = `from ${origin} along ${direction}`;
    let count = 0;
    for (const { cube, face, t } of raycast(origin, direction)) {
      const expected = steps[count];
      assertEquals([cube, face.name], [expected.cube, expected.face], label);
      assertAlmostEquals(t, expected.t, 1e-12, label);
      if (++count === 12) break;
    }
    assertEquals(count, steps.length, label);
  }
});
