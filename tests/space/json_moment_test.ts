// An asynchronous save is of one moment, whenever the edits come.
import { assert, assertEquals, assertRejects } from "@std/assert";
import { GridAab, Rgb } from "../../math/mod.ts";
import { YieldProgress } from "../../progress/mod.ts";
import {
  AIR,
  BlockDef,
  Space,
  SpaceTransaction,
  Tick,
  Universe,
  UniverseTransaction,
} from "../../space/mod.ts";
import { lamp, paint, rowOf, slab } from "../support/saved_blocks.ts";
import { lightOf } from "../support/universe_json.ts";

const QUIET = { onWarning() {} };
const box = GridAab.fromLowerSize;

/** Runs `attempt` with `edit` at each pause alone, and then at all of them. */
async function atEveryPause(
  attempt: (pausing: (edit: () => void) => YieldProgress) => Promise<void>,
): Promise<void> {
  let pauses = 0;
  await attempt(() => new YieldProgress({ yielder: () => void pauses++ }));
  for (let chosen = 0; chosen <= pauses; chosen++) {
    let count = 0;
    await attempt((edit) =>
      new YieldProgress({
        yielder: () => void ((count++ === chosen || chosen === pauses) && edit()),
      })
    );
  }
}

Deno.test("a transaction over spaces and a definition is saved whole or not at all", async () => {
  const seen = new Set<number>();
  await atEveryPause(async (pausing) => {
    const [universe, definition] = [new Universe(), new BlockDef(paint(0))];
    const a = universe.insert("a", rowOf(paint(0), definition.toBlock()));
    const b = universe.insert("b", rowOf(slab(paint(0))));
    let step = 0;
    const progress = pausing(() => {
      const next = paint(++step);
      SpaceTransaction.setCube([0, 0, 0], undefined, next).bind(a).merge(
        SpaceTransaction.setCube([0, 0, 0], undefined, slab(next)).bind(b),
      ).merge(UniverseTransaction.redefine(definition, undefined, next)).execute();
      universe.insert(`step ${step}`, new BlockDef(next));
    });
    const loaded = Universe.fromJSON(await universe.toJSONAsync(progress, QUIET));
    const [first, second] = loaded.spaces();
    const steps = [[first, 0], [first, 1], [second, 0]] as const;
    const inserted = loaded.entries().filter(([name]) => `${name}`.startsWith("step")).length;
    for (const [space, x] of steps) {
      assertEquals(space.getEvaluated([x, 0, 0]).color.r, inserted);
    }
    seen.add(Math.min(2, inserted));
  });
  assertEquals(seen, new Set([0, 1, 2]));
});

function litHall(definition: BlockDef): Space {
  const space = Space.builder(box([10, 0, 0], [12, 3, 3])).skyColor(Rgb.ZERO).lightPhysics({
    type: "rays",
    maximumDistance: 5,
  }).build();
  space.fillUniform(box([10, 0, 0], [12, 1, 3]), paint(0.5));
  space.set([12, 1, 1], definition.toBlock());
  space.evaluateLight(0);
  return space;
}

const DISTURBANCES: Record<string, (space: Space, definition: BlockDef, step: number) => void> = {
  "an edit": (space, _, step) => space.set([19, 1, 1], step % 2 ? lamp(9) : AIR),
  "a new definition": (_, definition, step) => definition.block = lamp(step % 2 ? 20 : 0),
  "a new sky": (space, _, step) => {
    space.physics = { ...space.physics, sky: { type: "uniform", color: new Rgb(0, 0, step) } };
  },
  "an edit and its light": (space, _, step) => {
    space.set([19, 1, 1], step % 2 ? lamp(9) : AIR);
    space.step(Tick.fromSeconds(0), Infinity);
  },
};

for (const [name, disturb] of Object.entries(DISTURBANCES)) {
  Deno.test(`saved light settles to that of the saved blocks, despite ${name}`, async () => {
    await atEveryPause(async (pausing) => {
      const definition = new BlockDef(lamp(1)), space = litHall(definition);
      let step = 0;
      const saved = await space.toJSONAsync(pausing(() => disturb(space, definition, ++step)));
      const [loaded, fresh] = [saved, { ...saved, light: null }].map((json) => {
        const copy = Space.fromJSON(json);
        copy.evaluateLight(0);
        return lightOf(copy);
      });
      assert(
        loaded.every((byte, at) => Math.abs(Math.max(32, byte) - Math.max(32, fresh[at])) <= 3),
      );
      assertEquals(loaded.filter((_, at) => at % 4 === 3), fresh.filter((_, at) => at % 4 === 3));
    });
  });
}

Deno.test("an aborted save leaves the space as it was", async () => {
  const space = litHall(new BlockDef(lamp(1))), before = space.toJSON();
  for (const stopAt of [2, 5, 8]) {
    const controller = new AbortController();
    let pauses = 0;
    const yielder = () => void (++pauses === stopAt && controller.abort(new Error("enough")));
    const progress = new YieldProgress({ yielder, signal: controller.signal });
    await assertRejects(() => space.toJSONAsync(progress), Error, "enough");
  }
  assertEquals(space.toJSON(), before);
});
