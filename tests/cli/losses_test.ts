// Nothing that a user has is lost without a word.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { Buffer } from "node:buffer";
import { gzipSync } from "fflate";
import { withFlagNames } from "../../cli/_flag_terms.ts";
import { checkOutput, writeOutput } from "../../cli/_output.ts";
import { Run } from "../../cli/_run.ts";
import { readUniverse, readVox, writeUniverse } from "../../formats/mod.ts";
import { Block, GridAab, Rgba, Space, Universe } from "../../mod.ts";
import * as vox from "../support/vox_builder.ts";
import { cliTest, RUNTIMES, SCENE } from "./_harness.ts";

const METAL = { _type: "_metal", _rough: "0.2" };
/** Equal greys at 9 and 121, the second of metal, and a hidden model. */
const WORKSHOP = vox.voxFile(
  ...[vox.model([2, 1, 1], [[0, 0, 0, 9], [1, 0, 0, 121]]), vox.dot(9)],
  ...[vox.transform(0, 1), vox.group(1, [2, 4]), vox.transform(2, 3), vox.shape(3, 0)],
  ...[vox.transform(4, 5, {}, { hidden: true }), vox.shape(5, 1)],
  vox.palette({ 8: [90, 90, 90], 120: [90, 90, 90] }),
  vox.material(121, METAL),
);

cliTest("convert keeps indices and materials, and names what it does not keep", async (shell) => {
  shell.write("a.vox", WORKSHOP);
  for (const line of ["b.vox", "plain.alliscubesjson", "kept.alliscubesjson --keep-palette"]) {
    const { stderr } = await shell.ok(`convert a.vox ${line} -q`);
    assertMatch(stderr, /^cubespace: Warning: Left out 1 hidden part/);
    const losses = /Made 1 metal colour .*--keep-palette.*\n.*Merged 1 colour .*--keep-palette/;
    assertEquals(losses.test(stderr), line === "plain.alliscubesjson", stderr);
  }
  assertEquals((await shell.ok("convert kept.alliscubesjson c.vox -q")).stderr, "");
  for (const file of [shell.read("b.vox"), shell.read("c.vox")]) {
    assertEquals(vox.indicesIn(file), [9, 121]);
    assertEquals(vox.chunksIn(file, "MATL"), [[...vox.ints(121), ...vox.dict(METAL)]]);
  }
  const [plain] = (await readUniverse(shell.read("plain.alliscubesjson"))).spaces();
  assertEquals(plain.distinctBlocks().length, 2);
});

cliTest("convert replaces its input only if it is a universe, or with --force", async (shell) => {
  shell.write("a.vox", WORKSHOP);
  Deno.symlinkSync("a.vox", shell.path("soft.glb"));
  Deno.linkSync(shell.path("a.vox"), shell.path("hard.vox"));
  for (const name of ["a.vox", "soft.glb", "hard.vox"]) {
    await shell.fails(`convert a.vox ${name}`, 2, "--force");
  }
  assertEquals(shell.read("a.vox"), WORKSHOP);
  await shell.ok("convert a.vox a.vox --force");
  assertEquals(vox.indicesIn(shell.read("a.vox")), [9, 121]);

  await shell.ok("convert a.vox a.alliscubesjson --no-light");
  await shell.ok("convert a.alliscubesjson a.alliscubesjson");
  assertEquals(
    (await readUniverse(shell.read("a.alliscubesjson"))).spaces()[0].evaluateLight(0),
    0,
  );
  shell.write("universe.vox", shell.read("a.alliscubesjson"));
  await shell.fails("convert universe.vox universe.vox", 2, "--force");
});

cliTest("gzip is unpacked, and dangling links are written through", async (shell) => {
  shell.write("scene.vox.gz", gzipSync(SCENE));
  Deno.mkdirSync(shell.path("deep/er"), { recursive: true });
  Deno.symlinkSync("deep/er", shell.path("shortcut"));
  Deno.symlinkSync("../real.vox", shell.path("deep/er/second.vox"));
  Deno.symlinkSync("shortcut/second.vox", shell.path("first.vox"));
  await shell.ok("convert scene.vox.gz first.vox");
  assert(Deno.lstatSync(shell.path("first.vox")).isSymlink);
  assertEquals(vox.indicesIn(shell.read("deep/real.vox")).sort(), vox.indicesIn(SCENE).sort());
}, RUNTIMES);

cliTest(
  "a link that leads nowhere, or gzip that is damaged, is one line of error",
  async (shell) => {
    Deno.symlinkSync("absent/a.vox", shell.path("astray.vox"));
    Deno.symlinkSync("circle.vox", shell.path("circle.vox"));
    await shell.fails("convert scene.vox astray.vox", 1, "absent does not exist");
    await shell.fails("convert scene.vox circle.vox", 1, "Cannot write circle.vox");
    const packed = gzipSync(SCENE);
    for (const damaged of [packed.subarray(0, -20), packed.with(-6, packed.at(-6)! ^ 1)]) {
      shell.write("bad.gz", damaged);
      await shell.fails("info bad.gz", 1, "Cannot unpack it: the gzip is");
    }
  },
);

cliTest("a universe in gzip is unpacked, within the limit", async (shell) => {
  const packed = gzipSync(new TextEncoder().encode('{"type":"UniverseV1","members":[]}'));
  shell.write("world.gz", packed);
  assertStringIncludes((await shell.ok("info world.gz")).stdout, "Members: none");
  shell.write("vast.gz", Uint8Array.from(vox.withInt(packed, packed.length - 4, 500_000_001)));
  await shell.fails("info vast.gz", 1, "over the limit of 500 MB");
});

cliTest("an output that takes several writes is whole", async (shell) => {
  const bytes = new Uint8Array(Uint32Array.from({ length: 2 ** 21 + 5 }, (_, i) => i).buffer);
  const output = await checkOutput(shell.path("large.glb"));
  assertEquals(await Run.execute(true, (run) => writeOutput(run, output, bytes)), 0);
  assertEquals(Buffer.compare(shell.read("large.glb"), bytes), 0);
});

cliTest("--frame picks a frame, and info lists them", async (shell) => {
  shell.write("walk.vox", vox.voxFile(vox.dot(1), vox.dot(2)));
  assertStringIncludes((await shell.ok("info walk.vox")).stdout, "Frames: 0 to 1");
  const { stderr } = await shell.ok("convert walk.vox still.vox --frame 1");
  assertStringIncludes(stderr, "frames (0 to 1) but frame 1");
  assertEquals(vox.indicesIn(shell.read("still.vox")), [2]);
  await shell.fails("info walk.vox --frame 2", 1, "there is no frame 2");
  shell.write("empty.alliscubesjson", '{"type":"UniverseV1","members":[]}');
  await shell.fails("info empty.alliscubesjson --frame 0", 2, "--frame applies to a .vox file");
});

cliTest("an endless universe is described and converted by its content", async (shell) => {
  const universe = new Universe(),
    space = universe.insert("world", Space.empty(GridAab.EVERYWHERE));
  const brick = Block.builder().color(Rgba.WHITE).displayName("brick\u202e").build();
  for (const at of [-1e9, 1e9]) space.set([at, at, at], brick);
  shell.write("a.alliscubesjson", await writeUniverse(universe, { onWarning() {} }));
  assertStringIncludes((await shell.ok("info a.alliscubesjson")).stdout, "2 visible");
  await shell.fails("info a.alliscubesjson --max-volume 100", 1, "--max-volume");
  const { stderr } = await shell.ok("convert a.alliscubesjson a.vox -q");
  assertMatch(stderr, /beyond ±1000.*\n.*Left out 1 name of blocks, such as "brick\\u202e"\n$/);
  assertEquals(vox.colorsByCell(await readVox(shell.read("a.vox"))), vox.colorsByCell(space));
});

Deno.test("messages name flags, and leave a file's own text alone", () => {
  const cases = [
    ["reading", "raise maxVolume to load it", "raise --max-volume to load it"],
    [
      "reading",
      'give lightScale for "my \\" maxVolume"',
      'give --light-scale for "my \\" maxVolume"',
    ],
    ["reading", "at $.scale: 3 is not a resolution", "at $.scale: 3 is not a resolution"],
    ["writing", 'use lightScale: "0.10".', "use --output-light-scale 0.10."],
    ["writing", 'use style: "plain", or less', "use --style plain, or less"],
  ] as const;
  for (const [stage, message, expected] of cases) {
    assertEquals(withFlagNames(message, stage), expected);
  }
});
