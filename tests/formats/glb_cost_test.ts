import {
  assert,
  assertEquals,
  assertGreater,
  assertLess,
  assertMatch,
  assertRejects,
  assertStrictEquals,
} from "@std/assert";
import { writeGlb } from "../../formats/mod.ts";
import { Rgb } from "../../math/mod.ts";
import { YieldProgress } from "../../progress/mod.ts";
import { type Block, Space } from "../../space/mod.ts";
import { checkerboard, garden } from "../support/garden.ts";
import { assertValid, jsonOf, Model } from "../support/glb.ts";
import { STONE, unlitSpace } from "../support/meshes.ts";
import { box } from "../support/scenes.ts";

const STYLES = ["vertex", "lightmap", "plain"] as const;

function cubeOf(block: Block, edge: number): Space {
  const space = unlitSpace([edge, edge, edge]);
  space.fillUniform(space.bounds, block);
  return space;
}

Deno.test("12³ cubes of a 32³ checkerboard share one geometry, and say what was lost", async () => {
  const space = cubeOf(checkerboard(32), 12);
  const said = { vertex: /drawn with textures/, lightmap: /1,728 cubes.*"Lattice"/, plain: /^$/ };
  for (const style of STYLES) {
    const warnings: string[] = [];
    const bytes = await writeGlb(space, { style, onWarning: (text) => warnings.push(text) });
    await assertValid(bytes);
    assertLess(bytes.length, 300_000);
    assertEquals(jsonOf(bytes).nodes!.filter(({ mesh }) => mesh !== undefined).length, 12 ** 3);
    assertMatch(warnings.join(), said[style]);
  }
});

Deno.test("a shared block is darker in the shade", async () => {
  const space = Space.builder(box([0, 0, 0], [32, 3, 11])).lightPhysics({ type: "none" })
    .sun({ direction: [0, 1, 0], color: Rgb.ONE }).build();
  space.fillUniform(box([0, 0, 0], [32, 1, 11]), checkerboard(8));
  space.fillUniform(box([0, 2, 0], [16, 1, 11]), STONE);
  const warnings: string[] = [], onWarning = (text: string) => warnings.push(text);
  const bytes = await writeGlb(space, { style: "lightmap", exposure: 0.5, onWarning });
  assertMatch(warnings.join(), /352 cubes/);
  const model = await Model.read(bytes);
  const redAt = (x: number) => model.colorAt([x + 1 / 16, 1, 8 + 1 / 16], 4)![0].toFixed(1);
  assertEquals([redAt(4), redAt(24)], ["0.3", "0.6"]);
});

Deno.test("a scene past the limit is refused in every style, with what to do", async () => {
  const space = cubeOf(checkerboard(8), 52);
  for (const style of STYLES) {
    await assertRejects(() => writeGlb(space, { style }), RangeError, "copy a part of the space");
  }
});

Deno.test("meshing one complex block pauses often, and can be aborted", async () => {
  for (const style of STYLES) {
    const controller = new AbortController(), reason = new Error("Stop");
    let pauses = 0;
    const yielder = () => void (++pauses === 20 && controller.abort(reason));
    const progress = new YieldProgress({ signal: controller.signal, yielder });
    const writing = writeGlb(cubeOf(checkerboard(32), 1), { style, progress });
    assertStrictEquals(await assertRejects(() => writing), reason);
  }
});

Deno.test("progress never falls, and the same space gives the same bytes", async () => {
  const space = garden();
  space.physics = { ...space.physics, sun: undefined };
  for (const style of STYLES) {
    const fractions: number[] = [];
    const progress = new YieldProgress({ onProgress: ({ fraction }) => fractions.push(fraction) });
    const bytes = await writeGlb(space, { style, progress });
    assertGreater(new Set(fractions).size, 10);
    assertEquals(fractions, fractions.toSorted((a, b) => a - b));
    assertEquals([fractions[0], fractions.at(-1)], [0, 1]);
    assert((await writeGlb(space, { style })).every((byte, i) => byte === bytes[i]));
  }
});
