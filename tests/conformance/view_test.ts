import { assertEquals, assertGreater, assertLess } from "@std/assert";
import { readUniverse } from "../../formats/mod.ts";
import { costOf } from "../support/views.ts";
import { builtView, cameraAt } from "../three/_support.ts";
import { corpusUrl } from "./_corpus.ts";

for (const [name, megabytes] of [["atrium", 2], ["demo-city", 16]] as const) {
  Deno.test(`a view of all of ${name} takes under ${megabytes} MB of vertices`, async () => {
    const bytes = await Deno.readFile(corpusUrl(`worlds/${name}.alliscubesjson`));
    const [space] = (await readUniverse(bytes, { onWarning() {} })).spaces()
      .filter(({ physics }) => physics.light.type === "rays")
      .sort((a, b) => b.bounds.volume() - a.bounds.volume());
    const view = builtView(space), cost = costOf(view);
    assertEquals(view.update(cameraAt([0, 0, 0])), { meshed: 0, waiting: 0 });
    assertGreater(cost.triangles, 50_000);
    assertLess(cost.bytes, megabytes * 1e6);
  });
}
