// Set SCREENSHOTS to a folder to keep a picture of each step.
import { Buffer } from "node:buffer";
import { assert, assertEquals, assertGreater, assertStringIncludes } from "@std/assert";
import { stop as stopBundler } from "esbuild";
import { decode } from "fast-png";
import type { Page } from "playwright-core";
import { serveExample } from "../../examples/serve.ts";
import { readUniverse, readVox, writeUniverse, writeVox } from "../../formats/mod.ts";
import { AIR, Rgb, Space, Universe } from "../../mod.ts";
import { BRICK, STONE } from "../support/meshes.ts";
import { withPage } from "./_chromium.ts";

const WIDTH = 640, HEIGHT = 480;
const MARKUP = "<img src=x onerror=alert(1)>";

/** Decks on pillars: few faces to draw, but so many cubes to light that a bake takes seconds. */
function carPark(): Space {
  const space = Space.emptyPositive(96, 25, 96);
  space.fill(
    space.bounds,
    ([x, y, z]) => y % 12 === 0 ? STONE : x % 32 === 16 && z % 32 === 16 ? BRICK : AIR,
  );
  return space;
}

/** A slab under a dim sky, on which a lamp stands out. */
function nightSlab(): Universe {
  const universe = new Universe(), space = universe.insert("world", Space.emptyPositive(9, 4, 9));
  space.physics = { ...space.physics, sky: { type: "uniform", color: new Rgb(0.05, 0.05, 0.05) } };
  space.fill(space.bounds, ([, y]) => y === 0 ? STONE : AIR);
  return universe;
}

/** Runs in the page: counts the frames that WebGL draws while light is being computed. */
function countFramesWhileLighting(): void {
  const { prototype } = WebGL2RenderingContext, { clear } = prototype;
  prototype.clear = function (mask) {
    const task = document.querySelector<HTMLElement>("#task:not([hidden])");
    const { dataset } = document.body;
    if (task?.textContent?.includes("Lighting")) {
      dataset.frames = `${Number(dataset.frames ?? 0) + 1}`;
    }
    clear.call(this, mask);
  };
}

/** Runs in the page, where it cannot be late: presses Cancel once lighting is part way. */
function cancelNextBake(): void {
  const label = document.querySelector("#label")!;
  new MutationObserver((_, observer) => {
    if (!/^Lighting [1-9]\d? /.test(label.textContent!)) return;
    observer.disconnect();
    document.querySelector<HTMLElement>("#cancel")!.click();
  }).observe(label, { childList: true });
}

/** What a user does with the page. */
class Visitor {
  constructor(readonly page: Page) {}

  open(name: string, bytes: Uint8Array): Promise<void> {
    const file = { name, mimeType: "application/octet-stream", buffer: Buffer.from(bytes) };
    return this.page.setInputFiles("#file", file);
  }

  drop(name: string, bytes: Uint8Array): Promise<void> {
    return this.page.evaluate(([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, [name, [...bytes]] as const);
  }

  async waitForScene(name: string): Promise<void> {
    await this.page.getByRole("heading", { name, exact: true }).waitFor();
  }

  async waitForTasks(): Promise<void> {
    await this.page.waitForSelector("#task", { state: "hidden" });
  }

  async save(format: string): Promise<{ name: string; bytes: Uint8Array }> {
    await this.page.selectOption("#format", format);
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.page.click("#save"),
    ]);
    return {
      name: download.suggestedFilename(),
      bytes: await Deno.readFile(await download.path()),
    };
  }

  async savedSpace(): Promise<Space> {
    return (await readUniverse((await this.save("alliscubesjson")).bytes)).spaces()[0];
  }

  /** Light follows an edit in the background. Waits until none is left to compute. */
  async waitForLight(): Promise<void> {
    while ((await this.savedSpace()).evaluateLight(0) > 0);
  }

  /** Waits for the picture to stand still, and gives the red byte at `x`, `y`. */
  async look(step: string, x = WIDTH / 2, y = HEIGHT / 2): Promise<number> {
    await this.waitForTasks();
    await this.page.mouse.move(0, 0);
    await this.page.waitForSelector("canvas[aria-busy=false]");
    const folder = Deno.env.get("SCREENSHOTS");
    const shoot = () => this.page.screenshot(folder ? { path: `${folder}/${step}.png` } : {});
    let former = await shoot(), latest = await shoot();
    while (!latest.equals(former)) [former, latest] = [latest, await shoot()];
    const { data, channels, width } = decode(latest);
    return data[channels * (y * width + x)];
  }
}

function countBlocks(space: Space): number {
  return space.blockData().reduce(
    (sum, { block, count }) => sum + (block.equals(AIR) ? 0 : count),
    0,
  );
}

Deno.test("the playground", async (t) => {
  const server = await serveExample("playground", 0);
  try {
    await withPage({ "/favicon.ico": "" }, (page) => visit(t, page, server.url), {
      args: ["--enable-unsafe-swiftshader"],
    });
  } finally {
    await server.stop();
    await stopBundler();
  }
});

async function visit(t: Deno.TestContext, page: Page, url: string): Promise<void> {
  const visitor = new Visitor(page), errors: string[] = [], requests: string[] = [];
  let workers = 0;
  page.setDefaultTimeout(120_000);
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("request", (request) => requests.push(request.url()));
  page.on("worker", () => workers++);
  await page.setViewportSize({ width: WIDTH, height: HEIGHT });
  await page.addInitScript(countFramesWhileLighting);
  const park = carPark();

  await t.step("lights its own scene at first", async () => {
    await page.goto(url);
    await visitor.waitForScene("Courtyard");
    const sky = await visitor.look("1-courtyard", 5, HEIGHT / 2);
    assertGreater(await visitor.look("1-courtyard"), sky + 20);
    assertEquals((await visitor.savedSpace()).evaluateLight(0), 0);
  });

  await t.step("opens a .vox file, whose name stays text, and cancels its bake", async () => {
    await page.evaluate(cancelNextBake);
    await visitor.open(`${MARKUP}.vox`, await writeVox(park));
    await visitor.waitForScene(`${MARKUP}.vox`);
    await page.waitForSelector("#resume");
    await visitor.look("2-cancelled");
    assertEquals(await page.locator("img").count(), 0);
    assertGreater((await visitor.savedSpace()).evaluateLight(255), 0);
  });

  await t.step(
    "finishes the bake with workers, drawing frames while the camera orbits",
    async () => {
      workers = 0;
      await page.evaluate(() => document.body.dataset.frames = "0");
      await page.click("#resume");
      await page.mouse.move(WIDTH / 2, HEIGHT / 2);
      await page.mouse.down();
      for (let i = 0; await page.isVisible("#task"); i++) {
        await page.mouse.move(WIDTH / 2 + 10 + i % 20, HEIGHT / 2 - 10);
      }
      await page.mouse.up();
      const frames = Number(await page.getAttribute("body", "data-frames"));
      assertGreater(frames, 3);
      assertGreater(workers, 0);
      await visitor.look("3-lit");
      const saved = await visitor.savedSpace();
      assertEquals([saved.evaluateLight(0), countBlocks(saved)], [0, countBlocks(park)]);
    },
  );

  await t.step("shows the error of a bad file, and keeps the scene", async () => {
    await visitor.open("cut.vox", (await writeVox(park)).subarray(0, 100));
    assertStringIncludes(await page.locator("#message.error").innerText(), "Cannot read .vox");
    await visitor.drop("markup.json", new TextEncoder().encode(JSON.stringify({ type: MARKUP })));
    await page.getByRole("alert").getByText(MARKUP).waitFor();
    await visitor.look("4-error");
    await visitor.waitForScene(`${MARKUP}.vox`);
    assertEquals(await page.locator("img").count(), 0);
    assertEquals(countBlocks(await visitor.savedSpace()), countBlocks(park));
  });

  await t.step("a lamp lights a dropped universe, and undo and redo follow", async () => {
    await visitor.drop("slab.alliscubesjson", await writeUniverse(nightSlab()));
    await visitor.waitForScene("slab.alliscubesjson");
    const floorAt = async (step: string) => {
      await visitor.waitForLight();
      return visitor.look(step, WIDTH / 2 + 60, HEIGHT / 2 + 10);
    };
    const dark = await floorAt("5-dark");
    await page.getByText("Lamp").click();
    await page.mouse.click(WIDTH / 2, HEIGHT / 2);
    assertGreater(await floorAt("6-lamp"), dark + 40);
    const withLamp = await visitor.savedSpace();
    assertEquals(countBlocks(withLamp), 82);
    assert(withLamp.distinctBlocks().some((block) => block.evaluate().lightEmission.r > 1));

    await page.click("#undo");
    assertGreater(dark + 3, await floorAt("7-undone"));
    assertEquals(countBlocks(await visitor.savedSpace()), 81);
    assert(await page.isDisabled("#undo"));
    await page.keyboard.press("Control+Shift+Z");
    assertGreater(await floorAt("8-redone"), dark + 40);
  });

  await t.step("removes a block, and saves as .vox and .glb", async () => {
    await page.getByText("Remove", { exact: true }).click();
    await page.mouse.click(WIDTH / 2 - 70, HEIGHT / 2 + 10);
    await visitor.look("9-removed");
    const vox = await visitor.save("vox"), glb = await visitor.save("glb");
    assertEquals([vox.name, countBlocks(await readVox(vox.bytes))], ["slab.vox", 81]);
    assertEquals([glb.name, new TextDecoder().decode(glb.bytes.slice(0, 4))], ["slab.glb", "glTF"]);
  });

  await t.step("fits a phone, where night leaves a lamp's light and dims the sky's", async () => {
    await page.setViewportSize({ width: 390, height: 500 });
    for (const control of await page.locator("button:visible, select, label:visible").all()) {
      const { x, width } = (await control.boundingBox())!;
      assert(x >= 0 && x + width <= 390, `${await control.innerText()} spans ${x} to ${x + width}`);
    }
    const day = await visitor.look("10-phone", 5, 120);
    await page.getByText("Night").click();
    assertGreater(day, await visitor.look("11-night", 5, 120));
    assertGreater(await visitor.look("11-night", 250, 255), 100);
  });

  await t.step("goes inside, and flies", async () => {
    await page.getByText("Inside").click();
    await visitor.look("12-inside");
    const before = await page.screenshot();
    await page.keyboard.down("s");
    let shots = 0;
    while (shots < 100 && before.equals(await page.screenshot())) shots++;
    assertGreater(100, shots);
    await page.keyboard.up("s");
  });

  assertEquals(errors, []);
  assertEquals(requests.filter((address) => !address.replace(/^blob:/, "").startsWith(url)), []);
}
