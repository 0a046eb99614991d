import { assert, assertEquals } from "@std/assert";
import { AIR, Block, Rgba, Space, type SpaceChange, Tick, type Vec3 } from "../../mod.ts";
import { stateOf } from "../../space/space.ts";
import { box } from "./scenes.ts";

export { box };

export const RED = Block.fromColor(new Rgba(1, 0, 0, 1));
export const GREEN = Block.fromColor(new Rgba(0, 1, 0, 1));
export const BLUE = Block.fromColor(new Rgba(0, 0, 1, 1));
/** Red in the lower half of its cube. */
export const SLAB = Block.builder().voxelsFn(2, ([, y]) => y === 0 ? RED : AIR).build();

export const ORIGIN: Vec3 = [0, 0, 0];
export const TICK = Tick.fromSeconds(0.05);
export const MAX_KINDS = 65536;

/** Lets a test pass what only plain JavaScript could. */
export function untyped(value: unknown): never {
  return value as never;
}

/** A space of air with light turned off. */
export function unlit(size: Vec3, lower: Vec3 = ORIGIN): Space {
  return Space.builder(box(lower, size)).lightPhysics({ type: "none" }).build();
}

/** A different block for each `n`. */
export function numbered(n: number): Block {
  return Block.fromColor(new Rgba(n, 0.5, 0.5, 1));
}

let everyKind: Block[] | undefined;

/** A row along z whose cube z holds `numbered(z)`, but for the two last, which repeat the first. */
export function spaceWithFullPalette(): Space {
  everyKind ??= Array.from({ length: MAX_KINDS }, (_, n) => numbered(n));
  const indices = Uint16Array.from({ length: MAX_KINDS + 2 }, (_, z) => z < MAX_KINDS ? z : 0);
  return Space.builder(box(ORIGIN, [1, 1, indices.length])).lightPhysics({ type: "none" })
    .paletteAndContents(everyKind, indices).build();
}

/** The events of a space from now on, but for those about light. */
export function record(space: Space): SpaceChange[] {
  const changes: SpaceChange[] = [];
  space.listen((change) => change.type !== "light" && changes.push(change));
  return changes;
}

export function blocksOf(space: Space): Block[] {
  return Array.from(space.bounds.cubes(), (cube) => space.get(cube));
}

/** Checks every cube by `Block.equals`, and that the palette's counts are right. */
export function assertHolds(space: Space, expected: readonly Block[]): void {
  const actual = blocksOf(space);
  assertEquals(actual.length, expected.length);
  const wrong = actual.findIndex((block, i) => !block.equals(expected[i]));
  assert(wrong < 0, `Cube ${wrong} holds ${actual[wrong]}, not ${expected[wrong]}`);
  assertConsistent(space);
}

export function assertConsistent(space: Space): void {
  stateOf(space).store.checkConsistency();
}

export function refsOf(owner: { visitRefs(visitor: (member: unknown) => void): void }): unknown[] {
  const refs: unknown[] = [];
  owner.visitRefs((member) => refs.push(member));
  return refs;
}

/** Compares by identity, since deep equality cannot tell two spaces or definitions apart. */
export function assertSameItems(actual: readonly unknown[], expected: readonly unknown[]): void {
  assertEquals(actual.map((item) => expected.indexOf(item)), expected.map((_, i) => i));
}

/** A function that throws `error`. */
export function throwing(error: unknown): () => never {
  return () => {
    throw error;
  };
}
