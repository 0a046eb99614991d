// What `keepPalette` remembers. A block carries its colour index and material in its name, so they
// go wherever it goes: through edits, into other spaces and into universe files. What belongs to no
// block, the unused swatches and the editor's settings, stays with the space that was read.
import { Block, type Space } from "../../space/mod.ts";
import type { Dict } from "./cursor.ts";
import { lookOf, MAX_COLORS, type Swatch } from "./material.ts";
import type { RawChunk } from "./parse.ts";

/** The parts of a file that no cube holds. */
export interface Surroundings {
  readonly version: number;
  /** Index `i` is at position `i - 1`. */
  readonly swatches: readonly Swatch[];
  readonly settings: readonly RawChunk[];
}

export const surroundingsOf: WeakMap<Space, Surroundings> = /* @__PURE__ */ new WeakMap();

/** The place in a file that a block was read from. */
export interface Origin {
  readonly index: number;
  readonly alpha: number | undefined;
  readonly material: Dict;
}

/** Such as `vox 9`, or `vox 121 alpha 128 {"_type":"_metal"}`. Saved files hold these for good. */
function nameOf(index: number, { alpha = 255, material }: Swatch): string {
  return `vox ${index}${alpha === 255 ? "" : ` alpha ${alpha}`}` +
    (material.size === 0 ? "" : ` ${JSON.stringify(Object.fromEntries(material))}`);
}

/** The block of a swatch. With an `index`, it remembers where it is from. */
export function blockOf(swatch: Swatch, index?: number): Block {
  const { color, lightEmission, collision } = lookOf(swatch);
  return Block.builder().color(color).lightEmission(lightEmission).collision(collision)
    .displayName(index === undefined ? "" : nameOf(index, swatch)).build();
}

/** What a block's name says of its origin; `undefined` for any other name. */
export function originOf(name: string): Origin | undefined {
  const match = /^vox ([1-9]\d*)(?: alpha (\d+))?(?: (\{.*\}))?$/s.exec(name);
  if (!match) return undefined;
  const [index, alpha] = [Number(match[1]), Number(match[2] ?? 255)];
  try {
    const material = new Map<string, string>(Object.entries(JSON.parse(match[3] ?? "{}")));
    const isText = [...material.values()].every((value) => typeof value === "string");
    return index <= MAX_COLORS && alpha <= 255 && isText ? { index, alpha, material } : undefined;
  } catch {
    return undefined;
  }
}
