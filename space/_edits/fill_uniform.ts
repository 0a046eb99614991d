import type { GridAab } from "../../math/mod.ts";
import type { Piece } from "../_store/mod.ts";
import type { FillTarget } from "./fill.ts";

/** Up to this many cubes are quicker to put one by one than to replace as a region. */
const MOST_ONE_BY_ONE = 256;

interface Target<B> extends FillTarget<B> {
  replace(region: GridAab, blocks: readonly B[], pieces: readonly Piece[], action: string): void;
}

/** Gives a region inside the bounds one block, all or nothing. */
export function fillUniform<B>(target: Target<B>, region: GridAab, block: B): void {
  const { store } = target, volume = region.volume();
  // Putting a block that the palette has cannot fail half way.
  if (
    volume > MOST_ONE_BY_ONE || volume === 0 || region.equals(store.bounds) ||
    store.palette.find(block) < 0
  ) {
    return target.replace(region, [block], [{ box: region, indices: 0 }], `fill ${region}`);
  }
  const { lower, upper } = region, { revision } = store;
  const y0 = lower[1] | 0, z0 = lower[2] | 0;
  const x1 = upper[0] | 0, y1 = upper[1] | 0, z1 = upper[2] | 0;
  for (let x = lower[0] | 0; x < x1; x++) {
    for (let y = y0; y < y1; y++) for (let z = z0; z < z1; z++) store.put(x, y, z, block);
  }
  if (store.revision === revision) return;
  target.light.regionChanged(region);
  target.announceBlocks(region);
}
