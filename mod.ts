/**
 * Voxel worlds with bounced, coloured light, for Deno, Node, Bun and browsers. Build, load or
 * stream a world, light it without freezing your program, then walk in it with three.js, draw it on
 * the CPU, or export it as glTF.
 *
 * ## Build a world and light it
 *
 * A {@linkcode Space} holds a {@linkcode Block} in each cube, with +Y up. Light from the sky, the
 * sun and lamps bounces between surfaces and takes on their colours.
 *
 * ```ts
 * import { Block, GridAab, Rgb, Rgba, Space } from "@cubespace/core";
 * import { writeGlb } from "@cubespace/core/formats";
 * import { renderImage } from "@cubespace/core/render";
 *
 * const stone = Block.fromColor(new Rgba(0.6, 0.6, 0.6, 1));
 * const brick = Block.fromColor(new Rgba(0.8, 0.1, 0.1, 1));
 * const lamp = Block.builder().color(Rgba.WHITE).lightEmission(new Rgb(20, 14, 6)).build();
 *
 * const space = Space.builder(GridAab.fromLowerSize([0, 0, 0], [16, 8, 16]))
 *   .sun({ direction: [1, 2, 1], color: new Rgb(2, 1.8, 1.5) })
 *   .build();
 * space.fillUniform(GridAab.fromLowerSize([0, 0, 0], [16, 1, 16]), stone);
 * space.fillUniform(GridAab.fromLowerSize([2, 1, 4], [12, 5, 1]), brick);
 * space.set([13, 1, 13], lamp);
 * await space.evaluateLightAsync(0);
 *
 * const { r, b } = space.getLighting([4, 1, 5]).value();
 * console.log(r > b); // true
 *
 * const picture = await renderImage(space, { width: 160 }); // RGBA bytes, with shadows
 * const model = await writeGlb(space, { style: "lightmap" }); // opens lit in a glTF viewer
 * ```
 *
 * Long work takes a {@linkcode YieldProgress}, through which it reports, lets the event loop run
 * and can be cancelled.
 *
 * ## An endless world in three.js
 *
 * Memory follows the content and not the bounds. A {@linkcode Streamer} keeps the tiles near the
 * player and stores their edits, `keepLit` follows each change on workers, and a `SpaceView` draws
 * the result.
 *
 * ```ts
 * import * as THREE from "three";
 * import { Block, GridAab, Rgba, Space, Streamer } from "@cubespace/core";
 * import { SpaceView } from "@cubespace/core/three";
 *
 * export function play(renderer: THREE.WebGLRenderer, camera: THREE.Camera): void {
 *   const grass = Block.fromColor(new Rgba(0.2, 0.5, 0.1, 1));
 *   const world = Space.empty(GridAab.EVERYWHERE);
 *   const streamer = new Streamer(world, {
 *     radius: 96,
 *     generate: () => ([x, y, z]) => y < 4 * Math.sin(x / 9) * Math.cos(z / 7) ? grass : undefined,
 *   });
 *   world.keepLit();
 *
 *   const view = new SpaceView(world);
 *   const scene = new THREE.Scene().add(view);
 *   renderer.setAnimationLoop(() => {
 *     streamer.moveTo(camera.position.toArray());
 *     view.update(camera);
 *     renderer.render(scene, camera);
 *   });
 * }
 * ```
 *
 * ## What else there is
 *
 * - Blocks with a picture on each face, or made of voxels: {@linkcode Block.builder}.
 * - All-or-nothing edits with undo: {@linkcode SpaceTransaction}.
 * - Picking and collision: {@linkcode Space.raycast} and {@linkcode Space.sweep}.
 * - Regions as compact bytes, for a disk or another player: {@linkcode Space.saveRegion}.
 * - Things that happen as time passes: {@linkcode Behavior} and {@linkcode Universe}.
 *
 * | Import                     | What it has                                                     |
 * | -------------------------- | --------------------------------------------------------------- |
 * | `@cubespace/core`          | The next three together                                         |
 * | `@cubespace/core/space`    | Blocks, spaces, light, streaming, transactions and saving       |
 * | `@cubespace/core/math`     | Boxes, faces, rotations, volumes, colours and rays              |
 * | `@cubespace/core/progress` | Reporting, yielding and cancelling, for any long work           |
 * | `@cubespace/core/three`    | `SpaceView`, for WebGL 2                                        |
 * | `@cubespace/core/render`   | Pictures on the CPU, and meshes for any renderer                |
 * | `@cubespace/core/formats`  | MagicaVoxel and universe files in and out, and glTF out         |
 *
 * ## The command
 *
 * It lights, draws and converts MagicaVoxel and universe files. It needs read, write and system
 * access. JSR's npm form has no `bin`, so `npx cubespace` does not find it there.
 *
 * ```sh
 * deno run -RWS jsr:@cubespace/core/cli render castle.vox   # writes castle.png
 * deno run -RWS jsr:@cubespace/core/cli convert castle.vox castle.glb
 * ```
 *
 * ## Where it runs
 *
 * Deno 2.0 (2.2 to check types), Node 20.16, Bun, and browsers that have WebAssembly with SIMD.
 * The library needs no permissions, and webpack, esbuild and Vite bundle it with no settings.
 *
 * A program written against one release works with every later one, and so does a saved file. The
 * light model and the file format follow Kevin Reid's Rust crate
 * [all-is-cubes](https://github.com/kpreid/all-is-cubes), with which this shares no code.
 *
 * @module
 */
export * from "./math/mod.ts";
export * from "./progress/mod.ts";
export * from "./space/mod.ts";
