import { assert, assertEquals, assertMatch, fail } from "@std/assert";
import { readUniverse, readVox, writeUniverse, writeVox } from "../../formats/mod.ts";
import { Block, GridAab, Rgba, Space, Universe } from "../../mod.ts";
import * as vox from "../support/vox_builder.ts";

const { chunk, chunksIn, dict, dot, indicesIn, ints, voxFile } = vox;

const METAL = { _type: "_metal", _metal: "0.8", _rough: "0.25", _note: "étain" };
const GREYS = [
  vox.model([2, 1, 1], [[0, 0, 0, 9], [1, 0, 0, 121]]),
  vox.palette({ 8: [90, 90, 90], 120: [90, 90, 90], 199: [1, 2, 3] }),
  vox.material(121, METAL),
];
const [PLAIN_CUBE, METAL_CUBE] = [[-1, 0, -1], [0, 0, -1]] as const;

const keep = (...chunks: vox.Bytes[]) =>
  readVox(voxFile(...chunks), { keepPalette: true, onWarning: fail });
const write = (space: Space) => writeVox(space, { onWarning: fail });

function assertGreysKept(file: Uint8Array): void {
  assertEquals(indicesIn(file).slice(0, 2), [9, 121]);
  assertEquals(chunksIn(file, "MATL"), [[...ints(121), ...dict(METAL)]]);
  const [records] = chunksIn(file, "RGBA");
  for (const index of [9, 121]) {
    assertEquals(records.slice(4 * index - 4, 4 * index), [90, 90, 90, 255]);
  }
}

Deno.test("equal colours are one block by default, and two with keepPalette", async () => {
  const [plain, kept] = [await readVox(voxFile(...GREYS)), await keep(...GREYS)];
  const grey = Block.fromColor(Rgba.fromSrgb8([90, 90, 90, 255]));
  assert(plain.get(PLAIN_CUBE).equals(grey) && plain.get(METAL_CUBE).equals(grey));
  assert(!kept.get(PLAIN_CUBE).equals(kept.get(METAL_CUBE)));
  assertEquals(vox.colorsByCell(kept), vox.colorsByCell(plain));
  assertGreysKept(await write(kept));
});

Deno.test("kept blocks survive another space and a universe file", async () => {
  const [kept, universe] = [await keep(...GREYS), new Universe()];
  const other = universe.insert("other", Space.emptyPositive(2, 1, 1));
  other.fill(other.bounds, ([x]) => kept.get(x ? METAL_CUBE : PLAIN_CUBE));
  assertGreysKept(await write(other));
  assertGreysKept(await write((await readUniverse(await writeUniverse(universe))).spaces()[0]));
});

Deno.test("the name that saved files hold restores an index, alpha and material", async () => {
  const named = (name: string) => Block.builder().color(Rgba.WHITE).displayName(name).build();
  const space = Space.emptyPositive(6, 1, 1);
  const names = [
    'vox 77 alpha 3 {"_type":"_metal"}',
    // These keep their index, and not a material that they do not look like.
    'vox 78 {"_type":"_glass","_trans":"0.5"}',
    ...["vox 256", "vox 0", "vox 5 {oops}", 'vox 5 {"_type":1}'],
  ];
  space.fill(space.bounds, ([x]) => named(names[x]));
  const file = await write(space);
  assertEquals(indicesIn(file), [77, 78, 1, 1, 1, 1]);
  assertEquals(chunksIn(file, "MATL"), [[...ints(77), ...dict({ _type: "_metal" })]]);
  assertEquals(chunksIn(file, "RGBA")[0][4 * 77 - 1], 3);
});

Deno.test("unused swatches, palette alpha, old materials and settings are kept too", async () => {
  const records = Array.from({ length: 1024 }, (_, i) => i < 1020 ? i * 7 & 255 : 255);
  const settings = [chunk("IMAP", [3, 2, 1]), chunk("rOBJ", dict({ _type: "_inf" }))];
  const old = chunk("MATT", ints(1, 1), vox.floats(0.5), ints(0b10), vox.floats(0.25));
  const file = await write(await keep(dot(), chunk("RGBA", records), old, GREYS[2], ...settings));
  assertEquals(chunksIn(file, "RGBA"), [records]);
  assertEquals(chunksIn(file, "MATL"), [
    [...ints(1), ...dict({ _type: "_metal", _weight: "0.500000", _rough: "0.25" })],
    [...ints(121), ...dict(METAL)],
  ]);
  assertEquals([...file.subarray(-settings.flat().length)], settings.flat());
});

Deno.test("new and rival blocks take free indices", async () => {
  const [kept, rival] = [await keep(...GREYS), await keep(dot(9))];
  const space = Space.emptyPositive(5, 1, 1);
  const blocks = [PLAIN_CUBE, METAL_CUBE, PLAIN_CUBE].map((cube) => kept.get(cube));
  blocks.push(rival.get([0, 0, -1]), Block.fromColor(Rgba.BLACK));
  space.fill(space.bounds, ([x]) => blocks[x]);
  const warnings: string[] = [];
  const file = await writeVox(space, { onWarning: (text) => warnings.push(text) });
  const indices = indicesIn(file);
  assertEquals([indices.slice(0, 3), indices.slice(3).sort()], [[9, 121, 9], [1, 2]]);
  assertEquals(vox.colorsByCell(await readVox(file)), vox.colorsByCell(space));
  assertMatch(warnings.join(), /^Renumbered 1 colour:[^,]*$/);
});

Deno.test("a new block joins the nearest swatch of its kind when all are in use", async () => {
  const all = Array.from({ length: 255 }, (_, i) => i + 1);
  const greys = chunk("RGBA", ...[...all, 0].map((i) => [i, i, i, 255]));
  const glass = vox.material(250, { _type: "_glass", _trans: "0.1" });
  const space = await keep(vox.model([255, 1, 1], all.map((i) => [i - 1, 0, 0, i])), greys, glass);
  const added = [Rgba.fromSrgb8([40, 41, 40, 255]), Rgba.fromSrgb8([40, 41, 40, 250])];
  space.fill(GridAab.fromLowerSize([128, 0, -1], [1, 2, 1]), ([, y]) => Block.fromColor(added[y]));
  const warnings: string[] = [];
  const file = await writeVox(space, { onWarning: (text) => warnings.push(text) });
  assertEquals(indicesIn(file).sort((a, b) => a - b), [...all, 40, 250].sort((a, b) => a - b));
  assertEquals(warnings, ["Reduced 257 colours to 255: a .vox file holds at most 255"]);
});

Deno.test("keepPalette names what is not kept, and the default says nothing", async () => {
  const file = voxFile(
    ...[dot(), dot(), dot(), vox.transform(0, 1), vox.group(1, [2, 3, 4])],
    vox.transform(2, 5, [{}, { _f: "6" }]),
    vox.transform(3, 5, { _t: "1 0 0" }),
    vox.transform(4, 6, {}, { hidden: true }),
    ...[vox.shape(5, 0), vox.shape(6, 1), chunk("ABCD", [1])],
    ...["0", "roof"].map((_name, id) => chunk("LAYR", ints(id), dict({ _name }), ints(-1))),
  );
  await readVox(file, { onWarning: fail });
  const warnings: string[] = [];
  await readVox(file, { keepPalette: true, onWarning: (text) => warnings.push(text) });
  assertEquals(warnings, [
    "Left out 1 hidden part of the .vox scene",
    "Left out the .vox animation's frames (0 to 6) but the first",
    "Left out 2 models that the .vox scene does not show",
    "Merged 2 placed models: their groups, layers and overlaps are lost",
    'Left out 1 name of parts and layers, such as "roof"',
    'Left out unknown chunks: "ABCD"',
  ]);
});
