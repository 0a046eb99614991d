// The corpus's scenes where it lies beside the checkout, and otherwise scenes of our own.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { writeVox } from "../formats/mod.ts";
import { Space, Universe } from "../mod.ts";
import { unlitCopy } from "../tests/support/light.ts";
import { terrain } from "../tests/support/scenes.ts";

function corpusFile(name: string): Uint8Array | undefined {
  const path = join(process.env.BENCH_ROOT!, "../shared/corpus", name);
  return existsSync(path) ? readFileSync(path) : undefined;
}

/** 128×48×128 cubes, unlit. The original's recorded times apply only if `isRecorded`. */
export function terrainScene(): {
  name: string;
  space: Space;
  isRecorded: boolean;
} {
  const bytes = corpusFile("universe/0.9/12-terrain.alliscubesjson");
  if (!bytes) {
    return { name: "our terrain", space: terrain(128), isRecorded: false };
  }
  const json = JSON.parse(new TextDecoder().decode(bytes));
  // Told the scale, loading computes no light, which would warm the code up.
  const space = Universe.fromJSON(json, { lightScale: "0.9" }).get(
    "space",
  ) as Space;
  return { name: "12-terrain", space: unlitCopy(space), isRecorded: true };
}

/** `across` by `along` copies of a space, mirrored so that the ground runs on. */
export function tiled(space: Space, across: number, along: number): Space {
  const [width, height, depth] = space.bounds.size();
  const fold = (at: number, size: number): number =>
    Math.floor(at / size) % 2 ? size - 1 - at % size : at % size;
  const large = Space.emptyPositive(across * width, height, along * depth);
  large.fill(
    large.bounds,
    ([x, y, z]) => space.get([fold(x, width), y, fold(z, depth)]),
  );
  return large;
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
