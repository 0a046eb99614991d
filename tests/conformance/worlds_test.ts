import { assertEquals, assertGreater, assertStringIncludes } from "@std/assert";
import { readUniverse, writeUniverse } from "../../formats/mod.ts";
import type { BlockDef, Space, Universe } from "../../space/mod.ts";
import { assertOpensIn09 } from "../support/dialect_0_9.ts";
import { type Doc, lightOf, memberOf, save, unblob } from "../support/universe_json.ts";
import { corpusJson, corpusUrl } from "./_corpus.ts";

function read(bytes: Uint8Array): Promise<Universe> {
  return readUniverse(bytes, { onWarning: (message) => assertStringIncludes(message, "is kept") });
}

const readFile = (path: string) => read(Deno.readFileSync(corpusUrl(path)));

/** Colours are 32-bit, and two programs may print the same one with other digits. */
const textOf = (value: Doc) =>
  JSON.stringify(value, (_, part) => {
    if (typeof part === "number") return Math.fround(part);
    return part?.constructor === Object ? Object.fromEntries(Object.entries(part).sort()) : part;
  });

/** Checks that each cube of a saved space has the block and the light that it had. */
function assertSameSpace({ blocks, contents, light, ...rest }: Doc, original: Doc): void {
  const [now, before] = [contents, original.contents].map((b) => new Uint16Array(unblob(b).buffer));
  const pairs = new Set<number>();
  now.forEach((index, at) => pairs.add(65536 * index + before[at]));
  for (const pair of pairs) {
    assertEquals(textOf(blocks[Math.floor(pair / 65536)]), textOf(original.blocks[pair % 65536]));
  }
  assertEquals(now.length, before.length);
  assertEquals(light && unblob(light), original.light && unblob(original.light));
  for (const key in rest) {
    assertEquals(textOf(rest[key]), textOf(original[key]));
  }
}

const WORLDS = [...Deno.readDirSync(corpusUrl("worlds"))].map(({ name }) => `worlds/${name}`)
  .sort();
assertGreater(WORLDS.length, 6);

for (const path of WORLDS) {
  Deno.test(`${path} opens with default options, and survives a rewrite`, async () => {
    const [original, universe] = [corpusJson(path), await readFile(path)];
    const light = lightOf(universe.get("space") as Space);
    assertEquals(light, unblob(memberOf(original, "space").light));

    const onWarning = (message: string) => assertStringIncludes(message, "all-is-cubes 0.9 shows");
    const bytes = await writeUniverse(universe, { onWarning });
    const copy = JSON.parse(new TextDecoder().decode(bytes));
    assertOpensIn09(copy);
    assertEquals(copy.members.length, original.members.length);
    copy.members.forEach((member: Doc, index: number) => {
      const before = original.members[index];
      if (member.member_type !== "Space") {
        return assertEquals(textOf(member), textOf(before));
      }
      assertEquals(member.name, before.name);
      assertSameSpace(member.value, before.value);
    });
    assertEquals(lightOf((await read(bytes)).get("space") as Space), light);
  });
}

Deno.test("zooms of one large definition load with default options", async () => {
  const universe = await readFile("faults/zoom.alliscubesjson");
  const whole = (universe.get("big") as BlockDef).block.evaluate();
  const parts = (universe.get("space") as Space).blockData().map(({ evaluated }) => evaluated);
  assertEquals([whole.resolution, parts.map((part) => part.resolution)], [128, Array(16).fill(16)]);
});

for (const [file, cause] of [["res128", "524,288"], ["nested", "sorts before"]]) {
  Deno.test(`saving ${file} says what 0.9 will show wrongly`, async () => {
    const [, warnings] = save(await readFile(`faults/${file}.alliscubesjson`));
    assertEquals(warnings.length, 1);
    assertStringIncludes(warnings[0], cause);
  });
}
