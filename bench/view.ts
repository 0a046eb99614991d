// `SpaceView` without a GPU: what its meshes cost, and what it takes of the main thread.
import { PerspectiveCamera } from "three";
import { runNow } from "../_internal/job.ts";
import * as today from "../mod.ts";
import { AIR, Block, GridAab, type Space, type Vec3 } from "../mod.ts";
import { BoxMesher } from "../render/_surfaces/mod.ts";
import { meshRegion } from "../render/mod.ts";
import { costOf, picture } from "../tests/support/views.ts";
import { SpaceView } from "../three/mod.ts";
import { firstRelease } from "./_first_release.ts";
import { quantile, race, seededRandom, time, times } from "./_measure.ts";
import { limitRow, type Row, speedRow } from "./_row.ts";
import { caveWorld, terrainScene } from "./_scenes.ts";

const ROUNDS = 31, EDITS = 400, WARM_UP_EDITS = 20;
const camera = new PerspectiveCamera();
camera.position.set(128, 50, 128);

function unlit<S extends Pick<Space, "physics">>(space: S): S {
  space.physics = { ...space.physics, light: { type: "none" } };
  return space;
}

function built(space: Space): SpaceView {
  const view = new SpaceView(space);
  view.update(camera, Infinity);
  return view;
}

/** Work that reads a space of plain blocks in padded chunks and packs their merged quads. */
function mesherAlone(space: Space): () => void {
  const data = space.blockData().map(({ evaluated }) => evaluated), mesher = new BoxMesher("quick");
  const { DRAWN, SOLID } = BoxMesher, isSolid = data.map(({ color }) => color.a === 1);
  const table = {
    kinds: Int32Array.from(data, ({ visible }, i) => +visible * DRAWN | +isSolid[i] * SOLID),
    paints: Int32Array.from(data.flatMap((_, i) => new Array(6).fill(i + 1))),
    opaque: Uint8Array.from(isSolid, (solid) => solid ? 63 : 0),
    bodies: Int32Array.from(data, (_, i) => i + 1),
  };
  const inner = space.occupiedBounds()!, cubes = new Uint16Array(34 ** 3);
  const chunks = [...GridAab.fromLowerSize([0, 0, 0], [8, 8, 8]).cubes()].flatMap(([x, y, z]) => {
    const chunk = GridAab.fromLowerSize([32 * x, 32 * y, 32 * z], [32, 32, 32]).translate(
      inner.lower,
    ).intersection(inner);
    return chunk?.volume() ? [{ size: chunk.size(), padded: chunk.expand(1) }] : [];
  });
  return () => {
    for (const { size, padded } of chunks) {
      space.readBlockIndices(padded, cubes.subarray(0, padded.volume()));
      runNow(mesher.mesh(cubes, size, table));
    }
  };
}

async function mesherRows(): Promise<Row[]> {
  const { name, space: scene } = terrainScene(), first = await firstRelease();
  const ours = unlit(scene), theirs = unlit(first.Space.fromJSON(ours.toJSON()));
  const framed = unlit(today.Space.empty(ours.bounds.expand(1)));
  framed.fill(ours.bounds, (cube) => ours.get(cube));
  const [released, mesher, whole] = race(
    ROUNDS,
    () => first.meshRegion(theirs, theirs.bounds),
    mesherAlone(framed),
    () => built(ours).dispose(),
  );
  const baseline: [number, string] = [released, "released meshRegion"];
  return [
    speedRow(`SpaceView's mesher on ${name}, from the space to quads`, mesher, baseline, 5),
    speedRow(`Make, build and dispose a SpaceView of ${name}, light off`, whole, baseline),
  ];
}

/** The same world with a picture on every block, and holes in the leaves. */
function textured(space: Space): Space {
  const random = seededRandom(), copy = unlit(today.Space.empty(space.bounds));
  const blocks = space.blockData().map(({ block, evaluated: { color, lightEmission } }) => {
    if (color.a === 0) return block;
    const [r, g, b, a] = color.toSrgb8(), isLeaves = color.g > 3 * color.r && a === 255;
    const speckled = () =>
      picture(16, () => [r, g, b * random(), isLeaves && random() < 0.3 ? 0 : a]);
    return Block.builder().faces({ top: speckled(), all: speckled() }).lightEmission(lightEmission)
      .build();
  });
  copy.fill(copy.bounds, (cube) => blocks[space.getBlockIndex(cube)!]);
  return copy;
}

/** Digs and builds at the ground, and on the corners of chunks, where most meshes are touched. */
function editRows(space: Space, view: SpaceView): Row[] {
  const random = seededRandom(), stone = space.get([0, 0, 0]), taken: number[] = [];
  let mostMeshed = 0, mostWaiting = 0;
  for (let i = 0; i < WARM_UP_EDITS + EDITS; i++) {
    const along = (): number => i % 2 ? Math.floor(256 * random()) : 32 * Math.ceil(7 * random());
    const [x, z] = [along(), along()];
    const cube: Vec3 = i % 2
      ? space.raycast([x + 0.5, 63.5, z + 0.5], [0, -1, 0])!.cube
      : [x, 32, z];
    taken.push(time(() => {
      space.set(cube, space.get(cube) === AIR ? stone : AIR);
      const { meshed, waiting } = view.update(camera, Infinity);
      mostMeshed = Math.max(mostMeshed, meshed);
      mostWaiting = Math.max(mostWaiting, waiting);
    }));
  }
  taken.splice(0, WARM_UP_EDITS);
  return [
    limitRow("Chunks meshed for one edit, at most", mostMeshed + mostWaiting, 4, String),
    limitRow("An edit and the update that shows it, median", quantile(taken, 0.5), 4),
    limitRow("An edit and the update that shows it, p99", quantile(taken, 0.99), 4),
  ];
}

export async function benchView(): Promise<Row[]> {
  const rows = await mesherRows(), space = caveWorld(today);
  space.physics = {
    ...space.physics,
    light: { type: "rays", maximumDistance: 30, separateLamps: true },
  };
  space.fastEvaluateLight();
  const view = built(space), plain = costOf(view), pictured = costOf(built(textured(space)));
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;
  rows.push(
    limitRow("Vertices and indices of the textured cave world", pictured.bytes, 8e6, megabytes),
    ...editRows(space, view),
  );
  const { opaque, transparent } = meshRegion(unlit(caveWorld(today)), space.bounds);
  const merged = (opaque.indices.length + transparent.indices.length) / 3;
  for (
    const [triangles, name] of [[plain.triangles, "SpaceView"], [merged, "meshRegion"]] as const
  ) {
    rows.push({
      work: "Triangles of the textured cave world",
      ours: `${pictured.triangles}`,
      baseline: `${triangles} (plain unlit blocks, ${name})`,
      ratio: `${times(pictured.triangles / triangles)} as many`,
      target: "1.20×",
      met: pictured.triangles <= 1.2 * triangles,
    });
  }
  return rows;
}
