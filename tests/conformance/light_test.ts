import { assertEquals } from "@std/assert";
import { readUniverse } from "../../formats/mod.ts";
import { type Block, GridAab, PackedLight, Space, Universe, Vol } from "../../mod.ts";
import { assertLightNear, lightOf, unlitCopy } from "../support/light.ts";
import { corpusJson, corpusUrl } from "./_corpus.ts";

const SETTLED_SCENES = [...Deno.readDirSync(corpusUrl("universe/0.9"))]
  .map((entry) => entry.name).filter((name) => parseInt(name) <= 12).sort();

for (const name of SETTLED_SCENES) {
  Deno.test(`${name}, lit afresh, has the original's light`, async (t) => {
    const universe = Universe.fromJSON(corpusJson(`universe/0.9/${name}`), { lightScale: "0.9" });
    const original = universe.get("space") as Space;

    await t.step("when loaded in bulk", () => {
      const space = unlitCopy(original);
      space.evaluateLight(0);
      assertLightNear(lightOf(space), lightOf(original));
    });
    await t.step("when filled, after a quick guess, on two threads", async () => {
      const space = Space.builder(original.bounds).physics(original.physics).build();
      space.fill(space.bounds, (cube) => original.get(cube));
      space.fastEvaluateLight();
      await space.evaluateLightAsync(0, undefined, { threads: 2 });
      assertLightNear(lightOf(space), lightOf(original));
    });
  });
}

Deno.test("every byte unpacks as in the original", () => {
  const table: number[] = corpusJson("math_vectors.json").packed_light_unpack["v0.9.0"];
  const ours = table.map((_, byte) => new PackedLight([byte, 0, 0], "visible").value().r);
  assertEquals(ours, table);
});

for (const { name } of Deno.readDirSync(corpusUrl("worlds"))) {
  Deno.test(`${name}, lit afresh, has the original's light`, async () => {
    const universe = await readUniverse(Deno.readFileSync(corpusUrl(`worlds/${name}`)), {
      onWarning() {},
    });
    const original = universe.get("space") as Space, space = unlitCopy(original);
    await space.evaluateLightAsync(0);
    const [ours, theirs] = [lightOf(space), lightOf(original)];
    // Text is not drawn here, so cubes at or beside it gather for other faces.
    const isText = space.blockData().map(({ block }) => holdsText(block));
    const { bounds } = space, offsets = Vol.fromFn(bounds, ((next) => () => 4 * next++)(0));
    for (const cube of bounds.cubes()) {
      if (!isText[space.getBlockIndex(cube)!]) continue;
      for (const near of GridAab.singleCube(cube).expand(1).intersection(bounds)!.cubes()) {
        const at = offsets.get(near)!;
        for (const bytes of [ours, theirs]) bytes.fill(0, at, at + 4);
      }
    }
    assertLightNear(ours, theirs);
  });
}

function holdsText({ primitive, modifiers }: Block): boolean {
  return primitive.type === "foreign" ||
    primitive.type === "indirect" && holdsText(primitive.definition.block) ||
    modifiers.some((modifier) => modifier.type === "composite" && holdsText(modifier.source));
}
