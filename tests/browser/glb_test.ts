// Set SCREENSHOTS to a folder to keep the pictures.
import { assertEquals, assertGreater, assertLess } from "@std/assert";
import { encode } from "fast-png";
import { writeGlb } from "../../formats/mod.ts";
import { Rgb, type Vec3 } from "../../math/mod.ts";
import { renderImage } from "../../render/mod.ts";
import { Space } from "../../space/mod.ts";
import { garden } from "../support/garden.ts";
import { box, paint } from "../support/scenes.ts";
import { withViewer } from "./_glb_page.ts";

const SIZE = { width: 800, height: 600 }, BACKGROUND: Vec3 = [0.25, 0.33, 0.5];
const CAMERAS: { position: Vec3; target: Vec3; fov: number }[] = [
  { position: [17.3, 19.1, 25.2], target: [0, -1, 0], fov: 40 },
  { position: [9.2, 9.3, -16.4], target: [0, 0, 0], fov: 55 },
];

function keep(name: string, data: Uint8Array, { width, height } = SIZE): void {
  const folder = Deno.env.get("SCREENSHOTS");
  if (folder) Deno.writeFileSync(`${folder}/glb-${name}.png`, encode({ width, height, data }));
}

/** Over the pixels that are not background: the mean difference of a byte, and the share far off. */
function difference(a: ArrayLike<number>, b: ArrayLike<number>): { mean: number; far: number } {
  let sum = 0, far = 0, count = 0;
  for (let at = 0; at < a.length; at += 4) {
    if ([0, 1, 2].every((k) => a[at + k] === a[k] && b[at + k] === b[k])) continue;
    const errors = [0, 1, 2].map((k) => Math.abs(a[at + k] - b[at + k]));
    sum += (errors[0] + errors[1] + errors[2]) / 3;
    far += Math.max(...errors) > 24 ? 1 : 0;
    count++;
  }
  return { mean: sum / count, far: far / count };
}

/** A wall of patches in two reds, whose rectangles meet in thousands of T-junctions. */
function patchwork(): Space {
  const space = Space.builder(box([-60, -60, 0], [120, 120, 1])).lightPhysics({ type: "none" })
    .build();
  const reds = [paint(0.5, 0, 0), paint(0.6, 0, 0)];
  space.fill(space.bounds, ([x, y]) => reds[Math.floor((x + 3 * y * y) / (3 + (y & 3))) & 1]);
  return space;
}

Deno.test("a .glb in three.js", (t) =>
  withViewer(async (view) => {
    const space = garden();
    space.evaluateLight(0);
    const shots = CAMERAS.map((camera) => ({
      ...SIZE,
      camera,
      background: BACKGROUND,
      antialias: true,
    }));
    const render = (i: number) =>
      renderImage(space, {
        ...SIZE,
        camera: CAMERAS[i],
        bloom: 0,
        background: new Rgb(...BACKGROUND),
      });

    await t.step("a lightmap looks like renderImage's picture, shadows included", async () => {
      const pictures = await view(await writeGlb(space, { style: "lightmap" }), ...shots);
      for (const [i, picture] of pictures.entries()) {
        keep(`lightmap-${i}`, picture);
        const { mean, far } = difference(picture, (await render(i)).data);
        assertLess(mean, 3);
        assertLess(far, 0.04);
      }
      const { physics } = space;
      space.physics = {
        ...physics,
        sun: { direction: [0.5, 0.8, 0.45], color: physics.sun!.color },
      };
      assertGreater(difference(pictures[0], (await render(0)).data).mean, 6);
      space.physics = physics;
    });

    await t.step("vertex colours come near it, though their shadows are coarse", async () => {
      const [picture] = await view(await writeGlb(space), shots[0]);
      keep("vertex", picture);
      assertLess(difference(picture, (await render(0)).data).mean, 8);
    });

    await t.step(
      "from above under an even light, plain looks like a picture with light off",
      async () => {
        const camera = {
          position: [0.1, 200, 0.2] as const,
          target: [0.1, 0, 0] as const,
          fov: 7.5,
        };
        const shot = { ...shots[0], camera, ambient: 1 };
        const [picture] = await view(await writeGlb(space, { style: "plain" }), shot);
        keep("plain", picture);
        space.physics = { ...space.physics, light: { type: "none" }, sun: undefined };
        const background = new Rgb(...BACKGROUND);
        const { data } = await renderImage(space, { ...SIZE, camera, bloom: 0, background });
        assertLess(difference(picture, data).mean, 4);
      },
    );

    await t.step("no background shows through a wall, as it does at T-junctions", async () => {
      const size = { width: 1000, height: 1000 };
      const shots = [[9.1, 7.3, 80], [-21.7, 13.9, 70], [3.3, -30.1, 60]].map((position) => ({
        ...size,
        camera: { position, target: [0.3, 0.7, 1], fov: 50 },
        background: [0, 1, 0],
      }));
      const specks = async (style: "vertex" | "lightmap") => {
        const pictures = await view(await writeGlb(patchwork(), { style }), ...shots);
        keep(`wall-${style}`, pictures[1], size);
        return pictures.flatMap((data) => [...data.filter((n, i) => i % 4 === 1 && n > 8)]).length;
      };
      assertGreater(await specks("vertex"), 0);
      assertEquals(await specks("lightmap"), 0);
    });
  }));
