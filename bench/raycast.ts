import { createRequire } from "node:module";
import { Space, type Vec3 } from "../mod.ts";
import { box, paint } from "../tests/support/scenes.ts";
import { race, seededRandom } from "./_measure.ts";
import { type Row, speedRow } from "./_row.ts";

const RAYS = 4000;

/** Rays from one wall of a cubic space to the opposite one, with `scattered` blocks between. */
function compare(work: string, edge: number, scattered: number, target?: number): Row {
  const peer = createRequire(import.meta.url)("fast-voxel-raycast");
  const random = seededRandom(), stone = paint(0.5, 0.5, 0.5);
  const space = Space.builder(box([0, 0, 0], [edge, edge, edge])).lightPhysics({ type: "none" })
    .build();
  const anywhere = (): number => 1 + random() * (edge - 2);
  space.fillUniform(box([edge - 1, 0, 0], [1, edge, edge]), stone);
  for (let i = 0; i < scattered; i++) {
    space.set([anywhere() | 0, anywhere() | 0, anywhere() | 0], stone);
  }
  const cubes = space.readBlockIndices(space.bounds);
  const getVoxel = (x: number, y: number, z: number): number => cubes[(x * edge + y) * edge + z];

  const rays = Array.from({ length: RAYS }, (): [Vec3, Vec3] => {
    const [y, z] = [anywhere(), anywhere()];
    return [[0.5, y, z], [edge - 1, anywhere() - y, anywhere() - z]];
  });
  const point = [0, 0, 0], normal = [0, 0, 0];
  const [ours, theirs] = race(
    15,
    () => rays.every(([origin, direction]) => space.raycast(origin, direction) ?? missed()),
    () =>
      rays.every(([origin, direction]) =>
        peer(getVoxel, origin, direction, 2 * edge, point, normal) || missed()
      ),
  );
  return speedRow(work, ours / RAYS, [theirs / RAYS, "fast-voxel-raycast"], target);
}

function missed(): never {
  throw new Error("A ray missed the far wall");
}

export function benchRaycast(): Row[] {
  return [
    compare("`raycast` across an empty 256³", 256, 0, 1.5),
    compare("`raycast` through 128³ with 2,000 scattered blocks", 128, 2000, 1),
  ];
}
