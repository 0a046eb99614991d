// Finds which chunks an edit of one cube can affect directly: those with a lit cube that has a ray
// into it. Indoors or among hills that is a small part of all that lie within reach.
import type { LightScene } from "./scene.ts";
import { raysWithin } from "./rays.ts";
import { NO_RAYS, OPAQUE } from "../packed_light.ts";

/** A ray's steps, each as x, y and z from its start. */
type Path = Int8Array;

const NEIGHBOURHOOD = [
  0,
  0,
  0,
  1,
  0,
  0,
  -1,
  0,
  0,
  0,
  1,
  0,
  0,
  -1,
  0,
  0,
  0,
  1,
  0,
  0,
  -1,
];

let latest: { distance: number; paths: Path[] } | undefined;

function pathsWithin(distance: number): Path[] {
  if (latest?.distance === distance) return latest.paths;
  const paths = Array.from(raysWithin(distance), ({ moves }) => {
    const path = new Int8Array(3 * moves.length), cube = [0, 0, 0];
    for (let step = 0; step < moves.length; step++) {
      cube[moves[step] % 3] += moves[step] < 3 ? -1 : 1;
      for (let axis = 0; axis < 3; axis++) path[3 * step + axis] = cube[axis];
    }
    return path;
  });
  latest = { distance, paths };
  return paths;
}

/** Marks for tracing the chunks of the cube at `offset`, of its neighbours, and of all who see it. */
export function soilViewers(scene: LightScene, offset: number): void {
  const { grid, queue } = scene;
  const row = (offset / grid.sizeZ) | 0;
  const x = (row / grid.sizeY) | 0,
    y = row % grid.sizeY,
    z = offset % grid.sizeZ;
  for (let at = 0; at < NEIGHBOURHOOD.length; at += 3) {
    const i = x + NEIGHBOURHOOD[at],
      j = y + NEIGHBOURHOOD[at + 1],
      k = z + NEIGHBOURHOOD[at + 2];
    if (
      i < 0 || j < 0 || k < 0 || i >= grid.sizeX || j >= grid.sizeY ||
      k >= grid.sizeZ
    ) continue;
    queue.soil(queue.indexOf(i >> 3, j >> 3, k >> 3), Infinity);
  }
  for (const path of pathsWithin(scene.maximumDistance)) {
    soilAlong(scene, path, x, y, z);
  }
}

/** Tries each cube from which this ray would arrive at (x, y, z). */
function soilAlong(
  scene: LightScene,
  path: Path,
  x: number,
  y: number,
  z: number,
): void {
  const {
    grid: { contents, sizeX, sizeY, sizeZ, palette: { evaluations } },
    queue,
  } = scene;
  const { words, blank } = scene.texels;
  for (let at = 0; at < path.length; at += 3) {
    const i = x - path[at], j = y - path[at + 1], k = z - path[at + 2];
    if (i < 0 || j < 0 || k < 0 || i >= sizeX || j >= sizeY || k >= sizeZ) {
      return;
    }
    const start = (i * sizeY + j) * sizeZ + k,
      status = (words[start] ^ blank) >> 24;
    if (status === NO_RAYS || status === OPAQUE) continue;
    const chunk = queue.indexOf(i >> 3, j >> 3, k >> 3);
    if (queue.dirt[chunk] === Infinity) continue;
    let step = 0;
    for (; step < at; step += 3) {
      const passed = start + (path[step] * sizeY + path[step + 1]) * sizeZ +
        path[step + 2];
      if (evaluations[contents[passed]].isDark) break;
    }
    if (step === at) queue.soil(chunk, Infinity);
  }
}
