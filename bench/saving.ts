// Regions as bytes, and files whose cost should follow what they hold.
import * as library from "../mod.ts";
import { firstRelease } from "./_first_release.ts";
import { race } from "./_measure.ts";
import { limitRow, type Row, speedRow } from "./_row.ts";
import { caveWorld } from "./_scenes.ts";

const { GridAab, Space } = library;

function plainRow(work: string, ours: string): Row {
  return { work, ours, baseline: "", ratio: "", target: "", met: undefined };
}

function regionRows(): Row[] {
  const world = caveWorld(library, 64), tile = GridAab.fromLowerSize([0, 16, 0], [32, 32, 32]);
  const blocks = Object.fromEntries(
    world.distinctBlocks().map((block, i) => [`block ${i}`, block]),
  );
  const bytes = world.saveRegion(tile, { blocks }), target = Space.empty(GridAab.EVERYWHERE);
  const [save, load] = race(
    200,
    () => world.saveRegion(tile, { blocks }),
    () => target.loadRegion(bytes, { blocks }),
  );
  const cube = world.saveRegion(GridAab.singleCube([9, 9, 9]), { blocks });
  return [
    limitRow("saveRegion of a 32³ tile of terrain", save, 2),
    limitRow("loadRegion of it", load, 2),
    plainRow("Size of it", `${bytes.length} bytes`),
    limitRow("Size of one cube", cube.length, 64, (size) => `${size} bytes`),
  ];
}

async function fileRows(): Promise<Row[]> {
  const [ours, first] = [library, await firstRelease()].map(({ Block, Rgba, Space }) => {
    const space = Space.emptyPositive(256, 256, 256);
    for (const at of [0, 255]) {
      space.set([at, at, at], Block.fromColor(Rgba.WHITE));
    }
    space.evaluateLight(0);
    const json = space.toJSON();
    return { save: () => space.toJSON(), load: () => Space.fromJSON(json) };
  });
  const [save, oldSave, load, oldLoad] = race(3, ours.save, first.save, ours.load, first.load);
  return [
    speedRow("Save two lit voxels in 256³ cubes", save, [oldSave, "first release"]),
    speedRow("Load them", load, [oldLoad, "first release"]),
  ];
}

export async function benchSaving(): Promise<Row[]> {
  return [...regionRows(), ...await fileRows()];
}
