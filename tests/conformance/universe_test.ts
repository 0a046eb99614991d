import { assert, assertAlmostEquals, assertEquals, assertStringIncludes } from "@std/assert";
import { readUniverse, writeUniverse } from "../../formats/mod.ts";
import { Face6 } from "../../math/mod.ts";
import { AIR, type Space, type Universe } from "../../space/mod.ts";
import { assertOpensIn09 } from "../support/dialect_0_9.ts";
import { type Doc, lightOf, load, memberOf, unblob } from "../support/universe_json.ts";
import { corpusJson, corpusUrl } from "./_corpus.ts";

function filesOf(dialect: string): string[] {
  const files = [...Deno.readDirSync(corpusUrl(`universe/${dialect}`))];
  assert(files.length > 0);
  return files.map(({ name }) => `universe/${dialect}/${name}`).sort();
}

async function read(path: string): Promise<Universe> {
  const onWarning = (message: string) => assertStringIncludes(message, "is kept");
  return await readUniverse(Deno.readFileSync(corpusUrl(path)), { onWarning });
}

async function saved(universe: Universe): Promise<Doc> {
  return JSON.parse(new TextDecoder().decode(await writeUniverse(universe)));
}

/** The members, with blobs unpacked and each cube's block in place of a palette and indices. */
function contentOf({ members }: Doc): Doc {
  return members.map(({ value: { blocks, contents, light, ...value }, ...member }: Doc) => {
    if (!contents) return { ...member, value };
    const indices = new Uint16Array(unblob(contents).buffer);
    const used = [...new Set(indices)];
    const cubes = indices.map((index) => used.indexOf(index)).join();
    const palette = used.map((index) => blocks[index]);
    return { ...member, value, cubes, palette, light: light && unblob(light).join() };
  });
}

for (const path of filesOf("0.9")) {
  Deno.test(`${path} is saved again with every member, block and light byte`, async () => {
    const [original, universe] = [corpusJson(path), await read(path)];
    const light = unblob(memberOf(original, "space").light);
    assertEquals(lightOf(universe.get("space") as Space).join(), light.join());
    const copy = await saved(universe);
    assertEquals(contentOf(copy), contentOf(original));
    assertOpensIn09(copy);
  });
}

for (const path of filesOf("0.6")) {
  Deno.test(`${path} keeps its light and members, and is saved for 0.9`, async () => {
    const [original, copy] = [corpusJson(path), await saved(await read(path))];
    assertOpensIn09(copy);
    const kept = (document: Doc) => contentOf(document).map((m: Doc) => [m.name, m.cubes, m.light]);
    assertEquals(kept(copy), kept(original));
  });
}

Deno.test("0.6 members are translated to what 0.9 itself wrote for the same scene", async () => {
  const copy = await saved(await read("universe/0.6/13-members.alliscubesjson"));
  const twin = corpusJson("universe/0.9/13-members.alliscubesjson");
  for (const name of ["ball", "composed", "moved", "quoted", "zoomed", "character"]) {
    assertEquals(memberOf(copy, name), memberOf(twin, name));
  }
  for (const key of ["blocks", "spawn"]) {
    assertEquals(memberOf(copy, "space")[key], memberOf(twin, "space")[key]);
  }
});

for (const path of filesOf("0.10-light")) {
  Deno.test(`${path} keeps its brightness`, async () => {
    const original = unblob(memberOf(corpusJson(path), "space").light);
    const universe = await read(path);
    lightOf(universe.get("space") as Space).forEach((byte, at) => {
      if (at % 4 === 3) return assertEquals(byte, original[at]);
      const stops = Math.max(-8, (original[at] - 144) / 10);
      assertAlmostEquals((byte - 128) / 16, stops, 1 / 32 + 1e-9);
    });
    const back = unblob(memberOf(universe.toJSON({ lightScale: "0.10" }), "space").light);
    assert(back.every((byte, at) => byte === original[at] || original[at] <= 64));
  });
}

Deno.test("the scale of every scene is found by its sample alone", () => {
  for (const path of filesOf("0.9")) {
    const document = corpusJson(path);
    document.members = document.members.filter((m: Doc) => m.member_type !== "Character");
    const [universe] = load(document);
    const expected = unblob(memberOf(document, "space").light);
    assertEquals(lightOf(universe.get("space") as Space).join(), expected.join(), path);
  }
});

Deno.test("an edited world keeps the parts that are not modelled", async () => {
  const path = "universe/0.9/13-members.alliscubesjson";
  const [original, universe] = [corpusJson(path), await read(path)];
  const space = universe.get("space") as Space;
  space.fillUniform(space.bounds, AIR);
  const copy = await saved(universe);
  for (const name of ["actions", "sign", "character"]) {
    assertEquals(memberOf(copy, name), memberOf(original, name));
  }
  assertEquals(memberOf(copy, "space").spawn, memberOf(original, "space").spawn);
});

for (const scene of ["06-recursive", "13-members"]) {
  Deno.test(`blocks of ${scene} evaluate as in the original`, async () => {
    const table = corpusJson("evaluated_blocks.json")[scene];
    const space = (await read(`universe/0.9/${scene}.alliscubesjson`)).get("space") as Space;
    assertEquals(space.blockData().length, table.length);
    space.blockData().forEach(({ evaluated }, index) => {
      const { color, emission, face_colors, opaque, visible } = table[index];
      const faces = Face6.ALL.map((face) => evaluated.faceColors.get(face));
      const actual = [evaluated.color, evaluated.lightEmission, ...faces].flatMap((c) =>
        c.toJSON()
      );
      [color, emission, ...face_colors].flat()
        .forEach((value, at) => assertAlmostEquals(actual[at], value, 1e-5, `block ${index}`));
      assertEquals(Face6.ALL.map((face) => evaluated.opaque.get(face)), opaque);
      assertEquals(evaluated.visible, visible);
    });
  });
}
