// What `SpaceView` draws, pixel by pixel.
import { assert, assertEquals, assertLess } from "@std/assert";
import { withKit } from "./_view_page.ts";

Deno.test("the pixels of a SpaceView", (t) =>
  withKit(async (inPage) => {
    await t.step("match renderImage's: unlit, lit, indoors, in sun and at night", async () => {
      const gaps = await inPage(async ({ yard, Rig, Rgb, difference }) => {
        // Four chunks meet in the hut.
        const space = yard([34, 0, 4]), rig = new Rig(space, { width: 240, antialias: true });
        const { physics } = space, gaps: Record<string, ReturnType<typeof difference>> = {};
        const compare = async (name: string) =>
          gaps[name] = difference(rig.shoot(`${name}-view`), await rig.picture(`${name}-picture`));
        rig.look([38, 7, 17], [34, 1, 4]);
        space.physics = { ...physics, light: { type: "none" } };
        await compare("unlit");
        space.physics = physics;
        space.evaluateLight(0);
        await compare("lit");
        rig.look([29.4, 2.5, 1.5], [34, 0.5, -1]);
        await compare("indoors");
        rig.look([38, 7, 17], [34, 1, 4]);
        space.physics = { ...physics, sun: { direction: [-5, 8, 4], color: new Rgb(1, 0.9, 0.7) } };
        space.evaluateLight(0);
        await compare("sun");
        rig.view.daylight.setScalar(0);
        rig.scene.background = null;
        const night = rig.shoot("night-view");
        space.physics = { ...physics, sky: { type: "uniform", color: Rgb.ZERO } };
        space.evaluateLight(0);
        return { ...gaps, night: difference(night, await rig.picture("night-picture")) };
      });
      for (const [name, { mean, p90 }] of Object.entries(gaps)) {
        assertLess(mean, 3, `The mean difference ${name}`);
        assertLess(p90, 8, `The 90th centile ${name}`);
      }
    });

    await t.step("have no specks on a large wall, solid or of water", async () => {
      const specks = await inPage(({ Space, Rig, THREE, box, paint, count }) => {
        const space = Space.builder(box([-64, 0, -64], [128, 1, 128])).lightPhysics({
          type: "none",
        }).build();
        const rig = new Rig(space, { width: 400 }), found = [];
        rig.scene.background = new THREE.Color(1, 0, 0);
        for (const alpha of [1, 0.99]) {
          const tiles = [paint(0, 0, 0.5, alpha), paint(0, 0, 0.51, alpha)];
          space.fill(space.bounds, ([x, , z]) => tiles[+(Math.sin(x * x + 7 * z * z * z) > 0.9)]);
          for (let i = 0; i < 6; i++) {
            rig.look([7 * Math.sin(i), 3 + 5 * i, 5 * Math.cos(i)], [Math.sin(3 * i), 0, i / 3]);
            found.push(count(rig.shoot(), (red) => red > 40));
          }
        }
        return found;
      });
      assertEquals(specks, new Array(12).fill(0));
    });

    await t.step("have no dark line along sunlit inside edges", async () => {
      const gaps = await inPage(({ Space, Block, AIR, Rig, Rgb, box, paint, difference }) => {
        const green = paint(0.2, 0.45, 0.1);
        const stair = Block.builder()
          .voxelsFn(2, ([, y, z]) => y === 0 || z === 0 ? green : AIR).build();
        const space = Space.builder(box([-12, -1, -8], [24, 6, 16]))
          .sun({ direction: [0, 1, 1], color: Rgb.ONE }).build();
        for (let y = -1; y < 4; y++) {
          space.fillUniform(box([-12, y, -8], [24, 1, 13 - 3 * y]), green);
        }
        space.fillUniform(box([-12, 0, 5], [24, 1, 1]), stair);
        space.fastEvaluateLight();
        // All that the camera sees is in the sun, so shadows should change nothing.
        return [space.physics.light, { type: "none" } as const].flatMap((light) => {
          space.physics = { ...space.physics, light };
          return [true, false].map((antialias) => {
            const rig = new Rig(space, { antialias }).look([-3, 12, 22], [0, 0, 0]);
            const shaded = rig.shoot(`steps-${light.type}-${antialias}`);
            rig.view.receiveShadow = false;
            return difference(shaded, rig.shoot()).most;
          });
        });
      });
      assertEquals(gaps, [0, 0, 0, 0]);
    });

    await t.step("show each pixel of each face upright, and their mean from afar", async () => {
      const { wrong, far } = await inPage(({ Space, Block, Rgb, Rig, THREE, box, picture }) => {
        const all = picture(4, (x, y) => [40 + 50 * x, 40 + 50 * y, (x + y) % 2 ? 200 : 0]);
        const block = Block.builder().faces({ all }).build();
        const space = Space.builder(box([-90, 0, -90], [180, 1, 180])).lightPhysics({
          type: "none",
        }).build();
        space.set([0, 0, 0], block);
        const rig = new Rig(space, { width: 64 }), wrong: string[] = [];
        const camera = new THREE.OrthographicCamera(-0.5, 0.5, 0.5, -0.5);
        const sides = [[-1, 0, 0], [0, -1, 0], [0, 0, -1], [1, 0, 0], [0, 1, 0], [0, 0, 1]];
        sides.forEach((normal, face) => {
          camera.position.fromArray(normal).multiplyScalar(2).addScalar(0.5);
          camera.up.set(0, +!normal[1], -normal[1]);
          camera.lookAt(0.5, 0.5, 0.5);
          const { data } = rig.shoot(undefined, camera), shade = [0.72, 0.6, 0.86][face % 3];
          for (let i = 0; i < 64 * 48; i++) {
            const at = 4 * (4 * Math.floor(i / 64 / 12) + (i % 64 >> 4));
            const given = Rgb.fromSrgb8([all.data[at], all.data[at + 1], all.data[at + 2]]);
            const shown = given.scale(face === 4 ? 1 : shade).toSrgb8();
            if (shown.some((byte, k) => Math.abs(byte - data[4 * i + k]) > 1)) {
              wrong.push(`${face} ${i}`);
            }
          }
        });
        space.fillUniform(space.bounds, block);
        const blues = [0, 0.13, 0.31].flatMap((shift) =>
          [...rig.look([shift, 60, 30], [shift, 0, 0]).shoot().data].filter((_, i) => i % 4 === 2)
        );
        return { wrong: wrong.slice(0, 5), far: [Math.min(...blues), Math.max(...blues)] };
      });
      assertEquals(wrong, []);
      // Half of the pixels have blue 200, and half of its light is byte 146.
      assert(far[0] >= 144 && far[1] <= 148, `Blue runs from ${far[0]} to ${far[1]}`);
    });

    await t.step("blend glass in the right order from both sides, across chunks", async () => {
      const colors = await inPage(({ Space, Rig, box, paint }) => {
        const space = Space.builder(box([-9, -9, -9], [18, 18, 18])).lightPhysics({ type: "none" })
          .build();
        const rig = new Rig(space, { width: 64 });
        space.fillUniform(box([-8, -1, -8], [16, 1, 16]), paint(1, 0, 0, 0.4));
        space.fillUniform(box([-8, 0, -8], [9, 1, 16]), paint(0, 0, 1, 0.4));
        return [[5, 6, 1], [-7, 4, -3], [5, -6, 1], [-7, -4, -3]].map(([x, y, z]) =>
          rig.colorAt(rig.look([x, y, z], [-2, 0, 0]).shoot(), [-2, 0, 0])
        );
      });
      assertEquals(colors.map(([red, , blue]) => blue > red), [true, true, false, false]);
    });

    await t.step("keep a sealed room black, under the sun and beside a lamp", async () => {
      const lit = await inPage(({ Space, Rig, Rgb, AIR, box, paint, glowing, count }) => {
        const space = Space.builder(box([-6, -6, -6], [12, 12, 12])).sun({
          direction: [1, 2, 0.5],
          color: new Rgb(3, 3, 3),
        }).build();
        // Its walls meet only at their edges, so every corner is a diagonal gap.
        for (const size of [[8, 6, 6], [6, 8, 6], [6, 6, 8]] as const) {
          space.fillUniform(
            box([-size[0] / 2, -size[1] / 2, -size[2] / 2], size),
            paint(0.8, 0.8, 0.8),
          );
        }
        space.fillUniform(box([-3, -3, -3], [6, 6, 6]), AIR);
        space.set([3, 3, 0], glowing(50, 50, 50));
        space.evaluateLight(0);
        const rig = new Rig(space);
        return [[3, 3, 3], [-3, -3, -3], [-3, -3, 3], [3, 3, -1]].map(([x, y, z]) =>
          count(
            rig.look([-x / 2, -y / 2, -z / 2], [x, y, z]).shoot(`sealed${x}${y}${z}`),
            (r, g, b) => r + g + b > 0,
          )
        );
      });
      assertEquals(lit, [0, 0, 0, 0]);
    });

    await t.step("do not flash in a dark cave while an edit waits for its light", async () => {
      const brightest = await inPage(({ sealedRoom, paint, Rig, AIR, box }) => {
        const stone = paint(0.8, 0.8, 0.8), space = sealedRoom(12, stone);
        space.fillUniform(box([1, 1, 1], [10, 10, 2]), stone);
        space.evaluateLight(0);
        const rig = new Rig(space).look([6, 4, 10], [6, 2, 2]);
        rig.shoot();
        space.set([6, 4, 2], AIR);
        space.set([5, 1, 5], stone);
        return rig.shoot().data.reduce((most, byte, i) => i % 4 < 3 ? Math.max(most, byte) : most);
      });
      assertLess(brightest, 16);
    });

    await t.step("are the same a billion cubes from the origin, sun and all", async () => {
      const gap = await inPage(({ yard, Rig, Rgb, difference }) => {
        const [near, far] = [0, 1e9].map((out) => {
          const space = yard([out, 0, -out]);
          space.physics = { ...space.physics, sun: { direction: [-5, 8, 4], color: Rgb.ONE } };
          // Unlike settled light, a guess is the same everywhere to the last byte.
          space.fastEvaluateLight();
          return new Rig(space).look([out + 4, 7, 13 - out], [out, 1, -out]).shoot(`out-${out}`);
        });
        return difference(near, far);
      });
      // Only the edges of shadows differ, by where the texels of their map fall.
      assertLess(gap.mean, 0.3, "The mean difference");
      assertEquals(gap.p90, 0);
    });
  }));
