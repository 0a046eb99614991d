// Opens a page with `_view_kit.ts` in it. Set SCREENSHOTS to a folder to keep the tests' pictures.
import { assertEquals } from "@std/assert";
import { build, stop } from "esbuild";
import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";
import { withPage } from "./_chromium.ts";
import type { kit } from "./_view_kit.ts";

/** Runs a function in the page, so it can use nothing but the kit. It must log no complaint. */
export type InPage = <T>(scenario: (given: typeof kit) => T | Promise<T>) => Promise<T>;

export async function withKit(use: (inPage: InPage) => Promise<void>): Promise<void> {
  const entry = fileURLToPath(new URL("./_view_kit.ts", import.meta.url));
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, write: false });
  await stop();
  await withPage({ "/kit.js": outputFiles[0].text, "/favicon.ico": "" }, async (page) => {
    const complaints: string[] = [];
    page.on("console", (message) => {
      const isComplaint = ["error", "warning"].includes(message.type());
      if (isComplaint && !/due to ReadPixels/.test(message.text())) {
        complaints.push(message.text());
      }
    });
    await use(async (scenario) => {
      await page.reload();
      await page.addScriptTag({ url: "/kit.js" });
      const result = await page.evaluate(`(${scenario})(kit)`),
        folder = Deno.env.get("SCREENSHOTS");
      const kept: Record<string, string> = folder ? await page.evaluate("kit.kept") : {};
      for (const [name, url] of Object.entries(kept)) {
        await Deno.writeFile(`${folder}/${name}.png`, Buffer.from(url.split(",")[1], "base64"));
      }
      assertEquals([...new Set(complaints.splice(0))], []);
      return result as never;
    });
  }, { args: ["--enable-unsafe-swiftshader"] });
}
