// Files that break a rule, and whose meaning is plain all the same.
import { assertEquals, assertMatch, assertRejects, assertStringIncludes, fail } from "@std/assert";
import { FormatError, readVox } from "../../formats/mod.ts";
import type { Space } from "../../space/mod.ts";
import * as vox from "../support/vox_builder.ts";

const { chunk, dict, dot, group, ints, scene, shape, text, transform, voxFile, withInt } = vox;

const SIZE = chunk("SIZE", ints(3, 1, 1));
const XYZI = chunk("XYZI", ints(3), [0, 0, 0, 1, 1, 0, 0, 2, 2, 0, 0, 2]);
const RGBA = vox.palette({ 0: [255, 0, 0], 1: [0, 255, 0] });
const MATL = vox.material(2, { _type: "_glass", _trans: "0.5" });
const GRAPH = [transform(0, 1), group(1, [2]), transform(2, 3, { _t: "5 6 7" }), shape(3, 0)];
const CHUNKS = [SIZE, XYZI, ...GRAPH, vox.layer(0, false), RGBA, MATL];
const SOUND = voxFile(...CHUNKS);
/** Where a chunk has its length, that of its children, and its content. */
const [LENGTH, CHILDREN, CONTENT] = [4, 8, 12];

function cellsOf(space: Space): string[] {
  const cells: string[] = [];
  vox.forEachCell(space, (cell, { color }) => cells.push(`${cell} ${color}`));
  return cells;
}

async function read(bytes: ArrayLike<number>) {
  const warnings: string[] = [];
  const space = await readVox(Uint8Array.from(bytes), { onWarning: (text) => warnings.push(text) });
  return { cells: cellsOf(space), warnings };
}

async function assertReadsAs(broken: ArrayLike<number>, sound: Uint8Array, fault: string) {
  const { cells, warnings } = await read(broken);
  assertEquals(cells, cellsOf(await readVox(sound, { onWarning: fail })), fault);
  assertStringIncludes(warnings.join("\n"), fault);
  for (const warning of warnings) assertMatch(warning, /^Fault in \.vox at byte \d+: [ -~]+$/);
}

function replacing(old: vox.Bytes, ...next: vox.Bytes[]): Uint8Array {
  return voxFile(...CHUNKS.flatMap((part) => part === old ? next : [part]));
}

Deno.test("a short palette is completed from the default one", async () => {
  const model = vox.model([3, 1, 1], [[0, 0, 0, 1], [1, 0, 0, 26], [2, 0, 0, 255]]);
  const colorsWith = async (count: number) => {
    const records = Array.from({ length: count }, (_, i) => [i, 7, 7, 255]);
    const warnings: string[] = [], onWarning = (text: string) => warnings.push(text);
    const space = await readVox(voxFile(model, chunk("RGBA", ...records)), { onWarning });
    assertEquals(warnings.map((text) => text.includes(`${count} colours`)), [true]);
    return Object.values(vox.colorsByCell(space));
  };
  assertEquals(await colorsWith(255), ["0,7,7", "25,7,7", "254,7,7"]);
  assertEquals(await colorsWith(26), ["0,7,7", "25,7,7", "17,17,17"]);
});

Deno.test("a palette that ends early has its whole colours", async () => {
  const colors = [255, 0, 0, 255, 0, 255, 0, 255], sound = voxFile(SIZE, XYZI, RGBA);
  const withLast = (last: vox.Bytes) => voxFile(SIZE, XYZI, last);
  await assertReadsAs(withLast(chunk("RGBA", colors, [9, 9, 9])), sound, "3 stray bytes");
  const overstated = withLast(withInt(chunk("RGBA", colors), LENGTH, 1024));
  await assertReadsAs(overstated, sound, "holds 8 bytes, not 1024");
  // With no length of `MAIN` to bear it out, the file may be cut short.
  await assertRejects(() => read(withInt(overstated, 16, 0)), FormatError, "cut short");
});

Deno.test("layers and materials may be empty or end early", async () => {
  for (const id of ["LAYR", "MATL", "MATT"]) {
    await assertReadsAs(replacing(RGBA, chunk(id), RGBA), SOUND, `"${id}" is empty`);
  }
  for (const content of [ints(1), ints(1, 1)]) {
    await assertReadsAs(replacing(RGBA, chunk("MATT", content), RGBA), SOUND, "ends early");
  }
});

Deno.test("a chunk's length settles a wrong count", async () => {
  const counts: [chunk: vox.Bytes, at: number, wrong: number[]][] = [
    [XYZI, CONTENT, [-1, 0, 2, 4, 12, 2 ** 31 - 1]],
    [GRAPH[1], CONTENT + 8, [-1, 0, 2, 1e9]],
    [GRAPH[2], CONTENT + 20, [0, 2]],
    [GRAPH[2], CONTENT + 24, [2]],
    [GRAPH[3], CONTENT + 8, [0, 2]],
    [MATL, CONTENT + 4, [1, 4, 2000]],
    [MATL, MATL.length - 7, [4]],
  ];
  for (const [part, at, wrong] of counts) {
    for (const count of wrong) {
      await assertReadsAs(replacing(part, withInt(part, at, count)), SOUND, `${count} is not the`);
    }
  }
});

Deno.test("a chunk's content settles a wrong length", async () => {
  for (const [i, part] of CHUNKS.entries()) {
    const length = part.length - CONTENT;
    const wrong = [0, -1, length - 4, length + 4, length + 12].map((n) => withInt(part, LENGTH, n));
    for (const broken of [...wrong, withInt(part, CHILDREN, 3), [...part, 0, 0, 0]]) {
      await assertReadsAs(voxFile(...CHUNKS.with(i, broken)), SOUND, "went by its content");
    }
  }
});

Deno.test("lengths that are wrong together are settled together", async () => {
  const withHeaders = CHUNKS.map((part) => withInt(part, LENGTH, part.length));
  const summed = withInt(voxFile(...withHeaders), 16, SOUND.length - 20 + 12 * CHUNKS.length);
  await assertReadsAs(summed, SOUND, `${CHUNKS.length - 1} more like it`);

  const overcounted = withInt(withInt(XYZI, CONTENT, 14), LENGTH, 4 + 4 * 14);
  const longer = withInt(replacing(XYZI, overcounted), 16, SOUND.length - 20 + 44);
  await assertReadsAs(longer, SOUND, "holds 16 bytes, not 60");

  const uncounted = withInt(voxFile(SIZE, withInt(XYZI, LENGTH, 12)), 16, 48);
  await assertReadsAs(uncounted, voxFile(SIZE, XYZI), "holds 16 bytes, not 12");
  await assertReadsAs(replacing(SIZE, withInt(SIZE, CHILDREN, XYZI.length)), SOUND, '"SIZE" holds');
});

Deno.test("the chunks settle a wrong length of MAIN", async () => {
  const length = SOUND.length - 20;
  for (const wrong of [0, -1, length - 1, length - MATL.length, length + 12, length + 20]) {
    await assertReadsAs(withInt(SOUND, 16, wrong), SOUND, 'chunk "MAIN"');
  }
  await assertReadsAs(withInt(withInt(SOUND, 12, length), 16, 0), SOUND, 'chunk "MAIN"');
  await assertReadsAs([...SOUND, 13, 10], SOUND, "followed by 2 bytes");
});

Deno.test("other slips are read as they were meant", async () => {
  const placed = (frame: Record<string, string>) => voxFile(SIZE, XYZI, scene([0, frame]));
  const second = scene([1, {}]), ended = { "_type\0": "_glass\0", _trans: "0.5" };
  const slips: Record<string, [broken: Uint8Array, sound: Uint8Array]> = {
    "took it for no rotation": [placed({ _r: "0" }), placed({})],
    "read it as a byte": [placed({ _r: "\x11" }), placed({ _r: "17" })],
    '_t "0.6 -2.2 0"': [placed({ _t: "0.6 -2.2 0" }), placed({ _t: "1 -2 0" })],
    '_t "1,2, 3"': [placed({ _t: "1,2, 3" }), placed({ _t: "1 2 3" })],
    "zero byte": [replacing(MATL, vox.material(2, ended)), SOUND],
    "took the size of its voxels": [replacing(SIZE), SOUND],
    "took the last size": [voxFile(SIZE, XYZI, XYZI, second), voxFile(SIZE, XYZI)],
    "the model is empty": [voxFile(SIZE, SIZE, XYZI, second), voxFile(SIZE, XYZI)],
    "model size 300x1x1": [voxFile(withInt(SIZE, CONTENT, 300), XYZI), placed({ _t: "-149 0 0" })],
    "defined twice": [replacing(GRAPH[2], GRAPH[2], GRAPH[2]), SOUND],
    "no node 0": [replacing(GRAPH[0]), SOUND],
    "the node is empty": [voxFile(dot(), scene([-1, {}], [0, {}])), voxFile(dot())],
    "ends early": [replacing(GRAPH[0], chunk("nTRN", ints(0), dict(), ints(1))), SOUND],
    "4 stray bytes": [replacing(XYZI, chunk("XYZI", XYZI.slice(CONTENT), text("junk"))), SOUND],
    "the scene is empty": [voxFile(RGBA), voxFile(scene())],
    "unpacks to more": [
      voxFile(vox.packedVoxels([1, 1, 1], new Uint8Array(2 ** 20).fill(1))),
      voxFile(dot()),
    ],
  };
  for (const [fault, [broken, sound]] of Object.entries(slips)) {
    await assertReadsAs(broken, sound, fault);
  }
});

Deno.test("the default warning goes to the console, with a file's text made safe", async () => {
  const named = chunk("nSHP", ints(0), dict({ _name: "\u202e\x1b[2J" }), ints(1, 0), dict());
  const [printed, warn] = [[] as string[], console.warn];
  console.warn = (line) => printed.push(line);
  try {
    await readVox(voxFile(dot(), named), { keepPalette: true });
  } finally {
    console.warn = warn;
  }
  assertEquals(printed, ['Left out 1 name of parts and layers, such as "\\u202e\\u001b[2J"']);
});
