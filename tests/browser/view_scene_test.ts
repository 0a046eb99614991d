// How `SpaceView` gets on with the rest of a three.js scene, and with the GPU.
import { assert, assertEquals, assertGreater, assertLess } from "@std/assert";
import { withKit } from "./_view_page.ts";

Deno.test("a SpaceView in a scene", (t) =>
  withKit(async (inPage) => {
    await t.step(
      "is drawn as a Lambert mesh is: lights, shadows, fog and tone mapping",
      async () => {
        const gaps = await inPage(({ Space, Rig, THREE, box, paint, difference }) => {
          const space = Space.builder(box([-8, -1, -8], [16, 4, 16])).lightPhysics({ type: "none" })
            .build();
          const rig = new Rig(space).look([7, 8, 9], [0, 0, 0]), { scene, view, renderer } = rig;
          const twin = new THREE.Group(), material = new THREE.MeshLambertMaterial();
          material.color.setRGB(0.5, 0.3, 0.2);
          for (const region of [box([-8, -1, -8], [16, 1, 16]), box([-1, 0, -1], [2, 3, 2])]) {
            space.fillUniform(region, paint(0.5, 0.3, 0.2));
            const mesh = new THREE.Mesh(new THREE.BoxGeometry(...region.size()), material);
            mesh.position.set(...region.toFree().center());
            mesh.castShadow = mesh.receiveShadow = true;
            twin.add(mesh);
          }
          for (const group of [view, twin]) {
            group.rotation.set(0.1, 0.5, 0);
            group.scale.setScalar(0.8);
            group.position.x = 1;
          }
          const beam = new THREE.DirectionalLight(0xffffff, 3),
            bulb = new THREE.PointLight(0x4080ff, 60);
          const guest = new THREE.Mesh(new THREE.SphereGeometry(), material);
          beam.position.set(-4, 9, 2);
          bulb.position.set(5, 4, -2);
          guest.position.set(2, 2, 3);
          beam.castShadow =
            bulb.castShadow =
            guest.castShadow =
            renderer.shadowMap.enabled =
              true;
          scene.add(twin, beam, bulb, guest);
          scene.fog = new THREE.Fog(0x808080, 8, 30);
          renderer.toneMapping = THREE.ACESFilmicToneMapping;
          view.daylight.setScalar(0);
          const [ours, theirs] = [true, false].map((isOurs) => {
            twin.visible = !(view.visible = isOurs);
            return rig.shoot(isOurs ? "citizen-view" : "citizen-lambert");
          });
          twin.visible = !(view.visible = true);
          view.castShadow = false;
          return [difference(ours, theirs).mean, difference(rig.shoot(), theirs).mean];
        });
        assertLess(gaps[0], 0.3);
        assertGreater(gaps[1], 1);
      },
    );

    await t.step(
      "lends its sun to other objects, and skips what is behind the camera",
      async () => {
        const { open, shaded, calls } = await inPage(({ Space, Rig, Rgb, THREE, box, paint }) => {
          const space = Space.builder(box([-8, 0, -8], [200, 4, 16])).lightPhysics({ type: "none" })
            .sun({ direction: [0, 1, 0], color: new Rgb(0.5, 0.5, 0.5) }).build();
          space.fillUniform(box([-4, 3, -2], [4, 1, 4]), paint(1, 1, 1));
          const rig = new Rig(space).look([0, 2, 9], [0, 0, 0]);
          const floor = new THREE.Mesh(
            new THREE.BoxGeometry(12, 0.01, 6),
            new THREE.MeshLambertMaterial(),
          );
          floor.receiveShadow = true;
          rig.scene.add(floor);
          const pixels = rig.shoot("lent-sun");
          const [open, shaded] = [2, -2].map((x) => rig.colorAt(pixels, [x, 0, 0])[0]);
          space.physics = { ...space.physics, sun: undefined };
          space.set([150, 0, 0], paint(1, 1, 1));
          const calls = [-1, 1].map((way) => {
            rig.look([100, 0, 0], [100 + way, 0, 0]).shoot();
            return rig.renderer.info.render.calls;
          });
          return { open, shaded, calls };
        });
        // Half of white is byte 188.
        assertEquals([open, shaded, calls], [188, 0, [3, 1]]);
      },
    );

    await t.step("follows an assigned daylight, variance shadows and an override", async () => {
      const seen = await inPage(({ Space, Rig, Rgb, THREE, box, paint }) => {
        const space = Space.builder(box([-8, -1, -8], [16, 5, 16])).lightPhysics({ type: "none" })
          .sun({ direction: [0, 1, 0], color: Rgb.ONE }).build();
        space.fillUniform(box([-8, -1, -8], [16, 1, 16]), paint(0.25, 0.25, 0.25));
        space.fillUniform(box([-4, 3, -2], [4, 1, 4]), paint(1, 1, 1));
        space.fillUniform(box([0, 3, -2], [4, 1, 4]), paint(0, 0, 1, 0.5));
        const rig = new Rig(space, { width: 64 }).look([0, 2, 9], [0, 0, 0]);
        const floorAt = (x: number) => rig.colorAt(rig.shoot(), [x, 0, 0]);
        rig.renderer.shadowMap.type = THREE.VSMShadowMap;
        rig.view.sun.shadow.mapSize.setScalar(256);
        const [underRoof, underGlass] = [-2, 2].map((x) => floorAt(x)[0]);
        Object.assign(rig.view, { daylight: new THREE.Color(0, 0, 0) });
        const night = floorAt(2);
        rig.scene.overrideMaterial = new THREE.MeshNormalMaterial({ flatShading: true });
        return { underRoof, underGlass, night, facesUp: floorAt(2)[1] > 240 };
      });
      // A quarter of white is byte 137, and half is 188.
      assertEquals(seen, { underRoof: 137, underGlass: 188, night: [0, 0, 0], facesUp: true });
    });

    await t.step("survives a lost context, with the edits made meanwhile", async () => {
      const gaps = await inPage(async ({ yard, Block, Rig, Rgb, paint, picture, difference }) => {
        const space = yard();
        space.physics = { ...space.physics, sun: { direction: [-5, 8, 4], color: Rgb.ONE } };
        const rig = new Rig(space).look([4, 7, 13], [0, 1, 0]), { renderer } = rig;
        const heard = (type: string) =>
          new Promise((resolve) =>
            renderer.domElement.addEventListener(type, () => setTimeout(resolve))
          );
        // These fill more than the atlas's first layer, and the edit below changes only its last.
        const all = picture(128, (x, y) => [2 * x, 2 * y, 0]),
          top = picture(128, (x, y) => [0, x, y]);
        space.set([-2, 1, 6], Block.builder().faces({ all, top }).build());
        const before = rig.shoot();
        renderer.forceContextLoss();
        await heard("webglcontextlost");
        space.set([2, 3, 5], paint(1, 0, 1));
        rig.view.update(rig.camera, Infinity);
        renderer.render(rig.scene, rig.camera);
        renderer.forceContextRestore();
        await heard("webglcontextrestored");
        const after = rig.shoot("restored"),
          fresh = new Rig(space).look([4, 7, 13], [0, 1, 0]).shoot();
        return [difference(after, fresh).most, difference(after, before).most];
      });
      assertEquals(gaps[0], 0);
      assertGreater(gaps[1], 50);
    });

    await t.step(
      "holds no more GPU objects after a long walk, and none once disposed",
      async () => {
        const { counts, left } = await inPage(async (kit) => {
          const { Space, GridAab, Streamer, Rig, paint, ball, watchObjects } = kit;
          const space = Space.empty(GridAab.EVERYWHERE),
            round = ball(),
            water = paint(0, 0, 1, 0.5);
          const streamer = new Streamer(space, {
            radius: 48,
            generate: ({ lower }) => {
              const ground = paint(0.5, (lower[0] % 999 + 999) / 2000, 0.2);
              return ([x, y, z]) =>
                y === 4 ? ground : y !== 5 || z % 32 ? undefined : x % 32 ? water : round;
            },
          });
          const rig = new Rig(space, { width: 32, viewDistance: 30 }), counts = [];
          const objects = watchObjects(rig.renderer);
          for (let x = 0; x <= 960; x += 16) {
            await streamer.moveTo([x, 8, 16]);
            rig.look([x, 8, 16], [x + 9, 4, 16]).shoot();
            if (x % 192 === 0) counts.push(objects());
          }
          rig.view.dispose();
          return { counts, left: objects() };
        });
        assertGreater(counts[1], 10);
        assert(counts.slice(1).every((count) => count === counts[1]), `Counts: ${counts}`);
        assertEquals(left, 0);
      },
    );
  }));
