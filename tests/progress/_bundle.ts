import { fileURLToPath } from "node:url";
import { build, stop } from "esbuild";

/** Bundles a file, named from the project's root, into one minified ES module. */
export async function bundle(path: string): Promise<string> {
  try {
    const { outputFiles } = await build({
      entryPoints: [fileURLToPath(new URL(`../../${path}`, import.meta.url))],
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
    });
    return outputFiles[0].text;
  } finally {
    await stop();
  }
}
