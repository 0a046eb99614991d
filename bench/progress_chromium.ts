// Runs the progress benchmark in Chromium, since main-thread-scheduling yields only in a page.
import { withPage } from "../tests/browser/_chromium.ts";
import { bundle } from "../tests/progress/_bundle.ts";

const site = { "/bench.js": await bundle("bench/progress.ts") };
console.table(
  await withPage(site, (page) => page.evaluate(`import("/bench.js").then(m => m.benchProgress())`)),
);
