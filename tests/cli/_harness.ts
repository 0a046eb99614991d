// Runs the command in a scratch folder: in this process, which is quick, or in each runtime.
import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { main } from "../../cli/mod.ts";
import * as vox from "../support/vox_builder.ts";

export function projectPath(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

/** A red floor of 8 cells with a lamp and a pane on it. */
export const SCENE: Uint8Array = vox.voxFile(
  vox.model([4, 2, 2], [
    ...[0, 1, 2, 3].flatMap((x): vox.Cell[] => [[x, 0, 0, 1], [x, 1, 0, 1]]),
    [0, 1, 1, 2],
    [3, 1, 1, 3],
  ]),
  vox.palette({ 0: [220, 20, 20], 1: [255, 255, 200], 2: [100, 200, 255] }),
  vox.material(2, { _type: "_emit", _emit: "1" }),
  vox.material(3, { _type: "_glass", _alpha: "0.5" }),
);

export interface Result {
  code: number;
  stdout: string;
  stderr: string;
}

/** A folder that holds `scene.vox`, and a way to run the command in it. */
export class Shell {
  constructor(readonly folder: string, readonly command: string[]) {}

  path(name: string): string {
    return join(this.folder, name);
  }

  read(name: string): Uint8Array {
    return Deno.readFileSync(this.path(name));
  }

  write(name: string, bytes: Uint8Array | string): void {
    Deno.writeFileSync(
      this.path(name),
      typeof bytes === "string" ? new TextEncoder().encode(bytes) : bytes,
    );
  }

  list(): string[] {
    return [...Deno.readDirSync(this.folder)].map(({ name }) => name).sort();
  }

  spawn(args: string[], options: Deno.CommandOptions = {}): Deno.ChildProcess {
    return new Deno.Command(this.command[0], {
      args: [...this.command.slice(1), ...args],
      cwd: this.folder,
      stdin: "null",
      stdout: "piped",
      stderr: "piped",
      ...options,
    }).spawn();
  }

  async run(args: string[], options?: Deno.CommandOptions): Promise<Result> {
    if (this.command.length === 0) return this.#runHere(args);
    const { code, stdout, stderr } = await this.spawn(args, options).output();
    const decoder = new TextDecoder();
    return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
  }

  /** Tests share a working folder, so file names get their folder, and lose it again when printed. */
  async #runHere(args: string[]): Promise<Result> {
    const result = { code: 0, stdout: "", stderr: "" };
    const undo = (["stdout", "stderr"] as const).map((name) => {
      const stream = process[name], { write, isTTY } = stream;
      const capture = (text: string) => result[name] += text.replaceAll(this.path("/"), "");
      Object.defineProperties(stream, {
        write: { value: capture, configurable: true },
        isTTY: { value: false, configurable: true },
      });
      return () =>
        Object.defineProperties(stream, { write: { value: write }, isTTY: { value: isTTY } });
    });
    try {
      result.code = await main(args.map((arg) => /\.[a-z]*$/i.test(arg) ? this.path(arg) : arg));
    } finally {
      for (const restore of undo) restore();
    }
    return result;
  }

  /** Runs a command line that must succeed. */
  async ok(line: string): Promise<Result> {
    const result = await this.run(line.split(" "));
    assertEquals(result.code, 0, result.stderr);
    return result;
  }

  /** Runs a command line that must print one line of error, and make no file. */
  async fails(line: string, code: number, cause: string): Promise<void> {
    const before = this.list();
    const result = await this.run(line.split(" ").filter(Boolean));
    assertStringIncludes(result.stderr, cause);
    assertMatch(result.stderr, /^cubespace: .*\n$/);
    assertEquals([result.code, result.stdout, this.list()], [code, "", before], line);
  }
}

/** Node 20 cannot run TypeScript. It gets a bundle, behind a link as npm would install it. */
async function bundleForNode(folder: string): Promise<string> {
  const [bundle, link] = [join(folder, "cli.mjs"), join(folder, "cubespace")];
  const args = [projectPath("cli.ts"), "--bundle", "--platform=node", "--format=esm"];
  const { success, stderr } = await new Deno.Command(projectPath("node_modules/.bin/esbuild"), {
    args: [...args, `--outfile=${bundle}`],
  }).output();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  Deno.symlinkSync(bundle, link);
  return link;
}

const COMMANDS = {
  here: () => [],
  deno: () => [Deno.execPath(), "run", "-A", projectPath("cli.ts")],
  node: async (scratch: string) => ["node", await bundleForNode(scratch)],
  bun: () => [projectPath("node_modules/.bin/bun"), projectPath("cli.ts")],
  start: () => [Deno.execPath(), "run", "-A", projectPath("examples/start.ts")],
};

export const RUNTIMES = ["deno", "node", "bun"] as const;

/** Registers a test once for each runtime. Links, modes and signals need a POSIX system. */
export function cliTest(
  name: string,
  test: (shell: Shell) => Promise<void>,
  runtimes: readonly (keyof typeof COMMANDS)[] = ["here"],
): void {
  for (const runtime of runtimes) {
    Deno.test(`${name} (${runtime})`, { ignore: Deno.build.os === "windows" }, async () => {
      const scratch = Deno.makeTempDirSync({ prefix: "cubespace-" });
      try {
        const shell = new Shell(join(scratch, "my scenes"), await COMMANDS[runtime](scratch));
        Deno.mkdirSync(shell.folder);
        shell.write("scene.vox", SCENE);
        await test(shell);
      } finally {
        Deno.removeSync(scratch, { recursive: true });
      }
    });
  }
}
