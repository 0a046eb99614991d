// Runs other programs, for the tests of the package and of its releases.
import { fileURLToPath } from "node:url";

/** The root of the checkout, with a separator at its end. */
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Runs a command to its end, and throws all that it printed if it fails. */
export async function run(cwd: string, [command, ...args]: string[]) {
  const env = { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1" };
  const output = await new Deno.Command(command, { args, cwd, env }).output();
  const [stdout, stderr] = [output.stdout, output.stderr].map((b) => new TextDecoder().decode(b));
  if (output.success) return { stdout, stderr };
  throw new Error(`${command} ${args.join(" ")} failed:\n${stdout}${stderr}`);
}

/** Gives `body` an empty folder outside the checkout, and removes it afterwards. */
export async function inTemporaryFolder(body: (folder: string) => Promise<void>) {
  const folder = await Deno.realPath(await Deno.makeTempDir({ prefix: "cubespace-" }));
  try {
    await body(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
