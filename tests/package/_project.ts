// A user's npm project, outside the checkout.
import { join } from "node:path";
import manifest from "../../package.json" with { type: "json" };
import { inTemporaryFolder, ROOT, run } from "../support/process.ts";

export const tool = (name: string) => join(ROOT, "node_modules/.bin", name);

/** Every name by which users can import the package. */
export const ENTRY_POINTS = Object.keys(manifest.exports)
  .filter((path) => path !== "./package.json").map((path) => manifest.name + path.slice(1));

export const TSC = [tool("tsc"), "--strict", "--target", "es2022", "--module", "nodenext"];

export function inNewProject(body: (project: string) => Promise<void>) {
  return inTemporaryFolder((project) => {
    write(project, "package.json", '{ "type": "module", "private": true }');
    return body(project);
  });
}

export function write(project: string, name: string, text: string) {
  Deno.writeTextFileSync(join(project, name), text);
}

export async function install(project: string, ...packages: string[]) {
  await run(project, [
    "npm",
    "install",
    "--no-audit",
    "--no-fund",
    "--prefer-offline",
    ...packages,
  ]);
}

/** Installs those of `names` that the checkout develops with, at the same versions. */
export async function installBeside(project: string, names: string[]) {
  const wanted = Object.entries(manifest.devDependencies).filter(([name]) => names.includes(name));
  await install(project, ...wanted.map(([name, version]) => `${name}@${version}`));
}
