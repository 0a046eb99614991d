// The corpus's scenes where it lies beside the checkout, and otherwise scenes of our own.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { writeVox } from "../formats/mod.ts";
import { type Space, Universe } from "../mod.ts";
import { unlitCopy } from "../tests/support/light.ts";
import { terrain } from "../tests/support/scenes.ts";
import type { Library } from "./_first_release.ts";

export function corpusFile(name: string): Uint8Array | undefined {
  const path = join(process.env.BENCH_ROOT!, "../shared/corpus", name);
  return existsSync(path) ? readFileSync(path) : undefined;
}

/** 128×48×128 cubes, unlit. The original's recorded times apply only if `isRecorded`. */
export function terrainScene(): { name: string; space: Space; isRecorded: boolean } {
  const bytes = corpusFile("universe/0.9/12-terrain.alliscubesjson");
  if (!bytes) {
    return { name: "our terrain", space: terrain(128), isRecorded: false };
  }
  const json = JSON.parse(new TextDecoder().decode(bytes));
  // Told the scale, loading computes no light, which would warm the code up.
  const space = Universe.fromJSON(json, { lightScale: "0.9" }).get("space") as Space;
  return { name: "12-terrain", space: unlitCopy(space), isRecorded: true };
}

export async function voxScene(
  name: string,
  width: number,
): Promise<{ name: string; bytes: Uint8Array }> {
  const bytes = corpusFile(`vox/${name}`);
  if (bytes) return { name, bytes };
  // Opaque leaves, since three.js does not draw what lies behind translucent ones.
  return { name: "our .vox", bytes: await writeVox(terrain(width, 1)) };
}

/** 256×64×256 cubes of hills, caves, trees, water and torches, unlit, made with either release. */
export function caveWorld(
  library: Pick<Library, "Block" | "GridAab" | "Rgb" | "Rgba" | "Space">,
  width = 256,
): Space {
  const { Block, GridAab, Rgb, Rgba, Space } = library;
  const paint = (r: number, g: number, b: number, a = 1) => Block.fromColor(new Rgba(r, g, b, a));
  const [stone, dirt, grass] = [paint(0.4, 0.4, 0.42), paint(0.3, 0.2, 0.1), paint(0.2, 0.45, 0.1)];
  const [sand, wood, leaves] = [
    paint(0.7, 0.6, 0.4),
    paint(0.3, 0.18, 0.08),
    paint(0.1, 0.35, 0.08),
  ];
  const water = paint(0.1, 0.3, 0.7, 0.35), SEA = 24;
  const torch = Block.builder().color(new Rgba(1, 0.8, 0.5, 1)).lightEmission(new Rgb(20, 12, 4))
    .build();
  const groundAt = (x: number, z: number): number =>
    Math.floor(32 + 10 * Math.sin(x / 23) * Math.cos(z / 27) + 4 * Math.sin((x + 2 * z) / 17));
  const isCave = (x: number, y: number, z: number): boolean =>
    y > 2 &&
    Math.hypot(
        Math.sin(x / 19 + 2 * Math.sin(z / 23)) * Math.cos(z / 17 + Math.sin(x / 13)),
        (y - 16 - 10 * Math.sin(x / 31 + z / 37)) / 14,
      ) < 0.22;
  const space = Space.emptyPositive(width, 64, width);
  space.fill(space.bounds, ([x, y, z]) => {
    const ground = groundAt(x, z);
    if (y > ground) return y <= SEA ? water : undefined;
    if (isCave(x, y, z)) return undefined;
    return y < ground - 3 ? stone : ground <= SEA + 1 ? sand : y < ground ? dirt : grass;
  });
  for (let column = 0, count = 0; column + 14 < width; column += 12) {
    for (let row = 0; row + 14 < width; row += 12, count++) {
      const x = column + 3 + count * 7 % 8, z = row + 3 + count * 5 % 7, y = groundAt(x, z) + 1;
      for (let low = 3; low < y - 4; low++) {
        if (isCave(x, low, z) && !isCave(x, low - 1, z)) space.set([x, low, z], torch);
      }
      if (y <= SEA + 2 || count % 3 === 0) continue;
      space.fillUniform(GridAab.fromLowerSize([x - 2, y + 4, z - 2], [5, 3, 5]), leaves);
      space.fillUniform(GridAab.fromLowerSize([x, y, z], [1, 5, 1]), wood);
    }
  }
  return space;
}
