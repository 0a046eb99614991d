// Real clocks and real processes. A script that is starved, or kept alive, is killed and so fails.
import { assertEquals, assertLessOrEqual } from "@std/assert";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { bundle } from "./_bundle.ts";

const library = await bundle("progress/mod.ts");

const RUNTIMES = {
  Deno: [Deno.execPath(), "run", "--no-config"],
  Node: ["node"],
  Bun: [fileURLToPath(new URL("../../node_modules/.bin/bun", import.meta.url))],
};

const ENDLESS_WORK = `
  const progress = new YieldProgress({ signal: AbortSignal.timeout(20) });
  try { while (true) await progress.progress(0.5); } catch (error) { console.log(error.name); }`;

const YIELDS = `(async () => {
  for (let i = 0; i < 100; i++) await yieldNow();
  console.log("done");
})();`;

const without = (...names: string[]) => names.map((name) => `delete globalThis.${name};`).join("");

interface Script {
  /** Runs before the import. */
  setup?: string;
  main: string;
  stdout: string;
  stderr?: string;
}

const SCRIPTS: Record<string, Script> = {
  "only importing exits": { main: "", stdout: "" },
  ...Object.fromEntries(
    [[], ["setImmediate"], ["setImmediate", "MessageChannel", "scheduler", "requestIdleCallback"]]
      .flatMap((names): [string, Script][] => {
        const setup = without(...names);
        const globals = names.length > 0 ? `without ${names.join(", ")}` : "with all globals";
        return [
          [`endless work stops ${globals}`, {
            setup,
            main: ENDLESS_WORK,
            stdout: "TimeoutError\n",
          }],
          [`100 yields end ${globals}`, { setup, main: YIELDS, stdout: "done\n" }],
        ];
      }),
  ),
  "yields need no timers": {
    setup: `${without("setImmediate")} globalThis.setTimeout = () => {};`,
    main: YIELDS,
    stdout: "done\n",
  },
  "fake timers installed after the import hang nothing": {
    main: `globalThis.setImmediate = globalThis.setTimeout = () => {}; ${YIELDS}`,
    stdout: "done\n",
  },
  "a timeout outlives the listeners of a slow yielder": {
    main: ENDLESS_WORK.replace("{", "{ yielder: () => new Promise((r) => setTimeout(r, 1)),"),
    stdout: "TimeoutError\n",
  },
  "a chain of short jobs lets timers run": {
    main: `
      let fired = false;
      setTimeout(() => fired = true, 1);
      while (!fired) await new YieldProgress().finish();
      console.log("fired");`,
    stdout: "fired\n",
  },
  "100 separate jobs share one slice": {
    // Each chunk outlasts the budget, so the count of chunks per turn does not depend on load.
    main: `
      let chunks = 0, most = 0, running = true;
      (function turn() { chunks = 0; if (running) setImmediate(turn); })();
      const signal = new AbortController().signal;
      await Promise.all(Array.from({ length: 100 }, async () => {
        await new YieldProgress({ signal }).progress(0);
        for (const end = performance.now() + 4; performance.now() < end;);
        most = Math.max(most, ++chunks);
      }));
      running = false;
      console.log(most <= 2 ? "shared" : most);`,
    stdout: "shared\n",
  },
  "the bar goes to stderr": {
    main: `
      const progress = new YieldProgress({ onProgress: terminalProgress() });
      await progress.finish();
      console.log(progress);`,
    stdout: 'YieldProgress(0..1, "")\n',
    stderr: "100%\n",
  },
};

for (const [runtime, [command, ...args]] of Object.entries(RUNTIMES)) {
  Deno.test(`in ${runtime}`, async (t) => {
    const folder = await Deno.makeTempDir();
    await Deno.writeTextFile(`${folder}/progress.mjs`, library);
    for (const [name, { setup = "", main, stdout, stderr = "" }] of Object.entries(SCRIPTS)) {
      await t.step(name, async () => {
        await Deno.writeTextFile(
          `${folder}/main.mjs`,
          `${setup}
          const { terminalProgress, yieldNow, YieldProgress } = await import("./progress.mjs");
          ${main}`,
        );
        const output = await new Deno.Command(command, {
          args: [...args, `${folder}/main.mjs`],
          env: { NO_COLOR: "1" },
          signal: AbortSignal.timeout(20_000),
        }).output();
        const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
        assertEquals([text(output.stdout), text(output.stderr), output.code], [stdout, stderr, 0]);
      });
    }
    await Deno.remove(folder, { recursive: true });
  });
}

Deno.test("the module is at most 3 kB minified and gzipped", () => {
  assertLessOrEqual(gzipSync(library).length, 3000);
});
