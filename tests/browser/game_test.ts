// Plays the game. Every step waits for a state and none for a time, so a slow machine only takes
// longer. Set SCREENSHOTS to a folder to keep the pictures.
import { assertEquals, assertGreater, assertLess } from "@std/assert";
import { stop as stopBundler } from "esbuild";
import { decode } from "fast-png";
import type { Page } from "playwright-core";
import type { game as theGame } from "../../examples/game/main.ts";
import { serveExample } from "../../examples/serve.ts";
import type { Vec3 } from "../../mod.ts";
import { withPage } from "./_chromium.ts";

/** A global of the page. */
declare const game: typeof theGame;

const WIDTH = 240, HEIGHT = 160;
/** The height of feet on the jetty where the game starts. */
const JETTY = 26;

/** Serves an example and passes its address on. The page must log no complaint. */
async function withExample(
  name: "game" | "three_minimal",
  use: (page: Page, url: string) => Promise<void>,
): Promise<void> {
  const server = await serveExample(name, 0), complaints: string[] = [];
  try {
    await withPage({ "/favicon.ico": "" }, async (page) => {
      page.setDefaultTimeout(180_000);
      page.on("console", (message) => {
        const isComplaint = ["error", "warning"].includes(message.type());
        if (isComplaint && !/due to ReadPixels/.test(message.text())) {
          complaints.push(message.text());
        }
      });
      await page.setViewportSize({ width: WIDTH, height: HEIGHT });
      await use(page, server.url);
    }, { args: ["--enable-unsafe-swiftshader"] });
  } finally {
    await server.stop();
    await stopBundler();
  }
  assertEquals(complaints, []);
}

/** The page's pixels, each as red, green and blue. */
async function screenshot(page: Page, name: string): Promise<number[][]> {
  const folder = Deno.env.get("SCREENSHOTS");
  const { data, channels } = decode(
    await page.screenshot({
      style: "header, footer, #crosshair { visibility: hidden }",
      ...folder && { path: `${folder}/${name}.png` },
    }),
  );
  return Array.from(
    { length: data.length / channels },
    (_, i) => [...data.subarray(channels * i, channels * i + 3)],
  );
}

/** What a player does with the page. */
class Visitor {
  constructor(readonly page: Page) {}

  async enter(): Promise<void> {
    await this.page.waitForFunction(() => "game" in globalThis);
    // Drawing in software takes all the processor, so most frames are played and not drawn.
    await this.page.evaluate(() => {
      const { stage } = game, draw = stage.draw.bind(stage);
      let frames = 0;
      stage.view.sun.shadow.mapSize.setScalar(256);
      stage.draw = (...scene) => {
        if (frames++ % 120 > 0) return;
        draw(...scene);
        dispatchEvent(new Event("drawn"));
      };
    });
    await this.page.click("#play");
    await this.page.waitForSelector("#menu", { state: "hidden" });
  }

  async hold(key: string, until: () => boolean): Promise<void> {
    await this.page.keyboard.down(key);
    await this.page.waitForFunction(until);
    await this.page.keyboard.up(key);
  }

  /** Goes somewhere at once, and looks at a point. */
  place(feet: Vec3, target: Vec3): Promise<void> {
    return this.page.evaluate(async ([feet, target]) => {
      const { player, streamer } = game;
      player.placeAt(feet);
      const [x, y, z] = target.map((n, axis) => n - player.eye[axis]);
      player.rotation.set(Math.atan2(y, Math.hypot(x, z)), Math.atan2(-x, -z), 0);
      await streamer.moveTo(feet);
    }, [feet, target]);
  }

  /** The names of the blocks in these cubes. Air has none. */
  blocksAt(...cubes: Vec3[]): Promise<string[]> {
    return this.page.evaluate(
      (cubes) => cubes.map((cube) => game.space.getEvaluated(cube).displayName),
      cubes,
    );
  }

  /** Stops the clock at an hour until the light is drawn, and gives the mean colour of all pixels. */
  async colorAt(hour: number, name: string): Promise<number[]> {
    await this.page.evaluate(async (hour) => {
      const { clock, light, player, stage } = game;
      Object.defineProperty(clock, "hour", { get: () => hour, set() {} });
      await new Promise(requestAnimationFrame);
      await light.settled();
      stage.camera.position.set(...player.eye);
      stage.view.update(stage.camera, Infinity);
      await new Promise((resolve) => addEventListener("drawn", resolve, { once: true }));
    }, hour);
    const pixels = await screenshot(this.page, name);
    await this.page.evaluate(
      (value) => void Object.defineProperty(game.clock, "hour", { value, writable: true }),
      hour,
    );
    return [0, 1, 2].map((c) => pixels.reduce((sum, pixel) => sum + pixel[c], 0) / pixels.length);
  }
}

Deno.test("the game", (t) =>
  withExample("game", async (page, url) => {
    const visitor = new Visitor(page);
    await page.goto(`${url}?distance=16`);
    await visitor.enter();

    await t.step("the player walks along the jetty, jumps and lands", async () => {
      await visitor.place([21.5, JETTY, 0.5], [0, JETTY + 1, 0.5]);
      await visitor.hold("w", () => game.player.position.x < 19);
      assertEquals(await page.evaluate(() => game.player.position.y.toFixed(2)), `${JETTY}.00`);
      await visitor.hold("Space", () => game.player.position.y > 26.7);
      await page.waitForFunction(() => game.player.position.y.toFixed(2) === "26.00");
    });

    await t.step("the player sinks in the lake and swims up", async () => {
      await visitor.place([12.5, 24, -8.5], [0, 24, -8.5]);
      await page.waitForFunction(() => game.player.isInWater());
      await visitor.hold("Space", () => !game.player.isInWater());
    });

    const brick: Vec3 = [17, JETTY, 0], torch: Vec3 = [18, JETTY, 0], hole: Vec3 = [19, 25, 1];
    await t.step("the player builds, hangs a torch and digs", async () => {
      await visitor.place([21.5, JETTY, 0.5], [17.5, JETTY, 0.5]);
      await page.keyboard.press("2");
      await page.keyboard.press("e");
      await visitor.place([21.5, JETTY, 0.5], [18, JETTY + 0.5, 0.5]);
      await page.keyboard.press("6");
      await page.dispatchEvent("#canvas", "mousedown", { button: 2 });
      await visitor.place([21.5, JETTY, 0.5], [19.5, JETTY, 1.5]);
      await page.dispatchEvent("#canvas", "mousedown", { button: 0 });
      assertEquals(await visitor.blocksAt(brick, torch, hole), ["Bricks", "Torch", ""]);
    });

    await t.step("no block is built inside the player", async () => {
      await visitor.place([21.5, JETTY, 0.5], [21.4, JETTY, 0.5]);
      await page.keyboard.press("1");
      await page.keyboard.press("e");
      assertEquals(await visitor.blocksAt([21, JETTY, 0]), [""]);
    });

    await t.step("edits and the player's place survive a reload", async () => {
      await visitor.place([22.5, JETTY, 0.25], [17, JETTY, 0.5]);
      await page.evaluate(() => game.streamer.flush());
      await page.reload();
      await visitor.enter();
      assertEquals(await visitor.blocksAt(brick, torch, hole), ["Bricks", "Torch", ""]);
      const [x, , z] = await page.evaluate(() => game.player.eye);
      assertEquals([x, z], [22.5, 0.25]);
    });

    await t.step("night is dark but for the torches, and passes", async () => {
      const day = await visitor.colorAt(12, "game_day");
      const night = await visitor.colorAt(0, "game_night");
      assertLess(night[2], day[2] / 2);
      assertGreater(night[0] / night[2], day[0] / day[2]);

      await page.evaluate(() => game.clock.hour = 17);
      await visitor.hold("t", () => {
        const isSunInEast = game.space.physics.sun!.direction[0] > 0;
        return game.clock.hour > 7 && game.clock.hour < 12 && isSunInEast;
      });
    });

    await t.step("the land stays however high the player flies", async () => {
      await page.keyboard.press("f");
      await visitor.place([22.5, 100, 0.5], [0, 100, 0.5]);
      await visitor.hold("Space", () => game.player.position.y > 130);
      assertEquals(await visitor.blocksAt(brick), ["Bricks"]);
    });

    await t.step("starting again forgets the edits", async () => {
      await page.evaluate(() => document.exitPointerLock());
      await page.waitForSelector("#menu");
      page.once("dialog", (dialog) => dialog.accept());
      await Promise.all([page.waitForEvent("load"), page.click("#reset")]);
      await page.waitForFunction(() => "game" in globalThis);
      assertEquals(await visitor.blocksAt(brick, torch, hole), ["", "", "Planks"]);
    });
  }));

Deno.test("the game on a phone", () =>
  withExample("game", async (page, url) => {
    const visitor = new Visitor(page), browser = await page.context().newCDPSession(page);
    await browser.send("Emulation.setTouchEmulationEnabled", { enabled: true });
    await page.setViewportSize({ width: 390, height: 560 });
    await page.goto(`${url}?distance=16`);
    await visitor.enter();
    const touch = (type: "touchStart" | "touchMove" | "touchEnd", ...at: number[][]) =>
      browser.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: at.map(([x, y]) => ({ x, y })),
      });

    await visitor.place([21.5, JETTY, 0.5], [18.5, JETTY, 0.5]);
    const button = (await page.getByRole("button", { name: "Build" }).boundingBox())!;
    await touch("touchStart", [button.x + 30, button.y + 30]);
    await touch("touchEnd");
    await page.waitForFunction(() => game.space.get([18, 26, 0]) === game.blocks.planks);

    await touch("touchStart", [80, 300]);
    await touch("touchMove", [80, 240]);
    await page.waitForFunction(() => game.player.position.x.toFixed(2) === "19.30"); // At the block.
    await touch("touchEnd");

    await touch("touchStart", [250, 200]);
    await touch("touchMove", [350, 200]);
    await page.waitForFunction(() => game.player.gaze[2] < -0.3);
    await touch("touchEnd");

    const { x, width } = (await page.locator("#hotbar button").last().boundingBox())!;
    assertLess(x + width, 390);
  }));

Deno.test("the game in fifty lines", () =>
  withExample("three_minimal", async (page, url) => {
    const source = new URL("../../examples/three_minimal/main.ts", import.meta.url);
    assertLess((await Deno.readTextFile(source)).trimEnd().split("\n").length, 51);

    // The flight's clock stands still, so that what is clicked stays in view.
    await page.addInitScript(() => {
      const request = requestAnimationFrame;
      globalThis.requestAnimationFrame = (callback) => request(() => callback(0));
    });
    await page.goto(url);
    const waitForShare = async (name: string, share: number, test: (rgb: number[]) => boolean) => {
      for (let tries = 0; tries < 300; tries++) {
        if ((await screenshot(page, name)).filter(test).length > share * WIDTH * HEIGHT) return;
      }
      throw new Error(`The page never showed ${name}`);
    };
    const isLamp = ([r, g, b]: number[]) => r > 240 && r > g + 20 && g > b;

    await waitForShare("minimal_hills", 0.15, ([r, g, b]) => g > r + 10 && g > b + 20);
    assertEquals((await screenshot(page, "minimal_hills")).filter(isLamp), []);
    await page.mouse.click(WIDTH / 2, 0.85 * HEIGHT);
    await waitForShare("minimal_lamp", 0.0005, isLamp);
  }));
