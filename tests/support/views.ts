// For the tests of views: blocks and a scene that use every way of drawing, and what they cost.
import type { InstancedMesh, Mesh, Object3D } from "three";
import { AIR, Block, type Picture, Rgb, Rgba, Space, type Vec3 } from "../../mod.ts";
import { box, paint } from "./scenes.ts";

export function picture(width: number, pixel: (x: number, y: number) => number[]): Picture {
  const data = new Uint8Array(4 * width * width).fill(255);
  for (let i = 0; i < width * width; i++) {
    data.set(pixel(i % width, Math.floor(i / width)), 4 * i);
  }
  return { width, height: width, data };
}

/** A ball of many colours, which takes dozens of quads. */
export function ball(): Block {
  return Block.builder().voxelsFn(
    16,
    ([x, y, z]) => Math.hypot(x - 7.5, y - 7.5, z - 7.5) < 7.5 ? paint(x / 16, y / 16, 0.3) : AIR,
  ).build();
}

/** A yard with a hut, 20 cubes square, whose middle is at `middle`. Its light is not computed. */
export function yard(middle: Vec3 = [0, 0, 0]): Space {
  const space = Space.builder(box([-10, -1, -10], [20, 9, 20]).translate(middle)).build();
  space.physics = {
    ...space.physics,
    sky: { type: "uniform", color: new Rgb(0.4, 0.5, 0.7) },
    light: { type: "rays", maximumDistance: 12, separateLamps: true },
  };
  const put = (lower: Vec3, size: Vec3, block: Block) =>
    space.fillUniform(box(lower, size).translate(middle), block);
  const brick = picture(
    4,
    (x, y) => (x + 2 * (y >> 1)) % 4 && y % 2 ? [190, 90, 60] : [170, 150, 130],
  );
  const leaf = picture(4, (x, y) => [50, 130 + 20 * x, 40, (x + 2 * y) % 5 ? 255 : 0]);
  const grey = paint(0.5, 0.5, 0.5);
  put([-10, -1, -10], [20, 1, 20], grey);
  put([-6, 0, -7], [8, 5, 6], Block.builder().faces({ all: brick }).build());
  put([-5, 0, -6], [6, 4, 4], AIR);
  put([-4, 0, -2], [3, 3, 1], AIR);
  put(
    [-1, 0, -5],
    [1, 1, 1],
    Block.builder().color(Rgba.WHITE).lightEmission(new Rgb(16, 7, 1)).build(),
  );
  put([4, 0, -3], [2, 3, 2], Block.builder().faces({ all: leaf }).build());
  put([-6, 0, 2], [3, 1, 1], ball());
  put(
    [0, 0, 2],
    [3, 1, 2],
    Block.builder().voxelsFn(2, ([, y]) => y ? AIR : paint(0.7, 0.6, 0.2)).build(),
  );
  put([5, 0, 2], [2, 2, 1], paint(0.2, 0.5, 0.9, 0.4));
  return space;
}

/** The triangles of all the meshes in a group, and the bytes of their vertices and indices. */
export function costOf(group: Object3D): { triangles: number; bytes: number } {
  const arrays = new Set<ArrayBufferView>();
  let triangles = 0;
  for (const mesh of meshesOf(group)) {
    const { index, attributes } = mesh.geometry, { instanceMatrix } = mesh as InstancedMesh;
    triangles += index!.count / 3 * (instanceMatrix?.count ?? 1);
    for (const part of [index, instanceMatrix, ...Object.values(attributes)]) {
      if (part) arrays.add(part.array);
    }
  }
  return { triangles, bytes: [...arrays].reduce((sum, array) => sum + array.byteLength, 0) };
}

export function meshesOf(group: Object3D): Mesh[] {
  return group.children.filter((child): child is Mesh => (child as Mesh).isMesh);
}
