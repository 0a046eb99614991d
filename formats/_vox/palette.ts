// Gives each look a colour index. Those that remember one keep it, and the rest share what is left.
import type { Look } from "./looks.ts";
import { MAX_COLORS, type Swatch } from "./material.ts";
import { mergeLooks, nearestIn } from "./quantize.ts";
import type { Steps } from "./steps.ts";

export interface VoxPalette {
  /** By colour index, those in use. */
  readonly swatches: Map<number, Swatch>;
  /** By the number of a look. */
  readonly indexOfLook: Uint8Array;
  /** How many looks are in use, and how many lost the index that they remember to another. */
  readonly looks: number;
  readonly displaced: number;
}

export function* choosePalette(all: readonly Look[]): Steps<VoxPalette> {
  const looks = all.filter(({ count }) => count > 0);
  const swatches = new Map<number, Swatch>(), indexOfLook = new Uint8Array(all.length + 1);
  const owners = new Map<number | undefined, Look>(), others: Look[] = [];
  for (const look of looks) {
    if (look.index !== undefined && look.count > (owners.get(look.index)?.count ?? 0)) {
      owners.set(look.index, look);
    }
    yield;
  }
  let displaced = 0;
  for (const look of looks) {
    if (owners.get(look.index) === look) {
      swatches.set(indexOfLook[look.number] = look.index!, look.swatch);
    } else {
      others.push(look);
      if (look.index !== undefined) displaced++;
    }
    yield;
  }

  const free = Array.from({ length: MAX_COLORS }, (_, i) => i + 1).filter((i) => !owners.has(i));
  const fits = others.length <= free.length;
  const groups = fits
    ? others.map((look) => ({ swatch: look.swatch, looks: [look] }))
    : yield* mergeLooks(others, free.length);
  for (const [position, { swatch, looks }] of groups.slice(0, free.length).entries()) {
    swatches.set(free[position], swatch);
    for (const { number } of looks) indexOfLook[number] = free[position];
    yield;
  }
  if (!fits && owners.size > 0) {
    // Few indices may have been free, or none, and a kept swatch may be the closer match.
    const nearest = yield* nearestIn(swatches);
    for (const look of others) {
      indexOfLook[look.number] = nearest(look);
      yield;
    }
  }
  return { swatches, indexOfLook, looks: looks.length, displaced };
}
