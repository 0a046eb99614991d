// What `npm start` runs. With no arguments it draws the example scene; with some, it is the
// `cubespace` command: `npm start -- render scene.vox`.
import { mkdirSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { main, renderToFile } from "../cli/mod.ts";
import { buildScene, sceneView } from "./scene.ts";

const args = process.argv.slice(2);
if (args.length > 0) {
  // npm and `deno task` start in the project's root, and note where the command was typed.
  if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
  process.exitCode = await main(args);
} else {
  const folder = new URL("../out/", import.meta.url);
  mkdirSync(folder, { recursive: true });
  const path = fileURLToPath(new URL("scene.png", folder));
  process.exitCode = await renderToFile(buildScene, path, sceneView);
}
