// The world: an endless space that is generated round the player, lit, and kept in IndexedDB.
import { GridAab, Rgb, Space, Streamer, type Vec3 } from "@cubespace/core";
import * as store from "idb-keyval";
import { blocks } from "./blocks.ts";
import { HEIGHT } from "./land.ts";
import { generate } from "./terrain.ts";

const FAR = 2 ** 30;

export const space = Space.builder(GridAab.fromLowerUpper([-FAR, 0, -FAR], [FAR, HEIGHT, FAR]))
  .skyColor(new Rgb(0.52, 0.62, 0.82))
  // farField keeps the sky out of caves, and separateLamps lets night fall with no relighting.
  .lightPhysics({ type: "rays", maximumDistance: 20, farField: true, separateLamps: true })
  .build();

export const light = space.keepLit({
  threads: Math.max(2, Math.min(4, navigator.hardwareConcurrency - 1)),
});

// Tiles are whole columns, so no cave is ever without its roof. Only edited tiles are stored.
export const streamer = new Streamer(space, {
  radius: 16,
  tileSize: [32, HEIGHT, 32],
  generate,
  blocks,
  store,
});

/** Loads the land round a point, however high above it that is, and lights it from there out. */
export function followPlayer(eye: Vec3): Promise<void> {
  space.focus = eye;
  return streamer.moveTo([eye[0], 0, eye[2]]);
}

/** Whether the tile at a place has come. */
export function isLoaded(x: number, z: number): boolean {
  return space.get([Math.floor(x), 0, Math.floor(z)]) === blocks.bedrock;
}
