import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { Block, Face6, GridRotation, type Picture, Rgb, type Space, type Vec3 } from "../../mod.ts";
import { FACE_SHADE } from "../../render/_shading.ts";
import { sunlightOf } from "../../render/_sunlight/mod.ts";
import { renderImage } from "../../render/mod.ts";
import { above, assertShows, box, evenlyLit, pixel, pixels, RED } from "./image_support.ts";

function picture(width: number, colorAt: (x: number, y: number) => number[]): Picture {
  const colors = Array.from({ length: width ** 2 }, (_, i) => colorAt(i % width, i / width | 0));
  return { width, height: width, data: Uint8ClampedArray.from(colors.flat()) };
}

const numbered = (face: number) => picture(8, (x, y) => [25 * x + 20, 25 * y + 20, 30 * face, 255]);
/** Green, with a hole in its top left quarter. */
const LEAVES = Block.builder()
  .faces({ all: picture(4, (x, y) => x < 2 && y < 2 ? [255, 0, 255, 0] : [0, 150, 0, 255]) })
  .build();

function holding(...column: Block[]): Space {
  const space = evenlyLit(box([0, 0, 0], [1, column.length, 1]));
  column.forEach((block, y) => space.set([0, y, 0], block));
  return space;
}

/** A face of a lone block, filling the picture, upright, and with its shade made up for. */
async function faceOf(block: Block, face: Face6, width: number): Promise<Vec3[]> {
  const [x, y, z] = face.normalVector();
  const camera = {
    position: [0.5 + 1e5 * x, 0.5 + 1e5 * y, 0.5 + 1e5 * z],
    direction: [-x, -y, -z],
    up: [0, 1 - y * y, -y],
    fov: 2 * Math.atan(0.5e-5) * 180 / Math.PI,
  } as const;
  const exposure = 1 / FACE_SHADE[Face6.ALL.indexOf(face)];
  return pixels(await renderImage(holding(block), { width, height: width, camera, exposure }));
}

const colorsOf = (given: Picture) => pixels({ ...given, data: Uint8ClampedArray.from(given.data) });

Deno.test("every pixel of every face shows as given, edges included", async () => {
  const [NX, NY, NZ, PX, PY, PZ] = Face6.ALL.map((_, face) => numbered(face));
  const block = Block.builder().faces({ NX, NY, NZ, PX, PY, PZ }).build();
  for (const [i, face] of Face6.ALL.entries()) {
    assertEquals(await faceOf(block, face, 8), colorsOf(numbered(i)), face.name);
  }
});

Deno.test("pictures turn with their block", async () => {
  const block = Block.builder().faces({ all: numbered(0), PZ: numbered(5) }).build();
  const halfTurn = GridRotation.fromName("RxyZ")!, quarterTurn = GridRotation.fromName("RZYx")!;
  assertEquals(await faceOf(block.rotate(halfTurn), Face6.PZ, 8), colorsOf(numbered(5)).reverse());
  const front = quarterTurn.transform(Face6.PZ);
  assertEquals(await faceOf(block.rotate(quarterTurn), front, 8), colorsOf(numbered(5)));
});

Deno.test("a hole shows what is behind the block, and behind more of the same", async () => {
  const options = { width: 4, height: 4, camera: above([0.5, 1, 0.5], 1) };
  const turned = LEAVES.rotate(GridRotation.fromName("RxYz")!), green = Rgb.fromSrgb8([0, 150, 0]);
  const cases = [[[RED, LEAVES, LEAVES], new Rgb(0.6, 0, 0)], [
    [RED, turned, LEAVES],
    green,
  ]] as const;
  for (const [column, behind] of cases) {
    const image = await renderImage(holding(...column), options);
    assertShows(pixel(image, 1, 1), behind);
    assertShows(pixel(image, 2, 1), green);
  }
});

Deno.test("a cut-out casts the shadow of its picture", () => {
  const space = holding(LEAVES), out = [0, 0, 0];
  space.physics = { ...space.physics, sun: { direction: [0, 1, 0], color: Rgb.ONE } };
  const shares = [[0.25, 0.25], [0.75, 0.25], [0.25, 0.75], [0.75, 0.75]].map(([x, z]) => {
    sunlightOf(space)!.soft(x, -1, z, 4, out);
    return out[0];
  });
  assertEquals(shares, [1, 0, 0, 0]);
});

Deno.test("from afar a picture shows its mean, and does not shimmer", async () => {
  const checks = picture(64, (x, y) => (x + y) % 2 ? [200, 200, 200, 255] : [0, 0, 0, 255]);
  const mean = Rgb.fromSrgb8([200, 200, 200]).scale(0.5).toSrgb8()[0];
  for (const [red] of await faceOf(Block.builder().faces({ all: checks }).build(), Face6.PY, 7)) {
    assertAlmostEquals(red, mean, 1);
  }
});

Deno.test("a textured lamp glows in the colours of its pixels", async () => {
  const all = picture(2, (x) => x ? [128, 0, 0, 255] : [0, 0, 0, 255]);
  const space = holding(Block.builder().faces({ all }).lightEmission(Rgb.ONE).build());
  const camera = above([0.5, 1, 0.5], 1);
  const image = await renderImage(space, { width: 2, height: 2, camera, bloom: 0 });
  assertShows(pixel(image, 1, 0), Rgb.fromSrgb8([128, 0, 0]).scale(2));
  assert(pixel(image, 0, 0).every((byte) => byte === 0));
});
