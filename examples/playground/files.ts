// Opening and saving. The library deals in bytes, so this is all that a browser has to add.
import { readUniverse, readVox, writeGlb, writeUniverse, writeVox } from "../../formats/mod.ts";
import { type Space, Universe, type YieldProgress } from "../../mod.ts";

/** The space on show, and the universe that is saved with it. */
export interface World {
  readonly name: string;
  readonly universe: Universe;
  readonly space: Space;
}

interface Options {
  readonly progress: YieldProgress;
  readonly onWarning: (message: string) => void;
}

export function worldOf(name: string, space: Space): World {
  const universe = new Universe();
  return { name, universe, space: universe.insert("world", space) };
}

export async function openFile(file: File, options: Options): Promise<World> {
  const bytes = await file.arrayBuffer();
  if (/\.vox$/i.test(file.name)) return worldOf(file.name, await readVox(bytes, options));

  // The scene is the largest space that is not just the voxels of some block.
  const universe = await readUniverse(bytes, options);
  const voxels = new Set<unknown>();
  for (const [, member] of universe.entries()) {
    if ("visitRefs" in member) member.visitRefs((ref) => voxels.add(ref));
  }
  const [space] = universe.spaces().sort((a, b) =>
    Number(voxels.has(a)) - Number(voxels.has(b)) || b.bounds.volume() - a.bounds.volume()
  );
  if (!space) throw new Error(`Cannot show ${file.name}: it holds no space`);
  return { name: file.name, universe, space };
}

export async function saveFile(world: World, extension: string, options: Options): Promise<void> {
  const bytes = extension === "alliscubesjson"
    ? await writeUniverse(world.universe, options)
    : await (extension === "vox" ? writeVox : writeGlb)(world.space, options);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes]));
  link.download = `${world.name.replace(/\.[^.]*$/, "")}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
