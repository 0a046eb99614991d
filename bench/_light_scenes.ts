import * as formats from "../formats/mod.ts";
import * as core from "../mod.ts";
import type { Space } from "../mod.ts";
import type { Library } from "./_first_release.ts";
import { caveWorld, corpusFile } from "./_scenes.ts";

type Maker = Pick<Library, keyof typeof core | keyof typeof formats>;

const TILES: Record<string, [number, number]> = {
  "ten terrains": [5, 2],
  "hundred terrains": [10, 10],
};

function pathOf(name: string): string {
  if (name.endsWith(".vox")) return `vox/${name}`;
  return `${name === "12-terrain" ? "universe/0.9" : "worlds"}/${name}.alliscubesjson`;
}

/** Without the corpus, a world of our own stands in for the terrain. */
export function hasScene(name: string): boolean {
  return ["12-terrain", "caves", "halls", ...Object.keys(TILES)].includes(name) ||
    !!corpusFile(pathOf(name));
}

/** Copies of a space side by side, mirrored so that the ground runs on. */
function tiled(space: Space, [across, along]: [number, number], { Space }: Maker): Space {
  const [width, height, depth] = space.bounds.size();
  const fold = (at: number, size: number): number =>
    Math.floor(at / size) % 2 ? size - 1 - at % size : at % size;
  const large = Space.emptyPositive(across * width, height, along * depth);
  large.fill(large.bounds, ([x, y, z]) => space.get([fold(x, width), y, fold(z, depth)]));
  return large;
}

/** A building of 144³: storeys of pale rooms with doors, windows on the outside, and a lamp in each. */
function halls({ Block, Rgb, Rgba, Space }: Maker): Space {
  const wall = Block.fromColor(new Rgba(0.8, 0.75, 0.7, 1)),
    floor = Block.fromColor(new Rgba(0.5, 0.3, 0.2, 1));
  const lamp = Block.builder().color(Rgba.WHITE).lightEmission(new Rgb(40, 32, 20)).build();
  const space = Space.emptyPositive(145, 145, 145),
    isOpening = (at: number): boolean => Math.abs(at % 24 - 12) < 3;
  space.fill(space.bounds, ([x, y, z]) => {
    if (y % 16 === 0) return floor;
    if (x % 24 === 12 && z % 24 === 12 && y % 16 === 15) return lamp;
    const isWall = x % 24 === 0 || z % 24 === 0;
    return isWall && !(y % 16 < 9 && (isOpening(x) || isOpening(z))) ? wall : undefined;
  });
  return space;
}

async function load(name: string, library: Maker): Promise<Space> {
  if (name in TILES) return tiled(await load("12-terrain", library), TILES[name], library);
  if (name === "halls") return halls(library);
  const bytes = name === "caves" ? undefined : corpusFile(pathOf(name));
  if (!bytes) return caveWorld(library, name === "caves" ? 256 : 128);
  if (name.endsWith(".vox")) return library.readVox(bytes, { onWarning() {} });
  // Told the scale, loading computes no light, which would warm the code up.
  const options = { lightScale: "0.9", maxVolume: 2 ** 33, onWarning() {} } as const;
  return (await library.readUniverse(bytes, options)).get("space") as Space;
}

/** A scene with all its light queued. `setting` may name "far", "sun" and "lamps". */
export async function lightScene(
  name: string,
  library: Maker = { ...core, ...formats },
  setting = "",
): Promise<Space> {
  const space = await load(name, library), { physics, bounds } = space;
  const builder = library.Space.builder(bounds).physics(physics);
  if (physics.light.type === "rays") {
    const [farField, separateLamps] = [setting.includes("far"), setting.includes("lamps")];
    builder.lightPhysics({ ...physics.light, farField, separateLamps });
  }
  if (setting.includes("sun")) {
    builder.sun({ direction: [0.5, 0.8, -0.45], color: new library.Rgb(1.1, 1, 0.8) });
  }
  const blocks = space.blockData().map(({ block }) => block);
  return builder.paletteAndContents(blocks, space.readBlockIndices(bounds)).build();
}
