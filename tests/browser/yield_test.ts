import { assertEquals } from "@std/assert";
import { bundle } from "../progress/_bundle.ts";
import { withPage } from "./_chromium.ts";

const site = { "/progress.js": await bundle("progress/mod.ts") };

/** Each script returns true. One that starves what it waits for gives up after 10 s instead. */
const SCRIPTS: Record<string, string> = {
  "AbortSignal.timeout stops endless work": `
    const progress = new YieldProgress({ signal: AbortSignal.timeout(20) });
    try { while (inTime()) await progress.progress(0.5); }
    catch (error) { return error.name === "TimeoutError"; }`,
  "timers, frames and fetches go on beside 100 tasks": `
    let ticks = 0, frames = 0, fetched = false;
    setInterval(() => ticks++, 1);
    (function frame() { frames++; requestAnimationFrame(frame); })();
    fetch("/").then(() => fetched = true);
    await Promise.all(Array.from({ length: 100 }, async () => {
      const progress = new YieldProgress();
      while (inTime() && !(ticks > 20 && frames > 10 && fetched)) await progress.progress(0.5);
    }));
    return inTime();`,
  "a timer that is due runs within one yield": `
    for (let i = 0; i < 10; i++) {
      let fired = false;
      setTimeout(() => fired = true, 1);
      for (const end = performance.now() + 10; performance.now() < end;);
      await yieldNow();
      if (!fired) return false;
    }
    return true;`,
  "yields made together all end": `
    for (let i = 0; i < 3; i++) await Promise.all([yieldNow(), yieldNow(), yieldNow()]);
    return true;`,
  "yields do not need timers or frames, which a hidden tab holds back": `
    globalThis.setTimeout = globalThis.requestAnimationFrame = () => {};
    const fresh = await import("/progress.js?again");
    for (let i = 0; i < 50; i++) await fresh.yieldNow();
    return true;`,
};

Deno.test("in Chromium", (t) =>
  withPage(site, async (page) => {
    for (const [name, script] of Object.entries(SCRIPTS)) {
      await t.step(name, async () => {
        await page.reload();
        const result = await page.evaluate(`(async () => {
          const { yieldNow, YieldProgress } = await import("/progress.js");
          const limit = performance.now() + 10_000;
          const inTime = () => performance.now() < limit;
          ${script}
        })()`);
        assertEquals(result, true);
      });
    }
  }));
