// The options that choose a scene's light and its picture.
import { assertEquals } from "@std/assert";
import { decode } from "fast-png";
import type { Flags } from "../../cli/_arguments.ts";
import { setPhysics } from "../../cli/_physics.ts";
import { SKIES } from "../../cli/_skies.ts";
import { readUniverse, readVox, writeGlb } from "../../formats/mod.ts";
import { Block, Rgb, Rgba, Space, YieldProgress } from "../../mod.ts";
import { renderImage, type RenderImageOptions } from "../../render/mod.ts";
import { cliTest, SCENE } from "./_harness.ts";

const FAR = { type: "rays", maximumDistance: 30, farField: true } as const;

async function sceneBy(direction = SKIES.day.sun.direction): Promise<Space> {
  const space = await readVox(SCENE), sun = { ...SKIES.day.sun, direction };
  space.physics = { ...space.physics, sky: SKIES.day.sky, sun, light: FAR };
  await space.evaluateLightAsync(0);
  return space;
}

cliTest(
  "render gives a .vox file a sun and the far field, and obeys its options",
  async (shell) => {
    const expect = async (options: string, space: Space, view: RenderImageOptions) => {
      await shell.ok(`render scene.vox -o a.png --size 24x16 --threads 1${options}`);
      const { data } = await renderImage(space, { ...view, width: 24, height: 16 });
      assertEquals([...decode(shell.read("a.png")).data], [...data], options);
    };
    const space = await sceneBy();
    await expect("", space, {});
    await expect(" --sun -1,2,-1", await sceneBy([-1, 2, -1]), {});
    await expect(" --background transparent --ground", space, {
      background: "transparent",
      ground: true,
    });
    await expect(" --background 0,1,0", space, { background: new Rgb(0, 1, 0) });
    const position = [0, -0.4, 22] as const;
    await expect(" --view spawn", space, { camera: { position, direction: [0, 0, -1], fov: 70 } });
    await expect(" --view spawn --target 1,0,0 --fov 9", space, {
      camera: { position, target: [1, 0, 0], fov: 9 },
    });
  },
);

cliTest(
  "convert writes a sunlit lightmap by default, and other styles and scales",
  async (shell) => {
    const [lit, unlit] = [await sceneBy(), await readVox(SCENE)];
    const expected = {
      "": await writeGlb(lit, { style: "lightmap" }),
      " --style vertex --exposure 0.5": await writeGlb(lit, { style: "vertex", exposure: 0.5 }),
      " --style plain --scale 0.1": await writeGlb(unlit, { style: "plain", scale: 0.1 }),
    };
    for (const [options, bytes] of Object.entries(expected)) {
      await shell.ok(`convert scene.vox a.glb --threads 1${options}`);
      assertEquals(shell.read("a.glb"), bytes, options);
    }
  },
);

cliTest("a universe gets only the light that is asked for", async (shell) => {
  const physicsAfter = async (line: string) => {
    await shell.ok(`convert ${line} --no-light`);
    return (await readUniverse(shell.read("a.alliscubesjson"))).spaces()[0].physics;
  };
  const { physics } = await readVox(SCENE), again = "a.alliscubesjson a.alliscubesjson";
  assertEquals(await physicsAfter("scene.vox a.alliscubesjson"), physics);
  const sun = { direction: [-1, 2, 1], color: SKIES.day.sun.color } as const;
  assertEquals(await physicsAfter(`${again} --sun -1,2,1`), { ...physics, sun });
  assertEquals(await physicsAfter(`${again} --sky 0,0,2 --light-distance 9 --far-field on`), {
    ...physics,
    sun,
    sky: { type: "uniform", color: new Rgb(0, 0, 2) },
    light: { ...FAR, maximumDistance: 9 },
  });
});

async function physicsOf(flags: Flags, space = Space.emptyPositive(1, 1, 1)) {
  await setPhysics(space, flags, true, new YieldProgress());
  return space.physics;
}

Deno.test("a named sky brings its own sun, which --sun turns or takes away", async () => {
  assertEquals((await physicsOf({ sky: "night" })).sun, SKIES.night.sun);
  assertEquals((await physicsOf({ sky: "dusk", sun: [0, 1, 0] })).sun?.color, SKIES.dusk.sun.color);
  assertEquals((await physicsOf({ sky: "overcast" })).sun, undefined);
  assertEquals((await physicsOf({ sky: "dusk", sun: "off" })).sun, undefined);
  assertEquals((await physicsOf({ "light-distance": 5 })).light, { ...FAR, maximumDistance: 5 });
});

Deno.test("the default sun is mirrored with a room's open side", async () => {
  const [x, y, z] = SKIES.day.sun.direction;
  for (const [wall, expected] of [[0, [x, y, z]], [11, [-x, y, -z]]] as const) {
    const room = Space.emptyPositive(12, 12, 12);
    room.fill(room.bounds, ([x, y, z]) => {
      if (x === wall || z === wall) return Block.fromColor(Rgba.WHITE);
      return y < 1 + (x + z) % 3 ? Block.fromColor(new Rgba(x / 12, 0, z / 12, 1)) : undefined;
    });
    assertEquals((await physicsOf({}, room)).sun?.direction, expected);
  }
});
