// Runs tests in an installed Chromium, against pages served from this process.
import { existsSync } from "node:fs";
import { delimiter, extname, join } from "node:path";
import { chromium, type Page } from "playwright-core";

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
};

/** The path in the `CHROMIUM` variable, or else of a Chromium or Chrome on `PATH`. */
function findChromium(): string {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter);
  const path = Deno.env.get("CHROMIUM") ||
    names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path) throw new Error("Cannot find Chromium: put it on PATH or set CHROMIUM to its path");
  return path;
}

/** Response bodies by URL path. `/` is served from `/index.html`, by default an empty page. */
export type Site = Record<string, string | Uint8Array<ArrayBuffer>>;

/**
 * Serves `site` from 127.0.0.1, opens `/` and passes the page to `use`. An uncaught error in the
 * page fails the call. `headers` go on every response, and `args` on Chromium's command line.
 */
export async function withPage<T>(
  site: Site,
  use: (page: Page) => Promise<T>,
  { headers = {}, args = [] }: { headers?: Record<string, string>; args?: string[] } = {},
): Promise<T> {
  const files: Site = { "/index.html": "<!doctype html><title>Test</title>", ...site };
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const path = new URL(request.url).pathname.replace(/\/$/, "/index.html");
    const type = CONTENT_TYPES[extname(path)] ?? "application/octet-stream";
    const status = path in files ? 200 : 404;
    return new Response(files[path], { status, headers: { "content-type": type, ...headers } });
  });
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: [
      "--disable-background-networking",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ...args,
    ],
  });
  try {
    const page = await browser.newPage();
    const errors: Error[] = [];
    page.on("pageerror", (error) => errors.push(error));
    await page.goto(`http://127.0.0.1:${server.addr.port}/`);
    const result = await use(page);
    if (errors.length > 0) throw errors[0];
    return result;
  } finally {
    await browser.close();
  }
}
