import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import {
  AIR,
  type Block,
  BlockDef,
  GridAab,
  Space,
  SpaceTransaction,
  UniverseTransaction,
  type Vec3,
} from "../../mod.ts";
import { testProperty } from "../support/math_arbitraries.ts";
import { assertHolds, BLUE, box, GREEN, RED, SLAB, TICK } from "../support/world.ts";

const BOUNDS = box([-1, 0, 1], [3, 2, 3]);
const COLORS = [RED, GREEN, BLUE];

/** What a renderer would keep: indices and palette entries, read only when an event says so. */
class Mirror {
  readonly indices = new Map<string, number>();
  readonly palette;

  constructor(space: Space) {
    const copy = (region: GridAab) => {
      for (const cube of region.cubes()) this.indices.set(cube.join(), space.getBlockIndex(cube)!);
    };
    copy(space.bounds);
    this.palette = space.blockData();
    space.listen((change) => {
      if (change.type === "blocks") copy(change.region);
      if (change.type === "palette") this.palette[change.index] = space.blockData()[change.index];
    });
  }
}

/** A space, and beside it a plain `Map` that each edit is also made to. */
class World {
  readonly space = Space.empty(BOUNDS);
  readonly definition = new BlockDef(RED);
  readonly blocks = [AIR, ...COLORS, SLAB, this.definition.toBlock()];
  readonly model = new Map(Array.from(BOUNDS.cubes(), (cube) => [cube.join(), AIR]));
  readonly mirror = new Mirror(this.space);
  /** Each inverse, with what it should require and write. */
  readonly history: [SpaceTransaction, Edit[]][] = [];

  /** Executes a transaction, which must fail exactly when the model says so. */
  transact(transaction: SpaceTransaction, edits: Edit[], isConserved: boolean): void {
    const { model, space } = this;
    const inside = edits.filter(({ key }) => model.has(key));
    const isStale = edits.some(({ key, old }) => old && old !== model.get(key));
    if (isStale || (isConserved && inside.length < edits.length)) {
      assertThrows(() => transaction.execute(space), Error, "Cannot");
      return;
    }
    const inverse = inside.filter(({ key, next }) => next !== model.get(key))
      .map(({ key, next }) => ({ key, old: next, next: model.get(key)! }));
    this.history.push([transaction.execute(space), inverse]);
    for (const { key, next } of inside) model.set(key, next);
  }

  verify(): void {
    const { space, model, mirror } = this, expected = [...model.values()];
    assertHolds(space, expected);
    assertEquals(space.distinctBlocks().length, new Set(expected).size);
    for (const { block, count } of space.blockData().filter(({ count }) => count > 0)) {
      assertEquals(count, expected.filter((each) => each === block).length);
    }
    for (const [key, block] of model) {
      const mirrored = mirror.palette[mirror.indices.get(key)!];
      assertStrictEquals(mirrored.block, block);
      assert(mirrored.evaluated.color.equals(block.evaluate().color));
    }
  }
}

interface Edit {
  key: string;
  old: Block | undefined;
  next: Block;
}

const arbKind = fc.nat(5);
const arbInside = fc.constantFrom(...BOUNDS.cubes());
const arbRegion = fc.oneof(
  fc.constant(BOUNDS),
  fc.tuple(arbInside, arbInside).map(([a, b]) =>
    GridAab.singleCube(a).union(GridAab.singleCube(b))
  ),
);
const arbSwaps = fc.uniqueArray(
  fc.tuple(fc.constantFrom<Vec3>(...BOUNDS.cubes(), [9, 9, 9]), fc.nat(30), arbKind),
  { selector: ([cube]) => cube.join(), maxLength: 8 },
);

/** A command that prints its arguments when a run fails. */
function command<T>(name: string, input: fc.Arbitrary<T>, run: (world: World, input: T) => void) {
  return input.map((value) => ({
    run: (world: World) => run(world, value),
    toString: () => `${name} ${fc.stringify(value)}`,
  }));
}

const arbCommand = fc.oneof(
  command("set", fc.tuple(arbInside, arbKind), ({ space, model, blocks }, [cube, kind]) => {
    assertEquals(space.set(cube, blocks[kind]), model.get(cube.join()) !== blocks[kind]);
    model.set(cube.join(), blocks[kind]);
  }),
  command("fillUniform", fc.tuple(arbRegion, arbKind), (world, [region, kind]) => {
    world.space.fillUniform(region, world.blocks[kind]);
    for (const cube of region.cubes()) world.model.set(cube.join(), world.blocks[kind]);
  }),
  // A kind past the last block is `undefined`, and so leaves its cube alone.
  command("fill", fc.tuple(arbRegion, fc.array(fc.nat(7))), (world, [region, kinds]) => {
    let i = 0;
    world.space.fill(region, () => world.blocks[kinds[i++]]);
    [...region.cubes()].forEach((cube, i) => {
      if (world.blocks[kinds[i]]) world.model.set(cube.join(), world.blocks[kinds[i]]);
    });
  }),
  command("transact", fc.tuple(arbSwaps, fc.boolean()), (world, [swaps, isConserved]) => {
    const transaction = new SpaceTransaction(), { blocks } = world;
    const edits = swaps.map(([cube, old, next]) => {
      transaction.set(cube, blocks[old], blocks[next]);
      return { key: cube.join(), old: blocks[old], next: blocks[next] };
    });
    world.transact(isConserved ? transaction : transaction.nonconserved(), edits, isConserved);
  }),
  command("undo or redo", fc.nat(2), (world, back) => {
    const [entry] = world.history.splice(-1 - back, 1);
    if (entry) world.transact(...entry, true);
  }),
  command(
    "redefine",
    fc.tuple(fc.nat(2), fc.boolean()),
    ({ space, definition }, [kind, direct]) => {
      if (direct) definition.block = COLORS[kind];
      else UniverseTransaction.redefine(definition, definition.block, COLORS[kind]).execute();
      space.step(TICK, 0);
    },
  ),
);

testProperty(
  "a space agrees with a plain Map, and with a mirror fed by events, after every edit",
  [fc.array(arbCommand, { minLength: 20, maxLength: 60 })],
  (commands) => {
    const world = new World();
    for (const { run } of commands) {
      run(world);
      world.verify();
    }
  },
  80,
);
