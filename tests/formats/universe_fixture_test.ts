// The fixture is a file of format version 1, which every release must read. Never regenerate it.
import { assertEquals, assertGreater, assertStrictEquals } from "@std/assert";
import { readUniverse, writeUniverse } from "../../formats/mod.ts";
import { Face6, GridAab, Rgb, Rgba } from "../../math/mod.ts";
import type { BlockDef, Space } from "../../space/mod.ts";
import { assertOpensIn09 } from "../support/dialect_0_9.ts";
import { type Doc, lightOf, memberOf, unblob } from "../support/universe_json.ts";

const BYTES = Deno.readFileSync(new URL("../fixtures/version_1.alliscubesjson", import.meta.url));

const parse = (bytes: Uint8Array): Doc => JSON.parse(new TextDecoder().decode(bytes));
const read = () => readUniverse(BYTES, { onWarning() {} });

Deno.test("version 1 has its members and blocks", async () => {
  const universe = await read();
  const names = universe.entries().map(([name]) => name);
  assertEquals(names, ["world", "paint", "frosted", "label", "character", 0]);
  const world = universe.get("world") as Space;
  assertEquals(world.bounds, GridAab.fromLowerSize([0, 0, 0], [40, 6, 6]));
  assertEquals(world.physics.light, { type: "rays", maximumDistance: 6 });
  assertEquals(world.spawn.eyePosition, [1.5, 2.75, 3]);
  assertEquals(world.getEvaluated([39, 0, 5]).color, new Rgba(0.5, 0.5, 0.5, 1));
  assertEquals(world.getEvaluated([2, 1, 2]).lightEmission, new Rgb(8, 6, 3));
  assertStrictEquals(world.get([4, 1, 2]), (universe.get("paint") as BlockDef).toBlock());
  assertEquals(world.getEvaluated([4, 1, 2]).displayName, "Signalrot ✦");
  const opaqueFaces = (x: number) =>
    Face6.ALL.filter((f) => world.getEvaluated([x, 1, 4]).opaque.get(f));
  assertEquals([opaqueFaces(1), opaqueFaces(4)], [[Face6.PY], [Face6.NY]]);
});

Deno.test("version 1 has its light, and goes on with what was queued", async () => {
  const world = (await read()).get("world") as Space;
  assertEquals(lightOf(world), unblob(memberOf(parse(BYTES), "world").light));
  const statuses = () => [3, 37].map((x) => world.getLighting([x, 1, 2]).status);
  assertEquals(statuses(), ["visible", "uninitialized"]);
  assertGreater(world.evaluateLight(0), 0);
  assertEquals(statuses(), ["visible", "visible"]);
  assertGreater(world.getLighting([37, 1, 2]).value().r, world.getLighting([20, 1, 2]).value().r);
});

Deno.test("version 1 is saved again with everything in it", async () => {
  const saved = parse(await writeUniverse(await read(), { onWarning() {} }));
  assertOpensIn09(saved);
  const unpacked = (document: Doc) =>
    JSON.parse(JSON.stringify(document), (key, value) => {
      if (key === "light" && value?.Base64Gzip) {
        return unblob(value).filter((_, at) => at % 4 < 3);
      }
      return key === "contents" ? unblob(value) : value;
    });
  assertEquals(unpacked(saved), unpacked(parse(BYTES)));
});
