import type { GridAab } from "../../math/mod.ts";
import { AIR, type Space } from "../../space/mod.ts";
import { denseParts } from "../_mesh/mod.ts";

/** The index of each kind of block in `region`, but for that of `AIR`. */
export function blocksIn(space: Space, region: GridAab): number[] {
  const used = new Set<number>();
  let air = -1;
  for (const box of denseParts(space, region)) {
    const indices = space.readBlockIndices(box),
      [x, y, z] = box.lower,
      [, sizeY, sizeZ] = box.size();
    for (let at = 0, last = -1; at < indices.length; at++) {
      if (indices[at] === last || (last = indices[at]) === air || used.has(last)) continue;
      const row = Math.floor(at / sizeZ);
      const block = space.get([x + Math.floor(row / sizeY), y + row % sizeY, z + at % sizeZ]);
      if (block.equals(AIR)) air = last;
      else used.add(last);
    }
  }
  return [...used];
}
