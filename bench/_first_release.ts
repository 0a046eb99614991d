import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";

/** All entry points in one. The first release lacks some of it. */
export type Library =
  & typeof import("../mod.ts")
  & typeof import("../formats/mod.ts")
  & typeof import("../render/mod.ts");

/** The first release, which `run.ts` has built. Its classes are not today's. */
export function firstRelease(): Promise<Library> {
  return import(pathToFileURL(join(process.env.BENCH_ROOT!, "bench/dist/first/library.js")).href);
}
