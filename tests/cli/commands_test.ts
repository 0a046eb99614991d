import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { decode } from "fast-png";
import { HELP, VERSION } from "../../cli/_help.ts";
import { readUniverse, readVox, writeUniverse } from "../../formats/mod.ts";
import { Block, Rgba, Space, Universe } from "../../mod.ts";
import { renderImage } from "../../render/mod.ts";
import { colorsByCell } from "../support/vox_builder.ts";
import { cliTest, RUNTIMES, SCENE } from "./_harness.ts";

cliTest("--help and --version print to stdout", async (shell) => {
  assertEquals(await shell.ok("--help"), { code: 0, stdout: `${HELP}\n`, stderr: "" });
  assertEquals((await shell.ok("--version")).stdout, `${VERSION}\n`);
});

cliTest("render draws what the library draws once the scene is lit", async (shell) => {
  const { stdout, stderr } = await shell.ok(
    "render scene.vox --size 48x32 --direction -1,-1,1 --fov 40 --exposure 2 --bloom 0 --threads 1 " +
      "--sun off --far-field off",
  );
  assertStringIncludes(stdout, "Wrote scene.png (48x32)");
  assertMatch(stderr, /^( *\d+%[ -~]*\n)+$/);
  assertMatch(stderr, /Drawing[^]*100%/);
  assertEquals(shell.list(), ["scene.png", "scene.vox"]);

  const space = await readVox(SCENE);
  await space.evaluateLightAsync(0);
  const camera = { direction: [-1, -1, 1], fov: 40 } as const;
  const image = await renderImage(space, { width: 48, height: 32, camera, exposure: 2, bloom: 0 });
  const png = decode(shell.read("scene.png"));
  assertEquals([png.width, png.height], [48, 32]);
  // Engines may round `Math.pow` differently.
  assert(image.data.every((value, i) => Math.abs(value - png.data[i]) <= 1));
}, RUNTIMES);

cliTest("convert goes from .vox to a lit universe and back, and to glTF", async (shell) => {
  await shell.ok("convert scene.vox lit.ALLISCUBESJSON");
  const [lit] = (await readUniverse(shell.read("lit.ALLISCUBESJSON"))).spaces();
  assertEquals([lit.getLighting([0, 0, 0]).status, lit.evaluateLight(0)], ["visible", 0]);

  // The content, not the name, decides the format.
  Deno.renameSync(shell.path("lit.ALLISCUBESJSON"), shell.path("lit.vox"));
  assertEquals(await shell.ok("convert lit.vox back.vox -q"), { code: 0, stdout: "", stderr: "" });
  const [back, original] = await Promise.all(
    [shell.read("back.vox"), SCENE].map((b) => readVox(b)),
  );
  assertEquals(colorsByCell(back), colorsByCell(original));

  await shell.ok("convert scene.vox scene.glb");
  assertEquals(new TextDecoder().decode(shell.read("scene.glb").subarray(0, 4)), "glTF");
});

cliTest("convert can leave light queued, and write for another light scale", async (shell) => {
  await shell.ok("convert scene.vox dark.alliscubesjson --no-light --output-light-scale 0.10");
  const text = new TextDecoder().decode(shell.read("dark.alliscubesjson"));
  assertEquals(JSON.parse(text).cubespace.light_scale, "0.10");
  assert((await readUniverse(text)).spaces()[0].evaluateLight(0) > 0);
});

cliTest("info gives a scene's figures, as text or JSON", async (shell) => {
  const { stdout, stderr } = await shell.ok("info scene.vox");
  assertStringIncludes(stdout, "10 visible, 1 emissive, 1 translucent");
  assertEquals(stderr, "");
  assertEquals(JSON.parse((await shell.ok("info scene.vox --json")).stdout), {
    file: "scene.vox",
    format: "vox",
    bytes: SCENE.length,
    members: { Space: 1 },
    spaces: [{
      name: "space",
      role: "main",
      bounds: { lower: [-3, -2, -2], upper: [3, 2, 2] },
      size: [6, 4, 4],
      volume: 96,
      cells: 10,
      emissive: 1,
      translucent: 1,
      blocks: 3,
      light: "rays",
    }],
  });
});

cliTest("a universe's names stay text, and its losses are warned of", async (shell) => {
  const name = "\x1b[2J\x9b\u202e\nhall";
  const universe = new Universe();
  const carved = Block.builder().voxelsFn(2, () => Block.fromColor(Rgba.WHITE)).build();
  universe.insert(name, Space.emptyPositive(2, 2, 2)).set([0, 0, 0], carved);
  universe.insert("shed", Space.emptyPositive(1, 1, 1)).set([0, 0, 0], Block.fromColor(Rgba.BLACK));
  const text = new TextDecoder().decode(await writeUniverse(universe));
  const utf16 = Uint16Array.from(`\ufeff\r\n${text}`, (character) => character.charCodeAt(0));
  shell.write("world.txt", new Uint8Array(utf16.buffer));

  const outputs = [await shell.ok("info world.txt"), await shell.ok("info world.txt --json")];
  for (const { stdout } of outputs) assertMatch(stdout, /^[ -~\n]+$/);
  assertEquals(JSON.parse(outputs[1].stdout).spaces[0].name, name);
  await shell.fails(
    "render world.txt -o a.png --space attic",
    1,
    '"\\u001b[2J\\u009b\\u202e\\nhall", "shed"',
  );

  assertMatch(
    (await shell.ok("convert world.txt a.vox -q")).stderr,
    /^cubespace: Warning: Averaged.*\n.*Left out 1 other space, \["shed"\]; --space picks one\n$/,
  );
  await shell.ok("convert world.txt a.vox --space shed");
  assertEquals(Object.values(colorsByCell(await readVox(shell.read("a.vox")))), ["0,0,0"]);
});

cliTest("npm start takes paths from where it was typed", async (shell) => {
  const { code, stderr } = await shell.run(["render", "scene.vox", "--size", "8x8"], {
    cwd: shell.path(".."),
    env: { INIT_CWD: shell.folder },
  });
  assertEquals([code, shell.list()], [0, ["scene.png", "scene.vox"]], stderr);
}, ["start"]);
