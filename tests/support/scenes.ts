import { AIR, Block, GridAab, Rgb, Rgba, Space, type Vec3 } from "../../mod.ts";

export function box(lower: Vec3, size: Vec3): GridAab {
  return GridAab.fromLowerSize(lower, size);
}

export function paint(r: number, g: number, b: number, a = 1): Block {
  return Block.fromColor(new Rgba(r, g, b, a));
}

export function glowing(r: number, g: number, b: number, alpha = 1): Block {
  return Block.builder().color(new Rgba(1, 1, 1, alpha)).lightEmission(new Rgb(r, g, b)).build();
}

/** A space that is one closed room, `edge` cubes each way with its walls. */
export function sealedRoom(edge: number, wall: Block, sky = Rgb.ONE): Space {
  const space = Space.builder(box([0, 0, 0], [edge, edge, edge])).skyColor(sky).filledWith(wall)
    .build();
  space.fillUniform(space.bounds.expand(-1), AIR);
  return space;
}

/** Rolling hills, 48 cubes high, with trees and a few lamps. Unlit. */
export function terrain(width: number, leafAlpha = 0.75): Space {
  const [stone, dirt, grass] = [
    paint(0.45, 0.45, 0.45),
    paint(0.35, 0.22, 0.1),
    paint(0.2, 0.5, 0.1),
  ];
  const [wood, leaves, lamp] = [
    paint(0.3, 0.18, 0.08),
    paint(0.1, 0.4, 0.08, leafAlpha),
    glowing(20, 14, 6),
  ];
  const groundAt = (x: number, z: number): number =>
    Math.floor(19 + 6 * Math.sin(x / 11) * Math.cos(z / 13) + 3 * Math.sin((x + 2 * z) / 7));
  const space = Space.emptyPositive(width, 48, width);
  space.fill(space.bounds, ([x, y, z]) => {
    const depth = groundAt(x, z) - y;
    return depth < 0 ? undefined : depth === 0 ? grass : depth < 4 ? dirt : stone;
  });
  for (let column = 0, count = 0; column + 12 < width; column += 10) {
    for (let row = 0; row + 12 < width; row += 10, count++) {
      const x = column + 3 + count * 7 % 6, z = row + 3 + count * 5 % 7, y = groundAt(x, z) + 1;
      if (count % 4 === 3) {
        space.set([x, y, z], lamp);
        continue;
      }
      space.fillUniform(box([x - 2, y + 4, z - 2], [5, 3, 5]), leaves);
      space.fillUniform(box([x, y, z], [1, 5, 1]), wood);
    }
  }
  return space;
}

/** A small yard with a roofed corner, a pane, a slab and a lamp. Unlit. */
export function yard(size: Vec3 = [20, 10, 18]): Space {
  const space = Space.empty(box([-3, -1, 2], size));
  const slab = Block.builder().voxelsFn(2, ([, y]) => y === 0 ? paint(0.7, 0.5, 0.2) : AIR).build();
  space.fillUniform(box([-3, -1, 2], [size[0], 1, size[2]]), paint(0.6, 0.6, 0.6));
  space.fillUniform(box([-2, 0, 3], [1, 4, 8]), paint(0.8, 0.1, 0.1));
  space.fillUniform(box([-2, 4, 3], [7, 1, 8]), paint(0.2, 0.7, 0.2));
  space.fillUniform(box([8, 0, 5], [2, 3, 5]), paint(0.3, 0.5, 0.9, 0.3));
  space.fillUniform(box([2, 0, 12], [3, 1, 2]), slab);
  space.set([0, 1, 6], glowing(9, 6, 2));
  return space;
}
