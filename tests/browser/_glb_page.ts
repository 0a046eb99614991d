import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";
import { build, stop } from "esbuild";
import { decode } from "fast-png";
import { type Site, withPage } from "./_chromium.ts";
import type { Shoot, Shot } from "./_glb_viewer.ts";

/** Draws a .glb in Chromium, and gives the RGBA bytes of each shot. */
export type Viewer = (glb: Uint8Array<ArrayBuffer>, ...shots: Shot[]) => Promise<Uint8Array[]>;

export async function withViewer(use: (view: Viewer) => Promise<void>): Promise<void> {
  const entry = fileURLToPath(new URL("./_glb_viewer.ts", import.meta.url));
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, write: false });
  await stop();
  // The server reads the site as it was at the start, so the file is served by a route.
  const site: Site = { "/viewer.js": outputFiles[0].text, "/favicon.ico": "" };
  await withPage(site, async (page) => {
    let body = Buffer.alloc(0);
    await page.route("**/scene.glb", (route) => route.fulfill({ body }));
    await page.addScriptTag({ url: "/viewer.js" });
    await use(async (glb, ...shots) => {
      body = Buffer.from(glb.buffer);
      const urls = await page.evaluate(
        (shots) => (globalThis as unknown as { shoot: Shoot }).shoot("/scene.glb", shots),
        shots,
      );
      return urls.map((url) => decode(Buffer.from(url.split(",")[1], "base64")).data as Uint8Array);
    });
  }, { args: ["--enable-unsafe-swiftshader"] });
}
