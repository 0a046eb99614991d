import { assert, assertEquals, assertMatch } from "@std/assert";
import { cliTest, RUNTIMES, SCENE, type Shell } from "./_harness.ts";

cliTest("a bad input is one line of error", async (shell) => {
  shell.write("cut.vox", SCENE.subarray(0, 70));
  shell.write("cut.alliscubesjson", '{"type":');
  shell.write("lfs.vox", "version https://git-lfs.github.com/spec/v1\n");
  shell.write("notes.txt", "Hello");
  await shell.fails(
    "info a\n\x1b.vox",
    1,
    "Cannot read a\\u000a\\u001b.vox: no such file or folder",
  );
  await shell.fails("info .", 1, "it is a folder");
  await shell.fails("render cut.vox -o a.png", 1, "cut.vox: Cannot read .vox at byte 20");
  await shell.fails("convert cut.alliscubesjson a.vox", 1, "cut.alliscubesjson: Cannot");
  await shell.fails("info lfs.vox", 1, "Git LFS");
  await shell.fails("info notes.txt", 1, "not a MagicaVoxel or universe file");
  await shell.fails("info scene.vox --max-volume 95", 1, "over --max-volume (95)");
});

cliTest("a bad command line or output is found before any work", async (shell) => {
  Deno.mkdirSync(shell.path("folder.png"));
  shell.write("misnamed.png", SCENE);
  await shell.fails("", 2, "Missing command");
  await shell.fails("render scene.vox --fov 200", 2, "--fov: Cannot");
  await shell.fails("render scene.vox --view spawn --target 0,0,0 --direction 1,0,0", 2, "--view");
  await shell.fails("convert scene.vox a.vox --sun 1,1,1", 2, "only to .alliscubesjson and .glb");
  await shell.fails("convert scene.vox a.alliscubesjson --style plain", 2, "only to .glb");
  await shell.fails("convert scene.vox a.glb --style plain --sky dusk", 2, "--sky does not apply");
  await shell.fails("render scene.vox -o scene.vox", 2, "must end in .png");
  await shell.fails("render misnamed.png -o misnamed.png", 2, "it is the input");
  await shell.fails("convert scene.vox a.obj", 2, ".vox, .alliscubesjson, .glb");
  await shell.fails("render scene.vox -o absent/a.png", 1, "the folder absent does not exist");
  await shell.fails("render scene.vox -o folder.png", 1, "not a regular file");
});

cliTest("an output is replaced whole, through a link, with its permissions", async (shell) => {
  shell.write("real.vox", "old");
  Deno.chmodSync(shell.path("real.vox"), 0o660);
  Deno.symlinkSync("real.vox", shell.path("link.vox"));
  Deno.linkSync(shell.path("real.vox"), shell.path("former.vox"));
  await shell.ok("convert scene.vox link.vox");
  assert(Deno.lstatSync(shell.path("link.vox")).isSymlink);
  assertEquals(Deno.statSync(shell.path("real.vox")).mode! & 0o777, 0o660);
  const starts = ["real.vox", "former.vox"].map((name) => shell.read(name).subarray(0, 3));
  assertEquals(starts.map((start) => new TextDecoder().decode(start)), ["VOX", "old"]);
  assertEquals(shell.list(), ["former.vox", "link.vox", "real.vox", "scene.vox"]);
});

/** Starts a render that takes many seconds, and sends a signal once it reports progress. */
async function interrupt(shell: Shell, signal: Deno.Signal) {
  const child = shell.spawn(["render", "scene.vox", "--size", "6000x6000"], { stdout: "null" });
  let stderr = "";
  for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
    if (stderr === "") child.kill(signal);
    stderr += text;
  }
  return { code: (await child.status).code, stderr };
}

cliTest("a signal cancels, and leaves the old output and nothing else", async (shell) => {
  shell.write("scene.png", "old");
  const signals = [["SIGINT", 130], ["SIGTERM", 143]] as const;
  for (const [signal, expected] of signals.slice(0, shell.command[0] === "node" ? 2 : 1)) {
    const { code, stderr } = await interrupt(shell, signal);
    assertMatch(stderr, /cubespace: Cancelled\n$/);
    assertEquals([code, shell.list()], [expected, ["scene.png", "scene.vox"]]);
    assertEquals(shell.read("scene.png").length, 3);
  }
}, RUNTIMES);

cliTest("a closed pipe is quiet", async (shell) => {
  const info = shell.spawn(["info", "scene.vox"]);
  await info.stdout.cancel();
  assertEquals([await new Response(info.stderr).text(), (await info.status).code], ["", 0]);

  const render = shell.spawn(["render", "scene.vox", "--size", "8x8"]);
  await Promise.all([render.stdout.cancel(), render.stderr.cancel()]);
  assertEquals([(await render.status).code, shell.list()], [0, ["scene.png", "scene.vox"]]);
}, ["deno", "node"]);
