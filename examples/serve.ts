// Bundles an example and serves it to this computer only: `deno run -A examples/serve.ts game`.
// Reload the page to see your changes.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { context } from "esbuild";

/** A browser keeps storage by address, so the game's port is fixed. Others take a free one. */
const PORTS = { playground: undefined, game: 8100, three_minimal: undefined };

const pathOf = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** Starts the server. With a `port` of 0, it takes any free one. */
export async function serveExample(
  name: keyof typeof PORTS,
  port: number | undefined = PORTS[name],
) {
  const bundler = await context({
    entryPoints: ["index.html", "style.css", "main.ts"]
      .map((file) => pathOf(`${name}/${file}`)).filter(existsSync),
    // The examples import the package by name, as your program would, and get this checkout.
    alias: {
      "@cubespace/core": pathOf("../mod.ts"),
      "@cubespace/core/render": pathOf("../render/mod.ts"),
      "@cubespace/core/three": pathOf("../three/mod.ts"),
    },
    loader: { ".html": "copy" },
    bundle: true,
    format: "esm",
    outdir: "out",
    write: false,
  });
  const server = await bundler.serve({ host: "127.0.0.1", port });
  return { url: `http://127.0.0.1:${server.port}/`, stop: () => bundler.dispose() };
}

if (import.meta.main) {
  const [name, port] = Deno.args, names = Object.keys(PORTS) as (keyof typeof PORTS)[];
  const example = names.find((known) => known === name);
  if (!example) throw new Error(`Cannot serve ${name}: expected one of ${names.join(", ")}`);
  console.log(`Open ${(await serveExample(example, port ? Number(port) : undefined)).url}`);
}
