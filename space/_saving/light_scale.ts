import { CUBES_PER_PIECE, type Job } from "../../_internal/job.ts";
import type { LightScale } from "../saved_json.ts";

/** For each scale: the byte for 1, the bytes to a doubling, and the middle of a byte's range. */
export const SCALES: Record<
  LightScale,
  { one: number; steps: number; middle: number }
> = {
  "0.9": { one: 128, steps: 16, middle: 0.5 },
  "0.10": { one: 144, steps: 10, middle: 0 },
};

function convertColors(bytes: Uint8Array, table: Uint8Array): void {
  for (let i = 0; i < bytes.length; i += 4) {
    bytes[i] = table[bytes[i]];
    bytes[i + 1] = table[bytes[i + 1]];
    bytes[i + 2] = table[bytes[i + 2]];
  }
}

/** Rewrites saved light in place, each byte to the nearest in brightness. Black stays black. */
export function* convertLight(
  bytes: Uint8Array,
  from: LightScale,
  to: LightScale,
): Job {
  if (from === to) return;
  const table = Uint8Array.from({ length: 256 }, (_, byte) => {
    const stops = (byte - SCALES[from].one) / SCALES[from].steps;
    const nearest = Math.round(stops * SCALES[to].steps + SCALES[to].one);
    return byte === 0 ? 0 : Math.max(0, Math.min(255, nearest));
  });
  for (let at = 0; at < bytes.length; at += 4 * CUBES_PER_PIECE) {
    convertColors(bytes.subarray(at, at + 4 * CUBES_PER_PIECE), table);
    yield at / bytes.length;
  }
}
