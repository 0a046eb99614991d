import {
  assert,
  assertEquals,
  assertLessOrEqual,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import fc from "fast-check";
import { GridAab, type Vec3 } from "../../math/mod.ts";
import { YieldProgress } from "../../progress/mod.ts";
import { AIR, FormatError, Space } from "../../space/mod.ts";
import { assertOpensIn09 } from "../support/dialect_0_9.ts";
import { testProperty } from "../support/math_arbitraries.ts";
import { paint, unlit } from "../support/saved_blocks.ts";
import {
  air,
  assertRefused,
  atom,
  blob,
  block,
  type Doc,
  load,
  memberOf,
  save,
  space,
  unblob,
  universe,
} from "../support/universe_json.ts";

const [STONE, RED] = [paint(0.5), paint(1, 0, 0)];
const box = GridAab.fromLowerSize;

function cornered(bounds: GridAab): Space {
  const world = unlit(bounds), [x, y, z] = bounds.upper;
  world.set(bounds.lower, STONE);
  world.set([x - 1, y - 1, z - 1], RED);
  return world;
}

const contentOf = (world: Space) => world.saveRegion(world.bounds);

Deno.test("up to 2^30 cubes are written as version 1, and load at the cost of what they hold", async () => {
  const world = cornered(box([-7, 3, 100], [1024, 1024, 1024]));
  const [saved, warnings] = save({ world });
  assertEquals([saved.cubespace.version, warnings], [1, []]);
  let pieces = 0;
  const progress = new YieldProgress({ yielder: () => void pieces++ });
  const loaded = await Space.fromJSONAsync(memberOf(saved, "world"), progress);
  assertEquals(contentOf(loaded), contentOf(world));
  // Unpacking every cube would take over 8,000 pieces.
  assertLessOrEqual(pieces, 1000);
  assertThrows(() => load(saved, { maxVolume: 2 ** 28 }), FormatError, "maxVolume");
});

testProperty("long runs of air, and what lies between them, unpack with zlib to every cube", [
  fc.constantFrom<Vec3>([9, 200, 300], [1, 1, 400_000], [3000, 130, 1], [70, 70, 70]),
  fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat()), { maxLength: 5 }),
  fc.boolean(),
], (size, picks, isInverted) => {
  const world = unlit(box([-5, 7, -33], size)), { bounds } = world;
  if (isInverted) world.fillUniform(bounds, RED);
  for (const pick of picks) {
    const [x, y, z] = pick.map((at, axis) => bounds.lower[axis] + at % size[axis]);
    world.set([x, y, z], isInverted ? AIR : STONE);
  }
  const saved = world.toJSON(), cubes = new Uint16Array(unblob(saved.contents).buffer);
  const types = saved.blocks.map((entry: Doc) => entry.primitive.type === "AirV1");
  const own = world.readBlockIndices(bounds), isAir = world.blockData().map((d) => d.block === AIR);
  assertEquals(cubes.length, own.length);
  assert(cubes.every((index, at) => types[index] === isAir[own[at]]));
  assertEquals(contentOf(Space.fromJSON(saved)), contentOf(world));
}, 5);

Deno.test("a run that was changed is caught, although runs are not unpacked", () => {
  const saved = cornered(box([0, 0, 0], [100, 100, 100])).toJSON();
  const gzip = Array.from(atob(saved.contents.Base64Gzip), (c) => c.charCodeAt(0));
  const ends = gzip.flatMap((_, at) => gzip.slice(at - 4, at).join() === "0,0,255,255" ? [at] : []);
  const [from, to] = ends.slice(9), run = gzip.slice(from, to);
  for (const Gzip of [gzip.toSpliced(from, run.length), gzip.toSpliced(from, 0, ...run)]) {
    assertThrows(() => Space.fromJSON({ ...saved, contents: { Gzip } }), FormatError, "bytes");
  }
  const Gzip = gzip.with(from + 40, gzip[from + 40] ^ 4);
  assertThrows(() => Space.fromJSON({ ...saved, contents: { Gzip } }), FormatError, "gzip");
});

Deno.test("a larger space is sparse, in version 2, and saving says that 0.9 cannot open it", () => {
  for (const bounds of [box([0, 0, 0], [1803, 403, 1803]), GridAab.EVERYWHERE]) {
    const world = cornered(bounds);
    world.fillUniform(box([30, 30, 30], [40, 40, 40]), RED);
    const [saved, warnings] = save({ world, small: cornered(box([0, 0, 0], [2, 2, 2])) });
    assertEquals([saved.cubespace.version, warnings.length], [2, 1]);
    assertStringIncludes(warnings[0], '"world"');
    assertLessOrEqual(JSON.stringify(saved).length, 3000);
    assertOpensIn09(universe({ small: memberOf(saved, "small") }));
    const [loaded, loadWarnings] = load(saved);
    assertEquals([contentOf(loaded.get("world") as Space), loadWarnings], [contentOf(world), []]);
    assertEquals(contentOf(Space.fromJSON(world.toJSON())), contentOf(world));
    assertThrows(() => load(saved, { maxVolume: 2 ** 30 }), FormatError, "maxVolume");
  }
});

Deno.test("what would not load with default options is saved with a warning", () => {
  const world = unlit(GridAab.EVERYWHERE), warnings: string[] = [];
  world.fillUniform(box([0, 0, 0], [1024, 272, 1024]), STONE);
  const saved = world.toJSON({ onWarning: (message) => warnings.push(message) });
  assertEquals(warnings.length, 1);
  assertStringIncludes(warnings[0], "maxVolume");
  assertThrows(() => Space.fromJSON(saved), FormatError, "over the limit");
  const loaded = Space.fromJSON(saved, { maxVolume: Infinity });
  assertEquals(loaded.occupiedBounds(), world.occupiedBounds());
});

/** A sparse space of 40 by 1 by 1 cubes with these bytes for its contents. */
function sparse(...bytes: number[]): Doc {
  const value = space([air(), block(atom())], [0], [40, 1, 1]);
  return universe({ row: { ...value, contents: blob(bytes), cubespace: { sparse: true } } });
}

Deno.test("the sparse form is as documented", () => {
  const row = load(sparse(2, 0, 0, 0, 4, 0, 0, 31, 1, 0, 2, 1, 0, 0, 0, 11, 1, 0))[0].spaces()[0];
  const cubes = Array.from(row.bounds.cubes(), (cube) => row.get(cube) === AIR ? "." : "#");
  assertEquals(cubes.join(""), "################................#.######");
});

for (
  const [bytes, cause] of [
    [[4], "number of chunks"],
    [[1, 6, 0, 0, 31, 1, 0], "outside"],
    [[2, 2, 0, 0, 0, 0, 0], "out of order"],
    [[1, 0, 0, 0, 33, 1, 0], "a run of cubes"],
    [[1, 0, 0, 0, 31, 2, 0], "past the palette"],
    [[1, 0, 0, 0, 31, 1], "truncated"],
    [[0, 0], "more data"],
  ] as const
) {
  Deno.test(`sparse contents are refused: ${cause}`, () => {
    assertRefused(sparse(...bytes), "$.members[0].value.contents", cause);
  });
}
