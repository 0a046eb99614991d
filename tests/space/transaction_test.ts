import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import {
  AIR,
  type Block,
  BlockDef,
  EvalBlockError,
  GridAab,
  PreconditionError,
  SetCubeError,
  SpaceTransaction,
  TransactionConflictError,
  Universe,
  UniverseTransaction,
  type Vec3,
} from "../../mod.ts";
import {
  assertHolds,
  blocksOf,
  BLUE,
  box,
  GREEN,
  numbered,
  ORIGIN,
  record,
  RED,
  spaceWithFullPalette,
  unlit,
  untyped,
} from "../support/world.ts";

const { setCube } = SpaceTransaction;
const { redefine } = UniverseTransaction;
const SECOND: Vec3 = [0, 0, 1];

const put = (cube: Vec3, block: Block) => setCube(cube, undefined, block);

Deno.test("execute gives the undo, and that the redo", () => {
  const space = unlit([1, 1, 3]);
  space.set(ORIGIN, RED);
  const undo = setCube(ORIGIN, RED, GREEN).set(SECOND, undefined, BLUE).execute(space);
  assertHolds(space, [GREEN, BLUE, AIR]);
  const redo = undo.execute(space);
  assertHolds(space, [RED, AIR, AIR]);
  redo.execute(space);
  assertHolds(space, [GREEN, BLUE, AIR]);
});

Deno.test("an undo does not overwrite a later edit", () => {
  const space = unlit([1, 1, 2]);
  const undo = put(ORIGIN, RED).set(SECOND, AIR, RED).nonconserved().execute(space);
  space.set(SECOND, BLUE);
  assertThrows(() => undo.execute(space), PreconditionError);
  assertHolds(space, [RED, BLUE]);
});

Deno.test("a failed precondition names the cube and both blocks, and nothing changes", () => {
  const space = unlit([1, 1, 2]), changes = record(space);
  const transaction = put(ORIGIN, RED).set(SECOND, GREEN).merge(
    SpaceTransaction.addBehavior(space.bounds, {}),
  );
  for (const run of [() => transaction.check(space), () => transaction.execute(space)]) {
    const error = assertThrows(run, PreconditionError, `[0, 0, 1]: expected ${GREEN}, found AIR`);
    assertEquals([error.cube, error.expected, error.found], [SECOND, GREEN, AIR]);
    assertStrictEquals(error.target, space);
  }
  assertHolds(space, [AIR, AIR]);
  assertEquals([changes, space.behaviors.size], [[], 0]);
});

Deno.test("a transaction is one event, and none if it changes nothing", () => {
  const space = unlit([4, 4, 4]), changes = record(space);
  const transaction = put([1, 0, 1], RED).set([2, 3, 1], AIR, RED).set([3, 3, 3], AIR, AIR);
  transaction.execute(space);
  assert(put([1, 0, 1], RED).execute(space).isEmpty());
  assertEquals(changes, [
    { type: "palette", index: 1 },
    { type: "blocks", region: box([1, 0, 1], [2, 4, 1]) },
  ]);
});

Deno.test("commit takes its own check, and notices changes made since", () => {
  const space = unlit([1, 1, 1]), transaction = setCube(ORIGIN, AIR, RED);
  const check = transaction.check(space);
  assertHolds(space, [AIR]);
  assertThrows(() => put(ORIGIN, BLUE).commit(space, check), TypeError, "its own check");
  assertThrows(() => transaction.commit(unlit([1, 1, 1]), check), TypeError, "on this space");
  transaction.commit(space, check);
  assertHolds(space, [RED]);
  assertThrows(() => transaction.commit(space, check), PreconditionError);
});

Deno.test("two writes to a cube conflict, unless both are non-conserved and agree", () => {
  const paint = (block: Block) => put(ORIGIN, block).nonconserved();
  const pairs = [
    [put(ORIGIN, RED), put(ORIGIN, GREEN)],
    [put(ORIGIN, RED), put(ORIGIN, RED)],
    [put(ORIGIN, RED), paint(RED)],
    [paint(RED), put(ORIGIN, RED)],
    [paint(RED), paint(GREEN)],
  ];
  for (const [first, second] of pairs) {
    const error = assertThrows(() => first.merge(second), TransactionConflictError, "[0, 0, 0]");
    assertEquals([error.kind, error.cube, error.blocks[0]], ["write", ORIGIN, RED]);
  }
  assertThrows(() => put(ORIGIN, RED).set(ORIGIN, AIR, GREEN), TransactionConflictError);
  const space = unlit([1, 1, 1]);
  paint(RED).merge(paint(RED)).execute(space);
  assertHolds(space, [RED]);
});

Deno.test("preconditions merge when they agree", () => {
  const clash = () => setCube(ORIGIN, RED).merge(setCube(ORIGIN, BLUE));
  assertEquals(assertThrows(clash, TransactionConflictError).kind, "expect");
  const space = unlit([1, 1, 1]);
  const merged = setCube(ORIGIN, AIR).merge(put(ORIGIN, RED)).merge(setCube(ORIGIN, AIR));
  merged.execute(space);
  assertHolds(space, [RED]);
  assertThrows(() => merged.execute(space), PreconditionError);
});

Deno.test("set and nonconserved alter a transaction; merge and bind copy it", () => {
  const space = unlit([1, 1, 3]), first = put(ORIGIN, RED), second = put(SECOND, GREEN);
  const merged = first.merge(second), bound = first.bind(space);
  assertEquals([first.bounds(), second.bounds()], [ORIGIN, SECOND].map(GridAab.singleCube));
  assertStrictEquals(first.set([0, 0, 2], AIR, BLUE).nonconserved(), first);
  assertEquals([first.bounds(), merged.bounds()], [space.bounds, box(ORIGIN, [1, 1, 2])]);
  bound.execute();
  assertHolds(space, [RED, AIR, AIR]);
});

Deno.test("bounds covers cubes near and far, activations and behaviors", () => {
  assertEquals(new SpaceTransaction().bounds(), undefined);
  const transaction = put([-1e9, 0, 0], RED).set([0, 65536, 0], AIR).set([1, -65536, 0], RED)
    .merge(SpaceTransaction.activate([0, 0, -2]))
    .merge(SpaceTransaction.addBehavior(box(ORIGIN, [1, 1, 7]), {}));
  assertEquals(transaction.bounds(), GridAab.fromLowerUpper([-1e9, -65536, -2], [2, 65537, 7]));
});

Deno.test("a cube out of bounds fails a transaction, unless it is non-conserved", () => {
  const space = unlit([1, 1, 1]), transaction = put(ORIGIN, RED).set([9, 0, 0], undefined, RED);
  const error = assertThrows(() => transaction.execute(space), SetCubeError, "[9, 0, 0]");
  assertEquals(error.kind, "outOfBounds");
  assertHolds(space, [AIR]);
  const undo = transaction.nonconserved().set([-9, 0, 0], undefined, RED).execute(space);
  assertHolds(space, [RED]);
  assertEquals(undo.bounds(), space.bounds);
});

Deno.test("a transaction fails whole if its final palette does not fit, and only then", () => {
  const space = spaceWithFullPalette(), before = blocksOf(space), changes = record(space);
  const tooMany = put([0, 0, 5], RED).set(ORIGIN, undefined, GREEN);
  assertEquals(assertThrows(() => tooMany.execute(space), SetCubeError).kind, "tooManyBlocks");
  const keepsTheFreedKind = put([0, 0, 5], RED).set(ORIGIN, undefined, numbered(5));
  assertThrows(() => keepsTheFreedKind.check(space), SetCubeError);
  assertHolds(space, before);
  assertEquals(changes, []);

  // The new kind comes first, and the slot for it falls free only afterwards.
  const undo = put(ORIGIN, RED).set([0, 0, 5], undefined, numbered(6)).execute(space);
  assertHolds(space, before.with(0, RED).with(5, numbered(6)));
  undo.execute(space);
  assertHolds(space, before);
});

Deno.test("a block that cannot be evaluated fails the whole transaction", () => {
  const space = unlit([1, 1, 2]), loop = new BlockDef(RED);
  loop.block = loop.toBlock();
  const transaction = put(ORIGIN, RED).set(SECOND, AIR, loop.toBlock());
  assertThrows(() => transaction.execute(space), EvalBlockError);
  assertHolds(space, [AIR, AIR]);
});

Deno.test("a transaction over several spaces and definitions is all or nothing", () => {
  const [a, b] = [unlit([1, 1, 1]), unlit([1, 1, 1])], definition = new BlockDef(RED);
  const transaction = put(ORIGIN, definition.toBlock()).bind(a)
    .merge(redefine(definition, RED, BLUE))
    .merge(setCube(ORIGIN, GREEN, RED).bind(b));
  const state = () => [a.get(ORIGIN), b.get(ORIGIN), definition.block];
  assertStrictEquals(assertThrows(() => transaction.execute(), PreconditionError).target, b);
  assertEquals(state(), [AIR, AIR, RED]);

  b.set(ORIGIN, GREEN);
  const check = transaction.check();
  assertEquals(state(), [AIR, GREEN, RED]);
  const undo = transaction.commit(check);
  assertEquals(state(), [definition.toBlock(), RED, BLUE]);
  assertEquals(a.getEvaluated(ORIGIN).color, BLUE.evaluate().color);
  undo.execute();
  assertEquals(state(), [AIR, GREEN, RED]);
});

Deno.test("listeners hear only once every space has changed, even if one throws", () => {
  const spaces = [unlit([1, 1, 1]), unlit([1, 1, 1])], seen: Block[][] = [];
  const failure = new Error("listener");
  for (const space of spaces) {
    space.listen(({ type }) => {
      if (type !== "blocks") return;
      if (seen.push(spaces.map((each) => each.get(ORIGIN))) === 1) throw failure;
    });
  }
  const [first, second] = spaces.map((space) => put(ORIGIN, RED).bind(space));
  assertStrictEquals(assertThrows(() => first.merge(second).execute()), failure);
  assertEquals(seen, [[RED, RED], [RED, RED]]);
  spaces[1].set(ORIGIN, BLUE);
  assertEquals(seen.length, 3);
});

Deno.test("bound transactions conflict only over the same space or definition", () => {
  const space = unlit([1, 1, 1]), definition = new BlockDef(RED);
  for (
    const [writing, target] of [
      [(block: Block) => put(ORIGIN, block).bind(space), space],
      [(block: Block) => redefine(definition, undefined, block), definition],
    ] as const
  ) {
    const clash = () => writing(GREEN).merge(writing(BLUE));
    assertStrictEquals(assertThrows(clash, TransactionConflictError).target, target);
  }
});

Deno.test("a redefinition is refused if it expects another block or makes a cycle", () => {
  const definition = new BlockDef(RED), alias = new BlockDef(definition.toBlock());
  assertThrows(() => redefine(definition, BLUE, GREEN).execute(), PreconditionError, "definition");
  assertThrows(() => redefine(definition, RED, alias.toBlock()).execute(), EvalBlockError, "cycle");
  assertStrictEquals(definition.block, RED);
});

Deno.test("a transaction can be kept to the members of a universe", () => {
  const universe = new Universe(), space = unlit([1, 1, 1]);
  const transaction = put(ORIGIN, RED).bind(space);
  assertThrows(() => transaction.execute(universe), RangeError, "not a member");
  universe.insert("world", space);
  transaction.execute(universe);
  assertHolds(space, [RED]);
});

Deno.test("transactions refuse bad arguments", () => {
  const empty = new SpaceTransaction();
  assertThrows(() => empty.set([0.5, 0, 0], AIR), RangeError, "0.5");
  assertThrows(() => empty.set([2 ** 31 - 1, 0, 0], AIR), RangeError, "overflows");
  assertThrows(() => empty.set(ORIGIN, AIR, untyped(1)), TypeError, "a Block, got 1");
  assertThrows(() => empty.set(ORIGIN, untyped(null)), TypeError, "null");
  assertThrows(() => empty.merge(untyped(new UniverseTransaction())), TypeError);
  assertThrows(() => empty.execute(untyped({})), TypeError, "a Space");
  assertThrows(() => new UniverseTransaction().merge(untyped(empty)), TypeError);
  assertThrows(() => redefine(untyped(RED)), TypeError, "a BlockDef");
  assert(empty.isEmpty());
});
