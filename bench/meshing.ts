// `meshRegion` beside the first release's, and beside the greedy mesh builder of three.js's
// VOXLoader. Each starts from its own parsed form of a file, and ends with positions, normals and
// colours.
import { buildMesh, VOXLoader } from "three/addons/loaders/VOXLoader.js";
import { readVox, writeVox } from "../formats/mod.ts";
import { ChunkTracker, meshRegion } from "../render/mod.ts";
import { firstRelease, type Library } from "./_first_release.ts";
import { race, times } from "./_measure.ts";
import { type Row, speedRow } from "./_row.ts";
import { terrainScene, voxScene } from "./_scenes.ts";

const ROUNDS = 31;

type Meshing = Pick<Library, "readVox" | "meshRegion" | "ChunkTracker">;

/** Reads a file, and gives work that meshes it with light off and counts the triangles. */
async function mesher(library: Meshing, bytes: Uint8Array, size?: number): Promise<() => number> {
  const space = await library.readVox(bytes);
  space.physics = { ...space.physics, light: { type: "none" } };
  const chunks = size ? [...new library.ChunkTracker(space, { size }).takeDirty()] : undefined;
  const regions = chunks?.map(({ region }) => region) ?? [space.bounds];
  return () =>
    regions.reduce((sum, region) => {
      const { opaque, transparent } = library.meshRegion(space, region);
      return sum + (opaque.indices.length + transparent.indices.length) / 3;
    }, 0);
}

function compare(
  what: string,
  ours: () => number,
  peer: () => number,
  name: string,
  target?: number,
) {
  const [ourTime, peerTime] = race(ROUNDS, ours, peer), triangles = ours(), peerTriangles = peer();
  return [speedRow(`Mesh ${what}, light off`, ourTime, [peerTime, name], target), {
    work: `Triangles of ${what}`,
    ours: `${triangles}`,
    baseline: `${peerTriangles} (${name})`,
    ratio: `${times(triangles / peerTriangles)} as many`,
    target: "no more",
    met: triangles <= peerTriangles,
  }];
}

export async function benchMeshing(): Promise<Row[]> {
  const today = { readVox, meshRegion, ChunkTracker }, first = await firstRelease();
  const model = await voxScene("church.vox", 124), terrain = terrainScene(), rows: Row[] = [];
  for (const { name, bytes } of [model, { ...terrain, bytes: await writeVox(terrain.space) }]) {
    for (const size of [undefined, 16]) {
      const ours = await mesher(today, bytes, size), theirs = await mesher(first, bytes, size);
      const what = size ? `${name} in chunks of ${size}` : name;
      rows.push(...compare(what, ours, theirs, "first release", size ? undefined : 3));
    }
  }
  const { chunks } = new VOXLoader().parse(new Uint8Array(model.bytes).buffer);
  const three = () => chunks.reduce((sum, c) => sum + buildMesh(c).geometry.index!.count / 3, 0);
  const ours = await mesher(today, model.bytes);
  return [...rows, ...compare(model.name, ours, three, "three.js VOXLoader", 1)];
}
