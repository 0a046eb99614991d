import { assert, assertAlmostEquals, assertEquals, assertRejects, fail } from "@std/assert";
import { zlibSync } from "fflate";
import { readVox } from "../../formats/mod.ts";
import { GridAab, Rgb, type Vec3 } from "../../math/mod.ts";
import { YieldProgress } from "../../progress/mod.ts";
import { AIR } from "../../space/mod.ts";
import * as vox from "../support/vox_builder.ts";

const [RED, GREEN, BLUE] = ["255,0,0", "0,255,0", "0,0,255"];
const PRIMARIES = vox.palette({ 0: [255, 0, 0], 1: [0, 255, 0], 254: [0, 0, 255] });

async function colorsOf(...chunks: vox.Bytes[]): Promise<Record<string, string>> {
  return vox.colorsByCell(await readVox(vox.voxFile(...chunks)));
}

async function cellsOf(...chunks: vox.Bytes[]): Promise<string[]> {
  return Object.keys(await colorsOf(...chunks)).sort();
}

/** The look of a red voxel with these material chunks. */
async function lookWith(...chunks: vox.Bytes[]) {
  const space = await readVox(vox.voxFile(vox.dot(), PRIMARIES, ...chunks));
  return space.getEvaluated([0, 0, -1]);
}

Deno.test("readVox places rotated and mirrored voxels by their centres", async () => {
  const model = vox.model([3, 2, 1], [[2, 0, 0, 1]]);
  for (const [_r, cell] of [["4", "11,-1,0"], ["20", "8,-1,0"], ["17", "10,1,0"]]) {
    assertEquals(await cellsOf(model, vox.scene([0, { _t: "10 0 0", _r }])), [cell]);
  }
});

Deno.test("readVox composes all 48 rotations under a parent as matrices do", async () => {
  const apply = (bits: number, p: number[], t: number[]) =>
    [bits & 3, bits >> 2 & 3, 3 - (bits & 3) - (bits >> 2 & 3)]
      .map((column, row) => (bits >> 4 + row & 1 ? -1 : 1) * p[column] + t[row]);
  const valid = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((signs) =>
    [1, 2, 4, 6, 8, 9].map((columns) => signs << 4 | columns)
  );
  for (const [i, inner] of valid.entries()) {
    const outer = valid[(7 * i + 5) % 48];
    const centre = apply(outer, apply(inner, [2.5, -0.5, 1.5], [1, 20, 300]), [-7, 5, 2]);
    const cells = await cellsOf(
      vox.model([5, 4, 7], [[4, 1, 4, 1]]),
      vox.transform(0, 1, { _r: `${outer}`, _t: "-7 5 2" }),
      vox.group(1, [2]),
      vox.transform(2, 3, { _r: `${inner}`, _t: "1 20 300" }),
      vox.shape(3, 0),
    );
    assertEquals(cells, [`${centre.map(Math.floor)}`]);
  }
});

Deno.test("readVox repeats a shared shape, and bounds it with one cube of air", async () => {
  const space = await readVox(vox.voxFile(
    vox.dot(),
    vox.transform(0, 1),
    vox.group(1, [2, 3]),
    vox.transform(2, 4, { _t: "0 0 0" }),
    vox.transform(3, 4, { _t: "5 0 0" }),
    vox.shape(4, 0),
  ));
  assertEquals(Object.keys(vox.colorsByCell(space)), ["0,0,0", "5,0,0"]);
  assertEquals(space.bounds, GridAab.fromLowerSize([-1, -1, -2], [8, 3, 3]));
});

Deno.test("readVox leaves out hidden nodes, hidden layers and unused models", async () => {
  const cells = await cellsOf(
    vox.dot(),
    vox.dot(),
    vox.transform(0, 1),
    vox.group(1, [2, 3, 4, 5]),
    vox.transform(2, 6, { _t: "1 0 0" }, { hidden: true }),
    vox.transform(3, 6, { _t: "2 0 0" }, { layer: 0 }),
    vox.transform(4, 6, { _t: "3 0 0" }, { layer: 1 }),
    vox.transform(5, 6, { _t: "4 0 0" }, { layer: 9 }),
    vox.shape(6, 0),
    vox.layer(0, true),
    vox.layer(1, false),
    vox.layer(-1, true),
  );
  assertEquals(cells, ["3,0,0", "4,0,0"]);
});

Deno.test("readVox takes the least keyframe, or model 0 without a graph", async () => {
  const models = [vox.dot(1), vox.dot(2), PRIMARIES];
  const frames = [{ _f: "10", _t: "1 0 0" }, { _f: "9", _t: "2 0 0" }, { _f: "11", _t: "3 0 0" }];
  const graph = [vox.transform(0, 1, frames), vox.shape(1, [[0, 5], [1, 3]])];
  assertEquals(await colorsOf(...models, ...graph), { "2,0,0": GREEN });
  assertEquals(await colorsOf(vox.chunk("PACK", vox.ints(2)), ...models), { "0,0,0": RED });
});

Deno.test("readVox shows the keyframes that have begun by a frame", async () => {
  const frames = [{ _f: "10", _t: "1 0 0" }, { _f: "2", _t: "2 0 0" }, { _f: "20", _t: "3 0 0" }];
  const graph = [vox.transform(0, 1, frames), vox.shape(1, [[0, 5], [1, 3]])];
  const file = vox.voxFile(vox.dot(1), vox.dot(2), PRIMARIES, ...graph);
  const expected = [[0, 2, GREEN], [4, 2, GREEN], [5, 2, RED], [10, 1, RED], [19, 1, RED], [
    20,
    3,
    RED,
  ], [21, 3, RED]] as const;
  for (const [frame, x, color] of expected) {
    const warnings: string[] = [];
    const space = await readVox(file, { frame, onWarning: (text) => warnings.push(text) });
    assertEquals(vox.colorsByCell(space), { [`${x},0,0`]: color });
    assertEquals(warnings.map((text) => /past the end.* 20/.test(text)), frame > 20 ? [true] : []);
  }
});

Deno.test("readVox takes a frame for a model's number in a file with no graph", async () => {
  const file = vox.voxFile(vox.chunk("PACK", vox.ints(2)), vox.dot(1), vox.dot(2), PRIMARIES);
  for (const [frame, color] of [RED, GREEN].entries()) {
    assertEquals(vox.colorsByCell(await readVox(file, { frame })), { "0,0,0": color });
  }
  await assertRejects(() => readVox(file, { frame: 2 }), RangeError, "the file has 2 frames");
});

Deno.test("readVox reads a packed model as it does the plain one", async () => {
  const size: Vec3 = [37, 21, 18];
  const colors = Array.from({ length: 37 * 21 * 18 }, (_, i) => i * i % 7 < 2 ? 0 : i % 255 + 1);
  const cells = colors.map((
    color,
    i,
  ): vox.Cell => [i % 37, Math.floor(i / 37) % 21, Math.floor(i / 777), color]);
  const graph = vox.scene([0, { _r: "17" }], [0, { _t: "50 0 0" }], [0, { _t: "0 -90 0" }], [
    1,
    {},
  ]);
  const expected = await colorsOf(vox.model(size, cells), vox.dot(), graph);
  const finished = vox.chunk("TDCZ", vox.ints(...size), [...zlibSync(Uint8Array.from(colors))]);
  const sized = [...vox.chunk("SIZE", vox.ints(...size)), ...vox.packedVoxels(size, colors)];
  for (const model of [sized, finished]) {
    const space = await readVox(vox.voxFile(model, vox.dot(), graph), { onWarning: fail });
    assertEquals(vox.colorsByCell(space), expected);
  }
  const long = new Uint8Array(600).fill(1, 599);
  assertEquals(await cellsOf(vox.packedVoxels([600, 1, 1], long)), ["299,0,0"]);
});

Deno.test("readVox gives an empty space for a graph with no model", async () => {
  for (const graph of [vox.scene(), vox.scene([0, {}])]) {
    const space = await readVox(vox.voxFile(graph, PRIMARIES), { onWarning: fail });
    assertEquals([space.bounds.size(), space.distinctBlocks()], [[2, 2, 2], [AIR]]);
  }
});

Deno.test("readVox lets the later instance win, and never lets index 0 erase", async () => {
  const graph = vox.scene([0, {}], [1, {}], [2, {}]);
  const colors = await colorsOf(vox.dot(1), vox.dot(255), vox.dot(0), graph, PRIMARIES);
  assertEquals(colors, { "0,0,0": BLUE });
});

Deno.test("readVox takes index i from record i - 1, whatever else the file holds", async () => {
  const model = vox.model([2, 1, 1], [[0, 0, 0, 1], [1, 0, 0, 255]]);
  const extras = [
    [],
    vox.chunk("IMAP", Array.from({ length: 256 }, (_, i) => 255 - i)),
    vox.chunk("ABCD", [1, 2, 3, 4, 5]),
    [...vox.text("NEST"), ...vox.ints(0, vox.dot().length), ...vox.dot()],
    vox.material(1, { _type: "_future", _emit: "1" }),
    vox.material(256, { _type: "_glass", _alpha: "1" }),
  ];
  for (const extra of extras) {
    assertEquals(await colorsOf(model, extra, PRIMARIES), { "-1,0,0": RED, "0,0,0": BLUE });
  }
});

Deno.test("readVox falls back on the default palette", async () => {
  const expected = {
    1: "255,255,255",
    2: "255,255,204",
    215: "0,0,51",
    216: "238,0,0",
    227: "0,221,0",
    245: "0,0,17",
    255: "17,17,17",
  };
  for (const [index, color] of Object.entries(expected)) {
    assertEquals(await colorsOf(vox.dot(Number(index))), { "0,0,0": color });
  }
});

Deno.test("readVox gives the same cubes and order of blocks, compact or scattered", async () => {
  const cells = Array.from({ length: 21 * 19 * 18 }, (_, i): vox.Cell => {
    return [
      i % 21,
      Math.floor(i / 21) % 19,
      Math.floor(i / 399),
      [255, 0, 2, 2, 0, 1, 0][i % 11 % 7],
    ];
  });
  const parts = [vox.model([21, 19, 18], cells), vox.dot(1), PRIMARIES], near = { _t: "-3 5 40" };
  const compact = await readVox(vox.voxFile(...parts, vox.scene([0, near])));
  const scattered = await readVox(
    vox.voxFile(...parts, vox.scene([0, near], [1, { _t: "900 0 0" }])),
  );
  const colorsIn = (space: typeof compact) =>
    [...compact.bounds.cubes()].map((cube) => space.getEvaluated(cube).color.toSrgb8().join());
  assertEquals(colorsIn(compact), colorsIn(scattered));
  assertEquals(Object.keys(vox.colorsByCell(compact)).length, cells.filter((c) => c[3]).length);
  for (const space of [compact, scattered]) {
    const colors = space.blockData().map(({ evaluated }) =>
      evaluated.color.toRgb().toSrgb8().join()
    );
    assertEquals(colors, ["0,0,0", RED, GREEN, BLUE]);
  }
});

Deno.test("readVox decodes sRGB", async () => {
  assertAlmostEquals((await lookWith(vox.palette({ 0: [128, 128, 128] }))).color.g, 0.2159, 1e-4);
});

Deno.test("readVox turns z up into y up without a mirror", async () => {
  const tips: vox.Cell[] = [[0, 0, 0, 1], [2, 0, 0, 1], [0, 3, 0, 2], [0, 0, 4, 255]];
  const graph = vox.scene([0, { _t: "1 2 2" }]);
  const space = await readVox(vox.voxFile(vox.model([3, 4, 5], tips), graph, PRIMARIES));
  const colorAt = (cube: Vec3) => `${space.getEvaluated(cube).color.toRgb().toSrgb8()}`;
  assertEquals([colorAt([2, 0, -1]), colorAt([0, 0, -4]), colorAt([0, 4, -1])], [RED, GREEN, BLUE]);
});

Deno.test("readVox loads a model of exactly 256, and a scene with no voxels", async () => {
  assertEquals(await cellsOf(vox.model([256, 256, 256], [[255, 255, 255, 1]])), ["127,127,127"]);
  const empty = await readVox(vox.voxFile(vox.model([4, 4, 4], [])));
  assertEquals([empty.bounds.size(), empty.distinctBlocks()], [[2, 2, 2], [AIR]]);
});

Deno.test("readVox decides a material by its type, not its stale keys", async () => {
  const stale = { _emit: "0.5", _flux: "1", _alpha: "0.75", _d: "0.1" };
  const expected: [type: string, alpha: number, emission: number][] = [
    ["_diffuse", 1, 0],
    ["_metal", 1, 0],
    ["_emit", 1, 5],
    ["_glass", 0.25, 0],
    ["_blend", 0.25, 0],
    ["_media", 0.0952, 0],
  ];
  for (const [_type, alpha, emission] of expected) {
    const look = await lookWith(vox.material(1, { _type, ...stale }));
    assertAlmostEquals(look.color.a, alpha, 1e-4, _type);
    assertEquals(look.lightEmission, new Rgb(emission, 0, 0), _type);
  }
});

Deno.test("readVox reads the older forms of materials", async () => {
  const matt = (type: number, weight: number, bits: number, ...values: number[]) =>
    vox.chunk("MATT", vox.ints(1, type), vox.floats(weight), vox.ints(bits), vox.floats(...values));
  const glass = [{ _trans: "0.75" }, { _weight: "0.75" }]
    .map((keys) => vox.material(1, { _type: "_glass", ...keys as object }));
  for (const chunk of [...glass, matt(2, 0.75, 0)]) {
    assertEquals((await lookWith(chunk)).color.a, 0.25);
  }
  const lamps = [
    vox.material(1, { _type: "_emit", _weight: "0.5", _flux: "2" }),
    matt(3, 0.5, 0b11100010, 0.1, 2, 0.3),
  ];
  for (const chunk of lamps) assertEquals((await lookWith(chunk)).lightEmission.r, 50);
});

Deno.test("readVox keeps a cell and its colour whatever its material's values", async () => {
  for (const _type of ["_glass", "_emit", "_media", "_blend"]) {
    for (const value of ["1", "0", "-3", "1e999", "1e300", "NaN", "", "much"]) {
      const keys = { _alpha: value, _emit: value, _flux: value, _d: value };
      const own = { _cubespace_emission: `${value} 0 0` };
      const look = await lookWith(vox.material(1, { _type, ...keys, ...own }));
      assert(look.visible, `${_type} ${value}`);
      assertEquals(look.color.toRgb().toSrgb8(), [255, 0, 0]);
    }
  }
});

Deno.test("readVox takes an ArrayBuffer, an unaligned view and trailing bytes", async () => {
  const file = vox.voxFile(vox.dot(), PRIMARIES);
  const padded = Uint8Array.from([9, ...file, 9, 9]);
  for (const bytes of [file.slice().buffer, padded.subarray(1, -2), padded.subarray(1)]) {
    assertEquals(vox.colorsByCell(await readVox(bytes, { onWarning() {} })), { "0,0,0": RED });
  }
});

Deno.test("readVox reports rising progress, and stops at any report on an abort", async () => {
  const file = vox.voxFile(vox.dot(), vox.scene([0, {}], [0, { _t: "50 50 50" }]));
  const fractions: number[] = [];
  const progress = new YieldProgress({ onProgress: ({ fraction }) => fractions.push(fraction) });
  await readVox(file, { progress });
  assertEquals(fractions, fractions.toSorted((a, b) => a - b));
  assertEquals([fractions[0], fractions.at(-1)], [0, 1]);

  for (const limit of [0, 0.25, 0.5, 0.75]) {
    const controller = new AbortController();
    const onProgress = ({ fraction }: { fraction: number }) => {
      if (fraction >= limit) controller.abort(new Error("Enough"));
    };
    const progress = new YieldProgress({ onProgress, signal: controller.signal });
    await assertRejects(() => readVox(file, { progress }), Error, "Enough");
  }
});
