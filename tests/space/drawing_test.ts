import { assert, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import {
  AIR,
  Block,
  type DrawTarget,
  Gridgid,
  GridMatrix,
  GridRotation,
  type Pixel,
  PreconditionError,
  Rgb,
  Rgba,
  SpaceTransaction,
} from "../../mod.ts";
import { arbVec3, testProperty } from "../support/math_arbitraries.ts";
import {
  assertConsistent,
  assertHolds,
  blocksOf,
  BLUE,
  box,
  GREEN,
  ORIGIN,
  record,
  RED,
  unlit,
  untyped,
} from "../support/world.ts";

const { IDENTITY } = GridMatrix;

/** What `draw` leaves on a plane of this size, a string for each row. */
function picture([width, height]: Pixel, draw: (target: DrawTarget) => void): string[] {
  const space = unlit([width, height, 1]);
  draw(space.drawTarget(IDENTITY));
  assertConsistent(space);
  const pixel = (x: number, y: number) => space.get([x, y, 0]) === AIR ? "." : "#";
  return Array.from(
    { length: height },
    (_, y) => Array.from({ length: width }, (_, x) => pixel(x, y)).join(""),
  );
}

Deno.test("lines include both ends and are the same either way", () => {
  const expected = ["#....", ".##..", "...##"];
  assertEquals(picture([5, 3], (plane) => plane.line([0, 0], [4, 2], RED)), expected);
  assertEquals(picture([5, 3], (plane) => plane.line([4, 2], [0, 0], RED)), expected);
  assertEquals(picture([2, 4], (plane) => plane.line([1, 0], [0, 3], RED)), [
    ".#",
    ".#",
    "#.",
    "#.",
  ]);
  assertEquals(picture([2, 1], (plane) => plane.line([1, 0], [1, 0], RED)), [".#"]);
});

Deno.test("rectangles are filled or outlined, and may be empty", () => {
  const drawn = picture(
    [8, 3],
    (plane) =>
      plane.strokeRect([0, 0], [4, 3], RED).fillRect([5, 1], [2, 2], RED)
        .strokeRect([7, 0], [0, 3], RED).fillRect([4, 0], [3, 0], RED),
  );
  assertEquals(drawn, ["####....", "#..#.##.", "####.##."]);
});

Deno.test("circles are filled or outlined", () => {
  const drawn = picture(
    [13, 5],
    (plane) =>
      plane.strokeCircle([2, 2], 2, RED).fillCircle([8, 2], 2, RED).strokeCircle([12, 0], 0, RED),
  );
  assertEquals(drawn, [
    ".###...###..#",
    "#...#.#####..",
    "#...#.#####..",
    "#...#.#####..",
    ".###...###...",
  ]);
});

Deno.test("shapes far larger than the space are clipped, not walked", () => {
  const far = 1e9;
  assertEquals(picture([2, 2], (plane) => plane.line([-far, -far], [far, far], RED)), ["#.", ".#"]);
  assertEquals(picture([2, 1], (plane) => plane.fillRect([-far, -far], [2e9, 2e9], RED)), ["##"]);
  assertEquals(picture([2, 1], (plane) => plane.fillCircle([0, 0], far, RED)), ["##"]);
  assertEquals(picture([2, 1], (plane) => plane.strokeCircle([0, 0], far, RED)), [".."]);
});

Deno.test("text advances by letter and by line", () => {
  const drawn = picture([11, 11], (plane) => plane.text("Ty\r\n\u{1F600}!", [0, 0], RED));
  assertEquals(drawn, [
    "#####......",
    "..#........",
    "..#...#...#",
    "..#...#...#",
    "..#...#...#",
    "..#...#...#",
    "..#....####",
    "..........#",
    "......####.",
    "...........",
    "#####...#..",
  ]);
});

Deno.test("each printable ASCII character has a glyph of its own", () => {
  const glyph = (code: number) =>
    picture([5, 9], (plane) => plane.text(String.fromCharCode(code), [0, 0], RED)).join("");
  const glyphs = Array.from({ length: 96 }, (_, i) => glyph(32 + i));
  assertEquals(new Set(glyphs).size, 96);
  assertEquals([glyphs[0], glyph(9), glyph(233)], [".".repeat(45), glyphs[95], glyphs[95]]);
});

Deno.test("an image is decoded from sRGB, and its clear pixels draw nothing", () => {
  const space = unlit([2, 2, 1]);
  space.fillUniform(space.bounds, BLUE);
  const grey = [128, 128, 128, 51];
  const data = Uint8ClampedArray.of(
    0,
    0,
    0,
    9,
    255,
    0,
    0,
    255,
    ...grey,
    0,
    0,
    0,
    9,
    9,
    9,
    9,
    0,
    ...grey,
  );
  space.drawTarget(IDENTITY).image({ width: 3, height: 2, data }, [-1, 0]);
  const glass = Block.fromColor(Rgba.fromSrgb8(grey));
  assertHolds(space, [RED, BLUE, glass, glass]);
});

Deno.test("paint is a colour, a block or a brush, whose later entries win", () => {
  const space = unlit([3, 1, 2]), plane = space.drawTarget(IDENTITY);
  plane.pixel([0, 0], new Rgb(1, 0, 0)).pixel([1, 0], new Rgba(0, 1, 0, 1));
  assertHolds(space, [RED, AIR, GREEN, AIR, AIR, AIR]);
  plane.line([0, 0], [1, 0], [[[1, 0, 0], RED], [ORIGIN, BLUE], [[0, 0, 1], GREEN]]);
  assertHolds(space, [BLUE, GREEN, BLUE, GREEN, RED, AIR]);
});

Deno.test("a shape is one event", () => {
  const space = unlit([20, 20, 1]), changes = record(space);
  space.drawTarget(IDENTITY).fillRect([10, 10], [50, 50], RED);
  assertEquals(changes.slice(1), [{ type: "blocks", region: box([10, 10, 0], [10, 10, 1]) }]);
});

const arbColumn = arbVec3(fc.integer({ min: -2, max: 2 }));

testProperty(
  "under any transform, a space and a transaction get the pixels' cubes that are in bounds",
  [
    fc.oneof(
      fc.tuple(arbColumn, arbColumn, arbColumn, arbColumn).map((columns) =>
        new GridMatrix(...columns)
      ),
      fc.tuple(fc.constantFrom(...GridRotation.ALL), arbColumn).map((parts) =>
        new Gridgid(...parts)
      ),
    ),
    arbColumn,
  ],
  (transform, offset) => {
    const [expected, direct, deferred] = [0, 1, 2].map(() => unlit([5, 6, 7], [-2, -3, -4]));
    for (const pixel of box([-6, -5, 0], [12, 11, 1]).translate(offset).cubes()) {
      const cube = transform.transformCube(pixel);
      if (expected.bounds.containsCube(cube)) expected.set(cube, RED);
    }
    const transaction = new SpaceTransaction();
    for (const canvas of [direct, transaction]) {
      canvas.drawTarget(transform).fillRect([-6, -5], [12, 11], [[offset, RED]]);
    }
    transaction.execute(deferred);
    for (const space of [direct, deferred]) assertHolds(space, blocksOf(expected));
  },
);

Deno.test("strokes on a transaction cover one another, keep preconditions, and can be undone", () => {
  const space = unlit([3, 1, 1]), transaction = SpaceTransaction.setCube(ORIGIN, AIR);
  transaction.drawTarget(IDENTITY).line([0, 0], [9, 0], RED).pixel([1, 0], BLUE);
  const undo = transaction.execute(space);
  assertHolds(space, [RED, BLUE, RED]);
  assertThrows(() => transaction.execute(space), PreconditionError);
  undo.execute(space);
  assertHolds(space, [AIR, AIR, AIR]);
});

Deno.test("a huge shape on a transaction needs a clip", () => {
  const transaction = new SpaceTransaction(), clip = box(ORIGIN, [2, 2, 1]);
  const flood = (plane: DrawTarget) => plane.fillRect([0, 0], [1e6, 1e6], RED);
  assertThrows(() => flood(transaction.drawTarget(IDENTITY)), RangeError, "more than");
  flood(transaction.drawTarget(IDENTITY, clip));
  assertEquals(transaction.bounds(), clip);
});

Deno.test("drawing refuses bad arguments and draws nothing", () => {
  const transaction = new SpaceTransaction(), plane = transaction.drawTarget(IDENTITY);
  assertThrows(() => transaction.drawTarget(untyped(ORIGIN)), TypeError, "GridMatrix or a Gridgid");
  assertThrows(() => plane.pixel([0.5, 0], RED), RangeError, "[0.5, 0]");
  assertThrows(() => plane.pixel(untyped(ORIGIN), RED), TypeError, "[0, 0, 0]");
  assertThrows(() => plane.pixel([0, 0], untyped("red")), TypeError, '"red"');
  assertThrows(() => plane.pixel([0, 0], untyped([RED])), TypeError, "[offset, paint]");
  assertThrows(() => plane.fillRect([0, 0], [-1, 1], RED), RangeError, "-1");
  assertThrows(() => plane.fillCircle([0, 0], 1.5, RED), RangeError, "1.5");
  assertThrows(() => plane.text(untyped(7), [0, 0], RED), TypeError, "a string");
  assertThrows(() => plane.image({ width: 1, height: 1, data: [0] }, [0, 0]), TypeError, "4 bytes");
  const data = [0, 0, 0, 255, 999, 0, 0, 255];
  assertThrows(() => plane.image({ width: 2, height: 1, data }, [0, 0]), RangeError, "999");
  assert(transaction.isEmpty());
});
