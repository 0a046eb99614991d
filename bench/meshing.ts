// `meshRegion` beside the greedy mesh builder of three.js's VOXLoader. Runs in Deno, Bun and Node.
// Each starts from its own parsed form of the file, and ends with positions, normals and colours.
import { buildMesh, VOXLoader } from "three/addons/loaders/VOXLoader.js";
import { readVox } from "../formats/mod.ts";
import { meshRegion } from "../render/mod.ts";
import type { Row } from "./_row.ts";

const ROUNDS = 11;

/** The median time of each builder and the triangles it makes. They take turns, to share noise. */
function race(
  ...builders: (() => number)[]
): { time: number; triangles: number }[] {
  const results = builders.map((build) => ({
    times: [] as number[],
    triangles: build(),
  }));
  for (let round = 0; round < ROUNDS; round++) {
    builders.forEach((build, i) => {
      const start = performance.now();
      build();
      results[i].times.push(performance.now() - start);
    });
  }
  return results.map(({ times, triangles }) => ({
    time: times.sort((a, b) => a - b)[ROUNDS >> 1],
    triangles,
  }));
}

/** Meshes a `.vox` file of one opaque model, with light off. `name` goes into the rows. */
export async function benchMeshing(
  voxBytes: Uint8Array,
  name: string,
): Promise<Row[]> {
  const space = await readVox(voxBytes);
  space.physics = { ...space.physics, light: { type: "none" } };
  const { chunks } = new VOXLoader().parse(new Uint8Array(voxBytes).buffer);

  const [ours, theirs] = race(
    () => {
      const { opaque, transparent } = meshRegion(space, space.bounds);
      return (opaque.indices.length + transparent.indices.length) / 3;
    },
    () =>
      chunks.reduce(
        (sum, chunk) => sum + buildMesh(chunk).geometry.index!.count / 3,
        0,
      ),
  );
  return [{
    work: `Mesh ${name}, light off`,
    ours: `${ours.time.toFixed(1)} ms`,
    baseline: `${theirs.time.toFixed(1)} ms (three.js VOXLoader)`,
    ratio: `${(theirs.time / ours.time).toFixed(1)}× as fast`,
    target: "at least as fast",
    met: ours.time <= theirs.time,
  }, {
    work: `Triangles of ${name}`,
    ours: `${ours.triangles}`,
    baseline: `${theirs.triangles} (three.js VOXLoader)`,
    ratio: `${(ours.triangles / theirs.triangles).toFixed(2)}× as many`,
    target: "no more",
    met: ours.triangles <= theirs.triangles,
  }];
}
