// Bundles what a picture's workers run into `render/_image/worker_source.ts`. As a string, it needs no
// file and is safe from minifiers. With `--check`, fails if that file is out of date.
import { build, stop, transform } from "esbuild";

const TARGET = "render/_image/worker_source.ts";

const { outputFiles: [bundle] } = await build({
  stdin: {
    contents: `import { serve } from "./worker.ts"; serve(port);`,
    resolveDir: "render/_image",
  },
  bundle: true,
  format: "esm",
  target: "es2022",
  write: false,
  plugins: [{
    // Doors lead on to the rest of the library, none of which a worker may use.
    name: "only-render",
    setup(build) {
      const filter = /\/(math|space|_internal)\//;
      build.onResolve({ filter }, ({ path }) => ({ path, external: true, sideEffects: false }));
    },
  }],
});
// Minified apart, so that its names do not depend on code that was left out.
const { code: text } = await transform(bundle.text, { minify: true, format: "esm" });
await stop();
const outside = text.match(/\bfrom ?"([^"]+)"/);
if (outside) throw new Error(`A worker cannot use ${outside[1]}`);

const source = `// deno-fmt-ignore-file
// Bundled from worker.ts by \`npm run build:painter\`. Do not edit.
export const WORKER_SOURCE: string = ${JSON.stringify(`(port)=>{"use strict";${text.trim()}}`)};
`;
if (!Deno.args.includes("--check")) {
  Deno.writeTextFileSync(TARGET, source);
} else if (Deno.readTextFileSync(TARGET).replaceAll("\r\n", "\n") !== source) {
  console.error(`${TARGET} is out of date: run npm run build:painter`);
  Deno.exit(1);
}
