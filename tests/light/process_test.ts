import { assertEquals, assertStringIncludes } from "@std/assert";

/** What a program prints. It must end by itself. */
async function outputOf(program: string, ...flags: string[]): Promise<string> {
  const library = JSON.stringify(new URL("../../mod.ts", import.meta.url).href);
  const source = `import { Block, GridAab, Rgba, Space } from ${library};
    const space = Space.empty(GridAab.EVERYWHERE);
    space.set([0, 0, 0], Block.fromColor(Rgba.WHITE));
    ${program}`;
  const args = ["eval", "--no-check", ...flags, source], signal = AbortSignal.timeout(120_000);
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, signal })
    .output();
  assertEquals(code, 0, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout).trim();
}

Deno.test("keepLit holds a process open while it works, and not once it is idle", async () => {
  const program = `const keeper = space.keepLit({ threads: 2 });
    await keeper.settled();
    space.set([0, 5, 0], Block.fromColor(Rgba.WHITE));
    globalThis.onunload = () => console.log(space.getLighting([0, 6, 0]).status);`;
  assertEquals(await outputOf(program), "visible");
});

Deno.test("if memory cannot be had, the error says so, and the light stays queued", async () => {
  const program =
    `space.physics = { ...space.physics, light: { type: "rays", maximumDistance: 127 } };
    try { space.evaluateLight(0) } catch (error) { console.log(error.message) }
    space.physics = { ...space.physics, light: { type: "rays", maximumDistance: 30 } };
    space.evaluateLight(0);
    console.log(space.getLighting([0, 1, 0]).status);`;
  const [message, status] = (await outputOf(program, "--v8-flags=--wasm-max-mem-pages=1024")).split(
    "\n",
  );
  assertStringIncludes(message, "Cannot compute light: there is not enough memory");
  assertEquals(status, "visible");
});
