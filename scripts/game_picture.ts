// Takes docs/game.jpg from the running game, in Chromium: `deno run -A scripts/game_picture.ts`.
import { fileURLToPath } from "node:url";
import { stop as stopBundler } from "esbuild";
import type { game as theGame } from "../examples/game/main.ts";
import { serveExample } from "../examples/serve.ts";
import { withPage } from "../tests/browser/_chromium.ts";

/** Globals of the page. */
declare const game: typeof theGame, nextFrame: () => void;

const PLACE = { position: [19, 31, -17], pitch: 0.03, yaw: 2.5, hour: 6.5 };

const server = await serveExample("game", 0);
await withPage({}, async (page) => {
  page.setDefaultTimeout(0);
  await page.setViewportSize({ width: 1440, height: 720 });
  // Frames come only when asked for, which leaves the processor to the light.
  await page.addInitScript((place) => {
    localStorage.setItem("cubespace game", JSON.stringify(place));
    globalThis.requestAnimationFrame = (callback) => {
      Object.assign(globalThis, { nextFrame: () => callback(0) });
      return 0;
    };
  }, PLACE);
  await page.goto(`${server.url}?distance=160`);
  await page.waitForFunction(() => "game" in globalThis, undefined, { polling: 100 });
  await page.evaluate(async () => {
    const { light, player, stage, streamer } = game;
    stage.view.sun.shadow.mapSize.setScalar(4096);
    nextFrame();
    await streamer.moveTo(player.eye);
    await light.settled();
    stage.view.update(stage.camera, Infinity);
    nextFrame();
  });
  await page.screenshot({
    path: fileURLToPath(new URL("../docs/game.jpg", import.meta.url)),
    quality: 88,
    style: "#menu, header, #held, #crosshair { visibility: hidden }",
  });
}, { args: ["--enable-unsafe-swiftshader"] }).finally(server.stop).finally(stopBundler);
