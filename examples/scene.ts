// A courtyard at dusk: painted walls that tint the white stone round them, lanterns, a lit pool
// and a glasshouse. `npm start` lights and draws it.
import { AIR, Block, GridAab, GridRotation, Rgb, Rgba, Space, type Vec3 } from "../mod.ts";
import type { RenderImageOptions } from "../render/mod.ts";

/** How to draw the scene: options for `renderImage`. */
export const sceneView: RenderImageOptions = { camera: { direction: [-0.42, -0.4, -1] } };

/** A block of an sRGB colour, written as 0xRRGGBB. */
function paint(hex: number, alpha = 1): Block {
  return Block.fromColor(Rgb.fromSrgb8([hex >> 16, hex >> 8 & 255, hex & 255]).withAlpha(alpha));
}

function lamp(r: number, g: number, b: number): Block {
  return Block.builder().color(Rgba.WHITE).lightEmission(new Rgb(r, g, b)).build();
}

/** A block of 8×8×8 voxels. `out` is how far a voxel is from the upright axis, from 0 to 3. */
function carve(voxelAt: (voxel: Vec3, out: number) => Block | false): Block {
  const outOf = ([x, , z]: Vec3) => Math.max(Math.abs(x - 3.5), Math.abs(z - 3.5)) - 0.5;
  return Block.builder().voxelsFn(8, (voxel) => voxelAt(voxel, outOf(voxel)) || AIR).build();
}

const white = paint(0xf4efe6);
const pink = paint(0xf0407c);
const yellow = paint(0xf5c431);
const blue = paint(0x3878ec);
const teal = paint(0x35c4c0);
const clay = paint(0xc8603a);
const wood = paint(0x6b4630);
const iron = paint(0x2c2a36);
const paving = [paint(0xe8e0d2), paint(0xddd3c3)];
const leaves = [paint(0x4f9a3c), paint(0x3f8738), paint(0x6aae42)];
const water = Block.builder()
  .color(new Rgba(0.1, 0.7, 0.9, 0.14))
  .lightEmission(new Rgb(0.002, 0.03, 0.042))
  .build();
const glass = paint(0xb8f0f0, 0.14);
const flame = lamp(70, 36, 10);
const ceilingLight = lamp(6, 5.6, 4.8);

const post = carve((_, out) => out < 1 && iron);
const lantern = carve(([x, y, z], out) => {
  if (y === 0 || y >= 6) return out <= (y === 7 ? 1 : y === 6 ? 3 : 2) && iron;
  return out <= 2 && (x % 5 === 1 && z % 5 === 1 ? iron : flame);
});
const railing = carve(([x, y, z]) => (z === 3 || z === 4) && (y >= 6 || x % 4 === 1) && white);
const step = carve(([, y, z]) => (y < 4 || z < 4) && white);
const bulb = carve(([, y, z], out) => y === 7 ? z === 4 && iron : y > 3 && out < 1 && flame);
const bench = carve(([x, y, z]) => (y === 4 || (z === 0 && y > 4) || (y < 4 && x === 3)) && wood);
const flowerPots = [pink, yellow, white].map((petal) =>
  carve(([x, y, z], out) => {
    if (y < 4) return out <= (y === 3 ? 3 : 2) && clay;
    return out <= (y === 7 ? 1 : 3) && (y > 4 && random([x, y, z]) < 0.4 ? petal : leaves[0]);
  })
);

/** A number from 0 to 1 that looks random, but is always the same for the same cube. */
function random([x, y, z]: Vec3): number {
  const mixed = Math.imul(x * 7919 ^ y * 104729 ^ z * 1299709, 0x9e3779b1);
  return (Math.imul(mixed ^ mixed >>> 15, 0x85ebca6b) >>> 0) / 2 ** 32;
}

type Filling = Block | ((cube: Vec3) => Block | undefined);

function box(space: Space, lower: Vec3, size: Vec3, filling: Filling): void {
  const region = GridAab.fromLowerSize(lower, size);
  if (filling instanceof Block) space.fillUniform(region, filling);
  else space.fill(region, filling);
}

/** Fills the cubes within `radius` of the cube `center`. */
function ball(
  space: Space,
  center: Vec3,
  radius: number,
  filling: (cube: Vec3) => Block | undefined,
): void {
  space.fill(GridAab.singleCube(center).expand(Math.ceil(radius)), (cube) => {
    const distance = Math.hypot(...cube.map((n, axis) => n - center[axis]));
    return distance <= radius ? filling(cube) : undefined;
  });
}

/** Cuts a round-topped opening through a wall that faces +Z. */
function arch(space: Space, lower: Vec3, size: Vec3, filling = AIR): void {
  const radius = size[0] / 2, spring = lower[1] + size[1] - radius;
  box(space, lower, size, ([x, y]) => {
    const distance = Math.hypot(x + 0.5 - lower[0] - radius, Math.max(0, y + 0.5 - spring));
    return distance <= radius ? filling : undefined;
  });
}

const foliage = (cube: Vec3): Block => leaves[Math.floor(leaves.length * random(cube))];
const blossom = ([x, y, z]: Vec3): Block => random([z, x, y]) < 0.4 ? pink : foliage([x, y, z]);

function addGround(space: Space): void {
  box(space, [0, -4, 0], [72, 3, 36], clay);
  box(space, [0, -1, 0], [72, 1, 36], ([x, , z]) => paving[(x >> 1) + (z >> 1) & 1]);
}

/** A pool that runs to the edge of the ground, so that its depth shows. */
function addPool(space: Space): void {
  box(space, [19, -4, 22], [28, 4, 14], white);
  box(space, [20, -4, 23], [26, 1, 13], ([x, , z]) => z < 35 && x + z & 1 ? teal : white);
  box(space, [20, -3, 23], [26, 3, 13], water);
  for (const x of [23, 29, 35, 41]) box(space, [x, -2, 22], [2, 1, 1], lamp(3, 9, 10));
}

/** Three arches, each with a room of its own colour that spills out onto the paving. */
function addArcade(space: Space): void {
  box(space, [14, 0, 0], [37, 13, 12], white);
  [yellow, pink, blue].forEach((color, i) => {
    const x = 17 + 11 * i;
    box(space, [x - 1, 0, 4], [11, 12, 7], color);
    box(space, [x, 0, 5], [9, 11, 6], AIR);
    arch(space, [x, 0, 11], [9, 10, 1]);
    box(space, [x + 1, 11, 7], [7, 1, 3], ceilingLight);
    box(space, [x + 2, 0, 6], [4, 1, 1], bench);
    space.set([x + 9, 0, 12], flowerPots[i]);
  });
}

/** A pergola on the roof, with a flowering vine and a string of bulbs. */
function addTerrace(space: Space): void {
  box(space, [14, 13, 11], [37, 1, 1], railing);
  box(space, [50, 13, 0], [1, 1, 11], railing.rotate(GridRotation.fromName("RZYx")!));
  for (const x of [24, 35]) for (const z of [1, 8]) box(space, [x, 13, z], [1, 5, 1], wood);
  box(space, [14, 18, 0], [23, 1, 10], ([x, , z]) => x % 3 === 2 || z % 7 === 1 ? wood : AIR);
  box(space, [14, 17, 9], [23, 1, 1], ([x]) => x % 2 ? bulb : AIR);
  const thinningOut = (cube: Vec3) => random(cube) < (cube[0] - 20) / 14 ? AIR : blossom(cube);
  box(space, [14, 19, 0], [20, 1, 10], thinningOut);
  for (const x of [40, 44, 48]) space.set([x, 13, 9], flowerPots[x % 3]);
}

function addTower(space: Space): void {
  box(space, [0, 0, 0], [14, 22, 14], white);
  ball(space, [7, 21, 7], 5.6, ([, y]) => y >= 22 ? blue : undefined);
  box(space, [2, 13, 2], [11, 8, 11], yellow);
  box(space, [3, 14, 3], [9, 6, 10], AIR);
  arch(space, [5, 14, 13], [5, 6, 1]);
  box(space, [5, 14, 13], [5, 1, 1], railing);
  box(space, [5, 20, 7], [4, 1, 2], ceilingLight);
  box(space, [3, 6, 12], [5, 6, 1], lamp(2.2, 1, 0.25));
  arch(space, [3, 6, 13], [5, 6, 1]);
}

/** Stairs beside a pink wall, whose colour bounces onto them. */
function addStairs(space: Space): void {
  box(space, [0, 0, 14], [2, 12, 18], pink);
  for (let y = 0; y < 6; y++) {
    box(space, [2, y, 14], [8, 1, 11 - y], white);
    box(space, [2, y, 25 - y], [8, 1, 1], step);
  }
  flowerPots.forEach((pot, i) => space.set([9, 6, 15 + 2 * i], pot));
}

function addGlasshouse(space: Space): void {
  box(space, [55, 0, 1], [15, 11, 13], ([x, y, z]) => {
    const roof = 10 - (Math.abs(x - 62) >> 1), isEnd = z === 1 || z === 13;
    const isSide = x === 55 || x === 69;
    if (y > roof || (y < roof && !isEnd && !isSide)) return undefined;
    return y === 0 ? clay : isEnd && (isSide || y === roof) ? white : glass;
  });
  ball(space, [59, 2, 7], 2.9, foliage);
  ball(space, [65, 2, 9], 2.3, blossom);
  box(space, [62, 9, 3], [1, 1, 9], ceilingLight);
}

function addOrangeTree(space: Space, [x, y, z]: Vec3): void {
  const fruiting = (cube: Vec3) => random(cube) < 0.1 ? yellow : foliage(cube);
  box(space, [x - 1, y, z - 1], [3, 1, 3], clay);
  box(space, [x, y, z], [1, 5, 1], wood);
  ball(space, [x, y + 7, z], 3.3, fruiting);
}

function addStreetLamp(space: Space, [x, y, z]: Vec3): void {
  box(space, [x, y, z], [1, 3, 1], post);
  space.set([x, y + 3, z], lantern);
}

/** Builds the courtyard. Its light is queued, and has yet to be evaluated. */
export function buildScene(): Space {
  const dusk = new Rgb(0.09, 0.16, 0.42), sunset = new Rgb(0.42, 0.36, 0.55);
  const night = new Rgb(0.008, 0.012, 0.04), haze = new Rgb(0.16, 0.08, 0.2);
  const space = Space.builder(GridAab.fromLowerUpper([-1, -5, -1], [73, 28, 37]))
    .sky({ type: "octants", colors: [night, night, haze, sunset, night, dusk, dusk, dusk] })
    .sun({ direction: [-0.8, 0.36, 0.5], color: new Rgb(0.75, 0.4, 0.2) })
    .build();

  addGround(space);
  addPool(space);
  addArcade(space);
  addTerrace(space);
  addTower(space);
  addStairs(space);
  addGlasshouse(space);
  addOrangeTree(space, [59, 0, 31]);
  for (const [x, z] of [[4, 30], [15, 24], [50, 30], [68, 24]]) addStreetLamp(space, [x, 0, z]);
  return space;
}
