// A courtyard at dusk: painted walls that tint the white stone round them, lanterns, a lit pool
// and a glasshouse. `npm start` lights and draws it.
import { AIR, Block, GridAab, GridRotation, Rgb, Rgba, Space, type Vec3 } from "../mod.ts";
import type { RenderImageOptions } from "../render/mod.ts";

/** How to draw the scene: options for `renderImage`. */
export const sceneView: RenderImageOptions = {
  camera: { direction: [-0.52, -0.47, -1] },
};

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
const yellow = paint(0xffb521);
const blue = paint(0x2a62e0);
const teal = paint(0x35c4c0);
const clay = paint(0xc8603a);
const wood = paint(0x6b4630);
const iron = paint(0x2c2a36);
const paving = [paint(0xe8e0d2), paint(0xddd3c3)];
const leaves = [paint(0x4f9a3c), paint(0x3f8738), paint(0x6aae42)];
const water = paint(0x5fd8e8, 0.22);
const glass = paint(0xc8ecff, 0.2);
const flame = lamp(30, 17, 6);

const post = carve((_, out) => out < 1 && iron);
const lantern = carve(([x, y, z], out) => {
  if (y === 0 || y >= 6) return out <= (y === 7 ? 1 : y === 6 ? 3 : 2) && iron;
  return out <= 2 && (x % 5 === 1 && z % 5 === 1 ? iron : flame);
});
const railing = carve(([x, y, z]) => (z === 3 || z === 4) && (y >= 6 || x % 4 === 1) && white);
const step = carve(([, y, z]) => (y < 4 || z < 4) && white);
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

function addGround(space: Space): void {
  box(space, [0, -4, 0], [64, 3, 40], clay);
  box(space, [0, -1, 0], [64, 1, 40], ([x, , z]) => paving[(x >> 1) + (z >> 1) & 1]);
}

/** A pool that runs to the edge of the ground, so that its depth shows. */
function addPool(space: Space): void {
  box(space, [21, -4, 23], [24, 4, 17], white);
  box(space, [22, -4, 24], [22, 1, 16], teal);
  box(space, [22, -3, 24], [22, 3, 16], water);
  for (const x of [25, 32, 39]) box(space, [x, -2, 23], [2, 1, 1], lamp(8, 22, 24));
}

/** Three arches, each with a room of its own colour and a lantern behind it. */
function addArcade(space: Space): void {
  box(space, [14, 0, 0], [34, 13, 12], white);
  [yellow, pink, blue].forEach((color, i) => {
    const x = 17 + 10 * i;
    box(space, [x - 1, 0, 3], [10, 11, 8], color);
    box(space, [x, 0, 4], [8, 10, 7], AIR);
    arch(space, [x, 0, 11], [8, 10, 1]);
    box(space, [x + 3, 7, 8], [1, 3, 1], post);
    space.set([x + 3, 6, 8], lantern);
    box(space, [x + 1, 9, 9], [6, 1, 1], lamp(14, 10, 6));
  });
  box(space, [14, 13, 11], [34, 1, 1], railing);
  box(space, [47, 13, 0], [1, 1, 11], railing.rotate(GridRotation.fromName("RZYx")!));
}

function addTower(space: Space): void {
  box(space, [0, 0, 0], [14, 23, 14], white);
  ball(space, [7, 23, 7], 5.6, ([, y]) => y >= 23 ? blue : undefined);
  space.set([7, 29, 7], lantern);
  box(space, [2, 14, 2], [10, 8, 10], yellow);
  box(space, [3, 15, 3], [8, 6, 8], AIR);
  arch(space, [4, 15, 11], [6, 6, 3]);
  box(space, [6, 15, 6], [2, 2, 2], flame);
}

/** Stairs up a pink wall, whose colour bounces onto them. */
function addStairs(space: Space): void {
  box(space, [0, 0, 14], [2, 15, 22], pink);
  for (let y = 0; y < 9; y++) {
    box(space, [2, y, 14], [6, 1, 14 - y], white);
    box(space, [2, y, 28 - y], [6, 1, 1], step);
  }
  for (let y = 0; y < 9; y += 3) space.set([7, y + 1, 27 - y], flowerPots[y / 3]);
}

function addGlasshouse(space: Space): void {
  box(space, [50, 0, 2], [13, 12, 13], ([x, y, z]) => {
    const roof = 11 - Math.abs(x - 56);
    if (y > roof || (y < roof && x > 50 && x < 62 && z > 2 && z < 14)) return undefined;
    const isRib = y === roof ? z % 4 === 2 || x === 56 : x % 6 === 2 && z % 4 === 2;
    return isRib || y === 0 ? white : glass;
  });
  ball(space, [56, 2, 8], 2.5, (cube) => leaves[Math.floor(3 * random(cube))]);
  box(space, [56, 8, 6], [1, 1, 5], lamp(16, 14, 8));
}

function addOrangeTree(space: Space, [x, y, z]: Vec3): void {
  const foliage = (cube: Vec3) =>
    random(cube) < 0.04 ? yellow : leaves[Math.floor(3 * random(cube))];
  box(space, [x - 2, y, z - 2], [5, 1, 5], clay);
  box(space, [x, y, z], [1, 7, 1], wood);
  ball(space, [x, y + 9, z], 4.3, foliage);
  ball(space, [x + 2, y + 7, z + 2], 2.8, foliage);
}

function addStreetLamp(space: Space, [x, y, z]: Vec3): void {
  box(space, [x, y, z], [1, 4, 1], post);
  space.set([x, y + 4, z], lantern);
}

/** Builds the courtyard. Its light is queued, and has yet to be evaluated. */
export function buildScene(): Space {
  const dusk = new Rgb(0.13, 0.16, 0.34), sunset = new Rgb(1.9, 1.15, 0.8);
  const night = new Rgb(0.02, 0.025, 0.07), haze = new Rgb(0.2, 0.12, 0.25);
  const space = Space.builder(GridAab.fromLowerUpper([-1, -5, -1], [65, 31, 41]))
    .sky({ type: "octants", colors: [night, night, haze, sunset, night, dusk, dusk, dusk] })
    .build();

  addGround(space);
  addPool(space);
  addArcade(space);
  addTower(space);
  addStairs(space);
  addGlasshouse(space);
  addOrangeTree(space, [57, 0, 31]);
  addStreetLamp(space, [17, 0, 35]);
  addStreetLamp(space, [48, 0, 22]);
  for (const [i, x] of [15, 25, 35, 46].entries()) space.set([x, 0, 12], flowerPots[i % 3]);
  return space;
}
