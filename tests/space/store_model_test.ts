// The store against a plain Map, in a window of cubes that lies across the edges of chunks.
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { perAxis } from "../../_internal/vec3.ts";
import { AIR, type Block, GridAab, Space, SpaceTransaction, type Vec3 } from "../../mod.ts";
import { stateOf } from "../../space/space.ts";
import { arbVec3, testProperty } from "../support/math_arbitraries.ts";
import { assertConsistent, box, numbered } from "../support/world.ts";

const MIN = -(2 ** 31), MAX = 2 ** 31 - 1;
const BLOCKS = [AIR, ...Array.from({ length: 400 }, (_, n) => numbered(n))];

/** The start and length of the window along an axis. */
const span = fc.tuple(fc.constantFrom(1, 2, 5, 16, 19, 35), fc.integer({ min: 0, max: 20 }))
  .chain(([length, offset]) =>
    fc.constantFrom(MIN, MIN + offset, -offset, 0, 1e9 + offset, MAX - length)
      .map((start) => [start, length])
  );
const window = fc.tuple(span, span, span)
  .map((spans) => box(perAxis((axis) => spans[axis][0]), perAxis((axis) => spans[axis][1])))
  .filter((window) => window.volume() < 7000);

/** A place along an axis, as a share of the window. The ends are likely, so that AIR can run out. */
const share = fc.oneof(fc.constantFrom(0, 1), fc.integer({ min: 0, max: 35 }).map((n) => n / 35));
const corner = arbVec3(share);
const edit = fc.record({
  how: fc.constantFrom("set", "uniform", "uniform", "fill", "transaction", "pieces", "look"),
  corners: fc.oneof(fc.tuple(corner, corner), fc.constant<Vec3[]>([[0, 0, 0], [1, 1, 1]])),
  first: fc.nat(3),
  kinds: fc.constantFrom(1, 1, 2, 3, 397),
});

type Model = Map<string, { cube: Vec3; block: Block }>;

function regionIn(window: GridAab, [a, b]: Vec3[]) {
  const at = (pick: typeof Math.min, add: number) =>
    perAxis((axis) =>
      window.lower[axis] + Math.round(pick(a[axis], b[axis]) * (window.size()[axis] - 1)) + add
    );
  return GridAab.fromLowerUpper(at(Math.min, 0), at(Math.max, 1));
}

/** Makes an edit, and tells `expect` what each cube that it writes should hold. */
function apply(
  space: Space,
  region: GridAab,
  { how, first, kinds }: { how: string; first: number; kinds: number },
  expect: (cube: Vec3, block: Block) => Block,
) {
  const positionOf = ([x, y, z]: Vec3) => first + (x * 7 + y * 3 + z >>> 1) % kinds;
  const write = (cube: Vec3) => expect(cube, BLOCKS[positionOf(cube)]);
  if (how === "set") space.set(region.lower, write(region.lower));
  else if (how === "fill") space.fill(region, write);
  else if (how === "uniform") {
    space.fillUniform(region, BLOCKS[first]);
    for (const cube of region.cubes()) expect(cube, BLOCKS[first]);
  } else if (how === "transaction") {
    const transaction = new SpaceTransaction();
    for (const cube of [...region.cubes()].slice(0, 700)) {
      transaction.set(cube, undefined, write(cube));
    }
    transaction.execute(space);
  } else if (how === "pieces") {
    // Slices along x: of one block, of many, and sometimes left out.
    const pieces = [], [width, height, depth] = region.size(), [x0, y, z] = region.lower;
    for (let x = 0; x < width; x += 6) {
      const slice = box([x0 + x, y, z], [Math.min(6, width - x), height, depth]);
      const cubes = [...slice.cubes()], kind = (x / 6 + first) % (kinds === 2 ? 3 : 2);
      const positions = cubes.map((cube) => kind === 0 ? positionOf(cube) : kind === 1 ? 2 : 0);
      cubes.forEach((cube, i) => expect(cube, BLOCKS[positions[i]]));
      if (kind < 2) pieces.push({ box: slice, indices: kind ? 2 : Uint16Array.from(positions) });
    }
    stateOf(space).replace(region, BLOCKS, pieces, "test");
  }
}

function assertOccupancy(space: Space, cubes: Vec3[]) {
  const extreme = (pick: typeof Math.min, add: number) =>
    perAxis((axis) => cubes.reduce((at, cube) => pick(at, cube[axis]), cubes[0][axis]) + add);
  assertEquals(
    space.occupiedBounds()?.toJSON(),
    cubes.length ? { lower: extreme(Math.min, 0), upper: extreme(Math.max, 1) } : undefined,
  );
  let covered = 0;
  for (const region of space.occupiedRegions()) {
    for (const cube of region.cubes()) covered += +(space.get(cube) !== AIR);
  }
  assertEquals(covered, cubes.length);
}

function assertSame(space: Space, window: GridAab, model: Model) {
  const indices = space.readBlockIndices(window), data = space.blockData(), counts = new Map();
  [...window.cubes()].forEach((cube, i) => {
    const block = model.get(cube.join())?.block ?? AIR;
    if (space.get(cube) !== block || data[indices[i]].block !== block) {
      throw new Error(`Cube ${cube} holds ${space.get(cube)}, not ${block}`);
    }
    if (block !== AIR) counts.set(block, (counts.get(block) ?? 0) + 1);
  });
  const air = space.bounds.volume() - model.size;
  if (air > 0) counts.set(AIR, air);
  assertEquals(space.distinctBlocks().length, counts.size);
  for (const { block, count } of data) assert(count === 0 || count === counts.get(block));
  assertOccupancy(space, Array.from(model.values(), ({ cube }) => cube));
}

testProperty("a space holds what a Map does, across chunks and at the ends of the integers", [
  window,
  fc.nat(2),
  fc.array(edit, { minLength: 4, maxLength: 10 }),
], (window, extent, edits) => {
  const bounds = extent ? window : GridAab.EVERYWHERE;
  const space = Space.builder(bounds).lightPhysics({ type: "none" }).build();
  const model: Model = new Map();
  const expect = (cube: Vec3, block: Block) => {
    if (block === AIR) model.delete(cube.join());
    else model.set(cube.join(), { cube, block });
    return block;
  };
  for (const edit of edits) {
    apply(space, regionIn(window, edit.corners), edit, expect);
    assertConsistent(space);
    if (edit.how === "look") assertSame(space, window, model);
  }
  assertSame(space, window, model);
}, 80);
