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

const crowd = vox.model([1, 1, 1], Array.from({ length: 1000 }, () => [0, 0, 0, 1]));
const far = { _t: "2000000000 0 0" };

const BAD_FILES: Record<string, Uint8Array> = {
  "the file is empty": new Uint8Array(),
  'not a MagicaVoxel file: it starts with "?PNG"': Uint8Array.from([0x89, ...text("PNG....")]),
  "Git LFS pointer": Uint8Array.from(text("version https://git-lfs.github.com/spec/v1\noid")),
  'expected chunk "MAIN"': Uint8Array.from([...text("VOX "), ...ints(150), ...dot()]),
  'length -12 for chunk "ABCD" is negative': voxFile(dot(), [...text("ABCD"), ...ints(-12, 0)]),
  "model size 1x-1x1": voxFile(vox.model([1, -1, 1], [])),
  "is over the limit of 1024": voxFile(dot(), chunk("MATL", ints(1, 2000), Array(16000).fill(0))),
  '_r "7" is not': voxFile(dot(), scene([0, { _r: "7" }])),
  '_t "1 2" is not': voxFile(dot(), scene([0, { _t: "1 2" }])),
  '_t "2147483648 0 0" is not': voxFile(dot(), scene([0, { _t: "2147483648 0 0" }])),
  '_t "\\u001b[2J?" is not': voxFile(dot(), scene([0, { _t: "\x1b[2J\u202e" }])),
  "node 2 lies beyond": voxFile(dot(), transform(0, 1, far), transform(1, 2, far), shape(2, 0)),
  "node 3 lies beyond": voxFile(dot(), scene([0, { _t: "2147483647 0 0" }])),
  "node 0 is defined twice": voxFile(dot(), transform(0, 1), shape(0, 0)),
  "node 7, which is missing": voxFile(dot(), transform(0, 7)),
  "model 1, which is missing": voxFile(dot(), scene([1, {}])),
  "unpack it first": Uint8Array.of(0x1f, 0x8b, 8, 0),
  "not whole colours": voxFile(dot(), vox.withInt(chunk("RGBA", [1, 2, 3, 4, 5, 6]), 4, 1024)),
  'chunk "MATL" is cut short': voxFile(dot(), chunk("MATL", ints(1, 1, 99, 0))),
  "string length -1 is negative": voxFile(dot(), chunk("MATL", ints(1, 1, -1))),
  "ends with 1 stray byte": voxFile([...dot(), 13], vox.palette({})),
  "no node 0": voxFile(dot(), shape(1, 0), shape(2, 0)),
  "it unpacks to 7": voxFile(vox.packedVoxels([2, 2, 2], Array(7).fill(1))),
  "bytes cannot hold them": voxFile(vox.packedVoxels([2000, 2000, 2000], [1])),
  "zlib data of": voxFile(chunk("TDCZ", ints(1, 1, 1), text("not zlib at all"))),
  "limit of 65535 on an axis": voxFile(vox.packedVoxels([70000, 0, 1], [])),
  "cycle": voxFile(dot(), transform(0, 1), group(1, [0])),
  "nested deeper": voxFile(dot(), ...chain(1024)),
  "too many instances": voxFile(dot(), ...doubling(40)),
  "places more than": voxFile(crowd, ...doubling(19)),
};

Deno.test("readVox names the cause and the place of each fault", async () => {
  for (const [cause, bytes] of Object.entries(BAD_FILES)) {
    const error = await assertRejects(() => readVox(bytes), FormatError, cause);
    assertStringIncludes(error.message, `at byte ${error.offset}:`);
  }
});

Deno.test("readVox refuses a file that is cut short anywhere", async () => {
  const packed = vox.packedVoxels([2, 1, 1], [1, 2]), rgba = chunk("RGBA", ints(-1, -1, -1));
  const files = [
    voxFile(dot(), scene([0, far]), rgba, vox.layer(0, true), vox.material(1, { _type: "_glass" })),
    ...[dot(), packed, rgba, scene([0, {}]), vox.layer(0, true), chunk("NOTE", ints(1, 1, 1))]
      .map((last) => voxFile(dot(), last)),
  ];
  for (const file of files) {
    for (let length = 1; length < file.length; length++) {
      await assertRejects(() => readVox(file.subarray(0, length)), FormatError, "cut short");
    }
  }
});

Deno.test("readVox accepts what is just within its limits", async () => {
  for (const graph of [chain(1023), doubling(8)]) {
    const space = await readVox(voxFile(dot(), ...graph), { maxVolume: 27 });
    assertEquals(Object.keys(vox.colorsByCell(space)), ["0,0,0"]);
  }
  await assertRejects(() => readVox(voxFile(dot()), { maxVolume: 26 }), FormatError, "3x3x3");
});

Deno.test("maxVolume limits the box, and the default limit what is stored", async () => {
  const wide = voxFile(dot(), scene([0, {}], [0, { _t: "1800 1800 400" }]));
  const volume = 1803 * 403 * 1803;
  for (const maxVolume of [undefined, volume, Infinity]) {
    const space = await readVox(wide, { maxVolume });
    assertEquals(Object.keys(vox.colorsByCell(space)), ["0,0,0", "1800,1800,400"]);
  }
  await assertRejects(() => readVox(wide, { maxVolume: volume - 1 }), FormatError, "1803x403x1803");

  // 17 copies of 16³ voxels, each in a chunk of its own.
  const cells = Array.from(
    { length: 4096 },
    (_, i): vox.Cell => [i << 4 & 240, i & 240, i >> 4 & 240, 1],
  );
  const row = Array.from(
    { length: 17 },
    (_, i): [number, { _t: string }] => [0, { _t: `${300 * i} 0 0` }],
  );
  const dust = voxFile(vox.model([256, 256, 256], cells), scene(...row));
  await assertRejects(() => readVox(dust), FormatError, "the default limit of 268435456");
});

Deno.test("readVox refuses packed models by their stated size, before it unpacks them", async () => {
  const junk = Array(2 ** 17).fill(255);
  const large = voxFile(chunk("TDCZ", ints(512, 512, 512), junk));
  await assertRejects(() => readVox(large, { maxVolume: 1e6 }), FormatError, "over maxVolume");
  const many = voxFile(...Array(17).fill(chunk("TDCZ", ints(512, 512, 512), junk)));
  await assertRejects(() => readVox(many), FormatError, "over 2147483648 cells");
});

Deno.test("readVox rejects wrong arguments", async () => {
  const read = readVox as (bytes: unknown, options?: unknown) => Promise<unknown>;
  const file = voxFile(dot());
  await assertRejects(() => read("scene.vox"), TypeError, "Uint8Array or ArrayBuffer");
  await assertRejects(() => read(file, null), TypeError, "options");
  await assertRejects(() => read(file, { progress() {} }), TypeError, "YieldProgress");
  await assertRejects(() => read(file, { maxVolume: NaN }), RangeError, "maxVolume");
  for (const frame of [-1, 0.5, NaN]) {
    await assertRejects(() => read(file, { frame }), RangeError, "frame");
  }
  for (const name of ["frame", "keepPalette", "onWarning", "maxVolume"]) {
    await assertRejects(() => read(file, { [name]: "1" }), TypeError, name);
  }
});
