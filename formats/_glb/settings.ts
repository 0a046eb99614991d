import type { OnWarning } from "../../_internal/warning.ts";

/** Completes the sentence "Cannot …". */
export const ACTION = "write .glb";

/** The options of `writeGlb`, checked. */
export interface Settings {
  readonly style: "vertex" | "lightmap" | "plain";
  readonly exposure: number;
  readonly scale: number;
  readonly warn: OnWarning;
}
