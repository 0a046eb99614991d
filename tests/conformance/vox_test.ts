import { assertEquals, fail } from "@std/assert";
import { VOXLoader } from "three/addons/loaders/VOXLoader.js";
import { readUniverse, readVox, writeUniverse, writeVox } from "../../formats/mod.ts";
import { type EvaluatedBlock, type Space, Universe } from "../../space/mod.ts";
import { chunksIn, forEachCell } from "../support/vox_builder.ts";
import { corpusJson, corpusUrl } from "./_corpus.ts";

function packedColor({ color }: EvaluatedBlock): number {
  const [r, g, b] = color.toSrgb8();
  return r << 16 | g << 8 | b;
}

/** The figures of `expected.json` that a space can show. */
function figuresOf(space: Space) {
  const min = [Infinity, Infinity, Infinity], max = [-Infinity, -Infinity, -Infinity];
  forEachCell(space, (cell) =>
    cell.forEach((value, axis) => {
      min[axis] = Math.min(min[axis], value);
      max[axis] = Math.max(max[axis], value);
    }));
  let checksum = 0;
  forEachCell(space, ([x, y, z]) => {
    checksum += (x - min[0]) * 73856093 ^ (y - min[1]) * 19349663 ^ (z - min[2]) * 83492791;
    checksum >>>= 0;
  });
  const blocks = space.blockData().filter(({ evaluated }) => evaluated.visible);
  const sum = (valueOf: (block: EvaluatedBlock) => number | boolean) =>
    blocks.reduce((total, { evaluated, count }) => total + count * Number(valueOf(evaluated)), 0);
  const isCloud = (block: EvaluatedBlock) => block.voxels.palette[0].collision === "none";
  return {
    min,
    size: max.map((value, axis) => value - min[axis] + 1),
    cells: sum(() => 1),
    checksum,
    colors: new Set(blocks.map(({ evaluated }) => packedColor(evaluated))).size,
    rgbSum: sum(packedColor) % 2 ** 32,
    emissive: sum((block) => !block.lightEmission.isZero()),
    glass: sum((block) => block.color.a < 1 && !isCloud(block)),
    media: sum(isCloud),
  };
}

function assertSameBlocks(actual: Space, expected: Space): void {
  assertEquals(actual.bounds, expected.bounds);
  const [ours, theirs] = [actual, expected].map((space) => space.readBlockIndices(space.bounds));
  const blocks = expected.blockData();
  const twins = actual.blockData().map(({ block }) =>
    blocks.findIndex((b) => block.equals(b.block))
  );
  assertEquals(ours.findIndex((index, at) => twins[index] !== theirs[at]), -1);
}

const { files } = corpusJson("vox/expected.json");

for (const name of Object.keys(files)) {
  const { expected } = files[name];
  const file = () => Deno.readFileSync(corpusUrl(`vox/${name}`));
  const load = () => readVox(file(), { onWarning: fail });

  Deno.test(`${name} has the expected figures`, async () => {
    const space = await load();
    const { min, size, cells, checksum, colors, rgbSum, emissive, media } = expected;
    const glass = expected.glass + expected.blend;
    assertEquals(figuresOf(space), {
      min,
      size,
      cells,
      checksum,
      colors,
      rgbSum,
      emissive,
      glass,
      media,
    });
    assertEquals(space.bounds.size(), [size[0] + 2, size[2] + 2, size[1] + 2]);
  });

  Deno.test(`${name} survives a universe file and a .vox file, which three.js reads`, async () => {
    const universe = new Universe();
    const original = universe.insert("space", await load());
    const [saved] = (await readUniverse(await writeUniverse(universe))).spaces();
    const warnings: string[] = [];
    const bytes = await writeVox(saved, { onWarning: (message) => warnings.push(message) });
    assertEquals(warnings, []);
    assertSameBlocks(await readVox(bytes), original);

    let cells = 0, rgbSum = 0;
    for (const { data, palette } of new VOXLoader().parse(bytes.slice().buffer).chunks) {
      for (let at = 3; at < data.length; at += 4, cells++) {
        const abgr = palette[data[at]];
        rgbSum = rgbSum + ((abgr & 255) << 16 | abgr & 0xff00 | abgr >> 16 & 255) >>> 0;
      }
    }
    assertEquals([cells, rgbSum], [expected.cells, expected.rgbSum]);
  });

  Deno.test(`${name} keeps its palette, materials and settings`, async () => {
    const keep = (bytes: Uint8Array) => readVox(bytes, { keepPalette: true, onWarning() {} });
    const original = await keep(file());
    const bytes = await writeVox(original, { onWarning: fail });
    assertSameBlocks(await keep(bytes), original);
    assertEquals(figuresOf(original), figuresOf(await load()));
    for (const id of ["IMAP", "NOTE", "rOBJ", "rCAM"]) {
      assertEquals(chunksIn(bytes, id), chunksIn(file(), id));
    }
    for (const records of chunksIn(file(), "RGBA")) {
      assertEquals(chunksIn(bytes, "RGBA")[0].slice(0, -4), records.slice(0, -4));
    }
    // Ids 0 and 256 belong to no colour, and an empty dictionary says nothing.
    const materials = (of: Uint8Array) =>
      chunksIn(of, "MATL").filter((bytes) => bytes[0] && bytes[4]);
    if (chunksIn(file(), "MATT").length === 0) assertEquals(materials(bytes), materials(file()));
  });
}
