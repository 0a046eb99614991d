import { assert, assertAlmostEquals, assertEquals, assertFalse, assertThrows } from "@std/assert";
import {
  AIR,
  Block,
  BlockDef,
  EvalBlockError,
  Face6,
  GridRotation,
  Rgb,
  Rgba,
  Space,
} from "../../mod.ts";
import {
  assertHolds,
  BLUE,
  ORIGIN,
  record,
  RED,
  SLAB,
  TICK,
  unlit,
  untyped,
} from "../support/world.ts";

const TURN = Face6.PZ.clockwise();

function opaqueFaces(block: Block): string[] {
  return Face6.ALL.filter((face) => block.evaluate().opaque.get(face)).map(({ name }) => name);
}

Deno.test("blocks are equal by value, and by the identity of what they refer to", () => {
  const red = () => Block.builder().color(new Rgba(1, 0, 0, 1));
  assert(red().build().equals(RED));
  const voxels = Space.forBlock(2).build();
  const all = () => [
    AIR,
    RED,
    Block.fromColor(Rgba.TRANSPARENT),
    red().displayName("brick").build(),
    red().collision("none").build(),
    red().selectable(false).build(),
    red().lightEmission(Rgb.ONE).build(),
    Block.builder().voxels(2, voxels).build(),
    Block.builder().voxels(1, voxels).build(),
    Block.builder().voxels(2, voxels, [1, 0, 0]).build(),
    SLAB,
    SLAB.rotate(TURN),
  ];
  all().forEach((a, i) => all().forEach((b, j) => assertEquals(a.equals(b), i === j, `${a} ${b}`)));
  assertFalse(new BlockDef(RED).toBlock().equals(new BlockDef(RED).toBlock()));
});

Deno.test("a block of one colour evaluates to that colour", () => {
  const color = new Rgba(0.25, 0.5, 1, 0.5), glow = new Rgb(3, 2, 1);
  const glass = Block.builder().color(color).lightEmission(glow).displayName("glass").build();
  const look = glass.evaluate();
  assertEquals(
    [look.color, look.lightEmission, look.displayName, look.resolution, look.visible],
    [color, glow, "glass", 1, true],
  );
  assertEquals([opaqueFaces(glass).length, opaqueFaces(RED).length], [0, 6]);
  assertFalse(AIR.evaluate().visible);
  assert(Block.builder().color(Rgba.TRANSPARENT).lightEmission(glow).build().evaluate().visible);
});

Deno.test("a slab covers its top without being opaque there", () => {
  const { color, faceColors, resolution } = SLAB.evaluate();
  assertEquals(opaqueFaces(SLAB), ["NY"]);
  assertEquals([faceColors.get(Face6.PY).a, faceColors.get(Face6.PX).a, resolution], [1, 0.5, 2]);
  assertAlmostEquals(color.a, 4 / 6, 1e-6);
});

Deno.test("alpha and emission are per cube, whatever the resolution", () => {
  const mist = Block.builder().color(new Rgba(1, 1, 1, 0.5)).lightEmission(Rgb.ONE).build();
  for (const resolution of [1, 2, 16]) {
    const look = Block.builder().voxelsFn(resolution, () => mist).build().evaluate();
    assertAlmostEquals(look.color.a, 0.5, 1e-6);
    assertAlmostEquals(look.lightEmission.r, 1, 1e-6);
  }
});

Deno.test("voxels come from an offset, are air outside their space, and average nested blocks", () => {
  const source = unlit([2, 1, 2], [10, 0, 0]);
  source.fillUniform(source.bounds, RED);
  assertEquals(opaqueFaces(Block.builder().voxels(2, source, [10, -1, 0]).build()), ["PY"]);
  assertFalse(Block.builder().voxels(128, source, [12, 0, 0]).build().evaluate().visible);
  const nested = Block.builder().voxelsFn(1, () => SLAB).build().evaluate();
  assertEquals([nested.resolution, nested.color], [1, SLAB.evaluate().color]);
});

Deno.test("rotation turns voxels, combines, and leaves a plain block alone", () => {
  for (const rotation of GridRotation.ALL) {
    const turned = SLAB.rotate(rotation);
    assertEquals(opaqueFaces(turned), [rotation.transform(Face6.NY).name]);
    assertEquals(opaqueFaces(turned.rotate(TURN)), [
      TURN.transform(rotation.transform(Face6.NY)).name,
    ]);
    assert(turned.rotate(rotation.inverse()).equals(SLAB));
    assert(RED.rotate(rotation).equals(RED));
  }
});

const catchUps: Record<string, (space: Space) => unknown> = {
  step: (space) => space.step(TICK, 0),
  evaluateLight: (space) => space.evaluateLight(0),
  evaluateLightAsync: (space) => space.evaluateLightAsync(0),
  fastEvaluateLight: (space) => space.fastEvaluateLight(),
};

for (const [name, catchUp] of Object.entries(catchUps)) {
  Deno.test(`${name} follows definitions and voxels, however indirect, with an event`, async () => {
    const paint = new BlockDef(RED), voxels = Space.forBlock(2).filledWith(paint.toBlock()).build();
    const shape = new BlockDef(Block.builder().voxels(2, voxels).build());
    const space = Space.emptyPositive(1, 1, 2);
    space.set(ORIGIN, shape.toBlock().rotate(TURN));
    const changes = record(space), event = { type: "palette", index: 1 } as const;

    paint.block = BLUE;
    await catchUp(space);
    assertEquals(space.getEvaluated(ORIGIN).color, BLUE.evaluate().color);
    voxels.fillUniform(voxels.bounds, AIR);
    await catchUp(space);
    assertFalse(space.getEvaluated(ORIGIN).visible);
    await catchUp(space);
    assertEquals(changes, [event, event]);
  });
}

Deno.test("a cycle is an error, after which the space works and can be mended", () => {
  const space = unlit([1, 1, 2]), [a, b] = [new BlockDef(RED), new BlockDef(RED)];
  space.set(ORIGIN, a.toBlock());
  [a.block, b.block] = [b.toBlock(), a.toBlock().rotate(TURN)];
  assertThrows(() => a.toBlock().evaluate(), EvalBlockError, "cycle");
  assertThrows(() => space.step(TICK, 0), EvalBlockError, "cycle");
  assertThrows(() => space.set([0, 0, 1], b.toBlock()), EvalBlockError, "cycle");
  assertHolds(space, [a.toBlock(), AIR]);
  b.block = BLUE;
  space.step(TICK, 0);
  assertEquals(space.getEvaluated(ORIGIN).color, BLUE.evaluate().color);
});

Deno.test("a space that holds its own voxels is a cycle", () => {
  const space = Space.forBlock(2).build();
  space.set(ORIGIN, Block.builder().voxels(2, space).build());
  assertThrows(() => space.evaluateLight(0), EvalBlockError, "cycle");
});

Deno.test("deep nesting is an error, not a stack overflow", () => {
  let block = RED;
  for (let depth = 0; depth < 20_000; depth++) block = new BlockDef(block).toBlock();
  assertThrows(() => block.evaluate(), EvalBlockError, "nested");
});

Deno.test("blocks refuse bad parts", () => {
  const builder = Block.builder();
  assertThrows(() => builder.build(), TypeError, "color");
  assertThrows(() => Block.fromColor(untyped([1, 0, 0, 1])), TypeError, "an Rgba");
  assertThrows(() => builder.displayName(untyped(1)), TypeError, "a string");
  assertThrows(() => builder.collision(untyped("soft")), RangeError, '"soft"');
  for (const resolution of [0, 3, 256, NaN]) {
    assertThrows(() => builder.voxelsFn(resolution, () => RED), RangeError, `${resolution}`);
  }
  assertThrows(() => builder.voxels(2, untyped({})), TypeError, "a Space");
  assertThrows(() => RED.rotate(untyped("RXYZ")), TypeError, "a GridRotation");
  assertThrows(() => new BlockDef(RED).block = untyped(undefined), TypeError, "a Block");
});
