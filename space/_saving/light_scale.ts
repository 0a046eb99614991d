import type { Job } from "../../_internal/job.ts";
import type { Light } from "./copy.ts";
import { mapValues } from "./patches.ts";
import type { LightScale } from "../saved_json.ts";

/** For each scale: the byte for 1, the bytes to a doubling, and the middle of a byte's range. */
export const SCALES: Record<LightScale, { one: number; steps: number; middle: number }> = {
  "0.9": { one: 128, steps: 16, middle: 0.5 },
  "0.10": { one: 144, steps: 10, middle: 0 },
};

/** Rewrites light in place, each byte to the nearest in brightness. Black stays black. */
export function* convertLight({ all, lamps = [] }: Light, from: LightScale, to: LightScale): Job {
  if (from === to) return;
  const table = Uint8Array.from({ length: 256 }, (_, byte) => {
    const stops = (byte - SCALES[from].one) / SCALES[from].steps;
    const nearest = Math.round(stops * SCALES[to].steps + SCALES[to].one);
    return byte === 0 ? 0 : Math.max(0, Math.min(255, nearest));
  });
  const convert = (v: number): number =>
    table[v & 255] | table[v >> 8 & 255] << 8 | table[v >> 16 & 255] << 16 | v & 255 << 24;
  for (const patch of all.concat(lamps)) {
    mapValues(patch, convert);
    yield 0;
  }
}
