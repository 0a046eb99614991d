// What loading repairs and what saving cannot promise, each with its warning.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { GridAab, Rgba } from "../../math/mod.ts";
import { Block, BlockDef, Space, SpacePhysics, Universe } from "../../space/mod.ts";
import { assertOpensIn09 } from "../support/dialect_0_9.ts";
import { paint, rowOf, slab, unlit } from "../support/saved_blocks.ts";
import {
  air,
  atom,
  block,
  composite,
  type Doc,
  load,
  memberOf,
  resave,
  save,
  space,
  universe,
} from "../support/universe_json.ts";

const STONE = paint(0.5);

function assertWarns(warnings: string[], ...parts: string[]): void {
  assertEquals(warnings.length, 1, warnings.join("\n"));
  for (const part of parts) assertStringIncludes(warnings[0], part);
}

const USUAL = Space.emptyPositive(1, 1, 2).toJSON();
const REPAIRS: [place: string, given: Doc, repaired: Doc, warning: string][] = [
  ["spawn", undefined, USUAL.spawn, "missing spawn"],
  ["spawn.bounds", null, USUAL.spawn.bounds, "missing bounds"],
  ["spawn.look_direction", undefined, [0, 0, -1], "missing look_direction"],
  ["physics", undefined, USUAL.physics, "missing physics"],
  ["physics.gravity", undefined, SpacePhysics.DEFAULT.gravity, "missing gravity"],
  ["physics.sky", undefined, USUAL.physics.sky, "missing sky"],
  ["physics.light", undefined, USUAL.physics.light, "missing light"],
  ["physics.light", { type: "RaysV1", maximum_distance: 1000 }, {
    type: "RaysV1",
    maximum_distance: 255,
  }, "lowered to 255"],
  ["blocks.1.primitive.color", [-1e-9, 2, 0, 1.000001], [0, 2, 0, 1], "clamped"],
  ["blocks.1.primitive.color", [1, 0.5, 0], [1, 0.5, 0, 1], "no alpha"],
  ["blocks.1.modifiers.0.reverse", undefined, false, "missing reverse"],
];

for (const [place, given, repaired, warning] of REPAIRS) {
  Deno.test(`a space loads with a warning: ${warning}`, () => {
    const world = space([air(), block(atom(), composite(air()))]);
    const keys = place.split("."), last = keys.pop()!;
    const parentIn = (value: Doc) => keys.reduce((parent, key) => parent[key], value);
    parentIn(world)[last] = given;
    assertWarns(load(universe({ world }))[1], warning, "$.members[0].value");
    const saved = resave(universe({ world }));
    assertEquals(parentIn(memberOf(saved, "world"))[last], repaired);
    assertOpensIn09(saved);
  });
}

Deno.test("base64 may be wrapped, or in the URL alphabet", () => {
  const palette = Array.from({ length: 256 }, (_, i) => block(atom([i, 0, 0, 1])));
  const indices = Array.from({ length: 30_000 }, (_, i) => Math.imul(i * i + 1, 0x9e3779b1) >>> 24);
  const world = space(palette, indices), expected = resave(universe({ world }));
  const text = world.contents.Base64Gzip;
  for (const odd of [text.replace(/.{75}/g, "$&\r\n") + "=\n", text.replaceAll("/", "_")]) {
    const document = universe({ world: { ...world, contents: { Base64Gzip: odd } } });
    assertWarns(load(document)[1], "Base64");
    assertEquals(resave(document), expected);
  }
});

Deno.test("a member's kind follows from its value, and light that is off is not looked at", () => {
  const document = universe({ world: { ...space([air()]), light: { Base64Gzip: "?" } } });
  delete document.members[0].member_type;
  const [loaded, warnings] = load({ ...document, cubespace: {} });
  assertWarns(warnings, "member_type");
  assertEquals(loaded.spaces().length, 1);
});

Deno.test("a lone space loads as a universe", () => {
  const [loaded, warnings] = load(rowOf(slab(STONE)).toJSON());
  assertWarns(warnings, "lone space");
  assertEquals(loaded.entries().map(([name]) => name), ["space", 1]);
  assertEquals((loaded.get("space") as Space).getEvaluated([0, 0, 0]).displayName, "slab");
});

Deno.test("a behavior that has something to persist is not dropped without a word", () => {
  const voxels = rowOf(STONE), world = rowOf(Block.builder().voxels(1, voxels).build());
  world.behaviors.add(world.bounds, { step() {} });
  world.behaviors.add(world.bounds, { persistence: () => undefined });
  assertEquals(save({ world })[1], []);
  for (const host of [world, voxels]) {
    host.behaviors.add(host.bounds, { persistence: () => 0 });
  }
  assertWarns(save({ world })[1], "2 behaviors", "persistence()");
  const warnings: string[] = [];
  voxels.toJSON({ onWarning: (message) => warnings.push(message) });
  assertWarns(warnings, "1 behavior ");
});

Deno.test("a palette of 65,536 blocks is saved with a warning, and one fewer without", () => {
  const blocks = Array.from({ length: 65536 }, (_, i) => Block.fromColor(new Rgba(i, 0, 0, 1)));
  const world = Space.builder(GridAab.fromLowerSize([0, 0, 0], [1, 256, 256])).lightPhysics({
    type: "none",
  }).paletteAndContents(blocks, Uint16Array.from(blocks.keys())).build();
  const universe = new Universe(), warnings: string[] = [];
  universe.insert("world", world);
  universe.toJSON({ onWarning: (message) => warnings.push(message) });
  world.set([0, 0, 0], blocks[1]);
  const saved = universe.toJSON({ onWarning: (message) => warnings.push(message) });
  assertWarns(warnings, '"world"', "65,536");
  assertEquals(memberOf(saved, "world").blocks.length, 65535);
});

Deno.test("a block of over 524,288 voxels is saved with a warning", () => {
  const warningsFor = (height: number) => {
    const voxels = unlit(GridAab.fromLowerSize([0, 0, 0], [128, height, 128]));
    return save({ tall: new BlockDef(Block.builder().voxels(128, voxels).build()) })[1];
  };
  assertEquals(warningsFor(32), []);
  assertWarns(warningsFor(33), '"tall"', "524,288");
});

Deno.test("voxels that are voxel blocks or definitions get a warning that gives the way round", () => {
  for (const voxel of [slab(STONE), new BlockDef(STONE).toBlock()]) {
    const voxels = rowOf(voxel), nested = Block.builder().voxels(2, voxels).build();
    for (const world of [rowOf(nested), rowOf(new BlockDef(nested).toBlock())]) {
      assertWarns(save({ world })[1], "error colour", "name that sorts before");
      assertWarns(save({ world, zebra: voxels })[1], '"zebra"');
      assertEquals(save({ world, ant: voxels })[1], []);
    }
  }
});

Deno.test("the default warning printer keeps a file's text from reordering the line", () => {
  const printed: string[] = [], { warn } = console;
  console.warn = (message) => void printed.push(message);
  try {
    Universe.fromJSON(universe({ odd: block(atom(), { type: "\u202eV1" }) }));
  } finally {
    console.warn = warn;
  }
  assertWarns(printed, "\\u202eV1");
  assert(!printed[0].includes("\u202e"));
});
