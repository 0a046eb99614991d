import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { FormatError, readVox } from "../../formats/mod.ts";
import * as vox from "../support/vox_builder.ts";

const { chunk, dot, group, ints, scene, shape, text, transform, voxFile } = vox;

/** A graph in which each level holds the next one twice. */
function doubling(levels: number): vox.Bytes[] {
  const nodes = Array.from({ length: levels }, (_, i) => [
    transform(2 * i, 2 * i + 1),
    group(2 * i + 1, [2 * i + 2, 2 * i + 2]),
  ]);
  return [...nodes.flat(), transform(2 * levels, 2 * levels + 1), shape(2 * levels + 1, 0)];
}

function chain(length: number): vox.Bytes[] {
  return [...Array.from({ length }, (_, i) => transform(i, i + 1)), shape(length, 0)];
}

const size = chunk("SIZE", ints(1, 1, 1));
const crowd = vox.model([1, 1, 1], Array.from({ length: 1000 }, () => [0, 0, 0, 1]));
const far = { _t: "2000000000 0 0" };

const BAD_FILES: Record<string, Uint8Array> = {
  "the file is empty": new Uint8Array(),
  'not a MagicaVoxel file: it starts with "?PNG"': Uint8Array.from([0x89, ...text("PNG....")]),
  "Git LFS pointer": Uint8Array.from(text("version https://git-lfs.github.com/spec/v1\noid")),
  'expected chunk "MAIN"': Uint8Array.from([...text("VOX "), ...ints(150), ...dot()]),
  "has no model": voxFile(vox.palette({})),
  'length -12 for chunk "ABCD" is negative': voxFile(dot(), [...text("ABCD"), ...ints(-12, 0)]),
  '"XYZI" has no "SIZE"': voxFile(chunk("XYZI", ints(0))),
  '"SIZE" has no "XYZI"': voxFile(size, dot()),
  "model size 257x1x1": voxFile(vox.model([257, 1, 1], [])),
  "model size 1x-1x1": voxFile(vox.model([1, -1, 1], [])),
  "voxel count 2147483647 does not fit": voxFile(size, chunk("XYZI", ints(2 ** 31 - 1, 0))),
  "voxel count -1 is negative": voxFile(size, chunk("XYZI", ints(-1))),
  'chunk "RGBA" is cut short': voxFile(dot(), chunk("RGBA", ints(0))),
  "string length 99 does not fit": voxFile(dot(), chunk("MATL", ints(1, 1, 99, 0))),
  "dictionary size 2000 is over": voxFile(
    dot(),
    chunk("MATL", ints(1, 2000), Array(16000).fill(0)),
  ),
  "child count 1000000000": voxFile(dot(), chunk("nGRP", ints(1, 0, 1e9))),
  '_r "0" is not': voxFile(dot(), scene([0, { _r: "0" }])),
  '_r "7" is not': voxFile(dot(), scene([0, { _r: "7" }])),
  '_t "1 2" is not': voxFile(dot(), scene([0, { _t: "1 2" }])),
  '_t "0.5 0 0" is not': voxFile(dot(), scene([0, { _t: "0.5 0 0" }])),
  '_t "2147483648 0 0" is not': voxFile(dot(), scene([0, { _t: "2147483648 0 0" }])),
  '_t "\\u001b[2J?" is not': voxFile(dot(), scene([0, { _t: "\x1b[2J\u202e" }])),
  "node 1 lies beyond": voxFile(dot(), transform(0, 1, far), transform(1, 2, far), shape(2, 0)),
  "node 3 lies beyond": voxFile(dot(), scene([0, { _t: "2147483647 0 0" }])),
  "no node 0": voxFile(dot(), shape(1, 0)),
  "node 0 is defined twice": voxFile(dot(), transform(0, 1), shape(0, 0)),
  "node 7, which is missing": voxFile(dot(), transform(0, 7)),
  "model 1, which is missing": voxFile(dot(), scene([1, {}])),
  "model -1, which is missing": voxFile(dot(), scene([-1, {}])),
  "cycle": voxFile(dot(), transform(0, 1), group(1, [0])),
  "nested deeper": voxFile(dot(), ...chain(1024)),
  "too many instances": voxFile(dot(), ...doubling(40)),
  "places more than": voxFile(crowd, ...doubling(19)),
  "over maxVolume (268435456)": voxFile(dot(), scene([0, {}], [0, { _t: "9999 9999 9999" }])),
};

Deno.test("readVox names the cause and the place of each fault", async () => {
  for (const [cause, bytes] of Object.entries(BAD_FILES)) {
    const error = await assertRejects(() => readVox(bytes), FormatError, cause);
    assertStringIncludes(error.message, `at byte ${error.offset}:`);
  }
});

Deno.test("readVox refuses a file that is cut short anywhere", async () => {
  const file = voxFile(dot(), scene([0, far]), vox.material(1, { _type: "_glass" }));
  for (let length = 1; length < file.length; length++) {
    await assertRejects(() => readVox(file.subarray(0, length)), FormatError, "cut short");
  }
});

Deno.test("readVox accepts what is just within its limits", async () => {
  for (const graph of [chain(1023), doubling(8)]) {
    const space = await readVox(voxFile(dot(), ...graph), { maxVolume: 27 });
    assertEquals(Object.keys(vox.colorsByCell(space)), ["0,0,0"]);
  }
  await assertRejects(() => readVox(voxFile(dot()), { maxVolume: 26 }), FormatError, "3x3x3");
  const wide = voxFile(dot(), scene([0, far], [0, { _t: "-2000000000 0 0" }]));
  await assertRejects(
    () => readVox(wide, { maxVolume: Infinity }),
    FormatError,
    "a space can hold",
  );
});

Deno.test("readVox rejects wrong arguments", async () => {
  const read = readVox as (bytes: unknown, options?: unknown) => Promise<unknown>;
  const file = voxFile(dot());
  await assertRejects(() => read("scene.vox"), TypeError, "Uint8Array or ArrayBuffer");
  await assertRejects(() => read(file, null), TypeError, "options");
  await assertRejects(() => read(file, { progress() {} }), TypeError, "YieldProgress");
  await assertRejects(() => read(file, { maxVolume: NaN }), RangeError, "maxVolume");
});
