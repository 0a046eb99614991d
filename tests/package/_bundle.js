// node _bundle.js BUNDLER ENTRY: bundles ENTRY for a browser into `bundle/main.js`, minified and
// otherwise with the bundler's defaults. Any warning is a failure.
import { resolve } from "node:path";
import process from "node:process";
import { promisify } from "node:util";

/** Advice on the size of a whole program, which three.js alone is enough to raise. */
const SIZE_ADVICE = /size limit|performance recommendations|chunks are larger than/;

const BUNDLERS = {
  async esbuild(entry, folder) {
    const { build } = await import("esbuild");
    const options = { entryPoints: [entry], outfile: `${folder}/main.js`, logLevel: "silent" };
    return (await build({ ...options, bundle: true, minify: true })).warnings.map((w) => w.text);
  },
  async webpack(entry, folder) {
    const { default: webpack } = await import("webpack");
    const stats = await promisify(webpack)({ mode: "production", entry, output: { path: folder } });
    const { errors, warnings } = stats.toJson("errors-warnings");
    return [...errors, ...warnings].map(({ message }) => message);
  },
  async vite(entry, folder) {
    const { build, createLogger } = await import("vite");
    const warnings = [], warn = (message) => void warnings.push(message);
    await build({
      customLogger: { ...createLogger("silent"), warn, warnOnce: warn },
      build: {
        outDir: folder,
        rolldownOptions: { input: entry, output: { entryFileNames: "main.js" } },
      },
    });
    return warnings;
  },
};

const [bundler, entry] = process.argv.slice(2);
const warnings = await BUNDLERS[bundler](resolve(entry), resolve("bundle"));
for (const warning of warnings.filter((text) => !SIZE_ADVICE.test(text))) {
  console.error(warning);
  process.exitCode = 1;
}
