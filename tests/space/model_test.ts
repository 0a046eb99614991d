import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { GridAab, type Vec3 } from "../../mod.ts";
import { DEFINITION, type Edit, type Swap } from "../support/edit_model.ts";
import { PLAIN, World } from "../support/edit_world.ts";
import { box } from "../support/world.ts";

/** A command that prints its arguments when a run fails. */
function command<T>(
  name: string,
  weight: number,
  input: fc.Arbitrary<T>,
  run: (world: World, input: T) => void | Promise<void>,
) {
  const arbitrary = input.map((value) => ({
    run: (world: World) => run(world, value),
    toString: () => `${name} ${fc.stringify(value)}`,
  }));
  return { weight, arbitrary };
}

/** Commands that edit the cubes of `sites`. A number past the end of a list picks nothing. */
function arbCommand(sites: readonly GridAab[], outside: readonly Vec3[]) {
  const cubes = sites.flatMap((site) => [...site.cubes()]);
  const arbKind = fc.nat(6), arbKinds = fc.array(fc.nat(9), { minLength: 1, maxLength: 5 });
  const arbRegion = fc.constantFrom(...sites).chain((site) => {
    const corner = fc.constantFrom(...site.cubes()).map(GridAab.singleCube);
    return fc.oneof(fc.constant(site), fc.tuple(corner, corner).map(([a, b]) => a.union(b)));
  });
  // Few cubes, so that transactions meet.
  const arbContested = fc.constantFrom(...cubes.slice(0, 3), ...cubes.slice(-3), ...outside);
  const arbEdit = fc.record({
    swaps: fc.array(fc.tuple(arbContested, fc.nat(40), fc.nat(7)), { maxLength: 3 }),
    redefine: fc.tuple(fc.nat(30), fc.nat(9)),
    conserved: fc.boolean(),
    add: fc.nat(4),
    remove: fc.nat(6),
  }, { noNullPrototype: true });
  type Input = typeof arbEdit extends fc.Arbitrary<infer T> ? T : never;
  const editOf = ({ blocks, behaviors }: World, input: Input): Edit => ({
    swaps: new Map<string, Swap>(
      input.swaps.map((
        [cube, old, next],
      ) => [cube.join(), { old: blocks[old], next: blocks[next] }]),
    ).set(DEFINITION, { old: PLAIN[input.redefine[0]], next: PLAIN[input.redefine[1]] }),
    conserved: input.conserved,
    add: behaviors[input.add],
    remove: behaviors[input.remove],
  });
  const arbScript = fc.oneof(arbEdit, arbEdit, fc.constantFrom("rest", "throw", "die"));
  const arbNothing = fc.constant(0);

  return fc.oneof(
    command("set", 3, fc.tuple(fc.constantFrom(...cubes), arbKind), (world, [cube, kind]) => {
      const block = world.blocks[kind], { blocks } = world.model;
      assertEquals(world.space.set(cube, block), blocks.get(cube.join()) !== block);
      blocks.set(cube.join(), block);
    }),
    command("fillUniform", 1, fc.tuple(arbRegion, arbKind), (world, [region, kind]) => {
      world.space.fillUniform(region, world.blocks[kind]);
      for (const cube of region.cubes()) world.model.blocks.set(cube.join(), world.blocks[kind]);
    }),
    command("fill", 1, fc.tuple(arbRegion, arbKinds), (world, [region, kinds]) => {
      world.space.fill(region, world.filler(kinds));
    }),
    command("redefine", 1, fc.nat(3), ({ definition, model }, kind) => {
      model.blocks.set(DEFINITION, definition.block = PLAIN[kind]);
    }),
    command("transact", 5, arbEdit, (world, input) => world.transact(editOf(world, input))),
    command("undo or redo", 5, fc.nat(2), (world, back) => {
      const entry = world.history.at(-1 - back);
      if (entry) world.transact(entry[1], entry[0]);
    }),
    command(
      "step",
      3,
      fc.tuple(fc.nat(3), arbScript, arbScript, arbScript),
      (world, [light, ...scripts]) =>
        world.step(
          scripts.map((script) => typeof script === "string" ? script : editOf(world, script)),
          light === 0 ? Infinity : 0,
        ),
    ),
    command("save", 1, arbNothing, (world) => world.save()),
    command(
      "start to save",
      2,
      fc.nat(9),
      (world, pieces) => world.start("save", pieces, (at) => world.save(at)),
    ),
    command(
      "start to light",
      1,
      fc.nat(9),
      (world, pieces) =>
        world.start("light", pieces, (at) => world.space.evaluateLightAsync(0, at)),
    ),
    command(
      "start to fill",
      2,
      fc.tuple(arbRegion, arbKinds),
      (world, [region, kinds]) =>
        world.start("fill", 1, (at) => world.space.fillAsync(region, world.filler(kinds), at)),
    ),
    command("go on", 4, fc.nat(30), (world, pieces) => world.advance(world.running[0], pieces)),
    command("abort", 3, fc.nat(1), (world, which) => world.running[which]?.advance(true)),
  );
}

const SMALL = box([-1, 15, 1], [4, 2, 4]), FAR = box([1e9, -1e9, 15], [2, 2, 2]);

for (
  const [name, bounds, sites, outside, numRuns] of [
    ["a small", SMALL, [SMALL], [[9, 9, 9]], 16],
    ["an endless", GridAab.EVERYWHERE, [SMALL, FAR], [], 4],
  ] as const
) {
  Deno.test(`${name} space agrees with a model, and with a copy that only events keep up`, async () => {
    const commands = fc.array(arbCommand(sites, outside), { minLength: 40, maxLength: 60 });
    const property = fc.asyncProperty(commands, async (commands) => {
      const world = new World(bounds, sites.flatMap((site) => [...site.cubes()]));
      for (const { run } of commands) {
        await run(world);
        world.verify();
      }
      await world.close();
    });
    await fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
  });
}
