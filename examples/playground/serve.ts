// Bundles the playground and serves it to this computer only. Reload the page to see your changes.
import { fileURLToPath } from "node:url";
import { context } from "esbuild";

/** Starts the server. Without a `port`, it takes the first free one from 8000. */
export async function servePlayground(port?: number) {
  const bundler = await context({
    absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
    entryPoints: ["index.html", "style.css", "main.ts"],
    loader: { ".html": "copy" },
    bundle: true,
    format: "esm",
    outdir: "out",
    write: false,
  });
  const server = await bundler.serve({ host: "127.0.0.1", port });
  return { url: `http://127.0.0.1:${server.port}/`, stop: () => bundler.dispose() };
}

if (import.meta.main) console.log(`Playground: ${(await servePlayground()).url}`);
