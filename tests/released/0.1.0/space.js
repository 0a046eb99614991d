import assert from "node:assert/strict";
import * as core from "@cubespace/core/space";
import { Aab, Face6, Gridgid, Rgb, Rgba } from "@cubespace/core/math";
import { box, GREY, LAMP, paint, RED, same, sameJson, yard } from "./_support.js";

const { ActivatableRegion, AIR, Block, BlockDef, Space, SpacePhysics, SpaceTransaction } = core;
const { PreconditionError, SetCubeError, Tick, TransactionConflictError, Universe } = core;
const holds = (space, cube, block) => assert.ok(space.get(cube).equals(block), `at ${cube}`);

// What blocks and spaces start with.
for (const block of [RED, Block.builder().color(new Rgba(1, 0, 0, 1)).build()]) {
  const { displayName, selectable, lightEmission, resolution, voxels } = block.evaluate();
  sameJson([displayName, selectable, lightEmission, resolution], ["", true, [0, 0, 0], 1]);
  same(voxels.palette[voxels.indices[0]].collision, "hard");
}
const empty = Space.emptyPositive(2, 3, 4);
for (
  const physics of [
    SpacePhysics.DEFAULT,
    empty.physics,
    Space.builder(empty.bounds).build().physics,
  ]
) {
  sameJson(physics, {
    gravity: [0, -20, 0],
    sky: { type: "uniform", color: [0.89626944, 0.89626944, 1] },
    light: { type: "rays", maximumDistance: 30 },
  });
}
for (const physics of [SpacePhysics.DEFAULT_FOR_BLOCK, Space.forBlock(2).build().physics]) {
  sameJson(physics, {
    gravity: [0, 0, 0],
    sky: { type: "uniform", color: [0.5, 0.5, 0.5] },
    light: { type: "none" },
  });
}
sameJson(empty.spawn, {
  bounds: { lower: [0, 0, 4], upper: [2, 3, 44] },
  lookDirection: [0, 0, -1],
});
holds(Space.builder(empty.bounds).build(), [0, 0, 0], AIR);
same([Tick.fromSeconds(0.05).deltaT, Tick.fromSeconds(0.05).paused], [50, false]);

// Voxels begin at the origin of their space.
const voxels = Space.forBlock(4).build();
voxels.set([0, 0, 0], RED);
const { palette, indices } = Block.builder().voxels(2, voxels).build().evaluate().voxels;
same([...indices].map((index) => palette[index].color.a), [1, 0, 0, 0, 0, 0, 0, 0]);
const slab = Block.builder().voxelsFn(2, ([, y]) => y ? undefined : GREY).build();
same(slab.rotate(Face6.PZ.r180()).evaluate().opaque.values(), [
  false,
  false,
  false,
  false,
  true,
  false,
]);

// Reading, writing and events.
const space = yard(), changes = [];
const listening = space.listen((change) => changes.push(change));
same([space.set([0, 1, 0], slab), space.set([0, 1, 0], slab)], [true, false]);
space.fill(box([0, 3, 0], [2, 1, 1]), ([x]) => x ? RED : undefined);
listening[Symbol.dispose]();
space.set([7, 3, 7], RED);
const [setEvent, fillEvent, ...others] = changes.filter(({ type }) => type === "blocks");
sameJson([setEvent.region, others], [{ lower: [0, 1, 0], upper: [1, 2, 1] }, []]);
assert.ok(fillEvent.region.containsCube([1, 3, 0]));
holds(space, [1, 3, 0], RED);
holds(space, [-1, 0, 0], AIR);
assert.throws(
  () => space.set([8, 0, 0], RED),
  (e) => e instanceof SetCubeError && e.kind === "outOfBounds",
);
const column = box([5, 0, 4], [1, 2, 2]), data = space.blockData();
same([...space.readBlockIndices(column)].map((index) => data[index].count), [64, 64, 185, 1]);
same(space.extract(column, ({ block }) => block.equals(LAMP)).asLinear(), [
  false,
  false,
  false,
  true,
]);
same(space.distinctBlocks().length, 6);
const built = Space.builder(box([0, 0, 0], [2, 1, 2]))
  .paletteAndContents([AIR, RED], Uint8Array.of(0, 1, 0, 0)).build();
holds(built, [0, 0, 1], RED);

// Picking has no limit of distance, and passes through nothing that can be seen.
const hall = Space.emptyPositive(3000, 1, 1);
hall.set([2999, 0, 0], paint(1, 1, 1, 0.125));
const { cube, face, t } = hall.raycast([0, 0.5, 0.5], [1, 0, 0]);
sameJson([cube, face, t], [[2999, 0, 0], "NX", 2999]);
same(hall.raycast([0, 0.5, 0.5], [1, 0, 0], { maxDistance: 2998 }), undefined);
same(hall.raycast([0, 0.5, 0.5], [1, 0, 0], { filter: () => false }), undefined);
const landing = space.sweep(new Aab(0.25, 0.75, 2, 2.5, 0.25, 0.75), [0, -1, 0]);
sameJson([landing.t, landing.face, landing.cube], [0.5, "PY", [0, 1, 0]]);

const sign = Space.emptyPositive(12, 10, 1);
sign.drawTarget(Gridgid.IDENTITY).text("Hi", [0, 0], RED).line([0, 9], [11, 9], Rgb.ONE);
same(sign.blockData().filter(({ block }) => !block.equals(AIR)).map(({ count }) => count), [
  29,
  12,
]);

// Transactions are conserved, and have no precondition, unless told otherwise.
const world = yard();
const undo = SpaceTransaction.setCube([1, 1, 1], RED, GREY).set([0, 0, 0], undefined, AIR).execute(
  world,
);
holds(world, [1, 1, 1], GREY);
assert.throws(
  () => SpaceTransaction.setCube([1, 1, 1], RED, AIR).execute(world),
  PreconditionError,
);
undo.execute(world);
holds(world, [1, 1, 1], RED);
holds(world, [0, 0, 0], GREY);
const outside = () => SpaceTransaction.setCube([9, 0, 0], undefined, RED);
assert.throws(() => outside().execute(world), SetCubeError);
assert.throws(() => outside().merge(outside()), TransactionConflictError);
outside().nonconserved().execute(world);

// A space's step returns what its behaviors want, a universe's executes it, and errors are thrown.
const tick = Tick.fromSeconds(1), pressed = [];
const placer = { step: () => SpaceTransaction.setCube([3, 3, 3], AIR, RED) };
world.behaviors.add(world.bounds, placer);
world.behaviors.add(world.bounds, new ActivatableRegion((at) => pressed.push([...at])));
SpaceTransaction.activate([2, 2, 2]).execute(world);
same(pressed, [[2, 2, 2]]);
same(world.step(tick, 0).transaction.isEmpty(), false);
holds(world, [3, 3, 3], AIR);
const universe = new Universe(), definition = new BlockDef(GREY);
universe.insert("world", world);
same(universe.insertAnonymous(definition), 0);
world.set([4, 3, 4], definition.toBlock());
definition.block = RED;
universe.step(tick, 0);
holds(world, [3, 3, 3], RED);
sameJson(world.getEvaluated([4, 3, 4]).color, [1, 0, 0, 1]);
world.behaviors.add(world.bounds, { step: () => assert.fail("from a behavior") });
assert.throws(() => world.step(tick, 0), /from a behavior/);
